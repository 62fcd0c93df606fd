//! Standard output, standard error, and files that appear whole or not at all.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use concessions::model::Printable;
use tempfile::TempPath;

use crate::progress;
use crate::show::text::{BOLD, Text};

/// Writes data to standard output as it is.
pub fn print(data: impl AsRef<[u8]>) -> Result<()> {
    write_whole(io::stdout().lock(), data.as_ref())
}

/// Writes text to standard output, with its styles only on a terminal and without `NO_COLOR`.
pub fn print_text(text: &Text) -> Result<()> {
    match anstream::AutoStream::choice(&io::stdout()) {
        anstream::ColorChoice::Never => print(text.plain()),
        _ => write_whole(anstream::stdout(), text.styled().as_bytes()),
    }
}

/// Writes text to standard error, which is left alone if there is none.
pub fn print_aside(text: &Text) {
    if !text.styled().is_empty() {
        // If standard error is closed, there is nowhere left to say so.
        progress::suspend(|| drop(anstream::stderr().write_all(text.styled().as_bytes())));
    }
}

/// A reader that has seen enough and closed the pipe is no error.
fn write_whole(mut out: impl Write, bytes: &[u8]) -> Result<()> {
    progress::end();
    match out.write_all(bytes).and_then(|()| out.flush()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        written => written.context("cannot write to standard output"),
    }
}

/// Writes `label: message` to standard error.
pub fn remark(label: &str, message: &str) {
    print_aside(Text::default().line(&format!("{BOLD}{label}:{BOLD:#} {message}")));
}

/// A path as it appears in messages.
pub fn shown(path: &Path) -> String {
    Printable(&path.to_string_lossy()).to_string()
}

/// A file being written beside its destination, which it replaces on [`commit`](Self::commit). Dropping it
/// leaves the destination as it was. A device or a pipe cannot be replaced, and is written directly.
pub struct Draft {
    pub file: File,
    temporary: Option<TempPath>,
    destination: PathBuf,
}

impl Draft {
    /// Starts the file for `path`, which must not be the command's own `input`.
    pub fn create(path: &Path, input: &Path) -> Result<Self> {
        let destination = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let is_input = fs::canonicalize(input).is_ok_and(|input| input == destination && input.is_file());
        ensure!(!is_input, "cannot write {}: it is the setting itself", shown(path));
        Self::open(destination).with_context(|| format!("cannot write {}", shown(path)))
    }

    fn open(destination: PathBuf) -> io::Result<Self> {
        let existing = fs::metadata(&destination).ok();
        if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
            return Ok(Self { file: File::create(&destination)?, temporary: None, destination });
        }
        let folder = destination.parent().unwrap_or(Path::new("."));
        let draft = tempfile::Builder::new().prefix(".concessions-").make_in(folder, |path| File::create_new(path))?;
        let (file, temporary) = draft.into_parts();
        if let Some(existing) = existing {
            file.set_permissions(existing.permissions())?;
        }
        Ok(Self { file, temporary: Some(temporary), destination })
    }

    /// Puts the finished file in place.
    pub fn commit(self) -> Result<()> {
        drop(self.file);
        let Some(temporary) = self.temporary else { return Ok(()) };
        let placed = temporary.persist(&self.destination).map_err(|failure| failure.error);
        placed.with_context(|| format!("cannot write {}", shown(&self.destination)))
    }
}

//! Standard output and standard error.

use std::io::{self, ErrorKind, IsTerminal, Write};
use std::path::Path;

use anyhow::{Context, Result};
use concessions::model::Printable;

use crate::show::text::{BOLD, Text};
use crate::{escape, progress};

/// Writes data to standard output: as it is, unless that is a terminal.
pub fn print(data: impl AsRef<[u8]>) -> Result<()> {
    let out = io::stdout().lock();
    if out.is_terminal() {
        write_whole(out, escape::text(&String::from_utf8_lossy(data.as_ref())).as_bytes())
    } else {
        write_whole(out, data.as_ref())
    }
}

/// Writes JSON to standard output. Escapes do not change it, so it has them even on its way to a pipe or a file.
pub fn print_json(json: &str) -> Result<()> {
    write_whole(io::stdout().lock(), escape::text(json).as_bytes())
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
    print_aside(Text::default().line(&format!("{BOLD}{label}:{BOLD:#} {}", escape::text(message))));
}

/// A path as it appears in messages.
pub fn shown(path: &Path) -> String {
    Printable(&path.to_string_lossy()).to_string()
}

//! Files that appear whole or not at all, and never at the cost of what the command reads or prints.

use std::fs::{self, File};
use std::io::{self, Seek};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use same_file::Handle;
use tempfile::TempPath;

use crate::input::is_standard;
use crate::output::shown;

/// The most symbolic links that are followed from one path, as on Linux.
const MOST_LINKS: usize = 40;

/// A file being written, which reaches its destination on [`commit`](Self::commit). Dropping it leaves the
/// destination as it was, unless that [is direct](Self::is_direct).
pub struct Draft {
    pub file: File,
    delivery: Delivery,
    path: PathBuf,
}

enum Delivery {
    /// The draft lies beside the destination, and takes its place.
    Replace { draft: TempPath, destination: PathBuf },
    /// The shell has opened the destination, as with `/dev/stdout >> log`. Replacing it would lose what it holds
    /// and what is printed later, so the draft is added to it.
    Append(File),
    /// The draft is the destination itself: a device or a pipe.
    Direct,
}

impl Draft {
    /// Starts the file for `path`, which must be none of the command's `inputs` under any name.
    pub fn create<'a>(path: &Path, inputs: impl IntoIterator<Item = &'a Path>) -> Result<Self> {
        let existing = regular_file(path);
        let read = |input| if is_standard(input) { Handle::stdin().ok() } else { regular_file(input) };
        let is_input = existing.is_some() && inputs.into_iter().any(|input| read(input) == existing);
        ensure!(!is_input, "cannot write {}: the command reads that file", shown(path));
        let (file, delivery) = open(path, existing).with_context(|| format!("cannot write {}", shown(path)))?;
        Ok(Self { file, delivery, path: path.to_owned() })
    }

    /// Whether what is written cannot be taken back.
    pub fn is_direct(&self) -> bool {
        matches!(self.delivery, Delivery::Direct)
    }

    /// Puts the finished file in place.
    pub fn commit(self) -> Result<()> {
        let Self { mut file, delivery, path } = self;
        let delivered = match delivery {
            Delivery::Replace { draft, destination } => {
                drop(file);
                draft.persist(destination).map_err(|failure| failure.error)
            }
            Delivery::Append(mut stream) => file.rewind().and_then(|()| io::copy(&mut file, &mut stream)).map(drop),
            Delivery::Direct => Ok(()),
        };
        delivered.with_context(|| format!("cannot write {}", shown(&path)))
    }
}

/// The identity of a regular file. Nothing else is opened, since opening a pipe can block.
fn regular_file(path: &Path) -> Option<Handle> {
    path.is_file().then(|| Handle::from_path(path).ok())?
}

fn open(path: &Path, existing: Option<Handle>) -> io::Result<(File, Delivery)> {
    let metadata = fs::metadata(path).ok();
    if metadata.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        return Ok((File::create(path)?, Delivery::Direct));
    }
    if let Some(stream) = opened_by_the_shell(path, existing)? {
        return Ok((tempfile::tempfile()?, Delivery::Append(stream)));
    }
    let destination = links(path).last().unwrap_or_default();
    let folder = destination.parent().unwrap_or(Path::new("."));
    let draft = tempfile::Builder::new().prefix(".concessions-").make_in(folder, |path| File::create_new(path))?;
    let (file, draft) = draft.into_parts();
    if let Some(metadata) = metadata {
        file.set_permissions(metadata.permissions())?;
    }
    Ok((file, Delivery::Replace { draft, destination }))
}

/// The end of the file, if it is standard output or standard error, or is named as a descriptor.
fn opened_by_the_shell(path: &Path, existing: Option<Handle>) -> io::Result<Option<File>> {
    let mut streams = [Handle::stdout(), Handle::stderr()].into_iter().flatten();
    if let Some(stream) = streams.find(|stream| Some(stream) == existing.as_ref()) {
        // A clone shares the stream's position, so what is printed later follows what is written here.
        return stream.as_file().try_clone().map(Some);
    }
    let Ok(descriptors) = fs::canonicalize("/dev/fd") else { return Ok(None) };
    let folder = |link: PathBuf| fs::canonicalize(link.parent()?).ok();
    let is_descriptor = links(path).filter_map(folder).any(|folder| folder == descriptors);
    is_descriptor.then(|| File::options().append(true).open(path)).transpose()
}

/// `path`, and each path that it leads to as a symbolic link. The last need not exist.
fn links(path: &Path) -> impl Iterator<Item = PathBuf> {
    let target = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), target).take(MOST_LINKS + 1)
}

//! The links by which one part of a workbook finds the others. The standard calls them relationships.

use std::collections::BTreeMap;

use crate::error::ReadError;
use crate::sheet::workbook::archive::Archive;
use crate::sheet::workbook::xml::{Xml, attribute};

pub(super) struct Link {
    /// The last word of its type, such as `worksheet`.
    pub(super) kind: String,
    /// From the root of the archive.
    pub(super) path: String,
}

/// The links from one part.
pub(super) struct Links {
    folder: String,
    by_id: BTreeMap<String, Link>,
}

impl Links {
    /// Those of the part at `path`. The empty path stands for the archive itself.
    pub(super) fn of(archive: &mut Archive, path: &str) -> Result<Self, ReadError> {
        let (folder, file) = path.rsplit_once('/').unwrap_or(("", path));
        let mut links = Self { folder: folder.to_owned(), by_id: BTreeMap::new() };
        let Some(text) = archive.text_at(&links.resolve(&format!("_rels/{file}.rels")))? else { return Ok(links) };
        let mut xml = Xml::inside_root(&text)?;
        while let Some(element) = xml.child_called("Relationship")? {
            let field = |name| attribute(&element, name).map(Option::unwrap_or_default);
            let kind = field("Type")?.rsplit('/').next().unwrap_or_default().to_owned();
            let path = links.resolve(&field("Target")?);
            links.by_id.insert(field("Id")?.into_owned(), Link { kind, path });
            xml.skip(&element)?;
        }
        Ok(links)
    }

    pub(super) fn get(&self, id: &str) -> Option<&Link> {
        self.by_id.get(id)
    }

    /// The path of the part of this `kind`. Some programs write no link to a part that has its `usual` name.
    pub(super) fn path_of_kind(&self, kind: &str, usual: &str) -> String {
        let linked = self.by_id.values().find(|link| link.kind == kind);
        linked.map_or_else(|| self.resolve(usual), |link| link.path.clone())
    }

    /// The path from the root to `target`, which may be relative to the folder.
    fn resolve(&self, target: &str) -> String {
        const SEPARATORS: [char; 2] = ['/', '\\'];
        let start = if target.starts_with(SEPARATORS) { "" } else { &self.folder };
        let mut steps = Vec::new();
        for step in start.split(SEPARATORS).chain(target.split(SEPARATORS)) {
            match step {
                "" | "." => {}
                ".." => drop(steps.pop()),
                _ => steps.push(step),
            }
        }
        steps.join("/")
    }
}

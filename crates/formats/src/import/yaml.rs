//! YAML, read into a tree whose scalars keep their digits and their lines.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use concessions_base::Brief;
use concessions_math::{Rational, in_full};
use saphyr_parser::{Event, Parser, ScalarStyle};

use super::document::Name;
use super::numbers;
use super::source::{Source, mistake};
use crate::error::ReadError;

/// How deeply lists and mappings may be nested, aliases included. A profile needs five levels.
const MAX_DEPTH: usize = 32;
/// How many nodes and characters all aliases may stand for, together.
const MAX_REPEATED: usize = 1_000_000;

pub(super) struct Node {
    pub(super) line: usize,
    content: Content,
    /// Its nodes and characters, with aliases written out.
    size: usize,
    depth: usize,
}

enum Content {
    Scalar {
        text: String,
        is_quoted: bool,
    },
    List(Vec<Rc<Node>>),
    /// Keys and values in turn.
    Mapping(Vec<Rc<Node>>),
}

impl Node {
    pub(super) fn text(&self) -> Result<&str, ReadError> {
        match &self.content {
            Content::Scalar { text, .. } => Ok(text),
            _ => Err(mistake(self.line, "a name or a number is needed here, not a list or a mapping")),
        }
    }

    pub(super) fn number(&self) -> Result<Rational, ReadError> {
        numbers::parse(self.text()?).map_err(|error| mistake(self.line, error))
    }

    /// As the name of an option. Python takes 1 and 1.0 for the same key, so a bare number is written one way.
    pub(super) fn name(&self) -> Result<Name, ReadError> {
        let is_bare = matches!(self.content, Content::Scalar { is_quoted: false, .. });
        let number = self.number().ok().filter(|_| is_bare && self.text().is_ok_and(|text| !text.contains('/')));
        let text = number.map_or_else(|| self.text().map(str::to_owned), |number| Ok(in_full(&number)))?;
        Ok(Name { text, line: self.line })
    }

    pub(super) fn items(&self) -> Result<&[Rc<Self>], ReadError> {
        match &self.content {
            Content::List(items) => Ok(items),
            _ => Err(mistake(self.line, "a list is needed here")),
        }
    }

    pub(super) fn entries(&self) -> Result<impl Iterator<Item = (&Self, &Self)>, ReadError> {
        match &self.content {
            Content::Mapping(nodes) => Ok(nodes.chunks_exact(2).map(|pair| (&*pair[0], &*pair[1]))),
            _ => Err(mistake(self.line, "a mapping is needed here")),
        }
    }

    /// The value of `key`, unless it is missing or null.
    pub(super) fn get(&self, key: &str) -> Result<Option<&Self>, ReadError> {
        let found = self.entries()?.find(|(own, _)| own.text().is_ok_and(|own| own == key));
        Ok(found.map(|(_, value)| value).filter(|value| !value.is_null()))
    }

    pub(super) fn required(&self, key: &str) -> Result<&Self, ReadError> {
        self.get(key)?.ok_or_else(|| mistake(self.line, format_args!("\"{key}\" is missing here")))
    }

    pub(super) fn is_null(&self) -> bool {
        matches!(&self.content, Content::Scalar { text, is_quoted: false } if ["", "~", "null"].contains(&&**text))
    }

    fn push(&mut self, child: Rc<Self>) {
        self.size += child.size;
        self.depth = self.depth.max(child.depth + 1);
        if let Content::List(nodes) | Content::Mapping(nodes) = &mut self.content {
            nodes.push(child);
        }
    }

    fn check_keys(&self) -> Result<(), ReadError> {
        let mut seen = HashSet::new();
        for (key, _) in self.entries().into_iter().flatten() {
            match key.text() {
                Ok("<<") => return Err(mistake(key.line, "merge keys are not read: write the mapping out")),
                Ok(text) if !seen.insert(text) => {
                    return Err(mistake(key.line, format_args!("\"{}\" is given twice", Brief(text))));
                }
                _ => {}
            }
        }
        Ok(())
    }
}

/// The file's only document.
pub(super) fn root(source: &Source) -> Result<Rc<Node>, ReadError> {
    // Each list or mapping that is not yet closed, with its anchor.
    let mut open: Vec<(Node, usize)> = Vec::new();
    let mut anchors = HashMap::<usize, Rc<Node>>::new();
    let mut repeated = 0;
    let mut root = None;
    for event in Parser::new_from_str(&source.text) {
        let (event, span) = event.map_err(|error| mistake(error.marker().line(), Brief(error.info())))?;
        let line = span.start.line();
        let node = |content, size| Node { line, content, size, depth: 0 };
        let too_deep = || mistake(line, format_args!("lists and mappings are nested more than {MAX_DEPTH} deep"));
        let (finished, anchor) = match event {
            Event::SequenceStart(..) | Event::MappingStart(..) if open.len() == MAX_DEPTH => return Err(too_deep()),
            Event::SequenceStart(anchor, _) => {
                open.push((node(Content::List(Vec::new()), 1), anchor));
                continue;
            }
            Event::MappingStart(anchor, _) => {
                open.push((node(Content::Mapping(Vec::new()), 1), anchor));
                continue;
            }
            Event::SequenceEnd | Event::MappingEnd => {
                let Some((closed, anchor)) = open.pop() else { continue };
                closed.check_keys()?;
                (Rc::new(closed), Some(anchor))
            }
            Event::Scalar(text, style, anchor, _) => {
                let size = 1 + text.len();
                let scalar = Content::Scalar { text: text.into_owned(), is_quoted: style != ScalarStyle::Plain };
                (Rc::new(node(scalar, size)), Some(anchor))
            }
            Event::Alias(anchor) => {
                let named =
                    anchors.get(&anchor).ok_or_else(|| mistake(line, "this alias stands inside what it names"))?;
                repeated += named.size;
                if repeated > MAX_REPEATED {
                    return Err(mistake(line, format_args!("the aliases repeat more than {MAX_REPEATED} characters")));
                }
                if open.len() + named.depth > MAX_DEPTH {
                    return Err(too_deep());
                }
                (named.clone(), None)
            }
            Event::DocumentStart(_) if root.is_some() => {
                return Err(mistake(line, "a second document starts here: give each profile a file of its own"));
            }
            _ => continue,
        };
        anchors.extend(anchor.map(|anchor| (anchor, finished.clone())));
        match open.last_mut() {
            Some((parent, _)) => parent.push(finished),
            None => root = Some(finished),
        }
    }
    root.ok_or_else(|| ReadError::new("the file is empty"))
}

//! What one file says, in any format, and whether two files speak of the same issues.

use std::collections::{BTreeMap, HashMap, HashSet};

use concessions_base::Brief;
use concessions_math::{Rational, figure};

use super::source::{about_issue, mistake};
use crate::error::ReadError;
use crate::options::ReadOptions;

/// A profile or a domain file.
pub(super) struct Document {
    pub(super) file: String,
    /// The name of the domain.
    pub(super) title: Option<String>,
    pub(super) issues: Vec<Issue>,
    /// A domain file has none.
    pub(super) party: Option<Party>,
}

#[derive(Clone)]
pub(super) struct Issue {
    pub(super) name: Name,
    /// The number by which GENIUS knows it.
    pub(super) index: Option<Rational>,
    pub(super) options: Vec<Name>,
}

/// The name of an issue or an option, and where the file gives it.
#[derive(Clone)]
pub(super) struct Name {
    pub(super) text: String,
    pub(super) line: usize,
}

pub(super) struct Party {
    /// What each option of each issue is worth, in the document's order, with the issue's weight applied.
    pub(super) utilities: Vec<Vec<Rational>>,
    pub(super) interactions: Vec<Interaction>,
    pub(super) reserve: Option<Rational>,
}

/// A worth for a combination of options.
pub(super) struct Interaction {
    /// The positions of issues, each with those of the options that it may have.
    pub(super) when: BTreeMap<usize, Vec<usize>>,
    pub(super) worth: Rational,
}

impl Document {
    /// Fails unless there are issues, each has options, and no name is repeated.
    pub(super) fn check(&self) -> Result<(), ReadError> {
        if self.issues.is_empty() {
            return Err(ReadError::new("the file has no issues"));
        }
        check_distinct("issue", self.issues.iter().map(|issue| &issue.name))?;
        for Issue { name, options, .. } in &self.issues {
            if options.is_empty() {
                return Err(about_issue(mistake(name.line, "an issue needs at least one option"), &name.text));
            }
            check_distinct("option", options).map_err(|error| about_issue(error, &name.text))?;
        }
        Ok(())
    }

    /// Fails at the first issue or option that `other` lacks. Their order does not matter.
    pub(super) fn check_within(&self, other: &Self) -> Result<(), ReadError> {
        let lacking = |issue: &Issue, line, what: &str| {
            let cause = format!("{} lacks {what}, and all files must have the same ones", Brief(&other.file));
            Err(about_issue(mistake(line, cause), &issue.name.text).in_file(&self.file))
        };
        let counterparts: HashMap<_, _> = other.issues.iter().map(|issue| (&issue.name.text, issue)).collect();
        for issue in &self.issues {
            let Some(counterpart) = counterparts.get(&issue.name.text) else {
                return lacking(issue, issue.name.line, "this issue");
            };
            let known: HashSet<_> = counterpart.options.iter().map(|option| &option.text).collect();
            if let Some(option) = issue.options.iter().find(|option| !known.contains(&option.text)) {
                return lacking(issue, option.line, &format!("the option \"{}\"", Brief(&option.text)));
            }
        }
        Ok(())
    }

    /// Notes the first issue that has another index in `domain`. GENIUS goes by the index, and ignores the name.
    pub(super) fn note_other_index(&self, domain: &Self, options: &ReadOptions) {
        let in_domain: HashMap<_, _> = domain.issues.iter().map(|issue| (&issue.name.text, &issue.index)).collect();
        for Issue { name, index, .. } in &self.issues {
            if let (Some(here), Some(Some(there))) = (index, in_domain.get(&name.text))
                && here != there
            {
                return options.note(format_args!(
                    "{}: line {}: the issue \"{}\" has the index {} here, but {} in {}. Issues are matched by name, \
                     so the utilities differ from those in GENIUS, which matches them by index",
                    self.file,
                    name.line,
                    Brief(&name.text),
                    figure(here),
                    figure(there),
                    Brief(&domain.file)
                ));
            }
        }
    }
}

pub(super) fn check_distinct<'a>(kind: &str, names: impl IntoIterator<Item = &'a Name>) -> Result<(), ReadError> {
    let mut seen = HashSet::new();
    match names.into_iter().find(|name| !seen.insert(&name.text)) {
        Some(name) => Err(mistake(name.line, format_args!("the {kind} \"{}\" is given twice", Brief(&name.text)))),
        None => Ok(()),
    }
}

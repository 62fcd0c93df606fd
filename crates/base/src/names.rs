//! Names of agents and variables: stored compactly and looked up quickly.

use std::fmt;
use std::hash::BuildHasher;

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;

use crate::text::Brief;

/// A name that the setting does not have.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub struct UnknownName {
    /// What was looked for, such as `"agent"` or `"variable"`.
    pub kind: &'static str,
    /// The name as it was given.
    pub name: String,
    /// A known name that is close to it.
    pub suggestion: Option<String>,
}

impl UnknownName {
    /// `name` is not among the `known` names of its `kind`.
    #[doc(hidden)]
    pub fn new<'a>(kind: &'static str, name: &str, known: impl Iterator<Item = &'a str>) -> Self {
        const LONGEST_COMPARED: usize = 100;
        let folded = name.to_lowercase();
        let allowed = (folded.chars().count() / 3).max(1);
        let suggestion = known
            .filter(|known| known.len() <= LONGEST_COMPARED && known.len().abs_diff(name.len()) <= 4 * allowed)
            .map(|known| (strsim::osa_distance(&folded, &known.to_lowercase()), known))
            .filter(|&(distance, _)| distance <= allowed)
            .min_by_key(|&(distance, _)| distance)
            .map(|(_, known)| known.to_owned());
        Self { kind, name: name.to_owned(), suggestion }
    }
}

impl fmt::Display for UnknownName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "there is no {} \"{}\"", self.kind, Brief(&self.name))?;
        self.suggestion.iter().try_for_each(|near| write!(f, "; did you mean \"{}\"?", Brief(near)))
    }
}

/// Distinct names, numbered in order of first appearance.
#[derive(Clone, Debug, Default)]
pub struct Names {
    text: String,
    ends: Vec<usize>,
    /// Each name's number beside its hash, so that growing the table reads no text.
    table: HashTable<(u32, u32)>,
    hasher: foldhash::fast::RandomState,
    /// The number after the one last asked for. Agents tend to list the variables in the same order.
    expected: usize,
}

#[inline]
fn slice<'a>(text: &'a str, ends: &[usize], index: usize) -> &'a str {
    &text[index.checked_sub(1).map_or(0, |before| ends[before])..ends[index]]
}

/// The table takes its bucket from the low bits and its tag from the high ones.
fn spread(hash: u32) -> u64 {
    u64::from(hash.wrapping_mul(0x9e37_79b9)) << 32 | u64::from(hash)
}

impl PartialEq for Names {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text && self.ends == other.ends
    }
}

impl Names {
    /// How many there are.
    #[inline]
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// The name of this number.
    #[inline]
    pub fn get(&self, index: usize) -> &str {
        slice(&self.text, &self.ends, index)
    }

    /// The names, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        (0..self.len()).map(|index| self.get(index))
    }

    /// Names that differ only in their last byte, as numbered ones do, get neighbouring buckets. In a table
    /// that is larger than the cache, that saves most of the misses.
    fn hash(&self, name: &str) -> u32 {
        let (last, stem) = name.as_bytes().split_last().unwrap_or((&0, &[]));
        (self.hasher.hash_one(stem) as u32).wrapping_add((*last).into())
    }

    /// The number of `name`, if it is there.
    pub fn find(&self, name: &str) -> Option<usize> {
        let hash = self.hash(name);
        let found = self.table.find(spread(hash), |&(index, h)| h == hash && self.get(index as usize) == name);
        found.map(|&(index, _)| index as usize)
    }

    /// The number of `name`, which is added if it is new.
    #[inline]
    pub fn intern(&mut self, name: &str) -> usize {
        let as_expected = self.expected < self.len() && self.get(self.expected) == name;
        let index = if as_expected { self.expected } else { self.find_or_add(name) };
        self.expected = index + 1;
        index
    }

    fn find_or_add(&mut self, name: &str) -> usize {
        let hash = self.hash(name);
        let same = |&(index, h): &(u32, u32)| h == hash && slice(&self.text, &self.ends, index as usize) == name;
        match self.table.entry(spread(hash), same, |&(_, hash)| spread(hash)) {
            Entry::Occupied(entry) => entry.get().0 as usize,
            Entry::Vacant(entry) => {
                entry.insert((self.ends.len() as u32, hash));
                self.text.push_str(name);
                self.ends.push(self.text.len());
                self.ends.len() - 1
            }
        }
    }
}

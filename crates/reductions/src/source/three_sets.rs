//! Instances of exact cover by 3-sets, and a plain layout for them.

use std::collections::BTreeSet;
use std::str::FromStr;

use super::lines::{Lines, ParseError};
use crate::Error;

/// Elements numbered from 1, and sets of three with which to cover them without overlap.
///
/// It parses from a line with the numbers of elements and of sets, and then a line for each set.
///
/// ```
/// let sets: concessions_reductions::ThreeSets = "6 3  # elements and sets\n1 2 3\n3 4 5\n4 5 6\n".parse()?;
/// assert!(sets.check(&[0, 2].into()).is_ok());
/// # Ok::<(), concessions_reductions::ParseError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ThreeSets {
    elements: usize,
    sets: Vec<[usize; 3]>,
}

/// Why `set` is not three different elements, if it is not.
fn fault(set: &[usize; 3], elements: usize) -> Option<String> {
    if let Some(stray) = set.iter().find(|element| !(1..=elements).contains(element)) {
        return Some(format!("there is no element {stray}: they are numbered from 1 to {elements}"));
    }
    let [a, b, c] = set;
    (a == b || a == c || b == c).then(|| format!("the set {a} {b} {c} holds an element twice"))
}

impl ThreeSets {
    /// The instance with these sets, each of three different elements from 1 to `elements`.
    pub fn new(elements: usize, sets: Vec<[usize; 3]>) -> Result<Self, Error> {
        match sets.iter().find_map(|set| fault(set, elements)) {
            Some(fault) => Err(Error::Instance(fault)),
            None => Ok(Self { elements, sets }),
        }
    }

    /// How many elements there are.
    pub fn elements(&self) -> usize {
        self.elements
    }

    /// The sets, as they were given.
    pub fn sets(&self) -> &[[usize; 3]] {
        &self.sets
    }

    /// Checks that the sets at these places in [`sets`](Self::sets) hold every element once.
    pub fn check(&self, cover: &BTreeSet<usize>) -> Result<(), Error> {
        let mut covered = BTreeSet::new();
        for &place in cover {
            let set = self.sets.get(place).ok_or_else(|| Error::NotASolution(format!("no set has place {place}")))?;
            if let Some(element) = set.iter().find(|&&element| !covered.insert(element)) {
                return Err(Error::NotASolution(format!("element {element} is covered twice")));
            }
        }
        match (1..=self.elements).find(|element| !covered.contains(element)) {
            Some(element) => Err(Error::NotASolution(format!("element {element} is not covered"))),
            None => Ok(()),
        }
    }
}

impl FromStr for ThreeSets {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        const HEADER: &str = "the header \"ELEMENTS SETS\"";
        let mut lines = Lines::new(text);
        let header = lines.expect(HEADER)?;
        let [elements, count] = header.words(HEADER)?;
        let elements = header.whole(elements, "the number of elements")?;
        let count: usize = header.whole(count, "the number of sets")?;

        let mut sets = Vec::new();
        for number in 1..=count {
            let line = lines.expect(format_args!("set {number} of {count}"))?;
            let [a, b, c] = line.words("three elements")?.map(|word| line.whole(word, "an element's number"));
            let set = [a?, b?, c?];
            if let Some(fault) = fault(&set, elements) {
                return Err(line.error(fault));
            }
            sets.push(set);
        }
        lines.end_after(format_args!("the header's {count} sets"))?;
        Ok(Self { elements, sets })
    }
}

//! Formulas in conjunctive normal form, and DIMACS CNF files.

use std::collections::BTreeMap;
use std::str::FromStr;

use super::lines::{Line, Lines, ParseError};
use crate::Error;

/// A truth value for variables by their numbers. A variable that is not listed is false.
pub type Assignment = BTreeMap<u32, bool>;

/// A formula in conjunctive normal form. The literal `3` says that variable 3 is true, and `-3` that it is false.
///
/// It parses from DIMACS CNF, with comments, clauses over several lines and SATLIB's `%` trailer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cnf {
    clauses: Vec<Vec<i32>>,
}

impl Cnf {
    /// The formula with these clauses, in which no literal is 0.
    pub fn new(clauses: Vec<Vec<i32>>) -> Result<Self, Error> {
        match clauses.iter().position(|clause| clause.contains(&0)) {
            Some(index) => Err(Error::Instance(format!("clause {} holds 0, which is no literal", index + 1))),
            None => Ok(Self { clauses }),
        }
    }

    /// The clauses, as they were given.
    pub fn clauses(&self) -> &[Vec<i32>] {
        &self.clauses
    }

    /// Checks that `assignment` satisfies every clause.
    pub fn check(&self, assignment: &Assignment) -> Result<(), Error> {
        let holds = |literal: &i32| (assignment.get(&literal.unsigned_abs()) == Some(&true)) == (*literal > 0);
        match self.clauses.iter().position(|clause| !clause.iter().any(holds)) {
            Some(index) => Err(Error::NotASolution(format!("clause {} is false", index + 1))),
            None => Ok(()),
        }
    }
}

const HEADER: &str = "the header \"p cnf VARIABLES CLAUSES\"";

fn is_content(line: &Line) -> bool {
    !line.text.starts_with(['c', 'C'])
}

impl FromStr for Cnf {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let mut lines = Lines::new(text);
        let header = lines.find(is_content).ok_or_else(|| lines.ends_before(HEADER))?;
        let [p, cnf, variables, count] = header.words(HEADER)?;
        if !p.eq_ignore_ascii_case("p") || !cnf.eq_ignore_ascii_case("cnf") {
            return Err(header.expected(HEADER));
        }
        let variables: u32 = header.whole(variables, "the number of variables")?;
        let count: usize = header.whole(count, "the number of clauses")?;

        let (mut clauses, mut clause) = (Vec::new(), Vec::new());
        while let Some(line) = lines.find(is_content).filter(|line| line.text != "%") {
            for word in line.text.split_whitespace() {
                let literal: i32 = line.whole(word, "a literal")?;
                if clauses.len() == count {
                    return Err(line.error(format!("there are more clauses than the {count} that the header gives")));
                } else if literal.unsigned_abs() > variables {
                    return Err(line.error(format!("{literal} is beyond the header's {variables} variables")));
                } else if literal == 0 {
                    clauses.push(std::mem::take(&mut clause));
                } else {
                    clause.push(literal);
                }
            }
        }
        if clauses.len() < count {
            let part = if clause.is_empty() { "" } else { "the 0 that closes " };
            return Err(lines.ends_before(format_args!("{part}clause {} of {count}", clauses.len() + 1)));
        }
        match lines.find(|line| is_content(line) && line.text != "0") {
            Some(line) => Err(line.expected("the end of the file after %")),
            None => Ok(Self { clauses }),
        }
    }
}

//! What the cases of one family came to, and whether they took too many excuses.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use crate::audit::{Checked, require};
use crate::excuse::{Excuse, OUT_OF};
use crate::family::Family;

/// So many seeds are shown for each excuse.
const EXAMPLES: usize = 3;

pub struct Tally {
    family: Family,
    /// The cases without a disagreement.
    cases: u64,
    /// How often each kind of answer was seen.
    pub sights: BTreeMap<String, u64>,
    /// The seeds that took each excuse.
    excused: BTreeMap<Excuse, BTreeSet<u64>>,
}

impl Tally {
    pub fn new(family: Family) -> Self {
        Self { family, cases: 0, sights: BTreeMap::new(), excused: BTreeMap::new() }
    }

    pub fn add(&mut self, seed: u64, sights: Vec<String>, excuses: &BTreeSet<Excuse>) {
        self.cases += 1;
        for sight in sights {
            *self.sights.entry(sight).or_default() += 1;
        }
        for &excuse in excuses {
            self.excused.entry(excuse).or_default().insert(seed);
        }
    }

    /// The excuses that were taken more often than their rates allow.
    pub fn overdrawn(&self) -> Vec<Excuse> {
        let is_over = |excuse: &Excuse| self.excused[excuse].len() as u64 > excuse.allowance(self.family, self.cases);
        self.excused.keys().copied().filter(is_over).collect()
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{:?}: {} cases agree", self.family, self.cases)?;
        for (sight, count) in &self.sights {
            writeln!(f, "{count:>8} {sight}")?;
        }
        for (excuse, seeds) in &self.excused {
            let count = seeds.len();
            let rate = count as f64 * f64::from(OUT_OF) / self.cases as f64;
            let allowed = excuse.rate(self.family);
            let examples: Vec<_> = seeds.iter().take(EXAMPLES).collect();
            writeln!(
                f,
                "{count:>8} excused by {excuse:?}: {rate:.1} in {OUT_OF}, of {allowed} allowed, as at {examples:?}"
            )?;
        }
        Ok(())
    }
}

/// A case that was picked out has no rate, but it may take only the excuses that are left to `family`.
pub fn check_allowed(family: Family, excuses: &BTreeSet<Excuse>) -> Checked {
    excuses.iter().try_for_each(|excuse| require(excuse.rate(family) > 0, format!("it needs the excuse {excuse:?}")))
}

#[test]
fn an_excuse_that_every_case_takes_is_overdrawn() {
    let mut tally = Tally::new(Family::Mixed);
    let excuses = BTreeSet::from([Excuse::NoProofOfUnattained]);
    tally.add(0, Vec::new(), &excuses);
    assert_eq!(tally.overdrawn(), []);
    (1..10).for_each(|seed| tally.add(seed, Vec::new(), &excuses));
    assert_eq!(tally.overdrawn(), [Excuse::NoProofOfUnattained]);
}

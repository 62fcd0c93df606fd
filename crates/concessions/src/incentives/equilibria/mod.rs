//! Every equilibrium of a game with finitely many outcomes.
//!
//! Variables take their values in turn. As soon as all that bears on some of an agent's variables has a value, those are
//! checked to be a best reply. So the search is short where each agent is affected by few others.

mod board;

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::num::NonZeroUsize;

use concessions_model::{Options, Progress, Rational, Setting};
use serde::Serialize;

use super::Standing;
use super::json::standing;
use crate::Error;
use crate::json::pretty;
use board::Board;

/// A list keeps no more entries than hold this many values and utilities.
const MOST_LISTED_NUMBERS: usize = 10_000_000;
/// The stop is polled after the first value that is tried, and then after every so many.
const STEPS_PER_POLL: u64 = 256;

/// The outcomes at which no agent gains by changing its own variables, ties included.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Equilibria {
    /// The one with the most welfare first.
    pub equilibria: Vec<Standing>,
    /// How many were found, which is more than are listed if a limit cut the list.
    pub found: u64,
    /// Whether every outcome was examined.
    pub is_searched: bool,
}

/// Lists the equilibria, or the best `limit` of them. The listener of `options` hears the best welfare so far.
///
/// Joint variables and issues stay at the baseline. With none, the issues take every option. It fails with
/// [`Error::NotFinite`] if an agent has infinitely many choices, or too many.
pub fn equilibria(setting: &Setting, limit: Option<NonZeroUsize>, options: &Options) -> Result<Equilibria, Error> {
    let mut board = Board::new(setting)?;
    let room = MOST_LISTED_NUMBERS / (1 + setting.agents().len() + setting.variables().len());
    let limit = limit.map_or(room, NonZeroUsize::get).min(room).max(1);
    let mut best = BTreeMap::<(Reverse<Rational>, u64), Standing>::new();
    let (mut found, mut steps) = (0, 0);
    let is_searched = board.search(&options.stop, |board| {
        if let Some(outcome) = board.outcome() {
            let standing = Standing::at(setting, outcome);
            best.insert((Reverse(standing.welfare.clone()), found), standing);
            found += 1;
            if best.len() > limit {
                best.pop_last();
            }
        }
        steps += 1;
        if steps % STEPS_PER_POLL != 1 {
            return true;
        }
        options.report(|| Progress::new(best.values().next().map(|top| top.welfare.clone()), None, steps));
        !options.stop.is_due()
    });
    Ok(Equilibria { equilibria: best.into_values().collect(), found, is_searched })
}

impl Equilibria {
    /// Whether these are all.
    pub fn is_complete(&self) -> bool {
        self.is_searched && self.found == self.equilibria.len() as u64
    }

    /// The JSON form, ending in a newline. `setting` must be the one that they were found for.
    pub fn to_json(&self, setting: &Setting) -> String {
        #[derive(Serialize)]
        struct Written<S> {
            version: u32,
            status: &'static str,
            found: u64,
            equilibria: Vec<S>,
        }
        pretty(&Written {
            version: 3,
            status: if self.is_complete() { "complete" } else { "stopped" },
            found: self.found,
            equilibria: self.equilibria.iter().map(|one| standing(setting, Some(one))).collect(),
        })
    }
}

//! Algorithm 1's first rounds, kept to be shown.

use concessions_model::{Setting, Stop, VariableId};

use crate::fixpoint::{self, Interval, Round, Rounds};

/// The first rounds of Algorithm 1. It keeps only what each changes, since there may be as many rounds as variables.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Trace {
    /// Each variable's set before the first round, in order.
    pub start: Vec<Interval>,
    /// For each round, the variables whose sets it narrowed, in order, with their new sets. The algorithm has ended if
    /// the last round has none.
    pub rounds: Vec<Vec<(VariableId, Interval)>>,
}

/// A trace that has yet to be followed.
pub(super) struct Tracer<'a> {
    rounds: Rounds<'a>,
    most: usize,
}

impl<'a> Tracer<'a> {
    /// Sets out to follow up to `most` rounds, if the algorithm applies.
    pub fn new(setting: &'a Setting, most: usize) -> Result<Self, fixpoint::Error> {
        Ok(Self { rounds: Rounds::new(setting)?, most })
    }

    pub fn follow(self, stop: &Stop) -> Trace {
        let start = self.rounds.sets().to_vec();
        let rounds = self.rounds.take(self.most).take_while(|_| !stop.is_due());
        Trace { start, rounds: rounds.map(changes).collect() }
    }
}

fn changes(round: Round) -> Vec<(VariableId, Interval)> {
    round.narrowed.iter().map(|&variable| (variable, round.sets[variable.index()].clone())).collect()
}

//! Which parts wait for a worker, which are out, and which goes next.

use std::cmp::Reverse;
use std::collections::VecDeque;
use std::time::Duration;

use concessions_model::Rational;

use super::job::Task;
use super::parts::Parts;
use super::rounds::{Pace, Rounds};
use crate::target::Target;

/// The least time for which a part is searched before it is given up for its own parts.
pub(super) const LEAST_SLICE: Duration = Duration::from_secs(1);
/// Each worker should have at least this many parts in a round, so that all end at about the same time.
const FEWEST_TURNS: u64 = 2;
/// A part that took less than this in one round is not worth splitting for the next.
const WORTH_SPLITTING: Duration = Duration::from_millis(250);

/// What a worker is to do with a part.
#[derive(Clone, Copy)]
pub(super) struct Turn {
    pub part: usize,
    pub task: Task,
    /// The least time that it gets. Without one, it is never split.
    pub slice: Option<Duration>,
}

impl Turn {
    pub fn search(part: usize, slice: Option<Duration>) -> Self {
        Self { part, task: Task::Search, slice }
    }
}

pub(super) struct Queue {
    /// Those that have finished the current round are among them, and are passed over until the next.
    waiting: VecDeque<Turn>,
    /// The parts that are out and may be split meanwhile, the oldest first, each with the number of its round.
    running: VecDeque<(usize, usize)>,
    /// `None` while the jobs aim at the best deal itself.
    rounds: Option<Rounds>,
}

impl Queue {
    pub fn new(waiting: impl IntoIterator<Item = Turn>) -> Self {
        Self { waiting: waiting.into_iter().collect(), running: VecDeque::new(), rounds: None }
    }

    pub fn len(&self) -> usize {
        self.waiting.len()
    }

    pub fn push(&mut self, turn: Turn) {
        self.waiting.push_front(turn);
    }

    /// From now on the jobs share a falling target. See [`Rounds::new`].
    pub fn begin_rounds(&mut self, pace: Pace, bound: Option<&Rational>) {
        self.rounds = Some(Rounds::new(pace, bound));
    }

    /// The number of the current round, or 0 if there are none.
    pub fn round(&self) -> usize {
        self.rounds.as_ref().map_or(0, |rounds| rounds.number)
    }

    /// The aim of the current round, if that lies well above `best`.
    ///
    /// With no deal yet, nothing says where the target should stop falling, so each part keeps its own.
    pub fn aim(&self, best: Option<&Rational>) -> Option<Rational> {
        self.rounds.as_ref()?.aim(best?)
    }

    /// Takes note that `part` has finished a `round`, and is to be searched again in a later one.
    pub fn come_again(&mut self, part: usize, round: usize, nodes: u64) {
        self.running.retain(|&(other, _)| other != part);
        if let Some(rounds) = &mut self.rounds {
            rounds.record(round, part, nodes);
        }
        self.push(Turn::search(part, Some(LEAST_SLICE)));
    }

    /// The next turn for one of so many `workers`. No deal is wanted unless it exceeds `best`.
    pub fn pop(&mut self, parts: &Parts, best: Option<&Rational>, workers: usize) -> Option<Turn> {
        // The whole may be searched beside its parts.
        self.waiting.retain(|turn| turn.part == 0 || parts.is_open(turn.part));
        self.running.retain(|&(part, _)| parts.is_open(part));
        loop {
            let aim = self.aim(best).map(Target::above);
            let is_due = |turn: &Turn| turn.part == 0 || aim.as_ref().is_none_or(|aim| parts.may_meet(turn.part, aim));
            if let Some(place) = self.waiting.iter().position(is_due) {
                let turn = self.waiting.remove(place)?;
                if turn.part != 0 && turn.slice.is_some() && turn.task == Task::Search {
                    self.running.push_back((turn.part, self.round()));
                }
                return Some(turn);
            }
            // A round may begin before the last has ended, but a part that is two rounds behind needs help first.
            let has_straggler = self.running.front().is_some_and(|&(_, round)| round < self.round());
            if self.waiting.is_empty() || has_straggler {
                let (part, _) = self.running.pop_front()?;
                return Some(Turn { part, task: Task::SplitMeanwhile, slice: None });
            }
            self.rounds.as_mut()?.deepen();
            self.plan_round(parts, workers);
        }
    }

    /// Puts the largest parts first, by their last search, and has those split that would keep the others waiting.
    fn plan_round(&mut self, parts: &Parts, workers: usize) {
        let last = |turn: &Turn| parts.0[turn.part].finished.as_ref();
        let nodes = |turn: &Turn| last(turn).map_or(0, |search| search.nodes);
        self.waiting.make_contiguous().sort_by_key(|turn| Reverse(nodes(turn)));
        let share = self.waiting.iter().map(nodes).sum::<u64>() / FEWEST_TURNS.saturating_mul(workers as u64);
        for turn in &mut self.waiting {
            if last(turn).is_some_and(|search| search.nodes > share && search.time >= WORTH_SPLITTING) {
                turn.task = Task::Split;
            }
        }
    }
}

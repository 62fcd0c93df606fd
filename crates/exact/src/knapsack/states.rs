//! The undominated pairs of totals, each with the changes of level that lead to it.

use super::plane::{Pair, Plane, dot};
use crate::problem::{Id, LevelId};

/// With more states, the search gives up and leaves the problem to branching.
pub(super) const MOST_STATES: usize = 1 << 21;

#[derive(Clone, Copy)]
pub(super) struct State {
    pub totals: Pair,
    /// The last change on the way here, in `States::history`.
    last: u32,
    /// A level that was changed to after `last` and is not yet in the history, or `NONE`.
    change: u32,
}

const NONE: u32 = u32::MAX;

pub(super) struct States {
    /// The first total strictly falls and the second strictly rises.
    pub all: Vec<State>,
    /// Each change of level, with the one before it.
    history: Vec<(u32, u32)>,
    /// The history's length at which it is next cleared of what no state uses.
    sweep_at: usize,
    spare: [Vec<State>; 2],
}

impl States {
    pub fn new(totals: Pair) -> Self {
        let all = vec![State { totals, last: NONE, change: NONE }];
        Self { all, history: Vec::new(), sweep_at: 64, spare: Default::default() }
    }

    /// The best state that is a solution as it stands.
    pub fn best(&self, plane: &Plane) -> Option<&State> {
        let enough = &self.all[..self.all.partition_point(|state| state.totals[0] >= plane.least[0])];
        let solutions = &enough[enough.partition_point(|state| state.totals[1] < plane.least[1])..];
        if plane.mix[0] == 0 { solutions.last() } else { solutions.iter().max_by_key(|s| dot(plane.mix, s.totals)) }
    }

    pub fn changes(&self, state: &State) -> Vec<LevelId> {
        let step = |index: u32| self.history.get(index as usize).copied();
        let steps = std::iter::successors(Some((state.change, state.last)), |&(_, before)| step(before));
        steps.filter(|&(level, _)| level != NONE).map(|(level, _)| LevelId::new(level as usize)).collect()
    }

    /// Keeps the states that pass `test`, and enters their changes in the history.
    pub fn retain(&mut self, test: impl Fn(Pair) -> bool) {
        self.all.retain_mut(|state| {
            let keep = test(state.totals);
            if keep && state.change != NONE {
                self.history.push((std::mem::replace(&mut state.change, NONE), state.last));
                state.last = self.history.len() as u32 - 1;
            }
            keep
        });
        if self.history.len() >= self.sweep_at {
            self.sweep();
            self.sweep_at = 3 * self.history.len() + 64;
        }
    }

    fn sweep(&mut self) {
        let mut places = vec![NONE; self.history.len()];
        let mark = |places: &mut [u32], index: u32| places.get_mut(index as usize).map(|place| *place = 0);
        self.all.iter().for_each(|state| _ = mark(&mut places, state.last));
        for index in (0..places.len()).rev() {
            if places[index] != NONE {
                mark(&mut places, self.history[index].1);
            }
        }
        let (mut kept, moved) = (0, |places: &[u32], index: u32| places.get(index as usize).copied().unwrap_or(NONE));
        for index in 0..places.len() {
            if places[index] != NONE {
                self.history[kept] = (self.history[index].0, moved(&places, self.history[index].1));
                (places[index], kept) = (kept as u32, kept + 1);
            }
        }
        self.history.truncate(kept);
        self.all.iter_mut().for_each(|state| state.last = moved(&places, state.last));
    }

    /// Adds each state with each change, keeps the undominated ones, and returns the work done.
    pub fn expand(&mut self, changes: impl Iterator<Item = (LevelId, Pair)>) -> usize {
        let ([mut sofar, mut merged], mut work) = (std::mem::take(&mut self.spare), 50);
        let mut first = true;
        for (level, shift) in changes {
            let old = if std::mem::take(&mut first) { &self.all } else { &sofar };
            let change = |state: &State| State {
                totals: [state.totals[0] + shift[0], state.totals[1] + shift[1]],
                last: state.last,
                change: level.index() as u32,
            };
            merge(old, &self.all, change, &mut merged);
            work += 8 * (old.len() + self.all.len());
            std::mem::swap(&mut sofar, &mut merged);
            if sofar.len() > MOST_STATES {
                break;
            }
        }
        if !first {
            std::mem::swap(&mut self.all, &mut sofar);
        }
        self.spare = [sofar, merged];
        work
    }
}

/// Puts into `merged` the undominated states among the `old` ones and those that `change` makes of the `new`.
fn merge(old: &[State], new: &[State], change: impl Fn(&State) -> State, merged: &mut Vec<State>) {
    merged.clear();
    let mut highest = i64::MIN;
    let mut offer = |state: State| {
        if state.totals[1] > highest {
            highest = state.totals[1];
            merged.push(state);
        }
    };
    let mut next_old = 0;
    for changed in new.iter().map(change) {
        let [first, second] = changed.totals;
        while let Some(&state) = old.get(next_old)
            && (state.totals[0], state.totals[1]) >= (first, second)
        {
            offer(state);
            next_old += 1;
        }
        offer(changed);
    }
    old[next_old..].iter().copied().for_each(offer);
}

//! Propagation: a level goes if some row would fall short with it even when every other variable does its
//! best for that row.
//!
//! This is step 7 of Algorithm 1, for any signs and any number of variables, and with the objective as one
//! more row. As Proposition 4 warns, it is sound but not complete.

use std::cmp::Reverse;
use std::collections::VecDeque;

use crate::problem::{LevelId, OBJECTIVE, Problem, RowId, StripId, VarId};
use crate::proof_log::{Effect, ProofLog};
use crate::query::Work;

/// The levels still allowed, with a trail for undoing changes.
pub(crate) struct Domains<'a> {
    pub problem: &'a Problem,
    pub allowed: Vec<bool>,
    /// Each strip's greatest allowed entry.
    tops: Vec<i64>,
    /// Each row's greatest total. The objective's is measured from the target.
    slack: Vec<i64>,
    /// The most that one variable can take from each row.
    reach: Vec<i64>,
    /// For the rows that have needed it: their strips with their spreads, the widest first.
    widest: Vec<Vec<(i64, StripId)>>,
    pending: VecDeque<RowId>,
    is_pending: Vec<bool>,
    dropped: Vec<LevelId>,
    lowered: Vec<(StripId, i64)>,
    /// The rows that have dropped levels, in order.
    causes: Vec<RowId>,
    pub work: Work,
}

/// The slack of a row that rises along a ray. Nothing can use it up.
const ENDLESS: i64 = 1 << 62;

/// A state to return to.
#[derive(Clone, Copy, Default)]
pub(crate) struct Mark {
    dropped: usize,
    lowered: usize,
    causes: usize,
}

impl<'a> Domains<'a> {
    /// Every variable must have an allowed level. `target` is the objective's, in fixed point.
    pub fn new(problem: &'a Problem, allowed: Vec<bool>, target: i64) -> Self {
        let rows = problem.rows.len();
        let mut slack: Vec<_> = problem.rows.iter().map(|row| row.fixed_constant).collect();
        slack[OBJECTIVE] = -target;
        let (mut tops, mut reach) = (Vec::with_capacity(problem.strips.len()), vec![0; rows]);
        for variable in problem.variable_ids() {
            let allowed = &allowed[problem.levels_of(variable)];
            for strip in problem.strips_of(variable) {
                let (bottom, top) = extremes(problem.entries(strip), allowed);
                slack[strip.row] += top;
                reach[strip.row] = reach[strip.row].max(top - bottom);
                tops.push(top);
            }
        }
        problem.row_ids().filter(|&row| problem.rows[row].rises).for_each(|row| slack[row] = ENDLESS);
        let is_pending: Vec<_> = slack.iter().zip(&reach).map(|(slack, reach)| slack < reach).collect();
        Self {
            problem,
            allowed,
            tops,
            pending: problem.row_ids().filter(|&row| is_pending[row]).collect(),
            is_pending,
            slack,
            reach,
            widest: vec![Vec::new(); rows],
            dropped: Vec::new(),
            lowered: Vec::new(),
            causes: Vec::new(),
            work: 2 * problem.size() as Work,
        }
    }

    pub fn levels(&self, variable: VarId) -> impl DoubleEndedIterator<Item = LevelId> + Clone {
        self.problem.levels_of(variable).filter(|&level| self.allowed[level])
    }

    /// The first allowed level of the variable's second allowed stretch, where it could be split.
    pub fn second_stretch(&self, variable: VarId) -> Option<LevelId> {
        let first = self.problem.stretch_of(self.levels(variable).next()?);
        self.levels(variable).find(|&level| level >= first.end())
    }

    /// The most that the strip's row can come to, in fixed point, while the strip's variable is at `level`.
    pub fn slack_at(&self, id: StripId, level: LevelId) -> i64 {
        let strip = &self.problem.strips[id];
        self.slack[strip.row] - self.tops[id] + self.problem.entry(strip, level)
    }

    pub fn slack(&self, row: RowId) -> i64 {
        self.slack[row]
    }

    pub fn mark(&self) -> Mark {
        Mark { dropped: self.dropped.len(), lowered: self.lowered.len(), causes: self.causes.len() }
    }

    /// The levels dropped since `mark`.
    pub fn dropped_since(&self, mark: Mark) -> &[LevelId] {
        &self.dropped[mark.dropped..]
    }

    pub fn undo(&mut self, mark: Mark) {
        self.dropped.drain(mark.dropped..).for_each(|level| self.allowed[level] = true);
        for (strip, top) in self.lowered.drain(mark.lowered..).rev() {
            let lower = std::mem::replace(&mut self.tops[strip], top);
            self.slack[self.problem.strips[strip].row] += top - lower;
        }
        self.causes.truncate(mark.causes);
        self.pending.drain(..).for_each(|row| self.is_pending[row] = false);
    }

    /// Drops the levels of `variable` that are not `good`, unless a line joins them to one that is. Some level must
    /// be good. Says whether any went.
    pub fn retain_near(&mut self, variable: VarId, good: impl Fn(LevelId) -> bool) -> bool {
        let problem = self.problem;
        if !problem.variables[variable].has_lines {
            return self.retain(variable, good);
        }
        let is_near = |level| problem.neighbours(level).any(|other| self.allowed[other] && good(other));
        let kept: Vec<_> = self.levels(variable).filter(|&level| good(level) || is_near(level)).collect();
        self.retain(variable, |level| kept.binary_search(&level).is_ok())
    }

    /// Drops the levels of `variable` that fail `keep`, which must leave one, and says whether any went.
    pub fn retain(&mut self, variable: VarId, keep: impl Fn(LevelId) -> bool) -> bool {
        let (problem, before) = (self.problem, self.dropped.len());
        for level in problem.levels_of(variable) {
            if self.allowed[level] && !keep(level) {
                self.allowed[level] = false;
                self.dropped.push(level);
            }
        }
        if self.dropped.len() == before {
            return false;
        }
        let allowed = &self.allowed[problem.levels_of(variable)];
        for id in problem.strip_ids(variable) {
            let (strip, old) = (&problem.strips[id], self.tops[id]);
            let (row, (_, top)) = (strip.row, extremes(problem.entries(strip), allowed));
            if top < old {
                self.lowered.push((id, old));
                self.tops[id] = top;
                self.slack[row] -= old - top;
                if self.slack[row] < 0 {
                    self.pending.push_front(row);
                } else if self.slack[row] < self.reach[row] && !std::mem::replace(&mut self.is_pending[row], true) {
                    self.pending.push_back(row);
                }
            }
        }
        self.work += (problem.strip_ids(variable).len() * (allowed.len() + 6)) as Work;
        true
    }

    /// Keeps the levels of `split`'s variable from `split` up, or else those below it.
    pub fn split(&mut self, split: LevelId, upper: bool) {
        self.retain(self.problem.variable_of(split), |level| (level >= split) == upper);
    }

    /// Drops levels until no row drops more, or returns a row that cannot be met.
    pub fn propagate(&mut self) -> Result<(), RowId> {
        let problem = self.problem;
        while let Some(row) = self.pending.pop_front() {
            self.is_pending[row] = false;
            let slack = self.slack[row];
            if slack < 0 {
                return Err(row);
            }
            if self.widest[row].is_empty() {
                self.widest[row] = self.sorted_by_spread(row);
            }
            let (widest, mut dropped) = (std::mem::take(&mut self.widest[row]), false);
            for &(_, id) in widest.iter().take_while(|(spread, _)| *spread > slack) {
                let (strip, least) = (&problem.strips[id], self.tops[id] - slack);
                dropped |= self.retain_near(strip.variable, |level| problem.entry(strip, level) >= least);
                self.work += 10;
            }
            self.widest[row] = widest;
            self.causes.extend(dropped.then_some(row));
        }
        Ok(())
    }

    fn sorted_by_spread(&self, row: RowId) -> Vec<(i64, StripId)> {
        let spread = |entries: &[i64]| entries.iter().max().unwrap_or(&0) - entries.iter().min().unwrap_or(&0);
        let strips = self.problem.strip_ids_in(row).iter().copied();
        let mut widest: Vec<_> =
            strips.map(|id| (spread(self.problem.entries(&self.problem.strips[id])), id)).collect();
        widest.sort_by_key(|&(spread, _)| Reverse(spread));
        widest
    }

    /// Writes the propagation since `mark`, and the row that it ended on if it failed.
    pub fn record(&self, mark: Mark, result: Result<(), RowId>, log: &mut ProofLog) {
        if log.is_recording() {
            self.causes[mark.causes..].iter().for_each(|&row| log.row(Effect::Drops, self.problem, row));
            result.unwrap_or_else(|row| log.row(Effect::Refutes, self.problem, row));
        }
    }

    /// Propagates, and writes the steps.
    pub fn settle(&mut self, log: &mut ProofLog) -> Result<(), RowId> {
        let (mark, result) = (self.mark(), self.propagate());
        self.record(mark, result, log);
        result
    }
}

/// The least and the greatest allowed entry.
#[inline]
fn extremes(entries: &[i64], allowed: &[bool]) -> (i64, i64) {
    let allowed = entries.iter().zip(allowed).filter(|(_, allowed)| **allowed);
    allowed.fold((i64::MAX, i64::MIN), |(bottom, top), (&entry, _)| (bottom.min(entry), top.max(entry)))
}

//! The many solves that one question takes. They share the caller's limits.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use concessions_model::{
    AgentId, Answer, Goal, Method, Objective, Options, Outcome, Rational, Reason, Setting, Stats, Stop, Verdict,
};

use crate::lp::{Face, Within};
use crate::solver::Solver;
use crate::{Error, finite};

/// A solve that must leave time for others gets what remains, divided by this.
const SHARES: u32 = 4;

/// Solves a setting and its variants, and remembers how that went.
pub(crate) struct Inquiry {
    given: Options,
    /// The gap of each solve.
    pub gap: Option<Rational>,
    /// The method that was asked for.
    pub method: Option<Method>,
    /// Whether any solve was cut short.
    pub is_stopped: bool,
    /// Why the latest solve that stopped by itself did so.
    pub reason: Option<Reason>,
    counts: BTreeMap<&'static str, u64>,
    start: Instant,
}

impl Inquiry {
    pub fn new(given: &Options) -> Self {
        let (given, gap) = (given.clone(), given.gap.clone());
        Self {
            given,
            gap,
            method: None,
            is_stopped: false,
            reason: None,
            counts: BTreeMap::new(),
            start: Instant::now(),
        }
    }

    /// An inquiry that, unless a gap is asked for, is exact on curves too if `setting` has finitely many outcomes.
    pub fn exact(setting: &Setting, given: &Options) -> Self {
        let mut inquiry = Self::new(given);
        if finite::is_finite(setting) && setting.classify().rational().is_ok() {
            inquiry.gap.get_or_insert(Rational::ZERO);
        }
        inquiry
    }

    /// An inquiry that leaves most of the remaining time to others. If it is stopped, this one is not.
    pub fn share(&self) -> Self {
        self.within(self.given.stop.remaining().map_or(Duration::MAX, |remaining| remaining / SHARES))
    }

    /// An inquiry that also stops after `limit`. If it is stopped, this one is not.
    pub fn within(&self, limit: Duration) -> Self {
        let given = self.given.clone().with_stop(self.given.stop.clone().after(limit));
        Self { gap: self.gap.clone(), method: self.method, ..Self::new(&given) }
    }

    /// Runs `solve`, but gives up for `reason` after `patience` and ten times as long as the inquiry has taken so far.
    pub fn patiently<T>(&mut self, patience: Duration, reason: Reason, solve: impl FnOnce(&mut Self) -> T) -> T {
        let sooner = self.given.stop.clone().after(patience + 10 * self.start.elapsed());
        let stop = std::mem::replace(&mut self.given.stop, sooner);
        let result = solve(self);
        self.given.stop = stop;
        if self.is_stopped && !self.given.stop.is_due() {
            self.reason.get_or_insert(reason);
        }
        result
    }

    /// Whether the best deals of `setting` are found only to within a gap, by floats.
    pub fn is_near(&self, setting: &Setting) -> bool {
        self.gap != Some(Rational::ZERO) && setting.classify().piecewise_linear().is_err()
    }

    pub fn stop(&self) -> &Stop {
        &self.given.stop
    }

    /// Counts as stopped from now on, although there is time.
    pub fn give_up(&mut self, reason: Reason) {
        self.is_stopped = true;
        self.reason = Some(reason);
    }

    /// Whether there is no time for a solve that is needed.
    pub fn is_out_of_time(&mut self) -> bool {
        let is_due = self.given.stop.is_due();
        self.is_stopped |= is_due;
        is_due
    }

    /// The options of one solve. They lack the caller's listener, since a variant's figures would mean nothing to it.
    pub fn options(&self, objective: Objective, start: Option<&Outcome>) -> Options {
        let mut options = Options::default().with_stop(self.given.stop.clone()).with_objective(objective);
        options.gap.clone_from(&self.gap);
        options.threads = self.given.threads;
        options.start = start.cloned();
        options
    }

    pub fn solve(&mut self, variant: &Setting, goal: &Goal, options: &Options) -> Result<Answer, Error> {
        let solver = match self.method {
            Some(method) => Solver::with_method(variant, goal, method)?,
            None => Solver::new(variant, goal)?,
        };
        Ok(self.note(solver.solve(options)?))
    }

    /// The best deal of a concave `variant` that is `within` some limits, and what all the best of those share.
    pub fn solve_within(
        &mut self,
        variant: &Setting,
        options: &Options,
        within: Within,
    ) -> Result<(Answer, Face), Error> {
        let (answer, face) = Solver::with_method(variant, &Goal::Welfare, Method::Lp)?.solve_within(options, within)?;
        Ok((self.note(answer), face))
    }

    /// Takes note of the answer of one solve.
    pub fn note(&mut self, answer: Answer) -> Answer {
        if matches!(answer.verdict, Verdict::Stopped(..)) {
            self.is_stopped = true;
            self.reason = answer.cause();
        }
        for (name, count) in answer.stats.counts.iter().chain([&("solves", 1)]) {
            *self.counts.entry(name).or_default() += count;
        }
        answer
    }

    /// The answer, unless the solvers refuse the variant. They may although they take the setting itself, as when a
    /// lifted limit was all that bounded a total. What depends on the answer is then unknown.
    pub fn ask(
        &mut self,
        variant: &Setting,
        goal: &Goal,
        objective: Objective,
        start: Option<&Outcome>,
    ) -> Option<Answer> {
        self.solve(variant, goal, &self.options(objective, start)).ok()
    }

    /// The best welfare of `variant`, as [`ask`](Self::ask) gives it.
    pub fn best(&mut self, variant: &Setting, start: Option<&Outcome>) -> Option<Answer> {
        self.ask(variant, &Goal::Welfare, Objective::default(), start)
    }

    /// The counts of all solves, added up.
    pub fn stats(&self) -> Stats {
        let mut stats = Stats::default();
        stats.elapsed = self.start.elapsed();
        stats.counts = self.counts.iter().map(|(&name, &count)| (name, count)).collect();
        stats
    }
}

/// The objective with these weights, which must not be negative.
pub(crate) fn objective(setting: &Setting, weight: impl Fn(AgentId) -> Rational) -> Objective {
    let weights = setting.agents().map(|agent| (setting.agent_name(agent), weight(agent)));
    Objective::weighted(setting, weights).expect("each agent has one weight, which is not negative")
}

//! The questions that can be asked of a setting, and their answers.

use std::time::Duration;

use crate::{AgentId, Deal, Objective, Rational, Reason, TotalId, VariableId};

/// The question.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Goal {
    /// The feasible outcome that is best for the objective (Definition 8).
    #[default]
    Welfare,
    /// Any nontrivial feasible outcome (Definition 7).
    Feasible,
    /// The feasible outcome with the largest concessions (Algorithm 1).
    Maximal,
    /// Any feasible outcome whose objective is at least this (Proposition 2).
    AtLeast(Rational),
    /// As many agents with a veto as possible gain, and then the product of their gains is greatest.
    Nash,
    /// The least gain of an agent with a veto is greatest, then the second least, and so on.
    Leximin,
    /// [`Leximin`](Self::Leximin) on each gain divided by that agent's greatest gain in any deal. Agents who can never
    /// gain are left out.
    KalaiSmorodinsky,
    /// [`Leximin`](Self::Leximin) among the deals that are best for the objective.
    WelfareThenLeximin,
}

impl Goal {
    /// The name in answers and on the command line. [`AtLeast`](Self::AtLeast) and
    /// [`WelfareThenLeximin`](Self::WelfareThenLeximin) are questions about `welfare`.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Welfare | Self::AtLeast(_) | Self::WelfareThenLeximin => "welfare",
            Self::Feasible => "feasible",
            Self::Maximal => "maximal",
            Self::Nash => "nash",
            Self::Leximin => "leximin",
            Self::KalaiSmorodinsky => "kalai-smorodinsky",
        }
    }

    /// Whether it judges a deal by how the gains are shared, and not by the objective.
    pub fn is_fair(&self) -> bool {
        matches!(self, Self::Nash | Self::Leximin | Self::KalaiSmorodinsky)
    }

    /// Whether it looks at how the gains are shared, if only to break a tie.
    pub fn is_about_gains(&self) -> bool {
        self.is_fair() || *self == Self::WelfareThenLeximin
    }
}

/// The solver that gave an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Algorithm 1.
    Fixpoint,
    /// Theorem 7's linear program.
    Lp,
    /// Search over breakpoints.
    Exact,
}

impl Method {
    /// The name in answers and on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Fixpoint => "fixpoint",
            Self::Lp => "lp",
            Self::Exact => "exact",
        }
    }
}

/// What no feasible outcome exceeds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Bound {
    /// A value of the objective.
    Value(Rational),
    /// For [`Goal::Maximal`]: a value for each variable, in order, or `None` where none is known.
    Outcome(Vec<Option<Rational>>),
    /// No finite bound is known.
    Unknown,
    /// For [`Goal::Nash`].
    Product {
        /// In no deal do more agents with a veto gain.
        gainers: usize,
        /// Where that many do, the product of their gains is at most this.
        most: Option<Rational>,
    },
    /// For the goals of leximin, which rank gains, or shares of the greatest gains.
    Ranked {
        /// No deal is better in this many of the least, to within any gap.
        settled: usize,
        /// Where those are as good, the next is at most this.
        next: Option<Rational>,
    },
}

/// A half-line of feasible outcomes.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ray {
    /// Where it starts.
    pub from: Deal,
    /// The variables that grow, in order, each with its positive rate.
    pub direction: Vec<(VariableId, Rational)>,
}

impl Ray {
    /// The half-line that leaves `from` in `direction`.
    pub fn new(from: Deal, direction: Vec<(VariableId, Rational)>) -> Self {
        Self { from, direction }
    }
}

/// What a solver established. Each variant is one status of the JSON form.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// Proven best.
    Optimal(Deal),
    /// The maximal (for steps, quasi-maximal) feasible outcome.
    Maximal(Deal),
    /// Yes, to [`Goal::Feasible`] or [`Goal::AtLeast`].
    Found(Deal),
    /// A proven no, to [`Goal::Feasible`] or [`Goal::AtLeast`]. To any other goal: no outcome is feasible at all, which
    /// takes reserves or limits.
    None,
    /// Proven within the gap that was asked for.
    WithinGap(Deal, Bound),
    /// There is no finite best.
    Unbounded(Ray),
    /// The bound is approached but never reached. The deal is near it.
    Unattained(Deal, Bound),
    /// The search ended early, with its best deal so far. The bound is valid.
    Stopped(Option<Deal>, Bound),
}

impl Verdict {
    /// The name in answers.
    pub fn status(&self) -> &'static str {
        match self {
            Self::Optimal(_) => "optimal",
            Self::Maximal(_) => "maximal",
            Self::Found(_) => "found",
            Self::None => "none",
            Self::WithinGap(..) => "within_gap",
            Self::Unbounded(_) => "unbounded",
            Self::Unattained(..) => "unattained",
            Self::Stopped(..) => "stopped",
        }
    }

    /// The bound, where the verdict states one.
    pub fn bound(&self) -> Option<&Bound> {
        match self {
            Self::WithinGap(_, bound) | Self::Unattained(_, bound) | Self::Stopped(_, bound) => Some(bound),
            _ => None,
        }
    }

    /// The deal, where the verdict has one.
    pub fn deal(&self) -> Option<&Deal> {
        match self {
            Self::Optimal(deal) | Self::Maximal(deal) | Self::Found(deal) => Some(deal),
            Self::WithinGap(deal, _) | Self::Unattained(deal, _) => Some(deal),
            Self::Stopped(deal, _) => deal.as_ref(),
            Self::None | Self::Unbounded(_) => None,
        }
    }
}

/// Figures about a run, which may differ from one run to the next.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// The time spent solving.
    pub elapsed: Duration,
    /// Named counts, such as `nodes` or `rounds`.
    pub counts: Vec<(&'static str, u64)>,
}

/// A verdict with the question that it answers.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Answer {
    /// The question.
    pub goal: Goal,
    /// The objective that it was asked about.
    pub objective: Objective,
    /// The solver.
    pub method: Method,
    /// The result.
    pub verdict: Verdict,
    /// From the linear program: for each agent, in order, the dual weight of its participation.
    pub duals: Option<Vec<Rational>>,
    /// From the linear program, to [`Goal::Welfare`]: totals with limits, in order, each with the rate at which the objective
    /// rises as its limits move up. Where the rates to the left and right differ, it lies between them. A total is
    /// left out if it has a part that takes only one value in all deals, on curves that bend, since no finite rate may exist there.
    pub prices: Option<Vec<(TotalId, Rational)>>,
    /// If they were asked for, the best deals that differ in somebody's utility, best first. A stopped run has those
    /// whose places are proven.
    pub alternatives: Option<Vec<Deal>>,
    /// For [`Goal::KalaiSmorodinsky`]: each agent with a veto, with the most that it gains in any deal.
    pub greatest_gains: Option<Vec<(AgentId, Rational)>>,
    /// Why the run stopped, if that was before its [`Stop`](crate::Stop) came due.
    pub reason: Option<String>,
    /// Figures about the run.
    pub stats: Stats,
    /// What `reason` says, unless that was read from a file.
    cause: Option<Reason>,
}

impl Answer {
    /// An answer with no duals and empty statistics.
    pub fn new(goal: Goal, objective: Objective, method: Method, verdict: Verdict) -> Self {
        let stats = Stats::default();
        Self {
            goal,
            objective,
            method,
            verdict,
            duals: None,
            prices: None,
            alternatives: None,
            greatest_gains: None,
            reason: None,
            cause: None,
            stats,
        }
    }

    /// The version of the JSON form: that of `setting`, or 2 if the question is one that version 1 lacks.
    pub fn version(&self, setting: &crate::Setting) -> u32 {
        let is_new = self.goal.is_fair() || self.goal == Goal::WelfareThenLeximin || self.alternatives.is_some();
        setting.version().max(if is_new { 2 } else { 1 })
    }

    /// For solvers: gives `reason`, if the run stopped although `stop` is not due, and has no reason yet.
    #[doc(hidden)]
    pub fn explain_early_stop(&mut self, stop: &crate::Stop, reason: Reason) {
        if matches!(self.verdict, Verdict::Stopped(..)) && !stop.is_due() && self.cause.is_none() {
            self.set_cause(Some(reason));
        }
    }

    /// Why the run stopped by itself, if it did.
    #[doc(hidden)]
    pub fn cause(&self) -> Option<Reason> {
        self.cause
    }

    /// Sets [`cause`](Self::cause), and [`reason`](Self::reason) to its words.
    #[doc(hidden)]
    pub fn set_cause(&mut self, cause: Option<Reason>) {
        self.cause = cause;
        self.reason = cause.map(|cause| cause.to_string());
    }

    /// The deal, where the verdict has one.
    pub fn deal(&self) -> Option<&Deal> {
        self.verdict.deal()
    }

    /// The objective's value at the deal.
    pub fn value(&self) -> Option<Rational> {
        self.deal().map(|deal| self.objective.value(deal))
    }

    /// The proven upper bound on the objective, where the verdict has one.
    pub fn bound(&self) -> Option<Rational> {
        match (&self.verdict, self.verdict.bound()) {
            (Verdict::Optimal(_), _) if !self.goal.is_fair() => self.value(),
            (_, Some(Bound::Value(bound))) => Some(bound.clone()),
            _ => None,
        }
    }
}

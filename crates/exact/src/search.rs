//! What is asked of a problem, and what is known about it so far. Every technique works on a [`Search`].

use concessions_model::{Progress, Rational};

use crate::problem::{Lattice, Problem, Solution};
use crate::run::{Run, Work};
use crate::tape::Tape;

#[derive(Clone, Debug)]
pub(crate) struct Quest {
    /// Solutions below this value need not be found.
    pub floor: Rational,
    /// Whether any solution at or above the floor ends the search.
    pub decision: bool,
    /// Solutions that beat the best by no more than this share of it need not be found.
    pub gap: Rational,
    /// Give up after about this much work.
    pub budget: Work,
    /// Whether values and bounds are those of the user's question, and so are worth reporting.
    pub reports: bool,
    /// Whether the problem is a group of a larger one, and so is known not to fall apart.
    pub is_group: bool,
}

impl Quest {
    pub fn maximise(floor: Rational) -> Self {
        Self { floor, decision: false, gap: Rational::ZERO, budget: Work::MAX, reports: false, is_group: false }
    }

    pub fn decide(floor: Rational) -> Self {
        Self { decision: true, ..Self::maximise(floor) }
    }

    pub fn within(self, gap: Option<&Rational>) -> Self {
        Self { gap: gap.cloned().unwrap_or_default().max(Rational::ZERO), ..self }
    }

    /// The highest bound under which a solution of this value answers the quest.
    pub fn good_enough(&self, value: &Rational) -> Rational {
        value + &self.gap * value.abs()
    }

    /// The least value still worth looking for, once a solution of this value is known.
    pub fn target_after(&self, value: &Rational, lattice: &Lattice) -> Rational {
        lattice.above(&self.good_enough(value)).max(lattice.at_or_above(&self.floor))
    }
}

/// The result of a search, finished or not.
pub(crate) struct Solved {
    /// It may lie below the quest's floor.
    pub best: Option<Solution>,
    /// No solution has a greater value.
    pub bound: Rational,
    /// The proof of `bound`.
    pub tape: Tape,
    pub work: Work,
}

pub(crate) struct Search<'a> {
    pub problem: &'a Problem,
    pub run: &'a Run<'a>,
    pub quest: Quest,
    pub lattice: Lattice,
    pub best: Option<Solution>,
    /// A value of the lattice that no solution exceeds.
    pub bound: Rational,
    /// Refutes "at least the next value of the lattice above `bound`".
    tape: Tape,
    pub work: Work,
}

impl<'a> Search<'a> {
    pub fn new(problem: &'a Problem, quest: &Quest, run: &'a Run<'a>) -> Self {
        let lattice = problem.lattice();
        let quest = Quest { floor: lattice.at_or_above(&quest.floor), ..quest.clone() };
        let mut tape = run.tape();
        tape.sum();
        Self { problem, run, quest, lattice, best: None, bound: problem.unconstrained_best(), tape, work: 0 }
    }

    /// The least value still worth looking for.
    pub fn target(&self) -> Rational {
        match &self.best {
            Some(best) => self.quest.target_after(&best.value, &self.lattice),
            None => self.quest.floor.clone(),
        }
    }

    /// The quest for what is left to do on this problem, or on a part of it with the same objective.
    pub fn remaining_quest(&self) -> Quest {
        Quest { floor: self.target(), budget: self.quest.budget.saturating_sub(self.work), ..self.quest.clone() }
    }

    /// Keeps `solution` if it is better than the best, and says whether it was.
    pub fn offer(&mut self, solution: Solution) -> bool {
        let better = self.best.as_ref().is_none_or(|best| solution.value > best.value);
        if better {
            self.best = Some(solution);
        }
        better
    }

    /// Records that no solution exceeds `bound`.
    pub fn prove_at_most(&mut self, bound: &Rational, tape: Tape) {
        let bound = self.lattice.at_or_below(bound);
        if bound < self.bound {
            (self.bound, self.tape) = (bound, tape);
        }
    }

    /// Records that no solution reaches `target`.
    pub fn prove_below(&mut self, target: &Rational, tape: Tape) {
        self.prove_at_most(&self.lattice.below(target), tape);
    }

    pub fn is_settled(&self) -> bool {
        let found = self.quest.decision && self.best.as_ref().is_some_and(|best| best.value >= self.quest.floor);
        found || self.bound < self.target()
    }

    /// Whether the search is settled, out of budget or stopped. Reports progress if it goes on.
    pub fn is_over(&self) -> bool {
        let over = self.is_settled() || self.work >= self.quest.budget || self.run.options.stop.is_due();
        if !over && self.quest.reports {
            let best = self.best.as_ref().map(|best| &best.value);
            self.run.options.report(|| Progress::new(best.cloned(), Some(self.bound.clone()), self.run.nodes()));
        }
        over
    }

    /// Gives `technique` a turn that ends after about `budget` more work.
    pub fn take_turn(&mut self, budget: Work, technique: impl FnOnce(&mut Self)) {
        let (whole, end) = (self.quest.budget, self.work.saturating_add(budget));
        self.quest.budget = whole.min(end);
        if !self.is_over() {
            technique(self);
        }
        self.quest.budget = whole;
    }

    /// Runs `technique` on `stronger`, which has the same levels and the same solutions worth finding but more
    /// rows, and takes over what it learns. No proof can follow this.
    pub fn on_stronger<R>(&mut self, stronger: &Problem, technique: impl FnOnce(&mut Search) -> R) -> R {
        let mut inner = Search::new(stronger, &self.remaining_quest(), self.run);
        (inner.best, inner.bound) = (self.best.clone(), self.bound.clone());
        let result = technique(&mut inner);
        self.bound = inner.bound.max(self.lattice.below(&inner.quest.floor)).min(self.bound.clone());
        self.best = inner.best;
        self.work += inner.work;
        result
    }

    pub fn finish(self) -> Solved {
        let mut tape = self.run.tape();
        tape.round();
        tape.append(&self.tape);
        Solved { best: self.best, bound: self.bound, tape, work: self.work }
    }
}

//! What a search has established so far, and so what it still has to look for.

use concessions_model::{Goal, Options, Rational};

/// What is asked of the objective.
#[derive(Clone, Debug)]
pub(super) enum Quest {
    /// Its highest value, to within a relative gap.
    Best(Rational),
    /// A value of at least this, which is positive.
    AtLeast(Rational),
    /// A value above 0.
    Positive,
}

impl Quest {
    pub fn new(goal: &Goal, options: &Options) -> Self {
        match goal {
            Goal::Feasible => Self::Positive,
            Goal::AtLeast(target) => Self::AtLeast(target.clone()),
            _ => Self::Best(options.gap.clone().unwrap_or_default().max(Rational::ZERO)),
        }
    }
}

/// The values of the objective that would still be news.
pub(super) struct Target {
    pub value: Rational,
    /// Whether `value` itself would not.
    pub strict: bool,
}

impl Target {
    pub fn is_met_by(&self, value: &Rational) -> bool {
        if self.strict { *value > self.value } else { *value >= self.value }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Ledger {
    pub quest: Quest,
    /// The variables' values in the best deal, and the objective there.
    pub values: Vec<Rational>,
    pub worth: Rational,
    /// The highest objective that deals are known to come arbitrarily close to.
    pub approached: Rational,
    /// If the objective has no limit: the rate at which each variable goes on from `values`.
    pub rates: Option<Vec<Rational>>,
    /// No deal in a part that the search has left behind exceeds this. `None` if no bound is known.
    pub bound: Option<Rational>,
    /// Whether the search was stopped with parts unexamined.
    pub stopped: bool,
}

impl Ledger {
    /// The ledger of a search over `variables` that knows only the default outcome.
    pub fn new(quest: Quest, variables: usize) -> Self {
        let (values, zero) = (vec![Rational::ZERO; variables], || Rational::ZERO);
        Self { quest, values, worth: zero(), approached: zero(), rates: None, bound: Some(zero()), stopped: false }
    }

    pub fn target(&self) -> Target {
        match &self.quest {
            Quest::Positive => Target { value: Rational::ZERO, strict: true },
            Quest::AtLeast(value) => Target { value: value.clone(), strict: false },
            Quest::Best(gap) => {
                let enough = &self.worth + &self.worth * gap;
                // Another piece may reach the very value that one piece only approaches.
                Target { strict: enough >= self.approached, value: enough.max(self.approached.clone()) }
            }
        }
    }

    /// Whether the quest is over, whatever the unexamined parts hold.
    pub fn is_fulfilled(&self) -> bool {
        self.rates.is_some() || (!matches!(self.quest, Quest::Best(_)) && self.target().is_met_by(&self.worth))
    }

    /// Whether the best deal falls short of a value that is only approached, by more than the gap.
    pub fn is_unattained(&self) -> bool {
        matches!(self.quest, Quest::Best(_)) && !self.target().strict
    }

    pub fn offer(&mut self, values: Vec<Rational>, worth: Rational) {
        if worth > self.worth {
            self.leave(Some(worth.clone()));
            (self.values, self.worth) = (values, worth);
        }
    }

    /// Notes that a part with this bound is left behind.
    pub fn leave(&mut self, bound: Option<Rational>) {
        self.bound = self.bound.take().zip(bound).map(|(a, b)| a.max(b));
    }

    /// What fraction of the way from the limit `value` towards any other deal keeps enough of it.
    pub fn leeway(&self, value: &Rational) -> Rational {
        let near = Rational::new(1, 1_000_000_000);
        match &self.quest {
            Quest::Best(gap) if gap.is_positive() => near.min(gap / (gap + Rational::ONE)),
            Quest::AtLeast(target) if value > target => near.min((value - target) / value),
            _ => near,
        }
    }
}

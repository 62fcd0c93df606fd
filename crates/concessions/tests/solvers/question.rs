//! A question about a setting, with what is known of its answer.

use concessions::model::{AgentId, Deal, Goal, Options, Rational, Setting, Subject, VariableId};

use crate::brute_force::BruteForce;
use crate::elimination::Supremum;
use crate::truth::{Coverage, Truth};

/// Every goal asks how high some measure can go: for `feasible`, 1 if the outcome is nontrivial; for `maximal`, the sum
/// of the sizes of all curves, which grows with every concession; and otherwise the objective. A fair goal ranks deals
/// in its own way, and its measure tells only whether there is any.
pub struct Question<'a> {
    pub setting: &'a Setting,
    pub goal: &'a Goal,
    pub options: &'a Options,
    pub truth: Truth,
    /// If the truth comes from it.
    pub brute_force: Option<BruteForce<'a>>,
    /// Whether any curve bends.
    pub is_curved: bool,
}

impl<'a> Question<'a> {
    pub fn with_truth(setting: &'a Setting, goal: &'a Goal, options: &'a Options, truth: Truth) -> Self {
        let is_curved = setting.classify().piecewise_linear().is_err();
        Self { setting, goal, options, truth, brute_force: None, is_curved }
    }

    /// The question, with as much of the truth as brute force can tell.
    pub fn new(setting: &'a Setting, goal: &'a Goal, options: &'a Options) -> Self {
        let mut question = Self::with_truth(setting, goal, options, Truth::unknown());
        let Some(brute_force) = BruteForce::new(setting) else { return question };
        let supremum = match goal {
            Goal::Feasible => Supremum::reached(i32::from(brute_force.has_nontrivial()).into()),
            _ => brute_force.supremum(|agent, subject| question.weight(agent, subject)),
        };
        question.truth = brute_force.truth(supremum);
        if goal.is_about_gains() {
            let coverage = if brute_force.is_finite() { Coverage::Complete } else { Coverage::Sample };
            question.truth = question.truth.with_rivals(brute_force.deals(), coverage);
        }
        question.brute_force = Some(brute_force);
        question
    }

    pub fn weight(&self, agent: AgentId, subject: Subject) -> Rational {
        match (self.goal, subject) {
            (Goal::Maximal, Subject::Variable(variable)) if self.setting.owner(variable) == agent => (-1).into(),
            (Goal::Maximal, _) => Rational::ONE,
            _ => self.options.objective.weight(agent).clone(),
        }
    }

    /// The measure of the goal `maximal`.
    pub fn concessions_at(&self, values: &[Rational]) -> Rational {
        let (setting, at) = (self.setting, |variable: VariableId| &values[variable.index()]);
        let on_variables = setting.terms().iter().map(|term| {
            self.weight(term.agent, Subject::Variable(term.variable)) * term.curve.value(at(term.variable))
        });
        let on_totals = setting.totals().flat_map(|total| {
            let sum: Rational = setting.parts_of(total).iter().map(|part| part.curve.value(at(part.variable))).sum();
            setting.total_terms_on(total).map(move |term| term.curve.value(&sum))
        });
        on_variables.chain(on_totals).sum()
    }

    pub fn measure(&self, deal: &Deal) -> Rational {
        match self.goal {
            Goal::Feasible => i32::from(!deal.outcome().is_trivial(self.setting)).into(),
            Goal::Maximal => self.concessions_at(deal.outcome().values()),
            _ => self.options.objective.value(deal),
        }
    }

    /// The measure that a yes needs, if the question is one of yes or no.
    pub fn target(&self) -> Option<Rational> {
        match self.goal {
            Goal::Feasible => Some(Rational::ONE),
            Goal::AtLeast(target) => Some(target.clone()),
            _ => None,
        }
    }

    /// The gap that an answer may leave.
    pub fn gap(&self) -> Rational {
        let default = if self.is_curved { default_gap() } else { Rational::ZERO };
        self.options.gap.clone().unwrap_or(default)
    }

    /// The most that `agent` has in any deal, as far as brute force can tell.
    pub fn most_for(&self, agent: AgentId) -> Truth {
        let Some(brute_force) = &self.brute_force else { return Truth::unknown() };
        brute_force.truth(brute_force.supremum(|other, _| i32::from(other == agent).into()))
    }
}

/// The gap where none is asked for and the best deal may be irrational.
pub fn default_gap() -> Rational {
    Rational::new(1, 1_000_000_000)
}

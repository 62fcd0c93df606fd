//! Outcomes as certificates: the OAC property (Definition 9) and the checks of Proposition 2.

use std::fmt;

use crate::walk::{Makeup, Utility};
use crate::{BigInt, Deal, Domain, Outcome, Rational, Rejection, Setting, VariableId};

/// A known reason why outcomes of polynomial size suffice as certificates (Definition 9).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum OacArgument {
    /// The paper's argument for steps: every value is equivalent to 0 or to a breakpoint.
    Breakpoints,
    /// For piecewise linear curves: with one piece chosen for each variable, the feasible outcomes are the
    /// solutions of linear inequalities, and these have a solution of polynomial size if they have any.
    LinearPieces,
}

impl fmt::Display for OacArgument {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Breakpoints => "every value is equivalent to 0 or to a breakpoint",
            Self::LinearPieces => "within one piece of each curve, a deal solves linear inequalities",
        })
    }
}

/// The finite set of outcomes to which a step setting can be restricted without loss.
#[derive(Clone, Debug)]
pub struct Candidates<'a> {
    setting: &'a Setting,
    values: Vec<Vec<Rational>>,
}

impl Candidates<'_> {
    /// The values that `variable` takes in the set, in increasing order.
    pub fn values(&self, variable: VariableId) -> &[Rational] {
        &self.values[variable.index()]
    }

    /// How many outcomes there are.
    pub fn count(&self) -> BigInt {
        let mut factors: Vec<BigInt> = self.values.iter().map(|values| values.len().into()).collect();
        // Multiplying in pairs keeps the time near linear in the number of variables.
        while factors.len() > 1 {
            factors = factors.chunks(2).map(|pair| pair.iter().product()).collect();
        }
        factors.pop().unwrap_or_else(|| 1.into())
    }

    /// Every outcome, feasible or not, in lexicographic order.
    pub fn outcomes(&self) -> impl Iterator<Item = Outcome> {
        let successor = |levels: &Vec<usize>| {
            let raised = levels.iter().zip(&self.values).rposition(|(level, values)| level + 1 < values.len())?;
            let mut next = levels.clone();
            next[raised] += 1;
            next[raised + 1..].fill(0);
            Some(next)
        };
        std::iter::successors(Some(vec![0; self.values.len()]), successor).filter_map(|levels| {
            let values = levels.iter().zip(&self.values).map(|(&level, values)| values[level].clone());
            Outcome::new(self.setting, values.collect()).ok()
        })
    }
}

impl Setting {
    /// Why the setting has the OAC property, if by a known argument. With quadratic curves none is known:
    /// the only deals may be irrational.
    pub fn oac_argument(&self) -> Option<OacArgument> {
        if self.is_stepwise() {
            Some(OacArgument::Breakpoints)
        } else {
            self.classify().piecewise_linear().is_ok().then_some(OacArgument::LinearPieces)
        }
    }

    /// The candidate outcomes, if every curve on a variable is a step function, no variable is whole, and there are no
    /// issues.
    pub fn candidates(&self) -> Option<Candidates<'_>> {
        let values = || self.variables().map(|variable| self.breakpoints(variable)).collect();
        (self.is_stepwise() && self.issues().len() == 0).then(|| Candidates { setting: self, values: values() })
    }

    /// Whether no variable needs other values than 0 and its breakpoints.
    fn is_stepwise(&self) -> bool {
        // Curves on totals do not count, since a total follows from the variables.
        let Utility { on_variables, on_issues: _, on_totals: _, interactions: _ } = self.all_utilities();
        let Makeup { of_variables, of_issues: _, of_totals: _ } = self.all_makeups();
        self.variables().all(|variable| self.domain(variable) != Domain::Whole)
            && self.classify().no_free_weight().is_ok()
            && on_variables.iter().all(|term| term.curve.is_steps())
            && of_variables.iter().all(|part| part.is_weight || part.curve.is_steps())
    }

    /// Checks `outcome` as a certificate that a nontrivial feasible outcome exists (Definition 7).
    pub fn certify_nontrivial(&self, outcome: Outcome) -> Result<Deal, Rejection> {
        let deal = Deal::new(self, outcome)?;
        if deal.outcome().is_trivial(self) { Err(Rejection::Trivial) } else { Ok(deal) }
    }

    /// Checks `outcome` as a certificate that a feasible outcome has welfare at least `target`.
    pub fn certify_welfare(&self, outcome: Outcome, target: &Rational) -> Result<Deal, Rejection> {
        let deal = Deal::new(self, outcome)?;
        if deal.welfare() < target {
            return Err(Rejection::Short { welfare: deal.welfare().clone(), target: target.clone() });
        }
        Ok(deal)
    }
}

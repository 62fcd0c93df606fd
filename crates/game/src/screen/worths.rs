//! What one variable is worth to each agent, in a form that adds up over the members of a club.

use std::cmp::Ordering;

use concessions_base::VariableId;
use concessions_math::piecewise::Piecewise;
use concessions_math::{Domain, Rational};

use super::members_of;
use crate::estimate::Estimate;
use crate::rules::Rules;

/// A whole variable with a `max` up to this has its values listed.
const LONGEST_LIST: i64 = 256;

/// Every agent has `slope·x + bend·x²` from a continuous variable.
#[derive(Debug)]
pub(super) struct Parabolas {
    /// Each agent's slope and bend.
    coefficients: Vec<[Estimate; 2]>,
    pub(super) max: Option<Estimate>,
}

impl Parabolas {
    /// `worths` has one function for each agent.
    pub(super) fn new(rules: &Rules, variable: VariableId, worths: &[Piecewise]) -> Option<Self> {
        let coefficients = |worth: &Piecewise| match worth.pieces() {
            [only] => Some([&only.polynomial.slope, &only.polynomial.bend].map(Estimate::of)),
            _ => None,
        };
        let coefficients = worths.iter().map(coefficients).collect::<Option<_>>()?;
        let max = rules.variable(variable).max.map(Estimate::of);
        (rules.variable(variable).domain == Domain::Continuous).then_some(Self { coefficients, max })
    }

    /// Where the sum of the parabolas of `player` peaks, and how far that moves for each unit that is added to its
    /// slope. There is none unless the sum is surely strictly concave.
    pub(super) fn vertex(&self, player: u64) -> Option<(Estimate, Estimate)> {
        let (mut slope, mut bend) = (Estimate::ZERO, Estimate::ZERO);
        for member in members_of(player) {
            let [its_slope, its_bend] = self.coefficients[member.index()];
            slope += its_slope;
            bend += its_bend;
        }
        let give = Estimate::MINUS_HALF / bend;
        (bend.sign()? == Ordering::Less).then(|| (slope * give, give))
    }

    pub(super) fn worth(&self, agent: usize, x: Estimate) -> Estimate {
        let [slope, bend] = self.coefficients[agent];
        (slope + bend * x) * x
    }
}

/// Whoever chooses the variable, its best value is one of a list.
#[derive(Debug)]
pub(super) struct List {
    /// For each value, in increasing order, its worth to each agent.
    worths: Vec<Vec<Estimate>>,
    /// The same for the limits just below steps. If one beats every value, there is no best reply.
    limits: Vec<Vec<Estimate>>,
    /// If the variable has no end, each agent's last slope.
    last_slopes: Option<Vec<Estimate>>,
}

impl List {
    /// `worths` has one function for each agent.
    pub(super) fn new(rules: &Rules, variable: VariableId, worths: &[Piecewise]) -> Option<Self> {
        let (domain, max) = (rules.variable(variable).domain, rules.greatest(variable));
        let is_continuous = domain == Domain::Continuous;
        let mut values = match domain {
            Domain::Whole => (0..=max.as_ref()?.to_i64().filter(|&max| max <= LONGEST_LIST)?).map(Into::into).collect(),
            Domain::Continuous if worths.iter().any(Piecewise::is_curved) => return None,
            _ => rules.breakpoints(variable),
        };
        values.extend(max.clone().filter(|max| is_continuous && values.last() != Some(max)));
        let row = |of: &dyn Fn(&Piecewise) -> Rational| worths.iter().map(|worth| Estimate::of(&of(worth))).collect();
        let is_approached = |x: &&Rational| {
            let steps = worths.iter().any(|worth| worth.below(x).at(x) != worth.at(x));
            is_continuous && steps && worths.iter().any(|worth| !worth.below(x).is_constant())
        };
        let last = values.last().filter(|_| is_continuous && max.is_none());
        Some(Self {
            worths: values.iter().map(|x| row(&|worth| worth.at(x))).collect(),
            limits: values.iter().filter(is_approached).map(|x| row(&|worth| worth.below(x).at(x))).collect(),
            last_slopes: last.map(|x| row(&|worth| worth.above(x).slope.clone())),
        })
    }

    /// The position of the least value that is best for `player`, if that is certain.
    pub(super) fn best(&self, player: u64) -> Option<usize> {
        let sum =
            |row: &Vec<Estimate>| members_of(player).fold(Estimate::ZERO, |sum, member| sum + row[member.index()]);
        let (mut best, mut most) = (0, Estimate::ZERO);
        for (position, worth) in self.worths.iter().map(sum).enumerate().skip(1) {
            if (worth - most).sign()? == Ordering::Greater {
                (best, most) = (position, worth);
            }
        }
        let mut excesses = self.limits.iter().map(|limit| sum(limit) - most).chain(self.last_slopes.iter().map(sum));
        excesses.all(|excess| excess.sign().is_some_and(Ordering::is_le)).then_some(best)
    }

    pub(super) fn worth(&self, agent: usize, position: usize) -> Estimate {
        self.worths[position][agent]
    }
}

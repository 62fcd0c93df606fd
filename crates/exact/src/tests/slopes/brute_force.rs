//! An oracle that shares nothing with the search: every choice of intervals, solved by Fourier and Motzkin's
//! elimination, which handles strict inequalities as they are.

use std::collections::BTreeMap;

use concessions_model::{AgentId, Deal, Objective, Rational, Setting, Term, VariableId};

/// What a session asks for beyond the setting.
#[derive(Debug, Default)]
pub struct Narrowing {
    pub floors: BTreeMap<AgentId, Rational>,
    pub ranges: BTreeMap<VariableId, (Rational, Option<Rational>)>,
}

impl Narrowing {
    pub fn allows(&self, deal: &Deal) -> bool {
        let is_within =
            |x: &Rational, (min, max): &(Rational, Option<Rational>)| min <= x && max.iter().all(|max| x <= max);
        self.floors.iter().all(|(agent, floor)| deal.utilities()[agent.index()] >= *floor)
            && self.ranges.iter().all(|(&variable, range)| is_within(&deal.outcome()[variable], range))
    }
}

/// `Σ factors·unknowns + constant` is above 0, or also 0 unless `strict`.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Inequality {
    /// The constant, the factor of the objective's level, and one for each variable.
    factors: Vec<Rational>,
    strict: bool,
}

/// The supremum of the objective over the deals.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Best {
    Finite { value: Rational, attained: bool },
    Unbounded,
}

/// What `system` says about the level alone, or `None` if it has no solution.
fn eliminate(mut system: Vec<Inequality>) -> Option<Vec<Inequality>> {
    while system.first().is_some_and(|first| first.factors.len() > 2) {
        let (mut rising, mut falling, mut rest) = (Vec::new(), Vec::new(), Vec::new());
        for mut inequality in system {
            let factor = inequality.factors.pop().unwrap();
            if !factor.is_zero() {
                inequality.factors.iter_mut().for_each(|other| *other /= factor.abs());
            }
            [&mut falling, &mut rest, &mut rising][(factor.signum() + 1) as usize].push(inequality);
        }
        for (a, b) in rising.iter().flat_map(|a| falling.iter().map(move |b| (a, b))) {
            let factors = a.factors.iter().zip(&b.factors).map(|(a, b)| a + b).collect();
            rest.push(Inequality { factors, strict: a.strict || b.strict });
        }
        rest.sort();
        rest.dedup();
        system = rest;
    }
    let fails = |i: &Inequality| i.factors[1].is_zero() && i.factors[0].signum() < i64::from(i.strict);
    (!system.iter().any(fails)).then_some(system)
}

/// One interval for each variable: its start, and the inequalities that hold the variable in it.
type Cell = (Vec<Rational>, Vec<Inequality>);

fn cells(setting: &Setting, narrowing: &Narrowing) -> Vec<Cell> {
    let size = setting.variables().len() + 2;
    let mut cells = vec![Cell::default()];
    for variable in setting.variables() {
        let limit = |sign: i32, x: &Rational, strict| {
            let mut factors = vec![Rational::ZERO; size];
            (factors[0], factors[variable.index() + 2]) = (Rational::from(-sign) * x, sign.into());
            Inequality { factors, strict }
        };
        let starts = setting.breakpoints(variable);
        let extend = |(mut from, mut system): Cell, index: usize| {
            from.push(starts[index].clone());
            system.push(limit(1, &starts[index], false));
            let max = setting.max(variable).map(|max| limit(-1, max, false));
            system.extend(starts.get(index + 1).map(|end| limit(-1, end, true)).or(max));
            if let Some((min, max)) = narrowing.ranges.get(&variable) {
                system.extend(max.iter().map(|max| limit(-1, max, false)).chain([limit(1, min, false)]));
            }
            (from, system)
        };
        cells = cells.iter().flat_map(|cell| (0..starts.len()).map(|index| extend(cell.clone(), index))).collect();
    }
    cells
}

/// That the weighted sum of `terms` is at least 0, in the cell that starts at `from`.
fn sum<'a>(from: &[Rational], terms: impl IntoIterator<Item = (&'a Term, Rational)>) -> Inequality {
    let mut factors = vec![Rational::ZERO; from.len() + 2];
    for (term, weight) in terms {
        let x = &from[term.variable.index()];
        factors[0] += (term.curve.value(x) - term.curve.slope_above(x) * x) * &weight;
        factors[term.variable.index() + 2] += term.curve.slope_above(x) * weight;
    }
    Inequality { factors, strict: false }
}

/// The cells that hold a deal, with everybody's participation among their inequalities.
fn cells_with_deals(setting: &Setting, narrowing: &Narrowing) -> impl Iterator<Item = Cell> {
    cells(setting, narrowing).into_iter().filter_map(|(from, mut system)| {
        for agent in setting.agents() {
            let mut accepts = sum(&from, setting.terms_of(agent).iter().map(|term| (term, Rational::ONE)));
            accepts.factors[0] -= narrowing.floors.get(&agent).cloned().unwrap_or_default();
            system.push(accepts);
        }
        eliminate(system.clone()).map(|_| (from, system))
    })
}

pub fn best(setting: &Setting, objective: &Objective) -> Best {
    best_within(setting, objective, &Narrowing::default()).unwrap()
}

/// `None` if there is no deal.
pub fn best_within(setting: &Setting, objective: &Objective, narrowing: &Narrowing) -> Option<Best> {
    let in_cell = |(from, mut system): Cell| {
        let mut reached = sum(&from, setting.terms().iter().map(|term| (term, objective.weight(term.agent).clone())));
        reached.factors[1] = -Rational::ONE;
        system.push(reached);
        let limits = eliminate(system).unwrap().into_iter().filter(|limit| limit.factors[1].is_negative());
        let limits =
            limits.map(|limit| Best::Finite { value: -&limit.factors[0] / &limit.factors[1], attained: !limit.strict });
        limits.min().unwrap_or(Best::Unbounded)
    };
    cells_with_deals(setting, narrowing).map(in_cell).max()
}

/// In a deal where some curve is not 0, some curve is above 0.
pub fn has_nontrivial_deal(setting: &Setting) -> bool {
    cells_with_deals(setting, &Narrowing::default()).any(|(from, system)| {
        setting.terms().iter().any(|term| {
            let gains = Inequality { strict: true, ..sum(&from, [(term, Rational::ONE)]) };
            eliminate(system.iter().cloned().chain([gains]).collect()).is_some()
        })
    })
}

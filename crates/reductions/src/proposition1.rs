//! Proposition 1: a dummy agent turns "is there a nontrivial deal?" into "is the best welfare positive?".
//!
//! The dummy's curve for a variable is positive wherever somebody's is not 0, and 0 elsewhere. So it refuses
//! nothing, leaves trivial values trivial, and gains from all others. One curve cannot both jump and slope, so
//! where a variable has both kinds a second dummy follows the slopes.

use concessions_math::Kind;
use concessions_model::walk::Utility;
use concessions_model::{Curve, Domain, Goal, Outcome, Rational, Setting, Subject};

use crate::reduction::finish;
use crate::{Error, Reduction};

/// A setting whose best welfare is positive exactly when another has a nontrivial feasible outcome.
///
/// It keeps the original's variables, and remains a concessions setting, with only negative externalities, or
/// made of steps, if the original is.
#[derive(Clone, Debug)]
pub struct Proposition1 {
    setting: Setting,
}

impl Proposition1 {
    /// `source` with the dummy added as its last agent.
    ///
    /// # Panics
    /// If [`try_new`](Self::try_new) refuses `source`, which it never does in version 1.
    pub fn new(source: &Setting) -> Self {
        Self::try_new(source).unwrap_or_else(|refusal| panic!("{refusal}"))
    }

    /// `source` with the dummy added as its last agent, if it is [plain](concessions_model::Classification::plain).
    /// In any other setting a deal's welfare can be negative, or its triviality can depend on more than single values.
    pub fn try_new(source: &Setting) -> Result<Self, Error> {
        source.classify().plain().map_err(|witness| Error::NotPlain(Box::new(witness)))?;
        let mut setting = Setting::builder();
        setting.name("Proposition 1: the best welfare is positive exactly when a deal exists");
        if let Some(unit) = source.unit() {
            setting.unit(unit);
        }
        for id in source.agents() {
            let mut agent = setting.agent(source.agent_name(id));
            for variable in source.controls(id) {
                agent.controls_with(source.variable_name(variable), source.max(variable).cloned());
                if let Some(unit) = source.unit_of(Subject::Variable(variable)) {
                    agent.unit(source.variable_name(variable), unit);
                }
            }
            // A plain setting has no other terms.
            let Utility { on_variables, on_issues: _, on_totals: _, interactions: _ } = source.utility_of(id);
            for term in on_variables {
                agent.curve(source.variable_name(term.variable), term.curve.clone());
            }
        }
        let [dummy, second] = ["dummy", "second dummy"].map(|name| unused(source, name));
        setting.agent(&dummy);
        if source.variables().any(|variable| source.domain(variable) == Domain::Breakpoints) {
            // Without a stated reserve or a unit, these variables would become continuous.
            setting.agent(&dummy).reserve(0);
        }
        for variable in source.variables() {
            let (steps, slopes): (Vec<_>, Vec<_>) = source.curves_on(variable).partition(|curve| curve.is_steps());
            let (name, steps, slopes) = (source.variable_name(variable), over_steps(&steps), over_slopes(&slopes));
            if !slopes.is_empty() {
                setting.agent(if steps.is_empty() { &dummy } else { &second }).linear(name, slopes);
            }
            if !steps.is_empty() {
                setting.agent(&dummy).steps(name, steps);
            }
        }
        Ok(Self { setting: finish(setting) })
    }
}

fn unused(source: &Setting, name: &str) -> String {
    let mut name = name.to_owned();
    while source.agents().any(|agent| source.agent_name(agent) == name) {
        name.push('\'');
    }
    name
}

/// 1 if any of the curves is not 0 at `x`, and otherwise 0.
fn matters(curves: &[&Curve], x: &Rational) -> i32 {
    curves.iter().any(|curve| !curve.value(x).is_zero()).into()
}

/// 0, and every place where one of the curves may start or stop being 0, in increasing order.
fn knots(curves: &[&Curve]) -> Vec<Rational> {
    let mut knots = vec![Rational::ZERO];
    for curve in curves {
        let points = match curve.kind() {
            Kind::Steps(points) | Kind::Linear(points) => points,
            Kind::Quadratic(a, b) => {
                knots.extend((a.signum() * b.signum() < 0).then(|| -a / b));
                continue;
            }
            // These are 0 only at 0, and a setting with sums is not plain.
            Kind::Power(..) | Kind::Log(..) | Kind::Sum(_) => continue,
        };
        for point in points {
            let slope = curve.slope_above(&point.x);
            knots.push(point.x.clone());
            knots.extend((point.utility.signum() * slope.signum() < 0).then(|| &point.x - &point.utility / slope));
        }
    }
    knots.sort();
    knots.dedup();
    knots
}

/// The points of a step curve that is 1 where one of these step curves is not 0.
fn over_steps(curves: &[&Curve]) -> Vec<(Rational, i32)> {
    let mut points: Vec<_> = knots(curves).into_iter().map(|x| (x.clone(), matters(curves, &x))).collect();
    points.dedup_by_key(|point| point.1);
    points.split_off(1)
}

/// The points of a bounded linear curve that is positive exactly where one of these continuous curves is not 0.
/// Between two knots that holds everywhere or nowhere, so one sample halfway tells.
fn over_slopes(curves: &[&Curve]) -> Vec<(Rational, i32)> {
    let mut knots = knots(curves);
    knots.push(&knots[knots.len() - 1] + Rational::from(2));
    let samples = knots.windows(2).flat_map(|two| [Rational::new(&two[0] + &two[1], 2), two[1].clone()]);
    let points: Vec<_> = samples.map(|x| (x.clone(), matters(curves, &x))).collect();
    if points.iter().all(|point| point.1 == 0) { Vec::new() } else { points }
}

impl Reduction for Proposition1 {
    /// A nontrivial feasible outcome of the original setting.
    type Solution = Outcome;

    fn setting(&self) -> &Setting {
        &self.setting
    }

    fn goal(&self) -> Goal {
        Goal::Welfare
    }

    fn encode(&self, outcome: &Outcome) -> Result<Outcome, Error> {
        // The two settings have the same nontrivial feasible outcomes.
        self.decode(outcome)
    }

    fn decode(&self, outcome: &Outcome) -> Result<Outcome, Error> {
        self.setting.certify_nontrivial(outcome.clone())?;
        Ok(outcome.clone())
    }
}

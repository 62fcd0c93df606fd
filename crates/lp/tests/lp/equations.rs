//! Straight lines with many equations and ranges. Each answer's weights are checked against the rows of the flat form.
//!
//! The settings are too large for a few exact pivots to settle, and many differ from degenerate ones by less than floats
//! can tell. So HiGHS's guesses are often wrong, and have to be refined.

use concessions_lp::Weights;
use concessions_lp::model::flat::{Flat, Links};
use concessions_lp::model::{Bound, Curve, Goal, Options, Rational, Setting, Term, Verdict};
use seeds::{Dice, after_polls, scaled};

use crate::number;

/// What numbers are multiplied by: nothing, nearly 1, or anything. The last are beyond the range of floats.
const FACTORS: [&[&str]; 4] = [
    &["1"],
    &["1", "1", "1", "1.000000000001", "0.99999999999999999999", "1.0000000000000000000000000000000000000001"],
    &["1", "1", "1", "1/3", "1e-6", "1e5"],
    &["1", "1", "1", "1", "1", "1", "1", "1", "1", "1", "1", "1", "1e-400", "1e330"],
];

struct Draw {
    dice: Dice,
    factors: &'static [&'static str],
}

impl Draw {
    fn amount(&mut self, low: i64, high: i64) -> Rational {
        Rational::from(self.dice.within(low, high)) * number(self.dice.pick(self.factors))
    }

    /// A concave curve.
    fn curve(&mut self) -> Curve {
        let segments = self.dice.pick(&[1, 1, 1, 2, 3, 70]);
        let mut slopes: Vec<_> = (0..segments).map(|_| self.amount(-4, 3)).collect();
        slopes.sort();
        let mut utility = Rational::ZERO;
        let point = |(x, slope): (i64, Rational)| {
            utility += slope;
            (x, utility.clone())
        };
        Curve::linear((1..).zip(slopes.into_iter().rev()).map(point)).unwrap()
    }

    /// Its limits hold at some whole point, or nearly so.
    fn setting(&mut self, size: usize) -> Setting {
        let mut setting = Setting::builder();
        setting.agent("planner").veto(false);
        setting.agent("party").reserve(self.dice.within(-300, 0));
        let point: Vec<_> = (0..2 * size).map(|_| Rational::from(self.dice.within(-2, 3).max(0))).collect();
        for (index, x) in point.iter().enumerate() {
            let name = format!("x{index}");
            let max = (!self.dice.one_in(3)).then(|| x + Rational::from(self.dice.pick(&[0, 1, 5, 90])));
            setting.agent("planner").controls_with(&name, max).curve(&name, self.curve());
            if self.dice.one_in(4) {
                setting.agent("party").curve(&name, self.curve());
            }
        }
        let is_exact = self.dice.one_in(2);
        for row in 0..size {
            let name = format!("t{row}");
            let mut total = setting.total(&name);
            let mut sum = Rational::ZERO;
            for (index, x) in point.iter().enumerate() {
                if index == row || self.dice.below(size) < 2 {
                    let weight = self.amount(-3, 3);
                    sum += if is_exact { &weight * x } else { (&weight + Rational::new(1, 2)).floor() * x };
                    total.weight(format!("x{index}"), weight);
                }
            }
            match self.dice.below(6) {
                0 => total.min(&sum),
                1 => total.max(&sum),
                2 => total.min(&sum - Rational::ONE).max(&sum + self.amount(0, 1)),
                _ => total.min(&sum).max(&sum),
            };
            if self.dice.one_in(6) {
                setting.agent("planner").curve(&name, self.curve());
            }
        }
        setting.build().unwrap()
    }
}

/// The most that the weighted rows can come to, less their floors, and with the objective if that counts.
fn bound(setting: &Setting, Weights { has_objective, rows }: Weights) -> Rational {
    let flat = Flat::new(setting, Links::Needed).unwrap();
    let (objective, constant) = flat.weights(&Default::default());
    let share = Rational::from(i64::from(has_objective));
    assert!(
        flat.rows()
            .zip(&rows)
            .all(|(row, weight)| weight.is_zero() || weight.is_positive() && flat.floor(row).is_some())
    );
    let floors: Rational = flat.rows().zip(&rows).filter_map(|(row, weight)| Some(flat.floor(row)? * weight)).sum();
    let weights: Vec<_> = rows.iter().zip(&objective).map(|(row, objective)| row + objective * &share).collect();
    let highest = |quantity| {
        let weighted = |figure: &dyn Fn(&Term) -> Rational| -> Rational {
            flat.terms_on(quantity).map(|term| &weights[term.agent.index()] * figure(term)).sum()
        };
        let mut corners = flat.breakpoints(quantity);
        let tail = weighted(&|term| term.curve.slope_above(corners.last().unwrap()));
        assert!(flat.max(quantity).is_some() || !tail.is_positive());
        corners.extend(flat.max(quantity).cloned());
        corners.iter().map(|x| weighted(&|term| term.curve.value(x))).max().unwrap()
    };
    flat.quantities().map(highest).sum::<Rational>() - floors + constant * share
}

fn certified(setting: &Setting) -> Verdict {
    let (answer, weights) = concessions_lp::solve_with_weights(setting, &Goal::Welfare, &Options::default()).unwrap();
    match &answer.verdict {
        Verdict::Optimal(deal) => assert_eq!(bound(setting, weights.unwrap()), *deal.welfare()),
        Verdict::None => {
            assert!(bound(setting, weights.filter(|weights| !weights.has_objective).unwrap()).is_negative())
        }
        Verdict::Unbounded(ray) => {
            let further = crate::solve(setting, Goal::AtLeast(ray.from.welfare() + Rational::ONE));
            assert!(further.deal().unwrap().welfare() > ray.from.welfare());
        }
        other => panic!("{other:?}"),
    }
    answer.verdict
}

#[test]
fn every_verdict_is_certified() {
    let mut statuses = std::collections::BTreeSet::new();
    for seed in 0..scaled(160u64) {
        let mut draw = Draw { dice: Dice::new(seed), factors: FACTORS[seed as usize % FACTORS.len()] };
        let size = draw.dice.pick(&[3, 14, 14, 20]);
        statuses.insert(certified(&draw.setting(size)).status());
    }
    assert_eq!(Vec::from_iter(statuses), ["none", "optimal", "unbounded"]);
}

#[test]
fn a_run_that_is_stopped_at_any_point_keeps_a_valid_bound() {
    for seed in 0..scaled(12u64) {
        let setting = Draw { dice: Dice::new(seed), factors: FACTORS[1] }.setting(14);
        let whole = certified(&setting);
        for polls in (0..16).map(|step| 1.6f64.powi(step) as u64) {
            let options = Options::default().with_stop(after_polls(polls));
            match concessions_lp::solve(&setting, &Goal::Welfare, &options).unwrap().verdict {
                Verdict::Stopped(_, Bound::Value(bound)) => match &whole {
                    Verdict::Optimal(deal) => assert!(bound >= *deal.welfare()),
                    other => assert_eq!(*other, Verdict::None),
                },
                Verdict::Stopped(..) => {}
                verdict => assert_eq!(verdict.status(), whole.status()),
            }
        }
    }
}

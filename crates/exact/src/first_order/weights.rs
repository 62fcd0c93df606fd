//! Weights for a problem too large for a tableau, by a first-order method that only ever walks its strips.
//!
//! This is the primal-dual hybrid gradient method of Chambolle and Pock on the relaxation, with each
//! variable's shares kept on their simplex. It only proposes; [`Weights::bound`] decides.

use concessions_model::{Rational, Total};

use crate::problem::{Id, LevelId, Link, OBJECTIVE, Problem, RowId};
use crate::run::Meter;

pub(super) struct Relaxation {
    /// Each level's share of its variable.
    pub shares: Vec<f64>,
    /// Each row's weight for its fixed-point entries. The objective's never changes.
    weights: Vec<f64>,
    /// The weights with the lowest bound in the last `improve`.
    pub best: Vec<f64>,
    variable_steps: Vec<f64>,
    row_steps: Vec<f64>,
}

impl Relaxation {
    pub fn new(problem: &Problem) -> Self {
        // Steps follow the sizes of the entries, with each row scaled so that its widest strip spans 1.
        let radius =
            |entries: &[i64]| (entries.iter().max().unwrap_or(&0) - entries.iter().min().unwrap_or(&0)) as f64 / 2.0;
        let radii: Vec<_> = problem.strips.iter().map(|strip| radius(problem.entries(strip))).collect();
        let (mut widest, mut sums) = (vec![0.5f64; problem.rows.len()], vec![0.0; problem.rows.len()]);
        for (strip, &radius) in problem.strips.iter().zip(&radii) {
            widest[strip.row] = widest[strip.row].max(radius);
            sums[strip.row] += radius * (problem.entries(strip).len() as f64).sqrt();
        }
        let variable_step = |variable| {
            let strips = problem.strip_ids(variable).skip(1);
            let load: f64 = strips.map(|id| radii[id] / widest[problem.strips[id].row]).sum();
            1.0 / (load.max(0.01) * (problem.levels_of(variable).len() as f64).sqrt())
        };
        let (mut weights, mut shares) = (vec![0.0; problem.rows.len()], vec![0.0; problem.levels.len()]);
        weights[OBJECTIVE] = problem.variables.len() as f64 / sums[OBJECTIVE].max(1.0);
        problem.variable_ids().for_each(|variable| shares[problem.best_level(variable)] = 1.0);
        Self {
            shares,
            best: weights.clone(),
            weights,
            variable_steps: problem.variable_ids().map(variable_step).collect(),
            row_steps: widest.iter().zip(&sums).map(|(widest, sum)| 1.0 / (widest * sum.max(0.5))).collect(),
        }
    }

    pub fn improve(&mut self, problem: &Problem, sweeps: usize, meter: &mut Meter) {
        let (mut lowest, mut totals) = (f64::INFINITY, vec![0.0; problem.rows.len()]);
        let (mut scores, mut moved) = (Vec::new(), Vec::new());
        for _ in 0..sweeps {
            totals.iter_mut().zip(&problem.rows).for_each(|(total, row)| *total = row.fixed_constant as f64);
            let mut bound: f64 = totals.iter().zip(&self.weights).map(|(total, weight)| total * weight).sum();
            for variable in problem.variable_ids() {
                let (levels, strips) = (problem.levels_of(variable), problem.strips_of(variable));
                scores.clear();
                scores.resize(levels.len(), 0.0);
                for strip in strips.iter().filter(|strip| self.weights[strip.row] > 0.0) {
                    let weight = self.weights[strip.row];
                    scores.iter_mut().zip(problem.entries(strip)).for_each(|(score, &e)| *score += weight * e as f64);
                }
                bound += scores.iter().copied().fold(f64::NEG_INFINITY, f64::max);
                let (shares, step) = (&mut self.shares[levels], self.variable_steps[variable]);
                moved.clear();
                moved.extend(shares.iter().zip(&scores).map(|(share, score)| share + step * score));
                let floor = simplex_floor(&moved);
                for (index, (share, moved)) in shares.iter_mut().zip(&moved).enumerate() {
                    let new = (moved - floor).max(0.0);
                    let ahead = 2.0 * new - std::mem::replace(share, new);
                    if ahead != 0.0 && index > 0 {
                        strips.iter().for_each(|s| totals[s.row] += ahead * problem.entries(s)[index] as f64);
                    }
                }
                if meter.spend(2 * strips.len() * scores.len() + 30) {
                    return;
                }
            }
            if bound < lowest {
                lowest = bound;
                self.best.clone_from(&self.weights);
            }
            for row in problem.constraints() {
                self.weights[row] = (self.weights[row] - self.row_steps[row] * totals[row]).max(0.0);
            }
        }
    }

    /// The one of `levels` with the largest share.
    pub fn likeliest(&self, levels: impl Iterator<Item = LevelId>) -> Option<LevelId> {
        levels.max_by(|&a, &b| self.shares[a].total_cmp(&self.shares[b]))
    }
}

/// The amount to take from every value so that the positive remainders add up to 1.
fn simplex_floor(values: &[f64]) -> f64 {
    let mut floor = values.iter().copied().fold(f64::NEG_INFINITY, f64::max) - 1.0;
    loop {
        let (sum, count) =
            values.iter().filter(|&&v| v > floor).fold((0.0, 0.0), |(sum, count), v| (sum + v, count + 1.0));
        match (sum - 1.0) / count {
            next if next > floor => floor = next,
            _ => return floor,
        }
    }
}

/// Exact weights on the rows in their own units.
pub(super) struct Weights(Vec<Rational>);

impl Weights {
    /// The objective's weight. It leaves room for the others to be whole numbers.
    const SCALE: i64 = 1 << 24;

    pub fn near(problem: &Problem, guess: &[f64]) -> Self {
        let exact = |(row, guess_for_row): (RowId, &f64)| {
            let ratio = Rational::from_f64(f64::from((guess_for_row / guess[OBJECTIVE]) as f32)).unwrap_or_default();
            let weight = ratio * Rational::from(Self::SCALE) * &problem.rows[OBJECTIVE].unit / &problem.rows[row].unit;
            // Keeps about 20 bits.
            let grain = Rational::power_of_two((weight.magnitude() - 20).min(0));
            if weight.is_positive() { (weight / &grain).floor() * grain } else { Rational::ZERO }
        };
        Self(problem.row_ids().zip(guess).map(exact).collect())
    }

    pub fn nonzero(&self) -> impl Iterator<Item = (RowId, Rational)> {
        (0..).map(RowId::new).zip(self.0.iter().cloned()).filter(|(_, weight)| !weight.is_zero())
    }

    /// What no solution's objective exceeds, unless the weighted sum rises along a ray.
    pub fn bound(&self, problem: &Problem) -> Option<Rational> {
        let mut bound = Total::default();
        problem.rows.iter().zip(&self.0).for_each(|(row, weight)| bound.add_product(weight, &row.constant));
        for variable in problem.variable_ids() {
            let strips = problem.strips_of(variable).iter().filter(|strip| !self.0[strip.row].is_zero());
            let weighed = |level: LevelId| {
                let mut sum = Total::default();
                strips.clone().for_each(|strip| sum.add_product(&self.0[strip.row], &problem.exact(strip, level)));
                sum.value()
            };
            let last = problem.levels_of(variable).end() - 1;
            if problem.levels[last].link == Link::Ray && weighed(last) > weighed(last - 1) {
                return None;
            }
            bound.add(&problem.levels_of(variable).map(weighed).max()?);
        }
        Some(bound.value() / Rational::from(Self::SCALE))
    }
}

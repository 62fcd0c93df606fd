//! The gains of greatest product on the plane through some points, as a guess at an exact Nash deal.
//!
//! Among lines, the Nash deal lies on a flat face of the gains that can be had, and deals very near it lie on that face
//! too. Newton's method finds the best point of their plane to many digits, and continued fractions then give the
//! fractions that it stands for, if it is rational.

use concessions_math::modular::{Pivoting, Prime, Stopped, System};
use concessions_math::short::{rounded_up, simplest_between};
use concessions_model::{Rational, Stop};

/// The bits that Newton's method reaches: for a guide, and at the most.
const BITS: [i64; 2] = [64, 2048];
/// It works with this many more.
const GUARD: i64 = 32;
const MOST_STEPS: usize = 24;

/// The points' span, in reduced echelon form. Each point has a last entry of 1 after its gains.
#[derive(Default)]
pub(super) struct Face {
    /// Each with the place where it has 1 and the others have 0.
    basis: Vec<(usize, Vec<Rational>)>,
}

impl Face {
    /// Takes in `gains`, and says whether that has widened the face.
    pub fn widen(&mut self, gains: &[Rational], stop: &Stop) -> Result<bool, Stopped> {
        let point: Vec<_> = gains.iter().cloned().chain([Rational::ONE]).collect();
        let mut spanning: Vec<_> = self.basis.iter().map(|(_, row)| row).collect();
        spanning.push(&point);
        let without_last_entry = |row: &&Vec<Rational>| row[..gains.len()].iter().cloned().enumerate().collect();
        let rows = spanning.iter().map(without_last_entry).collect();
        let system = System::new(rows, gains.len(), Pivoting::InOrder, Prime::FIRST, stop)?;
        if system.pivots().len() < spanning.len() {
            return Ok(false);
        }
        let mut basis = Vec::new();
        for (_, place) in system.pivots() {
            let mut unit = vec![Rational::ZERO; gains.len()];
            unit[place] = Rational::ONE;
            let weights = system.solve_transposed(&unit, stop)?;
            let entry = |column: usize| spanning.iter().zip(&weights).map(|(row, weight)| &row[column] * weight).sum();
            basis.push((place, (0..point.len()).map(entry).collect()));
        }
        self.basis = basis;
        Ok(true)
    }

    pub fn rank(&self) -> usize {
        self.basis.len()
    }

    /// The best point to a few digits more than a float has, found from the gains `near` it.
    pub fn guide(&self, near: &[Rational], stop: &Stop) -> Option<Vec<Rational>> {
        Some(self.gains(&self.converge(self.weights(near), BITS[0], stop)?))
    }

    /// The best point, if it is rational and not too long.
    pub fn exact(&self, near: &[Rational], stop: &Stop) -> Option<Vec<Rational>> {
        let ([mut bits, most], mut weights) = (BITS, self.weights(near));
        while bits <= most {
            weights = self.converge(weights, bits, stop)?;
            let simple: Vec<_> = weights.iter().map(|weight| simplest_near(weight, bits)).collect();
            let gains = self.gains(&simple);
            // A figure that is merely long can hardly make the slopes exactly 0.
            let is_short =
                |weight: &Rational| weight.denominator().bits() + weight.numerator().bits() + 8 < bits as u64;
            if simple.iter().all(is_short) && self.slopes(&gains)?.iter().all(Rational::is_zero) {
                return Some(gains);
            }
            bits *= 2;
        }
        None
    }

    fn weights(&self, gains: &[Rational]) -> Vec<Rational> {
        self.basis.iter().map(|(place, _)| gains[*place].clone()).collect()
    }

    fn gains(&self, weights: &[Rational]) -> Vec<Rational> {
        let gain = |place: usize| self.basis.iter().zip(weights).map(|((_, row), weight)| &row[place] * weight).sum();
        (0..self.basis[0].1.len() - 1).map(gain).collect()
    }

    /// The slopes, along the basis, of the sum of the logarithms less the last entry times the number of gains. They
    /// are all 0 just at the best point. There are none unless every gain is positive.
    fn slopes(&self, gains: &[Rational]) -> Option<Vec<Rational>> {
        let slope = |(_, row): &(usize, Vec<Rational>)| {
            let rise: Rational = row.iter().zip(gains).map(|(entry, gain)| entry / gain).sum();
            rise - &row[gains.len()] * Rational::from(gains.len())
        };
        gains.iter().all(Rational::is_positive).then(|| self.basis.iter().map(slope).collect())
    }

    fn converge(&self, mut weights: Vec<Rational>, bits: i64, stop: &Stop) -> Option<Vec<Rational>> {
        let short =
            |number: &Rational| if number.is_zero() { Rational::ZERO } else { rounded_up(number, bits + GUARD) };
        for _ in 0..MOST_STEPS {
            let gains: Vec<_> = self.gains(&weights).iter().map(short).collect();
            let slopes: Vec<_> = self.slopes(&gains)?.iter().map(short).collect();
            let scaled = |(_, row): &(usize, Vec<Rational>)| -> Vec<Rational> {
                row.iter().zip(&gains).map(|(entry, gain)| short(&(entry / gain))).collect()
            };
            let scaled: Vec<_> = self.basis.iter().map(scaled).collect();
            let bend = |a: &[Rational], b: &[Rational]| short(&a.iter().zip(b).map(|(a, b)| a * b).sum());
            let rows = scaled.iter().map(|a| scaled.iter().map(|b| bend(a, b)).enumerate().collect()).collect();
            let system = System::new(rows, scaled.len(), Pivoting::Anywhere, Prime::FIRST, stop).ok()?;
            let step = system.solve(&slopes, stop).ok()?;
            let is_small =
                |(step, weight): (&Rational, &Rational)| step.abs() <= weight * Rational::power_of_two(-bits);
            let has_converged = step.iter().zip(&weights).all(is_small);
            weights = weights.iter().zip(&step).map(|(weight, step)| short(&(weight + short(step)))).collect();
            if has_converged {
                return Some(weights);
            }
        }
        None
    }
}

/// The simplest fraction that agrees with a positive `number` to this many `bits`.
fn simplest_near(number: &Rational, bits: i64) -> Rational {
    let tolerance = number * Rational::power_of_two(-bits);
    simplest_between(&(number - &tolerance), &(number + &tolerance))
}

#[test]
fn the_best_point_of_a_plane_is_found_if_it_is_rational() {
    let best = |points: &[&[i64]]| {
        let points: Vec<Vec<Rational>> = points.iter().map(|point| point.iter().map(|&x| x.into()).collect()).collect();
        let mut face = Face::default();
        assert!(points.iter().all(|point| face.widen(point, &Stop::default()) == Ok(true)));
        assert_eq!(face.widen(&points[0], &Stop::default()), Ok(false));
        face.exact(&points[0], &Stop::default())
    };
    // 3x + 7y = 100.
    assert_eq!(best(&[&[17, 7], &[10, 10]]), Some(vec![Rational::new(50, 3), Rational::new(50, 7)]));
    // The best point of (10 + t, 12 + t, 6 - t) has a square root in it.
    assert_eq!(best(&[&[10, 12, 6], &[11, 13, 5]]), None);
}

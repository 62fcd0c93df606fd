//! An equilibrium that was found.

use concessions_math::Rational;

/// The values of an equilibrium, and how exact it is.
#[derive(Clone, Debug)]
pub struct Equilibrium {
    /// One for each variable.
    pub values: Vec<Rational>,
    /// No player gains more than this by changing its own variables.
    pub tolerance: Rational,
    /// Each agent's, to within the tolerance, if the search has them at hand.
    pub utilities: Option<Vec<Rational>>,
}

impl Equilibrium {
    pub(crate) fn exact(values: Vec<Rational>) -> Self {
        Self { values, tolerance: Rational::ZERO, utilities: None }
    }

    pub(crate) fn within(values: Vec<Rational>, tolerance: &Rational, utilities: Vec<Rational>) -> Self {
        Self { values, tolerance: two_digits_up(tolerance), utilities: Some(utilities) }
    }
}

/// A short decimal that is at least `number`, which is not negative.
fn two_digits_up(number: &Rational) -> Rational {
    if number.is_zero() {
        return Rational::ZERO;
    }
    let unit = Rational::power_of_ten((number.magnitude() as f64 * std::f64::consts::LOG10_2).floor() as i64 - 1);
    (number / &unit).ceil() * unit
}

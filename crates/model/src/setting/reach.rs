//! What a sum can come to, as its parts are added.

use concessions_math::short::{rounded_down, rounded_up};

use crate::{Curve, Rational};

/// The bits that are kept of an end that is too long for machine words.
const SHORT_BITS: i64 = 24;

#[derive(Clone)]
pub(crate) struct Reach {
    pub least: Option<Rational>,
    pub most: Option<Rational>,
    /// If the values are spaced: one of them, and the gcd of their differences.
    pub spacing: Option<(Rational, Rational)>,
}

impl Reach {
    /// The reach of finitely many `values`, of which there is at least one.
    pub fn of(values: &[Rational]) -> Self {
        let step = values.iter().fold(Rational::ZERO, |step, value| step.gcd(&(value - &values[0])));
        let (least, most) = (values.iter().min().cloned(), values.iter().max().cloned());
        Self { least, most, spacing: Some((values[0].clone(), step)) }
    }

    /// The reach of one straight `line`, from 0 to `max`.
    pub fn of_line(line: &Curve, max: Option<&Rational>) -> Self {
        let end = |is_reached: bool| if is_reached { max.map(|max| line.value(max)) } else { Some(Rational::ZERO) };
        let trend = line.trend();
        Self { least: end(trend.is_lt()), most: end(trend.is_gt()), spacing: None }
    }

    pub fn plus(self, other: Self) -> Self {
        let sum = |a: Option<Rational>, b: Option<Rational>| Some(a? + b?);
        let spacing = self.spacing.zip(other.spacing).map(|((a, a_step), (b, b_step))| (a + b, a_step.gcd(&b_step)));
        Self { least: sum(self.least, other.least), most: sum(self.most, other.most), spacing }
    }

    pub fn times(&self, weight: &Rational) -> Self {
        if weight.is_zero() {
            return Self::of(&[Rational::ZERO]);
        }
        let [least, most] = [&self.least, &self.most].map(|end| end.as_ref().map(|end| end * weight));
        let spacing = self.spacing.as_ref().map(|(value, step)| (value * weight, step * weight.abs()));
        match weight.is_positive() {
            true => Self { least, most, spacing },
            false => Self { least: most, most: least, spacing },
        }
    }

    /// A reach that holds this one, in short numbers. Down a chain of stocks, exact ones would grow at every link.
    pub fn shortened(self) -> Self {
        let is_short = |number: &Rational| number.to_words().is_some();
        let spacing = self.spacing.iter().flat_map(|(value, step)| [value, step]);
        if self.least.iter().chain(&self.most).chain(spacing).all(is_short) {
            return self;
        }
        let least = self.least.map(|least| rounded_down(&least, SHORT_BITS));
        Self { least, most: self.most.map(|most| rounded_up(&most, SHORT_BITS)), spacing: None }
    }
}

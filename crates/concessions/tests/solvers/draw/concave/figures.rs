//! Numbers and concave curves, at any scale and with few digits or many.

use concessions::model::{Curve, Rational, Shape};
use seeds::Dice;

/// The digits that a spreadsheet exports.
const LONG: usize = 17;

/// What all the numbers of a setting have in common.
pub struct Figures {
    /// The size of a utility.
    pub worth: Rational,
    /// The size of every amount, or `None` if each variable and total has its own.
    amount: Option<Rational>,
    is_long: bool,
    kinds: &'static [Kind],
}

#[derive(Clone, Copy)]
enum Kind {
    Lines,
    Quadratic,
    Root,
    Log,
    /// A cost with a power above 1.
    Steep,
}

/// A power of ten from 1e-9 to 1e9. It is 1 in a third of the cases.
fn scale(dice: &mut Dice) -> Rational {
    Rational::power_of_ten(if dice.one_in(3) { 0 } else { dice.within(-9, 9) })
}

fn decimal(number: f64, digits: usize) -> Rational {
    format!("{number:.*e}", digits - 1).parse().unwrap()
}

/// A number of about 17 digits that is not above `number`.
pub fn rounded_down(number: &Rational) -> Rational {
    if number.is_zero() {
        return Rational::ZERO;
    }
    let first_digit = number.abs().to_f64().log10().floor() as i64;
    let step = Rational::power_of_ten(first_digit + 1 - LONG as i64);
    (number / &step).floor() * step
}

/// The slope of `curve` just above `x`, from the formula. It is exact for lines, and has 17 digits where they bend.
pub fn slope(curve: &Curve, x: &Rational) -> Rational {
    match curve.shape() {
        Shape::Linear(points) => {
            let end = points.iter().position(|point| point.x > *x).unwrap_or(points.len() - 1);
            let to = &points[end];
            match end.checked_sub(1).map(|start| &points[start]) {
                Some(from) => (&to.utility - &from.utility) / (&to.x - &from.x),
                None => &to.utility / &to.x,
            }
        }
        Shape::Quadratic(a, b) => rounded_down(&(a + Rational::from(2) * b * x)),
        Shape::Log(a, b) => rounded_down(&(a / (b + x))),
        Shape::Power(a, p) => decimal((a * p).to_f64() * x.to_f64().powf(p.to_f64() - 1.0), LONG),
        other => unreachable!("{other:?} is not drawn"),
    }
}

impl Figures {
    pub fn new(dice: &mut Dice) -> Self {
        use Kind::{Lines, Log, Quadratic, Root, Steep};
        let all: &'static [Kind] = &[Lines, Quadratic, Root, Log, Steep];
        let kinds =
            dice.pick(&[&[Lines][..], &[Lines, Quadratic], &[Quadratic, Log], &[Root, Steep], all, all, all, all]);
        let worth = scale(dice);
        let amount = (!dice.one_in(4)).then(|| scale(dice));
        Self { worth, amount, is_long: dice.one_in(2), kinds }
    }

    /// The size of one variable or total.
    pub fn unit(&self, dice: &mut Dice) -> Rational {
        self.amount.clone().unwrap_or_else(|| scale(dice))
    }

    /// A number from `low` to `high` tenths.
    pub fn tenths(&self, dice: &mut Dice, low: i64, high: i64) -> Rational {
        let grain = if self.is_long { 10i64.pow(15) } else { 1 };
        Rational::new(dice.within(low * grain, high * grain), 10 * grain)
    }

    /// A utility of the usual size.
    pub fn utility(&self, dice: &mut Dice) -> Rational {
        self.tenths(dice, 5, 50) * &self.worth
    }

    /// A concave curve on a variable or total of the size `unit`, whose slope is finite at `x`.
    pub fn curve(&self, dice: &mut Dice, unit: &Rational, x: &Rational) -> Curve {
        match dice.pick(self.kinds) {
            Kind::Lines => self.lines(dice, unit),
            Kind::Quadratic => self.quadratic(dice, unit),
            Kind::Root if x.is_positive() => self.root(dice, unit),
            Kind::Root | Kind::Log => self.log(dice, unit),
            Kind::Steep => self.steep(dice, unit),
        }
    }

    /// A concave curve that may also be read below 0.
    pub fn signed_curve(&self, dice: &mut Dice, unit: &Rational) -> Curve {
        match dice.pick(self.kinds) {
            Kind::Lines => self.lines(dice, unit),
            _ => self.quadratic(dice, unit),
        }
    }

    /// A concave curve that rises for ever, ever more slowly.
    pub fn endless(&self, dice: &mut Dice, unit: &Rational) -> Curve {
        if dice.one_in(2) { self.root(dice, unit) } else { self.log(dice, unit) }
    }

    /// A concave curve that is negative everywhere above 0.
    pub fn cost(&self, dice: &mut Dice, unit: &Rational) -> Curve {
        match dice.within(1, 3) {
            1 => line(unit, -self.utility(dice) / unit),
            2 => Curve::quadratic(0, -self.utility(dice) / unit / unit),
            _ => self.steep(dice, unit),
        }
    }

    fn lines(&self, dice: &mut Dice, unit: &Rational) -> Curve {
        let mut rise = self.tenths(dice, -20, 50) * &self.worth;
        let mut utility = Rational::ZERO;
        let mut points = Vec::new();
        for end in 1..=dice.within(1, 3) {
            utility += &rise;
            points.push((unit * Rational::from(end), utility.clone()));
            rise -= self.utility(dice);
        }
        Curve::linear(points).unwrap()
    }

    fn quadratic(&self, dice: &mut Dice, unit: &Rational) -> Curve {
        let rise = self.tenths(dice, -20, 50) * &self.worth;
        let fall = self.tenths(dice, 1, 10) * &self.worth;
        Curve::quadratic(rise / unit, -fall / unit / unit)
    }

    fn log(&self, dice: &mut Dice, unit: &Rational) -> Curve {
        Curve::log(self.utility(dice), self.tenths(dice, 1, 30) * unit).unwrap()
    }

    fn root(&self, dice: &mut Dice, unit: &Rational) -> Curve {
        let exponent = Rational::new(dice.pick(&[10, 25, 37, 50, 50, 50, 90]), 100);
        self.power(self.utility(dice), unit, exponent)
    }

    fn steep(&self, dice: &mut Dice, unit: &Rational) -> Curve {
        let exponent = Rational::new(dice.pick(&[11, 15, 26, 28, 30]), 10);
        self.power(-self.tenths(dice, 1, 10) * &self.worth, unit, exponent)
    }

    /// The power that is about `utility` at `unit`.
    fn power(&self, utility: Rational, unit: &Rational, exponent: Rational) -> Curve {
        let factor = utility.to_f64() / unit.to_f64().powf(exponent.to_f64());
        Curve::power(decimal(factor, if self.is_long { LONG } else { 2 }), exponent).unwrap()
    }
}

/// The straight line of this slope, on a variable of the size `unit`.
pub fn line(unit: &Rational, slope: Rational) -> Curve {
    Curve::linear([(unit.clone(), slope * unit)]).unwrap()
}

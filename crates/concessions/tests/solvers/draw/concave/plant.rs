//! A concave setting that is made around a point, so that this point is best for a weighted sum of the utilities.
//!
//! The point, the curves and the limits' multipliers are drawn freely. Each variable's owner then gets the straight
//! line that makes the Lagrangian level there, or rise only against a bound. Those are the KKT conditions, which
//! suffice in a concave setting. A slope that is rounded belongs to a curve that bends, so it costs only the square of
//! its error.

use concessions::model::{Curve, Outcome, Rational, Setting, SettingBuilder};
use seeds::Dice;

use super::figures::{Figures, line, slope};

struct Variable {
    name: String,
    unit: Rational,
    /// Its value at the point.
    value: Rational,
    max: Option<Rational>,
    owner: usize,
    /// The slope of the Lagrangian so far.
    slope: Rational,
}

pub struct Plant<'a> {
    dice: &'a mut Dice,
    figures: &'a Figures,
    /// Each agent's weight in the Lagrangian. The first is positive.
    weights: &'a [Rational],
    setting: SettingBuilder,
    variables: Vec<Variable>,
    totals: usize,
}

/// A setting whose agents have no reserves yet, with the point.
pub struct Planted {
    pub setting: SettingBuilder,
    pub point: Vec<(String, Rational)>,
}

impl Planted {
    /// The point, as an outcome of `setting`. Variables that were added later are 0.
    pub fn outcome(&self, setting: &Setting) -> Outcome {
        Outcome::named(setting, self.point.iter().cloned()).unwrap()
    }
}

pub fn agent(index: usize) -> String {
    format!("a{index}")
}

impl<'a> Plant<'a> {
    /// Up to 30 variables, as a rule far fewer, with totals and stocks.
    pub fn draw(dice: &'a mut Dice, figures: &'a Figures, weights: &'a [Rational]) -> Planted {
        let mut setting = Setting::builder();
        (0..weights.len()).for_each(|index| _ = setting.agent(agent(index)));
        let count = dice.pick(&[1, 2, 2, 3, 3, 4, 4, 6, 6, 10, 20]);
        let mut plant = Self { dice, figures, weights, setting, variables: Vec::new(), totals: 0 };
        for index in 0..count {
            let unit = figures.unit(plant.dice);
            plant.add_variable(format!("x{index}"), unit);
        }
        for _ in 0..plant.dice.below(2 + count / 3) {
            plant.add_total();
        }
        if plant.dice.one_in(3) {
            plant.add_stocks(count.div_ceil(2));
        }
        plant.level()
    }

    fn add_variable(&mut self, name: String, unit: Rational) {
        let Self { dice, figures, .. } = self;
        let value = match dice.within(1, 6) {
            1 => Rational::ZERO,
            // Lines have their kinks here.
            2 => &unit * Rational::from(dice.within(1, 2)),
            _ => &unit * figures.tenths(dice, 1, 40),
        };
        let max = match dice.within(1, 6) {
            1 if value.is_positive() => Some(value.clone()),
            1..=3 => Some(&value + &unit * figures.tenths(dice, 1, 90)),
            _ => None,
        };
        let weighty: Vec<_> = (0..self.weights.len()).filter(|&index| self.weights[index].is_positive()).collect();
        let owner = dice.pick(&weighty);
        self.setting.agent(agent(owner)).controls_with(&name, max.clone());

        let mut slope = Rational::ZERO;
        for other in (0..self.weights.len()).filter(|&other| other != owner) {
            if !self.dice.one_in(3) {
                let curve = self.figures.curve(self.dice, &unit, &value);
                slope += self.add_curve(other, &name, curve, &value);
            }
        }
        self.variables.push(Variable { name, unit, value, max, owner, slope });
    }

    /// Gives the curve to an agent, and returns what it adds to the Lagrangian's slope at `value`.
    fn add_curve(&mut self, holder: usize, name: &str, curve: Curve, value: &Rational) -> Rational {
        let weighted = &self.weights[holder] * slope(&curve, value);
        self.setting.agent(agent(holder)).curve(name, curve);
        weighted
    }

    /// Starts a total of these variables with these weights, and returns its name and its value at the point.
    fn start_total(&mut self, parts: &[(usize, Rational)]) -> (String, Rational) {
        let name = format!("t{}", self.totals);
        self.totals += 1;
        let mut value = Rational::ZERO;
        for (index, weight) in parts {
            let variable = &self.variables[*index];
            self.setting.total(&name).weight(&variable.name, weight);
            value += weight * &variable.value;
        }
        (name, value)
    }

    /// Passes the Lagrangian's `slope` in a total on to its parts.
    fn pass_on(&mut self, parts: &[(usize, Rational)], slope: &Rational) {
        parts.iter().for_each(|(index, weight)| self.variables[*index].slope += weight * slope);
    }

    /// A positive multiplier for a limit on something of the size `unit`.
    fn multiplier(&mut self, unit: &Rational) -> Rational {
        Rational::new(self.dice.within(1, 30), 10) * &self.figures.worth / unit
    }

    fn add_total(&mut self) {
        let unit = self.figures.unit(self.dice);
        let is_signed = self.dice.one_in(3);
        let surely = self.dice.below(self.variables.len());
        let mut parts = Vec::new();
        for (index, variable) in self.variables.iter().enumerate() {
            if index == surely || self.dice.one_in(2) {
                let sign = Rational::from(if is_signed { self.dice.pick(&[1, -1]) } else { 1 });
                parts.push((index, sign * self.figures.tenths(self.dice, 1, 20) * &unit / &variable.unit));
            }
        }
        let (name, value) = self.start_total(&parts);

        let multiplier = self.multiplier(&unit);
        let mut total = self.setting.total(&name);
        let mut slope = match self.dice.within(1, 7) {
            1 | 2 => {
                total.max(&value);
                -multiplier
            }
            3 => {
                total.min(&value);
                multiplier
            }
            4 | 5 => {
                total.min(&value).max(&value);
                multiplier * Rational::from(self.dice.pick(&[1, -1]))
            }
            6 => {
                total.min(&value - &unit).max(&value + &unit);
                Rational::ZERO
            }
            _ => Rational::ZERO,
        };
        for holder in 0..self.weights.len() {
            if self.dice.one_in(3) {
                let curve = match is_signed {
                    true => self.figures.signed_curve(self.dice, &unit),
                    false => self.figures.curve(self.dice, &unit, &value),
                };
                slope += self.add_curve(holder, &name, curve, &value);
            }
        }
        self.pass_on(&parts, &slope);
    }

    /// A helper variable for each period, which an equation makes a share of the one before, a flow and a constant.
    fn add_stocks(&mut self, periods: usize) {
        let unit = self.figures.unit(self.dice);
        let kept = self.figures.tenths(self.dice, 5, 10);
        for period in 0..periods {
            let stock = self.variables.len();
            self.add_variable(format!("s{period}"), unit.clone());
            let mut parts = vec![(stock, Rational::ONE), (period, -&unit / &self.variables[period].unit)];
            if period > 0 {
                parts.push((stock - 1, -&kept));
            }
            let (name, value) = self.start_total(&parts);
            self.setting.total(name).min(&value).max(&value);
            let multiplier = self.multiplier(&unit) * Rational::from(self.dice.pick(&[1, -1]));
            self.pass_on(&parts, &multiplier);
        }
    }

    /// Gives each owner the line that completes the KKT conditions.
    fn level(mut self) -> Planted {
        let mut point = Vec::new();
        for Variable { name, unit, value, max, owner, slope } in std::mem::take(&mut self.variables) {
            // At a bound the Lagrangian may rise outwards. One that is level there is a degenerate case.
            let outwards = if self.dice.one_in(5) { Rational::ZERO } else { self.multiplier(&unit) };
            let wanted = match &value {
                value if value.is_zero() => -outwards,
                value if Some(value) == max.as_ref() => outwards,
                _ => Rational::ZERO,
            };
            self.setting.agent(agent(owner)).curve(&name, line(&unit, (wanted - slope) / &self.weights[owner]));
            point.push((name, value));
        }
        Planted { setting: self.setting, point }
    }
}

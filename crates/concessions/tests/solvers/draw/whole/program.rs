//! A program over whole numbers, in machine words, and the setting that states it.

use concessions::model::{Curve, Rational, Setting};
use seeds::Dice;

use crate::elimination::Supremum;
use crate::truth::Truth;

/// It adds `linear·x − square·x²` to the welfare.
pub struct Variable {
    pub linear: i64,
    pub square: i64,
    pub max: Option<i64>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Sense {
    AtMost,
    AtLeast,
    Equal,
}

#[derive(Clone)]
pub struct Row {
    /// One for each variable.
    pub weights: Vec<i64>,
    pub sense: Sense,
    pub limit: i64,
}

pub struct Program {
    pub variables: Vec<Variable>,
    pub rows: Vec<Row>,
    /// A best point, unless none is feasible.
    pub best: Option<Vec<i64>>,
}

pub fn dot(weights: &[i64], point: &[i64]) -> i64 {
    weights.iter().zip(point).map(|(weight, x)| weight * x).sum()
}

/// A `max` from 50 to 1e6 that allows `value`, or none.
pub fn wide_max(dice: &mut Dice, value: i64) -> Option<i64> {
    let max = dice.pick(&[50, 200, 1000, 1100, 20_000, 1_000_000]);
    (!dice.one_in(4)).then_some(max.max(value))
}

/// A value of up to 1e6, and as a rule far less.
pub fn wide_value(dice: &mut Dice) -> i64 {
    let most = dice.pick(&[40, 40, 40, 900, 900, 1_000_000]);
    dice.within(0, most)
}

impl Sense {
    /// A multiplier that makes the Lagrangian, which is the welfare less it times the row, bound the welfare.
    pub fn multiplier(self, dice: &mut Dice) -> i64 {
        match self {
            Self::AtMost => dice.within(1, 9),
            Self::AtLeast => dice.within(-9, -1),
            Self::Equal => dice.within(-9, 9),
        }
    }
}

impl Program {
    /// Each row is a total with limits, or now and then an agent's veto.
    pub fn setting(&self, dice: &mut Dice) -> Setting {
        let name = |index: usize| format!("x{index}");
        let mut setting = Setting::builder();
        setting.agent("planner").veto(false);
        // What agents with a veto get counts as welfare, so the planner gets that much less.
        let mut linear: Vec<_> = self.variables.iter().map(|variable| variable.linear).collect();
        for (number, Row { weights, sense, limit }) in self.rows.iter().enumerate() {
            let row = format!("row{number}");
            let parts = weights.iter().enumerate().filter(|(_, weight)| **weight != 0);
            if *sense != Sense::Equal && dice.one_in(3) {
                let sign = if *sense == Sense::AtLeast { 1 } else { -1 };
                setting.agent(&row).reserve(sign * limit);
                for (index, weight) in parts {
                    setting.agent(&row).linear(name(index), [(1, sign * weight)]);
                    linear[index] -= sign * weight;
                }
                continue;
            }
            let mut total = setting.total(&row);
            parts.for_each(|(index, weight)| _ = total.weight(name(index), *weight));
            match sense {
                Sense::AtMost => total.max(*limit),
                Sense::AtLeast => total.min(*limit),
                Sense::Equal => total.min(*limit).max(*limit),
            };
        }
        for (index, (variable, linear)) in self.variables.iter().zip(linear).enumerate() {
            let curve = match variable.square {
                0 => Curve::linear([(1, linear)]).unwrap(),
                square => Curve::quadratic(linear, -square),
            };
            let name = &name(index);
            setting
                .agent("planner")
                .controls_with(name, variable.max.map(Rational::from))
                .whole(name)
                .curve(name, curve);
        }
        setting.build().unwrap()
    }

    pub fn truth(&self) -> Truth {
        let Some(best) = &self.best else { return Truth::exactly(Supremum::Empty) };
        let worth = |(variable, x): (&Variable, &i64)| (variable.linear - variable.square * x) * x;
        let welfare: i64 = self.variables.iter().zip(best).map(worth).sum();
        Truth::exactly(Supremum::reached(welfare.into()))
    }
}

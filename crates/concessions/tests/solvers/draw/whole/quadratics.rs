//! Concave quadratics on wide whole ranges, made around a best point.
//!
//! Every row is tight at the point, and each variable's value there is the whole number nearest to the top of its
//! parabola in the Lagrangian. So no whole point is better, though a fractional one is.

use seeds::Dice;

use super::program::{Program, Row, Sense, Variable, dot, wide_max, wide_value};

pub fn draw(dice: &mut Dice) -> Program {
    let count = dice.pick(&[2, 3, 4, 6, 10, 16]);
    let is_large = dice.one_in(3);
    let point: Vec<_> = (0..count).map(|_| if is_large { wide_value(dice) } else { dice.within(0, 40) }).collect();
    // What a unit of each variable costs, at the rows' multipliers.
    let mut prices = vec![0; count];
    let mut rows = Vec::new();
    for _ in 0..dice.within(1, 3).min(count as i64 - 1) {
        let sense = dice.pick(&[Sense::AtMost, Sense::AtMost, Sense::AtLeast, Sense::Equal]);
        let least = dice.pick(&[1, 0, -9]);
        let weights: Vec<_> = (0..count).map(|_| dice.within(least, 9)).collect();
        let multiplier = sense.multiplier(dice);
        prices.iter_mut().zip(&weights).for_each(|(price, weight)| *price += multiplier * weight);
        rows.push(Row { limit: dot(&weights, &point), weights, sense });
    }
    let variable = |(value, price): (&i64, i64)| {
        let square = dice.within(1, 6);
        // A slope of up to `square` puts the top within half a unit.
        let slope = dice.within(-square, square);
        Variable { linear: price + 2 * square * value + slope, square, max: wide_max(dice, *value) }
    };
    let variables = point.iter().zip(prices).map(variable).collect();
    Program { variables, rows, best: Some(point) }
}

//! Linear programs over wide whole ranges, which remainders alone decide (Gomory's group problem).
//!
//! Each row has a basic variable of its own, whose weight is the row's modulus. At the rows' multipliers these cost
//! nothing, and every other variable or unit of slack costs something. So the best point takes the cheapest of the
//! others that leave each row a multiple of its modulus, which is a shortest path among the remainders. The limits are
//! then set so that the basic variables are in range. If no path exists, no point is feasible.

use std::collections::{BTreeMap, BTreeSet};

use seeds::Dice;

use super::program::{Program, Row, Sense, Variable, dot, wide_max, wide_value};

/// A variable that is not basic, or the slack of a row.
struct Step {
    /// One for each row.
    weights: Vec<i64>,
    cost: i64,
}

/// How often to take each of the `steps`, to reach the `target` remainders at the least cost. It is Dijkstra's method.
fn cheapest(steps: &[Step], moduli: &[i64], target: &[i64]) -> Option<Vec<i64>> {
    let mut open = BTreeMap::from([((0, vec![0; moduli.len()]), vec![0; steps.len()])]);
    let mut closed = BTreeSet::new();
    while let Some(((cost, remainders), counts)) = open.pop_first() {
        if remainders == target {
            return Some(counts);
        }
        if !closed.insert(remainders.clone()) {
            continue;
        }
        for (index, step) in steps.iter().enumerate() {
            let moved = |row: usize| (remainders[row] + step.weights[row]).rem_euclid(moduli[row]);
            let mut counts = counts.clone();
            counts[index] += 1;
            open.insert((cost + step.cost, (0..moduli.len()).map(moved).collect()), counts);
        }
    }
    None
}

/// A program with a row of each of these senses.
pub fn draw(dice: &mut Dice, senses: &[Sense]) -> Program {
    let rows = 0..senses.len();
    // A factor that a whole row shares leaves most remainders out of reach.
    let factors: Vec<_> = rows.clone().map(|_| dice.pick(&[1, 1, 1, 1, 2, 3])).collect();
    let most = if senses.len() == 1 { 40 } else { 7 };
    let moduli: Vec<_> = factors.iter().map(|factor| factor * dice.within(2, most)).collect();
    let multipliers: Vec<_> = senses.iter().map(|sense| sense.multiplier(dice)).collect();
    let only_in = |own: usize, weight: i64| rows.clone().map(|row| if row == own { weight } else { 0 }).collect();

    let least = if dice.one_in(2) { -most } else { 0 };
    let others = senses.len() + dice.below(4);
    let mut steps = Vec::new();
    for _ in 0..others {
        let weights = factors.iter().map(|factor| factor * dice.within(least, most)).collect();
        steps.push(Step { weights, cost: dice.within(1, 12) });
    }
    for row in rows.clone().filter(|&row| senses[row] != Sense::Equal) {
        steps.push(Step { weights: only_in(row, multipliers[row].signum()), cost: multipliers[row].abs() });
    }
    let target: Vec<_> = moduli.iter().map(|modulus| dice.within(0, modulus - 1)).collect();
    let counts = cheapest(&steps, &moduli, &target);

    let basic: Vec<_> = rows.clone().map(|_| wide_value(dice)).collect();
    let limit = |row: usize| {
        let weights: Vec<_> = steps.iter().map(|step| step.weights[row]).collect();
        moduli[row] * basic[row] + counts.as_ref().map_or(target[row], |counts| dot(&weights, counts))
    };
    let limits: Vec<_> = rows.clone().map(limit).collect();
    let taken = counts.as_ref().map_or(vec![0; others], |counts| counts[..others].to_vec());
    let point = [taken, basic].concat();

    // From here on, the columns are the program's variables.
    let mut columns = steps;
    columns.truncate(others);
    columns.extend(rows.clone().map(|row| Step { weights: only_in(row, moduli[row]), cost: 0 }));
    let variable = |(column, value): (&Step, &i64)| Variable {
        linear: dot(&column.weights, &multipliers) - column.cost,
        square: 0,
        max: wide_max(dice, *value),
    };
    let variables = columns.iter().zip(&point).map(variable).collect();
    let weights = |row: usize| columns.iter().map(|column| column.weights[row]).collect();
    let mut rows: Vec<_> =
        rows.map(|row| Row { weights: weights(row), sense: senses[row], limit: limits[row] }).collect();
    disguise(dice, &mut rows);
    Program { variables, rows, best: counts.map(|_| point) }
}

/// Adds a multiple of an equation to the row after it. That changes no solution, but hides the basis and the factors.
fn disguise(dice: &mut Dice, rows: &mut [Row]) {
    for next in 1..rows.len() {
        let equation = rows[next - 1].clone();
        if equation.sense == Sense::Equal {
            let times = dice.within(-2, 2);
            rows[next].weights.iter_mut().zip(equation.weights).for_each(|(weight, added)| *weight += times * added);
            rows[next].limit += times * equation.limit;
        }
    }
}

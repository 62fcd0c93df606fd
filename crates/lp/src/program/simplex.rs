//! The primal simplex method in exact arithmetic, from any basis.
//!
//! Its first round is the exact check of the guess, and usually the only one. While the basic solution breaks
//! a bound or a row, the objective is the sum of what is broken. Every round solves the kernel afresh, so no
//! long numbers are carried from one to the next. Bland's rule takes over where the point stalls.

use concessions_math::modular::Prime;
use concessions_model::{Rational, Stop, Total};

use super::basis::{Basis, Place};
use super::definition::{Program, Range, Solution, Stopped, poll};
use super::kernel::Kernel;
use super::pricing::Prices;

/// How many steps of length 0 in a row are tried before Bland's rule, which is slow but cannot cycle.
const PATIENCE: usize = 12;

/// A quantity that can enter or leave the basis. Its order is the order of Bland's rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Quantity {
    Column(usize),
    Row(usize),
}

/// A number for each column and each row: their values, or their rates of change.
struct Levels {
    columns: Vec<Rational>,
    rows: Vec<Rational>,
}

struct Simplex<'a> {
    program: &'a Program,
    stop: &'a Stop,
    basis: Basis,
    /// Each row's constant, plus its entries in the columns at 1.
    offsets: Vec<Rational>,
    prime: Prime,
}

pub(super) fn solve(program: &Program, basis: Basis, stop: &Stop) -> Result<Solution, Stopped> {
    let mut offsets = vec![Total::default(); program.constants.len()];
    offsets.iter_mut().zip(&program.constants).for_each(|(offset, constant)| offset.add(constant));
    for column in (0..program.columns.len()).filter(|&column| basis.places[column] == Place::One) {
        program.column(column).iter().for_each(|(row, entry)| offsets[*row].add(entry));
    }
    let offsets = offsets.iter().map(Total::value).collect();
    Simplex { program, stop, basis, offsets, prime: Prime::FIRST }.run()
}

impl Simplex<'_> {
    fn run(mut self) -> Result<Solution, Stopped> {
        let mut kernel = self.repaired_kernel()?;
        let mut stalled = 0;
        loop {
            poll(self.stop)?;
            let values = self.levels(&kernel, &self.offsets)?;
            let feasible = self.basic().all(|quantity| self.need(quantity, &values) == 0);
            let weights = self.weights(&kernel, &values, feasible)?;
            let Some(entering) = self.entering(&weights, feasible, stalled > PATIENCE)? else {
                return Ok(if feasible { self.optimum(values, weights) } else { Solution::Infeasible { weights } });
            };
            let rates = self.rates(&kernel, entering)?;
            let Some((length, leaving, place)) = self.leaving(entering, &values, &rates) else {
                return Ok(Solution::Unbounded { point: self.point(values), direction: rates.columns });
            };
            stalled = if length.is_zero() { stalled + 1 } else { 0 };
            self.put(entering, Place::Basic);
            self.put(leaving, place);
            if entering != leaving {
                kernel = self.next_kernel()?;
            }
        }
    }

    /// Factors a guessed basis, dropping the rows and columns that make it singular.
    fn repaired_kernel(&mut self) -> Result<Kernel, Stopped> {
        loop {
            let kernel = Kernel::new(self.program, &self.basis, self.prime, self.stop)?;
            if self.is_solvable(&kernel) {
                return Ok(kernel);
            }
            self.basis.tight.fill(false);
            self.basis.places.iter_mut().filter(|place| **place == Place::Basic).for_each(|place| *place = Place::Zero);
            for (row, column) in kernel.pivots() {
                (self.basis.tight[row], self.basis.places[column]) = (true, Place::Basic);
            }
        }
    }

    /// Factors the basis after a pivot. It is nonsingular, but the prime may divide its determinant.
    fn next_kernel(&mut self) -> Result<Kernel, Stopped> {
        loop {
            let kernel = Kernel::new(self.program, &self.basis, self.prime, self.stop)?;
            if self.is_solvable(&kernel) {
                return Ok(kernel);
            }
            self.prime = self.prime.next();
        }
    }

    fn is_solvable(&self, kernel: &Kernel) -> bool {
        let rank = kernel.pivots().count();
        self.basic_columns().count() == rank && self.basis.tight.iter().filter(|&&tight| tight).count() == rank
    }

    fn basic_columns(&self) -> impl Iterator<Item = usize> {
        (0..self.basis.places.len()).filter(|&column| self.basis.places[column] == Place::Basic)
    }

    fn basic(&self) -> impl Iterator<Item = Quantity> {
        let slack = (0..self.basis.tight.len()).filter(|&row| !self.basis.tight[row]);
        self.basic_columns().map(Quantity::Column).chain(slack.map(Quantity::Row))
    }

    fn is_capped(&self, quantity: Quantity) -> bool {
        matches!(quantity, Quantity::Column(column) if self.program.columns[column].range == Range::Unit)
    }

    /// The basic columns that cancel `offsets` in the tight rows, and what the other rows then come to.
    fn levels(&self, kernel: &Kernel, offsets: &[Rational]) -> Result<Levels, Stopped> {
        let columns = kernel.solve(|row| -&offsets[row], self.stop)?;
        let mut changes = vec![Total::default(); offsets.len()];
        for (column, value) in columns.iter().enumerate().filter(|(_, value)| !value.is_zero()) {
            poll(self.stop)?;
            let slack = self.program.column(column).iter().filter(|(row, _)| !self.basis.tight[*row]);
            slack.for_each(|(row, entry)| changes[*row].add_product(entry, value));
        }
        let level =
            |row: usize| if self.basis.tight[row] { Rational::ZERO } else { changes[row].value() + &offsets[row] };
        Ok(Levels { columns, rows: (0..offsets.len()).map(level).collect() })
    }

    /// 1 if the basic `quantity` must rise to be in range, -1 if it must fall, and otherwise 0.
    fn need(&self, quantity: Quantity, values: &Levels) -> i64 {
        let value = values.of(quantity);
        if value.is_negative() { 1 } else { -i64::from(self.is_capped(quantity) && *value > Rational::ONE) }
    }

    /// The weights on the rows under which no basic column gains or loses.
    fn weights(&self, kernel: &Kernel, values: &Levels, feasible: bool) -> Result<Vec<Rational>, Stopped> {
        let broken = |row: usize| values.rows[row].is_negative();
        let cost = |column: usize| {
            if feasible {
                return self.program.columns[column].cost.clone();
            }
            let mended = self.program.column(column).iter().filter(|(row, _)| broken(*row)).map(|(_, entry)| entry);
            mended.sum::<Rational>() + Rational::from(self.need(Quantity::Column(column), values))
        };
        let mut weights = kernel.solve_transposed(|column| -cost(column), self.stop)?;
        (0..weights.len()).filter(|&row| broken(row)).for_each(|row| weights[row] = Rational::ONE);
        Ok(weights)
    }

    /// A quantity that it pays to move off its bound: the first such under Bland's rule, else a steep one.
    fn entering(&self, weights: &[Rational], feasible: bool, bland: bool) -> Result<Option<Quantity>, Stopped> {
        let prices = Prices::new(weights);
        let mut best: Option<(Rational, Quantity)> = None;
        for (index, (column, place)) in self.program.columns.iter().zip(&self.basis.places).enumerate() {
            if index % 1024 == 1023 {
                poll(self.stop)?;
            }
            let cost = if feasible { &column.cost } else { &Rational::ZERO };
            let gain = match place {
                Place::Basic => continue,
                Place::Zero => prices.reduced_cost(cost, self.program.column(index)),
                Place::One => -prices.reduced_cost(cost, self.program.column(index)),
            };
            if gain.is_positive() && best.as_ref().is_none_or(|(most, _)| gain > *most) {
                best = Some((gain, Quantity::Column(index)));
                if bland {
                    break;
                }
            }
        }
        let column = best.map(|(_, column)| column);
        let row = weights.iter().position(Rational::is_negative).map(Quantity::Row);
        Ok(if bland { column.or(row) } else { row.or(column) })
    }

    /// How everything changes as `entering` moves off its bound.
    fn rates(&self, kernel: &Kernel, entering: Quantity) -> Result<Levels, Stopped> {
        let mut push = vec![Rational::ZERO; self.offsets.len()];
        match entering {
            Quantity::Row(row) => {
                push[row] = -Rational::ONE;
                self.levels(kernel, &push)
            }
            Quantity::Column(column) => {
                let sign = Rational::from(if self.basis.places[column] == Place::One { -1 } else { 1 });
                self.program.column(column).iter().for_each(|(row, entry)| push[*row] = entry * &sign);
                let mut rates = self.levels(kernel, &push)?;
                rates.columns[column] = sign;
                Ok(rates)
            }
        }
    }

    /// The first quantity to reach a bound, after how long a step, and at which bound.
    fn leaving(&self, entering: Quantity, values: &Levels, rates: &Levels) -> Option<(Rational, Quantity, Place)> {
        let reaches = |quantity: Quantity| {
            let (value, rate) = (values.of(quantity), rates.of(quantity));
            let (bound, place) = match (self.need(quantity, values), rate.signum()) {
                (1, 1) | (0, -1) => (Rational::ZERO, Place::Zero),
                (-1, -1) | (0, 1) if self.is_capped(quantity) => (Rational::ONE, Place::One),
                _ => return None,
            };
            Some(((bound - value) / rate, quantity, place))
        };
        let far_end = if rates.of(entering).is_positive() { Place::One } else { Place::Zero };
        let crossing = self.is_capped(entering).then_some((Rational::ONE, entering, far_end));
        self.basic().filter_map(reaches).chain(crossing).min_by(|a, b| (&a.0, a.1).cmp(&(&b.0, b.1)))
    }

    fn put(&mut self, quantity: Quantity, place: Place) {
        match quantity {
            Quantity::Row(row) => self.basis.tight[row] = place != Place::Basic,
            Quantity::Column(column) => {
                let old = std::mem::replace(&mut self.basis.places[column], place);
                let change = Rational::from(i64::from(place == Place::One) - i64::from(old == Place::One));
                self.program.column(column).iter().for_each(|(row, entry)| self.offsets[*row] += entry * &change);
            }
        }
    }

    fn point(&self, values: Levels) -> Vec<Rational> {
        let placed = values.columns.into_iter().zip(&self.basis.places);
        placed.map(|(value, place)| if *place == Place::One { Rational::ONE } else { value }).collect()
    }

    fn optimum(&self, values: Levels, duals: Vec<Rational>) -> Solution {
        let point = self.point(values);
        let mut value = Total::default();
        self.program.columns.iter().zip(&point).for_each(|(column, y)| value.add_product(&column.cost, y));
        Solution::Optimal { point, value: value.value(), duals }
    }
}

impl Levels {
    fn of(&self, quantity: Quantity) -> &Rational {
        match quantity {
            Quantity::Column(column) => &self.columns[column],
            Quantity::Row(row) => &self.rows[row],
        }
    }
}

//! A basic solution in exact arithmetic: the values that a basis gives, and its dual weights.

use concessions_math::modular::Prime;
use concessions_model::{Rational, Stop, Total};

use super::basis::{Basis, Place};
use super::definition::{Program, Range, Stopped, poll};
use super::kernel::Kernel;

/// Something that can enter or leave the basis. Its order is the order of Bland's rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Quantity {
    Column(usize),
    Row(usize),
}

/// A number for each basic column and row: their values, or their rates of change. The others have 0.
#[derive(Default)]
pub(super) struct Levels {
    pub columns: Vec<Rational>,
    pub rows: Vec<Rational>,
}

impl Levels {
    pub fn of(&self, quantity: Quantity) -> &Rational {
        match quantity {
            Quantity::Column(column) => &self.columns[column],
            Quantity::Row(row) => &self.rows[row],
        }
    }
}

/// A nonsingular basis and its solution, which need not be feasible. The kernel is solved afresh after each pivot, so no
/// long numbers are carried from one to the next.
pub(super) struct Vertex<'a> {
    pub program: &'a Program,
    pub stop: &'a Stop,
    pub basis: Basis,
    pub values: Levels,
    /// Each row's constant, plus its entries in the columns at 1, less its cap if it is held there.
    offsets: Vec<Rational>,
    prime: Prime,
    kernel: Kernel,
    /// The dual weights, once they have been asked for.
    duals: Option<Vec<Rational>>,
}

impl<'a> Vertex<'a> {
    /// The vertex of `basis`, less any rows and columns that make it singular.
    pub fn new(program: &'a Program, mut basis: Basis, stop: &'a Stop) -> Result<Self, Stopped> {
        let prime = Prime::FIRST;
        let mut kernel = Kernel::new(program, &basis, prime, stop)?;
        while !kernel.is_whole(&basis) {
            basis = nonsingular_part(&basis, &kernel);
            kernel = Kernel::new(program, &basis, prime, stop)?;
        }
        let offsets = offsets(program, &basis, stop)?;
        let mut vertex = Self { program, stop, basis, values: Levels::default(), offsets, prime, kernel, duals: None };
        vertex.values = vertex.levels(&vertex.offsets)?;
        Ok(vertex)
    }

    pub fn place(&self, quantity: Quantity) -> Place {
        match quantity {
            Quantity::Column(column) => self.basis.columns[column],
            Quantity::Row(row) => self.basis.rows[row],
        }
    }

    /// The upper bound of `quantity`. Its lower bound is 0.
    pub fn cap(&self, quantity: Quantity) -> Option<&'a Rational> {
        static ONE: Rational = Rational::ONE;
        match quantity {
            Quantity::Column(column) => (self.program.columns[column].range == Range::Unit).then_some(&ONE),
            Quantity::Row(row) => self.program.caps[row].as_ref(),
        }
    }

    pub fn basic(&self) -> impl Iterator<Item = Quantity> {
        let slack = (0..self.basis.rows.len()).filter(|&row| !self.basis.is_tight(row));
        self.basis.basic_columns().map(Quantity::Column).chain(slack.map(Quantity::Row))
    }

    /// 1 if `quantity` must rise to be in range, -1 if it must fall, and otherwise 0.
    pub fn need(&self, quantity: Quantity) -> i64 {
        let value = self.values.of(quantity);
        if value.is_negative() { 1 } else { -i64::from(self.cap(quantity).is_some_and(|cap| value > cap)) }
    }

    pub fn is_feasible(&self) -> bool {
        self.basic().all(|quantity| self.need(quantity) == 0)
    }

    /// The value of every column.
    pub fn point(&self) -> Vec<Rational> {
        let placed = self.values.columns.iter().zip(&self.basis.columns);
        placed.map(|(value, place)| if *place == Place::Upper { Rational::ONE } else { value.clone() }).collect()
    }

    /// The weights on the tight rows under which no basic column gains or loses, if each has this `cost`.
    pub fn weights(&self, cost: impl Fn(usize) -> Rational) -> Result<Vec<Rational>, Stopped> {
        self.kernel.solve_transposed(|column| -cost(column), self.stop)
    }

    /// Those for the program's own costs.
    pub fn duals(&mut self) -> Result<Vec<Rational>, Stopped> {
        let duals = match self.duals.take() {
            Some(duals) => duals,
            None => self.weights(|column| self.program.columns[column].cost.clone())?,
        };
        Ok(self.duals.insert(duals).clone())
    }

    /// How everything changes as `entering` moves off its bound.
    pub fn rates(&self, entering: Quantity) -> Result<Levels, Stopped> {
        let sign = Rational::from(if self.place(entering) == Place::Upper { -1 } else { 1 });
        let mut push = vec![Rational::ZERO; self.offsets.len()];
        match entering {
            Quantity::Row(row) => {
                push[row] = -sign;
                self.levels(&push)
            }
            Quantity::Column(column) => {
                self.program.column(column).iter().for_each(|(row, entry)| push[*row] = entry * &sign);
                let mut rates = self.levels(&push)?;
                rates.columns[column] = sign;
                Ok(rates)
            }
        }
    }

    /// Makes `entering` basic, and then puts `leaving` at this `place`. The two may be the same.
    pub fn pivot(&mut self, entering: Quantity, leaving: Quantity, place: Place) -> Result<(), Stopped> {
        self.put(entering, Place::Basic);
        self.put(leaving, place);
        if entering != leaving {
            self.duals = None;
            self.kernel = Kernel::new(self.program, &self.basis, self.prime, self.stop)?;
        }
        // The basis is nonsingular, but the prime may divide its determinant.
        while !self.kernel.is_whole(&self.basis) {
            self.prime = self.prime.next();
            self.kernel = Kernel::new(self.program, &self.basis, self.prime, self.stop)?;
        }
        self.values = self.levels(&self.offsets)?;
        Ok(())
    }

    fn put(&mut self, quantity: Quantity, place: Place) {
        let rise = Rational::from(i64::from(place == Place::Upper) - i64::from(self.place(quantity) == Place::Upper));
        match quantity {
            Quantity::Row(row) => {
                self.basis.rows[row] = place;
                self.program.caps[row].iter().for_each(|cap| self.offsets[row] -= cap * &rise);
            }
            Quantity::Column(column) => {
                self.basis.columns[column] = place;
                self.program.column(column).iter().for_each(|(row, entry)| self.offsets[*row] += entry * &rise);
            }
        }
    }

    /// The basic columns that cancel `offsets` in the tight rows, and what the other rows then come to.
    fn levels(&self, offsets: &[Rational]) -> Result<Levels, Stopped> {
        let right: Vec<_> = offsets.iter().map(|offset| -offset).collect();
        let columns = self.kernel.solve(&right, self.stop)?;
        let mut changes = vec![Total::default(); offsets.len()];
        for (column, value) in columns.iter().enumerate().filter(|(_, value)| !value.is_zero()) {
            poll(self.stop)?;
            let slack = self.program.column(column).iter().filter(|(row, _)| !self.basis.is_tight(*row));
            slack.for_each(|(row, entry)| changes[*row].add_product(entry, value));
        }
        let mut rows = vec![Rational::ZERO; offsets.len()];
        for row in (0..rows.len()).filter(|&row| !self.basis.is_tight(row)) {
            poll(self.stop)?;
            rows[row] = changes[row].value() + &offsets[row];
        }
        Ok(Levels { columns, rows })
    }
}

/// `basis` with only the pivots of its `kernel` as tight rows and basic columns.
fn nonsingular_part(basis: &Basis, kernel: &Kernel) -> Basis {
    let mut part = Basis { columns: basis.columns.clone(), rows: vec![Place::Basic; basis.rows.len()] };
    basis.basic_columns().for_each(|column| part.columns[column] = Place::Lower);
    for (row, column) in kernel.pivots() {
        part.rows[row] = basis.rows[row];
        part.columns[column] = Place::Basic;
    }
    part
}

fn offsets(program: &Program, basis: &Basis, stop: &Stop) -> Result<Vec<Rational>, Stopped> {
    let mut sums = vec![Total::default(); program.constants.len()];
    for column in (0..program.columns.len()).filter(|&column| basis.columns[column] == Place::Upper) {
        poll(stop)?;
        program.column(column).iter().for_each(|(row, entry)| sums[*row].add(entry));
    }
    let offset = |(row, sum): (usize, &Total)| {
        let offset = sum.value() + &program.constants[row];
        match &program.caps[row] {
            Some(cap) if basis.rows[row] == Place::Upper => offset - cap,
            _ => offset,
        }
    };
    Ok(sums.iter().enumerate().map(offset).collect())
}

//! Exact solutions of sparse linear systems, for the solvers. It is no part of the stable interface.
//!
//! The matrix is put in block triangular form, and its blocks are solved in turn by substitution. Each is factored once
//! modulo a prime, where numbers cannot grow, and solutions are lifted from there to fractions. So the work follows the
//! size of the answer. A lifted solution is returned only after an exact check.

mod block;
mod factors;
mod lifting;
mod prime;
mod residual;
mod rows;
mod stopped;
mod triangular;

use concessions_base::Stop;

use crate::Rational;
use block::Block;
use factors::Factors;
use rows::remainder;
use stopped::poll;
use triangular::Pairs;

pub use factors::Pivoting;
pub use prime::Prime;
pub use rows::{Row, make_whole, transposed};
pub use stopped::Stopped;

/// A factored matrix. Its *block* is the rows and columns of its pivots, and is nonsingular.
pub struct System {
    /// The entries in the block. None is 0.
    rows: Vec<Row>,
    width: usize,
    pivots: Pairs,
    failure: Option<usize>,
    /// The block's triangular form.
    diagonal: Vec<Block>,
}

impl System {
    /// Factors as much of `rows` as `pivoting` finds to be nonsingular modulo `prime`.
    pub fn new(rows: Vec<Row>, width: usize, pivoting: Pivoting, prime: Prime, stop: &Stop) -> Result<Self, Stopped> {
        Self::within(rows, width, pivoting, prime, usize::MAX, stop)
    }

    /// The same, but it stops if the search for pivots changes more entries than `most_steps`.
    fn within(
        mut rows: Vec<Row>,
        width: usize,
        pivoting: Pivoting,
        mut prime: Prime,
        most_steps: usize,
        stop: &Stop,
    ) -> Result<Self, Stopped> {
        rows.iter_mut().for_each(|row| row.retain(|(_, entry)| !entry.is_zero()));
        if pivoting == Pivoting::Anywhere
            && let Some(diagonal) = diagonal(&rows, width, prime, stop)?
        {
            let pivots = diagonal.iter().flat_map(|block| &block.pairs).copied().collect();
            return Ok(Self { rows, width, pivots, failure: None, diagonal });
        }
        let (pivots, failure) = find_pivots(rows.clone(), width, pivoting, prime, most_steps, stop)?;
        keep_block(&mut rows, width, &pivots);
        loop {
            if let Some(diagonal) = diagonal(&rows, width, prime, stop)? {
                return Ok(Self { rows, width, pivots, failure, diagonal });
            }
            // The block is nonsingular, so the prime is at fault.
            prime = prime.next();
        }
    }

    /// The row and the column of each pivot.
    pub fn pivots(&self) -> impl ExactSizeIterator<Item = (usize, usize)> {
        self.pivots.iter().copied()
    }

    /// The row at which [`Pivoting::Diagonal`] ended, because its pivot was 0 modulo the prime.
    pub fn failure(&self) -> Option<usize> {
        self.failure
    }

    /// The `x` that is 0 outside the block, and has `matrix · x = right` in the block's rows.
    pub fn solve(&self, right: &[Rational], stop: &Stop) -> Result<Vec<Rational>, Stopped> {
        let mut x = vec![Rational::ZERO; self.width];
        for block in &self.diagonal {
            let rest = |&(row, _): &(usize, usize)| poll(stop).map(|()| remainder(&right[row], &self.rows[row], &x));
            let solution = block.solve(block.pairs.iter().map(rest).collect::<Result<_, _>>()?, stop)?;
            block.pairs.iter().zip(solution).for_each(|(&(_, column), value)| x[column] = value);
        }
        Ok(x)
    }

    /// The `y` that is 0 outside the block, and has `y · matrix = right` in the block's columns.
    pub fn solve_transposed(&self, right: &[Rational], stop: &Stop) -> Result<Vec<Rational>, Stopped> {
        let columns = transposed(&self.rows, self.width);
        let mut y = vec![Rational::ZERO; self.rows.len()];
        for block in self.diagonal.iter().rev() {
            let rest = |&(_, at): &(usize, usize)| poll(stop).map(|()| remainder(&right[at], &columns[at], &y));
            let solution = block.solve_transposed(block.pairs.iter().map(rest).collect::<Result<_, _>>()?, stop)?;
            block.pairs.iter().zip(solution).for_each(|(&(row, _), weight)| y[row] = weight);
        }
        Ok(y)
    }
}

/// The factored diagonal blocks of `rows`, unless one is singular modulo `prime` or the matrix has no such form.
fn diagonal(rows: &[Row], width: usize, prime: Prime, stop: &Stop) -> Result<Option<Vec<Block>>, Stopped> {
    let Some(blocks) = triangular::blocks(rows, width, stop)? else { return Ok(None) };
    // The block of each column, and its place there.
    let mut homes = vec![(0, 0); width];
    for (index, pairs) in blocks.iter().enumerate() {
        pairs.iter().enumerate().for_each(|(place, &(_, column))| homes[column] = (index, place));
    }
    let factored = |(index, pairs): (usize, Pairs)| {
        let place = |column: usize| (homes[column].0 == index).then_some(homes[column].1);
        Block::new(rows, pairs, place, prime, stop)
    };
    blocks.into_iter().enumerate().map(factored).collect()
}

/// The pivots of an elimination of the whole matrix, and the row at which it failed.
fn find_pivots(
    mut rows: Vec<Row>,
    width: usize,
    pivoting: Pivoting,
    prime: Prime,
    most_steps: usize,
    stop: &Stop,
) -> Result<(Pairs, Option<usize>), Stopped> {
    rows.iter_mut().try_for_each(|row| poll(stop).map(|()| _ = make_whole(row)))?;
    let factors = Factors::new(&rows, width, pivoting, prime, most_steps, stop)?;
    Ok((factors.pivots().collect(), factors.failure))
}

/// Drops the entries outside the rows and columns of `pivots`.
fn keep_block(rows: &mut [Row], width: usize, pivots: &Pairs) {
    let mut has_row = vec![false; rows.len()];
    let mut has_column = vec![false; width];
    for &(row, column) in pivots {
        has_row[row] = true;
        has_column[column] = true;
    }
    for (row, is_kept) in rows.iter_mut().zip(has_row) {
        row.retain(|(column, _)| is_kept && has_column[*column]);
    }
}

/// A solution of `equations`, each of which is a row and what it equals. One that repeats or contradicts the earlier
/// ones is left out. The earliest unknowns are solved for, and those that stay open keep their `guesses`. It stops if
/// elimination changes more entries than `most_steps`.
pub fn solve_in_order(
    equations: Vec<(Row, Rational)>,
    mut guesses: Vec<Rational>,
    most_steps: usize,
    stop: &Stop,
) -> Result<Vec<Rational>, Stopped> {
    let (rows, mut right): (Vec<Row>, Vec<Rational>) = equations.into_iter().unzip();
    let system = System::within(rows.clone(), guesses.len(), Pivoting::InOrder, Prime::FIRST, most_steps, stop)?;
    system.pivots().for_each(|(_, column)| guesses[column] = Rational::ZERO);
    for (row, right) in rows.iter().zip(&mut right) {
        *right -= row.iter().map(|(column, entry)| entry * &guesses[*column]).sum::<Rational>();
    }
    let solved = system.solve(&right, stop)?;
    Ok(solved.into_iter().zip(guesses).map(|(solved, guess)| solved + guess).collect())
}

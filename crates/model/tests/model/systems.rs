//! The solvers' exact linear systems, against elimination in rationals.

use concessions_math::modular::{Pivoting, Prime, Row, Stopped, System};
use concessions_model::{BigInt, Rational, Stop};
use proptest::prelude::*;

use crate::seeded;

type Dense = Vec<Vec<Rational>>;

fn entry() -> impl Strategy<Value = Rational> {
    let long = (any::<i128>(), 1..1000).prop_map(|(p, q)| Rational::new(p, q));
    prop_oneof![5 => Just(Rational::ZERO), 8 => (-2..3).prop_map(Rational::from), 1 => long]
}

fn matrix() -> impl Strategy<Value = Dense> {
    (1..7usize).prop_flat_map(|width| prop::collection::vec(prop::collection::vec(entry(), width), 1..7))
}

fn factored(matrix: &Dense, pivoting: Pivoting, prime: Prime) -> System {
    let rows: Vec<Row> = matrix.iter().map(|row| row.iter().cloned().enumerate().collect()).collect();
    System::new(rows, matrix[0].len(), pivoting, prime, &Stop::default()).unwrap()
}

fn rank(mut rows: Dense) -> usize {
    let mut rank = 0;
    while let Some(pivot) = rows.pop() {
        let Some(column) = pivot.iter().position(|entry| !entry.is_zero()) else { continue };
        for row in &mut rows {
            let multiple = &row[column] / &pivot[column];
            row.iter_mut().zip(&pivot).for_each(|(entry, by)| *entry -= by * &multiple);
        }
        rank += 1;
    }
    rank
}

fn check_block(matrix: &Dense, system: &System, right: &[Rational]) {
    let x = system.solve(&right[..matrix.len()], &Stop::default()).unwrap();
    let y = system.solve_transposed(&right[..x.len()], &Stop::default()).unwrap();
    let (rows, columns): (Vec<_>, Vec<_>) = system.pivots().unzip();
    for (&row, &column) in rows.iter().zip(&columns) {
        assert_eq!(matrix[row].iter().zip(&x).map(|(entry, x)| entry * x).sum::<Rational>(), right[row]);
        assert_eq!(matrix.iter().zip(&y).map(|(row, y)| &row[column] * y).sum::<Rational>(), right[column]);
    }
    assert!(x.iter().enumerate().all(|(column, x)| x.is_zero() || columns.contains(&column)));
    assert!(y.iter().enumerate().all(|(row, y)| y.is_zero() || rows.contains(&row)));
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn pivots_anywhere_reach_the_rank(matrix in matrix(), right in prop::collection::vec(entry(), 6)) {
        let system = factored(&matrix, Pivoting::Anywhere, Prime::FIRST.next());
        prop_assert_eq!(system.pivots().len(), rank(matrix.clone()));
        check_block(&matrix, &system, &right);
    }

    /// The diagonal, in a shuffled order, makes most of these nonsingular, with blocks of every size.
    #[test]
    fn sparse_systems_are_solved_block_by_block(
        order in Just((0..12usize).collect::<Vec<_>>()).prop_shuffle(),
        entries in prop::collection::vec((0..12usize, 0..12usize, entry()), 0..50),
        right in prop::collection::vec(entry(), 12),
    ) {
        let mut matrix = vec![vec![Rational::ZERO; 12]; 12];
        order.iter().enumerate().for_each(|(row, &column)| matrix[row][column] = Rational::new(7, 10));
        entries.into_iter().for_each(|(row, column, entry)| matrix[row][column] += entry);
        for pivoting in [Pivoting::Anywhere, Pivoting::InOrder] {
            let system = factored(&matrix, pivoting, Prime::FIRST);
            prop_assert_eq!(system.pivots().len(), rank(matrix.clone()));
            check_block(&matrix, &system, &right);
        }
    }

    #[test]
    fn diagonal_pivots_end_at_a_singular_block(matrix in matrix(), right in prop::collection::vec(entry(), 6)) {
        let size = matrix.len().min(matrix[0].len());
        let matrix: Dense = matrix[..size].iter().map(|row| row[..size].to_vec()).collect();
        let system = factored(&matrix, Pivoting::Diagonal, Prime::FIRST);
        prop_assert!(system.pivots().all(|(row, column)| row == column));
        check_block(&matrix, &system, &right);
        let block: Vec<_> = system.pivots().map(|(row, _)| row).chain(system.failure()).collect();
        let principal = block.iter().map(|&row| block.iter().map(|&at| matrix[row][at].clone()).collect()).collect();
        prop_assert_eq!(rank(principal), system.pivots().len());
        prop_assert!(system.failure().is_some() || block.len() == size);
    }
}

#[test]
fn long_solutions_are_found_unless_it_is_time_to_stop() {
    let power = |base: i32| Rational::from(BigInt::from(base).pow(400));
    let matrix: Dense = [[2, 3, 5], [7, 11, 13], [17, 19, 23]].map(|row| row.map(power).to_vec()).to_vec();
    let system = factored(&matrix, Pivoting::Anywhere, Prime::FIRST);
    assert_eq!(system.pivots().len(), 3);
    let right = [1, -2, 3].map(Rational::from);
    check_block(&matrix, &system, &right);
    assert_eq!(system.solve(&right, &Stop::default().when(|| true)), Err(Stopped));
}

#[test]
fn the_primes_are_those_below_two_to_the_62() {
    let primes = std::iter::successors(Some(Prime::FIRST), |prime| Some(prime.next()));
    assert_eq!(primes.take(4).map(|prime| (1 << 62) - prime.get()).collect::<Vec<_>>(), [57, 87, 117, 143]);
}

//! Every result of the exact simplex method carries a certificate, whatever it started from.

use concessions_lp::model::{Rational, Stop};
use concessions_lp::program::{Program, Range, Solution};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::draw::amount;

#[derive(Clone, Debug)]
struct Dense {
    constants: Vec<Rational>,
    /// Cost, whether the range is a unit, and entries.
    columns: Vec<(Rational, bool, Vec<Rational>)>,
}

fn dot<'a>(left: impl IntoIterator<Item = &'a Rational>, right: &[Rational]) -> Rational {
    left.into_iter().zip(right).map(|(a, b)| a * b).sum()
}

impl Dense {
    fn program(&self) -> Program {
        let mut program = Program::new(self.constants.clone());
        for (cost, unit, entries) in self.columns.iter().cloned() {
            program.add_column(
                cost,
                if unit { Range::Unit } else { Range::Unlimited },
                entries.into_iter().enumerate(),
            );
        }
        program
    }

    fn cost(&self, point: &[Rational]) -> Rational {
        dot(self.columns.iter().map(|column| &column.0), point)
    }

    /// Checks a point (`length` 1) or a direction (`length` 0).
    fn assert_feasible(&self, point: &[Rational], length: Rational) {
        assert!(point.iter().zip(&self.columns).all(|(y, column)| !y.is_negative() && (!column.1 || *y <= length)));
        for (row, constant) in self.constants.iter().enumerate() {
            assert!(!(constant * &length + dot(self.columns.iter().map(|column| &column.2[row]), point)).is_negative());
        }
    }

    fn bound(&self, on_cost: Rational, weights: &[Rational]) -> Rational {
        assert!(!weights.iter().any(Rational::is_negative));
        let best = |(cost, unit, entries): &(Rational, bool, Vec<Rational>)| {
            let gain = cost * &on_cost + dot(entries, weights);
            assert!(*unit || !gain.is_positive());
            gain.max(Rational::ZERO)
        };
        dot(&self.constants, weights) + self.columns.iter().map(best).sum::<Rational>()
    }

    fn certify(&self, solution: Solution) {
        match solution {
            Solution::Optimal { point, value, duals } => {
                self.assert_feasible(&point, Rational::ONE);
                assert_eq!((self.cost(&point), self.bound(Rational::ONE, &duals)), (value.clone(), value));
            }
            Solution::Infeasible { weights } => assert!(self.bound(Rational::ZERO, &weights).is_negative()),
            Solution::Unbounded { point, direction } => {
                self.assert_feasible(&point, Rational::ONE);
                self.assert_feasible(&direction, Rational::ZERO);
                assert!(self.cost(&direction).is_positive());
            }
        }
    }
}

fn dense(size: usize) -> impl Strategy<Value = Dense> {
    (0..=size, any::<bool>()).prop_flat_map(move |(rows, wild)| {
        let column = (amount(-2..=3, wild), prop::bool::weighted(0.7), vec(amount(-2..=2, wild), rows));
        (vec(amount(-1..=2, wild), rows), vec(column, 0..=size + 2))
            .prop_map(|(constants, columns)| Dense { constants, columns })
    })
}

proptest! {
    #![proptest_config(crate::seeded(1500))]

    #[test]
    fn any_start_ends_in_a_certificate(dense in dense(7), rows: u16, columns: u16) {
        let chosen = |bits: u16, count| (0..count).filter(|index| bits >> index & 1 == 1).collect::<Vec<usize>>();
        let (tight, basic) = (chosen(rows, dense.constants.len()), chosen(columns, dense.columns.len()));
        dense.certify(dense.program().solve_from(&tight, &basic, &Stop::default()).unwrap());
        dense.certify(dense.program().solve(&Stop::default()).unwrap());
    }
}

#[test]
fn a_determinant_that_the_prime_divides_is_not_taken_for_singular() {
    let whole = |values: [i64; 2]| values.map(Rational::from).to_vec();
    let big = (1 << 62) - 56;
    let columns = vec![(Rational::from(3), false, whole([-big, -1])), (Rational::from(2), false, whole([-1, -1]))];
    let dense = Dense { constants: whole([big + 1, 2]), columns };
    let solution = dense.program().solve(&Stop::default()).unwrap();
    assert!(matches!(&solution, Solution::Optimal { point, .. } if *point == whole([1, 1])));
    dense.certify(solution);
}

/// Beale's example, on which the steepest reduced cost cycles.
#[test]
fn a_degenerate_start_does_not_cycle() {
    let column = |cost, unit, entries: [&str; 2]| (crate::number(cost), unit, entries.map(crate::number).to_vec());
    let columns = vec![
        column("3/4", false, ["-1/4", "-1/2"]),
        column("-20", false, ["8", "12"]),
        column("1/2", true, ["1", "1/2"]),
        column("-6", false, ["-9", "-3"]),
    ];
    let dense = Dense { constants: vec![Rational::ZERO; 2], columns };
    let solution = dense.program().solve_from(&[], &[], &Stop::default()).unwrap();
    assert!(matches!(&solution, Solution::Optimal { value, .. } if *value == Rational::new(5, 4)));
}

//! A start for the exact simplex method: the optimal basis of a problem's relaxation, as floats see it.

use super::domain::Domain;
use super::lowering;
use super::program::{Citation, ColumnId, Meaning, Program};
use super::simplex::{Place, Simplex, Status};
use crate::leaf::Basis;
use crate::problem::{LevelId, Problem};
use crate::run::Meter;

pub(super) enum Guess {
    Optimal(Basis),
    Infeasible,
    /// Floats failed, or the program has rows that the exact one lacks.
    Unknown,
}

pub(super) fn guess(problem: &Problem, meter: &mut Meter) -> Guess {
    let program = lowering::lower(problem, None);
    meter.spend(100 * problem.size());
    if program.columns.iter().any(|column| matches!(column.meaning, Meaning::Indicator(_))) {
        return Guess::Unknown;
    }
    let domain = Domain::new(&program);
    let mut simplex = Simplex::new(&program, None, &domain);
    match simplex.solve(&domain, f64::NEG_INFINITY, program.most_pivots(), meter) {
        Status::Optimal => Guess::Optimal(basis(&program, &simplex)),
        Status::Infeasible => Guess::Infeasible,
        Status::CutOff | Status::Unfinished => Guess::Unknown,
    }
}

fn basis(program: &Program, simplex: &Simplex) -> Basis {
    let mut basis = Basis { keys: program.problem.first_levels(), basic: Vec::new(), tight: Vec::new() };
    for column in program.column_ids() {
        match simplex.place_of(column) {
            Place::Lower => {}
            Place::Upper => basis.keys[program.columns[column].variable] = level_when_full(program, column),
            Place::Basic => basis.basic.push(level_when_full(program, column)),
        }
    }
    for row in program.row_ids() {
        let side = simplex.tight_side(row).and_then(|is_least| program.rows[row].side(is_least));
        if let Some(Citation::Row(row, _)) = side.map(|side| &side.citation) {
            basis.tight.push(*row);
        }
    }
    basis
}

fn level_when_full(program: &Program, column: ColumnId) -> LevelId {
    match &program.columns[column].meaning {
        Meaning::Indicator(stretch) => stretch.start(),
        Meaning::Line(end) => *end,
        Meaning::Steps(from) => *from + program.columns[column].upper as usize,
    }
}

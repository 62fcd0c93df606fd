//! From a problem's levels to a program's columns.
//!
//! A variable whose rows are all concave needs only a column for each straight run, since to fill those out of order helps
//! no row. So a whole variable with weights is one column. Any other has an indicator for each stretch.

use concessions_model::Rational;

use super::program::{Citation, Column, ColumnId, ConstraintId, ENDLESS, LONG, Meaning, Program, Row, Side};
use crate::problem::{Id, Ids, LevelId, Link, OBJECTIVE, Problem, RowId, Strip, VarId};
use crate::proof_log::Lemmas;

/// No coefficient has more bits, and no side.
const COEFFICIENT_BITS: i64 = 50;
const SIDE_BITS: i64 = 100;

/// A row of the problem over the columns, still exact: the constant plus the terms is at least 0.
#[derive(Clone, Default)]
struct ExactRow {
    terms: Vec<(ColumnId, Rational)>,
    constant: Rational,
}

/// With `lemmas`, each row of whole columns is made stronger by their common divisor, and that is proven there.
pub(super) fn lower<'a>(problem: &'a Problem, mut lemmas: Option<&mut Lemmas>) -> Program<'a> {
    let exact_row = |row: RowId| ExactRow { terms: Vec::new(), constant: problem.rows[row].constant.clone() };
    let mut exact: Vec<_> = problem.row_ids().map(exact_row).collect();
    let (mut columns, mut starts, mut ties) = (Vec::new(), vec![ColumnId::new(0)], Vec::new());
    for variable in problem.variable_ids() {
        let first = ColumnId::new(columns.len());
        let has_one_indicator_on = add_columns(problem, variable, &mut columns);
        let own = Ids::new(first, ColumnId::new(columns.len()));
        for strip in problem.strips_of(variable) {
            add_terms(problem, strip, own.clone(), &columns, has_one_indicator_on, &mut exact[strip.row]);
        }
        add_ties(own.clone(), &columns, has_one_indicator_on, &mut ties);
        starts.push(own.end());
    }

    let mut rows = Vec::new();
    for row in problem.constraints().filter(|&row| !exact[row].terms.is_empty()) {
        add_row(integer_row(problem, row, &exact[row], &columns, lemmas.as_deref_mut()), &mut rows);
    }
    rows.extend(ties);
    let ExactRow { terms, constant } = std::mem::take(&mut exact[OBJECTIVE]);
    let unit = common_divisor(&terms).unwrap_or_else(|| finest_unit(&terms));
    let mut program = Program {
        problem,
        objective: Row::new(in_units(&terms, &unit), None, &columns),
        columns,
        starts,
        first_cut: ConstraintId::new(rows.len()),
        rows,
        rows_of: Vec::new(),
        unit,
        constant,
    };
    program.index_rows();
    program
}

/// Adds the columns of `variable`, and says whether every stretch has an indicator.
fn add_columns(problem: &Problem, variable: VarId, columns: &mut Vec<Column>) -> bool {
    let column = |meaning, upper| Column { variable, meaning, upper, is_whole: true, indicator: None, follows: false };
    if let Some(corners) = concave_corners(problem, variable) {
        for (number, run) in corners.windows(2).enumerate() {
            let steps = (run[1].index() - run[0].index()) as i128;
            columns.push(Column { follows: number > 0, ..column(Meaning::Steps(run[0]), steps) });
        }
        return false;
    }
    let stretches: Vec<_> = problem.stretches(variable).collect();
    // With two stretches, of which the first is a point, one indicator says it all.
    let is_first_implied = stretches.len() == 1 || stretches.len() == 2 && stretches[0].len() == 1;
    let is_whole = problem.variables[variable].label.is_whole;
    for (number, stretch) in stretches.into_iter().enumerate() {
        let indicator = (number > 0 || !is_first_implied).then(|| ColumnId::new(columns.len()));
        columns.extend(indicator.map(|_| column(Meaning::Indicator(stretch.clone()), 1)));
        for end in stretch.clone().skip(1) {
            let upper = match problem.levels[end].link {
                Link::Ray => ENDLESS,
                _ if is_whole => problem.length(end).to_i128().map_or(ENDLESS, |length| length.min(ENDLESS)),
                _ => 1,
            };
            let follows = is_whole && end > stretch.start() + 1;
            columns.push(Column { is_whole, indicator, follows, ..column(Meaning::Line(end), upper) });
        }
    }
    !is_first_implied
}

/// For steps along which no row's rises grow: the first level, those where some row's rise changes, and the last.
fn concave_corners(problem: &Problem, variable: VarId) -> Option<Vec<LevelId>> {
    if problem.variables[variable].has_lines {
        return None;
    }
    let levels = problem.levels_of(variable);
    let mut corners = vec![levels.start()];
    for level in Ids::new(levels.start() + 1, (levels.end() - 1).max(levels.start() + 1)) {
        let mut is_corner = false;
        for strip in problem.strips_of(variable) {
            let (before, after) = (problem.rise(strip, level), problem.rise(strip, level + 1));
            if after > before {
                return None;
            }
            is_corner |= after < before;
        }
        corners.extend(is_corner.then_some(level));
    }
    corners.extend((levels.len() > 1).then(|| levels.end() - 1));
    Some(corners)
}

fn add_terms(
    problem: &Problem,
    strip: &Strip,
    own: Ids<ColumnId>,
    columns: &[Column],
    has_one_indicator_on: bool,
    row: &mut ExactRow,
) {
    let coefficient = |column: ColumnId| match &columns[column].meaning {
        Meaning::Indicator(stretch) => problem.exact(strip, stretch.start()),
        Meaning::Steps(from) => problem.rise(strip, *from + 1),
        Meaning::Line(end) if columns[column].is_whole => problem.rise(strip, *end) / problem.length(*end),
        Meaning::Line(end) => problem.rise(strip, *end),
    };
    let is_indicator = |column: &ColumnId| matches!(columns[*column].meaning, Meaning::Indicator(_));
    // What most stretches have goes into the constant, which keeps the row sparse.
    let mut usual = Rational::ZERO;
    if has_one_indicator_on {
        let mut entries: Vec<_> = own.clone().filter(is_indicator).map(coefficient).collect();
        let middle = entries.len() / 2;
        usual = entries.select_nth_unstable(middle).1.clone();
        row.constant += &usual;
    }
    let term =
        |column| (column, if is_indicator(&column) { coefficient(column) - &usual } else { coefficient(column) });
    row.terms.extend(own.map(term).filter(|(_, coefficient)| !coefficient.is_zero()));
}

/// The rows that keep a variable in one stretch, and its lines at 0 in the others.
fn add_ties(own: Ids<ColumnId>, columns: &[Column], has_one_indicator_on: bool, rows: &mut Vec<Row>) {
    let side = |value| Some(Side { value, citation: Citation::None });
    if has_one_indicator_on {
        let indicators = own.clone().filter(|&column| matches!(columns[column].meaning, Meaning::Indicator(_)));
        rows.push(Row { most: side(1), ..Row::new(indicators.map(|column| (column, 1)).collect(), side(1), columns) });
    }
    for line in own.filter(|&column| columns[column].upper <= LONG) {
        let tie = |indicator| Row::new(vec![(indicator, columns[line].upper as i64), (line, -1)], side(0), columns);
        rows.extend(columns[line].indicator.map(tie));
    }
}

fn integer_row(problem: &Problem, id: RowId, row: &ExactRow, columns: &[Column], lemmas: Option<&mut Lemmas>) -> Row {
    let ExactRow { terms, constant } = row;
    let is_whole = terms.iter().all(|(column, _)| columns[*column].is_whole);
    let divisor = common_divisor(terms);
    let (unit, room, citation);
    match (divisor, lemmas) {
        // The terms come to a multiple of their divisor, so what the constant has beyond one is of no use.
        (Some(divisor), Some(lemmas)) if is_whole && !(constant / &divisor).is_integer() => {
            room = (constant / &divisor).floor();
            let useless = constant - &room * &divisor;
            let number = lemmas.restate_row(problem, id, &problem.rows[id].constant - useless);
            citation = Citation::Lemma(number, Rational::ONE / &divisor);
            unit = divisor;
        }
        (divisor, _) => {
            let finest = finest_unit(terms);
            unit = divisor.map(|divisor| divisor.gcd(constant)).filter(|unit| *unit >= finest).unwrap_or(finest);
            room = (constant / &unit).ceil();
            citation = Citation::Row(id, Rational::ONE / &unit);
        }
    }
    // A side that is too far out is brought in where that weakens it, and otherwise left out.
    let far = Rational::power_of_two(SIDE_BITS);
    let least = (room < far).then(|| (-room).min(far).to_i128()).flatten().map(|value| Side { value, citation });
    Row::new(in_units(terms, &unit), least, columns)
}

/// Adds `row`, as the other side of the last if it is that one's opposite.
fn add_row(row: Row, rows: &mut Vec<Row>) {
    let Some(side) = &row.least else { return };
    let is_opposite = |last: &&mut Row| {
        let negated = row.terms.iter().map(|&(column, entry)| (column, -entry));
        let leaves_room = last.least.as_ref().is_some_and(|least| least.value <= -side.value);
        last.most.is_none() && leaves_room && last.terms.iter().copied().eq(negated)
    };
    match rows.last_mut().filter(is_opposite) {
        Some(last) => {
            last.most = Some(Side { value: -side.value, citation: side.citation.clone() });
            last.size = last.size.max(row.size);
        }
        None => rows.push(row),
    }
}

/// The least power of two in which no coefficient has too many bits.
fn finest_unit(terms: &[(ColumnId, Rational)]) -> Rational {
    let largest = terms.iter().map(|(_, coefficient)| coefficient.magnitude()).max().unwrap_or(0);
    Rational::power_of_two(largest + 1 - COEFFICIENT_BITS)
}

/// The greatest number that measures every coefficient, unless that is too fine.
fn common_divisor(terms: &[(ColumnId, Rational)]) -> Option<Rational> {
    let finest = finest_unit(terms);
    let finer = |unit: Rational, (_, coefficient): &(_, Rational)| Some(unit.gcd(coefficient)).filter(|u| *u >= finest);
    terms.iter().try_fold(Rational::ZERO, finer).filter(Rational::is_positive)
}

fn in_units(terms: &[(ColumnId, Rational)], unit: &Rational) -> Vec<(ColumnId, i64)> {
    let scale = Rational::ONE / unit;
    let rounded_up =
        |coefficient: &Rational| (coefficient * &scale).ceil().to_i64().expect("the unit is coarse enough");
    let terms = terms.iter().map(|(column, coefficient)| (*column, rounded_up(coefficient)));
    terms.filter(|&(_, entry)| entry != 0).collect()
}

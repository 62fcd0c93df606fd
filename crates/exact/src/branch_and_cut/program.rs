//! A problem as a mixed-integer program with integer coefficients.
//!
//! Each column is a function of one variable of the problem, and is never negative. So a coefficient that does not fit is
//! rounded up, and each row here is then at least the row that a proof knows: it can rule outcomes out, and never in.

use concessions_model::{AgentId, Rational};

use crate::problem::{Id, Ids, LevelId, OBJECTIVE, Point, Problem, RowId, VarId, id};
use crate::proof_log::{Effect, ProofLog};

id! {
    /// A column. Those of a variable are consecutive, in the order of its levels.
    ColumnId
}
id! {
    /// A row of the program, which may have two sides.
    ConstraintId
}

/// The upper bound of a column that has none, or none that fits.
pub(super) const ENDLESS: i128 = 1 << 124;
/// Sums over ranges that are longer than this need a check for overflow, and floats cannot weigh them finely enough.
pub(super) const LONG: i128 = 1 << 40;
/// The largest coefficient of a cut that is a small whole number.
pub(super) const SMALL: f64 = 1e4;

#[derive(Clone)]
pub(super) enum Meaning {
    /// 1 if the variable lies in this stretch, and otherwise 0.
    Indicator(Ids<LevelId>),
    /// How much of the line that ends at this level the variable has passed, if it lies in that stretch. It is in whole
    /// numbers for a whole variable, and otherwise a share.
    Line(LevelId),
    /// How many steps past this level the variable has taken, up to the column's upper bound.
    Steps(LevelId),
}

#[derive(Clone)]
pub(super) struct Column {
    pub variable: VarId,
    pub meaning: Meaning,
    pub upper: i128,
    pub is_whole: bool,
    /// That of a line's stretch, if the variable has several. It comes just before the stretch's lines.
    pub indicator: Option<ColumnId>,
    /// Whether it is whole, and above 0 only where the column before is full.
    pub follows: bool,
}

impl Column {
    pub fn is_long(&self) -> bool {
        self.upper > LONG
    }

    /// About the most that it counts for in a sum.
    pub fn reach(&self) -> f64 {
        if self.is_long() { 1.0 } else { self.upper as f64 }
    }
}

/// What a proof knows a side of a row as. The number is the weight there for each unit of weight here.
#[derive(Clone)]
pub(super) enum Citation {
    /// It only says what the columns of one variable mean.
    None,
    Row(RowId, Rational),
    /// A row that the proof has stated.
    Lemma(AgentId, Rational),
}

#[derive(Clone)]
pub(super) struct Side {
    pub value: i128,
    pub citation: Citation,
}

/// A sum of columns, with a least value or a greatest or both.
#[derive(Clone)]
pub(super) struct Row {
    /// In order, and none 0.
    pub terms: Vec<(ColumnId, i64)>,
    pub least: Option<Side>,
    pub most: Option<Side>,
    /// Whether all its columns are whole.
    pub is_whole: bool,
    /// The most that its terms and a side can come to, apart from long columns.
    pub size: f64,
    pub norm: f64,
}

impl Row {
    pub fn new(terms: Vec<(ColumnId, i64)>, least: Option<Side>, columns: &[Column]) -> Self {
        let reach: f64 = terms.iter().map(|&(column, entry)| entry.abs() as f64 * columns[column].reach()).sum();
        Self {
            is_whole: terms.iter().all(|&(column, _)| columns[column].is_whole),
            size: 1.0 + reach + least.as_ref().map_or(0.0, |side| side.value.abs() as f64),
            norm: terms.iter().map(|&(_, entry)| (entry as f64).powi(2)).sum::<f64>().sqrt(),
            terms,
            least,
            most: None,
        }
    }

    pub fn lower(&self) -> f64 {
        self.least.as_ref().map_or(f64::NEG_INFINITY, |side| side.value as f64)
    }

    pub fn upper(&self) -> f64 {
        self.most.as_ref().map_or(f64::INFINITY, |side| side.value as f64)
    }

    /// The side that a weight with this sign belongs to.
    pub fn side(&self, is_positive: bool) -> Option<&Side> {
        if is_positive { self.least.as_ref() } else { self.most.as_ref() }
    }

    pub fn value_at(&self, point: &[f64]) -> f64 {
        self.terms.iter().map(|&(column, entry)| entry as f64 * point[column]).sum()
    }
}

pub(super) struct Program<'a> {
    pub problem: &'a Problem,
    pub columns: Vec<Column>,
    /// Where each variable's columns start, and where the last one's end.
    pub starts: Vec<ColumnId>,
    /// The problem's rows and those that tie a variable's columns together, and then the cuts.
    pub rows: Vec<Row>,
    pub first_cut: ConstraintId,
    /// The rows in which each column has an entry.
    pub rows_of: Vec<Vec<(ConstraintId, i64)>>,
    /// The problem's objective is at most `constant` plus `unit` times this.
    pub objective: Row,
    pub unit: Rational,
    pub constant: Rational,
}

impl Program<'_> {
    pub fn column_ids(&self) -> Ids<ColumnId> {
        Ids::below(self.columns.len())
    }

    pub fn row_ids(&self) -> Ids<ConstraintId> {
        Ids::below(self.rows.len())
    }

    pub fn columns_of(&self, variable: VarId) -> Ids<ColumnId> {
        Ids::new(self.starts[variable], self.starts[variable + 1])
    }

    /// Whether `row` is a cut whose coefficients are not small whole numbers.
    pub fn is_rounded_cut(&self, row: ConstraintId) -> bool {
        row >= self.first_cut && self.rows[row].terms.iter().any(|&(_, entry)| entry.abs() as f64 > SMALL)
    }

    /// How many pivots the simplex method may take before it is given up.
    pub fn most_pivots(&self) -> usize {
        const LEAST: usize = 1000;
        const FOR_EACH_ROW: usize = 20;
        LEAST + FOR_EACH_ROW * self.rows.len()
    }

    /// To be called when the rows have changed.
    pub fn index_rows(&mut self) {
        self.rows_of.resize(self.columns.len(), Vec::new());
        self.rows_of.iter_mut().for_each(Vec::clear);
        for id in self.row_ids() {
            self.rows[id].terms.iter().for_each(|&(column, entry)| self.rows_of[column].push((id, entry)));
        }
    }

    /// The objective's value where the sum of its terms is `units`.
    pub fn value_of(&self, units: &Rational) -> Rational {
        units * &self.unit + &self.constant
    }

    /// The value of `column` where its variable is at `level`.
    fn value_at(&self, column: ColumnId, level: LevelId) -> Rational {
        let Column { meaning, upper, is_whole, .. } = &self.columns[column];
        match *meaning {
            Meaning::Indicator(ref stretch) => i32::from(stretch.contains(level)).into(),
            Meaning::Steps(from) => level.index().saturating_sub(from.index()).min(*upper as usize).into(),
            Meaning::Line(end) if level < end || level >= self.stretch_end(column) => Rational::ZERO,
            Meaning::Line(end) if *is_whole => self.problem.length(end),
            Meaning::Line(_) => Rational::ONE,
        }
    }

    /// The value of each column at a `point` of the problem.
    pub fn columns_at(&self, point: &Point) -> Vec<f64> {
        let value = |column: ColumnId| {
            let variable = self.columns[column].variable;
            let (level, share) = (point.levels[variable], &point.shares[variable]);
            let start = self.value_at(column, level).to_f64();
            if share.is_zero() {
                start
            } else {
                start + share.to_f64() * (self.value_at(column, level + 1).to_f64() - start)
            }
        };
        self.column_ids().map(value).collect()
    }

    /// The level after the stretch of a line or an indicator.
    fn stretch_end(&self, column: ColumnId) -> LevelId {
        match &self.columns[self.columns[column].indicator.unwrap_or(column)].meaning {
            Meaning::Indicator(stretch) => stretch.end(),
            Meaning::Line(_) | Meaning::Steps(_) => self.problem.levels_of(self.columns[column].variable).end(),
        }
    }

    /// `terms` in the problem's way: for each of their variables, an entry for each level.
    pub fn by_levels<'t>(&'t self, terms: &'t [(ColumnId, i64)]) -> impl Iterator<Item = (VarId, Vec<Rational>)> + 't {
        let variable = |term: &(ColumnId, i64)| self.columns[term.0].variable;
        terms.chunk_by(move |a, b| variable(a) == variable(b)).map(move |terms| {
            let entry = |level| terms.iter().map(|&(c, entry)| self.value_at(c, level) * Rational::from(entry)).sum();
            (variable(&terms[0]), self.problem.levels_of(variable(&terms[0])).map(entry).collect())
        })
    }

    /// The value of its variable from which a whole `column` is at least `count`, which is positive.
    fn threshold(&self, column: ColumnId, count: i128) -> Rational {
        let levels = &self.problem.levels;
        match &self.columns[column].meaning {
            Meaning::Indicator(stretch) => levels[stretch.start()].x.clone(),
            Meaning::Steps(from) => levels[*from + count as usize].x.clone(),
            Meaning::Line(end) => &levels[*end - 1].x + Rational::from(count),
        }
    }

    /// The column and the count that [`threshold`](Self::threshold) takes to the whole number `x`, which lies on a line.
    pub fn reaching(&self, variable: VarId, x: &Rational) -> Option<(ColumnId, i128)> {
        let lines = self.columns_of(variable).rev().filter_map(|column| match self.columns[column].meaning {
            Meaning::Line(end) => Some((column, x - &self.problem.levels[end - 1].x)),
            Meaning::Indicator(_) | Meaning::Steps(_) => None,
        });
        let (column, count) = lines.into_iter().find(|(_, count)| count.is_positive())?;
        Some((column, count.to_i128().filter(|&count| count < ENDLESS)?))
    }

    /// The same for the first level of a stretch, other than the variable's first.
    pub fn reaching_level(&self, level: LevelId) -> Option<(ColumnId, i128)> {
        let mut columns = self.columns_of(self.problem.variable_of(level)).rev();
        columns.find_map(|column| match &self.columns[column].meaning {
            Meaning::Indicator(stretch) if stretch.start() == level => Some((column, 1)),
            Meaning::Steps(from) if *from < level => Some((column, (level.index() - from.index()) as i128)),
            Meaning::Indicator(_) | Meaning::Steps(_) | Meaning::Line(_) => None,
        })
    }

    /// Has a proof tell the values at which a whole `column` is at least `count` from the rest.
    pub fn declare(&self, column: ColumnId, count: i128, log: &ProofLog) {
        let Column { variable, meaning, .. } = &self.columns[column];
        if log.is_recording() && matches!(meaning, Meaning::Line(_)) {
            log.start_cell(self.problem.quantity(*variable), self.threshold(column, count));
        }
    }

    /// Writes the branch whose first side has `column` at `count` or more.
    pub fn write_branch(&self, column: ColumnId, count: i128, log: &mut ProofLog) {
        if log.is_recording() {
            self.declare(column, count, log);
            let (variable, end) = (self.columns[column].variable, self.stretch_end(column));
            let levels = self.problem.levels_of(variable);
            let is_first =
                matches!(&self.columns[column].meaning, Meaning::Indicator(s) if s.start() == levels.start());
            let from = (!is_first).then(|| self.threshold(column, count));
            let until = levels.contains(end).then(|| &self.problem.levels[end].x);
            log.branch_within(self.problem.quantity(variable), from.as_ref(), until);
        }
    }

    /// Writes weights on the objective, on rows, and on `lemmas` that are no rows here.
    pub fn write_weights(
        &self,
        effect: Effect,
        on_objective: i128,
        on_rows: &[(ConstraintId, i128)],
        lemmas: &[(AgentId, Rational)],
        log: &mut ProofLog,
    ) {
        if !log.is_recording() {
            return;
        }
        let mut rows = vec![(OBJECTIVE, Rational::from(on_objective) / &self.unit)];
        let mut lemmas = lemmas.to_vec();
        for &(row, weight) in on_rows {
            let times = |factor: &Rational| factor * Rational::from(weight.abs());
            match self.rows[row].side(weight > 0).map(|side| &side.citation) {
                Some(Citation::Row(row, factor)) => rows.push((*row, times(factor))),
                Some(Citation::Lemma(number, factor)) => lemmas.push((*number, times(factor))),
                Some(Citation::None) | None => {}
            }
        }
        log.weights_and(effect, self.problem, rows, &lemmas);
    }
}

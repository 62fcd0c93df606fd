//! A linear or mixed-integer program, with its names and numbers as they are to be written.

/// The row of the objective. The others follow it.
pub const OBJECTIVE: usize = 0;

/// A program that maximises its first row.
#[derive(Debug, Default)]
pub struct Program {
    /// Lines of printable ASCII that give the full names.
    pub comments: Vec<String>,
    /// The objective and the constraints.
    pub rows: Vec<Row>,
    /// The unknowns.
    pub columns: Vec<Column>,
}

/// The objective or a constraint, without its coefficients.
#[derive(Debug)]
pub struct Row {
    /// An identifier that every solver takes.
    pub name: String,
    /// How its sum stands to its right-hand side.
    pub relation: Relation,
    /// The right-hand side.
    pub side: String,
}

/// What a row asks of its sum.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    /// That it be greatest.
    Objective,
    /// `>=`.
    AtLeast,
    /// `<=`.
    AtMost,
    /// `=`.
    Equal,
}

/// An unknown.
#[derive(Debug)]
pub struct Column {
    /// An identifier that every solver takes.
    pub name: String,
    /// The values that it takes.
    pub range: Range,
    /// Where it counts.
    pub entries: Entries,
}

/// Rows with their coefficients.
pub type Entries = Vec<(usize, String)>;

/// The values of a column.
#[derive(Debug, PartialEq, Eq)]
pub enum Range {
    /// Any from 0 up.
    Endless,
    /// Any from 0 to this.
    UpTo(String),
    /// 0 or 1.
    Binary,
    /// The whole numbers from 0 up.
    Whole,
    /// The whole numbers from 0 to this.
    WholeUpTo(String),
    /// Any, of either sign.
    Free,
}

impl Range {
    /// Whether it is an integer that is not declared as a binary.
    pub(super) fn is_general(&self) -> bool {
        matches!(self, Self::Whole | Self::WholeUpTo(_))
    }
}

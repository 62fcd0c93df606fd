//! The truth about a small setting, by a method that shares nothing with any solver.
//!
//! Breakpoints cut each variable into half-open pieces. With one piece chosen for every variable, all utilities
//! are affine, so Fourier–Motzkin elimination gives the exact supremum there and tells whether it is reached.

use std::collections::HashMap;

use concessions::model::{Rational, Setting, Shape, Term, VariableId};

/// The supremum of a measure over the feasible outcomes. The derived order is that of the values.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Supremum {
    Finite { value: Rational, reached: bool },
    Infinite,
}

impl Supremum {
    pub fn reached(value: Rational) -> Self {
        Self::Finite { value, reached: true }
    }
}

/// The values from `start`, up to but not including `start + length`, or for ever.
struct Piece<'a> {
    length: Option<Rational>,
    /// Each curve on the variable, with its value at the start and its slope.
    curves: Vec<(&'a Term, Rational, Rational)>,
}

impl Piece<'_> {
    fn slopes(&self) -> bool {
        self.curves.iter().any(|(_, _, slope)| !slope.is_zero())
    }
}

/// `coefficients · y + constant`, which as a constraint is above 0 if `strict`, and otherwise at least 0.
#[derive(Clone)]
struct Row {
    coefficients: Vec<Rational>,
    constant: Rational,
    strict: bool,
}

pub struct BruteForce<'a> {
    setting: &'a Setting,
    pieces: Vec<Vec<Piece<'a>>>,
}

impl<'a> BruteForce<'a> {
    /// `None` if the setting is too large. A variable with a quadratic curve is only sampled, so that
    /// suprema are then lower bounds.
    pub fn new(setting: &'a Setting) -> Option<Self> {
        let pieces: Vec<_> = setting.variables().map(|variable| pieces(setting, variable)).collect();
        let cells = pieces.iter().try_fold(1usize, |cells, pieces| cells.checked_mul(pieces.len()))?;
        let sloped = pieces.iter().filter(|pieces| pieces.iter().any(Piece::slopes)).count();
        (cells <= 20_000 && sloped <= 3).then_some(Self { setting, pieces })
    }

    /// The supremum of the sum of all curves, each times its weight.
    pub fn supremum(&self, weight: impl Fn(&Term) -> Rational) -> Supremum {
        let mut best = Supremum::reached(Rational::ZERO);
        self.each_cell(|cell, rows| best = highest(rows, sum(cell, &weight)).into_iter().fold(best.clone(), Ord::max));
        best
    }

    /// Whether some curve is not 0 at some feasible outcome.
    pub fn has_nontrivial(&self) -> bool {
        let mut found = false;
        self.each_cell(|cell, rows| {
            let can_be = |curve: &Term, sign: i32| {
                let signed = sum(cell, |term| if std::ptr::eq(term, curve) { sign.into() } else { Rational::ZERO });
                highest(rows, signed) > Some(Supremum::reached(Rational::ZERO))
            };
            found = found
                || highest(rows, sum(cell, |_| Rational::ZERO)).is_some()
                    && self.setting.terms().iter().any(|curve| can_be(curve, 1) || can_be(curve, -1));
        });
        found
    }

    /// Visits each choice of pieces, with the constraints on how far into its sloped pieces a deal may go.
    fn each_cell(&self, mut visit: impl FnMut(&[&Piece<'a>], &[Row])) {
        'cells: for mut number in 0..self.pieces.iter().map(Vec::len).product() {
            let mut cell = Vec::new();
            for pieces in &self.pieces {
                cell.push(&pieces[number % pieces.len()]);
                number /= pieces.len();
            }
            let mut rows = Vec::new();
            for agent in self.setting.agents() {
                let utility = sum(&cell, |term| i32::from(term.agent == agent).into());
                if utility.constant.is_negative() && !utility.coefficients.iter().any(Rational::is_positive) {
                    continue 'cells;
                }
                rows.push(utility);
            }
            let sloped: Vec<_> = cell.iter().filter(|piece| piece.slopes()).collect();
            for (axis, piece) in sloped.iter().enumerate() {
                let along = |sign: i32| (0..sloped.len()).map(|k| if k == axis { sign } else { 0 }.into()).collect();
                rows.push(Row { coefficients: along(1), constant: Rational::ZERO, strict: false });
                rows.extend(piece.length.clone().map(|constant| Row {
                    coefficients: along(-1),
                    constant,
                    strict: true,
                }));
            }
            visit(&cell, &rows);
        }
    }
}

fn pieces(setting: &Setting, variable: VariableId) -> Vec<Piece<'_>> {
    let (terms, max) = (setting.terms_on(variable), setting.max(variable));
    let sampled = terms.clone().any(|term| matches!(term.curve.shape(), Shape::Quadratic(_, b) if !b.is_zero()));
    let mut starts = vec![Rational::ZERO];
    starts.extend(terms.clone().flat_map(|term| term.curve.points()).map(|point| point.x.clone()));
    if terms.clone().any(|term| !matches!(term.curve.shape(), Shape::Steps(_))) {
        starts.extend(max.cloned());
    }
    if sampled {
        starts.extend([1, 4, 8, 12, 16, 24, 32, 48, 160].map(|sixteenths| Rational::new(sixteenths, 16)));
    }
    starts.retain(|start| max.is_none_or(|max| start <= max));
    starts.sort();
    starts.dedup();
    let piece = |(index, start): (usize, &Rational)| {
        let single = sampled || max == Some(start);
        let slope = |term: &Term| if single { Rational::ZERO } else { term.curve.slope_above(start) };
        let curves = terms.clone().map(|term| (term, term.curve.value(start), slope(term))).collect();
        Piece { length: starts.get(index + 1).map(|end| end - start), curves }
    };
    starts.iter().enumerate().map(piece).collect()
}

/// The weighted sum of the curves, in terms of how far each sloped piece is entered.
fn sum(cell: &[&Piece], weight: impl Fn(&Term) -> Rational) -> Row {
    let mut row = Row { coefficients: Vec::new(), constant: Rational::ZERO, strict: false };
    for piece in cell {
        row.constant += piece.curves.iter().map(|(term, value, _)| weight(term) * value).sum::<Rational>();
        if piece.slopes() {
            row.coefficients.push(piece.curves.iter().map(|(term, _, slope)| weight(term) * slope).sum());
        }
    }
    row
}

/// The supremum of `measure` under the constraints, or `None` if they cannot be met.
fn highest(constraints: &[Row], measure: Row) -> Option<Supremum> {
    // One more unknown is at most the measure. Eliminating all the others leaves its upper bounds.
    let axes = measure.coefficients.len();
    let mut rows = constraints.to_vec();
    rows.iter_mut().for_each(|row| row.coefficients.push(Rational::ZERO));
    rows.push(Row { coefficients: [measure.coefficients, vec![(-1).into()]].concat(), ..measure });
    for axis in 0..axes {
        rows = eliminate(rows, axis);
    }
    let mut least = Supremum::Infinite;
    for Row { coefficients, constant, strict } in rows {
        if !coefficients[axes].is_zero() {
            least = least.min(Supremum::Finite { value: -constant / &coefficients[axes], reached: !strict });
        } else if constant.is_negative() || strict && constant.is_zero() {
            return None;
        }
    }
    Some(least)
}

/// The constraints on the other unknowns under which the one at `axis` has a value.
fn eliminate(rows: Vec<Row>, axis: usize) -> Vec<Row> {
    let with_sign = |sign| rows.iter().filter(move |row| row.coefficients[axis].signum() == sign);
    let pairs = with_sign(1).flat_map(|low| with_sign(-1).map(move |high| (low, high)));
    let combined = pairs.map(|(low, high)| {
        let mix = |a: &Rational, b: &Rational| b * &low.coefficients[axis] - a * &high.coefficients[axis];
        let coefficients = low.coefficients.iter().zip(&high.coefficients).map(|(a, b)| mix(a, b)).collect();
        Row { coefficients, constant: mix(&low.constant, &high.constant), strict: low.strict || high.strict }
    });
    // Of parallel constraints, only the tightest matters.
    let mut tightest = HashMap::<Vec<Rational>, (Rational, bool)>::new();
    for row in with_sign(0).cloned().chain(combined) {
        let scale = row.coefficients.iter().find(|entry| !entry.is_zero()).map_or(Rational::ONE, Rational::abs);
        let room = (row.constant / &scale, !row.strict);
        let known =
            tightest.entry(row.coefficients.iter().map(|entry| entry / &scale).collect()).or_insert(room.clone());
        *known = room.min(known.clone());
    }
    tightest.into_iter().map(|(coefficients, (constant, weak))| Row { coefficients, constant, strict: !weak }).collect()
}

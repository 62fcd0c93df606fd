//! Linear inequalities, solved by Fourier–Motzkin elimination.

use std::collections::HashMap;

use concessions::model::Rational;

/// The supremum of a measure over some set. The derived order is that of the values.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Supremum {
    Empty,
    Finite { value: Rational, reached: bool },
    Infinite,
}

impl Supremum {
    pub fn reached(value: Rational) -> Self {
        Self::Finite { value, reached: true }
    }
}

/// `coefficients · y + constant`, which as a constraint is above 0 if `strict`, and otherwise at least 0.
#[derive(Clone)]
pub struct Row {
    pub coefficients: Vec<Rational>,
    pub constant: Rational,
    pub strict: bool,
}

impl Row {
    pub fn constant(axes: usize, constant: Rational) -> Self {
        Self { coefficients: vec![Rational::ZERO; axes], constant, strict: false }
    }

    pub fn is_constant(&self) -> bool {
        self.coefficients.iter().all(Rational::is_zero)
    }

    /// This times `factor`, plus `offset`.
    pub fn mapped(&self, factor: &Rational, offset: &Rational) -> Self {
        let coefficients = self.coefficients.iter().map(|entry| entry * factor).collect();
        Self { coefficients, constant: &self.constant * factor + offset, strict: false }
    }

    pub fn plus(mut self, other: Self) -> Self {
        self.coefficients.iter_mut().zip(other.coefficients).for_each(|(ours, theirs)| *ours += theirs);
        self.constant += other.constant;
        self
    }

    pub fn at_least(&self, least: &Rational) -> Self {
        self.mapped(&Rational::ONE, &-least)
    }

    pub fn at_most(&self, most: &Rational) -> Self {
        self.mapped(&-Rational::ONE, most)
    }

    pub fn above(&self, start: &Rational) -> Self {
        Self { strict: true, ..self.at_least(start) }
    }

    pub fn below(&self, end: &Rational) -> Self {
        Self { strict: true, ..self.at_most(end) }
    }
}

/// The supremum of `measure` under the constraints.
pub fn highest(constraints: &[Row], measure: Row) -> Supremum {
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
            return Supremum::Empty;
        }
    }
    least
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

//! The mixed-integer rounding of one sum of rows, in floats.
//!
//! The sum is an equation Σ a·z = b, where each z is a column or a row's slack, measured from one of its bounds. Divided by
//! some δ, with f the fraction of b, the whole z's with their coefficients rounded add up to at most ⌊b⌋ or to more. That is
//! the split. With r what rounding left of each coefficient, both sides give Σ max((1 − f)·r, −f·r)·z ≥ f·(1 − f).

use super::aggregation::{Aggregation, Relaxation, TIGHT, Terms};
use crate::branch_and_cut::program::{ColumnId, ConstraintId, LONG};
use crate::run::Meter;

/// The fraction of b is at least this far from 0 and from 1.
const LEAST_FRACTION: f64 = 0.01;
/// A cut that the point breaks by a shorter distance is not worth a row.
const LEAST_EFFICACY: f64 = 1e-4;
/// How many divisors are tried, and how many columns at their other bound.
const MOST_DIVISORS: usize = 8;
const MOST_COMPLEMENTS: usize = 10;
/// No coefficient of a split is larger, and the slack of a row with a larger norm counts as continuous.
const LARGEST: f64 = 1e6;

/// A cut that floats suggest, and why it should hold.
pub(super) struct Proposal {
    /// They come to at least some constant.
    pub terms: Vec<(ColumnId, f64)>,
    pub norm: f64,
    /// The distance by which the point breaks it.
    pub efficacy: f64,
    /// The split's terms, which are at most `floor` on the first side and more on the second.
    pub split: Vec<(ColumnId, i64)>,
    pub floor: i128,
    /// For each side, the weight on its inequality and those on rows. Their sum is at most the cut.
    pub sides: [(f64, Vec<(ConstraintId, f64)>); 2],
}

#[derive(Clone, Copy)]
enum Subject {
    Column(ColumnId),
    Row(ConstraintId),
}

/// One z of the equation.
#[derive(Clone, Copy)]
struct Term {
    subject: Subject,
    coefficient: f64,
    /// The bound that it is measured from, and 1 if that is the lower or -1 if the upper.
    bound: f64,
    sign: f64,
    value: f64,
    range: f64,
    is_whole: bool,
    /// The length of its own terms, as a vector over the columns.
    norm: f64,
}

impl Term {
    /// `subject` times `coefficient`, measured from the bound that is nearer to `value`.
    fn new(subject: Subject, coefficient: f64, value: f64, bounds: [f64; 2], is_whole: bool, norm: f64) -> Self {
        let [lower, upper] = bounds;
        let (bound, sign) = if value - lower <= upper - value { (lower, 1.0) } else { (upper, -1.0) };
        let value = (sign * (value - bound)).max(0.0);
        Self { subject, coefficient: sign * coefficient, bound, sign, value, range: upper - lower, is_whole, norm }
    }

    /// Measures it from its other bound.
    fn complement(&mut self) {
        self.bound += self.sign * self.range;
        self.value = self.range - self.value;
        self.sign = -self.sign;
        self.coefficient = -self.coefficient;
    }

    /// Its coefficient in the split, and what is left of its own.
    #[inline]
    fn rounded(&self, divisor: f64, fraction: f64) -> (f64, f64) {
        let coefficient = self.coefficient / divisor;
        if !self.is_whole {
            return (0.0, coefficient);
        }
        let floor = coefficient.floor();
        let whole = if coefficient - floor <= fraction { floor } else { floor + 1.0 };
        (whole, coefficient - whole)
    }
}

/// The coefficient in the cut, for what rounding has `left` of one.
#[inline]
fn in_cut(left: f64, fraction: f64) -> f64 {
    ((1.0 - fraction) * left).max(-fraction * left)
}

struct Equation {
    /// Those that can move, with the ones that lie above 0 first.
    terms: Vec<Term>,
    active: usize,
    /// The rows that are equations, which have no slack.
    equations: Vec<(ConstraintId, f64)>,
    total: f64,
}

/// The best rounding of `aggregation`, if the point breaks it. For a row of the tableau, 1 is among the divisors. `spare` is
/// room to work in.
pub(super) fn round(
    aggregation: &Aggregation,
    is_tableau_row: bool,
    spare: &mut Terms,
    meter: &mut Meter,
) -> Option<Proposal> {
    let signs = if aggregation.has_ties() { &[1.0, -1.0][..] } else { &[1.0] };
    let proposals = signs.iter().filter_map(|&sign| {
        meter.spend(200 + 30 * (aggregation.sum.columns.len() + aggregation.rows.len()));
        let mut equation = Equation::new(aggregation, sign, spare);
        let divisor = choose_divisor(&mut equation, is_tableau_row, meter)?;
        equation.propose(divisor, aggregation.relaxation, spare)
    });
    proposals.max_by(|a, b| a.efficacy.total_cmp(&b.efficacy))
}

/// The divisor whose rounding the point breaks most, if any. It measures some terms from their other bounds to match.
fn choose_divisor(equation: &mut Equation, is_tableau_row: bool, meter: &mut Meter) -> Option<f64> {
    let mut divisors = if is_tableau_row { vec![1.0] } else { Vec::new() };
    for term in equation.terms[..equation.active].iter().filter(|term| term.is_whole) {
        let size = term.coefficient.abs();
        let is_new = divisors.iter().all(|other| (other - size).abs() > TIGHT * size);
        divisors.extend((is_new && divisors.len() < MOST_DIVISORS).then_some(size));
    }
    let mut tries = 0;
    let mut efficacy = |equation: &Equation, divisor: f64| {
        tries += 1;
        (equation.efficacy(divisor), divisor)
    };
    let deeper = |a: (f64, f64), b: (f64, f64)| if b.0 > a.0 { b } else { a };
    let mut best = divisors.into_iter().map(|divisor| efficacy(equation, divisor)).fold((0.0, 0.0), deeper);
    if best.0 > 0.0 {
        best = [2.0, 4.0, 8.0].map(|parts| efficacy(equation, best.1 / parts)).into_iter().fold(best, deeper);
        let can_turn = |&place: &usize| equation.terms[place].is_whole && equation.terms[place].range <= LONG as f64;
        for place in (0..equation.active).filter(can_turn).take(MOST_COMPLEMENTS).collect::<Vec<_>>() {
            equation.complement(place);
            match efficacy(equation, best.1) {
                other if other.0 > best.0 => best = other,
                _ => equation.complement(place),
            }
        }
    }
    meter.spend(4 * tries * equation.terms.len());
    (best.0 > 0.0).then_some(best.1)
}

impl Equation {
    /// The equation of `aggregation`, with variable bounds put in as [`Aggregation::substitute`] has them for `sign`.
    fn new(aggregation: &Aggregation, sign: f64, sum: &mut Terms) -> Self {
        let Relaxation { program, domain, point, values, .. } = aggregation.relaxation;
        let mut equation = Self { terms: Vec::new(), active: 0, equations: Vec::new(), total: 0.0 };
        let mut rows = aggregation.rows.clone();
        sum.clear();
        for (column, coefficient) in aggregation.sum.iter() {
            sum.add(column, coefficient);
            if let Some((row, multiple)) = aggregation.substitute(column, coefficient, sign) {
                sum.add_all(&program.rows[row].terms, multiple);
                rows.push((row, multiple));
            }
        }
        for (column, coefficient) in sum.iter() {
            let (bounds, is_whole) = (domain.floats(column), program.columns[column].is_whole);
            equation.add(Term::new(Subject::Column(column), coefficient, point[column], bounds, is_whole, 1.0));
        }
        rows.sort_by_key(|&(row, _)| row);
        for multiples in rows.chunk_by(|a, b| a.0 == b.0) {
            let (id, multiple) = (multiples[0].0, multiples.iter().map(|(_, multiple)| multiple).sum::<f64>());
            let row = &program.rows[id];
            let (bounds, is_whole) = ([row.lower(), row.upper()], row.is_whole && row.norm <= LARGEST);
            equation.add(Term::new(Subject::Row(id), -multiple, values[id], bounds, is_whole, row.norm));
        }
        equation
    }

    fn add(&mut self, term: Term) {
        self.total -= term.coefficient * term.sign * term.bound;
        if term.range > 0.0 {
            self.terms.push(term);
            if term.value > TIGHT * term.norm {
                let last = self.terms.len() - 1;
                self.terms.swap(self.active, last);
                self.active += 1;
            }
        } else if let Subject::Row(row) = term.subject {
            self.equations.push((row, term.coefficient * term.sign));
        }
    }

    fn complement(&mut self, place: usize) {
        let term = &mut self.terms[place];
        self.total -= term.coefficient * term.range;
        term.complement();
    }

    /// The fraction of the total in units of `divisor`, unless it is too near a whole number or too uncertain.
    fn fraction(&self, divisor: f64) -> Option<f64> {
        let total = self.total / divisor;
        let fraction = total - total.floor();
        (fraction.min(1.0 - fraction) >= LEAST_FRACTION && total.abs() < LARGEST * LARGEST).then_some(fraction)
    }

    /// About the distance by which the point breaks the rounding with this `divisor`, or 0.
    fn efficacy(&self, divisor: f64) -> f64 {
        let Some(fraction) = self.fraction(divisor) else { return 0.0 };
        let coefficient = |term: &Term| in_cut(term.rounded(divisor, fraction).1, fraction);
        let reached: f64 = self.terms[..self.active].iter().map(|term| coefficient(term) * term.value).sum();
        let violation = fraction * (1.0 - fraction) - reached;
        if violation <= TIGHT {
            return 0.0;
        }
        // Any multiple of the equation can be added to the cut. These two cancel the continuous terms of either sign.
        let mut squares = [0.0; 2];
        for term in &self.terms {
            let (in_cut, own) = (coefficient(term), term.coefficient / divisor);
            squares[0] += ((in_cut - (1.0 - fraction) * own) * term.norm).powi(2);
            squares[1] += ((in_cut + fraction * own) * term.norm).powi(2);
        }
        violation / squares[0].min(squares[1]).sqrt().max(TIGHT)
    }

    /// The rounding with this `divisor`, over the columns alone.
    fn propose(&self, divisor: f64, relaxation: &Relaxation, sum: &mut Terms) -> Option<Proposal> {
        let Relaxation { program, point, .. } = relaxation;
        let fraction = self.fraction(divisor)?;
        let add = |sum: &mut Terms, term: &Term, multiple: f64| match term.subject {
            _ if multiple == 0.0 => {}
            Subject::Column(column) => sum.add(column, multiple * term.sign),
            Subject::Row(row) => sum.add_all(&program.rows[row].terms, multiple * term.sign),
        };

        sum.clear();
        let mut least = fraction * (1.0 - fraction);
        let mut sides = [(1.0 - fraction, Vec::new()), (fraction, Vec::new())];
        for term in &self.terms {
            let (_, left) = term.rounded(divisor, fraction);
            add(sum, term, in_cut(left, fraction));
            least += in_cut(left, fraction) * term.sign * term.bound;
            if let Subject::Row(row) = term.subject {
                sides[usize::from(left > 0.0)].1.push((row, left.abs() * term.sign));
            }
        }
        for &(row, coefficient) in &self.equations {
            sides[0].1.push((row, -(1.0 - fraction) * coefficient / divisor));
            sides[1].1.push((row, fraction * coefficient / divisor));
        }
        let terms: Vec<_> = sum.iter().collect();
        let norm = terms.iter().map(|(_, coefficient)| coefficient * coefficient).sum::<f64>().sqrt();
        let violation = least - terms.iter().map(|&(column, coefficient)| coefficient * point[column]).sum::<f64>();
        let efficacy = Some(violation / norm.max(TIGHT)).filter(|&efficacy| efficacy >= LEAST_EFFICACY)?;

        sum.clear();
        let mut floor = (self.total / divisor).floor();
        for term in &self.terms {
            let (whole, _) = term.rounded(divisor, fraction);
            add(sum, term, Some(whole).filter(|whole| whole.abs() <= LARGEST)?);
            floor += whole * term.sign * term.bound;
        }
        let mut split: Vec<_> = sum.iter().map(|(column, coefficient)| (column, coefficient as i64)).collect();
        split.sort_unstable();
        Some(Proposal { terms, norm, efficacy, split, floor: floor as i128, sides })
    }
}

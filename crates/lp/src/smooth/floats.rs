//! The flat form in floating point: each curve on each piece of its quantity.

use concessions_math::{Kind, LOWERED};
use concessions_model::flat::{Flat, Side, Values};
use concessions_model::{Curve, Limit, Rational, Setting, TotalId, VariableId};

use super::{Guess, Range};

/// The most entries that the table may have.
const MOST_ENTRIES: usize = 1 << 22;
/// A slope may pass the one before by this share, from rounding alone.
const NOISE: f64 = 1e-12;

/// The part of a curve that bends.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Bend {
    None,
    /// `b·x²`.
    Square(f64),
    /// `a·x^p`.
    Power(f64, f64),
    /// `a·ln(1 + x/b)`.
    Log(f64, f64),
}

impl Bend {
    /// The value at `x`, and its first two derivatives.
    #[inline]
    pub fn at(self, x: f64) -> [f64; 3] {
        match self {
            Self::None => [0.0; 3],
            Self::Square(b) => [b * x * x, 2.0 * b * x, 2.0 * b],
            Self::Power(a, p) => {
                let x = x.max(f64::MIN_POSITIVE.sqrt().sqrt());
                let value = a * x.powf(p);
                [value, p * value / x, p * (p - 1.0) * value / x / x]
            }
            Self::Log(a, b) => [a * (x / b).ln_1p(), a / (x + b), -a / (x + b) / (x + b)],
        }
    }

    pub fn is_convex(self) -> bool {
        match self {
            Self::None => false,
            Self::Square(b) => b > 0.0,
            Self::Power(a, p) => a * (p - 1.0) > 0.0,
            Self::Log(a, _) => a < 0.0,
        }
    }

    fn times(self, factor: f64) -> Self {
        match self {
            Self::None => Self::None,
            Self::Square(b) => Self::Square(factor * b),
            Self::Power(a, p) => Self::Power(factor * a, p),
            Self::Log(a, b) => Self::Log(factor * a, b),
        }
    }
}

/// A straight line on one piece.
#[derive(Clone, Copy, Default)]
pub(super) struct Line {
    pub at_start: f64,
    pub slope: f64,
}

/// What one quantity adds to one row: a line on each piece, and something that bends.
pub(super) struct Function {
    pub row: usize,
    pub bend: Bend,
}

pub(super) struct Quantity {
    pub breakpoints: Vec<Rational>,
    pub starts: Vec<f64>,
    pub functions: Vec<Function>,
    /// For each function, a line for each piece.
    lines: Vec<Line>,
    pub has_concave_pieces: bool,
}

impl Quantity {
    pub fn lines(&self, function: usize) -> &[Line] {
        &self.lines[function * self.starts.len()..][..self.starts.len()]
    }

    /// The pieces that `range` meets.
    pub fn pieces(&self, range: &Range) -> std::ops::Range<usize> {
        self.breakpoints.partition_point(|x| *x <= range.min) - 1
            ..self.breakpoints.partition_point(|x| range.reaches(x))
    }

    fn push(&mut self, function: Function, lines: &[Line]) {
        self.functions.push(function);
        self.lines.extend_from_slice(lines);
    }
}

/// How a row takes part.
#[derive(Clone, Copy)]
pub(super) struct Row {
    /// Infinitely low for an agent with no veto.
    pub floor: f64,
    /// Whether rounding need not keep it: it ties a quantity to a total, or holds a total to one value.
    pub is_loosened: bool,
}

pub(super) struct Floats {
    pub quantities: Vec<Quantity>,
    /// The objective's functions have the row after these.
    pub rows: Vec<Row>,
    pub constant: f64,
}

/// By how much a relaxation overrates a quantity.
#[derive(Clone, Copy, Default)]
pub struct Excess {
    /// Through chords of curves that bend upwards.
    pub of_chords: f64,
    /// Through the envelopes of steps and of lines that get steeper.
    pub of_pieces: f64,
}

impl Floats {
    pub fn new(flat: &Flat, weights: &[Rational], constant: &Rational) -> Option<Self> {
        let row = |row| Row {
            floor: flat.floor(row).map_or(f64::NEG_INFINITY, Rational::to_f64),
            is_loosened: flat.link(row).is_some_and(|(total, side)| {
                matches!(side, Side::Under | Side::Over) || fixed_at(flat.setting(), total).is_some()
            }),
        };
        let (rows, mut size): (Vec<_>, _) = (flat.rows().map(row).collect(), 0);
        let quantities = flat.quantities().map(|id| {
            let is_straight = flat.terms_on(id).all(|term| !term.curve.is_steps() && term.curve.points().len() <= 1);
            let is_listed = matches!(flat.values(id), Values::Listed(_));
            let breakpoints = if is_straight && !is_listed { vec![Rational::ZERO] } else { flat.breakpoints(id) };
            size += breakpoints.len() * flat.terms_on(id).len();
            (size <= MOST_ENTRIES).then(|| quantity(flat, id, breakpoints, weights))
        });
        Some(Self { quantities: quantities.collect::<Option<_>>()?, rows, constant: constant.to_f64() })
    }

    pub fn excess(&self, id: VariableId, range: &Range, guess: &Guess) -> Excess {
        let (quantity, x) = (&self.quantities[id.index()], guess.values[id.index()]);
        let (min, max) = (range.min.to_f64(), range.max.as_ref().map_or(f64::INFINITY, Rational::to_f64));
        let pieces = quantity.pieces(range);
        let here = pieces.start + quantity.starts[pieces.clone()].partition_point(|start| *start <= x).max(1) - 1;
        let (mut excess, mut hull) = (Excess::default(), Vec::new());
        for (index, Function { row, bend }) in quantity.functions.iter().enumerate() {
            let weight = guess.weights.get(*row).copied().unwrap_or(1.0);
            if bend.is_convex() && min < max {
                let [from, to, at] = [min, max, x].map(|x| bend.at(x)[0]);
                excess.of_chords += weight * (from + (to - from) * (x - min) / (max - min) - at);
            }
            if !quantity.has_concave_pieces {
                envelope(quantity, index, pieces.clone(), [min, max], &mut hull);
                let [upper, real] = [
                    (hull[here - pieces.start], quantity.starts[here].max(min)),
                    (quantity.lines(index)[here], quantity.starts[here]),
                ]
                .map(|(line, start)| line.at_start + line.slope * (x - start));
                excess.of_pieces += weight * (upper - real);
            }
        }
        excess
    }
}

fn quantity(flat: &Flat, id: VariableId, breakpoints: Vec<Rational>, weights: &[Rational]) -> Quantity {
    let starts: Vec<_> = breakpoints.iter().map(Rational::to_f64).collect();
    let objective = flat.rows().len();
    let mut quantity =
        Quantity { breakpoints, starts, functions: Vec::new(), lines: Vec::new(), has_concave_pieces: true };
    let (mut lines, mut sums) = (Vec::new(), vec![Line::default(); quantity.starts.len()]);
    // Parabolas may cancel in the objective, as in a payment, so they are added exactly.
    let mut square = Rational::ZERO;
    for term in flat.terms_on(id) {
        let bend = lines_of(&term.curve, &quantity.breakpoints, &mut lines);
        let (exact, weight) = (&weights[term.agent.index()], weights[term.agent.index()].to_f64());
        for (sum, line) in sums.iter_mut().zip(&lines) {
            sum.at_start += weight * line.at_start;
            sum.slope += weight * line.slope;
        }
        quantity.has_concave_pieces &= match term.curve.is_steps() {
            true => lines.iter().all(|line| line.at_start == 0.0),
            false => lines.windows(2).all(|two| two[1].slope <= two[0].slope + NOISE * two[0].slope.abs()),
        };
        match term.curve.curvature() {
            Some(b) => square += exact * b,
            None if bend != Bend::None && weight != 0.0 => {
                quantity.push(Function { row: objective, bend: bend.times(weight) }, &lines);
            }
            None => {}
        }
        if flat.floor(term.agent).is_some() {
            quantity.push(Function { row: term.agent.index(), bend }, &lines);
        }
    }
    let bend = if square.is_zero() { Bend::None } else { Bend::Square(square.to_f64()) };
    quantity.push(Function { row: objective, bend }, &sums);
    quantity
}

/// Sets `lines` to those of `curve` from each of `starts`, and returns the rest of it.
fn lines_of(curve: &Curve, starts: &[Rational], lines: &mut Vec<Line>) -> Bend {
    let straight = |slope: f64| starts.iter().map(move |start| Line { at_start: slope * start.to_f64(), slope });
    lines.clear();
    let (slope, bend) = match curve.kind() {
        Kind::Quadratic(a, b) => (a.to_f64(), if b.is_zero() { Bend::None } else { Bend::Square(b.to_f64()) }),
        Kind::Power(a, p) => (0.0, Bend::Power(a.to_f64(), p.to_f64())),
        Kind::Log(a, b) => (0.0, Bend::Log(a.to_f64(), b.to_f64())),
        Kind::Sum(_) => unreachable!("{LOWERED}"),
        Kind::Steps(points) | Kind::Linear(points) => {
            let mut passed = 0;
            let point = |count: usize| points[..count].last().map_or([0.0; 2], |p| [p.x.to_f64(), p.utility.to_f64()]);
            for start in starts {
                passed += points[passed..].iter().take_while(|point| point.x <= *start).count();
                let next = points.len().min(passed + 1);
                let ([x, utility], [from, to]) = (point(passed), [next.saturating_sub(1), next].map(point));
                let slope = if curve.is_steps() || next == 0 { 0.0 } else { (to[1] - from[1]) / (to[0] - from[0]) };
                lines.push(Line { at_start: utility + slope * (start.to_f64() - x), slope });
            }
            return Bend::None;
        }
    };
    lines.extend(straight(slope));
    bend
}

/// Sets `hull` to the least concave function above the lines of a function: a line for each of `pieces`, from its
/// start or from `min`.
pub(super) fn envelope(
    quantity: &Quantity,
    function: usize,
    pieces: std::ops::Range<usize>,
    [min, max]: [f64; 2],
    hull: &mut Vec<Line>,
) {
    let (starts, lines) = (&quantity.starts[pieces.clone()], &quantity.lines(function)[pieces]);
    let at = |piece: usize, x: f64| lines[piece].at_start + lines[piece].slope * (x - starts[piece]);
    hull.clear();
    hull.extend_from_slice(lines);
    hull[0].at_start = at(0, min);
    if quantity.has_concave_pieces || lines.len() == 1 {
        return;
    }
    let last = lines.len() - 1;
    let corners = (1..=last).map(|piece| (starts[piece], lines[piece].at_start.max(at(piece - 1, starts[piece]))));
    let end = (max.is_finite() && max > starts[last]).then(|| (max, at(last, max)));
    let slope = |from: (f64, f64), to: (f64, f64)| (to.1 - from.1) / (to.0 - from.0);
    let mut upper = vec![(min, hull[0].at_start)];
    for corner in corners.chain(end) {
        while matches!(upper[..], [.., before, latest] if slope(before, latest) <= slope(latest, corner)) {
            upper.pop();
        }
        upper.push(corner);
    }
    let least_slope = if max.is_finite() { f64::NEG_INFINITY } else { lines[last].slope };
    for piece in 0..=last {
        let start = starts[piece].max(min);
        let next = upper.partition_point(|corner| corner.0 <= start);
        let own = upper.get(next).map_or(lines[last].slope, |&corner| slope(upper[next - 1], corner));
        hull[piece].slope = own.max(least_slope);
        if piece < last {
            hull[piece + 1].at_start = hull[piece].at_start + hull[piece].slope * (starts[piece + 1] - start);
        }
    }
}

/// The one value that the limits of `total` allow, if they are equal.
pub(super) fn fixed_at(setting: &Setting, total: TotalId) -> Option<&Rational> {
    setting.limit(total, Limit::Min).filter(|&min| setting.limit(total, Limit::Max) == Some(min))
}

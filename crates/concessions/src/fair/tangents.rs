//! Straight lines above the logarithm of a gain, which touch it exactly at one point, the *anchor*.
//!
//! For any positive slope s, `ln(y/a) ≤ s·y - ln(s·a) - 1`. With the anchor's own slope 1/a the right side is rational.
//! So if no deal beats the anchor under the lines, none has a greater product, and that is decided exactly.

use concessions_math::lines::{Line, Side};
use concessions_math::short::rounded_up;
use concessions_model::{Curve, Rational};

/// Lines touch at these multiples of the anchor, besides those that close in on it.
const FAR: [(i64, i64); 5] = [(1, 32), (1, 8), (2, 1), (4, 1), (16, 1)];
/// The slopes of those that close in on it have this many bits more than it takes to tell them apart.
const SPARE_BITS: i64 = 4;

/// A figure on `side` of the natural logarithm of a positive number.
pub(super) fn ln(number: &Rational, side: Side) -> Rational {
    let curve = |sign: i32| Curve::log(sign, 1).expect("1 is a valid scale");
    match *number >= Rational::ONE {
        true => curve(1).figure(&(number - Rational::ONE), side),
        false => curve(-1).figure(&(Rational::ONE / number - Rational::ONE), side),
    }
}

/// A figure at or above e to the power `exponent`, which is not negative.
pub(super) fn exp_above(exponent: &Rational) -> Rational {
    const BITS: i64 = 64;
    // e^x is at most 1/(1 - x), and nearly that where x is small.
    let halvings = if exponent.is_zero() { 0 } else { (exponent.magnitude() + 8).max(0) };
    let root = Rational::ONE / (Rational::ONE - exponent * Rational::power_of_two(-halvings));
    (0..halvings).fold(rounded_up(&root, BITS), |power, _| rounded_up(&(&power * &power), BITS))
}

/// As [`exp_above`], unless the figure would be too long to be worth writing as a bound.
pub(super) fn short_exp_above(exponent: &Rational) -> Option<Rational> {
    const GREATEST: i64 = 1 << 16;
    (*exponent <= Rational::from(GREATEST)).then(|| exp_above(exponent))
}

/// The lines above `offset + ln(y/anchor)`. They touch at the anchor, at `touched`, and at a ladder of points that
/// close in on the anchor from both sides in `rungs` halvings.
pub(super) fn lines(anchor: &Rational, offset: &Rational, rungs: i64, touched: &[Rational]) -> Vec<Line> {
    let slope_at = |multiple: Rational, bits| rounded_up(&(Rational::ONE / (anchor * multiple)), bits + SPARE_BITS);
    let rung =
        |k: i64| [-1, 1].map(|sign| slope_at(Rational::ONE + Rational::power_of_two(-k) * Rational::from(sign), k));
    let far = FAR.into_iter().map(|(top, bottom)| slope_at(Rational::new(top, bottom), 0));
    let exact = touched.iter().chain([anchor]).map(|y| Rational::ONE / y);
    let line = |slope: Rational| Line { at_zero: offset - ln(&(&slope * anchor), Side::Below) - Rational::ONE, slope };
    (1..=rungs).flat_map(rung).chain(far).chain(exact).map(line).collect()
}

/// The least of `lines` from 0 up, less its value at 0.
pub(super) fn envelope(mut lines: Vec<Line>) -> Curve {
    lines.sort_by(|a, b| b.slope.cmp(&a.slope).then_with(|| a.at_zero.cmp(&b.at_zero)));
    lines.dedup_by(|later, earlier| later.slope == earlier.slope);
    // The lines that are least somewhere, each with where that begins.
    let mut pieces: Vec<(Rational, Line)> = Vec::new();
    for line in lines {
        let crossing = |earlier: &Line| (&line.at_zero - &earlier.at_zero) / (&earlier.slope - &line.slope);
        while pieces.last().is_some_and(|(from, earlier)| crossing(earlier) <= *from) {
            pieces.pop();
        }
        pieces.push((pieces.last().map_or(Rational::ZERO, |(_, earlier)| crossing(earlier)), line));
    }
    let (at_zero, (last_from, last)) = (&pieces[0].1.at_zero, &pieces[pieces.len() - 1]);
    let further = (last_from + last_from).floor() + Rational::ONE;
    let points = pieces.iter().map(|(from, line)| (from, line)).chain([(&further, last)]);
    Curve::linear(points.map(|(y, line)| (y, line.at(y) - at_zero))).expect("the pieces begin in order, from 0")
}

#[test]
fn the_lines_lie_above_the_logarithm_and_touch_it_at_the_anchor() {
    let anchor = Rational::new(22, 7);
    let curve = envelope(lines(&anchor, &Rational::ZERO, 9, &[Rational::new(1, 1000), 500.into()]));
    for y in (1..4000).map(|step| Rational::new(step * step, 3000)) {
        let (above, exact) = ((curve.value(&y) - curve.value(&anchor)).to_f64(), (&y / &anchor).to_f64().ln());
        assert!(above > exact - 1e-14, "{y}");
        assert!(exact.abs() > 0.5 || above - exact <= exact * exact / 4.0 + 1e-5, "{y}");
    }
    assert_eq!(curve.slope_above(&anchor), Rational::new(7, 22));
    assert_eq!(curve.slope_below(&anchor), Rational::new(7, 22));
}

#[test]
fn powers_of_e_are_bounded_closely() {
    for exponent in [0.0, 1e-12, 0.004, 0.7, 5.0, 300.0] {
        let bound = exp_above(&Rational::from_f64(exponent).unwrap()).to_f64().ln();
        assert!(exponent - 1e-15 <= bound && bound <= exponent * 1.01 + 1e-15, "{exponent}");
    }
}

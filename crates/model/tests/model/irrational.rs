//! Powers and logarithms: their figures against whole powers and against a series in rationals, and their lines.

use concessions_math::lines::Side;
use concessions_model::{Curve, Deal, Outcome, Rational, ReadOptions, Setting};
use proptest::prelude::*;

use crate::{number, seeded};

fn positive() -> impl Strategy<Value = Rational> {
    (1..5000i64, 1..50i64, -30..30i64).prop_map(|(p, q, bits)| Rational::new(p, q) * Rational::power_of_two(bits))
}

fn raised(base: &Rational, exponent: i64) -> Rational {
    (0..exponent).fold(Rational::ONE, |product, _| product * base)
}

/// Numbers below and above e to the power `y`, for `y` from 0 to 4.
fn exponential(y: &Rational) -> [Rational; 2] {
    let (mut sum, mut term) = (Rational::ZERO, Rational::ONE);
    for k in 1..60 {
        sum += &term;
        term *= y / Rational::from(k);
    }
    [sum.clone(), sum + &term + &term]
}

fn is_narrow([lower, upper]: &[Rational; 2]) -> bool {
    lower <= upper && upper - lower <= upper.abs() * number("1.1e-19")
}

fn curve() -> impl Strategy<Value = Curve> {
    let sign = prop_oneof![Just(3i64), Just(-3)];
    (sign, 0..3, 1..40i64).prop_map(|(a, kind, n)| match kind {
        0 => Curve::power(a, Rational::new(2 * n - 1, 20)).unwrap(),
        1 => Curve::log(a, Rational::new(n, 7)).unwrap(),
        _ => Curve::quadratic(n - 20, a),
    })
}

#[test]
fn a_logarithm_near_zero_has_all_its_digits() {
    let tiny = number("1e-1000");
    let figures = Curve::log(1, number("3e999")).unwrap().enclosure(&tiny);
    assert_eq!(figures, ["3.3333333333333333333e-1000", "3.3333333333333333334e-1000"].map(|x| number(x) * &tiny));
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_power_lies_between_its_figures(x in positive(), n in 1..30i64, d in 1..8i64, a in positive()) {
        let figures = Curve::power(&a, Rational::new(n, d)).unwrap().enclosure(&x);
        let [lower, upper] = figures.each_ref().map(|figure| raised(&(figure / &a), d));
        prop_assert!(is_narrow(&figures) && lower <= raised(&x, n) && raised(&x, n) <= upper);
        let [least, most] = Curve::power(-a, Rational::new(n, d)).unwrap().enclosure(&x);
        prop_assert_eq!([-most, -least], figures);
    }

    #[test]
    fn a_logarithm_lies_between_its_figures(x in 1..400i64, b in 10..90i64, bits in -40..1i64) {
        let x = Rational::from(x) * Rational::power_of_two(bits);
        let figures = Curve::log(7, b).unwrap().enclosure(&x);
        let [[_, above_lower], [below_upper, _]] = figures.each_ref().map(|figure| exponential(&(figure / Rational::from(7))));
        let argument = x / Rational::from(b) + Rational::ONE;
        prop_assert!(is_narrow(&figures) && above_lower < argument && argument < below_upper);
    }

    #[test]
    fn lines_stay_on_their_side(curve in curve(), gaps in prop::collection::vec(1..60i64, 1..5), at in 0..400i64) {
        let ends = gaps.iter().scan(0, |end, gap| { *end += gap; Some(Rational::new(*end, 10)) });
        let knots: Vec<_> = std::iter::once(Rational::ZERO).chain(ends).collect();
        for x in knots.iter().cloned().chain([Rational::new(at, 13), number("1e-9")]) {
            let [lower, upper] = curve.enclosure(&x);
            let line = |side| {
                let (at_zero, lines) = curve.lines(&knots, side);
                (!curve.has_chords(side) || x <= knots[knots.len() - 1]).then(|| at_zero + lines.value(&x))
            };
            // The value lies between the figures, and so may the lines.
            prop_assert!(line(Side::Below).is_none_or(|below| below <= upper));
            prop_assert!(line(Side::Above).is_none_or(|above| above >= lower));
        }
    }
}

#[test]
fn rational_values_are_exact_and_others_have_twenty_digits() {
    let figures = |curve: Curve, x: &str| curve.enclosure(&number(x)).map(|figure| figure.to_decimal().unwrap());
    assert_eq!(figures(Curve::power(3, number("2.5")).unwrap(), "0.04"), ["0.00096", "0.00096"]);
    assert_eq!(
        figures(Curve::power(1, number("0.5")).unwrap(), "2"),
        ["1.4142135623730950488", "1.4142135623730950489"]
    );
    assert_eq!(figures(Curve::log(1, 5).unwrap(), "5"), ["0.69314718055994530941", "0.69314718055994530942"]);
    assert_eq!(Curve::power(4, 2), Ok(Curve::quadratic(0, 4)));
}

fn setting(utility: &str, rest: &str) -> Result<Setting, String> {
    let text = format!(
        r#"(version: 2, agents: [(name: "A", controls: [(name: "x"), (name: "y")], utility: {{{utility}}})], {rest})"#
    );
    Setting::from_ron(&text).map_err(|error| error.to_string())
}

#[test]
fn they_survive_every_format() {
    let setting =
        setting(r#""x": Power(-0.5, 2.8), "t": Log(3, "1/3")"#, r#"totals: [(name: "t", of: {"x": 2})]"#).unwrap();
    for text in [setting.to_ron(), setting.to_json(), setting.to_csv().unwrap(), setting.to_wide_csv().unwrap()] {
        assert_eq!(Setting::read(text.as_bytes(), &ReadOptions::default()).as_ref(), Ok(&setting), "{text}");
    }
    assert!(setting.to_lp().unwrap_err().to_string().contains("is a power or a logarithm"));
}

#[test]
fn a_sheet_must_give_both_numbers() {
    for (row, cause) in
        [("p,2.8,power", "p, but none for a"), ("b,2,log", "b, but none for a"), ("a,1,log", "none for b")]
    {
        let sheet = format!("agent,variable,owner,amount,utility,shape\nA,x,A,{row}\n");
        let error = Setting::read(sheet.as_bytes(), &ReadOptions::default()).unwrap_err().to_string();
        assert!(error.contains(" 2") && error.contains(cause), "{error}");
    }
}

#[test]
fn mistakes_name_their_cause() {
    let cases = [
        (r#""x": Power(1, 0)"#, "", "the exponent is 0"),
        (r#""x": Power(1, 1e9)"#, "", "at most 100"),
        (r#""x": Log(1, -2)"#, "", "b is -2"),
        (r#""x": Linear([(1, 1)]), "t": Log(1, 2)"#, r#"totals: [(name: "t", of: {"x": -1})]"#, "can be negative"),
        ("", r#"totals: [(name: "t", of: {"x": Log(1, 2)})]"#, "must be known exactly"),
        (r#""x": Log(1, 2)"#, "baseline: Equilibrium", "is unbounded"),
    ];
    for (utility, rest, cause) in cases {
        let error = setting(utility, rest).unwrap_err();
        assert!(error.starts_with("line 1") && error.contains(cause), "{error}");
    }
    let old =
        r#"{"version": 1, "agents": [{"name": "A", "controls": [{"name": "x"}], "utility": {"x": {"log": [1, 2]}}}]}"#;
    assert!(Setting::from_json(old).unwrap_err().to_string().contains("`Log` needs version 2"));
}

/// The reserve is √2, of which the lower figure is known. An outcome that has just that much is below it.
#[test]
fn a_reserve_from_an_irrational_baseline_is_surely_met() {
    let setting = setting(r#""x": Power(1, 0.5), "y": Linear([(1, 1)])"#, r#"baseline: Outcome({"x": 2})"#).unwrap();
    let is_deal =
        |x: &str, y: &str| Deal::new(&setting, Outcome::new(&setting, vec![number(x), number(y)]).unwrap()).is_ok();
    assert!(is_deal("2", "0") && is_deal("0", "1.4142135623730950489"));
    assert!(!is_deal("0", "1.4142135623730950488"));
}

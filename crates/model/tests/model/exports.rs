//! The text of LP and MPS. That HiGHS solves it to the exact optimum is tested in `concessions-lp`.

use concessions_model::{Curve, Rational, Setting};

use crate::number;

/// Two towns that trade, with amounts and utilities in the given units.
fn towns(linear: bool, amount: &str, utility: &str) -> Setting {
    let curve = |size: i32| {
        let points = [(number(amount), Rational::from(size) * number(utility))];
        if linear { Curve::linear(points) } else { Curve::steps(points) }.unwrap()
    };
    let mut towns = Setting::builder();
    towns.agent("A").controls_up_to("x", number(amount)).curve("x", curve(-4)).curve("y", curve(5));
    towns.agent("B").controls_up_to("y", number(amount)).curve("x", curve(9)).curve("y", curve(-6));
    towns.build().unwrap()
}

#[test]
fn portable_mps_minimises_minus_the_welfare() {
    let setting = towns(false, "1", "1");
    let (portable, maximising) = (setting.to_portable_mps().unwrap(), setting.to_mps().unwrap());
    assert!(maximising.contains("OBJSENSE\n    MAX\n") && maximising.contains("y0_1  welfare  5\n"));
    assert!(!portable.contains("OBJSENSE"));
    assert!(portable.contains("y0_1  minus_welfare  -5\n") && portable.contains("y1_1  minus_welfare  1\n"));
    let constraints = |mps: &str| -> Vec<String> {
        mps.lines()
            .skip_while(|line| *line != "ROWS")
            .filter(|line| !line.contains("welfare"))
            .map(Into::into)
            .collect()
    };
    assert_eq!(constraints(&portable), constraints(&maximising));
}

#[test]
fn ordinary_numbers_are_not_scaled() {
    for (linear, amount, utility) in [(true, "1000", "1"), (true, "0.5", "1e6"), (false, "1e6", "0.01")] {
        assert!(!towns(linear, amount, utility).to_lp().unwrap().contains("in units of"));
    }
}

#[test]
fn a_scaled_figure_is_renamed_and_its_unit_is_stated() {
    let lp = towns(true, "1e12", "1").to_lp().unwrap();
    assert!(lp.contains("\\ x0_x_e12 is in units of 1e12\n") && lp.contains(" s0_0_e12 <= 1\n"), "{lp}");
    assert!(lp.contains(" welfare: + 5 s0_0_e12 - 1 s1_0_e12\n"), "{lp}");
    let lp = towns(false, "1", "1e-12").to_lp().unwrap();
    assert!(lp.contains("\\ welfare_em12 is in units of 1e-12\n") && lp.contains(" welfare_em12: + 5 y0_1"), "{lp}");
}

#[test]
fn at_any_scale_every_number_is_clear_of_the_solvers_tolerances() {
    let scales = ["1e-400", "1e-15", "1e-7", "1", "1e7", "1e15", "1e400"];
    for (amount, utility) in scales.iter().flat_map(|amount| scales.map(|utility| (amount, utility))) {
        for linear in [false, true] {
            let mps = towns(linear, amount, utility).to_portable_mps().unwrap();
            let lines = mps.lines().filter(|line| line.starts_with(' '));
            let sizes: Vec<_> = lines.filter_map(|line| line.rsplit(' ').next()?.parse().map(f64::abs).ok()).collect();
            assert!(sizes.len() >= 12 && sizes.iter().all(|size| (1e-4..1e15).contains(size)), "{mps}");
        }
    }
}

#[test]
fn neither_a_max_that_means_no_limit_nor_a_slope_of_rounding_error_sets_the_scale() {
    let mut setting = Setting::builder();
    let points = [(1, number("5")), (2, number("5.000000000000001"))];
    setting.agent("A").controls_up_to("x", number("1e30")).linear("x", points);
    assert!(!setting.build().unwrap().to_lp().unwrap().contains("in units of"));
}

//! Seeded settings of every kind, with a test for each family. `cargo xtask soak` runs many more seeds.

use crate::agreement::{CORNERS, try_case};
use crate::draw;
use crate::family::Family;
use crate::tally::check_allowed;
use crate::workers::{DEFAULT_SEEDS, seeds, try_family};

/// Holds `family` to no disagreement and to its rates. On the default seeds, some sight must end in each of `expected`.
fn soak(family: Family, expected: &[&str]) {
    let seeds = seeds();
    let (tally, faults) = try_family(family);
    // One write, so that the lines of families that end together are not mixed.
    let report = tally.to_string();
    eprint!("{report}");
    assert!(faults.is_empty(), "disagreements at the seeds {faults:?}: `cargo xtask soak 1 SEED` repeats one");
    assert_eq!(tally.overdrawn(), [], "these excuses were taken too often on the seeds {seeds:?}");
    if seeds == DEFAULT_SEEDS {
        for ending in expected {
            assert!(tally.sights.keys().any(|sight| sight.ends_with(ending)), "no case gives {ending}");
        }
    }
}

#[test]
fn mixed_cases_agree() {
    let statuses = ["optimal", "maximal", "found", "none", "within_gap", "unbounded", "unattained"];
    soak(Family::Mixed, &[&statuses[..], &CORNERS].concat());
}

#[test]
fn powers_cases_agree() {
    soak(Family::Powers, &["lp within_gap", "exact within_gap", "found", "none"]);
}

#[test]
fn fair_cases_agree() {
    let optimal = ["Nash optimal", "Leximin optimal", "KalaiSmorodinsky optimal", "WelfareThenLeximin optimal"];
    soak(Family::Fair, &[&optimal[..], &["within_gap", "none", "unbounded"]].concat());
}

#[test]
fn concave_cases_agree() {
    soak(Family::Concave, &["lp within_gap", "Nash within_gap", "none", "unbounded"]);
}

#[test]
fn whole_cases_agree() {
    soak(Family::Whole, &["optimal", "found", "none"]);
}

#[test]
fn rare_cases_agree() {
    let cases: [(&str, &[u64]); _] = [
        ("an empty part", &[11_333, 92_258, 107_429, 114_313]),
        ("a gain that slopes only on a total", &[68_779, 92_102]),
        ("an idle step beside a parabola", &[76_275]),
        ("a bound beyond a variable's last breakpoint", &[19_862, 20_776]),
        ("conflict learning where 0 differs from the baseline", &[240_748, 352_111]),
        ("an even total of long whole variables, which is best if odd", &[287_437]),
        ("a deal just under a limit, and a gap", &[861_240]),
        ("a flat tangent that hides a change from the baseline", &[905_437]),
        ("a logarithm at its peak in the only deal", &[5_013_518]),
        ("a parabola in a total that moves no utility", &[5_021_360, 5_033_491]),
        ("two stretches that start at one value", &[5_024_861, 5_047_689]),
        ("a stretch that starts at the last value of a cell", &[5_043_769, 5_045_797, 5_061_175]),
        ("a ray through a parabola in a total that cannot matter", &[5_171_119]),
    ];
    check_seeds(Family::Mixed, &cases);
}

#[test]
fn rare_fair_cases_agree() {
    let cases: [(&str, &[u64]); _] = [
        ("a gap that is wide beside a greatest gain", &[4_110, 17_350]),
        ("a tie-break that would cost a party a trace", &[11_400, 11_670, 24_780]),
        ("a wide gap at a later level", &[6_019_790]),
    ];
    check_seeds(Family::Fair, &cases);
}

#[test]
fn rare_concave_cases_agree() {
    check_seeds(
        Family::Concave,
        &[("a later gain that is small beside its reserve", &[5_240_850, 5_262_920, 5_372_190, 5_390_960])],
    );
}

#[test]
fn a_peak_next_to_0_is_bounded() {
    let text = r#"Setting(version: 2, agents: [
        (name: "A", veto: false, controls: [(name: "x")], utility: {"x": Linear([(1, -0.99999999999999999)])}),
        (name: "B", veto: false, controls: [(name: "y", max: 1)], utility: {"x": Log(1, 1), "y": Linear([(1, 1)])}),
        (name: "C", veto: false, utility: {"x": Power(-10, 1.1)}),
    ])"#;
    let setting = concessions::Setting::from_ron(text).unwrap();
    let answer = concessions::solve(&setting, &concessions::Goal::Welfare, &Default::default()).unwrap();
    assert_eq!(answer.verdict.status(), "within_gap");
}

fn check_seeds(family: Family, cases: &[(&str, &[u64])]) {
    for (what, seeds) in cases {
        for &seed in *seeds {
            let case = draw::case(family, seed);
            let checked = try_case(&case).and_then(|agreement| check_allowed(family, &agreement.excuses));
            checked.unwrap_or_else(|fault| panic!("{what}, seed {seed}: {fault}\n{case}"));
        }
    }
}

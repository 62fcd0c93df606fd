//! HiGHS reads the model's LP and MPS files back to the exact optimum.

#![allow(unsafe_code)]

use std::ffi::CString;
use std::path::Path;

use concessions_lp::model::{Deal, Goal, Options, Rational, Setting};
use proptest::collection::vec;
use proptest::option::weighted;
use proptest::prelude::*;

/// The optimum that HiGHS finds for the file at `path`, or `None` if it has no bound.
fn optimum(path: &Path) -> Option<f64> {
    let path = CString::new(path.to_str().unwrap()).unwrap();
    // SAFETY: the instance lives until it is destroyed at the end, and every string ends in a NUL.
    let (read, status, value) = unsafe {
        let highs = highs_sys::Highs_create();
        highs_sys::Highs_setBoolOptionValue(highs, c"output_flag".as_ptr(), 0);
        highs_sys::Highs_setDoubleOptionValue(highs, c"mip_rel_gap".as_ptr(), 0.0);
        let read = highs_sys::Highs_readModel(highs, path.as_ptr());
        highs_sys::Highs_run(highs);
        let result = (read, highs_sys::Highs_getModelStatus(highs), highs_sys::Highs_getObjectiveValue(highs));
        highs_sys::Highs_destroy(highs);
        result
    };
    assert_eq!(read, highs_sys::STATUS_OK);
    match status {
        highs_sys::MODEL_STATUS_OPTIMAL | highs_sys::MODEL_STATUS_MODEL_EMPTY => Some(value),
        highs_sys::MODEL_STATUS_UNBOUNDED | highs_sys::MODEL_STATUS_UNBOUNDED_OR_INFEASIBLE => None,
        other => panic!("HiGHS ended with the status {other}"),
    }
}

fn both_forms_give(setting: &Setting, kind: &str, best: Option<Rational>) {
    for (extension, text) in [("lp", setting.to_lp().unwrap()), ("mps", setting.to_mps().unwrap())] {
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{kind}-{}.{extension}", std::process::id()));
        std::fs::write(&path, &text).unwrap();
        let found = optimum(&path);
        std::fs::remove_file(&path).unwrap();
        let agree = match (found, &best) {
            (Some(found), Some(best)) => (found - best.to_f64()).abs() < f64::max(1e-5, 1e-12 * found),
            (found, best) => found.is_none() && best.is_none(),
        };
        assert!(agree, "HiGHS finds {found:?}, not {best:?}, in\n{text}");
    }
}

/// Names that are keywords, numbers, operators, line breaks, or the same once they are made plain.
const NAMES: [&str; 5] = ["End\nBounds", "=1+1", "=1-1", "é \"\\ 😀", ""];

/// Up to five variables of three agents, with steps or with concave lines.
fn setting(concave: bool) -> impl Strategy<Value = Setting> {
    let curve = weighted(0.8, vec((1..=3i32, -12..=12i32), 0..=3));
    vec((weighted(0.7, 0..=6), vec(curve, 3)), 0..=5).prop_map(move |variables| {
        let mut setting = Setting::builder();
        setting.name(NAMES[0].repeat(100));
        for (index, (max, curves)) in variables.into_iter().enumerate() {
            setting.agent(NAMES[index % 3]).controls_with(NAMES[index], max.map(Rational::from));
            for (agent, mut segments) in NAMES.into_iter().zip(curves).filter_map(|(name, curve)| Some((name, curve?)))
            {
                segments.sort_by_key(|&(_, slope)| if concave { -slope } else { 0 });
                let points = segments.into_iter().scan((0, 0), |(x, utility), (width, slope)| {
                    (*x, *utility) = (*x + width, *utility + width * slope);
                    Some((*x, Rational::new(*utility, 3)))
                });
                let mut agent = setting.agent(agent);
                if concave {
                    agent.linear(NAMES[index], points)
                } else {
                    agent.steps(NAMES[index], points)
                };
            }
        }
        setting.build().unwrap()
    })
}

proptest! {
    #![proptest_config(seeds::seeded(100))]

    #[test]
    fn steps_give_the_optimum_of_brute_force(setting in setting(false)) {
        let candidates = setting.candidates().unwrap();
        let deals = candidates.outcomes().filter_map(|outcome| Deal::new(&setting, outcome).ok());
        both_forms_give(&setting, "steps", deals.map(|deal| deal.welfare().clone()).max());
    }

    #[test]
    fn concave_curves_give_the_exact_optimum(setting in setting(true)) {
        let answer = concessions_lp::solve(&setting, &Goal::Welfare, &Options::default()).unwrap();
        both_forms_give(&setting, "concave", answer.value());
    }
}

#[test]
fn every_name_can_be_read_from_the_comments() {
    let mut setting = Setting::builder();
    setting.agent("=1+1").controls(NAMES[3]).steps(NAMES[3], [(1, 1)]);
    let lp = setting.build().unwrap().to_lp().unwrap();
    assert!(lp.starts_with("\\ u0__1_1 \"=1+1\"\n\\ x0_______ \"\\u00e9 \\u0022\\u005c \\ud83d\\ude00\"\n"), "{lp}");
}

/// A state builds plant without end and one road, on 3 hectares. The arguments are the sizes of the units.
fn land(plant: i64, hectare: i64, utility: i64) -> Setting {
    let json = format!(
        r#"{{"version": 2,
        "agents": [{{"name": "State", "controls": [{{"name": "plant"}}, {{"name": "road"}}],
            "utility": {{"plant": {{"linear": [[1e{plant}, 2e{utility}]]}}, "road": {{"steps": [[1, 3e{utility}]]}}}}}}],
        "totals": [{{"name": "land", "of": {{"plant": 1e{}, "road": 1e{hectare}}}, "max": 3e{hectare}}}]}}"#,
        hectare - plant
    );
    Setting::from_json(&json).unwrap()
}

#[test]
fn a_total_may_be_in_a_unit_far_from_that_of_utility() {
    let sizes = [-12, -7, 0, 7, 12];
    for (plant, hectare) in sizes.into_iter().flat_map(|plant| sizes.map(|hectare| (plant, hectare))) {
        for utility in [0, 9] {
            let best = Rational::from(7) * Rational::power_of_ten(utility);
            both_forms_give(&land(plant, hectare, utility), "land", Some(best));
        }
    }
}

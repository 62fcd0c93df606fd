//! Every kind of claim, by every method that makes it, comes with a proof that the checker accepts.

use std::collections::BTreeSet;

use concessions::model::Curve;
use concessions::reductions::generate::Family;
use concessions::{Answer, Error, Goal, Method, Objective, Options, Plan, Rational, Setting, Verdict, proof};
use seeds::{Dice, for_each};

use crate::draw::{Curves, settings};
use crate::setting;

/// Solves with a proof by each method that applies, and notes the kinds of answer that were proved.
fn prove(setting: &Setting, goal: &Goal, options: &Options, seen: &mut BTreeSet<String>) {
    let expected = Plan::new(setting, goal).map(|plan| plan.solve(options).unwrap());
    for (method, applies) in [
        (Method::Fixpoint, concessions::fixpoint::applies(setting).is_ok()),
        (Method::Lp, setting.classify().concave().is_ok()),
        (Method::Exact, true),
    ] {
        let Some(plan) = Plan::with_method(setting, goal, method).ok().filter(|_| applies) else { continue };
        let mut text = Vec::new();
        let answer = plan.solve_with_proof(options, &mut text).unwrap();
        if options.gap.is_none() {
            let expected = expected.as_ref().unwrap();
            assert_eq!((answer.verdict.status(), answer.bound()), (expected.verdict.status(), expected.bound()));
        }
        if matches!(answer.verdict, Verdict::Unattained(..)) {
            continue;
        }
        let saved = Answer::from_json(setting, &answer.to_json(setting)).unwrap();
        if let Err(error) = proof::check(setting, &saved, &text[..]) {
            panic!("{goal:?} by {method:?}: {error}\n{}{}", answer.to_json(setting), String::from_utf8_lossy(&text));
        }
        let question = if matches!(goal, Goal::AtLeast(_)) { "at-least" } else { goal.name() };
        seen.insert(format!("{} {question} {}", method.name(), answer.verdict.status()));
    }
}

fn check_kinds(curves: Curves, monotone: bool, expected: &[&str]) {
    let mut seen = BTreeSet::new();
    for_each(400, (settings(curves, monotone), 0..12i32, 0..4i32), |(setting, target, weight)| {
        let first = setting.agents().take(1).map(|agent| (setting.agent_name(agent), Rational::new(weight, 2)));
        let options = Options::default().with_objective(Objective::weighted(&setting, first).unwrap());
        for goal in [Goal::Welfare, Goal::Feasible, Goal::Maximal, Goal::AtLeast(target.into())] {
            prove(&setting, &goal, &options, &mut seen);
        }
    });
    let missing: Vec<_> = expected.iter().filter(|&&kind| !seen.contains(kind)).collect();
    assert!(missing.is_empty(), "never proved {missing:?}, only {seen:?}");
}

#[test]
fn steps_are_proved() {
    let kinds = ["exact welfare optimal", "exact feasible none", "exact at-least none"];
    check_kinds(Curves::Steps, false, &kinds);
    check_kinds(
        Curves::Steps,
        true,
        &["fixpoint maximal maximal", "fixpoint feasible none", "fixpoint feasible found"],
    );
}

#[test]
fn concave_lines_are_proved() {
    let kinds = ["lp welfare optimal", "lp welfare unbounded", "lp feasible none", "lp at-least none"];
    check_kinds(Curves::Concave, false, &kinds);
    check_kinds(Curves::Concave, true, &["fixpoint maximal maximal", "fixpoint maximal unbounded", "lp feasible none"]);
}

#[test]
fn mixed_curves_are_proved() {
    let kinds = ["exact welfare optimal", "exact welfare unbounded", "exact feasible none", "exact at-least none"];
    check_kinds(Curves::Mixed, false, &kinds);
    check_kinds(Curves::Mixed, true, &["fixpoint maximal maximal", "fixpoint feasible none"]);
}

/// Tiny settings are finished before a gap matters.
#[test]
fn gaps_are_proved() {
    let (options, mut seen) = (Options::default().with_gap(Rational::new(1, 10)), BTreeSet::new());
    for family in [Family::Treaty, Family::Budgets, Family::FixedCosts] {
        for seed in 0..5 {
            prove(&family.generate(12, 8, seed).unwrap(), &Goal::Welfare, &options, &mut seen);
        }
    }
    assert!(seen.contains("exact welfare within_gap"), "{seen:?}");
}

#[test]
fn concave_quadratics_are_proven_by_weights() {
    let (mut seen, options) = (BTreeSet::new(), Options::default());
    for seed in 0..60 {
        let (mut dice, mut builder) = (Dice::new(seed), Setting::builder());
        for (agent, variable) in (0..3).flat_map(|agent| (0..3).map(move |variable| (agent, variable))) {
            let (mut described, name) = (builder.agent(format!("a{agent}")), format!("x{variable}"));
            if agent == variable {
                described.controls_with(&name, dice.one_in(2).then(|| 3.into())).reserve(dice.within(-3, 2));
            }
            let bend = if agent == variable { dice.within(-3, -1) } else { dice.within(-1, 0) };
            described.curve(&name, Curve::quadratic(dice.within(-2, 9), Rational::new(bend, 3)));
        }
        let setting = builder.build().unwrap();
        for goal in [Goal::Welfare, Goal::AtLeast(Rational::new(401, 20))] {
            let mut text = Vec::new();
            let mut answer = Plan::new(&setting, &goal).unwrap().solve_with_proof(&options, &mut text).unwrap();
            proof::check(&setting, &answer, &text[..]).unwrap();
            seen.insert(answer.verdict.status());
            if let Some(value) = answer.value() {
                (answer.goal, answer.verdict) = (Goal::AtLeast(value), Verdict::None);
                assert!(proof::check(&setting, &answer, &text[..]).is_err());
            }
        }
    }
    assert!(["within_gap", "found", "none"].iter().all(|status| seen.contains(status)), "{seen:?}");
}

#[test]
fn other_curves_are_refused_before_anything_is_written() {
    for (curve, goal) in [
        ("Quadratic(2, -1)", Goal::Feasible),
        ("Quadratic(2, -1)", Goal::Leximin),
        ("Quadratic(-2, 1)", Goal::Welfare),
        ("Log(2, 1)", Goal::Welfare),
    ] {
        let agent = format!(r#"(name: "A", controls: [(name: "a", max: 5)], utility: {{"a": {curve}}})"#);
        let (curved, mut text) =
            (Setting::from_ron(&format!("Setting(version: 2, agents: [{agent}])")).unwrap(), Vec::new());
        let refusal = Plan::new(&curved, &goal).unwrap().solve_with_proof(&Options::default(), &mut text);
        assert!(matches!(refusal, Err(Error::NoProof(_))) && text.is_empty());
    }
}

#[test]
fn a_full_disk_is_an_error() {
    let line = setting(r#"(name: "A", controls: [(name: "a", max: 1)], utility: {"a": Linear([(1, 1)])})"#);
    let failure = Plan::new(&line, &Goal::Welfare).unwrap().solve_with_proof(&Options::default(), &mut &mut [0; 4][..]);
    assert!(matches!(failure, Err(Error::Write(_))));
}

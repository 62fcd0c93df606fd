//! Every question, stopped at each poll in turn, says that it was stopped or gives the full answer.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use concessions::incentives::{Sharing, examine};
use concessions::model::AgentId;
use concessions::{
    Answer, Error, Goal, Options, Plan, Setting, Stop, Verdict, clubs, explain_for, front, payments, solve,
};
use serde_json::Value;

use crate::after_polls;

/// Steps, with an agent who has no veto and cares which of the fair deals is taken.
const STEPS: &str = r#"Setting(version: 2, agents: [
    (name: "A", controls: [(name: "a")], utility: {"a": Steps([(1, -2), (2, -5)]), "b": Steps([(1, 6)])}),
    (name: "B", controls: [(name: "b")], utility: {"b": Steps([(1, -1)]), "a": Steps([(1, 4), (2, 9)])}),
    (name: "C", veto: false, controls: [(name: "c"), (name: "d")], utility: {"c": Steps([(1, 3)]), "d": Steps([(1, 4)])}),
], totals: [(name: "T", of: {"a": 1, "c": 2, "d": 2}, max: 4)])"#;
const LINES: &str = r#"Setting(version: 2, agents: [
    (name: "A", controls: [(name: "a", max: 3)], utility: {"a": Linear([(1, -2)]), "b": Linear([(1, 5), (2, 6)])}),
    (name: "B", controls: [(name: "b", max: 3)], utility: {"b": Linear([(1, -1)]), "a": Linear([(1, 4), (3, 7)])}),
    (name: "C", veto: false, controls: [(name: "c", max: 2)], utility: {"c": Linear([(1, 1)])}),
], totals: [(name: "T", of: {"a": 1, "c": 1}, max: 2)])"#;
const STEPS_BESIDE_LINES: &str = r#"Setting(version: 1, agents: [
    (name: "A", controls: [(name: "a", max: 3)], utility: {"a": Linear([(1, -2)]), "b": Steps([(1, 5)])}),
    (name: "B", controls: [(name: "b", max: 1)], utility: {"b": Steps([(1, -3)]), "a": Linear([(1, 4), (3, 5)])}),
])"#;
const PARABOLAS: &str = r#"Setting(version: 2, agents: [
    (name: "A", controls: [(name: "a", max: 3)], utility: {"a": Quadratic(0, -1), "b": Linear([(1, 4)])}),
    (name: "B", controls: [(name: "b", max: 3)], utility: {"b": Quadratic(0, -2), "a": Linear([(1, 3)])}),
    (name: "C", veto: false, controls: [(name: "c", max: 2)], utility: {"c": Quadratic(2, -1)}),
])"#;
const NO_DEAL: &str = r#"Setting(version: 2, agents: [
    (name: "A", reserve: 2, utility: {"i": Options({"x": 3, "y": 1})}),
    (name: "B", reserve: 2, utility: {"i": Options({"x": 1, "y": 3})}),
], issues: [(name: "i", options: ["x", "y"])])"#;

/// The JSON of a result, or `None` if it says that it was stopped.
type Reply = Result<Option<String>, Error>;

/// Takes out of `result` what may differ between two full answers.
fn settle(result: &mut Value) {
    match result {
        Value::Object(fields) => {
            // Any deal within the gap is a full answer, and any that is found.
            if matches!(fields.get("status").and_then(Value::as_str), Some("within_gap" | "found")) {
                fields.retain(|name, _| name == "status");
            }
            // A deal can be shown to be best without any weights.
            fields.retain(|name, _| !["stats", "duals", "prices", "price"].contains(&name.as_str()));
            fields.values_mut().for_each(settle);
        }
        Value::Array(items) => items.iter_mut().for_each(settle),
        _ => {}
    }
}

fn check(question: &str, ask: impl Fn(&Setting, &Options) -> Reply) {
    let mut stopped_runs = 0;
    for text in [STEPS, LINES, STEPS_BESIDE_LINES, PARABOLAS, NO_DEAL] {
        let setting = Setting::from_ron(text).unwrap();
        let ask = |stop| {
            let json = ask(&setting, &Options::default().with_threads(1).with_stop(stop))?;
            let mut result: Option<Value> = json.map(|json| serde_json::from_str(&json).unwrap());
            result.iter_mut().for_each(settle);
            Ok::<_, Error>(result)
        };
        let polls = Arc::new(AtomicU64::new(0));
        let counted = polls.clone();
        let never = Stop::default().when(move || counted.fetch_add(1, Ordering::Relaxed) == u64::MAX);
        // Not every question applies to every setting.
        let Ok(full) = ask(never) else { continue };
        assert!(full.is_some(), "{question} stops by itself on {text}");
        for poll in 0..polls.load(Ordering::Relaxed) {
            match ask(after_polls(poll)) {
                Ok(None) => stopped_runs += 1,
                result => assert_eq!(
                    result.map_err(|error| error.to_string()),
                    Ok(full.clone()),
                    "{question}, at poll {poll} of {text}"
                ),
            }
        }
    }
    assert!(stopped_runs > 0, "{question} was never stopped");
}

fn of_answer(setting: &Setting, answer: &Answer) -> Option<String> {
    (!matches!(answer.verdict, Verdict::Stopped(..))).then(|| answer.to_json(setting))
}

#[test]
fn a_goal() {
    let plain = [Goal::Welfare, Goal::Feasible, Goal::Maximal, Goal::AtLeast(3.into())];
    for goal in plain.into_iter().chain([Goal::Nash, Goal::Leximin, Goal::KalaiSmorodinsky, Goal::WelfareThenLeximin]) {
        check(&format!("{goal:?}"), |setting, options| Ok(of_answer(setting, &solve(setting, &goal, options)?)));
    }
}

/// A fair deal is otherwise picked from the front, where that is short.
#[test]
fn a_fair_goal_by_search() {
    for goal in [Goal::Nash, Goal::Leximin, Goal::KalaiSmorodinsky] {
        check(&format!("{goal:?}"), |setting, options| {
            setting.classify().steps().map_err(|_| Error::NoAlternatives)?;
            Ok(of_answer(setting, &Plan::with_method(setting, &goal, concessions::Method::Exact)?.solve(options)?))
        });
    }
}

#[test]
fn a_goal_with_a_proof() {
    for goal in [Goal::Welfare, Goal::Leximin] {
        check(&format!("{goal:?}"), |setting, options| {
            let mut proof = Vec::new();
            let answer = Plan::new(setting, &goal)?.solve_with_proof(options, &mut proof)?;
            let json = of_answer(setting, &answer);
            json.iter().for_each(|_| concessions::proof::check(setting, &answer, &proof[..]).unwrap());
            Ok(json)
        });
    }
}

#[test]
fn the_runners_up_and_the_front() {
    check("top", |setting, options| Ok(of_answer(setting, &Plan::new(setting, &Goal::Welfare)?.top(3, options)?)));
    check("front", |setting, options| {
        let found = front(setting, (setting.version() == 1 || setting.totals().len() == 0).then_some(3), options)?;
        Ok((!found.is_stopped).then(|| found.to_json(setting)))
    });
}

#[test]
fn an_explanation() {
    check("explain", |setting, options| match explain_for(setting, &Goal::Welfare, options) {
        Err(Error::Impasse(impasse)) => Ok((!impasse.is_stopped).then(|| impasse.to_json(setting))),
        found => found.map(|found| (!found.is_stopped).then(|| found.to_json(setting))),
    });
}

#[test]
fn payments_and_clubs() {
    check("payments", |setting, options| {
        payments(setting, options).map(|found| (!found.is_stopped).then(|| found.to_json(setting)))
    });
    for sharing in [Sharing::None, Sharing::Transfers] {
        check("clubs", |setting, options| {
            clubs(setting, sharing, options).map(|found| (!found.is_stopped).then(|| found.to_json(setting)))
        });
        check("one club", |setting, options| {
            let found = examine(setting, &[AgentId::new(0), AgentId::new(1)], sharing, options)?;
            Ok((!found.is_stopped).then(|| found.to_json(setting)))
        });
    }
}

#[test]
fn equilibria_and_the_core() {
    check("equilibria", |setting, options| {
        concessions::equilibria(setting, None, options).map(|found| found.is_searched.then(|| found.to_json(setting)))
    });
    check("core", |setting, options| {
        concessions::core(setting, options).map(|found| (!found.is_stopped).then(|| found.to_json(setting)))
    });
}

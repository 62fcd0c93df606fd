//! The choice of method, and the agreement of methods where more than one applies.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use concessions::{Error, Goal, Method, Options, Plan, Setting, Stop, Verdict, fixpoint, solve};
use seeds::for_each;

use crate::draw::{Curves, settings};
use crate::setting;

/// Two agents with a variable each, which has these curves for its owner and for the other.
fn pair(own: &str, other: &str) -> Setting {
    setting(&format!(
        r#"(name: "A", controls: [(name: "a", max: 2)], utility: {{"a": {own}, "b": {other}}}),
           (name: "B", controls: [(name: "b", max: 2)], utility: {{"b": {own}, "a": {other}}})"#
    ))
}

#[test]
fn each_class_gets_its_method() {
    use Method::{Exact, Fixpoint, Lp};
    for (own, other, expected) in [
        ("Steps([(1, -1)])", "Steps([(1, 2)])", [Some(Exact), Some(Fixpoint), Some(Fixpoint)]),
        ("Steps([(1, 2)])", "Steps([(1, -1)])", [Some(Exact), Some(Exact), None]),
        ("Linear([(1, -1)])", "Linear([(1, 2)])", [Some(Lp), Some(Fixpoint), Some(Fixpoint)]),
        ("Linear([(1, 2)])", "Linear([(1, -1)])", [Some(Lp), Some(Lp), None]),
        ("Quadratic(0, -1)", "Linear([(1, 2)])", [Some(Lp), Some(Lp), Some(Fixpoint)]),
        ("Steps([(1, -1)])", "Linear([(1, 2)])", [Some(Exact), Some(Fixpoint), Some(Fixpoint)]),
    ] {
        let setting = pair(own, other);
        let used = [Goal::Welfare, Goal::Feasible, Goal::Maximal]
            .map(|goal| solve(&setting, &goal, &Options::default()).ok().map(|answer| answer.method));
        assert_eq!(used, expected, "{own} {other}");
    }
}

#[test]
fn the_search_takes_over_where_algorithm_1_cannot_decide() {
    // The only deal has an irrational b, so the search cannot finish either.
    let setting = setting(
        r#"(name: "A", controls: [(name: "a")], utility: {"a": Steps([(1, -1)]), "b": Quadratic(1, 1)}),
           (name: "B", controls: [(name: "b", max: 2)], utility: {"a": Steps([(1, 1)]), "b": Quadratic(-1, -1)})"#,
    );
    let by = |plan: Result<Plan, Error>, most_polls| {
        let polls = Arc::new(AtomicUsize::new(0));
        let counter = polls.clone();
        let stop = Stop::default().when(move || counter.fetch_add(1, Ordering::Relaxed) >= most_polls);
        (plan.unwrap().solve(&Options::default().with_stop(stop)), polls.load(Ordering::Relaxed))
    };
    let (insisted, polls) = by(Plan::with_method(&setting, &Goal::Feasible, Method::Fixpoint), usize::MAX);
    assert!(matches!(insisted, Err(Error::Fixpoint(fixpoint::Error::NeedsMax(_)))));
    let (answer, _) = by(Plan::new(&setting, &Goal::Feasible), polls + 20);
    assert_eq!(answer.unwrap().method, Method::Exact);
}

#[test]
fn a_method_that_does_not_fit_is_refused() {
    let steps = pair("Steps([(1, -1)])", "Steps([(1, 2)])");
    assert!(matches!(Plan::with_method(&steps, &Goal::Welfare, Method::Fixpoint), Err(Error::Goal { .. })));
    assert!(matches!(Plan::with_method(&steps, &Goal::Maximal, Method::Exact), Err(Error::Goal { .. })));
    let refusal = Plan::with_method(&steps, &Goal::Welfare, Method::Lp).unwrap().solve(&Options::default());
    assert!(refusal.unwrap_err().to_string().ends_with("A's curve for a is not concave between 0 and 1"));
}

#[test]
fn lp_agrees_with_fixpoint() {
    let (mut deals, mut none) = (0, 0);
    for_each(1500, settings(Curves::Concave, true), |setting| {
        let by = |goal, method| Plan::with_method(&setting, &goal, method).unwrap().solve(&Options::default()).unwrap();
        let any = by(Goal::Feasible, Method::Lp).verdict;
        assert_eq!(any.status(), by(Goal::Feasible, Method::Fixpoint).verdict.status());
        *(if any == Verdict::None { &mut none } else { &mut deals }) += 1;

        // An agent who gains from every variable and is the only one that counts wants the maximal outcome.
        let Verdict::Maximal(maximal) = by(Goal::Maximal, Method::Fixpoint).verdict else { return };
        let mut builder = Setting::builder();
        for variable in setting.variables() {
            let (name, owner) = (setting.variable_name(variable), setting.agent_name(setting.owner(variable)));
            // A value past which nothing changes for anybody is equivalent to the maximal one.
            let max = setting.max(variable).unwrap_or(&maximal.outcome()[variable]);
            builder.agent(owner).controls_up_to(name, max);
            builder.agent("judge").linear(name, [(1, 1)]);
        }
        for term in setting.terms() {
            builder
                .agent(setting.agent_name(term.agent))
                .curve(setting.variable_name(term.variable), term.curve.clone());
        }
        let judged = builder.build().unwrap();
        let others = judged.agents().map(|agent| judged.agent_name(agent)).filter(|name| *name != "judge");
        let objective = concessions::Objective::weighted(&judged, others.map(|name| (name, 0))).unwrap();
        let top =
            concessions::lp::solve(&judged, &Goal::Welfare, &Options::default().with_objective(objective)).unwrap();
        for term in setting.terms() {
            let x = &top.deal().unwrap().outcome()[judged.variable(setting.variable_name(term.variable)).unwrap()];
            assert_eq!(term.curve.value(x), term.curve.value(&maximal.outcome()[term.variable]));
        }
    });
    assert!(deals > 100 && none > 100, "{deals} with a deal, {none} without");
}

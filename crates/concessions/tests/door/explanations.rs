//! Explanations: known cases for each kind of ceiling, and the laws that hold for every setting.

use concessions::model::VariableId;
use concessions::reductions::generate::Family;
use concessions::{Ceiling, Explanation, Options, Rational, Setting, Verdict, explain};
use seeds::for_each;

use crate::draw::{Curves, settings};
use crate::{number, setting, stopped};

/// A controls `a`, up to 10 if `capped`, and A and B have these curves on it.
fn one_variable(own: &str, other: &str, capped: bool) -> Setting {
    let max = if capped { ", max: 10" } else { "" };
    setting(&format!(
        r#"(name: "A", controls: [(name: "a"{max})], utility: {{"a": {own}}}), (name: "B", utility: {{"a": {other}}})"#
    ))
}

fn explained(setting: &Setting) -> Explanation {
    explain(setting, &Options::default()).unwrap()
}

fn numbers<const N: usize>(texts: [&str; N]) -> [Rational; N] {
    texts.map(number)
}

#[test]
fn winners_pay_losers_in_proportion() {
    let bridge = setting(
        r#"(name: "A", controls: [(name: "a")], utility: {"a": Steps([(1, 1), (2, -6)])}),
           (name: "B", utility: {"a": Steps([(1, 2), (2, 8)])}),
           (name: "C", utility: {"a": Steps([(1, 3), (2, 16)])})"#,
    );
    let explanation = explained(&bridge);
    assert_eq!(explanation.cost(), Some(12.into()..=12.into()));
    assert_eq!(explanation.unconstrained.holdouts(), [bridge.agent("A").unwrap()]);
    assert_eq!(explanation.unconstrained.payments, numbers(["6", "-2", "-4"]));
    let split = explanation.accounts.iter().map(|account| [account.own.clone(), account.from_others.clone()]);
    assert_eq!(split.collect::<Vec<_>>(), [["1", "0"], ["0", "2"], ["0", "3"]].map(numbers));
}

#[test]
fn participation_has_a_cost_in_the_families_with_totals_issues_and_parabolas() {
    for family in [Family::SidePayments, Family::Appeals, Family::Talks, Family::SmoothTreaty] {
        let (agents, size) = family.default_sizes();
        for seed in 1..=3 {
            let cost = explained(&family.generate(agents, size, seed).unwrap()).cost();
            assert!(cost.is_some_and(|cost| cost.start().is_positive()), "{family}, seed {seed}");
        }
    }
}

#[test]
fn a_tie_that_everybody_accepts_has_no_holdouts() {
    let explanation = explained(&one_variable("Steps([(1, -1), (2, 1)])", "Steps([(1, 5), (2, 3)])", true));
    assert_eq!(explanation.unconstrained.outcome.values(), numbers(["2"]));
    assert_eq!(explanation.unconstrained.holdouts(), []);
}

#[test]
fn a_quadratic_peaks_between_breakpoints() {
    let explanation = explained(&one_variable("Quadratic(0, -3)", "Linear([(1, 4), (2, 5)])", false));
    assert_eq!(explanation.unconstrained.ceiling, Ceiling::Reached(number("4/3")));
    assert_eq!(explanation.unconstrained.outcome.values(), numbers(["2/3"]));
}

#[test]
fn a_ceiling_below_a_step_is_only_approached() {
    let explanation = explained(&one_variable("Linear([(1, -1)])", "Linear([(1, 3)])", true));
    assert_eq!(explanation.unconstrained.ceiling, Ceiling::Reached(20.into()));
    let explanation = explained(&one_variable("Steps([(1, -1), (4, -99)])", "Linear([(1, 3)])", true));
    assert_eq!(explanation.unconstrained.ceiling, Ceiling::Approached(11.into(), vec![VariableId::new(0)]));
    assert_eq!(explanation.cost(), Some(8.into()..=8.into()));
    assert_eq!(explanation.unconstrained.outcome.values(), numbers(["3.999999"]));
}

#[test]
fn an_endless_ceiling_still_names_who_refuses() {
    let endless = one_variable("Linear([(1, -1)])", "Linear([(1, 3)])", false);
    let explanation = explained(&endless);
    assert_eq!(explanation.unconstrained.ceiling, Ceiling::Unbounded(vec![VariableId::new(0)]));
    assert_eq!((explanation.cost(), explanation.unconstrained.holdouts()), (None, vec![endless.agent("A").unwrap()]));
}

#[test]
fn no_deal_comes_with_the_chain_of_dropouts() {
    let chain = setting(
        r#"(name: "A", controls: [(name: "a")], utility: {"a": Steps([(1, -1)]), "b": Steps([(1, 5)])}),
           (name: "B", controls: [(name: "b")], utility: {"a": Steps([(1, 1)]), "b": Steps([(1, -2)])})"#,
    );
    let json: serde_json::Value = serde_json::from_str(&explained(&chain).to_json(&chain)).unwrap();
    let expected = serde_json::json!([
        {"agent": "B", "variable": "b", "because_of": [], "offered": "1", "cost": "2", "in_circle": false},
        {"agent": "A", "variable": "a", "because_of": ["B"], "offered": "0", "cost": "1", "in_circle": false},
    ]);
    assert_eq!((&json["version"], &json["dropouts"]), (&1.into(), &expected));
}

/// Checks the ceiling against a fine grid of values, and the rest against its definition.
fn check_laws(setting: &Setting, explanation: &Explanation) {
    let Explanation { best, accounts, unconstrained, .. } = explanation;
    let welfare: Rational = unconstrained.utilities.iter().sum();
    assert_eq!(unconstrained.utilities, unconstrained.outcome.utilities(setting));
    assert_eq!(unconstrained.payments.iter().sum::<Rational>(), Rational::ZERO);
    assert!(unconstrained.utilities.iter().zip(&unconstrained.payments).all(|(u, paid)| !(u + paid).is_negative()));
    let nets: Vec<_> = accounts.iter().map(|account| account.net.clone()).collect();
    assert_eq!(nets, best.deal().map_or(&[][..], |deal| deal.utilities()));

    let sampled = |variable, far: i32| {
        let grid = (0..=12 * 24).map(|i| Rational::new(i, 24)).chain([far.into()]);
        let in_range = grid.filter(|x| setting.max(variable).is_none_or(|max| x <= max));
        in_range.map(|x| setting.terms_on(variable).map(|term| term.curve.value(&x)).sum::<Rational>()).max().unwrap()
    };
    let on_grid = || setting.variables().map(|variable| sampled(variable, 1000)).sum::<Rational>();
    match &unconstrained.ceiling {
        Ceiling::Reached(top) => assert!(welfare == *top && on_grid() <= *top),
        Ceiling::Approached(top, _) => assert!(welfare < *top && top - &welfare < number("0.01") && on_grid() < *top),
        Ceiling::Unbounded(growing) => assert!(growing.iter().all(|&v| sampled(v, 1_000_000) > sampled(v, 1000))),
    }
    match (explanation.cost(), &best.verdict) {
        (Some(cost), verdict) => {
            assert!(!cost.start().is_negative() && cost.start() <= cost.end());
            assert!(!cost.start().is_positive() || !unconstrained.holdouts().is_empty());
            if matches!(verdict, Verdict::Optimal(_)) {
                assert_eq!(cost.end().is_zero(), unconstrained.holdouts().is_empty());
            }
        }
        (None, _) => assert!(best.bound().is_none() || !unconstrained.holdouts().is_empty()),
    }
}

#[test]
fn the_laws_hold_for_steps_and_lines() {
    for (curves, monotone) in
        [(Curves::Steps, false), (Curves::Concave, false), (Curves::Mixed, false), (Curves::Mixed, true)]
    {
        for_each(300, settings(curves, monotone), |setting| check_laws(&setting, &explained(&setting)));
    }
}

#[test]
fn the_laws_hold_for_quadratics() {
    let (options, mut answered) = (Options::default().with_gap(number("0.001")), 0);
    for_each(300, settings(Curves::Any, false), |setting| match explain(&setting, &options) {
        Ok(explanation) => {
            check_laws(&setting, &explanation);
            answered += 1;
        }
        Err(error) => assert!(error.to_string().contains("max"), "{error}"),
    });
    assert!(answered > 150, "{answered}");
}

#[test]
fn a_stopped_search_brackets_the_true_cost() {
    let mut early = 0;
    for_each(300, settings(Curves::Mixed, false), |setting| {
        let explanation = explain(&setting, &stopped()).unwrap();
        check_laws(&setting, &explanation);
        if let Some((bracket, exact)) = explanation.cost().zip(explained(&setting).cost()) {
            assert!(bracket.contains(exact.start()));
        }
        early += usize::from(matches!(explanation.best.verdict, Verdict::Stopped(..)));
    });
    assert!(early > 30, "{early}");
}

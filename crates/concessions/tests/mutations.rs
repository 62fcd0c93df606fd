//! The solvers' own proofs, offered for false claims and damaged in every line. Brute force is the judge.

#![allow(clippy::disallowed_methods, reason = "a test knows which kinds of term its settings have")]

#[allow(dead_code)]
#[path = "door/draw.rs"]
mod draw;

use concessions::model::{Curve, Point, Shape};
use concessions::{Answer, Deal, Goal, Options, Outcome, Plan, Rational, Setting, Verdict, proof};
use draw::{Curves, settings};
use proptest::prelude::*;
use seeds::for_each;

/// The feasible outcomes at breakpoints and, where there are slopes, at the `max` and one value between.
fn deals(setting: &Setting) -> Vec<Deal> {
    let extend = |starts: Vec<Vec<Rational>>, variable| {
        let mut values = setting.breakpoints(variable);
        if setting.classify().steps().is_err() {
            values.extend([Rational::new(1, 3), setting.max(variable).cloned().unwrap_or(50.into())]);
        }
        starts.iter().flat_map(|start| values.iter().map(|x| [&start[..], std::slice::from_ref(x)].concat())).collect()
    };
    let outcomes = setting.variables().fold(vec![Vec::new()], extend).into_iter();
    outcomes.filter_map(|values| Deal::new(setting, Outcome::new(setting, values).ok()?).ok()).collect()
}

/// Whether `deal` shows the answer to be false.
fn refutes(setting: &Setting, answer: &Answer, deal: &Deal) -> bool {
    match (&answer.goal, &answer.verdict) {
        (_, Verdict::Optimal(best)) => deal.welfare() > best.welfare(),
        (Goal::AtLeast(target), Verdict::None) => deal.welfare() >= target,
        (_, Verdict::None) => !deal.outcome().is_trivial(setting),
        (_, Verdict::Maximal(top)) => setting.terms().iter().any(|term| {
            let (x, y) = (&deal.outcome()[term.variable], &top.outcome()[term.variable]);
            x > y && term.curve.value(x) != term.curve.value(y)
        }),
        _ => false,
    }
}

/// The setting with one curve's utilities raised by 1.
fn changed(setting: &Setting, which: usize) -> Setting {
    let mut builder = Setting::builder();
    for agent in setting.agents() {
        let mut described = builder.agent(setting.agent_name(agent));
        for variable in setting.controls(agent) {
            described.controls_with(setting.variable_name(variable), setting.max(variable).cloned());
        }
    }
    for (index, term) in setting.terms().iter().enumerate() {
        let raised = |point: &Point| (point.x.clone(), &point.utility + Rational::from(i32::from(index == which)));
        let points = term.curve.points().iter().map(raised);
        let steps = matches!(term.curve.shape(), Shape::Steps(_));
        let curve = if steps { Curve::steps(points) } else { Curve::linear(points) }.unwrap();
        builder.agent(setting.agent_name(term.agent)).curve(setting.variable_name(term.variable), curve);
    }
    builder.build().unwrap()
}

/// The answer's claim, made about `deal` instead, or against it.
fn moved(answer: &Answer, deal: &Deal) -> Answer {
    let mut moved = answer.clone();
    match (&mut moved.goal, &mut moved.verdict) {
        (_, Verdict::Optimal(claimed) | Verdict::Maximal(claimed)) => *claimed = deal.clone(),
        (Goal::AtLeast(target), _) => *target = deal.welfare().clone(),
        _ => {}
    }
    moved
}

/// The proof itself, and with each of its first lines left out, doubled or altered.
fn variations(text: &str) -> Vec<String> {
    let lines: Vec<_> = text.split_inclusive('\n').collect();
    let mut all = vec![text.to_owned()];
    for (index, line) in lines.iter().enumerate().skip(1).take(8) {
        let swapped = line.replace('b', "B").replace('c', "w");
        let replacements =
            ["", "s\n", "r\n", &line.repeat(2), &swapped, &line.replace(":", ":1"), &line.replace(" 0", " 1")];
        all.extend(replacements.map(|new| [&lines[..index], &[new], &lines[index + 1..]].concat().concat()));
    }
    all
}

#[derive(Debug, Default)]
struct Refused {
    worse_outcomes: usize,
    changed_settings: usize,
    dropped_branches: usize,
    negative_weights: usize,
}

fn mutate(setting: &Setting, goal: &Goal, which: usize, refused: &mut Refused) -> Option<Answer> {
    let mut text = Vec::new();
    let answer = Plan::new(setting, goal).ok()?.solve_with_proof(&Options::default(), &mut text).unwrap();
    if !matches!(answer.verdict, Verdict::Optimal(_) | Verdict::Maximal(_) | Verdict::None) {
        return None;
    }
    let text = String::from_utf8(text).unwrap();
    let accepts =
        |setting: &Setting, answer: &Answer, text: &str| proof::check(setting, answer, text.as_bytes()).is_ok();
    assert!(accepts(setting, &answer, &text));

    // Damage that no proof survives.
    let lines: Vec<_> = text.split_inclusive('\n').collect();
    for (index, line) in lines.iter().enumerate() {
        let with = |new: &str| [&lines[..index], &[new], &lines[index + 1..]].concat().concat();
        assert!(!accepts(setting, &answer, &lines[..index].concat()), "cut before line {index}:\n{text}");
        if line.starts_with(['c', 's']) && lines.iter().any(|line| line.starts_with(['b', 'B'])) {
            assert!(!accepts(setting, &answer, &with("")), "without line {index}:\n{text}");
            refused.dropped_branches += 1;
        }
        if line.starts_with(['w', 'c']) && line.contains(':') {
            assert!(!accepts(setting, &answer, &with(&line.replace(':', ":-1"))), "{text}");
            refused.negative_weights += 1;
        }
    }

    // The nearest false claims, in this setting and in a changed one.
    let other = changed(setting, which % setting.terms().len().max(1));
    for (setting, count) in [(setting, &mut refused.worse_outcomes), (&other, &mut refused.changed_settings)] {
        let mut deals = deals(setting);
        let same = answer.deal().and_then(|deal| Deal::new(setting, deal.outcome().clone()).ok());
        deals.extend(same.clone());
        deals.sort_by_key(|deal| -deal.welfare());
        let claims = same.iter().chain(&deals).map(|deal| moved(&answer, deal));
        for claim in claims.filter(|claim| deals.iter().any(|deal| refutes(setting, claim, deal))).take(2) {
            for text in variations(&text) {
                assert!(!accepts(setting, &claim, &text), "{}was accepted with\n{text}", claim.to_json(setting));
            }
            *count += 1;
        }
    }
    Some(answer)
}

fn mutate_all(cases: u32, settings: impl Strategy<Value = Setting>) -> Refused {
    let mut refused = Refused::default();
    for_each(cases, (settings, any::<usize>()), |(setting, which)| {
        let best = mutate(&setting, &Goal::Welfare, which, &mut refused).and_then(|answer| answer.value());
        let beyond = best.map(|best| Goal::AtLeast(best + Rational::new(1, 7)));
        for goal in [Goal::Feasible, Goal::Maximal].into_iter().chain(beyond) {
            mutate(&setting, &goal, which, &mut refused);
        }
    });
    let Refused { worse_outcomes, changed_settings, negative_weights, .. } = refused;
    assert!(worse_outcomes.min(changed_settings).min(negative_weights) >= 10, "too few were tried: {refused:?}");
    refused
}

#[test]
fn search_trees_prove_nothing_false() {
    // Projects that help some and hurt others, which takes branching.
    let packages = prop::collection::vec(-20..=21, 4 * 9).prop_map(|worth| {
        let mut setting = Setting::builder();
        for (index, worth) in worth.into_iter().enumerate() {
            let (mut agent, project) = (setting.agent((index % 4).to_string()), (index / 4).to_string());
            agent.steps(&project, [(1, worth)]);
            if index % 4 == 0 {
                agent.controls(&project);
            }
        }
        setting.build().unwrap()
    });
    let refused = mutate_all(40, packages);
    assert!(refused.dropped_branches >= 10, "too few were tried: {refused:?}");
}

#[test]
fn proofs_about_small_settings_prove_nothing_false() {
    for curves in [Curves::Steps, Curves::Concave, Curves::Mixed] {
        let small = |monotone| settings(curves, monotone).prop_filter("too large", |s| s.variables().len() < 4);
        mutate_all(100, prop_oneof![small(false), small(true)]);
    }
}

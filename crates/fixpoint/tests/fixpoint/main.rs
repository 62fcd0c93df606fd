//! Algorithm 1 through its public interface.

#![allow(clippy::disallowed_methods, reason = "a test knows which kinds of term its settings have")]

mod blame;
mod closures;
mod filter;
mod interface;
mod joint;
mod oracle;
mod quadratics;
mod random;
mod slopes;
mod steps;

use concessions_fixpoint::model::{Goal, Options, Rational, Setting, Verdict};

fn verdict(setting: &Setting, goal: Goal) -> Verdict {
    concessions_fixpoint::solve(setting, &goal, &Options::default()).unwrap().verdict
}

/// The values of the maximal outcome, which must be exact.
#[track_caller]
fn maximal(setting: &Setting) -> Vec<Rational> {
    match verdict(setting, Goal::Maximal) {
        Verdict::Maximal(deal) => deal.outcome().values().to_vec(),
        other => panic!("{other:?} for {setting:?}"),
    }
}

fn number(text: &str) -> Rational {
    text.parse().unwrap()
}

fn numbers(text: &str) -> Vec<Rational> {
    text.split_whitespace().map(number).collect()
}

/// A setting from each agent's `max`, or "", and its utility in RON. The variables are x, y and z.
fn small(agents: &[(&str, &str)]) -> Setting {
    let agent = |(name, (max, utility)): (&str, &(&str, &str))| {
        let max = if max.is_empty() { String::new() } else { format!(", max: {max}") };
        format!("(name: {:?}, controls: [(name: {name:?}{max})], utility: {{{utility}}}),", name.to_uppercase())
    };
    let agents: String = ["x", "y", "z"].into_iter().zip(agents).map(agent).collect();
    Setting::from_ron(&format!("Setting(version: 1, agents: [{agents}])")).unwrap()
}

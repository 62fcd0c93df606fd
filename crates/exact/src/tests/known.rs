//! The check that holds a known optimum must fail where a step excludes it. Sound searches pass it in the soak test.

use concessions_model::flat::{Flat, Links};
use concessions_model::{AgentId, Goal, Options, Outcome, Rational};

use super::settings::ring;
use super::{one_thread, solve};
use crate::compile::{self, Model, Scope};
use crate::problem::{Derived, Inequality, Problem, VarId};
use crate::query::Query;
use crate::run::{Config, Run};
use crate::search::Search;
use crate::target::Target;

/// Runs `step` on a search that knows the best deal, which is worth the value given.
fn with_known(step: impl FnOnce(&mut Search, &Outcome, Rational)) {
    let setting = ring(1, 4, 8, 3);
    let answer = solve(&setting, &Goal::Welfare, &one_thread(), &Config::default());
    let outcome = answer.deal().unwrap().outcome();
    let (options, config) = (Options::default(), Config { known: Some(outcome.clone()), ..Config::default() });
    let model = Model::new(Flat::new(&setting, Links::Needed).unwrap());
    let problem = compile::tabulate(&model, &Scope::whole(&model), None, &options.stop).unwrap();
    let run = Run::new(&options, &config, crate::strategy::solve);
    step(&mut Search::new(&problem, &Query::maximise(Target::Any), &run), outcome, answer.value().unwrap());
}

#[test]
fn a_true_bound_passes() {
    with_known(|search, _, best| {
        search.refute(Target::above(best.clone()), search.run.log());
        assert_eq!(search.bound(), Some(&best));
    });
}

#[test]
#[should_panic(expected = "a bound rules out the known deal")]
fn a_bound_below_the_optimum_fails() {
    with_known(|search, _, best| search.refute(Target::at_least(best), search.run.log()));
}

#[test]
#[should_panic(expected = "a derived row rules out the known deal")]
fn a_cut_through_the_optimum_fails() {
    with_known(|search, outcome, _| {
        let (problem, first): (&Problem, _) = (search.problem, VarId::default());
        let used = problem.point_of(outcome.values()).unwrap().levels[first];
        let entries = problem.levels_of(first).map(|level| -i64::from(level == used)).collect();
        let stronger = problem.with_rows(
            |_| true,
            &[Derived {
                inequality: Inequality { constant: 0, terms: vec![(first, entries)] },
                number: AgentId::new(0),
            }],
        );
        search.known.as_ref().unwrap().assert_satisfies(&search.target(), &stronger);
    });
}

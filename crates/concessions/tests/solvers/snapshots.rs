//! Each solver's answer to each goal on each fixture. An answer reaches its snapshot only once it is verified.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};

use concessions::{Answer, Goal, Options, Rational, Setting, Stop};

use crate::case::{Budget, EACH_METHOD};
use crate::family::Family;
use crate::question::Question;
use crate::tally::check_allowed;
use crate::trial::Trial;

fn in_crate(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// The files under `folder` with this extension, each with its path as a name such as `paper-sale`.
fn files(folder: &Path, extension: &str) -> BTreeSet<(String, PathBuf)> {
    let mut found = BTreeSet::new();
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let stem = path.file_stem().unwrap().to_string_lossy().into_owned();
        if path.is_dir() {
            found.extend(files(&path, extension).into_iter().map(|(name, path)| (format!("{stem}-{name}"), path)));
        } else if path.extension().is_some_and(|other| other == extension) {
            found.insert((stem, path));
        }
    }
    found
}

fn fixtures() -> impl Iterator<Item = (String, Setting)> {
    let read = |path| Setting::from_ron(&fs::read_to_string(path).unwrap()).unwrap();
    files(&in_crate("../../fixtures"), "ron").into_iter().map(move |(name, path)| (name, read(path)))
}

fn fixture(name: &str) -> Setting {
    fixtures().find(|fixture| fixture.0 == name).unwrap().1
}

/// The target of a fixture whose title states one, as Theorem 5's does.
fn stated_target(setting: &Setting) -> Option<Rational> {
    setting.name()?.split_once("K = ")?.1.split(' ').next()?.parse().ok()
}

/// The JSON form, without what the heading says or what changes from run to run.
fn describe(text: &mut String, setting: &Setting, answer: &Answer) {
    let json: serde_json::Value = serde_json::from_str(&answer.to_json(setting)).unwrap();
    writeln!(text, "{:?} by {}: {}", answer.goal, answer.method.name(), answer.verdict.status()).unwrap();
    for (key, value) in json.as_object().unwrap() {
        if !["version", "goal", "method", "status", "stats"].contains(&key.as_str()) {
            writeln!(text, "  {key}: {}", value.to_string().replace('"', "").replace(',', ", ")).unwrap();
        }
    }
}

#[test]
fn every_solver_on_every_fixture() {
    let mut settings = insta::Settings::clone_current();
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    let _bound = settings.bind_to_scope();
    for (name, setting) in fixtures() {
        let (mut text, options) = (String::new(), Options::default().with_threads(2));
        let goals = [Goal::Welfare, Goal::Feasible, Goal::Maximal];
        for goal in goals.into_iter().chain(stated_target(&setting).map(Goal::AtLeast)) {
            let question = Question::new(&setting, &goal, &options);
            let mut trial = Trial::new(&question, Budget::of(&setting), 2);
            let answers = trial.put_to_all(EACH_METHOD).unwrap_or_else(|fault| panic!("{name}, {goal:?}, {fault}"));
            check_allowed(Family::Mixed, &trial.excuses).unwrap_or_else(|fault| panic!("{name}, {goal:?}, {fault}"));
            if question.is_curved && question.truth.is_unknown() && goal == Goal::Welfare {
                // Brute force does not cover this. The other answers are held to the first's bound.
                question.check_duals(&answers[0]).unwrap_or_else(|fault| panic!("{name}: {fault}"));
            }
            answers.iter().for_each(|answer| describe(&mut text, &setting, answer));
        }
        insta::assert_snapshot!(name, text);
    }
}

#[test]
fn a_search_that_is_stopped_at_once() {
    let (setting, options) = (fixture("climate"), Options::default().with_stop(Stop::default().when(|| true)));
    let stopped = concessions::solve(&setting, &Goal::Welfare, &options).unwrap();
    let finished = concessions::solve(&setting, &Goal::Welfare, &Options::default()).unwrap();
    assert_eq!(stopped.verdict.status(), "stopped");
    assert!(stopped.bound().is_none_or(|bound| Some(bound) >= finished.value()));
}

#[test]
fn every_snapshot_has_its_fixture() {
    let fixtures: Vec<_> = fixtures().map(|(name, _)| name).collect();
    for (name, path) in files(&in_crate("tests/solvers/snapshots"), "snap") {
        assert!(fixtures.contains(&name), "{} has no fixture: remove it", path.display());
    }
}

#[test]
fn reductions_give_the_answer_in_their_name() {
    for (name, setting) in fixtures().filter(|(name, _)| name.starts_with("reductions-")) {
        let goal = stated_target(&setting).map_or(Goal::Feasible, Goal::AtLeast);
        let answer = concessions::solve(&setting, &goal, &Options::default()).unwrap();
        assert_eq!(answer.verdict.status(), if name.ends_with("-yes") { "found" } else { "none" }, "{name}");
    }
}

#[test]
fn against_the_equilibrium_eurasia_loses_too() {
    let setting = fixture("climate-equilibrium");
    let holdouts = concessions::explain(&setting, &Options::default()).unwrap().unconstrained.holdouts();
    assert_eq!(holdouts, ["South Africa", "Eurasia"].map(|name| setting.agent(name).unwrap()));
}

#[test]
fn the_cuts_that_are_best_for_the_world_leave_south_africa_worse_off() {
    for setting in ["climate", "climate-quadratic"].map(fixture) {
        let explanation = concessions::explain(&setting, &Options::default()).unwrap();
        assert!(explanation.unconstrained.holdouts().contains(&setting.agent("South Africa").unwrap()));
    }
}

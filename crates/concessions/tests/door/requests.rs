//! Requests: their rules, their messages, and what a response holds beyond what its driver gives.

use std::num::NonZeroUsize;

use concessions::model::{Spelling, Submission};
use concessions::request::{self, Error, Reported, Request, Response, Solve, Solved, Verified, Verify, respond};
use concessions::{Goal, Objective, Options, Outcome, Setting};
use seeds::after_polls;

use crate::{setting, stopped};

/// Two filters would be best, but Upton would refuse them.
fn river() -> Setting {
    setting(
        r#"(name: "Upton", controls: [(name: "filters")], utility: {"filters": Steps([(1, -40), (2, -100)]), "road": Steps([(1, 55)])}),
           (name: "Lowford", controls: [(name: "road")], utility: {"filters": Steps([(1, 90), (2, 160)]), "road": Steps([(1, -60)])})"#,
    )
}

fn solve(change: impl FnOnce(&mut Solve)) -> Request {
    let mut solve = Solve::default();
    change(&mut solve);
    Request::Solve(solve)
}

fn solved(request: &Request, options: &Options) -> Solved {
    match respond(&river(), request, options).unwrap() {
        Response::Solve(solved) => *solved,
        other => panic!("{other:?}"),
    }
}

fn reported(setting: &Setting, options: &Options) -> Reported {
    match respond(setting, &Request::Report(request::Report::default()), options).unwrap() {
        Response::Report(reported) => *reported,
        other => panic!("{other:?}"),
    }
}

fn verified(submission: Submission, proof: Option<Vec<u8>>) -> Result<Verified, Error> {
    let mut verify = Verify::new(submission);
    verify.proof = proof;
    match respond(&river(), &Request::Verify(verify), &Options::default())? {
        Response::Verify(verified) => Ok(*verified),
        other => panic!("{other:?}"),
    }
}

fn outcome(filters: i32, road: i32) -> Submission {
    Submission::Outcome(Outcome::named(&river(), [("filters", filters), ("road", road)]).unwrap())
}

#[test]
fn parameters_that_clash_are_named_as_the_caller_writes_them() {
    type Change = fn(&mut Solve);
    let goal: Change = |solve| solve.question.goal = Goal::Nash;
    let then: Change = |solve| solve.question.then = Some(Goal::Leximin);
    let weights: Change = |solve| solve.question.weights.push(("Upton".to_owned(), 2.into()));
    let at_least: Change = |solve| solve.at_least = Some(1.into());
    let top: Change = |solve| solve.top = NonZeroUsize::new(2);
    let proof: Change = |solve| solve.proof = true;
    let clashes = [
        (then, goal, "--goal", "goal="),
        (goal, weights, "--weight", "weights="),
        (at_least, goal, "--goal", "goal="),
        (at_least, then, "--then", "then="),
        (top, goal, "--goal", "goal="),
        (top, then, "--then", "then="),
        (top, at_least, "--at-least", "at_least="),
        (top, proof, "--proof", "proof="),
    ];
    for (first, second, flag, keyword) in clashes {
        assert!(solve(first).check().is_ok() && solve(second).check().is_ok(), "{flag}");
        let both = solve(|solve| [first, second].iter().for_each(|change| change(solve)));
        for error in [both.check().unwrap_err(), respond(&river(), &both, &Options::default()).unwrap_err()] {
            assert!(matches!(error, Error::Usage(_)) && error.to_string().ends_with(flag), "{error}");
            let message = error.message(Spelling::Keywords);
            assert!(message.ends_with(keyword) && !message.contains("--"), "{message}");
        }
    }
}

#[test]
fn only_leximin_breaks_ties() {
    let error = solve(|solve| solve.question.then = Some(Goal::Nash)).check().unwrap_err();
    assert_eq!(error.to_string(), "the goal nash breaks no ties: take --then leximin");
}

#[test]
fn a_report_has_transfers_only_with_clubs() {
    let mut report = request::Report::default();
    report.transfers = true;
    assert!(matches!(Request::Report(report.clone()).check(), Err(Error::Usage(_))));
    report.clubs = true;
    assert!(Request::Report(report).check().is_ok());
}

#[test]
fn the_weights_are_those_of_the_request() {
    let options = Options::default().with_objective(Objective::weighted(&river(), [("Upton", 3)]).unwrap());
    assert_eq!(solved(&solve(|_| {}), &options).answer.value(), Some(45.into()));
    let weighted = solve(|solve| solve.question.weights.push(("Upton".to_owned(), 2.into())));
    assert_eq!(solved(&weighted, &options).answer.value(), Some(60.into()));
}

#[test]
fn a_start_is_kept_or_refused() {
    let from = |start| solve(|solve| solve.start = Some(start));
    assert_eq!(solved(&from(outcome(1, 1)), &stopped()).answer.value(), Some(45.into()));
    assert!(matches!(respond(&river(), &from(outcome(2, 0)), &stopped()), Err(Error::Start(_))));
}

#[test]
fn a_proof_passes_from_one_request_to_the_next() {
    let request = solve(|solve| solve.proof = true);
    let Solved { answer, proof, .. } = solved(&request, &Options::default());
    let answer = || Submission::Answer(answer.clone().into());
    assert!(verified(answer(), proof.clone()).unwrap().has_valid_proof);
    assert!(!verified(answer(), None).unwrap().has_valid_proof);
    assert!(matches!(verified(answer(), Some(Vec::new())), Err(Error::Proof(_))));
    assert!(matches!(verified(outcome(1, 1), proof), Err(Error::BareOutcome)));
    assert_eq!(solved(&request, &stopped()).proof, None);
}

#[test]
fn an_outcome_that_is_not_feasible_fails_its_check() {
    assert!(verified(outcome(1, 1), None).is_ok());
    assert!(matches!(verified(outcome(2, 0), None), Err(Error::Infeasible(..))));
}

#[test]
fn a_trace_holds_what_each_round_changes() {
    let sizes = |most| {
        let trace = solved(&solve(|solve| solve.trace = Some(most)), &Options::default()).trace.unwrap();
        trace.rounds.iter().map(Vec::len).collect::<Vec<_>>()
    };
    assert_eq!([sizes(1), sizes(100)], [vec![1], vec![1, 0]]);
}

#[test]
fn a_report_is_whole_or_says_that_it_was_stopped() {
    let statuses = |reported: &Reported| -> Vec<_> {
        reported.fair.iter().map(|(_, answer)| answer.as_ref().unwrap().verdict.status()).collect()
    };
    for polls in 0.. {
        let stop = after_polls(polls);
        let reported = reported(&river(), &Options::default().with_threads(1).with_stop(stop.clone()));
        if !reported.is_stopped {
            assert_eq!(statuses(&reported), ["optimal"; 3], "after {polls} polls");
            assert!(reported.front.unwrap().unwrap().is_complete(), "after {polls} polls");
        }
        if !stop.is_due() {
            assert!(!reported.is_stopped);
            break;
        }
    }
}

#[test]
fn a_report_keeps_why_a_fair_goal_has_no_answer() {
    // The fund has no veto, so it can be made to pay A without limit.
    let mut builder = Setting::builder();
    builder.agent("A").controls("a").steps("a", [(1, -1)]).linear("grant", [(1, 1)]);
    builder.agent("B").steps("a", [(1, 5)]);
    builder.agent("Fund").veto(false).controls("grant").linear("grant", [(1, -2)]);
    let reported = reported(&builder.build().unwrap(), &Options::default());
    assert!(matches!(reported.fair.last(), Some((Goal::KalaiSmorodinsky, Err(_)))), "{:?}", reported.fair);
}

/// Ash breaks even at two thirds of a unit, which no decimal is.
#[test]
fn a_start_that_misses_by_a_rounding_error_is_moved() {
    let mut trade = Setting::builder();
    trade.agent("Ash").controls("work").linear("work", [(1, -3)]).steps("grant", [(1, 2)]);
    trade.agent("Birch").controls("grant").steps("grant", [(1, -1)]).linear("work", [(1, 8)]);
    trade.issue("day", ["Monday", "Friday"]);
    trade.agent("Birch").options("day", [("Friday", 5)]).reserve(0);
    trade.agent("Ash").reserve(0);
    let trade = trade.build().unwrap();
    let respond = |work: &str, polls: u64| {
        let mut solve = Solve::default();
        let start = format!(r#"{{"work": {work}, "grant": 1, "day": "Monday"}}"#);
        solve.start = Some(concessions::model::Submission::from_json(&trade, &start).unwrap());
        let prepared = solve.prepare(&trade, &Options::default().with_stop(seeds::after_polls(polls)));
        prepared.map(|(_, options, note)| (options.start.unwrap(), note.is_some()))
    };
    let (start, has_note) = respond("0.6666666666666667", u64::MAX).unwrap();
    assert!(has_note && start.is_feasible(&trade) && start.choices()[0].index() == 0);
    assert!((start.values()[0].to_f64() - 2.0 / 3.0).abs() < 1e-9);
    assert!(!respond("0.6666666666666666", 0).unwrap().1);
    assert!(respond("0.666667", u64::MAX).is_err());
}

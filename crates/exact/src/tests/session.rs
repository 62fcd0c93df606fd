//! A session answers each question as a fresh search of the narrowed setting would.

use concessions_base::Random;
use concessions_model::{Deal, Goal, Objective, Options, Outcome, Rational, Setting, Verdict};

use super::medium::election;
use super::settings::{awkward, between, middling};
use super::slopes::brute_force::{self, Best, Narrowing};
use super::slopes::draw::{self, SMALL};
use super::{after_polls, for_cases, for_seeds, one_thread};
use crate::{Error, Session};

/// Changes one floor or one range.
fn narrow(setting: &Setting, session: &mut Session, narrowing: &mut Narrowing, random: &mut Random) {
    if random.below(2) == 0 {
        let Some(agent) = setting.agents().nth(random.below(setting.agents().len())) else { return };
        let floor = Rational::new(between(random, 0, 6), 2);
        session.set_floor(agent, floor.clone());
        narrowing.floors.insert(agent, floor);
    } else if let Some(variable) = setting.variables().nth(random.below(setting.variables().len())) {
        let min = Rational::new(between(random, 0, 5), 2);
        let max = (random.below(3) > 0).then(|| &min + Rational::new(between(random, 0, 4), 2));
        let is_empty = setting.max(variable).is_some_and(|max| *max < min);
        match session.set_range(variable, min.clone(), max.clone()) {
            Ok(()) => _ = narrowing.ranges.insert(variable, (min, max)),
            Err(error) => assert!(is_empty && matches!(error, Error::EmptyRange(_))),
        }
    }
}

fn check_questions(setting: &Setting, objective: &Objective, seed: u64) {
    let (mut session, mut narrowing, random) =
        (Session::new(setting).unwrap(), Narrowing::default(), &mut Random(seed));
    for _ in 0..5 {
        let objective = if random.below(3) == 0 { &Objective::default() } else { objective };
        let answer = session.solve(&Goal::Welfare, &one_thread().with_objective(objective.clone())).unwrap();
        let found = match (&answer.verdict, answer.bound()) {
            (Verdict::None, _) => None,
            (Verdict::Unbounded(_), _) => Some(Best::Unbounded),
            (verdict, value) => Some(Best::Finite { value: value.unwrap(), attained: verdict.status() == "optimal" }),
        };
        assert_eq!(found, brute_force::best_within(setting, objective, &narrowing), "{narrowing:?} {setting:?}");
        assert!(answer.deal().is_none_or(|deal| narrowing.allows(deal)), "{narrowing:?} {setting:?}");
        narrow(setting, &mut session, &mut narrowing, random);
    }
}

#[test]
fn ranges_floors_and_objectives_agree_with_brute_force() {
    let cases = (draw::problem(SMALL), proptest::num::u64::ANY);
    for_cases(400, cases, |((setting, objective), seed)| check_questions(&setting, &objective, seed));
    for_seeds(300, |seed| {
        let setting = awkward(seed);
        if setting.variables().len() <= 3 {
            check_questions(&setting, &Objective::default(), seed);
        }
    });
}

#[test]
fn a_stopped_search_returns_no_less_than_its_start() {
    for setting in [middling(1), middling(2), election(1, 40, 8)] {
        let mut session = Session::new(&setting).unwrap();
        let best = session.solve(&Goal::Welfare, &one_thread()).unwrap();
        let from_best = one_thread().with_start(best.deal().unwrap().outcome().clone());
        let mut value = |options: Options| session.solve(&Goal::Welfare, &options).unwrap().value();
        assert!(value(one_thread().with_stop(after_polls(0))) < best.value());
        assert_eq!(value(from_best.clone().with_stop(after_polls(0))), best.value());
        assert_eq!(session.solve(&Goal::Welfare, &from_best).unwrap().verdict, best.verdict);
    }
}

#[test]
fn a_start_that_is_no_deal_is_passed_over() {
    let mut setting = Setting::builder();
    setting.agent("Ash").controls("x").steps("x", [(1, 1), (2, -1)]);
    setting.agent("Birch").steps("x", [(1, 1), (2, 9)]);
    let setting = setting.build().unwrap();
    let start = Outcome::named(&setting, [("x", 2)]).unwrap();
    assert!(Deal::new(&setting, start.clone()).is_err());
    let options = one_thread().with_start(start);
    assert_eq!(crate::solve(&setting, &Goal::Welfare, &options).unwrap().value(), Some(2.into()));
}

#[test]
fn a_session_refuses_quadratics() {
    let mut setting = Setting::builder();
    setting.agent("Ash").controls("x").quadratic("x", 2, -1);
    let refusal = Session::new(&setting.build().unwrap()).err().unwrap();
    assert_eq!(
        refusal.to_string(),
        "a session takes only steps and straight lines, but Ash's curve for x is quadratic"
    );
}

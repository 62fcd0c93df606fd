//! An amount between two steps is accepted in every version, wherever it changes no total.

use concessions::exact::Session;
use concessions::model::{Curve, Ray, Rejection, SettingBuilder, VariableId};
use concessions::{Answer, Deal, Goal, Method, Options, Outcome, Plan, Rational, Setting, Verdict, proof};

use crate::number;

/// Filters have steps at 1 and 2, and the best deal has the second of them and the road.
fn river(more: impl FnOnce(&mut SettingBuilder)) -> SettingBuilder {
    let mut river = Setting::builder();
    river.agent("Upton").controls("filters").steps("filters", [(1, -40), (2, -50)]).steps("road", [(1, 55)]);
    river.agent("Lowford").controls("road").steps("filters", [(1, 90), (2, 160)]).steps("road", [(1, -60)]);
    more(&mut river);
    river
}

/// Additions that leave every utility as it is, and under which no amount of filters between steps changes a total.
const HARMLESS: [fn(&mut SettingBuilder); 5] = [
    |_| {},
    |river| _ = river.unit("EUR"),
    |river| _ = river.total("cost").weight("filters", 0),
    |river| _ = river.total("cost").curve("filters", Curve::steps([(1, 3), (2, 4)]).unwrap()).min(0),
    |river| _ = river.total("cost").weight("road", 2),
];

fn settings() -> impl Iterator<Item = Setting> {
    HARMLESS.into_iter().map(|more| river(more).build().unwrap())
}

fn outcome(setting: &Setting, filters: &str) -> Result<Outcome, Rejection> {
    Outcome::named(setting, [("filters", number(filters)), ("road", Rational::ONE)])
}

fn claim(goal: Goal, verdict: Verdict) -> Answer {
    Answer::new(goal, Default::default(), Method::Exact, verdict)
}

#[test]
fn it_comes_to_the_same_as_the_step_below() {
    for setting in settings() {
        for (between, step) in [("1.5", "1"), ("7", "2")] {
            let [between, step] = [between, step].map(|x| Deal::new(&setting, outcome(&setting, x).unwrap()).unwrap());
            assert_eq!((between.utilities(), between.totals()), (step.utilities(), step.totals()));
        }
        let below_the_first = Outcome::named(&setting, [("filters", number("0.5"))]).unwrap();
        assert_eq!(setting.certify_nontrivial(below_the_first), Err(Rejection::Trivial));
    }
}

#[test]
fn it_is_refused_where_it_would_change_a_total() {
    let weighted = || river(|river| _ = river.total("cost").weight("filters", 3));
    let setting = weighted().build().unwrap();
    assert!(matches!(outcome(&setting, "1.5"), Err(Rejection::OffBreakpoints { .. })));
    assert!(outcome(&setting, "2").is_ok());

    let mut with_baseline = weighted();
    with_baseline.baseline().value("filters", number("1.5"));
    assert!(with_baseline.build().unwrap_err().to_string().contains("takes only 0 and its breakpoints"));

    let mut session = Session::new(&setting).unwrap();
    assert!(session.set_range(VariableId::new(0), number("1.2"), Some(number("1.7"))).is_err());
}

#[test]
fn an_answer_that_has_it_is_read_and_proved() {
    for setting in settings() {
        for goal in [Goal::Welfare, Goal::Maximal, Goal::Leximin] {
            let mut text = Vec::new();
            let plan = Plan::new(&setting, &goal).unwrap();
            let solved = plan.solve_with_proof(&Options::default(), &mut text).unwrap();
            let best = &solved.deal().unwrap().outcome().values()[0];
            let check = |filters: Rational| {
                let deal = Deal::new(&setting, outcome(&setting, &filters.to_string()).unwrap()).unwrap();
                let verdict = if goal == Goal::Maximal { Verdict::Maximal(deal) } else { Verdict::Optimal(deal) };
                let saved = claim(goal.clone(), verdict).to_json(&setting);
                proof::check(&setting, &Answer::from_json(&setting, &saved).unwrap(), &text[..])
            };
            check(best + number("0.5")).unwrap();
            // Just short of a step is not as good as the step.
            assert!(check(number("1.99")).is_err() || *best == Rational::ONE, "{goal:?}");
        }
    }
}

#[test]
fn a_direction_may_pass_between_steps() {
    for more in HARMLESS {
        let mut setting = river(more);
        setting.agent("Visitor").controls("praise").linear("praise", [(1, 1)]);
        let setting = setting.build().unwrap();
        let from = Deal::new(&setting, outcome(&setting, "1").unwrap()).unwrap();
        let direction = [0, 2].map(|index| (VariableId::new(index), Rational::ONE));
        let saved = claim(Goal::Welfare, Verdict::Unbounded(Ray::new(from, direction.to_vec()))).to_json(&setting);
        let answer = Answer::from_json(&setting, &saved).unwrap();
        proof::check(&setting, &answer, "concessions-proof 1\nu 0:1 2:1\nend\n".as_bytes()).unwrap();
    }
}

#[test]
fn a_start_and_a_range_may_have_it() {
    for setting in settings() {
        let mut options = crate::stopped();
        options.start = Some(outcome(&setting, "2.5").unwrap());
        assert_eq!(concessions::solve(&setting, &Goal::Welfare, &options).unwrap().value(), Some(105.into()));

        let mut session = Session::new(&setting).unwrap();
        session.set_range(VariableId::new(0), number("1.2"), Some(number("1.7"))).unwrap();
        let answer = session.solve(&Goal::Welfare, &Options::default()).unwrap();
        assert_eq!(answer.deal().unwrap().outcome(), &outcome(&setting, "1.2").unwrap());
    }
}

#[test]
fn a_baseline_that_has_it_gives_the_answers_of_the_step_below() {
    let goals = [Goal::Welfare, Goal::Feasible, Goal::Maximal, Goal::Leximin, Goal::Nash, Goal::KalaiSmorodinsky];
    for more in HARMLESS {
        for (between, step) in [("0.5", "0"), ("1.5", "1"), ("2.5", "2")] {
            let settings = [between, step].map(|filters| {
                let mut setting = river(more);
                setting.baseline().value("filters", number(filters));
                setting.build().unwrap()
            });
            for goal in &goals {
                let [between, step] = settings.each_ref().map(|setting| {
                    let answer = concessions::solve(setting, goal, &Options::default()).unwrap();
                    (answer.verdict.status(), answer.deal().map(|deal| deal.utilities().to_vec()))
                });
                assert_eq!(between, step, "{goal:?} in {:?}", settings[0]);
            }
        }
    }
}

//! The VCG mechanism.

use concessions::incentives::NoPayment;
use concessions::model::{AgentId, Curve, VariableId};
use concessions::{Error, Options, Outcome, Rational, Setting, payments};
use concessions_math::piecewise::Piecewise;
use seeds::{Dice, joint_setting};

use super::{Extras, finite_setting, li_and_rus, outcomes};
use crate::{setting, stopped};

fn one_thread() -> Options {
    Options::default().with_threads(1)
}

fn keeps_limits(setting: &Setting, outcome: &Outcome) -> bool {
    setting.limits().all(|(total, limit, at)| !limit.room(at, &outcome.total(setting, total)).is_negative())
}

#[test]
fn payments_agree_with_brute_force() {
    let (mut impossible, mut indispensable) = (0, 0);
    for seed in 0..seeds::scaled(240) {
        let dice = &mut Dice::new(seed);
        let extras = dice.pick(&[Extras::Nothing, Extras::Totals, Extras::Everything, Extras::Everything]);
        let setting = &finite_setting(dice, 3, extras);
        let allowed: Vec<_> = outcomes(setting).into_iter().filter(|outcome| keeps_limits(setting, outcome)).collect();
        let welfare = |outcome: &Outcome| outcome.utilities(setting).iter().sum::<Rational>();
        let found = payments(setting, &Options::default().with_threads(1 + seed as usize % 2));
        let Some(most) = allowed.iter().map(welfare).max() else {
            assert!(matches!(found, Err(Error::NoEfficientOutcome(_))), "seed {seed}");
            impossible += 1;
            continue;
        };
        let found = found.unwrap();
        let efficient = found.efficient.unwrap();
        assert!(allowed.contains(&efficient.outcome) && efficient.welfare == most, "seed {seed}");
        assert!(found.tolerance.is_zero() && !found.is_stopped, "seed {seed}");
        let baseline = setting.baseline().unwrap_or_else(|| Outcome::zero(setting));
        for agent in setting.agents() {
            let others = |outcome: &Outcome| welfare(outcome) - outcome.utility(setting, agent);
            let is_idle = |outcome: &&Outcome| setting.controls(agent).all(|own| outcome[own] == baseline[own]);
            let without = allowed.iter().filter(is_idle).map(others).max().ok_or(NoPayment::Infeasible);
            indispensable += usize::from(without.is_err());
            let receives = without.map(|without| others(&efficient.outcome) - without);
            assert_eq!(found.receives[agent.index()], receives, "seed {seed}");
        }
    }
    assert!(impossible > 0 && indispensable > 0, "{impossible}, {indispensable}");
}

/// What each of three agents has from each agent's project.
type Reports = [[i64; 3]; 3];

fn projects(reports: &Reports, budget: Option<i64>) -> Setting {
    let mut builder = Setting::builder();
    for (index, report) in reports.iter().enumerate() {
        let own = format!("x{index}");
        let mut agent = builder.agent(format!("a{index}"));
        agent.controls_up_to(&own, 1);
        report.iter().enumerate().for_each(|(project, &worth)| _ = agent.steps(format!("x{project}"), [(1, worth)]));
        if let Some(budget) = budget {
            builder.total("projects").weight(&own, 1).max(budget);
        }
    }
    builder.build().unwrap()
}

#[test]
fn no_misreport_pays() {
    const WORTHS: [i64; 4] = [-4, -1, 0, 3];
    let mut costly_lies = 0;
    for seed in 0..18 {
        let dice = &mut Dice::new(seed);
        let truth: Reports = [(); 3].map(|()| [(); 3].map(|()| dice.pick(&WORTHS)));
        let budget = [None, Some(1), Some(2)][seed as usize % 3];
        let real = projects(&truth, budget);
        for liar in real.agents() {
            let ends_with = |reports: &Reports| {
                let found = payments(&projects(reports, budget), &one_thread()).unwrap();
                found.efficient.unwrap().outcome.utility(&real, liar) + found.receives[liar.index()].as_ref().unwrap()
            };
            let honest = ends_with(&truth);
            for lie in 0..64 {
                let mut reports = truth;
                reports[liar.index()] = [lie % 4, lie / 4 % 4, lie / 16].map(|index| WORTHS[index]);
                let lying = ends_with(&reports);
                assert!(lying <= honest, "seed {seed}: {reports:?} pays where the truth is {truth:?}");
                costly_lies += usize::from(lying < honest);
            }
        }
    }
    assert!(costly_lies > 500, "{costly_lies}");
}

#[test]
fn footnote_7s_sale_runs_a_deficit() {
    let sale = setting(
        r#"(name: "seller", controls: [(name: "item", max: 1)], utility: {"item": Steps([(1, -30)]), "money": Linear([(1, 1)])}),
           (name: "buyer", controls: [(name: "money")], utility: {"item": Steps([(1, 50)]), "money": Linear([(1, -1)])})"#,
    );
    let found = payments(&sale, &one_thread()).unwrap();
    assert_eq!(found.receives, [Ok(50.into()), Ok((-30).into())]);
    assert_eq!(found.deficit(), Some(20.into()));
    assert_eq!(found.below_reserve(&sale), []);
}

#[test]
fn a_bystander_who_pays_for_its_harm_ends_below_its_reserve() {
    let mill = setting(
        r#"(name: "mill", controls: [(name: "smoke", max: 1)], utility: {"smoke": Steps([(1, 5)])}),
           (name: "farm", utility: {"smoke": Steps([(1, -8)])})"#,
    );
    let found = payments(&mill, &one_thread()).unwrap();
    assert_eq!(found.receives, [Ok(0.into()), Ok((-5).into())]);
    assert_eq!(found.below_reserve(&mill), [AgentId::new(1)]);
}

#[test]
fn what_has_no_figure_is_named() {
    let with_harm = |harm: &str| {
        let agents =
            r#"(name: "A", controls: [(name: "a")], utility: {"a": Linear([(1, 1)])}), (name: "B", utility: {"a": "#;
        payments(&setting(&format!("{agents}{harm}}})")), &one_thread())
    };
    let found = with_harm("Linear([(1, -2)])").unwrap();
    assert_eq!((found.deficit(), found.receives), (None, vec![Ok(0.into()), Err(NoPayment::Unbounded)]));
    assert!(with_harm("Steps([(1, -2)])").unwrap_err().to_string().contains("grows without limit with \"a\""));

    let cliff = setting(
        r#"(name: "A", controls: [(name: "a", max: 2)], utility: {"a": Linear([(1, 1)])}), (name: "B", utility: {"a": Steps([(1, -5)])})"#,
    );
    assert!(payments(&cliff, &one_thread()).unwrap_err().to_string().contains("never reached"));
    let late = payments(&cliff, &stopped()).unwrap();
    assert!(late.is_stopped && late.efficient.is_none() && late.deficit().is_none());
}

#[test]
fn a_shared_quadratic_total_is_exact() {
    let game = li_and_rus();
    let found = payments(&game, &one_thread()).unwrap();
    assert!(found.tolerance.is_zero() && found.deficit().is_some());
    assert_eq!(format!("{:.6e}", found.efficient.unwrap().welfare.to_f64()), "1.265280e12");
}

#[test]
fn irrational_curves_are_paid_within_the_tolerance() {
    let mut builder = Setting::builder();
    builder.agent("A").controls_up_to("a", 100).linear("a", [(1, -1)]);
    builder.agent("B").log("a", 3, 1);
    builder.agent("C").log("a", 2, 1);
    let found = payments(&builder.build().unwrap(), &one_thread()).unwrap();
    // With k·ln(1 + a) − a, the best is k·ln(k) − k + 1.
    let best = |k: f64| k * k.ln() - k + 1.0;
    for (agent, without) in [0.0, best(2.0), best(3.0)].into_iter().enumerate() {
        let ends_with = found.final_utility(AgentId::new(agent)).unwrap().to_f64();
        assert!((ends_with - (best(5.0) - without)).abs() <= found.tolerance.to_f64() + 1e-12, "{ends_with}");
    }
    assert!(found.tolerance < Rational::new(1, 1_000_000));
}

#[test]
fn a_best_welfare_of_0_without_an_agent_is_no_reason_to_stop() {
    let mut builder = Setting::builder();
    builder.agent("A").controls_up_to("a", 10).power("a", -1, Rational::new(14, 5));
    builder.agent("B").controls_up_to("b", 10).linear("b", [(1, -1)]).log("a", 1, 1);
    // Without D, the two curves on b touch at 0.
    builder.agent("C").log("b", 1, 1);
    builder.agent("D").linear("b", [(1, Rational::new(1, 2))]);
    let found = payments(&builder.build().unwrap(), &one_thread()).unwrap();
    assert!(!found.is_stopped && found.tolerance < Rational::new(1, 1_000_000));
    let ends_with = found.final_utility(AgentId::new(3)).unwrap().to_f64();
    assert!((ends_with - (2f64.ln() - 0.5)).abs() < 1e-6, "{ends_with}");
}

#[test]
fn every_kind_of_setting_has_the_welfare_of_a_solve_with_no_vetoes() {
    let mut compared = 0;
    for seed in 0..seeds::scaled(150) {
        let mut setting = joint_setting(&mut Dice::new(seed));
        let found = payments(&setting, &one_thread());
        setting.agents().for_each(|agent| setting.set_veto(agent, false));
        let Ok(best) = concessions::solve(&setting, &concessions::Goal::Welfare, &one_thread()) else { continue };
        match (best.verdict.status(), found) {
            ("optimal", Ok(found)) if found.tolerance.is_zero() => {
                assert_eq!(found.efficient.map(|efficient| efficient.welfare), best.value(), "seed {seed}");
                compared += 1;
            }
            ("none" | "unbounded" | "unattained", found) => assert!(found.is_err(), "seed {seed}"),
            (_, found) => assert!(!matches!(found, Err(Error::NoEfficientOutcome(_))), "seed {seed}"),
        }
    }
    assert!(compared > 70, "{compared}");
}

#[test]
fn the_height_without_a_curve_is_the_peak_of_the_others() {
    for seed in 0..seeds::scaled(400) {
        let dice = &mut Dice::new(seed);
        let mut builder = Setting::builder();
        builder.agent("owner").controls_with("x", (!dice.one_in(4)).then(|| Rational::new(dice.within(0, 40), 3)));
        match dice.within(1, 4) {
            1 => _ = builder.agent("owner").whole("x"),
            2 => _ = builder.unit("points"),
            _ => {}
        }
        let kinds = dice.within(1, 3);
        for agent in 0..dice.within(1, 9) {
            let xs = [dice.within(1, 12), dice.within(13, 24), dice.within(25, 36)];
            let points = xs.map(|x| (Rational::new(x, 3), dice.within(-9, 9)));
            let curve = match dice.within(1, kinds) {
                1 => Curve::steps(points).unwrap(),
                2 => Curve::linear(points).unwrap(),
                _ => Curve::quadratic(dice.within(-5, 9), Rational::new(dice.within(-3, 1), 4)),
            };
            builder.agent(format!("a{agent}")).curve("x", curve);
        }
        let (setting, x) = (builder.build().unwrap(), VariableId::new(0));
        let skyline = setting.skyline(x);
        for term in setting.terms_on(x) {
            let others = setting.terms_on(x).filter(|other| other.agent != term.agent).map(|other| &other.curve);
            let peak = setting.peak(x, &Piecewise::sum(others));
            assert_eq!(skyline.height_without(&term.curve), peak.height(), "seed {seed}");
        }
    }
}

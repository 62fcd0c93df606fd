//! Curves that bend and long numbers: answers against a search of a grid in floating point, and known cases.

use std::time::Duration;

use concessions::model::{Curve, Shape};
use concessions::{Answer, Deal, Goal, Method, Options, Plan, Rational, Setting, Stop, Verdict};
use seeds::Dice;

use crate::number;

fn best(setting: &Setting) -> Answer {
    concessions::solve(setting, &Goal::Welfare, &Options::default()).unwrap()
}

fn count(answer: &Answer, name: &str) -> u64 {
    answer.stats.counts.iter().find(|(counted, _)| *counted == name).map_or(0, |(_, count)| *count)
}

/// The curve at `x`, from its definition.
fn float(curve: &Curve, x: f64) -> f64 {
    match curve.shape() {
        Shape::Power(a, p) => a.to_f64() * x.powf(p.to_f64()),
        Shape::Log(a, b) => a.to_f64() * (1.0 + x / b.to_f64()).ln(),
        Shape::Quadratic(a, b) => a.to_f64() * x + b.to_f64() * x * x,
        _ => curve.value(&Rational::from_f64(x).unwrap()).to_f64(),
    }
}

/// Each agent's utility, where the only total is the sum of the two variables.
fn utilities(setting: &Setting, xs: [f64; 2]) -> Vec<f64> {
    let utility = |agent| {
        let on_variables = setting.terms_of(agent).iter().map(|term| float(&term.curve, xs[term.variable.index()]));
        on_variables.chain(setting.total_terms_of(agent).iter().map(|term| float(&term.curve, xs[0] + xs[1]))).sum()
    };
    setting.agents().map(utility).collect()
}

/// Two agents whose efforts, up to 4, cost them and help the other, directly and through their sum.
fn pair(dice: &mut Dice) -> Setting {
    let mut setting = Setting::builder();
    setting.total("sum").weight("0", 1).weight("1", 1);
    let exponent = |dice: &mut Dice| number(dice.pick(&["0.3", "0.5", "0.9", "1.4", "2", "2.8", "3"]));
    let gain = |dice: &mut Dice| match dice.one_in(2) {
        true => Curve::log(dice.within(1, 9), dice.within(1, 4)).unwrap(),
        false => Curve::power(Rational::new(dice.within(1, 9), 2), exponent(dice).min(number("1.4"))).unwrap(),
    };
    for (own, other) in [("0", "1"), ("1", "0")] {
        let mut agent = setting.agent(own);
        agent.controls_up_to(own, 4).power(own, -dice.within(1, 4), exponent(dice)).curve(other, gain(dice));
        if dice.one_in(2) {
            agent.curve("sum", gain(dice));
        }
    }
    setting.build().unwrap()
}

#[test]
fn powers_and_logarithms_agree_with_a_grid() {
    const STEPS: u32 = 80;
    let mut methods = Vec::new();
    for seed in 0..seeds::scaled(150) {
        let setting = pair(&mut Dice::new(seed));
        let grid =
            (0..=STEPS).flat_map(|i| (0..=STEPS).map(move |j| [i, j].map(|k| 4.0 * f64::from(k) / f64::from(STEPS))));
        let feasible = grid.map(|xs| utilities(&setting, xs)).filter(|all| all.iter().all(|&utility| utility >= 0.0));
        let on_grid = feasible.map(|all| all.iter().sum::<f64>()).fold(0.0, f64::max);
        if on_grid < 0.01 {
            continue;
        }
        let answer = best(&setting);
        assert!(matches!(answer.verdict, Verdict::WithinGap(..) | Verdict::Optimal(_)), "{answer:?}\n{setting:?}");
        let (deal, bound) = (answer.deal().unwrap(), answer.bound().unwrap().to_f64());
        let real = utilities(&setting, [0, 1].map(|index| deal.outcome().values()[index].to_f64()));
        let welfare: f64 = real.iter().sum();
        assert!(real.iter().all(|&utility| utility > -1e-12), "{seed}");
        assert!((welfare - deal.welfare().to_f64()).abs() < 1e-12 * (1.0 + welfare), "{seed}");
        assert!(on_grid <= bound + 1e-12 && bound - welfare <= 1.001e-9 * welfare, "{seed}");
        assert!(answer.to_json(&setting).contains("\"enclosed\": true"));
        assert_eq!(Answer::from_json(&setting, &answer.to_json(&setting)).unwrap().verdict, answer.verdict);
        methods.push(answer.method);
    }
    assert!(methods.len() > 100 && methods.contains(&Method::Lp) && methods.contains(&Method::Exact));
}

/// Countries with quadratic costs, of which the first `learners` find each further cut cheaper.
fn treaty(countries: i64, learners: i64) -> concessions::model::SettingBuilder {
    let (mut setting, dice) = (Setting::builder(), &mut Dice::new(1));
    let cares: Vec<_> = (0..countries).map(|_| dice.within(20, 200)).collect();
    for own in 0..countries {
        let (cut, cost) = (format!("cut {own}"), countries * dice.within(50, 150));
        let [a, b] = if own < learners { [-cost, cost / 30] } else { [0, -cost / 12] };
        setting.agent(own.to_string()).controls_up_to(&cut, 10).quadratic(&cut, a, b);
        for other in (0..countries).filter(|&other| other != own) {
            setting.agent(other.to_string()).linear(&cut, [(1, cares[other as usize] + dice.within(0, 20))]);
        }
    }
    setting
}

fn is_short(deal: &Deal) -> bool {
    deal.outcome().values().iter().all(|x| x.to_decimal().is_some_and(|decimal| decimal.len() <= 20))
}

#[test]
fn concave_quadratics_end_with_short_decimals_and_no_linear_program() {
    let mut with_budget = treaty(12, 0);
    (0..12).for_each(|own| _ = with_budget.total("all").weight(format!("cut {own}"), 1).min(50).max(50));
    for setting in [treaty(12, 0), with_budget].map(|setting| setting.build().unwrap()) {
        let answer = best(&setting);
        assert!(matches!(&answer.verdict, Verdict::WithinGap(deal, _) if is_short(deal)), "{answer:?}");
        assert_eq!(count(&answer, "rounds"), 0);
    }
}

#[test]
fn costs_that_bend_the_other_way_are_searched_in_one_tree() {
    let answer = best(&treaty(10, 3).build().unwrap());
    assert!(
        matches!(&answer.verdict, Verdict::WithinGap(deal, _) | Verdict::Optimal(deal) if is_short(deal)),
        "{answer:?}"
    );
    assert!(count(&answer, "range_nodes") > 0 && count(&answer, "tableaux") == 0);
}

#[test]
fn any_deal_is_worth_having() {
    for setting in [treaty(10, 0), treaty(10, 3)].map(|setting| setting.build().unwrap()) {
        let plan = Plan::with_method(&setting, &Goal::Feasible, Method::Exact).unwrap();
        let found = plan.solve(&Options::default()).unwrap().value().unwrap();
        assert!(found >= best(&setting).value().unwrap() * number("0.98"));
    }
}

#[test]
fn a_gap_of_zero_ends_with_a_deal_and_a_reason_under_a_time_limit() {
    let limit = Stop::default().after(Duration::from_secs(3600));
    let options = Options::default().with_gap(Rational::ZERO).with_stop(limit);
    let setting = treaty(12, 0).build().unwrap();
    let answer = concessions::solve(&setting, &Goal::Welfare, &options).unwrap();
    assert_eq!(answer.verdict.status(), "stopped");
    assert!(answer.bound().unwrap() <= answer.value().unwrap() * number("1.000001"));
    assert!(answer.reason.as_ref().is_some_and(|reason| reason.contains("a gap of 0")));
    assert_eq!(Answer::from_json(&setting, &answer.to_json(&setting)).unwrap().reason, answer.reason);
}

/// With many steps beside it, the same setting goes to the straight lines around its curves.
#[test]
fn a_huge_max_is_as_good_as_none() {
    for gifts in [0, 12] {
        let mut setting = Setting::builder();
        setting
            .agent("A")
            .controls_up_to("x", number("1e30"))
            .quadratic("x", 0, -1)
            .linear("y", [(1, 1)])
            .steps("z", [(1, -1)]);
        setting
            .agent("B")
            .controls_up_to("y", number("1e30"))
            .controls("z")
            .linear("x", [(1, 4)])
            .linear("y", [(1, -1)]);
        setting.agent("B").steps("z", [(1, 3)]);
        (0..gifts)
            .for_each(|gift| _ = setting.agent("B").controls(gift.to_string()).steps(gift.to_string(), [(1, -1)]));
        let answer = best(&setting.build().unwrap());
        assert!(answer.verdict.status() != "stopped" && answer.value().unwrap() > number("5.99999999"), "{answer:?}");
    }
}

/// One line for each pair, with every digit that floating point prints.
fn unrounded(agents: i64) -> Setting {
    let (mut setting, dice) = (Setting::builder(), &mut Dice::new(2));
    let mut fraction = || Rational::new(dice.within(1, 10i64.pow(16)), 10i64.pow(16));
    for own in 0..agents {
        setting.agent(own.to_string()).controls_up_to(own.to_string(), 5);
        for other in 0..agents {
            let factor = Rational::from(if own == other { -agents / 2 } else { 1 });
            setting
                .agent(own.to_string())
                .linear(other.to_string(), [(Rational::ONE + fraction(), fraction() * factor)]);
        }
    }
    setting.build().unwrap()
}

#[test]
fn a_gap_is_met_by_short_numbers_and_proven() {
    let setting = unrounded(12);
    let (plan, mut proof) = (Plan::new(&setting, &Goal::Welfare).unwrap(), Vec::new());
    let near = plan.solve_with_proof(&Options::default().with_gap(number("1e-7")), &mut proof).unwrap();
    assert!(matches!(&near.verdict, Verdict::WithinGap(deal, _) if is_short(deal)), "{near:?}");
    concessions::proof::check(&setting, &near, &proof[..]).unwrap();
    let exact = best(&setting);
    assert!(exact.verdict.status() == "optimal" && near.value() <= exact.value() && exact.value() <= near.bound());
}

/// The stop comes with the first report, which is that of the short numbers.
#[test]
fn exact_refinement_that_is_cut_short_leaves_the_short_deal() {
    use std::sync::Arc;
    use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
    let (setting, is_due) = (unrounded(40), Arc::new(AtomicBool::new(false)));
    let told = is_due.clone();
    let options = Options::default().with_progress(move |_| told.store(true, Relaxed));
    let options = options.with_stop(Stop::default().when(move || is_due.load(Relaxed)));
    let answer = concessions::solve(&setting, &Goal::Welfare, &options).unwrap();
    assert!(matches!(&answer.verdict, Verdict::Stopped(Some(deal), _) if is_short(deal)) && answer.reason.is_none());
    assert!(answer.bound().unwrap() <= answer.value().unwrap() * number("1.000001"));
}

//! Fair goals and fronts where variables are continuous.

use concessions::{Bound, Deal, FrontKind, Goal, Objective, Options, Outcome, Rational, Setting, Verdict};
use proptest::prelude::*;

use crate::draw::{self, Curves};
use crate::{number, setting};

fn solve(setting: &Setting, goal: Goal) -> Verdict {
    concessions::solve(setting, &goal, &Options::default()).unwrap().verdict
}

fn optimum(setting: &Setting, goal: Goal) -> Vec<String> {
    match solve(setting, goal) {
        Verdict::Optimal(deal) => deal.utilities().iter().map(Rational::to_string).collect(),
        other => panic!("{other:?}"),
    }
}

/// Every deal whose values are multiples of 1/2.
fn sampled(setting: &Setting) -> Vec<Deal> {
    let count = setting.variables().len() as u32;
    let values = |code: u32| (0..count).map(|place| Rational::new(code / 11u32.pow(place) % 11, 2)).collect();
    (0..11u32.pow(count))
        .filter_map(|code| Deal::new(setting, Outcome::new(setting, values(code)).ok()?).ok())
        .collect()
}

fn bounded(curves: Curves) -> impl Strategy<Value = Setting> {
    let is_small = |s: &Setting| s.variables().len() < 4 && s.variables().all(|variable| s.max(variable).is_some());
    draw::settings(curves, false).prop_filter("every variable has a max", is_small)
}

fn product(deal: &Deal) -> (usize, Rational) {
    let positive = deal.utilities().iter().filter(|gain| gain.is_positive());
    (positive.clone().count(), positive.fold(Rational::ONE, |product, gain| product * gain))
}

fn sorted(deal: &Deal) -> Vec<Rational> {
    let mut gains = deal.utilities().to_vec();
    gains.sort();
    gains
}

#[test]
fn money_is_shared_evenly_by_every_goal() {
    let sale = setting(
        r#"(name: "A", controls: [(name: "x", max: 1)], utility: {"x": Steps([(1, -20)]), "pay": Linear([(1, 1)])}),
           (name: "B", controls: [(name: "pay", max: 100)], utility: {"x": Steps([(1, 100)]), "pay": Linear([(1, -1)])})"#,
    );
    for goal in [Goal::Nash, Goal::Leximin, Goal::KalaiSmorodinsky, Goal::WelfareThenLeximin] {
        assert_eq!(optimum(&sale, goal), ["40", "40"]);
    }
    let tie = concessions::explain(&sale, &Options::default()).unwrap().tie.unwrap();
    assert_eq!(*tie.welfare(), 80.into());
}

/// A cake of 1 is worth 7, 11 and 13 to three who have 1, 2 and 0 anyway. Each ends with (1 + 1/7 + 2/11)/3 of a cake.
#[test]
fn a_rational_nash_deal_inside_a_face_is_exact() {
    let mut cake = Setting::builder();
    for (name, worth, anyway) in [("A", 7, 1), ("B", 11, 2), ("C", 13, 0)] {
        cake.agent(name).controls_up_to(name, 1).linear(name, [(1, worth)]).reserve(-anyway);
        cake.total("cake").weight(name, 1).max(1);
    }
    assert_eq!(optimum(&cake.build().unwrap(), Goal::Nash), ["23/11", "20/7", "442/77"]);
}

/// The best x for (1 + x)(2 + x)(6 - x) is 1 + √(57/9).
#[test]
fn an_irrational_nash_deal_is_enclosed() {
    let mut line = Setting::builder();
    for (name, slope, anyway) in [("A", 1, 1), ("B", 1, 2), ("C", -1, 6)] {
        line.agent(name).linear("x", [(1, slope)]).reserve(-anyway);
    }
    line.agent("A").controls_up_to("x", 6);
    let Verdict::WithinGap(deal, Bound::Product { gainers: 3, most: Some(most), .. }) =
        solve(&line.build().unwrap(), Goal::Nash)
    else {
        panic!("it is within a gap");
    };
    let (x, best) = (deal.outcome().values()[0].to_f64(), 1.0 + (57.0f64 / 9.0).sqrt());
    let product = |x: f64| (1.0 + x) * (2.0 + x) * (6.0 - x);
    assert!((x - best).abs() < 1e-4 && (-1e-14..4e-9).contains(&(most.to_f64() / product(best) - 1.0)), "{x} {most}");
}

/// Either sells to the other, at a price that leaves 1 and 15. The two deals have the same product.
#[test]
fn mirrored_nash_deals_among_lines_are_exact() {
    let mut mirror = Setting::builder();
    for (seller, buyer) in [("A", "B"), ("B", "A")] {
        let (sale, price) = (format!("sale {seller}"), format!("price {seller}"));
        mirror.agent(seller).controls(&sale).steps(&sale, [(1, -1)]).linear(&price, [(1, 1)]);
        mirror.agent(buyer).controls_up_to(&price, 9).steps(&sale, [(1, 45)]).linear(&price, [(1, -15)]);
        mirror.total("sales").weight(&sale, 1).max(1);
    }
    let mut gains = optimum(&mirror.build().unwrap(), Goal::Nash);
    gains.sort();
    assert_eq!(gains, ["1", "15"]);
}

#[test]
fn no_sampled_deal_is_fairer() {
    for (curves, cases) in [(Curves::Concave, 150), (Curves::Mixed, 150), (Curves::Any, 60)] {
        seeds::for_each(cases, bounded(curves), |setting| {
            let deals = sampled(&setting);
            let (gainers, best) = deals.iter().map(product).max().unwrap();
            let nash = solve(&setting, Goal::Nash);
            let (found, reached) = product(nash.deal().unwrap());
            let most = match &nash {
                Verdict::Optimal(_) => reached.clone(),
                Verdict::WithinGap(_, Bound::Product { most: Some(most), .. }) => most.clone(),
                other => panic!("{other:?}"),
            };
            assert!((found, &most) >= (gainers, &best) && most <= reached * number("1.00000001"), "{nash:?}");
            assert!(curves != Curves::Concave || found > 2 || nash.status() == "optimal", "{nash:?}");

            let best = deals.iter().map(sorted).max().unwrap();
            match solve(&setting, Goal::Leximin) {
                Verdict::Optimal(deal) => assert!(sorted(&deal) >= best),
                Verdict::Unattained(deal, Bound::Ranked { settled, next: Some(next), .. })
                    if curves != Curves::Concave =>
                {
                    assert!([&sorted(&deal)[..settled], &[next]].concat()[..] >= best[..=settled]);
                }
                Verdict::WithinGap(deal, _) if curves == Curves::Any => {
                    let differs =
                        |(found, best): &(Rational, &Rational)| (found - *best).abs() > *best * number("1e-3");
                    assert!(
                        sorted(&deal).into_iter().zip(&best).find(differs).is_none_or(|(found, best)| found > *best)
                    );
                }
                other => panic!("{other:?}"),
            }
        });
    }
}

#[test]
fn the_corners_of_two_parties_hold_the_best_deal_for_any_weights() {
    let mut longest = 0;
    seeds::for_each(200, bounded(Curves::Concave).prop_filter("two agents", |s| s.agents().len() == 2), |setting| {
        let front = concessions::front(&setting, None, &Options::default()).unwrap();
        assert!(front.is_complete() && front.is_exact);
        for weights in [[1, 0], [0, 1], [1, 1], [1, 7], [3, 2], [2, 5], [9, 2]] {
            let names = setting.agents().map(|agent| setting.agent_name(agent));
            let objective = Objective::weighted(&setting, names.zip(weights)).unwrap();
            let best =
                concessions::solve(&setting, &Goal::Welfare, &Options::default().with_objective(objective.clone()));
            assert_eq!(front.deals.iter().map(|deal| objective.value(deal)).max(), best.unwrap().value());
        }
        if front.kind == FrontKind::Corners {
            let slope = |pair: &[Deal]| {
                let [from, to] = [0, 1].map(|end| pair[end].utilities());
                (&to[1] - &from[1]) / (&from[0] - &to[0])
            };
            let slopes: Vec<_> = front.deals.windows(2).map(slope).chain([Rational::ZERO]).collect();
            assert!(slopes.is_sorted_by(|a, b| a > b), "{slopes:?}");
            longest = longest.max(front.deals.len());
        }
    });
    assert!(longest > 2);
}

#[test]
fn a_sample_is_undominated_and_says_what_it_is() {
    seeds::for_each(80, bounded(Curves::Mixed), |setting| {
        let front = concessions::front(&setting, Some(6), &Options::default()).unwrap();
        assert!((1..=6).contains(&front.deals.len()) && (front.kind != FrontKind::Sample || !front.is_complete()));
        let dominates = |a: &Deal, b: &Deal| {
            a.welfare() > b.welfare() && a.utilities().iter().zip(b.utilities()).all(|(a, b)| a >= b)
        };
        let deals = sampled(&setting);
        assert!(!front.is_exact || front.deals.iter().all(|kept| !deals.iter().any(|deal| dominates(deal, kept))));
    });
    // The front is the quarter circle.
    let mut circle = Setting::builder();
    for name in ["A", "B"] {
        circle.agent(name).controls_up_to(name, 1).linear(name, [(1, 1)]);
        circle.total("squares").curve(name, concessions::model::Curve::quadratic(0, 1)).max(1);
    }
    let front = concessions::front(&circle.build().unwrap(), Some(9), &Options::default()).unwrap();
    assert_eq!((front.kind, front.deals.len(), front.is_stopped), (FrontKind::Sample, 9, false));
    let points: Vec<_> = front.deals.iter().map(|deal| [0, 1].map(|party| deal.utilities()[party].to_f64())).collect();
    assert!(points.iter().all(|[a, b]| (a.hypot(*b) - 1.0).abs() < 1e-6), "{points:?}");
    let step = |pair: &[[f64; 2]]| (pair[0][0] - pair[1][0]).hypot(pair[0][1] - pair[1][1]);
    assert!(points.windows(2).map(step).all(|step| (0.13..0.26).contains(&step)), "{points:?}");
}

/// Three polluters with no max, whose gains are a ten-thousandth of their utilities. A fourth can gain on its own.
#[test]
fn small_gains_on_large_curves_are_shared_level_by_level() {
    let mut game = Setting::builder();
    for (name, cost) in [("A", "-0.5"), ("B", "-0.5"), ("C", "-2")] {
        game.agent(name).controls(name).quadratic(name, 1_000_000, number(cost)).quadratic("all", 0, number("-0.002"));
        game.total("all").weight(name, 1);
    }
    game.agent("D").controls("garden").quadratic("garden", 2_000_000, -1).reserve(0);
    game.equilibrium();
    let game = game.build().unwrap();
    for goal in [Goal::Leximin, Goal::KalaiSmorodinsky, Goal::Nash, Goal::WelfareThenLeximin] {
        let Verdict::WithinGap(deal, _) = solve(&game, goal.clone()) else { panic!("{goal:?}") };
        let gains: Vec<_> = game.agents().map(|agent| deal.gain(&game, agent).to_f64()).collect();
        let is_near = |a: f64, b: f64| (a / b - 1.0).abs() < 1e-3;
        assert!(is_near(gains[3], 1e12), "{goal:?} {gains:?}");
        assert!(goal != Goal::Leximin || is_near(gains[0], gains[1]) && is_near(gains[0], gains[2]), "{gains:?}");
    }
}

/// A cut of x costs A x² and brings B 12x, so the best is 6. The welfare of 36 can then be shared with money.
#[test]
fn a_tie_in_money_is_broken_beside_a_curve() {
    let sale = setting(
        r#"(name: "A", controls: [(name: "x")], utility: {"x": Quadratic(0, -1), "pay": Linear([(1, 1)])}),
           (name: "B", controls: [(name: "pay")], utility: {"x": Linear([(1, 12)]), "pay": Linear([(1, -1)])})"#,
    );
    for goal in [Goal::WelfareThenLeximin, Goal::Leximin, Goal::Nash, Goal::KalaiSmorodinsky] {
        let verdict = solve(&sale, goal);
        let gains = verdict.deal().unwrap().utilities().iter().map(Rational::to_f64);
        assert!(
            gains.map(|gain| (gain - 18.0).abs()).all(|error| error < 1e-3) && verdict.status() != "stopped",
            "{verdict:?}"
        );
    }
}

//! Kinds of setting that plain branching would never finish, each with the technique that does.

use concessions_base::Random;
use concessions_model::{Answer, Goal, Rational, Setting};

use super::medium::{auction, election, households, projects, residents};
use super::settings::{between, clauses, copy, ring, seating};
use super::{after_polls, count, number, one_thread, proven, solve, without};
use crate::run::Config;
use crate::technique::Technique::{self, *};

/// The best deal, which must be found within a modest effort, and proven within that too.
fn finish(setting: &Setting) -> Answer {
    let modest = || one_thread().with_stop(after_polls(100_000));
    let [answer, proven] = [solve, proven].map(|solve| solve(setting, &Goal::Welfare, &modest(), &Config::default()));
    assert_eq!((answer.verdict.status(), proven.verdict.status()), ("optimal", "optimal"));
    assert_eq!(answer.value(), proven.value());
    answer
}

/// The same, with the help of `technique`.
fn best(setting: &Setting, technique: Technique) -> Answer {
    let answer = finish(setting);
    assert!(count(&answer, technique) > 0, "{:?}", answer.stats);
    answer
}

#[test]
fn thousands_of_voters_are_solved_by_classes_and_proven() {
    for seed in [1, 2, 4] {
        let setting = election(seed, 1500, 25);
        let answer = best(&setting, Payments);
        assert!(answer.value().unwrap().is_positive());
    }
}

#[test]
fn an_unconnected_line_leaves_the_search_of_the_steps_as_it_was() {
    let plain = ring(5, 12, 60, 11);
    let mut builder = copy(&plain);
    builder.agent("hermit").controls_up_to("walk", 3).linear("walk", [(1, -3)]).steps("rest", [(1, 5)]);
    builder.agent("guide").controls("rest").linear("walk", [(1, 4)]);
    let (with, plain) = (best(&builder.build().unwrap(), Components), best(&plain, Tableau));
    assert_eq!(with.value().unwrap(), plain.value().unwrap() + number("20/3"));
    // The hermit's own search is one node.
    assert!(with.stats.counts[0].1 <= plain.stats.counts[0].1 + 1, "{:?} {:?}", with.stats, plain.stats);
}

#[test]
fn copies_of_a_project_are_counted() {
    let setting = projects(3, 4, 60);
    assert_eq!(
        best(&setting, Copies).value(),
        solve(&setting, &Goal::Welfare, &one_thread(), &without(&[Copies])).value()
    );
}

#[test]
fn households_that_are_alike_are_put_in_order() {
    for measures in [1, 2] {
        let answers: Vec<_> = (0..12).map(|seed| finish(&households(seed, 3, 12, measures))).collect();
        assert!(answers.iter().any(|answer| count(answer, Symmetry) > 0));
        // Each has one odd amount in its own row. Cases for them all would never end.
        assert!(answers.iter().all(|answer| count(answer, Cases) <= 3));
    }
}

/// Buyer and seller must both break even. Every price is even and each payment is odd.
fn odd_payments(payments: usize) -> Setting {
    let (random, mut builder) = (&mut Random(1), Setting::builder());
    for payment in 0..payments {
        let (name, amount) = (format!("payment {payment}"), 30_001 + 4000 * payment as i64);
        builder.agent("buyer").controls(&name).steps(&name, [(1, -amount)]);
        builder.agent("seller").steps(&name, [(1, amount)]);
    }
    for name in (0..50).map(|item| format!("item {item}")) {
        let price = 2 * between(random, 100, 999);
        builder.agent("seller").controls(&name).steps(&name, [(1, -price)]);
        builder.agent("buyer").steps(&name, [(1, price)]);
        builder.agent("public").steps(&name, [(1, between(random, 1, 50))]);
    }
    builder.build().unwrap()
}

#[test]
fn even_prices_never_add_up_to_an_odd_payment() {
    assert_eq!(best(&odd_payments(1), Divisors).value(), Some(Rational::ZERO));
    // Both payments together are even, but more than all the prices.
    assert_eq!(best(&odd_payments(2), Cases).value(), Some(Rational::ZERO));
}

#[test]
fn an_auction_gets_a_good_deal_early() {
    let setting = auction(1, 40, 160);
    let early = solve(&setting, &Goal::Welfare, &one_thread().with_stop(after_polls(1500)), &Config::default());
    assert!(count(&early, Packing) > 0);
    assert_eq!(early.value(), best(&setting, Tableau).value());
}

#[test]
fn residents_with_breakpoints_of_their_own_need_no_full_table() {
    for lines in [false, true] {
        let setting = residents(1, 300, lines);
        best(&setting, Coarsening);
    }
}

/// Conflict learning alone would need hours for this, and so would branching.
#[test]
fn guests_cannot_outnumber_chairs() {
    let answer = proven(&seating(13, 12), &Goal::Feasible, &one_thread(), &Config::default());
    assert!(answer.verdict.status() == "none" && count(&answer, Cliques) > 0);
    assert_eq!(solve(&seating(12, 12), &Goal::Feasible, &one_thread(), &Config::default()).verdict.status(), "found");
}

#[test]
fn logic_still_serves_when_a_line_touches_the_clauses() {
    let mut builder = copy(&clauses(1, 90, 500));
    builder.agent("j0").controls_up_to("coffee", 1).linear("coffee", [(10, -1)]);
    builder.agent("j1").linear("coffee", [(10, 1)]);
    builder.agent("chair").steps("meet", [(1, 1000)]);
    let options = one_thread().with_stop(after_polls(100_000));
    let answer = proven(&builder.build().unwrap(), &Goal::AtLeast(1.into()), &options, &Config::default());
    assert!(answer.verdict.status() == "none" && count(&answer, Logic) > 0, "{answer:?}");
}

/// Without deciding the two huge amounts first, the search would have no digits left to bound the rest with.
#[test]
fn huge_amounts_that_cancel_leave_the_rest_solvable() {
    let plain = ring(3, 5, 60, 4);
    let (mut builder, huge) = (copy(&plain), number("1e30"));
    builder.agent("a0").controls("loan").steps("loan", [(1, -&huge)]).steps("refund", [(1, &huge)]);
    builder.agent("a1").controls("refund").steps("loan", [(1, &huge)]).steps("refund", [(1, -&huge)]);
    builder.agent("bank").steps("loan", [(1, 1)]);
    let with = solve(&builder.build().unwrap(), &Goal::Welfare, &one_thread(), &without(&[Probing]));
    assert!(count(&with, Cases) > 0);
    assert_eq!(with.value().unwrap(), best(&plain, Tableau).value().unwrap() + Rational::ONE);
}

/// People write a huge `max` for no limit.
#[test]
fn a_huge_limit_on_a_payment_is_as_good_as_none() {
    let with_limit = |limit: Option<Rational>| {
        let mut builder = copy(&ring(3, 6, 40, 5));
        builder.agent("a0").controls_with("payment", limit).linear("payment", [(10, -10)]);
        builder.agent("a1").linear("payment", [(10, 9)]);
        best(&builder.build().unwrap(), Shortening).value()
    };
    assert_eq!(with_limit(Some(number("1e30"))), with_limit(None));
}

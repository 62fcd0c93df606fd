//! Cells of whole variables, and the quantities of totals.

use concessions_proof::model::{Curve, Goal, Rational, Setting};

use super::{NOT_SHORT, accepted, build, none, none_reaches, refused, run_as};

fn whole(max: Option<Rational>, curve: Curve) -> Setting {
    build(|s| _ = s.agent("A").controls_with("x", max).whole("x").curve("x", curve))
}

#[test]
fn a_cell_is_closed_at_its_last_whole_number() {
    let rising = whole(Some(Rational::new(11, 2)), Curve::linear([(1, 2)]).unwrap());
    accepted(&rising, &none_reaches(Rational::new(21, 2)), "p 0 3;s");
    refused(&rising, &none_reaches(10), "p 0 3;s", NOT_SHORT);
    refused(&rising, &none_reaches(4), "p 0 3;b 0 3;s;s", "line 4");
    refused(&rising, &none_reaches(5), "p 0 3;b 0 3;s;s", "line 5");
    refused(&whole(None, Curve::linear([(1, 2)]).unwrap()), &none_reaches(99), "p 0 3;s", NOT_SHORT);
}

#[test]
fn version_3_rounds_along_the_cells_of_whole_variables_alone() {
    // Each unit of x brings 3, and there is room for 2.5 of them.
    let room = |is_whole: bool| {
        build(|s| {
            s.agent("A").controls_up_to("x", 9).linear("x", [(1, 3)]);
            s.total("t").weight("x", 2).max(5);
            if is_whole {
                s.agent("A").whole("x");
            }
        })
    };
    for proof in ["a 0 max;r;c 2 1:3", "a 0 max;h 2 0:0:0:-1;c 0 1:1 2:2;c 1 2:3"] {
        let holds =
            |version, is_whole, target: i32| run_as(version, &room(is_whole), &none_reaches(target), proof).is_ok();
        assert!(holds(3, true, 7), "{proof}");
        assert!(!holds(3, true, 6) && !holds(3, false, 7) && !holds(2, true, 7), "{proof}");
    }
}

#[test]
fn every_curve_is_straight_over_a_cell() {
    let peak = whole(None, Curve::linear([(Rational::new(5, 2), 5), (5.into(), 0)]).unwrap());
    accepted(&peak, &none_reaches(5), "p 0 3;s");
    for cells in ["p 0 2;s", "p 0 4;s", "p 0;s", "s"] {
        refused(&peak, &none_reaches(5), cells, "not straight");
    }
    let stairs = whole(Some(3.into()), Curve::steps([(1, 2), (2, 4), (3, 6)]).unwrap());
    accepted(&stairs, &none_reaches(7), "p 0;s");
    refused(&stairs, &none_reaches(6), "p 0;s", NOT_SHORT);
    refused(&stairs, &none_reaches(6), "p 0 2;d 0 2 0;s", "flat piece");
    let parabola = whole(Some(3.into()), Curve::quadratic(3, -1));
    accepted(&parabola, &none_reaches(3), "p 0 2;s");
    refused(&parabola, &none_reaches(3), "p 0 3;s", "not straight");
}

/// x goes up to 4 and costs 1 each. The total is twice x, and is worth `prize` from `threshold` on.
fn fund(is_whole: bool, threshold: i32, prize: i32) -> Setting {
    build(|s| {
        s.agent("A").controls_up_to("x", 4).curve("x", Curve::linear([(1, -prize.signum())]).unwrap());
        s.agent("B").veto(false).steps("t", [(threshold, prize)]);
        s.agent("A").veto(false);
        s.total("t").weight("x", 2);
        if is_whole {
            s.agent("A").whole("x");
        }
    })
}

#[test]
fn under_makes_a_total_earn_its_worth() {
    for total in ["t 0", "T 0 4"] {
        let proof = format!("{total};a 0 under;b 1 4;c 1;c 2 2:1");
        accepted(&fund(false, 4, 10), &none_reaches(9), &proof);
        refused(&fund(false, 4, 10), &none_reaches(8), &proof, NOT_SHORT);
    }
    refused(&fund(false, 4, 10), &none_reaches(9), "t 0;a 0 over;b 1 4;c 1;c 2 2:1", NOT_SHORT);
}

#[test]
fn over_reads_the_greatest_total_of_a_listed_piece() {
    let proof = "p 0;T 0 6;a 0 over;b 1 6;c 2 2:1;c 1";
    accepted(&fund(true, 5, -10), &none_reaches(Rational::new(5, 2)), proof);
    refused(&fund(true, 5, -10), &none_reaches(2), proof, NOT_SHORT);
    refused(&fund(false, 6, -10), &none_reaches(9), "T 0 6;a 0 over;s", "needs a step");
}

#[test]
fn a_listed_total_hides_no_change() {
    for (is_whole, total) in [(true, "T 0"), (true, "T 0 4"), (true, "T 0 8"), (false, "T 0 6"), (false, "T 0 4")] {
        refused(&fund(is_whole, 5, 10), &none_reaches(99), &format!("{total};s"), "not constant");
    }
    refused(&fund(false, 8, 10), &none_reaches(1), "T 0;s", "not constant");
    accepted(&fund(false, 9, 10), &none_reaches(1), "T 0;s");
}

/// x brings 1 each. It drives a total down without limit, which costs `cost` for each unit.
fn debt(cost: i32) -> Setting {
    build(|s| {
        s.agent("A").controls("x").linear("x", [(1, 1)]).linear("t", [(1, cost)]);
        s.total("t").weight("x", -1);
    })
}

#[test]
fn a_total_with_no_least_value_has_a_second_quantity() {
    accepted(&debt(2), &none_reaches(1), "t 0;a 0 under;b 2 1;c 1 1:1;c 1 1:1");
    refused(&debt(0), &none_reaches(1), "t 0;a 0 under;c 1 1:1", NOT_SHORT);
    refused(&debt(2), &none_reaches(1), "t 0;b 3 1;s;s", "no quantity 3");
    refused(&debt(2), &none_reaches(1), "T 0;s", "no least value");
}

#[test]
fn a_span_that_is_empty_has_no_deal() {
    let beyond = build(|s| {
        s.agent("A").controls_up_to("x", 2).linear("x", [(1, 0)]).linear("t", [(1, 1)]);
        s.total("t").weight("x", 1).min(3);
    });
    accepted(&beyond, &none(Goal::Welfare), "t 0;a 0 under;c 0 1:1");
}

#[test]
fn a_bad_declaration_is_named_with_its_cause() {
    let cases = [
        ("p 0 2 2;t 0", "line 2 of the proof does not hold: the values must increase"),
        ("p 0 0;t 0", "must increase"),
        ("p 0 -1;t 0", "must increase"),
        ("p 0 1/2;t 0", "multiples of 1"),
        ("p 0 5;t 0", "beyond the greatest, 4"),
        ("p 0;p 0;t 0", "line 3 of the proof does not hold: variable 0 is not whole, or has its cells"),
        ("T 0 5", "multiples of 2"),
        ("T 0 6 10", "beyond the greatest, 8"),
        ("p 0", "\"t\", which is not declared"),
        ("t 0;t 0", "once each"),
        ("t 0;a 0 min", "has no min"),
        ("t 0;a 0 over;a 0 over", "twice"),
        ("t 0;a 0 near", "min, max, under or over"),
        ("t 1", "no total 1"),
        ("t 0 1", "the end of the line"),
        ("t 0;r;a 0 over", "expected a step"),
        ("t 0;a 0 over;w 1 3:1", "no row 3"),
    ];
    for (lines, cause) in cases {
        refused(&fund(true, 5, 10), &none_reaches(99), &format!("{lines};s"), cause);
    }
    refused(&fund(false, 5, 10), &none_reaches(99), "p 0;t 0;s", "not whole");
    let unwatched = build(|s| {
        s.agent("A").controls("x").quadratic("x", 1, -1);
        s.total("t").weight("x", 1);
    });
    refused(&unwatched, &none_reaches(99), "a 0 under;s", "not been declared");
    refused(&unwatched, &none(Goal::Feasible), "s", "is quadratic");
}

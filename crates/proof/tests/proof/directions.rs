use concessions_proof::model::Setting;

use crate::{accepted, refused, setting};

fn unbounded(goal: &str, from: i32, rate: i32) -> String {
    let (from, direction) = (format!(r#"{{"x": {from}, "y": {from}}}"#), format!(r#"{{"x": 1, "y": {rate}}}"#));
    format!(r#""goal": "{goal}", "status": "unbounded", "from": {from}, "direction": {direction}"#)
}

/// A pays `cost` for x and gets 2·y. B pays y and gets `gain`·x.
fn trade(cost: &str, gain: i32) -> Setting {
    setting(&[
        (r#"(name: "x")"#, &format!(r#""x": {cost}, "y": Linear([(1, 2)])"#)),
        (r#"(name: "y")"#, &format!(r#""x": Linear([(1, {gain})]), "y": Linear([(1, -1)])"#)),
    ])
}

#[test]
fn the_direction_is_the_answers_and_keeps_everybody_in() {
    let growing = trade("Linear([(1, -1)])", 2);
    accepted(&growing, &unbounded("welfare", 0, 1), "u 0:1 1:1");
    accepted(&growing, &unbounded("maximal", 0, 1), "u 0:1 1:1");
    refused(&growing, &unbounded("welfare", 0, 3), "u 0:1 1:1", "not the answer's direction");
    refused(&growing, &unbounded("welfare", 9, 3), "u 0:1 1:3", "\"B\" would come to be worse off");
    refused(&growing, &unbounded("welfare", 0, 1), "", "missing");
}

#[test]
fn the_whole_half_line_is_feasible() {
    let dip = trade("Steps([(1, -5)])", 2);
    refused(&dip, &unbounded("welfare", 0, 1), "u 0:1 1:1", "\"A\" would come to be worse off");
    accepted(&dip, &unbounded("welfare", 3, 1), "u 0:1 1:1");
}

#[test]
fn something_must_grow() {
    let even = trade("Linear([(1, -2)])", 1);
    refused(&even, &unbounded("welfare", 0, 1), "u 0:1 1:1", "nothing gains");
    accepted(&even, &unbounded("maximal", 0, 1), "u 0:1 1:1");
    refused(&crate::valley(4), &unbounded("maximal", 1, 1), "u 0:1 1:1", "nothing gains");
}

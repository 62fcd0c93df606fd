use concessions_proof::model::Setting;

use crate::{NO_DEAL, accepted, refused, setting, valley};

fn optimal(outcome: &str) -> String {
    format!(r#""status": "optimal", "outcome": {{{outcome}}}"#)
}

fn none_reaches(target: &str) -> String {
    format!(r#""at_least": "{target}", "status": "none""#)
}

/// A can afford only one of x and y, which bring welfare of 4 and 6. z pays A, and changes no welfare.
fn choice() -> Setting {
    setting(&[
        (r#"(name: "x"), (name: "y")"#, r#""x": Steps([(1, -2)]), "y": Steps([(1, -2)]), "z": Steps([(1, 3)])"#),
        (r#"(name: "z")"#, r#""x": Steps([(1, 6)]), "y": Steps([(1, 8)]), "z": Steps([(1, -3)])"#),
    ])
}

#[test]
fn propagation_shows_that_no_deal_exists_only_where_none_does() {
    accepted(&valley(3), NO_DEAL, "w 0 0:1;w 0 1:1;s");
    refused(&valley(3), NO_DEAL, "w 0 1:1;w 0 0:1;s", "line 4");
    refused(&valley(4), NO_DEAL, "w 0 0:1;w 0 1:1;s", "line 4");
}

#[test]
fn a_tree_needs_every_branch_and_the_best_outcome() {
    let (best, worse) = (optimal(r#""x": 0, "y": 1, "z": 1"#), optimal(r#""x": 1, "y": 0, "z": 1"#));
    accepted(&choice(), &best, "b 0 1;c 1;w 0 0:1;s");
    accepted(&choice(), &best, "B 0 1;w 0 0:1;s;c 1");
    refused(&choice(), &best, "B 0 1;c 1;w 0 0:1;s", "line 3");
    refused(&choice(), &best, "b 0 1;c 1", "part of the tree is missing");
    refused(&choice(), &best, "b 0 1;c 1;w 0 0:1;s;s", "the proof goes on");
    refused(&choice(), &best, "b 0 2;s;s", "no piece of variable 0 starts at 2");
    refused(&choice(), &worse, "b 0 1;c 1;w 0 0:1;s", "line 3");
}

#[test]
fn the_lines_below_a_refuted_node_are_only_parsed() {
    accepted(&choice(), &none_reaches("11"), "w 1;b 0 7;g 0 1 1;c 0;s;d 0 5 5;c 0");
    refused(&choice(), &none_reaches("11"), "w 1;b 0 7;g 0 1 1;c 0;s", "missing");
}

#[test]
fn the_objective_has_the_answers_weights() {
    let weighted = |weight| format!(r#""weights": {{"B": {weight}}}, {}"#, none_reaches("4"));
    accepted(&choice(), &weighted("0"), "s");
    refused(&choice(), &weighted("1"), "s", "does not fall short");
}

#[test]
fn rounding_raises_the_target_to_the_lattice_within_its_subtree() {
    // These weights give 8, and every welfare is even.
    refused(&choice(), &none_reaches("8"), "r;c 1 0:2", "line 3");
    refused(&choice(), &none_reaches("17/2"), "c 1 0:1", "line 2");
    accepted(&choice(), &none_reaches("17/2"), "r;c 1 0:1");
    refused(&choice(), &none_reaches("17/2"), "b 2 1;r;c 1 0:1;c 1 0:1", "line 5");
}

#[test]
fn rounding_raises_the_target_to_a_constant_objective() {
    // With x and y on, the welfare is 10 whatever z is, and these weights give 9.
    let proof = |round| format!("b 0 1;s;b 1 1;s;{round}c 1 0:1");
    accepted(&choice(), &none_reaches("7"), &proof("r;"));
    refused(&choice(), &none_reaches("7"), &proof(""), "line 6");
}

#[test]
fn a_piece_is_dropped_only_for_one_that_is_still_there() {
    let twins = setting(&[(r#"(name: "x")"#, r#""x": Steps([(1, 5), (2, 5), (3, 4)])"#)]);
    accepted(&twins, &none_reaches("6"), "d 0 2 1;d 0 3 2;s");
    refused(&twins, &none_reaches("5"), "d 0 2 1;d 0 1 2;s", "line 3");
    refused(&twins, &none_reaches("5"), "d 0 1 1;s", "line 2");
    refused(&choice(), &none_reaches("6"), "d 0 0 1;s", "line 2");
}

#[test]
fn groups_are_disjoint_and_keep_to_their_variables() {
    let (claim, group) = (none_reaches("7"), "g 6 0 1;b 0 1;s;w 0 0:1;s");
    accepted(&choice(), &claim, &format!("{group};s"));
    refused(&choice(), &none_reaches("6"), &format!("{group};s"), "line 7");
    refused(&choice(), &claim, &format!("{group};g 0 1;s;s"), "in a group already");
    refused(&choice(), &claim, &format!("{group};b 2 1;s;s"), "line 8");
    refused(&choice(), &claim, "g 6 0 0;s;s", "out of scope");
    refused(&choice(), &claim, "g 6 0 1;b 2 1;s;s;s", "out of scope");
    // A's pay from z counts although z is out of scope, so x and y are not dropped.
    refused(&choice(), &claim, "g 0 0 1;w 0 0:1;s;s", "line 4");
}

#[test]
fn a_dual_is_a_tree_of_one_line() {
    let trade = setting(&[
        (r#"(name: "x")"#, r#""x": Linear([(1, -3)]), "y": Linear([(1, 1)])"#),
        (r#"(name: "y", max: 2)"#, r#""x": Linear([(1, 5)]), "y": Linear([(1, -1)])"#),
    ]);
    accepted(&trade, &optimal(r#""x": "2/3", "y": 2"#), "c 1 0:2/3");
    refused(&trade, &optimal(r#""x": "2/3", "y": 2"#), "c 1 0:1/2", "line 2");
    refused(&trade, &optimal(r#""x": "1/2", "y": 2"#), "c 1 0:2/3", "line 2");
    accepted(&trade, r#""status": "within_gap", "bound": 2, "outcome": {"x": "1/2", "y": 2}"#, "c 1 0:1");
}

#[test]
fn a_supremum_at_an_open_end_is_not_reached() {
    let cliff = setting(&[(r#"(name: "x", max: 2)"#, r#""x": Steps([(1, -5)])"#), ("", r#""x": Linear([(1, 1)])"#)]);
    accepted(&cliff, &none_reaches("1"), "c 1");
    refused(&cliff, &none_reaches("0.999"), "c 1", "line 2");
}

#[test]
fn a_trivial_value_may_lie_inside_a_piece() {
    // Both curves cross 0 at 2, the only feasible value above 0, unless B's is shifted.
    let crossing = |end| {
        let other = format!(r#""x": Linear([(1, 1), (3, {end})])"#);
        setting(&[(r#"(name: "x")"#, r#""x": Linear([(1, -1), (3, 1)])"#), ("", &other)])
    };
    let proof = "b 0 2;w 0 0:1;b 0 1;c 1 0:1;c 0 0:1;c 1 1:9";
    accepted(&crossing(-1), NO_DEAL, proof);
    refused(&crossing(0), NO_DEAL, proof, "no piece of variable 0 starts at 2");
}

//! The steps of version 2: a right use of each, and false ones.

use concessions_proof::check;
use concessions_proof::model::{Rational, Setting};

use crate::joint::{none_reaches, run};

/// A can bear a cost of 3, and each of its actions x, y and z costs 2 and brings B 5, unless z is said to differ. So
/// the best welfare is 3.
fn gifts(z: [&str; 2]) -> Setting {
    let [cost, gain] = z;
    Setting::from_ron(&format!(
        r#"Setting(version: 2, agents: [
            (name: "A", reserve: -3, controls: [(name: "x"), (name: "y"), (name: "z", max: 1)],
             utility: {{"x": Steps([(1, -2)]), "y": Steps([(1, -2)]), "z": {cost}}}),
            (name: "B", veto: false, utility: {{"x": Steps([(1, 5)]), "y": Steps([(1, 5)]), "z": {gain}}}),
        ])"#
    ))
    .unwrap()
}

const ALIKE: [&str; 2] = ["Steps([(1, -2)])", "Steps([(1, 5)])"];
const CHEAP: [&str; 2] = ["Steps([(1, -1)])", "Steps([(1, 4)])"];
const LINE: [&str; 2] = ["Linear([(1, -2)])", "Linear([(1, 5)])"];

/// Why `steps` do not show that welfare stays below `target`, or nothing if they do.
fn fault(setting: &Setting, target: &str, steps: &str) -> String {
    let answer = none_reaches(target.parse::<Rational>().unwrap());
    run(setting, &answer, steps).err().map(|error| error.to_string()).unwrap_or_default()
}

#[track_caller]
fn refused(z: [&str; 2], target: &str, steps: &str, cause: &str) {
    let fault = fault(&gifts(z), target, steps);
    assert!(fault.contains(cause), "{fault:?}");
}

/// Checks that `steps` rule out 4, and that they do not rule out 3.
#[track_caller]
fn accepted(steps: &str) {
    assert_eq!(fault(&gifts(ALIKE), "4", steps), "");
    refused(ALIKE, "3", steps, "does not hold");
}

#[test]
fn a_stated_row_has_its_opposite_refuted_first() {
    let at_most_one = "h 1 0:1:-1 1:1:-1 2:1:-1; c 0 0:1 2:2; c 1 2:3";
    accepted(at_most_one);
    refused(ALIKE, "3", "h 0 0:1:-1 1:1:-1 2:1:-1; c 0 0:1 2:2; c 1 2:3", "line 3 of the proof does not hold");
    refused(ALIKE, "4", "b 0 1; h 1 1:1:-1 2:1:-1; c 0 0:1 2:2; c 1 2:3; c 1 2:3", "there is no row 2 at this node");
    refused(ALIKE, "4", "h 1 0:1:-1 1:1:-1 0:1:-1; s; s", "must stand together");
    refused(ALIKE, "4", "g 9 0; h 1 1:1:-1; s; s; s", "out of scope");
}

#[test]
fn only_steps_are_rounded() {
    // With z a line, 4.5 can be reached.
    refused(LINE, "4", "h 1 0:1:-1 1:1:-1 2:0:0:-1; c 0 0:1 2:2; c 1 2:3", "line 3 of the proof does not hold");
    refused(LINE, "4", "h 1 0:1:-1 1:1:-1 2:1/2:-1; c 0 0:1 2:2; c 1 2:3", "1/2 lies inside a piece");
    let own_row = "h 3 0:1:-2 1:1:-2 2:0:0:-2; c 0 0:1 2:1; c 2 2:3";
    assert_eq!(fault(&gifts(LINE), "4.6", own_row), "");
    refused(LINE, "4.5", own_row, "line 4 of the proof does not hold");
}

#[test]
fn a_branch_can_take_pieces_from_the_middle() {
    let three = ["Steps([(0.5, -9), (1, -2)])", "Steps([(1, 5)])"];
    let rest = "h 1 0:1:-1 1:1:-1 2:1:-1; c 0 0:1 2:2; c 1 2:3";
    assert_eq!(fault(&gifts(three), "4", &format!("b 2 1/2 1; c 0 0:1; {rest}")), "");
    refused(three, "4", &format!("b 2 0 1; c 0 0:1; {rest}"), "line 3 of the proof does not hold");
}

#[test]
fn clauses_follow_from_weights_or_by_propagation() {
    let given =
        "n -0:1 -1:1 | 0 0:1; n -0:1 -2:1 | 0 0:1; n -1:1 -2:1 | 0 0:1; n 0:1 1:1 | 1; n 0:1 2:1 | 1; n 1:1 2:1 | 1";
    accepted(&format!("{given}; n -0:1; s"));
    refused(ALIKE, "4", &format!("{given}; s"), "does not fall short");
    refused(ALIKE, "4", "n -0:1; s", "this clause does not follow");
    refused(ALIKE, "4", "n -0:1 | 0 0:1; s", "this clause does not follow");
    refused(ALIKE, "4", "n -0:1 | 0 1:1; s", "no veto");
    refused(ALIKE, "4", &format!("{given}; N 5; n -0:1; s"), "this clause does not follow");
    refused(ALIKE, "4", &format!("{given}; N 6; s"), "there is no clause 6");
    // What holds on one side of a branch is not carried to the other.
    refused(ALIKE, "3", "B 0 1; n -1:1 | 0 0:1; n -2:1 | 0 0:1; n | 1 0:9; s; n -1:1; s", "does not follow");
    refused(ALIKE, "4", "B 0 1; n -1:1 | 0 0:1; w 0 0:1; s; n -1:1; s", "line 6 of the proof does not hold");
}

#[test]
fn a_table_of_totals_finds_any_pair_that_is_left() {
    let table = |need: i32, order: &str| format!("h -{need} 0:1:3 1:1:3 2:1:3; c 1 2:1; k 0 2 0 0{order}");
    accepted(&table(4, " 0:0 1:1 2:0"));
    for order in [" 0:0 1:0 2:0", " 2:1 1:1 0:1", " 1:0", ""] {
        refused(ALIKE, "3", &table(3, order), "some totals of these two rows keep both");
    }
    refused(ALIKE, "4", &table(4, " 0:0 1:1"), "some totals");
    refused(ALIKE, "4", &table(4, " 0:0 1:0 0:0"), "listed twice");
    refused(ALIKE, "4", "k 0 1 1 1 0:0 1:0 2:0", "no veto");
    // B's gain, as a row, and A's make up the welfare.
    let mixed = |mix: &str| format!("h 0 0:1:5 1:1:5 2:1:5; c 0 2:1; k 0 2 {mix} 0:0 1:0 2:0");
    accepted(&mixed("1 1"));
    refused(ALIKE, "3", &mixed("0 1/100"), "some totals");
}

const RESTATED: &str = "h 3 0:1:-2 1:1:-2 2:1:-2; c 0 0:1 2:1; o 1 0:1:3 1:1:3 2:1:3";
const RESTATED_CHEAP: &str = "h 3 0:1:-2 1:1:-2 2:1:-1; c 0 0:1 2:1; o 1 0:1:3 1:1:3 2:1:3";

#[test]
fn a_restated_problem_is_no_tighter_than_its_node() {
    accepted(&format!("{RESTATED}; r; c 2 0:3"));
    refused(ALIKE, "3", "o 0 0:1:0 1:1:0 2:1:0; s", "does not fall short");
    refused(ALIKE, "3", "o 1 0:1:3; s", "fewer rows");
    refused(ALIKE, "3", "h 1 0:1:-1; o 1 0:1:3; s; s", "fewer rows");
    refused(ALIKE, "4", "h 3 0:1:-2 1:1:-2 2:1:-2; c 0 0:1 2:1; o 1 0:1:3 1:1:3; s", "leaves out a quantity");
    refused(ALIKE, "4", &format!("{RESTATED}; c 1 1:1"), "there is no row 1 at this node");
    refused(ALIKE, "4", RESTATED, "part of the tree is missing");
}

#[test]
fn only_copies_are_counted() {
    accepted(&format!("{RESTATED}; m 0 1 2; w 0 0:1; s"));
    refused(CHEAP, "4", &format!("{RESTATED_CHEAP}; m 0 1 2; w 0 0:1; s"), "not copies");
    refused(ALIKE, "3", &format!("{RESTATED}; m 0 0; s"), "listed in order");
    refused(ALIKE, "4", &format!("{RESTATED}; m 0 1; m 0 2; s"), "not copies");
    refused(ALIKE, "4", &format!("{RESTATED}; x 0:1 | | 0:1:1; m 1 2; s"), "before any exchange");
    refused(ALIKE, "4", "m 0 1 2; s", "directly after an o");
}

#[test]
fn only_a_symmetry_gives_an_order() {
    let ordered = "x 0:1 | | 0:1:1; x 1:2 | | 1:1:1; b 1 1; w 0 2:1; s; w 0 1:1; c 0 0:1";
    accepted(&format!("{RESTATED}; {ordered}"));
    refused(CHEAP, "4", &format!("{RESTATED_CHEAP}; {ordered}"), "this exchange changes the problem");
    for (exchange, cause) in [
        ("0:1 | | 0:1:-1", "do not each outweigh"),
        ("0:1 | | 1:1:1", "only the earlier"),
        ("0:1 1:2 | | 0:1:1", "overlap"),
        ("0:1 | 0:1 | 0:1:1", "unknown"),
        ("0:1 | 0:1:1", "malformed"),
    ] {
        refused(ALIKE, "4", &format!("{RESTATED}; x {exchange}; s"), cause);
    }
    refused(ALIKE, "4", &format!("{RESTATED}; r; x 0:1 | | 0:1:1; s"), "directly after an o");
}

#[test]
fn a_later_pair_counts_for_less() {
    let agent =
        |name| format!(r#"(name: "{name}", controls: [(name: "{name}")], utility: {{"{name}": Steps([(1, 1)])}}),"#);
    let four = format!("Setting(version: 1, agents: [{}])", ["a", "b", "c", "d"].map(agent).concat());
    let scored = |score| {
        fault(
            &Setting::from_ron(&four).unwrap(),
            "5",
            &format!("o 0 0:1:1 1:1:1 2:1:1 3:1:1; x 0:2 1:3 | | {score}; s"),
        )
    };
    assert_eq!(scored("0:1:2 1:1:2"), "");
    assert!(scored("0:1:1 1:1:2").contains("outweigh") && scored("1:1:1").contains("outweigh"));
}

#[test]
fn version_1_has_none_of_these_steps() {
    let answer = none_reaches(99);
    for steps in ["n | 1\ns", "b 0 0 1\ns\ns"] {
        let proof =
            |version| check(&gifts(ALIKE), &answer, format!("concessions-proof {version}\n{steps}\nend\n").as_bytes());
        assert!(proof(2).is_ok() && proof(1).unwrap_err().to_string().contains("malformed"));
    }
}

#[test]
fn weights_bound_a_parabola_at_its_top_or_its_end() {
    // With z alone, 4z - 4z² is highest at 1/2, and -z + 3z² at the end.
    for (gain, top) in [("Quadratic(4, -4)", "7"), ("Quadratic(-1, 3)", "8"), ("Quadratic(4, -1)", "9")] {
        let setting = gifts(["Steps([])", gain]);
        assert_eq!(fault(&setting, &format!("{top}.001"), "c 1"), "");
        assert!(fault(&setting, top, "c 1").contains("does not fall short"));
    }
}

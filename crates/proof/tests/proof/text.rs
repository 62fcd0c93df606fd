use concessions_proof::model::Answer;
use concessions_proof::{Error, check};

use crate::{NO_DEAL, accepted, answer, refused, setting, valley};

const PROOF: &str = "concessions-proof 1\nb 0 1\nc 0 1:1 0:0\nc 0 0:1\nend\n";
const COMPLETE: &str = "concessions-proof 1\nw 0 0:1\nw 0 1:1\ns\nend\n";

#[test]
fn no_truncated_file_is_accepted() {
    let (setting, whole) = (valley(3), COMPLETE.trim_end());
    let claim = answer(&setting, NO_DEAL);
    check(&setting, &claim, whole.as_bytes()).unwrap();
    for length in 0..whole.len() {
        let result = check(&setting, &claim, &whole.as_bytes()[..length]);
        assert!(matches!(result, Err(Error::Malformed { .. })), "{length}: {result:?}");
    }
}

#[test]
fn a_file_may_have_been_saved_on_windows() {
    let text = format!("\u{feff}{}\r\n", COMPLETE.replace('\n', " \r\n").replace("0 1", "0  1"));
    check(&valley(3), &answer(&valley(3), NO_DEAL), text.as_bytes()).unwrap();
}

#[test]
fn a_malformed_line_is_named_with_its_cause() {
    let cases = [
        ("proof 1", "proof 4", 1, "this release reads 1 to 3"),
        ("concessions-proof 1\n", "", 1, "starts with"),
        ("b 0 1", "x 0 1", 2, "expected a step"),
        ("b 0 1", "b 0", 2, "the line ends"),
        ("b 0 1", "b 0 1 1", 2, "the end of the line"),
        ("b 0 1", "b 2 1", 2, "no variable 2"),
        ("b 0 1", "b 0 1.0", 2, "found \".0\""),
        ("1:1", "1:-1", 3, "negative"),
        ("c 0 1", "c -1 1", 3, "negative"),
        ("1:1", "1:1/0", 3, "denominator"),
        ("1:1", "1:\u{1b}", 3, "found \"\\x1b"),
        ("1:1", "1", 3, "a colon"),
        ("1:1", "18446744073709551617:1", 3, "agent's number"),
    ];
    for (from, to, line, cause) in cases {
        let error = check(&valley(3), &answer(&valley(3), NO_DEAL), PROOF.replace(from, to).as_bytes()).unwrap_err();
        assert!(matches!(&error, Error::Malformed { line: l, cause: c } if *l == line && c.contains(cause)), "{error}");
    }
    refused(&valley(3), NO_DEAL, "e 0;e 1;end", "more after");
}

#[test]
fn numbers_may_be_longer_than_in_a_setting_up_to_a_limit() {
    let long = "7".repeat(120_000);
    accepted(&valley(3), NO_DEAL, &format!("w 0 0:{long}/3;w 0 1:1/{long};s"));
    let too_long = "7".repeat(Answer::MAX_DIGITS + 1);
    for weight in [format!("{too_long}/3"), format!("1/{too_long}")] {
        refused(&valley(3), NO_DEAL, &format!("w 0 0:{weight};w 0 1:1;s"), "500001 digits, but at most 500000");
    }
}

#[test]
fn depth_needs_no_stack() {
    const DEPTH: usize = 200_000;
    accepted(&valley(3), NO_DEAL, &format!("w 0 0:1;w 0 1:1;{}s{}", "b 0 1;".repeat(DEPTH), ";s".repeat(DEPTH)));
    accepted(&valley(3), NO_DEAL, &format!("w 0 0:1;w 0 1:1;{}s{}", "g 0 0 1;".repeat(DEPTH), ";s".repeat(DEPTH)));
}

#[test]
fn some_answers_have_no_proof() {
    refused(&valley(3), r#""status": "stopped", "bound": 5"#, "s", "none for the status stopped");
    refused(&setting(&[(r#"(name: "x")"#, r#""x": Quadratic(0, -1)"#)]), NO_DEAL, "e 0", "is quadratic");
}

#[test]
fn a_deal_is_checked_against_this_setting() {
    let found = answer(&valley(5), r#""goal": "feasible", "status": "found", "outcome": {"x": 1, "y": 1}"#);
    let against = |park| check(&valley(park), &found, "concessions-proof 1\nend".as_bytes());
    against(5).unwrap();
    assert!(matches!(against(4), Err(Error::Answer(cause)) if cause.contains("utilities")));
    assert!(matches!(against(3), Err(Error::Answer(cause)) if cause.contains("worse off")));
}

//! `ask`, and what the other commands make of ranges.

use std::fs;

use serde_json::json as value;

use crate::{Shell, json};

const TALKS: &str = "\
issue,option,Port,Town
site,north,10..16,3
site,south,8,6..7
hours,day,0,2
hours,night,1..4,0
reserve,,8..11,5
";

fn talks() -> Shell {
    let shell = Shell::new();
    shell.write("talks.csv", TALKS);
    shell
}

/// A setting in JSON with one agent, which has these further `fields`, and with the further `rest`.
fn native(version: u32, fields: &str, rest: &str) -> String {
    format!(r#"{{"version": {version}, "agents": [{{"name": "A", "controls": [{{"name": "x"}}], {fields}}}]{rest}}}"#)
}

#[test]
fn the_json_has_the_sure_deal_the_regret_and_the_questions() {
    let shell = Shell::new();
    shell.write("talks.csv", TALKS.replace("8..11", "8..10"));
    let found = json(&shell.ok("concessions ask talks.csv --json"));
    assert_eq!(found["status"], "open");
    assert_eq!(found["outcome"], value!({"site": "north", "hours": "day"}));
    // The south at night could bring 8 + 7 + 4, against 10 + 3 + 2.
    assert_eq!((&found["regret"], &found["welfare"]), (&value!("4"), &value!(["15", "21"])));
    let night = value!({"agent": "Port", "kind": "option", "name": "hours", "at": "night", "range": ["1", "4"]});
    let reserve = value!({"agent": "Port", "kind": "reserve", "name": null, "at": null, "range": ["8", "10"]});
    assert_eq!(found["questions"].as_array().unwrap()[..2], [night, reserve]);

    let found = json(&shell.ok("concessions ask talks.csv --tolerance 4 --plain-json"));
    assert_eq!(
        (&found["status"], &found["regret"], &found["questions"]),
        (&value!("settled"), &value!(4), &value!([]))
    );
}

#[test]
fn the_text_puts_the_questions_in_words() {
    let shell = talks();
    shell.write("sure.csv", TALKS.replace("8..11", "8..10")).write("none.csv", TALKS.replace("8..11", "30..40"));
    let script = "for file in talks sure none; do concessions ask $file.csv; done; concessions check talks.csv";
    insta::assert_snapshot!(shell.ok(script));
}

#[test]
fn other_commands_say_that_they_take_no_ranges() {
    let shell = talks();
    shell.write("talks.json", native(3, r#""utility": {"x": {"steps": [[1, {"range": [1, 2]}]]}}"#, ""));
    for command in
        ["solve", "explain", "front", "report", "payments", "core", "clubs", "equilibria", "convert --to ron"]
    {
        for file in ["talks.csv", "talks.json"] {
            let ran = shell.run(&format!("concessions {command} {file}"));
            assert!(ran.status == 1 && ran.err.contains("only ask and check take ranges"), "{}", ran.err);
            assert!(ran.err.contains("line "), "{}", ran.err);
        }
    }
}

#[test]
fn a_range_in_the_wrong_place_is_refused() {
    let steps = |figure: &str| format!(r#""utility": {{"x": {{"steps": [[1, {figure}]]}}}}"#);
    let (range, exact) = (r#"{"range": [1, 2]}"#, "only a reserve, or what an option");
    let two_steps = format!(r#""utility": {{"x": {{"sum": [{{"steps": [[1, {range}]]}}, {{"steps": [[2, 1]]}}]}}}}"#);
    let total = format!(r#", "totals": [{{"name": "t", "of": {{"x": {{"steps": [[1, {range}]]}}}}}}]"#);
    let cases = [
        (native(2, &steps(range), ""), "`Range` needs version 3"),
        (native(3, &steps(r#"{"range": [2, 1]}"#), ""), "write the lesser end first"),
        (native(3, &steps(r#"{"range": [1]}"#), ""), "two ends"),
        (native(3, &steps(r#"{"range": [1, 2, 3]}"#), ""), "two ends"),
        (native(3, &steps(range).replace("steps", "linear"), ""), exact),
        (native(3, &steps(range).replace("[1, {", "[0, {").replace("[1, 2]", "[0, 2]"), ""), "at 0"),
        (native(3, &steps("1"), &total), exact),
        (native(3, &two_steps, ""), "only one curve of steps"),
        (native(3, &steps(range), r#", "baseline": "equilibrium""#), "state the baseline as an Outcome"),
        (
            TALKS.replace("10..16", "16..10"),
            "line 2, agent \"Port\", variable \"site\": the range from 16 to 10 is empty",
        ),
        (TALKS.replace("10..16", "10...16"), "line 2"),
        (TALKS.replace("10..16", "10.."), "line 2"),
        ("variable,owner,amount,shape,A\nx,A,1,linear,1..2\n".to_owned(), exact),
        ("variable,owner,amount,A\nx,A,1..2,1\n".to_owned(), exact),
        ("variable,owner,amount,shape,A,cost\nx,A,1,steps,1,2..3\ncost,,,total,,\n".to_owned(), exact),
    ];
    for (text, cause) in cases {
        let ran = Shell::new().write("file", &text).run("concessions ask file");
        assert!(ran.status == 1 && ran.err.contains(cause), "{text}\n{}", ran.err);
    }
}

#[test]
fn ends_are_numbers_as_a_sheet_writes_them() {
    let sheet = "issue;option;Port\nsite;north;-1,5 .. 1.200,5\nsite;south;3..3\n";
    let found = json(&Shell::new().write("talks.csv", sheet).ok("concessions ask talks.csv --json"));
    assert_eq!(found["questions"][0]["range"], value!(["-3/2", "2401/2"]));
    assert_eq!(found["welfare"], value!(["3", "3"]));
}

#[test]
fn each_answer_is_saved_and_the_original_is_kept() {
    let shell = talks();
    // Two bad answers are asked for again, and then the input ends.
    let ran = shell.run("printf 'many\\n99\\n14..15\\n' | concessions ask talks.csv --interactive --json");
    assert!(ran.err.contains("that is not an answer") && ran.err.contains("not within the range from 10 to 16"));
    assert_eq!(json(&ran.out)["welfare"], value!(["19", "20"]));
    assert_eq!(fs::read_to_string(shell.path("talks.csv")).unwrap(), TALKS);
    assert_eq!(shell.ok("concessions ask talks.narrowed.csv --json"), ran.out);

    let again = shell.run("concessions ask talks.csv --interactive");
    assert!(again.status == 1 && again.err.contains("talks.narrowed.csv holds earlier answers"), "{}", again.err);
}

#[test]
fn an_interview_goes_on_in_the_narrowed_file() {
    let shell = talks();
    shell.ok("echo 10..15 | concessions ask talks.csv --interactive -o talks.narrowed.json");
    let text = shell.ok("echo 15 | concessions ask talks.narrowed.json --interactive");
    assert!(text.ends_with("Status: settled\n"), "{text}");
    assert!(shell.ok("concessions ask talks.narrowed.json").ends_with("Status: settled\n"));
}

#[test]
fn nothing_is_asked_that_could_not_be_saved() {
    let shell = talks();
    for (flags, status) in [("talks.csv -o no/such.csv", 1), ("talks.csv -o talks.xlsx", 2), ("- < talks.csv", 2)] {
        let ran = shell.run(&format!("concessions ask --interactive {flags}"));
        assert!(ran.status == status && !ran.err.contains("Port:"), "{}", ran.err);
    }
}

//! Settings of version 2 in every command.

use crate::{Shell, json};

/// Algorithm 1 applies, and nobody can give B its reserve.
const OUT_OF_REACH: &str = r#"Setting(version: 2, agents: [
    (name: "A", controls: [(name: "a")], utility: {"a": Steps([(1, -1)]), "b": Steps([(1, 2)])}),
    (name: "B", reserve: 9, controls: [(name: "b")], utility: {"a": Steps([(1, 3)]), "b": Steps([(1, -1)])}),
])"#;

#[test]
fn every_starter_works_in_every_command() {
    let shell = Shell::new();
    for line in shell.ok("concessions example").lines() {
        shell.ok(&format!("concessions example {} > setting", line.split(' ').next().unwrap()));
        for command in ["check", "solve --goal feasible", "explain", "explain --json", "convert --to json", "report"] {
            let out = shell.ok(&format!("concessions {command} setting"));
            assert!(!out.contains("NaN") && !out.contains("inf%"), "{command} of {line}");
        }
        shell.ok("concessions solve setting --json > answer && concessions verify setting answer");
        shell.ok("concessions solve setting --start answer");
    }
}

#[test]
fn no_feasible_outcome_is_an_answer_to_every_goal() {
    let shell = Shell::new();
    shell.write("setting", OUT_OF_REACH);
    for goal in ["welfare", "feasible", "maximal"] {
        let text = shell.ok(&format!("concessions solve setting --goal {goal}"));
        assert!(text.contains("No deal exists, proven") && text.contains("Status: none"), "{text}");
        shell.ok(&format!("concessions solve setting --goal {goal} --json --proof proof > answer"));
        assert!(shell.ok("concessions verify setting answer --proof proof").contains("The proof is valid"));
    }
    assert!(shell.ok("concessions report setting").contains("<td>reserve of B</td>"));
}

#[test]
fn a_start_may_name_options() {
    let start = r#"echo '{"site": "plain", "turbines": "six", "fund": "large"}' > start"#;
    let shell = Shell::new();
    shell.ok(&format!("concessions example negotiation | sed 's/reserve: 45/reserve: 40/' > setting; {start}"));
    let answer = json(&shell.run("concessions solve setting --start start --time-limit 0 --json").out);
    assert!(answer["welfare"].as_str().unwrap().parse::<i32>().unwrap() >= 165, "{answer}");
}

#[test]
fn an_explanation_that_is_stopped_says_so() {
    let ran = Shell::new().run("concessions example charities | concessions explain - --time-limit 0 --json");
    let explanation = json(&ran.out);
    assert_eq!((ran.status, &explanation["stopped"]), (3, &true.into()));
    assert!(explanation["limit_costs"].as_array().unwrap().iter().all(|limit| limit["cost"]["at_most"].is_null()));
}

#[test]
fn the_method_line_names_the_method_that_handed_over() {
    let shell = Shell::new();
    let indifferent = r#"Setting(version: 2, agents: [
        (name: "A", reserve: -1, controls: [(name: "a", max: 1), (name: "b")], utility: {"a": Linear([(1, -1)])}),
    ])"#;
    let text = shell.write("setting", indifferent).ok("concessions solve setting --goal feasible");
    assert!(text.ends_with("Method: exact, because the linear program could not decide\n"), "{text}");
}

#[test]
fn units_and_options_stay_text() {
    let shell = Shell::new();
    shell.ok(r"concessions example negotiation | sed 's/points\|million\|plain/<b>\\u{1b}/g' > options");
    shell.ok(r"concessions example pollution | sed 's/million\|kt/<b>\\u{1b}/g' > variables");
    for setting in ["options", "variables"] {
        for command in ["check", "solve", "explain"] {
            let text = shell.ok(&format!("concessions {command} {setting}"));
            assert!(text.contains("<b>") && !text.contains('\u{1b}'), "{text}");
        }
        let page = shell.ok(&format!("concessions report {setting}"));
        assert!(page.contains("&lt;b&gt;") && !page.contains("<b>") && !page.contains('\u{1b}'));
    }
}

#[test]
fn the_map_follows_totals_from_the_baseline() {
    // A's second unit takes the total from 2 to 3, and B's unit from 2 to 3 as well.
    let setting = r#"Setting(version: 2, unit: "EUR", baseline: Outcome({"a": 1}), agents: [
        (name: "A", controls: [(name: "a")], utility: {"a": Steps([(1, -1), (2, -2)]), "t": Steps([(2, 1), (3, 8)])}),
        (name: "B", controls: [(name: "b")], utility: {"b": Steps([(1, -1)]), "a": Steps([(1, 10), (2, 30)]),
                                                       "t": Steps([(1, 2), (3, 5)])}),
    ], totals: [(name: "t", of: {"a": 1, "b": 1})])"#;
    let page = Shell::new().write("setting", setting).ok("concessions report setting");
    assert!(page.contains(r#"title="A to B: 23 EUR""#) && page.contains(r#"title="B to A: 7 EUR""#), "{page}");
}

#[test]
fn a_cut_table_ranks_variables_by_what_they_bring_through_totals() {
    let each = |write: fn(usize) -> String| (1..=50).map(write).collect::<Vec<_>>().join(", ");
    let setting = format!(
        r#"Setting(version: 2, agents: [(name: "A", controls: [{}], utility: {{"t": Linear([(1, 1)])}})],
           totals: [(name: "t", of: {{{}}})])"#,
        each(|index| format!(r#"(name: "x{index}", max: 1)"#)),
        each(|index| format!(r#""x{index}": Steps([(1, {index})])"#)),
    );
    let text = Shell::new().write("setting", setting).ok("concessions solve setting");
    assert!(text.contains("\nx50 ") && text.contains("\nx31 ") && !text.contains("\nx30 "), "{text}");
}

#[test]
fn the_climate_starter_is_the_fixture() {
    let fixture = std::fs::read_to_string(crate::repository().join("fixtures/climate-quadratic.ron")).unwrap();
    assert_eq!(
        Shell::new().ok("concessions example climate"),
        fixture,
        "copy the fixture to crates/concessions/starters/climate.ron"
    );
}

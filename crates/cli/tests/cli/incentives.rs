//! `payments` and `clubs`.

use serde_json::json;

use crate::{Shell, json};

/// Matching pennies: alone, A and B have no equilibrium. The third name has a comma and markup.
const PENNIES: &str = r#"Setting(version: 2, agents: [
    (name: "A", controls: [(name: "a", max: 1, whole: true)], utility: {"t": Steps([(1, 1), (2, 0)])}),
    (name: "B", controls: [(name: "b", max: 1, whole: true)], utility: {"t": Steps([(1, -1), (2, 0)])}),
    (name: "<b>, Inc.", utility: {}),
], totals: [(name: "t", of: {"a": 1, "b": 1})])"#;

#[test]
fn payments_have_their_fields() {
    let found = json(&Shell::new().ok("concessions payments fixtures/paper/sale.ron --json"));
    assert_eq!((&found["status"], &found["deficit"]), (&json!("optimal"), &json!("20")));
    assert_eq!(found["outcome"], json!({"item": "1", "payment": "0"}));
    assert_eq!(found["receives"], json!({"seller": "50", "buyer": "-30"}));
    assert_eq!(found["final_utilities"], json!({"seller": "20", "buyer": "20"}));
}

#[test]
fn every_starter_has_payments_and_clubs_or_a_reason() {
    let shell = Shell::new();
    for line in shell.ok("concessions example").lines() {
        shell.ok(&format!("concessions example {} > setting", line.split(' ').next().unwrap()));
        assert!(shell.ok("concessions payments setting").contains("no agent gains by misreporting"), "{line}");
        let clubs = shell.run("concessions clubs setting");
        let is_refused = clubs.status == 1 && clubs.err.contains("groups of agents cannot be examined: ");
        assert!(is_refused || clubs.out.contains("with no club"), "{line}: {}", clubs.err);
    }
}

#[test]
fn a_listed_club_is_stable_when_it_is_examined_on_any_number_of_threads() {
    let (shell, command) = (Shell::new(), "concessions clubs fixtures/climate-quadratic.ron --json");
    let listed = shell.ok(&format!("{command} --threads 1"));
    assert_eq!(listed, shell.ok(&format!("{command} --threads 3")));
    let listed = json(&listed);
    assert_eq!((&listed["status"], &listed["examined"]), (&json!("complete"), &json!(32_752)));
    let best = &listed["stable"][0];
    let members: Vec<_> = best["members"].as_array().unwrap().iter().map(|name| name.as_str().unwrap()).collect();
    let examined = json(&shell.ok(&format!("{command} --club '{}'", members.join(", "))));
    assert_eq!((&examined["is_stable"], &examined["club"]), (&json!(true), best));
}

#[test]
fn a_club_with_no_equilibrium_is_reported() {
    let shell = Shell::new();
    shell.write("setting", PENNIES);
    let found = json(&shell.ok("concessions clubs setting --json"));
    assert_eq!((&found["status"], &found["equilibrium"]), (&json!("incomplete"), &json!(null)));
    assert_eq!(found["unsolved"][1]["members"], json!(["A", "<b>, Inc."]));
    assert!(shell.ok("concessions clubs setting").contains("there is no equilibrium"));
    let one = json(&shell.ok("concessions clubs setting --club A,B --club '<b>, Inc.' --json"));
    assert_eq!((one["club"]["members"].as_array().unwrap().len(), &one["is_stable"]), (3, &json!(null)));
}

#[test]
fn what_cannot_be_done_is_refused_with_advice() {
    let shell = Shell::new();
    let crowd = shell.run("concessions generate farms --agents 100 | concessions clubs -");
    assert!(crowd.status == 1 && crowd.err.contains("--club"), "{}", crowd.err);
    let typo = shell.run("concessions example orchard | concessions clubs - --club Apiary,Orchid");
    assert!(typo.status == 1 && typo.err.contains("Orchid") && typo.err.contains("Orchard"), "{}", typo.err);
    let endless = shell.run("concessions payments fixtures/edges/unbounded.ron");
    assert!(endless.status == 1 && endless.err.contains("grows without limit"), "{}", endless.err);
}

#[test]
fn a_run_that_is_stopped_says_what_remains() {
    let shell = Shell::new();
    for command in ["payments", "clubs", "clubs --club Brazil,China"] {
        let command = format!("concessions {command} fixtures/climate.ron --time-limit 0");
        let (text, data) = (shell.run(&command), shell.run(&format!("{command} --json")));
        assert!(text.status == 3 && text.out.contains("Stopped early"), "{command}");
        assert_eq!((data.status, &json(&data.out)["status"]), (3, &json!("stopped")));
    }
    assert!(shell.run("concessions clubs fixtures/climate.ron --time-limit 0").out.contains("32,752 clubs remain"));
}

#[test]
fn explain_and_report_show_incentives() {
    let shell = Shell::new();
    let explanation = json(&shell.ok("concessions explain fixtures/river.ron --json"));
    assert_eq!(explanation["walkouts"]["Upton"], json!({"at_least": "40", "at_most": "40"}));
    let page = shell.ok("concessions report fixtures/river.ron --payments --clubs --transfers");
    for heading in ["Walking out alone", "Payments that make the truth pay", "Stable clubs"] {
        assert!(page.contains(&format!("<h2>{heading}</h2>")), "{heading}");
    }
    let page = shell.write("setting", PENNIES).ok("concessions report setting --payments --clubs");
    assert!(page.contains("A, &lt;b&gt;, Inc.") && !page.contains("<b>"));
}

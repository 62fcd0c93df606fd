//! `solve --start`.

use crate::{Shell, json};

#[test]
fn a_stopped_run_returns_no_less_than_its_start() {
    let shell = Shell::new();
    for name in ["generated/budgets", "generated/fixed-costs", "generated/concave-treaty"] {
        let best = json(&shell.ok(&format!("concessions solve fixtures/{name}.ron --json | tee answer.json")));
        shell.write("outcome.json", best["outcome"].to_string());
        for start in ["answer.json", "outcome.json", "- < answer.json"] {
            let ran =
                shell.run(&format!("concessions solve fixtures/{name}.ron --json --time-limit 0 --start {start}"));
            assert_eq!((json(&ran.out)["welfare"].take(), &*ran.err), (best["welfare"].clone(), ""), "{name} {start}");
        }
    }
}

#[test]
fn a_poor_start_is_improved_on() {
    let shell = Shell::new();
    shell.write("nothing.json", "{}").write("poor.json", r#"{"filters": 1, "wetland": 1, "road": 2}"#);
    for start in ["nothing.json", "poor.json"] {
        let answer = json(&shell.ok(&format!("concessions solve fixtures/river.ron --json --start {start}")));
        assert_eq!((&answer["status"], &answer["welfare"]), (&"optimal".into(), &"105".into()), "{start}");
    }
}

#[test]
fn a_start_that_is_no_deal_is_refused_with_the_cause() {
    let cases = [
        (r#"{"filters": 2}"#, r#"start is not a deal: "Upton" would be worse off by 100"#),
        (r#"{"filter": 1}"#, r#"start, line 1: there is no variable "filter"; did you mean "filters"?"#),
        (r#"{"goal": "feasible", "status": "none"}"#, "start has the status none, and holds no deal"),
        (
            r#"{"status": "stopped", "outcome": {"filters": 2, "wetland": 0, "road": 0}}"#,
            r#"start, line 1: the outcome is not feasible: "Upton" would be worse off by 100"#,
        ),
    ];
    let shell = Shell::new();
    for (start, cause) in cases {
        let ran = shell.write("start", start).run("concessions solve fixtures/river.ron --start start");
        assert_eq!((ran.status, &*ran.out, ran.err), (1, "", format!("error: --start: {cause}\n")));
    }
    let ran = shell.run("concessions solve - --start -");
    assert_eq!((ran.status, &*ran.err), (2, "error: only one file can be -\n"));
}

//! Sheets and exports, from the command line.

use std::fs;

use crate::{Shell, json, repository};

/// A folder with the harbour as `long.csv`, `wide.csv`, `harbour.xlsx` and `harbour.ods`.
fn with_harbours() -> Shell {
    let shell = Shell::new();
    shell.ok("concessions example harbour > long.csv && concessions convert long.csv --to wide > wide.csv");
    for name in ["harbour.xlsx", "harbour.ods"] {
        shell.write(name, fs::read(repository().join("crates/model/tests/model/workbooks").join(name)).unwrap());
    }
    shell
}

#[test]
fn the_harbour_has_one_answer_in_every_form() {
    let shell = with_harbours();
    let answer = |file: &str| {
        let answer = json(&shell.ok(&format!("concessions solve --json {file}")));
        ["status", "welfare", "outcome", "utilities"].map(|field| answer[field].clone())
    };
    assert_eq!(answer("long.csv")[1], "70");
    assert!(shell.ok("cat wide.csv").starts_with("variable,owner,amount,Port,Fleet,Town\n"));
    for file in ["wide.csv", "harbour.xlsx", "harbour.ods", "- < harbour.xlsx", "harbour.ods --format ods --sheet deal"]
    {
        assert_eq!(answer(file), answer("long.csv"), "{file}");
    }
}

#[test]
fn a_sheet_that_is_not_there_is_answered_with_those_that_are() {
    let ran = with_harbours().run("concessions check harbour.xlsx --sheet Offer");
    let message = "error: harbour.xlsx: there is no sheet \"Offer\", only \"Read me\", \"Deal\", \"Last year\"\n";
    assert_eq!((ran.status, ran.err.as_str()), (1, message));
}

#[test]
fn a_likely_slip_is_noted_and_check_lists_the_stray_name() {
    let ran = with_harbours().run("sed '8s/slow/sloe/' long.csv | concessions check -");
    let note = "note: standard input: line 8: the variable \"sloe zone\" is nearly \"slow zone\" of line 4";
    assert!(ran.status == 0 && ran.err.starts_with(note), "{}", ran.err);
    let listed = ran.out.lines().find(|line| line.starts_with("sloe zone")).unwrap();
    assert!(listed.split_whitespace().eq(["sloe", "zone", "Fleet", "none", "Fleet"]), "{listed}");
}

#[test]
fn check_lists_every_name_if_asked() {
    let shell = Shell::new();
    shell.ok("concessions generate dominoes --agents 100 > many.ron");
    let lines = |flags: &str| shell.ok(&format!("concessions check many.ron {flags}")).lines().count();
    assert!(lines("") < 100 && lines("--all") > 200);
}

#[test]
fn mps_comes_in_a_form_for_any_solver_and_in_one_that_maximises() {
    let shell = with_harbours();
    let [portable, maximising] =
        ["mps", "mps-max"].map(|to| shell.ok(&format!("concessions convert long.csv --to {to}")));
    assert!(portable.contains("\n N  minus_welfare\n") && !portable.contains("OBJSENSE"));
    assert!(maximising.contains("\nOBJSENSE\n    MAX\nROWS\n N  welfare\n"));
}

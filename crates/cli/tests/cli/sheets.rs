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

#[test]
fn the_workbook_to_fill_in_has_a_deal_and_never_replaces_other_work() {
    let shell = Shell::new();
    let answer = json(&shell.ok("concessions example -o talks.xlsx && concessions solve talks.xlsx --json"));
    assert_eq!(answer["welfare"], "120");

    let ran = shell.write("mine.xlsx", "my work").run("concessions example -o mine.xlsx");
    assert!(ran.status == 1 && ran.err.contains("it exists"), "{}", ran.err);
    assert_eq!(shell.ok("cat mine.xlsx"), "my work");
    assert_eq!(shell.run("concessions example -o talks.xls").status, 2);
}

#[test]
fn an_example_is_written_in_the_format_of_its_ending() {
    let shell = Shell::new();
    let expected = shell.ok("concessions example negotiation | concessions convert - --to csv");
    for file in ["a.XLSX", "a.csv", "a.json", "a.ron"] {
        let script = format!("concessions example negotiation -o {file} && concessions convert {file} --to csv");
        assert_eq!(shell.ok(&script), expected, "{file}");
    }
}

#[test]
fn the_parties_own_files_are_imported() {
    let shell = Shell::new();
    shell
        .write("Host.csv", "Issue;Option;Points\nday;Mon;1,500\n;Tue;1")
        .write("Guest.csv", "Issue,Option,Points\nday,Tue,2\n,Mon,0");
    let script = "concessions import Host.csv Guest.csv --decimal comma | concessions solve - --json";
    assert_eq!(json(&shell.ok(script))["utilities"], json(r#"{"Host": "1", "Guest": "2"}"#));
}

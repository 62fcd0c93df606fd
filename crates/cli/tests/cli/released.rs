//! Every command, flag and value of a flag that was released is still accepted, and ends as it did.
//!
//! A line here stands for somebody's script. Add those of a new release, and never change or remove one.

use std::fs;

use crate::{Shell, json, repository};

const READING: &[&str] = &[
    "ron --format ron",
    "json --format json",
    "csv --format=csv",
    "csv --encoding windows-1251",
    "csv --decimal point",
    "csv --decimal comma",
    "- < ron",
];
const LIMITS: &[&str] = &["--time-limit 3600.5", "--gap 0.01", "--gap 1/3", "--threads 0", "--threads 2"];
const FORMS: &[&str] = &["--to ron", "--to json", "--to csv", "--to lp", "--to mps"];
const HELP: &[&str] = &["-h", "--help"];

/// A command, and the endings that it takes.
const RELEASED: &[(&str, &[&str])] = &[
    ("", &["-h", "--help", "-V", "--version", "help", "help solve"]),
    ("solve", READING),
    ("solve", HELP),
    ("solve ron", LIMITS),
    ("solve ron --goal", &["welfare", "feasible", "maximal", "feasible --method fixpoint"]),
    ("solve ron --method", &["auto", "exact"]),
    ("solve fixtures/donations.ron --method", &["lp"]),
    ("solve ron", &["--at-least 80", "--at-least -1/2", "--weight Upton=2 --weight Midham=0", "--json", "--all"]),
    ("solve ron", &["--proof another", "--trace", "--trace=2"]),
    ("explain", READING),
    ("explain", HELP),
    ("explain ron", LIMITS),
    ("explain ron", &["--json", "--all"]),
    ("report", READING),
    ("report", HELP),
    ("report ron", LIMITS),
    ("report ron", &["-o page", "--output page", "-o -"]),
    ("check", READING),
    ("check", HELP),
    ("verify", HELP),
    ("verify ron answer", &["", "--proof proof", "--proof - < proof", "--all"]),
    ("verify csv answer", &["--format csv", "--encoding utf-8", "--decimal point"]),
    ("convert --to json", READING),
    ("convert", HELP),
    ("convert ron", FORMS),
    ("example", &["", "orchard", "airport", "lake", "harbour", "-h", "--help"]),
    ("generate", &["treaty", "bargaining", "farms", "concave-treaty", "concave-farms", "dominoes", "donors"]),
    ("generate", &["budgets", "fixed-costs", "treaty --agents 3 --size 2 --seed 7", "-h", "--help"]),
    ("generate treaty", FORMS),
    ("reduce", HELP),
    ("reduce proposition1", READING),
    ("reduce theorem1 fixtures/sources/satisfiable.cnf", FORMS),
    ("reduce theorem2 fixtures/sources/satisfiable.cnf --solve", LIMITS),
    ("reduce theorem5 fixtures/sources/cover.x3c", &["", "--solve --json"]),
    ("reduce theorem6 fixtures/sources/knapsack.txt", &["--target 15", "--target -1 --solve"]),
    ("completions", &["bash", "zsh", "fish", "powershell", "elvish", "-h", "--help"]),
];

#[test]
fn every_released_flag_is_accepted() {
    let shell = Shell::new();
    shell.ok("for form in ron json csv; do concessions convert fixtures/river.ron --to $form > $form; done");
    shell.ok("concessions solve ron --json --proof proof > answer");
    for (command, endings) in RELEASED {
        for ending in *endings {
            shell.ok(&format!("concessions {command} {ending}"));
        }
    }
}

#[test]
fn every_released_exit_status_keeps_its_meaning() {
    let shell = Shell::new();
    let cases = [
        "solve fixtures/edges/no-deal.ron --goal feasible",
        "solve missing.ron",
        "solve fixtures/river.ron --goal best",
        "solve fixtures/generated/budgets.ron --time-limit 0",
    ];
    assert_eq!(cases.map(|case| shell.run(&format!("concessions {case}")).status), [0, 1, 2, 3]);
}

// What the second release (commit 47190dd) added.

const WORKBOOKS: &[&str] = &["xlsx --format xlsx --sheet Deal", "ods --format ods"];
const PRINTING: &[&str] = &["--json", "--plain-json", "--all"];
const QUESTIONS: &[&str] = &[
    "--goal nash",
    "--goal leximin",
    "--goal kalai-smorodinsky",
    "--then leximin",
    "--then leximin --weight Upton=2 --weight Midham=0",
];
const FIRST_GOALS: &[&str] = &["--goal welfare", "--goal feasible", "--goal maximal"];
const NEW_FORMS: &[&str] = &["--to wide", "--to mps-max"];

const RELEASED_2: &[(&str, &[&str])] = &[
    ("solve", WORKBOOKS),
    ("solve ron", QUESTIONS),
    ("solve ron", &["--top 2", "--start answer", "--start - < outcome", "--plain-json"]),
    ("solve ron --proof another", &["--goal leximin", "--then leximin"]),
    ("explain", WORKBOOKS),
    ("explain ron", QUESTIONS),
    ("explain ron", FIRST_GOALS),
    ("explain ron", &["--plain-json"]),
    ("report", WORKBOOKS),
    ("report ron", QUESTIONS),
    ("report ron", FIRST_GOALS),
    ("report ron", &["--payments", "--clubs", "--clubs --transfers"]),
    ("front ron", &["--limit 100"]),
    ("clubs ron", &["--transfers", "--club Upton,Midham", "--club Upton --club Lowford --transfers"]),
    ("check", WORKBOOKS),
    ("check ron", &["--all"]),
    ("verify", &["xlsx nothing --format xlsx --sheet Deal", "ods nothing --format ods"]),
    ("convert --to json", WORKBOOKS),
    ("convert ron", NEW_FORMS),
    ("import", HELP),
    ("import host.xml guest.json", FORMS),
    ("import host.xml guest.json", NEW_FORMS),
    ("import", &["host.xml guest.json --encoding windows-1251", "- < host.xml"]),
    ("example", &["charities", "negotiation", "pollution", "climate"]),
    ("generate", &["side-payments", "appeals", "talks", "smooth-treaty"]),
    ("generate treaty", NEW_FORMS),
    ("reduce proposition1", WORKBOOKS),
    ("reduce theorem1 fixtures/sources/satisfiable.cnf", NEW_FORMS),
];

/// A folder with the files that the second release's commands name.
fn with_files() -> Shell {
    let host = r#"<utility_space>
        <issue name="day" index="1"><item value="Mon" evaluation="4"/><item value="Tue" evaluation="3"/></issue>
        <weight index="1" value="1"/>
    </utility_space>"#;
    let guest = r#"{"LinearAdditiveUtilitySpace": {
        "domain": {"name": "visit", "issuesValues": {"day": {"values": ["Mon", "Tue"]}}},
        "issueUtilities": {"day": {"discreteutils": {"valueUtilities": {"Mon": 0.5, "Tue": 1}}}},
        "issueWeights": {"day": 1}
    }}"#;
    let shell = Shell::new();
    shell.write("host.xml", host).write("guest.json", guest);
    shell.write("nothing", "{}").write("outcome", r#"{"filters": 1, "road": 1}"#);
    for form in ["xlsx", "ods"] {
        let workbook = repository().join("crates/model/tests/model/workbooks/harbour").with_extension(form);
        shell.write(form, fs::read(workbook).unwrap());
    }
    shell.ok("for form in ron json csv; do concessions convert fixtures/river.ron --to $form > $form; done");
    shell.ok("concessions solve ron --json > answer");
    shell
}

#[test]
fn every_flag_of_the_second_release_is_accepted() {
    let shell = with_files();
    let accepts = |command: &str, endings: &[&str]| {
        for ending in endings {
            shell.ok(&format!("concessions {command} {ending}"));
        }
    };
    for (command, endings) in RELEASED_2 {
        accepts(command, endings);
    }
    for command in ["front", "payments", "clubs"] {
        accepts(command, &[READING, WORKBOOKS, HELP].concat());
        accepts(&format!("{command} ron"), &[LIMITS, PRINTING].concat());
    }
}

#[test]
fn every_exit_status_of_the_second_release_keeps_its_meaning() {
    let shell = with_files();
    shell.write("loss", r#"{"filters": 2}"#);
    shell.ok("concessions example negotiation | sed 's/reserve: 45/reserve: 500/' > conflict");
    shell.ok("concessions example lake > lake");
    let cases = [
        // That no outcome is feasible is an answer, and so is a sample of a front that has no end.
        (0, "solve conflict"),
        (0, "solve conflict --goal nash"),
        (0, "explain conflict"),
        (0, "front conflict"),
        (0, "front lake --limit 2"),
        (1, "solve ron --start loss"),
        (1, "check xlsx --sheet Missing"),
        (1, "front missing.ron"),
        (1, "payments fixtures/edges/unbounded.ron"),
        (1, "clubs ron --club Nobody"),
        (1, "import ron"),
        (2, "solve ron --then best"),
        (2, "solve ron --top many"),
        (2, "front ron --limit many"),
        (2, "import"),
        (3, "solve fixtures/generated/budgets.ron --goal leximin --time-limit 0"),
        (3, "solve fixtures/generated/budgets.ron --top 2 --time-limit 0"),
        (3, "explain fixtures/generated/budgets.ron --time-limit 0"),
        (3, "front ron --limit 1"),
        (3, "front fixtures/generated/budgets.ron --time-limit 0"),
        (3, "payments fixtures/generated/appeals.ron --time-limit 0"),
        (3, "clubs fixtures/generated/treaty.ron --time-limit 0"),
    ];
    for (status, case) in cases {
        let ran = shell.run(&format!("concessions {case}"));
        assert_eq!(ran.status, status, "{case}\n{}", ran.err);
    }
}

/// The library's tests hold the fields. These show that each command prints its own result, in both forms.
#[test]
fn json_has_exact_figures_and_plain_json_has_numbers() {
    let shell = Shell::new();
    for (command, field, figure) in [
        ("solve --goal nash", "/welfare", 85),
        ("solve --top 2", "/alternatives/0/welfare", 105),
        ("explain --goal nash", "/efficient/welfare", 105),
        ("front", "/deals/0/welfare", 75),
        ("payments", "/welfare", 125),
        ("clubs", "/cooperative/welfare", 125),
        ("clubs --club Upton,Midham,Lowford", "/club/welfare", 125),
    ] {
        let printed = |flag| json(&shell.ok(&format!("concessions {command} fixtures/river.ron {flag}")));
        assert_eq!(printed("--json").pointer(field).unwrap(), &figure.to_string(), "{command}");
        assert_eq!(printed("--plain-json").pointer(field).unwrap().as_f64(), Some(figure.into()), "{command}");
    }
}

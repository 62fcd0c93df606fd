//! Every command, flag and value of a flag that was released is still accepted, and ends as it did.
//!
//! A line here stands for somebody's script. Add those of a new release, and never change or remove one.

use crate::Shell;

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

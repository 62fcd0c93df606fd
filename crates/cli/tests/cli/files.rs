//! Writing a page or a proof loses nothing, wherever it goes.

use crate::{Shell, json};

const REPORT: &str = "concessions report fixtures/river.ron";
const SOLVE: &str = "concessions solve fixtures/river.ron --json";

#[test]
fn a_file_that_the_shell_opened_is_added_to() {
    let shell = Shell::new();
    let page = shell.ok(REPORT);
    shell.ok("ln -s /dev/fd/3 link");
    for ending in ["/dev/stdout >> log", "/dev/stderr 2>> log", "/dev/fd/3 3>> log", "link 3>> log", "log >> log"] {
        let log = shell.write("log", "before\n").ok(&format!("{REPORT} -o {ending}; cat log"));
        assert_eq!(log, format!("before\n{page}"), "{ending}");
    }
    let log = shell.ok(&format!("(echo before; {REPORT} -o /dev/stdout; echo after) > log; cat log"));
    assert_eq!(log, format!("before\n{page}after\n"));
}

#[test]
fn a_proof_on_standard_output_is_followed_by_the_answer() {
    let shell = Shell::new();
    for ending in ["/dev/stdout", "/dev/stdout > both; cat both", "both > both; cat both"] {
        let both = shell.ok(&format!("{SOLVE} --proof {ending}"));
        let (proof, answer) = both.split_at(both.find('{').unwrap());
        shell.write("proof", proof).write("answer", answer);
        shell.ok("concessions verify fixtures/river.ron answer --proof proof");
    }
}

#[test]
fn no_part_of_a_proof_is_added_to_a_file() {
    let shell = Shell::new();
    shell.run("concessions solve fixtures/generated/budgets.ron --json --time-limit 0 --proof /dev/stdout > out");
    assert_eq!(json(&shell.ok("cat out"))["status"], "stopped");
}

#[test]
fn a_file_that_is_read_is_never_written() {
    let shell = Shell::new();
    shell.ok("cp fixtures/river.ron f; ln -s f link; echo {} > start");
    let before = shell.ok("cat f start");
    let commands = [
        "report - -o f < f",
        "report /dev/stdin -o f < f",
        "report - -o /dev/stdin < f",
        "report f -o link",
        "report link -o ./f",
        "report f -o /dev/stdout >> f",
        "solve - --proof f < f",
        "solve f --start start --proof start",
        "solve f --start - --proof start < start",
    ];
    for command in commands {
        let ran = shell.run(&format!("concessions {command}"));
        assert!(ran.status == 1 && ran.err.ends_with(": the command reads that file\n"), "{command}: {}", ran.err);
        assert_eq!(shell.ok("cat f start"), before, "{command}");
    }
}

#[test]
fn a_link_stays_a_link() {
    let shell = Shell::new();
    shell.ok("mkdir folder; ln -s page folder/link");
    for _ in ["to nothing", "to the page"] {
        assert_eq!(
            shell.ok(&format!("{REPORT} -o folder/link; test -L folder/link && cat folder/page")),
            shell.ok(REPORT)
        );
    }
}

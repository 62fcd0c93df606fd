//! The binary as a process: signals, pipes, colour, exit status, and files that are never half written.

use std::fs;
use std::io::Write;
use std::process::Stdio;

use crate::{Shell, TOO_HARD, json};

#[test]
fn a_time_limit_gives_a_valid_answer_and_keeps_an_older_proof() {
    let shell = Shell::new();
    shell.write("proof", "older");
    let ran = shell.run("concessions solve fixtures/generated/budgets.ron --time-limit 0 --json --proof proof");
    assert_eq!((ran.status, &json(&ran.out)["status"]), (3, &"stopped".into()));
    assert_eq!(ran.err, "warning: the status stopped has no proof, so proof was not written\n");
    assert_eq!(shell.ok("ls -A; cat proof"), "fixtures\nproof\nolder");
    shell.write("answer.json", ran.out).ok("concessions verify fixtures/generated/budgets.ron answer.json");
}

#[test]
fn ctrl_c_prints_the_best_so_far() {
    stops_with_the_best_so_far("INT");
}

#[test]
fn sigterm_prints_the_best_so_far() {
    stops_with_the_best_so_far("TERM");
}

fn stops_with_the_best_so_far(signal: &str) {
    let shell = Shell::new();
    shell.ok(&format!("{TOO_HARD} > hard.json; mkfifo proof"));
    let mut solver = shell.command("exec concessions solve hard.json --json --proof proof");
    let solver = solver.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    // The solver opens the pipe only once it is listening for the signal.
    let mut proof = fs::File::open(shell.path("proof")).unwrap();
    let drain = std::thread::spawn(move || std::io::copy(&mut proof, &mut std::io::sink()));
    shell.ok(&format!("kill -{signal} {}", solver.id()));
    let output = solver.wait_with_output().unwrap();
    drain.join().unwrap().unwrap();
    let answer = json(std::str::from_utf8(&output.stdout).unwrap());
    assert_eq!((output.status.code(), &answer["status"]), (Some(3), &"stopped".into()));
    assert!(answer["outcome"].is_object());
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let shell = Shell::new();
    let setting = shell.ok("concessions example orchard");
    for command in ["solve -", "solve - --json", "convert - --to csv", "report -"] {
        let mut child = shell.command(&format!("exec concessions {command}"));
        let mut child = child.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        drop(child.stdout.take());
        child.stdin.take().unwrap().write_all(setting.as_bytes()).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &[][..]), "{command}");
    }
}

#[test]
fn no_color_wins() {
    let shell = Shell::new();
    let styled = |variables| shell.ok(&format!("{variables} concessions check fixtures/river.ron")).contains('\x1b');
    assert_eq!(["", "CLICOLOR_FORCE=1", "CLICOLOR_FORCE=1 NO_COLOR=1"].map(styled), [false, true, false]);
}

#[test]
fn a_trace_leaves_json_alone() {
    let ran = Shell::new().run("concessions solve fixtures/river.ron --goal maximal --trace --json");
    assert_eq!(json(&ran.out)["status"], "maximal");
    assert!(ran.err.contains("Round 1: filters in [0, 3)"), "{}", ran.err);
}

#[test]
fn every_format_gives_the_same_answer() {
    let shell = Shell::new();
    for format in ["ron", "json", "csv"] {
        let script = format!("concessions convert fixtures/river.ron --to {format} | concessions solve - --json");
        assert_eq!(json(&shell.ok(&script))["welfare"], "105", "{format}");
    }
    let sheet = "\u{feff}Agent\tVariable\tAmount\tUtility\r\nZoë\tZoë\t1\t1,234\r\n";
    shell.write("sheet.txt", sheet.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    let utility = |mark| {
        json(&shell.ok(&format!("concessions solve sheet.txt --json --decimal {mark}")))["utilities"]["Zoë"].take()
    };
    assert_eq!(["point", "comma"].map(utility), ["1234", "617/500"]);
}

#[test]
fn all_lists_every_row() {
    let text = Shell::new().ok("concessions generate dominoes --agents 100 | concessions solve - --goal maximal --all");
    assert_eq!(text.lines().filter(|line| line.contains("link ")).count(), 200);
}

#[test]
fn completions_name_the_flags() {
    for name in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert!(Shell::new().ok(&format!("concessions completions {name}")).contains("time-limit"), "{name}");
    }
}

#[test]
fn data_keeps_its_odd_characters_on_the_way_to_a_file() {
    let name = "a\u{202e}\u{9b}b";
    let shell = Shell::new();
    shell.write("sheet.csv", format!("agent,variable,amount,utility\n{name},{name},1,5\n"));
    assert!(shell.ok("concessions convert sheet.csv --to csv").contains(name));
    let answer = shell.ok("concessions solve sheet.csv --json");
    assert!(answer.is_ascii() && json(&answer)["utilities"][name] == "5", "{answer}");
}

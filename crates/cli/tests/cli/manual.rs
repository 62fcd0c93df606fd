//! The README, the pages under `docs/` and the examples in `--help` say nothing that does not work.
//!
//! In an `sh` block, each line that runs `concessions` must succeed. In a `console` block, each `$` line must also
//! print what follows it, where `...` stands for any lines. A page's commands share a folder and run in order.
//! A block that opens with `csv NAME` is a file of that name in the folder.
//! Rust examples are run by `xtask/manual`.

use std::fs;
use std::path::PathBuf;

use crate::{Shell, repository};

/// Every page, with its text.
fn pages() -> Vec<(PathBuf, String)> {
    let (mut places, mut pages) = (vec![repository().join("README.md"), repository().join("docs")], Vec::new());
    while let Some(place) = places.pop() {
        if place.is_dir() {
            places.extend(fs::read_dir(place).unwrap().map(|entry| entry.unwrap().path()));
        } else if place.extension().is_some_and(|ending| ending == "md") {
            pages.push((place.clone(), fs::read_to_string(place).unwrap()));
        }
    }
    pages
}

/// The language and the content of each fenced block.
fn blocks(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.split("\n```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap())
}

/// `line` as a command for the binary under test, if it runs the binary.
fn command(line: &str) -> Option<String> {
    let line = line.trim().replace("cargo xtask run ", "concessions ");
    line.split('|').any(|stage| stage.trim_start().starts_with("concessions ")).then_some(line)
}

/// Runs the lines that use the binary, which must succeed, and counts them.
fn run_script(shell: &Shell, script: &str) -> usize {
    let commands: Vec<_> = script.lines().filter_map(command).collect();
    commands.iter().for_each(|line| drop(shell.ok(line)));
    commands.len()
}

fn matches(expected: &[&str], actual: &[&str]) -> bool {
    match expected.split_first() {
        Some((&"...", rest)) => (0..=actual.len()).any(|skipped| matches(rest, &actual[skipped..])),
        Some((line, rest)) => actual.first() == Some(line) && matches(rest, &actual[1..]),
        None => actual.is_empty(),
    }
}

#[test]
fn every_command_in_the_manual_works() {
    let mut count = 0;
    for (path, page) in pages() {
        let shell = Shell::new();
        for (language, block) in blocks(&page) {
            let (script, sessions) = (block.replace("\\\n", " "), format!("\n{block}"));
            match language {
                "sh" => count += run_script(&shell, &script),
                "console" => {
                    for session in sessions.split("\n$ ").skip(1) {
                        let (line, expected) = session.split_once('\n').unwrap_or((session, ""));
                        let Some(ran) = command(line).map(|line| shell.run(&line)) else { continue };
                        let actual = ran.out + &ran.err;
                        let [wanted, got] = [expected, &actual].map(|text| text.trim_end().lines().collect::<Vec<_>>());
                        assert!(matches(&wanted, &got), "{}: {line} printed\n{actual}", path.display());
                        assert_eq!(ran.status == 0, !expected.contains("error:"), "{line}");
                        count += 1;
                    }
                }
                "ron" | "csv" => drop(shell.write("block", block).ok("concessions check block")),
                named if named.starts_with("csv ") => drop(shell.write(&named["csv ".len()..], block)),
                _ => assert_ne!(language, "", "{} has a block with no language", path.display()),
            }
        }
    }
    assert!(count > 20, "only {count} commands were found");
}

#[test]
fn every_command_has_examples_in_its_help_and_they_work() {
    let shell = Shell::new();
    let help = shell.ok("concessions --help");
    let listed = help.split_once("Commands:\n").unwrap().1.lines().map_while(|line| line.split_whitespace().next());
    let manual = fs::read_to_string(repository().join("docs/commands.md")).unwrap();
    for name in listed.filter(|&name| name != "help").chain([""]) {
        let (shell, help) = (Shell::new(), shell.ok(&format!("concessions {name} --help")));
        let (flags, examples) = help.split_once("Examples:").unwrap();
        assert!(run_script(&shell, examples) > 0, "{name}");
        for flag in flags.split([' ', '\n', '[', ',']).filter(|word| word.starts_with("--")) {
            assert!(manual.contains(flag), "docs/commands.md lacks {name} {flag}");
        }
    }
}

/// The text and the target of each link.
fn links(text: &str) -> impl Iterator<Item = (&str, &str)> {
    text.match_indices("](")
        .filter_map(|(at, _)| Some((text[..at].rsplit_once('[')?.1, text[at + 2..].split_once(')')?.0)))
}

#[test]
fn every_link_leads_to_a_file() {
    for (path, page) in pages() {
        let prose: String = page.split("\n```").step_by(2).collect();
        for (_, target) in links(&prose).filter(|(_, target)| !target.contains("://")) {
            let file = path.parent().unwrap().join(target.split('#').next().unwrap());
            assert!(file.exists(), "{} links to {target}", path.display());
        }
    }
}

#[test]
fn every_result_of_the_paper_names_code_and_a_test_that_exist() {
    let docs = repository().join("docs");
    let page = fs::read_to_string(docs.join("paper.md")).unwrap();
    let kinds = [("Definition", 9), ("Proposition", 4), ("Lemma", 2), ("Theorem", 7), ("Algorithm", 1), ("Table", 1)];
    for result in kinds.iter().flat_map(|&(kind, last)| (1..=last).map(move |number| format!("| {kind} {number} |"))) {
        assert!(page.contains(&result), "no row for {result}");
    }
    for row in page.lines().filter(|line| line.starts_with("| ")).skip(1) {
        let [_, _, _, code, tests, _] = row.split('|').collect::<Vec<_>>()[..] else { panic!("{row}") };
        for (cell, before, after) in [(code, "", ""), (tests, "fn ", "(")] {
            assert!(links(cell).count() > 0, "{row}");
            for (name, file) in links(cell) {
                let name = name.trim_matches('`').rsplit("::").next().unwrap();
                let source = fs::read_to_string(docs.join(file)).unwrap();
                assert!(source.contains(&format!("{before}{name}{after}")), "{file} lacks {name}");
            }
        }
    }
}

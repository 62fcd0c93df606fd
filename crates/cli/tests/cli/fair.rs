//! Fair goals, alternatives and fronts at the command line.

use crate::{Shell, json};

/// A sale that is worth 80, with a price that may be anything.
const SALE: &str = "agent,variable,owner,amount,utility,shape,max
A,x,A,1,-20,steps,1\nB,x,A,1,100,steps,1\nA,pay,B,1,1,linear,100\nB,pay,B,1,-1,linear,100\n";

fn shell() -> Shell {
    let shell = Shell::new();
    shell.write("sale.csv", SALE).ok("concessions example negotiation > talks.ron");
    shell
}

#[test]
fn a_tie_is_told_and_can_be_broken() {
    let shell = shell();
    assert!(shell.ok("concessions explain sale.csv").contains("The best welfare is tied"));
    assert_eq!(json(&shell.ok("concessions explain sale.csv --json"))["tie"]["welfare"], "80");
    let even = json(&shell.ok("concessions solve sale.csv --then leximin --json"));
    assert_eq!([&even["version"], &even["gains"]], [&2.into(), &serde_json::json!({"A": "40", "B": "40"})]);
    assert!(!shell.ok("concessions explain sale.csv --then leximin").contains("is tied"));
}

#[test]
fn fair_answers_and_alternatives_verify_and_forged_ones_do_not() {
    let shell = shell();
    for flags in ["--goal nash", "--goal leximin", "--goal kalai-smorodinsky", "--then leximin", "--top 4"] {
        let checked = shell.ok(&format!("concessions solve talks.ron --json {flags} | concessions verify talks.ron -"));
        assert!(checked.contains("unchecked"), "{checked}");
    }
    let mut answer = json(&shell.ok("concessions solve talks.ron --json --top 3"));
    answer["alternatives"].as_array_mut().unwrap().reverse();
    let ran = shell.write("forged.json", answer.to_string()).run("concessions verify talks.ron forged.json");
    assert!(ran.status == 1 && ran.err.contains("better than the deal before it"), "{}", ran.err);
}

#[test]
fn a_front_says_whether_it_is_whole() {
    let shell = shell();
    let front = |arguments: &str| {
        let ran = shell.run(&format!("concessions front {arguments} --json"));
        let front = json(&ran.out);
        (ran.status, format!("{} {}", front["status"], front["kind"]), front["deals"].as_array().unwrap().len())
    };
    assert_eq!(front("talks.ron").1, r#""complete" "points""#);
    assert_eq!(front("talks.ron --limit 1"), (3, r#""stopped" "points""#.to_owned(), 1));
    assert_eq!(front("sale.csv --limit 5"), (0, r#""stopped" "sample""#.to_owned(), 5));
}

#[test]
fn a_huge_sample_keeps_to_the_time_limit() {
    let ran = shell().run("concessions front sale.csv --limit 1000000000000 --time-limit 1");
    assert!(ran.status == 3 && ran.out.contains("Stopped early"), "{}", ran.err);
}

#[test]
fn the_report_compares_the_goals_and_draws_two_parties() {
    let shell = shell();
    shell.write("odd.csv", SALE.replace("\nA,", "\n<b>A,").replace(",A,", ",<b>A,"));
    let page = shell.ok("concessions report odd.csv --goal nash");
    for part in
        ["The Nash deal has welfare 80", "<h2>Fair deals</h2>", "No deal</text>", "Gain of &lt;b&gt;A, up to 80"]
    {
        assert!(page.contains(part), "{part}");
    }
    assert!(!page.contains("<b>A") && page.contains("Leximin, Kalai–Smorodinsky</span>"));
}

#[test]
fn the_report_says_why_a_fair_deal_is_left_out() {
    // The fund has no veto, so it can be made to pay A without limit.
    let setting = r#"Setting(version: 2, agents: [
        (name: "A", controls: [(name: "a")], utility: {"a": Steps([(1, -1)]), "grant": Linear([(1, 1)])}),
        (name: "B", utility: {"a": Steps([(1, 5)])}),
        (name: "Fund", veto: false, controls: [(name: "grant")], utility: {"grant": Linear([(1, -2)])}),
    ])"#;
    let page = Shell::new().write("fund.ron", setting).ok("concessions report fund.ron");
    assert!(page.contains("The Kalai–Smorodinsky deal is left out: &quot;A&quot; can gain without limit"), "{page}");
}

#[test]
fn flags_that_clash_are_bad_usage_before_any_file_is_read() {
    let commands = [
        "solve --top 2 --proof proof",
        "solve --top 2 --then leximin",
        "solve --top 2 --at-least 1",
        "solve --at-least 1 --then leximin",
        "explain --goal nash --weight A=2",
        "report --transfers",
    ];
    for command in commands {
        let ran = Shell::new().run(&format!("concessions {command} missing.ron"));
        assert!(ran.status == 2 && ran.err.contains(" --"), "{command}: {}", ran.err);
    }
}

//! `import`.

use crate::{Shell, json};

/// A folder with two profiles. Tuesday has the better total, but the host would refuse it.
fn with_profiles() -> Shell {
    let host = r#"<utility_space>
        <issue name="day" index="1"><item value="Mon" evaluation="4"/><item value="Tue" evaluation="3"/></issue>
        <weight index="1" value="1"/>
        <discount_factor value="0.5"/>
        <reservation value="0.8"/>
    </utility_space>"#;
    let guest = r#"{"LinearAdditiveUtilitySpace": {
        "domain": {"name": "visit", "issuesValues": {"day": {"values": ["Mon", "Tue"]}}},
        "issueUtilities": {"day": {"discreteutils": {"valueUtilities": {"Mon": 0.5, "Tue": 1}}}},
        "issueWeights": {"day": 1}
    }}"#;
    let shell = Shell::new();
    shell.write("host.xml", host).write("guest.json", guest);
    shell
}

#[test]
fn profiles_become_a_setting_that_can_be_solved() {
    let shell = with_profiles();
    for to in ["", "--to json", "--to csv", "--to wide"] {
        let answer =
            json(&shell.ok(&format!("concessions import ./host.xml guest.json {to} | concessions solve - --json")));
        assert_eq!(answer["outcome"], json(r#"{"day": "Mon"}"#), "{to}");
        assert_eq!(answer["utilities"], json(r#"{"host": "1", "guest": "1/2"}"#), "{to}");
    }
}

#[test]
fn the_setting_is_ron_and_notes_go_to_standard_error() {
    let ran = with_profiles().run("concessions import host.xml guest.json");
    assert!(ran.status == 0 && ran.out.starts_with("Setting("), "{}", ran.out);
    assert!(ran.err.starts_with("note: host.xml: line 4: the discount factor 0.5 is left out"), "{}", ran.err);
}

#[test]
fn a_mistake_names_its_file_and_prints_no_setting() {
    let shell = with_profiles();
    let cases = [
        (
            "sed s/Tue/Wed/g guest.json | concessions import guest.json -",
            1,
            "error: standard input, line 2, issue \"day\"",
        ),
        ("concessions import guest.json absent.xml", 1, "error: cannot read absent.xml"),
        ("concessions import - -", 2, "error: only one file can be -"),
        ("concessions import", 2, "error: the following required arguments"),
    ];
    for (script, status, start) in cases {
        let ran = shell.run(script);
        assert_eq!((ran.status, &*ran.out), (status, ""), "{script}");
        assert!(ran.err.starts_with(start), "{script}: {}", ran.err);
    }
}

#[test]
fn negmas_keeps_the_evaluations_as_they_stand() {
    let script = "concessions import host.xml guest.json --negmas | concessions solve - --json";
    assert_eq!(json(&with_profiles().ok(script))["utilities"], json(r#"{"host": "4", "guest": "1/2"}"#));
}

//! Profiles that NegMAS wrote.

use concessions_model::{ReadOptions, Setting, Spelling};

use super::{edited, import, notes, notes_with};

const PROFILE: &str = r#"<utility_space>
<objective index="1" name="any">
<issue index="1" name="day"><item value="Mon" evaluation="0.2"/><item value="Tue" evaluation="0.5"/></issue>
<weight index="1" value="1"/>
</objective>
<reservation value="0.4"/>
</utility_space>"#;

fn as_negmas() -> ReadOptions {
    ReadOptions::default().with_negmas(true)
}

/// The setting of a party with these utilities and the reserve 0.4.
fn expected(utilities: &str, issues: &str) -> Setting {
    let agent = format!(r#"(name: "a", reserve: 0.4, utility: {{{utilities}}})"#);
    let day = r#"(name: "day", options: ["Mon", "Tue"])"#;
    Setting::from_ron(&format!(r#"Setting(version: 2, name: "any", agents: [{agent}], issues: [{day}, {issues}])"#))
        .unwrap()
}

#[test]
fn rescaling_such_a_profile_is_noted_with_the_way_to_avoid_it() {
    assert_eq!(import(&[("a", PROFILE)]).unwrap(), expected(r#""day": Options({"Mon": 0.4, "Tue": 1})"#, ""));
    let said = notes(&[("a", PROFILE)]);
    assert!(said.len() == 1 && said[0].starts_with("a: line 3: NegMAS seems") && said[0].ends_with("pass --negmas"));
    let keywords = ReadOptions::default().with_spelling(Spelling::Keywords);
    assert!(notes_with(&[("a", PROFILE)], keywords)[0].ends_with("pass negmas=True"));
    assert_eq!(notes(&[("a", edited(PROFILE, "0.5", "1"))]), [""; 0]);
}

#[test]
fn the_option_keeps_the_evaluations() {
    let setting = Setting::import([("a", PROFILE)], &as_negmas()).unwrap();
    assert_eq!(setting, expected(r#""day": Options({"Mon": 0.2, "Tue": 0.5})"#, ""));
    assert_eq!(notes_with(&[("a", PROFILE)], as_negmas()), [""; 0]);

    let negative = PROFILE.replace("evaluation=\"", "evaluation=\"-");
    assert!(import(&[("a", &negative)]).unwrap_err().to_string().ends_with("pass --negmas"));
    let setting = Setting::import([("a", negative)], &as_negmas()).unwrap();
    assert_eq!(setting, expected(r#""day": Options({"Mon": -0.2, "Tue": -0.5})"#, ""));
}

#[test]
fn a_line_runs_from_0_and_a_weight_of_no_issue_is_a_constant() {
    let more = "<issue index='2' name='n' type='integer' lowerbound='2' upperbound='3'>\
                <evaluator ftype='linear' offset='-1' slope='1'/></issue>\
                <weight index='2' value='3'/><weight index='3' value='10'/></objective>";
    let setting = Setting::import([("a", edited(PROFILE, "</objective>", more))], &as_negmas()).unwrap();
    let utilities = r#""day": Options({"Mon": 10.2, "Tue": 10.5}), "n": Options({"2": 3, "3": 6})"#;
    assert_eq!(setting, expected(utilities, r#"(name: "n", options: ["2", "3"])"#));
}

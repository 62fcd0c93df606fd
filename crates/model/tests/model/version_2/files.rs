//! RON and JSON.

use concessions_model::Setting;
use proptest::prelude::*;

use super::{PLANT, changed, plant};
use crate::random::{AWKWARD, settings};
use crate::{RIVER, notes, read, refusal, river, seeded};

const JSON: &str = r#"{"version": 2, "unit": "thousand EUR", "agents": [
    {"name": "Upton", "reserve": 25, "controls": [{"name": "filters", "max": 3, "whole": true, "unit": "filters"}],
     "utility": {"filters": {"linear": [[1, -40]]}, "clean water": {"quadratic": [30, -1]},
                 "site": {"options": {"north": 10, "south": 35}}}},
    {"name": "Anglers", "veto": false, "utility": {"clean water": {"linear": [[1, 4]]}}}],
  "issues": [{"name": "site", "options": ["north", "south"]}],
  "totals": [{"name": "clean water", "of": {"filters": 2.5, "site": {"options": {"south": 1}}}},
             {"name": "spending", "of": {"filters": 40, "site": {"options": {"south": 50}}}, "max": 150}],
  "baseline": {"outcome": {"filters": 1, "site": "north"}}}"#;

#[test]
fn both_forms_say_what_the_builder_does() {
    let unlimited = changed(JSON, r#""max": 150"#, r#""max": 150, "min": -Infinity"#);
    for text in [PLANT, JSON, &changed(PLANT, "max: 150", "max: 1_50, min: -inf"), &unlimited] {
        assert_eq!(read(text), Ok(plant()));
        assert_eq!(notes(text), [""; 0]);
    }
}

#[test]
fn a_setting_with_no_new_field_is_written_as_version_1() {
    assert_eq!(read(changed(RIVER, "version: 1", "version: 2")).unwrap().to_ron(), river().to_ron());
}

#[test]
fn a_mistake_in_ron_is_placed_and_explained() {
    let baseline = r#"Outcome({"filters": 1, "site": "north"})"#;
    let cases = [
        (r#""south": 35"#, r#""suoth": 35"#, 11, r#"issue "site": there is no option "suoth"; did you mean "south"?"#),
        (r#""south": 50"#, r#""west": 50"#, 20, r#"total "spending", issue "site": there is no option "west""#),
        (r#""south": 35"#, r#""north": 35"#, 11, r#"the option "north" is given twice"#),
        (r#"["north", "south"]"#, r#"["north", "north"]"#, 17, r#"the option "north" is given twice"#),
        (r#"["north", "south"]"#, "[]", 17, "at least one option"),
        (r#""filters": 40"#, r#""clean water": 40"#, 20, "a total as part of a total needs version 3"),
        (r#""filters": 40"#, r#""filters": 40, "filters": 4"#, 20, "given twice"),
        (r#""filters": 40"#, r#""fliters": 40"#, 20, r#"did you mean "filters"?"#),
        (r#""filters": 40"#, r#""filters": Steps([(1, 2), (1, 3)])"#, 20, "two points lie at 1"),
        ("max: 150", "max: 150, min: 151", 20, "its min, 151, is above its max, 150"),
        ("max: 150", "max: -inf", 20, "is not a number"),
        (r#"name: "spending""#, r#"name: "filters""#, 20, "an earlier variable has this name"),
        (r#"name: "spending""#, r#"name: "site""#, 20, "an earlier issue has this name"),
        (r#"name: "spending""#, r#"name: "clean water""#, 20, "an earlier total has this name"),
        (r#"Options({"north": 10, "south": 35})"#, "Steps([(1, 2)])", 11, "an issue has options and not amounts"),
        ("Quadratic(30, -1)", "Options({})", 12, "only an issue has options"),
        ("reserve: 25", "reserve: inf", 7, "is not a number"),
        ("veto: false", "veto: 0", 15, "boolean"),
        (r#""filters": 1,"#, r#""filters": 4,"#, 22, "above its max"),
        (r#""filters": 1,"#, r#""filters": 0.5,"#, 22, "whole numbers only"),
        (r#""filters": 1,"#, r#""filters": "one","#, 22, r#"a number, not "one""#),
        (r#""filters": 1,"#, r#""spending": 1,"#, 22, "cannot be set"),
        (r#""filters": 1,"#, r#""site": "south","#, 22, "given twice"),
        (r#""site": "north""#, r#""site": "west""#, 22, r#"there is no option "west""#),
        (baseline, "Outcome({})", 22, r#"the issue "site" needs one of its options"#),
        (baseline, "Equilibrium", 22, "state the baseline as an Outcome"),
        (baseline, "Nash", 22, "Equilibrium"),
    ];
    for (from, to, line, cause) in cases {
        let error = Setting::from_ron(&changed(PLANT, from, to)).unwrap_err();
        assert!(error.line() == Some(line) && error.to_string().contains(cause), "{to}: {error}");
    }
}

#[test]
fn a_mistake_in_json_is_placed_and_explained() {
    let cases = [
        (r#""south": 35"#, r#""west": 35"#, 4, r#"there is no option "west""#),
        (r#""filters": 40"#, r#""clean water": 40"#, 8, "a total as part of a total needs version 3"),
        (r#""filters": 40"#, r#""filters": {"step": []}"#, 8, "unknown variant `step`"),
        (r#""filters": 40"#, r#""filters": null"#, 8, "is not a number"),
        (r#""max": 150"#, r#""max": 150, "min": 151"#, 8, "is above its max"),
        (r#""reserve": 25"#, r#""reserve": -Infinity"#, 2, "-Infinity is not a number"),
        (r#"{"outcome": {"filters": 1, "site": "north"}}"#, r#""equilibrium""#, 9, "state the baseline as an Outcome"),
    ];
    for (from, to, line, cause) in cases {
        let error = Setting::from_json(&changed(JSON, from, to)).unwrap_err();
        assert!(error.line() == Some(line) && error.to_string().contains(cause), "{to}: {error}");
    }
}

#[test]
fn a_new_field_is_refused_in_version_1_wherever_the_version_stands() {
    let cases = [
        ("unit", r#"unit: "t", agents: []"#),
        ("issues", "issues: [], agents: []"),
        ("totals", "totals: [], agents: []"),
        ("baseline", "baseline: Outcome({}), agents: []"),
        ("reserve", r#"agents: [(name: "A", reserve: 0, utility: {})]"#),
        ("veto", r#"agents: [(name: "A", veto: true, utility: {})]"#),
        ("whole", r#"agents: [(name: "A", controls: [(name: "x", whole: true)], utility: {})]"#),
        ("unit", r#"agents: [(name: "A", controls: [(name: "x", unit: "t")], utility: {})]"#),
        ("Options", r#"agents: [(name: "A", utility: {"x": Options({})})]"#),
    ];
    for (field, rest) in cases {
        for text in [format!("(version: 1,\n{rest})"), format!("({rest},\nversion: 1)")] {
            let message = refusal(&text);
            assert!(
                message.starts_with("line 2,") && message.contains(&format!("`{field}` needs version 2")),
                "{message}"
            );
        }
    }
}

#[test]
fn a_variable_that_has_only_a_weight_is_noted() {
    let gift = |more: &str, utility: &str| {
        notes(format!(
            r#"(version: 2, agents: [(name: "A", controls: [(name: "gift", {more})], utility: {{{utility}}})],
                totals: [(name: "fund", of: {{"gift": 1}})])"#
        ))
    };
    assert!(gift("max: 9", "").concat().starts_with(r#""gift" has a weight in "fund""#));
    assert!(gift("max: 9", r#""gift": Steps([(10, -1)])"#).concat().contains("can only be 0"));
    for (more, utility) in [("whole: true", ""), ("max: 0", ""), ("", r#""gift": Linear([(1, 0)])"#)] {
        assert_eq!(gift(more, utility), [""; 0]);
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn both_forms_read_back(setting in settings(&AWKWARD)) {
        // A comment in a comment is left to the full parser.
        let careful = format!("/* /* */ */ {}", setting.to_ron());
        for text in [setting.to_ron(), careful, setting.to_json()] {
            prop_assert_eq!(read(&text), Ok(setting.clone()), "{}", text);
        }
    }
}

use concessions_model::{Rational, Setting};

use crate::{RIVER, notes, number, refusal, river};

#[test]
fn both_forms_keep_every_digit_and_name() {
    let long = ["0.1234567890123456789012345678901", "-1e400", "123456789012345678901234567890123456789012", "1/3"];
    let mut builder = Setting::builder();
    for (index, text) in long.into_iter().enumerate() {
        let name = format!("\"odd\\ \n\u{1b} é {index}");
        builder.agent(&name).controls_up_to(&name, number(text).abs()).steps(&name, [(1, number(text))]);
    }
    builder.agent("indifferent");
    for setting in [builder.build().unwrap(), river(), Setting::builder().build().unwrap()] {
        assert_eq!(Setting::from_ron(&setting.to_ron()).unwrap(), setting);
        assert_eq!(Setting::from_json(&setting.to_json()).unwrap(), setting);
    }
}

#[test]
fn the_written_forms_have_a_curve_to_a_line() {
    assert!(river().to_ron().contains("\n                \"track\": Linear([(10, 55.5), (20, \"200/3\")]),\n"));
    assert!(river().to_json().contains("\n        \"track\": {\"quadratic\": [0, -0.25]}\n"));
}

#[test]
fn ron_numbers_may_have_comments_and_underscores() {
    let text = RIVER.replace("max: 20", "max: /* km */ 2_0 // at most\n").replace("max: 3", "max: Some(\"3\")");
    assert_eq!(Setting::from_ron(&text).unwrap(), river());
}

#[test]
fn fields_may_come_in_any_order() {
    let text = r#"{"agents": [{"utility": {"x": {"steps": [[1, "2"]]}}, "controls": [{"max": null, "name": "x"}],
        "name": "A"}], "version": 1}"#;
    let setting = Setting::from_json(text).unwrap();
    assert_eq!(setting.terms()[0].curve.value(&Rational::ONE), 2.into());
}

#[test]
fn a_mistake_is_placed_and_explained() {
    let cases = [
        ("\"track\": Linear", "\"trakc\": Linear", 10, "Mill", "trakc", "did you mean \"track\"?"),
        ("(1, -40)", "(2, -40)", 9, "Mill", "filters", "two points lie at 2, with the utilities -100 and -40"),
        ("(0, 0)", "(0, 5)", 16, "Farm", "filters", "every curve is 0 at 0"),
        ("(1, 90)", "(-1, 90)", 16, "Farm", "filters", "never negative"),
        ("(1, 90)", "(1, 90, 3)", 16, "Farm", "filters", "two numbers"),
        ("55.5", "1e999999999", 10, "Mill", "track", "between -1000 and 1000"),
        ("55.5", "inf", 10, "Mill", "track", "is not a number"),
        ("max: 20", "max: -20", 15, "Farm", "track", "never negative"),
        ("max: 20", "mx: 20", 15, "Farm", "track", "mx"),
        ("max: 20)", "max: 20), (name: \"filters\")", 15, "Farm", "filters", "already controlled by \"Mill\""),
        ("\"track\": Quad", "\"filters\": Quad", 16, "Farm", "filters", "two curves"),
    ];
    for (from, to, line, agent, variable, cause) in cases {
        let error = Setting::from_ron(&RIVER.replace(from, to)).unwrap_err();
        assert_eq!(
            (error.line(), error.agent(), error.variable()),
            (Some(line), Some(agent), Some(variable)),
            "{error}"
        );
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn json_errors_have_the_same_form() {
    let error = |from, to| Setting::from_json(&river().to_json().replacen(from, to, 1)).unwrap_err().in_file("r.json");
    assert_eq!(
        error("\"filters\": {", "\"Filter\": {").to_string(),
        "r.json, line 11, column 16, agent \"Mill\", variable \"Filter\": \
         no agent controls this variable; did you mean \"filters\"?"
    );
    assert!(error("Farm", "Mill").to_string().ends_with("agent \"Mill\": two agents have this name"));
    assert!(error("\"version\": 1", "\"version\": 4").to_string().contains("this release reads 1 to 3"));
    assert!(error("\"version\": 1,", "").to_string().contains("missing field `version`"));
    assert!(error("\"max\": 3", "\"max\": 3, \"max\": 3").to_string().contains("duplicate field `max`"));
}

#[test]
fn an_infinite_max_is_none() {
    let (json, endless) = (river().to_json(), Setting::from_ron(&RIVER.replace(", max: 3", "")).unwrap());
    for word in ["Infinity", "\n Infinity", "\"inf\""] {
        assert_eq!(Setting::from_json(&json.replace("\"max\": 3", &format!("\"max\":{word}"))).unwrap(), endless);
    }
    assert_eq!(Setting::from_ron(&RIVER.replace("max: 3", "max: inf")).unwrap(), endless);
    let named = json.replace("Mill", r#"\"max\": Infinity"#).replace("\"max\": 3", "\"max\": Infinity");
    assert!(Setting::from_json(&named).unwrap().agent("\"max\": Infinity").is_ok());
}

#[test]
fn any_other_infinity_or_nan_is_named() {
    let json = river().to_json().replace("\"max\": 3", "\"max\": Infinity");
    for (from, word) in
        [("20}", "NaN"), ("20}", "-Infinity"), ("55.5", "Infinity"), ("55.5", "NaN"), ("\"Farm\"", "NaN")]
    {
        let line = 1 + json[..json.find(from).unwrap()].matches('\n').count();
        let message = refusal(json.replacen(from, word, 1));
        assert!(message.starts_with(&format!("line {line},")) && message.contains(&format!(": {word} ")), "{message}");
    }
}

#[test]
fn a_step_a_hair_beyond_max_is_noted() {
    let noted = notes(RIVER.replace("(2, 160)", "(3.0000000000000004, 160), (4, 170)"));
    assert!(noted.concat().contains("\"Farm\" at 3.0000000000000004 lies a hair beyond 3"), "{noted:?}");
    assert!(notes(RIVER.replace("(2, 160)", "(3.001, 160)")).is_empty());
}

#[test]
fn deep_nesting_and_truncation_are_refused() {
    let json = river().to_json();
    for bracket in ["[", "(", "{\"a\":", "Some("] {
        let deep = bracket.repeat(200_000);
        assert!(Setting::from_ron(&RIVER.replace("55.5", &deep)).is_err());
        assert!(Setting::from_json(&json.replace("55.5", &deep)).is_err());
    }
    assert!((0..RIVER.len()).all(|end| Setting::from_ron(&RIVER[..end]).is_err()));
    assert!((0..json.len() - 1).all(|end| Setting::from_json(&json[..end]).is_err()));
}

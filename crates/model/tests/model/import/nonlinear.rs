//! GENIUS's sums over rectangles.

use concessions_model::{Outcome, Rational, ReadOptions, Setting};

const PROFILE: &str = r#"<utility_space type="nonlinear"><objective name="root" index="0">
<issue index="1" name="x" type="integer" lowerbound="0" upperbound="3"/>
<issue index="2" name="y" type="integer" lowerbound="1" upperbound="3"/>
<utility maxutility="100"><ufun type="PlainUfun" weight="2" aggregation="sum">
<hyperRectangle utility="7"><INCLUDES index="1" min="1" max="2"/><INCLUDES index="2" min="3" max="9"/></hyperRectangle>
<hyperRectangle utility="5"><EXCLUDES index="1" min="0" max="1"/><EXCLUDES index="2" min="1" max="2"/></hyperRectangle>
<ufun weight="3"><hyperRectangle utility="1" weight="0.5"/></ufun>
<hyperRectangle utility="40"><INCLUDES index="1" min="8" max="9"/></hyperRectangle>
</ufun></utility></objective><reservation value="0.1"/></utility_space>"#;

fn import(profile: &str) -> Result<Setting, String> {
    let files = [("a.xml", profile), ("pareto.xml", "0.5, 1.0\n1, 0.25\n")];
    Setting::import(files, &ReadOptions::default()).map_err(|error| error.to_string())
}

#[test]
fn rectangles_include_and_exclude() {
    let setting = import(PROFILE).unwrap();
    for (x, y) in (0..=3).flat_map(|x| (1..=3).map(move |y| (x, y))) {
        let outcome = Outcome::from_json(&setting, &format!(r#"{{"x": "{x}", "y": "{y}"}}"#)).unwrap();
        let included = if (1..=2).contains(&x) && y == 3 { 14 } else { 0 };
        let excluded = if x > 1 || y > 2 { 10 } else { 0 };
        assert_eq!(outcome.utilities(&setting), [Rational::new(included + excluded + 3, 100)], "{x}, {y}");
    }
}

#[test]
fn what_would_change_the_utility_is_refused() {
    let cases = [
        (r#"aggregation="sum""#, r#"aggregation="max""#, "line 4: its aggregation is \"max\""),
        (r#"maxutility="100""#, r#"maxutility="0""#, "line 4: the maxutility is 0"),
        (r#"<INCLUDES index="2""#, r#"<INCLUDES index="3""#, "line 5: no issue has the index 3"),
        (r#"<EXCLUDES index="2""#, r#"<EXCLUDE index="2""#, "line 6: <hyperRectangle> cannot hold <EXCLUDE>"),
        (r#"<EXCLUDES index="2""#, r#"EXCLUDES index="2""#, "line 6: <hyperRectangle> holds text"),
    ];
    for (from, to, message) in cases {
        let error = import(&PROFILE.replacen(from, to, 1)).unwrap_err();
        assert!(error.starts_with(&format!("a.xml, {message}")), "{error}");
    }
}

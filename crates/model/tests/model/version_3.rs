//! Reading and refusing settings of version 3. The front door's soak test holds their meaning to brute force.

use concessions_model::{Deal, Outcome, Rational, Setting};

use crate::{read, refusal};

const PORT: &str = r#"{"version": 3,
"variables": [{"name": "dredging", "max": 10, "continuous": true}],
"issues": [{"name": "site", "options": ["north", "south", "east"]}],
"agents": [
{"name": "Port", "controls": [{"name": "filters", "max": 3, "whole": true}],
"utility": {"filters": {"sum": [{"power": [-1, 3]}, {"quadratic": [0, -2]}]}, "dredging": {"linear": [[1, 4]]}},
"interactions": [{"when": {"site": ["north", "east"], "filters": {"from": 1, "below": 3}}, "worth": 30}]},
{"name": "Town", "veto": false, "reserve": -20, "utility": {"later": {"quadratic": [0, -0.1]}}},
{"name": "Anglers", "veto": false, "reserve": 5, "utility": {"site": {"options": {"south": 9}}}}],
"totals": [
{"name": "now", "start": 12, "of": {"dredging": 1, "filters": -2}, "max": 20, "binds": ["Port"]},
{"name": "later", "of": {"now": 0.9, "filters": -2}}],
"quorums": [{"of": {"Town": 1, "Anglers": 1}, "min": 1}]}"#;

#[test]
fn every_field_counts() {
    let port = read(PORT).unwrap();
    let deal = |values| Deal::new(&port, Outcome::from_json(&port, values).unwrap());
    let north = deal(r#"{"site": "north", "filters": 2, "dredging": 2}"#).unwrap();
    assert_eq!(north.totals(), [10, 5].map(Rational::from));
    assert_eq!(north.utilities(), [22.into(), Rational::new(-5, 2), 0.into()]);
    assert_eq!(north.outvoted(&port), [port.agent("Anglers").unwrap()]);
    let lost = deal(r#"{"site": "north", "filters": 1, "dredging": 10}"#).unwrap_err().to_string();
    assert!(lost.contains("vote"), "{lost}");
}

#[test]
fn every_format_reads_back() {
    let port = read(PORT).unwrap();
    assert_eq!(port.version(), 3);
    for text in [port.to_ron(), port.to_json(), port.to_csv().unwrap(), port.to_wide_csv().unwrap()] {
        assert_eq!(read(&text).unwrap(), port, "{text}");
    }
}

#[test]
fn a_setting_is_written_in_the_lowest_version_that_holds_it() {
    let plain = Setting::from_json(r#"{"version": 3, "agents": [{"name": "A"}]}"#).unwrap();
    assert_eq!(plain.version(), 1);
}

#[test]
fn a_mistake_is_placed_and_explained() {
    let cases = [
        (r#""dredging": 1, "#, r#""later": 1, "#, 11, "earlier"),
        (r#""now": 0.9"#, r#""later": 0.9"#, 12, "earlier"),
        (r#"["north", "east"]"#, r#"["north", "eats"]"#, 7, r#"did you mean "east"?"#),
        (r#"["north", "east"]"#, "[]", 7, "option"),
        (r#"["north", "east"]"#, r#"{"from": 1}"#, 7, "option"),
        (r#""below": 3"#, r#""below": 1"#, 7, "empty"),
        (r#""filters": {"from""#, r#""now": {"from""#, 7, "total"),
        (r#""min": 1}"#, r#""min": 3}"#, 13, "never"),
        (r#""Town": 1"#, r#""Twon": 1"#, 13, r#"did you mean "Town"?"#),
        (r#""Town": 1"#, r#""Town": -1"#, 13, "negative"),
        (r#"["Port"]"#, r#"["Prot"]"#, 11, r#"did you mean "Port"?"#),
        (r#""version": 3"#, r#""version": 2"#, 2, "needs version 3"),
    ];
    for (from, to, line, cause) in cases {
        assert!(PORT.contains(from), "{from}");
        let error = refusal(PORT.replacen(from, to, 1));
        assert!(error.starts_with(&format!("line {line},")) && error.contains(cause), "{to}: {error}");
    }
}

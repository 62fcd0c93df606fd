//! Files that are refused, each with its place and cause.

use concessions_model::{Format, ReadOptions, Setting};

use super::{JSON_DOMAIN, LANDLORD, TENANT, XML_DOMAIN, edited, import};

#[track_caller]
fn assert_refused(files: &[(&str, &str)], start: &str) {
    let message = import(files).unwrap_err().to_string();
    assert!(message.starts_with(start), "{message}\nshould start with\n{start}");
}

#[test]
fn mistakes_in_xml() {
    let cases = [
        (" evaluation=\"3\"", "", "5, issue \"bills\": <item> has no evaluation"),
        ("\"0.6\"", "\"0,6\"", "11, issue \"bills\": in the value of <weight>, \"0,6\" is not a number"),
        ("\"0.45\"", &format!("\"{}\"", "1".repeat(1001)), "14: in the value of <reservation>, a number may have"),
        ("\"years\"", "\"bills\"", "7: the issue \"bills\" is given twice"),
        ("weight index=\"2\"", "weight index=\"3\"", "7, issue \"years\": it has no <weight> with the index 2"),
        ("\"integer\"", "\"real\"", "7, issue \"years\": its type is \"real\""),
        ("\"linear\"", "\"triangular\"", "8, issue \"years\": its evaluator is \"triangular\""),
        ("\"4\"", "\"1\"", "7, issue \"years\": the range from 2 to 1 is empty"),
        ("\"4\"", "\"4.5\"", "7, issue \"years\": the bounds of an integer issue must be whole"),
        ("\"4\"", "\"100002\"", "7, issue \"years\": the range has 100001 numbers"),
        ("\"4\"", "\"1e30\"", "7, issue \"years\": the range has 999999999999999999999999999999 numbers"),
        ("\"none\"", "none", "4: an attribute of <item> is not of the form"),
        ("</issue>", "", "12: ill-formed document: expected `</issue>`"),
        ("</utility_space>", "", "1: <utility_space> is never closed"),
        ("</utility_space>", "</utility_space>\n<utility_space/>", "16: a second document starts here"),
        ("<issue", &"<objective>".repeat(100_000), "3: elements are nested more than 32 deep"),
        ("<utility_space", "<utility_space type=\"nonlinear\"", "1: a nonlinear utility space needs a <utility>"),
        (
            "<utility_space",
            "<utility_space type=\"constraint\"",
            "1: a utility space of the type \"constraint\" cannot",
        ),
        ("</objective>", "<u><hyperRectangle/></u></objective>", "12: a nonlinear utility space needs a <utility>"),
    ];
    for (from, to, message) in cases {
        assert_refused(&[("a.xml", &edited(TENANT, from, to))], &format!("a.xml, line {message}"));
    }
    let negative = TENANT.replace("evaluation=\"", "evaluation=\"-");
    assert_refused(&[("a.xml", &negative)], "a.xml, line 3, issue \"bills\": evaluations are divided by their largest");
}

#[test]
fn mistakes_in_json() {
    let cases = [
        ("LinearAdditive", "SumOfGroups", "1: a SumOfGroupsUtilitySpace is not additive"),
        ("LinearAdditiveUtilitySpace", "DefaultPartialOrdering", "1: a DefaultPartialOrdering is not additive"),
        ("\"years\": 0.75, ", "", "5, issue \"years\": \"issueWeights\" leaves it out"),
        ("\"years\": 0.75", "\"yeers\": 0.75", "9: the domain has no issue \"yeers\""),
        ("\"years\": 0.75", "\"bills\": 0.75", "9: the issue \"bills\" is given twice"),
        (", \"none\": 0.8", "", "4, issue \"bills\": the profile gives the option \"none\" no utility"),
        ("\"none\": 0.8", "\"all\": 0.8", "7, issue \"bills\": the domain has no option \"all\""),
        ("3.0", "3.5", "10, issue \"years\": the domain has no option \"3.5\""),
        ("\"step\": 1", "\"step\": 0", "5, issue \"years\": the step is 0"),
        ("\"high\": 4", "\"high\": 5", "5, issue \"years\": the profile gives the option \"5\" no utility"),
        ("\"highValue\": 4", "\"highValue\": 2", "5, issue \"years\": its \"highValue\" must be above"),
        ("[\"none\", \"heat & light\"]", "[]", "4, issue \"bills\": an issue needs at least one option"),
        ("\"values\"", "\"options\"", "4, issue \"bills\": it needs either"),
        ("0.75", "true", "9, column 30: \"true\" is not a number"),
        ("reservationBid", "reservation", "10, column 13: unknown field `reservation`"),
    ];
    for (from, to, message) in cases {
        assert_refused(&[("a.json", &edited(LANDLORD, from, to))], &format!("a.json, line {message}"));
    }
}

#[test]
fn the_limit_on_ranges_is_for_a_whole_file() {
    let domain = r#"{"issuesValues": {"a": {"range": [1, 10, 1]}, "b": {"range": [1, 99991, 1]}}}"#;
    assert_refused(&[("d", domain)], "d, line 1, issue \"b\": the range has 99991 numbers");
}

#[test]
fn files_must_agree_on_issues_and_options() {
    let longer = edited(TENANT, "\"4\"", "\"5\"");
    let message = "a.xml, line 7, issue \"years\": b.json lacks the option \"5\"";
    assert_refused(&[("a.xml", &longer), ("b.json", LANDLORD)], message);
    assert_refused(&[("b.json", LANDLORD), ("a.xml", &longer)], message);
    let renamed = edited(TENANT, "bills", "costs");
    assert_refused(&[("a.xml", &renamed), ("d", XML_DOMAIN)], "a.xml, line 3, issue \"costs\": d lacks this issue");
}

#[test]
fn files_that_make_no_setting() {
    assert_refused(&[], "no file is a profile");
    assert_refused(&[("d", JSON_DOMAIN)], "no file is a profile");
    assert_refused(&[("a.xml", TENANT), ("a.json", LANDLORD)], "a.json: a.xml already gives a party the name \"a\"");
    assert_refused(&[("a", " \n")], "a: the file is empty");
    assert_refused(&[("a", "Setting()")], "a: this is not a profile or a domain");
    assert_refused(&[("a", "{\"version\": 2}")], "a: this is not a GeniusWeb profile");
    assert_refused(&[("a", "<html/>")], "a, line 1: this <html> cannot be read");
    assert_refused(&[("a", "<utility_space/>")], "a: the file has no issues");
    assert!(Setting::import([("a", TENANT)], &ReadOptions::default().with_format(Format::Csv)).is_err());
}

#[test]
fn a_file_that_is_cut_short_is_never_read() {
    for whole in [TENANT, LANDLORD] {
        assert!((0..whole.len()).all(|end| import(&[("a", &whole[..end])]).is_err()));
    }
}

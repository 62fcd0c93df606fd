//! What GENIUS loads without a word is read as it is there, with a note.

use super::{LANDLORD, TENANT, edited, import, notes};

const RESERVATION: &str = r#"<reservation value="0.45"></reservation>"#;

/// Checks that `profile` is the same as `meant`, and has one note.
#[track_caller]
fn assert_read_as(profile: &str, meant: &str, note: &str) {
    assert_eq!(import(&[("a.xml", profile)]).unwrap(), import(&[("a.xml", meant)]).unwrap());
    let notes = notes(&[("a.xml", profile)]);
    assert!(notes.len() == 1 && notes[0].starts_with(&format!("a.xml: {note}")), "{notes:?}");
}

#[test]
fn a_discount_factor_needs_no_number() {
    for value in ["", " value=\"\"", " value=\"null\""] {
        let profile = edited(TENANT, "factor value=\"1.0\"", &format!("factor{value}"));
        assert_read_as(&profile, TENANT, "line 13: a <discount_factor> with no number is left out");
    }
}

#[test]
fn an_empty_reservation_is_none() {
    for empty in ["<reservation/>", "<reservation value=' '/>"] {
        let note = "line 14: a <reservation> with no value is left out";
        assert_read_as(&edited(TENANT, RESERVATION, empty), &edited(TENANT, RESERVATION, ""), note);
    }
}

#[test]
fn of_a_value_that_is_given_twice_the_last_counts() {
    let cases = [
        // The evaluation that is replaced is not the largest either.
        ("<item", "<item value='none' evaluation='9'/><item", "line 4: the option \"none\" is given twice"),
        ("<weight", "<weight index='1' value='0.1'/><weight", "line 11: an earlier <weight> has the same index"),
        ("evaluation=", "evaluation='9' evaluation=", "line 4: <item> has its evaluation twice"),
    ];
    for (from, to, note) in cases {
        assert_read_as(&edited(TENANT, from, to), TENANT, note);
    }
}

#[test]
fn of_two_reservations_the_inner_counts_or_else_the_first() {
    let other = "<reservation value='0.9'/>";
    let second = edited(TENANT, RESERVATION, &format!("{RESERVATION}{other}"));
    assert_read_as(&second, TENANT, "line 14: a second <reservation> is left out");
    let inner = edited(TENANT, "</objective>", &format!("{other}</objective>"));
    assert_read_as(&inner, &edited(TENANT, RESERVATION, other), "line 12: this <reservation> replaces another");
}

#[test]
fn issues_that_genius_would_match_otherwise_are_noted() {
    let swapped = TENANT.replace("index=\"1\"", "index='2'").replace("index=\"2\"", "index='1'");
    let domain = "<negotiation_template><utility_space>\
        <issue name='bills' index='1'><item value='none'/><item value='heat & light'/></issue>\
        <issue name='years' index='2' type='integer' lowerbound='2' upperbound='4'/>\
        </utility_space></negotiation_template>";
    for other in [domain, TENANT] {
        let notes = notes(&[("a", LANDLORD), ("b", other), ("c", &swapped)]);
        let start = "c: line 3: the issue \"bills\" has the index 2 here, but 1 in b. Issues are matched by name";
        assert!(notes.len() == 1 && notes[0].starts_with(start), "{notes:?}");
        assert_eq!(import(&[("b", other), ("c", &swapped)]), import(&[("b", other), ("c", TENANT)]));
    }
    assert!(notes(&[("c", &*swapped), ("b", domain)])[0].starts_with("c: "));
    assert_eq!(notes(&[("c", TENANT), ("b", domain)]), [""; 0]);
}

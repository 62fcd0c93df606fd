//! Issues that are named once, and reserves in a row.

use super::{RESERVES, SCORES, assert_read, assert_refused, literally, plain};
use crate::{notes, read};

const NAMED_ONCE: &str = "\
Issue,Option,Union,Firm
Pay,low,0,40
,mid,30,20
,high,60,0

Leave,short,0,60
,long,40,15
";

#[test]
fn an_issue_is_named_on_its_first_row_or_above_it() {
    let headed = NAMED_ONCE.replace("Pay,", "Pay,,,\n,").replace("Leave,", "Leave,Leave,Leave,Leave\n,");
    for scores in [NAMED_ONCE, &headed] {
        for reserves in [RESERVES, ",BATNA,35,45", ",reserve,35,45"] {
            assert_read(format!("{scores}{reserves}"), &plain(), "belongs to the issue above it");
        }
    }
}

#[test]
fn a_row_with_no_issue_is_not_taken_for_an_option_in_doubt() {
    assert_refused(format!("{NAMED_ONCE},Total,130,135"), "line 8", "looks like a sum");
    assert_refused(format!("{NAMED_ONCE},Minimum,35,45"), "line 8", "name its issue or write Reserve");
    assert_refused(format!("{NAMED_ONCE}{RESERVES},later,1,2"), "line 9", "has no issue");
    assert_refused(NAMED_ONCE.replace("Pay", ""), "line 2", "has no issue");
}

#[test]
fn an_option_with_no_issue_may_have_any_name() {
    for (from, to) in [("mid", "Minimum"), ("high", "Reserve"), ("long", "Status quo"), ("long", "0"), ("mid", "Max")] {
        assert_eq!(read(NAMED_ONCE.replace(from, to)), Ok(literally(&SCORES.replace(from, to))), "{to}");
    }
}

#[test]
fn reserves_go_by_many_names_and_stand_anywhere() {
    let labels = [
        "BATNA,",
        "Reservation value,",
        "WALK AWAY (points),",
        "Walk-away,lowest score",
        "Threshold:,-",
        "Minimum,points",
        "No-deal payoff,NA",
        "Min. acceptable score,",
        "BATNA,strike",
        "Reserve,Reserve",
        "Overall,Reservation point",
        ",Threshold",
    ];
    for label in labels {
        assert_read(format!("{SCORES}{label},35,45"), &plain(), "is read as the reserve");
        assert_read(SCORES.replacen('\n', &format!("\n{label},35,45\n"), 1), &plain(), "line 2: ");
    }
}

#[test]
fn the_long_layout_has_them_too() {
    let long = |issue, label| format!("agent,issue,option,utility\nA,Pay,low,1\nA,{issue},high,2\nA,{label},,2");
    assert_read(long("", "BATNA"), &read(long("Pay", "reserve")).unwrap(), "\"BATNA\" is read as the reserve");
}

#[test]
fn what_may_be_reserves_is_refused_with_how_to_write_them() {
    assert_refused(format!("{SCORES}Threshold,5%,35,45"), "line 7", "write Reserve as the issue");
    assert_refused(format!("{SCORES}Pain barrier,,35,45"), "line 7", "write Reserve as the issue");
    assert_refused(format!("BATNA,,35,45\n{SCORES}"), "line 1", "above the header");
    assert_refused(format!("{SCORES}\nParty,Reserve\nUnion,35\nFirm,45"), "line 9", "list of reserves");
    assert_refused(format!("{SCORES}{RESERVES}BATNA,,36,45"), "line 8", "36 here, but 35 on line 7");
    assert_refused(SCORES.replace("Firm", "BATNA"), "line 1", "whose reserves");
}

#[test]
fn real_names_keep_their_meaning() {
    let sheet = format!("{SCORES}{RESERVES}");
    for name in ["Minimum", "Cost", "Budget", "Weight", "Threshold", "BATNA", "No deal", "Priority"] {
        for from in ["Firm", "Pay", "mid"] {
            let renamed = sheet.replace(from, name);
            assert_eq!(read(&renamed), Ok(literally(&renamed)), "{renamed}");
        }
    }
    for name in ["Minimum", "Weight", "Budget Office", "Price Waterhouse", "Weight Watchers", "Points"] {
        let renamed = SCORES.replace("Firm", name);
        assert_eq!(read(&renamed), Ok(literally(&renamed)), "{renamed}");
    }
}

#[test]
fn an_issue_with_one_option_gets_a_note() {
    let sheet = format!("{SCORES}{RESERVES}Threshold,5%,1,2");
    assert_read(&sheet, &literally(&sheet), "line 8: the issue \"Threshold\" has only the option \"5%\"");
    assert_eq!(notes(format!("{SCORES}{RESERVES}")), [""; 0]);
}

//! Talks over several sheets of a workbook.

use concessions_model::{ReadOptions, Setting};

use super::{RESERVES, SCORES, assert_read, assert_refused, plain};
use crate::read;
use crate::workbooks::both;

pub(super) const UNION: &str =
    "Issue,Option,Points\nPay,low,0\nPay,mid,30\nPay,high,60\nLeave,short,0\nLeave,long,40\nReserve,,35";
pub(super) const FIRM: &str =
    "Our scores\n\nScore,option,issue\n15,long,Leave\n60,short\n45,,BATNA\n0,high,Pay\n20,mid\n40,low";

#[test]
fn each_party_has_a_sheet() {
    let rated = "Issue,Option,Weight,Rating,Score,Walk-away\nPay,low,60,0,0,35\n,mid,,0.5,30\n,high,,1,60\n\
                 Leave,short,40,0,0\n,long,,1,40";
    let pairs = [
        (UNION.to_owned(), FIRM.to_owned()),
        (UNION.replace("Points", "Utility"), FIRM.replace("Leave", "LEAVE")),
        (UNION.replace("Points", "Nutzen"), FIRM.replace("Score", "Nutzen")),
        (UNION.replace("Points", "Union"), FIRM.to_owned()),
        (rated.to_owned(), FIRM.to_owned()),
    ];
    for (union, firm) in pairs {
        for workbook in both(&[("Read me", "Fill in your sheet"), ("Union", &union), ("Firm", &firm)]) {
            assert_read(&workbook, &plain(), "named after their sheets");
            assert_read(&workbook, &plain(), "not read: sheet \"Read me\"");
        }
    }
}

#[test]
fn sheets_that_disagree_are_refused_with_both_places() {
    let cases = [
        (FIRM.replace("mid", "middle"), "sheet \"Firm\", row 8", "but has \"mid\" on row 3"),
        (FIRM.replace("\n20,mid", ""), "sheet \"Union\", row 3", "sheet \"Firm\" lacks the option \"mid\" of \"Pay\""),
        (FIRM.replace("Leave", "Holidays"), "sheet \"Firm\", row 4", "sheet \"Union\" lacks the issue \"Holidays\""),
        (format!("{FIRM}\n1,low"), "sheet \"Firm\", row 10", "also on row 9"),
        (FIRM.replace("20,", "some,"), "sheet \"Firm\", row 8", "is not a number"),
        (UNION.replace("Issue,Option", "Topic,Choice"), "sheet \"Firm\"", "the titles Issue, Option and Points"),
    ];
    for (firm, start, part) in cases {
        for workbook in both(&[("Union", UNION), ("Town", UNION), ("Firm", &firm)]) {
            assert_refused(workbook, start, part);
        }
    }
}

#[test]
fn versions_of_one_table_are_not_merged() {
    let sheet = format!("{SCORES}{RESERVES}");
    for workbook in both(&[("May", SCORES), ("June", &sheet)]) {
        assert_refused(&workbook, "several sheets hold a setting", "--sheet: \"May\", \"June\"");
        assert_eq!(Setting::read(&workbook, &ReadOptions::default().with_sheet("June")), Ok(plain()));
    }
}

#[test]
fn costs_count_once_however_many_sheets_have_them() {
    let own =
        |score: u8, cost: u8| format!("Issue,Option,Points,Cost\nPay,low,0,1\nPay,high,{score},{cost}\nBudget,,,5");
    let expected = read("Issue,Option,A,B,Cost\nPay,low,0,0,1\nPay,high,2,3,9\nBudget,,,,5").unwrap();
    for workbook in both(&[("A", &own(2, 9)), ("B", &own(3, 9))]) {
        assert_read(workbook, &expected, "at most 5");
    }
    let scores = "Issue,Option,A,B\nPay,low,0,0\nPay,high,2,3";
    let costs = "Issue,Option,Cost\nPay,high,9\nPay,low,1";
    for workbook in both(&[("Costs", costs), ("Scores", scores), ("Limits", "Budget,5")]) {
        assert_read(workbook, &expected, "at most 5");
    }
    for workbook in both(&[("A", &own(2, 9)), ("B", &own(3, 8))]) {
        assert_refused(workbook, "sheet \"B\", row 3", "8 here, but 9 on sheet \"A\", row 3");
    }
}

#[test]
fn reserves_have_a_sheet_of_their_own() {
    let lists = [
        ("Reserves", "Party,Reserve\nUnion,35\nFirm,45"),
        ("Parties", "Who is who\n\nNo.,Name,Contact,Walk-away value\n1,firm,Ann,45\n2,UNION,Bo,35"),
        ("BATNAs", "Union,35\nFirm,45\nTotal,80"),
        ("Sheet2", ",Firm,Union\nThreshold,45,35"),
        ("No deal", "Union,Firm\n35,45"),
        ("Limits", "Issue,Option,Union,Firm\nBATNA,,35,45"),
    ];
    for list in lists {
        for workbook in both(&[list, ("Scores", SCORES)]) {
            assert_read(workbook, &plain(), "reserve");
        }
    }
}

#[test]
fn a_sheet_of_reserves_is_never_passed_over() {
    let cases = [
        ("Party,Reserve\nUnoin,35\nFirm,45", "sheet \"Reserves\", row 2", "did you mean \"Union\""),
        ("Party,Reserve\nUnion,high\nFirm,45", "sheet \"Reserves\", row 2", "write a number"),
        ("Party,Reserve\nUnion,35\nUnion,36", "sheet \"Reserves\", row 3", "but 35 on sheet \"Reserves\", row 2"),
        ("Workers,35\nOwners,45", "sheet \"Reserves\"", "the titles Party and Reserve"),
    ];
    for (list, start, part) in cases {
        for workbook in both(&[("Scores", SCORES), ("Reserves", list)]) {
            assert_refused(workbook, start, part);
        }
    }
    for workbook in both(&[("Scores", SCORES), ("Reserves", "Party,Reserve\nUnion,35")]) {
        assert_read(workbook, &read(format!("{SCORES}Reserve,,35")).unwrap(), "no reserve was found for \"Firm\"");
    }
}

#[test]
fn other_sheets_stay_unread() {
    let others = [
        ("Statistics", "Party,Min,Max\nUnion,0,100\nFirm,0,100"),
        ("Words", "BATNA,what a party gets with no deal\nYear,2027"),
    ];
    for other in others {
        for workbook in both(&[("Scores", SCORES), other]) {
            assert_read(workbook, &read(SCORES).unwrap(), "only the sheet \"Scores\" is read");
        }
    }
}

#[test]
fn a_sheet_of_weights_applies_to_ratings_and_not_to_scores() {
    let ratings =
        "Issue,Option,Union,Firm\nPay,low,0,1\nPay,mid,0.5,0.5\nPay,high,1,0\nLeave,short,0,1\nLeave,long,1,0.25\n";
    for weights in ["Issue,Union,Firm\nPay,60,40\nLeave,40,60", "Party,Leave,Pay\nUnion,40,60\nFirm,60,40"] {
        for (figures, note) in [(ratings, "its rating times the weight"), (SCORES, "are not applied")] {
            for workbook in both(&[("Talks", &format!("{figures}{RESERVES}")), ("Weights", weights)]) {
                assert_read(workbook, &plain(), note);
            }
        }
    }
}

#[test]
fn a_written_workbook_keeps_names_as_text_and_figures_exact() {
    let sheet = "# a remark\nIssue,Option,<A> & B,007\nx,1.50,1/3,0.12345678901234567891\nx,'=1+1,-2.5,1e3\n";
    assert_eq!(read(concessions_model::xlsx_from_csv(sheet)), Ok(read(sheet).unwrap()));
}

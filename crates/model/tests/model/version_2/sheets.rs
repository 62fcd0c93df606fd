//! Both layouts of a sheet.

use concessions_model::{BaselineKind, Setting};
use proptest::prelude::*;

use super::{changed, plant};
use crate::random::{AWKWARD, settings};
use crate::{notes, read, refusal, seeded};

const WIDE: &str = "\
variable,owner,amount,shape,max,Upton,Anglers,clean water,spending
filters,Upton,1,linear,3,-40,,,
filters,,,weight,,,,2.5,40
filters,,,whole,,,,,
filters,,filters,unit,,,,,
site,,north,option,,10,,,
site,,south,option,,35,,1,50
clean water,,,total,,,,,
clean water,,1,linear,,,4,,
clean water,,x,quadratic,,30,,,
clean water,,x^2,quadratic,,-1,,,
spending,,,total,150,,,,
reserve,,,,,25,,,
veto,,,,,,no,,
filters,,1,baseline,,,,,
site,,north,baseline,,,,,
,,thousand EUR,unit,,,,,
";

const LONG: &str = "\
agent,variable,owner,amount,utility,shape,max
Upton,filters,Upton,1,-40,linear,3
Upton,site,,north,10,option,
Upton,site,,south,35,option,
Upton,clean water,,x,30,quadratic,
Upton,clean water,,x²,-1,quadratic,
Upton,reserve,,,25,,
Anglers,clean water,,1,4,linear,
Anglers,,,,FALSE,veto,
clean water,filters,,,2.5,weight,
clean water,site,,south,1,option,
spending,filters,,1,40,weight,
spending,site,,south,50,option,
,clean water,,,,total,
,spending,,,,Total,
,spending,,150,,max,
,filters,,,,whole,
,filters,,filters,,unit,
,filters,,1,,baseline,
,site,,north,,baseline,
,,,thousand EUR,,unit,
";

const TALKS: &str = "\
Issue,Option,Union,Firm
pay rise,2%,0,40
pay rise,\"3,5\",25,20
days off,1.250,0,15
days off,30,20,
Reserve,,20,30.5
";

#[test]
fn both_layouts_state_every_field() {
    let european = WIDE.replace(',', ";").replace("2.5", "2,5");
    let from_r = LONG
        .replacen("variable", "\"variable\"", 1)
        .replace(",,", ",NA,")
        .replace(",,", ",NA,")
        .replace("\n,", "\nNA,");
    for sheet in [WIDE, LONG, &european, &from_r] {
        assert_eq!(read(sheet), Ok(plant()), "{sheet}");
        assert_eq!(notes(sheet), [""; 0]);
    }
}

#[cfg(feature = "workbooks")]
#[test]
fn a_workbook_states_them_too_and_a_table_of_issues_does_not_hide_a_setting() {
    let remarks = "issue,option,remark\nsite,north,far";
    for workbook in crate::workbooks::both(&[("Remarks", remarks), ("Plant", WIDE)]) {
        assert_eq!(read(workbook), Ok(plant()));
    }
}

#[test]
fn a_negotiation_needs_only_issues_and_options_whose_names_are_no_numbers() {
    let mut talks = Setting::builder();
    talks.issue("pay rise", ["2%", "3,5"]).issue("days off", ["1.250", "30"]);
    let mut union = talks.agent("Union");
    union.reserve(20).options("pay rise", [("2%", 0), ("3,5", 25)]).options("days off", [("1.250", 0), ("30", 20)]);
    let mut firm = talks.agent("Firm");
    firm.reserve(crate::number("30.5"))
        .options("pay rise", [("2%", 40), ("3,5", 20)])
        .options("days off", [("1.250", 15)]);
    assert_eq!(read(TALKS).unwrap(), talks.build().unwrap());
    assert_eq!(notes(TALKS), [""; 0]);
}

#[test]
fn no_name_and_no_title_has_taken_a_new_meaning() {
    let wide = "variable,owner,amount,unit,issue,option,reserve\nreserve,issue,1,t,1,2,3\nveto,reserve,2,t,4,,6\n";
    let mut expected = Setting::builder();
    expected.agent("issue").controls("reserve").steps("reserve", [(1, 1)]).steps("veto", [(2, 4)]);
    expected.agent("option").steps("reserve", [(1, 2)]);
    expected.agent("reserve").controls("veto").steps("reserve", [(1, 3)]).steps("veto", [(2, 6)]);
    assert_eq!(read(wide).unwrap(), expected.build().unwrap());

    for sheet in ["agent,variable,amount,utility,whole\nA,A,1,2,yes\n", "variable,amount,A,baseline\nA,1,2,1\n"] {
        assert_eq!(read(sheet).unwrap().version(), 1);
        assert!(notes(sheet).concat().contains("rows that have it as their shape"), "{sheet}");
    }
}

#[test]
fn a_baseline_settles_the_decimal_mark_and_may_be_all_0() {
    let sheet = |row: &str| format!("variable;amount;shape;A\nA;1;linear;2\n{row}");
    let setting = read(sheet("A;1,5;baseline")).unwrap();
    assert_eq!(setting.baseline().unwrap().values(), [crate::number("3/2")]);
    assert!(refusal(sheet("A;1,500;baseline")).contains("ambiguous"));
    assert_eq!(read(sheet(";0;baseline")).unwrap().baseline_kind(), BaselineKind::Outcome);
}

#[test]
fn a_pollution_game_keeps_its_equilibrium_in_every_format() {
    let game = "variable,amount,shape,A,B,smoke\nA,x,quadratic,8,,\nA,x^2,quadratic,-1,,\nA,,weight,,,1\n\
                smoke,,total,,,\nsmoke,1,linear,-2,-5,\n,equilibrium,baseline,,,\n";
    let setting = read(game).unwrap();
    assert_eq!(setting.baseline_kind(), BaselineKind::Equilibrium);
    assert_eq!(setting.baseline().unwrap().values(), [3.into()]);
    for text in [setting.to_csv().unwrap(), setting.to_wide_csv().unwrap(), setting.to_ron(), setting.to_json()] {
        assert_eq!(read(&text), Ok(setting.clone()), "{text}");
    }
}

#[test]
fn a_mistake_is_placed_and_explained() {
    let baseline = "filters,,1,baseline,,,,,\nsite,,north,baseline";
    let wide = [
        (",whole,", ",hwole,", 4, "the shape is \"hwole\""),
        (",,whole,,", ",,whole,,7", 4, "has no utilities, but this one has 7"),
        (",,whole,", ",2,whole,", 4, "has no amount"),
        (",,,weight,,", ",,,weight,,3", 3, "agent \"Upton\", variable \"filters\": only a total has weights"),
        (",,,weight", ",,2,weight", 3, "leave the amount empty"),
        ("south,option", "south,", 7, "give the row the shape option"),
        ("south,option", "2,", 7, "an issue has options and not amounts"),
        ("south,option", "north,option", 7, "the option \"north\" is worth 35 here, and is also on line 6 with 10"),
        ("south,option", ",option", 7, "the option is empty"),
        ("south,option", "#REF!,option", 7, "failed formula"),
        ("site,,south", "site,Upton,south", 7, "an issue has no owner"),
        ("x^2", "x^3", 11, "with the amount x or x^2"),
        ("1,linear,,,4,,", "1,linear,,5,4,,", 10, "shape is"),
        ("1,linear,,,4,,", "1,linear,,,4,,2", 9, "a total can hold another only by a weight"),
        ("clean water,,,total,,,,,\n", "", 3, "give this name a row with the shape total"),
        ("clean water,,1", "dirty water,,1", 9, "give it a row with the shape total"),
        ("spending,,,total", "spendng,,,total", 12, "did you mean the name \"spending\" of line 1?"),
        ("spending,,,total", "site,,,total", 12, "a total here, but an issue on line 6"),
        ("spending,,,total", "spending,Upton,,total", 12, "a total has no owner"),
        ("reserve,,,,,25", "spending,,151,min,,", 13, "its min, 151, is above its max, 150"),
        ("reserve,,,,,25", "filters,,1,min,,", 13, "a variable has no min"),
        ("reserve,,,,,25", "spending,,,min,,", 13, "the amount is empty"),
        ("reserve,,,,,25", "baseline,,,,,25", 13, "write baseline as the row's shape"),
        ("reserve,,,,,25", "filters,,,reserve,,25", 13, "in a row with no variable"),
        ("25,,,", "25,,,9", 13, "a total has no reserve"),
        ("veto,,,,,,no", "reserve,,,,,26,", 14, "the reserve is 26 here, but 25 on line 13"),
        (",no,", ",maybe,", 14, "must be yes or no"),
        ("1,baseline", "4,baseline", 15, "above its max"),
        ("1,baseline", "one,baseline", 15, "is not a number"),
        ("filters,,1,baseline", "spending,,1,baseline", 15, "cannot be set"),
        ("north,baseline", "nroth,baseline", 16, "did you mean \"north\"?"),
        ("site,,north,baseline", ",,0,baseline", 15, "the issue \"site\" needs one of its options"),
        ("site,,north,baseline", ",,equilibrium,baseline", 16, "the equilibrium here, but an outcome on line 15"),
        ("site,,north,baseline", ",,nash,baseline", 16, "equilibrium or 0"),
        (baseline, ",,Equilibrium,baseline", 15, "state the baseline as an Outcome"),
    ];
    let long = [
        ("spending,site,,south", "spending,site,,South", 13, "the option \"South\" is nearly \"south\" of line 4"),
        ("spending,site", "spending,Site", 13, "give each a row with the shape issue"),
        ("spending,site", "Spending,site", 13, "\"Spending\" is nearly \"spending\""),
        ("Upton,reserve", "upton,reserve", 7, "\"upton\" is nearly \"Upton\""),
        ("Upton,reserve", ",reserve", 7, "the agent is empty"),
        ("south,35", "south,", 4, "the utility is empty"),
        ("filters,Upton", "filters,spending", 2, "its owner is a total"),
    ];
    let cases = wide.map(|case| (WIDE, case)).into_iter().chain(long.map(|case| (LONG, case)));
    for (sheet, (from, to, line, cause)) in cases {
        let error = read(changed(sheet, from, to)).expect_err(to);
        assert!(error.line() == Some(line) && error.to_string().contains(cause), "{to}: {error}");
    }
}

#[test]
fn likely_slips_are_found_among_the_new_rows() {
    let noted = |from, to| notes(changed(LONG, from, to)).concat();
    assert!(
        noted("spending,site,,south", "spending,site,,suoth").starts_with("line 13: the option \"suoth\" is nearly")
    );
    assert!(noted("spending,site", "spendng,site").contains("\"spendng\" is nearly \"spending\""));
    assert!(noted("Upton,reserve", "Town,reserve").contains("\"Town\" has a reserve or a veto and nothing else"));
    let as_issue = changed(TALKS, "Reserve,", "Reserve,none,0,0\nReserve,least");
    assert!(notes(as_issue).concat().contains("\"Reserve\" is read as an issue"));
    let summed = "issue,option,A,B,Total\nsite,north,1,2,3\nsite,south,4,5,9\nreserve,,1,1,2\n";
    assert!(refusal(summed).contains("\"Total\" holds the sum of the others"));
    let meant = "variable,amount,shape,A,B,Total\nA,1,,1,2,3\nA,2,,4,5,9\nB,1,,2,2,4\nTotal,,total,,,\n";
    assert_eq!(notes(meant), [""; 0]);
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn both_layouts_read_back_with_any_names(setting in settings(&AWKWARD)) {
        for sheet in [setting.to_csv().unwrap(), setting.to_wide_csv().unwrap()] {
            prop_assert_eq!(read(&sheet), Ok(setting.clone()), "{}", sheet);
            prop_assert_eq!(notes(&sheet), notes(setting.to_ron()), "{}", sheet);
        }
    }
}

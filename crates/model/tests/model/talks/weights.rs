//! Weights with ratings.

use concessions_model::{RangedSetting, ReadOptions};

use super::{SCORES, assert_read, assert_refused, plain};
use crate::read;

const IN_ROWS: &str = "\
Issue,Option,Union,Firm
Pay,Weight,60,40
Pay,low,0,1
Pay,mid,0.5,0.5
Pay,high,1,0
Leave,Weight,40,60
Leave,short,0,1
Leave,long,1,0.25
Reserve,,35,45
";

const IN_COLUMNS: &str = "\
Issue,Option,Union weight,Union rating,Weight (Firm),Firm
Pay,low,60,0,40,1
,mid,,0.5,40,0.5
,high,,1,40,0
Leave,,40,,60,
,short,,0,,1
,long,,1,,0.25
Reserve,,,35,,45
";

#[test]
fn a_score_is_a_rating_times_a_weight() {
    let without = IN_ROWS.replace("Pay,Weight,60,40\n", "").replace("Leave,Weight,40,60\n", "");
    let sheets = [
        IN_ROWS.to_owned(),
        IN_COLUMNS.to_owned(),
        IN_ROWS.replace("Weight", "Issue importance (%)"),
        IN_ROWS.replace("Weight", "PRIORITY"),
        IN_ROWS.replace(',', ";").replace('.', ","),
        IN_ROWS.replace("0.5", "50%"),
        format!("{without}Weights,Pay,60,40\nWeights,leave,40,60"),
    ];
    for sheet in sheets {
        assert_read(sheet, &plain(), "its rating times the weight");
    }
}

#[test]
fn both_ends_of_a_range_are_weighted() {
    let ranged = |sheet: String| RangedSetting::read(sheet.as_bytes(), &ReadOptions::default()).unwrap();
    let expected = ranged(SCORES.replace("mid,30", "mid,-15..45") + "Reserve,,30..35,45");
    let sheet = IN_ROWS.replace("mid,0.5", "mid,-0.25..0.75").replace("Reserve,,35", "BATNA,,30..35");
    assert_eq!(expected.ranges().len(), 2);
    assert_eq!(ranged(sheet.replace(',', ";").replace("0.", "0,").replace("30,.", "30..")), expected);
    assert_eq!(ranged(sheet), expected);
}

#[test]
fn one_column_of_weights_serves_all_parties() {
    let sheet = "issue,option,weight,A,B\nx,a,30%,10,0\nx,b,,5,10\ny,a,70%,0,10\ny,b,70%,10,0";
    let scores = "issue,option,A,B\nx,a,3,0\nx,b,1.5,3\ny,a,0,7\ny,b,7,0";
    assert_read(sheet, &read(scores).unwrap(), "its rating times the weight");
}

#[test]
fn weights_that_cannot_be_applied_are_refused() {
    let changed = |from, to| IN_ROWS.replace(from, to);
    assert_refused(changed("Leave,Weight,40,60\n", ""), "line 6", "no weight for the issue \"Leave\"");
    assert_refused(changed("Weight,60,40", "Weight,,40"), "line 4", "\"Union\" has a rating here");
    assert_refused(changed("Weight,60", "Weight,-60"), "line 2", "negative");
    assert_refused(changed("Weight,60", "Weight,high"), "line 2", "in the column \"Union\"");
    assert_refused(changed("Leave,Weight", "Laeve,Weight"), "line 6", "weights and no options");
    assert_refused(changed("high,1", "high,10"), "line 5", "another scale than its reserve");
    assert_refused(changed("mid,0.5", "mid,0.6..0.4"), "line 4", "lower end first");
    assert_refused(IN_COLUMNS.replace("0.5,40", "0.5,41"), "line 3", "differs from that on line 2");
}

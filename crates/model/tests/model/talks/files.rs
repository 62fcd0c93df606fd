//! A file for each party.

use concessions_model::{ReadOptions, Setting};

use super::sheets::{FIRM, UNION};
use super::{SCORES, plain};
use crate::workbooks::both;

fn import(files: &[(&str, &[u8])]) -> Result<Setting, String> {
    Setting::import(files.iter().copied(), &ReadOptions::default()).map_err(|error| error.to_string())
}

#[test]
fn each_party_has_a_file_in_its_own_format() {
    let [xlsx, ods] = both(&[("Sheet1", FIRM)]);
    let european = FIRM.replace(',', ";").replace("15", "15,0");
    let union = UNION.replace("30", "30.0");
    for firm in [("in/Firm.xlsx", &xlsx[..]), ("Firm.ods", &ods), ("Firm.csv", european.as_bytes())] {
        assert_eq!(import(&[("Union.csv", union.as_bytes()), firm]), Ok(plain()));
    }
}

#[test]
fn reserves_have_a_file_of_their_own() {
    let reserves = b"Party;BATNA\nUnion;35,0\nFirm;45";
    assert_eq!(import(&[("limits.csv", reserves), ("scores.csv", SCORES.as_bytes())]), Ok(plain()));
}

#[test]
fn a_mistake_names_its_file() {
    let other = FIRM.replace("mid", "middle");
    let cases = [
        ("Firm.csv", &*other, "Firm.csv, line 8: Union.csv lacks the option \"middle\" of \"Pay\""),
        ("old/union.csv", UNION, "old/union.csv, line 1: Union.csv has the scores of \"union\" too"),
        ("Firm.csv", &FIRM.replace("15", "12..16"), "ranges cannot be imported"),
        ("Firm.xml", "<utility_space/>", "Firm.xml: nothing here can be read"),
        ("Firm.csv", "Issue,Option,Points\nPay,low,", "Firm.csv, line 1: \"Firm\" has no scores"),
    ];
    for (name, text, start) in cases {
        let message = import(&[("Union.csv", UNION.as_bytes()), (name, text.as_bytes())]).unwrap_err();
        assert!(message.starts_with(start), "{message}");
    }
}

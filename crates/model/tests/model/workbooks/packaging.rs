//! The ways in which programs arrange the parts of an `.xlsx` file.

use super::edited;
use super::pack::{Parts, xlsx_parts, zipped};
use crate::{VALLEY, read, refusal};

fn valley() -> Parts {
    xlsx_parts(&[("S", VALLEY)])
}

#[test]
fn a_part_is_found_however_its_path_is_spelled() {
    for target in ["/xl/worksheets/0.xml", "../xl/./worksheets/0.xml", "Worksheets\\0.XML"] {
        assert_eq!(read(edited(valley(), "worksheets/0.xml", target)).unwrap(), read(VALLEY).unwrap());
    }
    let moved = |(name, text): (String, String)| (name.replace("xl/", "book\\"), text.replace("xl/", "book/"));
    assert_eq!(read(zipped(&valley().into_iter().map(moved).collect())).unwrap(), read(VALLEY).unwrap());
    assert!(refusal(edited(valley(), "worksheets/0.xml", "lost.xml")).ends_with("it has no part xl/lost.xml"));
}

#[test]
fn prefixes_and_byte_order_marks_change_nothing() {
    let prefixed = |text: &str| text.replace('<', "<x:").replace("<x:/", "</x:").replace("r:id", "link:id");
    let parts = valley().into_iter().map(|(name, text)| (name, format!("\u{feff}{}", prefixed(&text))));
    assert_eq!(read(zipped(&parts.collect())).unwrap(), read(VALLEY).unwrap());
}

#[test]
fn sheets_that_share_a_part_are_refused() {
    let parts = xlsx_parts(&[("First", VALLEY), ("Second", "none")]);
    for (from, to) in [("r:id='r1'", "r:id='r0'"), ("worksheets/1.xml", "/XL/worksheets/0.xml")] {
        assert!(refusal(edited(parts.clone(), from, to)).ends_with("\"First\" and \"Second\" are stored as one"));
    }
}

#[test]
fn array_formulas_that_overlap_count_as_cells() {
    let row = "<c t='str'><f t='array' ref='A1:A4000'/><v>a</v></c>\n";
    assert!(refusal(zipped(&xlsx_parts(&[("S", &row.repeat(4000))]))).contains("more than 10000000 cells"));
}

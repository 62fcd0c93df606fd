//! `.xlsx` and `.ods`. The harbour's two files were saved by LibreOffice, and the others are packed here.

mod cells;
mod pack;
mod packaging;

use concessions_model::{ReadOptions, Setting};
use pack::{Parts, ods, ods_parts, xlsx, xlsx_parts, zipped};

use crate::{VALLEY, notes, read, refusal};

/// A sheet of notes, a hidden sheet, and a wide one with a title, merged cells, a formula and a comment.
const HARBOURS: [&[u8]; 2] = [include_bytes!("harbour.xlsx"), include_bytes!("harbour.ods")];

const HARBOUR: &str = "\
variable,owner,amount,Port,Fleet,Town
shore power,Port,1,-30,15,50
shore power,Port,2,-75,25,110
slow zone,Fleet,1,20,-35,40
quay repairs,Town,1,25,30,-45
";

pub fn both(sheets: &[(&str, &str)]) -> [Vec<u8>; 2] {
    [xlsx(sheets), ods(sheets)]
}

fn sheet(bytes: &[u8], name: &str) -> Result<Setting, String> {
    Setting::read(bytes, &ReadOptions::default().with_sheet(name)).map_err(|error| error.to_string())
}

/// A workbook whose only utility is the cell with this XML.
fn with_utility(parts: fn(&[(&str, &str)]) -> Parts, cell: &str) -> Vec<u8> {
    zipped(&parts(&[("S", &format!("agent,variable,amount,utility\nA,A,1,{cell}"))]))
}

/// The workbook of `parts` with `from` changed to `to`.
fn edited(parts: Parts, from: &str, to: &str) -> Vec<u8> {
    zipped(&parts.into_iter().map(|(name, text)| (name, text.replace(from, to))).collect())
}

#[test]
fn what_a_spreadsheet_saved_is_the_setting_of_its_csv() {
    for workbook in HARBOURS {
        assert_eq!(read(workbook).unwrap(), read(HARBOUR).unwrap());
        assert!(notes(workbook)[0].starts_with("only the sheet \"Deal\" is read"));
        assert_eq!(sheet(workbook, "last YEAR").unwrap().agents().len(), 1);
    }
}

#[test]
fn one_of_several_sheets_must_be_named() {
    for workbook in both(&[("Valley", VALLEY), ("Notes", "none"), ("Harbour", HARBOUR)]) {
        assert!(refusal(&workbook).ends_with("name one with --sheet: \"Valley\", \"Harbour\""));
        assert_eq!(sheet(&workbook, "Valley").unwrap(), read(VALLEY).unwrap());
        assert_eq!(sheet(&workbook, "Harbour").unwrap(), read(HARBOUR).unwrap());
        assert!(sheet(&workbook, "Notes").unwrap_err().starts_with("sheet \"Notes\": there is no header"));
        assert!(sheet(&workbook, "Lake").unwrap_err().ends_with("only \"Valley\", \"Notes\", \"Harbour\""));
    }
    assert!(sheet(VALLEY.as_bytes(), "Valley").unwrap_err().contains("leave out --sheet"));
}

#[test]
fn a_mistake_is_placed_by_sheet_and_row() {
    for workbook in both(&[("Valley", &format!("\n\n{}", VALLEY.replace("Farm,track,Farm", "Farm,track,Mill")))]) {
        let message = refusal(&workbook);
        assert!(message.starts_with("sheet \"Valley\", row 9, ") && message.ends_with("on row 6"), "{message}");
    }
}

#[test]
fn a_stored_number_has_no_part_in_the_decimal_mark_of_text() {
    let rows = "agent,variable,amount,utility\nA,A,1.234,2&#44;5";
    for workbook in both(&[("S", rows)]) {
        assert_eq!(read(workbook).unwrap(), read("agent,variable,amount,utility\nA,A,1.234,2.5").unwrap());
    }
}

#[test]
fn a_typed_number_keeps_its_digits_and_a_result_is_as_shown() {
    let utility = |cell| read(with_utility(xlsx_parts, cell)).unwrap().terms()[0].curve.value(&1.into()).to_decimal();
    assert_eq!(utility("<c><v>0.10000000000000001</v></c>").unwrap(), "0.1");
    assert_eq!(utility("<c><v>0.30000000000000004</v></c>").unwrap(), "0.30000000000000004");
    assert_eq!(utility("<c><f>0.1+0.2</f><v>0.30000000000000004</v></c>").unwrap(), "0.3");
}

#[test]
fn what_is_no_number_is_not_taken_for_one() {
    let cell =
        |attributes, shown| format!("<table:table-cell {attributes}><text:p>{shown}</text:p></table:table-cell>");
    let cases = [
        (with_utility(xlsx_parts, "<c t='e'><f>1/0</f><v>#DIV/0!</v></c>"), "#DIV/0! is not a number"),
        (with_utility(xlsx_parts, "<c s='1'><v>45293</v></c>"), "\"2024-01-02\" is not a number"),
        (with_utility(xlsx_parts, "<c t='b'><v>1</v></c>"), "\"TRUE\" is not a number"),
        (with_utility(xlsx_parts, "<c><f>1+1</f><v/></c>"), "row 2: the formula in column D has no saved result"),
        (with_utility(ods_parts, &cell("office:value='0'", "#DIV/0!")), "#DIV/0! is not a number"),
        (with_utility(ods_parts, &cell("office:date-value='2024-01-02'", "1/2")), "\"2024-01-02\" is not a number"),
        (with_utility(ods_parts, "<table:table-cell table:formula='of:=1+1'/>"), "column D has no saved result"),
    ];
    for (workbook, cause) in cases {
        assert!(refusal(&workbook).contains(cause), "{}", refusal(&workbook));
    }
    assert!(notes(with_utility(xlsx_parts, "<c><f>1+1</f><v>0</v></c>"))[0].contains("saved result 0"));
}

#[test]
fn repeated_cells_and_styled_text_are_spelled_out() {
    let name = "<table:table-cell table:number-columns-repeated='2'><text:p>A<text:s text:c='2'/>\
                <text:span>&amp;</text:span> B</text:p></table:table-cell>";
    let end = "<table:table-row table:number-rows-repeated='1048574'>\
               <table:table-cell table:number-columns-repeated='16384'/></table:table-row></table:table>";
    let parts = ods_parts(&[("S", &format!("agent,variable,amount,utility\n{name},1,2"))]);
    let expected = read("agent,variable,amount,utility\nA  & B,A  & B,1,2");
    assert_eq!(read(edited(parts, "</table:table>", end)).unwrap(), expected.unwrap());
}

#[test]
fn a_small_file_that_stands_for_a_huge_one_is_refused() {
    let cell = |attributes, text| format!("<table:table-cell {attributes}><text:p>{text}</text:p></table:table-cell>");
    let merged = "</sheetData><mergeCells><mergeCell ref='A1:XFD1048576'/></mergeCells>";
    let cases = [
        (edited(xlsx_parts(&[("S", VALLEY)]), "</sheetData>", merged), "cells"),
        (with_utility(ods_parts, &cell("table:number-columns-repeated='18446744073709551615'", "1")), "cells"),
        (with_utility(ods_parts, &cell("table:number-rows-spanned='2000000'", "1")), "rows"),
        (with_utility(ods_parts, &cell("table:number-columns-repeated='1000000'", &"x".repeat(1000))), "256 MiB"),
        (with_utility(ods_parts, &cell("", "<text:s text:c='9000000000'/>")), "256 MiB"),
    ];
    for (workbook, limit) in cases {
        assert!(
            refusal(&workbook).contains("more than") && refusal(&workbook).contains(limit),
            "{}",
            refusal(&workbook)
        );
    }
}

#[test]
fn an_archive_that_unpacks_past_the_limit_is_refused_whatever_size_it_states() {
    const SIZE: u32 = 257 << 20;
    let mut parts = xlsx_parts(&[("S", VALLEY)]);
    parts.push(("padding".to_owned(), " ".repeat(SIZE as usize)));
    let mut workbook = zipped(&parts);
    assert!(refusal(&workbook).contains("unpacks to more than 256 MiB"));
    while let Some(at) = workbook.windows(4).position(|bytes| bytes == SIZE.to_le_bytes()) {
        workbook[at..at + 4].copy_from_slice(&1u32.to_le_bytes());
    }
    assert!(refusal(&workbook).contains("save the sheet as CSV"));
}

#[test]
fn a_workbook_that_is_cut_short_is_refused_or_whole() {
    let rows = "agent,variable,amount,utility\nA,A,1,2\nB,A,1,3";
    for parts in [xlsx_parts(&[("S", rows)]), ods_parts(&[("S", rows)])] {
        for (part, (_, text)) in parts.iter().enumerate() {
            for end in 0..text.len() {
                let mut cut = parts.clone();
                cut[part].1.truncate(end);
                assert!(read(zipped(&cut)).ok().is_none_or(|setting| Ok(setting) == read(rows)), "{}", cut[part].1);
            }
        }
    }
    for workbook in HARBOURS {
        assert!(refusal(&workbook[..workbook.len() / 2]).contains("not a sound .xlsx or .ods workbook"));
    }
    assert!(refusal(b"\xd0\xcf\x11\xe0\xa1\xb1").contains("save it as .xlsx or CSV"));
}

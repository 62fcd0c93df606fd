//! What each kind of cell is read as.

use super::pack::{Parts, ods_parts, xlsx_parts, zipped};
use super::{both, with_utility};
use crate::{read, refusal};

type Pack = fn(&[(&str, &str)]) -> Parts;

fn ods_cell(attributes: &str, shown: &str) -> String {
    format!("<table:table-cell {attributes}><text:p>{shown}</text:p></table:table-cell>")
}

/// A sheet whose only option is named by `cell`.
fn with_option(pack: Pack, cell: &str) -> Parts {
    pack(&[("S", &format!("issue,option,A\nwhen,{cell},1"))])
}

fn option(parts: &Parts) -> String {
    let setting = read(zipped(parts)).unwrap();
    let issue = setting.issue("when").unwrap();
    setting.option_name(issue, setting.options(issue).next().unwrap()).to_owned()
}

/// An `.xlsx` file whose only option is `number`, in the format with this `code`.
fn formatted(number: &str, code: &str) -> Parts {
    let format = format!("<styleSheet><numFmts><numFmt numFmtId='14' formatCode='{code}'/></numFmts>");
    let parts = with_option(xlsx_parts, &format!("<c s='1'><v>{number}</v></c>"));
    parts.into_iter().map(|(name, text)| (name, text.replace("<styleSheet>", &format))).collect()
}

#[test]
fn seventeen_digits_are_the_number_that_was_typed() {
    let rows = |utility| format!("agent,variable,amount,utility\nA,A,1,{utility}");
    for workbook in both(&[("S", &rows("0.69999999999999996"))]) {
        assert_eq!(read(workbook).unwrap(), read(rows("0.7")).unwrap());
    }
    let result = ods_cell("table:formula='of:=0.1+0.2' office:value='0.30000000000000004'", "0.3");
    assert_eq!(read(with_utility(ods_parts, &result)).unwrap(), read(rows("0.3")).unwrap());
}

#[test]
fn every_cell_that_a_formula_fills_is_rounded_and_no_other() {
    const LONG: &str = "3.3000000000000003";
    let rows = |first: &str, filled: &str| {
        format!("variable,owner,amount,A,B,C\nx,A,1,{first},{filled},{LONG}\nx,A,2,{filled},{filled},\nx,A,3,{LONG},,")
    };
    let spans = "table:number-matrix-rows-spanned='2' table:number-matrix-columns-spanned='2'";
    let firsts: [(Pack, String); 3] = [
        (xlsx_parts, format!("<c><f t='array' ref='D2:E3'>G1:H2*1.1</f><v>{LONG}</v></c>")),
        (xlsx_parts, format!("<c><f t='dataTable' ref='D2:E3' r1='G1'/><v>{LONG}</v></c>")),
        (ods_parts, ods_cell(&format!("{spans} table:formula='of:=[.G1:.H2]*1.1' office:value='{LONG}'"), "3.3")),
    ];
    for (pack, first) in firsts {
        assert_eq!(read(zipped(&pack(&[("S", &rows(&first, LONG))]))).unwrap(), read(rows("3.3", "3.3")).unwrap());
    }
}

#[test]
fn a_failed_formula_is_an_error_in_any_language() {
    for message in ["#DIV/0 !", "#VALEUR\u{a0}!", "#¡DIV/0!", "#名称?", "#ΔΥ", "Fehler:502", "Err :502", "エラー:502"]
    {
        let zero = ods_cell("table:formula='of:=1/0' office:value='0'", message);
        let marked = ods_cell("office:string-value='' calcext:value-type='error'", message);
        let excel = format!("<c t='e'><v>{message}</v></c>");
        for (pack, cell) in [(ods_parts as Pack, zero), (ods_parts, marked), (xlsx_parts, excel)] {
            assert!(refusal(with_utility(pack, &cell)).ends_with("mend the formula that gave it"), "{cell}");
            assert!(refusal(zipped(&with_option(pack, &cell))).contains("the value of a failed formula"), "{cell}");
        }
    }
    for message in ["#DIV/0 !", "#NOM ?", "Fehler:502", "Err :502"] {
        assert!(refusal(format!("issue,option,A\nwhen,{message},1")).contains("the value of a failed formula"));
    }
}

#[test]
fn a_zero_is_no_failure_however_it_is_shown() {
    for shown in ["-", "nil", "0 EUR", "###", "#0", "00:00", ""] {
        let zero = ods_cell("table:formula='of:=1-1' office:value='0'", shown);
        assert_eq!(option(&with_option(ods_parts, &zero)), "0");
    }
}

#[test]
fn a_formula_whose_result_is_empty_is_an_empty_cell() {
    let rows = |cell: &str| format!("variable,owner,amount,A,B\nx,A,1,-1,5\nx,A,2,-2,{cell}");
    let cells: [(Pack, &str); 4] = [
        (xlsx_parts, "<c t='str'><f>T(1)</f><v></v></c>"),
        (xlsx_parts, "<c t='str'><f>T(1)</f><v/></c>"),
        (ods_parts, "<table:table-cell table:formula='of:=T(1)' office:value-type='string' office:string-value=''/>"),
        (ods_parts, "<table:table-cell table:formula='of:=T(1)'><text:p/></table:table-cell>"),
    ];
    for (pack, cell) in cells {
        assert_eq!(read(zipped(&pack(&[("S", &rows(cell))]))).unwrap(), read(rows("")).unwrap());
    }
}

#[test]
fn a_unit_in_a_format_makes_no_date() {
    let units = ["0.00 EUR", "USD #.00", "0 days", "0.0 m", "0 h", "General kg", "0.00E+00", "# ?/?", "@"];
    let literals = ["\"days\" 0", "\\d\\a\\y 0", "[Red]0;dd", "[$CHF-807] 0", "_m* 0", "\"many\""];
    for code in units.into_iter().chain(literals) {
        assert_eq!(option(&formatted("1.5", code)), "1.5", "{code}");
    }
}

#[test]
fn counts_of_days_are_dates_times_and_durations() {
    let cases = [
        ("0.375", "h:mm AM/PM", "09:00"),
        ("0.375", "yyyy-mm-dd hh:mm", "09:00"),
        ("0.60416666666666663", "[$-F400]h:mm:ss", "14:30"),
        ("0.00104456018518519", "mm:ss.00", "00:01:30.250"),
        ("1.5", "[hh]:mm:ss", "36:00"),
        ("1.5", "h:mm", "36:00"),
        ("-0.125", "[m]", "-03:00"),
        ("1", "d/m/y", "1900-01-01"),
        ("61", "d/m/y", "1900-03-01"),
        ("36585", "mmmm", "2000-02-29"),
        ("46447", "yyyy-mm-dd 00:00", "2027-03-01"),
        ("46447.375", "DD.MM.YYYY", "2027-03-01T09:00:00"),
        ("46447.375", "h:mm", "2027-03-01T09:00:00"),
        ("46446.9999999999", "d mmm", "2027-03-01"),
        ("2958465", "d mmm", "9999-12-31"),
        ("2958466", "d mmm", "day 2958466"),
        ("-2", "d mmm", "day -2"),
    ];
    for (number, code, name) in cases {
        assert_eq!(option(&formatted(number, code)), name, "{code}");
    }
    let mac = |(name, text): (_, String)| (name, text.replace("<sheets>", "<workbookPr date1904='1'/><sheets>"));
    assert_eq!(option(&formatted("44985", "d mmm").into_iter().map(mac).collect()), "2027-03-01");
}

#[test]
fn times_that_are_stored_as_text_have_the_same_names() {
    let cases = [
        ("PT09H00M00S", "09:00"),
        ("PT0H1M30.25S", "00:01:30.250"),
        ("PT36H00M00S", "36:00"),
        ("-P1DT12H", "-36:00"),
        ("14:30:00", "14:30"),
        ("1899-12-30T09:00:00", "09:00"),
        ("2027-03-01", "2027-03-01"),
        ("2027-03-01T00:00:00", "2027-03-01"),
        ("2027-03-01T09:00:00", "2027-03-01T09:00:00"),
    ];
    for (stored, name) in cases {
        let kind = if stored.contains('P') { "time" } else { "date" };
        assert_eq!(option(&with_option(ods_parts, &ods_cell(&format!("office:{kind}-value='{stored}'"), "1/2"))), name);
        assert_eq!(option(&with_option(xlsx_parts, &format!("<c t='d'><v>{stored}</v></c>"))), name);
    }
}

#[test]
fn excels_text_is_joined_and_unescaped() {
    let runs = "<r><rPr><b/></rPr><t>R&amp;</t></r><r><t>D_x0021_ _x005F_x0021_ _x12</t></r><rPh><t>sound</t></rPh>";
    let cell = format!("<c t='inlineStr'><is>{runs}</is></c>");
    assert_eq!(option(&with_option(xlsx_parts, &cell)), "R&D! _x0021_ _x12");
}

#[test]
fn a_cell_that_cannot_be_read_is_placed() {
    for cell in ["<c t='s'><v>7</v></c>", "<c t='s'><v>one</v></c>", "<c t='b'><v>2</v></c>", "<c t='q'><v>1</v></c>"] {
        let message = refusal(with_utility(xlsx_parts, cell));
        assert!(message.starts_with("sheet \"S\", row 2: ") && message.contains("type does not fit"), "{message}");
    }
    for name in ["D0", "2", "D", "é2", "ZZZZZZZZZZZZZZZZ2"] {
        let message = refusal(with_utility(xlsx_parts, &format!("<c r='{name}'><v>1</v></c>")));
        assert!(message.ends_with("is not the name of a cell"), "{message}");
    }
}

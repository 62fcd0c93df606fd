//! The least that makes an `.xlsx` file of one sheet. No cell is ever a formula.

use std::io::{Cursor, Write};

use quick_xml::escape::escape;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use super::grid::letters;
use super::value::Value;

const MAIN: &str = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
const PACKAGE: &str = "http://schemas.openxmlformats.org/package/2006";
const LINKS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
const TYPES: &str = "application/vnd.openxmlformats-officedocument.spreadsheetml";

/// The numbers of the styles in [`STYLES`].
const PLAIN: u8 = 0;
const BOLD: u8 = 1;
/// What is typed into such a cell stays text, so that an option called 5% or 1/2 keeps its name.
const TEXT: u8 = 2;
const STYLES: &str = r#"<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>
<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>
<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>
<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>
<cellXfs count="3"><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>
<xf numFmtId="49" fontId="1" fillId="0" borderId="0" xfId="0" applyFont="1" applyNumberFormat="1"/>
<xf numFmtId="49" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/></cellXfs>
<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>"#;

/// So many columns at the left hold names in either wide layout.
const NAME_COLUMNS: usize = 2;
/// The width of every column, in characters.
const WIDTH: usize = 20;

/// A workbook with the cells of `csv`, which has commas and no control characters. Remarks may stand above its header.
pub fn xlsx_from_csv(csv: &str) -> Vec<u8> {
    let link = |id: u8, kind: &str, target: &str| {
        format!(r#"<Relationship Id="rId{id}" Type="{LINKS}/{kind}" Target="{target}"/>"#)
    };
    let links = |links: String| format!(r#"<Relationships xmlns="{PACKAGE}/relationships">{links}</Relationships>"#);
    let types = format!(
        r#"<Types xmlns="{PACKAGE}/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="xml" ContentType="application/xml"/>
<Override PartName="/xl/workbook.xml" ContentType="{TYPES}.sheet.main+xml"/>
<Override PartName="/xl/worksheets/sheet1.xml" ContentType="{TYPES}.worksheet+xml"/>
<Override PartName="/xl/styles.xml" ContentType="{TYPES}.styles+xml"/></Types>"#
    );
    let sheets = r#"<sheets><sheet name="Scores" sheetId="1" r:id="rId1"/></sheets>"#;
    let of_workbook = link(1, "worksheet", "worksheets/sheet1.xml") + &link(2, "styles", "styles.xml");
    let parts = [
        ("[Content_Types].xml", types),
        ("_rels/.rels", links(link(1, "officeDocument", "xl/workbook.xml"))),
        ("xl/workbook.xml", format!(r#"<workbook xmlns="{MAIN}" xmlns:r="{LINKS}">{sheets}</workbook>"#)),
        ("xl/_rels/workbook.xml.rels", links(of_workbook)),
        ("xl/styles.xml", format!(r#"<styleSheet xmlns="{MAIN}">{STYLES}</styleSheet>"#)),
        ("xl/worksheets/sheet1.xml", worksheet(csv)),
    ];

    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    let options = SimpleFileOptions::default().compression_method(CompressionMethod::Deflated);
    for (name, xml) in parts {
        archive.start_file(name, options).expect("writing to memory cannot fail");
        write!(archive, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{xml}").expect("writing to memory cannot fail");
    }
    archive.finish().expect("writing to memory cannot fail").into_inner()
}

fn worksheet(csv: &str) -> String {
    let mut reader = csv::ReaderBuilder::new().has_headers(false).flexible(true).from_reader(csv.as_bytes());
    let mut rows = String::new();
    let mut has_header = false;
    for (row, record) in (1..).zip(reader.records().map_while(Result::ok)) {
        let is_header = !has_header && record.len() > 1;
        has_header |= is_header;
        rows += &format!(r#"<row r="{row}">"#);
        for (column, text) in record.iter().enumerate().filter(|(_, text)| !text.is_empty()) {
            let style = match column {
                _ if is_header => BOLD,
                0..NAME_COLUMNS if has_header => TEXT,
                _ => PLAIN,
            };
            rows += &cell(&format!("{}{row}", letters(column)), text, style);
        }
        rows += "</row>";
    }
    let names = format!(r#"<col min="1" max="{NAME_COLUMNS}" width="{WIDTH}" style="{TEXT}" customWidth="1"/>"#);
    let format = format!(r#"<sheetFormatPr defaultColWidth="{WIDTH}" defaultRowHeight="15"/><cols>{names}</cols>"#);
    format!(r#"<worksheet xmlns="{MAIN}">{format}<sheetData>{rows}</sheetData></worksheet>"#)
}

fn cell(address: &str, text: &str, style: u8) -> String {
    // A cell holds a float, so a figure such as 1/3, or one of many digits, is exact only as text.
    let is_exact_as_float =
        text.parse::<f64>().is_ok_and(f64::is_finite) && *Value::number(text).rounded().text == *text;
    if style == PLAIN && is_exact_as_float {
        return format!(r#"<c r="{address}"><v>{text}</v></c>"#);
    }
    format!(r#"<c r="{address}" s="{style}" t="inlineStr"><is><t xml:space="preserve">{}</t></is></c>"#, escape(text))
}

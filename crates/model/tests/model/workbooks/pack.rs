//! The least that makes a workbook. A sheet is a name and lines of cells between commas. A cell that starts with
//! `<` is its own XML.

use std::io::{Cursor, Write};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

/// The name and the text of each file in the archive.
pub type Parts = Vec<(String, String)>;

pub fn zipped(parts: &Parts) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in parts {
        archive.start_file(name, SimpleFileOptions::default().compression_level(Some(1))).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

pub fn xlsx(sheets: &[(&str, &str)]) -> Vec<u8> {
    zipped(&xlsx_parts(sheets))
}

pub fn ods(sheets: &[(&str, &str)]) -> Vec<u8> {
    zipped(&ods_parts(sheets))
}

/// The rows, each in the element `tag`. The two templates have `{}` for the cell.
fn rows(lines: &str, tag: &str, number: &str, text: &str) -> String {
    let cell = |cell: &str| match cell.parse::<f64>() {
        _ if cell.starts_with('<') => cell.to_owned(),
        Ok(_) => number.replace("{}", cell),
        Err(_) => text.replace("{}", cell),
    };
    lines.lines().map(|line| format!("<{tag}>{}</{tag}>", line.split(',').map(cell).collect::<String>())).collect()
}

/// The style 1 is that of a date.
pub fn xlsx_parts(sheets: &[(&str, &str)]) -> Parts {
    const TYPES: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let link = |id, kind, target: &str| format!("<Relationship Id='r{id}' Type='{TYPES}/{kind}' Target='{target}'/>");
    let (mut parts, mut listed, mut links) = (Parts::new(), String::new(), String::new());
    for (id, (name, lines)) in sheets.iter().enumerate() {
        let rows = rows(lines, "row", "<c><v>{}</v></c>", "<c t='inlineStr'><is><t>{}</t></is></c>");
        parts
            .push((format!("xl/worksheets/{id}.xml"), format!("<worksheet><sheetData>{rows}</sheetData></worksheet>")));
        listed += &format!("<sheet name='{name}' sheetId='{id}' r:id='r{id}'/>");
        links += &link(id, "worksheet", &format!("worksheets/{id}.xml"));
    }
    let rest = [
        ("_rels/.rels", format!("<Relationships>{}</Relationships>", link(0, "officeDocument", "xl/workbook.xml"))),
        ("xl/workbook.xml", format!("<workbook xmlns:r='{TYPES}'><sheets>{listed}</sheets></workbook>")),
        ("xl/_rels/workbook.xml.rels", format!("<Relationships>{links}</Relationships>")),
        ("xl/styles.xml", "<styleSheet><cellXfs><xf numFmtId='0'/><xf numFmtId='14'/></cellXfs></styleSheet>".into()),
    ];
    parts.extend(rest.map(|(name, text)| (name.to_owned(), text)));
    parts
}

pub fn ods_parts(sheets: &[(&str, &str)]) -> Parts {
    let number = "<table:table-cell office:value-type='float' office:value='{}'/>";
    let text = "<table:table-cell office:value-type='string'><text:p>{}</text:p></table:table-cell>";
    let table = |(name, lines): &(&str, &str)| {
        format!("<table:table table:name='{name}'>{}</table:table>", rows(lines, "table:table-row", number, text))
    };
    let tables: String = sheets.iter().map(table).collect();
    let body = format!("<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body>");
    vec![("content.xml".to_owned(), format!("<office:document-content>{body}</office:document-content>"))]
}

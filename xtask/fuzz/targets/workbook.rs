#![no_main]

use std::io::{Cursor, Write};

use concessions_fuzz::{accepted, exercise};
use concessions_model::{ReadOptions, Setting};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

const TYPES: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

/// A changed archive fails its checksums, so the input is the XML inside one.
fn zipped(parts: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in parts {
        archive.start_file(name, SimpleFileOptions::default().compression_method(CompressionMethod::Stored)).unwrap();
        archive.write_all(content).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn link(kind: &str, target: &str) -> String {
    format!("<Relationships><Relationship Id='r' Type='{TYPES}/{kind}' Target='{target}'/></Relationships>")
}

libfuzzer_sys::fuzz_target!(|xml: &[u8]| {
    let xlsx = zipped(&[
        ("_rels/.rels", link("officeDocument", "xl/workbook.xml").as_bytes()),
        ("xl/_rels/workbook.xml.rels", link("worksheet", "worksheets/sheet.xml").as_bytes()),
        ("xl/workbook.xml", b"<workbook><sheets><sheet name='S' r:id='r'/></sheets></workbook>"),
        ("xl/styles.xml", b"<styleSheet><cellXfs><xf numFmtId='0'/><xf numFmtId='14'/></cellXfs></styleSheet>"),
        ("xl/worksheets/sheet.xml", xml),
    ]);
    for workbook in [xlsx, zipped(&[("content.xml", xml)])] {
        accepted(Setting::read(&workbook, &ReadOptions::default())).inspect(exercise);
    }
});

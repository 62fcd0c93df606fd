//! The white space of written JSON: outer levels get a line for each item, inner levels stay on one.

use std::io::{Result, Write};

use serde::Serialize;
use serde_json::ser::Formatter;

pub(crate) struct JsonLayout {
    /// How many levels of brackets are spread over lines.
    spread: usize,
    depth: usize,
    has_items: bool,
}

impl JsonLayout {
    /// The JSON text of `value`, ending in a newline.
    pub(crate) fn write(value: &impl Serialize, spread: usize) -> String {
        let layout = Self { spread, depth: 0, has_items: false };
        let mut serializer = serde_json::Serializer::with_formatter(Vec::new(), layout);
        value.serialize(&mut serializer).expect("writing to memory cannot fail");
        let mut bytes = serializer.into_inner();
        bytes.push(b'\n');
        String::from_utf8(bytes).expect("JSON is UTF-8")
    }

    fn new_line<W: Write + ?Sized>(&self, out: &mut W) -> Result<()> {
        out.write_all(b"\n")?;
        (0..self.depth).try_for_each(|_| out.write_all(b"  "))
    }

    fn open<W: Write + ?Sized>(&mut self, out: &mut W, bracket: &[u8]) -> Result<()> {
        (self.depth, self.has_items) = (self.depth + 1, false);
        out.write_all(bracket)
    }

    fn close<W: Write + ?Sized>(&mut self, out: &mut W, bracket: &[u8]) -> Result<()> {
        self.depth -= 1;
        if std::mem::replace(&mut self.has_items, true) && self.depth < self.spread {
            self.new_line(out)?;
        }
        out.write_all(bracket)
    }

    fn item<W: Write + ?Sized>(&mut self, out: &mut W, first: bool) -> Result<()> {
        self.has_items = true;
        match (self.depth <= self.spread, first) {
            (true, true) => self.new_line(out),
            (true, false) => out.write_all(b",").and_then(|()| self.new_line(out)),
            (false, true) => Ok(()),
            (false, false) => out.write_all(b", "),
        }
    }
}

impl Formatter for JsonLayout {
    fn begin_array<W: Write + ?Sized>(&mut self, out: &mut W) -> Result<()> {
        self.open(out, b"[")
    }

    fn end_array<W: Write + ?Sized>(&mut self, out: &mut W) -> Result<()> {
        self.close(out, b"]")
    }

    fn begin_array_value<W: Write + ?Sized>(&mut self, out: &mut W, first: bool) -> Result<()> {
        self.item(out, first)
    }

    fn begin_object<W: Write + ?Sized>(&mut self, out: &mut W) -> Result<()> {
        self.open(out, b"{")
    }

    fn end_object<W: Write + ?Sized>(&mut self, out: &mut W) -> Result<()> {
        self.close(out, b"}")
    }

    fn begin_object_key<W: Write + ?Sized>(&mut self, out: &mut W, first: bool) -> Result<()> {
        self.item(out, first)
    }

    fn begin_object_value<W: Write + ?Sized>(&mut self, out: &mut W) -> Result<()> {
        out.write_all(b": ")
    }
}

/// JSON in the layout of an answer, with a line for each field and for each item of a field. It ends in a newline.
pub fn in_rows(value: &impl Serialize) -> String {
    JsonLayout::write(value, 2)
}

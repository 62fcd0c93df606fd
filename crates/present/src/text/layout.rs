//! Text in lines: headings, wrapped paragraphs and aligned tables, gathered for one write.

use std::ops::Range;

use concessions::{Answer, Setting};
use unicode_width::UnicodeWidthStr;

use crate::show::table::{Align, Column, Table};
use crate::show::verdict::verdict;
use crate::show::words;
use crate::style::Style;

const LINE_WIDTH: usize = 100;
/// A longer cell pushes its own row out, and no other.
const COLUMN_WIDTH: usize = 48;

/// Blocks of text with a blank line between them.
pub struct Text {
    plain: String,
    /// Where in `plain` each heading lies, in order.
    headings: Vec<Range<usize>>,
    style: Style,
}

impl Text {
    /// The text with no styles.
    pub fn into_string(self) -> String {
        self.plain
    }

    /// The text with each heading between `before` and `after`.
    pub fn with_marked_headings(&self, before: &str, after: &str) -> String {
        let mut marked = String::new();
        let mut done = 0;
        for heading in &self.headings {
            marked.extend([&self.plain[done..heading.start], before, &self.plain[heading.clone()], after]);
            done = heading.end;
        }
        marked + &self.plain[done..]
    }

    pub(crate) fn new(style: Style) -> Self {
        Self { plain: String::new(), headings: Vec::new(), style }
    }

    /// Starts a block with a heading.
    pub(crate) fn heading(&mut self, heading: &str) -> &mut Self {
        self.gap();
        let start = self.plain.len();
        self.plain += heading;
        self.headings.push(start..self.plain.len());
        self.plain.push('\n');
        self
    }

    /// Starts a block with the setting's title, the verdict and the baseline.
    pub(crate) fn result(&mut self, setting: &Setting, answer: &Answer) -> &mut Self {
        self.heading(&words::title(setting)).paragraph(&verdict(setting, answer));
        match words::baseline(setting) {
            Some(baseline) => self.paragraph(&baseline),
            None => self,
        }
    }

    /// Starts a block.
    pub(crate) fn gap(&mut self) -> &mut Self {
        if !self.plain.is_empty() {
            self.plain.push('\n');
        }
        self
    }

    /// Adds a paragraph, broken at spaces to fit the line.
    pub(crate) fn paragraph(&mut self, paragraph: &str) -> &mut Self {
        let mut used = 0;
        for word in paragraph.split(' ') {
            if used > 0 {
                let fits = used + 1 + word.width() <= LINE_WIDTH;
                self.plain.push(if fits { ' ' } else { '\n' });
                used = if fits { used + 1 } else { 0 };
            }
            self.plain += word;
            used += word.width();
        }
        self.plain.push('\n');
        self
    }

    /// Adds a line as it is.
    pub(crate) fn line(&mut self, line: &str) -> &mut Self {
        self.plain += line.trim_end();
        self.plain.push('\n');
        self
    }

    /// Adds a block with the table, unless that has no rows.
    pub(crate) fn table(&mut self, table: &Table) -> &mut Self {
        if table.rows.is_empty() {
            return self;
        }
        let columns: Vec<_> = table.columns.iter().map(aligned).collect();
        let row = |row: usize| columns.iter().map(|cells| cells[row].as_str()).collect::<Vec<_>>().join("  ");
        self.heading(row(0).trim_end());
        for index in 1..=table.rows.len() {
            self.line(&row(index));
        }
        let all = self.style.all();
        let more = all.as_ref().zip(table.left_out).map(|(all, columns)| format!("{all} adds {columns}."));
        let caption: Vec<_> = table.caption.iter().cloned().chain(more).collect();
        if !caption.is_empty() {
            self.line(&format!("({})", caption.join(" ")));
        }
        match (table.note(), all) {
            (Some(note), Some(all)) => self.line(&format!("({note}. {all} lists every one.)")),
            (Some(note), None) => self.line(&format!("({note}.)")),
            (None, _) => self,
        }
    }
}

/// The title and then the cells, padded to one width. Numbers line up at the end of their whole part.
fn aligned(column: &Column) -> Vec<String> {
    let Column { title, align, cells } = column;
    let spaces = |width: usize, used: usize| " ".repeat(width.saturating_sub(used));
    let longest_tail = column.longest_tail();
    let cells = cells.iter().map(|cell| format!("{cell}{}", spaces(longest_tail, column.split(cell).1.len())));
    let cells: Vec<_> = std::iter::once(title.clone()).chain(cells).collect();
    let width = cells.iter().map(|cell| cell.width()).max().unwrap_or(0).min(COLUMN_WIDTH);
    let padded = |cell: String| match (align, spaces(width, cell.width())) {
        (Align::Text, padding) => cell + &padding,
        (Align::Number, padding) => padding + &cell,
    };
    cells.into_iter().map(padded).collect()
}

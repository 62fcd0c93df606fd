//! The page's frame, paragraphs and tables. All text passes through [`Escaped`], so a name stays text.

use std::fmt::{self, Write};

use concessions::model::Printable;
use concessions::{Rational, Setting};

use crate::show::figure::figure;
use crate::show::table::{Align, Column, ROWS, Table};
use crate::show::words::count;

/// The most rows of a whole table that the page holds, folded away.
const FOLDED_ROWS: usize = 2_500;

/// Text that is safe in an element and in a quoted attribute.
pub struct Escaped<'a>(pub &'a str);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Printable(self.0).to_string().chars().try_for_each(|c| match c {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '"' => f.write_str("&quot;"),
            _ => f.write_char(c),
        })
    }
}

/// The markup of an amount of utility on a card.
pub fn amount(setting: &Setting, value: &Rational) -> String {
    let unit = setting.unit().map(|unit| format!(" <small>{}</small>", Escaped(unit)));
    figure(value) + &unit.unwrap_or_default()
}

/// A last column of pictures: the markup of its heading, and of the picture for each row's index.
pub type Pictures<'a> = (&'a str, &'a dyn Fn(usize) -> String);

pub struct Page(String);

impl Page {
    pub fn new(title: &str) -> Self {
        let (title, style) = (Escaped(title), include_str!("page.css"));
        Self(format!(
            "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
             <title>{title}</title>\n<style>\n{style}</style>\n<h1>{title}</h1>\n"
        ))
    }

    pub fn finish(self, footer: &str) -> String {
        let ending = concat!("Figures marked ≈ are rounded. Made by concessions ", env!("CARGO_PKG_VERSION"), ".");
        format!("{}<footer>{} {ending}</footer>\n</html>\n", self.0, Escaped(footer))
    }

    /// Adds markup in which all text is already escaped.
    pub fn markup(&mut self, markup: &str) -> &mut Self {
        self.0 += markup;
        self.0.push('\n');
        self
    }

    pub fn paragraph(&mut self, class: &str, text: &str) -> &mut Self {
        self.markup(&format!("<p class=\"{class}\">{}</p>", Escaped(text)))
    }

    /// Adds a row of key figures, each a label and the markup of its value.
    pub fn cards<'a>(&mut self, figures: impl IntoIterator<Item = (&'a str, String)>) {
        let card = |(label, markup)| format!("<div><dt>{}</dt><dd>{markup}</dd></div>", Escaped(label));
        let cards: String = figures.into_iter().map(card).collect();
        if !cards.is_empty() {
            self.markup(&format!("<dl>{cards}</dl>"));
        }
    }

    /// Adds a section, unless `fill` has nothing to put in it.
    pub fn section(&mut self, heading: &str, fill: impl FnOnce(&mut Self)) {
        let mut content = Self(String::new());
        fill(&mut content);
        if !content.0.is_empty() {
            self.markup(&format!("<section>\n<h2>{}</h2>\n{}</section>", Escaped(heading), content.0));
        }
    }

    /// Adds the table that `rows` cuts to a length. If that leaves rows out, a longer one follows, folded away.
    pub fn long_table(&mut self, table: impl Fn(usize) -> Table, pictures: Option<Pictures>) {
        let short = table(ROWS);
        self.table(&short, pictures);
        if short.omitted > 0 {
            let long = table(FOLDED_ROWS);
            self.markup(&format!("<details><summary>Show {}</summary>", count(long.rows.len(), "row")));
            self.table(&long, None);
            self.markup("</details>");
        }
    }

    /// Adds `table` as it is, unless it has no rows.
    pub fn table(&mut self, table: &Table, pictures: Option<Pictures>) {
        if table.rows.is_empty() {
            return;
        }
        let title = |column: &Column| format!("<th{}>{}</th>", class(column, false), Escaped(&column.title));
        let titles: String = table.columns.iter().map(title).collect();
        let legend = pictures.map(|(legend, _)| format!("<th class=\"picture\">{legend}</th>")).unwrap_or_default();
        let drawn = if pictures.is_some() { " class=\"drawn\"" } else { "" };
        self.markup(&format!("<div class=\"wide\"><table{drawn}>\n<thead><tr>{titles}{legend}</tr></thead>"));
        let columns: Vec<_> = (0..table.columns.len()).map(|place| cells(table, place)).collect();
        for (row, &index) in table.rows.iter().enumerate() {
            let cells: String = columns.iter().map(|cells| cells[row].as_str()).collect();
            let picture = pictures.map(|(_, picture)| format!("<td class=\"picture\">{}</td>", picture(index)));
            self.markup(&format!("<tr>{cells}{}</tr>", picture.unwrap_or_default()));
        }
        self.markup("</table></div>");
        if let Some(caption) = &table.caption {
            self.paragraph("note", caption);
        }
        if let Some(note) = table.note() {
            self.paragraph("note", &format!("{note}."));
        }
    }
}

fn class(column: &Column, is_marked: bool) -> &'static str {
    match (column.align, is_marked) {
        (Align::Number, true) => " class=\"n marked\"",
        (Align::Number, false) => " class=\"n\"",
        (Align::Text, true) => " class=\"marked\"",
        (Align::Text, false) => "",
    }
}

/// The markup of each cell of the column at `place`. What follows the whole part of a number gets one width, so that
/// the points line up.
fn cells(table: &Table, place: usize) -> Vec<String> {
    let column = &table.columns[place];
    let width = column.longest_tail();
    let cell = |(text, &row): (&String, &usize)| {
        let (whole, tail) = column.split(text);
        let tail = match width {
            0 => String::new(),
            _ => format!("<span style=\"width:{width}ch\">{}</span>", Escaped(tail)),
        };
        format!("<td{}>{}{tail}</td>", class(column, table.marked.contains(&(place, row))), Escaped(whole))
    };
    column.cells.iter().zip(&table.rows).map(cell).collect()
}

//! A table of issues and options in memory, where its cells can be rewritten.

use std::fmt::Display;

use csv::StringRecord;
use foldhash::HashSet;

use crate::error::{Place, ReadError};
use crate::options::ReadOptions;
use crate::sheet::header::{Column, Header};
use crate::sheet::line::{Entry, Line};
use crate::sheet::name::from_cell;
use crate::sheet::origin::Origin;
use crate::sheet::shape::{Form, RowShape};
use crate::sheet::table::{Record, Source, Table};
use crate::sheet::wide::from_title;

/// What a row is taken for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// An option, unless its words turn out to mean something else.
    Option,
    /// An option whose shape says so.
    SurelyOption,
    /// The name of the issue below. It is not passed on.
    Heading,
    Reserve,
    /// It is not passed on.
    Budget,
    /// It is not passed on.
    Weights,
    /// Anything else that the layouts know, such as vetoes or a row with a shape.
    Other,
}

/// What a column is taken for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Holds {
    Scores,
    Costs,
    /// Those for the column at this position, or else for all.
    Weights(Option<usize>),
    Reserves,
    /// Names, remarks, or the parts of a total that has a row of its own.
    Other,
}

pub(super) struct Row {
    pub(super) role: Role,
    /// Its names, as the layouts will read them. Either may be empty.
    pub(super) issue: String,
    pub(super) option: String,
    pub(super) line: Line,
}

pub(in crate::sheet) struct Page {
    pub(super) origin: Origin,
    /// What a party is called if this page is its own: the name of its sheet or its file.
    pub(super) name: Option<String>,
    /// Its listener names the page, if there are several.
    pub(super) options: ReadOptions,
    pub(super) header: Header,
    pub(super) titles: Vec<String>,
    /// For each of `titles`.
    pub(super) holds: Vec<Holds>,
    pub(super) rows: Vec<Row>,
    pub(super) above: Vec<Line>,
    /// A title that has since been replaced called its figures ratings.
    pub(super) says_ratings: bool,
    separator: Option<char>,
}

impl Row {
    pub(super) fn is_option(&self) -> bool {
        matches!(self.role, Role::Option | Role::SurelyOption)
    }
}

impl Page {
    pub(in crate::sheet) fn new(table: &Table, origin: Origin, options: ReadOptions) -> Result<Self, ReadError> {
        let mut page = Self::empty(table.header.clone(), origin, options);
        page.separator = table.source.separator();
        page.above = table.source.above();
        let copied = table.rows(&mut |row| {
            let role = match RowShape::named(row.cell(Column::Shape).text()) {
                _ if row.is_blank(Column::Shape) => Role::Option,
                Some(RowShape::Form(Form::Option)) => Role::SurelyOption,
                _ => Role::Other,
            };
            let name = |column| row.name(column).unwrap_or_default().into_owned();
            let line = row.to_line();
            page.rows.push(Row { role, issue: name(Column::Variable), option: name(Column::Amount), line });
            Ok(())
        });
        copied.map_err(|error| page.origin.own(error))?;
        Ok(page)
    }

    /// Says what a party is called if this page is its own.
    #[cfg(any(feature = "workbooks", feature = "import"))]
    pub(in crate::sheet) fn called(self, name: &str) -> Self {
        Self { name: from_cell(name).map(Into::into), ..self }
    }

    fn empty(header: Header, origin: Origin, options: ReadOptions) -> Self {
        let titles: Vec<_> = header.titles.iter().map(str::to_owned).collect();
        let holds = vec![Holds::Other; titles.len()];
        Self {
            origin,
            name: None,
            options,
            header,
            titles,
            holds,
            rows: vec![],
            above: vec![],
            says_ratings: false,
            separator: None,
        }
    }

    /// A page in the long layout, for what was found outside the rows of options. See [`state`](Self::state).
    pub(super) fn of_statements(origin: &Origin, place: Place, options: &ReadOptions) -> Self {
        let titles = StringRecord::from(vec!["shape", "issue", "option", "agent", "utility"]);
        let header = Header::new(titles, place).expect("these are the titles of the long layout");
        Self::empty(header, origin.clone(), origin.noting(options))
    }

    /// Adds a row to a page of statements. `cells` are its issue, option, agent and utility.
    pub(super) fn state(&mut self, place: Place, shape: RowShape, cells: impl IntoIterator<Item = Entry>) {
        let cells = [Entry::name(shape.word())].into_iter().chain(cells).collect();
        let line = Line::new(place, cells);
        self.rows.push(Row { role: Role::Other, issue: String::new(), option: String::new(), line });
    }

    pub(super) fn error(&self, place: Place, cause: impl Display) -> ReadError {
        self.origin.error(place, cause)
    }

    pub(super) fn note(&self, place: Place, note: impl Display) {
        self.options.note(format_args!("{place}: {note}"));
    }

    /// Gives the row at `index` another issue and option, in its cells too.
    pub(super) fn relabel(&mut self, index: usize, issue: &str, option: &str) {
        let row = &mut self.rows[index];
        for (column, old, new) in [(Column::Variable, &mut row.issue, issue), (Column::Amount, &mut row.option, option)]
        {
            if let Some(position) = self.header.position(column).filter(|_| old != new) {
                new.clone_into(old);
                row.line.set(position, Entry::name(new));
            }
        }
    }

    /// Leaves a column out from now on.
    pub(super) fn drop_column(&mut self, position: usize) {
        self.titles[position].clear();
        self.holds[position] = Holds::Other;
        self.rows.iter_mut().for_each(|row| row.line.clear(position));
    }

    /// The positions of the columns that hold this.
    pub(super) fn columns(&self, holds: Holds) -> Vec<usize> {
        (0..self.holds.len()).filter(|&position| self.holds[position] == holds).collect()
    }

    /// The filled cells of `row` in the columns that hold this.
    pub(super) fn cells<'a>(&'a self, row: &'a Row, holds: Holds) -> impl Iterator<Item = (usize, &'a Entry)> {
        row.line.filled().filter(move |(position, _)| self.holds.get(*position) == Some(&holds))
    }

    /// The name in the title of a column.
    pub(super) fn title(&self, position: usize) -> String {
        from_title(&self.titles[position]).unwrap_or_default().into_owned()
    }

    /// Whether each row names its party, as in the long layout.
    pub(super) fn is_long(&self) -> bool {
        self.header.position(Column::Agent).is_some()
    }

    /// Whose figure `row` has at `position`.
    pub(super) fn party(&self, row: &Row, position: usize) -> String {
        match self.header.position(Column::Agent) {
            Some(agents) => from_cell(row.line.saved(agents)).unwrap_or_default().into_owned(),
            None => self.title(position),
        }
    }

    pub(super) fn parties(&self) -> Vec<String> {
        if !self.is_long() {
            return self.columns(Holds::Scores).into_iter().map(|position| self.title(position)).collect();
        }
        let mut seen = HashSet::default();
        let named = self.option_rows().map(|row| self.party(row, 0));
        named.filter(|party| !party.is_empty() && seen.insert(party.clone())).collect()
    }

    pub(super) fn option_rows(&self) -> impl Iterator<Item = &Row> + Clone {
        self.rows.iter().filter(|row| row.is_option())
    }

    /// The page as it stands now, with the rows that the layouts are to read.
    pub(super) fn table(&self) -> Table<'_> {
        self.table_of(|role| !matches!(role, Role::Heading | Role::Budget | Role::Weights))
    }

    pub(super) fn table_of(&self, is_wanted: fn(Role) -> bool) -> Table<'_> {
        let header = Header::new(self.titles.iter().collect(), self.header.place);
        let header = header.expect("the titles issue and option stay");
        Table { header, source: Box::new(Wanted { page: self, is_wanted }) }
    }
}

/// The rows of some roles.
struct Wanted<'a> {
    page: &'a Page,
    is_wanted: fn(Role) -> bool,
}

impl Source for Wanted<'_> {
    fn records(&self, visit: &mut dyn FnMut(Record) -> Result<(), ReadError>) -> Result<(), ReadError> {
        let mut rows = self.page.rows.iter().filter(|row| (self.is_wanted)(row.role));
        rows.try_for_each(|row| Record::visit_line(&row.line, visit))
    }

    fn separator(&self) -> Option<char> {
        self.page.separator
    }
}

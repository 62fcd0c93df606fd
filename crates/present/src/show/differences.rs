//! How the terms of several deals differ. Each table takes the number of rows that a long one is cut to.

use concessions::model::{IssueId, Printable, Subject, TotalId, VariableId};
use concessions::{Deal, Setting};

use super::figure::figure;
use super::precision::Precision;
use super::table::{Align, Table};
use super::words::count;

/// One deal's column.
struct Side<'a> {
    title: &'a str,
    deal: &'a Deal,
    precision: Precision,
}

/// Deals side by side. Cells are compared as they are shown, so that a rounding error is no difference.
pub struct Differences<'a> {
    setting: &'a Setting,
    /// There is at least one, and the others are set against the first.
    sides: Vec<Side<'a>>,
}

impl<'a> Differences<'a> {
    /// There must be at least one of `deals`, each with its title.
    pub fn among(setting: &'a Setting, deals: impl Iterator<Item = (&'a str, &'a Deal, Precision)>) -> Self {
        Self { setting, sides: deals.map(|(title, deal, precision)| Side { title, deal, precision }).collect() }
    }

    /// On how many issues and variables the deals differ.
    pub fn sentence(&self) -> String {
        let all = self.setting.issues().len() + self.setting.variables().len();
        let differing = self.issues(usize::MAX).rows.len() + self.variables(usize::MAX).rows.len();
        if differing == 0 {
            return "These deals all have the same terms.".to_owned();
        }
        format!(
            "These deals differ on {} of {}. What is shaded differs from the column “{}”.",
            figure(&differing.into()),
            count(all, "term"),
            self.sides[0].title
        )
    }

    pub fn issues(&self, limit: usize) -> Table {
        let setting = self.setting;
        let option = |side: &Side, row: usize| {
            let issue = IssueId::new(row);
            Printable(setting.option_name(issue, side.deal.outcome().choice(issue))).to_string()
        };
        let table = self.differing(setting.issues().len(), limit, option);
        let table = table.names("Issue", |row| setting.issue_name(IssueId::new(row)));
        self.with_sides(table, Align::Text, option)
    }

    pub fn variables(&self, limit: usize) -> Table {
        let setting = self.setting;
        let value = |side: &Side, row: usize| {
            let variable = VariableId::new(row);
            side.precision.value(setting, variable, &side.deal.outcome()[variable])
        };
        let table = self.differing(setting.variables().len(), limit, value).with_variables(setting);
        self.with_sides(table, Align::Number, value).with_units(setting)
    }

    pub fn totals(&self, limit: usize) -> Table {
        let setting = self.setting;
        let value = |side: &Side, row: usize| side.precision.amount(&side.deal.totals()[row]);
        let table = self.differing(setting.totals().len(), limit, value);
        let table = table.names("Total", |row| setting.total_name(TotalId::new(row)));
        self.with_sides(table, Align::Number, value).units(|row| setting.unit_of(Subject::Total(TotalId::new(row))))
    }

    /// Those of `count` rows on which some deal differs from the first.
    fn differing(&self, count: usize, limit: usize, cell: impl Fn(&Side, usize) -> String) -> Table {
        let differs = |&row: &usize| self.sides[1..].iter().any(|side| self.is_apart(side, row, &cell));
        Table::first((0..count).filter(differs), limit)
    }

    /// Adds a column for each deal, marked where it differs from the first.
    fn with_sides(&self, table: Table, align: Align, cell: impl Fn(&Side, usize) -> String) -> Table {
        self.sides.iter().fold(table, |table, side| {
            table.column(side.title, align, |row| cell(side, row)).mark(|row| self.is_apart(side, row, &cell))
        })
    }

    fn is_apart(&self, side: &Side, row: usize, cell: impl Fn(&Side, usize) -> String) -> bool {
        let first = &self.sides[0];
        // One deal may be exact and another rounded, so both are written alike.
        cell(&Side { precision: first.precision, ..*side }, row) != cell(first, row)
    }
}

//! What the rows state. They may come in any order, so they are gathered before any of them is interpreted.
//!
//! A total is among the variables where agents care about it, and among the agents where its parts are listed.

use std::collections::BTreeMap;

use concessions_base::Brief;
use concessions_math::{Point, Rational, figure};

use super::conditional::Conditional;
use super::header::Column;
use super::name::means_missing;
use super::named::Named;
use super::number;
use super::shape::{Fact, Form, RowShape, Stance};
use super::stated::{Details, Facts, Stances, Stated, state, state_name};
use super::table::{Cell, Row, Table, yes_or_no};
use crate::draft::BaselineKind;
use crate::error::{Place, ReadError};
use crate::native::means_no_limit;
use crate::options::{DecimalMark, ReadOptions};
use crate::range::Ranges;
use crate::spelling::Spelling;

/// One point of one curve. In the other forms, `x` counts from 1: the option, the formula's number, or the
/// weight's one unit.
pub(super) struct Entry {
    pub(super) agent: usize,
    pub(super) variable: usize,
    pub(super) point: Point,
    pub(super) form: Form,
    pub(super) place: Place,
}

impl Entry {
    /// Whether it is a step at 0, which by itself only declares its agent and variable.
    pub(super) fn is_declaration(&self) -> bool {
        self.form == Form::Steps && self.point.x.is_zero() && self.point.utility.is_zero()
    }

    /// The number of its option, or which of its formula's numbers it gives. Further formulas of a sum count on.
    pub(super) fn position(&self) -> usize {
        self.point.x.to_i64().map_or(0, |count| (count as usize).saturating_sub(1))
    }
}

/// What the figures of a row are, in either layout.
pub(super) enum Level {
    /// Utilities at an amount of a variable, with `amount` as in an [`Entry`].
    Amount {
        variable: usize,
        amount: Rational,
        form: Form,
    },
    Stance(Stance),
    /// The amount 0 of no variable, at which a 0 declares an agent.
    Origin,
    /// The row has no figures.
    Fact(RowShape),
    /// Whether the limits of the total with this number bind.
    Binds(usize),
    /// The worths of the interaction with this number.
    Interaction(usize),
    /// Votes in the quorum with this number.
    Quorum(usize),
}

pub(super) struct Sheet {
    pub(super) agents: Named,
    /// With the issues and the totals.
    pub(super) variables: Named,
    pub(super) entries: Vec<Entry>,
    /// For each of `variables`.
    pub(super) facts: Vec<Facts>,
    /// For those of `variables` that have any.
    pub(super) details: BTreeMap<usize, Details>,
    /// For those of `agents` that have any.
    pub(super) stances: BTreeMap<usize, Stances>,
    pub(super) conditional: Conditional,
    pub(super) unit: Stated<String>,
    pub(super) baseline: Stated<BaselineKind>,
    pub(super) mark: DecimalMark,
    pub(super) spelling: Spelling,
    pub(super) ranges: Ranges,
    /// The first range of each of `agents` that has any.
    pub(super) first_ranges: BTreeMap<usize, Place>,
    currency: Stated<char>,
    quotes_all_text: bool,
}

pub(super) fn empty(column: Column) -> String {
    format!("the {} is empty: fill it in, or remove the row if it is a total or a remark", column.title())
}

impl Sheet {
    /// An empty sheet for the rows of `table`, which has its utilities in the columns at `utilities`.
    pub(super) fn new(
        table: &Table,
        utilities: impl Iterator<Item = usize>,
        options: &ReadOptions,
    ) -> Result<Self, ReadError> {
        let amounts = [Column::Amount, Column::Max].into_iter().filter_map(|column| table.header.position(column));
        Ok(Self {
            agents: Named::default(),
            variables: Named::default(),
            entries: Vec::new(),
            facts: Vec::new(),
            details: BTreeMap::new(),
            stances: BTreeMap::new(),
            conditional: Conditional::default(),
            unit: None,
            baseline: None,
            spelling: options.spelling,
            mark: number::decimal_mark(table, amounts.chain(utilities), options)?,
            ranges: Ranges::new(options.range_end),
            first_ranges: BTreeMap::new(),
            currency: None,
            quotes_all_text: table.source.quotes_all_text(),
        })
    }

    /// The options of the variable with this number, if it is an issue.
    pub(super) fn options(&self, variable: usize) -> Option<&Named> {
        self.details.get(&variable).filter(|details| details.issue.is_some()).map(|details| &details.options)
    }

    /// R quotes all text, so there a bare `NA` is surely a missing value.
    fn is_surely_missing(&self, row: &Row, column: Column, name: &str) -> bool {
        self.quotes_all_text && means_missing(name) && !row.is_quoted(column)
    }

    pub(super) fn has_name(&self, row: &Row, column: Column) -> bool {
        row.name(column).is_some_and(|name| !self.is_surely_missing(row, column, &name))
    }

    /// Records the agent or the variable that the row must have in `column`.
    pub(super) fn mention(&mut self, row: &Row, column: Column) -> Result<usize, String> {
        let name = row.name(column).ok_or_else(|| empty(column))?;
        if self.is_surely_missing(row, column, &name) {
            let title = column.title();
            return Err(format!("the {title} is missing: fill it in or, if {name} is its name, write \"{name}\""));
        }
        let named = if column == Column::Agent { &mut self.agents } else { &mut self.variables };
        Ok(named.mention(&name, row.place(), means_missing(&name) && row.is_quoted(column)))
    }

    /// Records all that `row` says besides its figures.
    pub(super) fn level(&mut self, row: &Row) -> Result<Level, String> {
        let shape = RowShape::of(row)?;
        let is_nameless = !self.has_name(row, Column::Variable);
        let is_bare = || row.is_blank(Column::Owner) && row.is_blank(Column::Max);
        match shape {
            RowShape::Stance(stance) => {
                let is_labelled = RowShape::named(row.cell(Column::Variable).text()) == Some(shape);
                if (is_nameless || is_labelled) && is_bare() && row.is_blank(Column::Amount) {
                    return Ok(Level::Stance(stance));
                }
                let word = shape.word();
                Err(format!("a {word} stands where a utility would, in a row with no variable, owner, amount or max"))
            }
            RowShape::Fact(fact @ (Fact::Unit | Fact::Baseline)) if is_nameless && is_bare() => {
                self.state_of_setting(fact, row).map(|()| Level::Fact(shape))
            }
            RowShape::Form(_) if is_nameless && is_bare() && number::is_zero(row.cell(Column::Amount)) => {
                Ok(Level::Origin)
            }
            RowShape::Fact(fact) => {
                let subject = self.subject(row)?;
                self.state_fact(subject, fact, row).map(|()| Level::Fact(shape))
            }
            RowShape::Binds => self.subject(row).map(Level::Binds),
            RowShape::Interaction => self.conditional.interaction(row, Column::Variable).map(Level::Interaction),
            RowShape::Condition(end) => {
                let end = end.map(|end| self.number_in_amount(row).map(|x| (end, x))).transpose()?;
                self.conditional.add_condition(row, end).map(|()| Level::Fact(shape))
            }
            RowShape::Quorum => self.conditional.quorum(row, self.number_in_amount(row)?).map(Level::Quorum),
            RowShape::Form(form) => {
                let variable = self.subject(row)?;
                let amount = self.amount(variable, form, row)?;
                self.variables.mentions[variable].is_declared |= amount.is_zero();
                Ok(Level::Amount { variable, amount, form })
            }
        }
    }

    /// Records the row's variable, with its owner and its max.
    fn subject(&mut self, row: &Row) -> Result<usize, String> {
        let place = row.place();
        let variable = self.mention(row, Column::Variable)?;
        self.facts.resize_with(self.variables.len(), Facts::default);
        let owner = row.name(Column::Owner).filter(|owner| !self.is_surely_missing(row, Column::Owner, owner));
        let facts = &mut self.facts[variable];
        if let Some(owner) = owner {
            let is_doubtful = means_missing(&owner) && !row.is_quoted(Column::Owner);
            let stated = if is_doubtful { &mut facts.doubtful_owner } else { &mut facts.owner };
            state_name(stated, (owner.into(), place), "variable's owner")?;
        }
        let max = row.cell(Column::Max);
        if !(row.is_blank(Column::Max) || means_no_limit(max.text())) {
            let max = number::in_cell(max, Column::Max.title(), self.mark, self.spelling)?;
            state(&mut facts.max, (max, place), "variable's max", figure)?;
        }
        Ok(variable)
    }

    fn number_in_amount(&self, row: &Row) -> Result<Rational, String> {
        if row.cell(Column::Amount).text().is_empty() {
            return Err(empty(Column::Amount));
        }
        number::in_cell(row.cell(Column::Amount), Column::Amount.title(), self.mark, self.spelling)
    }

    fn amount(&mut self, variable: usize, form: Form, row: &Row) -> Result<Rational, String> {
        let cell = row.cell(Column::Amount);
        let number = || number::in_cell(cell, Column::Amount.title(), self.mark, self.spelling);
        match form {
            Form::Steps | Form::Linear if cell.text().is_empty() => {
                Err(match RowShape::named(self.variables.get(variable)) {
                    Some(shape @ RowShape::Fact(fact)) if ![Fact::Total, Fact::Sum].contains(&fact) => {
                        format!("the amount is empty: fill it in, or write {} as the row's shape", shape.word())
                    }
                    _ => empty(Column::Amount),
                })
            }
            Form::Steps | Form::Linear => number().map_err(|cause| {
                let may_be_option = cell.text().starts_with(char::is_alphabetic) && row.is_blank(Column::Owner);
                cause
                    + if may_be_option { ". If it is an option of an issue, give the row the shape option" } else { "" }
            }),
            Form::Weight if row.is_blank(Column::Amount) || number() == Ok(Rational::ONE) => Ok(Rational::ONE),
            Form::Weight => Err("a weight is for each unit of the variable, so leave the amount empty".to_owned()),
            Form::Formula(formula) => {
                let text = cell.text().to_lowercase().replace('²', "^2");
                // In a sum, the second power has the amounts "a 2" and "p 2".
                let numbered = text.split_once(' ').and_then(|(text, count)| Some((text, count.parse::<u16>().ok()?)));
                let (text, count) = numbered.filter(|&(_, count)| count > 0).unwrap_or((&text, 1));
                let power = formula.numbers().iter().position(|power| *power == text).ok_or_else(|| {
                    let [first, second] = formula.numbers();
                    format!(
                        "a {} has a row for each coefficient, with the amount {first} or {second}",
                        Form::Formula(formula).word()
                    )
                })?;
                Ok((2 * usize::from(count - 1) + power + 1).into())
            }
            Form::Option => {
                let name = row.name(Column::Amount).filter(|_| self.has_name(row, Column::Amount));
                let name =
                    name.ok_or("the option is empty: fill it in, or remove the row if it is a total or a remark")?;
                let details = self.details.entry(variable).or_default();
                details.issue.get_or_insert(row.place());
                Ok((details.options.mention(&name, row.place(), false) + 1).into())
            }
        }
    }

    /// Records that the row at `level` has no figures, which for an option says that its name is meant.
    pub(super) fn add_nothing(&mut self, level: &Level) {
        if let Level::Amount { variable, amount, form: Form::Option } = level
            && let (Some(details), Some(count)) = (self.details.get_mut(variable), amount.to_i64())
        {
            details.options.mentions[count as usize - 1].is_declared = true;
        }
    }

    /// Records the figure of `agent` in the row at `place`. It is in `cell`, in the column called `title`.
    pub(super) fn add(
        &mut self,
        agent: usize,
        (level, place): (&Level, Place),
        cell: Cell,
        title: &str,
    ) -> Result<(), String> {
        match *level {
            Level::Amount { variable, ref amount, form } => {
                let utility = match form {
                    Form::Steps | Form::Option => self.worth(agent, cell, title, place)?,
                    Form::Linear | Form::Weight | Form::Formula(_) => self.utility(cell, title, place)?,
                };
                let point = Point { x: amount.clone(), utility };
                self.agents.mentions[agent].is_declared |= point.x.is_zero();
                self.entries.push(Entry { agent, variable, point, form, place });
            }
            Level::Stance(stance) => self.state_stance(agent, (stance, place), cell, title)?,
            Level::Origin if number::is_zero(cell) => self.agents.mentions[agent].is_declared = true,
            Level::Origin => return Err(empty(Column::Variable)),
            Level::Binds(total) => {
                let binds = yes_or_no(cell, "whether the total binds")?;
                self.details.entry(total).or_default().binds.extend(binds.then_some((agent, place)));
            }
            Level::Interaction(interaction) => {
                let worth = self.worth(agent, cell, title, place)?;
                self.agents.mentions[agent].is_declared = true;
                self.conditional.add_worth(interaction, agent, (worth, place))?;
            }
            Level::Quorum(quorum) => {
                let votes = number::in_cell(cell, title, self.mark, self.spelling)?;
                self.conditional.add_votes(quorum, agent, (votes, place))?;
            }
            Level::Fact(shape) => {
                let (word, text) = (shape.word(), Brief(cell.text()));
                return Err(format!("a row with the shape {word} has no utilities, but this one has {text}"));
            }
        }
        Ok(())
    }

    /// A figure of `agent` that may be a range.
    pub(super) fn worth(&mut self, agent: usize, cell: Cell, title: &str, place: Place) -> Result<Rational, String> {
        let Some([low, high]) = number::ends(cell) else { return self.utility(cell, title, place) };
        let low = self.utility(low, title, place)?;
        let high = self.utility(high, title, place)?;
        self.first_ranges.entry(agent).or_insert(place);
        self.ranges.take(low, high)
    }

    fn utility(&mut self, cell: Cell, title: &str, place: Place) -> Result<Rational, String> {
        let utility = number::in_cell(cell, title, self.mark, self.spelling)?;
        if let Some(currency) = number::currency(cell.saved) {
            state(&mut self.currency, (currency, place), "utility's currency", char::to_string)?;
        }
        Ok(utility)
    }
}

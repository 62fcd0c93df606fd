//! The wide layout: each row is one amount of one variable, and each agent has a column of utilities.
//!
//! Any title that means nothing else is an agent. An agent whose name does mean something else, such as Max, is
//! written after an apostrophe.

use std::borrow::Cow;
use std::collections::HashSet;

use concessions_base::Brief;

use super::gather::{Level, Sheet};
use super::header::{COLUMNS, Column, Header, plain};
use super::name::{from_cell, is_error_value, means_missing, to_cell, unquoted};
use super::shape::{Form, RowShape};
use super::table::Table;
use crate::error::ReadError;
use crate::options::ReadOptions;

/// Titles of columns that hold remarks or number the rows.
const ASIDES: [&str; 16] = [
    "comment",
    "comments",
    "description",
    "note",
    "notes",
    "remark",
    "remarks",
    "source",
    "unit",
    "units",
    "id",
    "index",
    "no.",
    "row",
    "...1",
    "unnamed: 0",
];
/// Titles that are surely meant for `max`. Near spellings are no guide, since May and Maxwell may be agents.
const LIKE_MAX: [&str; 6] = ["max.", "maximum", "max amount", "maximum amount", "max_amount", "max value"];

/// What a column holds.
enum Role<'a> {
    /// One of `COLUMNS`, or nothing that is read.
    Other,
    /// Nothing, if all is well.
    Untitled,
    /// Those of the agent with this number and name.
    Utilities(usize, &'a str),
}

pub(super) fn is_aside(title: &str) -> bool {
    title.starts_with('#') || ASIDES.contains(&plain(title).as_str())
}

/// Whether a title with this name would not be taken for an agent, or is such a title after apostrophes.
fn is_reserved(name: &str) -> bool {
    let name = name.trim_start_matches('\'');
    let plain = plain(name);
    // Only a title that is there outside its brackets makes a header wide.
    plain.is_empty()
        || COLUMNS.contains(&plain.as_str())
        || LIKE_MAX.contains(&plain.as_str())
        || is_aside(name)
        || is_error_value(name)
}

/// The title of the column of the agent called `name`.
pub(super) fn to_title(name: &str) -> Cow<'_, str> {
    match to_cell(name) {
        cell if cell == name && is_reserved(name) => format!("'{name}").into(),
        cell => cell,
    }
}

pub(super) fn from_title(title: &str) -> Option<Cow<'_, str>> {
    let marked = title.strip_prefix('\'').filter(|name| to_title(name) == title);
    marked.map(Cow::from).or_else(|| from_cell(title))
}

/// `carry_on` turns the empty sheet for this table into the one that its rows are added to.
pub(super) fn gather(
    table: &Table,
    carry_on: impl FnOnce(Sheet) -> Sheet,
    options: &ReadOptions,
) -> Result<Sheet, ReadError> {
    let header = &table.header;
    let mut agents = agent_columns(header, options)?;
    drop_common_unit(&mut agents, table)?;
    let mut sheet = carry_on(Sheet::new(table, agents.iter().map(|(position, _)| *position), options)?);

    // Programs number their rows in an untitled column at the left.
    let first_titled = header.titles.iter().position(|title| !unquoted(title).is_empty()).unwrap_or(0);
    let is_untitled = |(position, title)| position > first_titled && unquoted(title).is_empty();
    let roles = header.titles.iter().enumerate().map(|at| if is_untitled(at) { Role::Untitled } else { Role::Other });
    let mut roles: Vec<_> = roles.collect();
    let mut seen = HashSet::new();
    for (position, name) in &agents {
        if !seen.insert(name) {
            return Err(header.place.error(format_args!("two columns are called \"{}\"", Brief(name))));
        }
        roles[*position] = Role::Utilities(sheet.agents.mention(name, header.place, false), name);
    }

    let mut first_missing = None;
    table.rows(&mut |row| {
        let error = |agent, cause| row.place().error(cause).about(agent, row.name(Column::Variable).as_deref());
        let level = sheet.level(row).map_err(|cause| error(None, cause))?;
        let mut has_figures = false;
        for (cell, role) in row.cells().zip(&roles).filter(|(cell, _)| !cell.text().is_empty()) {
            match *role {
                Role::Other => {}
                Role::Untitled => {
                    return Err(error(None, format!("\"{}\" is in a column that has no title", Brief(cell.text()))));
                }
                Role::Utilities(..) if means_missing(cell.text()) => {
                    first_missing.get_or_insert_with(|| (row.place(), cell.text().to_owned()));
                }
                Role::Utilities(agent, name) => {
                    let is_prose =
                        matches!(level, Level::Amount { .. }) && cell.text().starts_with(char::is_alphabetic);
                    let hint = if is_prose { ". If the column is not an agent's, start its title with #" } else { "" };
                    sheet
                        .add(agent, (&level, row.place()), cell, name)
                        .map_err(|cause| error(Some(name), cause + hint))?;
                    has_figures = true;
                }
            }
        }
        if !has_figures {
            sheet.add_nothing(&level);
        }
        Ok(())
    })?;
    if let Some((place, word)) = first_missing {
        options.note(format_args!(
            "{place}: {word} is read as an empty cell, here and below: the agent has no point there"
        ));
    }
    Ok(sheet)
}

/// The position and name of each agent.
fn agent_columns<'a>(header: &'a Header, options: &ReadOptions) -> Result<Vec<(usize, Cow<'a, str>)>, ReadError> {
    let mut agents = Vec::new();
    for (position, title) in header.others()? {
        let Some(name) = from_title(title) else { continue };
        let (title, shown) = (unquoted(title), Brief(unquoted(title)));
        let fix = format!("If it is an agent, write '{shown}");
        if is_error_value(title) {
            return Err(header.place.error(format_args!("the title {shown} is the value of a failed formula. {fix}")));
        } else if LIKE_MAX.contains(&plain(title).as_str()) {
            return Err(header
                .place
                .error(format_args!("there is no column \"{shown}\"; did you mean \"max\"? {fix}")));
        } else if is_aside(title) {
            options.note(format_args!("the column \"{shown}\" is ignored. {fix}"));
        } else {
            agents.push((position, name));
        }
    }
    // Between or after the agents, "Max" may well be one of them.
    if let Some((position, (first_agent, _))) = header.position(Column::Max).zip(agents.first())
        && position > *first_agent
        && unquoted(&header.titles[position]) == "Max"
    {
        options.note(format_args!("the column \"Max\" is read as each variable's max. If it is an agent, write 'Max"));
    }
    Ok(agents)
}

/// Takes a unit off titles such as `Mill (EUR)`, if all have it and the rows name the owners without it.
fn drop_common_unit(agents: &mut [(usize, Cow<str>)], table: &Table) -> Result<(), ReadError> {
    let unit = agents.first().and_then(|(_, name)| Some(name[name.rfind(['(', '['])?..].to_owned()));
    let Some(unit) = unit.filter(|unit| agents.iter().all(|(_, name)| name.ends_with(unit))) else { return Ok(()) };
    let titles: HashSet<_> = agents.iter().map(|(_, name)| &**name).collect();
    let (mut is_part_of_names, mut has_owners) = (false, false);
    table.rows(&mut |row| {
        let owner = row.name(Column::Owner).or_else(|| row.name(Column::Variable));
        is_part_of_names |= owner.is_some_and(|owner| titles.contains(&*owner));
        let has_amount = matches!(RowShape::of(row), Ok(RowShape::Form(form)) if form != Form::Option);
        has_owners |= has_amount && row.name(Column::Variable).is_some();
        Ok(())
    })?;
    if has_owners && !is_part_of_names {
        for (_, name) in agents {
            *name = name[..name.len() - unit.len()].trim_end().to_owned().into();
        }
    }
    Ok(())
}

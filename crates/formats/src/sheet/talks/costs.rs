//! A column of costs is a total, which is nobody's utility. Its budget is its max.

use concessions_base::Brief;
use concessions_math::Rational;
use foldhash::{HashMap, HashSet};

use super::budgets::{Budget, HOW};
use super::figure::{Figure, agree};
use super::page::{Holds, Page};
use super::words;
use crate::error::ReadError;
use crate::options::ReadOptions;
use crate::sheet::line::Entry;
use crate::sheet::shape::{Fact, RowShape};
use crate::sheet::slips::without_spacing;

/// The columns with one title, as the numbers of their pages and their positions there.
type Columns = Vec<(usize, usize)>;

/// Pages that declare a total for each column of costs.
pub(super) fn totals(pages: &mut [Page], budgets: &[Budget], options: &ReadOptions) -> Result<Vec<Page>, ReadError> {
    let costs = by_title(pages);
    if let Some(budget) = budgets.iter().find(|budget| budget.of.is_none() && costs.len() != 1) {
        let cause = "it is not clear what this budget limits: give each option's cost in a column called Cost, and \
                     the budget in that column, in a row with the issue Budget";
        return Err(budget.origin.error(budget.place, cause));
    }
    let mut taken: HashSet<_> =
        pages.iter().flat_map(|page| &page.rows).map(|row| without_spacing(&row.issue)).collect();
    let mut statements = Vec::new();
    for columns in costs {
        let (index, position) = columns[0];
        let title = pages[index].title(position);
        keep_each_once(pages, &columns)?;
        let page = &pages[index];
        let budget = budget_of(&title, budgets)?;
        check_and_note(page, position, budget)?;

        let (mut name, unit) = name_and_unit(&title);
        // Issues and totals share one set of names.
        while !taken.insert(without_spacing(&name)) {
            name += " (total)";
        }
        let place = page.header.place;
        let mut stated = Page::of_statements(&page.origin, place, options);
        let mut state = |fact, cell| stated.state(place, RowShape::Fact(fact), [Entry::name(&name), cell]);
        state(Fact::Total, Entry::name(&title));
        if let Some(unit) = unit {
            state(Fact::Unit, Entry::name(unit));
        }
        if let Some(budget) = budget {
            state(Fact::Max, budget.limit.to_cell());
        }
        statements.push(stated);
    }
    Ok(statements)
}

/// Notes a party that may be a cost under a title that is not known: it speaks of money, and lacks the others' reserve.
pub(super) fn note_doubtful(page: &Page) {
    let with_reserve: HashSet<_> = page.stated_reserves().into_iter().map(|(party, ..)| party).collect();
    let is_doubtful = |party: &String| words::mentions_money(party) && !with_reserve.contains(party);
    if let Some(party) = page.parties().into_iter().find(is_doubtful).filter(|_| !with_reserve.is_empty()) {
        let note = format!("\"{}\" is read as a party with no reserve. If it is a cost, call it Cost", Brief(&party));
        page.note(page.header.place, note);
    }
}

fn by_title(pages: &[Page]) -> Vec<Columns> {
    let mut numbers = HashMap::default();
    let mut costs = Vec::<Columns>::new();
    for (index, page) in pages.iter().enumerate() {
        for position in page.columns(Holds::Costs) {
            let number = *numbers.entry(without_spacing(&page.title(position))).or_insert(costs.len());
            costs.resize_with(numbers.len(), Vec::new);
            costs[number].push((index, position));
        }
    }
    costs
}

/// Each party's page may repeat the costs. They must agree, and count once.
fn keep_each_once(pages: &mut [Page], columns: &Columns) -> Result<(), ReadError> {
    let title = pages[columns[0].0].titles[columns[0].1].clone();
    let mut known = HashMap::<_, (Entry, usize, String)>::default();
    for &(index, position) in columns {
        let Page { titles, rows, origin, .. } = &mut pages[index];
        titles[position].clone_from(&title);
        for row in rows.iter_mut().filter(|row| row.is_option()) {
            let Some(cell) = row.line.get(position) else { continue };
            let new = || (cell.clone(), index, origin.spot(row.line.place));
            let (first, home, there) = known.entry((row.issue.clone(), row.option.clone())).or_insert_with(new);
            if *home == index {
                continue;
            }
            if !agree(first, cell) {
                let cause = format!(
                    "in the column \"{}\", \"{}\" costs {} here, but {} on {there}: an option has one cost for all",
                    Brief(&title),
                    Brief(&row.option),
                    Brief(cell.text()),
                    Brief(first.text())
                );
                return Err(origin.error(row.line.place, cause));
            }
            row.line.clear(position);
        }
    }
    Ok(())
}

fn budget_of<'a>(title: &str, budgets: &'a [Budget]) -> Result<Option<&'a Budget>, ReadError> {
    let is_its = |budget: &&Budget| budget.of.as_ref().is_none_or(|of| without_spacing(of) == without_spacing(title));
    let mut its = budgets.iter().filter(is_its);
    let Some(first) = its.next() else { return Ok(None) };
    if first.limit.low != first.limit.high {
        return Err(first.origin.error(first.place, "a budget cannot be a range: give one figure"));
    }
    if let Some(other) = its.find(|other| other.limit != first.limit) {
        let there = first.origin.spot(first.place);
        let cause = format!("the budget for \"{}\" differs from that on {there}: give one", Brief(title));
        return Err(other.origin.error(other.place, cause));
    }
    Ok(Some(first))
}

fn check_and_note(page: &Page, position: usize, budget: Option<&Budget>) -> Result<(), ReadError> {
    let title = page.title(position);
    let title = Brief(&title);
    let Some(budget) = budget else {
        if let Some(line) = page.line_above(words::is_budget) {
            let cause = format!("a budget above the header is not read. To limit \"{title}\", {HOW}");
            return Err(page.error(line.place, cause));
        }
        let note = format!(
            "\"{title}\" is read as a cost with no limit, and counts for nobody. To limit it, {HOW}. If it is a \
             party, write '{title}"
        );
        page.note(page.header.place, note);
        return Ok(());
    };
    let costs: Vec<_> = page.option_rows().filter_map(|row| Figure::guess(row.line.get(position)?)).collect();
    let are_negative = costs.iter().all(|cost| cost.high <= Rational::ZERO) && costs.iter().any(|cost| !cost.is_zero());
    if are_negative && budget.limit.low != Rational::ZERO {
        let cause = format!("no cost in the column \"{title}\" is above 0: write costs and the budget without a minus");
        return Err(budget.origin.error(budget.place, cause));
    }
    let limit = concessions_math::figure(&budget.limit.low);
    page.note(page.header.place, format!("\"{title}\" is read as a cost, which may add up to at most {limit}"));
    Ok(())
}

/// The parts of a title such as `Cost (EUR)`.
fn name_and_unit(title: &str) -> (String, Option<&str>) {
    let parts = title.strip_suffix([')', ']']).and_then(|rest| rest.split_once(['(', '[']));
    match parts.map(|(name, unit)| (name.trim(), unit.trim())) {
        Some((name, unit)) if !name.is_empty() && !unit.is_empty() => (name.to_owned(), Some(unit)),
        _ => (title.to_owned(), None),
    }
}

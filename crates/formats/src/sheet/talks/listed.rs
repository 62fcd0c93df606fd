//! Reserves, vetoes, weights and a budget on a sheet or in a file of their own.

use concessions_base::{Brief, UnknownName};
use foldhash::{HashMap, HashSet};

use super::aside::{Aside, Item};
use super::budgets::Budget;
use super::figure::{Figure, agree, is_figure};
use super::page::{Holds, Page};
use super::unread;
use super::weights::{Stated, Weights, has_ratings};
use super::words::{self, Means};
use crate::error::ReadError;
use crate::options::ReadOptions;
use crate::sheet::line::Entry;
use crate::sheet::origin::Origin;
use crate::sheet::shape::{RowShape, Stance};
use crate::sheet::slips::without_spacing;

/// What the asides state.
#[derive(Default)]
pub(super) struct Listed {
    /// Pages that state the reserves and the vetoes.
    pub(super) stances: Vec<Page>,
    pub(super) reserves: Vec<(String, Entry)>,
    pub(super) weights: Option<(Weights, Origin)>,
    pub(super) budgets: Vec<Budget>,
}

struct Reader<'a> {
    pages: &'a [Page],
    options: &'a ReadOptions,
    /// By their names without case and spacing.
    parties: HashMap<String, String>,
    issues: HashSet<String>,
    /// Each party's reserve so far, and where that stands.
    reserves: HashMap<String, (Entry, String)>,
    listed: Listed,
}

pub(super) fn read(asides: &[Aside], pages: &[Page], options: &ReadOptions) -> Result<Listed, ReadError> {
    if asides.is_empty() {
        return Ok(Listed::default());
    }
    let mut reader = Reader::new(pages, options);
    let mut unread = Vec::new();
    for aside in asides {
        let items = aside.items(|name| reader.parties.contains_key(&without_spacing(name)));
        let found = [reader.stances(aside, &items)?, reader.weights(aside, &items)?, reader.budget(aside)?];
        match &aside.flaw {
            Some(flaw) if found.contains(&true) => return Err(flaw.clone()),
            _ if found.contains(&true) => {}
            _ => unread.push(aside),
        }
    }
    unread::check(&unread, pages, reader.reserves.is_empty())?;
    unread::note(&unread, pages, unread.len() == asides.len(), options);
    Ok(reader.listed)
}

impl<'a> Reader<'a> {
    fn new(pages: &'a [Page], options: &'a ReadOptions) -> Self {
        let parties = pages.iter().flat_map(Page::parties).map(|party| (without_spacing(&party), party)).collect();
        let issues = pages.iter().flat_map(Page::option_rows).map(|row| without_spacing(&row.issue)).collect();
        let mut reserves = HashMap::default();
        for page in pages {
            for (party, place, cell) in page.stated_reserves() {
                reserves.insert(party, (cell.clone(), page.origin.spot(place)));
            }
        }
        Self { pages, options, parties, issues, reserves, listed: Listed::default() }
    }

    /// The party of an item, or none if it stands in a row of sums, of a budget or of remarks.
    fn party(&self, aside: &Aside, item: &Item) -> Result<Option<String>, ReadError> {
        if let Some(party) = self.parties.get(&without_spacing(item.name)) {
            return Ok(Some(party.clone()));
        }
        let is_other = words::is_summary(item.name) || words::is_budget(item.name) || item.name.starts_with('#');
        if is_other || !is_figure(item.cell) {
            return Ok(None);
        }
        let near = UnknownName::new("party", item.name, self.parties.values().map(String::as_str)).suggestion;
        let fix =
            near.map_or(": name it as above its scores".into(), |near| format!("; did you mean \"{}\"?", Brief(&near)));
        Err(aside.origin.error(item.place, format!("no party with scores is called \"{}\"{fix}", Brief(item.name))))
    }

    /// The labels under which `items` has reserves.
    fn reserve_labels<'i>(&self, aside: &Aside, items: &[Item<'i>]) -> HashSet<&'i str> {
        let labels: HashSet<_> = items.iter().filter(|item| is_figure(item.cell)).map(|item| item.label).collect();
        let meaning = |means| labels.iter().copied().filter(|label| words::reserve(label) == means).collect();
        let (surely, maybe): (HashSet<_>, HashSet<_>) = (meaning(Means::Surely), meaning(Means::Maybe));
        let is_called = words::reserve(&aside.name) != Means::No;
        // "Min" beside "Max" is a statistic.
        let is_statistic = labels.iter().any(|label| ["max", "maximum"].contains(&&*label.to_lowercase()));
        if !surely.is_empty() {
            surely
        } else if !maybe.is_empty() && (is_called || self.reserves.is_empty() && !is_statistic) {
            maybe
        } else if is_called && labels.len() == 1 {
            labels
        } else {
            HashSet::default()
        }
    }

    /// Takes the reserves, and any vetoes beside them. It says whether there are any, as the next two do.
    fn stances(&mut self, aside: &Aside, items: &[Item]) -> Result<bool, ReadError> {
        let labels = self.reserve_labels(aside, items);
        let Some(first) = items.iter().find(|item| labels.contains(item.label)) else { return Ok(false) };
        let mut page = Page::of_statements(&aside.origin, first.place, self.options);
        for item in items {
            let stance = match RowShape::named(item.label) {
                _ if labels.contains(item.label) => Stance::Reserve,
                Some(RowShape::Stance(Stance::Veto)) => Stance::Veto,
                _ => continue,
            };
            let Some(party) = self.party(aside, item)? else { continue };
            if stance == Stance::Reserve {
                self.add_reserve(aside, item, &party)?;
            }
            let cells = [Entry::default(), Entry::default(), Entry::name(&party), item.cell.clone()];
            page.state(item.place, RowShape::Stance(stance), cells);
        }
        self.options.note(format_args!("the reserves are read from {}", aside.origin));
        self.listed.stances.push(page);
        Ok(true)
    }

    fn add_reserve(&mut self, aside: &Aside, item: &Item, party: &str) -> Result<(), ReadError> {
        let (name, here) = (Brief(party), Brief(item.cell.text()));
        if !is_figure(item.cell) {
            let cause = format!("the reserve of \"{name}\" is \"{here}\": write a number, or leave the cell empty");
            return Err(aside.origin.error(item.place, cause));
        }
        let new = || (item.cell.clone(), aside.origin.spot(item.place));
        let (first, there) = self.reserves.entry(party.to_owned()).or_insert_with(new);
        if !agree(first, item.cell) {
            let cause = format!("the reserve of \"{name}\" is {here} here, but {} on {there}", Brief(first.text()));
            return Err(aside.origin.error(item.place, cause));
        }
        self.listed.reserves.push((party.to_owned(), item.cell.clone()));
        Ok(())
    }

    fn weights(&mut self, aside: &Aside, items: &[Item]) -> Result<bool, ReadError> {
        let is_about_weights = |text: &str| words::mentions_weights(text) || words::weight(text) != Means::No;
        if !is_about_weights(&aside.name) && !aside.cells().any(|cell| words::weight(cell.text()) == Means::Surely) {
            return Ok(false);
        }
        let mut weights = Weights::default();
        for item in items.iter().filter(|item| self.issues.contains(&without_spacing(item.label))) {
            let Some(party) = self.party(aside, item)? else { continue };
            let stated =
                Stated { party: Some(party), issue: item.label, cell: item.cell, title: item.name, place: item.place };
            weights.add(stated, &aside.origin, self.options)?;
        }
        let cause = if self.listed.weights.is_some() && !weights.is_empty() {
            "these are further weights: keep them all in one table"
        } else if weights.is_empty() && is_about_weights(&aside.name) && self.pages.iter().any(has_ratings) {
            "this seems to hold weights, but it is not clear whose: give it the title Issue and one for each party, \
             and a row for each issue"
        } else if weights.is_empty() {
            return Ok(false);
        } else {
            self.listed.weights = Some((weights, aside.origin.clone()));
            return Ok(true);
        };
        Err(aside.origin.own(ReadError::new(cause)))
    }

    /// A budget is a row of two cells, and counts only if there are costs.
    fn budget(&mut self, aside: &Aside) -> Result<bool, ReadError> {
        if self.pages.iter().all(|page| page.columns(Holds::Costs).is_empty()) {
            return Ok(false);
        }
        let before = self.listed.budgets.len();
        for line in &aside.lines {
            let cells: Vec<_> = line.filled().map(|(_, cell)| cell).collect();
            let [label, cell] = cells[..] else { continue };
            if words::is_budget(label.text()) && words::mentions_money(label.text()) && is_figure(cell) {
                let limit = Figure::read(cell, label.text(), self.options);
                let limit = limit.map_err(|cause| aside.origin.error(line.place, cause))?;
                self.listed.budgets.push(Budget { of: None, limit, origin: aside.origin.clone(), place: line.place });
            }
        }
        Ok(self.listed.budgets.len() > before)
    }
}

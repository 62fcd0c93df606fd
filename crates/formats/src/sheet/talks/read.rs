//! The steps from the pages of talks to a draft, in their order.

use super::aside::Aside;
use super::page::Page;
use super::{agreement, budgets, columns, costs, issues, listed, parties, ratings, reserves};
use crate::draft::Build;
use crate::error::ReadError;
use crate::options::ReadOptions;
use crate::sheet::steps;

/// All that a file, or several files, hold.
#[derive(Default)]
pub(in crate::sheet) struct Talks {
    /// There is at least one.
    pub(in crate::sheet) pages: Vec<Page>,
    pub(in crate::sheet) asides: Vec<Aside>,
}

impl Talks {
    pub(in crate::sheet) fn read(self, options: &ReadOptions, build: &mut Build) -> Result<(), ReadError> {
        let Self { mut pages, asides } = self;
        for page in &mut pages {
            columns::sort_by_title(page);
            issues::name_on_every_row(page)?;
            reserves::find_rows(page)?;
            columns::settle(page)?;
        }
        parties::name(&mut pages, options)?;
        let mut listed = listed::read(&asides, &pages, options)?;
        for page in &mut pages {
            reserves::take_column(page);
            listed.budgets.extend(budgets::find(page)?);
            ratings::weigh(page, &listed)?;
        }
        parties::check_distinct(&pages, options)?;
        agreement::check(&mut pages)?;
        let totals = costs::totals(&mut pages, &listed.budgets, options)?;
        pages.iter().try_for_each(issues::check_options)?;
        issues::note_lone_options(&pages[0]);
        issues::note_sums(&pages[0]);
        costs::note_doubtful(&pages[0]);
        reserves::check_complete(&pages, &listed, options)?;

        pages.extend(listed.stances);
        pages.extend(totals);
        gather_and_build(&pages, options, build)
    }
}

fn gather_and_build(pages: &[Page], options: &ReadOptions, build: &mut Build) -> Result<(), ReadError> {
    let gather = |page: &Page, earlier| {
        steps::gather(&page.table(), earlier, &page.options).map_err(|error| page.origin.own(error))
    };
    let first = &pages[0];
    let mut sheet = gather(first, None)?;
    for page in &pages[1..] {
        sheet = gather(page, Some(sheet))?;
    }
    steps::finish(sheet, &first.table().header, options, build).map_err(|error| {
        // Issues and options are first named on the first page, and a party on its own.
        let is_of_party = |page: &&Page| page.parties().iter().any(|party| Some(&**party) == error.agent());
        pages.iter().find(is_of_party).unwrap_or(first).origin.own(error)
    })
}

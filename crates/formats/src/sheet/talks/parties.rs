//! A page for each party. Its column is then called "Points" or the like, and its sheet or its file has its name.

use concessions_base::Brief;
use foldhash::HashMap;

use super::page::{Holds, Page};
use super::words;
use crate::error::ReadError;
use crate::options::ReadOptions;
use crate::sheet::header::plain;
use crate::sheet::slips::without_spacing;
use crate::sheet::wide::to_title;

/// How many names a message lists.
const NAMES_LISTED: usize = 8;

/// Puts the page's name above each column of scores that names no party.
pub(super) fn name(pages: &mut [Page], options: &ReadOptions) -> Result<(), ReadError> {
    // A title that several pages give to their only column names no party either, in whatever language it is.
    let lone_title = |page: &Page| match page.columns(Holds::Scores)[..] {
        [only] => Some(plain(&page.titles[only])),
        _ => None,
    };
    let mut counts = HashMap::<_, usize>::default();
    pages.iter().filter_map(lone_title).for_each(|title| *counts.entry(title).or_default() += 1);
    let all_are_lone = pages.iter().all(|page| page.columns(Holds::Scores).len() < 2);

    // Somebody must be a party.
    if let [page] = pages
        && page.columns(Holds::Scores).is_empty()
    {
        page.columns(Holds::Costs).into_iter().for_each(|position| page.holds[position] = Holds::Scores);
    }

    let mut names = Vec::new();
    for page in pages.iter_mut().filter(|page| !page.is_long()) {
        drop_products(page);
        let Some(name) = page.name.clone() else { continue };
        let scores = page.columns(Holds::Scores);
        let is_shared = all_are_lone && lone_title(page).is_some_and(|title| counts.get(&title) > Some(&1));
        let is_unnamed = |position: &usize| is_shared || words::is_score(&page.titles[*position]);
        let Some(position) = scores.iter().copied().find(is_unnamed) else { continue };
        if let Some(&other) = scores.iter().find(|&&other| other != position) {
            let cause = format!(
                "a party's own table has one column of scores, but this has \"{}\" and \"{}\": to leave one out, \
                 start its title with #",
                Brief(&page.title(position)),
                Brief(&page.title(other))
            );
            return Err(page.error(page.header.place, cause));
        }
        page.says_ratings |= words::mentions_ratings(&page.titles[position]);
        page.titles[position] = to_title(&name).into_owned();
        let has_reserve = !page.stated_reserves().is_empty();
        if words::is_cost(&name) && !has_reserve {
            page.holds[position] = Holds::Costs;
        } else {
            names.push(format!("\"{}\"", Brief(&name)));
        }
    }
    if !names.is_empty() {
        options.note(format_args!("these parties are named after their sheets or files: {}", listed(names)));
    }
    Ok(())
}

/// Beside "Weight" and "Rating", a column such as "Score" is their product.
fn drop_products(page: &mut Page) {
    let [first, second] = page.columns(Holds::Scores)[..] else { return };
    let are_unnamed = words::is_score(&page.titles[first]) && words::is_score(&page.titles[second]);
    let has_weights = page.titles.iter().any(|title| words::weight(title) != words::Means::No);
    let (ratings, products) = match [first, second].map(|position| words::mentions_ratings(&page.titles[position])) {
        [true, false] => (first, second),
        [false, true] => (second, first),
        _ => return,
    };
    if !are_unnamed || !has_weights {
        return;
    }
    // A reserve is on the scale of the products, and may well stand below them.
    for row in page.rows.iter_mut().filter(|row| !row.is_option()) {
        if let Some(cell) = row.line.get(products).cloned() {
            row.line.set(ratings, cell);
        }
    }
    let note = format!("the column \"{}\" is ignored, as weights times ratings give it", Brief(&page.title(products)));
    page.note(page.header.place, note);
    page.drop_column(products);
}

/// Refuses pages that score for the same party, which are likely versions of one setting, and pages that are not filled.
pub(super) fn check_distinct(pages: &[Page], options: &ReadOptions) -> Result<(), ReadError> {
    if pages.len() == 1 {
        return Ok(());
    }
    let mut homes = HashMap::default();
    for (index, page) in pages.iter().enumerate().filter(|(_, page)| page.option_rows().next().is_some()) {
        let parties = page.parties();
        for party in &parties {
            let home = *homes.entry(without_spacing(party)).or_insert(index);
            if home == index {
                continue;
            }
            let (party, other) = (Brief(party), &pages[home].origin);
            if page.origin.file != other.file {
                let cause = format!("{other} has the scores of \"{party}\" too: leave one out, or rename a party");
                return Err(page.error(page.header.place, cause));
            }
            let in_file = pages.iter().filter(|other| other.origin.file == page.origin.file);
            let sheets = in_file.filter_map(|page| page.origin.sheet.as_deref());
            let sheets = listed(sheets.map(|sheet| format!("\"{}\"", Brief(sheet))).collect());
            let parameter = options.spelling.name("sheet");
            let error = ReadError::new(format_args!(
                "several sheets hold a setting with the party \"{party}\", so name one with {parameter}: {sheets}"
            ));
            return Err(page.origin.file.iter().fold(error, ReadError::in_file));
        }
        let has_scores = page.option_rows().any(|row| page.cells(row, Holds::Scores).next().is_some());
        if let Some(party) = parties.first().filter(|_| !has_scores) {
            let cause = format!("\"{}\" has no scores: fill them in, or remove the table", Brief(party));
            return Err(page.error(page.header.place, cause));
        }
    }
    Ok(())
}

pub(super) fn listed(mut names: Vec<String>) -> String {
    let more = names.len().saturating_sub(NAMES_LISTED);
    names.truncate(NAMES_LISTED);
    names.extend((more > 0).then(|| format!("{more} more")));
    names.join(", ")
}

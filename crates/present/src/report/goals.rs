//! The deals of the several goals, side by side.

use concessions::model::AgentId;
use concessions::request::Reported;
use concessions::{Answer, Deal, Explanation, Goal, Setting, Verdict};

use super::html::Page;
use super::plot;
use crate::show::differences::Differences;
use crate::show::fair;
use crate::show::precision::Precision;
use crate::show::table::{Align, Table};
use crate::show::words::list;

/// The deal of one goal.
struct Entry<'a> {
    title: &'static str,
    answer: &'a Answer,
    deal: &'a Deal,
}

fn title(answer: &Answer) -> &'static str {
    match answer.goal {
        Goal::Nash => "Nash",
        Goal::Leximin => "Leximin",
        Goal::KalaiSmorodinsky => "Kalai–Smorodinsky",
        Goal::Welfare if answer.objective.is_welfare() => "Best welfare",
        _ => "This deal",
    }
}

/// The answers that have deals, each title once.
fn entries<'a>(explanation: &'a Explanation, reported: &'a Reported) -> Vec<Entry<'a>> {
    let fair = reported.fair.iter().flat_map(|(_, answer)| answer);
    let mut entries: Vec<Entry> = Vec::new();
    for answer in [&explanation.best, explanation.efficient()].into_iter().chain(fair) {
        let title = title(answer);
        if let Some(deal) = answer.deal()
            && entries.iter().all(|known| known.title != title)
        {
            entries.push(Entry { title, answer, deal });
        }
    }
    entries
}

/// Where all goals come to doing nothing, it only says which were stopped or refused.
pub fn draw(page: &mut Page, setting: &Setting, explanation: &Explanation, reported: &Reported) {
    if reported.fair.is_empty() {
        return;
    }
    let entries = entries(explanation, reported);
    let is_stopped = |entry: &&Entry| matches!(entry.answer.verdict, Verdict::Stopped(..));
    let stopped: Vec<_> = entries.iter().filter(is_stopped).map(|entry| entry.title).collect();
    if entries.iter().all(|entry| entry.deal.outcome().is_trivial(setting)) {
        // A page whose own deal was stopped opens by saying so.
        if !matches!(explanation.best.verdict, Verdict::Stopped(..)) {
            note(page, "Stopped early, with no deal found", &stopped);
        }
        failures(page, reported);
        return;
    }
    page.paragraph(
        "",
        "Nash has the greatest product of the gains. Leximin makes the least gain greatest, and Kalai–Smorodinsky the \
         least share of what an agent could gain at most.",
    );
    terms(page, setting, &entries);
    page.paragraph("", "What each agent gains in each goal's deal:");
    page.long_table(|rows| gains(setting, &entries, rows), None);
    note(page, "The best found before a stop, and not proven", &stopped);
    let has_deal = |answer: &Answer| answer.deal().is_some();
    let missing = reported.fair.iter().filter(|(_, answer)| !answer.as_ref().is_ok_and(has_deal));
    note(page, "No deal was found for", &missing.map(|(goal, _)| goal.name()).collect::<Vec<_>>());
    failures(page, reported);
    match &reported.front {
        Some(Ok(front)) if !front.deals.is_empty() => {
            let marked: Vec<_> = entries.iter().map(|entry| (entry.title, entry.deal)).collect();
            page.markup(&plot::front(setting, front, &marked, &fair::front(setting, front)));
        }
        Some(Ok(front)) if front.is_stopped => {
            page.paragraph("note", "The search for the Pareto front was stopped before it found a deal.");
        }
        _ => {}
    }
}

/// Shows the terms on which the deals differ.
fn terms(page: &mut Page, setting: &Setting, entries: &[Entry]) {
    if entries.len() < 2 {
        return;
    }
    let deals = entries.iter().map(|entry| (entry.title, entry.deal, Precision::of(setting, &entry.answer.verdict)));
    let differences = Differences::among(setting, deals);
    page.paragraph("", &differences.sentence());
    page.long_table(|rows| differences.issues(rows), None);
    page.long_table(|rows| differences.variables(rows), None);
    page.long_table(|rows| differences.totals(rows), None);
}

/// Says `what` of the goals with these `names`, if there are any.
fn note(page: &mut Page, what: &str, names: &[&str]) {
    if !names.is_empty() {
        page.paragraph("note", &format!("{what}: {}.", list(names.iter().copied())));
    }
}

/// Says why a goal or the front was refused.
fn failures(page: &mut Page, reported: &Reported) {
    for (goal, answer) in &reported.fair {
        if let Err(cause) = answer {
            page.paragraph("note", &format!("The {} is left out: {cause}.", fair::name(goal)));
        }
    }
    if let Some(Err(cause)) = &reported.front {
        page.paragraph("note", &format!("The Pareto front is left out: {cause}."));
    }
}

/// A row for each agent, and a last one for the welfare.
fn gains(setting: &Setting, entries: &[Entry], limit: usize) -> Table {
    let agent = |row: usize| (row < setting.agents().len()).then(|| AgentId::new(row));
    let gains = |agent| entries.iter().map(move |entry| entry.deal.gain(setting, agent));
    let spread =
        |row| agent(row).map(|agent| gains(agent).max().zip(gains(agent).min()).map(|(most, least)| most - least));
    let table = Table::largest(0..=setting.agents().len(), limit, |row| (agent(row).is_none(), spread(row)))
        .kept("whose gains differ most")
        .names("Agent", |row| agent(row).map_or("Welfare", |agent| setting.agent_name(agent)));
    let add = |table: Table, Entry { title, answer, deal }: &Entry| {
        let precision = Precision::of(setting, &answer.verdict);
        table.column(title, Align::Number, |row| match agent(row) {
            Some(agent) => precision.gain(setting, deal, agent),
            None => precision.amount(deal.welfare()),
        })
    };
    entries.iter().fold(table, add).in_unit("Figures", setting)
}

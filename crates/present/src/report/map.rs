//! Who helps whom: grids of what each agent's variables, and each issue, bring each agent.
//!
//! A grid stays readable where everybody affects everybody, which a drawing with arrows does not. With many
//! agents it keeps those at the ends of the largest effects, and sums up the rest.

use std::cmp::Reverse;

use concessions::model::walk::{Makeup, Uses, Utility};
use concessions::model::{AgentId, IssueId, IssueTerm, Printable};
use concessions::{Explanation, Outcome, Rational, Setting};

use super::bars::legend;
use super::effects::{Effects, SIDE, Side};
use super::html::{Escaped, Page};
use crate::show::figure::{figure, rough};
use crate::show::joint::stated_baseline;
use crate::show::{stakes, words};

/// With more columns than this, figures are rounded to fit.
const ROOMY: usize = 6;

enum Cell<'a> {
    /// Where a row meets its own column.
    Own,
    Empty,
    Single(&'a Rational),
    /// A sum over many, which is not shaded.
    Sum(&'a Rational),
}

/// The best deal and the unconstrained best, each with the words for it.
fn outcomes(explanation: &Explanation) -> impl Iterator<Item = (&Outcome, &'static str)> {
    let deal = explanation.best.deal().map(|deal| (deal.outcome(), "in this deal"));
    deal.into_iter().chain([(&explanation.unconstrained.outcome, "if nobody could refuse")])
}

/// Draws the first of the best deal, the unconstrained best and the utmost outcome that has any effects.
pub fn draw(page: &mut Page, setting: &Setting, explanation: &Explanation) {
    let at = |(outcome, place): (&Outcome, &'static str)| Some((Effects::at(setting, outcome)?, place));
    let utmost = || {
        let values = setting.variables().map(|variable| stakes::utmost(setting, variable)).collect();
        let outcome = Outcome::with_choices(setting, values, explanation.unconstrained.outcome.choices().to_vec());
        at((&outcome.ok()?, "if everybody did their utmost"))
    };
    let Some((Effects { agents, cells, has_totals }, place)) = outcomes(explanation).find_map(at).or_else(utmost)
    else {
        return;
    };
    let mut lead = lead(setting, "What each row's actions bring each column", place, agents.len());
    if has_totals {
        lead += " Through a total, that is what the column would lose if the row alone did nothing.";
    }
    let mut sides: Vec<Side> = agents.iter().copied().map(Some).collect();
    if agents.len() < setting.agents().len() {
        lead += &format!(" These {} agents are at the ends of the largest effects.", agents.len());
        sides.push(None);
    }
    let rest = format!("{} others", figure(&(setting.agents().len() - agents.len()).into()));
    let names: Vec<_> = sides.iter().map(|side| side.map_or(&*rest, |agent| setting.agent_name(agent))).collect();
    page.paragraph("", &lead);
    grid(page, setting, &names, &names, |row, column| match cells.get(&(sides[row], sides[column])) {
        None if row == column => Cell::Own,
        None => Cell::Empty,
        Some(utility) if sides[row].and(sides[column]).is_some() => Cell::Single(utility),
        Some(utility) => Cell::Sum(utility),
    });
}

/// Draws the score of each issue's option for each agent. Of many, it keeps those with the most at stake.
pub fn draw_issues(page: &mut Page, setting: &Setting, explanation: &Explanation) {
    let Some((outcome, place)) = outcomes(explanation).next() else { return };
    let baseline = stated_baseline(setting);
    let score = |term: &IssueTerm| {
        let before = baseline.as_ref().map(|baseline| term.scores.value(baseline.choice(term.issue)));
        term.scores.value(outcome.choice(term.issue)) - before.cloned().unwrap_or_default()
    };
    let size = |term: &IssueTerm| score(term).abs();
    let scores_on = |issue| {
        let Uses { in_utilities, in_totals: _, in_interactions: _ } = setting.uses_of_issue(issue);
        in_utilities
    };
    let scores_of = |agent| {
        let Utility { on_variables: _, on_issues, on_totals: _, interactions: _ } = setting.utility_of(agent);
        on_issues
    };
    let issues = weightiest(setting.issues(), |issue| scores_on(issue).map(size).sum());
    let agents = weightiest(setting.agents(), |agent| scores_of(agent).iter().map(size).sum());
    if issues.is_empty() {
        return;
    }
    let cell = |issue: IssueId, agent: AgentId| scores_of(agent).iter().find(|t| t.issue == issue).map(score);
    let scores: Vec<Vec<_>> = issues.iter().map(|&issue| agents.iter().map(|&a| cell(issue, a)).collect()).collect();
    let title = |&issue: &IssueId| {
        format!("{}: {}", setting.issue_name(issue), setting.option_name(issue, outcome.choice(issue)))
    };
    let titles: Vec<_> = issues.iter().map(title).collect();
    let names: Vec<_> = agents.iter().map(|&agent| setting.agent_name(agent)).collect();
    let mut lead = lead(setting, "What each row's option brings each column", place, agents.len());
    if issues.len() < setting.issues().len() || agents.len() < setting.agents().len() {
        lead += " These are the issues and the agents with the most at stake.";
    }
    let Makeup { of_variables: _, of_issues, of_totals: _ } = setting.all_makeups();
    if !of_issues.is_empty() {
        lead += " What an option adds to a total is not counted here.";
    }
    if agents.iter().any(|&agent| !setting.interactions_of(agent).is_empty()) {
        lead += " Interactions are not counted here.";
    }
    page.paragraph("", &lead);
    grid(page, setting, &titles, &names, |row, column| scores[row][column].as_ref().map_or(Cell::Empty, Cell::Single));
}

/// Up to [`SIDE`] of those with the greatest stakes above 0, in order.
fn weightiest<Id: Copy + Ord>(ids: impl Iterator<Item = Id>, stake: impl Fn(Id) -> Rational) -> Vec<Id> {
    let mut ranked: Vec<_> =
        ids.map(|id| (Reverse(stake(id)), id)).filter(|(stake, _)| stake.0.is_positive()).collect();
    ranked.sort_unstable();
    let mut kept: Vec<_> = ranked.into_iter().take(SIDE).map(|(_, id)| id).collect();
    kept.sort_unstable();
    kept
}

fn lead(setting: &Setting, what: &str, place: &str, columns: usize) -> String {
    let from = if stated_baseline(setting).is_some() { ", measured from the baseline" } else { "" };
    let unit = setting.unit().map(|unit| format!(", in {}", Printable(unit))).unwrap_or_default();
    format!("{what} {place}{from}{unit}{}.", if columns > ROOMY { ", rounded" } else { "" })
}

fn grid<'a>(
    page: &mut Page,
    setting: &Setting,
    rows: &[impl AsRef<str>],
    columns: &[&str],
    cell: impl Fn(usize, usize) -> Cell<'a>,
) {
    let places = (0..rows.len()).flat_map(|row| (0..columns.len()).map(move |column| (row, column)));
    let size = |(row, column)| if let Cell::Single(utility) = cell(row, column) { Some(utility.abs()) } else { None };
    let strongest = places.filter_map(size).max().filter(Rational::is_positive).unwrap_or(Rational::ONE);
    let (class, number): (_, fn(&Rational) -> String) =
        if columns.len() > ROOMY { ("map crowded", rough) } else { ("map", figure) };

    let key = legend(&[("gain", "helps"), ("cost", "hurts")]);
    let titles: String = columns.iter().map(|name| format!("<th><span>{}</span></th>", Escaped(name))).collect();
    page.markup(&format!(
        "<div class=\"wide\"><table class=\"{class}\">\n<thead><tr><th>{key}</th>{titles}</tr></thead>"
    ));
    for (row, name) in rows.iter().map(|name| Escaped(name.as_ref())).enumerate() {
        let markup = |column: usize| {
            let (utility, shade) = match cell(row, column) {
                Cell::Own => return "<td class=\"self\"></td>".to_owned(),
                Cell::Empty => return "<td></td>".to_owned(),
                Cell::Single(utility) if !utility.is_zero() => (utility, shade(utility, &strongest)),
                Cell::Single(utility) | Cell::Sum(utility) => (utility, String::new()),
            };
            let title =
                format!("{name} to {}: {}", Escaped(columns[column]), Escaped(&words::utility(setting, utility)));
            format!("<td{shade} title=\"{title}\">{}</td>", number(utility))
        };
        let cells: String = (0..columns.len()).map(markup).collect();
        page.markup(&format!("<tr><th><span>{name}</span></th>{cells}</tr>"));
    }
    page.markup("</table></div>");
}

/// The attribute that colours a cell. The square root keeps small effects visible beside large ones.
fn shade(utility: &Rational, strongest: &Rational) -> String {
    let strength = (utility.abs() / strongest).to_f64().sqrt();
    let colour = if utility.is_positive() { "gain" } else { "cost" };
    let ink = if strength > 0.75 { ";color:#fff" } else { "" };
    format!(" style=\"background:rgb(var(--{colour})/{:.2}){ink}\"", 0.06 + 0.94 * strength)
}

//! The text of `ask`: the sure deal, how much better another could be, and each party's next questions.

use concessions::elicitation::{Assessment, Status, SureDeal};
use concessions::model::{Figure, FigureRange, Printable, RangedSetting, VariableId};
use concessions::{Outcome, Setting};

use super::layout::Text;
use crate::show::figure::figure;
use crate::show::precision::Precision;
use crate::show::table::Table;
use crate::show::words::{count, title, utility, with_unit};
use crate::show::{interactions, joint};
use crate::style::Style;

/// What has been `found` about `ranged`.
pub fn assessment(ranged: &RangedSetting, found: &Assessment, style: Style) -> Text {
    let (setting, rows) = (ranged.low(), style.most_rows());
    let mut text = Text::new(style);
    text.heading(&title(setting));
    text.paragraph(&verdict(setting, found));
    if !ranged.ranges().is_empty() {
        text.paragraph(&format!("The setting has {}.", count(ranged.ranges().len(), "range")));
    }

    let sure = found.sure.as_ref().map(|sure| ("Sure deal", &sure.outcome));
    let rival = found.rival.as_ref().map(|rival| (if sure.is_some() { "Rival" } else { "Possible deal" }, rival));
    let outcomes: Vec<_> = sure.into_iter().chain(rival).collect();
    text.table(&values(setting, &outcomes, rows));
    text.table(&joint::issues(setting, &outcomes, rows));
    text.table(&joint::totals(setting, &outcomes, Precision::Exact, rows));

    // The party with the most useful question comes first.
    let mut parties = Vec::new();
    for range in &found.questions {
        if !parties.contains(&range.agent) {
            parties.push(range.agent);
        }
    }
    for &party in parties.iter().take(rows) {
        text.heading(&format!("Ask {}", Printable(setting.agent_name(party))));
        for range in found.questions.iter().filter(|range| range.agent == party) {
            text.paragraph(&question(setting, range));
        }
    }
    if parties.len() > rows {
        let hint = style.all().map(|all| format!(" {all} lists every one.")).unwrap_or_default();
        text.gap().line(&format!("(There are questions for {} more.{hint})", parties.len() - rows));
    }
    text.gap().line(&format!("Status: {}", found.status.name()));
    text
}

/// The question about `range`, as it is put to its party.
pub fn question(setting: &Setting, range: &FigureRange) -> String {
    let asked = match &range.figure {
        Figure::Reserve => "What is the least that you would accept in all?".to_owned(),
        Figure::Option(issue, option) => {
            let option = Printable(setting.option_name(*issue, *option));
            format!("On \"{}\", what is \"{option}\" worth to you?", Printable(setting.issue_name(*issue)))
        }
        Figure::Step(subject, amount) => {
            let name = Printable(setting.subject_name(*subject));
            let unit = setting.unit_of(*subject).map(|unit| format!(" {}", Printable(unit))).unwrap_or_default();
            format!("What is it worth to you if \"{name}\" is {}{unit}, and not 0?", figure(amount))
        }
        Figure::Interaction(position) => {
            let conditions = interactions::conditions(setting, &setting.interactions_of(range.agent)[*position]);
            format!("What is it worth to you, besides, if all this holds: {conditions}?")
        }
        other => unreachable!("{other:?} has no words"),
    };
    format!("{asked} So far: {} to {}.", figure(&range.low), utility(setting, &range.high))
}

fn verdict(setting: &Setting, found: &Assessment) -> String {
    let Some(sure) = &found.sure else {
        return match found.status {
            Status::None => "There is no deal, whatever the figures are within their ranges.",
            Status::Stopped => "The search was stopped before it found a sure deal.",
            _ => "No deal is sure yet: each could still be refused. The one below is the best that may be possible.",
        }
        .to_owned();
    };
    let stopped = if found.status == Status::Stopped { " The search ended before that was made exact." } else { "" };
    let regret = match &found.regret {
        None => "The search was stopped before it could say how much better another might be.".to_owned(),
        Some(regret) if regret.is_zero() => "No other deal can be better, so nothing more need be asked.".to_owned(),
        Some(regret) if found.status == Status::Settled => {
            format!("No other can be better by more than {}, which is within the tolerance.", utility(setting, regret))
        }
        Some(regret) => format!("Another could still be better, by at most {}.{stopped}", utility(setting, regret)),
    };
    format!("The sure deal passes whatever the figures are, and has welfare {}. {regret}", welfare(setting, sure))
}

fn welfare(setting: &Setting, SureDeal { least_welfare, most_welfare, .. }: &SureDeal) -> String {
    if least_welfare == most_welfare {
        return utility(setting, least_welfare);
    }
    with_unit(setting, format!("{} to {}", figure(least_welfare), figure(most_welfare)))
}

/// Each variable's value in each outcome. A table that is cut keeps those that differ, and then those that are not 0.
fn values(setting: &Setting, outcomes: &[(&str, &Outcome)], limit: usize) -> Table {
    let Some((_, first)) = outcomes.first() else { return Table::empty() };
    let rank = |row| {
        let variable = VariableId::new(row);
        (outcomes.iter().any(|(_, other)| other[variable] != first[variable]), first[variable].is_positive())
    };
    let mut table = Table::largest(0..setting.variables().len(), limit, rank)
        .kept("that differ, or are not 0")
        .with_variables(setting)
        .with_baseline(setting);
    for (title, outcome) in outcomes {
        table = table.with_outcome(title, setting, outcome, Precision::Exact);
    }
    table.with_units(setting)
}

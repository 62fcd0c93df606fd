//! The text of an explanation.

use concessions::{Conflict, Explanation, Impasse, Setting};

use super::layout::Text;
use crate::show::incentives::walkouts;
use crate::show::precision::Precision;
use crate::show::{fair, interactions, joint, reasons, tables, votes};
use crate::style::Style;

pub fn impasse(setting: &Setting, impasse: &Impasse, style: Style) -> Text {
    let mut text = Text::new(style);
    text.result(setting, &impasse.best);
    conflict(&mut text, setting, impasse.conflict.as_ref(), style.most_rows());
    text
}

pub fn explanation(setting: &Setting, explanation: &Explanation, style: Style) -> Text {
    let rows = style.most_rows();
    let precision = Precision::of(setting, &explanation.best.verdict);
    let mut text = Text::new(style);
    text.result(setting, &explanation.best);
    let choice = fair::choice(setting, explanation, style.spelling);
    for sentence in choice.into_iter().chain(reasons::participation(setting, explanation)) {
        text.paragraph(&sentence);
    }
    conflict(&mut text, setting, explanation.conflict.as_ref(), rows);
    let outcomes = joint::of_explanation(setting, explanation);
    text.table(&tables::concessions(setting, explanation, rows));
    text.table(&joint::issues(setting, &outcomes, rows));
    text.table(&joint::totals(setting, &outcomes, precision, rows));
    text.table(&tables::accounts(setting, explanation, rows));
    if let Some(deal) = explanation.best.deal() {
        if let Some(earned) = interactions::sentence(setting, deal) {
            text.heading(interactions::HEADING).paragraph(&earned).table(&interactions::earned(setting, deal, rows));
        }
        if let Some(outvoted) = votes::outvoted(setting, deal) {
            text.heading(votes::HEADING).paragraph(&outvoted).table(&votes::tally(setting, deal, rows));
        }
    }
    text.heading("Who holds the deal back").paragraph(&reasons::holdouts(setting, explanation));
    if let Some(payments) = reasons::payments(setting, explanation) {
        text.paragraph(&payments).table(&tables::payments(setting, explanation, rows));
    }
    if let Some(limits) = reasons::limits(&explanation.limit_costs) {
        text.heading("What the limits cost").paragraph(&limits);
        text.table(&joint::limit_costs(setting, &explanation.limit_costs, rows));
    }
    if let Some(found) = &explanation.walkouts {
        text.heading(walkouts::HEADING).paragraph(&walkouts::sentence(setting, found));
        text.table(&walkouts::table(setting, found, precision, rows));
    }
    if let Some(maximal) = explanation.maximal.as_ref().filter(|_| explanation.conflict.is_none()) {
        text.heading("The largest concessions").paragraph(&reasons::maximal(setting, maximal));
        text.table(&tables::dropouts(setting, &maximal.dropouts, rows));
    }
    text
}

fn conflict(text: &mut Text, setting: &Setting, conflict: Option<&Conflict>, rows: usize) {
    if let Some(conflict) = conflict {
        text.heading("Why there is no deal").paragraph(&reasons::conflict(conflict));
        text.table(&votes::table(setting, conflict.quorums.iter().copied(), rows));
        text.table(&joint::conflict(setting, conflict, rows));
    }
}

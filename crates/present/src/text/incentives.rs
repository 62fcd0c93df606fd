//! The text of payments, of clubs, of equilibria and of the core.

use concessions::Setting;
use concessions::incentives::{Clubs, Core, Equilibria, Examination, Payments};

use super::layout::Text;
use crate::show::incentives::{clubs, core, equilibria, payments, standing};
use crate::show::precision::Precision;
use crate::show::words;
use crate::style::Style;

pub fn payments(setting: &Setting, found: &Payments, style: Style) -> Text {
    let rows = style.most_rows();
    let mut text = Text::new(style);
    text.heading(&words::title(setting)).paragraph(&payments::result(setting, found));
    if let Some(efficient) = &found.efficient {
        for table in standing::tables(setting, "Efficient", efficient, payments::precision(setting, found), rows) {
            text.table(&table);
        }
        text.table(&payments::table(setting, found, rows));
        text.heading("What these payments promise").paragraph(&payments::promise(setting, found));
    }
    text
}

pub fn clubs(setting: &Setting, found: &Clubs, style: Style) -> Text {
    let rows = style.most_rows();
    let mut text = Text::new(style);
    text.heading(&words::title(setting));
    for paragraph in clubs::result(setting, found) {
        text.paragraph(&paragraph);
    }
    text.table(&clubs::stable(setting, found, rows));
    if let Some(best) = found.stable.first() {
        text.table(&clubs::totals(setting, "Best club", &best.standing, &found.extremes, rows));
    }
    text.table(&clubs::unsolved(setting, &found.unsolved, rows)).table(&clubs::undecided(setting, found, rows));
    text
}

pub fn examination(setting: &Setting, found: &Examination, style: Style) -> Text {
    let rows = style.most_rows();
    let mut text = Text::new(style);
    text.heading(&words::title(setting));
    for paragraph in clubs::verdict(setting, found) {
        text.paragraph(&paragraph);
    }
    text.table(&clubs::moves(setting, found, rows));
    if let Some(under_club) = &found.standing {
        text.table(&standing::variables(setting, "This club", under_club, Precision::at(under_club), rows));
        text.table(&clubs::totals(setting, "This club", under_club, &found.extremes, rows));
    }
    text.table(&clubs::unsolved(setting, &found.unsolved, rows));
    text
}

pub fn equilibria(setting: &Setting, found: &Equilibria, style: Style) -> Text {
    let mut text = Text::new(style);
    text.heading(&words::title(setting)).paragraph(&equilibria::result(found));
    text.table(&equilibria::table(setting, found, style.most_rows()));
    text
}

pub fn core(setting: &Setting, found: &Core, style: Style) -> Text {
    let rows = style.most_rows();
    let mut text = Text::new(style);
    let [verdict, rule] = core::result(setting, found);
    text.heading(&words::title(setting)).paragraph(&verdict);
    text.table(&core::shares(setting, found, rows)).table(&core::aggrieved(setting, found, rows));
    text.table(&clubs::unsolved(setting, &found.unsolved, rows)).gap().paragraph(&rule);
    text
}

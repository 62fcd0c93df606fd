//! The page's sections on walking out, payments, clubs and the core.

use concessions::incentives::{Clubs, Core, Payments, Walkouts};
use concessions::{Rational, Setting};

use super::bars::{self, Scale};
use super::html::Page;
use crate::show::incentives::{clubs, core, payments, standing, walkouts};
use crate::show::precision::Precision;

/// `precision` is that of the deal.
pub fn walkouts(page: &mut Page, setting: &Setting, found: &Walkouts, precision: Precision) {
    page.section(walkouts::HEADING, |page| {
        page.paragraph("", &walkouts::sentence(setting, found));
        page.long_table(|rows| walkouts::table(setting, found, precision, rows), None);
    });
}

pub fn payments(page: &mut Page, setting: &Setting, found: &Payments) {
    page.section("Payments that make the truth pay", |page| {
        page.paragraph("", &payments::result(setting, found));
        let Some(efficient) = &found.efficient else { return };
        let scale = Scale::over(found.receives.iter().flatten());
        let picture = |row: usize| {
            let Ok(amount) = &found.receives[row] else { return String::new() };
            scale.signed(amount)
        };
        let legend = bars::legend(&[("cost", "pays"), ("gain", "receives")]);
        page.long_table(|rows| payments::table(setting, found, rows), Some((&legend, &picture)));
        page.paragraph("", &payments::promise(setting, found));
        // Among outcomes that tie, this need not be the unconstrained best that the page has shown.
        let precision = payments::precision(setting, found);
        page.long_table(|rows| standing::variables(setting, "Efficient", efficient, precision, rows), None);
    });
}

pub fn clubs(page: &mut Page, setting: &Setting, found: &Clubs) {
    page.section("Stable clubs", |page| {
        for paragraph in clubs::result(setting, found) {
            page.paragraph("", &paragraph);
        }
        let share = |row: usize| found.extremes.share(&found.stable[row].standing);
        // The clubs are in order, so the last has the least share, which may be negative.
        let least = found.stable.len().checked_sub(1).and_then(share);
        let scale = Scale::over(least.iter().chain([&Rational::ONE]));
        let picture = |row| bars::row(&[bars::TRACK, &scale.bar("gain", &share(row).unwrap_or_default())]);
        let legend = bars::legend(&[("gain", "share of the gain from full cooperation")]);
        let pictures = least.is_some().then_some((legend.as_str(), &picture as &dyn Fn(usize) -> String));
        page.long_table(|rows| clubs::stable(setting, found, rows), pictures);
        if let Some(best) = found.stable.first() {
            page.long_table(|rows| clubs::totals(setting, "Best club", &best.standing, &found.extremes, rows), None);
        }
        page.long_table(|rows| clubs::unsolved(setting, &found.unsolved, rows), None);
        page.long_table(|rows| clubs::undecided(setting, found, rows), None);
    });
}

pub fn core(page: &mut Page, setting: &Setting, found: &Core) {
    page.section(core::HEADING, |page| {
        let [verdict, rule] = core::result(setting, found);
        let transfers = found.transfers().unwrap_or_default();
        let scale = Scale::over(&transfers);
        let picture = |row: usize| scale.signed(&transfers[row]);
        let legend = bars::legend(&[("cost", "pays"), ("gain", "receives")]);
        page.paragraph("", &verdict).long_table(|rows| core::shares(setting, found, rows), Some((&legend, &picture)));
        page.long_table(|rows| core::aggrieved(setting, found, rows), None);
        page.long_table(|rows| clubs::unsolved(setting, &found.unsolved, rows), None);
        page.paragraph("note", &rule);
    });
}

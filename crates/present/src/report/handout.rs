//! The pages that are handed to the parties: the terms, and perhaps one party's own figures.
//!
//! Nothing here may depend on another party's figures, so that while the deal stays the same, so does the page. These
//! functions are given the deal alone, and never the answer: its status and its bound follow from everybody's figures.

use concessions::model::{AgentId, Printable};
use concessions::{Deal, Setting};

use super::bars::{self, Scale};
use super::html::{Page, amount};
use crate::show::{own, terms};

/// The page for `party`, or with `None` for all parties.
pub fn page(setting: &Setting, deal: Option<&Deal>, party: Option<AgentId>) -> String {
    let mut page = Page::new(setting.name().unwrap_or("The proposal"));
    let name = party.map(|party| Printable(setting.agent_name(party)));
    match &name {
        Some(name) => page.paragraph("size", &format!("For {name} alone")),
        None => page.paragraph("size", "For all parties"),
    };
    match deal {
        Some(deal) => page.section(terms::HEADING, |page| proposal(page, setting, deal)),
        // Whether none exists, none is best or none was found in time is for the mediator to tell.
        None => _ = page.paragraph("result", "No deal is proposed."),
    }
    if let Some(party) = party {
        page.section("Your figures", |page| figures(page, setting, deal, party));
        page.section("Your scores for all options", |page| page.table(&own::scores(setting, deal, party), None));
    }
    page.finish(match party {
        Some(_) => {
            "This page holds no other party's figures. Your utility is what the terms are worth to you, your reserve \
             is what you have with no deal, and your gain is the difference."
        }
        None => "This page holds no party's scores, reserve or gain.",
    })
}

fn proposal(page: &mut Page, setting: &Setting, deal: &Deal) {
    if terms::changes_nothing(setting, deal) {
        page.paragraph("result", "No change is proposed: these terms hold with no deal too.");
    }
    page.table(&terms::issues(setting, deal), None);
    page.table(&terms::variables(setting, deal), None);
    page.table(&terms::totals(setting, deal), None);
}

/// The utility, reserve and gain of `party`, and where its utility comes from.
fn figures(page: &mut Page, setting: &Setting, deal: Option<&Deal>, party: AgentId) {
    let utility = deal.map(|deal| &deal.utilities()[party.index()]);
    let reserve = own::reserve(setting, party);
    let gain = utility.zip(reserve).map(|(utility, reserve)| utility - reserve);
    let figures = [("Your utility", utility), ("Your reserve", reserve), ("Your gain", gain.as_ref())];
    page.cards(figures.into_iter().filter_map(|(label, value)| Some((label, amount(setting, value?)))));
    if reserve.is_none() {
        page.paragraph(
            "note",
            "Your reserve and your gain are left out. With no deal each party does what is best for itself, so they \
             would tell of the others' figures.",
        );
    }
    let Some(deal) = deal else { return };
    let sources = own::sources(setting, deal, party);
    let scale = Scale::over(sources.iter().map(|source| &source.worth));
    let picture = |row: usize| scale.signed(&sources[row].worth);
    let legend = bars::legend(&[("gain", "helps you"), ("cost", "costs you")]);
    page.table(&own::worths(setting, &sources), Some((&legend, &picture)));
}

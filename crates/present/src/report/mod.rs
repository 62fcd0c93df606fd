//! The report: one HTML page with inline styles and pictures, no scripts, and nothing to fetch.

mod bars;
mod effects;
mod goals;
mod handout;
mod html;
mod incentives;
mod map;
mod plot;
mod rounds;

use concessions::model::{Spelling, VariableId};
use concessions::request::{Audience, Reported};
use concessions::{Conflict, Deal, Explanation, Impasse, Rational, Setting, Verdict};

use self::bars::Scale;
use self::html::{Page, amount};
use crate::show::figure::figure;
use crate::show::precision::Precision;
use crate::show::stakes::utmost;
use crate::show::table::ROWS;
use crate::show::verdict::verdict;
use crate::show::{fair, interactions, joint, reasons, tables, terms, votes, words};

static ZERO: Rational = Rational::ZERO;

/// The page for the audience of `reported`.
pub fn page(setting: &Setting, reported: &Reported, spelling: Spelling) -> String {
    let deal = reported.explanation.as_ref().ok().and_then(|explanation| explanation.best.deal());
    match reported.audience {
        Audience::Mediator => full(setting, reported, spelling),
        Audience::Party(party) => handout::page(setting, deal, Some(party)),
        // Any other audience is shown the least.
        _ => handout::page(setting, deal, None),
    }
}

/// The page with everybody's figures.
fn full(setting: &Setting, reported: &Reported, spelling: Spelling) -> String {
    let mut page = match &reported.explanation {
        Ok(explanation) => explained(setting, explanation, reported, spelling),
        Err(found) => impasse(setting, found),
    };
    if let Some(found) = &reported.payments {
        incentives::payments(&mut page, setting, found);
    }
    if let Some(found) = &reported.clubs {
        incentives::clubs(&mut page, setting, found);
    }
    if let Some(found) = &reported.core {
        incentives::core(&mut page, setting, found);
    }
    page.finish(&footer(setting))
}

/// The sections about a deal and its explanation.
fn explained(setting: &Setting, explanation: &Explanation, reported: &Reported, spelling: Spelling) -> Page {
    let mut page = opening(setting);
    if explanation.best.deal().is_some() && !words::does_nothing(setting, &explanation.best) {
        page.section(terms::HEADING, |page| outcomes(page, setting, explanation));
        page.section("The result", |page| result(page, setting, explanation, spelling));
    } else {
        // With no terms to lead with, the news is that there are none.
        result(&mut page, setting, explanation, spelling);
        conflict(&mut page, setting, explanation.conflict.as_ref());
        page.section("Outcomes", |page| outcomes(page, setting, explanation));
    }
    page.section("Gains and costs by agent", |page| accounts(page, setting, explanation));
    if let Some(deal) = explanation.best.deal() {
        combinations(&mut page, setting, deal);
    }
    page.section("Fair deals", |page| goals::draw(page, setting, explanation, reported));
    page.section("Who holds the deal back", |page| {
        page.paragraph("", &reasons::holdouts(setting, explanation));
        if let Some(payments) = reasons::payments(setting, explanation) {
            page.paragraph("", &payments).long_table(|rows| tables::payments(setting, explanation, rows), None);
        }
    });
    if let Some(limits) = reasons::limits(&explanation.limit_costs) {
        page.section("What the limits cost", |page| {
            page.paragraph("", &limits);
            page.long_table(|rows| joint::limit_costs(setting, &explanation.limit_costs, rows), None);
        });
    }
    if let Some(walkouts) = &explanation.walkouts {
        incentives::walkouts(&mut page, setting, walkouts, Precision::of(setting, &explanation.best.verdict));
    }
    page.section("Who helps whom", |page| map::draw(page, setting, explanation));
    page.section("Who gains from which issue", |page| map::draw_issues(page, setting, explanation));
    if let Some(maximal) = explanation.maximal.as_ref().filter(|_| explanation.conflict.is_none()) {
        page.section("The largest concessions", |page| {
            page.paragraph("", &reasons::maximal(setting, maximal));
            page.long_table(|rows| tables::dropouts(setting, &maximal.dropouts, rows), None);
            if let Some(trace) = &reported.trace {
                rounds::draw(page, setting, trace, &maximal.answer);
            }
        });
    }
    page
}

/// The issues, variables and totals in the deal, beside the unconstrained best.
fn outcomes(page: &mut Page, setting: &Setting, explanation: &Explanation) {
    let outcomes = joint::of_explanation(setting, explanation);
    let precision = Precision::of(setting, &explanation.best.verdict);
    page.long_table(|rows| joint::issues(setting, &outcomes, rows), None);
    concessions(page, setting, explanation);
    page.long_table(|rows| joint::totals(setting, &outcomes, precision, rows), None);
}

/// How good the deal is, and how much of that is proven.
fn result(page: &mut Page, setting: &Setting, explanation: &Explanation, spelling: Spelling) {
    page.paragraph("result", &verdict(setting, &explanation.best));
    key_figures(page, setting, explanation);
    let sentences = words::baseline(setting).into_iter().chain(fair::choice(setting, explanation, spelling));
    let sentences: Vec<_> = sentences.chain(reasons::participation(setting, explanation)).collect();
    page.paragraph("", &sentences.join(" "));
}

/// The interactions that `deal` earns, and the vote on it.
fn combinations(page: &mut Page, setting: &Setting, deal: &Deal) {
    if let Some(earned) = interactions::sentence(setting, deal) {
        page.section(interactions::HEADING, |page| {
            page.paragraph("", &earned).long_table(|rows| interactions::earned(setting, deal, rows), None);
        });
    }
    if let Some(outvoted) = votes::outvoted(setting, deal) {
        page.section(votes::HEADING, |page| {
            page.paragraph("", &outvoted).long_table(|rows| votes::tally(setting, deal, rows), None);
        });
    }
}

/// The sections for a setting in which no outcome is known to keep the limits.
fn impasse(setting: &Setting, impasse: &Impasse) -> Page {
    let mut page = opening(setting);
    page.paragraph("result", &verdict(setting, &impasse.best));
    conflict(&mut page, setting, impasse.conflict.as_ref());
    page
}

fn opening(setting: &Setting) -> Page {
    let mut page = Page::new(setting.name().unwrap_or("The best deal"));
    page.paragraph("size", &words::size(setting));
    page
}

fn footer(setting: &Setting) -> String {
    let deal = match setting.classify().plain() {
        Ok(()) => "A deal changes something, and leaves nobody worse off than doing nothing.",
        Err(_) => {
            "A deal changes something, keeps every total within its limits, and leaves nobody with a veto below its \
             reserve, which is what it has with no deal. An agent's gain is its utility less its reserve."
        }
    };
    let quorums = if setting.quorums().is_empty() { "" } else { " Those who reach their reserves win every vote." };
    format!(
        "{deal}{quorums} The welfare is the sum of all utilities. The unconstrained best is the outcome with the most welfare \
         if nobody could refuse. The maximal deal is the one in which everybody concedes most."
    )
}

fn conflict(page: &mut Page, setting: &Setting, conflict: Option<&Conflict>) {
    let Some(conflict) = conflict else { return };
    page.section("Why there is no deal", |page| {
        page.paragraph("", &reasons::conflict(conflict));
        page.long_table(|rows| votes::table(setting, conflict.quorums.iter().copied(), rows), None);
        page.long_table(|rows| joint::conflict(setting, conflict, rows), None);
    });
}

fn key_figures(page: &mut Page, setting: &Setting, explanation: &Explanation) {
    const ENDLESS: &str = "no limit";
    let is_idle = words::does_nothing(setting, &explanation.best);
    let label = if is_idle { "Welfare of doing nothing" } else { "Welfare of this deal" };
    let no_deal = match explanation.best.verdict {
        Verdict::Unbounded(_) => ENDLESS,
        Verdict::None => "no deal exists",
        _ => "none found",
    };
    let welfare =
        |value: Option<&Rational>, otherwise: &str| value.map_or(otherwise.to_owned(), |value| amount(setting, value));
    let unconstrained = &explanation.unconstrained;
    let imposed =
        if unconstrained.unproven.is_some() { "Best found if nobody could refuse" } else { "If nobody could refuse" };
    page.cards([
        (label, welfare(explanation.best.deal().map(Deal::welfare), no_deal)),
        (imposed, welfare(unconstrained.ceiling.welfare(), ENDLESS)),
        ("Agents who would refuse that", figure(&unconstrained.holdouts().len().into())),
    ]);
}

fn concessions(page: &mut Page, setting: &Setting, explanation: &Explanation) {
    let table = |rows| tables::concessions(setting, explanation, rows);
    let Some(best) = tables::values(&explanation.best).filter(|values| !values.is_empty()) else {
        page.long_table(table, None);
        return;
    };
    let unconstrained = explanation.unconstrained.outcome.values();
    let baseline = joint::stated_baseline(setting);
    let start = |row: usize| baseline.as_ref().map_or(&ZERO, |baseline| &baseline.values()[row]);
    // Variables have their own units, so each is drawn against its own range.
    let scale =
        |row: usize| Scale::over([&utmost(setting, VariableId::new(row)), start(row), &best[row], &unconstrained[row]]);
    if table(ROWS).omitted > 0 {
        let shares = (0..best.len()).map(|row| scale(row).place(&best[row])).collect();
        let moved = (0..best.len()).filter(|&row| best[row] != *start(row)).count();
        let caption = format!(
            "Every variable as a share of its range, in falling order. {} of {} {}.",
            figure(&moved.into()),
            figure(&best.len().into()),
            if baseline.is_some() { "differ from the baseline" } else { "are above 0" }
        );
        page.markup(&bars::profile(shares, "100%", &caption));
    }
    let picture = |row: usize| {
        let scale = scale(row);
        bars::row(&[bars::TRACK, &scale.span("gain", start(row), &best[row]), &scale.mark(&unconstrained[row])])
    };
    let title = match baseline {
        Some(_) => "change from the baseline".to_owned(),
        None => words::best_title(setting, explanation).to_lowercase(),
    };
    page.long_table(table, Some((&bars::legend(&[("gain", &title), ("mark", "unconstrained")]), &picture)));
}

fn accounts(page: &mut Page, setting: &Setting, explanation: &Explanation) {
    let (accounts, table) = (&explanation.accounts, |rows| tables::accounts(setting, explanation, rows));
    let gains = || accounts.iter().map(|account| &account.gain);
    if table(ROWS).omitted > 0 {
        let scale = Scale::over(gains().filter(|gain| gain.is_positive()));
        let most = words::utility(setting, gains().fold(&ZERO, Ord::max));
        let number = |sign| gains().filter(|gain| gain.signum() == sign).count();
        let (winners, all) = (figure(&number(1).into()), figure(&accounts.len().into()));
        let losers = match number(-1) {
            0 => "nobody loses".to_owned(),
            losers => format!("{} with no veto would lose", figure(&losers.into())),
        };
        let caption = format!("Every agent's net gain, in falling order. {winners} of {all} gain, and {losers}.");
        page.markup(&bars::profile(gains().map(|gain| scale.place(gain.max(&ZERO))).collect(), &most, &caption));
    }
    // Beside a reserve, a gain may be too small a part of the utility to see, so it is drawn alone.
    if words::has_reserves(setting) {
        let scale = Scale::over(gains());
        let picture = |row: usize| scale.signed(&accounts[row].gain);
        return page.long_table(table, Some((&bars::legend(&[("gain", "gain over the reserve")]), &picture)));
    }
    let rest: Vec<_> = accounts.iter().map(|account| &account.net - &account.own).collect();
    let scale = Scale::over(accounts.iter().flat_map(|account| [&account.own, &account.net]).chain(&rest));
    let picture = |row: usize| {
        let account = &accounts[row];
        let sides = scale.stacked([("gain", &rest[row]), ("cost", &account.own)]);
        bars::row(&[&sides, &scale.axis(), &scale.mark(&account.net)])
    };
    let is_from_others = accounts.iter().zip(&rest).all(|(account, rest)| account.from_others == *rest);
    let rest_title = if is_from_others { "from others" } else { "all else" };
    let legend = bars::legend(&[("cost", "own actions"), ("gain", rest_title), ("mark", "net")]);
    page.long_table(table, Some((&legend, &picture)));
}

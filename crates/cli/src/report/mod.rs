//! The report: one HTML page with inline styles and pictures, no scripts, and nothing to fetch.

mod bars;
mod html;
mod map;
mod rounds;

use concessions::model::VariableId;
use concessions::{Explanation, Rational, Setting, Verdict};

use self::bars::Scale;
use self::html::{Escaped, Page};
use crate::show::figure::figure;
use crate::show::table::ROWS;
use crate::show::{tables, words};

/// The whole page.
pub fn page(setting: &Setting, explanation: &Explanation) -> String {
    let mut page = Page::new(setting.name().unwrap_or("The best deal"));
    page.paragraph("size", &words::size(setting));
    page.paragraph("result", &words::verdict(setting, &explanation.best));
    key_figures(&mut page, setting, explanation);
    page.paragraph("", &format!("{} {}", words::ceiling(setting, explanation), words::cost(explanation)));
    page.section("Concessions by variable", |page| concessions(page, setting, explanation));
    page.section("Gains and costs by agent", |page| accounts(page, setting, explanation));
    page.section("Who holds the deal back", |page| {
        page.paragraph("", &words::holdouts(setting, explanation));
        if let Some(payments) = words::payments(explanation) {
            page.paragraph("", &payments).long_table(|rows| tables::payments(setting, explanation, rows), None);
        }
    });
    page.section("Who helps whom", |page| map::draw(page, setting, explanation));
    if let Some(maximal) = &explanation.maximal {
        page.section("The largest concessions", |page| {
            page.paragraph("", &words::maximal(setting, maximal));
            page.long_table(|rows| tables::dropouts(setting, &maximal.dropouts, rows), None);
            rounds::draw(page, setting, &maximal.answer);
        });
    }
    page.finish(concat!(
        "A deal changes something, and leaves nobody worse off than doing nothing. Its welfare is the sum of all ",
        "utilities. The unconstrained best is the outcome with the most welfare if nobody could refuse. The maximal ",
        "deal is the one in which everybody concedes most. ",
        "Figures marked ≈ are rounded. Made by concessions ",
        env!("CARGO_PKG_VERSION"),
        "."
    ))
}

/// A variable's `max`, or without one its last breakpoint.
fn utmost(setting: &Setting, variable: VariableId) -> Rational {
    setting.max(variable).cloned().or_else(|| setting.breakpoints(variable).pop()).unwrap_or_default()
}

fn key_figures(page: &mut Page, setting: &Setting, explanation: &Explanation) {
    const ENDLESS: &str = "no limit";
    let is_idle = words::does_nothing(setting, &explanation.best);
    let label = if is_idle { "Welfare of doing nothing" } else { "Welfare of this deal" };
    let no_deal = if matches!(explanation.best.verdict, Verdict::Unbounded(_)) { ENDLESS } else { "none found" };
    let figures = [
        (label, explanation.best.value().as_ref().map_or(no_deal.to_owned(), figure)),
        ("If nobody could refuse", explanation.unconstrained.ceiling.welfare().map_or(ENDLESS.to_owned(), figure)),
        ("Agents who would refuse that", figure(&explanation.unconstrained.holdouts().len().into())),
    ];
    let cards = figures.map(|(label, value)| format!("<div><dt>{label}</dt><dd>{}</dd></div>", Escaped(&value)));
    page.markup(&format!("<dl>{}</dl>", cards.concat()));
}

fn concessions(page: &mut Page, setting: &Setting, explanation: &Explanation) {
    let table = |rows| tables::concessions(setting, explanation, rows);
    let Some(best) = tables::values(&explanation.best).filter(|values| !values.is_empty()) else {
        page.long_table(table, None);
        return;
    };
    let unconstrained = explanation.unconstrained.outcome.values();
    // Variables have their own units, so each is drawn against its own range.
    let scale = |row: usize| Scale::over([&utmost(setting, VariableId::new(row)), &best[row], &unconstrained[row]]);
    if table(ROWS).omitted > 0 {
        let shares = (0..best.len()).map(|row| scale(row).place(&best[row])).collect();
        let conceded = best.iter().filter(|value| value.is_positive()).count();
        let caption = format!(
            "Every variable as a share of its range, in falling order. {} of {} are above 0.",
            figure(&conceded.into()),
            figure(&best.len().into())
        );
        page.markup(&bars::profile(shares, "100%", &caption));
    }
    let picture = |row: usize| {
        let scale = scale(row);
        bars::row(&[bars::TRACK, &scale.bar("gain", &best[row]), &scale.mark(&unconstrained[row])])
    };
    let title = tables::best_title(setting, explanation).to_lowercase();
    page.long_table(table, Some((&bars::legend(&[("gain", &title), ("mark", "unconstrained")]), &picture)));
}

fn accounts(page: &mut Page, setting: &Setting, explanation: &Explanation) {
    let (accounts, table) = (&explanation.accounts, |rows| tables::accounts(setting, explanation, rows));
    let scale = Scale::over(accounts.iter().flat_map(|account| [&account.own, &account.from_others, &account.net]));
    if table(ROWS).omitted > 0 {
        let nets = || accounts.iter().map(|account| &account.net);
        let (scale, most) = (Scale::over(nets()), nets().max().map(figure).unwrap_or_default());
        let gain = figure(&nets().filter(|net| net.is_positive()).count().into());
        let all = figure(&accounts.len().into());
        let caption = format!("Every agent's net gain, in falling order. {gain} of {all} gain, and nobody loses.");
        page.markup(&bars::profile(nets().map(|net| scale.place(net)).collect(), &most, &caption));
    }
    let picture = |row: usize| {
        let account = &accounts[row];
        let sides = scale.stacked([("gain", &account.from_others), ("cost", &account.own)]);
        bars::row(&[&sides, &scale.axis(), &scale.mark(&account.net)])
    };
    let legend = bars::legend(&[("cost", "own actions"), ("gain", "from others"), ("mark", "net")]);
    page.long_table(table, Some((&legend, &picture)));
}

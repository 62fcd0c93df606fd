//! Who helps whom: a grid of what each agent's variables bring each other agent.
//!
//! A grid stays readable where everybody affects everybody, which a drawing with arrows does not. With many
//! agents it keeps those at the ends of the largest effects, and sums up the rest.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use concessions::model::{AgentId, Term};
use concessions::{Explanation, Rational, Setting};

use super::bars::legend;
use super::html::{Escaped, Page};
use crate::show::figure::{figure, rough};
use crate::show::tables;

/// The most agents in the grid.
const SIDE: usize = 18;

/// What the giver's variables bring the receiver, who is somebody else.
struct Effect {
    giver: AgentId,
    receiver: AgentId,
    utility: Rational,
}

/// Draws the first of the best deal, the unconstrained best and the utmost outcome that has any effects.
pub fn draw(page: &mut Page, setting: &Setting, explanation: &Explanation) {
    let utmost = || setting.variables().map(|variable| super::utmost(setting, variable)).collect::<Vec<_>>();
    let at = |values: &[Rational], place| Some((effects(setting, values), place)).filter(|(all, _)| !all.is_empty());
    let shown = tables::values(&explanation.best)
        .and_then(|values| at(values, "in this deal"))
        .or_else(|| at(explanation.unconstrained.outcome.values(), "if nobody could refuse"))
        .or_else(|| at(&utmost(), "if everybody did their utmost"));
    let Some((effects, place)) = shown else { return };
    // `None` stands for all the agents who are left out.
    let mut sides: Vec<_> = chosen(setting, &effects).into_iter().map(Some).collect();
    let side = |agent| Some(agent).filter(|_| sides.contains(&Some(agent)));
    let mut cells = BTreeMap::<_, Rational>::new();
    for effect in &effects {
        *cells.entry((side(effect.giver), side(effect.receiver))).or_default() += &effect.utility;
    }
    let named = cells.iter().filter(|((giver, receiver), _)| giver.and(*receiver).is_some());
    let strongest = named.map(|(_, utility)| utility.abs()).max().unwrap_or(Rational::ONE);

    let crowded = sides.len() > 6;
    let (class, number, rounded): (_, fn(&Rational) -> String, _) =
        if crowded { ("map crowded", rough, ", rounded") } else { ("map", figure, "") };
    let mut lead = format!("What each row's actions bring each column {place}{rounded}.");
    let rest = format!("{} others", figure(&(setting.agents().len() - sides.len()).into()));
    if sides.len() < setting.agents().len() {
        lead += &format!(" These {} agents are at the ends of the largest effects.", sides.len());
        sides.push(None);
    }
    let name = |side: Option<AgentId>| Escaped(side.map_or(&*rest, |agent| setting.agent_name(agent)));
    let key = legend(&[("gain", "helps"), ("cost", "hurts")]);
    let titles: String = sides.iter().map(|&side| format!("<th><span>{}</span></th>", name(side))).collect();
    page.paragraph("", &lead);
    page.markup(&format!(
        "<div class=\"wide\"><table class=\"{class}\">\n<thead><tr><th>{key}</th>{titles}</tr></thead>"
    ));
    for &giver in &sides {
        let cell = |&receiver: &Option<AgentId>| match cells.get(&(giver, receiver)) {
            None if giver == receiver => "<td class=\"self\"></td>".to_owned(),
            None => "<td></td>".to_owned(),
            Some(utility) => {
                let shade = giver.and(receiver).map(|_| shade(utility, &strongest)).unwrap_or_default();
                let title = format!("{} to {}: {}", name(giver), name(receiver), figure(utility));
                format!("<td{shade} title=\"{title}\">{}</td>", number(utility))
            }
        };
        page.markup(&format!(
            "<tr><th><span>{}</span></th>{}</tr>",
            name(giver),
            sides.iter().map(cell).collect::<String>()
        ));
    }
    page.markup("</table></div>");
}

fn effects(setting: &Setting, values: &[Rational]) -> Vec<Effect> {
    // Terms are sorted by agent and then by variable, and variables by owner.
    let pair = |term: &Term| (setting.owner(term.variable), term.agent);
    let effects = setting.terms().chunk_by(|a, b| pair(a) == pair(b)).map(|terms| {
        let (giver, receiver) = pair(&terms[0]);
        Effect {
            giver,
            receiver,
            utility: terms.iter().map(|term| term.curve.value(&values[term.variable.index()])).sum(),
        }
    });
    effects.filter(|effect| effect.giver != effect.receiver && !effect.utility.is_zero()).collect()
}

/// Everybody in order, or the ends of the largest effects in the order in which they come up.
fn chosen(setting: &Setting, effects: &[Effect]) -> Vec<AgentId> {
    if setting.agents().len() <= SIDE + 1 {
        return setting.agents().collect();
    }
    let mut ranked: Vec<_> = effects.iter().collect();
    ranked.sort_by_cached_key(|effect| Reverse(effect.utility.abs()));
    let mut chosen = Vec::new();
    for agent in ranked.iter().flat_map(|effect| [effect.giver, effect.receiver]) {
        if chosen.len() < SIDE && !chosen.contains(&agent) {
            chosen.push(agent);
        }
    }
    chosen
}

/// The attribute that colours a cell. The square root keeps small effects visible beside large ones.
fn shade(utility: &Rational, strongest: &Rational) -> String {
    let strength = (utility.abs() / strongest).to_f64().sqrt();
    let colour = if utility.is_positive() { "gain" } else { "cost" };
    let ink = if strength > 0.75 { ";color:#fff" } else { "" };
    format!(" style=\"background:rgb(var(--{colour})/{:.2}){ink}\"", 0.06 + 0.94 * strength)
}

//! What each agent's variables bring each other agent, measured from the baseline.
//!
//! Totals do not split among those who add to them. Through a total, a giver brings what the receiver would lose if
//! that giver alone went back to the baseline.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use concessions::model::walk::{Makeup, TotalUses, Utility};
use concessions::model::{AgentId, Term, TotalId};
use concessions::{Outcome, Rational, Setting};

use crate::show::stakes::{change, origin};

/// The most agents in a grid.
pub const SIDE: usize = 18;

/// An agent in the grid, or with `None` all who are left out.
pub type Side = Option<AgentId>;

/// What the giver's variables bring the receiver, who is somebody else.
struct Effect<Utility = Rational> {
    giver: AgentId,
    receiver: AgentId,
    utility: Utility,
}

/// How far some agents' variables have moved a total.
type Moves<Giver> = BTreeMap<Giver, Rational>;

/// The effects at one outcome, among the agents at the ends of the largest.
pub struct Effects {
    pub agents: Vec<AgentId>,
    /// By giver and receiver.
    pub cells: BTreeMap<(Side, Side), Rational>,
    /// Whether any passes through a total.
    pub has_totals: bool,
}

impl Effects {
    /// There are none if no agent affects another.
    pub fn at(setting: &Setting, outcome: &Outcome) -> Option<Self> {
        // Stocks that are too long to be written out pass on no effects.
        let setting = setting.direct().unwrap_or(setting);
        let origin = origin(setting);
        let values = outcome.totals(setting);
        let direct = direct(setting, &origin, outcome);
        let cared_for = setting.totals().filter(|&total| setting.is_used(total));
        let moved = |total: TotalId| (total, &values[total.index()], moves(setting, &origin, outcome, total));
        let totals: Vec<_> = cared_for.map(moved).collect();

        // Only those who move a total most are tried, since all its givers by all its receivers may be too many.
        let mut indirect = Vec::new();
        for (total, value, moves) in &totals {
            let mut movers: Vec<_> = moves.iter().collect();
            movers.sort_by_cached_key(|(_, moved)| Reverse(moved.abs()));
            for (&giver, moved) in movers.into_iter().take(SIDE + 1) {
                indirect.extend(roughly_through(setting, *total, value, giver, moved));
            }
        }
        if direct.is_empty() && indirect.is_empty() {
            return None;
        }
        let has_totals = !indirect.is_empty();
        let rough =
            |&Effect { giver, receiver, ref utility }: &Effect| Effect { giver, receiver, utility: utility.to_f64() };
        let agents = chosen(setting, direct.iter().map(rough).chain(indirect).collect());

        let side = |agent| Some(agent).filter(|agent| agents.contains(agent));
        let mut cells = BTreeMap::<_, Rational>::new();
        for effect in &direct {
            *cells.entry((side(effect.giver), side(effect.receiver))).or_default() += &effect.utility;
        }
        for (total, value, moves) in &totals {
            let mut by_side = Moves::new();
            moves.iter().for_each(|(&giver, moved)| *by_side.entry(side(giver)).or_default() += moved);
            for (giver, moved) in by_side {
                for (receiver, utility) in through(setting, *total, value, &moved) {
                    *cells.entry((giver, side(receiver))).or_default() += utility;
                }
            }
        }
        // Among those who are left out, a total's effect on others cannot be told from that on the giver.
        cells.retain(|(giver, receiver), _| giver != receiver || giver.is_none() && !has_totals);
        Some(Self { agents, cells, has_totals })
    }
}

fn direct(setting: &Setting, origin: &Outcome, outcome: &Outcome) -> Vec<Effect> {
    // Terms are sorted by agent and then by variable, and variables by owner.
    let pair = |term: &Term| (setting.controller(term.variable), term.agent);
    let Utility { on_variables, on_issues: _, on_totals: _, interactions: _ } = setting.all_utilities();
    let effects = on_variables.chunk_by(|a, b| pair(a) == pair(b)).filter_map(|terms| {
        let (giver, receiver) = pair(&terms[0]);
        let changes = terms.iter().map(|term| change(&term.curve, &origin[term.variable], &outcome[term.variable]));
        Some(Effect { giver: giver?, receiver, utility: changes.sum::<Rational>() })
    });
    effects.filter(|effect| effect.giver != effect.receiver && !effect.utility.is_zero()).collect()
}

fn moves(setting: &Setting, origin: &Outcome, outcome: &Outcome, total: TotalId) -> Moves<AgentId> {
    let mut moves = Moves::new();
    // An issue or a joint variable has no owner who could be its giver.
    let Makeup { of_variables, of_issues: _, of_totals: _ } = setting.makeup_of(total);
    for part in of_variables {
        let Some(giver) = setting.controller(part.variable) else { continue };
        *moves.entry(giver).or_default() += change(&part.curve, &origin[part.variable], &outcome[part.variable]);
    }
    moves
}

/// What each agent would lose if `total`, which is at `value`, had not been `moved`.
fn through<'a>(
    setting: &'a Setting,
    total: TotalId,
    value: &'a Rational,
    moved: &Rational,
) -> impl Iterator<Item = (AgentId, Rational)> + use<'a> {
    let without = value - moved;
    let TotalUses { in_utilities, in_totals: _ } = setting.uses_of_total(total);
    let losses = in_utilities.map(move |term| (term.agent, change(&term.curve, &without, value)));
    losses.filter(|(_, utility)| !utility.is_zero())
}

/// As [`through`] for all but the `giver`, in floats. That is enough to choose whom to show.
fn roughly_through<'a>(
    setting: &'a Setting,
    total: TotalId,
    value: &Rational,
    giver: AgentId,
    moved: &Rational,
) -> impl Iterator<Item = Effect<f64>> + use<'a> {
    let (with, without) = (value.to_f64(), (value - moved).to_f64());
    let TotalUses { in_utilities, in_totals: _ } = setting.uses_of_total(total);
    let effects = in_utilities.filter(move |term| term.agent != giver).map(move |term| {
        let utility = term.curve.approximate(with) - term.curve.approximate(without);
        Effect { giver, receiver: term.agent, utility }
    });
    effects.filter(|effect| effect.utility != 0.0)
}

/// Everybody in order, or the ends of the largest effects in the order in which they come up.
fn chosen(setting: &Setting, mut effects: Vec<Effect<f64>>) -> Vec<AgentId> {
    if setting.agents().len() <= SIDE + 1 {
        return setting.agents().collect();
    }
    effects.sort_by(|a, b| b.utility.abs().total_cmp(&a.utility.abs()));
    let mut chosen = Vec::new();
    for agent in effects.iter().flat_map(|effect| [effect.giver, effect.receiver]) {
        if chosen.len() < SIDE && !chosen.contains(&agent) {
            chosen.push(agent);
        }
    }
    chosen
}

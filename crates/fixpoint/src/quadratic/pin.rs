//! Closing the bracket exactly: showing that nobody can go beyond a deal at which they just break even.
//!
//! By Lemma 1, only outcomes above the deal matter. From there to the bound, each curve lies below one line,
//! so a group's extra concessions `δ ≥ 0` satisfy `A·δ ≤ 0`, with `A` the negated slopes. That forces `δ = 0`
//! if `A·z = 1` has a positive solution. If instead `A` has a positive null vector, `δ` is a multiple of it
//! and every inequality is tight, which one strictly concave curve rules out. Refining alone would never show
//! that.

use concessions_model::{Outcome, Rational, Setting, Term, VariableId};

use crate::additive::{square_factor, terms_of};
use crate::graph::{components, positions};
use crate::response::gains;
use crate::rounding::square_root_above;
use crate::run::Run;
use crate::sets::Sets;
use crate::system::{self, Growth, Row};
use crate::{Elimination, Error, Interval};

/// Lowers `upper` to `deal` in each group for which the argument holds.
pub(super) fn pin(setting: &Setting, deal: &Outcome, upper: &mut Sets, run: &mut Run) -> Result<(), Error> {
    let is_tight = |&variable: &VariableId| {
        let owner = setting.owner(variable);
        setting.has_veto(owner)
            && deal.utility(setting, owner) == *setting.reserve(owner)
            && upper[variable] > Interval::Closed(deal[variable].clone())
    };
    let tight: Vec<_> = setting.variables().filter(is_tight).collect();
    let supports =
        |variable| gains(setting, variable).filter(|term| varies(term, deal, upper)).map(|term| term.variable);
    for group in components(&tight, supports) {
        let Some(arcs) = arcs(setting, &group, deal, upper) else { continue };
        let rows = arcs.iter().enumerate().map(|(own, arcs)| row(own, arcs));
        let Some((matrix, strict)) = rows.collect::<Option<(Vec<Row>, Vec<bool>)>>() else { continue };
        let pinned = match system::growth(&matrix, run)? {
            Growth::Costs(_) => true,
            Growth::Neutral(_) => strict.contains(&true),
            Growth::Pays => false,
        };
        if pinned {
            upper.apply(setting, Elimination::Slide(group.iter().map(|&v| (v, deal[v].clone())).collect()));
        }
    }
    Ok(())
}

/// Whether the curve changes between the deal and the bound.
fn varies(Term { variable, curve, .. }: &Term, deal: &Outcome, upper: &Sets) -> bool {
    upper[*variable].limit(curve) != Some(curve.value(&deal[*variable]))
}

/// A curve from the deal to the bound, as `slope·δ + bend·δ²` for `δ` up to `width`.
struct Arc {
    column: usize,
    slope: Rational,
    bend: Rational,
    width: Rational,
}

/// The curves of each member that vary. There are none if one has a breakpoint on the way or no end, or if the
/// group could gain more from outside.
fn arcs(setting: &Setting, group: &[VariableId], deal: &Outcome, upper: &Sets) -> Option<Vec<Vec<Arc>>> {
    let members = positions(group);
    let arc = |Term { variable, curve, .. }: &Term| {
        let (from, set) = (&deal[*variable], &upper[*variable]);
        set.points(curve).last().is_none_or(|last| last.x <= *from).then_some(())?;
        Some(Arc {
            column: *members.get(variable)?,
            slope: curve.slope_above(from),
            bend: square_factor(curve).cloned().unwrap_or_default(),
            width: set.supremum()? - from,
        })
    };
    let terms = |&variable| terms_of(setting, setting.owner(variable)).iter().filter(|term| varies(term, deal, upper));
    group.iter().map(|variable| terms(variable).map(arc).collect()).collect()
}

/// The row of `A` for the member at `own`, and whether its inequality is strict for a positive `δ`. There is
/// none if no line limits the member's own variable.
fn row(own: usize, arcs: &[Arc]) -> Option<(Row, bool)> {
    let cost = arcs.iter().find(|arc| arc.column == own)?;
    if cost.slope.is_zero() {
        // c·δ² ≤ Σ b·δ'² implies δ ≤ Σ √(b/c)·δ'.
        let entry = |arc: &Arc| {
            if arc.column == own { Rational::ONE } else { -square_root_above(&-(&arc.bend / &cost.bend), 64) }
        };
        let only_squares = arcs.iter().all(|arc| arc.slope.is_zero());
        return only_squares.then(|| (arcs.iter().map(|arc| (arc.column, entry(arc))).collect(), arcs.len() > 2));
    }
    let entry = |arc: &Arc| -(&arc.slope + arc.bend.clone().max(Rational::ZERO) * &arc.width);
    Some((arcs.iter().map(|arc| (arc.column, entry(arc))).collect(), arcs.iter().any(|arc| arc.bend.is_negative())))
}

//! Slides: many rounds of Algorithm 1 at once, for agents whose utilities are linear just below the bound.
//!
//! Take a strongly connected group of agents, none above 0. Lowering their variables by `z` raises their
//! utilities by `A·z`, where `A` has their cost slopes on its diagonal and their gain slopes, negated, off it.
//! If `A·z = deficits` has a positive solution, the rounds converge to it, and the bound moves straight there
//! or to the first breakpoint on the way. If not, the negative part of the solution, or the positive part of
//! a null vector, is a direction in which retreating helps nobody, and the bound follows it to a breakpoint.
//!
//! The same test settles open ends. A group at exactly 0 that leans on an open end is short by an amount too
//! small to name. If its rounds converge, it stays where it is, and otherwise it slides.

use concessions_model::{Rational, Term, VariableId};

use super::Descent;
use crate::additive::terms_of;
use crate::graph::{components, positions, spread};
use crate::response::{budget_of, dependants, gains, own_curve};
use crate::system::{self, Row, Solution};
use crate::{Elimination, Error};

/// A variable with the rate at which its end comes down.
type Rate = (VariableId, Rational);

impl Descent<'_, '_> {
    /// Slides `seeds`, and the agents at 0 who would have to follow them.
    pub(super) fn slide_from(&mut self, seeds: Vec<VariableId>) -> Result<(), Error> {
        let is_pressed = |variable: VariableId| {
            self.states[variable.index()].active
                && self.sets[variable].supremum().is_some()
                && self.has_cost_slope(variable)
                && self.deficit(variable).is_some_and(|deficit| !deficit.is_negative())
        };
        let pressed = spread(seeds, |variable| self.followers(variable), is_pressed);
        for group in components(&pressed, |variable| self.supports(variable)) {
            match group[..] {
                [variable] => self.step(variable)?,
                _ => self.slide(&group)?,
            }
        }
        Ok(())
    }

    fn slide(&mut self, group: &[VariableId]) -> Result<(), Error> {
        let deficits: Vec<_> = group.iter().map(|&variable| self.deficit(variable).unwrap_or_default()).collect();
        let short = group.iter().zip(&deficits).filter(|(_, deficit)| deficit.is_positive());
        let behind = self.following(short.map(|(&variable, _)| variable), group);
        if behind.is_empty() && !group.iter().any(|&variable| self.sets[variable].is_open()) {
            return Ok(());
        }
        let (matrix, pieces): (_, Vec<_>) = (self.matrix(group), group.iter().map(|&v| self.room(v)).collect());
        // A group with no deal goes all the way down, and that takes no elimination to see.
        let collapses = matrix.iter().zip(&deficits).all(|(row, deficit)| system::product(row, &pieces) <= *deficit);
        let solution = match (behind.is_empty(), collapses) {
            (true, _) => system::solve(&matrix, &vec![Rational::ONE; group.len()], self.run)?,
            (false, true) => Solution::Unique(pieces),
            (false, false) => system::solve(&matrix, &deficits, self.run)?,
        };
        let direction = match solution {
            Solution::Unique(z) if z.iter().all(Rational::is_positive) => {
                self.advance(&behind, &positive_part(group, &z), Some(Rational::ONE));
                return Ok(());
            }
            Solution::Unique(z) => positive_part(group, &z.iter().map(|z| -z).collect::<Vec<_>>()),
            Solution::Singular(null) => positive_part(group, &null),
        };
        let moving: Vec<_> = direction.iter().map(|(variable, _)| *variable).collect();
        let core = components(&moving, |variable| self.supports(variable)).swap_remove(0);
        let worse_off =
            core.iter().copied().filter(|&variable| self.deficit(variable).is_some_and(|d| d.is_positive()));
        let order = self.following(worse_off.chain(self.on_open_ends(&core)), &core);
        if order.is_empty() {
            // Nobody in the core is short yet. One step each passes the deficit to it, and it never loses it.
            return behind.into_iter().try_for_each(|variable| self.step(variable));
        }
        self.advance(&order, &direction, None);
        Ok(())
    }

    /// Lowers the ends of `order` at their `rates`, until the first breakpoint or the time `limit`.
    fn advance(&mut self, order: &[VariableId], rates: &[Rate], limit: Option<Rational>) {
        let rates: foldhash::HashMap<_, _> = rates.iter().map(|(variable, rate)| (*variable, rate)).collect();
        let ends = order.iter().filter_map(|variable| Some((*variable, self.sets[*variable].supremum()?)));
        let times = order.iter().map(|variable| self.room(*variable) / rates[variable]);
        let Some(time) = times.min().map(|time| limit.into_iter().fold(time, Rational::min)) else { return };
        let slide = ends.map(|(variable, end)| (variable, end - &time * rates[&variable])).collect();
        self.slide_together(order, Elimination::Slide(slide));
    }

    /// The distance from the end of a bounded variable down to the next breakpoint.
    fn room(&self, variable: VariableId) -> Rational {
        self.sets[variable].supremum().map_or(Rational::ZERO, |end| end - self.floor(variable, end))
    }

    /// How far below 0 the owner is at the top of the sets, if that is finite.
    fn deficit(&self, variable: VariableId) -> Option<Rational> {
        let own = self.sets[variable].limit(own_curve(self.setting, variable)?)?;
        Some(-(own + budget_of(self.setting, variable, &self.sets.intervals).supremum()?))
    }

    fn slope(&self, term: &Term) -> Rational {
        self.sets[term.variable].last_slope(&term.curve)
    }

    pub(super) fn has_cost_slope(&self, variable: VariableId) -> bool {
        own_curve(self.setting, variable).is_some_and(|own| self.sets[variable].last_slope(own).is_negative())
    }

    /// The variables from which the owner of `variable` gains at a positive slope.
    pub(super) fn supports(&self, variable: VariableId) -> impl Iterator<Item = VariableId> {
        gains(self.setting, variable).filter(|term| self.slope(term).is_positive()).map(|term| term.variable)
    }

    /// The variables whose owners gain from `variable` at a positive slope.
    fn followers(&self, variable: VariableId) -> impl Iterator<Item = VariableId> {
        dependants(self.setting, variable).filter(|(_, term)| self.slope(term).is_positive()).map(|(theirs, _)| theirs)
    }

    /// `leaders`, then the rest of `group` in an order in which each is supported by an earlier one.
    pub(super) fn following(&self, leaders: impl Iterator<Item = VariableId>, group: &[VariableId]) -> Vec<VariableId> {
        let members = positions(group);
        spread(leaders, |variable| self.followers(variable), |variable| members.contains_key(&variable))
    }

    /// The members of `group` who are supported by an open end outside it.
    pub(super) fn on_open_ends(&self, group: &[VariableId]) -> impl Iterator<Item = VariableId> {
        let members = positions(group);
        group.iter().copied().filter(move |&variable| {
            self.supports(variable).any(|support| self.sets[support].is_open() && !members.contains_key(&support))
        })
    }

    /// The matrix `A` of `group`.
    pub(super) fn matrix(&self, group: &[VariableId]) -> Vec<Row> {
        let members = positions(group);
        let row = |&variable: &VariableId| {
            let terms = terms_of(self.setting, self.setting.owner(variable)).iter();
            let entries = terms.filter_map(|term| Some((*members.get(&term.variable)?, -self.slope(term))));
            entries.filter(|(_, entry)| !entry.is_zero()).collect()
        };
        group.iter().map(row).collect()
    }
}

fn positive_part(group: &[VariableId], values: &[Rational]) -> Vec<Rate> {
    group.iter().copied().zip(values.iter().cloned()).filter(|(_, value)| value.is_positive()).collect()
}

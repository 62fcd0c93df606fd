//! Variables with no limit that support each other, so that step 7 alone never bounds any of them.
//!
//! Past all breakpoints the utilities of a strongly connected group are `b - A·x`, with `A` as for any slide.
//! If growth costs everybody, the group is bounded. If it is neutral, the group is bounded just if it is at a
//! loss there. Otherwise growth can pay for everybody.

use concessions_model::{Rational, VariableId};

use super::Descent;
use crate::additive::terms_of;
use crate::graph::{components, positions};
use crate::system::{self, Growth, Row, Solution};
use crate::{Elimination, Error, Interval};

impl Descent<'_, '_> {
    /// Bounds each group in `component` that has no limit so far and cannot pay for growing.
    pub(super) fn slide_from_infinity(&mut self, component: &[VariableId]) -> Result<(), Error> {
        let unlimited: Vec<_> = component.iter().copied().filter(|&v| self.sets[v] == Interval::Unlimited).collect();
        for group in components(&unlimited, |variable| self.supports(variable)) {
            match group[..] {
                [variable] => self.step(variable)?,
                _ => self.bound_group(&group)?,
            }
        }
        Ok(())
    }

    fn bound_group(&mut self, group: &[VariableId]) -> Result<(), Error> {
        if !group.iter().all(|&variable| self.has_cost_slope(variable)) {
            return Ok(());
        }
        let members = positions(group);
        let base: Vec<_> = group.iter().map(|&v| self.breakpoints(v).last().cloned().unwrap_or_default()).collect();
        let utility = |&variable: &VariableId| {
            let terms = terms_of(self.setting, self.setting.owner(variable)).iter();
            let values = terms.map(|term| match members.get(&term.variable) {
                Some(&member) => Some(term.curve.value(&base[member])),
                None => self.sets[term.variable].limit(&term.curve),
            });
            Some(values.sum::<Option<Rational>>()? - self.setting.reserve(self.setting.owner(variable)))
        };
        // One who gains without limit from outside can pay for the whole group.
        let Some(utilities) = group.iter().map(utility).collect::<Option<Vec<_>>>() else { return Ok(()) };
        let matrix = self.matrix(group);
        let (order, offsets, rates) = match system::growth(&matrix, self.run)? {
            Growth::Costs(rates) => {
                let times = utilities.iter().zip(&matrix).map(|(utility, row)| utility / system::product(row, &rates));
                let time = times.fold(Rational::ZERO, Rational::max);
                (group.to_vec(), rates.iter().map(|rate| rate * &time).collect(), rates)
            }
            Growth::Neutral(rates) => {
                let offsets = self.balance(&matrix, &utilities, &rates)?;
                let order = match (&utilities[0] - system::product(&matrix[0], &offsets)).signum() {
                    -1 => self.following(std::iter::once(group[0]), group),
                    0 => self.following(self.on_open_ends(group), group),
                    _ => Vec::new(),
                };
                (order, offsets, rates)
            }
            Growth::Pays => return Ok(()),
        };
        if !order.is_empty() {
            let ends = order.iter().map(|v| members[v]).map(|m| (group[m], &base[m] + &offsets[m], rates[m].clone()));
            self.slide_together(&order, Elimination::SlideFromInfinity(ends.collect()));
        }
        Ok(())
    }

    /// Offsets, none negative, that bring all `utilities` but the first to 0. `null` is a positive null vector.
    fn balance(&mut self, matrix: &[Row], utilities: &[Rational], null: &[Rational]) -> Result<Vec<Rational>, Error> {
        let mut pinned = matrix.to_vec();
        pinned[0] = vec![(0, Rational::ONE)];
        let Solution::Unique(offsets) = system::solve(&pinned, utilities, self.run)? else {
            unreachable!("every proper principal block of an irreducible singular M-matrix is regular")
        };
        let time = offsets.iter().zip(null).map(|(offset, rate)| -offset / rate).max().unwrap_or_default();
        Ok(offsets.iter().zip(null).map(|(offset, rate)| offset + rate * &time).collect())
    }
}

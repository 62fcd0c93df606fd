//! What the exact relaxation says about a node: that it is done with, or where to cut it.
//!
//! Open corners need care. A node that is feasible only at an open corner holds no deal. One whose best
//! mixture is open may still reach the same value elsewhere. If it does not, it approaches that value exactly
//! when the mixture's own pieces hold some deal, since every point on the way from there is a deal too.

use concessions_lp::program::Stopped;
use concessions_model::{Rational, Stop};

use super::hull::{Hull, Mixture, Relaxed};
use super::ladder::Span;
use super::ledger::{Ledger, Quest};
use super::proof::Weights;
use super::simplex::Basis;
use super::table::Table;

/// A division of a ladder's allowed pieces.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cut {
    pub ladder: usize,
    /// The first piece of the upper side.
    pub piece: usize,
}

pub(super) enum Ruling {
    /// The node holds nothing that is not in the ledger, as these weights show.
    Close(Weights),
    /// The node must be cut. No deal in it exceeds the bound, if there is one.
    Branch(Cut, Option<Rational>),
    /// The ledger is fulfilled.
    Finish,
}

/// A node, as exact arithmetic looks at it.
pub(super) struct Hearing<'a> {
    pub table: &'a Table<'a>,
    pub domain: &'a [Span],
    pub basis: &'a Basis,
    pub ledger: &'a mut Ledger,
    pub stop: &'a Stop,
}

impl Hearing<'_> {
    /// `trusted` says whether the basis is believed to be optimal.
    pub fn rule(mut self, trusted: bool) -> Result<Ruling, Stopped> {
        let hull = Hull::new(self.table, self.domain, self.basis);
        match hull.best(trusted.then_some(self.basis), self.stop)? {
            Relaxed::Empty(weights) => Ok(Ruling::Close(weights)),
            Relaxed::Unbounded(mixtures, rates, gain) => self.unbounded(&hull, &mixtures, rates, &gain),
            Relaxed::Optimal(mixtures, value, duals) => {
                let ruling = self.optimal(&hull, mixtures, &value, duals)?;
                Ok(if self.ledger.is_fulfilled() { Ruling::Finish } else { ruling })
            }
        }
    }

    fn optimal(
        &mut self,
        hull: &Hull,
        mut best: Vec<Mixture>,
        value: &Rational,
        duals: Weights,
    ) -> Result<Ruling, Stopped> {
        let target = self.ledger.target();
        if !target.is_met_by(value) {
            return Ok(self.close(value, duals));
        }
        let is_tie = *value == target.value;
        if self.is_open(&best) && (is_tie || self.cut(&best).is_none()) {
            match hull.attain(value, self.stop)? {
                Ok(attaining) => best = attaining,
                Err(weights) if is_tie => return Ok(self.close(value, weights)),
                Err(_) => return self.approach(hull, &best, value, duals),
            }
        }
        if let Some(cut) = self.cut(&best) {
            return Ok(Ruling::Branch(cut, Some(value.clone())));
        }
        self.ledger.offer(self.values(&best), value.clone());
        Ok(self.close(value, duals))
    }

    /// `limit` is the node's best and lies within one piece of each variable, but nothing attains its `value`.
    fn approach(
        &mut self,
        hull: &Hull,
        limit: &[Mixture],
        value: &Rational,
        duals: Weights,
    ) -> Result<Ruling, Stopped> {
        let deal = match self.deal_beside(hull, limit, Some(value))? {
            Ok(deal) => deal,
            Err(ruling) => return Ok(ruling),
        };
        let leeway = self.ledger.leeway(value);
        let between = |near: Rational, far: Rational| &near + (far - &near) * &leeway;
        let values = self.values(limit).into_iter().zip(self.values(&deal)).map(|(near, far)| between(near, far));
        self.ledger.offer(values.collect(), between(value.clone(), self.worth(&deal)));
        self.ledger.approached = value.clone();
        Ok(self.close(value, duals))
    }

    /// A direction along tails is real only for variables that are in their last piece, and from a real deal.
    fn unbounded(
        &mut self,
        hull: &Hull,
        start: &[Mixture],
        rates: Vec<Rational>,
        gain: &Rational,
    ) -> Result<Ruling, Stopped> {
        let mut growing = (0..rates.len()).filter(|&ladder| rates[ladder].is_positive());
        let undecided = growing.find(|&ladder| self.domain[ladder].first < self.domain[ladder].last);
        let cut = undecided.map(|ladder| Cut { ladder, piece: self.domain[ladder].last as usize });
        if let Some(cut) = cut.or_else(|| self.cut(start)) {
            return Ok(Ruling::Branch(cut, None));
        }
        let beside = if self.is_open(start) { self.deal_beside(hull, start, None)? } else { Ok(start.to_vec()) };
        let deal = match beside {
            Ok(deal) => deal,
            Err(ruling) => return Ok(ruling),
        };
        let (mut values, worth) = (self.values(&deal), self.worth(&deal));
        let length = match &self.ledger.quest {
            Quest::Best(_) => {
                (self.ledger.values, self.ledger.worth, self.ledger.rates) = (values, worth, Some(rates));
                return Ok(Ruling::Finish);
            }
            Quest::AtLeast(target) => ((target - &worth) / gain).max(Rational::ZERO),
            Quest::Positive => Rational::ONE,
        };
        values.iter_mut().zip(rates).for_each(|(value, rate)| *value += rate * &length);
        self.ledger.offer(values, worth + gain * length);
        Ok(Ruling::Finish)
    }

    /// A deal in the same pieces as `limit`, or else the ruling on a node with this `bound`.
    fn deal_beside(
        &self,
        hull: &Hull,
        limit: &[Mixture],
        bound: Option<&Rational>,
    ) -> Result<Result<Vec<Mixture>, Ruling>, Stopped> {
        let piece = |index: usize| self.table.ladders[index].piece_of(self.domain[index], limit[index].used().first);
        let leaf: Vec<_> = (0..limit.len()).map(|index| Span::only(piece(index))).collect();
        if let Ok(deal) = Hull::new(self.table, &leaf, self.basis).attain(&Rational::ZERO, self.stop)? {
            return Ok(Ok(deal));
        }
        Ok(Err(match hull.attain(&Rational::ZERO, self.stop)? {
            Err(weights) => Ruling::Close(weights),
            Ok(elsewhere) => {
                // Cutting off an open corner is what changes the node's best, so those are tried first.
                let apart = |ladder: usize| {
                    let own = self.table.ladders[ladder].pieces[piece(ladder)];
                    let both = own.join(elsewhere[ladder].used());
                    (both != own).then(|| Cut { ladder, piece: piece(ladder) + usize::from(both.last > own.last) })
                };
                let open = (0..limit.len()).filter(|&index| limit[index].is_open(self.table.ladders[index]));
                let cut = open.chain(0..limit.len()).find_map(apart).expect("the mixtures lie outside the leaf");
                Ruling::Branch(cut, bound.cloned())
            }
        }))
    }

    fn close(&mut self, bound: &Rational, weights: Weights) -> Ruling {
        self.ledger.leave(Some(bound.clone()));
        Ruling::Close(weights)
    }

    /// A cut through a mixture that is not within one piece.
    fn cut(&self, mixtures: &[Mixture]) -> Option<Cut> {
        mixtures.iter().map(Mixture::used).enumerate().find_map(|(ladder, used)| {
            let middle = f64::from(used.first + used.last) / 2.0;
            Some(Cut { ladder, piece: self.table.ladders[ladder].cut(self.domain[ladder], used, middle)? })
        })
    }

    fn is_open(&self, mixtures: &[Mixture]) -> bool {
        mixtures.iter().zip(&self.table.ladders).any(|(mixture, ladder)| mixture.is_open(ladder))
    }

    fn values(&self, mixtures: &[Mixture]) -> Vec<Rational> {
        mixtures.iter().zip(&self.table.ladders).map(|(mixture, ladder)| mixture.x(ladder)).collect()
    }

    fn worth(&self, mixtures: &[Mixture]) -> Rational {
        mixtures.iter().zip(&self.table.ladders).map(|(mixture, ladder)| mixture.worth(ladder)).sum()
    }
}

//! Leximin in a concave setting with curves, by raising a level.
//!
//! Each round raises the least share of the parties that are not yet settled. A party whose row has a positive weight can have
//! no more in any of the [ties](super::ties), so all such are settled at once. So are those whose utility can no longer change.

use concessions_model::{AgentId, Bound, Deal, Rational, Verdict};

use super::nobody::for_nobody;
use super::ranks::Ranks;
use super::ties::Ties;
use crate::Error;
use crate::inquiry::Inquiry;
use crate::variant::{Finding, Variant};

pub(super) struct Levels<'a, 't> {
    ranks: Ranks<'a>,
    ties: &'t mut Ties<'a>,
    /// For each party.
    is_settled: Vec<bool>,
}

/// A verdict that ends the search.
type Ending = Option<Verdict>;

impl<'a, 't> Levels<'a, 't> {
    /// If `ranks` hold an objective, `ties` must be the best for it.
    pub fn new(ranks: Ranks<'a>, ties: &'t mut Ties<'a>, known: impl IntoIterator<Item = Deal>) -> Self {
        ties.deal = known.into_iter().max_by_key(|deal| ranks.sorted(deal));
        let mut levels = Self { is_settled: vec![false; ranks.parties.len()], ranks, ties };
        let own_rows: Vec<_> = levels.ranks.parties.iter().map(|(agent, _)| *agent).collect();
        levels.settle(&own_rows);
        levels
    }

    pub fn solve(mut self, inquiry: &mut Inquiry) -> Result<Verdict, Error> {
        let count = self.ranks.parties.len();
        if count == 0 && !self.ranks.is_holding() {
            return for_nobody(self.ranks.setting, self.ties.deal.as_ref(), inquiry);
        }
        while self.is_settled.contains(&false) {
            if self.ties.face.is_point {
                // Only floats say so.
                self.ties.is_exact = false;
                break;
            }
            if let Some(verdict) = self.raise(inquiry)? {
                return Ok(verdict);
            }
        }
        let deal = self.ties.deal.clone().expect("a level is settled by a deal");
        let bound = Bound::Ranked { settled: count, next: None };
        Ok(if self.ties.is_exact { Verdict::Optimal(deal) } else { Verdict::WithinGap(deal, bound) })
    }

    /// A deal in which as many parties as possible gain, or the verdict if there is none to go on from.
    pub fn most_gainers(mut self, inquiry: &mut Inquiry) -> Result<Result<Deal, Verdict>, Error> {
        while self.is_settled.contains(&false) && !self.level().is_positive() {
            if let Some(verdict) = self.raise(inquiry)? {
                return Ok(Err(verdict));
            }
        }
        Ok(Ok(self.ties.deal.clone().expect("a level is settled by a deal")))
    }

    fn shares(&self) -> Vec<Rational> {
        let zeros = || vec![Rational::ZERO; self.is_settled.len()];
        self.ties.deal.as_ref().map_or_else(zeros, |deal| self.ranks.shares(deal))
    }

    /// The least share of the parties that are not settled.
    fn level(&self) -> Rational {
        let open = self.shares().into_iter().zip(&self.is_settled).filter(|(_, is_settled)| !**is_settled);
        open.map(|(share, _)| share).min().unwrap_or_default()
    }

    /// One round, which settles at least one party.
    fn raise(&mut self, inquiry: &mut Inquiry) -> Result<Ending, Error> {
        if inquiry.is_out_of_time() {
            return Ok(Some(self.stopped(None)));
        }
        let is_first = !self.is_settled.contains(&true) && !self.ranks.is_holding();
        let (program, rows) = self.program();
        let gauge = Some(self.gauge());
        let Finding { verdict, bound } = self.ties.keep_best_of(program, inquiry.gap.clone(), gauge, inquiry)?;
        match verdict {
            Verdict::Optimal(_) | Verdict::WithinGap(..) => {}
            Verdict::None | Verdict::Unbounded(_) => return Ok(Some(verdict)),
            // Later bounds hold only among the ties.
            _ => return Ok(Some(self.stopped(bound.filter(|_| is_first)))),
        }
        if !self.settle(&rows) {
            // The weights are too faint to tell, so the parties at the level stay there.
            let level = self.level();
            self.shares()
                .iter()
                .zip(&mut self.is_settled)
                .for_each(|(share, is_settled)| *is_settled |= *share == level);
            self.ties.is_exact = false;
        }
        Ok(None)
    }

    /// The program of a round, and the row that holds each party to the level or to what it is settled at.
    fn program(&self) -> (Variant<'a>, Vec<AgentId>) {
        let mut variant = Variant::new(self.ranks.setting);
        let level = variant.variable(None, self.level());
        variant.add_line(variant.judge(), level, 1);
        let (mut rows, mut claims) = (Vec::new(), Vec::new());
        for (((agent, scale), share), &is_settled) in self.ranks.parties.iter().zip(self.shares()).zip(&self.is_settled)
        {
            if self.ranks.is_holding() {
                // The objective is kept by what the parties claim, so their own rows always bind.
                let claim = variant.variable(None, share.clone());
                let row = variant.row(if is_settled { share } else { Rational::ZERO });
                variant.add_line(*agent, claim, -scale);
                variant.add_line(row, claim, 1);
                if !is_settled {
                    variant.add_line(row, level, -1);
                }
                rows.push(row);
                claims.push(claim);
                continue;
            }
            match is_settled {
                true => variant.demand(*agent, &(scale * share)),
                false => variant.add_line(*agent, level, -scale),
            }
            rows.push(*agent);
        }
        self.ranks.hold(&mut variant, self.ties.deal.as_ref(), &Rational::ZERO, &claims);
        (variant, rows)
    }

    /// Near a level of 0, the gap is measured by the size of an average party's curves.
    fn gauge(&self) -> Vec<Rational> {
        let mut gauge = vec![Rational::ZERO; self.ranks.setting.agents().len()];
        let count = Rational::from(self.ranks.parties.len());
        self.ranks.parties.iter().for_each(|(agent, scale)| gauge[agent.index()] = Rational::ONE / (scale * &count));
        gauge
    }

    /// Settles the parties whose `rows` bind, and those whose utility is fixed. Says whether any of them is new.
    fn settle(&mut self, rows: &[AgentId]) -> bool {
        let face = &self.ties.face;
        let is_set = |flags: &[bool], row: &AgentId| flags.get(row.index()) == Some(&true);
        let mut is_any_new = false;
        for (((agent, _), row), is_settled) in self.ranks.parties.iter().zip(rows).zip(&mut self.is_settled) {
            if !*is_settled && (is_set(&face.binds, row) || is_set(&face.is_fixed, agent)) {
                *is_settled = true;
                is_any_new = true;
            }
        }
        is_any_new
    }

    /// The verdict when time is up. No deal's next share exceeds `next`.
    fn stopped(&self, next: Option<Rational>) -> Verdict {
        let level = self.level();
        let is_known = |(share, is_settled): &(Rational, &bool)| **is_settled && *share <= level;
        let settled = self.shares().into_iter().zip(&self.is_settled).filter(is_known).count();
        Verdict::Stopped(self.ties.deal.clone(), Bound::Ranked { settled, next })
    }
}

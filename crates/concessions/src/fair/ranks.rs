//! The program that maximises the sum of the k least shares, while the lesser ones stay as they are.
//!
//! A party's *share* is its gain divided by its scale. The sum of the k least is the most that `k·t - Σ max(0, t - share)`
//! comes to for any t (Ogryczak and Śliwiński), which takes only lines. A level v that is settled is kept by one row,
//! which holds `Σ min(share, v)` to what it is.

use concessions_model::{AgentId, Curve, Deal, Objective, Rational, Setting};

use crate::variant::{Extra, Variant};

pub(super) struct Ranks<'a> {
    pub setting: &'a Setting,
    /// The parties, in order, each with its positive scale.
    pub parties: Vec<(AgentId, Rational)>,
    /// An objective that must keep this value.
    held: Option<(Objective, Rational)>,
    /// What is added to every share, so that not even that of a party who is outvoted is negative.
    pub lift: Rational,
    /// Whether losses count as 0 instead.
    is_clipped: bool,
}

/// What one program asks.
pub(super) struct Stage<'a> {
    /// How many of the least shares are summed.
    pub count: usize,
    /// The deal to beat.
    pub incumbent: Option<&'a Deal>,
    /// The levels that are kept, in increasing order. No share falls below the first, and the sum is measured from it.
    pub levels: &'a [Rational],
    /// No share counts for more than this.
    pub cap: Option<Rational>,
    /// If the levels are known only nearly, the size of the share that is sought. They may then give a little.
    pub size: Option<Rational>,
}

impl Stage<'_> {
    pub fn origin(&self) -> Rational {
        self.levels.first().cloned().unwrap_or_default()
    }

    /// The sum for these shares, which are in increasing order.
    pub fn value(&self, sorted: &[Rational]) -> Rational {
        let capped = |share: &Rational| self.cap.iter().fold(share, Ord::min) - self.origin();
        sorted[..self.count].iter().map(capped).sum()
    }
}

impl<'a> Ranks<'a> {
    pub fn new(setting: &'a Setting, parties: Vec<(AgentId, Rational)>) -> Self {
        let deepest = |(agent, scale): &(AgentId, Rational)| {
            Some((setting.reserve(*agent) - setting.least_utility(*agent).ok()?) / scale)
        };
        let lift = parties.iter().filter_map(deepest).max().unwrap_or_default().ceil();
        Self { setting, parties, held: None, lift, is_clipped: false }
    }

    /// With every loss counted as a share of 0.
    pub fn clipped(self) -> Self {
        Self { lift: Rational::ZERO, is_clipped: true, ..self }
    }

    /// Among the deals in which `objective` has at least `value`. No party may be left out.
    pub fn holding(self, objective: Objective, value: Rational) -> Self {
        Self { held: Some((objective, value)), ..self }
    }

    /// Whether `deal` keeps the objective, if that is held, to within this share of it.
    pub fn keeps(&self, deal: &Deal, loss: &Rational) -> bool {
        self.held.as_ref().is_none_or(|(objective, value)| objective.value(deal) >= value - value.abs() * loss)
    }

    pub fn is_holding(&self) -> bool {
        self.held.is_some()
    }

    /// In the order of the parties.
    pub fn shares(&self, deal: &Deal) -> Vec<Rational> {
        let share = |(agent, scale): &(AgentId, Rational)| deal.gain(self.setting, *agent) / scale + &self.lift;
        self.parties.iter().map(|party| share(party).max(Rational::ZERO)).collect()
    }

    pub fn sorted(&self, deal: &Deal) -> Vec<Rational> {
        let mut shares = self.shares(deal);
        shares.sort_unstable();
        shares
    }

    pub fn program(&self, stage: &Stage) -> Variant<'a> {
        let mut variant = if self.is_clipped { Variant::clipped(self.setting) } else { Variant::new(self.setting) };
        let origin = stage.origin();
        let judge = variant.judge();
        let above = |share: &Rational| share - &origin;
        let zeros = || vec![origin.clone(); self.parties.len()];
        let shares = stage.incumbent.map_or_else(zeros, |deal| self.shares(deal));
        let kth = shares.clone().select_nth_unstable(stage.count - 1).1.clone();
        let kth = stage.cap.iter().fold(&kth, Ord::min);
        // The sum of all shares needs no level. One could rise for ever with every shortfall, which floats cannot bound.
        let is_plain_sum = stage.count > 1 && stage.count == self.parties.len() && stage.cap.is_none();
        let level = (!is_plain_sum).then(|| variant.variable(stage.cap.as_ref().map(above), above(kth)));
        level.inspect(|&level| variant.add_line(judge, level, stage.count));
        self.parties.iter().for_each(|(agent, scale)| variant.demand(*agent, &(scale * (&origin - &self.lift))));
        if let Some(level) = level.filter(|_| stage.count == 1 && self.held.is_none()) {
            self.parties.iter().for_each(|(agent, scale)| variant.add_line(*agent, level, -scale));
            return variant;
        }
        let mut claims = Vec::new();
        for ((agent, scale), share) in self.parties.iter().zip(&shares) {
            let claim = variant.variable(None, above(share));
            variant.add_line(*agent, claim, -scale);
            claims.push(claim);
            let Some(level) = level else {
                variant.add_line(judge, claim, 1);
                continue;
            };
            let shortfall = variant.variable(None, (kth - share).max(Rational::ZERO));
            let reaches_level = variant.row(Rational::ZERO);
            variant.add_line(judge, shortfall, -1);
            for (extra, slope) in [(claim, 1), (shortfall, 1), (level, -1)] {
                variant.add_line(reaches_level, extra, slope);
            }
        }
        let mut floors: Vec<_> = self.parties.iter().map(|(agent, scale)| (*agent, scale * &origin)).collect();
        for kept in stage.levels.iter().skip(1) {
            let row = variant.row(shares.iter().map(|share| above(share.min(kept))).sum());
            floors.push((row, kept.clone()));
            let height = above(kept);
            let up_to = Curve::linear([(&height, &height), (&(&height + &height), &height)]).expect("levels increase");
            claims.iter().for_each(|&claim| variant.add_curve(row, claim, up_to.clone()));
        }
        floors.extend(self.hold(&mut variant, stage.incumbent, &origin, &claims));
        stage.size.iter().for_each(|size| variant.let_give(floors.drain(..), size));
        variant
    }

    /// Adds the row that keeps the objective, given each party's claim to a share above `origin`. Returns it with
    /// its size.
    pub fn hold(
        &self,
        variant: &mut Variant,
        incumbent: Option<&Deal>,
        origin: &Rational,
        claims: &[Extra],
    ) -> Option<(AgentId, Rational)> {
        let ((objective, value), deal) = self.held.as_ref().zip(incumbent)?;
        let (row, mut floor) = (variant.row(Rational::ZERO), value.clone());
        for ((agent, scale), &claim) in self.parties.iter().zip(claims) {
            floor -= objective.weight(*agent) * (self.setting.reserve(*agent) + scale * (origin - &self.lift));
            variant.add_line(row, claim, objective.weight(*agent) * scale);
        }
        // Any other agent has no least utility, so it claims more or less than it has now.
        for agent in self.setting.agents().filter(|&agent| !self.setting.is_party(agent)) {
            let (weight, utility) = (objective.weight(agent), &deal.utilities()[agent.index()]);
            floor -= weight * utility;
            variant.set_floor(agent, utility.clone());
            for sign in [1, -1].map(Rational::from) {
                let claim = variant.variable(None, Rational::ZERO);
                variant.add_line(agent, claim, -&sign);
                variant.add_line(row, claim, sign * weight);
            }
        }
        variant.set_floor(row, floor);
        Some((row, value.abs()))
    }
}

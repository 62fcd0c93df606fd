//! What each limit on a total costs.
//!
//! Where choices are not continuous, a limit can cost welfare although the best deal leaves room under it. Most
//! such limits cost nothing, and one solve with all of them lifted shows that. In a concave setting, so does a price of 0.

use concessions_model::{Answer, Deal, Limit, Method, Objective, Rational, Setting, TotalId, Verdict};

use super::Condition;
use super::amount::{Amount, Supremum};
use crate::inquiry::Inquiry;
use crate::threads;

/// The welfare that one limit costs, while every other limit and every veto stays.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LimitCost {
    /// The total.
    pub total: TotalId,
    /// Which of its limits.
    pub limit: Limit,
    /// The best welfare without the limit, less the best with it. The limit binds if this is above 0.
    pub cost: Amount,
    /// In a concave setting, the rate at which the best welfare rises as the limit is eased. It is never negative. There is none
    /// if the search was stopped, or if [no finite rate](Answer::prices) may exist.
    pub price: Option<Rational>,
}

/// The cost of every limit, if `best` has a deal.
pub(super) fn costs(setting: &Setting, best: &Answer, inquiry: &mut Inquiry) -> Vec<LimitCost> {
    let Some(deal) = best.deal() else { return Vec::new() };
    let limits: Vec<_> = setting.limits().map(|(total, limit, _)| (total, limit)).collect();
    let lifting = Lifting { setting, best, deal, limits };
    let prices: Vec<_> = lifting.limits.iter().map(|&(total, limit)| price(best, total, limit)).collect();
    // The weights that prove the bound do so without a limit that has no price.
    let free = |price: &Option<Rational>| price.as_ref().filter(|price| price.is_zero()).map(|_| lifting.cost_by(best));
    let mut costs: Vec<_> = prices.iter().map(free).collect();
    lifting.slack_together(&mut costs, &mut inquiry.share());

    // A setting can be far harder without some limit, so each gets a share of the time before any gets the rest.
    let open: Vec<_> = (0..costs.len()).filter(|&index| costs[index].is_none()).collect();
    let in_share = |&index: &usize| {
        let share = &mut inquiry.share();
        (lifting.alone(index, share), share.is_stopped)
    };
    // The search has threads of its own.
    let found = match best.method {
        Method::Lp => threads::map(&open, &inquiry.options(Objective::default(), None), |index, _| in_share(index)),
        _ => open.iter().map(in_share).collect(),
    };
    let mut unfinished = Vec::new();
    for (index, (cost, is_stopped)) in open.into_iter().zip(found) {
        costs[index] = cost;
        unfinished.extend(is_stopped.then_some(index));
    }
    for index in unfinished {
        costs[index] = lifting.alone(index, inquiry).into_iter().chain(costs[index].take()).reduce(Amount::and);
    }
    let costs = costs.into_iter().map(|cost| cost.unwrap_or(Amount::UNKNOWN));
    let limits = lifting.limits.iter().zip(costs).zip(prices);
    limits.map(|((&(total, limit), cost), price)| LimitCost { total, limit, cost, price }).collect()
}

/// To ease a `max` is to move it up, and to ease a `min` is to move it down.
fn price(best: &Answer, total: TotalId, limit: Limit) -> Option<Rational> {
    let prices = best.prices.as_ref()?;
    let (_, upwards) = &prices[prices.binary_search_by_key(&total, |(total, _)| *total).ok()?];
    let eased = match limit {
        Limit::Max => upwards.clone(),
        Limit::Min => -upwards,
    };
    Some(eased.max(Rational::ZERO))
}

/// Limits are known by their places in `limits`.
struct Lifting<'a> {
    setting: &'a Setting,
    best: &'a Answer,
    deal: &'a Deal,
    limits: Vec<(TotalId, Limit)>,
}

impl Lifting<'_> {
    /// Fills in the open costs that follow from lifting together the limits under which the deal leaves room.
    fn slack_together(&self, costs: &mut [Option<Amount>], inquiry: &mut Inquiry) {
        let is_open_and_slack = |&index: &usize| costs[index].is_none() && self.room(index, self.deal).is_positive();
        let mut group: Vec<_> = (0..costs.len()).filter(is_open_and_slack).collect();
        while group.len() > 1 {
            let Some(lifted) = self.best_without(&group, inquiry) else { return };
            let (Verdict::Optimal(found) | Verdict::WithinGap(found, _)) = &lifted.verdict else { return };
            let cost = self.cost_by(&lifted);
            let (broken, kept): (Vec<_>, _) = group.iter().partition(|&&index| self.room(index, found).is_negative());
            if cost.is_zero() || broken.is_empty() {
                return group.iter().for_each(|&index| costs[index] = Some(cost.clone()));
            }
            // An outcome that breaks one limit is the best without that one alone.
            if let [only] = broken[..] {
                costs[only] = Some(cost);
            }
            group = kept;
        }
    }

    fn alone(&self, index: usize, inquiry: &mut Inquiry) -> Option<Amount> {
        self.best_without(&[index], inquiry).map(|lifted| self.cost_by(&lifted))
    }

    fn room(&self, index: usize, deal: &Deal) -> Rational {
        let (total, limit) = self.limits[index];
        limit.room(Condition::Limit(total, limit).level(self.setting), &deal.totals()[total.index()])
    }

    fn best_without(&self, lifted: &[usize], inquiry: &mut Inquiry) -> Option<Answer> {
        if inquiry.is_out_of_time() {
            return None;
        }
        let mut variant = self.setting.clone();
        for (total, limit) in lifted.iter().map(|&index| self.limits[index]) {
            variant.set_limit(total, limit, None);
        }
        inquiry.best(&variant, Some(self.deal.outcome()))
    }

    fn cost_by(&self, lifted: &Answer) -> Amount {
        match lifted.verdict {
            Verdict::Unbounded(_) => Amount::Infinite,
            _ => Amount::difference(&Supremum::of(lifted), &Supremum::of(self.best)),
        }
    }
}

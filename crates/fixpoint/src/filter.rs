//! Algorithm 1 extended to several variables per agent (Proposition 4): sound, but not complete.
//!
//! `X_i` is now a set of vectors. Utilities are additive, so it is always the vectors whose cost lies within a
//! budget, and the most that one agent can receive from another is a knapsack over the other's variables.
//! Different agents may count on different vectors from the same agent, which is why impossible values survive.

use std::collections::VecDeque;

use concessions_model::{AgentId, Options, Outcome, Rational, Setting, Term, VariableId};

use crate::additive::{terms_of, terms_on};
use crate::error::{monotone, plain};
use crate::response::{affordable, budget, own_curve};
use crate::run::Run;
use crate::sets::Sets;
use crate::{Error, Interval};

/// How often an agent's set may narrow, beyond once for each of its own breakpoints.
const SPARE_ROUNDS: usize = 64;
/// A knapsack that needs more states than this, in all, is replaced by the sum of its items.
const KNAPSACK_STATES: usize = 1 << 14;

/// Sets that hold every feasible outcome of a concessions setting with only negative externalities.
///
/// What they hold need not be feasible, and they can be nontrivial when no deal exists. On steps they are the
/// paper's. They are larger where work would otherwise have no bound: on slopes, in large knapsacks, after
/// many rounds, and when stopped.
#[derive(Clone, Debug)]
pub struct Filter<'a> {
    setting: &'a Setting,
    /// The costs that each agent might bear.
    budgets: Vec<Interval>,
    sets: Vec<Interval>,
}

impl<'a> Filter<'a> {
    /// Runs the extension until nothing changes, or until the stop condition of `options`. It refuses a setting that
    /// is not [plain](concessions_model::Classification::plain).
    pub fn new(setting: &'a Setting, options: &Options) -> Result<Self, Error> {
        plain(setting, "a plain setting to filter several variables per agent")?;
        monotone(setting)?;
        let budgets = vec![Interval::Unlimited; setting.agents().len()];
        let mut filter = Self { setting, budgets, sets: Sets::whole(setting).intervals };
        let rounds =
            |agent| SPARE_ROUNDS + own_terms(setting, agent).map(|own| own.curve.points().len()).sum::<usize>();
        let mut rounds_left: Vec<_> = setting.agents().map(rounds).collect();
        let mut queue: VecDeque<_> = setting.agents().collect();
        let (mut queued, mut run) = (vec![true; queue.len()], Run::new(options));
        while let Some(agent) = queue.pop_front().filter(|_| run.step().is_ok()) {
            queued[agent.index()] = false;
            if rounds_left[agent.index()] == 0 || !filter.narrow(agent) {
                continue;
            }
            rounds_left[agent.index()] -= 1;
            for term in setting.controls(agent).flat_map(|variable| terms_on(setting, variable)) {
                if term.agent != agent && !std::mem::replace(&mut queued[term.agent.index()], true) {
                    queue.push_back(term.agent);
                }
            }
        }
        Ok(filter)
    }

    /// The values of `variable` that survive.
    pub fn set(&self, variable: VariableId) -> &Interval {
        &self.sets[variable.index()]
    }

    /// Whether every agent's vector in `outcome` survives. If not, the outcome is not feasible.
    pub fn admits(&self, outcome: &Outcome) -> bool {
        self.setting.agents().all(|agent| {
            let own: Rational = own_terms(self.setting, agent).map(|own| own.curve.value(&outcome[own.variable])).sum();
            self.budgets[agent.index()].contains(&-own)
        })
    }

    /// Step 7. It says whether the others need to know.
    fn narrow(&mut self, agent: AgentId) -> bool {
        let setting = self.setting;
        let by_owner = terms_of(setting, agent).chunk_by(|a, b| setting.owner(a.variable) == setting.owner(b.variable));
        let gifts = by_owner.filter(|terms| setting.owner(terms[0].variable) != agent).map(|terms| self.gift(terms));
        let budget = gifts.fold(Interval::Closed(Rational::ZERO), |sum, gift| match (sum, gift) {
            (Interval::Unlimited, _) | (_, Interval::Unlimited) => Interval::Unlimited,
            (Interval::Closed(a), Interval::Closed(b)) => Interval::Closed(a + b),
            (Interval::Closed(a) | Interval::Open(a), Interval::Closed(b) | Interval::Open(b)) => Interval::Open(a + b),
        });
        if budget >= self.budgets[agent.index()] {
            return false;
        }
        let mut changed = setting.controls(agent).len() > 1;
        for Term { variable, curve, .. } in own_terms(setting, agent) {
            let response = affordable(Some(curve), &budget, self.set(*variable));
            let set = if curve.is_steps() { response.set } else { response.shortened(self.set(*variable)).set };
            changed |= set != *self.set(*variable);
            self.sets[variable.index()] = set;
        }
        self.budgets[agent.index()] = budget;
        changed
    }

    /// The most that `terms`, which are on one agent's variables, can give together.
    fn gift(&self, terms: &[Term]) -> Interval {
        let separately = budget(terms.iter().map(|term| (&term.curve, self.set(term.variable))));
        let together = (terms.len() > 1).then(|| self.knapsack(terms)).flatten();
        together.map(Interval::Closed).into_iter().fold(separately, Interval::min)
    }

    /// Dynamic programming over the pairs of cost and gain that no other pair beats.
    fn knapsack(&self, terms: &[Term]) -> Option<Rational> {
        let budget = &self.budgets[self.setting.owner(terms[0].variable).index()];
        budget.supremum()?;
        let (mut states, mut allowance) = (vec![(Rational::ZERO, Rational::ZERO)], KNAPSACK_STATES);
        for term in terms {
            let pieces = self.pieces(term)?;
            allowance = allowance.checked_sub(states.len() * pieces.len())?;
            let sums = states.iter().flat_map(|state| pieces.iter().map(|(c, g)| (c + &state.0, g + &state.1)));
            states = sums.filter(|(cost, _)| budget.contains(cost)).collect();
            states.sort_by(|a, b| a.0.cmp(&b.0).then_with(|| b.1.cmp(&a.1)));
            states.dedup_by(|dearer, kept| dearer.1 <= kept.1);
        }
        states.pop().map(|(_, gain)| gain)
    }

    /// The least cost and the greatest gain on each piece of the curve, if all are finite.
    fn pieces(&self, Term { variable, curve, .. }: &Term) -> Option<Vec<(Rational, Rational)>> {
        let (set, own) = (self.set(*variable), own_curve(self.setting, *variable));
        let inner = set.points(curve).iter().map(|point| &point.x);
        let costs = inner.clone().map(|x| own.map_or(Rational::ZERO, |own| -own.value(x)));
        let gains = inner.map(|x| curve.value_below(x)).chain([set.limit(curve)?]);
        Some([Rational::ZERO].into_iter().chain(costs).zip(gains).collect())
    }
}

fn own_terms(setting: &Setting, agent: AgentId) -> impl Iterator<Item = &Term> {
    terms_of(setting, agent).iter().filter(move |term| setting.owner(term.variable) == agent)
}

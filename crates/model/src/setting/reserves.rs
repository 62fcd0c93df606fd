//! What happens with no deal, and so what each agent accepts.

use std::borrow::Cow;
use std::cell::OnceCell;

use crate::walk::Utility;
use crate::{AgentId, BaselineKind, Curve, Limit, Outcome, Quorum, Rational, Setting, TotalId};

impl Setting {
    /// Whether `agent` can refuse a deal.
    #[inline]
    pub fn has_veto(&self, agent: AgentId) -> bool {
        !self.participation.without_veto.contains(&agent)
    }

    /// The quorums, all of which a deal must meet.
    pub fn quorums(&self) -> &[Quorum] {
        &self.participation.quorums
    }

    /// Whether `agent` has a veto or a vote.
    #[inline]
    pub fn is_party(&self, agent: AgentId) -> bool {
        self.has_veto(agent) || self.participation.voters.contains(&agent)
    }

    /// Whether `agent` has a vote but no veto.
    #[doc(hidden)]
    pub fn may_be_outvoted(&self, agent: AgentId) -> bool {
        self.is_party(agent) && !self.has_veto(agent)
    }

    /// The agents with a veto or a vote, of whom fair goals and fronts speak.
    pub fn parties(&self) -> Vec<AgentId> {
        self.agents().filter(|&agent| self.is_party(agent)).collect()
    }

    /// The same setting with no veto and no quorum.
    #[doc(hidden)]
    pub fn imposed(&self) -> Self {
        let mut imposed = self.clone();
        imposed.participation.without_veto = self.agents().collect();
        imposed.participation.quorums.clear();
        imposed.participation.voters.clear();
        imposed.note_version();
        imposed
    }

    /// Whether `agent` surely has its reserve at `outcome`, which has these `totals`.
    pub(crate) fn reaches_reserve(&self, agent: AgentId, outcome: &Outcome, totals: &[Rational]) -> bool {
        outcome.utility_given(self, agent, totals) >= *self.sure_reserve(agent, outcome, totals, &OnceCell::new())
    }

    /// What `agent` has with no deal: its stated reserve, or else its utility at the baseline, or else 0.
    #[inline]
    pub fn reserve(&self, agent: AgentId) -> &Rational {
        static ZERO: Rational = Rational::ZERO;
        let at_baseline = || self.participation.baseline.as_ref().map(|(_, utilities)| &utilities[agent.index()]);
        self.stated_reserve(agent).or_else(at_baseline).unwrap_or(&ZERO)
    }

    /// The reserve of `agent`, if the setting states one.
    #[inline]
    pub fn stated_reserve(&self, agent: AgentId) -> Option<&Rational> {
        self.participation.reserves.get(&agent)
    }

    /// The least lower figure for the utility of `agent` at `outcome` that surely reaches its reserve. That is above
    /// the reserve if this comes from irrational values at the baseline, which `outcome` has moved away from.
    /// The baseline's totals are worked out when they are first needed.
    pub(crate) fn sure_reserve(
        &self,
        agent: AgentId,
        outcome: &Outcome,
        totals: &[Rational],
        baseline_totals: &OnceCell<Vec<Rational>>,
    ) -> Cow<'_, Rational> {
        let Some(baseline) = self.stated_baseline().filter(|_| self.stated_reserve(agent).is_none()) else {
            return Cow::Borrowed(self.reserve(agent));
        };
        let doubt = |curve: &Curve, at_baseline: &Rational, x: &Rational| {
            let [lower, upper] = curve.enclosure(at_baseline);
            if x == at_baseline { Rational::ZERO } else { upper - lower }
        };
        // Scores and interactions are exact.
        let Utility { on_variables, on_issues: _, on_totals, interactions: _ } = self.utility_of(agent);
        let on_variables = on_variables.iter().filter(|term| !term.curve.is_rational());
        let on_variables = on_variables.map(|t| doubt(&t.curve, &baseline[t.variable], &outcome[t.variable]));
        let on_totals = on_totals.iter().filter(|term| !term.curve.is_rational());
        let at_baseline = |total: TotalId| &baseline_totals.get_or_init(|| baseline.totals(self))[total.index()];
        let on_totals = on_totals.map(|t| doubt(&t.curve, at_baseline(t.total), &totals[t.total.index()]));
        Cow::Owned(on_variables.chain(on_totals).sum::<Rational>() + self.reserve(agent))
    }

    /// How the baseline is stated.
    pub fn baseline_kind(&self) -> BaselineKind {
        self.participation.baseline_kind
    }

    /// What happens with no deal. It need not be feasible. With issues there is none unless it is stated.
    pub fn baseline(&self) -> Option<Outcome> {
        self.stated_baseline().cloned().or_else(|| self.issues.is_empty().then(|| Outcome::zero(self)))
    }

    /// If the baseline is an equilibrium that is irrational or too long to be exact: the most that any agent could still
    /// gain there by changing its own variables. Otherwise 0.
    pub fn baseline_tolerance(&self) -> &Rational {
        &self.participation.tolerance
    }

    pub(crate) fn stated_baseline(&self) -> Option<&Outcome> {
        self.participation.baseline.as_ref().map(|(outcome, _)| outcome)
    }

    /// Works out every agent's utility at the baseline, after any change to the utilities.
    pub(crate) fn value_baseline(&mut self) {
        let is_stated = self.baseline_kind() != BaselineKind::Unstated;
        // Starts and interactions can give agents something where every variable is 0.
        let outcome = if is_stated || self.version() > 2 { self.baseline() } else { None };
        let valued = outcome.map(|outcome| {
            let utilities = outcome.utilities(self);
            (outcome, utilities)
        });
        self.participation.baseline =
            valued.filter(|(_, utilities)| is_stated || !utilities.iter().all(Rational::is_zero));
    }

    /// Gives `agent` this reserve, or with `None` its utility at the baseline. The baseline stays as it is.
    pub fn set_reserve(&mut self, agent: AgentId, reserve: Option<Rational>) {
        assert!(agent.index() < self.agents().len(), "the setting has no such agent");
        match reserve {
            Some(reserve) => _ = self.participation.reserves.insert(agent, reserve),
            None => _ = self.participation.reserves.remove(&agent),
        }
        self.note_version();
    }

    /// Gives `agent` a veto, or takes it away.
    pub fn set_veto(&mut self, agent: AgentId, veto: bool) {
        assert!(agent.index() < self.agents().len(), "the setting has no such agent");
        let without = &mut self.participation.without_veto;
        _ = if veto { without.remove(&agent) } else { without.insert(agent) };
        self.note_version();
    }

    /// Moves a limit of `total`, or with `None` lifts it. The other limit gives way if it has to. A total with a power
    /// or a logarithm on it is still kept from falling below 0.
    pub fn set_limit(&mut self, total: TotalId, limit: Limit, mut at: Option<Rational>) {
        if self.irrational_term_on(total).is_some() && (limit == Limit::Min || at.is_some()) {
            at = at.max(Some(Rational::ZERO));
        }
        let sum = &mut self.totals[total.index()];
        let (moved, other) =
            if limit == Limit::Min { (&mut sum.min, &mut sum.max) } else { (&mut sum.max, &mut sum.min) };
        if let (Some(at), Some(other)) = (&at, other)
            && limit.room(at, other).is_negative()
        {
            other.clone_from(at);
        }
        *moved = at;
        self.note_version();
    }
}

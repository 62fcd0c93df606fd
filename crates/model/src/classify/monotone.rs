//! Definitions 4 and 5 where agents care about totals, and what Algorithm 1 asks of totals beyond them.

use concessions_base::Brief;
use concessions_math::figure;
use concessions_math::shapes::moves;

use super::net::Totals;
use super::range::End;
use super::{Classification, Witness};
use crate::walk::{TotalUses, Utility, curve_on};
use crate::{AgentId, Limit, Setting, Subject, TotalId, TotalTerm, VariableId};

/// Whose variables a property is about.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Whose {
    /// An agent's own, which must never help it.
    Own,
    /// The others', which must never hurt it.
    Others,
}

impl Whose {
    /// The direction in which utility must not move.
    fn forbidden(self) -> i64 {
        if self == Self::Own { 1 } else { -1 }
    }

    fn verbs(self) -> (&'static str, &'static str) {
        if self == Self::Own {
            ("gains from its own", "may gain from its own")
        } else {
            ("loses from", "may lose from")
        }
    }
}

impl<'a> Classification<'a> {
    /// Whether no agent ever gains from raising its own variable (Definition 4), counting what comes back to it
    /// through totals. Where something does, the test is only sufficient, and the witness says "may gain". A setting
    /// with issues fails.
    pub fn concessions(self) -> Result<(), Witness> {
        self.monotone(Whose::Own)
    }

    /// Whether no agent ever loses when another raises a variable. Definition 5 asks for this in a setting
    /// that also passes [`concessions`](Self::concessions), and totals and issues count as they do there.
    pub fn only_negative_externalities(self) -> Result<(), Witness> {
        self.monotone(Whose::Others)
    }

    /// Whether each agent's whole utility moves only as it should with the variables that are `whose`.
    fn monotone(self, whose: Whose) -> Result<(), Witness> {
        let setting = self.0;
        self.all_owned()?;
        if !setting.is_direct() {
            return self.judged_as(self.one_way_form()?, |form| form.monotone(whose));
        }
        let (sign, (does, may)) = (whose.forbidden(), whose.verbs());
        let counts = |agent, variable| (setting.owner(variable) == agent) == (whose == Whose::Own);
        let Utility { on_variables, on_issues: _, on_totals, interactions: _ } = setting.all_utilities();
        if on_totals.is_empty() {
            self.first_span(
                |term, max| counts(term.agent, term.variable).then(|| moves(&term.curve, max, sign))?,
                |agent, variable| format!("{agent} {} {variable}", if setting.has_sums { may } else { does }),
            )?;
            return self.no_issues();
        }
        self.no_issues()?;
        self.no_sums()?;
        let totals = Totals::new(setting);
        let judge = |agent: AgentId, variable: VariableId| {
            let subject = Subject::Variable(variable);
            let Utility { on_variables: direct, on_issues: _, on_totals: _, interactions: _ } =
                setting.utility_of(agent);
            let (between, verb) = match totals.linking(agent, variable).next() {
                Some(_) => (totals.possible_move(agent, variable, sign), may),
                None => (curve_on(direct, variable).and_then(|c| moves(c, setting.max(variable), sign)), does),
            };
            let Some(between) = between else { return Ok(()) };
            let (agent_name, name) = self.names(agent, subject);
            Err(self.witness(agent, subject, Some(between), format!("{agent_name} {verb} {name}")))
        };
        // The whole can move the wrong way only if the direct curve does, or the way through some total.
        for term in on_variables.iter().filter(|term| counts(term.agent, term.variable)) {
            if moves(&term.curve, setting.max(term.variable), sign).is_some() {
                judge(term.agent, term.variable)?;
            }
        }
        for (total, direction) in setting.totals().flat_map(|total| [(total, 1), (total, -1)]) {
            let movers: Vec<_> = totals.moving(total, direction).map(|part| part.variable).collect();
            let TotalUses { in_utilities, in_totals: _ } = setting.uses_of_total(total);
            let exposed = in_utilities.filter(|term| totals.range(total).has_move(&term.curve, sign * direction));
            for term in exposed {
                let suspects: Vec<_> = match whose {
                    Whose::Own => {
                        setting.controls(term.agent).filter(|own| movers.binary_search(own).is_ok()).collect()
                    }
                    Whose::Others => movers.iter().copied().filter(|&mover| counts(term.agent, mover)).collect(),
                };
                suspects.into_iter().try_for_each(|variable| judge(term.agent, variable))?;
            }
        }
        Ok(())
    }

    /// Whether totals only pass on the benefits of concessions. Each total that has a limit or that somebody cares
    /// about moves one way as variables rise, no curve on it falls that way, and no limit lies ahead of it. Each curve
    /// on a variable is, by itself, a cost to the owner or a benefit to another. A setting with no totals passes.
    pub fn one_way_totals(self) -> Result<(), Witness> {
        let setting = self.0;
        if !setting.is_direct() {
            return self.judged_as(self.one_way_form()?, Classification::one_way_totals);
        }
        if setting.totals().len() == 0 {
            return Ok(());
        }
        self.no_issues()?;
        self.all_owned()?;
        self.no_sums()?;
        self.first_span(
            |term, max| moves(&term.curve, max, if setting.owner(term.variable) == term.agent { 1 } else { -1 }),
            |agent, variable| format!("{agent}'s curve for {variable} needs a total to offset it"),
        )?;
        let totals = Totals::new(setting);
        setting.totals().try_for_each(|total| self.one_way(&totals, total))
    }

    fn one_way_form(self) -> Result<&'a Setting, Witness> {
        let first = Subject::Total(TotalId::new(0));
        self.0.one_way().map_err(|why| self.witness(AgentId::new(0), first, None, why.to_string()))
    }

    fn one_way(self, totals: &Totals, total: TotalId) -> Result<(), Witness> {
        let setting = self.0;
        let has_limit = Limit::BOTH.into_iter().any(|limit| setting.limit(total, limit).is_some());
        if !has_limit && !setting.is_used(total) {
            return Ok(());
        }
        let (name, range) = (Brief(setting.total_name(total)), totals.range(total));
        let fail = |agent, fault| Err(self.witness(agent, Subject::Total(total), None, fault));
        let mover = |sign| totals.moving(total, sign).next().map(|part| part.variable);
        let named = |variable| Brief(setting.variable_name(variable));
        let (variable, direction, verb, ahead) = match (mover(1), mover(-1)) {
            (Some(up), Some(down)) => {
                return fail(
                    setting.owner(down),
                    format!("{} can raise {name} and {} can lower it", named(up), named(down)),
                );
            }
            (Some(up), None) => (up, 1, "raises", Limit::Max),
            (None, Some(down)) => (down, -1, "lowers", Limit::Min),
            (None, None) => return Ok(()),
        };
        let cause = format!("{} {verb} {name}", named(variable));
        let TotalUses { mut in_utilities, in_totals: _ } = setting.uses_of_total(total);
        if let Some(term) = in_utilities.find(|term| range.has_move(&term.curve, -direction)) {
            let agent = Brief(setting.agent_name(term.agent));
            return fail(term.agent, format!("{cause}, and {agent}'s curve for that total falls on the way"));
        }
        // A step holds from its point upwards. On the way down, that leaves no first value past it, unless values are spaced.
        let TotalUses { mut in_utilities, in_totals: _ } = setting.uses_of_total(total);
        let is_passed = |term: &&TotalTerm| term.curve.is_steps() && range.has_move(&term.curve, direction);
        if let Some(term) =
            in_utilities.find(is_passed).filter(|_| direction < 0 && setting.reach(total).step.is_none())
        {
            return fail(
                term.agent,
                format!("{cause} smoothly past a step of {}", Brief(setting.agent_name(term.agent))),
            );
        }
        let furthest: &End = if direction > 0 { &range.most } else { &range.least };
        let can_break = |at: &_| furthest.finite().is_none_or(|furthest| ahead.room(at, furthest).is_negative());
        match setting.limit(total, ahead).filter(|at| can_break(at)) {
            Some(at) => {
                fail(setting.owner(variable), format!("{cause}, which has a {} of {}", ahead.name(), figure(at)))
            }
            None => Ok(()),
        }
    }
}

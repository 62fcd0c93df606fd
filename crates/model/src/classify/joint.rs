//! The properties that depend on issues, totals, whole variables and reserves.

use concessions_base::Brief;
use concessions_math::shapes::{Between, bends_up};
use concessions_math::{Kind, figure};

use super::{Classification, Witness};
use crate::flat::{Links, Side, TotalForm};
use crate::walk::{Makeup, TotalUses, Uses};
use crate::{AgentId, Curve, Domain, Part, Rational, Subject, TotalId, VariableId, When};

const FIRST_AGENT: AgentId = AgentId::new(0);
const FIRST_VARIABLE: Subject = Subject::Variable(VariableId::new(0));

impl Classification<'_> {
    /// Whether the setting is one of the paper's own: utilities are exact sums of curves on variables that need not be
    /// whole, and everybody can refuse anything below the 0 that it has when nothing is done. Every setting of
    /// version 1 is.
    pub fn plain(self) -> Result<(), Witness> {
        let setting = self.0;
        self.no_issues()?;
        self.rational()?;
        if let Some(total) = setting.totals().next() {
            let fault = format!("{} is a total", Brief(setting.total_name(total)));
            return Err(self.witness(FIRST_AGENT, Subject::Total(total), None, fault));
        }
        self.nothing_whole()?;
        self.no_interactions()?;
        self.all_owned()?;
        self.no_sums()?;
        let moved = setting.stated_baseline().and_then(|at| setting.variables().find(|&v| !at[v].is_zero()));
        if let Some(variable) = moved {
            return Err(self.variable_witness(variable, "is not 0 at the baseline"));
        }
        if !setting.quorums().is_empty() {
            return Err(self.witness(FIRST_AGENT, FIRST_VARIABLE, None, "there is a quorum".to_owned()));
        }
        let differs = |&agent: &AgentId| !setting.has_veto(agent) || !setting.reserve(agent).is_zero();
        let Some(agent) = setting.agents().find(differs) else { return Ok(()) };
        let name = Brief(setting.agent_name(agent));
        let fault = match setting.has_veto(agent) {
            true => format!("{name} has a reserve of {}", figure(setting.reserve(agent))),
            false => format!("{name} has no veto"),
        };
        let variable = setting.controls(agent).next().unwrap_or(VariableId::new(0));
        Err(self.witness(agent, Subject::Variable(variable), None, fault))
    }

    pub(super) fn no_issues(self) -> Result<(), Witness> {
        let Some(issue) = self.0.issues().next() else { return Ok(()) };
        let Uses { mut in_utilities, in_totals: _, in_interactions: _ } = self.0.uses_of_issue(issue);
        let agent = in_utilities.next().map_or(FIRST_AGENT, |term| term.agent);
        let fault = format!("{} is a joint choice among options", Brief(self.0.issue_name(issue)));
        Err(self.witness(agent, Subject::Issue(issue), None, fault))
    }

    pub(super) fn no_interactions(self) -> Result<(), Witness> {
        let Some(interaction) = self.0.interactions.first() else { return Ok(()) };
        let subject = interaction.when.first().map(When::subject);
        let fault = format!("{} has an interaction", Brief(self.0.agent_name(interaction.agent)));
        Err(self.witness(interaction.agent, subject.unwrap_or(FIRST_VARIABLE), None, fault))
    }

    /// Whether nobody has a vote but no veto.
    #[doc(hidden)]
    pub fn nobody_outvoted(self) -> Result<(), Witness> {
        let Some(agent) = self.0.agents().find(|&agent| self.0.may_be_outvoted(agent)) else { return Ok(()) };
        Err(self.witness(agent, FIRST_VARIABLE, None, format!("{} may be outvoted", Brief(self.0.agent_name(agent)))))
    }

    /// Whether no curve is a sum of several shapes.
    #[doc(hidden)]
    pub fn no_sums(self) -> Result<(), Witness> {
        if self.0.has_sums { self.first_curve(Curve::is_sum, "is a sum of several shapes") } else { Ok(()) }
    }

    pub(super) fn all_owned(self) -> Result<(), Witness> {
        let joint = self.0.variables().next_back().filter(|&variable| self.0.controller(variable).is_none());
        joint.map_or(Ok(()), |variable| Err(self.variable_witness(variable, "has no owner")))
    }

    /// Whether no weight is on a variable that is said to be continuous.
    pub(crate) fn no_free_weight(self) -> Result<(), Witness> {
        let Makeup { of_variables, of_issues: _, of_totals: _ } = self.0.all_makeups();
        let part =
            of_variables.iter().find(|part| part.is_weight && self.0.variables[part.variable.index()].is_continuous);
        part.map_or(Ok(()), |part| Err(self.part_witness(part, None, "is not made of steps")))
    }

    fn nothing_whole(self) -> Result<(), Witness> {
        let whole = self.0.variables().find(|&variable| self.0.domain(variable) == Domain::Whole);
        whole.map_or(Ok(()), |variable| Err(self.variable_witness(variable, "takes whole numbers only")))
    }

    /// What concavity asks besides concave curves on variables.
    pub(super) fn concave_beyond_curves(self) -> Result<(), Witness> {
        self.no_issues()?;
        self.nothing_whole()?;
        self.0.totals().try_for_each(|total| self.concave_total(total))
    }

    fn concave_total(self, total: TotalId) -> Result<(), Witness> {
        let setting = self.0;
        let form = TotalForm::new(setting, total, Links::Needed);
        let TotalUses { in_utilities, in_totals: _ } = setting.uses_of_total(total);
        for term in in_utilities {
            let above = bends_up(&term.curve.above(&form.origin), form.length().as_ref());
            let above = above.map(|(from, to)| (from + &form.origin, to + &form.origin));
            let bends_up_below_0 = match term.curve.kind() {
                Kind::Quadratic(_, b) => b.is_positive(),
                // Below 0, these are straight.
                Kind::Steps(_) | Kind::Linear(_) | Kind::Power(..) | Kind::Log(..) => false,
                Kind::Sum(_) => unreachable!("sums have been lowered"),
            };
            let below =
                (bends_up_below_0 && form.is_split()).then(|| (&form.origin - Rational::ONE, form.origin.clone()));
            if let Some(between) = above.or(below) {
                let (agent, name) = self.names(term.agent, Subject::Total(total));
                let fault = format!("{agent}'s curve for {name} is not concave");
                return Err(self.witness(term.agent, Subject::Total(total), Some(between), fault));
            }
        }
        // Issues have been refused.
        let Makeup { of_variables, of_issues: _, of_totals: _ } = setting.makeup_of(total);
        for (part, side) in of_variables.iter().flat_map(|part| form.sides.iter().map(move |s| (part, s))) {
            let (variable, max) = (part.variable, setting.max(part.variable));
            let is_weighted = part.weight().is_some_and(|weight| !weight.is_zero());
            if is_weighted && setting.domain(variable) == Domain::Breakpoints && setting.breakpoints(variable).len() > 1
            {
                return Err(self.variable_witness(variable, "takes only its breakpoints"));
            }
            let (between, fault) = match side {
                Side::Min | Side::Under => (bends_up(&part.curve, max), "is not concave"),
                Side::Max | Side::Over => (bends_up(&part.curve.negated(), max), "is not convex"),
            };
            if between.is_some() {
                return Err(self.part_witness(part, between, fault));
            }
        }
        Ok(())
    }

    fn variable_witness(self, variable: VariableId, fault: &str) -> Witness {
        let fault = format!("{} {fault}", Brief(self.0.variable_name(variable)));
        self.witness(self.0.controller(variable).unwrap_or(FIRST_AGENT), Subject::Variable(variable), None, fault)
    }

    pub(super) fn part_witness(self, part: &Part, between: Option<Between>, fault: &str) -> Witness {
        let (variable, total) = (Brief(self.0.variable_name(part.variable)), Brief(self.0.total_name(part.total)));
        let fault = format!("what {variable} adds to {total} {fault}");
        self.witness(
            self.0.controller(part.variable).unwrap_or(FIRST_AGENT),
            Subject::Variable(part.variable),
            between,
            fault,
        )
    }
}

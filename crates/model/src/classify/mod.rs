//! Which of the paper's classes a setting lies in: Definitions 4 and 5, concavity, and Table 1.
//!
//! Only values within a variable's range count: a curve may do anything above `max`.

mod joint;
mod monotone;
mod net;
mod range;

use std::fmt;

use concessions_base::Brief;
use concessions_math::in_full;
use concessions_math::shapes::{Between, bends_up};

use crate::flat::Links;
use crate::walk::{Makeup, Utility};
use crate::{AgentId, Curve, Rational, Setting, Subject, Term, VariableId};

/// The place where a property fails. It displays as a sentence, such as
/// "Lowford loses from filters between 1 and 2".
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{sentence}")]
#[non_exhaustive]
pub struct Witness {
    /// The agent concerned, or the first if no agent is.
    pub agent: AgentId,
    /// The variable concerned, or the first if none is. An issue or a total is counted after the variables, and then
    /// only [`Setting::variable_name`] takes this id.
    pub variable: VariableId,
    /// Two values of the variable between which the property fails, where it is a property of values.
    pub between: Option<(Rational, Rational)>,
    sentence: String,
}

/// A row of the paper's Table 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TableRow {
    /// One variable per agent (Theorem 1).
    OneVariable,
    /// Only negative externalities and two variables per agent (Theorem 2).
    NegativeTwoVariables,
    /// Only negative externalities and one variable per agent (Theorems 3 to 5).
    NegativeOneVariable,
    /// Only negative externalities and two agents (Theorem 6).
    NegativeTwoAgents,
    /// Piecewise linear, concave curves (Theorem 7).
    Concave,
}

impl TableRow {
    /// What the paper shows for the row.
    pub fn complexity(self) -> &'static str {
        match self {
            Self::OneVariable => "finding any deal is NP-complete (Theorem 1)",
            Self::NegativeTwoVariables => "finding any deal is NP-complete (Theorem 2)",
            Self::NegativeOneVariable => {
                "Algorithm 1 finds the maximal outcome (Theorems 3 and 4); the best welfare is NP-hard (Theorem 5)"
            }
            Self::NegativeTwoAgents => "finding any deal is NP-complete (Theorem 6)",
            Self::Concave => "a linear program finds the best welfare (Theorem 7)",
        }
    }
}

/// The row's restriction.
impl fmt::Display for TableRow {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::OneVariable => "one variable per agent",
            Self::NegativeTwoVariables => "negative externalities, two variables per agent",
            Self::NegativeOneVariable => "negative externalities, one variable per agent",
            Self::NegativeTwoAgents => "negative externalities, two agents",
            Self::Concave => "piecewise linear and concave",
        })
    }
}

/// The properties of a setting. Each is worked out when asked for, and fails with a [`Witness`].
#[derive(Clone, Copy, Debug)]
pub struct Classification<'a>(&'a Setting);

impl Setting {
    /// Asks which of the paper's classes the setting lies in.
    pub fn classify(&self) -> Classification<'_> {
        Classification(self)
    }
}

impl Classification<'_> {
    /// The most variables that any one agent controls.
    pub fn variables_per_agent(self) -> usize {
        self.0.agents().map(|agent| self.0.controls(agent).len()).max().unwrap_or(0)
    }

    /// Whether every agent controls at most one variable.
    pub fn one_variable_per_agent(self) -> Result<(), Witness> {
        let second = self.0.agents().find_map(|agent| Some((agent, self.0.controls(agent).nth(1)?)));
        let Some((agent, variable)) = second else { return Ok(()) };
        let sentence =
            format!("{} controls {} variables", Brief(self.0.agent_name(agent)), self.0.controls(agent).len());
        Err(Witness { agent, variable, between: None, sentence })
    }

    /// Whether every curve is a step function. Options and interactions count as such, and so do weights unless their
    /// variables are said to be continuous.
    pub fn steps(self) -> Result<(), Witness> {
        self.first_curve(|curve| !curve.is_steps(), "is not made of steps")?;
        self.no_free_weight()
    }

    /// Whether every curve is made of steps or of straight lines.
    pub fn piecewise_linear(self) -> Result<(), Witness> {
        self.rational()?;
        self.first_curve(|curve| curve.bend() != 0, "is quadratic")
    }

    /// Whether no curve is a power or a logarithm, so that every utility is known exactly.
    pub fn rational(self) -> Result<(), Witness> {
        if self.0.is_rational {
            return Ok(());
        }
        self.first_curve(|curve| !curve.is_rational(), "is a power or a logarithm")
    }

    /// Whether every curve is continuous and concave. Concave quadratics count. In version 2 every choice must also
    /// be continuous, and every total must bend only in the way that its curves and limits allow.
    pub fn concave(self) -> Result<(), Witness> {
        if !self.0.is_lowered() {
            self.no_interactions()?;
            self.nobody_outvoted()?;
            let lowered = self.0.lowered(Links::Needed).expect("only a vote can fail to be lowered");
            return self.judged_as(lowered.setting, Classification::concave);
        }
        self.first_span(
            |term, max| bends_up(&term.curve, max),
            |agent, variable| format!("{agent}'s curve for {variable} is not concave"),
        )?;
        self.concave_beyond_curves()
    }

    /// The rows of Table 1 that the setting falls under, the one that says most first. The first four rows
    /// are about concessions settings alone.
    pub fn table_rows(self) -> Vec<TableRow> {
        let concessions = self.concessions().is_ok();
        let negative = concessions && self.only_negative_externalities().is_ok();
        let each = self.variables_per_agent();
        let rows = [
            (TableRow::Concave, self.piecewise_linear().is_ok() && self.concave().is_ok()),
            (TableRow::NegativeOneVariable, negative && each <= 1),
            (TableRow::NegativeTwoAgents, negative && self.0.agents().len() <= 2),
            (TableRow::NegativeTwoVariables, negative && each <= 2),
            (TableRow::OneVariable, concessions && each <= 1),
        ];
        rows.into_iter().filter_map(|(row, applies)| applies.then_some(row)).collect()
    }

    /// Whether a `form` of the setting has `property`. A witness keeps its sentence, and gets the setting's own ids.
    fn judged_as<'f>(
        self,
        form: &'f Setting,
        property: impl FnOnce(Classification<'f>) -> Result<(), Witness>,
    ) -> Result<(), Witness> {
        property(form.classify()).map_err(|witness| {
            let subject = self.0.subject(form.variable_name(witness.variable));
            Witness { variable: subject.map_or(VariableId::new(0), |subject| self.0.place(subject)), ..witness }
        })
    }

    fn names(&self, agent: AgentId, subject: Subject) -> (Brief<'_>, Brief<'_>) {
        (Brief(self.0.agent_name(agent)), Brief(self.0.subject_name(subject)))
    }

    /// A failure that `fault` describes, between two values if there are any.
    fn witness(self, agent: AgentId, subject: Subject, between: Option<Between>, fault: String) -> Witness {
        let place = between.iter().map(|(from, to)| format!(" between {} and {}", in_full(from), in_full(to)));
        Witness { agent, variable: self.0.place(subject), sentence: fault + &place.collect::<String>(), between }
    }

    fn first_curve(self, fails: impl Fn(&Curve) -> bool, fault: &str) -> Result<(), Witness> {
        let setting = self.0;
        let Utility { on_variables, on_issues: _, on_totals, interactions: _ } = setting.all_utilities();
        let on_variables = on_variables.iter().map(|term| (term.agent, Subject::Variable(term.variable), &term.curve));
        let on_totals = on_totals.iter().map(|term| (term.agent, Subject::Total(term.total), &term.curve));
        if let Some((agent, subject, _)) = on_variables.chain(on_totals).find(|(.., curve)| fails(curve)) {
            let (agent_name, name) = self.names(agent, subject);
            return Err(self.witness(agent, subject, None, format!("{agent_name}'s curve for {name} {fault}")));
        }
        let Makeup { of_variables, of_issues: _, of_totals: _ } = setting.all_makeups();
        let part = of_variables.iter().find(|part| !part.is_weight && fails(&part.curve));
        part.map_or(Ok(()), |part| Err(self.part_witness(part, None, fault)))
    }

    /// Looks only at agents' curves on variables.
    fn first_span(
        self,
        fails: impl Fn(&Term, Option<&Rational>) -> Option<Between>,
        fault: impl Fn(Brief, Brief) -> String,
    ) -> Result<(), Witness> {
        let Utility { on_variables, on_issues: _, on_totals: _, interactions: _ } = self.0.all_utilities();
        let found = on_variables.iter().find_map(|term| Some((term, fails(term, self.0.max(term.variable))?)));
        let Some((term, between)) = found else { return Ok(()) };
        let subject = Subject::Variable(term.variable);
        let (agent, variable) = self.names(term.agent, subject);
        Err(self.witness(term.agent, subject, Some(between), fault(agent, variable)))
    }
}

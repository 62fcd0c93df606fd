//! A valid setting as a plain record, in the order in which it is written. Ids are positions in its lists.

use concessions_base::{AgentId, IssueId, OptionId, Subject, VariableId};
use concessions_math::{Curve, Rational};

/// All that a file says of a setting.
#[derive(Debug)]
pub struct Document<'a> {
    /// The lowest version of the format that holds it.
    pub version: u32,
    /// The title.
    pub name: Option<&'a str>,
    /// The label for amounts of utility.
    pub unit: Option<&'a str>,
    /// The agents.
    pub agents: Vec<Agent<'a>>,
    /// The variables, in the order of their owners, and then those that nobody owns.
    pub variables: Vec<Variable<'a>>,
    /// The issues.
    pub issues: Vec<Issue<'a>>,
    /// The totals.
    pub totals: Vec<Total<'a>>,
    /// The quorums.
    pub quorums: Vec<Quorum<'a>>,
    /// The baseline, if one is stated.
    pub baseline: Option<Baseline<'a>>,
    /// If some figures are ranges, all the above has their low ends, and this has the same with their high ends.
    pub high: Option<Box<Document<'a>>>,
}

/// A party, or somebody whose utility counts.
#[derive(Debug)]
pub struct Agent<'a> {
    /// Its name.
    pub name: &'a str,
    /// The reserve, if one is stated.
    pub reserve: Option<&'a Rational>,
    /// Whether it can refuse a deal.
    pub has_veto: bool,
    /// Its variables, which are consecutive.
    pub controls: Vec<VariableId>,
    /// What each subject is worth to it, in the order of the subjects.
    pub utility: Vec<(Subject, Worth<'a>)>,
    /// What it gets if several conditions hold.
    pub interactions: Vec<Interaction<'a>>,
}

/// A worth that is earned if all of some conditions hold.
#[derive(Debug)]
pub struct Interaction<'a> {
    /// The conditions, in the order of their subjects.
    pub when: Vec<(Subject, When<'a>)>,
    /// The worth.
    pub worth: &'a Rational,
}

/// What an interaction asks of one subject.
#[derive(Clone, Copy, Debug)]
pub enum When<'a> {
    /// The issue has one of these options.
    Options(&'a [OptionId]),
    /// The variable is at least the first, and less than the second.
    Range(Option<&'a Rational>, Option<&'a Rational>),
}

/// Votes, of which a deal needs enough.
#[derive(Debug)]
pub struct Quorum<'a> {
    /// The members, in order, each with its votes.
    pub votes: &'a [(AgentId, Rational)],
    /// How many are enough.
    pub min: &'a Rational,
}

/// Something that one agent controls, or that all decide.
#[derive(Debug)]
pub struct Variable<'a> {
    /// Its name.
    pub name: &'a str,
    /// Who controls it, if anybody does.
    pub owner: Option<AgentId>,
    /// No value is above this.
    pub max: Option<&'a Rational>,
    /// Whether it takes whole numbers only.
    pub is_whole: bool,
    /// Whether it is said to take any value.
    pub is_continuous: bool,
    /// The label for its values.
    pub unit: Option<&'a str>,
}

/// Something that is decided jointly.
#[derive(Debug)]
pub struct Issue<'a> {
    /// Its name.
    pub name: &'a str,
    /// The names of its options.
    pub options: Vec<&'a str>,
}

/// A named sum.
#[derive(Debug)]
pub struct Total<'a> {
    /// Its name.
    pub name: &'a str,
    /// What each subject adds, in the order of the subjects.
    pub of: Vec<(Subject, Worth<'a>)>,
    /// What it is before any part is added, unless that is 0.
    pub start: Option<&'a Rational>,
    /// The agents who cannot break its limits even with no deal.
    pub binds: &'a [AgentId],
    /// Its lower limit.
    pub min: Option<&'a Rational>,
    /// Its upper limit.
    pub max: Option<&'a Rational>,
    /// The label for its values.
    pub unit: Option<&'a str>,
}

/// What a subject is worth to an agent, or adds to a total.
#[derive(Clone, Copy, Debug)]
pub enum Worth<'a> {
    /// The value of this curve.
    Curve(&'a Curve),
    /// The subject's value times this.
    Weight(&'a Rational),
    /// An amount for each of some options of an issue.
    Options(&'a [(OptionId, Rational)]),
}

/// What happens with no deal.
#[derive(Debug)]
pub struct Baseline<'a> {
    /// Whether it is stated as the equilibrium, and not by its values.
    pub is_equilibrium: bool,
    /// The value of each variable.
    pub values: &'a [Rational],
    /// The option of each issue.
    pub choices: &'a [OptionId],
}

impl<'a> Document<'a> {
    /// The name of a variable, an issue or a total.
    pub fn name_of(&self, subject: Subject) -> &'a str {
        match subject {
            Subject::Variable(variable) => self.variables[variable.index()].name,
            Subject::Issue(issue) => self.issues[issue.index()].name,
            Subject::Total(total) => self.totals[total.index()].name,
        }
    }

    /// The options of `subject`. Only an issue has any.
    pub fn options_of(&self, subject: Subject) -> &[&'a str] {
        match subject {
            Subject::Issue(issue) => &self.issues[issue.index()].options,
            Subject::Variable(_) | Subject::Total(_) => &[],
        }
    }

    /// The values of `baseline` that are not 0.
    pub(crate) fn moved(baseline: &Baseline<'a>) -> impl Iterator<Item = (Subject, &'a Rational)> + use<'a> {
        let values = baseline.values.iter().enumerate().filter(|(_, value)| !value.is_zero());
        values.map(|(variable, value)| (Subject::Variable(VariableId::new(variable)), value))
    }

    /// The name of each issue's option in `baseline`.
    pub(crate) fn chosen(&self, baseline: &Baseline) -> impl Iterator<Item = (Subject, &'a str)> {
        let chosen = self.issues.iter().zip(baseline.choices).map(|(issue, option)| issue.options[option.index()]);
        chosen.enumerate().map(|(issue, option)| (Subject::Issue(IssueId::new(issue)), option))
    }
}

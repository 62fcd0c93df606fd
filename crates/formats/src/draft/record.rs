//! What a draft holds. Variables, issues and totals are known by the numbers of their names.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use concessions_base::{AgentId, Names, TotalId};
use concessions_math::{Curve, Domain, Rational};

use super::mistake::{Mistake, Repetition, Site};

/// All that has been stated of a setting.
#[derive(Clone, Debug, Default)]
pub struct Draft {
    /// The title.
    pub name: Option<String>,
    /// The label for amounts of utility.
    pub unit: Option<String>,
    /// The names of the agents, whose numbers are their ids.
    pub agent_names: Names,
    /// The names of the variables, issues and totals, and whatever else was mentioned as one.
    pub names: Names,
    /// The names of the options of all issues.
    pub option_names: Names,
    /// The names that quorums and totals mention as those of agents.
    pub mentioned_agents: Names,
    /// The variables.
    pub variables: Vec<Variable>,
    /// What agents have said about variables.
    pub notes: Vec<(AgentId, usize, Note)>,
    /// Each issue, with the numbers of its options' names.
    pub issues: Vec<(usize, Vec<usize>)>,
    /// The totals, whose positions are their ids.
    pub totals: Vec<Sum>,
    /// The total that has each name, for finding it again.
    pub total_ids: HashMap<usize, TotalId>,
    /// The agents' curves on variables and on totals.
    pub terms: Vec<Term>,
    /// What the options of issues are worth to agents.
    pub scores: Vec<(AgentId, ListedScores)>,
    /// What agents get if several conditions hold.
    pub interactions: Vec<Interaction>,
    /// What variables and earlier totals add to totals.
    pub parts: Vec<Part>,
    /// What the options of issues add to totals.
    pub issue_parts: Vec<(TotalId, ListedScores)>,
    /// The reserves that are stated.
    pub reserves: BTreeMap<AgentId, Rational>,
    /// The agents who cannot refuse.
    pub without_veto: BTreeSet<AgentId>,
    /// The quorums.
    pub quorums: Vec<Quorum>,
    /// How the baseline is stated.
    pub baseline_kind: BaselineKind,
    /// The values that are stated for it.
    pub baseline: Vec<(usize, Given)>,
    /// Whether it comes from a file whose version lets no total hold another.
    pub is_before_stocks: bool,
    /// Whether some of its figures are ends of ranges.
    pub has_ranges: bool,
    /// The first mistake that showed as soon as it was made.
    pub first_mistake: Option<Mistake>,
}

/// Something that one agent controls, or that all decide.
#[derive(Clone, Debug)]
pub struct Variable {
    /// The number of its name.
    pub name: u32,
    /// Who controls it, if anybody does.
    pub owner: Option<AgentId>,
    /// No value is above this.
    pub max: Option<Rational>,
    /// Which values up to there it takes.
    pub domain: Domain,
    /// Whether it is said to take any value, whatever its curves are.
    pub is_continuous: bool,
    /// The label for its values.
    pub unit: Option<Box<str>>,
}

impl Variable {
    pub(super) fn new(name: u32, owner: Option<AgentId>, max: Option<Rational>) -> Self {
        Self { name, owner, max, domain: Domain::Continuous, is_continuous: false, unit: None }
    }

    /// Where it is described.
    pub fn site(&self) -> Site {
        self.owner.map_or(Site::Variables, |owner| Site::Controls(owner.index()))
    }
}

/// What an agent says about one of its variables, perhaps before it declares that.
#[derive(Clone, Debug)]
pub enum Note {
    /// It takes whole numbers only.
    Whole,
    /// It takes any value.
    Continuous,
    /// Its values have this label.
    Unit(String),
}

/// A total, without its parts.
#[derive(Clone, Debug, Default)]
pub struct Sum {
    /// The number of its name.
    pub name: u32,
    /// What it is before any part is added.
    pub start: Rational,
    /// The numbers in [`Draft::mentioned_agents`] of those who cannot break its limits even with no deal.
    pub binds: Vec<usize>,
    /// No feasible outcome has a lower total.
    pub min: Option<Rational>,
    /// No feasible outcome has a higher total.
    pub max: Option<Rational>,
    /// The label for its values.
    pub unit: Option<Box<str>>,
}

/// One agent's curve for a variable or a total.
#[derive(Clone, Debug)]
pub struct Term {
    /// Whose utility this is.
    pub agent: AgentId,
    /// The number of the name that it depends on.
    pub name: u32,
    /// The utility at each value.
    pub curve: Curve,
}

/// What one variable adds to one total.
#[derive(Clone, Debug)]
pub struct Part {
    /// The total.
    pub total: TotalId,
    /// The number of the variable's name.
    pub name: u32,
    /// What each value adds.
    pub curve: Curve,
    /// Whether it was given as a weight.
    pub is_weight: bool,
}

/// The worth of some options of an issue.
#[derive(Clone, Debug)]
pub struct ListedScores {
    /// The number of the issue's name.
    pub issue: usize,
    /// The numbers of the options' names, each with its worth.
    pub scores: Vec<(usize, Rational)>,
}

/// What an agent gets if several conditions hold.
#[derive(Clone, Debug)]
pub struct Interaction {
    /// Whose utility this is.
    pub agent: AgentId,
    /// The numbers of the names of issues and variables, each with what is asked of it.
    pub when: Vec<(usize, When)>,
    /// What the agent gets.
    pub worth: Rational,
}

/// What an interaction asks of one issue or variable.
#[derive(Clone, Debug)]
pub enum When {
    /// It has one of the options whose names have these numbers.
    Options(Vec<usize>),
    /// It lies in a range.
    Range {
        /// It is at least this.
        from: Option<Rational>,
        /// It is less than this.
        below: Option<Rational>,
    },
}

/// Votes, of which a deal needs enough.
#[derive(Clone, Debug)]
pub struct Quorum {
    /// Numbers in [`Draft::mentioned_agents`], each with its votes.
    pub votes: Vec<(usize, Rational)>,
    /// How many are enough.
    pub min: Rational,
}

/// How the baseline is stated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum BaselineKind {
    /// It is not.
    #[default]
    Unstated,
    /// By its values.
    Outcome,
    /// As the equilibrium.
    Equilibrium,
}

/// A value in a baseline. Files may write a number as text, and an option may be named like a number.
#[derive(Clone, Debug)]
pub enum Given {
    /// It was written as a number.
    Number(Rational),
    /// It was written as a string.
    Text(String),
}

impl Draft {
    /// Gives the setting a title.
    pub fn name(&mut self, name: impl Into<String>) {
        self.name = Some(name.into());
    }

    /// Labels amounts of utility.
    pub fn unit(&mut self, unit: impl Into<String>) {
        self.unit = Some(unit.into());
    }

    /// Adds an issue, which is decided jointly by choosing exactly one of `options`.
    pub fn issue(&mut self, name: impl AsRef<str>, options: impl IntoIterator<Item = impl AsRef<str>>) {
        let options = options.into_iter().map(|option| self.option_names.intern(option.as_ref())).collect();
        self.issues.push((self.names.intern(name.as_ref()), options));
    }

    pub(super) fn listed_scores(
        &mut self,
        issue: &str,
        scores: impl IntoIterator<Item = (impl AsRef<str>, impl Into<Rational>)>,
    ) -> ListedScores {
        let issue = self.names.intern(issue);
        let scores =
            scores.into_iter().map(|(option, score)| (self.option_names.intern(option.as_ref()), score.into()));
        ListedScores { issue, scores: scores.collect() }
    }

    /// The mistake at `site`, where it has to do with the name of the number `mention`.
    pub fn mistake(&self, site: Site, mention: Option<usize>, cause: String, repetition: Repetition) -> Mistake {
        let holder = match site {
            Site::Controls(agent) | Site::Utility(agent) => self.agent_names.get(agent),
            Site::Issue(issue) => self.names.get(self.issues[issue].0),
            Site::Total(total) => self.names.get(self.totals[total].name as usize),
            Site::Interaction(interaction) => self.agent_names.get(self.interactions[interaction].agent.index()),
            Site::Quorum(quorum) => &(quorum + 1).to_string(),
            Site::Variables | Site::Baseline => "",
        };
        let kind = |name: usize| match name {
            _ if matches!(site, Site::Controls(_) | Site::Variables) => "variable",
            _ if self.total_ids.contains_key(&name) => "total",
            _ if self.issues.iter().any(|(issue, _)| *issue == name) => "issue",
            _ => "variable",
        };
        let mention = mention.map(|name| (kind(name), self.names.get(name).to_owned()));
        Mistake { site, holder: holder.to_owned(), mention, cause, repetition }
    }
}

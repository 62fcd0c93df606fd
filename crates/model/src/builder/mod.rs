//! Writing a setting in Rust. Every reader goes through this too, so validity is decided in one place.

mod agent;
mod baseline;
mod error;
mod resolve;
mod total;

use std::collections::HashMap;

use concessions_base::Names;

use crate::setting::{Participation, Sum, Variable};
use crate::{AgentId, BaselineKind, Part, Rational, Setting, Term, TotalId};

pub use agent::AgentBuilder;
pub use baseline::BaselineBuilder;
pub(crate) use baseline::Given;
pub use error::SettingError;
pub(crate) use error::{Cause, Mistake, Site};
pub use total::TotalBuilder;

/// Collects agents, variables and curves in any order. Mistakes are reported by [`build`](Self::build).
///
/// ```
/// use concessions_model::{Rational, Setting};
///
/// let mut river = Setting::builder();
/// river.name("Two towns on a river");
/// river
///     .agent("Upton")
///     .controls_up_to("filters", 3)
///     .steps("filters", [(1, -40), (2, -100)])
///     .linear("road", [(20, Rational::new(200, 3))]);
/// river
///     .agent("Lowford")
///     .controls_up_to("road", 20)
///     .steps("filters", [(1, 90), (2, 160)])
///     .quadratic("road", 0, Rational::new(-1, 4));
/// assert_eq!(river.build()?.variables().len(), 2);
/// # Ok::<(), concessions_model::SettingError>(())
/// ```
///
/// Issues, totals, reserves and a baseline make it a setting of version 2:
///
/// ```
/// use concessions_model::Setting;
///
/// let mut plant = Setting::builder();
/// plant.unit("thousand EUR").issue("site", ["north", "south"]);
/// plant.total("clean water").weight("filters", 2).options("site", [("south", 1)]);
/// plant.total("spending").weight("filters", 40).options("site", [("south", 50)]).max(150);
/// plant
///     .agent("Upton")
///     .reserve(25)
///     .controls_up_to("filters", 3)
///     .whole("filters")
///     .linear("filters", [(1, -40)])
///     .options("site", [("north", 10), ("south", 35)])
///     .quadratic("clean water", 30, -1);
/// plant.agent("Anglers").veto(false).linear("clean water", [(1, 4)]);
/// plant.baseline().option("site", "north");
/// assert_eq!(plant.build()?.version(), 2);
/// # Ok::<(), concessions_model::SettingError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct SettingBuilder {
    name: Option<String>,
    unit: Option<String>,
    agent_names: Names,
    /// Of variables, issues and totals. Until `build`, each is known by the number of its name here.
    names: Names,
    /// The names of the options of all issues.
    option_names: Names,
    variables: Vec<Variable>,
    /// What agents have said about variables.
    notes: Vec<(AgentId, usize, Note)>,
    /// Each issue, with the numbers of its options' names.
    issues: Vec<(usize, Vec<usize>)>,
    totals: Vec<Sum>,
    /// The total that has each name, for finding it again.
    total_ids: HashMap<usize, TotalId>,
    /// The curves on variables and on totals.
    terms: Vec<Term>,
    scores: Vec<(AgentId, ListedScores)>,
    parts: Vec<Part>,
    issue_parts: Vec<(TotalId, ListedScores)>,
    participation: Participation,
    baseline: Vec<(usize, Given)>,
    first_error: Option<SettingError>,
}

#[derive(Clone, Debug)]
enum Note {
    Whole,
    Unit(String),
}

/// The worth of some options of an issue, all by the numbers of their names.
#[derive(Clone, Debug)]
struct ListedScores {
    issue: usize,
    scores: Vec<(usize, Rational)>,
}

impl ListedScores {
    fn new(
        setting: &mut SettingBuilder,
        issue: &str,
        scores: impl IntoIterator<Item = (impl AsRef<str>, impl Into<Rational>)>,
    ) -> Self {
        let issue = setting.names.intern(issue);
        let scores =
            scores.into_iter().map(|(option, score)| (setting.option_names.intern(option.as_ref()), score.into()));
        Self { issue, scores: scores.collect() }
    }
}

impl SettingBuilder {
    /// Gives the setting a title.
    pub fn name(&mut self, name: impl Into<String>) -> &mut Self {
        self.name = Some(name.into());
        self
    }

    /// Labels amounts of utility.
    pub fn unit(&mut self, unit: impl Into<String>) -> &mut Self {
        self.unit = Some(unit.into());
        self
    }

    /// The agent called `name`, who is added at the first mention.
    pub fn agent(&mut self, name: impl AsRef<str>) -> AgentBuilder<'_> {
        let agent = AgentId::new(self.agent_names.intern(name.as_ref()));
        self.resume(agent)
    }

    /// Describes an agent by id. A reader may do so before it knows the name, if it names that agent next.
    pub(crate) fn resume(&mut self, agent: AgentId) -> AgentBuilder<'_> {
        AgentBuilder { setting: self, agent }
    }

    pub(crate) fn agent_name(&self, agent: AgentId) -> Option<&str> {
        (agent.index() < self.agent_names.len()).then(|| self.agent_names.get(agent.index()))
    }

    /// Adds an issue, which is decided jointly by choosing exactly one of `options`.
    pub fn issue(&mut self, name: impl AsRef<str>, options: impl IntoIterator<Item = impl AsRef<str>>) -> &mut Self {
        let options = options.into_iter().map(|option| self.option_names.intern(option.as_ref())).collect();
        self.issues.push((self.names.intern(name.as_ref()), options));
        self
    }

    /// The total called `name`, which is added at the first mention.
    pub fn total(&mut self, name: impl AsRef<str>) -> TotalBuilder<'_> {
        let number = self.names.intern(name.as_ref());
        let total = self.total_ids.get(&number).copied().unwrap_or_else(|| self.unnamed_total());
        self.name_total(total, name.as_ref());
        self.resume_total(total)
    }

    /// Adds a total, for a reader that will come to its name later.
    pub(crate) fn unnamed_total(&mut self) -> TotalId {
        self.totals.push(Sum::default());
        TotalId::new(self.totals.len() - 1)
    }

    pub(crate) fn name_total(&mut self, total: TotalId, name: &str) {
        let number = self.names.intern(name);
        self.totals[total.index()].name = number as u32;
        self.total_ids.insert(number, total);
    }

    pub(crate) fn resume_total(&mut self, total: TotalId) -> TotalBuilder<'_> {
        TotalBuilder { setting: self, total }
    }

    /// States what happens with no deal. Variables that are left out are 0, and every issue needs an option.
    pub fn baseline(&mut self) -> BaselineBuilder<'_> {
        self.participation.baseline_kind = BaselineKind::Outcome;
        BaselineBuilder { setting: self }
    }

    /// Says that with no deal each agent does what is best for itself, given what the others do. This replaces any
    /// [`baseline`](Self::baseline).
    pub fn equilibrium(&mut self) -> &mut Self {
        self.participation.baseline_kind = BaselineKind::Equilibrium;
        self.baseline.clear();
        self
    }

    /// The setting, or the first mistake in it.
    pub fn build(mut self) -> Result<Setting, SettingError> {
        match self.first_error.take() {
            Some(error) => Err(error),
            None => resolve::setting(self),
        }
    }

    /// `mention` is the number of a name.
    fn error(&self, site: Site, mention: Option<usize>, cause: Cause) -> SettingError {
        let holder = match site {
            Site::Controls(agent) | Site::Utility(agent) => self.agent_names.get(agent),
            Site::Issue(issue) => self.names.get(self.issues[issue].0),
            Site::Total(total) => self.names.get(self.totals[total].name as usize),
            Site::Baseline => "",
        };
        let kind = |name: usize| match name {
            _ if matches!(site, Site::Controls(_)) => "variable",
            _ if self.total_ids.contains_key(&name) => "total",
            _ if self.issues.iter().any(|(issue, _)| *issue == name) => "issue",
            _ => "variable",
        };
        let mention = mention.map(|name| (kind(name), self.names.get(name).to_owned()));
        SettingError(Box::new(Mistake { site, holder: holder.to_owned(), mention, cause }))
    }
}

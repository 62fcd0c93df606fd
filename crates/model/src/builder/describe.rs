//! Writing a setting in Rust.

use concessions_formats::draft::{AgentBuilder, BaselineBuilder, Draft, TotalBuilder, VariableBuilder};

use super::error::SettingError;
use super::resolve;
use crate::{Rational, Setting, Stop};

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
///
/// Joint variables, interactions, stocks and quorums make it one of version 3:
///
/// ```
/// use concessions_model::Setting;
///
/// let mut port = Setting::builder();
/// port.issue("site", ["north", "south"]).variable("dredging").max(10).continuous();
/// port.total("silt now").start(12).weight("dredging", -1);
/// port.total("silt later").weight("silt now", 2).max(20);
/// port.agent("Port").interaction(30).options("site", ["north"]).from("dredging", 3);
/// port.agent("Town").veto(false).linear("silt later", [(1, -1)]).reserve(-10);
/// port.agent("Anglers").veto(false).options("site", [("south", 9)]).reserve(5);
/// port.quorum([("Town", 1), ("Anglers", 1)], 1);
/// assert_eq!(port.build()?.version(), 3);
/// # Ok::<(), concessions_model::SettingError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct SettingBuilder(Draft);

impl Setting {
    /// Starts a setting with no agents.
    pub fn builder() -> SettingBuilder {
        SettingBuilder::default()
    }
}

impl SettingBuilder {
    /// Goes on with what `draft` states.
    #[doc(hidden)]
    pub fn from_draft(draft: Draft) -> Self {
        Self(draft)
    }

    pub(crate) fn draft(&mut self) -> &mut Draft {
        &mut self.0
    }

    /// Gives the setting a title.
    pub fn name(&mut self, name: impl Into<String>) -> &mut Self {
        self.0.name(name);
        self
    }

    /// Labels amounts of utility.
    pub fn unit(&mut self, unit: impl Into<String>) -> &mut Self {
        self.0.unit(unit);
        self
    }

    /// The agent called `name`, who is added at the first mention.
    pub fn agent(&mut self, name: impl AsRef<str>) -> AgentBuilder<'_> {
        self.0.agent(name)
    }

    /// Adds an issue, which is decided jointly by choosing exactly one of `options`.
    pub fn issue(&mut self, name: impl AsRef<str>, options: impl IntoIterator<Item = impl AsRef<str>>) -> &mut Self {
        self.0.issue(name, options);
        self
    }

    /// Adds a variable that nobody owns and all decide.
    pub fn variable(&mut self, name: impl AsRef<str>) -> VariableBuilder<'_> {
        self.0.variable(name)
    }

    /// Gives `votes` to agents. In a deal, those of them who reach their reserves must have `min` votes together.
    pub fn quorum(
        &mut self,
        votes: impl IntoIterator<Item = (impl AsRef<str>, impl Into<Rational>)>,
        min: impl Into<Rational>,
    ) -> &mut Self {
        self.0.quorum(votes, min);
        self
    }

    /// The total called `name`, which is added at the first mention.
    pub fn total(&mut self, name: impl AsRef<str>) -> TotalBuilder<'_> {
        self.0.total(name)
    }

    /// States what happens with no deal. Variables that are left out are 0, and every issue needs an option.
    pub fn baseline(&mut self) -> BaselineBuilder<'_> {
        self.0.baseline()
    }

    /// Says that with no deal each agent does what is best for itself, given what the others do. This replaces any
    /// [`baseline`](Self::baseline).
    pub fn equilibrium(&mut self) -> &mut Self {
        self.0.equilibrium();
        self
    }

    /// The setting, or the first mistake in it.
    pub fn build(self) -> Result<Setting, SettingError> {
        self.build_until(&Stop::default())
    }

    /// As [`build`](Self::build), but a long search for an [equilibrium](Self::equilibrium) fails once `stop` is due.
    pub fn build_until(self, stop: &Stop) -> Result<Setting, SettingError> {
        resolve::setting(self.0, stop)
    }
}

//! A setting with externalities (Definition 1) whose utilities decompose additively (Definition 3).

use std::fmt;
use std::ops::Range;

use crate::names::Names;
use crate::{Curve, Rational, SettingBuilder, Shape, UnknownName};

macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $name {
            /// The id of the one at `index`, counting from 0 in the order of the setting.
            #[inline]
            pub const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            /// The position in the order of the setting, counting from 0.
            #[inline]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}
id! {
    /// An agent of a setting. Methods panic on an id that their setting does not have.
    AgentId
}
id! {
    /// A variable of a setting. Variables are ordered by owner, then as the owner lists them.
    VariableId
}

/// One agent's curve for one variable.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Term {
    /// Whose utility this is.
    pub agent: AgentId,
    /// The variable that it depends on.
    pub variable: VariableId,
    /// The utility at each value.
    pub curve: Curve,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Variable {
    /// The number of its name in `Setting::variable_names`.
    pub(crate) name: u32,
    pub(crate) owner: AgentId,
    pub(crate) max: Option<Rational>,
}

/// Agents, the variables that they control, and their utilities. It is valid by construction.
#[derive(Clone)]
pub struct Setting {
    pub(crate) name: Option<String>,
    pub(crate) agent_names: Names,
    pub(crate) variable_names: Names,
    /// The variable that has each of `variable_names`.
    pub(crate) named: Vec<VariableId>,
    pub(crate) variables: Vec<Variable>,
    /// Sorted by agent, then by variable.
    pub(crate) terms: Vec<Term>,
    /// Positions in `terms`, sorted by variable, then by agent.
    pub(crate) by_variable: Vec<u32>,
    pub(crate) controls: Runs,
    pub(crate) agent_terms: Runs,
    pub(crate) variable_terms: Runs,
}

/// Where each key's run lies in a list that is sorted by key.
#[derive(Clone)]
pub(crate) struct Runs(Vec<u32>);

impl Runs {
    pub(crate) fn new(key_count: usize, keys: impl Iterator<Item = usize>) -> Self {
        let mut starts = vec![0; key_count + 1];
        keys.for_each(|key| starts[key + 1] += 1);
        (0..key_count).for_each(|key| starts[key + 1] += starts[key]);
        Self(starts)
    }

    #[inline]
    fn get(&self, key: usize) -> Range<usize> {
        self.0[key] as usize..self.0[key + 1] as usize
    }

    /// The positions of `keys`, the same as this was made from, in a stable order by key.
    pub(crate) fn order(&self, keys: impl ExactSizeIterator<Item = usize>) -> Vec<u32> {
        let (mut next, mut order) = (self.0.clone(), vec![0; keys.len()]);
        for (position, key) in keys.enumerate() {
            order[next[key] as usize] = position as u32;
            next[key] += 1;
        }
        order
    }
}

impl Setting {
    /// Starts a setting with no agents.
    pub fn builder() -> SettingBuilder {
        SettingBuilder::default()
    }

    /// The title of the setting.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The agents, in order.
    pub fn agents(&self) -> impl DoubleEndedIterator<Item = AgentId> + ExactSizeIterator + Clone + use<> {
        (0..self.agent_names.len()).map(AgentId::new)
    }

    /// The variables, in order.
    pub fn variables(&self) -> impl DoubleEndedIterator<Item = VariableId> + ExactSizeIterator + Clone + use<> {
        (0..self.variables.len()).map(VariableId::new)
    }

    /// The name of `agent`.
    pub fn agent_name(&self, agent: AgentId) -> &str {
        self.agent_names.get(agent.index())
    }

    /// The name of `variable`.
    pub fn variable_name(&self, variable: VariableId) -> &str {
        self.variable_names.get(self.variables[variable.index()].name as usize)
    }

    /// The agent called `name`.
    pub fn agent(&self, name: &str) -> Result<AgentId, UnknownName> {
        let unknown = || UnknownName::new("agent", name, self.agents().map(|agent| self.agent_name(agent)));
        self.agent_names.find(name).map(AgentId::new).ok_or_else(unknown)
    }

    /// The variable called `name`.
    pub fn variable(&self, name: &str) -> Result<VariableId, UnknownName> {
        let unknown = || UnknownName::new("variable", name, self.variables().map(|v| self.variable_name(v)));
        self.variable_names.find(name).map(|index| self.named[index]).ok_or_else(unknown)
    }

    /// The agent who controls `variable`.
    #[inline]
    pub fn owner(&self, variable: VariableId) -> AgentId {
        self.variables[variable.index()].owner
    }

    /// The largest value that `variable` may take, if it has one.
    #[inline]
    pub fn max(&self, variable: VariableId) -> Option<&Rational> {
        self.variables[variable.index()].max.as_ref()
    }

    /// The variables that `agent` controls.
    #[inline]
    pub fn controls(
        &self,
        agent: AgentId,
    ) -> impl DoubleEndedIterator<Item = VariableId> + ExactSizeIterator + Clone + use<> {
        self.controls.get(agent.index()).map(VariableId::new)
    }

    /// Every curve, sorted by agent and then by variable.
    pub fn terms(&self) -> &[Term] {
        &self.terms
    }

    /// The curves whose sum is the utility of `agent`, sorted by variable.
    #[inline]
    pub fn terms_of(&self, agent: AgentId) -> &[Term] {
        &self.terms[self.agent_terms.get(agent.index())]
    }

    /// The curves on `variable`, sorted by agent.
    #[inline]
    pub fn terms_on(&self, variable: VariableId) -> impl DoubleEndedIterator<Item = &Term> + ExactSizeIterator + Clone {
        self.by_variable[self.variable_terms.get(variable.index())].iter().map(|&term| &self.terms[term as usize])
    }

    /// The curve of `agent` for `variable`, unless the agent does not list it.
    pub fn curve(&self, agent: AgentId, variable: VariableId) -> Option<&Curve> {
        let terms = self.terms_of(agent);
        terms.binary_search_by_key(&variable, |term| term.variable).ok().map(|found| &terms[found].curve)
    }

    /// 0 and every agent's breakpoints for `variable` up to its `max`, in increasing order.
    /// `max` itself is listed only if it is a breakpoint.
    pub fn breakpoints(&self, variable: VariableId) -> Vec<Rational> {
        let mut all = vec![Rational::ZERO];
        let mut previous = &[][..];
        for points in self.terms_on(variable).map(|term| term.curve.points()) {
            // Curves on one variable usually share their breakpoints.
            if !points.iter().map(|point| &point.x).eq(previous.iter().map(|point: &crate::Point| &point.x)) {
                all.extend(points.iter().map(|point| point.x.clone()));
            }
            previous = points;
        }
        all.sort();
        all.dedup();
        all.truncate(all.partition_point(|x| self.max(variable).is_none_or(|max| x <= max)));
        all
    }

    /// Whether `x` is trivial for `variable` (Definition 6): every curve on it is 0 there.
    pub fn is_trivial_value(&self, variable: VariableId, x: &Rational) -> bool {
        self.terms_on(variable).all(|term| term.curve.value(x).is_zero())
    }

    /// For a variable with only step curves, the least value that gives every agent the utility of `x`.
    /// For any other variable, `x`.
    pub fn least_equivalent(&self, variable: VariableId, x: &Rational) -> Rational {
        if x.is_zero() || !self.terms_on(variable).all(|term| matches!(term.curve.shape(), Shape::Steps(_))) {
            return x.clone();
        }
        // Sweep upwards, counting the curves whose value differs from theirs at x.
        let mut differing = 0;
        let mut changes = Vec::new();
        for curve in self.terms_on(variable).map(|term| &term.curve) {
            let wanted = curve.value(x);
            let mut differs = !wanted.is_zero();
            differing += i64::from(differs);
            for point in curve.points().iter().take_while(|point| point.x <= *x) {
                if std::mem::replace(&mut differs, point.utility != wanted) != differs {
                    changes.push((&point.x, if differs { 1 } else { -1 }));
                }
            }
        }
        changes.sort_unstable();
        let zero = Rational::ZERO;
        let mut least = &zero;
        for changes in changes.chunk_by(|a, b| a.0 == b.0) {
            if differing == 0 {
                break;
            }
            differing += changes.iter().map(|(_, change)| change).sum::<i64>();
            least = changes[0].0;
        }
        if self.max(variable).is_none_or(|max| least <= max) { least.clone() } else { x.clone() }
    }
}

impl PartialEq for Setting {
    fn eq(&self, other: &Self) -> bool {
        fn agents(s: &Setting) -> impl Iterator<Item = &str> {
            s.agents().map(|agent| s.agent_name(agent))
        }
        fn variables(s: &Setting) -> impl Iterator<Item = (&str, AgentId, Option<&Rational>)> {
            s.variables().map(|v| (s.variable_name(v), s.owner(v), s.max(v)))
        }
        self.name == other.name
            && self.terms == other.terms
            && agents(self).eq(agents(other))
            && variables(self).eq(variables(other))
    }
}

impl Eq for Setting {}

/// The setting in RON.
impl fmt::Debug for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.to_ron())
    }
}

//! All that a game is made of: who chooses what, what that adds to totals, and what it is worth to whom.

use concessions_base::table::{Runs, Table};
use concessions_base::{AgentId, TotalId, VariableId, cell};
use concessions_math::{Curve, Domain, Rational};

/// Something that one agent chooses, or that only a deal can change.
#[derive(Debug)]
pub struct Variable<'a> {
    /// Its name in messages.
    pub name: &'a str,
    /// Who chooses it, unless it is joint.
    pub owner: Option<AgentId>,
    /// Its value while nobody chooses it. That of a variable with an owner is 0.
    pub idle: Rational,
    /// Which values from 0 to its `max` it takes.
    pub domain: Domain,
    /// No value is above this.
    pub max: Option<&'a Rational>,
}

/// A sum over variables.
#[derive(Debug)]
pub struct Total<'a> {
    /// Its name in messages.
    pub name: &'a str,
    /// What it is before any part is added.
    pub start: Rational,
    /// Its least value.
    pub min: Option<&'a Rational>,
    /// Its greatest value.
    pub max: Option<&'a Rational>,
    /// The agents, in order, who cannot break those limits.
    pub binds: &'a [AgentId],
}

/// What an earlier total adds to a later one.
#[derive(Debug)]
pub struct Stock<'a> {
    /// The later one.
    pub total: TotalId,
    /// The earlier one.
    pub held: TotalId,
    /// How many times it counts.
    pub weight: &'a Rational,
}

cell!(Stock<'_>: total, held);

/// One agent's curve for one variable.
#[derive(Debug)]
pub struct Term<'a> {
    /// Whose utility this is.
    pub agent: AgentId,
    /// What it depends on.
    pub variable: VariableId,
    /// The utility at each value.
    pub curve: &'a Curve,
}
cell!(Term<'_>: agent, variable);

/// One agent's curve for one total.
#[derive(Clone, Debug)]
pub struct TotalTerm<'a> {
    /// Whose utility this is.
    pub agent: AgentId,
    /// What it depends on.
    pub total: TotalId,
    /// The utility at each value.
    pub curve: &'a Curve,
}
cell!(TotalTerm<'_>: agent, total);

/// What one variable adds to one total.
#[derive(Clone, Debug)]
pub struct Part<'a> {
    /// The total.
    pub total: TotalId,
    /// The variable.
    pub variable: VariableId,
    /// What each value adds.
    pub curve: &'a Curve,
    /// Whether the curve is a mere weight, whose one point is no breakpoint.
    pub is_weight: bool,
}
cell!(Part<'_>: total, variable);

/// A game. An agent's utility is the sum of its terms on variables and on totals.
#[derive(Debug)]
pub struct Rules<'a> {
    agent_names: Vec<&'a str>,
    totals: Vec<Total<'a>>,
    variables: Vec<Variable<'a>>,
    controls: Runs,
    pub(crate) terms: Table<Term<'a>>,
    pub(crate) total_terms: Table<TotalTerm<'a>>,
    pub(crate) parts: Table<Part<'a>>,
    pub(crate) stocks: Table<Stock<'a>>,
}

impl<'a> Rules<'a> {
    /// The game of these agents and totals. `variables` are in the order of their owners, and the joint ones come last.
    pub fn new(
        agent_names: Vec<&'a str>,
        totals: Vec<Total<'a>>,
        variables: Vec<Variable<'a>>,
        terms: Vec<Term<'a>>,
        total_terms: Vec<TotalTerm<'a>>,
        parts: Vec<Part<'a>>,
        stocks: Vec<Stock<'a>>,
    ) -> Self {
        Self {
            controls: Runs::new(
                agent_names.len(),
                variables.iter().filter_map(|variable| Some(variable.owner?.index())),
            ),
            terms: Table::new(agent_names.len(), variables.len(), terms),
            total_terms: Table::new(agent_names.len(), totals.len(), total_terms),
            parts: Table::new(totals.len(), variables.len(), parts),
            stocks: Table::new(totals.len(), totals.len(), stocks),
            agent_names,
            totals,
            variables,
        }
    }

    /// Adds totals, with their terms and parts, to rules that have no stocks.
    pub(crate) fn extend(&mut self, totals: Vec<Total<'a>>, terms: Vec<TotalTerm<'a>>, parts: Vec<Part<'a>>) {
        self.totals.extend(totals);
        let count = self.totals.len();
        self.total_terms = Table::new(self.agent_names.len(), count, [self.total_terms.cells(), &terms].concat());
        self.parts = Table::new(count, self.variables.len(), [self.parts.cells(), &parts].concat());
        self.stocks = Table::new(count, count, Vec::new());
    }

    pub(crate) fn agents(&self) -> impl ExactSizeIterator<Item = AgentId> + Clone + use<> {
        (0..self.agent_names.len()).map(AgentId::new)
    }

    pub(crate) fn variables(&self) -> impl ExactSizeIterator<Item = VariableId> + Clone + use<> {
        (0..self.variables.len()).map(VariableId::new)
    }

    pub(crate) fn totals(&self) -> impl ExactSizeIterator<Item = TotalId> + Clone + use<> {
        (0..self.totals.len()).map(TotalId::new)
    }

    pub(crate) fn agent_name(&self, agent: AgentId) -> &str {
        self.agent_names[agent.index()]
    }

    pub(crate) fn total_name(&self, total: TotalId) -> &str {
        self.totals[total.index()].name
    }

    pub(crate) fn total(&self, total: TotalId) -> &Total<'a> {
        &self.totals[total.index()]
    }

    /// Every total where the variables have these `values`.
    pub(crate) fn totals_at(&self, values: &[Rational]) -> Vec<Rational> {
        let mut totals = Vec::<Rational>::new();
        for total in self.totals() {
            let held = self.stocks.row(total.index()).iter().map(|stock| stock.weight * &totals[stock.held.index()]);
            totals.push(held.sum::<Rational>() + self.total_at(total, values));
        }
        totals
    }

    /// Whether `total` is within its limits, among these `totals`.
    pub(crate) fn allows(&self, total: TotalId, totals: &[Rational]) -> bool {
        let (Total { min, max, .. }, value) = (self.total(total), &totals[total.index()]);
        min.is_none_or(|min| value >= min) && max.is_none_or(|max| value <= max)
    }

    /// Each variable's value while nobody chooses it.
    pub(crate) fn idle_values(&self) -> Vec<Rational> {
        self.variables.iter().map(|variable| variable.idle.clone()).collect()
    }

    /// `total` where the variables have these `values`, apart from its stocks.
    pub(crate) fn total_at(&self, total: TotalId, values: &[Rational]) -> Rational {
        let parts = self.parts.row(total.index()).iter().map(|part| part.curve.value(&values[part.variable.index()]));
        parts.sum::<Rational>() + &self.totals[total.index()].start
    }

    pub(crate) fn variable(&self, variable: VariableId) -> &Variable<'a> {
        &self.variables[variable.index()]
    }

    pub(crate) fn controls(&self, agent: AgentId) -> impl Iterator<Item = VariableId> + use<> {
        self.controls.get(agent.index()).map(VariableId::new)
    }

    /// The `max`, rounded down if the variable is whole.
    pub(crate) fn greatest(&self, variable: VariableId) -> Option<Rational> {
        let Variable { domain, max, .. } = self.variable(variable);
        max.map(|max| domain.greatest(max))
    }

    /// The curve of `agent` for `variable`, if it has one.
    pub(crate) fn curve(&self, agent: AgentId, variable: VariableId) -> Option<&'a Curve> {
        self.terms.get(agent.index(), variable.index()).map(|term| term.curve)
    }

    /// 0 and the breakpoints of all curves on `variable` up to its `max`, in increasing order.
    pub(crate) fn breakpoints(&self, variable: VariableId) -> Vec<Rational> {
        let in_utilities = self.terms.column(variable.index()).map(|term| term.curve);
        let in_totals = self.parts.column(variable.index()).filter(|part| !part.is_weight).map(|part| part.curve);
        Curve::breakpoints(in_utilities.chain(in_totals), self.variable(variable).max)
    }
}

//! A player's variables, split into blocks that it can choose apart.
//!
//! A straight line on a total adds to the worth of each variable by itself. Only a total on which the player's curve
//! is not straight ties variables together, and makes their best values depend on the other players.

use std::collections::BTreeMap;

use concessions_base::{AgentId, TotalId, VariableId, connected};
use concessions_math::piecewise::{Peak, Piecewise};
use concessions_math::{Curve, Domain, Rational};

use crate::failure::{Effort, Failure};
use crate::rules::{Rules, Variable};

/// A whole variable with a `max` up to this has its values listed.
const SHORT_LIST: i64 = 16;
/// The same, for one that cannot be swept because it adds a parabola to a total.
const LONG_LIST: i64 = 10_000;
/// The most values that the entries of a menu may hold while it is extended.
const LARGEST_MENU: usize = 2_000_000;

/// One variable, as its player sees it.
#[derive(Debug)]
pub(crate) struct Decision {
    pub(crate) variable: VariableId,
    /// It is whole if the variable is.
    pub(crate) max: Option<Rational>,
    pub(crate) is_whole: bool,
    /// What it is worth, apart from the totals that the block cares about.
    pub(crate) own: Piecewise,
    /// What it adds to each total that the block cares about.
    pub(crate) parts: Vec<Piecewise>,
    /// What it adds to every total that it is in.
    pub(crate) feeds: Vec<(TotalId, Piecewise)>,
}

/// One way to set the variables of a block whose values are listed.
#[derive(Clone, Debug)]
pub(crate) struct Entry {
    /// One for each decision. Those that are not listed are 0.
    pub(crate) values: Vec<Rational>,
    /// What they add to each total that the block cares about.
    pub(crate) adds: Vec<Rational>,
    pub(crate) worth: Rational,
}

/// Variables of one player that must be chosen together.
#[derive(Debug)]
pub(crate) struct Block {
    /// At least one, in the order of the game.
    pub(crate) decisions: Vec<Decision>,
    /// The player's curves on the totals that they move. If there are none, the menu holds just the best reply.
    pub(crate) cares: Vec<(TotalId, Piecewise)>,
    /// For each effect that the listed variables can have on those totals, the best and least way to have it.
    pub(crate) menu: Vec<Entry>,
    /// The positions of the decisions that are not listed.
    pub(crate) ranged: Vec<usize>,
    /// Whether nothing is listed, all utilities are concave and all parts are straight.
    pub(crate) is_concave: bool,
}

impl Block {
    /// The blocks of the player that `members`, who are in order, form.
    pub(crate) fn all_of(rules: &Rules, members: &[AgentId], effort: &mut Effort) -> Result<Vec<Self>, Failure> {
        let variables: Vec<_> = members.iter().flat_map(|&member| rules.controls(member)).collect();
        Self::over(rules, members, &variables, effort)
    }

    /// The same, if the player chooses `variables`, which are in order, whoever owns them.
    pub(crate) fn over(
        rules: &Rules,
        members: &[AgentId],
        variables: &[VariableId],
        effort: &mut Effort,
    ) -> Result<Vec<Self>, Failure> {
        let mut curves = BTreeMap::<_, Vec<&Curve>>::new();
        for term in members.iter().flat_map(|&member| rules.total_terms.row(member.index())) {
            curves.entry(term.total).or_default().push(term.curve);
        }
        let on_totals: BTreeMap<_, _> = curves.into_iter().map(|(total, all)| (total, Piecewise::sum(all))).collect();
        let ties = |index: usize| {
            let totals = rules.parts.column(variables[index].index()).map(|part| part.total);
            totals.filter(|total| on_totals.get(total).is_some_and(|utility| utility.weight().is_none()))
        };
        let own = |variable| {
            let direct = curves_of(rules, members, variable).into_iter().map(|curve| (Rational::ONE, curve));
            let parts = rules.parts.column(variable.index());
            let priced = parts.filter_map(|part| Some((on_totals.get(&part.total)?.weight()?.clone(), part.curve)));
            Piecewise::weighted(&mut direct.chain(priced))
        };
        let block = |group: Vec<usize>| {
            let mut totals: Vec<_> = group.iter().flat_map(|&index| ties(index)).collect();
            totals.sort();
            totals.dedup();
            effort.spend(group.len() * totals.len())?;
            let variables = group.iter().map(|&index| variables[index]);
            let decisions = variables.map(|variable| Decision::new(rules, variable, own(variable), &totals));
            let cares = totals.iter().map(|total| (*total, on_totals[total].clone()));
            Self::new(rules, decisions.collect(), cares.collect(), effort)
        };
        connected(variables.len(), ties).into_iter().map(block).collect()
    }

    fn new(
        rules: &Rules,
        decisions: Vec<Decision>,
        cares: Vec<(TotalId, Piecewise)>,
        effort: &mut Effort,
    ) -> Result<Self, Failure> {
        let zeros = |count| vec![Rational::ZERO; count];
        let menu = vec![Entry { values: zeros(decisions.len()), adds: zeros(cares.len()), worth: Rational::ZERO }];
        let mut block = Self { decisions, cares, menu, ranged: Vec::new(), is_concave: false };
        if block.cares.is_empty() {
            let Decision { variable, own, .. } = &block.decisions[0];
            let Variable { domain, max, .. } = rules.variable(*variable);
            match Peak::of(own, *domain, *max, || rules.breakpoints(*variable)) {
                Peak::At { x, height } => block.menu[0] = Entry { values: vec![x], adds: Vec::new(), worth: height },
                Peak::Near { .. } => return Err(Failure::Unattained(*variable)),
                Peak::Infinite(_) => return Err(Failure::Unbounded(*variable)),
            }
            return Ok(block);
        }
        for position in 0..block.decisions.len() {
            let decision = &block.decisions[position];
            match (decision.listed(rules), decision.parts.iter().position(Piecewise::is_curved)) {
                (Some(values), _) => block.extend_menu(position, &values, effort)?,
                (None, Some(care)) => return Err(Failure::CurvedPart(decision.variable, block.cares[care].0)),
                (None, None) => block.ranged.push(position),
            }
        }
        block.is_concave = block.ranged.len() == block.decisions.len()
            && block.cares.iter().all(|(_, utility)| utility.is_concave())
            && block.decisions.iter().all(|d| d.own.is_concave() && d.parts.iter().all(|p| p.weight().is_some()));
        Ok(block)
    }

    /// Combines each entry with each of the `values` of a decision that follows all those in the menu.
    fn extend_menu(&mut self, position: usize, values: &[Rational], effort: &mut Effort) -> Result<(), Failure> {
        let decision = &self.decisions[position];
        let width = self.decisions.len() + self.cares.len();
        let mut best = BTreeMap::<Vec<Rational>, Entry>::new();
        for x in values {
            effort.spend(self.menu.len() * width).map_err(|_| Failure::Entangled(decision.variable))?;
            let worth = decision.own.at(x);
            for mut entry in self.menu.iter().cloned() {
                entry.values[position] = x.clone();
                entry.worth += &worth;
                entry.adds.iter_mut().zip(&decision.parts).for_each(|(sum, part)| *sum += part.at(x));
                if best.get(&entry.adds).is_none_or(|old| (&entry.worth, &old.values) > (&old.worth, &entry.values)) {
                    best.insert(entry.adds.clone(), entry);
                }
            }
            if best.len() * width > LARGEST_MENU {
                return Err(Failure::Entangled(decision.variable));
            }
        }
        self.menu = best.into_values().collect();
        self.menu.sort_by(|a, b| a.values.cmp(&b.values));
        Ok(())
    }

    /// The player's utility from these variables at `values`, and from the totals that it cares about at `totals`.
    pub(crate) fn utility(&self, values: &[Rational], totals: &[Rational]) -> Rational {
        let own = self.decisions.iter().zip(values).map(|(decision, x)| decision.own.at(x));
        own.chain(self.cares.iter().zip(totals).map(|((_, utility), total)| utility.at(total))).sum()
    }

    /// Copies the `chosen` values of the decisions to their places among `all` variables.
    pub(crate) fn write(&self, chosen: &[Rational], all: &mut [Rational]) {
        self.decisions.iter().zip(chosen).for_each(|(decision, x)| all[decision.variable.index()] = x.clone());
    }
}

/// The curves of `members`, who are in order, on `variable`. It goes through whichever list is shorter.
fn curves_of<'a>(rules: &'a Rules, members: &[AgentId], variable: VariableId) -> Vec<&'a Curve> {
    let terms = rules.terms.column(variable.index());
    if members.len() <= terms.len() {
        return members.iter().filter_map(|&member| rules.curve(member, variable)).collect();
    }
    terms.filter(|term| members.binary_search(&term.agent).is_ok()).map(|term| term.curve).collect()
}

impl Decision {
    fn new(rules: &Rules, variable: VariableId, own: Piecewise, cares: &[TotalId]) -> Self {
        let feeds: Vec<_> =
            rules.parts.column(variable.index()).map(|part| (part.total, Piecewise::sum([part.curve]))).collect();
        let part = |total| match feeds.binary_search_by_key(total, |(fed, _)| *fed) {
            Ok(found) => feeds[found].1.clone(),
            Err(_) => Piecewise::sum([]),
        };
        let parts = cares.iter().map(part).collect();
        let is_whole = rules.variable(variable).domain == Domain::Whole;
        Self { variable, max: rules.greatest(variable), is_whole, own, parts, feeds }
    }

    /// All its values, if they are few.
    fn listed(&self, rules: &Rules) -> Option<Vec<Rational>> {
        match rules.variable(self.variable).domain {
            Domain::Breakpoints => Some(rules.breakpoints(self.variable)),
            Domain::Continuous => None,
            Domain::Whole => {
                let longest = if self.parts.iter().any(Piecewise::is_curved) { LONG_LIST } else { SHORT_LIST };
                let max = self.max.as_ref()?.to_i64().filter(|&max| max <= longest)?;
                Some((0..=max).map(Rational::from).collect())
            }
        }
    }
}

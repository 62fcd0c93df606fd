//! A setting with the same outcomes and utilities, in which interactions are steps on totals, and no total holds another.
//!
//! The agents, variables, issues and totals keep their ids. The totals of the interactions follow.

use std::collections::{BTreeMap, HashMap};

use crate::copy::{self, fresh_name, named_scores};
use crate::walk::{Makeup, TotalUses, Utility};
use crate::{
    AgentId, Curve, Domain, Interaction, IssueId, Limit, OptionId, Rational, Setting, SettingBuilder, TotalBuilder,
    TotalId, VariableId, When,
};

/// Stocks are not written out if their weights would take more bits than this.
const MOST_BITS: u64 = 1 << 29;
/// What a weight counts for besides its digits.
const BITS_EACH: u64 = 256;

/// How much is rewritten.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Extent {
    Interactions,
    /// Each total also lists the parts of those that it holds.
    Stocks,
    /// And an interaction that its agent's concession works against has a total that concessions only raise.
    OneWay,
}

/// `None` if the stocks are too long to be written out.
pub(super) fn rewrite(setting: &Setting, extent: Extent) -> Option<Setting> {
    let mut builder = copy::choices(setting);
    let mut inlined = if extent > Extent::Interactions { inline(setting)? } else { BTreeMap::new() };
    for total in setting.totals() {
        let mut copy = builder.total(setting.total_name(total));
        copy::limits(setting, total, &mut copy);
        match inlined.remove(&total) {
            Some(parts) => parts.write(setting, &mut copy),
            None => copy::makeup(setting, total, &mut copy),
        }
    }
    let mut conjunctions = HashMap::new();
    for agent in setting.agents() {
        write_utility(setting, agent, extent, &mut conjunctions, &mut builder);
    }
    copy::quorums(setting, &mut builder);
    setting.stated_baseline().inspect(|outcome| copy::baseline(setting, outcome, &mut builder));
    Some(builder.build().expect("a valid setting stays valid"))
}

/// `conjunctions` has the name of the total for each list of conditions so far.
fn write_utility<'a>(
    setting: &'a Setting,
    agent: AgentId,
    extent: Extent,
    conjunctions: &mut HashMap<&'a [When], String>,
    builder: &mut SettingBuilder,
) {
    let Utility { on_variables, on_issues, on_totals, interactions } = setting.utility_of(agent);
    let name = setting.agent_name(agent);
    let mut curves = BTreeMap::<String, Vec<Curve>>::new();
    for (count, interaction) in (1..).zip(interactions) {
        let Interaction { when, worth, .. } = interaction;
        let new_total =
            |builder: &mut SettingBuilder| fresh_name(setting, builder, format!("interaction {count} of {name}"));
        let mut add_step = |subject: &str, x: Rational, worth: Rational| {
            curves.entry(subject.to_owned()).or_default().push(Curve::sorted_steps([(x, worth)].into_iter()));
        };
        if let Some((own, at)) = opposed_concession(setting, interaction).filter(|_| extent == Extent::OneWay) {
            let total = new_total(builder);
            let needed = write_relief(setting, interaction, (own, at), &mut builder.total(&total));
            add_step(setting.variable_name(own), at.clone(), -worth.abs());
            add_step(&total, needed.into(), worth.abs());
            continue;
        }
        let total = conjunctions.entry(when).or_insert_with(|| {
            let total = new_total(builder);
            let mut count = builder.total(&total);
            let start = write_count(setting, when.iter(), &Rational::ONE, &mut count);
            count.start(if when.is_empty() { Rational::ONE } else { start });
            total
        });
        add_step(total, when.len().max(1).into(), worth.clone());
    }

    let mut copy = builder.agent(name);
    for term in on_variables {
        let variable = setting.variable_name(term.variable);
        copy.curve(variable, Curve::sum(curves.remove(variable).into_iter().flatten().chain([term.curve.clone()])));
    }
    for term in on_issues {
        copy.options(setting.issue_name(term.issue), named_scores(setting, term.issue, &term.scores));
    }
    for term in on_totals {
        copy.curve(setting.total_name(term.total), term.curve.clone());
    }
    for (subject, steps) in curves {
        copy.curve(subject, Curve::sum(steps));
    }
}

/// Adds `each` to `total` for each of the conditions that holds. Returns what is left for its start.
fn write_count<'a>(
    setting: &Setting,
    conditions: impl Iterator<Item = &'a When>,
    each: &Rational,
    total: &mut TotalBuilder,
) -> Rational {
    let mut start = Rational::ZERO;
    for when in conditions {
        let name = setting.subject_name(when.subject());
        if let When::Options(issue, options) = when {
            total.options(name, options.iter().map(|&option| (setting.option_name(*issue, option), each)));
            continue;
        }
        let (at_zero, steps) = when.indicator();
        total.curve(name, steps.times(each));
        start += at_zero * each;
    }
    start
}

/// The agent's own variable and the value from which on the interaction turns against it, if it has such a condition.
fn opposed_concession<'a>(setting: &Setting, interaction: &'a Interaction) -> Option<(VariableId, &'a Rational)> {
    let is_cost = interaction.worth.is_negative();
    let threshold = |when: &'a When| match when {
        When::Range { variable, from: Some(at), below: None } if is_cost => Some((*variable, at)),
        When::Range { variable, from: None, below: Some(at) } if !is_cost => Some((*variable, at)),
        When::Range { .. } | When::Options(..) => None,
    };
    interaction.when.iter().filter_map(threshold).find(|(own, _)| setting.controller(*own) == Some(interaction.agent))
}

/// The agent always loses the size of the worth by taking `own` to `at`, and has it back where `total` reaches the figure
/// that this returns.
///
/// A cost is made up for if the agent concedes and another condition fails. A benefit is had if the agent concedes or all
/// the other conditions hold.
fn write_relief(
    setting: &Setting,
    interaction: &Interaction,
    (own, at): (VariableId, &Rational),
    total: &mut TotalBuilder,
) -> usize {
    let others =
        interaction.when.iter().filter(|when| !matches!(when, When::Range { variable, .. } if *variable == own));
    let count = interaction.when.len() - 1;
    total.curve(setting.variable_name(own), Curve::sorted_steps([(at.clone(), count.into())].into_iter()));
    if interaction.worth.is_negative() {
        let start = write_count(setting, others, &-Rational::ONE, total);
        total.start(start + Rational::from(count));
        return count + 1;
    }
    let start = write_count(setting, others, &Rational::ONE, total);
    total.start(if count == 0 { Rational::ONE } else { start });
    count.max(1)
}

/// A total as a sum over variables and issues.
#[derive(Default)]
struct Parts {
    start: Rational,
    weights: BTreeMap<VariableId, Rational>,
    curves: BTreeMap<VariableId, Curve>,
    scores: BTreeMap<IssueId, BTreeMap<OptionId, Rational>>,
}

/// The parts of each total that holds another or is held.
fn inline(setting: &Setting) -> Option<BTreeMap<TotalId, Parts>> {
    let (mut all, mut bits) = (BTreeMap::<TotalId, Parts>::new(), 0);
    for total in setting.totals() {
        let Makeup { of_variables: _, of_issues: _, of_totals } = setting.makeup_of(total);
        let TotalUses { in_utilities: _, in_totals } = setting.uses_of_total(total);
        if of_totals.is_empty() && in_totals.len() == 0 {
            continue;
        }
        let mut parts = Parts::own(setting, total);
        of_totals.iter().for_each(|part| parts.add(&all[&part.held], &part.weight));
        bits += parts.bits();
        if bits > MOST_BITS {
            return None;
        }
        all.insert(total, parts);
    }
    // A stock that only passes its contents on would be as long as any, to no purpose.
    for (&total, parts) in &mut all {
        let is_limited = Limit::BOTH.iter().any(|&limit| setting.limit(total, limit).is_some());
        let TotalUses { in_utilities, in_totals: _ } = setting.uses_of_total(total);
        if !is_limited && in_utilities.len() == 0 {
            *parts = Parts::own(setting, total);
        }
    }
    Some(all)
}

impl Parts {
    /// Those that the total lists itself.
    fn own(setting: &Setting, total: TotalId) -> Self {
        let Makeup { of_variables, of_issues, of_totals: _ } = setting.makeup_of(total);
        let mut parts = Self { start: setting.start(total).clone(), ..Self::default() };
        for part in of_variables {
            match part.weight() {
                Some(weight) => _ = parts.weights.insert(part.variable, weight.clone()),
                None => _ = parts.curves.insert(part.variable, part.curve.clone()),
            }
        }
        parts.scores.extend(of_issues.iter().map(|part| (part.issue, part.scores.listed().iter().cloned().collect())));
        parts
    }

    fn add(&mut self, other: &Self, factor: &Rational) {
        self.start += factor * &other.start;
        for (&variable, weight) in &other.weights {
            *self.weights.entry(variable).or_default() += factor * weight;
        }
        for (&variable, curve) in &other.curves {
            let sum = Curve::sum(self.curves.remove(&variable).into_iter().chain([curve.times(factor)]));
            self.curves.insert(variable, sum);
        }
        for (&issue, scores) in &other.scores {
            let own = self.scores.entry(issue).or_default();
            scores.iter().for_each(|(&option, score)| *own.entry(option).or_default() += factor * score);
        }
    }

    fn bits(&self) -> u64 {
        let on_curves = self.curves.values().flat_map(Curve::points).map(|point| &point.utility);
        let numbers = self.weights.values().chain(on_curves).chain(self.scores.values().flat_map(BTreeMap::values));
        numbers.map(|number| BITS_EACH + crate::long::bits_unless_short(number)).sum()
    }

    fn write(mut self, setting: &Setting, total: &mut TotalBuilder) {
        total.start(self.start);
        for (variable, curve) in self.curves {
            let line = self.weights.remove(&variable).map(Curve::line);
            // A line would make such a variable continuous.
            let as_steps = |line: Curve| match setting.domain(variable) {
                Domain::Breakpoints => Curve::sorted_steps(
                    setting.breakpoints(variable).into_iter().skip(1).map(|x| (x.clone(), line.value(&x))),
                ),
                Domain::Continuous | Domain::Whole => line,
            };
            total.curve(setting.variable_name(variable), Curve::sum(line.map(as_steps).into_iter().chain([curve])));
        }
        for (variable, weight) in self.weights {
            total.weight(setting.variable_name(variable), weight);
        }
        for (issue, scores) in self.scores {
            let named = scores.into_iter().map(|(option, score)| (setting.option_name(issue, option), score));
            total.options(setting.issue_name(issue), named);
        }
    }
}

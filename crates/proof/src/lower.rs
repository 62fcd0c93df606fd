//! A setting of version 3 as the rows and quantities of a tree see it: with helpers for its interactions, stocks, sums of
//! curves and votes.
//!
//! Every deal gives each helper a value at which it is a deal here too, with the same utilities. The solvers have their own
//! way to do this. None of it is shared, so that a fault on one side makes the two disagree, and the proof fail.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use concessions_model::walk::{Makeup, TotalUses, Utility};
use concessions_model::{
    AgentId, Curve, Domain, Limit, Outcome, Rational, Setting, SettingBuilder, Span, Subject, TotalBuilder, TotalId,
    VariableId, When,
};

use crate::error::Error;
use crate::rebuild::{add_baseline, add_choices, by_name, fresh_prefix};

/// A stock with evenly spaced values has a whole helper, if it takes no more steps than this.
const MOST_STEPS: i64 = 1_000_000;

/// A constant, and helpers with their weights.
type Level = (Rational, Vec<(String, Rational)>);

pub(crate) struct Lowering<'a> {
    setting: &'a Setting,
    builder: SettingBuilder,
    prefix: String,
    named: usize,
    baseline: Option<Outcome>,
    /// The total that counts each list of conditions.
    counts: HashMap<&'a [When], String>,
    stocks: BTreeMap<TotalId, Level>,
    /// What takes the later parts of sums, by their subject and place.
    copies: BTreeMap<(VariableId, usize), String>,
    repeats: BTreeMap<(Subject, usize), String>,
}

impl<'a> Lowering<'a> {
    /// The setting's own agents, variables, issues and totals keep their ids and names.
    pub(crate) fn new(setting: &'a Setting) -> Result<Self, Error> {
        let mut this = Self {
            setting,
            builder: add_choices(setting),
            prefix: fresh_prefix(setting),
            named: 0,
            baseline: setting.baseline(),
            counts: HashMap::new(),
            stocks: BTreeMap::new(),
            copies: BTreeMap::new(),
            repeats: BTreeMap::new(),
        };
        setting.totals().for_each(|total| _ = this.builder.total(setting.total_name(total)));
        add_baseline(setting, &mut this.builder);
        this.count_conditions();
        this.add_stocks();
        this.add_copies();
        this.write_totals();
        this.add_repeats();
        setting.agents().for_each(|agent| this.write_utility(agent, setting.agent_name(agent)));
        this.add_votes()?;
        Ok(this)
    }

    pub(crate) fn into_builder(self) -> SettingBuilder {
        self.builder
    }

    fn name(&mut self) -> String {
        self.named += 1;
        format!("{}{}", self.prefix, self.named)
    }

    /// Adds a variable, which has the value that `at` gives it at the baseline.
    fn helper(&mut self, max: Option<Rational>, is_whole: bool, at: impl FnOnce(&Outcome) -> Rational) -> String {
        let name = self.name();
        let mut variable = self.builder.variable(&name);
        max.into_iter().for_each(|max| _ = variable.max(max));
        _ = if is_whole { variable.whole() } else { variable.continuous() };
        if let Some(baseline) = &self.baseline {
            self.builder.baseline().value(&name, at(baseline));
        }
        name
    }

    fn count_conditions(&mut self) {
        let setting = self.setting;
        let Utility { on_variables: _, on_issues: _, on_totals: _, interactions } = setting.all_utilities();
        for conditions in interactions.iter().map(|interaction| &*interaction.when) {
            if self.counts.contains_key(conditions) {
                continue;
            }
            let name = self.name();
            let mut total = self.builder.total(&name);
            let at_zero: usize = conditions.iter().map(|when| count_condition(setting, when, &mut total)).sum();
            total.start(if conditions.is_empty() { 1 } else { at_zero });
            self.counts.insert(conditions, name);
        }
    }

    fn add_stocks(&mut self) {
        let setting = self.setting;
        let at_baseline = self.baseline.as_ref().map(|outcome| outcome.totals(setting)).unwrap_or_default();
        for total in setting.totals() {
            let TotalUses { in_utilities: _, in_totals } = setting.uses_of_total(total);
            if in_totals.len() == 0 {
                continue;
            }
            let Span { least, most, step, .. } = setting.reach(total);
            // Each helper's unit and max, and whether it is whole.
            let (origin, helpers) = match (least, most) {
                (Some(least), Some(most)) if least == most => (least, Vec::new()),
                (Some(least), Some(most)) => {
                    match step.filter(|step| &most - &least <= step * Rational::from(MOST_STEPS)) {
                        Some(step) => (least.clone(), vec![(step.clone(), Some((most - least) / step), true)]),
                        None => (least.clone(), vec![(Rational::ONE, Some(most - least), false)]),
                    }
                }
                (Some(least), None) => (least, vec![(Rational::ONE, None, false)]),
                (None, Some(most)) => (most, vec![(-Rational::ONE, None, false)]),
                (None, None) => (Rational::ZERO, vec![(Rational::ONE, None, false), (-Rational::ONE, None, false)]),
            };
            let add = |(unit, max, is_whole): (Rational, _, _)| {
                let at = |_: &Outcome| ((&at_baseline[total.index()] - &origin) / &unit).max(Rational::ZERO);
                (self.helper(max, is_whole, at), unit)
            };
            let helpers = helpers.into_iter().map(add).collect();
            self.stocks.insert(total, (origin, helpers));
        }
    }

    fn add_copies(&mut self) {
        let setting = self.setting;
        let Makeup { of_variables, of_issues: _, of_totals: _ } = setting.all_makeups();
        let later =
            of_variables.iter().flat_map(|part| (1..part.curve.parts().len()).map(|place| (part.variable, place)));
        for (variable, place) in later.collect::<BTreeSet<_>>() {
            let is_whole = setting.domain(variable) == Domain::Whole;
            let copy = self.helper(setting.max(variable).cloned(), is_whole, |baseline| baseline[variable].clone());
            let tie = self.name();
            self.builder.total(tie).weight(setting.variable_name(variable), 1).weight(&copy, -1).min(0).max(0);
            self.copies.insert((variable, place), copy);
        }
    }

    fn write_totals(&mut self) {
        let setting = self.setting;
        for total in setting.totals() {
            let name = setting.total_name(total);
            self.write_value(total, name);
            setting.limit(total, Limit::Min).inspect(|&min| _ = self.builder.total(name).min(min));
            setting.limit(total, Limit::Max).inspect(|&max| _ = self.builder.total(name).max(max));
            if let Some((origin, helpers)) = self.stocks.get(&total).cloned() {
                let name = self.name();
                self.write_parts(total, &name);
                let mut balance = self.builder.total(name);
                balance.min(&origin).max(&origin);
                helpers.into_iter().for_each(|(helper, unit)| _ = balance.weight(helper, -unit));
            }
        }
    }

    /// Makes the total called `name` equal to `total`.
    fn write_value(&mut self, total: TotalId, name: &str) {
        let Some((origin, helpers)) = self.stocks.get(&total) else { return self.write_parts(total, name) };
        let mut sum = self.builder.total(name);
        sum.start(origin);
        helpers.iter().for_each(|(helper, unit)| _ = sum.weight(helper, unit));
    }

    fn write_parts(&mut self, total: TotalId, name: &str) {
        let setting = self.setting;
        let Makeup { of_variables, of_issues, of_totals } = setting.makeup_of(total);
        let mut sum = self.builder.total(name);
        let origins = of_totals.iter().map(|part| &self.stocks[&part.held].0 * &part.weight);
        sum.start(origins.sum::<Rational>() + setting.start(total));
        for part in of_totals {
            self.stocks[&part.held].1.iter().for_each(|(helper, unit)| _ = sum.weight(helper, unit * &part.weight));
        }
        for part in of_issues {
            sum.options(setting.issue_name(part.issue), by_name(setting, part.issue, &part.scores));
        }
        for part in of_variables {
            for (place, curve) in part.curve.parts().iter().enumerate() {
                let name =
                    self.copies.get(&(part.variable, place)).map_or(setting.variable_name(part.variable), |copy| copy);
                match part.weight() {
                    Some(weight) => sum.weight(name, weight),
                    None => sum.curve(name, curve.clone()),
                };
            }
        }
    }

    fn add_repeats(&mut self) {
        let setting = self.setting;
        let later = curves(setting.all_utilities())
            .flat_map(|(on, curve)| (1..curve.parts().len()).map(move |place| (on, place)));
        for (subject, place) in later.collect::<BTreeSet<_>>() {
            let name = self.name();
            match subject {
                Subject::Total(total) => self.write_value(total, &name),
                _ => _ = self.builder.total(&name).weight(setting.subject_name(subject), 1),
            }
            self.repeats.insert((subject, place), name);
        }
    }

    /// Gives the agent called `name` the utility of `agent`.
    fn write_utility(&mut self, agent: AgentId, name: &str) {
        let setting = self.setting;
        let utility @ Utility { on_variables: _, on_issues, on_totals: _, interactions } = setting.utility_of(agent);
        let mut row = self.builder.agent(name);
        for (subject, curve) in curves(utility) {
            let own = sole_helper(setting, &self.stocks, subject).unwrap_or(setting.subject_name(subject));
            for (place, part) in curve.parts().iter().enumerate() {
                row.curve(self.repeats.get(&(subject, place)).map_or(own, |repeat| repeat), part.clone());
            }
        }
        for term in on_issues {
            row.options(setting.issue_name(term.issue), by_name(setting, term.issue, &term.scores));
        }
        let mut worths = BTreeMap::<(&str, usize), Rational>::new();
        for interaction in interactions {
            *worths.entry((&self.counts[&*interaction.when], interaction.when.len().max(1))).or_default() +=
                &interaction.worth;
        }
        worths.into_iter().for_each(|((total, all), worth)| _ = row.steps(total, [(all, worth)]));
    }

    fn add_votes(&mut self) -> Result<(), Error> {
        let setting = self.setting;
        let mut switches = BTreeMap::new();
        for agent in setting.parties().into_iter().filter(|&agent| !setting.has_veto(agent)) {
            let stake = setting.stake(agent, Limit::Min).map_err(|why| Error::Unsupported(why.to_string()))?;
            let accepts =
                |baseline: &Outcome| i32::from(baseline.utility(setting, agent) >= *setting.reserve(agent)).into();
            let switch = self.helper(Some(Rational::ONE), true, accepts);
            let row = self.add_mirror(agent);
            self.builder.agent(row).steps(&switch, [(1, -&stake)]).reserve(setting.reserve(agent) - stake);
            switches.insert(agent, switch);
        }
        for quorum in setting.quorums() {
            let name = self.name();
            let (unsure, sure): (Vec<_>, _) = quorum.votes.iter().partition(|(agent, _)| switches.contains_key(agent));
            let mut total = self.builder.total(name);
            total.min(&quorum.min - sure.iter().map(|(_, votes)| votes).sum::<Rational>());
            unsure.iter().for_each(|(agent, votes)| _ = total.weight(&switches[agent], votes));
        }
        Ok(())
    }

    /// Adds an agent with a veto, and with the utility and the reserve of `agent`. Returns its name.
    pub(crate) fn add_mirror(&mut self, agent: AgentId) -> String {
        let name = self.name();
        self.write_utility(agent, &name);
        self.builder.agent(&name).reserve(self.setting.reserve(agent));
        name
    }
}

/// The curves of `utility`, each with its variable or total.
fn curves(utility: Utility<'_>) -> impl Iterator<Item = (Subject, &Curve)> {
    let Utility { on_variables, on_issues: _, on_totals, interactions: _ } = utility;
    let on_variables = on_variables.iter().map(|term| (Subject::Variable(term.variable), &term.curve));
    on_variables.chain(on_totals.iter().map(|term| (Subject::Total(term.total), &term.curve)))
}

/// The helper that equals `subject`, if that is a stock with no limit and has one.
fn sole_helper<'s>(setting: &Setting, stocks: &'s BTreeMap<TotalId, Level>, subject: Subject) -> Option<&'s str> {
    let Subject::Total(total) = subject else { return None };
    let (origin, helpers) = stocks.get(&total)?;
    let [(helper, unit)] = &helpers[..] else { return None };
    let is_limited = Limit::BOTH.iter().any(|&limit| setting.limit(total, limit).is_some());
    (origin.is_zero() && *unit == Rational::ONE && !is_limited).then_some(helper)
}

/// Has `total` count 1 more wherever `when` holds than the figure that this returns, which is 1 if it holds at 0.
fn count_condition(setting: &Setting, when: &When, total: &mut TotalBuilder) -> usize {
    let name = setting.subject_name(when.subject());
    let (points, at_zero) = match when {
        When::Options(issue, options) => {
            total.options(name, options.iter().map(|&option| (setting.option_name(*issue, option), 1)));
            return 0;
        }
        When::Range { from: Some(from), below, .. } => {
            ([(from, 1)].into_iter().chain(below.iter().map(|x| (x, 0))).collect(), 0)
        }
        When::Range { from: None, below, .. } => (below.iter().map(|x| (x, -1)).collect::<Vec<_>>(), 1),
    };
    total.curve(name, Curve::steps(points).expect("a range is not empty"));
    at_zero
}

//! Stocks, sums of curves and quorums, stated through helper variables, totals and agents.
//!
//! The helpers follow the setting's own, so ids carry over. Proofs speak of the result, and `docs/internals/proof-format.md` gives its
//! layout, which the checker builds by itself.

use std::collections::BTreeMap;

use concessions_math::shapes::{bends_up, moves};

use crate::copy::{self, fresh_name, named_scores};
use crate::flat::Links;
use crate::setting::{EndlessStake, Helper};
use crate::walk::{Makeup, TotalUses, Utility};
use crate::{
    AgentId, Curve, Domain, Limit, Outcome, Rational, Setting, SettingBuilder, Span, Subject, TotalId, VariableId,
};

/// A stock whose values are evenly spaced is counted in whole steps, if it has no more of them than this.
const MOST_STEPS: i64 = 1_000_000;

/// A total that another holds. It is `origin` plus each of these helpers times its unit.
struct Stock {
    origin: Rational,
    helpers: Vec<(String, Rational)>,
}

struct Lowering<'a> {
    /// It has no interactions.
    source: &'a Setting,
    builder: SettingBuilder,
    helpers: Vec<Helper>,
    names: Vec<String>,
    stocks: BTreeMap<TotalId, Stock>,
    /// By subject and number from 1, the total that repeats it for that part of agents' sums.
    repeats: BTreeMap<(Subject, usize), String>,
    /// By variable and number from 1, the variable that repeats it for that part of totals' sums.
    copies: BTreeMap<(VariableId, usize), String>,
}

/// `source` is `given` with its interactions as totals.
pub(super) fn lower(given: &Setting, source: &Setting, links: Links) -> Result<(Setting, Vec<Helper>), EndlessStake> {
    let mut builder = copy::choices(source);
    for (variable, id) in builder.draft().variables.iter_mut().zip(source.variables()) {
        // The curve that makes it so may move to a helper.
        variable.is_continuous = source.domain(id) == Domain::Continuous;
    }
    source.totals().for_each(|total| _ = builder.total(source.total_name(total)));
    let mut lowering = Lowering {
        source,
        builder,
        helpers: Vec::new(),
        names: Vec::new(),
        stocks: BTreeMap::new(),
        repeats: BTreeMap::new(),
        copies: BTreeMap::new(),
    };
    lowering.add_stocks();
    lowering.add_copies();
    lowering.write_totals(links);
    lowering.add_repeats();
    source.agents().for_each(|agent| lowering.write_utility(agent, source.agent_name(agent)));
    lowering.add_votes(given)?;
    Ok(lowering.finish())
}

/// The value of each helper variable at `outcome`.
pub(super) fn values(setting: &Setting, helpers: &[Helper], outcome: &Outcome) -> Vec<Rational> {
    let totals = outcome.totals(setting);
    let value = |helper: &Helper| match helper {
        Helper::Stock { total, origin, unit } => ((&totals[total.index()] - origin) / unit).max(Rational::ZERO),
        Helper::Copy(variable) => outcome[*variable].clone(),
        Helper::Vote(agent) => i32::from(setting.reaches_reserve(*agent, outcome, &totals)).into(),
    };
    helpers.iter().map(value).collect()
}

impl Lowering<'_> {
    fn name(&mut self, name: String) -> String {
        fresh_name(self.source, &mut self.builder, name)
    }

    fn add_helper(&mut self, helper: Helper, name: String, max: Option<Rational>, is_whole: bool) -> String {
        let name = self.name(name);
        let mut variable = self.builder.variable(&name);
        max.into_iter().for_each(|max| _ = variable.max(max));
        _ = if is_whole { variable.whole() } else { variable.continuous() };
        self.helpers.push(helper);
        self.names.push(name.clone());
        name
    }

    fn add_stocks(&mut self) {
        let source = self.source;
        for total in source.totals().filter(|&total| source.is_held(total)) {
            let Span { least, most, step, .. } = source.reach(total);
            let length = least.as_ref().zip(most.as_ref()).map(|(least, most)| most - least);
            let step = step.filter(|step| length.as_ref().is_some_and(|length| length / step <= MOST_STEPS.into()));
            let units = match (&least, &most) {
                (Some(_), _) if length.as_ref().is_some_and(Rational::is_zero) => Vec::new(),
                (Some(_), _) => vec![step.clone().unwrap_or(Rational::ONE)],
                (None, Some(_)) => vec![-Rational::ONE],
                (None, None) => vec![Rational::ONE, -Rational::ONE],
            };
            let origin = least.or(most).unwrap_or_default();
            let mut helpers = Vec::new();
            for unit in units {
                let helper = Helper::Stock { total, origin: origin.clone(), unit: unit.clone() };
                let max = length.as_ref().map(|length| length / &unit);
                let name = format!("level of {}", source.total_name(total));
                helpers.push((self.add_helper(helper, name, max, step.is_some()), unit));
            }
            self.stocks.insert(total, Stock { origin, helpers });
        }
    }

    fn add_copies(&mut self) {
        let source = self.source;
        let Makeup { of_variables, of_issues: _, of_totals: _ } = source.all_makeups();
        for part in of_variables {
            self.copies.extend((1..part.curve.parts().len()).map(|number| ((part.variable, number), String::new())));
        }
        for (variable, number) in self.copies.keys().copied().collect::<Vec<_>>() {
            let (own, is_whole) = (source.variable_name(variable), source.domain(variable) == Domain::Whole);
            let name = format!("copy {number} of {own}");
            let copy = self.add_helper(Helper::Copy(variable), name, source.max(variable).cloned(), is_whole);
            let tie = self.name(format!("balance of {copy}"));
            self.builder.total(tie).weight(own, 1).weight(&copy, -1).min(0).max(0);
            self.copies.insert((variable, number), copy);
        }
    }

    fn write_totals(&mut self, links: Links) {
        let source = self.source;
        let stakes = stakes(source);
        for total in source.totals() {
            let name = source.total_name(total);
            let mut copy = self.builder.total(name);
            copy::limits(source, total, &mut copy);
            // Spacing may have been all that kept the total from falling below 0.
            if source.irrational_term_on(total).is_some()
                && source.limit(total, Limit::Min).is_some_and(Rational::is_negative)
            {
                copy.min(0);
            }
            self.write_subject(Subject::Total(total), name);
            if !self.stocks.contains_key(&total) {
                continue;
            }
            let balance = self.name(format!("balance of {name}"));
            self.write_parts(total, &balance);
            let (Stock { origin, helpers }, mut balance) = (&self.stocks[&total], self.builder.total(balance));
            helpers.iter().for_each(|(helper, unit)| _ = balance.weight(helper, -unit));
            // An equation with a curve in it is not concave, so it keeps only the sides that somebody would gain by breaking.
            let is_equation = links == Links::Both || is_straight(source, total);
            let [gains_by_more, gains_by_less] = stakes[total.index()];
            if is_equation || gains_by_more {
                balance.min(origin);
            }
            if is_equation || gains_by_less {
                balance.max(origin);
            }
        }
    }

    /// Makes the total called `name` equal to `subject`.
    fn write_subject(&mut self, subject: Subject, name: &str) {
        let Subject::Total(total) = subject else {
            self.builder.total(name).weight(self.source.subject_name(subject), 1);
            return;
        };
        let Some(Stock { origin, helpers }) = self.stocks.get(&total) else { return self.write_parts(total, name) };
        let mut copy = self.builder.total(name);
        copy.start(origin);
        helpers.iter().for_each(|(helper, unit)| _ = copy.weight(helper, unit));
    }

    /// Gives the total called `name` the start and the parts of `total`.
    fn write_parts(&mut self, total: TotalId, name: &str) {
        let source = self.source;
        let Makeup { of_variables, of_issues, of_totals } = source.makeup_of(total);
        let mut copy = self.builder.total(name);
        for part in of_variables {
            let (own, curves) = (source.variable_name(part.variable), part.curve.parts());
            match part.weight() {
                Some(weight) => copy.weight(own, weight),
                None => copy.curve(own, curves[0].clone()),
            };
            for (number, curve) in curves.iter().enumerate().skip(1) {
                copy.curve(&self.copies[&(part.variable, number)], curve.clone());
            }
        }
        for part in of_issues {
            copy.options(source.issue_name(part.issue), named_scores(source, part.issue, &part.scores));
        }
        let mut start = source.start(total).clone();
        for part in of_totals {
            let Stock { origin, helpers } = &self.stocks[&part.held];
            start += origin * &part.weight;
            helpers.iter().for_each(|(helper, unit)| _ = copy.weight(helper, unit * &part.weight));
        }
        copy.start(start);
    }

    fn add_repeats(&mut self) {
        let source = self.source;
        let Utility { on_variables, on_issues: _, on_totals, interactions: _ } = source.all_utilities();
        let on_variables = on_variables.iter().map(|term| (Subject::Variable(term.variable), &term.curve));
        let mut has_irrational = BTreeMap::<_, bool>::new();
        for (subject, curve) in
            on_variables.chain(on_totals.iter().map(|term| (Subject::Total(term.total), &term.curve)))
        {
            for (number, part) in curve.parts().iter().enumerate().skip(1) {
                *has_irrational.entry((subject, number)).or_default() |= !part.is_rational();
            }
        }
        for ((subject, number), has_irrational) in has_irrational {
            let name = self.name(format!("part {} of {}", number + 1, source.subject_name(subject)));
            self.write_subject(subject, &name);
            if has_irrational {
                self.builder.total(&name).min(0);
            }
            self.repeats.insert((subject, number), name);
        }
    }

    /// Gives the agent called `name` the utility of `agent`.
    fn write_utility(&mut self, agent: AgentId, name: &str) {
        let source = self.source;
        let Utility { on_variables, on_issues, on_totals, interactions: _ } = source.utility_of(agent);
        let mut copy = self.builder.agent(name);
        let mut write = |subject: Subject, own: &str, curve: &Curve| {
            for (number, part) in curve.parts().iter().enumerate() {
                copy.curve(if number == 0 { own } else { &self.repeats[&(subject, number)] }, part.clone());
            }
        };
        for term in on_variables {
            write(Subject::Variable(term.variable), source.variable_name(term.variable), &term.curve);
        }
        for term in on_totals {
            // A curve on a helper that equals the total saves the solvers a quantity and a row.
            let is_free = Limit::BOTH.iter().all(|&limit| source.limit(term.total, limit).is_none());
            let own = match self.stocks.get(&term.total).map(|stock| (&stock.origin, &stock.helpers[..])) {
                Some((origin, [(helper, unit)])) if is_free && origin.is_zero() && *unit == Rational::ONE => helper,
                _ => source.total_name(term.total),
            };
            write(Subject::Total(term.total), own, &term.curve);
        }
        for term in on_issues {
            copy.options(source.issue_name(term.issue), named_scores(source, term.issue, &term.scores));
        }
    }

    /// A further agent holds each voter with no veto to its reserve while its vote counts.
    fn add_votes(&mut self, given: &Setting) -> Result<(), EndlessStake> {
        let source = self.source;
        let mut switches = BTreeMap::new();
        for agent in source.agents().filter(|&agent| source.may_be_outvoted(agent)) {
            let (name, stake) = (source.agent_name(agent), given.stake(agent, Limit::Min)?);
            let switch = self.add_helper(Helper::Vote(agent), format!("vote of {name}"), Some(Rational::ONE), true);
            let row = self.name(format!("{name} as a voter"));
            self.write_utility(agent, &row);
            let mut row = self.builder.agent(row);
            row.steps(&switch, [(1, -&stake)]);
            // A reserve that the baseline sets must stay such, since irrational ones are compared with care.
            if source.stated_reserve(agent).is_some() || source.baseline().is_none() {
                row.reserve(source.reserve(agent) - stake);
            }
            switches.insert(agent, switch);
        }
        for (count, quorum) in (1..).zip(source.quorums()) {
            let name = self.name(format!("quorum {count}"));
            let (mut total, mut needed) = (self.builder.total(name), quorum.min.clone());
            for (agent, votes) in &quorum.votes {
                match switches.get(agent) {
                    Some(switch) => _ = total.weight(switch, votes),
                    None => needed -= votes,
                }
            }
            total.min(needed);
        }
        Ok(())
    }

    fn finish(mut self) -> (Setting, Vec<Helper>) {
        let source = self.source;
        if let Some(outcome) = source.baseline() {
            let values = values(source, &self.helpers, &outcome);
            if source.stated_baseline().is_some() || !values.iter().all(Rational::is_zero) {
                copy::baseline(source, &outcome, &mut self.builder);
                self.names.iter().zip(values).for_each(|(name, x)| _ = self.builder.baseline().value(name, x));
            }
        }
        let mut lowered = self.builder.build().expect("a valid setting stays valid");
        lowered.real_agents = source.agents().len();
        (lowered, self.helpers)
    }
}

/// Whether no part of `total` bends or jumps.
fn is_straight(setting: &Setting, total: TotalId) -> bool {
    let Makeup { of_variables, of_issues: _, of_totals: _ } = setting.makeup_of(total);
    let bends = |curve: &Curve| bends_up(curve, None).or_else(|| bends_up(&curve.negated(), None)).is_some();
    of_variables.iter().all(|part| setting.domain(part.variable) != Domain::Continuous || !bends(&part.curve))
}

/// For each total, whether anybody might gain, or any limit be kept, by overstating it and by understating it.
fn stakes(setting: &Setting) -> Vec<[bool; 2]> {
    let mut stakes = vec![[false; 2]; setting.totals().len()];
    for total in setting.totals().rev() {
        let TotalUses { in_utilities, in_totals } = setting.uses_of_total(total);
        let mut own = Limit::BOTH.map(|limit| setting.limit(total, limit).is_some());
        let Span { least, most, .. } = setting.reach(total);
        for curve in in_utilities.map(|term| &term.curve) {
            let is_negative = least.as_ref().is_none_or(Rational::is_negative) && curve.is_rational();
            for (stake, sign) in own.iter_mut().zip([1, -1]) {
                *stake |= moves(curve, most.as_ref(), sign).is_some()
                    || is_negative && moves(&curve.below(&Rational::ZERO), None, -sign).is_some();
            }
        }
        for part in in_totals {
            let [by_more, by_less] = stakes[part.total.index()];
            let passed_on = if part.weight.is_negative() { [by_less, by_more] } else { [by_more, by_less] };
            own = [own[0] || passed_on[0], own[1] || passed_on[1]];
        }
        stakes[total.index()] = own;
    }
    stakes
}

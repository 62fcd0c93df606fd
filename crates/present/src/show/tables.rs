//! The tables of an answer and of an explanation. Each takes the number of rows that a long one is cut to.

use std::cell::LazyCell;

use concessions::fixpoint::Dropout;
use concessions::model::walk::Utility;
use concessions::model::{AgentId, Subject, VariableId};
use concessions::{Account, Answer, Bound, Deal, Explanation, Outcome, Rational, Setting, Unconstrained, Verdict};

use super::figure::{figure, percent};
use super::joint::stated_baseline;
use super::precision::Precision;
use super::stakes::Stakes;
use super::table::{Align, Table};
use super::words::{agents, best_title, does_nothing, has_reserves, owner};

fn by_variable<K: Ord>(setting: &Setting, limit: usize, size: impl Fn(usize) -> K) -> Table {
    Table::largest(0..setting.variables().len(), limit, size).with_variables(setting).with_baseline(setting)
}

/// A row for each variable, or for those that matter most at `outcome`.
pub fn by_stake(setting: &Setting, outcome: &Outcome, limit: usize) -> Table {
    let stakes = LazyCell::new(|| Stakes::at(setting, outcome));
    by_variable(setting, limit, |row| stakes.of(row)).kept("with the greatest effect on the welfare")
}

pub fn by_agent<K: Ord>(setting: &Setting, limit: usize, size: impl Fn(usize) -> K) -> Table {
    Table::largest(0..setting.agents().len(), limit, size).with_agents(setting)
}

impl Table {
    pub fn with_agents(self, setting: &Setting) -> Self {
        self.names("Agent", |row| setting.agent_name(AgentId::new(row)))
    }

    /// Adds the variables' names, and their owners' where those are not already part of them.
    pub fn with_variables(self, setting: &Setting) -> Self {
        let name = |row| setting.variable_name(VariableId::new(row));
        let owner = |row| owner(setting, VariableId::new(row));
        let is_joint = |&row: &usize| setting.controller(VariableId::new(row)).is_none();
        let evident = self.rows.iter().all(is_joint)
            || self.rows.iter().all(|&row| {
                name(row).strip_prefix(owner(row)).is_some_and(|rest| rest.is_empty() || rest.starts_with(' '))
            });
        let table = self.names("Variable", name);
        if evident { table } else { table.names("Owner", owner) }
    }

    /// Adds each variable's value at the baseline, if the setting states one.
    pub fn with_baseline(self, setting: &Setting) -> Self {
        self.optional("Baseline", stated_baseline(setting).as_ref().map(Outcome::values))
    }

    /// Adds the variables' units, if any has one.
    pub fn with_units(self, setting: &Setting) -> Self {
        self.units(|row| setting.unit_of(Subject::Variable(VariableId::new(row))))
    }

    /// Adds the agents' reserves, and their gains, unless every reserve is 0.
    fn with_gains(self, setting: &Setting, gain: impl Fn(usize) -> String) -> Self {
        if !has_reserves(setting) {
            return self;
        }
        self.figures("Reserve", |row| setting.reserve(AgentId::new(row))).column("Gain", Align::Number, gain)
    }

    /// Adds each agent's utility in the deal of `answer`, and unless every reserve is 0, that and its gain.
    fn with_results(self, title: &str, setting: &Setting, answer: &Answer) -> Self {
        let (Some(deal), precision) = (answer.deal(), Precision::of(setting, &answer.verdict)) else { return self };
        let utility = |row| precision.utility(setting, deal, AgentId::new(row));
        let gain = |agent| precision.gain(setting, deal, agent);
        self.column(title, Align::Number, utility).with_gains(setting, |row| gain(AgentId::new(row)))
    }

    /// Adds each variable's value in the deal of `answer`, if there is one.
    fn with_values(self, title: &str, setting: &Setting, answer: Option<&Answer>) -> Self {
        let Some((answer, deal)) = answer.and_then(|answer| Some((answer, answer.deal()?))) else { return self };
        self.with_outcome(title, setting, deal.outcome(), Precision::of(setting, &answer.verdict))
    }

    pub fn with_outcome(self, title: &str, setting: &Setting, outcome: &Outcome, precision: Precision) -> Self {
        self.column(title, Align::Number, |row| precision.value(setting, VariableId::new(row), &outcome.values()[row]))
    }

    /// Marks the agents who cannot refuse, and those of them who are outvoted in `deal`.
    pub fn with_vetoes(self, setting: &Setting, deal: Option<&Deal>) -> Self {
        let remark = |agent| {
            let is_short = deal.is_some_and(|deal| deal.gain(setting, agent).is_negative());
            (!setting.has_veto(agent)).then(|| without_veto(setting, agent, is_short).to_owned())
        };
        self.sparse("", Align::Text, |row| remark(AgentId::new(row)))
    }

    /// Adds the bound on each variable, if the answer has such bounds.
    fn with_upper(self, answer: Option<&Answer>) -> Self {
        match answer.map(|answer| &answer.verdict) {
            Some(
                Verdict::WithinGap(_, Bound::Outcome(upper))
                | Verdict::Unattained(_, Bound::Outcome(upper))
                | Verdict::Stopped(_, Bound::Outcome(upper)),
            ) => self.column("At most", Align::Number, |row| upper[row].as_ref().map_or("∞".to_owned(), figure)),
            _ => self,
        }
    }
}

/// The remark on an agent with no veto, who may be short of its reserve.
fn without_veto(setting: &Setting, agent: AgentId, is_short: bool) -> &'static str {
    match (setting.is_party(agent), is_short) {
        (true, true) => "outvoted",
        (true, false) => "a vote, no veto",
        (false, _) => "no veto",
    }
}

fn gain(setting: &Setting, row: usize, utility: &Rational) -> Rational {
    utility - setting.reserve(AgentId::new(row))
}

/// The value of every variable, if the answer has a deal.
pub fn values(answer: &Answer) -> Option<&[Rational]> {
    answer.deal().map(|deal| deal.outcome().values())
}

/// Each variable's value, or for an unbounded answer where it starts and how fast it grows.
pub fn outcome(setting: &Setting, answer: &Answer, limit: usize) -> Table {
    if let Verdict::Unbounded(ray) = &answer.verdict {
        let (from, mut rates) = (ray.from.outcome().values(), vec![Rational::ZERO; setting.variables().len()]);
        ray.direction.iter().for_each(|(variable, rate)| rates[variable.index()] = rate.clone());
        let table = by_variable(setting, limit, |row| (&rates[row], &from[row]));
        return table.figures("From", |row| &from[row]).figures("Grows by", |row| &rates[row]).with_units(setting);
    }
    let table = match answer.deal() {
        Some(deal) => by_stake(setting, deal.outcome(), limit),
        None => Table::first(0..setting.variables().len(), limit).with_variables(setting),
    };
    let named = table.columns.len();
    let table = table.with_values("Value", setting, Some(answer)).with_upper(Some(answer));
    if table.columns.len() > named { table.with_units(setting) } else { Table::empty() }
}

/// Each agent's utility and gain.
pub fn utilities(setting: &Setting, answer: &Answer, limit: usize) -> Table {
    let Some(deal) = answer.deal() else { return Table::empty() };
    let utility = |row: usize| &deal.utilities()[row];
    let table = by_agent(setting, limit, |row| gain(setting, row, utility(row)).abs())
        .with_results("Utility", setting, answer)
        .in_unit("Utilities", setting);
    let table = match answer.objective.is_welfare() {
        true => table,
        false => table.figures("Weight", |row| answer.objective.weight(AgentId::new(row))),
    };
    let greatest = |row| {
        let gains = answer.greatest_gains.as_ref()?;
        Some(&gains[gains.binary_search_by_key(&AgentId::new(row), |(agent, _)| *agent).ok()?].1)
    };
    let share =
        |row| Some(percent(&gain(setting, row, utility(row)), greatest(row).filter(|most| most.is_positive())?));
    let precision = Precision::of(setting, &answer.verdict);
    table
        .sparse("Greatest gain", Align::Number, |row| greatest(row).map(|most| precision.amount(most)))
        .sparse("Share", Align::Number, share)
        .with_vetoes(setting, Some(deal))
}

/// Each variable in the best deal, in the unconstrained best and in the maximal deal. A table that is cut gives up
/// to half of its rows to what the deal forgoes, and the rest to what it does.
pub fn concessions(setting: &Setting, explanation: &Explanation, limit: usize) -> Table {
    if matches!(explanation.best.verdict, Verdict::Unbounded(_)) {
        return outcome(setting, &explanation.best, limit);
    }
    let unconstrained = &explanation.unconstrained.outcome;
    let maximal = explanation.maximal.as_ref().map(|maximal| &maximal.answer);
    let maximal =
        maximal.filter(|answer| !(matches!(answer.verdict, Verdict::Maximal(_)) && does_nothing(setting, answer)));
    let imposed = LazyCell::new(|| Stakes::at(setting, unconstrained));
    let table = match explanation.best.deal().map(|deal| deal.outcome()) {
        Some(best) => {
            let agreed = LazyCell::new(|| Stakes::at(setting, best));
            let forgone = LazyCell::new(|| agreed.greatest_shortfalls(&imposed, limit / 2));
            by_variable(setting, limit, |row| (forgone.contains(&row), agreed.of(row), imposed.of(row)))
                .kept("that give up or bring the most welfare")
                .with_values(best_title(setting, explanation), setting, Some(&explanation.best))
        }
        None => by_stake(setting, unconstrained, limit),
    };
    table
        .with_outcome(
            "Unconstrained",
            setting,
            unconstrained,
            Precision::of_unconstrained(setting, &explanation.unconstrained),
        )
        .with_values("Maximal", setting, maximal)
        .with_upper(maximal)
        .with_units(setting)
}

/// What each agent has from each source in the best deal, if there is one, and what it gains.
pub fn accounts(setting: &Setting, Explanation { best, accounts, .. }: &Explanation, limit: usize) -> Table {
    if does_nothing(setting, best) {
        return Table::empty();
    }
    let precision = Precision::of(setting, &best.verdict);
    let is_from_reserves = has_reserves(setting);
    let size = |row: usize| {
        let Account { own, from_others, from_issues, from_totals, from_interactions, gain, .. } = &accounts[row];
        let sources = [own, from_others, from_issues, from_totals, from_interactions];
        if is_from_reserves { Some(gain.abs()) } else { sources.into_iter().map(Rational::abs).max() }
    };
    let Utility { on_variables, on_issues: _, on_totals, interactions } = setting.all_utilities();
    let has_curve =
        |is_own| on_variables.iter().any(|term| (setting.controller(term.variable) == Some(term.agent)) == is_own);
    let cares_for_totals = !on_totals.is_empty();
    let is_additive = setting.issues().len() == 0 && !cares_for_totals && interactions.is_empty();
    let source = |table: Table, title, is_shown, amount: fn(&Account) -> &Rational| match is_shown {
        true => table.column(title, Align::Number, |row| precision.amount(amount(&accounts[row]))),
        false => table,
    };
    let table = Table::largest(0..accounts.len(), limit, size).with_agents(setting);
    let table = source(table, "Own actions", is_additive || has_curve(true), |account| &account.own);
    let table = source(table, "From others", is_additive || has_curve(false), |account| &account.from_others);
    let table = source(table, "From issues", setting.issues().len() > 0, |account| &account.from_issues);
    let table = source(table, "From totals", cares_for_totals, |account| &account.from_totals);
    source(table, "From interactions", !interactions.is_empty(), |account| &account.from_interactions)
        .with_results("Net", setting, best)
        .with_vetoes(setting, best.deal())
        .in_unit("Utilities", setting)
}

/// The gains at the unconstrained best and the side payments, with those who receive them first. Where the winners
/// cannot pay, it has only the gains.
pub fn payments(setting: &Setting, Explanation { unconstrained, .. }: &Explanation, limit: usize) -> Table {
    let Unconstrained { gains, payments, shortfall, .. } = unconstrained;
    let holdouts = unconstrained.holdouts().into_iter().map(AgentId::index);
    let if_positive = |amount: &Rational| if amount.is_positive() { figure(amount) } else { String::new() };
    let winners = (0..gains.len()).filter(|&row| gains[row].is_positive());
    let table = Table::largest(holdouts.chain(winners), limit, |row| (gains[row].is_negative(), gains[row].abs()))
        .kept("that lose most, or else gain most")
        .with_agents(setting)
        .figures(if has_reserves(setting) { "Unconstrained gain" } else { "Unconstrained" }, |row| &gains[row])
        .in_unit("Figures", setting);
    if shortfall.is_positive() {
        return table;
    }
    table
        .column("Receives", Align::Number, |row| if_positive(&payments[row]))
        .column("Pays", Align::Number, |row| if_positive(&-&payments[row]))
        .column("After", Align::Number, |row| figure(&(&gains[row] + &payments[row])))
}

/// Who drops out because of whom, in order.
pub fn dropouts(setting: &Setting, dropouts: &[Dropout], limit: usize) -> Table {
    let why = |Dropout { because, in_circle, .. }: &Dropout| {
        let others = agents(setting, because);
        match (because.is_empty(), in_circle) {
            (true, _) => "even everybody else's utmost would not cover its cost".to_owned(),
            (false, false) => format!("{others} pulled back"),
            (false, true) => format!("{others} pulled back, in a circle of retreats"),
        }
    };
    let cost = |Dropout { cost, .. }: &Dropout| if cost.is_zero() { "over 0".to_owned() } else { figure(cost) };
    Table::first(0..dropouts.len(), limit)
        .names("Drops out", |row| setting.agent_name(dropouts[row].agent))
        .column("Least cost", Align::Number, |row| cost(&dropouts[row]))
        .figures("Most offered", |row| &dropouts[row].offered)
        .column("Because", Align::Text, |row| why(&dropouts[row]))
        .in_unit("Figures", setting)
}

/// Each agent's utility at an outcome that need not be feasible. A table that is cut keeps the losers.
pub fn proposal(setting: &Setting, utilities: &[Rational], limit: usize) -> Table {
    let gain = |row: usize| gain(setting, row, &utilities[row]);
    let remark = |row| match (setting.has_veto(AgentId::new(row)), gain(row).is_negative()) {
        (true, true) => "worse off",
        (true, false) => "",
        (false, is_short) if setting.is_party(AgentId::new(row)) => {
            if is_short {
                "votes against"
            } else {
                "votes for"
            }
        }
        (false, _) => "no veto",
    };
    let refuses = |row| gain(row).is_negative() && setting.has_veto(AgentId::new(row));
    by_agent(setting, limit, |row| (refuses(row), gain(row).abs()))
        .figures("Utility", |row| &utilities[row])
        .with_gains(setting, |row| figure(&gain(row)))
        .column("", Align::Text, |row| remark(row).to_owned())
        .in_unit("Utilities", setting)
}

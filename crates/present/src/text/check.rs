//! The agents, variables, issues and totals that were read, and the paper's classes that the setting lies in, with a
//! witness for each that it does not.

use std::collections::BTreeSet;

use concessions::model::walk::{Makeup, Mention, TotalUses, Uses, Utility};
use concessions::model::{
    AgentId, Curve, Domain, Figure, FigureRange, IssueId, Printable, RangedSetting, TotalId, VariableId, Witness,
};
use concessions::{Goal, Plan, Setting};

use super::layout::Text;
use crate::show::figure::figure;
use crate::show::interactions::conditions;
use crate::show::joint::stated_baseline;
use crate::show::table::{Align, Table};
use crate::show::votes;
use crate::show::words::{baseline, count, has_reserves, list, owner, title};
use crate::style::Style;

/// What was understood of `setting`, its properties, and the method for each goal.
pub fn check(setting: &Setting, style: Style) -> Text {
    let mut text = contents(setting, &[], style);
    add_classes(&mut text, setting);
    text
}

/// The same for a setting that may have ranges. Its classes would depend on them, so they are listed in their place.
pub fn check_ranged(ranged: &RangedSetting, style: Style) -> Text {
    let (setting, ranges) = (ranged.low(), ranged.ranges());
    if ranges.is_empty() {
        return check(setting, style);
    }
    let mut text = contents(setting, ranges, style);
    let table = Table::first(0..ranges.len(), style.most_rows())
        .names("Agent", |row| setting.agent_name(ranges[row].agent))
        .column("Figure", Align::Text, |row| label(setting, &ranges[row]))
        .figures("From", |row| &ranges[row].low)
        .figures("To", |row| &ranges[row].high);
    text.table(&table);
    text.gap().paragraph(&format!(
        "With {}, the setting is for ask alone, which gives the sure deal and the next questions.",
        count(ranges.len(), "range")
    ));
    text
}

fn label(setting: &Setting, range: &FigureRange) -> String {
    match &range.figure {
        Figure::Reserve => "reserve".to_owned(),
        Figure::Option(issue, option) => {
            format!("{}: {}", Printable(setting.issue_name(*issue)), Printable(setting.option_name(*issue, *option)))
        }
        Figure::Step(subject, amount) => format!("{} at {}", Printable(setting.subject_name(*subject)), figure(amount)),
        Figure::Interaction(position) => conditions(setting, &setting.interactions_of(range.agent)[*position]),
        other => unreachable!("{other:?} has no words"),
    }
}

/// The agents, variables, issues, totals and quorums. What depends on `ranges` is left out.
fn contents(setting: &Setting, ranges: &[FigureRange], style: Style) -> Text {
    let points: usize = curves(setting).map(|curve| curve.points().len()).sum();
    let (curves, points) = (setting.agents().map(|agent| cares(setting, agent)).sum(), count(points, "breakpoint"));
    let mut text = Text::new(style);
    text.heading(&title(setting));
    let Utility { on_variables: _, on_issues: _, on_totals: _, interactions } = setting.all_utilities();
    let besides = match interactions.len() {
        0 => String::new(),
        number => format!(", and {}", count(number, "interaction")),
    };
    text.line(&format!("The setting is valid. It has {} with {points}{besides}.", count(curves, "curve")));
    let unit = setting.unit().map(|unit| format!("Utilities are in {}.", Printable(unit)));
    for sentence in unit.into_iter().chain(baseline(setting).filter(|_| ranges.is_empty())) {
        text.paragraph(&sentence);
    }
    text.table(&agents(setting, ranges, style.most_rows()));
    for table in [variables, issues, totals, votes::quorums] {
        text.table(&table(setting, style.most_rows()));
    }
    text
}

fn add_classes(text: &mut Text, setting: &Setting) {
    text.table(&pairs(["Property", "Holds"], &properties(setting)));

    text.heading("Table 1 of the paper");
    match setting.classify().table_rows().first() {
        Some(row) => text.paragraph(&format!("Row \"{row}\": {}.", row.complexity())),
        None => text.line("No row applies: the setting is more general than all of them."),
    };

    let is_plain = setting.classify().plain().is_ok();
    let methods = [Goal::Welfare, Goal::Feasible, Goal::Maximal].map(|goal| {
        let method = match Plan::new(setting, &goal) {
            Ok(plan) => format!("{}, because {}", plan.method().name(), plan.reason()),
            Err(_) if is_plain => "none, because Algorithm 1 needs the first three properties".to_owned(),
            Err(refusal) => format!("none, because {refusal}"),
        };
        (goal.name(), method)
    });
    text.table(&pairs(["Goal", "Method"], &methods));
}

/// The agents' curves on variables and on totals.
fn curves(setting: &Setting) -> impl Iterator<Item = &Curve> {
    let Utility { on_variables, on_issues: _, on_totals, interactions: _ } = setting.all_utilities();
    on_variables.iter().map(|term| &term.curve).chain(on_totals.iter().map(|term| &term.curve))
}

/// How many variables, issues and totals `agent` has a curve for.
fn cares(setting: &Setting, agent: AgentId) -> usize {
    let Utility { on_variables, on_issues, on_totals, interactions: _ } = setting.utility_of(agent);
    on_variables.len() + on_issues.len() + on_totals.len()
}

/// The names as a list, if there are any.
fn any<'a>(names: impl ExactSizeIterator<Item = &'a str>) -> Option<String> {
    (names.len() > 0).then(|| list(names))
}

/// The agents who have these `terms` or `mentions` in their utilities, if there are any.
fn concerned<'a>(
    setting: &Setting,
    terms: impl Iterator<Item = AgentId>,
    mentions: impl Iterator<Item = &'a Mention>,
) -> Option<String> {
    let agents: BTreeSet<_> = terms.chain(mentions.map(|mention| setting.interaction_of(mention).agent)).collect();
    any(agents.into_iter().map(|agent| setting.agent_name(agent)))
}

fn agents(setting: &Setting, ranges: &[FigureRange], limit: usize) -> Table {
    let controls = |row| any(setting.controls(AgentId::new(row)).map(|variable| setting.variable_name(variable)));
    let is_reserved = has_reserves(setting) || ranges.iter().any(|range| range.figure == Figure::Reserve);
    let reserve = |agent: AgentId| {
        let mut own = ranges.iter().filter(|range| range.agent == agent).peekable();
        if own.peek().is_some() && setting.stated_reserve(agent).is_none() && setting.baseline().is_some() {
            return "baseline".to_owned();
        }
        match own.find(|range| range.figure == Figure::Reserve) {
            Some(range) => format!("{}..{}", figure(&range.low), figure(&range.high)),
            None => figure(setting.reserve(agent)),
        }
    };
    let interactions = |row| Some(setting.interactions_of(AgentId::new(row)).len()).filter(|&number| number > 0);
    Table::first(0..setting.agents().len(), limit)
        .with_agents(setting)
        .column("Curves", Align::Number, |row| cares(setting, AgentId::new(row)).to_string())
        .sparse("Interactions", Align::Number, |row| interactions(row).map(|number| figure(&number.into())))
        .sparse("Reserve", Align::Number, |row| is_reserved.then(|| reserve(AgentId::new(row))))
        .sparse("Controls", Align::Text, controls)
        .with_vetoes(setting, None)
}

fn variables(setting: &Setting, limit: usize) -> Table {
    let affected = |row| {
        let Uses { in_utilities, in_totals: _, in_interactions } = setting.uses_of(VariableId::new(row));
        concerned(setting, in_utilities.map(|term| term.agent), in_interactions)
    };
    let totals = |row| {
        let Uses { in_utilities: _, in_totals, in_interactions: _ } = setting.uses_of(VariableId::new(row));
        any(in_totals.map(|part| setting.total_name(part.total)))
    };
    let restriction = |row| match setting.domain(VariableId::new(row)) {
        Domain::Whole => Some("whole numbers"),
        Domain::Breakpoints if setting.keeps_to_breakpoints(VariableId::new(row)) => Some("breakpoints"),
        Domain::Breakpoints | Domain::Continuous => None,
    };
    let is_any_restricted = (0..setting.variables().len()).any(|row| restriction(row).is_some());
    let takes = |row| is_any_restricted.then(|| restriction(row).unwrap_or("any value").to_owned());
    Table::first(0..setting.variables().len(), limit)
        .names("Variable", |row| setting.variable_name(VariableId::new(row)))
        .names("Owner", |row| owner(setting, VariableId::new(row)))
        .with_baseline(setting)
        .column("Max", Align::Number, |row| setting.max(VariableId::new(row)).map_or_else(|| "none".to_owned(), figure))
        .with_units(setting)
        .sparse("Takes", Align::Text, takes)
        .sparse("Adds to", Align::Text, totals)
        .sparse("Matters to", Align::Text, affected)
}

fn issues(setting: &Setting, limit: usize) -> Table {
    let (id, baseline) = (IssueId::new, stated_baseline(setting));
    let option = |row, option| setting.option_name(id(row), option);
    let at_baseline =
        |row| baseline.as_ref().map(|outcome| Printable(option(row, outcome.choice(id(row)))).to_string());
    let totals = |row| {
        let Uses { in_utilities: _, in_totals, in_interactions: _ } = setting.uses_of_issue(id(row));
        any(in_totals.map(|part| setting.total_name(part.total)))
    };
    let affected = |row| {
        let Uses { in_utilities, in_totals: _, in_interactions } = setting.uses_of_issue(id(row));
        concerned(setting, in_utilities.map(|term| term.agent), in_interactions)
    };
    Table::first(0..setting.issues().len(), limit)
        .names("Issue", |row| setting.issue_name(id(row)))
        .column("Options", Align::Text, |row| list(setting.options(id(row)).map(|one| option(row, one))))
        .sparse("Baseline", Align::Text, at_baseline)
        .sparse("Adds to", Align::Text, totals)
        .sparse("Matters to", Align::Text, affected)
}

fn totals(setting: &Setting, limit: usize) -> Table {
    let id = TotalId::new;
    let at_baseline = stated_baseline(setting).map(|outcome| outcome.totals(setting));
    let parts = |row| {
        let Makeup { of_variables, of_issues, of_totals } = setting.makeup_of(id(row));
        of_variables.len() + of_issues.len() + of_totals.len()
    };
    let affected = |row| {
        let TotalUses { in_utilities, in_totals: _ } = setting.uses_of_total(id(row));
        any(in_utilities.map(|term| setting.agent_name(term.agent)))
    };
    let later = |row| {
        let TotalUses { in_utilities: _, in_totals } = setting.uses_of_total(id(row));
        any(in_totals.map(|part| setting.total_name(part.total)))
    };
    let start = |row| Some(setting.start(id(row))).filter(|start| !start.is_zero()).map(figure);
    let bound = |row| any(setting.binds(id(row)).iter().map(|&agent| setting.agent_name(agent)));
    Table::first(0..setting.totals().len(), limit)
        .names("Total", |row| setting.total_name(id(row)))
        .column("Parts", Align::Number, |row| figure(&parts(row).into()))
        .sparse("Start", Align::Number, start)
        .sparse("Baseline", Align::Number, |row| at_baseline.as_ref().map(|totals| figure(&totals[row])))
        .with_limits(setting)
        .sparse("Binds", Align::Text, bound)
        .sparse("Adds to", Align::Text, later)
        .sparse("Matters to", Align::Text, affected)
}

fn properties(setting: &Setting) -> [(&'static str, String); 7] {
    let class = setting.classify();
    let holds = |property: Result<(), Witness>| property.map_or_else(|why| format!("no: {why}"), |()| "yes".into());
    let negative = match (class.only_negative_externalities(), class.concessions()) {
        (Ok(()), Err(_)) => "no: only because it is not a concessions setting".to_owned(),
        (property, _) => holds(property),
    };
    let certificates = match setting.oac_argument() {
        Some(argument) => format!("yes: {argument}"),
        None => "not known: with curves that bend the only deals may be irrational".to_owned(),
    };
    [
        ("concessions setting", holds(class.concessions())),
        ("only negative externalities", negative),
        ("one variable per agent", holds(class.one_variable_per_agent())),
        ("steps", holds(class.steps())),
        ("piecewise linear", holds(class.piecewise_linear())),
        ("concave", holds(class.concave())),
        ("outcomes are certificates (OAC)", certificates),
    ]
}

fn pairs(titles: [&str; 2], rows: &[(&str, String)]) -> Table {
    let table = Table::first(0..rows.len(), usize::MAX).names(titles[0], |row| rows[row].0);
    table.column(titles[1], Align::Text, |row| rows[row].1.clone())
}

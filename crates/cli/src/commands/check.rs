//! `check`: the agents and variables that were read, and the paper's classes that the setting lies in, with a
//! witness for each that it does not.

use anyhow::Result;
use concessions::model::{AgentId, VariableId, Witness};
use concessions::{Goal, Plan, Setting};

use crate::input::Input;
use crate::output;
use crate::show::figure::figure;
use crate::show::table::{Align, ROWS, Table};
use crate::show::text::Text;
use crate::show::words::{count, list, title};

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  concessions example lake | concessions check -")]
pub struct Check {
    /// List every agent and variable, however many
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    input: Input,
}

impl Check {
    pub fn run(self) -> Result<()> {
        let setting = self.input.setting()?;
        let points: usize = setting.terms().iter().map(|term| term.curve.points().len()).sum();
        let (curves, points) = (count(setting.terms().len(), "curve"), count(points, "breakpoint"));
        let mut text = Text::default();
        text.heading(&title(setting)).line(&format!("The setting is valid. It has {curves} with {points}."));
        let limit = if self.all { usize::MAX } else { ROWS };
        text.table(&agents(setting, limit)).table(&variables(setting, limit));
        text.table(&pairs(["Property", "Holds"], &properties(setting)));

        text.heading("Table 1 of the paper");
        match setting.classify().table_rows().first() {
            Some(row) => text.paragraph(&format!("Row \"{row}\": {}.", row.complexity())),
            None => text.line("No row applies: the setting is more general than all of them."),
        };

        let methods = [Goal::Welfare, Goal::Feasible, Goal::Maximal].map(|goal| {
            let method = match Plan::new(setting, &goal) {
                Ok(plan) => format!("{}, because {}", plan.method().name(), plan.reason()),
                Err(_) => "none, because Algorithm 1 needs the first three properties".to_owned(),
            };
            (goal.name(), method)
        });
        output::print_text(text.table(&pairs(["Goal", "Method"], &methods)))
    }
}

fn agents(setting: &Setting, limit: usize) -> Table {
    let controls = |row| list(setting.controls(AgentId::new(row)).map(|variable| setting.variable_name(variable)));
    Table::first(0..setting.agents().len(), limit)
        .names("Agent", |row| setting.agent_name(AgentId::new(row)))
        .column("Curves", Align::Number, |row| setting.terms_of(AgentId::new(row)).len().to_string())
        .column("Controls", Align::Text, controls)
}

fn variables(setting: &Setting, limit: usize) -> Table {
    let affected = |row| list(setting.terms_on(VariableId::new(row)).map(|term| setting.agent_name(term.agent)));
    Table::first(0..setting.variables().len(), limit)
        .names("Variable", |row| setting.variable_name(VariableId::new(row)))
        .names("Owner", |row| setting.agent_name(setting.owner(VariableId::new(row))))
        .column("Max", Align::Number, |row| setting.max(VariableId::new(row)).map_or_else(|| "none".to_owned(), figure))
        .column("Matters to", Align::Text, affected)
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
        None => "not known: with quadratic curves the only deals may be irrational".to_owned(),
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

//! The interactions that a deal earns.

use concessions::model::walk::Utility;
use concessions::model::{Interaction, Printable, When};
use concessions::{Deal, Setting};

use super::figure::figure;
use super::table::{Align, Table};
use super::words::count;

pub const HEADING: &str = "Interactions";

fn all(setting: &Setting) -> &[Interaction] {
    let Utility { on_variables: _, on_issues: _, on_totals: _, interactions } = setting.all_utilities();
    interactions
}

/// How many of them `deal` earns, if the setting has any.
pub fn sentence(setting: &Setting, deal: &Deal) -> Option<String> {
    let all = all(setting);
    let earned = all.iter().filter(|one| one.holds(deal.outcome())).count();
    (!all.is_empty())
        .then(|| format!("The deal earns {} of {}.", figure(&earned.into()), count(all.len(), "interaction")))
}

/// Those that `deal` earns.
pub fn earned(setting: &Setting, deal: &Deal, limit: usize) -> Table {
    let all = all(setting);
    let rows = (0..all.len()).filter(|&row| all[row].holds(deal.outcome()));
    Table::largest(rows, limit, |row| all[row].worth.abs())
        .names("Agent", |row| setting.agent_name(all[row].agent))
        .figures("Worth", |row| &all[row].worth)
        .column("When", Align::Text, |row| conditions(setting, &all[row]))
        .in_unit("Worths", setting)
}

/// The conditions of `interaction`, in words.
pub fn conditions(setting: &Setting, interaction: &Interaction) -> String {
    let words: Vec<_> = interaction.when.iter().map(|when| condition(setting, when)).collect();
    if words.is_empty() { "always".to_owned() } else { words.join("; ") }
}

fn condition(setting: &Setting, when: &When) -> String {
    let name = Printable(setting.subject_name(when.subject()));
    match when {
        When::Range { from, below, .. } => {
            let from = from.iter().map(|from| format!("at least {}", figure(from)));
            let below = below.iter().map(|below| format!("below {}", figure(below)));
            format!("{name} is {}", from.chain(below).collect::<Vec<_>>().join(" and "))
        }
        When::Options(issue, options) => {
            let options = options.iter().map(|&option| Printable(setting.option_name(*issue, option)).to_string());
            format!("{name} is {}", options.collect::<Vec<_>>().join(" or "))
        }
    }
}

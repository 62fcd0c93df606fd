//! The list of equilibria.

use concessions::Setting;
use concessions::incentives::Equilibria;

use crate::show::deals;
use crate::show::figure::figure;
use crate::show::table::{Align, Table};

/// How many there are.
pub fn result(found: &Equilibria) -> String {
    let number = match found.found {
        0 => "no equilibrium".to_owned(),
        1 => "1 equilibrium".to_owned(),
        many => format!("{} equilibria", figure(&many.into())),
    };
    let count = match found.is_searched {
        true => format!("The game has {number}, proven."),
        false => format!("Stopped early, with {number} so far."),
    };
    let listed = found.equilibria.len();
    let cut = match listed {
        _ if listed as u64 >= found.found => String::new(),
        1 => " The best follows.".to_owned(),
        _ => format!(" The best {} follow.", figure(&listed.into())),
    };
    format!("{count}{cut} At an equilibrium, no agent gains by changing its own variables alone.")
}

pub fn table(setting: &Setting, found: &Equilibria, limit: usize) -> Table {
    let all = &found.equilibria;
    Table::first(0..all.len(), limit)
        .kept("with the most welfare")
        .figures("Welfare", |row| &all[row].welfare)
        .column("Outcome", Align::Text, |row| deals::outcome(setting, &all[row].outcome, limit))
        .in_unit("Welfares", setting)
}

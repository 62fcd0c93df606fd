//! What a sheet cannot hold.

use concessions_base::Brief;

use crate::document::{Document, Interaction, Worth};
use crate::sheet::shape::Formula;

/// Why a setting cannot be written as a sheet. Names in it are safe to print, and cut short if long.
#[derive(Debug)]
pub enum Unwritable {
    /// The sheets of version 1 hold points, and a quadratic curve has none.
    Quadratic {
        /// The agent who has the curve.
        agent: String,
        /// The variable that it is for.
        variable: String,
    },
    /// Every row names a variable, an issue or a total, and there are none.
    NoVariables,
    /// An interaction of this agent has no condition, so it has no row to stand in.
    NoCondition(String),
    /// The wide layout would be too large.
    TooWide {
        /// How many cells it would have.
        cells: usize,
        /// How many it may have.
        limit: usize,
    },
}

/// Whether a sheet can hold `document`.
pub(super) fn check(document: &Document) -> Result<(), Unwritable> {
    if document.variables.is_empty() && document.issues.is_empty() && document.totals.is_empty() {
        return Err(Unwritable::NoVariables);
    }
    let is_constant = |interaction: &Interaction| interaction.when.is_empty();
    if let Some(agent) = document.agents.iter().find(|agent| agent.interactions.iter().any(is_constant)) {
        return Err(Unwritable::NoCondition(Brief(agent.name).to_string()));
    }
    if document.version > 1 {
        return Ok(());
    }
    for agent in &document.agents {
        let is_formula = |worth: Worth| matches!(worth, Worth::Curve(curve) if Formula::of(curve).is_some());
        if let Some(&(subject, _)) = agent.utility.iter().find(|(_, worth)| is_formula(*worth)) {
            let variable = Brief(document.name_of(subject)).to_string();
            return Err(Unwritable::Quadratic { agent: Brief(agent.name).to_string(), variable });
        }
    }
    Ok(())
}

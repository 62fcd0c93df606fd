//! A setting as a game, in which each agent chooses its own variables.

use concessions_game::{self as game, Game, Rules};

use crate::walk::{Makeup, Utility};
use crate::{Setting, Stop};

#[doc(hidden)]
impl Setting {
    /// Its variables, totals and utilities. Issues, which nobody chooses alone, are left out.
    pub fn rules(&self) -> Rules<'_> {
        let variable = |id| game::Variable {
            name: self.variable_name(id),
            owner: self.owner(id),
            domain: self.domain(id),
            max: self.max(id),
        };
        let Utility { on_variables, on_issues: _, on_totals } = self.all_utilities();
        let Makeup { of_variables, of_issues: _ } = self.all_makeups();
        let terms = on_variables.iter().map(|term| game::Term {
            agent: term.agent,
            variable: term.variable,
            curve: &term.curve,
        });
        let on_totals =
            on_totals.iter().map(|term| game::TotalTerm { agent: term.agent, total: term.total, curve: &term.curve });
        let parts = of_variables.iter().map(|part| game::Part {
            total: part.total,
            variable: part.variable,
            curve: &part.curve,
            is_weight: part.is_weight,
        });
        Rules::new(
            self.agent_names.iter().collect(),
            self.totals().map(|total| self.total_name(total)).collect(),
            self.variables().map(variable).collect(),
            terms.collect(),
            on_totals.collect(),
            parts.collect(),
        )
    }

    /// The game, prepared for finding equilibria until `stop` is due, or why it has none.
    pub fn game(&self, stop: Stop) -> Result<Game<'_>, String> {
        if self.issues().len() > 0 {
            return Err("an issue has no owner, so a setting with issues has no equilibrium".to_owned());
        }
        self.classify().rational().map_err(|witness| format!("an equilibrium must be exact, but {witness}"))?;
        Ok(Game::new(self.rules(), stop))
    }
}

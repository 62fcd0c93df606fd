//! A setting as a game, in which each agent chooses its own variables.

use concessions_game::{self as game, Game, Rules};

use crate::walk::{Makeup, Utility};
use crate::{Setting, Stop};

#[doc(hidden)]
impl Setting {
    /// Its variables, totals and utilities. Issues, which nobody chooses alone, are left out.
    ///
    /// # Panics
    /// Unless it is [direct](Self::direct).
    pub fn rules(&self) -> Rules<'_> {
        assert!(self.is_direct(), "a game has no interactions or stocks");
        let idle =
            |id| self.stated_baseline().filter(|_| self.controller(id).is_none()).map(|outcome| outcome[id].clone());
        let total = |id| game::Total { name: self.total_name(id), start: self.start(id) };
        let variable = |id| game::Variable {
            name: self.variable_name(id),
            owner: self.controller(id),
            idle: idle(id).unwrap_or_default(),
            domain: self.domain(id),
            max: self.max(id),
        };
        let Utility { on_variables, on_issues: _, on_totals, interactions: _ } = self.all_utilities();
        let Makeup { of_variables, of_issues: _, of_totals: _ } = self.all_makeups();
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
            self.totals().map(total).collect(),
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
        Ok(Game::new(self.direct().map_err(|long| long.to_string())?.rules(), stop))
    }
}

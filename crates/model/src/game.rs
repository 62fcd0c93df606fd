//! A setting as a game, in which each agent chooses its own variables.

use concessions_game::{self as game, Game, Rules};

use crate::walk::{Makeup, Utility};
use crate::{Limit, Rational, Setting, Stop};

/// Where the weights along a chain of stocks have more bits than this in all, exact equilibria are too long.
const SHORT_CHAIN: u64 = 64;

#[doc(hidden)]
impl Setting {
    /// Its variables, totals and utilities. Issues, which nobody chooses alone, are left out.
    ///
    /// # Panics
    /// If it has interactions.
    pub fn rules(&self) -> Rules<'_> {
        let idle =
            |id| self.stated_baseline().filter(|_| self.controller(id).is_none()).map(|outcome| outcome[id].clone());
        let variable = |id| game::Variable {
            name: self.variable_name(id),
            owner: self.controller(id),
            idle: idle(id).unwrap_or_default(),
            domain: self.domain(id),
            max: self.max(id),
        };
        let total = |id| game::Total {
            name: self.total_name(id),
            start: self.start(id).clone(),
            min: self.limit(id, Limit::Min),
            max: self.limit(id, Limit::Max),
            binds: self.binds(id),
        };
        let Utility { on_variables, on_issues: _, on_totals, interactions } = self.all_utilities();
        let Makeup { of_variables, of_issues: _, of_totals } = self.all_makeups();
        assert!(interactions.is_empty(), "a game has its interactions as totals");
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
        let stocks =
            of_totals.iter().map(|part| game::Stock { total: part.total, held: part.held, weight: &part.weight });
        Rules::new(
            self.agent_names.iter().collect(),
            self.totals().map(total).collect(),
            self.variables().map(variable).collect(),
            terms.collect(),
            on_totals.collect(),
            parts.collect(),
            stocks.collect(),
        )
    }

    /// The game, prepared for finding equilibria until `stop` is due, or why it has none.
    pub fn game(&self, stop: Stop) -> Result<Game<'_>, String> {
        if self.issues().len() > 0 {
            return Err("an issue has no owner, so a setting with issues has no equilibrium".to_owned());
        }
        let class = self.classify();
        let may_be_exact = class.rational().is_ok() && (self.has_short_stocks() || class.concave().is_err());
        let direct = may_be_exact.then(|| self.direct().ok()).flatten();
        Ok(Game::new(self.without_interactions().rules(), direct.map(Self::rules), stop))
    }

    fn has_short_stocks(&self) -> bool {
        let bits = |weight: &Rational| (weight.numerator() * weight.denominator()).bits().saturating_sub(1);
        let mut lengths = Vec::new();
        for total in self.totals() {
            let Makeup { of_variables: _, of_issues: _, of_totals } = self.makeup_of(total);
            let chains = of_totals.iter().map(|part| lengths[part.held.index()] + bits(&part.weight));
            lengths.push(chains.max().unwrap_or(0));
        }
        lengths.iter().all(|&length| length <= SHORT_CHAIN)
    }
}

//! Theorem 2: satisfiability, with only negative externalities and two variables per agent.
//!
//! A proposition can afford one of its two literals, and only if every clause agrees. A clause can afford to
//! agree only if one of its literals is on.

use concessions_model::{Goal, Outcome, Setting};

use crate::error::check_size;
use crate::formula::Formula;
use crate::reduction::{Switches, finish};
use crate::{Assignment, Cnf, Error, Reduction};

/// A proposition has a variable for each of its two literals.
const SIGNS: &[bool] = &[true, false];

/// A setting with only negative externalities and at most two variables per agent that has a nontrivial
/// feasible outcome exactly when a formula is satisfiable.
#[derive(Clone, Debug)]
pub struct Theorem2 {
    formula: Formula,
    /// Its variables are each proposition's true and false literals, and then the clauses'.
    setting: Setting,
}

impl Theorem2 {
    /// The setting for `cnf`. It has a curve for every pair of a variable and a clause, so it may be too large.
    pub fn new(cnf: &Cnf) -> Result<Self, Error> {
        let formula = Formula::new(cnf);
        check_size(&[formula.propositions.len(), formula.clauses.len()])?;
        let literal = |name: &str, value: bool| if value { name.to_owned() } else { format!("not {name}") };
        let mut setting = Setting::builder();
        setting.name("Theorem 2: a deal exists exactly when the formula is satisfiable");
        for name in &formula.propositions {
            let mut agent = setting.agent(format!("variable {name}"));
            for &value in SIGNS {
                agent.concedes(literal(name, value), formula.clause_count());
            }
            for clause in &formula.clauses {
                agent.delta(&clause.name, 1);
            }
        }
        for clause in &formula.clauses {
            let mut agent = setting.agent(format!("clause {}", clause.name));
            agent.concedes(&clause.name, 1);
            for &(proposition, wanted) in &clause.literals {
                agent.delta(literal(&formula.propositions[proposition], wanted), 1);
            }
        }
        Ok(Self { formula, setting: finish(setting) })
    }
}

impl Reduction for Theorem2 {
    type Solution = Assignment;

    fn setting(&self) -> &Setting {
        &self.setting
    }

    fn goal(&self) -> Goal {
        Goal::Feasible
    }

    fn encode(&self, assignment: &Assignment) -> Result<Outcome, Error> {
        self.formula.encode(&self.setting, SIGNS, assignment)
    }

    fn decode(&self, outcome: &Outcome) -> Result<Assignment, Error> {
        self.formula.decode(&self.setting, SIGNS, outcome)
    }
}

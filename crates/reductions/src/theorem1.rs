//! Theorem 1: satisfiability, with one variable per agent.
//!
//! Nobody can move until the chair opens the talks, and the chair needs every clause to agree. Once the talks
//! are open, agreeing leaves a clause one less than its number of true literals.

use concessions_model::{Goal, Outcome, Setting};

use crate::formula::Formula;
use crate::reduction::{Switches, finish};
use crate::{Assignment, Cnf, Error, Reduction};

/// A proposition has one variable, which is on if it is true.
const SIGNS: &[bool] = &[true];

/// A concessions setting with one variable per agent that has a nontrivial feasible outcome exactly when a
/// formula is satisfiable.
#[derive(Clone, Debug)]
pub struct Theorem1 {
    formula: Formula,
    /// Its variables are the propositions', the clauses' and the chair's, in that order.
    setting: Setting,
}

impl Theorem1 {
    /// The setting for `cnf`.
    pub fn new(cnf: &Cnf) -> Self {
        let formula = Formula::new(cnf);
        let twice_propositions = 2 * formula.propositions.len();
        let mut setting = Setting::builder();
        setting.name("Theorem 1: a deal exists exactly when the formula is satisfiable");
        for name in &formula.propositions {
            setting.agent(format!("variable {name}")).concedes(name, 1).delta("open", 1);
        }
        for clause in &formula.clauses {
            let negated = clause.literals.iter().filter(|(_, wanted)| !wanted).count();
            let mut agent = setting.agent(format!("clause {}", clause.name));
            agent.concedes(&clause.name, twice_propositions - negated).delta("open", twice_propositions - 1);
            for &(proposition, wanted) in &clause.literals {
                agent.delta(&formula.propositions[proposition], if wanted { 1 } else { -1 });
            }
        }
        let mut chair = setting.agent("chair");
        chair.concedes("open", formula.clause_count());
        for clause in &formula.clauses {
            chair.delta(&clause.name, 1);
        }
        Self { formula, setting: finish(setting) }
    }
}

impl Reduction for Theorem1 {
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

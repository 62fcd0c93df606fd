//! `concessions`, the front door.

use std::io::Write;
use std::ops::RangeInclusive;

use concessions::fixpoint::Dropout;
use concessions::model::{AgentId, VariableId, Witness};
use concessions::*;

use super::common::*;

traits! {
    Error: StdError, Send, Sync;
    Explanation: Clone, Debug, Send, Sync;
    Account: Clone, Debug, Eq, Send, Sync;
    Maximal: Clone, Debug, Send, Sync;
    Ceiling: Clone, Debug, Eq, Send, Sync;
    Unconstrained: Clone, Debug, Eq, Send, Sync;
    Plan<'static>: Clone, Debug, Send, Sync;
}

fields! {
    Explanation { best: Answer, accounts: Vec<Account>, unconstrained: Unconstrained, maximal: Option<Maximal> }
    Account { own: Rational, from_others: Rational, net: Rational }
    Maximal { answer: Answer, dropouts: Vec<Dropout> }
    Unconstrained { ceiling: Ceiling, outcome: Outcome, utilities: Vec<Rational>, payments: Vec<Rational> }
}

variants! {
    Error {
        Goal { method: Method, goal: &'static str },
        NoProof(Box<Witness>),
        Write(std::io::Error),
        Fixpoint(concessions_fixpoint::Error),
        Lp(concessions_lp::Error),
        Exact(concessions_exact::Error),
    }
    Ceiling { Reached(Rational), Approached(Rational, Vec<VariableId>), Unbounded(Vec<VariableId>) }
}

exhaustive! {
    Ceiling { Reached, Approached, Unbounded }
}

functions! {
    Explanation::to_json(this: &Explanation, setting: &Setting) -> String;
    Explanation::cost(this: &Explanation) -> Option<RangeInclusive<Rational>>;
    explain(setting: &Setting, options: &Options) -> Result<Explanation, Error>;
    Ceiling::welfare(this: &Ceiling) -> Option<&Rational>;
    Unconstrained::holdouts(this: &Unconstrained) -> Vec<AgentId>;
    Plan::new(setting: &'a Setting, goal: &Goal) -> Result<Plan<'a>, Error>;
    Plan::with_method(setting: &'a Setting, goal: &Goal, method: Method) -> Result<Plan<'a>, Error>;
    Plan::method(this: &Plan<'a>) -> Method;
    Plan::reason(this: &Plan<'a>) -> &'static str;
    Plan::solve(this: &Plan<'a>, options: &Options) -> Result<Answer, Error>;
    Plan::solve_with_proof(this: &Plan<'a>, options: &Options, proof: &mut dyn Write) -> Result<Answer, Error>;
    solve(setting: &Setting, goal: &Goal, options: &Options) -> Result<Answer, Error>;
}

// Each crate is re-exported.
traits! {
    Error: From<fixpoint::Error>, From<lp::Error>, From<exact::Error>;
    proof::Error: Into<concessions_proof::Error>;
    reductions::Error: Into<concessions_reductions::Error>;
}

macro_rules! from_the_model {
    ($($name:ident),*) => {
        $(const _: fn(concessions::$name) -> concessions_model::$name = |same| same;)*
    };
}
from_the_model!(Answer, Bound, Deal, Goal, Method, Objective, Options, Outcome);
from_the_model!(Progress, Rational, Setting, Stop, Verdict);

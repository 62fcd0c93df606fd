//! `concessions-lp`.

use concessions_lp::model::*;
use concessions_lp::program::*;
use concessions_lp::*;

use super::common::*;

traits! {
    Error: Clone, Eq, StdError, Send, Sync;
    Program: Clone, Debug, Send, Sync;
    Range: Copy, Debug, Eq, Send, Sync;
    Solution: Clone, Debug, Eq, Send, Sync;
    Stopped: Copy, Eq, StdError, Send, Sync;
}

variants! {
    Error { NotConcave(Witness), Goal(&'static str), NeedsMax(String), NeedsGap, Internal(&'static str) }
    Range { Unit, Unlimited }
    Solution {
        Optimal { point: Vec<Rational>, value: Rational, duals: Vec<Rational> },
        Infeasible { weights: Vec<Rational> },
        Unbounded { point: Vec<Rational>, direction: Vec<Rational> },
    }
}

exhaustive! {
    Range { Unit, Unlimited }
    Solution { Optimal, Infeasible, Unbounded }
}

functions! {
    solve(setting: &Setting, goal: &Goal, options: &Options) -> Result<Answer, Error>;
    Program::new(constants: Vec<Rational>) -> Program;
    Program::add_column(
        this: &mut Program,
        cost: Rational,
        range: Range,
        entries: impl IntoIterator<Item = (usize, Rational)>,
    );
    Program::solve(this: &Program, stop: &Stop) -> Result<Solution, Stopped>;
    Program::solve_from(this: &Program, tight: &[usize], basic: &[usize], stop: &Stop) -> Result<Solution, Stopped>;
}

const _: Stopped = Stopped;

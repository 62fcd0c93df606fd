//! `concessions-fixpoint`.

use concessions_fixpoint::model::*;
use concessions_fixpoint::*;

use super::common::*;

traits! {
    Continuous<fn(usize, &[Rational]) -> Rational>: Clone, Send, Sync;
    Bracket: Clone, Debug, Eq, Send, Sync;
    Dropout: Clone, Debug, Eq, Send, Sync;
    Refusal: Clone, Eq, StdError, Send, Sync;
    Error: Clone, Eq, StdError, Send, Sync;
    Filter<'static>: Clone, Debug, Send, Sync;
    Interval: Clone, Debug, Hash, Ord, Display, Send, Sync;
    Round: Clone, Debug, Eq, Send, Sync;
    Rounds<'static>: Debug;
    Elimination: Clone, Debug, Eq, Send, Sync;
}

fields! {
    Bracket { feasible: Vec<Rational>, upper: Vec<Rational>, met: bool }
    Dropout { agent: AgentId, variable: VariableId, because: Vec<AgentId>, offered: Rational, in_circle: bool }
    Refusal { needs: &'static str, witness: Witness, instead: Goal }
    Round { number: usize, sets: Vec<Interval>, narrowed: Vec<VariableId>, rounded: bool }
}

variants! {
    Error {
        Refused(Box<Refusal>),
        Goal(Goal),
        NoProof(Box<Witness>),
        NeedsMax(String),
        NegativeCap(usize),
        NotMonotone(usize),
        Rejected(Box<Rejection>),
        Stopped,
    }
    Interval { Closed(Rational), Open(Rational), Unlimited }
    Elimination {
        Step(AgentId, Interval),
        Slide(Vec<(VariableId, Rational)>),
        SlideFromInfinity(Vec<(VariableId, Rational, Rational)>),
    }
}

exhaustive! {
    Interval { Closed, Open, Unlimited }
}

functions! {
    dropouts(setting: &Setting, options: &Options) -> Result<Vec<Dropout>, Error>;
    applies(setting: &Setting) -> Result<(), Box<Refusal>>;
    Filter::new(setting: &'a Setting, options: &Options) -> Result<Filter<'a>, Error>;
    Filter::set(this: &'b Filter<'a>, variable: VariableId) -> &'b Interval;
    Filter::admits(this: &Filter<'a>, outcome: &Outcome) -> bool;
    Interval::supremum(this: &Interval) -> Option<&Rational>;
    Interval::contains(this: &Interval, x: &Rational) -> bool;
    join(setting: &Setting, first: &Deal, second: &Deal) -> Result<Deal, Error>;
    Rounds::new(setting: &'a Setting) -> Result<Rounds<'a>, Error>;
    Rounds::sets(this: &'b Rounds<'a>) -> &'b [Interval];
    solve(setting: &Setting, goal: &Goal, options: &Options) -> Result<Answer, Error>;
    solve_with_eliminations(
        setting: &Setting,
        goal: &Goal,
        options: &Options,
    ) -> Result<(Answer, Vec<Elimination>), Error>;
}

traits! {
    Error: From<Box<Refusal>>, From<Rejection>;
    Rounds<'static>: Iterator<Item = Round>;
}

fn continuous(
    caps: impl IntoIterator<Item = impl Into<Rational>>,
    utility: impl Fn(usize, &[Rational]) -> Rational,
    round_limit: usize,
    options: &Options,
) -> Result<Bracket, Error> {
    let continuous = Continuous::new(caps, utility).with_round_limit(round_limit);
    let _: &dyn Debug = &continuous;
    continuous.bracket(options)
}

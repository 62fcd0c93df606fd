//! `concessions`, the front door.

use std::num::NonZeroU64;

use concessions::incentives::{
    self, Club, Clubs, Examination, Extremes, NoPayment, Payments, Portion, Sharing, Standing, Unsolved, Walkouts,
    examine, walkouts,
};
use concessions::model::{AgentId, Limit, Stats, TotalId};
use concessions::*;

use crate::api::common::*;

traits! {
    Club: Clone, Debug, Eq, Auto;
    Clubs: Clone, Debug, Eq, Auto;
    Examination: Clone, Debug, Eq, Auto;
    Extremes: Clone, Debug, Eq, Auto;
    Portion: Clone, Debug, Eq, Serialize, DeserializeOwned, Auto;
    Sharing: Copy, Debug, Default, Eq, Auto;
    Unsolved: Clone, Debug, Ord, Auto;
    NoPayment: Copy, Debug, Ord, Auto;
    Payments: Clone, Debug, Eq, Auto;
    Walkouts: Clone, Debug, Eq, Auto;
    Standing: Clone, Debug, Eq, Auto;
    Amount: Clone, Debug, Eq, Auto;
    Condition: Copy, Debug, Ord, Auto;
    Conflict: Clone, Debug, Eq, Auto;
    Impasse: Clone, Debug, Auto;
    LimitCost: Clone, Debug, Eq, Auto;
    Member: Clone, Debug, Eq, Auto;
    Front: Clone, Debug, Auto;
    FrontKind: Copy, Debug, Eq, Auto;
}

// The auto traits of the first release's types.
traits! {
    Error: Unpin;
    Account: Auto;
    Ceiling: Auto;
    Explanation: Auto;
    Maximal: Auto;
    Unconstrained: Auto;
    Plan<'static>: Auto;
}

fields! {
    Club { members: Vec<AgentId>, standing: Standing }
    Clubs {
        sharing: Sharing,
        stable: Vec<Club>,
        extremes: Extremes,
        unsolved: Vec<Unsolved>,
        undecided: Vec<Vec<AgentId>>,
        examined: u64,
        remaining: u64,
        complete_to: usize,
        is_stopped: bool,
    }
    Examination {
        members: Vec<AgentId>,
        sharing: Sharing,
        standing: Option<Standing>,
        gains: Vec<Option<Rational>>,
        extremes: Extremes,
        unsolved: Vec<Unsolved>,
        is_stopped: bool,
    }
    Extremes { equilibrium: Option<Standing>, cooperative: Option<Standing> }
    Unsolved { members: Vec<AgentId>, reason: String }
    Payments {
        efficient: Option<Standing>,
        receives: Vec<Result<Rational, NoPayment>>,
        tolerance: Rational,
        is_stopped: bool,
    }
    Walkouts { gains: Vec<Amount>, is_stopped: bool }
    Standing { outcome: Outcome, utilities: Vec<Rational>, welfare: Rational }
    Account { from_issues: Rational, from_totals: Rational, gain: Rational }
    Conflict { members: Vec<Member> }
    Explanation {
        tie: Option<Deal>,
        limit_costs: Vec<LimitCost>,
        walkouts: Option<Walkouts>,
        conflict: Option<Conflict>,
        is_stopped: bool,
    }
    Impasse { best: Answer, conflict: Option<Conflict>, is_stopped: bool }
    LimitCost { total: TotalId, limit: Limit, cost: Amount }
    Member { condition: Condition, give: Amount, is_strict: bool }
    Unconstrained { unproven: Option<Bound>, gains: Vec<Rational>, shortfall: Rational }
    Front { deals: Vec<Deal>, kind: FrontKind, is_stopped: bool, is_exact: bool, stats: Stats }
}

variants! {
    Sharing { None, Transfers }
    NoPayment { Infeasible, Unbounded, Stopped }
    Error {
        NoProofOfGoal(&'static str),
        Unproven(&'static str),
        Weights(&'static str),
        NoAlternatives,
        Continuum(String),
        TooManyValues(String, i64),
        EndlessGain(String),
        NeedsMax(String),
        Impasse(Box<Impasse>),
        NoEfficientOutcome(String),
        NoGame(String),
        TooManyClubs { agents: usize, most: usize },
        Portions,
        NeedsHighs,
    }
    Amount { Between(Rational, Rational), AtLeast(Rational), Infinite }
    Condition { Reserve(AgentId), Limit(TotalId, Limit) }
    FrontKind { Points, Corners, Sample }
}

exhaustive! {
    Amount { Between, AtLeast, Infinite }
    Condition { Reserve, Limit }
}

functions! {
    Clubs::to_json(this: &Clubs, setting: &Setting) -> String;
    Examination::leavers(this: &Examination) -> Vec<AgentId>;
    Examination::joiners(this: &Examination) -> Vec<AgentId>;
    Examination::is_stable(this: &Examination) -> Option<bool>;
    Examination::to_json(this: &Examination, setting: &Setting) -> String;
    Extremes::share(this: &Extremes, standing: &Standing) -> Option<Rational>;
    Portion::examine(
        setting: &Setting,
        sharing: Sharing,
        number: u64,
        count: NonZeroU64,
        options: &Options,
    ) -> Result<Portion, Error>;
    Portion::examined(this: &Portion) -> u64;
    Portion::join(
        setting: &Setting,
        sharing: Sharing,
        portions: Vec<Portion>,
        options: &Options,
    ) -> Result<Clubs, Error>;
    incentives::clubs(setting: &Setting, sharing: Sharing, options: &Options) -> Result<Clubs, Error>;
    examine(setting: &Setting, members: &[AgentId], sharing: Sharing, options: &Options) -> Result<Examination, Error>;
    Payments::to_json(this: &Payments, setting: &Setting) -> String;
    Payments::deficit(this: &Payments) -> Option<Rational>;
    Payments::final_utility(this: &Payments, agent: AgentId) -> Option<Rational>;
    Payments::below_reserve(this: &Payments, setting: &Setting) -> Vec<AgentId>;
    incentives::payments(setting: &Setting, options: &Options) -> Result<Payments, Error>;
    Walkouts::by_name(this: &'a Walkouts, setting: &'a Setting) -> impl Serialize + 'a;
    walkouts(setting: &Setting, deal: &Deal, options: &Options) -> Walkouts;
    Amount::is_zero(this: &Amount) -> bool;
    Condition::level(this: Condition, setting: &Setting) -> &Rational;
    Conflict::is_minimal(this: &Conflict) -> bool;
    Explanation::efficient(this: &Explanation) -> &Answer;
    Impasse::to_json(this: &Impasse, setting: &Setting) -> String;
    explain_for(setting: &Setting, goal: &Goal, options: &Options) -> Result<Explanation, Error>;
    Front::is_complete(this: &Front) -> bool;
    Front::to_json(this: &Front, setting: &Setting) -> String;
    FrontKind::name(this: FrontKind) -> &'static str;
    front(setting: &Setting, limit: Option<usize>, options: &Options) -> Result<Front, Error>;
    Plan::top(this: &Plan<'a>, count: usize, options: &Options) -> Result<Answer, Error>;
}

// These two are at the root as well as in `incentives`.
functions! {
    concessions::clubs(setting: &Setting, sharing: Sharing, options: &Options) -> Result<Clubs, Error>;
    concessions::payments(setting: &Setting, options: &Options) -> Result<Payments, Error>;
}

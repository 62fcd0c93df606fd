//! `concessions-reductions`.

use concessions_reductions::generate::*;
use concessions_reductions::model::*;
use concessions_reductions::*;

use crate::api::common::*;

// The auto traits of the first release's types.
traits! {
    Family: Auto;
    Error: Auto;
    Exchange: Auto;
    Trader: Auto;
    Trades: Auto;
    Proposition1: Auto;
    Sale: Auto;
    Cnf: Auto;
    Item: Auto;
    Knapsack: Auto;
    ParseError: Auto;
    ThreeSets: Auto;
    Theorem1: Auto;
    Theorem2: Auto;
    Theorem5: Auto;
    Theorem6: Auto;
}

variants! {
    Family { SidePayments, Appeals, Talks, SmoothTreaty }
    Error { NotPlain(Box<Witness>) }
}

functions! {
    Proposition1::try_new(source: &Setting) -> Result<Proposition1, Error>;
}

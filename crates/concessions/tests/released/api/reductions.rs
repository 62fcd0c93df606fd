//! `concessions-reductions`.

use std::collections::{BTreeMap, BTreeSet};

use concessions_reductions::generate::*;
use concessions_reductions::model::*;
use concessions_reductions::*;

use super::common::*;

traits! {
    Error: Clone, Eq, StdError, Send, Sync;
    Trader: Clone, Debug, Send, Sync;
    Trades: Clone, Debug, Default, Eq, Send, Sync;
    Exchange: Clone, Debug, Send, Sync;
    Family: Copy, Debug, Eq, Display, FromStr, Send, Sync;
    Proposition1: Clone, Debug, Send, Sync;
    Sale: Clone, Debug, Send, Sync;
    Cnf: Clone, Debug, Eq, FromStr, Send, Sync;
    Item: Clone, Debug, Eq, Send, Sync;
    Knapsack: Clone, Debug, Eq, FromStr, Send, Sync;
    ParseError: Clone, Eq, StdError, Send, Sync;
    ThreeSets: Clone, Debug, Eq, FromStr, Send, Sync;
    Theorem1: Clone, Debug, Send, Sync;
    Theorem2: Clone, Debug, Send, Sync;
    Theorem5: Clone, Debug, Send, Sync;
    Theorem6: Clone, Debug, Send, Sync;
}

fields! {
    Trades { gifts: BTreeMap<[String; 3], u32>, payments: BTreeMap<[String; 2], Rational> }
    Item { value: Rational, weight: Rational }
}

variants! {
    Error { Instance(String), TooLarge, NotASolution(String), Rejected(Rejection), Setting(SettingError) }
    Family { Treaty, Bargaining, Farms, ConcaveTreaty, ConcaveFarms, Dominoes, Donors, Budgets, FixedCosts }
}

functions! {
    Trader::new(name: impl Into<String>) -> Trader;
    Trader::holds(this: Trader, item: impl Into<String>, units: u32) -> Trader;
    Trader::values(this: Trader, item: impl Into<String>, per_unit: impl Into<Rational>) -> Trader;
    Exchange::new(traders: &[Trader]) -> Result<Exchange, Error>;
    Family::name(this: Family) -> &'static str;
    Family::about(this: Family) -> &'static str;
    Family::default_sizes(this: Family) -> (usize, usize);
    Family::generate(this: Family, agents: usize, size: usize, seed: u64) -> Result<Setting, Error>;
    Proposition1::new(source: &Setting) -> Proposition1;
    Sale::new(to_seller: impl Into<Rational>, to_buyer: impl Into<Rational>) -> Result<Sale, Error>;
    Cnf::new(clauses: Vec<Vec<i32>>) -> Result<Cnf, Error>;
    Cnf::clauses(this: &Cnf) -> &[Vec<i32>];
    Cnf::check(this: &Cnf, assignment: &Assignment) -> Result<(), Error>;
    Knapsack::new(items: Vec<Item>, capacity: impl Into<Rational>) -> Result<Knapsack, Error>;
    Knapsack::items(this: &Knapsack) -> &[Item];
    Knapsack::capacity(this: &Knapsack) -> &Rational;
    Knapsack::check(this: &Knapsack, packing: &BTreeSet<usize>, target: &Rational) -> Result<Item, Error>;
    ParseError::line(this: &ParseError) -> usize;
    ThreeSets::new(elements: usize, sets: Vec<[usize; 3]>) -> Result<ThreeSets, Error>;
    ThreeSets::elements(this: &ThreeSets) -> usize;
    ThreeSets::sets(this: &ThreeSets) -> &[[usize; 3]];
    ThreeSets::check(this: &ThreeSets, cover: &BTreeSet<usize>) -> Result<(), Error>;
    Theorem1::new(cnf: &Cnf) -> Theorem1;
    Theorem2::new(cnf: &Cnf) -> Result<Theorem2, Error>;
    Theorem5::new(source: &ThreeSets) -> Result<Theorem5, Error>;
    Theorem5::target(this: &Theorem5) -> &Rational;
    Theorem6::new(source: &Knapsack, target: impl Into<Rational>) -> Theorem6;
}

traits! {
    Error: From<Rejection>, From<SettingError>;
    Family: FromStr<Err = Error>;
    Cnf: FromStr<Err = ParseError>;
    Knapsack: FromStr<Err = ParseError>;
    ThreeSets: FromStr<Err = ParseError>;
    Exchange: Reduction<Solution = Trades>;
    Proposition1: Reduction<Solution = Outcome>;
    Sale: Reduction<Solution = Option<Rational>>;
    Theorem1: Reduction<Solution = Assignment>;
    Theorem2: Reduction<Solution = BTreeMap<u32, bool>>;
    Theorem5: Reduction<Solution = BTreeSet<usize>>;
    Theorem6: Reduction<Solution = BTreeSet<usize>>;
}

const _: u64 = MAX_POINTS;
const _: &[Family] = Family::ALL;
const _: Item = Item { value: Rational::ONE, weight: Rational::ONE };

/// Users implement the trait, and make objects of it.
struct Boxed(Box<dyn Reduction<Solution = Outcome>>);

impl Reduction for Boxed {
    type Solution = Outcome;

    fn setting(&self) -> &Setting {
        self.0.setting()
    }

    fn goal(&self) -> Goal {
        self.0.goal()
    }

    fn encode(&self, solution: &Outcome) -> Result<Outcome, Error> {
        self.0.encode(solution)
    }

    fn decode(&self, outcome: &Outcome) -> Result<Outcome, Error> {
        self.0.decode(outcome)
    }
}

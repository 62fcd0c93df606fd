//! Knapsacks, and the layouts in which Pisinger's and Jooken's instances are distributed.

use std::collections::BTreeSet;
use std::str::FromStr;

use concessions_model::Rational;

use super::lines::{Line, Lines, ParseError};
use crate::Error;

/// Something to pack.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Item {
    /// What it is worth.
    pub value: Rational,
    /// How much of the capacity it takes.
    pub weight: Rational,
}

/// Items, and a capacity to pack them in. No number is negative.
///
/// It parses from either layout, told apart by the first line. Numbers may be decimals.
///
/// | Layout | First line | A line for each item | Last line |
/// |---|---|---|---|
/// | Pisinger's | `ITEMS CAPACITY` | `VALUE WEIGHT` | optionally a solution, as 0 or 1 for each item |
/// | Jooken's | `ITEMS` | `ID VALUE WEIGHT` | `CAPACITY` |
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Knapsack {
    items: Vec<Item>,
    capacity: Rational,
}

impl Knapsack {
    /// The knapsack with these items and this capacity.
    pub fn new(items: Vec<Item>, capacity: impl Into<Rational>) -> Result<Self, Error> {
        let capacity = capacity.into();
        match items.iter().position(|item| item.value.is_negative() || item.weight.is_negative()) {
            Some(index) => Err(Error::Instance(format!("item {} has a negative value or weight", index + 1))),
            None if capacity.is_negative() => Err(Error::Instance("the capacity is negative".into())),
            None => Ok(Self { items, capacity }),
        }
    }

    /// The items, as they were given.
    pub fn items(&self) -> &[Item] {
        &self.items
    }

    /// The most that a packing may weigh.
    pub fn capacity(&self) -> &Rational {
        &self.capacity
    }

    /// Checks that the items at these places in [`items`](Self::items) fit and are worth `target`, and returns
    /// their total value and weight.
    pub fn check(&self, packing: &BTreeSet<usize>, target: &Rational) -> Result<Item, Error> {
        let (mut value, mut weight) = (Rational::ZERO, Rational::ZERO);
        for &place in packing {
            let item =
                self.items.get(place).ok_or_else(|| Error::NotASolution(format!("no item has place {place}")))?;
            value += &item.value;
            weight += &item.weight;
        }
        if weight > self.capacity {
            Err(Error::NotASolution(format!("the items weigh {weight}, above the capacity of {}", self.capacity)))
        } else if value < *target {
            Err(Error::NotASolution(format!("the items are worth {value}, below the target of {target}")))
        } else {
            Ok(Item { value, weight })
        }
    }
}

impl FromStr for Knapsack {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        const HEADER: &str = "the header \"ITEMS CAPACITY\" or \"ITEMS\"";
        let mut lines = Lines::new(text);
        let header = lines.expect(HEADER)?;
        let count = |word| header.whole(word, "the number of items");
        match header.text.split_whitespace().collect::<Vec<_>>()[..] {
            [items, capacity] => pisinger(lines, count(items)?, header.amount(capacity, "the capacity")?),
            [items] => jooken(lines, count(items)?),
            _ => Err(header.expected(HEADER)),
        }
    }
}

fn item(line: Line, value: &str, weight: &str) -> Result<Item, ParseError> {
    Ok(Item { value: line.amount(value, "a value")?, weight: line.amount(weight, "a weight")? })
}

fn pisinger(mut lines: Lines, count: usize, capacity: Rational) -> Result<Knapsack, ParseError> {
    let mut items = Vec::new();
    for number in 1..=count {
        let line = lines.expect(format_args!("item {number} of {count}"))?;
        let [value, weight] = line.words(format_args!("\"VALUE WEIGHT\" for item {number} of {count}"))?;
        items.push(item(line, value, weight)?);
    }
    if let Some(line) = lines.next() {
        let bits = || line.text.split_whitespace();
        if bits().count() != count || !bits().all(|bit| matches!(bit, "0" | "1")) {
            return Err(line.expected(format_args!("a solution or nothing after the header's {count} items")));
        }
        lines.end_after("the solution")?;
    }
    Ok(Knapsack { items, capacity })
}

fn jooken(mut lines: Lines, count: usize) -> Result<Knapsack, ParseError> {
    let (mut items, mut ids) = (Vec::new(), BTreeSet::<u64>::new());
    for number in 1..=count {
        let line = lines.expect(format_args!("item {number} of {count}"))?;
        let [id, value, weight] = line.words(format_args!("\"ID VALUE WEIGHT\" for item {number} of {count}"))?;
        if !ids.insert(line.whole(id, "an item's id")?) {
            return Err(line.error("an earlier item has the same id"));
        }
        items.push(item(line, value, weight)?);
    }
    let line = lines.expect("the capacity")?;
    let [capacity] = line.words(format_args!("the capacity after the header's {count} items"))?;
    let capacity = line.amount(capacity, "the capacity")?;
    lines.end_after("the capacity")?;
    Ok(Knapsack { items, capacity })
}

//! The Shapley value: what each agent adds to those before it, on average over all orders.

use concessions_game::members_of;
use concessions_model::{Rational, Total};

/// `values` has the value of each set of bits.
///
/// A group of k counts for each member with the weight (k−1)!·(n−k)!/n!, and against each other agent with k!·(n−k−1)!/n!.
/// So it is enough to add up the groups of each size.
pub(super) fn shares(agents: usize, values: &[Rational]) -> Vec<Rational> {
    let mut of_size = vec![Total::default(); agents + 1];
    let mut with_member = vec![of_size.clone(); agents];
    for (group, value) in (0u64..).zip(values) {
        let size = group.count_ones() as usize;
        of_size[size].add(value);
        members_of(group).for_each(|member| with_member[member.index()][size].add(value));
    }
    let factorial = |number: usize| (1..=number).fold(Rational::ONE, |product, next| product * Rational::from(next));
    // The share of all orders in which an agent comes just after a given group of this size.
    let weight = |before: usize| match (agents - before).checked_sub(1) {
        Some(after) => factorial(before) * factorial(after) / factorial(agents),
        None => Rational::ZERO,
    };
    let share = |with: &Vec<Total>| {
        let term = |size: usize| {
            let inside = with[size].value();
            weight(size - 1) * &inside - weight(size) * (of_size[size].value() - inside)
        };
        (1..=agents).map(term).sum()
    };
    with_member.iter().map(share).collect()
}

//! Deals that are spread over a front with infinitely many points.
//!
//! The best deal for each party marks out the front. From the least that each has in those, rays go in evenly spread
//! directions, after Das and Dennis. The furthest deal along a ray is then made Pareto-optimal.

use concessions_model::{Deal, Goal, Rational};

use super::walk::{FrontKind, Walk, utilities};
use crate::Error;
use crate::variant::Variant;

/// The size of a sample, unless one is asked for.
const SIZE: usize = 25;
/// However large a sample is asked for, its directions are no finer than this.
const MOST_STEPS: usize = 1 << 20;

pub(super) fn walk(walk: &mut Walk, size: Option<usize>) -> Result<FrontKind, Error> {
    let (parties, size) = (walk.parties, size.unwrap_or(SIZE));
    if parties.is_empty() {
        walk.any_above(&[], None)?.into_iter().for_each(|deal| walk.keep(deal));
        return Ok(FrontKind::Points);
    }
    for party in 0..parties.len().min(size.max(1)) {
        let Some(deal) = walk.extreme(party)? else { break };
        walk.keep(deal);
    }
    // If one deal is best for everybody, it is the whole front.
    if walk.deals.len() <= 1 && parties.len() <= size && !walk.inquiry.is_stopped {
        return Ok(FrontKind::Points);
    }
    let Some(first) = walk.deals.first().cloned() else { return Ok(FrontKind::Sample) };
    let range = |party: usize| {
        let amounts = walk.deals.iter().map(|deal| &deal.utilities()[parties[party].index()]);
        let least = amounts.clone().fold(&first.utilities()[parties[party].index()], Ord::min);
        (least.clone(), amounts.fold(least, Ord::max) - least)
    };
    let ranges: Vec<_> = (0..parties.len()).map(range).collect();
    for direction in directions(parties.len(), size) {
        if walk.deals.len() >= size || walk.inquiry.is_out_of_time() {
            break;
        }
        let furthest = furthest(walk, &ranges, &direction, &first)?;
        walk.improved(furthest)?.into_iter().for_each(|deal| walk.keep(deal));
    }
    if !walk.is_exact {
        drop_repeats(walk, &ranges);
    }
    Ok(FrontKind::Sample)
}

/// The deal that goes furthest in `direction`, from the least of each party's range and in units of its width.
fn furthest(
    walk: &mut Walk,
    ranges: &[(Rational, Rational)],
    direction: &[usize],
    start: &Deal,
) -> Result<Option<Deal>, Error> {
    let mut variant = Variant::new(walk.setting);
    let distance = variant.variable(Some(Rational::ONE), Rational::ZERO);
    variant.add_line(variant.judge(), distance, 1);
    for ((&agent, (least, width)), &steps) in walk.parties.iter().zip(ranges).zip(direction) {
        variant.demand(agent, &(least - walk.setting.reserve(agent)));
        variant.add_line(agent, distance, -width * Rational::from(steps));
        let size = Some(width + least.abs()).filter(Rational::is_positive).unwrap_or(Rational::ONE);
        variant.count(agent, walk.trace() / size / Rational::from(direction.iter().sum::<usize>()));
    }
    let finding = variant.solve(&Goal::Welfare, walk.inquiry.gap.clone(), Some(start), walk.inquiry)?;
    walk.accept(finding.verdict)
}

/// Ways to share a number of steps among the `parties`, other than giving all to one. The number is the greatest
/// that has no more than `size` ways. The even share comes first, unless it is among them or would unsettle them.
fn directions(parties: usize, size: usize) -> impl Iterator<Item = Vec<usize>> {
    let (mut steps, mut ways) = (1, parties);
    while steps < MOST_STEPS
        && let Some(more) =
            ways.checked_mul(parties + steps).map(|ways| ways / (steps + 1)).filter(|&more| more <= size)
    {
        (steps, ways) = (steps + 1, more);
    }
    let even = (parties > 2 && steps % parties != 0).then(|| vec![1; parties]);
    let mut shares = vec![0; parties];
    shares[0] = steps;
    // One step passes from the first party that has any to the next, and the rest of its steps go back to the first.
    let next = move || {
        let giver = shares[..parties - 1].iter().position(|&share| share > 0)?;
        let held = std::mem::take(&mut shares[giver]);
        shares[0] = held - 1;
        shares[giver + 1] += 1;
        Some(shares.clone())
    };
    even.into_iter().chain(std::iter::from_fn(next).filter(move |shares| !shares.contains(&steps)))
}

/// Drops each deal that differs from an earlier one by no more than a gap leaves open.
fn drop_repeats(walk: &mut Walk, ranges: &[(Rational, Rational)]) {
    let play = Rational::new(1, 10_000);
    let is_near = |a: &Deal, b: &Deal| {
        let differences = utilities(walk.parties, a).zip(utilities(walk.parties, b)).map(|(a, b)| (a - b).abs());
        differences.zip(ranges).all(|(difference, (least, width))| difference <= (width + least.abs() * &play) * &play)
    };
    for deal in std::mem::take(&mut walk.deals) {
        if !walk.deals.iter().any(|kept| is_near(kept, &deal)) {
            walk.deals.push(deal);
        }
    }
}

#[test]
fn directions_are_spread_evenly() {
    let directions = |parties, size| directions(parties, size).collect::<Vec<_>>();
    assert_eq!(directions(2, 5), [[3, 1], [2, 2], [1, 3]]);
    assert_eq!(directions(3, 9), [[1, 1, 1], [1, 1, 0], [1, 0, 1], [0, 1, 1]]);
    assert_eq!(directions(20, 25), [[1; 20]]);
}

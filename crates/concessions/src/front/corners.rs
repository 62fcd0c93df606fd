//! The corners of the front of two parties on concave lines, after Aneja and Nair: between two corners, the weights that
//! value both alike either find a deal beyond their line, or show that the line is part of the front.

use concessions_model::{Deal, Rational};

use super::walk::{FrontKind, Walk};
use crate::Error;

type Point = [Rational; 2];

/// Finds every corner, or stops once it has more than `most`.
pub(super) fn walk(walk: &mut Walk, most: usize) -> Result<FrontKind, Error> {
    let parties = walk.parties;
    let point = |deal: &Deal| -> Point { [0, 1].map(|party| deal.utilities()[parties[party].index()].clone()) };
    let mut chain: Vec<_> = [walk.extreme(0)?, walk.extreme(1)?].into_iter().flatten().collect();
    chain.dedup_by_key(|deal| point(deal));
    // For each deal of the chain, whether the line to the next is known to be part of the front.
    let mut is_edge = vec![false; chain.len().saturating_sub(1)];
    while chain.len() <= most
        && let Some(place) = widest_open(&chain, &is_edge, point)
    {
        let (from, to) = (point(&chain[place]), point(&chain[place + 1]));
        let weights = normal(&from, &to);
        let Some(best) = walk.best(walk.weights(|party| weights[party].clone()), &[], Some(&chain[place]))? else {
            break;
        };
        if is_beyond(&from, &to, &point(&best)) {
            chain.insert(place + 1, best);
            is_edge.insert(place, false);
        } else {
            is_edge[place] = true;
        }
        // A deal that was found in the middle of an edge is no corner.
        while let Some(inside) = (place.max(1)..(place + 3).min(chain.len() - 1))
            .find(|at| !is_beyond(&point(&chain[at - 1]), &point(&chain[at + 1]), &point(&chain[*at])))
        {
            chain.remove(inside);
            is_edge.remove(inside);
            is_edge[inside - 1] = true;
        }
    }
    walk.inquiry.is_stopped |= is_edge.contains(&false);
    chain.into_iter().for_each(|deal| walk.keep(deal));
    Ok(FrontKind::Corners)
}

/// The line that is not known to be an edge and spans the most, so that a stopped walk has spread out.
fn widest_open(chain: &[Deal], is_edge: &[bool], point: impl Fn(&Deal) -> Point) -> Option<usize> {
    let area = |&place: &usize| {
        let [height, width] = normal(&point(&chain[place]), &point(&chain[place + 1]));
        height * width
    };
    (0..is_edge.len()).filter(|&place| !is_edge[place]).max_by_key(area)
}

/// The positive weights that value both points alike. The first party has more at `from`.
fn normal(from: &Point, to: &Point) -> Point {
    [&to[1] - &from[1], &from[0] - &to[0]]
}

fn is_beyond(from: &Point, to: &Point, point: &Point) -> bool {
    let [first, second] = normal(from, to);
    (first * (&point[0] - &from[0]) + second * (&point[1] - &from[1])).is_positive()
}

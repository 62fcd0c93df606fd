//! The peak of a sum of curves on one variable, with any one of them left out.
//!
//! A sweep for each curve would take quadratic time where many agents have breakpoints of their own. So a tree holds
//! the height of the whole sum over each range of cells. That height, less the lowest that the curve gets in the range,
//! bounds the rest, and a best-first search opens only the ranges that could hold the peak.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Peak, Piecewise, Polynomial};
use crate::{Curve, Domain, Rational};

/// A supremum over some of a variable's values.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Height {
    /// There are no such values.
    Empty,
    Finite(Rational),
    Infinite,
}

/// The sum of all agents' curves on a variable. They must be rational.
#[derive(Debug)]
pub struct Skyline {
    sum: Piecewise,
    peak: Peak,
    domain: Domain,
    max: Option<Rational>,
    /// Where the cells start. Within a cell, every curve is one polynomial.
    starts: Vec<Rational>,
    /// The height of `sum` under each node. Node k has the children 2k and 2k + 1, and the second half are the cells.
    heights: Vec<Height>,
}

impl Skyline {
    /// The sum of `curves`, on a variable with this `domain` and `max`. `starts` are 0 and all its breakpoints.
    pub fn new(curves: &[&Curve], domain: Domain, max: Option<&Rational>, starts: Vec<Rational>) -> Self {
        let sum = Piecewise::sum(curves.iter().copied());
        let leaves = starts.len().next_power_of_two();
        let mut skyline = Self {
            peak: Peak::of(&sum, domain, max, || starts.clone()),
            sum,
            domain,
            max: max.cloned(),
            starts,
            heights: vec![Height::Empty; 2 * leaves],
        };
        for cell in 0..skyline.starts.len() {
            skyline.heights[leaves + cell] = skyline.in_cell(skyline.sum.above(&skyline.starts[cell]), cell);
        }
        for node in (1..leaves).rev() {
            skyline.heights[node] = (&skyline.heights[2 * node]).max(&skyline.heights[2 * node + 1]).clone();
        }
        skyline
    }

    /// The peak of the whole sum.
    pub fn peak(&self) -> &Peak {
        &self.peak
    }

    /// The whole sum at `x`.
    pub fn at(&self, x: &Rational) -> Rational {
        self.sum.at(x)
    }

    /// The supremum of the sum without `curve`, which is one of its terms, if that is finite.
    pub fn height_without(&self, curve: &Curve) -> Option<Rational> {
        let removal = Piecewise::weighted(&mut std::iter::once((-Rational::ONE, curve)));
        // Among equal bounds the deepest node comes first, so that a level stretch is not opened all along.
        let entry = |node: usize| (self.bound(node, &removal), node.ilog2(), Reverse(node));
        let mut open = BinaryHeap::from([entry(1)]);
        loop {
            let (bound, _, Reverse(node)) = open.pop().expect("a node gives way to its children");
            match bound {
                _ if node < self.leaves() => open.extend([entry(2 * node), entry(2 * node + 1)]),
                Height::Finite(height) => return Some(height),
                Height::Infinite => return None,
                Height::Empty => unreachable!("the first cell holds 0"),
            }
        }
    }

    fn leaves(&self) -> usize {
        self.heights.len() / 2
    }

    /// A bound on the sum plus `removal` under `node`. For a cell it is exact.
    fn bound(&self, node: usize, removal: &Piecewise) -> Height {
        if self.heights[node] == Height::Empty {
            return Height::Empty;
        }
        let width = self.leaves() >> node.ilog2();
        let first = node * width - self.leaves();
        let (from, to) = (&self.starts[first], self.starts.get(first + width));
        if width == 1 {
            let mut rest = self.sum.above(from).clone();
            rest.add(&Rational::ONE, removal.above(from));
            return self.in_cell(&rest, first);
        }
        let pieces = removal.pieces();
        let pieces = &pieces[pieces.partition_point(|piece| piece.start <= *from) - 1..];
        let is_inside = |x: &&Rational| to.is_none_or(|to| *x < to) && self.max.as_ref().is_none_or(|max| *x <= max);
        let on_piece = |index: usize| {
            let start = Some(from.max(&pieces[index].start)).filter(is_inside)?;
            let end = pieces.get(index + 1).map(|next| &next.start).filter(is_inside);
            Some(highest(&pieces[index].polynomial, start, end.or(to).or(self.max.as_ref()), false))
        };
        match (&self.heights[node], (0..pieces.len()).map_while(on_piece).max()) {
            (Height::Finite(sum), Some(Height::Finite(removed))) => Height::Finite(sum + removed),
            _ => Height::Infinite,
        }
    }

    /// The height of `polynomial` over the values that the variable takes in `cell`.
    fn in_cell(&self, polynomial: &Polynomial, cell: usize) -> Height {
        let (start, next) = (&self.starts[cell], self.starts.get(cell + 1));
        match self.domain {
            Domain::Breakpoints => Height::Finite(polynomial.at(start)),
            Domain::Continuous => highest(polynomial, start, next.or(self.max.as_ref()), false),
            Domain::Whole => {
                let last = next.map(|next| next.ceil() - Rational::ONE).or(self.max.as_ref().map(Rational::floor));
                highest(polynomial, &start.ceil(), last.as_ref(), true)
            }
        }
    }
}

/// The height of `polynomial` over a closed range.
fn highest(polynomial: &Polynomial, from: &Rational, to: Option<&Rational>, is_whole: bool) -> Height {
    match to {
        Some(to) if to < from => return Height::Empty,
        None if polynomial.grows_for_ever() => return Height::Infinite,
        _ if polynomial.is_constant() => return Height::Finite(polynomial.constant.clone()),
        _ => {}
    }
    let vertex = polynomial.vertex().filter(|x| x > from && to.is_none_or(|to| x < to));
    let inner = vertex.map(|x| match is_whole {
        true => polynomial.at(&x.floor()).max(polynomial.at(&x.ceil())),
        false => polynomial.at(&x),
    });
    Height::Finite(inner.into_iter().chain(to.map(|to| polynomial.at(to))).fold(polynomial.at(from), Ord::max))
}

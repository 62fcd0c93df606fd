//! The knots at which straight lines touch the curves of one variable.

use concessions_model::flat::Flat;
use concessions_model::{Rational, VariableId};

use super::bending::bends;

/// A cell is not divided once it is this many bits narrower than its end, or than the grid's scale.
const FINEST: i64 = 80;
/// Nor once its grid has this many knots.
const LARGEST: usize = 1000;
/// A `max` that is this many bits beyond the scale of the curves says nothing about it. People write 1e30 for no limit.
const FAR: i64 = 20;

/// Empty for a variable whose curves do not bend. Otherwise it increases from 0, up to the `max` if there is one.
#[derive(Default)]
pub(super) struct Grid {
    pub knots: Vec<Rational>,
    /// The magnitude of the values that are likely to matter.
    scale: i64,
}

impl Grid {
    /// The first grid. It has each of `values` that is in range.
    pub fn new(flat: &Flat, variable: VariableId, values: impl Iterator<Item = Rational>) -> Self {
        if !bends(flat, variable) {
            return Self::default();
        }
        let mut knots = flat.breakpoints(variable);
        knots.extend(values);
        let last = knots.iter().max().filter(|last| last.is_positive()).cloned().unwrap_or(Rational::ONE);
        let max = flat.max(variable);
        let end = max.filter(|max| max.magnitude() < last.magnitude() + FAR).cloned().unwrap_or(last);
        knots.extend((1..=4).map(|quarters| &end * Rational::new(quarters, 4)).chain(max.cloned()));
        knots.sort();
        knots.dedup();
        Self { knots, scale: end.magnitude() }
    }

    /// Adds `x` to a grid that is one, and returns whether it is new.
    pub fn insert(&mut self, x: Rational) -> bool {
        let Err(place @ 1..) = self.knots.binary_search(&x) else { return false };
        self.knots.insert(place, x);
        true
    }

    /// Makes the grid finer around `x`, and returns whether it did.
    pub fn refine(&mut self, x: &Rational) -> bool {
        let (Err(above @ 1..), false) = (self.knots.binary_search(x), self.knots.len() >= LARGEST) else {
            return false;
        };
        let from = self.knots[above - 1].clone();
        let to = self.knots.get(above).cloned().unwrap_or_else(|| x * Rational::from(4));
        let width = (&to - &from).magnitude();
        if width < to.magnitude().max(self.scale) - FINEST {
            return false;
        }
        // Multiples of a power of two keep the numbers short.
        let step = Rational::power_of_two(width.min(x.magnitude().max(self.scale) + 2) - 6);
        let centre = (x / &step).floor();
        let near = [-8, -2, 0, 1, 3, 9].map(|offset| (&centre + Rational::from(offset)) * &step);
        let short = x.to_words().filter(|(_, denominator)| *denominator <= 1 << 10).map(|_| x.clone());
        // What a tangent at 0 wrongly allows shrinks only with the first cell.
        let first = from.is_zero().then(|| step.clone());
        // A cell that spans many magnitudes is divided among those.
        let further = (!from.is_zero() && width > from.magnitude() + FAR).then(|| &from * Rational::from(16));
        self.knots
            .extend(near.into_iter().chain(short).chain(first).chain(further).filter(|new| from < *new && *new < to));
        self.knots.sort();
        self.knots.dedup();
        true
    }

    /// Makes the grid reach further, and returns whether it is one.
    pub fn extend(&mut self) -> bool {
        let further = self.knots.last().map(|end| end * Rational::from(16));
        self.knots.extend(further);
        !self.knots.is_empty()
    }
}

//! The best value of one variable, by a sweep over the pieces of a function.

use super::{Piece, Piecewise};
use crate::{Domain, Rational};

/// The supremum of a function of one variable.
#[derive(Clone, Debug)]
pub enum Peak {
    /// It is reached at `x`, and at no lower value.
    At {
        /// The least best value of the variable.
        x: Rational,
        /// The function there.
        height: Rational,
    },
    /// It is the limit at `x`, an end of `piece` where the function is lower. For [`Peak::of`], that is the upper end.
    Near {
        /// The end.
        x: Rational,
        /// The piece.
        piece: Piece,
    },
    /// The function grows without limit on this last piece.
    Infinite(Piece),
}

impl Peak {
    /// The peak of `function` over the values of a variable with this `domain`, `max` and `breakpoints`.
    pub fn of(
        function: &Piecewise,
        domain: Domain,
        max: Option<&Rational>,
        breakpoints: impl FnOnce() -> Vec<Rational>,
    ) -> Self {
        let at = |x: &Rational| function.at(x);
        match domain {
            Domain::Breakpoints => Self::among(breakpoints(), at),
            Domain::Whole => Self::sweep(function.pieces(), max.map(Rational::floor).as_ref(), true, at),
            Domain::Continuous => Self::sweep(function.pieces(), max, false, at),
        }
    }

    /// The supremum, if it is finite.
    pub fn height(&self) -> Option<Rational> {
        match self {
            Self::At { height, .. } => Some(height.clone()),
            Self::Near { x, piece } => Some(piece.polynomial.at(x)),
            Self::Infinite(_) => None,
        }
    }

    /// The peak from 0 to `max` of the function `at`, which `pieces` describe strictly between their starts.
    pub fn sweep(pieces: &[Piece], max: Option<&Rational>, is_whole: bool, at: impl Fn(&Rational) -> Rational) -> Self {
        let pieces = &pieces[..pieces.partition_point(|piece| max.is_none_or(|max| piece.start < *max))];
        if let Some(last) = pieces.last().filter(|last| max.is_none() && last.polynomial.grows_for_ever()) {
            return Self::Infinite(last.clone());
        }
        let ends = pieces.iter().skip(1).map(|next| Some(&next.start)).chain([max]);
        let spans = pieces.iter().zip(ends);
        let mut candidates: Vec<_> = max.into_iter().cloned().collect();
        for (piece, end) in spans.clone() {
            candidates.push(piece.start.clone());
            candidates.extend(piece.polynomial.vertex().filter(|x| *x > piece.start && end.is_none_or(|end| x < end)));
        }
        if is_whole {
            let beside = |x: &Rational| [x.ceil() - Rational::ONE, x.floor(), x.floor() + Rational::ONE];
            let mut candidates: Vec<_> = candidates.iter().flat_map(beside).collect();
            candidates.retain(|x| !x.is_negative() && max.is_none_or(|max| x <= max));
            return Self::among(candidates, at);
        }
        let mut peak = Self::among(candidates, at);
        for (piece, end) in spans {
            for x in std::iter::once(&piece.start).chain(end) {
                let limit = Some(piece.polynomial.at(x));
                // On a level piece that lacks its start, the best values have no least.
                let is_lower = piece.polynomial.is_constant() && matches!(&peak, Self::At { x: best, .. } if x < best);
                if limit > peak.height() || (is_lower && limit == peak.height()) {
                    peak = Self::Near { x: x.clone(), piece: piece.clone() };
                }
            }
        }
        peak
    }

    fn among(mut candidates: Vec<Rational>, at: impl Fn(&Rational) -> Rational) -> Self {
        candidates.sort();
        candidates.dedup();
        let heights = candidates.into_iter().map(|x| (at(&x), x));
        let best = heights.reduce(|best, next| if next.0 > best.0 { next } else { best });
        let (height, x) = best.expect("0 is a candidate");
        Self::At { x, height }
    }
}

//! The best value of one variable when nobody can refuse.
//!
//! Utilities decompose additively (Definition 3), so without participation constraints each variable is chosen by
//! itself, at the peak of the sum of its curves.

use concessions_math::piecewise::{Peak, Piecewise};
use concessions_model::walk::Uses;
use concessions_model::{Rational, Setting, VariableId};

/// The supremum of the welfare that `variable` brings. It is never negative.
pub(super) fn of(setting: &Setting, variable: VariableId) -> Peak {
    let Uses { in_utilities, in_totals: _, in_interactions: _ } = setting.uses_of(variable);
    setting.peak(variable, &Piecewise::sum(in_utilities.map(|term| &term.curve)))
}

/// A value at `peak`. Where there is none, a round one that misses a finite supremum by at most the share `slack`, or
/// that brings more than `to_beat` if the supremum is infinite.
pub(super) fn value(peak: &Peak, slack: &Rational, to_beat: &Rational) -> Rational {
    let powers = |factor: Rational| std::iter::successors(Some(Rational::ONE), move |x| Some(x * &factor));
    let found = match peak {
        Peak::At { x, .. } => Some(x.clone()),
        Peak::Near { x, piece } => {
            let enough = piece.polynomial.at(x) * (Rational::ONE - slack);
            let mut nearer = powers(Rational::new(1, 10)).map(|distance| x - distance);
            nearer.find(|near| *near >= piece.start && piece.polynomial.at(near) >= enough)
        }
        Peak::Infinite(piece) => {
            powers(10.into()).find(|far| *far >= piece.start && piece.polynomial.at(far) > *to_beat)
        }
    };
    found.expect("the search is over an endless sequence")
}

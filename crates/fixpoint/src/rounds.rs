//! Algorithm 1 as the paper prints it. It is here to be read and traced; [`solve`](crate::solve) is faster.

use std::borrow::Cow;
use std::fmt;

use concessions_model::{Setting, VariableId};

use crate::error::form;
use crate::response::{Response, respond};
use crate::sets::Sets;
use crate::{Error, Interval, applies, totals};

/// The sets after one pass of the **repeat** loop.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Round {
    /// The paper's `t`, from 1.
    pub number: usize,
    /// `X_i^t` for each variable, in order.
    pub sets: Vec<Interval>,
    /// The variables whose sets this round narrowed. There are none in the last round.
    pub narrowed: Vec<VariableId>,
    /// Whether quadratic curves have given an irrational or very long end, in this round or before. Such an
    /// end is rounded up, so the sets still hold every feasible outcome but are larger than the paper's.
    pub rounded: bool,
}

/// Step 7: each `X_i^t` from all the `X^{t-1}`.
type Step<'a> = dyn Fn(&[Interval]) -> Vec<Response> + Send + Sync + 'a;

/// The rounds of Algorithm 1, ending with the first that changes nothing.
///
/// With steps there are at most as many as Theorem 4 says. With slopes they **may never end**, and the top
/// of the sets need not be feasible at any round.
///
/// In version 2, a set keeps 0 even if its owner's reserve is out of reach, so the rounds do not show that no outcome
/// is feasible. Each total counts at the most that the round before allows, with the agent's own part of it.
///
/// ```
/// use concessions_fixpoint::{Rounds, model::Setting};
///
/// let mut pair = Setting::builder();
/// pair.agent("A").controls("a").steps("a", [(1, -2)]).steps("b", [(1, 1)]);
/// pair.agent("B").controls("b").steps("b", [(1, -1)]).steps("a", [(1, 5)]);
/// let pair = pair.build()?;
///
/// let shown: Vec<_> = Rounds::new(&pair)?.map(|round| format!("{} {}", round.sets[0], round.sets[1])).collect();
/// assert_eq!(shown, ["[0, 1) [0, ∞)", "[0, 1) [0, 1)", "[0, 1) [0, 1)"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Rounds<'a> {
    step: Box<Step<'a>>,
    latest: Round,
}

impl<'a> Rounds<'a> {
    /// Starts every variable at its whole range, if the algorithm [`applies`].
    pub fn new(setting: &'a Setting) -> Result<Self, Error> {
        applies(setting)?;
        let quadratic = setting.classify().piecewise_linear().is_err();
        let additive = totals::as_variables(form(setting));
        let mut whole = Sets::whole(&additive).intervals;
        let totals = whole.split_off(setting.variables().len());
        let step = move |sets: &[Interval]| {
            let mut all = Cow::Borrowed(sets);
            if !totals.is_empty() {
                all.to_mut().extend_from_slice(&totals);
                for total in additive.variables().skip(sets.len()) {
                    all.to_mut()[total.index()] = respond(&additive, total, &all).set;
                }
            }
            let response = |i: VariableId| {
                let response = respond(&additive, i, &all);
                if quadratic { response.shortened(&sets[i.index()]) } else { response }
            };
            setting.variables().map(response).collect()
        };
        Ok(Self::starting(whole, Box::new(step)))
    }

    /// Steps 1 to 3.
    fn starting(sets: Vec<Interval>, step: Box<Step<'a>>) -> Self {
        Self { step, latest: Round { number: 0, sets, narrowed: Vec::new(), rounded: false } }
    }

    /// The sets of the latest round, or `X^0` before the first.
    pub fn sets(&self) -> &[Interval] {
        &self.latest.sets
    }
}

impl Iterator for Rounds<'_> {
    type Item = Round;

    fn next(&mut self) -> Option<Round> {
        let before = &self.latest;
        // 4. repeat until (∀i) X_i^t = X_i^{t-1}
        if before.number > 0 && before.narrowed.is_empty() {
            return None;
        }
        // 5. t := t + 1
        let mut round = Round { number: before.number + 1, sets: vec![], narrowed: vec![], rounded: before.rounded };
        // 6. for i := 1 to n
        // 7. X_i^t := {x_i ∈ X_i^{t-1} : ∃ x_j ∈ X_j^{t-1} for the other j, with u_i(x) ≥ 0}
        for (i, Response { set, rounded }) in (0..).map(VariableId::new).zip((self.step)(&before.sets)) {
            if set != before.sets[i.index()] {
                round.narrowed.push(i);
            }
            round.sets.push(set);
            round.rounded |= rounded;
        }
        self.latest = round.clone();
        Some(round)
    }
}

impl fmt::Debug for Rounds<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Rounds").field("latest", &self.latest).finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use concessions_model::{Curve, Rational};

    use super::*;
    use crate::response::{affordable, budget};

    /// A setting has no curve that both slopes and jumps, so this composes the paper's from three.
    #[test]
    fn proposition_3_ends_with_open_sets_that_hold_no_deal() {
        let (slope, jump) = (Curve::linear([(1, -1)]).unwrap(), Curve::steps([(1, -2)]).unwrap());
        let square = Curve::quadratic(0, 1);
        let step = |i: VariableId, sets: &[Interval]| {
            // The gain stops growing at 1, and the cost is `slope` below 1 and `jump` from there.
            let theirs = sets[1 - i.index()].clone().min(Interval::Closed(Rational::ONE));
            let budget = budget([(&square, &theirs)].into_iter());
            affordable(Some(&slope), &budget, &affordable(Some(&jump), &budget, &sets[i.index()]).set)
        };
        let step = |sets: &[Interval]| (0..2).map(|i| step(VariableId::new(i), sets)).collect();
        let rounds: Vec<_> = Rounds::starting(vec![Interval::Unlimited; 2], Box::new(step)).map(|r| r.sets).collect();
        assert_eq!(rounds, vec![vec![Interval::Open(Rational::ONE); 2]; 2]);

        let grid = || (0..50).map(|k| Rational::new(k, 50));
        let accepts = |own: &Rational, other: &Rational| !(slope.value(own) + square.value(other)).is_negative();
        let pairs = grid().flat_map(|x| grid().map(move |y| (x.clone(), y)));
        let deals: Vec<_> = pairs.filter(|(x, y)| accepts(x, y) && accepts(y, x)).collect();
        assert_eq!(deals, [(Rational::ZERO, Rational::ZERO)]);
    }
}

//! Theorem 3 for utilities that can only be evaluated: a bracket around the maximal outcome.
//!
//! Algorithm 1 runs twice on a grid, where it must end. Rounding each step up keeps every feasible outcome
//! below the result (Lemma 2). Rounding each step down ends only when nobody is worse off, so that result is
//! feasible. The grid is refined until the two meet.

use std::fmt;

use concessions_math::short::simplest_between;
use concessions_model::{Options, Rational};

use crate::Error;
use crate::join::greater;
use crate::rounding::bits_for;
use crate::run::Run;

const BITS_PER_REFINEMENT: usize = 8;
/// How much finer than the gap the grid may become, in bits. Rounds that shrink slowly magnify its error.
const SPARE_BITS: u32 = 48;

/// Agents who each control one variable, with utilities given by a function that need not be additive.
///
/// `utility(i, x)` is the utility of agent `i`, who sets `x[i]`. It must be 0 where all of `x` is 0, must not
/// rise with `x[i]`, and must not fall with any other variable. The upper bound relies on this; the feasible
/// outcome does not. The two can be expected to meet only if it is also continuous.
///
/// ```
/// use concessions_fixpoint::Continuous;
/// use concessions_fixpoint::model::{Options, Rational};
///
/// // Each of two pays x³ and receives twice the other's x, so the most that both accept is √2.
/// let utility = |i: usize, x: &[Rational]| &x[1 - i] + &x[1 - i] - &x[i] * &x[i] * &x[i];
/// let bracket = Continuous::new([5, 5], utility).bracket(&Options::default())?;
/// assert!(bracket.met);
/// assert_eq!(bracket.feasible[0].to_rounded(6), "1.414214");
/// # Ok::<(), concessions_fixpoint::Error>(())
/// ```
#[derive(Clone)]
pub struct Continuous<U> {
    caps: Vec<Rational>,
    utility: U,
    round_limit: usize,
}

/// Two outcomes between which the maximal one lies.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bracket {
    /// The greatest outcome at which every utility was evaluated and found to be at least 0.
    pub feasible: Vec<Rational>,
    /// No feasible outcome exceeds this in any variable. It is usually **not** feasible itself.
    pub upper: Vec<Rational>,
    /// Whether, in every variable, the two differ by at most the gap times the variable's cap.
    pub met: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Rounding {
    Up,
    Down,
}

impl<U: Fn(usize, &[Rational]) -> Rational> Continuous<U> {
    /// One agent for each of `caps`, whose variable ranges from 0 to that cap.
    pub fn new(caps: impl IntoIterator<Item = impl Into<Rational>>, utility: U) -> Self {
        Self { caps: caps.into_iter().map(Into::into).collect(), utility, round_limit: 1000 }
    }

    /// Sets the most rounds of one run on one grid. The default is 1,000.
    #[must_use]
    pub fn with_round_limit(self, round_limit: usize) -> Self {
        Self { round_limit, ..self }
    }

    /// Narrows the bracket to the gap of `options`, 1e-9 by default. If the stop condition or the limit on
    /// rounds comes first, the bracket is valid but has not [`met`](Bracket::met).
    pub fn bracket(&self, options: &Options) -> Result<Bracket, Error> {
        if let Some(agent) = self.caps.iter().position(Rational::is_negative) {
            return Err(Error::NegativeCap(agent));
        }
        let feasible = vec![Rational::ZERO; self.caps.len()];
        if let Some(agent) = self.worse_off(&feasible) {
            return Err(Error::NotMonotone(agent));
        }
        let mut bracket = Bracket { feasible, upper: self.caps.clone(), met: false };
        match self.refine(&mut bracket, &mut Run::new(options)) {
            Ok(()) | Err(Error::Stopped) => Ok(bracket),
            Err(error) => Err(error),
        }
    }

    fn refine(&self, Bracket { feasible, upper, met }: &mut Bracket, run: &mut Run) -> Result<(), Error> {
        let gap = run.gap();
        for bits in (0..=bits_for(&gap) + SPARE_BITS).step_by(BITS_PER_REFINEMENT).skip(1) {
            let fineness = Rational::power_of_two(-i64::from(bits));
            let settled = self.descend(upper, &fineness, Rounding::Up, run)?;
            let mut lower = upper.clone();
            self.descend(&mut lower, &fineness, Rounding::Down, run)?;
            self.offer(feasible, &lower);
            // Where the agents only just break even, no point of any grid may be feasible.
            let reach = Rational::power_of_two(-i64::from(bits / 3));
            let near_top = |(low, top): (&Rational, &Rational)| simplest_between(low.max(&(top - top * &reach)), top);
            let simple: Vec<_> = feasible.iter().zip(&*upper).map(near_top).collect();
            self.offer(feasible, &simple);
            *met = (0..upper.len()).all(|i| &upper[i] - &feasible[i] <= &gap * &self.caps[i]);
            if *met || !settled {
                break;
            }
        }
        Ok(())
    }

    /// Raises `feasible` to its join with `candidate` (Lemma 1), if that is feasible.
    fn offer(&self, feasible: &mut Vec<Rational>, candidate: &[Rational]) {
        let joined = greater(feasible, candidate);
        if self.worse_off(&joined).is_none() {
            *feasible = joined;
        }
    }

    fn worse_off(&self, x: &[Rational]) -> Option<usize> {
        (0..x.len()).find(|&agent| (self.utility)(agent, x).is_negative())
    }

    /// Runs rounds on the multiples of `fineness` times each cap, and says whether they came to an end.
    fn descend(&self, x: &mut [Rational], fineness: &Rational, way: Rounding, run: &mut Run) -> Result<bool, Error> {
        for _ in 0..self.round_limit {
            let mut moved = false;
            for (agent, cap) in self.caps.iter().enumerate() {
                run.step()?;
                moved |= self.step(agent, x, &(cap * fineness), way)?;
            }
            if !moved {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Step 7 on the multiples of `unit`: doubles the retreat until it is enough, then halves the difference.
    fn step(&self, agent: usize, x: &mut [Rational], unit: &Rational, way: Rounding) -> Result<bool, Error> {
        let start = x[agent].clone();
        let mut accepts = |value: &Rational| {
            x[agent] = value.clone();
            !(self.utility)(agent, x).is_negative()
        };
        let (mut accepted, mut refused, mut stride) = (start.clone(), start.clone(), unit.clone());
        while !accepts(&accepted) {
            if accepted.is_zero() {
                return Err(Error::NotMonotone(agent));
            }
            refused = accepted;
            accepted = (&refused - &stride).max(Rational::ZERO);
            stride = &stride + &stride;
        }
        while &refused - &accepted > *unit {
            let middle = ((&accepted + &refused) / (unit + unit)).floor() * unit;
            *(if accepts(&middle) { &mut accepted } else { &mut refused }) = middle.clone();
        }
        x[agent] = if way == Rounding::Up { refused } else { accepted };
        Ok(x[agent] != start)
    }
}

impl<U> fmt::Debug for Continuous<U> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Continuous").field("caps", &self.caps).finish_non_exhaustive()
    }
}

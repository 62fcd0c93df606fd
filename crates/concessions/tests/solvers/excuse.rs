//! The circumstances in which a run may fail to give a full answer, and how often each may arise.
//!
//! A wrong answer has no excuse. [`grounds`](crate::grounds) checks the circumstances.

use crate::family::Family;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Excuse {
    // A typed error.
    /// Algorithm 1 or the linear program was insisted on, and leaves `feasible` in version 2 to the search.
    LeftToSearch,
    /// A curve bends upwards on a variable with no `max`, or on a total of such a one.
    ConvexNeedsMax,
    /// Some curve bends, and the variable that the error names has no `max`.
    CurveNeedsMax,
    /// The whole variable that the error names has no `max`.
    WholeNeedsMax,
    /// The total that the error names can fall without limit.
    TotalNeedsMin,
    /// For Kalai–Smorodinsky, the party that the error names may gain without limit.
    EndlessGain,
    /// For Nash in a setting that is not concave, the variable that the error names has no `max`.
    NashNeedsMax,

    // A stop with a typed cause.
    /// Finer lines around curves that bend no longer narrow the bounds.
    NoNarrowerGap,
    /// Algorithm 1 stalls on curves that bend.
    RoundsStall,
    /// A goal of leximin gives up a later level, on curves that bend.
    NoRoom,
    /// A power or a logarithm comes too near a reserve for its figures to decide.
    NearReserve,
    /// The solvers refuse a fair goal's last solve, for the agents with no veto, since a variable has no `max`.
    TieBreakRefused,
    /// A target lies between a deal and a bound that are within the gap, so there is neither a yes nor a no.
    TargetWithinGap,

    // The polls ran out, on a kind of setting.
    /// Some curve bends.
    SlowCurves,
    /// A whole variable has no `max`.
    SlowEndlessWhole,
    /// The goal is Nash, and some curves have slopes but none bends.
    SlowNashOnLines,
    /// Wide whole ranges, in several rows with equations among them.
    SlowEquations,
    /// Concave quadratics on wide whole ranges.
    SlowWholeQuadratics,

    // No proof exists.
    /// There is a power or a logarithm.
    NoProofOfPowers,
    /// There is a quadratic, and the question is not the linear program's about welfare.
    NoProofOfQuadratics,
    /// It is, but no weights show the answer, as when the only deal lies on the tip of a parabola.
    NoWeights,
    /// The goal is Nash or Kalai–Smorodinsky, or one of leximin with a gap.
    NoProofOfGoal,
    /// A goal of leximin has no `optimal` deal, since a gain has no limit or is known only nearly.
    NoProofOfInexactGains,
    /// The best value is approached and never reached.
    NoProofOfUnattained,
}

/// Rates are in cases out of this many. A case counts once for each excuse, however many of its runs take it.
pub const OUT_OF: u32 = 10_000;

impl Excuse {
    /// The greatest rate at which cases of `family` may take this excuse. At 0, a single one fails the test.
    ///
    /// Each is a measured rate and three of its standard errors. One that is possible but was not seen has about the
    /// most that the measurement could have missed. Lower a rate whenever a solver improves.
    #[rustfmt::skip]
    pub fn rate(self, family: Family) -> u32 {
        let rates: [u32; Family::COUNT] = match self {
            //                                Mixed   Powers     Fair  Concave    Whole
            Self::LeftToSearch          => [     320,     750,       0,       0,       0],
            Self::ConvexNeedsMax        => [      45,     210,      65,       0,       0],
            Self::CurveNeedsMax         => [       6,      15,      10,       0,       0],
            Self::WholeNeedsMax         => [      14,      15,      10,       0,       0],
            Self::TotalNeedsMin         => [      26,       0,      35,       0,       0],
            Self::EndlessGain           => [       0,       0,     115,       0,       0],
            Self::NashNeedsMax          => [       0,       0,      15,       0,       0],
            Self::NoNarrowerGap         => [      12,     710,      55,       0,       0],
            Self::RoundsStall           => [       1,       0,       0,       0,       0],
            Self::NoRoom                => [       0,       0,      10,       0,       0],
            Self::NearReserve           => [       1,      10,      10,       0,       0],
            Self::TieBreakRefused       => [       0,       0,      10,       0,       0],
            Self::TargetWithinGap       => [      14,       0,       0,       0,       0],
            Self::SlowCurves            => [      20,    1030,     410,       0,       0],
            Self::SlowEndlessWhole      => [       1,       0,      10,       0,       0],
            Self::SlowNashOnLines       => [       0,       0,     105,       0,       0],
            Self::SlowEquations         => [       0,       0,       0,       0,     300],
            Self::SlowWholeQuadratics   => [       0,       0,       0,       0,    1230],
            Self::NoProofOfPowers       => [     255,    9760,     320,    6850,       0],
            Self::NoProofOfQuadratics   => [     750,     255,     320,     300,    2200],
            Self::NoWeights             => [      16,      10,       0,      10,       0],
            Self::NoProofOfGoal         => [       0,       0,    6450,    1680,       0],
            Self::NoProofOfInexactGains => [       0,       0,     180,      10,       0],
            Self::NoProofOfUnattained   => [     135,       0,     170,       0,       0],
        };
        rates[family as usize]
    }

    /// The most cases out of `cases` that may take it. Chance alone exceeds this in about one run of a thousand.
    pub fn allowance(self, family: Family, cases: u64) -> u64 {
        allowance(self.rate(family), cases)
    }
}

/// The mean count and three standard deviations, and one case more since small counts have a longer tail.
fn allowance(rate: u32, cases: u64) -> u64 {
    if rate == 0 {
        return 0;
    }
    let chance = f64::from(rate) / f64::from(OUT_OF);
    let mean = chance * cases as f64;
    let deviation = (mean * (1.0 - chance)).sqrt();
    (mean + 3.0 * deviation).ceil() as u64 + 1
}

#[test]
fn the_allowance_has_slack_for_short_runs_but_none_at_a_rate_of_0() {
    assert_eq!(allowance(0, 1_000_000), 0);
    assert_eq!(allowance(1, 1), 2);
    assert_eq!(allowance(100, 1_000_000), 10_300);
}

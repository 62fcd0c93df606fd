//! The figures that are worst, and best, for every outcome at once.
//!
//! An agent's gain is its utility less its reserve. It falls with a stated reserve. Where the reserve is the utility at
//! the baseline, it also falls with a figure that is earned there, unless the outcome earns that too and it cancels.
//! With any other figure it can only rise. So one choice of ends gives the least gain in every outcome, and the
//! opposite choice gives the greatest.

use std::borrow::Cow;

use concessions_model::{Figure, FigureRange, Outcome, RangedSetting, Rational, Setting};

pub(super) struct Extremes<'a> {
    pub setting: &'a RangedSetting,
    /// Every gain is least. Its deals are the sure ones.
    pub worst: Setting,
    /// Every gain is greatest. Its deals are those that some figures allow.
    pub best: Setting,
    baseline: Option<Earnings<'a>>,
}

/// Which figures an outcome earns.
pub(super) struct Earnings<'a> {
    setting: &'a Setting,
    outcome: Outcome,
    totals: Vec<Rational>,
}

impl<'a> Earnings<'a> {
    pub fn new(setting: &'a RangedSetting, outcome: Outcome) -> Self {
        Self { setting: setting.low(), totals: outcome.totals(setting.low()), outcome }
    }

    pub fn has(&self, range: &FigureRange) -> bool {
        range.figure.is_earned(self.setting, range.agent, &self.outcome, &self.totals)
    }
}

impl<'a> Extremes<'a> {
    pub fn new(setting: &'a RangedSetting) -> Self {
        let baseline = setting.low().baseline().map(|outcome| Earnings::new(setting, outcome));
        let worst = setting.at(|range| if is_in_reserve(baseline.as_ref(), range) { &range.high } else { &range.low });
        let best = setting.at(|range| if is_in_reserve(baseline.as_ref(), range) { &range.low } else { &range.high });
        Self { setting, worst, best, baseline }
    }

    /// Whether the figure is its agent's reserve, or a part of that.
    pub fn is_in_reserve(&self, range: &FigureRange) -> bool {
        is_in_reserve(self.baseline.as_ref(), range)
    }

    /// The setting whose deals are sure, and in which the welfare of each is its least.
    pub fn for_sure_deal(&self) -> Cow<'_, Setting> {
        self.corrected(&self.worst, |range| if self.is_in_reserve(range) { -width(range) } else { Rational::ZERO })
    }

    /// The setting whose deals some figures allow, and in which the welfare of each is the least of `sure` plus the most
    /// by which it can beat that. What the two share cancels, so those figures count as low, and all others as high.
    pub fn for_rival_of(&self, sure: Option<&Outcome>) -> Cow<'_, Setting> {
        let sure = sure.map(|sure| Earnings::new(self.setting, sure.clone()));
        self.corrected(&self.best, |range| {
            let counts_as_low = sure.as_ref().is_some_and(|sure| sure.has(range));
            match (self.is_in_reserve(range), counts_as_low) {
                (true, false) => width(range),
                (false, true) => -width(range),
                (true, true) | (false, false) => Rational::ZERO,
            }
        })
    }

    /// `setting` with `correction` added to the welfare wherever a figure is earned.
    fn corrected<'s>(&self, setting: &'s Setting, correction: impl Fn(&FigureRange) -> Rational) -> Cow<'s, Setting> {
        let worths = self.setting.ranges().iter().filter(|range| range.figure != Figure::Reserve);
        let corrections = worths.map(|range| (range.agent, &range.figure, correction(range)));
        let mut corrections = corrections.filter(|(_, _, amount)| !amount.is_zero()).peekable();
        match corrections.peek() {
            Some(_) => Cow::Owned(setting.with_corrections(corrections)),
            None => Cow::Borrowed(setting),
        }
    }

    /// How far apart the least and the greatest welfare of `outcome` are.
    pub fn doubt_about(&self, outcome: &Outcome) -> Rational {
        let earnings = Earnings::new(self.setting, outcome.clone());
        self.setting.ranges().iter().filter(|range| earnings.has(range)).map(width).sum()
    }
}

fn is_in_reserve(baseline: Option<&Earnings>, range: &FigureRange) -> bool {
    let is_earned = |baseline: &Earnings| baseline.setting.stated_reserve(range.agent).is_none() && baseline.has(range);
    range.figure == Figure::Reserve || baseline.is_some_and(is_earned)
}

pub(super) fn width(range: &FigureRange) -> Rational {
    &range.high - &range.low
}

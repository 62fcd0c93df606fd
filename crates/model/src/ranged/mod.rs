//! Settings in which some figures are known only within a range, as in the paper's section 9.

mod correction;
mod figure;

use concessions_math::figure as shown;
pub use figure::Figure;

use crate::{AgentId, BaselineKind, Rational, Setting};

/// What is known of one figure.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FigureRange {
    /// Whose figure it is.
    pub agent: AgentId,
    /// Which of that agent's figures it is.
    pub figure: Figure,
    /// It is at least this.
    pub low: Rational,
    /// It is at most this, which is more than `low`.
    pub high: Rational,
}

/// Why a figure cannot have a range.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RangeError {
    /// The first end is above the second.
    #[error("the range from {} to {} is empty: write the lesser end first", shown(.0), shown(.1))]
    Empty(Rational, Rational),
    /// An answer goes beyond what was known, which is the range with these ends.
    #[error("that is not within the range from {} to {}", shown(.0), shown(.1))]
    Outside(Rational, Rational),
    /// The setting does not state the figure.
    #[error("the agent states no such figure: give it one in the setting first")]
    Unstated,
    /// The baseline would depend on the figure.
    #[error("an equilibrium depends on the utilities, so they cannot be ranges: state the baseline as an Outcome")]
    Equilibrium,
}

/// A setting in which some reserves, and some worths of options, steps and interactions, are known only within ranges.
///
/// ```
/// use concessions_model::{Figure, RangedSetting, ReadOptions};
///
/// let sheet = "issue,option,Port,Town\nsite,north,12..16,3\nsite,south,8,5..9\n";
/// let mut talks = RangedSetting::read(sheet.as_bytes(), &ReadOptions::default())?;
/// assert_eq!(talks.ranges().len(), 2);
///
/// let first = talks.ranges()[0].clone();
/// assert!(matches!(first.figure, Figure::Option(..)));
/// talks.narrow(&first, 14, 14)?;
/// assert_eq!(talks.to_wide_csv()?.matches("..").count(), 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RangedSetting {
    low: Setting,
    /// Sorted by agent, and then by figure.
    ranges: Vec<FigureRange>,
}

/// It has no ranges yet.
impl From<Setting> for RangedSetting {
    fn from(setting: Setting) -> Self {
        Self { low: setting, ranges: Vec::new() }
    }
}

impl RangedSetting {
    /// The setting whose ranges go from the figures of `low` to those of `high`, which has the same shape.
    pub(crate) fn between(low: Setting, high: Setting) -> Result<Self, RangeError> {
        let mut ranges = Vec::new();
        for agent in low.agents() {
            for ((figure, least), (_, most)) in
                std::iter::zip(figure::stated(&low, agent), figure::stated(&high, agent))
            {
                if least != most {
                    check_baseline(&low, &figure)?;
                    ranges.push(FigureRange { agent, figure, low: least.clone(), high: most.clone() });
                }
            }
        }
        ranges.sort_by(|a, b| (a.agent, &a.figure).cmp(&(b.agent, &b.figure)));
        Ok(Self { low, ranges })
    }

    /// The setting with the low end of every range. It has the names and ids, and with no ranges it is the setting.
    pub fn low(&self) -> &Setting {
        &self.low
    }

    /// The figures that are not known exactly, agent by agent.
    pub fn ranges(&self) -> &[FigureRange] {
        &self.ranges
    }

    /// Says that a figure that `agent` states lies between `low` and `high`, whatever was known before. They may be equal.
    pub fn set_range(
        &mut self,
        agent: AgentId,
        figure: Figure,
        low: impl Into<Rational>,
        high: impl Into<Rational>,
    ) -> Result<(), RangeError> {
        let (low, high) = (low.into(), high.into());
        if low > high {
            return Err(RangeError::Empty(low, high));
        }
        let is_agent = agent.index() < self.low.agents().len();
        if !is_agent || figure::stated(&self.low, agent).iter().all(|(stated, _)| *stated != figure) {
            return Err(RangeError::Unstated);
        }
        check_baseline(&self.low, &figure)?;

        figure::rewrite(&mut self.low, |whose, which| (whose == agent && *which == figure).then_some(&low));
        let position = match self.position(agent, &figure) {
            Ok(position) => {
                self.ranges.remove(position);
                position
            }
            Err(position) => position,
        };
        if low < high {
            self.ranges.insert(position, FigureRange { agent, figure, low, high });
        }
        Ok(())
    }

    /// Takes an answer to the question about `range`, which must lie within that. For one figure, give it twice.
    pub fn narrow(
        &mut self,
        range: &FigureRange,
        low: impl Into<Rational>,
        high: impl Into<Rational>,
    ) -> Result<(), RangeError> {
        let (low, high) = (low.into(), high.into());
        if low < range.low || high > range.high {
            return Err(RangeError::Outside(range.low.clone(), range.high.clone()));
        }
        self.set_range(range.agent, range.figure.clone(), low, high)
    }

    /// The setting in which each range is the figure that `value` gives for it.
    pub fn at<'a>(&'a self, value: impl Fn(&'a FigureRange) -> &'a Rational) -> Setting {
        let mut setting = self.low.clone();
        figure::rewrite(&mut setting, |agent, figure| Some(value(&self.ranges[self.position(agent, figure).ok()?])));
        setting
    }

    fn position(&self, agent: AgentId, figure: &Figure) -> Result<usize, usize> {
        self.ranges.binary_search_by(|range| (range.agent, &range.figure).cmp(&(agent, figure)))
    }
}

fn check_baseline(setting: &Setting, figure: &Figure) -> Result<(), RangeError> {
    if setting.baseline_kind() == BaselineKind::Equilibrium && *figure != Figure::Reserve {
        return Err(RangeError::Equilibrium);
    }
    Ok(())
}

//! Preference elicitation (section 9): what can be said while some figures are only ranges, and what to ask next.
//!
//! [`ask`] takes two solves. The first finds the **sure deal**, which is feasible whatever the figures are. The second
//! finds its **rival**, the outcome that could beat it by most. Questions are about those two, as in the "current
//! solution" rule of Boutilier, Patrascu, Poupart and Schuurmans (2006). [`elicit`] asks until no rival is left.
//!
//! ```
//! use concessions::elicitation::{Reply, Status, elicit};
//! use concessions::model::{RangedSetting, ReadOptions};
//! use concessions::{Options, Rational};
//!
//! let sheet = "issue,option,Port,Town\nsite,north,10..16,3\nsite,south,8,6\nsite,east,1..4,0..2\n";
//! let mut talks = RangedSetting::read(sheet.as_bytes(), &ReadOptions::default())?;
//! let found = elicit(&mut talks, &Rational::ZERO, &Options::default(), |_, _| Reply::Figure(15.into()))?;
//!
//! // One answer shows that the north is best. Nobody was asked about the east.
//! assert_eq!(found.status, Status::Settled);
//! assert_eq!(found.sure.map(|deal| deal.least_welfare), Some(18.into()));
//! assert_eq!(talks.ranges().len(), 2);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod extremes;
mod json;
mod questions;

use concessions_model::{
    Answer, FigureRange, Goal, Objective, Options, Outcome, RangedSetting, Rational, Setting, Stats, Verdict,
};

use crate::inquiry::Inquiry;
use crate::{Error, finite};
use extremes::Extremes;

/// How far the ranges decide the best deal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// The regret is within the tolerance.
    Settled,
    /// No figures allow a deal.
    None,
    /// The search ended early. Any deal is sure, and any regret is an upper bound.
    Stopped,
    /// More must be asked.
    Open,
}

/// An outcome that is feasible whatever the figures are.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SureDeal {
    /// Its terms.
    pub outcome: Outcome,
    /// Its welfare at the low ends of the ranges.
    pub least_welfare: Rational,
    /// Its welfare at the high ends.
    pub most_welfare: Rational,
}

/// What [`ask`] has found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Assessment {
    /// Whether more must be asked.
    pub status: Status,
    /// Of the sure deals, one with the greatest least welfare.
    pub sure: Option<SureDeal>,
    /// The most welfare by which, for some figures, an outcome that is then feasible beats the sure deal. With powers,
    /// logarithms or a gap, it is an upper bound on that.
    pub regret: Option<Rational>,
    /// An outcome that could beat it by so much. With no sure deal, it is the best that some figures allow.
    pub rival: Option<Outcome>,
    /// While it is open, a few ranges of each party that are worth narrowing, the most useful first.
    pub questions: Vec<FigureRange>,
    /// Figures about the run.
    pub stats: Stats,
}

/// What a party says when it is asked about a range.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reply {
    /// It is this.
    Figure(Rational),
    /// It lies between these.
    Range(Rational, Rational),
    /// The party cannot say more, and is not asked about it again.
    Pass,
    /// No more questions are answered.
    Stop,
}

impl Status {
    /// The name in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Settled => "settled",
            Self::None => "none",
            Self::Stopped => "stopped",
            Self::Open => "open",
        }
    }
}

/// The sure deal of `setting`, its regret, and unless that is at most `tolerance`, the next questions. The setting must
/// have finitely many outcomes. The objective and the start in `options` play no part.
pub fn ask(setting: &RangedSetting, tolerance: &Rational, options: &Options) -> Result<Assessment, Error> {
    ask_besides(setting, tolerance, &[], options)
}

/// Puts the most useful question to `answer`, narrows `setting` by the reply, and goes on until it is no longer open.
///
/// It also ends, still open, on [`Reply::Stop`] or once every useful question has been passed. A reply that narrows
/// nothing is a pass, and one that lies outside the range is an error. `setting` keeps all earlier replies either way.
pub fn elicit(
    setting: &mut RangedSetting,
    tolerance: &Rational,
    options: &Options,
    mut answer: impl FnMut(&RangedSetting, &FigureRange) -> Reply,
) -> Result<Assessment, Error> {
    let mut passed = Vec::new();
    loop {
        let found = ask_besides(setting, tolerance, &passed, options)?;
        let Some(question) = found.questions.first() else { return Ok(found) };
        let (low, high) = match answer(setting, question) {
            Reply::Figure(figure) => (figure.clone(), figure),
            Reply::Range(low, high) => (low, high),
            Reply::Pass => (question.low.clone(), question.high.clone()),
            Reply::Stop => return Ok(found),
        };
        if low == question.low && high == question.high {
            passed.push(question.clone());
        } else {
            setting.narrow(question, low, high)?;
        }
    }
}

/// As [`ask`], with no question about the ranges that have been `passed`.
#[doc(hidden)]
pub fn ask_besides(
    setting: &RangedSetting,
    tolerance: &Rational,
    passed: &[FigureRange],
    options: &Options,
) -> Result<Assessment, Error> {
    if let Some(variable) = finite::endless_variable(setting.low()) {
        return Err(Error::Endless(setting.low().variable_name(variable).to_owned()));
    }
    let mut inquiry = Inquiry::exact(setting.low(), options);
    let extremes = Extremes::new(setting);

    let safest = best(&mut inquiry, &extremes.for_sure_deal(), None)?;
    let sure = safest.deal().map(|deal| SureDeal {
        outcome: deal.outcome().clone(),
        least_welfare: deal.welfare().clone(),
        most_welfare: deal.welfare() + extremes.doubt_about(deal.outcome()),
    });

    let terms = sure.as_ref().map(|sure| &sure.outcome);
    let boldest = best(&mut inquiry, &extremes.for_rival_of(terms), terms)?;
    let regret = sure.as_ref().zip(boldest.bound()).map(|(sure, most)| most - &sure.least_welfare);
    let rival = boldest.deal().map(|deal| deal.outcome()).filter(|&rival| Some(rival) != terms);

    let useful = rival.map(|rival| questions::ranked(&extremes, terms, rival)).unwrap_or_default();
    let status = match &regret {
        _ if boldest.verdict == Verdict::None => Status::None,
        _ if inquiry.is_stopped => Status::Stopped,
        Some(regret) if regret <= tolerance => Status::Settled,
        // What is left of the regret is then the solvers' gap, which no answer would close.
        _ if useful.is_empty() => Status::Stopped,
        _ => Status::Open,
    };
    let questions = if status == Status::Open { questions::next(useful, passed) } else { Vec::new() };
    let rival = rival.filter(|_| !regret.as_ref().is_some_and(Rational::is_zero)).cloned();
    Ok(Assessment { status, sure, regret, rival, questions, stats: inquiry.stats() })
}

fn best(inquiry: &mut Inquiry, variant: &Setting, start: Option<&Outcome>) -> Result<Answer, Error> {
    inquiry.solve(variant, &Goal::Welfare, &inquiry.options(Objective::default(), start))
}

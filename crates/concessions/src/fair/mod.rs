//! Fair deals among the parties: leximin, Kalai–Smorodinsky and Nash.
//!
//! Each is a sequence of best deals of [variants](crate::variant) of the setting, so it takes whatever the solvers do. In a
//! concave setting with curves, each solve narrows the [ties] for the next.

mod face;
mod fallback;
mod ideal;
mod levels;
mod leximin;
mod listed;
mod logarithms;
mod merits;
mod nash;
mod nobody;
mod product;
mod proof;
mod ranks;
mod tangents;
mod ties;

use concessions_model::{AgentId, Answer, Bound, Deal, Goal, Limit, Method, Options, Rational, Setting, Verdict};

use crate::floors::Floors;
use crate::inquiry::Inquiry;
use crate::{Error, variant};
use fallback::Fallback;
use ideal::{Ideal, greatest_gains};
use levels::Levels;
use leximin::Leximin;
use ranks::Ranks;
use ties::Ties;

pub(crate) use proof::prove;

/// Answers a goal that [is about gains](Goal::is_about_gains).
pub(crate) fn solve(
    setting: &Setting,
    goal: &Goal,
    method: Method,
    options: &Options,
    mut inquiry: Inquiry,
) -> Result<Answer, Error> {
    if goal.is_fair() && !options.objective.is_welfare() {
        return Err(Error::Weights(goal.name()));
    }
    variant::check(setting, Limit::Min)?;
    if *goal == Goal::Nash {
        variant::check(setting, Limit::Max)?;
    }
    let inquiry = &mut inquiry;
    let mut answer = Answer::new(goal.clone(), options.objective.clone(), method, Verdict::None);
    let known = options.starting_deal(setting).into_iter().chain(Deal::baseline(setting));
    let parties = setting.parties();
    if inquiry.method.is_none() && listed::pick(setting, &parties, &mut answer, &options.stop) {
        answer.stats = inquiry.stats();
        return Ok(answer);
    }
    let evenly = || Ranks::new(setting, parties.iter().map(|&agent| (agent, Rational::ONE)).collect());
    let mut ties = Ties::new(setting, inquiry);
    // In a concave setting, the goal's own first solve takes about as long as that for the best welfare.
    let fallback = (goal.is_fair() && setting.classify().concave().is_err()).then(|| Fallback::new(setting, inquiry));
    answer.verdict = match goal {
        Goal::Nash => match &mut ties {
            Some(ties) => logarithms::solve(evenly(), ties, known, inquiry)?,
            None => nash::solve(evenly().clipped(), known, inquiry)?,
        },
        Goal::Leximin => leximin(evenly(), ties.as_mut(), known, true, inquiry)?,
        Goal::KalaiSmorodinsky => match greatest_gains(setting, &parties, known.clone().next(), inquiry)? {
            Err(verdict) => verdict,
            Ok(Ideal { gains, deals, is_exact }) => {
                let scales = gains.iter().filter(|(_, gain)| gain.is_positive()).cloned().collect();
                answer.greatest_gains = Some(gains);
                leximin(Ranks::new(setting, scales), ties.as_mut(), known.chain(deals), is_exact, inquiry)?
            }
        },
        _ => among_the_best(evenly(), ties.as_mut(), options, inquiry)?,
    };
    // No level counts as settled if any solve on the way to it was cut short.
    if inquiry.is_stopped && !matches!(answer.verdict, Verdict::Stopped(..)) {
        answer.verdict = Verdict::Stopped(answer.deal().cloned(), Bound::Unknown);
    }
    fallback.into_iter().for_each(|fallback| fallback.improve(setting, &mut answer));
    if goal.is_fair()
        && let Verdict::Optimal(deal) | Verdict::WithinGap(deal, _) = &mut answer.verdict
    {
        *deal = match ties {
            Some(ties) => ties.best_for_the_rest(deal.clone(), inquiry),
            None => Floors::new(setting, inquiry)?.best_for_the_rest(deal.clone(), inquiry),
        };
        if inquiry.is_stopped {
            let deal = deal.clone();
            let bound = answer.verdict.bound().cloned().unwrap_or_else(|| settled_by(setting, &answer, &deal));
            answer.verdict = Verdict::Stopped(Some(deal), bound);
        }
    }
    answer.set_cause(inquiry.reason.filter(|_| matches!(answer.verdict, Verdict::Stopped(..))));
    answer.stats = inquiry.stats();
    Ok(answer)
}

/// What is proven once `deal` is known to be best for the parties.
fn settled_by(setting: &Setting, answer: &Answer, deal: &Deal) -> Bound {
    let gains: Vec<_> = setting.parties().iter().map(|&agent| deal.gain(setting, agent)).collect();
    if answer.goal == Goal::Nash {
        return Bound::Product { gainers: product::gainers(&gains), most: Some(product::product(&gains)) };
    }
    let can_gain = |greatest: &Vec<(AgentId, Rational)>| greatest.iter().filter(|(_, gain)| gain.is_positive()).count();
    Bound::Ranked { settled: answer.greatest_gains.as_ref().map_or(gains.len(), can_gain), next: None }
}

/// The leximin deal. It can be exact only if all that went before `is_exact`.
fn leximin<'a>(
    ranks: Ranks<'a>,
    ties: Option<&mut Ties<'a>>,
    known: impl IntoIterator<Item = Deal>,
    is_exact: bool,
    inquiry: &mut Inquiry,
) -> Result<Verdict, Error> {
    if let Some(ties) = ties {
        ties.is_exact = is_exact;
        return Levels::new(ranks, ties, known).solve(inquiry);
    }
    let lift = ranks.lift.clone();
    let mut leximin = Leximin::new(ranks, known);
    leximin.is_exact = is_exact;
    let mut verdict = leximin.solve(inquiry)?;
    if let Verdict::Stopped(_, Bound::Ranked { next: Some(next), .. })
    | Verdict::Unattained(_, Bound::Ranked { next: Some(next), .. }) = &mut verdict
    {
        *next -= lift;
    }
    Ok(verdict)
}

/// The leximin deal among those that tie for the best objective.
fn among_the_best<'a>(
    ranks: Ranks<'a>,
    mut ties: Option<&mut Ties<'a>>,
    options: &Options,
    inquiry: &mut Inquiry,
) -> Result<Verdict, Error> {
    let mut first = options.clone();
    first.gap.clone_from(&inquiry.gap);
    let best = match &mut ties {
        Some(ties) => ties.keep_best(&first, inquiry)?,
        None => inquiry.solve(ranks.setting, &Goal::Welfare, &first)?,
    };
    let (Verdict::Optimal(deal) | Verdict::WithinGap(deal, _), Some(bound)) = (&best.verdict, best.bound()) else {
        return Ok(best.verdict);
    };
    let is_exact = matches!(best.verdict, Verdict::Optimal(_)) || !inquiry.is_near(ranks.setting);
    let ranks = ranks.holding(options.objective.clone(), options.objective.value(deal));
    Ok(match leximin(ranks, ties, [deal.clone()], is_exact, inquiry)? {
        Verdict::Optimal(deal) if options.objective.value(&deal) == bound => Verdict::Optimal(deal),
        Verdict::Optimal(deal) | Verdict::WithinGap(deal, _) => Verdict::WithinGap(deal, Bound::Value(bound)),
        other => other,
    })
}

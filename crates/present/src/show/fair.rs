//! The sentences about fair deals, ties, alternatives and fronts.

use concessions::model::{AgentId, Printable, Spelling};
use concessions::{Answer, Bound, Deal, Explanation, Front, FrontKind, Goal, Rational, Setting, Verdict};

use super::figure::{figure, percent};
use super::precision::Precision;
use super::words::{conditions, count, does_nothing, utility, variables, with_unit};

/// What the deal that answers `goal` is called.
pub fn name(goal: &Goal) -> &'static str {
    match goal {
        Goal::Nash => "Nash deal",
        Goal::Leximin => "leximin deal",
        Goal::KalaiSmorodinsky => "Kalai–Smorodinsky deal",
        Goal::WelfareThenLeximin => "leximin deal among the best",
        _ => "best deal",
    }
}

fn gains(setting: &Setting, deal: &Deal) -> Vec<Rational> {
    setting.parties().into_iter().map(|agent| deal.gain(setting, agent)).collect()
}

/// The result of a goal that is about gains, unless it is told in the same words as for the welfare.
pub fn result(setting: &Setting, answer: &Answer) -> Option<String> {
    let (goal, name) = (&answer.goal, name(&answer.goal));
    if !goal.is_fair() && !matches!(answer.verdict.bound(), Some(Bound::Ranked { .. })) {
        return None;
    }
    let welfare = |deal: &Deal| with_unit(setting, Precision::of(setting, &answer.verdict).amount(deal.welfare()));
    let said = |lead: String, deal: &Deal| {
        let parts = [Some(lead), standing(setting, answer, deal), proven(setting, answer)];
        parts.into_iter().flatten().collect::<Vec<_>>().join(" ")
    };
    Some(match &answer.verdict {
        Verdict::Optimal(deal) if setting.parties().is_empty() => {
            format!("Nobody has a veto, so any deal meets this goal. This one has welfare {}.", welfare(deal))
        }
        Verdict::Optimal(deal) if gains(setting, deal).iter().all(Rational::is_zero) => {
            let this = if does_nothing(setting, answer) { "Doing nothing" } else { "This deal" };
            format!("Nobody with a veto gains in any deal, proven. {this} has welfare {}.", welfare(deal))
        }
        Verdict::Optimal(deal) => said(format!("The {name} has welfare {}, proven.", welfare(deal)), deal),
        Verdict::WithinGap(deal, _) => {
            said(format!("This is the {name} to within the gap. It has welfare {}.", welfare(deal)), deal)
        }
        Verdict::Unattained(deal, _) => {
            let lead = format!("There is no {name}: deals approach it but never reach it.");
            said(format!("{lead} This one is near, with welfare {}.", welfare(deal)), deal)
        }
        Verdict::Unbounded(ray) => {
            let growing: Vec<_> = ray.direction.iter().map(|&(variable, _)| variable).collect();
            format!("There is no {name}: gains grow without limit with {}.", variables(setting, &growing))
        }
        Verdict::Stopped(Some(deal), _) if !does_nothing(setting, answer) => {
            let which = if goal.is_fair() { "The fairest deal so far" } else { "The fairest of the best deals so far" };
            said(format!("Stopped early. {which} has welfare {}.", welfare(deal)), deal)
        }
        Verdict::Stopped(..) => {
            format!("Stopped early, with no deal found. {}", proven(setting, answer).unwrap_or_default())
        }
        _ => return None,
    })
}

/// How `deal` does by the goal's own measure.
fn standing(setting: &Setting, answer: &Answer, deal: &Deal) -> Option<String> {
    let (gains, precision) = (gains(setting, deal), Precision::of(setting, &answer.verdict));
    match (&answer.goal, &answer.greatest_gains) {
        (Goal::Nash, _) => {
            let positive = || gains.iter().filter(|gain| gain.is_positive());
            let product = precision.amount(&positive().fold(Rational::ONE, |product, gain| product * gain));
            let (gainers, all) = (positive().count(), figure(&gains.len().into()));
            let who = match gainers == gains.len() {
                true => "Everybody with a veto gains".to_owned(),
                false => format!("Of the {all} with a veto, {} can gain at once", figure(&gainers.into())),
            };
            (gainers > 0).then(|| format!("{who}, and the product of the gains is {product}."))
        }
        (Goal::KalaiSmorodinsky, greatest) => {
            let counted = greatest.as_ref()?.iter().filter(|(_, most)| most.is_positive());
            let least = counted.map(|(agent, most)| deal.gain(setting, *agent) / most).min()?;
            Some(format!("The least share of a greatest gain is {}.", percent(&least, &Rational::ONE)))
        }
        _ => Some(format!("The least gain is {}.", with_unit(setting, precision.amount(gains.iter().min()?)))),
    }
}

/// What is proven of a deal that is not known to be the very best.
fn proven(setting: &Setting, answer: &Answer) -> Option<String> {
    let is_by_share = answer.goal == Goal::KalaiSmorodinsky;
    let noun = if is_by_share { "share" } else { "gain" };
    let amount =
        |amount: &Rational| if is_by_share { percent(amount, &Rational::ONE) } else { utility(setting, amount) };
    let least = |number: usize| match number {
        1 => format!("the least {noun}"),
        _ => format!("the {} least {noun}s", figure(&number.into())),
    };
    let claim = match (answer.verdict.bound()?, &answer.verdict) {
        (Bound::Product { most: Some(most), .. }, _) => format!("no product exceeds {}", figure(most)),
        (_, Verdict::WithinGap(..)) => return None,
        (Bound::Ranked { settled: 0, next: Some(next) }, _) => format!("{} cannot exceed {}", least(1), amount(next)),
        (&Bound::Ranked { settled: settled @ 1.., ref next }, _) => {
            let next = next.as_ref().map(|next| format!(", and that the next cannot exceed {}", amount(next)));
            format!("no deal improves on {}{}", least(settled), next.unwrap_or_default())
        }
        _ => return Some("No bound is known.".to_owned()),
    };
    Some(format!("It is proven that {claim}."))
}

/// What follows a verdict on the welfare: how a tie was broken, or how far the alternatives go.
pub fn addition(setting: &Setting, answer: &Answer) -> Option<String> {
    match (&answer.verdict, &answer.alternatives) {
        (Verdict::Optimal(deal) | Verdict::WithinGap(deal, _), _) if answer.goal == Goal::WelfareThenLeximin => {
            Some(format!("Of those that are as good, it is the leximin one. {}", standing(setting, answer, deal)?))
        }
        (Verdict::Stopped(..), Some(deals)) if !deals.is_empty() => {
            Some(format!("The list of alternatives was stopped early, after {}.", count(deals.len(), "deal")))
        }
        _ => None,
    }
}

/// What choosing the explained deal means for the welfare: that it is one of several best, or what it gives up.
pub fn choice(setting: &Setting, explanation: &Explanation, spelling: Spelling) -> Option<String> {
    let (best, efficient) = (&explanation.best, explanation.efficient());
    let deal = best.deal()?;
    if let Some(tie) = &explanation.tie {
        let change = |agent: &AgentId| &tie.utilities()[agent.index()] - &deal.utilities()[agent.index()];
        let (winner, loser) = (setting.agents().max_by_key(change)?, setting.agents().min_by_key(change)?);
        let said = |agent: AgentId| {
            let (name, change) = (Printable(setting.agent_name(agent)), change(&agent));
            let way = if change.is_positive() { "more" } else { "less" };
            (!change.is_zero()).then(|| format!("{name} {} {way}", utility(setting, &change.abs())))
        };
        let changes: Vec<_> = [winner, loser].into_iter().filter_map(said).collect();
        return Some(format!(
            "The best welfare is tied: another deal that is as good gives {}. {} picks the most even of them.",
            changes.join(" and "),
            spelling.with_word("then", "leximin")
        ));
    }
    let most = efficient.deal()?.welfare();
    let amount = |amount: &Rational| with_unit(setting, Precision::of(setting, &efficient.verdict).amount(amount));
    let found = if matches!(efficient.verdict, Verdict::Stopped(..)) { " that was found" } else { "" };
    (most > deal.welfare()).then(|| {
        format!(
            "The best welfare{found} is {}, so this deal gives up {}.",
            amount(most),
            amount(&(most - deal.welfare()))
        )
    })
}

/// What the deals of a front are.
pub fn front(setting: &Setting, front: &Front) -> String {
    let number = front.deals.len();
    let whose = if setting.parties().len() < setting.agents().len() { " of the agents with a veto" } else { "" };
    let what = match (front.kind, front.is_stopped) {
        (_, false) if number == 0 => {
            return format!("No deal exists, proven: no outcome meets {}.", conditions(setting));
        }
        (_, true) if number == 0 => return "Stopped early, with no deal found.".to_owned(),
        (FrontKind::Points, false) => format!("The Pareto front{whose} has {}, proven.", count(number, "point")),
        (FrontKind::Corners, false) => {
            format!("The Pareto front{whose} has {}, proven, with straight lines between.", count(number, "corner"))
        }
        (_, false) => format!("This is a sample of {} spread over the Pareto front{whose}.", count(number, "point")),
        (_, true) => format!("Stopped early, with {} of the Pareto front{whose}.", count(number, "point")),
    };
    if front.is_exact { what } else { what + " Each is Pareto-optimal to within the gap." }
}

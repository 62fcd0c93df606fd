//! Each party's greatest gain, of which the Kalai–Smorodinsky deal gives even shares.

use concessions_model::{AgentId, Answer, Bound, Deal, Rational, Setting, Verdict};

use crate::Error;
use crate::floors::Floors;
use crate::inquiry::Inquiry;
use crate::lp::is_within;

/// On curves, a greatest gain below 2 to this power of the utility is the room that was left for rounding.
const ROUNDING: i64 = -26;

/// The most that each party gains in any deal.
pub(super) struct Ideal {
    pub gains: Vec<(AgentId, Rational)>,
    /// The deals that were met on the way.
    pub deals: Vec<Deal>,
    pub is_exact: bool,
}

/// The ideal, or the verdict if there is no deal or no time.
pub(super) fn greatest_gains(
    setting: &Setting,
    parties: &[AgentId],
    known: Option<Deal>,
    inquiry: &mut Inquiry,
) -> Result<Result<Ideal, Verdict>, Error> {
    let mut floors = Floors::new(setting, inquiry)?;
    let mut ideal = Ideal { gains: Vec::new(), deals: Vec::new(), is_exact: true };
    for &agent in parties {
        let answer = most_for(agent, setting, &mut floors, ideal.deals.last().or(known.as_ref()), inquiry)?;
        let reserve = setting.reserve(agent);
        let gain = match (&answer.verdict, answer.bound()) {
            (Verdict::Optimal(_) | Verdict::Unattained(..), Some(most)) => most - reserve,
            (Verdict::WithinGap(deal, _), _) => {
                ideal.is_exact = false;
                let gain = deal.gain(setting, agent);
                if gain > reserve.abs() * Rational::power_of_two(ROUNDING) { gain } else { Rational::ZERO }
            }
            (Verdict::Unbounded(_), _) => return Err(Error::EndlessGain(setting.agent_name(agent).to_owned())),
            (Verdict::None, _) => return Ok(Err(Verdict::None)),
            _ => return Ok(Err(Verdict::Stopped(answer.deal().cloned().or(known), Bound::Unknown))),
        };
        ideal.gains.push((agent, gain));
        ideal.deals.extend(answer.deal().cloned());
    }
    Ok(Ok(ideal))
}

/// The best deal for `agent`. A solver's gap is a share of the utility, so it is narrowed until it holds for the gain.
fn most_for(
    agent: AgentId,
    setting: &Setting,
    floors: &mut Floors,
    start: Option<&Deal>,
    inquiry: &mut Inquiry,
) -> Result<Answer, Error> {
    let answer = floors.best_for(&[agent], &[], start, inquiry)?;
    let (Verdict::WithinGap(deal, Bound::Value(most)), Some(gap)) = (&answer.verdict, inquiry.gap.clone()) else {
        return Ok(answer);
    };
    let (reserve, gain) = (setting.reserve(agent), deal.gain(setting, agent));
    if is_within(&gap, &gain, &(most - reserve)) {
        return Ok(answer);
    }
    let size = deal.utilities()[agent.index()].abs().max(most.abs());
    inquiry.gap = Some(&gap * gain / size).filter(Rational::is_positive);
    let narrower = floors.best_for(&[agent], &[], Some(deal), inquiry);
    inquiry.gap = Some(gap);
    narrower
}

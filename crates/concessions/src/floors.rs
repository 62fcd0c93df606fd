//! The best deal for some weights, among those that give some agents at least so much.

use concessions_model::flat::Links;
use concessions_model::{AgentId, Answer, Deal, Goal, Method, Objective, Rational, Reason, Setting, Verdict};

use crate::Error;
use crate::exact::Session;
use crate::inquiry::{self, Inquiry};
use crate::solver::Solver;
use crate::variant::{PATIENCE, PLAY, Variant};

/// A least utility for each of some parties.
pub(crate) type Floor = (AgentId, Rational);

/// A setting that is asked again and again. Where the search takes it, it is compiled once.
pub(crate) struct Floors<'a> {
    setting: &'a Setting,
    session: Option<Session<'a>>,
    /// The agents whose floors the session has raised.
    raised: Vec<AgentId>,
}

impl<'a> Floors<'a> {
    pub fn new(setting: &'a Setting, inquiry: &Inquiry) -> Result<Self, Error> {
        let method = inquiry.method.unwrap_or(Solver::new(setting, &Goal::Welfare)?.method);
        let session = (method == Method::Exact).then(|| Session::new(setting).ok()).flatten();
        Ok(Self { setting, session, raised: Vec::new() })
    }

    /// The answer to [`Goal::Welfare`]. Its deals are those of the setting itself.
    pub fn best(
        &mut self,
        objective: Objective,
        floors: &[Floor],
        start: Option<&Deal>,
        inquiry: &mut Inquiry,
    ) -> Result<Answer, Error> {
        let (setting, options) = (self.setting, inquiry.options(objective, start.map(Deal::outcome)));
        let floors =
            floors.iter().filter(|(agent, floor)| floor > setting.reserve(*agent) || !setting.has_veto(*agent));
        let Some(session) = &mut self.session else {
            // In the lowered setting, a voter's reserve no longer decides its vote.
            let lowered = setting.lowered(Links::Needed)?;
            let mut variant = lowered.setting.clone();
            for (agent, floor) in floors {
                variant.set_veto(*agent, true);
                variant.set_reserve(*agent, Some(floor.clone()));
            }
            return Ok(lowered.answer(inquiry.solve(&variant, &Goal::Welfare, &lowered.options(&options))?, &options));
        };
        for agent in self.raised.drain(..) {
            session.set_floor(agent, setting.least_utility(agent)?);
        }
        for (agent, floor) in floors {
            session.set_floor(*agent, floor.clone());
            self.raised.push(*agent);
        }
        Ok(inquiry.note(session.solve(&Goal::Welfare, &options)?))
    }

    /// The best deal for the sum of the utilities of `agents`, which are in order.
    pub fn best_for(
        &mut self,
        agents: &[AgentId],
        floors: &[Floor],
        start: Option<&Deal>,
        inquiry: &mut Inquiry,
    ) -> Result<Answer, Error> {
        let objective =
            inquiry::objective(self.setting, |agent| i32::from(agents.binary_search(&agent).is_ok()).into());
        self.best(objective, floors, start, inquiry)
    }

    /// `deal`, or one that gives no party less and is best for the others. If that is left open, `inquiry`
    /// counts as stopped.
    pub fn best_for_the_rest(&mut self, deal: Deal, inquiry: &mut Inquiry) -> Deal {
        if self.setting.agents().all(|agent| self.setting.is_party(agent)) {
            return deal;
        }
        let (setting, parties) = (self.setting, self.setting.parties());
        let verdict = if inquiry.is_near(setting) {
            inquiry.patiently(PATIENCE, Reason::NoRoom, |inquiry| on_curves(setting, &parties, &deal, inquiry))
        } else {
            self.best(Objective::default(), &of_deal(&parties, &deal), Some(&deal), inquiry).map(|best| best.verdict)
        };
        match verdict {
            Ok(verdict) => verdict.deal().cloned().unwrap_or(deal),
            // The deal is still the fair one, which is worth more to the caller than the error.
            Err(_) => {
                inquiry.give_up(Reason::TieBreakRefused);
                deal
            }
        }
    }
}

/// The best deal for the other agents that leaves `parties` their gains in `deal`. It is `None` unless that is clearly
/// better. Floors that may give a little are far easier to search, and mostly show that nothing is.
fn on_curves(setting: &Setting, parties: &[AgentId], deal: &Deal, inquiry: &mut Inquiry) -> Result<Verdict, Error> {
    let verdict = clearly_better(setting, parties, deal, true, inquiry)?;
    let costs_a_party =
        |found: &Deal| parties.iter().any(|&agent| found.gain(setting, agent) < deal.gain(setting, agent));
    if verdict.deal().is_some_and(costs_a_party) {
        clearly_better(setting, parties, deal, false, inquiry)
    } else {
        Ok(verdict)
    }
}

fn clearly_better(
    setting: &Setting,
    parties: &[AgentId],
    deal: &Deal,
    may_give: bool,
    inquiry: &mut Inquiry,
) -> Result<Verdict, Error> {
    let mut variant = Variant::new(setting);
    let size: Rational = deal.utilities().iter().map(Rational::abs).sum();
    setting.agents().filter(|&agent| !setting.is_party(agent)).for_each(|agent| variant.count(agent, Rational::ONE));
    parties.iter().for_each(|&agent| variant.demand(agent, &deal.gain(setting, agent)));
    if may_give {
        variant.let_give(parties.iter().map(|&agent| (agent, deal.gain(setting, agent))), &size);
    }
    variant.measure_gap_with(&size + &size);
    let verdict = variant.solve(&Goal::Welfare, Some(Rational::power_of_two(PLAY - 2)), Some(deal), inquiry)?.verdict;
    let is_better = |found: &Deal| found.welfare() - deal.welfare() > size * Rational::power_of_two(PLAY);
    Ok(if verdict.deal().is_some_and(is_better) { verdict } else { Verdict::None })
}

/// The floors at which `agents` have what `deal` gives them.
pub(crate) fn of_deal(agents: &[AgentId], deal: &Deal) -> Vec<Floor> {
    agents.iter().map(|&agent| (agent, deal.utilities()[agent.index()].clone())).collect()
}

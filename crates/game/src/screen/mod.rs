//! Proven bounds on the utilities under a club, in integer intervals, where the equilibrium has a closed form.
//!
//! Straight lines on totals add to the worth of each variable by itself. If there are no others, a variable's value
//! depends only on the sum of its worths to those who choose it. Beyond that, one total may be **shared**: agents have
//! concave parabolas on it, and so on its variables. A higher total then makes every player add less to it, so the
//! equilibrium is unique, and a guess of the total is no further from it than from what the replies to it add up to.
//!
//! A club is a set of bits, the lowest for the first agent.

mod club;
mod worths;

pub use club::members_of;

use concessions_base::{AgentId, TotalId, VariableId};
use concessions_math::Rational;
use concessions_math::piecewise::Piecewise;

use crate::estimate::Estimate;
use crate::rules::Rules;
use worths::{List, Parabolas};

/// The most steps of Newton's method for the shared total. It ends as soon as the same variables stay at their ends.
const NEWTON_STEPS: usize = 30;

/// A variable that is chosen at the vertex of a parabola.
#[derive(Debug)]
struct Smooth {
    owner: u64,
    worths: Parabolas,
    /// Its weight in the shared total.
    weight: Estimate,
    /// The vertex of its owner alone.
    alone: Option<(Estimate, Estimate)>,
}

/// A variable that is chosen from a list.
#[derive(Debug)]
struct Listed {
    owner: u64,
    worths: List,
    /// The choice of its owner alone.
    alone: Option<usize>,
}

/// A game whose equilibria have a closed form.
#[derive(Debug)]
pub struct Screen {
    smooth: Vec<Smooth>,
    listed: Vec<Listed>,
    /// If a total is shared, each agent's factor of its square.
    bends: Option<Vec<Estimate>>,
}

/// The only equilibrium under some club.
#[derive(Debug)]
pub struct Play {
    values: Vec<Estimate>,
    positions: Vec<usize>,
    /// The square of the shared total.
    square: Estimate,
}

impl Screen {
    /// There is none unless `rules`, which must be [exact](crate::Game::exact_rules), has that form and at most 64 agents.
    pub fn new(rules: &Rules) -> Option<Self> {
        if rules.agents().len() > u64::BITS as usize {
            return None;
        }
        let is_bent = |&total: &TotalId| rules.total_terms.column(total.index()).any(|term| term.curve.bend() != 0);
        let shared = match rules.totals().filter(is_bent).collect::<Vec<_>>()[..] {
            [] => None,
            [total] => Some(total),
            _ => return None,
        };
        // Each agent's slope on each total while nobody chooses anything.
        let idle = rules.idle_values();
        let idle: Vec<_> = rules.totals().map(|total| rules.total_at(total, &idle)).collect();
        let mut prices = vec![vec![Rational::ZERO; rules.totals().len()]; rules.agents().len()];
        let mut bends = vec![Estimate::ZERO; rules.agents().len()];
        for term in rules.totals().flat_map(|total| rules.total_terms.column(total.index())) {
            let utility = Piecewise::sum([term.curve]);
            let [only] = utility.pieces() else { return None };
            if utility.bend().is_positive() {
                return None;
            }
            prices[term.agent.index()][term.total.index()] = only.polynomial.slope_at(&idle[term.total.index()]);
            if Some(term.total) == shared {
                bends[term.agent.index()] = Estimate::of(utility.bend());
            }
        }
        let mut screen = Self { smooth: Vec::new(), listed: Vec::new(), bends: shared.map(|_| bends) };
        rules.variables().try_for_each(|variable| screen.add(rules, variable, &prices, shared))?;
        Some(screen)
    }

    fn add(
        &mut self,
        rules: &Rules,
        variable: VariableId,
        prices: &[Vec<Rational>],
        shared: Option<TotalId>,
    ) -> Option<()> {
        let Some(owner) = rules.variable(variable).owner else { return Some(()) };
        let worth = |agent: AgentId| {
            let direct = rules.curve(agent, variable).map(|curve| (Rational::ONE, curve));
            let price = |total: TotalId| prices[agent.index()][total.index()].clone();
            Piecewise::weighted(
                &mut rules.parts.column(variable.index()).map(|part| (price(part.total), part.curve)).chain(direct),
            )
        };
        let worths: Vec<_> = rules.agents().map(worth).collect();
        let owner = 1 << owner.index();
        let weight = match rules.parts.column(variable.index()).find(|part| Some(part.total) == shared) {
            Some(part) => Piecewise::sum([part.curve]).weight()?.clone(),
            None => Rational::ZERO,
        };
        if let Some(worths) = List::new(rules, variable, &worths).filter(|_| weight.is_zero()) {
            self.listed.push(Listed { owner, alone: worths.best(owner), worths });
        } else {
            let worths = Parabolas::new(rules, variable, &worths)?;
            self.smooth.push(Smooth { owner, alone: worths.vertex(owner), weight: Estimate::of(&weight), worths });
        }
        Some(())
    }

    /// The equilibrium under `club`, if it is certain that there is exactly one.
    pub fn play(&self, club: u64) -> Option<Play> {
        let mut positions = Vec::with_capacity(self.listed.len());
        for variable in &self.listed {
            positions.push(if club & variable.owner == 0 { variable.alone } else { variable.worths.best(club) }?);
        }
        let Some(bends) = &self.bends else {
            let mut values = Vec::with_capacity(self.smooth.len());
            for variable in &self.smooth {
                values.push(variable.vertex(club)?.0.clamped(variable.worths.max));
            }
            return Some(Play { values, positions, square: Estimate::ZERO });
        };
        let of_club = members_of(club).fold(Estimate::ZERO, |sum, member| sum + bends[member.index()]);
        let mut replies = Vec::with_capacity(self.smooth.len());
        for variable in &self.smooth {
            let (at_zero, give) = variable.vertex(club)?;
            let bend = if club & variable.owner == 0 { bends[variable.owner.ilog2() as usize] } else { of_club };
            replies.push(Reply { variable, at_zero, rate: (bend + bend) * variable.weight * give });
        }
        let guess = Estimate::near(guess_total(&replies));
        let excess = replies.iter().fold(-guess, |sum, reply| sum + reply.variable.weight * reply.at(guess));
        let total = guess.widened(excess);
        Some(Play { values: replies.iter().map(|reply| reply.at(total)).collect(), positions, square: total * total })
    }

    /// How much more `agent` has at `play` than while nobody chooses anything.
    pub fn utility(&self, play: &Play, agent: AgentId) -> Estimate {
        let agent = agent.index();
        let smooth = self.smooth.iter().zip(&play.values).map(|(variable, &x)| variable.worths.worth(agent, x));
        let listed = self.listed.iter().zip(&play.positions).map(|(variable, &at)| variable.worths.worth(agent, at));
        let shared = self.bends.as_ref().map_or(Estimate::ZERO, |bends| bends[agent] * play.square);
        smooth.chain(listed).fold(shared, |sum, worth| sum + worth)
    }
}

impl Smooth {
    fn vertex(&self, club: u64) -> Option<(Estimate, Estimate)> {
        if club & self.owner == 0 { self.alone } else { self.worths.vertex(club) }
    }
}

/// The value of a variable at which its player is content, as a function of the shared total.
struct Reply<'a> {
    variable: &'a Smooth,
    at_zero: Estimate,
    rate: Estimate,
}

impl Reply<'_> {
    fn at(&self, total: Estimate) -> Estimate {
        (self.at_zero + self.rate * total).clamped(self.variable.worths.max)
    }
}

/// The total that the `replies` to it add up to, by Newton's method within a bracket.
fn guess_total(replies: &[Reply]) -> f64 {
    let (mut total, mut low, mut high) = (0.0, f64::NEG_INFINITY, f64::INFINITY);
    for _ in 0..NEWTON_STEPS {
        // Near `total`, the replies add up to `constant + rate * total`.
        let (mut constant, mut rate) = (0.0, 0.0);
        for reply in replies {
            let weight = reply.variable.weight.guess();
            let max = reply.variable.worths.max.map_or(f64::INFINITY, Estimate::guess);
            match reply.at_zero.guess() + reply.rate.guess() * total {
                x if x <= 0.0 => {}
                x if x >= max => constant += weight * max,
                _ => {
                    constant += weight * reply.at_zero.guess();
                    rate += weight * reply.rate.guess();
                }
            }
        }
        let next = constant / (1.0 - rate);
        if next == total {
            break;
        }
        *(if next > total { &mut low } else { &mut high }) = total;
        total = if low < next && next < high { next } else { f64::midpoint(low, high) };
    }
    total
}

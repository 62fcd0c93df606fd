//! Families in which each agent has one variable, which costs it and helps others: Algorithm 1's class.
//!
//! What an agent's effort is worth and how much it gains from others' are drawn apart. So some agents are asked
//! for much and gain little, and their participation binds.

use concessions_model::{Setting, SettingBuilder};

use super::random::Random;
use super::series::{numbered, totals};
use crate::Error;
use crate::error::check_size;

/// How the cost of effort grows.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Costs {
    /// In steps, dearer on the whole but not in order.
    Lumpy,
    /// Along lines, each dearer than the last.
    Rising,
    /// The same, after a first line that is dearer than the next.
    SetUp,
}

/// A setting in which each agent controls one effort.
struct Commons {
    setting: SettingBuilder,
    agents: Vec<String>,
    efforts: Vec<String>,
    levels: usize,
    costs: Costs,
}

impl Commons {
    fn new(agent: &str, effort: &str, count: usize, levels: usize, costs: Costs) -> Self {
        let (mut setting, agents, efforts) = (Setting::builder(), numbered(agent, count), numbered(effort, count));
        for (agent, effort) in agents.iter().zip(&efforts) {
            setting.agent(agent).controls_up_to(effort, levels);
        }
        Self { setting, agents, efforts, levels, costs }
    }

    fn add(&mut self, agent: usize, effort: usize, rises: impl IntoIterator<Item = i64>) {
        let mut agent = self.setting.agent(&self.agents[agent]);
        match self.costs {
            Costs::Lumpy => agent.steps(&self.efforts[effort], totals(rises)),
            Costs::Rising | Costs::SetUp => agent.linear(&self.efforts[effort], totals(rises)),
        };
    }

    /// Charges for an effort of which each level gives the others about `worth`. Later levels cost more than that.
    fn charge(&mut self, agent: usize, worth: i64, random: &mut Random) {
        let (levels, dearest) = (self.levels as i64, random.percent(worth, 110..=190));
        let cost = |level| random.percent(dearest * level / levels, 65..=135) + 1;
        let mut costs: Vec<_> = (1..=levels).map(cost).collect();
        if self.costs != Costs::Lumpy {
            costs.sort_unstable();
        }
        if self.costs == Costs::SetUp {
            costs[0] = costs[1.min(self.levels - 1)] + random.percent(worth * levels, 1..=10);
        }
        self.add(agent, agent, costs.into_iter().map(|cost| -cost));
    }

    /// Gives `agent` about `worth` from each level of `effort`.
    fn reward(&mut self, agent: usize, effort: usize, worth: i64, random: &mut Random) {
        let worth = random.percent(worth, 60..=140);
        let mut gains: Vec<_> = (0..self.levels).map(|_| random.percent(worth, 90..=110) + 1).collect();
        if self.costs != Costs::Lumpy {
            gains.sort_unstable_by(|a, b| b.cmp(a));
        }
        self.add(agent, effort, gains);
    }
}

pub(super) fn treaty(count: usize, levels: usize, costs: Costs, random: &mut Random) -> Result<SettingBuilder, Error> {
    check_size(&[count, count, levels])?;
    let mut treaty = Commons::new("country", "cut", count, levels, costs);
    let exposures: Vec<_> = (0..count).map(|_| random.skewed()).collect();
    let all: i64 = exposures.iter().sum();
    for country in 0..count {
        let worth = 10 * count as i64 * random.skewed();
        treaty.charge(country, worth, random);
        for other in (0..count).filter(|&other| other != country) {
            treaty.reward(other, country, worth * exposures[other] / (all - exposures[country]), random);
        }
    }
    Ok(treaty.setting)
}

/// A treaty in which a cut of any size up to `most` costs a parabola, and gives the others a straight line.
pub(super) fn smooth_treaty(count: usize, most: usize, random: &mut Random) -> Result<SettingBuilder, Error> {
    check_size(&[count, count, most])?;
    let Commons { mut setting, agents, efforts, .. } = Commons::new("country", "cut", count, most, Costs::Rising);
    let exposures: Vec<_> = (0..count).map(|_| random.skewed()).collect();
    let all: i64 = exposures.iter().sum();
    for (country, cut) in efforts.iter().enumerate() {
        let worth = 10 * (count * most) as i64 * random.skewed();
        // The last unit costs more than it is worth.
        let bend = random.percent(worth, 110..=190) / (2 * most as i64);
        setting.agent(&agents[country]).quadratic(cut, 0, -bend);
        for other in (0..count).filter(|&other| other != country) {
            let share = worth * exposures[other] / (all - exposures[country]);
            setting.agent(&agents[other]).linear(cut, [(1, random.percent(share, 60..=140) + 1)]);
        }
    }
    Ok(setting)
}

pub(super) fn farms(count: usize, levels: usize, costs: Costs, random: &mut Random) -> Result<SettingBuilder, Error> {
    check_size(&[count, 7, levels])?;
    let mut farms = Commons::new("farm", "buffer", count, levels, costs);
    let width = count.isqrt();
    for farm in 0..count {
        // Six neighbours, as on a honeycomb whose edges are joined.
        let offsets = [1, width, width + 1].into_iter().flat_map(|offset| [offset, count - offset]);
        let mut neighbours: Vec<_> = offsets.map(|offset| (farm + offset) % count).filter(|&n| n != farm).collect();
        neighbours.sort_unstable();
        neighbours.dedup();
        let worth = random.within(300..=1500);
        farms.charge(farm, worth, random);
        for &neighbour in &neighbours {
            farms.reward(neighbour, farm, worth / neighbours.len() as i64, random);
        }
    }
    Ok(farms.setting)
}

/// The first link is paid by nobody, and each other one needs the link before it to do as much as it does.
pub(super) fn dominoes(count: usize, levels: usize, random: &mut Random) -> Result<SettingBuilder, Error> {
    check_size(&[count, 2, levels])?;
    let mut chain = Commons::new("link", "push", count, levels, Costs::Lumpy);
    let mut order: Vec<_> = (0..count).collect();
    random.shuffle(&mut order);
    for (place, &link) in order.iter().enumerate() {
        let costs: Vec<_> = (0..levels).map(|_| random.within(10..=99)).collect();
        chain.add(link, link, costs.iter().map(|cost| -cost));
        if let Some(before) = place.checked_sub(1) {
            chain.add(link, order[before], costs);
        }
    }
    Ok(chain.setting)
}

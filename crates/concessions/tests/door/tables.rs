//! Small settings of version 2 as plain tables of integers, with every outcome worked out by none of the product's code.

use concessions::model::{Limit, SettingBuilder};
use concessions::{Condition, Outcome, Setting};
use seeds::Dice;

/// Each decision takes the levels 0, 1 and 2.
const LEVELS: usize = 3;
type Worths = [i64; LEVELS];

#[derive(Clone, Copy, PartialEq)]
enum Decision {
    Steps,
    /// A whole variable, with lines through its levels.
    Whole,
    Issue,
}

struct Agent {
    veto: bool,
    reserve: Option<i64>,
    worths: Vec<Worths>,
    /// For each total: a slope, or with a threshold, the height of one step.
    on_totals: Vec<(i64, Option<i64>)>,
    /// The factor of the square of each total on which it has a slope.
    bend: i64,
}

struct Total {
    weights: Vec<i64>,
    min: Option<i64>,
    max: Option<i64>,
}

pub struct Tables {
    decisions: Vec<Decision>,
    agents: Vec<Agent>,
    totals: Vec<Total>,
    baseline: Option<Vec<usize>>,
}

impl Tables {
    pub fn draw(dice: &mut Dice) -> Self {
        let kinds = [Decision::Steps, Decision::Steps, Decision::Whole, Decision::Issue];
        let decisions: Vec<_> = (0..dice.within(1, 4)).map(|_| dice.pick(&kinds)).collect();
        let total = |dice: &mut Dice| {
            let min = dice.within(-5, 2);
            let max = dice.one_in(2).then(|| min.max(0) + dice.within(0, 4));
            let weights = decisions.iter().map(|_| dice.within(-2, 3)).collect();
            Total { weights, min: dice.one_in(2).then_some(min), max }
        };
        let totals: Vec<_> = (0..dice.pick(&[0, 1, 2, 4])).map(|_| total(dice)).collect();
        let (has_vetoes, demand) = (!dice.one_in(10), dice.pick(&[-4, 0, 5]));
        let agent = |dice: &mut Dice| Agent {
            veto: has_vetoes && !dice.one_in(5),
            reserve: (!dice.one_in(4)).then(|| dice.within(-12, demand)),
            worths: decisions.iter().map(|_| [0, dice.within(-5, 6), dice.within(-5, 6)]).collect(),
            on_totals: totals.iter().map(|_| (dice.within(-1, 1), dice.one_in(2).then(|| dice.within(1, 4)))).collect(),
            bend: 0,
        };
        let agents = (0..dice.within(1, 9)).map(|_| agent(dice)).collect();
        let baseline = dice.one_in(3).then(|| decisions.iter().map(|_| dice.pick(&[0, 1, 2])).collect());
        Self { decisions, agents, totals, baseline }
    }

    /// Tables with few agents, small amounts and so many ties. Some have parabolas on totals.
    pub fn draw_with_ties(dice: &mut Dice) -> Self {
        let mut tables = Self::draw(dice);
        tables.agents.truncate(dice.pick(&[2, 2, 3, 3, 4, 5]));
        tables.totals.truncate(dice.pick(&[0, 0, 1, 2]));
        let (divisor, bends) = (dice.pick(&[1, 2, 3, 5]), dice.one_in(4));
        for agent in &mut tables.agents {
            agent.worths.iter_mut().flatten().for_each(|worth| *worth /= divisor);
            agent.reserve.iter_mut().for_each(|reserve| *reserve /= 3 * divisor);
            agent.on_totals.truncate(tables.totals.len());
            agent.bend = if bends { dice.within(-1, 1) } else { 0 };
        }
        tables
    }

    pub fn setting(&self) -> Setting {
        self.builder().build().unwrap()
    }

    /// The first agent owns every variable.
    pub fn builder(&self) -> SettingBuilder {
        let mut setting = Setting::builder();
        setting.unit("points");
        let name = |index: usize| format!("d{index}");
        let by_option = |worths: Worths| (0..LEVELS).map(move |level| (level.to_string(), worths[level]));
        for (index, &decision) in self.decisions.iter().enumerate() {
            match decision {
                Decision::Steps => _ = setting.agent("a0").controls(name(index)),
                Decision::Whole => _ = setting.agent("a0").controls_up_to(name(index), 2).whole(name(index)),
                Decision::Issue => _ = setting.issue(name(index), ["0", "1", "2"]),
            }
            match (&self.baseline, decision) {
                (Some(levels), Decision::Issue) => {
                    _ = setting.baseline().option(name(index), levels[index].to_string())
                }
                (Some(levels), _) => _ = setting.baseline().value(name(index), levels[index]),
                (None, _) => {}
            }
        }
        for (number, total) in self.totals.iter().enumerate() {
            let mut written = setting.total(format!("t{number}"));
            for (index, &weight) in total.weights.iter().enumerate() {
                match self.decisions[index] {
                    Decision::Issue => written.options(name(index), by_option([0, weight, 2 * weight])),
                    _ => written.weight(name(index), weight),
                };
            }
            total.min.into_iter().for_each(|min| _ = written.min(min));
            total.max.into_iter().for_each(|max| _ = written.max(max));
        }
        for (number, agent) in self.agents.iter().enumerate() {
            let mut written = setting.agent(format!("a{number}"));
            written.veto(agent.veto);
            agent.reserve.into_iter().for_each(|reserve| _ = written.reserve(reserve));
            for (index, &worths) in agent.worths.iter().enumerate() {
                match self.decisions[index] {
                    Decision::Steps => written.steps(name(index), [(1, worths[1]), (2, worths[2])]),
                    Decision::Whole => written.linear(name(index), [(1, worths[1]), (2, worths[2])]),
                    Decision::Issue => written.options(name(index), by_option(worths)),
                };
            }
            for (total, &(size, threshold)) in agent.on_totals.iter().enumerate() {
                match threshold {
                    Some(threshold) => written.steps(format!("t{total}"), [(threshold, size)]),
                    None if agent.bend != 0 => written.quadratic(format!("t{total}"), size, agent.bend),
                    None => written.linear(format!("t{total}"), [(1, size)]),
                };
            }
        }
        setting
    }

    /// Every outcome, as a level for each decision.
    pub fn outcomes(&self) -> impl Iterator<Item = Vec<usize>> {
        let count = self.decisions.len() as u32;
        (0..LEVELS.pow(count)).map(move |code| (0..count).map(|place| code / LEVELS.pow(place) % LEVELS).collect())
    }

    pub fn levels(&self, outcome: &Outcome) -> Vec<usize> {
        let (mut values, mut choices) = (outcome.values().iter(), outcome.choices().iter());
        let level = |&decision: &Decision| match decision {
            Decision::Issue => choices.next().unwrap().index(),
            _ => values.next().unwrap().to_i64().unwrap() as usize,
        };
        self.decisions.iter().map(level).collect()
    }

    fn total(&self, total: usize, levels: &[usize]) -> i64 {
        self.totals[total].weights.iter().zip(levels).map(|(weight, &level)| weight * level as i64).sum()
    }

    /// What `agent` has from its own variables, from others', from issues and from totals.
    pub fn sources(&self, agent: usize, levels: &[usize]) -> [i64; 4] {
        let mut sources = [0; 4];
        for (index, &level) in levels.iter().enumerate() {
            let source = if self.decisions[index] == Decision::Issue { 2 } else { usize::from(agent > 0) };
            sources[source] += self.agents[agent].worths[index][level];
        }
        for (total, &(size, threshold)) in self.agents[agent].on_totals.iter().enumerate() {
            let value = self.total(total, levels);
            sources[3] += size * threshold.map_or(value, |threshold| i64::from(value >= threshold));
            sources[3] += threshold.map_or(self.agents[agent].bend * value * value, |_| 0);
        }
        sources
    }

    fn utility(&self, agent: usize, levels: &[usize]) -> i64 {
        self.sources(agent, levels).iter().sum()
    }

    pub fn gain(&self, agent: usize, levels: &[usize]) -> i64 {
        let at_baseline = self.baseline.as_ref().map(|baseline| self.utility(agent, baseline));
        self.utility(agent, levels) - self.agents[agent].reserve.or(at_baseline).unwrap_or(0)
    }

    pub fn welfare(&self, levels: &[usize]) -> i64 {
        (0..self.agents.len()).map(|agent| self.utility(agent, levels)).sum()
    }

    pub fn room(&self, condition: Condition, levels: &[usize]) -> i64 {
        match condition {
            Condition::Reserve(agent) => self.gain(agent.index(), levels),
            Condition::Limit(t, Limit::Min) => self.total(t.index(), levels) - self.totals[t.index()].min.unwrap(),
            Condition::Limit(t, Limit::Max) => self.totals[t.index()].max.unwrap() - self.total(t.index(), levels),
        }
    }

    /// The gains of all agents in each feasible outcome.
    pub fn feasible_gains(&self) -> Vec<Vec<i64>> {
        let gains = |levels: &[usize]| (0..self.agents.len()).map(|agent| self.gain(agent, levels)).collect::<Vec<_>>();
        let keeps_limits = |levels: &Vec<usize>| {
            let mut totals = self.totals.iter().enumerate().map(|(number, total)| (total, self.total(number, levels)));
            totals.all(|(total, sum)| total.min.is_none_or(|min| sum >= min) && total.max.is_none_or(|max| sum <= max))
        };
        let is_accepted =
            |gains: &Vec<i64>| self.agents.iter().zip(gains).all(|(agent, &gain)| !agent.veto || gain >= 0);
        self.outcomes().filter(keeps_limits).map(|levels| gains(&levels)).filter(is_accepted).collect()
    }

    /// The most of `measure` among the outcomes that meet `conditions`.
    pub fn most(&self, conditions: &[Condition], measure: impl Fn(&[usize]) -> i64) -> Option<i64> {
        let meets = |levels: &Vec<usize>| conditions.iter().all(|&condition| self.room(condition, levels) >= 0);
        self.outcomes().filter(meets).map(|levels| measure(&levels)).max()
    }
}

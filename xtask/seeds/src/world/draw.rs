//! Drawing a world from a seed.

use super::{Agent, Item, Point, Shape, Test, Total, Variable, World};
use crate::Dice;

fn figures(dice: &mut Dice, count: usize, size: i64) -> Vec<i64> {
    (0..count).map(|_| dice.within(-size, size)).collect()
}

/// Any curve, unless it `must_step`.
fn shape(dice: &mut Dice, steps: i64, must_step: bool) -> Shape {
    match dice.below(if must_step { 1 } else { 6 }) {
        0..=2 => Shape::Steps(figures(dice, steps as usize, 9)),
        3 => Shape::Parabola(dice.within(-6, 6), dice.within(-1, 1)),
        4 => Shape::Kinked(dice.within(-4, 4), dice.within(1, 2), dice.within(-4, 4)),
        _ => Shape::Sum(vec![shape(dice, steps, false), shape(dice, steps, false)]),
    }
}

/// Steps that only move in the direction of `sign`.
fn one_way(dice: &mut Dice, steps: i64, sign: i64) -> Shape {
    let mut height = 0;
    let rise = |_| {
        height += sign * dice.within(0, 5);
        height
    };
    Shape::Steps((0..steps).map(rise).collect())
}

impl World {
    /// Any fields of version 3.
    pub fn draw(dice: &mut Dice) -> Self {
        let issues = (0..dice.pick(&[0, 0, 1, 2])).map(|_| 2 + dice.below(2)).collect();
        let mut world = Self::draw_on(dice, issues, 3);
        for _ in 0..dice.pick(&[0, 0, 1, 1, 2]) {
            world.add_quorum(dice);
        }
        world
    }

    /// A game: it has no issues, and limits may bind agents.
    pub fn draw_game(dice: &mut Dice) -> Self {
        let mut world = Self::draw_on(dice, Vec::new(), 4);
        let agents = world.agents.len();
        for total in world.totals.iter_mut().filter(|total| total.min.or(total.max).is_some()) {
            total.binds = (0..agents).filter(|_| dice.one_in(2)).collect();
        }
        world
    }

    fn draw_on(dice: &mut Dice, issues: Vec<usize>, most_variables: usize) -> Self {
        let agents = 2 + dice.below(3);
        let mut owners: Vec<_> = (0..=dice.below(most_variables)).map(|_| dice.below(agents + 1)).collect();
        owners.sort_unstable();
        let variable = |owner| Variable {
            owner: Some(owner).filter(|&owner| owner < agents),
            max: dice.within(1, 3),
            is_whole: dice.one_in(2),
        };
        let mut world = Self { variables: owners.into_iter().map(variable).collect(), issues, ..Self::default() };
        (0..dice.below(4)).for_each(|_| world.add_total(dice));
        (0..agents).for_each(|_| world.add_agent(dice));
        if dice.one_in(4) {
            world.baseline = Some(dice.pick(&world.points()));
        }
        world
    }

    /// One that is likely to lie within the paper's section 5.
    pub fn draw_one_way(dice: &mut Dice) -> Self {
        let agents = 2 + dice.below(3);
        let variable = |owner| Variable { owner: Some(owner), max: dice.within(1, 3), is_whole: false };
        let mut world = Self { variables: (0..agents).map(variable).collect(), ..Self::default() };
        // Only the last agent cares for the stocks, and the others fill them.
        for total in 0..dice.below(3) {
            let mut items = vec![Item::Weight(dice.below(agents - 1), dice.within(1, 2))];
            items.extend(total.checked_sub(1).map(|earlier| Item::Stock(earlier, dice.within(1, 2))));
            world.totals.push(Total { start: dice.within(0, 1), items, min: None, max: None, binds: Vec::new() });
        }
        for agent in 0..agents {
            let sign = |other| if other == agent { -1 } else { 1 };
            let curve = |other: usize| Item::Variable(other, one_way(dice, world.variables[other].max, sign(other)));
            let mut items: Vec<_> = (0..agents).map(curve).collect();
            let cared_for = (0..world.totals.len()).filter(|_| agent == agents - 1);
            items.extend(cared_for.map(|total| Item::Total(total, one_way(dice, 5, 1))));
            let interactions = (0..dice.below(3)).map(|_| world.one_way_interaction(dice, agent)).collect();
            world.agents.push(Agent { items, interactions, reserve: None, has_veto: true });
        }
        world
    }

    fn one_way_interaction(&self, dice: &mut Dice, agent: usize) -> (Vec<Test>, i64) {
        let worth = dice.pick(&[-4, -2, 3, 6]);
        let mut tests = Vec::new();
        for (other, variable) in self.variables.iter().enumerate() {
            let at = Some(dice.within(1, variable.max));
            match (dice.one_in(3), (worth > 0) == (other != agent)) {
                (true, _) => {}
                (false, true) => tests.push(Test::Range(other, at, None)),
                (false, false) => tests.push(Test::Range(other, None, at)),
            }
        }
        (tests, worth)
    }

    fn add_total(&mut self, dice: &mut Dice) {
        let mut items = Vec::new();
        for (number, variable) in self.variables.iter().enumerate() {
            match dice.below(6) {
                0..=2 => items.push(Item::Weight(number, dice.pick(&[-2, -1, 1, 1, 2]))),
                3 => items.push(Item::Variable(number, shape(dice, variable.max, !variable.is_whole))),
                _ => {}
            }
        }
        for (issue, &options) in self.issues.iter().enumerate() {
            items.extend(dice.one_in(2).then(|| Item::Issue(issue, figures(dice, options, 2))));
        }
        for earlier in 0..self.totals.len() {
            items.extend(dice.one_in(2).then(|| Item::Stock(earlier, dice.pick(&[-1, 1, 1, 2]))));
        }
        let start = if items.is_empty() { dice.within(1, 3) } else { dice.pick(&[0, 0, -1, 2]) };
        self.totals.push(Total { start, items, min: None, max: None, binds: Vec::new() });
        // Limits lie at values that occur, so that they often matter.
        let points = self.points();
        let mut ends = [0, 1].map(|_| self.totals_at(&dice.pick::<Point>(&points)).pop());
        ends.sort_unstable();
        let total = self.totals.last_mut().expect("it was just added");
        total.min = ends[0].filter(|_| dice.one_in(4));
        total.max = ends[1].filter(|_| dice.one_in(4));
    }

    fn add_agent(&mut self, dice: &mut Dice) {
        let mut items = Vec::new();
        for (number, variable) in self.variables.iter().enumerate() {
            // The first agent's steps make every whole number a breakpoint.
            if self.agents.is_empty() || !dice.one_in(3) {
                items.push(Item::Variable(number, shape(dice, variable.max, !variable.is_whole)));
            }
        }
        for (issue, &options) in self.issues.iter().enumerate() {
            items.push(Item::Issue(issue, figures(dice, options, 7)));
        }
        for total in 0..self.totals.len() {
            items.extend(dice.one_in(2).then(|| Item::Total(total, shape(dice, 4, false))));
        }
        let interactions = (0..dice.below(3)).map(|_| (self.tests(dice), dice.within(-9, 12))).collect();
        let reserve = dice.one_in(3).then(|| dice.within(-12, 4));
        self.agents.push(Agent { items, interactions, reserve, has_veto: !dice.one_in(4) });
    }

    fn tests(&self, dice: &mut Dice) -> Vec<Test> {
        let mut tests = Vec::new();
        for (number, variable) in self.variables.iter().enumerate() {
            let at = dice.within(1, variable.max);
            match dice.below(6) {
                0 | 1 => tests.push(Test::Range(number, Some(at), None)),
                2 => tests.push(Test::Range(number, None, Some(at))),
                3 => tests.push(Test::Range(number, Some(at), Some(at + 1))),
                _ => {}
            }
        }
        for (issue, &options) in self.issues.iter().enumerate() {
            let chosen: Vec<_> = (0..options).filter(|_| dice.one_in(2)).collect();
            tests.extend((!chosen.is_empty()).then_some(Test::Options(issue, chosen)));
        }
        tests
    }

    fn add_quorum(&mut self, dice: &mut Dice) {
        let first = dice.below(self.agents.len() - 1);
        let votes: Vec<_> = (first..self.agents.len()).map(|agent| (agent, dice.within(1, 2))).collect();
        votes.iter().for_each(|(agent, _)| self.agents[*agent].has_veto &= dice.one_in(4));
        let min = dice.within(1, votes.iter().map(|(_, votes)| votes).sum());
        self.quorums.push((votes, min));
    }
}

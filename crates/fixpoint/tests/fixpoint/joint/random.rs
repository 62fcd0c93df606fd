//! Seeded settings with the fields of version 2. Most are within Algorithm 1's reach.

use concessions_fixpoint::model::{Curve, Rational, Setting, SettingBuilder};
use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

use crate::random::{Kind, monotone};

pub struct Family {
    pub most_variables: i32,
    pub kinds: &'static [Kind],
    /// In how many cases out of 10 a variable is whole.
    pub whole: i32,
}

struct Dice(TestRng);

impl Dice {
    fn between(&mut self, low: i32, high: i32) -> i32 {
        low + (self.0.next_u32() % (high - low + 1) as u32) as i32
    }

    fn tenths(&mut self, chance: i32) -> bool {
        self.between(0, 9) < chance
    }

    /// A curve that moves in the direction of `scale`, and whose slopes are at least `least` times that.
    fn curve(&mut self, kinds: &[Kind], scale: Rational, least: i32) -> Curve {
        let kind = kinds[self.between(0, kinds.len() as i32 - 1) as usize];
        let pieces: Vec<_> = (0..self.between(1, 2)).map(|_| (self.between(1, 2), self.between(least, 3))).collect();
        let cap = (kind == Kind::Quadratic && self.tenths(5)).then_some(64);
        monotone(kind, &pieces, &scale, cap)
    }
}

impl Family {
    /// `count` settings to which Algorithm 1 applies.
    pub fn settings(&self, count: usize) -> impl Iterator<Item = Setting> {
        let mut dice = Dice(TestRng::deterministic_rng(RngAlgorithm::ChaCha));
        let all = std::iter::repeat_with(move || self.setting(&mut dice));
        all.filter(|setting| concessions_fixpoint::applies(setting).is_ok()).take(seeds::scaled(count))
    }

    fn setting(&self, dice: &mut Dice) -> Setting {
        let mut builder = Setting::builder();
        builder.unit("coins");
        let count = dice.between(2, self.most_variables);
        // The last agent controls nothing.
        for id in 0..=count {
            let (mut agent, own) = (builder.agent(format!("a{id}")), format!("x{id}"));
            if id < count {
                let is_whole = dice.tenths(self.whole);
                let max = (is_whole || dice.tenths(6)).then(|| Rational::new(dice.between(1, 9), 2));
                agent.controls_with(&own, max);
                if is_whole {
                    agent.whole(&own);
                }
                if dice.tenths(9) {
                    agent.curve(&own, dice.curve(self.kinds, (-2).into(), 1));
                }
            }
            for other in (0..count).filter(|&other| other != id) {
                if dice.tenths(6) {
                    let scale = dice.between(1, 2).into();
                    agent.curve(format!("x{other}"), dice.curve(self.kinds, scale, 0));
                }
            }
            if dice.tenths(3) {
                agent.reserve(dice.between(-5, 3));
            }
            agent.veto(dice.tenths(9));
        }
        for total in 0..dice.between(0, 2) {
            self.add_total(&mut builder, &format!("t{total}"), count, dice);
        }
        if dice.tenths(3) {
            let unmoved = builder.clone().build().unwrap();
            for variable in unmoved.variables() {
                let levels = crate::oracle::levels(&unmoved, variable).unwrap_or_else(|| unmoved.breakpoints(variable));
                let level = &levels[dice.between(0, levels.len() as i32 - 1) as usize];
                builder.baseline().value(unmoved.variable_name(variable), level);
            }
        }
        builder.build().unwrap()
    }

    fn add_total(&self, builder: &mut SettingBuilder, name: &str, count: i32, dice: &mut Dice) {
        let sign = if dice.tenths(7) { 1 } else { -1 };
        let mut total = builder.total(name);
        for id in 0..count {
            match dice.between(0, 5) {
                0 if id > 0 => {}
                1 => _ = total.curve(format!("x{id}"), dice.curve(self.kinds, Rational::new(sign, 2), 0)),
                _ => _ = total.weight(format!("x{id}"), sign * dice.between(1, 2)),
            }
        }
        match dice.between(0, 9) {
            0 | 1 => _ = total.min(dice.between(-2, 4)),
            2 => _ = total.max(dice.between(-4, 2)),
            _ => {}
        }
        for id in 0..=count {
            if dice.tenths(8) {
                builder.agent(format!("a{id}")).curve(name, dice.curve(self.kinds, Rational::new(sign, 2), 0));
            }
        }
    }
}

//! Seeded settings with the fields of version 2. Most are within Algorithm 1's reach.

use concessions_fixpoint::model::{Curve, Rational, Setting, SettingBuilder};
use seeds::Dice;

use crate::random::{Kind, monotone};

pub struct Family {
    pub most_variables: i64,
    pub kinds: &'static [Kind],
    /// In how many cases out of 10 a variable is whole.
    pub whole: i64,
}

fn tenths(dice: &mut Dice, chance: i64) -> bool {
    dice.within(0, 9) < chance
}

/// A curve that moves in the direction of `scale`, and whose slopes are at least `least` times that.
fn curve(dice: &mut Dice, kinds: &[Kind], scale: Rational, least: i64) -> Curve {
    let kind = dice.pick(kinds);
    let pieces: Vec<_> =
        (0..dice.within(1, 2)).map(|_| (dice.within(1, 2) as i32, dice.within(least, 3) as i32)).collect();
    let cap = (kind == Kind::Quadratic && tenths(dice, 5)).then_some(64);
    monotone(kind, &pieces, &scale, cap)
}

impl Family {
    /// `count` settings to which Algorithm 1 applies.
    pub fn settings(&self, count: usize) -> impl Iterator<Item = Setting> {
        let mut dice = Dice::new(1);
        let all = std::iter::repeat_with(move || self.setting(&mut dice));
        all.filter(|setting| concessions_fixpoint::applies(setting).is_ok()).take(seeds::scaled(count))
    }

    fn setting(&self, dice: &mut Dice) -> Setting {
        let mut builder = Setting::builder();
        builder.unit("coins");
        let count = dice.within(2, self.most_variables);
        // The last agent controls nothing.
        for id in 0..=count {
            let (mut agent, own) = (builder.agent(format!("a{id}")), format!("x{id}"));
            if id < count {
                let is_whole = tenths(dice, self.whole);
                let max = (is_whole || tenths(dice, 6)).then(|| Rational::new(dice.within(1, 9), 2));
                agent.controls_with(&own, max);
                if is_whole {
                    agent.whole(&own);
                }
                if tenths(dice, 9) {
                    agent.curve(&own, curve(dice, self.kinds, (-2).into(), 1));
                }
            }
            for other in (0..count).filter(|&other| other != id) {
                if tenths(dice, 6) {
                    let scale = dice.within(1, 2).into();
                    agent.curve(format!("x{other}"), curve(dice, self.kinds, scale, 0));
                }
            }
            if tenths(dice, 3) {
                agent.reserve(dice.within(-5, 3));
            }
            agent.veto(tenths(dice, 9));
        }
        for total in 0..dice.within(0, 2) {
            self.add_total(&mut builder, &format!("t{total}"), count, dice);
        }
        if tenths(dice, 3) {
            let unmoved = builder.clone().build().unwrap();
            for variable in unmoved.variables() {
                let levels = crate::oracle::levels(&unmoved, variable).unwrap_or_else(|| unmoved.breakpoints(variable));
                let level = dice.pick(&levels);
                builder.baseline().value(unmoved.variable_name(variable), level);
            }
        }
        builder.build().unwrap()
    }

    fn add_total(&self, builder: &mut SettingBuilder, name: &str, count: i64, dice: &mut Dice) {
        let sign = if tenths(dice, 7) { 1 } else { -1 };
        let mut total = builder.total(name);
        for id in 0..count {
            match dice.within(0, 5) {
                0 if id > 0 => {}
                1 => _ = total.curve(format!("x{id}"), curve(dice, self.kinds, Rational::new(sign, 2), 0)),
                _ => _ = total.weight(format!("x{id}"), sign * dice.within(1, 2)),
            }
        }
        match dice.within(0, 9) {
            0 | 1 => _ = total.min(dice.within(-2, 4)),
            2 => _ = total.max(dice.within(-4, 2)),
            _ => {}
        }
        for id in 0..=count {
            if tenths(dice, 8) {
                builder.agent(format!("a{id}")).curve(name, curve(dice, self.kinds, Rational::new(sign, 2), 0));
            }
        }
    }
}

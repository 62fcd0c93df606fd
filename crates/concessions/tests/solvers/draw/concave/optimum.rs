//! The reserves that make a [planted point](super::plant) the answer to each goal.

use concessions::model::{Deal, Goal, Outcome, Rational, Setting};
use seeds::Dice;

use super::figures::{Figures, line, rounded_down};
use super::plant::{Plant, Planted, agent};
use crate::elimination::Supremum;
use crate::truth::{Coverage, Truth};

/// Rounded reserves and figures leave the best welfare in doubt by less than ten to this power of a usual utility.
const DOUBT: i64 = -11;

/// A weight above 0 whose inverse is a short decimal too.
fn weight(dice: &mut Dice) -> Rational {
    Rational::new(dice.pick(&[2, 4, 4, 5, 8, 10]), 4)
}

/// The setting in which each agent gains this much at the point, or a trace more. With `None` it has no veto.
fn with_gains(planted: &Planted, gains: &[Option<Rational>]) -> Setting {
    let mut builder = planted.setting.clone();
    let so_far = builder.clone().build().unwrap();
    let utilities = planted.outcome(&so_far).utilities(&so_far);
    for (index, (utility, gain)) in utilities.iter().zip(gains).enumerate() {
        match gain {
            Some(gain) => builder.agent(agent(index)).reserve(rounded_down(&(utility - gain))),
            None => builder.agent(agent(index)).veto(false),
        };
    }
    builder.build().unwrap()
}

/// The point has the best welfare. An agent whose weight is above 1 is held to its reserve, and the excess is the
/// multiplier of that veto.
fn best_welfare(dice: &mut Dice, figures: &Figures) -> (Planted, Vec<Option<Rational>>) {
    let mut weights = Vec::new();
    let mut gains = Vec::new();
    for _ in 0..dice.within(2, 5) {
        let binds = dice.one_in(3);
        weights.push(if binds { Rational::new(dice.pick(&[5, 8, 10]), 4) } else { Rational::ONE });
        gains.push(if binds { Some(Rational::ZERO) } else { (!dice.one_in(3)).then(|| figures.utility(dice)) });
    }
    let mut planted = Plant::draw(dice, figures, &weights);
    if weights.iter().any(|weight| *weight > Rational::ONE) {
        // Vetoes that bind might leave the point as the only deal, which no solver can be asked to hit on irrational
        // curves. A subsidy to everybody makes room, and costs too much to be used.
        let unit = figures.unit(dice);
        let rate = &figures.worth / &unit;
        let cost = (weights.iter().sum::<Rational>() + Rational::ONE) * &rate;
        planted.setting.agent(agent(weights.len())).controls("subsidy").curve("subsidy", line(&unit, -cost));
        for index in 0..weights.len() {
            planted.setting.agent(agent(index)).curve("subsidy", line(&unit, rate.clone()));
        }
        gains.push(None);
    }
    (planted, gains)
}

pub fn welfare(dice: &mut Dice, figures: &Figures) -> (Setting, Truth) {
    let (planted, gains) = best_welfare(dice, figures);
    let setting = with_gains(&planted, &gains);
    let best = Deal::new(&setting, planted.outcome(&setting)).unwrap();
    let truth = Truth::near(best.welfare().clone(), &figures.worth * Rational::power_of_ten(DOUBT));
    // Other deals may tie with it, and be fairer.
    (setting, truth.with_rivals(vec![best], Coverage::Sample))
}

/// One more variable brings a root or a logarithm and costs nothing. An equation may tie a second one to it.
pub fn unbounded(dice: &mut Dice, figures: &Figures) -> (Setting, Truth) {
    let (mut planted, gains) = best_welfare(dice, figures);
    let unit = figures.unit(dice);
    let setting = &mut planted.setting;
    setting.agent(agent(0)).controls("free").curve("free", figures.endless(dice, &unit));
    if dice.one_in(2) {
        setting.agent(agent(1)).controls("tied").curve("tied", line(&unit, Rational::ZERO));
        setting.total("tie").weight("free", figures.tenths(dice, 1, 30)).weight("tied", -1).min(0).max(0);
    }
    (with_gains(&planted, &gains), Truth::exactly(Supremum::Infinite))
}

/// The weighted sum of the gains is negative even at the point, where it is greatest. So somebody always loses.
pub fn no_deal(dice: &mut Dice, figures: &Figures) -> (Setting, Truth) {
    let weights: Vec<_> = (0..dice.within(2, 4)).map(|_| weight(dice)).collect();
    let loss = figures.utility(dice) * Rational::power_of_ten(dice.pick(&[0, -2, -5]));
    let planted = Plant::draw(dice, figures, &weights);
    (with_gains(&planted, &vec![Some(-loss); weights.len()]), Truth::exactly(Supremum::Empty))
}

/// No deal has a greater weighted sum of the parties' gains than the point.
///
/// So if its gains are equal, no deal has a greater least gain. If each is inverse to its weight, none has a greater
/// product, by the inequality of the means. With side payments those gains are also equal shares of the greatest.
pub fn fair(dice: &mut Dice, figures: &Figures, goal: &Goal) -> (Setting, Truth) {
    let parties = dice.within(2, 4) as usize;
    let mut weights: Vec<_> = (0..parties).map(|_| weight(dice)).collect();
    let level = figures.utility(dice);
    let gain = |weight: &Rational| if *goal == Goal::Leximin { level.clone() } else { &level / weight };
    let mut gains: Vec<_> = weights.iter().map(|weight| Some(gain(weight))).collect();
    let mut coverage = Coverage::HoldsBest;
    if dice.one_in(2) {
        // One more agent has no weight. For leximin it is a party at a second level, which may have no limit.
        weights.push(Rational::ZERO);
        gains.push((*goal == Goal::Leximin).then(|| &level + figures.utility(dice)));
    }
    let mut planted = Plant::draw(dice, figures, &weights);
    let has_payments = *goal == Goal::KalaiSmorodinsky && !dice.one_in(3);
    if has_payments {
        add_payments(&mut planted, &weights[..parties], &level);
    } else if *goal == Goal::KalaiSmorodinsky || gains.iter().flatten().count() > parties {
        coverage = Coverage::Sample;
    }

    let setting = with_gains(&planted, &gains);
    let mut outcomes = vec![planted.outcome(&setting)];
    if has_payments {
        outcomes.extend((0..parties).map(|taker| taking_all(&setting, &planted, taker, parties)));
    }
    let rivals = outcomes.into_iter().map(|outcome| Deal::new(&setting, outcome).unwrap()).collect();
    (setting, Truth::unknown().with_rivals(rivals, coverage))
}

fn payment(payer: usize) -> String {
    format!("pay{payer}")
}

/// Each party can pay the next, in a ring, at rates that leave the weighted sum as it is.
fn add_payments(planted: &mut Planted, weights: &[Rational], level: &Rational) {
    for (payer, weight) in weights.iter().enumerate() {
        let name = payment(payer);
        let payee = (payer + 1) % weights.len();
        let mut owner = planted.setting.agent(agent(payer));
        owner.controls_up_to(&name, weights.len()).curve(&name, line(&Rational::ONE, -level / weight));
        planted.setting.agent(agent(payee)).curve(&name, line(&Rational::ONE, level / &weights[payee]));
    }
}

/// The point, with every other party's gain passed round the ring to `taker`.
fn taking_all(setting: &Setting, planted: &Planted, taker: usize, parties: usize) -> Outcome {
    let payments = (1..parties).map(|passed| (payment((taker + passed) % parties), Rational::from(passed)));
    Outcome::named(setting, planted.point.iter().cloned().chain(payments)).unwrap()
}

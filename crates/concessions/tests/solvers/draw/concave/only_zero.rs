//! Concave settings whose only deal is to do nothing, though some would gain from more. The best value is exactly 0.

use concessions::model::{Curve, Deal, Rational, Setting};
use seeds::Dice;

use super::figures::{Figures, line};
use crate::elimination::Supremum;
use crate::truth::{Coverage, Truth};

pub fn draw(dice: &mut Dice, figures: &Figures) -> (Setting, Truth) {
    let mut setting = Setting::builder();
    for index in 0..dice.pick(&[1, 1, 2, 3, 6]) {
        let name = format!("x{index}");
        let unit = figures.unit(dice);
        let max = dice.one_in(2).then(|| &unit * figures.tenths(dice, 1, 90));
        setting.agent("keen").controls_with(&name, max).curve(&name, figures.endless(dice, &unit));
        match dice.within(1, 3) {
            // This agent only ever loses.
            1 => _ = setting.agent("loser").curve(&name, figures.cost(dice, &unit)),
            // These weights are all positive, and the total may not be.
            2 => _ = setting.total("none left").weight(&name, figures.tenths(dice, 1, 30) / &unit).max(0),
            // Between them, these two only ever lose: the logarithm lies below its tangent at 0.
            _ => {
                let [gainer, payer] = dice.pick(&[["left", "right"], ["right", "left"]]);
                let size = figures.utility(dice);
                let price = &size / &unit * figures.tenths(dice, 11, 30);
                setting.agent(gainer).curve(&name, Curve::log(size, &unit).unwrap());
                setting.agent(payer).curve(&name, line(&unit, -price));
            }
        }
    }
    let setting = setting.build().unwrap();
    let truth = Truth::exactly(Supremum::reached(Rational::ZERO));
    let truth = truth.with_rivals(vec![Deal::zero(&setting)], Coverage::HoldsBest);
    (setting, truth)
}

//! Walking out of a deal alone.

use concessions::incentives::walkouts;
use concessions::{Amount, Deal, Options, Outcome, Rational, Setting};
use seeds::Dice;

use super::{Extras, finite_setting, outcomes};
use crate::{setting, stopped};

#[test]
fn gains_agree_with_brute_force() {
    let mut tempted = 0;
    for seed in 0..seeds::scaled(200) {
        let dice = &mut Dice::new(seed);
        let mut setting = finite_setting(dice, 3, Extras::Everything);
        setting.agents().for_each(|agent| setting.set_veto(agent, false));
        let all = outcomes(&setting);
        let Ok(deal) = Deal::new(&setting, dice.pick(&all)) else { continue };
        let found = walkouts(&setting, &deal, &Options::default());
        for agent in setting.agents() {
            let is_own_move = |other: &&Outcome| {
                other.choices() == deal.outcome().choices()
                    && setting.variables().all(|v| setting.owner(v) == agent || other[v] == deal.outcome()[v])
            };
            let most = all.iter().filter(is_own_move).map(|other| other.utility(&setting, agent)).max().unwrap();
            let gain = most - &deal.utilities()[agent.index()];
            tempted += usize::from(gain.is_positive());
            assert_eq!(found.gains[agent.index()], Amount::Between(gain.clone(), gain), "seed {seed}");
        }
    }
    assert!(tempted > 100, "{tempted}");
}

#[test]
fn a_gain_may_have_no_bound() {
    let greedy = setting(r#"(name: "A", controls: [(name: "a")], utility: {"a": Linear([(1, 1)])})"#);
    assert_eq!(walkouts(&greedy, &Deal::zero(&greedy), &Options::default()).gains, [Amount::Infinite]);
}

#[test]
fn an_irrational_gain_is_enclosed() {
    let mut builder = Setting::builder();
    builder.total("pot").weight("a", 1).weight("b", 1);
    builder.agent("A").controls_up_to("a", 10).linear("a", [(1, -1)]).log("pot", 4, 1);
    builder.agent("B").controls_up_to("b", 10).linear("b", [(1, -1)]).linear("pot", [(1, Rational::new(1, 2))]);
    let pot = builder.build().unwrap();
    let deal = Deal::new(&pot, Outcome::named(&pot, [("a", 6), ("b", 1)]).unwrap()).unwrap();
    let found = walkouts(&pot, &deal, &Options::default());
    // A would rather give 2, which brings the pot to 3.
    let gain = (4.0 * 4f64.ln() - 2.0) - (4.0 * 8f64.ln() - 6.0);
    let Amount::Between(least, most) = &found.gains[0] else { panic!("{found:?}") };
    assert!([least, most].iter().all(|end| (end.to_f64() - gain).abs() < 1e-7), "{found:?}");
    assert_eq!(found.gains[1], Amount::Between(Rational::new(1, 2), Rational::new(1, 2)));

    let late = walkouts(&pot, &deal, &stopped());
    assert!(late.is_stopped && late.gains[0] == Amount::AtLeast(Rational::ZERO));
}

#[test]
fn among_many_agents_even_exact_replies_stop() {
    let mut builder = Setting::builder();
    for number in 0..1000 {
        let name = format!("a{number}");
        builder.agent(number.to_string()).controls_up_to(&name, 1).linear(&name, [(1, 1)]);
    }
    let crowd = builder.build().unwrap();
    let deal = Deal::zero(&crowd);
    let one = Amount::Between(Rational::ONE, Rational::ONE);
    assert_eq!(walkouts(&crowd, &deal, &Options::default()).gains, vec![one.clone(); 1000]);

    let late = walkouts(&crowd, &deal, &stopped());
    assert!(late.is_stopped);
    assert_eq!([&late.gains[0], &late.gains[999]], [&one, &Amount::AtLeast(Rational::ZERO)]);
}

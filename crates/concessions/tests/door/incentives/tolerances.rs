//! Equilibria within a tolerance, against closed forms and against deviations.

use concessions::incentives::{Sharing, walkouts};
use concessions::model::{AgentId, Curve, Limit, ReadOptions, SettingBuilder, VariableId};
use concessions::{Amount, Goal, Options, Outcome, Rational, Setting, Stop};
use seeds::Dice;

use crate::number;

fn assert_near(value: &Rational, expected: f64) {
    assert!((value.to_f64() - expected).abs() <= 1e-8 * expected.abs(), "{} is not {expected}", value.to_f64());
}

/// Each agent pays c·x^p for its cut, and has b for each unit of a stock that holds half of all cuts.
fn abatement(power: &str, agents: &[(i32, i32)]) -> Setting {
    let mut builder = Setting::builder();
    for (agent, &(cost, benefit)) in agents.iter().enumerate() {
        let cut = format!("cut {agent}");
        builder
            .agent(format!("a{agent}"))
            .controls(&cut)
            .power(&cut, -cost, number(power))
            .linear("later", [(1, benefit)]);
        builder.total("now").weight(&cut, 1);
    }
    builder.total("later").weight("now", Rational::new(1, 2));
    builder.equilibrium();
    builder.build().unwrap()
}

#[test]
fn costs_with_powers_give_their_closed_forms() {
    for (seed, power) in (0..40).zip(["2.8", "3", "1.5", "2.1234567891"].iter().cycle()) {
        let mut dice = Dice::new(seed);
        let agents: Vec<_> = (0..5).map(|_| (dice.within(1, 99) as i32, dice.within(1, 99) as i32)).collect();
        let (setting, p) = (abatement(power, &agents), number(power).to_f64());
        let cut = |club: usize, agent: usize| {
            let cares = |other: &usize| *other == agent || club >> agent & club >> other & 1 == 1;
            let benefit: i32 = (0..5).filter(cares).map(|other| agents[other].1).sum();
            (f64::from(benefit) / 2.0 / (p * f64::from(agents[agent].0))).powf(1.0 / (p - 1.0))
        };
        let utility = |club: usize, agent: usize| {
            let stock = (0..5).map(|other| cut(club, other)).sum::<f64>() / 2.0;
            f64::from(agents[agent].1) * stock - f64::from(agents[agent].0) * cut(club, agent).powf(p)
        };
        setting.baseline().unwrap().values().iter().enumerate().for_each(|(agent, x)| assert_near(x, cut(0, agent)));
        assert!(setting.baseline_tolerance().to_f64() < 1e-8 * utility(0, 0).abs().max(utility(0, 1).abs()));

        let bits = |members: &[AgentId]| members.iter().map(|member| 1 << member.index()).sum::<usize>();
        let is_stable =
            |&club: &usize| club.count_ones() > 1 && (0..5).all(|i| utility(club ^ 1 << i, i) < utility(club, i));
        let clubs = concessions::clubs(&setting, Sharing::None, &Options::default()).unwrap();
        let mut stable: Vec<_> = clubs.stable.iter().map(|club| bits(&club.members)).collect();
        stable.sort_unstable();
        assert_eq!((stable, clubs.undecided.len()), ((0..32).filter(is_stable).collect(), 0), "seed {seed}");
        for group in concessions::core(&setting, &Options::default()).unwrap().values {
            assert_near(&group.value, group.members.iter().map(|one| utility(bits(&group.members), one.index())).sum());
        }
    }
}

#[test]
fn a_tie_that_the_tolerance_hides_is_undecided() {
    // With these squares, a member of a club of three would do exactly as well outside. The logarithm forces a tolerance.
    let mut builder = Setting::builder();
    for agent in ["a", "b", "c"] {
        builder.agent(agent).controls(agent).quadratic(agent, 0, -3).linear("all", [(1, 1)]);
        builder.total("all").weight(agent, 1);
    }
    builder.agent("a").controls_up_to("hobby", 1).log("hobby", 1, 1);
    let clubs = concessions::clubs(&builder.build().unwrap(), Sharing::None, &Options::default()).unwrap();
    assert_eq!((clubs.stable.len(), clubs.undecided.len()), (0, 4));
}

#[test]
fn the_keenest_gives_alone_to_a_public_good() {
    let mut builder = Setting::builder();
    for (agent, worth) in [("a", "9.99"), ("b", "10"), ("c", "3")] {
        builder.agent(agent).controls(agent).linear(agent, [(1, -1)]).log("park", number(worth), 2);
        builder.total("park").weight(agent, 1);
    }
    builder.equilibrium();
    assert_eq!(builder.build().unwrap().baseline().unwrap().values(), [0, 8, 0].map(Rational::from));
}

fn purse(curve: fn(i32) -> Curve) -> Setting {
    let mut builder = Setting::builder();
    builder.agent("a").controls("x").controls("y").curve("x", curve(6)).curve("y", curve(8));
    builder.agent("b").linear("x", [(1, 1)]);
    builder.total("purse").weight("x", 1).weight("y", 1).max(5).binds("a");
    builder.equilibrium();
    builder.build().unwrap()
}

#[test]
fn a_purse_binds_at_the_equilibrium_and_in_a_walkout() {
    let roots = purse(|a| Curve::power(a, Rational::new(1, 2)).unwrap());
    roots.baseline().unwrap().values().iter().zip([1.8, 3.2]).for_each(|(x, expected)| assert_near(x, expected));
    let parabolas = purse(|a| Curve::quadratic(a, -1));
    assert_eq!(parabolas.baseline().unwrap().values(), [2, 3].map(Rational::from));
    assert!(parabolas.baseline_tolerance().is_zero());
    let deal = concessions::Deal::baseline(&parabolas).unwrap();
    let gain = &walkouts(&parabolas, &deal, &Options::default()).gains[0];
    assert!(matches!(gain, Amount::Between(_, most) if most.to_f64() < 1e-6), "{gain:?}");
}

fn concave(dice: &mut Dice, is_cost: bool) -> Curve {
    let size = Rational::new(dice.within(1, 40), 10);
    match (dice.below(4), is_cost) {
        (0 | 1, true) => Curve::power(-size, Rational::new(dice.within(12, 30), 10)).unwrap(),
        (2, true) => Curve::sum([Curve::quadratic(0, -&size), Curve::power(-size, 3).unwrap()]),
        (_, true) => Curve::linear([(1, -&size), (2, -size * Rational::from(3))]).unwrap(),
        (0, false) => Curve::power(size, Rational::new(dice.within(2, 8), 10)).unwrap(),
        (1, false) => Curve::log(size * Rational::from(3), dice.within(1, 4)).unwrap(),
        (2, false) => Curve::quadratic(size * Rational::from(3), Rational::new(-1, 5)),
        (_, false) => Curve::linear([(2, &size * Rational::from(4)), (3, size * Rational::new(9, 2))]).unwrap(),
    }
}

/// Costs on own variables and benefits on totals, with stocks, purses, lumps and interactions.
fn draw(dice: &mut Dice) -> SettingBuilder {
    let (agents, totals, mut builder) = (2 + dice.below(3), 1 + dice.below(3), Setting::builder());
    for total in 0..totals {
        let mut sum = builder.total(format!("t{total}"));
        sum.start(dice.within(1, 2));
        total
            .checked_sub(1)
            .filter(|_| dice.one_in(2))
            .inspect(|held| _ = sum.weight(format!("t{held}"), Rational::new(4, 5)));
    }
    for agent in 0..agents {
        let (name, has_purse) = (format!("a{agent}"), dice.one_in(3));
        for variable in (0..=dice.below(3)).map(|variable| format!("x{agent}.{variable}")) {
            builder.agent(&name).controls_up_to(&variable, dice.within(2, 9)).curve(&variable, concave(dice, true));
            if dice.one_in(6) {
                builder.agent(&name).whole(&variable);
            }
            builder.total(format!("t{}", dice.below(totals))).weight(&variable, Rational::new(dice.within(1, 9), 4));
            if has_purse {
                builder.total(format!("purse {agent}")).weight(&variable, dice.within(1, 3)).max(2);
            }
        }
        if has_purse {
            builder.total(format!("purse {agent}")).binds(&name);
        }
        (0..totals).for_each(|total| _ = builder.agent(&name).curve(format!("t{total}"), concave(dice, false)));
        if agent > 0 && dice.one_in(4) {
            builder
                .agent(&name)
                .interaction(dice.within(1, 3))
                .from(format!("x{agent}.0"), 1)
                .from("x0.0", Rational::new(1, 2));
        }
    }
    builder.agent("a0").controls_up_to("hobby", 1).log("hobby", 1, 1);
    builder
}

/// The most that the player of `members` gains by any of some random moves that keep its purses.
fn sampled_gain(setting: &Setting, members: &[AgentId], at: &Outcome, dice: &mut Dice) -> f64 {
    let own: Vec<VariableId> = members.iter().flat_map(|&member| setting.controls(member)).collect();
    let worth = |outcome: &Outcome| members.iter().map(|&member| outcome.utility(setting, member)).sum::<Rational>();
    let keeps = |outcome: &Outcome| {
        setting
            .totals()
            .all(|total| setting.limit(total, Limit::Max).is_none_or(|max| outcome.total(setting, total) <= *max))
    };
    assert!(keeps(at));
    let deviation = |_| {
        let (mut values, scale) = (at.values().to_vec(), dice.pick(&[1, 10, 1000, 100_000]));
        (0..2).for_each(|_| values[dice.pick(&own).index()] += Rational::new(dice.within(-3, 3), scale));
        Outcome::new(setting, values).ok().filter(keeps).map(|moved| (worth(&moved) - worth(at)).to_f64())
    };
    (0..40).filter_map(deviation).fold(0.0, f64::max)
}

#[test]
fn no_move_gains_more_than_the_tolerance() {
    let (count, mut solved) = (seeds::scaled(300), 0);
    for seed in 0..count {
        let mut dice = Dice::new(seed);
        let setting = draw(&mut dice).build().unwrap();
        let agents: Vec<_> = setting.agents().collect();
        let (club, others) = agents.split_at(1 + dice.below(2));
        let Ok(found) = setting.game(Stop::default()).unwrap().equilibrium(&[club]) else { continue };
        let (outcome, tolerance) = (Outcome::new(&setting, found.values).unwrap(), found.tolerance.to_f64());
        assert!(tolerance < 1e-6, "seed {seed}");
        for player in others.chunks(1).chain([club]) {
            assert!(
                sampled_gain(&setting, player, &outcome, &mut dice) <= tolerance + 1e-17,
                "seed {seed}: {setting:?}"
            );
        }
        for (exact, stated) in outcome.utilities(&setting).iter().zip(&found.utilities.unwrap()) {
            assert!((exact - stated).abs().to_f64() <= tolerance + 1e-17, "seed {seed}");
        }
        solved += 1;
    }
    // Lumps and interactions can leave a game with no equilibrium.
    assert!(solved >= count * 97 / 100, "{solved}");
}

#[test]
fn an_answer_states_the_tolerance_of_its_baseline() {
    let setting = abatement("2.8", &[(3, 5), (7, 2)]);
    let json = concessions::solve(&setting, &Goal::Welfare, &Options::default()).unwrap().to_json(&setting);
    assert!(json.contains(&format!("\"tolerance\": \"{}\"", setting.baseline_tolerance())));
    assert!(concessions::Answer::from_json(&setting, &json).is_ok());
}

fn notes(ron: &str) -> Vec<String> {
    let (sender, receiver) = std::sync::mpsc::channel();
    let options = ReadOptions::default().with_notes(move |note| sender.send(note.to_owned()).unwrap());
    Setting::read(ron.as_bytes(), &options).unwrap();
    receiver.try_iter().collect()
}

#[test]
fn a_doubtful_baseline_gets_a_note() {
    let volunteers = r#"Setting(version: 2, baseline: Equilibrium, totals: [(name: "t", of: {"x": 1, "y": 1})], agents: [
        (name: "A", controls: [(name: "x")], utility: {"x": Steps([(1, -4)]), "t": Steps([(1, 5)])}),
        (name: "B", controls: [(name: "y")], utility: {"y": Steps([(1, -2)]), "t": Steps([(1, 5)])})])"#;
    assert!(
        matches!(&notes(volunteers)[..], [note] if note.contains(r#"another equilibrium, at which "A" has 5 and not 1"#))
    );
    let alone = volunteers.replace("(1, -2)", "(1, -9)");
    assert!(notes(&alone).is_empty());
    let broken = notes(&alone.replace("1})],", "1}, max: 0)],"));
    assert!(
        matches!(&broken[..], [note] if note.contains(r#"the max of "t""#) && note.contains("binds")),
        "{broken:?}"
    );
}

#[test]
fn a_long_search_for_the_baseline_can_be_stopped() {
    let mut builder = Setting::builder();
    for agent in (0..20_000).map(|agent| format!("a{agent}")) {
        builder.agent(&agent).controls(&agent).power(&agent, -1, 3).log("all", 5, 1);
        builder.total("all").weight(&agent, 1);
    }
    builder.equilibrium();
    assert!(builder.build_until(&Stop::default().when(|| true)).unwrap_err().to_string().contains("stopped"));
}

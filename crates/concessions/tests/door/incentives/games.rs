//! Lists of equilibria, the Shapley value and the nucleolus, against brute force.

use std::collections::BTreeSet;
use std::num::{NonZeroU64, NonZeroUsize};

use concessions::incentives::CorePortion;
use concessions::{Error, Options, Rational, Setting};
use seeds::Dice;
use seeds::world::{Item, Point, World};

/// The totals in which `agent` has a variable, directly or through a stock.
fn moved_by(world: &World, agent: usize) -> Vec<bool> {
    let mut moved = Vec::<bool>::new();
    for total in &world.totals {
        let moves = |item: &Item| match item {
            Item::Variable(variable, _) | Item::Weight(variable, _) => world.variables[*variable].owner == Some(agent),
            Item::Stock(held, _) => moved[*held],
            Item::Issue(..) | Item::Total(..) => false,
        };
        moved.push(total.items.iter().any(moves));
    }
    moved
}

fn brute_force(world: &World) -> BTreeSet<Point> {
    let (points, idle) = (world.points(), world.no_deal().unwrap());
    let agrees_outside = |a: &Point, b: &Point, is_free: &dyn Fn(Option<usize>) -> bool| {
        world.variables.iter().enumerate().all(|(place, one)| is_free(one.owner) || a.values[place] == b.values[place])
    };
    let is_content = |point: &Point, agent: usize| {
        let moved = moved_by(world, agent);
        let is_allowed = |point: &Point| {
            let mut totals = world.totals.iter().zip(world.totals_at(point)).zip(&moved);
            totals.all(|((total, value), is_moved)| !is_moved || !total.binds.contains(&agent) || total.allows(value))
        };
        let replies = points.iter().filter(|other| agrees_outside(point, other, &|owner| owner == Some(agent)));
        let best = replies.filter(|other| is_allowed(other)).map(|other| world.utilities(other)[agent]).max();
        is_allowed(point) && best == Some(world.utilities(point)[agent])
    };
    let candidates = points.iter().filter(|point| agrees_outside(point, &idle, &|owner| owner.is_some()));
    candidates.filter(|point| (0..world.agents.len()).all(|agent| is_content(point, agent))).cloned().collect()
}

#[test]
fn equilibria_agree_with_brute_force() {
    let (mut several, mut none, mut bound) = (0, 0, 0);
    for seed in 0..seeds::scaled(1500) {
        let world = World::draw_game(&mut Dice::new(seed));
        let (setting, expected) = (world.setting(), brute_force(&world));
        let found = concessions::equilibria(&setting, None, &Options::default()).unwrap();
        let listed: BTreeSet<_> = found.equilibria.iter().map(|one| Point::of(&one.outcome)).collect();
        assert_eq!(listed, expected, "seed {seed}: {setting:?}");
        assert!(found.is_complete() && found.equilibria.is_sorted_by(|a, b| a.welfare >= b.welfare));
        let best = concessions::equilibria(&setting, NonZeroUsize::new(1), &Options::default()).unwrap();
        assert_eq!((best.equilibria.first(), best.is_complete()), (found.equilibria.first(), expected.len() < 2));

        // The baseline is one of them, if its joint variables are where a stated one has them.
        let mut builder = World { baseline: None, ..world.clone() }.builder();
        builder.equilibrium();
        if let (Ok(settled), None) = (builder.build(), &world.baseline) {
            assert!(expected.contains(&Point::of(&settled.baseline().unwrap())), "seed {seed}: {setting:?}");
            bound += usize::from(world.totals.iter().any(|total| !total.binds.is_empty()));
        }
        several += usize::from(expected.len() > 1);
        none += usize::from(expected.is_empty());
    }
    assert!(several > 50 && none > 5 && bound > 100, "{several}, {none}, {bound}");
}

/// Each agent's variable is worth something to every agent, so a group's value is a sum of maxima.
fn favours(dice: &mut Dice, agents: usize) -> (Setting, Vec<i64>) {
    let worths: Vec<Vec<_>> = (0..agents).map(|_| (0..agents).map(|_| dice.within(-6, 6)).collect()).collect();
    let mut builder = Setting::builder();
    for (agent, row) in worths.iter().enumerate() {
        let mut own = builder.agent(format!("a{agent}"));
        own.controls(format!("x{agent}"));
        row.iter().enumerate().for_each(|(giver, &worth)| _ = own.steps(format!("x{giver}"), [(1, worth)]));
    }
    let value = |group: usize| {
        let to_group =
            |giver: usize| (0..agents).filter(|i| group >> i & 1 == 1).map(|i| worths[i][giver]).sum::<i64>();
        let is_given =
            |&giver: &usize| if group >> giver & 1 == 1 { to_group(giver) > 0 } else { worths[giver][giver] > 0 };
        (0..agents).filter(is_given).map(to_group).sum()
    };
    (builder.build().unwrap(), (0..1 << agents).map(value).collect())
}

/// What each agent adds to those before it, summed over all orders in which the rest can follow `group`.
fn add_margins(values: &[i64], group: usize, margins: &mut [i64]) -> i64 {
    let mut orders = 0;
    for agent in (0..margins.len()).filter(|agent| group >> agent & 1 == 0) {
        let after = add_margins(values, group | 1 << agent, margins);
        margins[agent] += after * (values[group | 1 << agent] - values[group]);
        orders += after;
    }
    orders.max(1)
}

/// The excesses of all proper groups, the greatest first.
fn excesses(values: &[i64], shares: &[Rational]) -> Vec<Rational> {
    let share = |group: usize| (0..shares.len()).filter(|i| group >> i & 1 == 1).map(|i| &shares[i]).sum::<Rational>();
    let mut excesses: Vec<_> =
        (1..values.len() - 1).map(|group| Rational::from(values[group]) - share(group)).collect();
    excesses.sort_by(|a, b| b.cmp(a));
    excesses
}

#[test]
fn shares_agree_with_brute_force() {
    let mut empty = 0;
    for seed in 0..seeds::scaled(120) {
        let agents = 2 + seed as usize % 3;
        let (setting, values) = favours(&mut Dice::new(seed), agents);
        let core = concessions::core(&setting, &Options::default()).unwrap();
        assert_eq!(core.values.len(), values.len() - 1);
        for group in &core.values {
            assert_eq!(group.value, values[group.members.iter().map(|one| 1 << one.index()).sum::<usize>()].into());
        }
        let mut margins = vec![0; agents];
        let orders = add_margins(&values, 0, &mut margins);
        assert_eq!(core.shapley, Some(margins.iter().map(|&sum| Rational::new(sum, orders)).collect()));

        // If other shares were better, so would be a small step towards them, along one of these directions.
        let shares = core.nucleolus.as_ref().unwrap();
        let least = excesses(&values, shares);
        assert_eq!(
            (core.excess.as_ref(), shares.iter().sum()),
            (least.first(), Rational::from(values[values.len() - 1]))
        );
        for code in 0..7i64.pow(agents as u32 - 1) {
            let mut direction: Vec<_> = (0..agents as u32 - 1).map(|place| code / 7i64.pow(place) % 7 - 3).collect();
            direction.push(-direction.iter().sum::<i64>());
            let moved: Vec<_> =
                shares.iter().zip(direction).map(|(share, by)| share + Rational::new(by, 10_000)).collect();
            assert!(excesses(&values, &moved) >= least, "seed {seed}");
        }
        assert_eq!(core.is_empty(), Some(least[0].is_positive()));
        empty += usize::from(least[0].is_positive());
    }
    assert!(empty > 3, "{empty}");
}

#[test]
fn portions_make_the_same_core() {
    let ((setting, _), options) = (favours(&mut Dice::new(1), 6), Options::default());
    let portion = |number| {
        let portion = CorePortion::find(&setting, number, NonZeroU64::new(5).unwrap(), &options).unwrap();
        serde_json::from_str::<CorePortion>(&serde_json::to_string(&portion).unwrap()).unwrap()
    };
    let join = |numbers: &[u64]| CorePortion::join(&setting, numbers.iter().copied().map(portion).collect(), &options);
    assert_eq!(join(&[3, 0, 1, 4, 2]).unwrap(), concessions::core(&setting, &options).unwrap());
    let partial = join(&[0, 1, 2]).unwrap();
    assert!(partial.is_stopped && partial.nucleolus.is_none());
    assert!(matches!(join(&[0, 0]), Err(Error::Portions)));
}

#[test]
fn what_could_never_be_listed_is_refused() {
    let (crowd, options) =
        (concessions::reductions::generate::Family::Treaty.generate(30, 2, 1).unwrap(), Options::default());
    assert!(matches!(concessions::core(&crowd, &options), Err(Error::TooManyGroups { agents: 30, .. })));
    let line = crate::setting(r#"(name: "A", controls: [(name: "a", max: 1)], utility: {"a": Linear([(1, 1)])})"#);
    assert!(matches!(concessions::equilibria(&line, None, &options), Err(Error::NotFinite(name, _)) if name == "a"));
}

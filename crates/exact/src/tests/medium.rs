//! Random settings of 20 to 150 variables, with what real models have: payments, funds, budgets and copies.

use concessions_base::Random;
use concessions_model::{Curve, Objective, Rational, Setting, SettingBuilder};

use super::settings::between;

/// Voters pool their money for projects. None pays more than the chosen projects are worth to it.
pub(crate) fn election(seed: u64, voters: usize, projects: usize) -> Setting {
    let (random, mut builder) = (&mut Random(seed), Setting::builder());
    // The payee has this many tenths of a payment, and some voters may have no limit.
    let (kept, has_limits) = ([10, 10, 9][random.below(3)], random.below(4) > 0);
    let payee = ["city", "Fund"][random.below(2)];
    for project in 0..projects {
        let name = format!("project {project}");
        builder.agent("city").controls(&name).steps(&name, [(1, -between(random, 5, 30) * voters as i64)]);
    }
    if payee == "Fund" {
        builder.agent("Fund").controls_up_to("grant", 100 * voters).linear("grant", [(1, -1)]);
        builder.agent("city").linear("grant", [(1, 1)]);
    }
    for voter in 0..voters {
        let (name, pays) = (format!("voter {voter}"), format!("pays {voter}"));
        let limit = (has_limits || random.below(2) == 0).then(|| between(random, 2, 6) * 10);
        builder.agent(&name).controls_with(&pays, limit.map(Rational::from)).linear(&pays, [(10, -10)]);
        builder.agent(payee).linear(&pays, [(10, kept)]);
        for project in (0..projects).filter(|_| random.below(3) == 0).collect::<Vec<_>>() {
            builder.agent(&name).steps(format!("project {project}"), [(1, between(random, 30, 90))]);
        }
    }
    builder.build().unwrap()
}

/// Towns whose efforts help the `reach` next to them. With `lines`, an effort is continuous after a cost of setting up.
fn towns(random: &mut Random, count: usize, reach: usize, lines: bool) -> SettingBuilder {
    let mut builder = Setting::builder();
    for town in 0..count {
        let effort = format!("effort {town}");
        builder.agent(format!("town {town}")).controls_up_to(&effort, 3);
        for offset in 0..=reach.min(count - 1) {
            let mut rises = [0; 3]
                .map(|_| if offset == 0 { -between(random, 8, 30) * reach as i64 } else { between(random, 5, 45) });
            rises.sort_by(|a, b| b.cmp(a));
            rises[0] -= if offset == 0 && lines { between(random, 0, 20) * reach as i64 } else { 0 };
            let points = (1..=3).map(|x| (x, rises[..x].iter().sum::<i64>()));
            let curve = if lines { Curve::linear(points) } else { Curve::steps(points) };
            builder.agent(format!("town {}", (town + offset) % count)).curve(&effort, curve.unwrap());
        }
    }
    builder
}

/// Each of `count` towns may pay into a fund, and be paid from it.
fn add_fund(random: &mut Random, builder: &mut SettingBuilder, count: usize) {
    let (kept, limit) = ([10, 9][random.below(2)], between(random, 1, 8) * 5);
    for town in (0..count).map(|town| format!("town {town}")) {
        for (name, payer, payee) in
            [(format!("{town} pays"), &town[..], "Fund"), (format!("{town} gets"), "Fund", &town)]
        {
            builder.agent(payer).controls_up_to(&name, limit).linear(&name, [(10, -10)]);
            builder.agent(payee).linear(&name, [(10, kept)]);
        }
    }
}

/// Many copies of a few kinds of project, under budgets in round amounts. Somebody may top the first up a little.
pub(super) fn projects(seed: u64, kinds: usize, copies: usize) -> Setting {
    let (random, mut builder) = (&mut Random(seed), Setting::builder());
    let (budgets, levels) = (1 + random.below(2), 1 + random.below(4) / 3);
    for kind in 0..kinds {
        let needs: Vec<_> = (0..budgets).map(|_| 10 * between(random, 1, 9)).collect();
        let worth = needs.iter().sum::<i64>() + between(random, 20, 100);
        for name in (0..copies).map(|copy| format!("project {kind}.{copy}")) {
            builder.agent("town").controls(&name).steps(&name, (1..=levels as i64).map(|x| (x, worth * x - 3 * x * x)));
            for (budget, need) in needs.iter().enumerate() {
                builder.agent(format!("budget {budget}")).steps(&name, (1..=levels as i64).map(|x| (x, -need * x)));
            }
        }
    }
    for budget in 0..budgets {
        let (grant, amount) = (format!("grant {budget}"), between(random, 10, 30) * (kinds * copies) as i64);
        builder.agent(format!("budget {budget}")).controls(&grant).steps(&grant, [(1, amount)]);
    }
    for name in (0..[0, 0, 1, 4][random.below(4)]).map(|copy| format!("top-up {copy}")) {
        builder.agent("town").controls_up_to(&name, 2).linear(&name, [(1, -2)]);
        builder.agent("budget 0").linear(&name, [(1, 1)]);
    }
    builder.build().unwrap()
}

/// A few kinds of household, many of each. Each takes `measures` kinds of measure, which help all the others.
pub(super) fn households(seed: u64, kinds: usize, copies: usize, measures: usize) -> Setting {
    let (random, mut builder) = (&mut Random(seed), Setting::builder());
    let count = kinds * copies;
    for measure in 0..measures {
        let costs: Vec<_> = (0..kinds).map(|_| between(random, 6, 14) * count as i64).collect();
        // The first kind gains so little that it holds the others back.
        let gain = |index: usize| between(random, 5, if index.is_multiple_of(kinds) { 15 } else { 90 });
        let gains: Vec<_> = (0..kinds * kinds).map(gain).collect();
        for (owner, other) in (0..count).flat_map(|owner| (0..count).map(move |other| (owner, other))) {
            let (name, mut agent) = (format!("measure {measure} of {owner}"), builder.agent(format!("house {other}")));
            let (cost, gain) = (costs[owner % kinds], gains[owner % kinds * kinds + other % kinds]);
            if owner == other {
                agent.controls(&name).steps(&name, [(1, -2 * cost), (2, -5 * cost)]);
            } else {
                agent.steps(&name, [(1, gain), (2, 2 * gain)]);
            }
        }
    }
    builder.build().unwrap()
}

/// Bids for bundles of goods. Each good is an agent, whose veto lets it go only once.
pub(super) fn auction(seed: u64, goods: usize, bids: usize) -> Setting {
    let (random, mut builder) = (&mut Random(seed), Setting::builder());
    builder.agent("seller").controls("open").steps("open", [(1, -(goods as i64))]);
    (0..goods).for_each(|good| _ = builder.agent(format!("good {good}")).steps("open", [(1, 1)]));
    for name in (0..bids).map(|bid| format!("bid {bid}")) {
        let bundle: std::collections::BTreeSet<_> = (0..2 + random.below(4)).map(|_| random.below(goods)).collect();
        builder.agent("seller").controls(&name).steps(&name, [(1, bundle.len() as i64 * between(random, 80, 130))]);
        bundle.iter().for_each(|good| _ = builder.agent(format!("good {good}")).steps(&name, [(1, -1)]));
    }
    builder.build().unwrap()
}

/// Two shared actions, on which every resident has thresholds of its own.
pub(super) fn residents(seed: u64, count: i64, lines: bool) -> Setting {
    let (random, mut builder) = (&mut Random(seed), Setting::builder());
    builder.agent("resident 0").controls_up_to("x", 3 * count).controls_up_to("y", 3 * count);
    for resident in 0..count {
        for (name, first) in [("x", resident + 1), ("y", count - resident)] {
            let points = [first, first + count].map(|x| (x, between(random, if x <= count { 1 } else { -40 }, 99)));
            let curve = if lines { Curve::linear(points) } else { Curve::steps(points) };
            builder.agent(format!("resident {resident}")).curve(name, curve.unwrap());
        }
    }
    builder.build().unwrap()
}

/// A setting of any of these kinds that a sound search finishes quickly, even with one technique less.
pub(super) fn case(seed: u64) -> (Setting, Objective) {
    let random = &mut Random(seed);
    let mut size = |least, most| between(random, least, most) as usize;
    let setting = match seed % 8 {
        0 | 1 => election(seed, size(16, 135), size(4, 14)),
        2 => projects(seed, 3, size(7, 8)),
        3 => households(seed, 2, size(5, 6), 2),
        4 => auction(seed, size(8, 20), size(20, 60)),
        kind => {
            let (count, reach) = if kind == 5 { (size(7, 12), 6) } else { (size(20, 50), 2) };
            let mut builder = towns(random, count, reach, seed.is_multiple_of(3));
            if kind < 7 {
                add_fund(random, &mut builder, count);
            } else {
                builder.agent("hermit").controls_up_to("walk", 3).linear("walk", [(1, -2)]).steps("rest", [(1, 5)]);
                builder.agent("guide").controls("rest").linear("walk", [(1, 3)]);
            }
            builder.build().unwrap()
        }
    };
    let is_weighted = random.below(5) == 0;
    let weights = setting.agents().filter(|_| is_weighted).map(|agent| (setting.agent_name(agent), agent.index() % 3));
    let objective = Objective::weighted(&setting, weights).unwrap();
    (setting, objective)
}

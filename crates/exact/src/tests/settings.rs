//! Random step settings.

use concessions_base::Random;
use concessions_model::{Rational, Setting, SettingBuilder};

use super::number;

pub(super) fn between(random: &mut Random, least: i64, most: i64) -> i64 {
    least + random.below((most - least + 1) as usize) as i64
}

/// A builder that has everything of `setting`.
pub(super) fn copy(setting: &Setting) -> SettingBuilder {
    let mut builder = Setting::builder();
    add(&mut builder, setting);
    builder
}

pub(super) fn add(builder: &mut SettingBuilder, setting: &Setting) {
    for variable in setting.variables() {
        let mut owner = builder.agent(setting.agent_name(setting.owner(variable)));
        owner.controls_with(setting.variable_name(variable), setting.max(variable).cloned());
    }
    for term in setting.terms() {
        builder.agent(setting.agent_name(term.agent)).curve(setting.variable_name(term.variable), term.curve.clone());
    }
}

/// Small enough for brute force, and as awkward as possible: no agents or variables, caps, ties, curves that
/// return to 0, fractions, 17-digit decimals, and huge amounts that cancel to within 1.
pub(super) fn awkward(seed: u64) -> Setting {
    let random = &mut Random(seed);
    let agents = [0, 1, 2, 2, 2, 3, 3, 4, 5, 6][random.below(10)];
    let variables = if agents == 0 { 0 } else { random.below(8) };
    let (style, span, listed) = (random.below(7), [1, 3, 20][random.below(3)], 2 + random.below(3));
    let amount = |random: &mut Random, lean: i64| {
        let small = Rational::from(between(random, -span, span) + lean * (span + 1) / 2);
        let huge = |random: &mut Random, size| number(size) * Rational::from(between(random, -1, 1));
        match style {
            0 => small / Rational::from(between(random, 1, 7)),
            1 => small + Rational::new(between(random, -9, 9), number("1e17")),
            2 => small + huge(random, "1e12"),
            3 if random.below(3) == 0 => small + huge(random, "1e30"),
            4 => small * number("1.2345678901234567e-5"),
            _ => small,
        }
    };
    let mut builder = Setting::builder();
    (0..agents).for_each(|agent| _ = builder.agent(format!("a{agent}")));
    for variable in 0..variables {
        let (name, owner, top) = (format!("x{variable}"), random.below(agents), 1 + random.below(3));
        let max = (random.below(5) == 0).then(|| Rational::new(between(random, 0, 6), 2));
        builder.agent(format!("a{owner}")).controls_with(&name, max);
        for agent in 0..agents {
            let xs: Vec<_> = (1..=top).filter(|_| random.below(4) > 0).collect();
            if random.below(4) < listed {
                let points = xs.into_iter().map(|x| (x, amount(random, if agent == owner { -2 } else { 1 })));
                builder.agent(format!("a{agent}")).steps(&name, points);
            }
        }
    }
    builder.build().unwrap()
}

/// Agents on a ring, each of whom feels the variables within `reach`. Several must be held at 0 utility.
pub(crate) fn ring(seed: u64, agents: usize, variables: usize, reach: usize) -> Setting {
    let (random, mut builder) = (&mut Random(seed), Setting::builder());
    let unit = [number("1"), number("1/3"), number("0.12345678901234567")][random.below(3)].clone();
    let charms: Vec<_> = (0..agents).map(|_| between(random, 1, 4)).collect();
    for variable in 0..variables {
        let (name, owner, levels) = (format!("x{variable}"), variable % agents, 1 + random.below(3));
        builder.agent(format!("a{owner}")).controls(&name);
        for offset in 0..=reach.min(agents - 1) {
            let (agent, mut total) = ((owner + offset) % agents, 0);
            let points = (1..=levels).map(|x| {
                total += match offset {
                    0 => -between(random, 10, 30) * reach.min(agents - 1) as i64,
                    _ => between(random, -5, 30) * charms[agent],
                };
                (x, &unit * Rational::from(total))
            });
            builder.agent(format!("a{agent}")).steps(&name, points);
        }
    }
    builder.build().unwrap()
}

/// Too large for brute force, but quick for any sound search.
pub(crate) fn middling(seed: u64) -> Setting {
    match seed % 4 {
        0 => ring(seed, 2, 18, 1),
        1 => ring(seed, 6, 16, 5),
        2 => ring(seed, 14, 14, 2),
        _ => clauses(seed, 10, 38),
    }
}

/// Judges who each need one of three switches to be on or off, and a chair who must convene them.
pub(super) fn clauses(seed: u64, switches: usize, judges: usize) -> Setting {
    let (random, mut builder) = (&mut Random(seed), Setting::builder());
    builder.agent("chair").controls("meet");
    for switch in 0..switches {
        let name = format!("s{switch}");
        builder.agent(&name).controls(&name).steps(&name, [(1, -1)]).steps("meet", [(1, between(random, 1, 3))]);
    }
    for judge in 0..judges {
        let (first, scale) = (random.below(switches), between(random, 1, 9));
        let offsets = [0, 1 + random.below(switches / 2 - 1), switches / 2 + random.below(switches / 2)];
        let (mut judge, mut wanted_off) = (builder.agent(format!("j{judge}")), 0);
        for offset in offsets {
            let sign = 2 * between(random, 0, 1) - 1;
            wanted_off += i64::from(sign < 0);
            judge.steps(format!("s{}", (first + offset) % switches), [(1, sign * scale)]);
        }
        judge.steps("meet", [(1, (wanted_off - 1) * scale)]);
    }
    builder.build().unwrap()
}

/// A party that takes place only if every guest has a chair and no two share one.
pub(super) fn seating(guests: usize, chairs: usize) -> Setting {
    let mut builder = Setting::builder();
    builder.agent("host").controls("party");
    for (guest, chair) in (0..guests).flat_map(|guest| (0..chairs).map(move |chair| (guest, chair))) {
        let seat = format!("{guest} on {chair}");
        builder.agent("host").controls(&seat);
        builder.agent(format!("guest {guest}")).steps(&seat, [(1, 1)]);
        for other in 0..guest {
            let mut rule = builder.agent(format!("{guest} or {other} on {chair}"));
            rule.steps("party", [(1, 1)]).steps(&seat, [(1, -1)]).steps(format!("{other} on {chair}"), [(1, -1)]);
        }
    }
    (0..guests).for_each(|guest| _ = builder.agent(format!("guest {guest}")).steps("party", [(1, -1)]));
    builder.build().unwrap()
}

//! Stable clubs.

use std::collections::HashMap;
use std::num::NonZeroU64;

use concessions::incentives::{Portion, Sharing, Standing, examine};
use concessions::model::{AgentId, TotalId};
use concessions::reductions::generate::Family;
use concessions::{Error, Options, Outcome, Rational, Setting, clubs};
use seeds::Dice;

use super::{Extras, finite_setting, li_and_rus, members, outcomes};
use crate::after_polls;
use crate::{setting, stopped};

/// Every outcome at which the club and each outsider hold their least best replies.
fn equilibria(setting: &Setting, table: &[(Outcome, Vec<Rational>)], club: usize) -> Vec<usize> {
    let outsiders = (0..setting.agents().len()).map(|agent| 1 << agent).filter(|agent| club & agent == 0);
    let mut content = vec![true; table.len()];
    for player in outsiders.chain([club]) {
        let theirs = |row: usize| -> Vec<_> {
            let others = setting.variables().filter(|&variable| player >> setting.owner(variable).index() & 1 == 0);
            others.map(|variable| &table[row].0[variable]).collect()
        };
        let worth = |row: usize| members(player).iter().map(|agent| &table[row].1[agent.index()]).sum::<Rational>();
        let mut replies = HashMap::new();
        for row in 0..table.len() {
            let best = replies.entry(theirs(row)).or_insert(row);
            if worth(row) > worth(*best) {
                *best = row;
            }
        }
        (0..table.len()).for_each(|row| content[row] &= replies[&theirs(row)] == row);
    }
    (0..table.len()).filter(|&row| content[row]).collect()
}

/// Whether `agent` would leave or join, given everybody's utilities under each club that has an equilibrium.
pub fn moves(under: &[Option<Vec<Rational>>], club: usize, agent: usize, sharing: Sharing) -> Option<bool> {
    let has = |club: usize, agent: usize| Some(&under[club].as_ref()?[agent]);
    let surplus = |club: usize| {
        let each =
            members(club).into_iter().map(|m| Some(has(club, m.index())? - has(club ^ 1 << m.index(), m.index())?));
        each.sum::<Option<Rational>>()
    };
    let moved = club ^ 1 << agent;
    Some(match sharing {
        Sharing::None => has(moved, agent)? > has(club, agent)?,
        _ if moved < club => surplus(club)?.is_negative(),
        _ => surplus(moved)?.is_positive(),
    })
}

/// Checks the list against `under`, and counts the stable clubs.
pub fn check_list(setting: &Setting, under: &[Option<Vec<Rational>>], sharing: Sharing, seed: u64) -> usize {
    let (mut stable, mut undecided, mut unsolved) = (Vec::new(), Vec::new(), Vec::new());
    for club in (0..under.len()).filter(|club| club.count_ones() != 1) {
        let moves: Vec<_> = setting.agents().map(|agent| moves(under, club, agent.index(), sharing)).collect();
        match &under[club] {
            None => unsolved.push(members(club)),
            _ if club == 0 || moves.contains(&Some(true)) => {}
            _ if moves.contains(&None) => undecided.push(members(club)),
            Some(utilities) => stable.push((-utilities.iter().sum::<Rational>(), members(club), utilities)),
        }
    }
    stable.sort();
    [&mut undecided, &mut unsolved].into_iter().for_each(|list| list.sort_by_key(|club| (club.len(), club.clone())));

    let found = clubs(setting, sharing, &Options::default().with_threads(1 + seed as usize % 2)).unwrap();
    let (count, options) = (NonZeroU64::new(1 + seed % 5).unwrap(), Options::default().with_threads(1));
    let portion = |number| Portion::examine(setting, sharing, number, count, &options).unwrap();
    let portions = (0..count.get()).rev().map(portion).collect();
    assert_eq!(Portion::join(setting, sharing, portions, &options).unwrap(), found, "seed {seed}");
    let listed =
        found.stable.iter().map(|club| (-&club.standing.welfare, club.members.clone(), &club.standing.utilities));
    assert_eq!(listed.collect::<Vec<_>>(), stable, "seed {seed}");
    assert_eq!(found.undecided, undecided, "seed {seed}");
    assert_eq!(found.unsolved.iter().map(|club| club.members.clone()).collect::<Vec<_>>(), unsolved, "seed {seed}");
    assert_eq!(found.extremes.equilibrium.map(|at| at.utilities), under[0]);
    assert_eq!(found.extremes.cooperative.map(|at| at.utilities), under[under.len() - 1]);
    assert_eq!((found.examined as usize, found.remaining), (under.len() - setting.agents().len() - 1, 0));
    stable.len()
}

#[test]
fn clubs_agree_with_brute_force() {
    let (mut stable, mut with_totals, mut with_unsolved) = (0, 0, 0);
    for seed in 0..seeds::scaled(200) {
        let dice = &mut Dice::new(seed);
        let (agents, extras) = (dice.within(2, 4), dice.pick(&[Extras::Nothing, Extras::Totals, Extras::Totals]));
        let setting = &finite_setting(dice, agents, extras);
        let table: Vec<_> = outcomes(setting).into_iter().map(|at| (at.clone(), at.utilities(setting))).collect();
        let all: Vec<_> = (0..1 << agents).map(|club| equilibria(setting, &table, club)).collect();
        // Among several equilibria, which one is taken is the search's own affair.
        if all.iter().any(|rows| rows.len() > 1) {
            continue;
        }
        let under: Vec<_> = all.iter().map(|rows| rows.first().map(|&row| table[row].1.clone())).collect();
        with_totals += usize::from(extras == Extras::Totals);
        with_unsolved += usize::from(under.contains(&None));
        for sharing in [Sharing::None, Sharing::Transfers] {
            stable += check_list(setting, &under, sharing, seed);
            let club = dice.within(1, (1 << agents) - 1) as usize;
            let found = examine(setting, &members(club), sharing, &Options::default().with_threads(1)).unwrap();
            for (agent, gain) in found.gains.iter().enumerate() {
                assert_eq!(
                    gain.as_ref().map(Rational::is_positive),
                    moves(&under, club, agent, sharing),
                    "seed {seed}"
                );
            }
        }
    }
    assert!(stable > 200 && with_totals > 40 && with_unsolved > 0, "{stable}, {with_totals}, {with_unsolved}");
}

#[test]
fn li_and_rus_have_one_stable_club_and_the_emissions_of_their_table_b6() {
    let game = li_and_rus();
    let found = clubs(&game, Sharing::None, &Options::default()).unwrap();
    let [club] = &found.stable[..] else { panic!("{} clubs are stable", found.stable.len()) };
    assert_eq!(club.members.iter().map(|&member| game.agent_name(member)).collect::<Vec<_>>(), ["2", "4", "5", "6"]);
    let emissions = |at: &Standing| format!("{:.4e}", at.outcome.total(&game, TotalId::new(0)).to_f64());
    assert_eq!(emissions(found.extremes.equilibrium.as_ref().unwrap()), "2.7938e6");
    assert_eq!(emissions(found.extremes.cooperative.as_ref().unwrap()), "2.5867e6");
    assert_eq!(emissions(&club.standing), "2.7273e6");
    assert_eq!(format!("{:.3}", found.extremes.share(&club.standing).unwrap().to_f64()), "0.316");
    assert_eq!(examine(&game, &club.members, Sharing::None, &Options::default()).unwrap().is_stable(), Some(true));
}

#[test]
fn an_examination_says_by_how_much() {
    // Together they do both: A has 3 - 4 and B has 9 - 2. Alone they do nothing.
    let pair = setting(
        r#"(name: "A", controls: [(name: "a")], utility: {"a": Steps([(1, -4)]), "b": Steps([(1, 3)])}),
           (name: "B", controls: [(name: "b")], utility: {"a": Steps([(1, 9)]), "b": Steps([(1, -2)])})"#,
    );
    let look = |club, sharing| examine(&pair, &members(club), sharing, &Options::default()).unwrap();
    let gains = |gains: [i32; 2]| gains.map(|gain| Some(Rational::from(gain)));
    assert_eq!(look(0b11, Sharing::None).gains, gains([1, -7]));
    assert_eq!(look(0b11, Sharing::None).leavers(), [AgentId::new(0)]);
    assert_eq!(look(0b11, Sharing::Transfers).gains, gains([-3, -3]));
    assert_eq!(look(0b01, Sharing::None).joiners(), [AgentId::new(1)]);

    let late = examine(&pair, &members(0b11), Sharing::None, &stopped()).unwrap();
    assert!(late.is_stopped && late.is_stable().is_none() && late.unsolved.is_empty());
}

#[test]
fn a_stopped_list_has_the_small_clubs_and_counts_the_rest() {
    let game = li_and_rus();
    let stopped =
        |polls| clubs(&game, Sharing::None, &Options::default().with_threads(1).with_stop(after_polls(polls)));
    let mut later_and_later = (37..).map(|step| stopped(1.2f64.powi(step) as u64).unwrap());
    let found = later_and_later.find(|found| found.complete_to >= 4).unwrap();
    assert_eq!((found.is_stopped, found.complete_to, found.stable.len()), (true, 4, 1));
    assert!(found.remaining > 0 && found.examined + found.remaining == 1013);
}

#[test]
fn an_endless_list_is_refused_but_one_club_is_examined() {
    let farms = Family::Farms.generate(70, 2, 1).unwrap();
    let refusal = clubs(&farms, Sharing::None, &Options::default());
    assert!(matches!(refusal, Err(Error::TooManyClubs { agents: 70, .. })));
    let found = examine(&farms, &[AgentId::new(69), AgentId::new(68)], Sharing::None, &Options::default()).unwrap();
    assert!(found.gains.len() == 70 && found.gains.iter().all(Option::is_some));
}

#[test]
fn a_missing_portion_remains_and_a_repeated_one_is_refused() {
    let (setting, options, count) = (li_and_rus(), Options::default(), NonZeroU64::new(3).unwrap());
    let first = Portion::examine(&setting, Sharing::None, 0, count, &options).unwrap();
    let join = |sharing, portions| Portion::join(&setting, sharing, portions, &options);
    let (some, all) =
        (join(Sharing::None, vec![first.clone()]).unwrap(), clubs(&setting, Sharing::None, &options).unwrap());
    assert_eq!((some.examined, some.remaining), (all.examined.div_ceil(3), all.examined - first.examined()));
    assert!(some.is_stopped && some.complete_to >= 2);
    assert!(matches!(join(Sharing::None, vec![first.clone(), first.clone()]), Err(Error::Portions)));
    assert!(matches!(join(Sharing::Transfers, vec![first]), Err(Error::Portions)));
}

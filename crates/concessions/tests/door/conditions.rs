//! Explanations of version 2: reserves and limits, what they cost, and how they conflict.

use std::collections::BTreeMap;

use concessions::model::{AgentId, Limit};
use concessions::{
    Amount, Ceiling, Condition, Conflict, Error, Explanation, Goal, Options, Rational, Setting, Verdict, explain, solve,
};
use seeds::{Dice, joint_setting};

use crate::tables::Tables;
use crate::{after_polls, number};

fn reserves(setting: &Setting) -> Vec<Condition> {
    setting.agents().filter(|&agent| setting.has_veto(agent)).map(Condition::Reserve).collect()
}

fn limits(setting: &Setting) -> Vec<Condition> {
    setting.limits().map(|(total, limit, _)| Condition::Limit(total, limit)).collect()
}

fn without(conditions: &[Condition], one: Condition) -> Vec<Condition> {
    conditions.iter().copied().filter(|&other| other != one).collect()
}

fn exactly(amount: impl Into<Rational> + Clone) -> Amount {
    Amount::Between(amount.clone().into(), amount.into())
}

/// Holds one setting's explanation to its tables. One that was stopped need only say nothing false.
struct Audit<'a> {
    tables: &'a Tables,
    setting: &'a Setting,
    /// How often each kind of finding has come up.
    seen: &'a mut BTreeMap<&'static str, usize>,
}

impl Audit<'_> {
    fn note(&mut self, kind: &'static str, has_come_up: bool) {
        *self.seen.entry(kind).or_default() += usize::from(has_come_up);
    }

    fn best(&self, conditions: &[Condition]) -> Option<i64> {
        self.tables.most(conditions, |levels| self.tables.welfare(levels))
    }

    fn amount(&self, amount: &Amount, truth: i64, is_stopped: bool) {
        let holds = match amount {
            Amount::Between(least, most) if is_stopped => (least..=most).contains(&&truth.into()),
            Amount::AtLeast(least) if is_stopped => *least <= truth.into(),
            _ => *amount == exactly(truth),
        };
        assert!(holds, "{amount:?} is not {truth} in {:?}", self.setting);
    }

    fn run(&mut self, options: &Options) {
        let setting = self.setting;
        match explain(setting, options) {
            Ok(explanation) => {
                self.welfares(&explanation);
                self.payments(&explanation);
                self.conflict(explanation.conflict.as_ref(), explanation.is_stopped);
                self.note("stopped", explanation.is_stopped);
            }
            Err(Error::Impasse(impasse)) => {
                assert!(impasse.is_stopped || self.best(&limits(setting)).is_none(), "{setting:?}");
                self.conflict(impasse.conflict.as_ref(), impasse.is_stopped);
                self.note("impasse", true);
            }
            Err(error) => panic!("{error} in {setting:?}"),
        }
    }

    fn welfares(&mut self, explanation: &Explanation) {
        let (tables, setting) = (self.tables, self.setting);
        let Explanation { best, unconstrained, accounts, limit_costs, is_stopped, .. } = explanation;
        let all = [reserves(setting), limits(setting)].concat();
        let (agreed, top) = (self.best(&all), self.best(&limits(setting)).unwrap());
        let levels = tables.levels(&unconstrained.outcome);
        assert!(limits(setting).into_iter().all(|limit| tables.room(limit, &levels) >= 0));
        assert_eq!(unconstrained.ceiling, Ceiling::Reached(tables.welfare(&levels).into()));
        assert!(tables.welfare(&levels) == top || *is_stopped && unconstrained.unproven.is_some(), "{setting:?}");
        if !is_stopped {
            assert_eq!(best.value(), agreed.map(Rational::from), "{setting:?}");
            assert_eq!(explanation.cost().is_some(), agreed.is_some());
            assert_eq!(unconstrained.holdouts().is_empty(), agreed == Some(top), "{setting:?}");
        }
        if let Some((least, most)) = explanation.cost().map(|cost| cost.into_inner()) {
            self.amount(&Amount::Between(least, most), agreed.map_or(0, |agreed| top - agreed), *is_stopped);
        }
        let Some(levels) = best.deal().map(|deal| tables.levels(deal.outcome())) else { return };
        assert_eq!((accounts.len(), limit_costs.len()), (setting.agents().len(), limits(setting).len()));
        for (agent, account) in accounts.iter().enumerate() {
            let sources = [&account.own, &account.from_others, &account.from_issues, &account.from_totals];
            assert_eq!(sources.map(Clone::clone), tables.sources(agent, &levels).map(Rational::from));
            assert_eq!(account.gain, tables.gain(agent, &levels).into());
        }
        for found in limit_costs {
            let limit = Condition::Limit(found.total, found.limit);
            let cost = self.best(&without(&all, limit)).unwrap() - agreed.unwrap();
            self.amount(&found.cost, cost, *is_stopped);
            self.note("a limit that costs with room to spare", cost > 0 && tables.room(limit, &levels) > 0);
        }
        self.note("negative welfare", agreed < Some(0));
    }

    fn payments(&mut self, Explanation { unconstrained, .. }: &Explanation) {
        let (setting, levels) = (self.setting, self.tables.levels(&unconstrained.outcome));
        let gain = |agent: AgentId| self.tables.gain(agent.index(), &levels);
        let mut losers: Vec<_> = setting.agents().filter(|&a| setting.has_veto(a) && gain(a) < 0).collect();
        losers.sort_by_key(|&agent| gain(agent));
        assert_eq!(unconstrained.holdouts(), losers);
        let won: i64 = setting.agents().map(|agent| gain(agent).max(0)).sum();
        let lost: i64 = losers.iter().map(|&agent| -gain(agent)).sum();
        assert_eq!(unconstrained.shortfall, (lost - won).max(0).into());
        for (agent, paid) in setting.agents().zip(&unconstrained.payments) {
            let due = match gain(agent) {
                _ if lost > won => Rational::ZERO,
                gain @ 1.. => Rational::new(-gain * lost, won),
                gain => (if setting.has_veto(agent) { -gain } else { 0 }).into(),
            };
            assert_eq!(*paid, due);
        }
        self.note("side payments", 0 < lost && lost <= won);
        self.note("shortfall", lost > won);
    }

    fn conflict(&mut self, conflict: Option<&Conflict>, is_stopped: bool) {
        let setting = self.setting;
        let Some(conflict) = conflict else {
            assert!(is_stopped || self.best(&[reserves(setting), limits(setting)].concat()).is_some());
            return;
        };
        let set: Vec<_> = conflict.members.iter().map(|member| member.condition).collect();
        assert_eq!(self.best(&set), None, "{setting:?}");
        assert!(is_stopped || conflict.is_minimal(), "{setting:?}");
        for member in &conflict.members {
            match self.tables.most(&without(&set, member.condition), |at| self.tables.room(member.condition, at)) {
                Some(room) => self.amount(&member.give, -room, is_stopped),
                None => assert!(matches!(member.give, Amount::AtLeast(_)), "{setting:?}"),
            }
        }
        self.note("a conflict of three or more", set.len() > 2);
    }
}

/// Audits `cases` settings, and requires that each kind of finding in `wanted` comes up in one of a hundred.
fn audit(cases: u64, options: impl Fn(&mut Dice) -> Options, wanted: &[&str]) {
    let mut seen = BTreeMap::new();
    for seed in 0..seeds::scaled(cases) {
        let dice = &mut Dice::new(seed);
        let tables = Tables::draw(dice);
        Audit { tables: &tables, setting: &tables.setting(), seen: &mut seen }.run(&options(dice).with_threads(1));
    }
    assert!(wanted.iter().all(|kind| seen[kind] as u64 >= cases / 100), "{seen:?}");
}

#[test]
fn every_figure_agrees_with_brute_force() {
    let costs = ["a limit that costs with room to spare", "negative welfare", "side payments", "shortfall"];
    audit(2000, |_| Options::default(), &[&costs[..], &["impasse", "a conflict of three or more"]].concat());
}

#[test]
fn wherever_it_is_stopped_it_says_only_what_is_true() {
    let after_some_polls =
        |dice: &mut Dice| Options::default().with_stop(after_polls(dice.pick(&[0, 1, 2, 3, 5, 8, 13, 21, 34, 55])));
    audit(1000, after_some_polls, &["stopped", "impasse"]);
}

/// Whether any outcome meets the members of `conflict`, once the one at `index` has given `amount`.
fn is_met(setting: &Setting, conflict: &Conflict, index: usize, amount: Rational) -> Option<bool> {
    let mut eased = setting.clone();
    for condition in [reserves(setting), limits(setting)].concat() {
        let place = conflict.members.iter().position(|member| member.condition == condition);
        let by = if place == Some(index) { amount.clone() } else { Rational::ZERO };
        let level = condition.level(setting);
        match condition {
            Condition::Reserve(agent) if place.is_none() => eased.set_veto(agent, false),
            Condition::Reserve(agent) => eased.set_reserve(agent, Some(level - by)),
            Condition::Limit(total, Limit::Min) => eased.set_limit(total, Limit::Min, place.map(|_| level - by)),
            Condition::Limit(total, Limit::Max) => eased.set_limit(total, Limit::Max, place.map(|_| level + by)),
        }
    }
    solve(&eased, &Goal::Welfare, &Options::default().with_threads(1))
        .ok()
        .map(|answer| answer.verdict != Verdict::None)
}

#[test]
fn along_lines_each_member_must_give_just_as_far_as_is_said() {
    let (options, hair, mut members) = (Options::default().with_threads(1), number("1e-6"), 0);
    for seed in 0..seeds::scaled(1000) {
        let setting = joint_setting(&mut Dice::new(seed));
        if setting.classify().piecewise_linear().is_err() || solve(&setting, &Goal::Welfare, &options).is_err() {
            continue;
        }
        let conflict = match explain(&setting, &options) {
            Ok(explanation) => {
                let is_costly = explanation.cost().is_some_and(|cost| cost.start().is_positive());
                assert!(!is_costly || !explanation.unconstrained.holdouts().is_empty(), "{setting:?}");
                explanation.conflict
            }
            Err(Error::Impasse(impasse)) => impasse.conflict,
            Err(error) => panic!("{error} in {setting:?}"),
        };
        let Some(conflict) = conflict.filter(Conflict::is_minimal) else { continue };
        for (index, member) in conflict.members.iter().enumerate() {
            let Amount::Between(least, most) = &member.give else { unreachable!() };
            assert_ne!(is_met(&setting, &conflict, index, most + &hair), Some(false), "{setting:?}");
            assert_ne!(is_met(&setting, &conflict, index, most.clone()), Some(member.is_strict), "{setting:?}");
            if *least > hair {
                assert_ne!(is_met(&setting, &conflict, index, least - &hair), Some(true), "{setting:?}");
            }
            members += 1;
        }
    }
    assert!(members > 100, "{members}");
}

fn explained(fields: &str) -> Explanation {
    explain(&Setting::from_ron(&format!("Setting(version: 2, {fields})")).unwrap(), &Options::default()).unwrap()
}

#[test]
fn a_limit_that_alone_bounds_the_welfare_costs_without_bound() {
    let explanation = explained(
        r#"agents: [(name: "A", controls: [(name: "a")], utility: {"t": Linear([(1, 1)])})],
           totals: [(name: "t", of: {"a": Linear([(1, 1)])}, min: 1, max: 5)]"#,
    );
    let costs: Vec<_> = explanation.limit_costs.into_iter().map(|limit| limit.cost).collect();
    assert_eq!(costs, [exactly(0), Amount::Infinite]);
}

#[test]
fn an_endless_ceiling_through_a_total_names_who_refuses() {
    let explanation = explained(
        r#"agents: [(name: "A", reserve: -50, controls: [(name: "a")], utility: {"a": Linear([(1, -1)])}),
                    (name: "B", utility: {"t": Linear([(1, 3)])})],
           totals: [(name: "t", of: {"a": 1})]"#,
    );
    assert!(matches!(explanation.unconstrained.ceiling, Ceiling::Unbounded(_)));
    assert_eq!(
        (explanation.best.value(), explanation.unconstrained.holdouts()),
        (Some(100.into()), vec![AgentId::new(0)])
    );
}

#[test]
fn a_reserve_that_is_only_approached_must_give_more_than_its_distance() {
    let explanation = explained(
        r#"agents: [(name: "A", controls: [(name: "a", max: 9)], utility: {"a": Steps([(4, -1)])}),
                    (name: "B", reserve: 5, utility: {"a": Linear([(1, 1)])})]"#,
    );
    let gives: Vec<_> = explanation.conflict.unwrap().members.into_iter().map(|m| (m.give, m.is_strict)).collect();
    assert_eq!(gives, [(exactly(1), false), (exactly(1), true)]);
}

#[test]
fn two_who_conflict_are_found_among_hundreds() {
    let mut builder = Setting::builder();
    builder.issue("site", ["north", "south"]);
    for index in 0..500 {
        let scores = match index {
            123 => [("north", 7), ("south", -2)],
            321 => [("north", -3), ("south", 7)],
            _ => [("north", index % 5), ("south", index % 7)],
        };
        builder.agent(index.to_string()).options("site", scores);
    }
    let conflict = explain(&builder.build().unwrap(), &Options::default()).unwrap().conflict.unwrap();
    let found: Vec<_> = conflict.members.into_iter().map(|member| (member.condition, member.give)).collect();
    assert_eq!(
        found,
        [(123, 2), (321, 3)].map(|(agent, give)| (Condition::Reserve(AgentId::new(agent)), exactly(give)))
    );
}

//! The search for a conflict with no member to spare.
//!
//! This is a deletion filter that takes out whole runs of conditions. A run doubles while the rest still conflicts,
//! and halves when it does not, so k members among n conditions take about k·log n solves. A single condition is
//! tested by making the most of it under the rest, which also says how far it must give. So if all n are members,
//! it takes little more than n.

use std::cmp::Reverse;

use concessions_model::{Answer, Goal, Outcome, Rational, Setting, Verdict};

use super::amount::{Amount, Supremum};
use super::condition::{Condition, Excerpt};
use super::conflict::{Conflict, Member};
use crate::inquiry::Inquiry;

impl Conflict {
    /// The conflict in a setting with no deal. `unconstrained` is an outcome that keeps the limits, and the reserves
    /// that it meets best are taken out first.
    pub(super) fn among_all(setting: &Setting, unconstrained: Option<&Outcome>, inquiry: &mut Inquiry) -> Self {
        let mut vetoes: Vec<_> = setting.agents().filter(|&agent| setting.has_veto(agent)).collect();
        if let Some(utilities) = unconstrained.map(|outcome| outcome.utilities(setting)) {
            vetoes.sort_by_cached_key(|&agent| Reverse(&utilities[agent.index()] - setting.reserve(agent)));
        }
        let conditions = vetoes.into_iter().map(Condition::Reserve).chain(limits(setting)).collect();
        Filter { setting, inquiry, quorums: (0..setting.quorums().len()).collect() }.run(conditions)
    }

    /// The conflict in a setting in which no outcome keeps the limits.
    pub(super) fn among_limits(setting: &Setting, inquiry: &mut Inquiry) -> Self {
        Filter { setting, inquiry, quorums: Vec::new() }.run(limits(setting).collect())
    }
}

fn limits(setting: &Setting) -> impl Iterator<Item = Condition> {
    setting.limits().map(|(total, limit, _)| Condition::Limit(total, limit))
}

struct Filter<'a> {
    setting: &'a Setting,
    inquiry: &'a mut Inquiry,
    /// The quorums that count as part of the set.
    quorums: Vec<usize>,
}

impl Filter<'_> {
    /// `set` conflicts, and it does after every step.
    fn run(&mut self, mut set: Vec<Condition>) -> Conflict {
        let needs_quorums = self.drop_spare_quorums(&set);
        // These are the first of `set`. The first `stale` of them were measured against a larger set.
        let mut members = Vec::new();
        let mut stale = 0;
        let mut run = set.len() / 2;
        while members.len() < set.len() && !self.inquiry.is_out_of_time() {
            let next = members.len();
            run = run.clamp(1, set.len() - next);
            let rest = [&set[..next], &set[next + run..]].concat();
            let is_spare = if run == 1 {
                members.extend(self.measure(set[next], &rest));
                members.len() == next
            } else {
                self.meet(&rest).is_some_and(|answer| answer.verdict == Verdict::None)
            };
            if is_spare {
                set = rest;
                stale = next;
                run *= 2;
            } else {
                run /= 2;
            }
        }
        members.extend(set[members.len()..].iter().map(|&condition| Member::at_most(condition, None)));
        for (index, member) in members[..stale].iter_mut().enumerate() {
            *member = self.measure_again(member, &set, index);
        }
        members.sort_by_key(|member| member.condition);
        Conflict { members, quorums: self.quorums.clone(), needs_quorums }
    }

    /// Says whether each that is left was shown to be needed. It then is beside any part of `set` too.
    fn drop_spare_quorums(&mut self, set: &[Condition]) -> bool {
        let mut are_needed = true;
        for place in (0..self.quorums.len()).rev() {
            let quorum = self.quorums.remove(place);
            let verdict =
                if self.inquiry.is_out_of_time() { None } else { self.meet(set).map(|answer| answer.verdict) };
            if verdict != Some(Verdict::None) {
                are_needed &= verdict.is_some_and(|verdict| verdict.deal().is_some());
                self.quorums.insert(place, quorum);
            }
        }
        are_needed
    }

    /// Looks for any outcome that meets `conditions`.
    fn meet(&mut self, conditions: &[Condition]) -> Option<Answer> {
        let Excerpt { setting, objective } = Excerpt::new(self.setting, conditions, &self.quorums, None);
        self.inquiry.ask(&setting, &Goal::AtLeast(-Rational::ONE), objective, None)
    }

    /// How far `condition` must give under `rest`, unless that conflicts by itself.
    fn measure(&mut self, condition: Condition, rest: &[Condition]) -> Option<Member> {
        let Excerpt { setting, objective } = Excerpt::new(self.setting, rest, &self.quorums, Some(condition));
        let Some(nearest) = self.inquiry.ask(&setting, &Goal::Welfare, objective, None) else {
            return match self.meet(rest).map(|answer| answer.verdict) {
                Some(Verdict::None) => None,
                other => {
                    let room = other.and_then(|other| Some(condition.room(self.setting, other.deal()?.outcome())));
                    Some(Member::at_most(condition, room.map(|room| -room)))
                }
            };
        };
        let threshold = Supremum::exactly(&condition.threshold(self.setting));
        let give = Amount::difference(&threshold, &Supremum::of(&nearest));
        let is_strict = matches!(nearest.verdict, Verdict::Unattained(..));
        (nearest.verdict != Verdict::None).then_some(Member { condition, give, is_strict })
    }

    /// Measures `member`, which is at `index`, against the final `set`. What was enough for a larger set still is.
    fn measure_again(&mut self, member: &Member, set: &[Condition], index: usize) -> Member {
        let rest = || [&set[..index], &set[index + 1..]].concat();
        let measured = if self.inquiry.is_out_of_time() { None } else { self.measure(member.condition, &rest()) };
        let enough = if let Amount::Between(_, most) = &member.give { Some(most.clone()) } else { None };
        let known = Member::at_most(member.condition, enough);
        match measured {
            Some(measured) => Member { give: measured.give.and(known.give), ..measured },
            None => known,
        }
    }
}

impl Member {
    fn at_most(condition: Condition, most: Option<Rational>) -> Self {
        let give = most.map_or(Amount::UNKNOWN, |most| Amount::Between(Rational::ZERO, most));
        Self { condition, give, is_strict: false }
    }
}

//! The outcomes that first leave a path within a range of choices, as a setting of their own.

use std::ops::Range;
use std::rc::Rc;

use concessions_model::walk::Utility;
use concessions_model::{AgentId, Limit, Objective, Outcome, Rational, Setting, SettingBuilder};

use crate::finite::{Menu, Path};
use crate::inquiry;

pub(super) struct Region {
    path: Rc<Path>,
    forks: Range<usize>,
    /// The levels that the first choice of `forks` does not take.
    banned: Vec<usize>,
}

impl Region {
    pub fn new(path: Rc<Path>, forks: Range<usize>) -> Self {
        Self { path, forks, banned: Vec::new() }
    }

    /// The levels that `choice` may take, which is not before the first fork.
    fn levels(&self, menu: &Menu, choice: usize) -> impl Iterator<Item = usize> + Clone {
        let is_first = choice == self.forks.start;
        // With one fork, the path's own level is ruled out here, and the setting needs no row for that.
        let is_banned =
            move |level| self.banned.contains(&level) || self.forks.len() == 1 && level == self.path[choice];
        (0..menu.choices[choice].levels.len()).filter(move |&level| !(is_first && is_banned(level)))
    }

    pub fn is_empty(&self, menu: &Menu) -> bool {
        self.forks.clone().all(|choice| self.levels(menu, choice).all(|level| level == self.path[choice]))
    }

    /// The choice at which `member` leaves the path, and the regions of the outcomes that do not leave it just so.
    pub fn without_those_like(self, member: &Path) -> (usize, [Self; 3]) {
        let Self { path, forks, banned } = self;
        let fork = forks.clone().find(|&choice| member[choice] != path[choice]).expect("a member leaves the path");
        let mut others_there = if fork == forks.start { banned.clone() } else { Vec::new() };
        others_there.push(member[fork]);
        let regions = [(forks.start..fork, banned), (fork..fork + 1, others_there), (fork + 1..forks.end, Vec::new())];
        (fork, regions.map(|(forks, banned)| Self { path: path.clone(), forks, banned }))
    }

    /// The setting whose issues are the choices from the first fork on, and `objective` for it. Its agents, issues and
    /// totals are named by number.
    pub fn setting(&self, menu: &Menu, objective: &Objective) -> (Setting, Objective) {
        let (whole, mut builder) = (menu.setting, Setting::builder());
        for agent in whole.agents() {
            let mut copy = builder.agent(agent.index().to_string());
            copy.veto(whole.has_veto(agent)).reserve(whole.reserve(agent));
            // The menu holds the terms on variables and issues.
            let Utility { on_variables: _, on_issues: _, on_totals, interactions: _ } = whole.utility_of(agent);
            for term in on_totals {
                copy.curve(format!("total {}", term.total.index()), term.curve.clone());
            }
        }
        for total in whole.totals() {
            let mut copy = builder.total(format!("total {}", total.index()));
            copy.start(whole.start(total));
            whole.limit(total, Limit::Min).inspect(|&min| _ = copy.min(min));
            whole.limit(total, Limit::Max).inspect(|&max| _ = copy.max(max));
        }
        for quorum in whole.quorums() {
            builder.quorum(quorum.votes.iter().map(|(agent, votes)| (agent.index().to_string(), votes)), &quorum.min);
        }
        for (number, choice) in menu.choices.iter().enumerate().skip(self.forks.start) {
            let levels: Vec<_> = self.levels(menu, number).map(|level| (level.to_string(), level)).collect();
            let issue = number.to_string();
            builder.issue(&issue, levels.iter().map(|(name, _)| name));
            for (place, &sum) in choice.sums.iter().enumerate() {
                let amounts = levels.iter().map(|(name, level)| (name.as_str(), &choice.levels[*level][place]));
                add(&mut builder, whole, sum, &issue, amounts);
            }
            if self.forks.len() > 1 && self.forks.contains(&number) {
                let others = levels.iter().filter(|(_, level)| *level != self.path[number]);
                builder.total("forks").min(1).options(&issue, others.map(|(name, _)| (name, 1)));
            }
        }
        builder.issue("fixed", ["so"]);
        for (sum, amount) in menu.sums(&self.path[..self.forks.start]).iter().enumerate() {
            add(&mut builder, whole, sum, "fixed", std::iter::once(("so", amount)));
        }
        let setting = builder.build().expect("a region's setting is valid");
        let objective = inquiry::objective(&setting, |agent: AgentId| objective.weight(agent).clone());
        (setting, objective)
    }

    /// The path of an outcome of the region's setting.
    pub fn path(&self, menu: &Menu, outcome: &Outcome) -> Path {
        let open = (self.forks.start..self.path.len()).zip(outcome.choices());
        let levels = open.map(|(choice, option)| self.levels(menu, choice).nth(option.index()).expect("it is listed"));
        self.path[..self.forks.start].iter().copied().chain(levels).collect()
    }
}

/// Adds what the options of `issue` bring to one of the menu's sums.
fn add<'a>(
    builder: &mut SettingBuilder,
    whole: &Setting,
    sum: usize,
    issue: &str,
    amounts: impl Iterator<Item = (&'a str, &'a Rational)>,
) {
    let amounts = amounts.filter(|(_, amount)| !amount.is_zero());
    match sum.checked_sub(whole.agents().len()) {
        None => _ = builder.agent(sum.to_string()).options(issue, amounts),
        Some(total) => _ = builder.total(format!("total {total}")).options(issue, amounts),
    }
}

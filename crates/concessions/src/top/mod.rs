//! The best few deals that differ in somebody's utility.
//!
//! The outcomes that have not been listed are kept in disjoint regions, after Lawler, and the region with the best deal
//! gives the next. Taking that out leaves four regions at most. Outcomes that begin with different levels but the same
//! sums end alike, so only the first such beginning is followed up.

mod region;

use std::cmp::Reverse;
use std::collections::hash_map::Entry;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::hash::{BuildHasher, RandomState};
use std::rc::Rc;

use concessions_model::{Answer, Bound, Deal, Goal, Objective, Options, Rational, Setting, Verdict};
use region::Region;

use crate::Error;
use crate::finite::{Menu, Path};
use crate::inquiry::Inquiry;

struct Lister<'a> {
    setting: &'a Setting,
    menu: Menu<'a>,
    objective: &'a Objective,
    /// The regions, each with its best path once that is known. They are in order of the most that they may hold, with
    /// those that are solved first, and then the latest.
    regions: BTreeMap<(Rational, bool, usize), (Region, Option<Path>)>,
    added: usize,
    /// For a number of choices and a hash of their sums, the path whose beginning is followed up.
    beginnings: HashMap<(usize, u64), Rc<Path>>,
    hasher: RandomState,
    listed: Vec<Deal>,
    utilities: HashSet<Vec<Rational>>,
}

/// The answer to [`Goal::Welfare`], with up to `count` alternatives.
pub(crate) fn solve(setting: &Setting, count: usize, options: &Options, mut inquiry: Inquiry) -> Result<Answer, Error> {
    let (menu, objective) = (Menu::new(setting)?, &options.objective);
    let mut first = options.clone();
    first.gap.clone_from(&inquiry.gap);
    let mut answer = inquiry.solve(setting, &Goal::Welfare, &first)?;
    let mut lister = Lister {
        setting,
        menu,
        objective,
        regions: BTreeMap::new(),
        added: 0,
        beginnings: HashMap::new(),
        hasher: RandomState::new(),
        listed: Vec::new(),
        utilities: HashSet::new(),
    };
    if let (Verdict::Optimal(best) | Verdict::WithinGap(best, _), Some(bound)) = (&answer.verdict, answer.bound()) {
        let path = Rc::new(lister.menu.path(best.outcome()));
        lister.list(best.clone());
        lister.follow(&path, 0, &objective.value(best));
        let is_exact = lister.list_up_to(count, &mut inquiry)? && matches!(answer.verdict, Verdict::Optimal(_));
        // Within a gap, a later deal may be the better.
        lister.listed.sort_by_cached_key(|deal| Reverse(objective.value(deal)));
        let (best, bound) = (lister.listed[0].clone(), Bound::Value(bound));
        answer.verdict = match (inquiry.is_stopped, is_exact) {
            (true, _) => Verdict::Stopped(Some(best), bound),
            (false, true) => Verdict::Optimal(best),
            (false, false) => Verdict::WithinGap(best, bound),
        };
    }
    lister.listed.truncate(count);
    answer.alternatives = Some(lister.listed);
    answer.set_cause(inquiry.reason);
    answer.stats = inquiry.stats();
    Ok(answer)
}

impl Lister<'_> {
    /// Says whether the order is proven exactly.
    fn list_up_to(&mut self, count: usize, inquiry: &mut Inquiry) -> Result<bool, Error> {
        let mut is_exact = true;
        while self.listed.len() < count
            && let Some(((most, ..), (region, best))) = self.regions.pop_last()
        {
            if let Some(best) = best {
                self.take_out(region, Rc::new(best), &most);
                continue;
            }
            if inquiry.is_out_of_time() {
                break;
            }
            let (setting, objective) = region.setting(&self.menu, self.objective);
            let answer = inquiry.solve(&setting, &Goal::Welfare, &inquiry.options(objective, None))?;
            if inquiry.is_stopped {
                break;
            }
            is_exact &= !matches!(answer.verdict, Verdict::WithinGap(..));
            if let Some((deal, value)) = answer.deal().zip(answer.value()) {
                let best = region.path(&self.menu, deal.outcome());
                self.add(value, region, Some(best));
            }
        }
        Ok(is_exact)
    }

    fn add(&mut self, most: Rational, region: Region, best: Option<Path>) {
        if !region.is_empty(&self.menu) {
            self.added += 1;
            self.regions.insert((most, best.is_some(), self.added), (region, best));
        }
    }

    fn list(&mut self, deal: Deal) {
        if self.utilities.insert(deal.utilities().to_vec()) {
            self.listed.push(deal);
        }
    }

    /// Lists `best`, which is worth `value`, and keeps the rest of its region.
    fn take_out(&mut self, region: Region, best: Rc<Path>, value: &Rational) {
        Deal::new(self.setting, self.menu.outcome(&best)).into_iter().for_each(|deal| self.list(deal));
        let (fork, others) = region.without_those_like(&best);
        others.into_iter().for_each(|other| self.add(value.clone(), other, None));
        self.follow(&best, fork + 1, value);
    }

    /// Adds the outcomes that share the first `shared` levels of `path` but not all, up to where they would begin like
    /// some that have been added before.
    fn follow(&mut self, path: &Rc<Path>, shared: usize, value: &Rational) {
        let Self { menu, hasher, beginnings, .. } = self;
        let mut sums = menu.sums(&path[..shared]);
        let mut hash = sums.iter().enumerate().fold(0, |hash, entry| hash ^ hasher.hash_one(entry));
        let mut end = shared;
        while end < path.len() {
            match beginnings.entry((end, hash)) {
                Entry::Occupied(earlier) if menu.sums(&earlier.get()[..end]) == sums => break,
                entry => _ = entry.or_insert_with(|| path.clone()),
            }
            for (sum, amount) in menu.choices[end].amounts(path[end]) {
                hash ^= hasher.hash_one((sum, &sums[sum]));
                sums[sum] += amount;
                hash ^= hasher.hash_one((sum, &sums[sum]));
            }
            end += 1;
        }
        self.add(value.clone(), Region::new(path.clone(), shared..end), None);
    }
}

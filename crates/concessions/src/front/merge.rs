//! The front of a finite setting, built one choice at a time after Nemhauser and Ullmann.
//!
//! A *state* is what the choices so far add up to. Of two with the same totals, one that gives no party more can lead to
//! no new point. So the states stay about as few as the points of the front, however many outcomes there are. Where they
//! do not, this gives up.

use std::cmp::Reverse;
use std::ops::Add;

use concessions_model::walk::Utility;
use concessions_model::{AgentId, BigInt, Deal, Limit, Rational, Setting, Stop};

use super::staircase::Kept;
use super::walk::utilities;
use crate::finite::{self, Menu};

/// The most numbers that the states may hold at once.
const MOST_NUMBERS: usize = 1 << 23;
/// An addition, with its share of the sorting, counts as this many comparisons.
const ADDITION: usize = 8;

/// The menu in whole numbers. A state has the totals, then the parties' sums, and last the sum of the other agents'.
struct Table<N> {
    totals: usize,
    /// For each choice, what each level adds to each entry.
    levels: Vec<Vec<Vec<N>>>,
    /// After each choice, the least and the most that an entry can be if the rest is to make a deal of it.
    ranges: Vec<Vec<[Option<N>; 2]>>,
}

/// One deal for each point, unless the setting is not finite, that takes more than `most_work` comparisons, or the time
/// is up.
pub(crate) fn merged(setting: &Setting, parties: &[AgentId], most_work: usize, stop: &Stop) -> Option<Vec<Deal>> {
    let menu = &Menu::new(setting).ok()?;
    let table = Table::new(menu, parties, most_work)?;
    let paths = match table.in_words() {
        Some(table) => table.paths(most_work, stop)?,
        None => table.paths(most_work, stop)?,
    };
    let mut deals = Vec::new();
    for path in paths.iter().take_while(|_| !stop.is_due()) {
        deals.extend(Deal::new(setting, menu.outcome(path)).ok());
    }
    if table.totals > 0 {
        deals = undominated(deals, parties, stop);
    }
    (!stop.is_due()).then_some(deals)
}

/// The deals that no other dominates. Of those that give the parties the same, one with the best welfare stays.
fn undominated(deals: Vec<Deal>, parties: &[AgentId], stop: &Stop) -> Vec<Deal> {
    let vector = |deal: &Deal| -> Vec<_> { utilities(parties, deal).chain([deal.welfare()]).cloned().collect() };
    let mut ranked: Vec<_> = deals.iter().map(|deal| (Reverse(vector(deal)), deal)).collect();
    ranked.sort_by(|a, b| a.0.cmp(&b.0));
    let mut kept = Kept::new();
    let ranked = ranked.iter().take_while(|_| !stop.is_due());
    ranked.filter(|(vector, _)| kept.admits(&vector.0[..parties.len()])).map(|&(_, deal)| deal.clone()).collect()
}

impl Table<BigInt> {
    fn new(menu: &Menu, parties: &[AgentId], most_work: usize) -> Option<Self> {
        let setting = menu.setting;
        let (agents, totals) = (setting.agents().len(), setting.totals().len());
        let width = totals + parties.len() + 1;
        let level_count: usize = menu.choices.iter().map(|choice| choice.levels.len()).sum();
        if level_count * width * ADDITION > MOST_NUMBERS.min(most_work) {
            return None;
        }
        let of_agent = |sum| totals + parties.binary_search(&AgentId::new(sum)).unwrap_or(parties.len());
        let entries = |choice: &finite::Choice, level| {
            let mut entries = vec![Rational::ZERO; width];
            for (sum, amount) in choice.amounts(level) {
                entries[sum.checked_sub(agents).unwrap_or_else(|| of_agent(sum))] += amount;
            }
            entries
        };
        let of_choice =
            |choice: &finite::Choice| (0..choice.levels.len()).map(|level| entries(choice, level)).collect();
        let levels: Vec<Vec<Vec<_>>> = menu.choices.iter().map(of_choice).collect();
        let unit = |entry: usize| {
            let unit = finite::common(levels.iter().flatten().map(|entries| entries[entry].clone()));
            if unit.is_zero() { Rational::ONE } else { unit }
        };
        let units: Vec<_> = (0..width).map(unit).collect();
        let whole =
            |entries: &Vec<Rational>| entries.iter().zip(&units).map(|(x, unit)| (x / unit).numerator()).collect();
        let levels: Vec<Vec<Vec<BigInt>>> = levels.iter().map(|choice| choice.iter().map(whole).collect()).collect();

        let limits = setting
            .totals()
            .map(|total| Limit::BOTH.map(|limit| Some(setting.limit(total, limit)? - setting.start(total))));
        let reserve = |&agent: &AgentId| {
            // A state leaves out the curves on totals, so with those it cannot tell whether the reserve is met.
            let Utility { on_variables: _, on_issues: _, on_totals, interactions: _ } = setting.utility_of(agent);
            [(on_totals.is_empty() && setting.has_veto(agent)).then(|| setting.reserve(agent).clone()), None]
        };
        let in_units = |([least, most], unit): ([Option<Rational>; 2], &Rational)| {
            [least.map(|least| (least / unit).ceil().numerator()), most.map(|most| (most / unit).floor().numerator())]
        };
        let mut range: Vec<_> = limits.chain(parties.iter().map(reserve)).zip(&units).map(in_units).collect();
        let mut ranges = Vec::new();
        for choice in levels.iter().rev() {
            ranges.push(range.clone());
            for (entry, [least, most]) in range.iter_mut().enumerate() {
                let amounts = choice.iter().map(|entries| &entries[entry]);
                least.iter_mut().zip(amounts.clone().max()).for_each(|(least, amount)| *least -= amount);
                most.iter_mut().zip(amounts.min()).for_each(|(most, amount)| *most -= amount);
            }
        }
        ranges.reverse();
        Some(Self { totals, levels, ranges })
    }

    /// The same in machine words, if no sum can overflow them.
    fn in_words(&self) -> Option<Table<i128>> {
        let word = |number: &BigInt| i128::try_from(number).ok();
        let words = |entries: &Vec<BigInt>| entries.iter().map(word).collect::<Option<Vec<_>>>();
        let levels = self.levels.iter().map(|choice| choice.iter().map(words).collect::<Option<Vec<_>>>());
        let levels = levels.collect::<Option<Vec<_>>>()?;
        let mut largest = levels.iter().map(|choice| choice.iter().flatten().map(|entry| entry.saturating_abs()).max());
        largest.try_fold(1i128, |sum, largest| sum.checked_add(largest?))?;
        let clamped = |end: &BigInt| word(end).unwrap_or(if *end < BigInt::ZERO { i128::MIN } else { i128::MAX });
        let range = |ends: &[Option<BigInt>; 2]| ends.each_ref().map(|end| end.as_ref().map(clamped));
        let ranges = self.ranges.iter().map(|ranges| ranges.iter().map(range).collect()).collect();
        Some(Table { totals: self.totals, levels, ranges })
    }
}

impl<N: Ord + Clone + Default> Table<N>
where
    for<'n> &'n N: Add<Output = N>,
{
    /// A path to each of the last states.
    fn paths(&self, most_work: usize, stop: &Stop) -> Option<Vec<Vec<usize>>> {
        let width = self.levels.first().map_or(1, |choice| choice[0].len());
        let (mut states, mut work) = (vec![N::default(); width], 0);
        // For each choice, each state's number before it and the level that it took.
        let mut history: Vec<Vec<(u32, u32)>> = Vec::new();
        for (choice, range) in self.levels.iter().zip(&self.ranges) {
            let numbers = states.len() * choice.len();
            work += ADDITION * numbers;
            if numbers > MOST_NUMBERS || work > most_work || stop.is_due() {
                return None;
            }
            let (sums, origins) = extended(&states, choice, range);
            let sum = |place: usize| &sums[place * width..][..width];
            // Each level's states are in order already, which this sort makes use of.
            let mut order: Vec<_> = (0..origins.len()).collect();
            order.sort_by(|&a, &b| sum(b).cmp(sum(a)));
            let (mut kept, mut taken) = (Kept::new(), Vec::new());
            states.clear();
            for group in order.chunk_by(|&a, &b| sum(a)[..self.totals] == sum(b)[..self.totals]) {
                kept.clear();
                for &place in group {
                    if kept.admits(&sum(place)[self.totals..width - 1]) {
                        states.extend_from_slice(sum(place));
                        taken.push(origins[place]);
                    }
                    if work + kept.work > most_work {
                        return None;
                    }
                }
            }
            work += kept.work;
            history.push(taken);
        }
        let path = |mut state: usize| {
            let mut path = vec![0; history.len()];
            for (level, taken) in path.iter_mut().zip(&history).rev() {
                (state, *level) = (taken[state].0 as usize, taken[state].1 as usize);
            }
            path
        };
        Some((0..states.len() / width).map(path).collect())
    }
}

/// Every state with every level added, where that stays within `range`, and which state and level each came from.
fn extended<N: Ord>(states: &[N], choice: &[Vec<N>], range: &[[Option<N>; 2]]) -> (Vec<N>, Vec<(u32, u32)>)
where
    for<'n> &'n N: Add<Output = N>,
{
    let (mut sums, mut origins) = (Vec::with_capacity(states.len() * choice.len()), Vec::new());
    let is_within = |(sum, [least, most]): (&N, &[Option<N>; 2])| {
        least.as_ref().is_none_or(|least| sum >= least) && most.as_ref().is_none_or(|most| sum <= most)
    };
    for (level, amounts) in (0..).zip(choice) {
        for (number, state) in (0..).zip(states.chunks_exact(amounts.len())) {
            let start = sums.len();
            sums.extend(state.iter().zip(amounts).map(|(sum, amount)| sum + amount));
            if sums[start..].iter().zip(range).all(is_within) {
                origins.push((number, level));
            } else {
                sums.truncate(start);
            }
        }
    }
    (sums, origins)
}

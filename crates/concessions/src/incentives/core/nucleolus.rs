//! The nucleolus, by a sequence of linear programs (Maschler, Peleg and Shapley, 1979).
//!
//! Each makes the greatest excess of the *open* groups least. It starts with few of them as rows, and adds the most
//! aggrieved until none is left out wrongly. A row with a positive dual is tight in every solution, so its group's share is
//! then settled. A group stays open while its share does not follow from those that are settled.

use std::collections::BTreeSet;

use concessions_game::{Estimate, members_of};
use concessions_model::{Goal, Method, Options, Rational, Setting, Verdict};

use crate::{Error, Plan};

/// How many rows are added at once, for each agent.
const ROWS_PER_AGENT: usize = 2;

pub(super) struct Nucleolus {
    pub shares: Vec<Rational>,
    /// The greatest excess, and the groups with positive duals in the program that found it.
    pub excess: Option<Rational>,
    pub aggrieved: Vec<u64>,
}

struct Programs<'a> {
    agents: usize,
    values: &'a [Rational],
    estimates: Vec<Estimate>,
    /// No excess of the nucleolus is above this. So each share is at least its agent's value less this.
    ceiling: Rational,
    /// Groups with the sum of their shares.
    settled: Vec<(u64, Rational)>,
    /// A basis of the changes of shares that leave those sums as they are.
    freedom: Vec<Vec<Rational>>,
    open: Vec<u64>,
    /// Those of them that are rows.
    rows: BTreeSet<u64>,
}

/// The solution of one program.
struct Level {
    shares: Vec<Rational>,
    excess: Rational,
    tight: Vec<u64>,
}

/// `values` has the value of each set of bits. It gives `None` if the time runs out.
pub(super) fn find(agents: usize, values: &[Rational], options: &Options) -> Result<Option<Nucleolus>, Error> {
    let mut nucleolus = Nucleolus { shares: values[1..].to_vec(), excess: None, aggrieved: Vec::new() };
    if agents < 2 {
        return Ok(Some(nucleolus));
    }
    let options = Options::default().with_stop(options.stop.clone()).with_threads(1);
    let mut programs = Programs::new(agents, values);
    while !programs.freedom.is_empty() {
        let Some(level) = programs.solve(&options)? else { return Ok(None) };
        let missing = programs.most_aggrieved(&level);
        if !missing.is_empty() {
            programs.rows.extend(missing);
            continue;
        }
        level.tight.iter().for_each(|&group| programs.settle(group, &values[group as usize] - &level.excess));
        programs.close();
        nucleolus.shares = level.shares;
        if nucleolus.excess.is_none() {
            nucleolus.excess = Some(level.excess);
            nucleolus.aggrieved = level.tight;
            nucleolus.aggrieved.sort_by_key(|group| group.count_ones());
        }
    }
    Ok(Some(nucleolus))
}

fn sum_over(group: u64, amounts: &[Rational]) -> Rational {
    members_of(group).map(|member| &amounts[member.index()]).sum()
}

impl<'a> Programs<'a> {
    fn new(agents: usize, values: &'a [Rational]) -> Self {
        let all = (1u64 << agents) - 1;
        let unit = |agent| (0..agents).map(|other| i32::from(other == agent).into()).collect();
        let greatest = values.iter().map(Rational::abs).max().unwrap_or_default();
        let mut programs = Self {
            agents,
            values,
            estimates: values.iter().map(Estimate::of).collect(),
            // Under equal shares, an excess is at most twice the greatest value.
            ceiling: Rational::power_of_two(greatest.max(Rational::ONE).magnitude() + 3),
            settled: Vec::new(),
            freedom: (0..agents).map(unit).collect(),
            open: (1..all).collect(),
            rows: (0..agents).flat_map(|agent| [1 << agent, all ^ (1 << agent)]).collect(),
        };
        programs.settle(all, values[all as usize].clone());
        programs
    }

    /// Fixes the sum of the shares of `group`, unless that follows from the others.
    fn settle(&mut self, group: u64, sum: Rational) {
        let Some(pivot) = self.freedom.iter().position(|change| !sum_over(group, change).is_zero()) else { return };
        let pivot = self.freedom.swap_remove(pivot);
        for change in &mut self.freedom {
            let factor = sum_over(group, change) / sum_over(group, &pivot);
            change.iter_mut().zip(&pivot).for_each(|(entry, by)| *entry -= &factor * by);
        }
        self.settled.push((group, sum));
    }

    fn close(&mut self) {
        let is_open = |&group: &u64| self.freedom.iter().any(|change| !sum_over(group, change).is_zero());
        self.open.retain(is_open);
        self.rows.retain(is_open);
    }

    /// The least greatest excess over the rows. Variables start at 0, so each share is counted from its floor, and the
    /// excess down from the ceiling.
    fn solve(&self, options: &Options) -> Result<Option<Level>, Error> {
        const RELIEF: &str = "relief";
        let floors: Vec<_> = (0..self.agents).map(|agent| &self.values[1 << agent] - &self.ceiling).collect();
        let mut builder = Setting::builder();
        (0..self.agents).for_each(|agent| _ = builder.variable(agent.to_string()).continuous());
        builder.variable(RELIEF);
        for &group in &self.rows {
            let mut row = builder.agent(group.to_string());
            row.reserve(&self.values[group as usize] - &self.ceiling - sum_over(group, &floors))
                .linear(RELIEF, [(1, -1)]);
            members_of(group).for_each(|member| _ = row.linear(member.index().to_string(), [(1, 1)]));
        }
        builder.agent(RELIEF).veto(false).linear(RELIEF, [(1, 1)]);
        for (group, sum) in &self.settled {
            let (mut total, above) = (builder.total(format!("sum {group}")), sum - sum_over(*group, &floors));
            total.min(&above).max(above);
            members_of(*group).for_each(|member| _ = total.weight(member.index().to_string(), 1));
        }
        let program = builder.build().expect("the names are distinct");
        let objective = crate::inquiry::objective(&program, |row| i32::from(row.index() == self.rows.len()).into());
        let answer = Plan::with_method(&program, &Goal::Welfare, Method::Lp)?
            .solve(&options.clone().with_objective(objective))?;
        let (Verdict::Optimal(deal), Some(duals)) = (&answer.verdict, &answer.duals) else { return Ok(None) };
        let values = deal.outcome().values();
        Ok(Some(Level {
            shares: floors.iter().zip(values).map(|(floor, above)| floor + above).collect(),
            excess: &self.ceiling - &values[self.agents],
            tight: self
                .rows
                .iter()
                .zip(duals)
                .filter(|(_, dual)| dual.is_positive())
                .map(|(group, _)| *group)
                .collect(),
        }))
    }

    /// Some of the open groups whose excess is above that of `level`, if there are any.
    fn most_aggrieved(&self, level: &Level) -> Vec<u64> {
        // Each group's shares and the level, from those of the group without its first member.
        let shares: Vec<_> = level.shares.iter().map(Estimate::of).collect();
        let mut sums = vec![Estimate::of(&level.excess)];
        for group in 1..self.values.len() {
            sums.push(sums[group & (group - 1)] + shares[group.trailing_zeros() as usize]);
        }
        let beyond = |&group: &u64| (self.estimates[group as usize] - sums[group as usize], group);
        let mut doubtful: Vec<_> =
            self.open.iter().map(beyond).filter(|(beyond, _)| !beyond.is_at_most_zero()).collect();
        doubtful.sort_by(|(a, _), (b, _)| b.guess().total_cmp(&a.guess()));
        let is_above = |&group: &u64| &self.values[group as usize] - sum_over(group, &level.shares) > level.excess;
        doubtful.into_iter().map(|(_, group)| group).filter(is_above).take(ROWS_PER_AGENT * self.agents).collect()
    }
}

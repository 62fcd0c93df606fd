//! Small settings of version 3 in whole numbers, with their own arithmetic. It shares no code with the model.

mod build;
mod draw;

/// A curve on whole numbers.
#[derive(Clone, Debug)]
pub enum Shape {
    /// The values from 1, 2 and so on. Below 1 it is 0.
    Steps(Vec<i64>),
    /// `a·x + b·x²`.
    Parabola(i64, i64),
    /// A slope, the place of a kink, and the slope from there.
    Kinked(i64, i64, i64),
    /// Their sum.
    Sum(Vec<Shape>),
}

/// What a sum takes from one variable, issue or total.
#[derive(Clone, Debug)]
pub enum Item {
    /// A curve on this variable.
    Variable(usize, Shape),
    /// This variable times a weight.
    Weight(usize, i64),
    /// A figure for each option of this issue.
    Issue(usize, Vec<i64>),
    /// A curve on this total.
    Total(usize, Shape),
    /// This total times a weight.
    Stock(usize, i64),
}

/// A condition of an interaction.
#[derive(Clone, Debug)]
pub enum Test {
    /// A variable, its least value and what it stays below.
    Range(usize, Option<i64>, Option<i64>),
    /// An issue and its options.
    Options(usize, Vec<usize>),
}

/// It takes each whole number up to its `max`.
#[derive(Clone, Debug)]
pub struct Variable {
    /// Who decides it, unless all do.
    pub owner: Option<usize>,
    /// Its greatest value.
    pub max: i64,
    /// Whether it is declared whole. Otherwise it has only steps and weights.
    pub is_whole: bool,
}

/// An agent.
#[derive(Clone, Debug)]
pub struct Agent {
    /// Its curves and scores.
    pub items: Vec<Item>,
    /// Conditions with their worth.
    pub interactions: Vec<(Vec<Test>, i64)>,
    /// The reserve that it states.
    pub reserve: Option<i64>,
    /// Whether it can refuse.
    pub has_veto: bool,
}

/// A total.
#[derive(Clone, Debug)]
pub struct Total {
    /// Its constant.
    pub start: i64,
    /// Its parts.
    pub items: Vec<Item>,
    /// Its least value.
    pub min: Option<i64>,
    /// Its greatest value.
    pub max: Option<i64>,
    /// Who cannot break those even with no deal.
    pub binds: Vec<usize>,
}

/// An outcome.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Point {
    /// Each variable's value.
    pub values: Vec<i64>,
    /// Each issue's option.
    pub choices: Vec<usize>,
}

/// A setting.
#[derive(Clone, Debug, Default)]
pub struct World {
    /// In the order of their owners, and the joint ones last.
    pub variables: Vec<Variable>,
    /// How many options each issue has.
    pub issues: Vec<usize>,
    /// The totals.
    pub totals: Vec<Total>,
    /// The agents.
    pub agents: Vec<Agent>,
    /// The votes of each quorum's members, and how many are enough.
    pub quorums: Vec<(Vec<(usize, i64)>, i64)>,
    /// The baseline that it states.
    pub baseline: Option<Point>,
}

impl Shape {
    fn at(&self, x: i64) -> i64 {
        match self {
            Self::Steps(values) => values.iter().take(x.max(0) as usize).next_back().copied().unwrap_or(0),
            Self::Parabola(a, b) => a * x + b * x * x,
            Self::Kinked(slope, at, then) => slope * x.min(*at) + then * (x - at).max(0),
            Self::Sum(parts) => parts.iter().map(|part| part.at(x)).sum(),
        }
    }
}

impl Test {
    fn holds(&self, point: &Point) -> bool {
        match self {
            Self::Range(variable, from, below) => {
                (from.unwrap_or(0)..below.unwrap_or(i64::MAX)).contains(&point.values[*variable])
            }
            Self::Options(issue, options) => options.contains(&point.choices[*issue]),
        }
    }
}

fn sum(items: &[Item], point: &Point, totals: &[i64]) -> i64 {
    let value = |item: &Item| match item {
        Item::Variable(variable, shape) => shape.at(point.values[*variable]),
        Item::Weight(variable, weight) => weight * point.values[*variable],
        Item::Issue(issue, figures) => figures[point.choices[*issue]],
        Item::Total(total, shape) => shape.at(totals[*total]),
        Item::Stock(total, weight) => weight * totals[*total],
    };
    items.iter().map(value).sum()
}

impl Total {
    /// Whether `value` is within its limits.
    pub fn allows(&self, value: i64) -> bool {
        self.min.is_none_or(|min| value >= min) && self.max.is_none_or(|max| value <= max)
    }
}

impl World {
    /// Every outcome.
    pub fn points(&self) -> Vec<Point> {
        let mut points = vec![Point::default()];
        for variable in &self.variables {
            let with = |point: &Point, x| Point { values: [&point.values[..], &[x]].concat(), choices: Vec::new() };
            points = points.iter().flat_map(|point| (0..=variable.max).map(|x| with(point, x))).collect();
        }
        for &options in &self.issues {
            let with = |point: &Point, one| Point { choices: [&point.choices[..], &[one]].concat(), ..point.clone() };
            points = points.iter().flat_map(|point| (0..options).map(|one| with(point, one))).collect();
        }
        points
    }

    /// Each total at `point`.
    pub fn totals_at(&self, point: &Point) -> Vec<i64> {
        let mut values = Vec::new();
        for total in &self.totals {
            values.push(total.start + sum(&total.items, point, &values));
        }
        values
    }

    /// Each agent's utility at `point`.
    pub fn utilities(&self, point: &Point) -> Vec<i64> {
        let totals = self.totals_at(point);
        let utility = |agent: &Agent| {
            let earned = agent.interactions.iter().filter(|(tests, _)| tests.iter().all(|test| test.holds(point)));
            sum(&agent.items, point, &totals) + earned.map(|(_, worth)| worth).sum::<i64>()
        };
        self.agents.iter().map(utility).collect()
    }

    /// What happens with no deal, if anything is known of that.
    pub fn no_deal(&self) -> Option<Point> {
        let zero = Point { values: vec![0; self.variables.len()], choices: Vec::new() };
        self.baseline.clone().or(self.issues.is_empty().then_some(zero))
    }

    /// Each agent's utility at `point`, less its reserve.
    pub fn gains(&self, point: &Point) -> Vec<i64> {
        let usual = self.no_deal().map_or(vec![0; self.agents.len()], |baseline| self.utilities(&baseline));
        let reserves = self.agents.iter().zip(usual).map(|(agent, usual)| agent.reserve.unwrap_or(usual));
        self.utilities(point).into_iter().zip(reserves).map(|(utility, reserve)| utility - reserve).collect()
    }

    /// Whether `point` keeps every limit.
    pub fn keeps_limits(&self, point: &Point) -> bool {
        self.totals.iter().zip(self.totals_at(point)).all(|(total, value)| total.allows(value))
    }

    /// Whether `point` keeps every limit, veto and quorum.
    pub fn is_feasible(&self, point: &Point) -> bool {
        let gains = self.gains(point);
        let in_favour = |votes: &[(usize, i64)]| -> i64 {
            votes.iter().filter(|(agent, _)| gains[*agent] >= 0).map(|(_, votes)| votes).sum()
        };
        self.keeps_limits(point)
            && self.agents.iter().zip(&gains).all(|(agent, gain)| !agent.has_veto || *gain >= 0)
            && self.quorums.iter().all(|(votes, min)| in_favour(votes) >= *min)
    }

    /// The agents with a veto or a vote.
    pub fn parties(&self) -> Vec<usize> {
        let has_vote = |agent| self.quorums.iter().flat_map(|(votes, _)| votes).any(|(voter, _)| *voter == agent);
        (0..self.agents.len()).filter(|&agent| self.agents[agent].has_veto || has_vote(agent)).collect()
    }
}

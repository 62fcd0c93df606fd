//! The relaxation of some levels as an exact linear program: each variable takes a blend of its levels.
//!
//! A blend within one stretch is a real value, unless all of it lies on the open end of a line. To tell a value
//! that is reached from one that is only approached, a second program maximises the least share that any variable
//! keeps away from open ends.

use concessions_lp::program::{Program, Range, Solution, Stopped};
use concessions_model::{Rational, Stop};

use crate::problem::{LevelId, Link, OBJECTIVE, Point, Problem, RowId, Strip, VarId};

/// With this many levels in one stretch, HiGHS guesses better than a tableau.
const FINELY_BENT: usize = 4;

/// Weights on rows, in order. None is 0.
pub(crate) type Weights = Vec<(RowId, Rational)>;

/// A guess at the optimal basis.
pub(crate) struct Basis {
    /// For each variable, the level that takes whatever share the others leave.
    pub keys: Vec<LevelId>,
    pub basic: Vec<LevelId>,
    pub tight: Vec<RowId>,
}

/// Where a variable with a choice lies.
#[derive(Clone)]
pub(super) struct Blend {
    pub variable: VarId,
    pub x: Rational,
    /// The lowest and the highest level that it uses.
    pub span: [LevelId; 2],
    /// Whether it uses only open ends.
    pub is_open: bool,
}

pub(super) enum Relaxed {
    Empty(Weights),
    Optimal {
        blends: Vec<Blend>,
        value: Rational,
        duals: Weights,
    },
    /// From `blends`, the objective rises by `gain` as each listed variable grows by its rate.
    Unbounded {
        blends: Vec<Blend>,
        rates: Vec<(VarId, Rational)>,
        gain: Rational,
    },
}

/// A move from one level to another, of which a share is made. Along a ray it can be made any number of times.
#[derive(Clone, Copy)]
struct Column {
    from: LevelId,
    to: LevelId,
    range: Range,
}

/// A variable with more than one level.
struct Choice<'a> {
    variable: VarId,
    levels: &'a [LevelId],
    columns: Vec<Column>,
    /// Whether its moves all start at its key, and so have one share between them. Within one stretch each starts
    /// at the level before instead. Making those out of order helps no row, and their entries are of a like size.
    shares_key: bool,
}

impl<'a> Choice<'a> {
    fn new(problem: &Problem, levels: &'a [LevelId], key: LevelId) -> Self {
        let stretch = problem.stretch_of(key);
        let is_smooth = levels.iter().all(|&l| stretch.contains(l) && problem.levels[l].link != Link::OpenLine);
        let moves = (0..levels.len()).filter(|&place| levels[place] != key).map(|place| {
            let to = levels[place];
            match problem.levels[to].link {
                Link::Ray => Column { from: to - 1, to, range: Range::Unlimited },
                _ if is_smooth => {
                    Column { from: levels[if to > key { place - 1 } else { place + 1 }], to, range: Range::Unit }
                }
                _ => Column { from: key, to, range: Range::Unit },
            }
        });
        let columns: Vec<_> = moves.collect();
        let shares_key = !is_smooth && columns.iter().filter(|column| column.range == Range::Unit).count() > 1;
        Self { variable: problem.variable_of(key), levels, columns, shares_key }
    }
}

pub(super) struct Hull<'a> {
    problem: &'a Problem,
    /// Every variable at its key.
    pub keys: Point,
    choices: Vec<Choice<'a>>,
    /// The constraints that these levels can break. They are the first rows of the programs.
    rows: Vec<RowId>,
}

impl<'a> Hull<'a> {
    /// `levels` are in order, and hold at least one of each variable.
    pub fn new(problem: &'a Problem, levels: &'a [LevelId], basis: Option<&Basis>) -> Self {
        let mut keys = Vec::with_capacity(problem.variables.len());
        let mut choices = Vec::new();
        for levels in levels.chunk_by(|&a, &b| problem.variable_of(a) == problem.variable_of(b)) {
            let variable = problem.variable_of(levels[0]);
            // A ray's far level is only a point on the way.
            let is_corner = |key: &LevelId| levels.contains(key) && problem.levels[*key].link != Link::Ray;
            let key = basis.map(|basis| basis.keys[variable]).filter(is_corner).unwrap_or(levels[0]);
            keys.push(key);
            choices.extend((levels.len() > 1).then(|| Choice::new(problem, levels, key)));
        }
        let mut allowed = vec![false; problem.levels.len()];
        levels.iter().for_each(|&level| allowed[level] = true);
        let worst = problem.worst_totals(&allowed);
        let rows = problem.constraints().filter(|&row| problem.can_break(row, worst[row])).collect();
        Self { problem, keys: Point::at(keys), choices, rows }
    }

    /// About how many numbers the programs hold.
    pub fn size(&self) -> usize {
        let entries = |choice: &Choice| self.problem.strip_ids(choice.variable).len().min(self.rows.len() + 1);
        self.choices.iter().map(|choice| choice.columns.len() * entries(choice)).sum()
    }

    /// For each variable that has more than one stretch: the variable, and the first level of its last.
    pub fn undecided(&self) -> impl Iterator<Item = (VarId, LevelId)> {
        self.choices.iter().filter_map(|Choice { variable, levels, .. }| {
            let last = self.problem.stretch_of(*levels.last()?);
            (!last.contains(levels[0])).then(|| (*variable, last.start()))
        })
    }

    fn is_open(&self, level: LevelId) -> bool {
        self.problem.levels[level].link == Link::OpenLine
    }

    fn entry(&self, strip: &Strip, column: Column) -> Rational {
        self.problem.exact(strip, column.to) - self.problem.exact(strip, column.from)
    }

    /// The program for the best blends. After the problem's rows it has one for each key that several columns draw
    /// on. If it is to keep away from open ends, it has one more for each variable with an open end, and then one
    /// for the objective if that has a floor.
    fn program(&self, away_from_open_ends: Option<Option<&Rational>>) -> Program {
        let problem = self.problem;
        let has_open_row =
            |choice: &Choice| away_from_open_ends.is_some() && choice.levels.iter().any(|&level| self.is_open(level));
        let closed = |level: LevelId| i32::from(!self.is_open(level));
        let floor = away_from_open_ends.flatten();

        let mut constants: Vec<_> = self.rows.iter().map(|&row| problem.exact_total(row, &self.keys)).collect();
        let mut key_row = constants.len();
        constants.extend(self.choices.iter().filter(|choice| choice.shares_key).map(|_| Rational::ONE));
        let first_open_row = constants.len();
        let with_open_rows = self.choices.iter().filter(|choice| has_open_row(choice));
        constants.extend(with_open_rows.map(|choice| Rational::from(closed(self.keys.levels[choice.variable]))));
        let floor_row = constants.len();
        constants.extend(floor.map(|floor| problem.exact_total(OBJECTIVE, &self.keys) - floor));

        let mut program = Program::new(constants);
        let mut open_row = first_open_row;
        let mut entries = Vec::new();
        for choice in &self.choices {
            let (objective, strips) = problem.strips_of(choice.variable).split_first().expect("the objective has one");
            let placed = strips.iter().filter_map(|strip| Some((self.rows.binary_search(&strip.row).ok()?, strip)));
            let placed: Vec<_> = placed.collect();
            for &column in &choice.columns {
                entries.extend(placed.iter().map(|&(row, strip)| (row, self.entry(strip, column))));
                if column.range == Range::Unit {
                    let closing = closed(column.to) - closed(column.from);
                    entries.extend(choice.shares_key.then(|| (key_row, -Rational::ONE)));
                    entries.extend(has_open_row(choice).then(|| (open_row, closing.into())));
                }
                let worth = self.entry(objective, column);
                entries.extend(floor.map(|_| (floor_row, worth.clone())));
                let cost = if away_from_open_ends.is_some() { Rational::ZERO } else { worth };
                program.add_column(cost, column.range, entries.drain(..));
            }
            key_row += usize::from(choice.shares_key);
            open_row += usize::from(has_open_row(choice));
        }
        if away_from_open_ends.is_some() {
            let least_share = (first_open_row..floor_row).map(|row| (row, -Rational::ONE));
            program.add_column(Rational::ONE, Range::Unit, least_share);
        }
        program
    }

    fn columns(&self) -> impl Iterator<Item = Column> {
        self.choices.iter().flat_map(|choice| choice.columns.iter().copied())
    }

    /// The best blends. The simplex method starts from `basis` if that can be trusted, and otherwise from HiGHS's.
    pub fn best(&self, basis: Option<&Basis>, stop: &Stop) -> Result<Relaxed, Stopped> {
        let program = self.program(None);
        // Many lines in a row differ by less than the tableau's floats can tell, and each exact pivot is slow.
        let is_finely_bent = |choice: &Choice| {
            choice.levels.windows(FINELY_BENT).any(|run| run[1..].iter().all(|&l| self.problem.is_joined(l)))
        };
        let solution = match basis.filter(|_| !self.choices.iter().any(is_finely_bent)) {
            Some(basis) => {
                let tight: Vec<_> = basis.tight.iter().filter_map(|row| self.rows.binary_search(row).ok()).collect();
                let is_basic = |column: Column| basis.basic.contains(&column.to);
                let basic: Vec<_> = (0..).zip(self.columns()).filter(|(_, c)| is_basic(*c)).map(|(at, _)| at).collect();
                program.solve_from(&tight, &basic, stop)?
            }
            None => program.solve(stop)?,
        };
        Ok(match solution {
            Solution::Infeasible { weights } => Relaxed::Empty(self.weights(Rational::ZERO, weights)),
            Solution::Optimal { point, value, duals } => Relaxed::Optimal {
                blends: self.blends(&point),
                value: value + self.problem.exact_total(OBJECTIVE, &self.keys),
                duals: self.weights(Rational::ONE, duals),
            },
            Solution::Unbounded { point, direction } => {
                let (problem, mut rates, mut gain) = (self.problem, Vec::new(), Rational::ZERO);
                for (column, rate) in self.columns().zip(direction).filter(|(_, rate)| rate.is_positive()) {
                    let far = column.to;
                    gain += (problem.worth(far) - problem.worth(far - 1)) * &rate;
                    rates.push((problem.variable_of(far), problem.length(far) * rate));
                }
                let unit = rates.iter().fold(Rational::ZERO, |unit, (_, rate)| unit.gcd(rate));
                rates.iter_mut().for_each(|(_, rate)| *rate /= &unit);
                Relaxed::Unbounded { blends: self.blends(&point), rates, gain: gain / unit }
            }
        })
    }

    /// Feasible blends worth at least `floor`, none of them open. Or else weights under which the bound is below
    /// the floor, or reaches it only at an open end.
    pub fn attain(&self, floor: Option<&Rational>, stop: &Stop) -> Result<Result<Vec<Blend>, Weights>, Stopped> {
        Ok(match self.program(Some(floor)).solve(stop)? {
            Solution::Optimal { point, value, .. } if value.is_positive() => Ok(self.blends(&point)),
            Solution::Optimal { duals: mut weights, .. } | Solution::Infeasible { mut weights } => {
                let on_objective = floor.and_then(|_| weights.pop()).unwrap_or_default();
                Err(self.weights(on_objective, weights))
            }
            Solution::Unbounded { .. } => unreachable!("a share is at most 1"),
        })
    }

    fn weights(&self, on_objective: Rational, on_rows: Vec<Rational>) -> Weights {
        let weights = std::iter::once((OBJECTIVE, on_objective)).chain(self.rows.iter().copied().zip(on_rows));
        weights.filter(|(_, weight)| !weight.is_zero()).collect()
    }

    /// `point` has a value for each column.
    fn blends(&self, point: &[Rational]) -> Vec<Blend> {
        let (problem, mut values) = (self.problem, point.iter());
        let blend = |choice: &Choice| {
            let key = self.keys.levels[choice.variable];
            let mut x = problem.levels[key].x.clone();
            let mut key_share = Rational::ONE;
            let mut used = Vec::new();
            let mut is_open = true;
            for (&column, value) in choice.columns.iter().zip(&mut values).filter(|(_, value)| !value.is_zero()) {
                x += (&problem.levels[column.to].x - &problem.levels[column.from].x) * value;
                used.push(column.to);
                if column.range == Range::Unit {
                    key_share -= value;
                    is_open &= self.is_open(column.to);
                }
            }
            if key_share.is_positive() {
                is_open &= self.is_open(key);
                used.push(key);
            }
            used.sort_unstable();
            Blend { variable: choice.variable, x, span: [used[0], used[used.len() - 1]], is_open }
        };
        self.choices.iter().map(blend).collect()
    }
}

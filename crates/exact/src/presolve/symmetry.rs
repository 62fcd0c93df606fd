//! Agents, or projects with several levels, that are all alike.
//!
//! If exchanging some variables and some rows in pairs leaves the problem as it was, every solution has a twin. Of
//! all the twins of a best solution, one comes first when their stretches are compared variable by variable, in
//! order. Rows that ask for this keep that one, and spare the search the others.
//!
//! Hashes suggest the exchanges, and each is then checked exactly.

use std::collections::{BTreeMap, BTreeSet};

use concessions_base::Random;

use crate::problem::{Derived, Inequality, OBJECTIVE, Problem, RowId, Strip, VarId};
use crate::proof_log::Restatement;
use crate::query::Work;
use crate::search::Search;
use crate::technique::Technique;

/// With fewer exchanges, the twins are too few to be worth rows.
const FEWEST_EXCHANGES: usize = 3;
/// An exchange of more variables and rows is given up.
const LARGEST_EXCHANGE: usize = 32;
/// The search for exchanges ends after this many failures in a row.
const PATIENCE: usize = 16;
/// The greatest factor in a row that compares several pairs.
const GREATEST_FACTOR: i64 = 1 << 10;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Vertex {
    Variable(VarId),
    Row(RowId),
}

/// Each vertex that moves, with its partner.
type Exchange = BTreeMap<Vertex, Vertex>;

/// The problem as a graph, in which a strip joins its variable and its row.
struct Graph<'a> {
    problem: &'a Problem,
    /// Hashes that any exchange preserves.
    variable_colours: Vec<u64>,
    row_colours: Vec<u64>,
}

/// Pairs of variables and of rows that can change places all at once. Each has the earlier first, and they are in
/// order of that.
pub(crate) struct Symmetry {
    variables: Vec<[VarId; 2]>,
    rows: Vec<[RowId; 2]>,
}

impl Symmetry {
    fn new(exchange: &Exchange) -> Self {
        let mut symmetry = Self { variables: Vec::new(), rows: Vec::new() };
        for pair in exchange.iter().filter(|(vertex, partner)| vertex < partner) {
            match pair {
                (&Vertex::Variable(a), &Vertex::Variable(b)) => symmetry.variables.push([a, b]),
                (&Vertex::Row(a), &Vertex::Row(b)) => symmetry.rows.push([a, b]),
                _ => unreachable!("a variable changes places only with a variable"),
            }
        }
        symmetry
    }

    /// The pairs of variables that have a choice of stretch.
    fn choices(&self, problem: &Problem) -> Vec<[VarId; 2]> {
        self.variables.iter().copied().filter(|[a, _]| problem.stretches(*a).nth(1).is_some()).collect()
    }

    /// Whether a proof can see it, for which lines must run between the same values.
    fn is_visible(&self, problem: &Problem) -> bool {
        let values = |variable| problem.levels[problem.levels_of(variable)].iter().map(|level| &level.x);
        self.variables.iter().all(|&[a, b]| {
            !problem.variables[a].has_lines || values(a).eq(values(b)) && !problem.is_blend(a) && !problem.is_blend(b)
        })
    }

    /// The rows that put its variables in order. `problem` has the names of `restatement`.
    pub fn orders(&self, problem: &Problem, restatement: &mut Restatement) -> Vec<Derived> {
        let mut pairs = self.choices(problem);
        // Twins whose lines lie in the same stretches may still differ there, so later pairs say nothing.
        let first_with_lines = pairs.iter().position(|[a, _]| problem.variables[*a].has_lines);
        first_with_lines.filter(|_| restatement.is_recording()).inspect(|&first| pairs.truncate(first + 1));
        let state = |row| restatement.order(problem, &self.variables, &self.rows, row);
        order(problem, &pairs).into_iter().map(state).collect()
    }
}

/// The problem's symmetries, if it has enough of them.
pub(crate) fn find(search: &mut Search) -> Vec<Symmetry> {
    let problem = search.problem;
    let fewest = search.run.threshold(FEWEST_EXCHANGES);
    let objective = |variable: &VarId| problem.entries(&problem.strips_of(*variable)[0]);
    let mut variables: Vec<_> = problem.variable_ids().filter(|&v| problem.stretches(v).nth(1).is_some()).collect();
    variables.sort_by_key(objective);
    if search.query.is_group || variables.chunk_by(|a, b| objective(a) == objective(b)).all(|c| c.len() <= fewest) {
        return Vec::new();
    }
    let graph = Graph::new(problem);
    search.work += 10 * problem.size() as Work;
    variables.sort_by_key(|&variable| (graph.variable_colours[variable], variable));

    let mut symmetries = Vec::new();
    let mut exchanged = BTreeSet::new();
    let mut failures = 0;
    for pair in variables.windows(2).filter(|pair| graph.variable_colours[pair[0]] == graph.variable_colours[pair[1]]) {
        if failures > PATIENCE || search.run.is_stopped() {
            break;
        }
        if exchanged.contains(&[pair[0], pair[1]]) {
            continue;
        }
        failures += 1;
        let exchange = graph.exchange(pair[0], pair[1]).filter(|exchange| graph.is_preserved_by(exchange));
        let is_usable = |symmetry: &Symmetry| !search.run.is_proving() || symmetry.is_visible(problem);
        if let Some(symmetry) = exchange.as_ref().map(Symmetry::new).filter(is_usable) {
            exchanged.extend(symmetry.choices(problem));
            symmetries.push(symmetry);
            failures = 0;
        }
    }
    if symmetries.len() < fewest {
        return Vec::new();
    }
    search.run.count(Technique::Symmetry, symmetries.len());
    symmetries
}

fn mix(first: u64, second: u64) -> u64 {
    Random(first.rotate_left(23) ^ second).word()
}

impl<'a> Graph<'a> {
    fn new(problem: &'a Problem) -> Self {
        let hash = |strip| problem.entries(strip).iter().fold(0, |hash, &entry| mix(hash, entry as u64));
        let hashes: Vec<_> = problem.strips.iter().map(hash).collect();
        let mut variable_colours = vec![0u64; problem.variables.len()];
        let mut row_colours: Vec<_> = problem.rows.iter().map(|row| row.fixed_constant as u64).collect();
        row_colours[OBJECTIVE] = u64::MAX;
        for _ in 0..2 {
            for (strip, &hash) in problem.strips.iter().zip(&hashes) {
                let colour = &mut row_colours[strip.row];
                *colour = colour.wrapping_add(mix(hash, variable_colours[strip.variable]));
            }
            for (strip, &hash) in problem.strips.iter().zip(&hashes) {
                let colour = &mut variable_colours[strip.variable];
                *colour = colour.wrapping_add(mix(hash, row_colours[strip.row]));
            }
        }
        Self { problem, variable_colours, row_colours }
    }

    fn colour(&self, vertex: Vertex) -> u64 {
        match vertex {
            Vertex::Variable(variable) => self.variable_colours[variable],
            Vertex::Row(row) => self.row_colours[row],
        }
    }

    fn edges(&self, vertex: Vertex) -> Vec<(Vertex, &'a Strip)> {
        match vertex {
            Vertex::Variable(v) => self.problem.strips_of(v).iter().map(|s| (Vertex::Row(s.row), s)).collect(),
            Vertex::Row(row) => self.problem.strips_in(row).map(|s| (Vertex::Variable(s.variable), s)).collect(),
        }
    }

    /// Whether a strip joins the two vertices that is exactly like `strip`.
    fn has_edge(&self, ends: [Vertex; 2], strip: &Strip) -> bool {
        let ([Vertex::Variable(variable), Vertex::Row(row)] | [Vertex::Row(row), Vertex::Variable(variable)]) = ends
        else {
            return false;
        };
        let problem = self.problem;
        let entries = |strip| problem.exact_entries(strip);
        problem.strip(variable, row).is_some_and(|other| entries(other).eq(entries(strip)))
    }

    /// The exchange that swapping two variables leads to, where whatever can stay in place does.
    fn exchange(&self, first: VarId, second: VarId) -> Option<Exchange> {
        let mut pending = vec![[first, second].map(Vertex::Variable)];
        let mut exchange = Exchange::from([(pending[0][0], pending[0][1]), (pending[0][1], pending[0][0])]);
        while let Some([ours, theirs]) = pending.pop() {
            let candidates = self.edges(theirs);
            for (end, strip) in self.edges(ours) {
                if exchange.contains_key(&end) || self.has_edge([theirs, end], strip) {
                    continue;
                }
                let is_partner = |&other: &Vertex| {
                    self.colour(other) == self.colour(end)
                        && !exchange.contains_key(&other)
                        && self.has_edge([theirs, other], strip)
                        && !self.has_edge([ours, other], strip)
                };
                let partner = candidates.iter().map(|(other, _)| *other).find(is_partner)?;
                exchange.extend([(end, partner), (partner, end)]);
                pending.push([end, partner]);
                if exchange.len() > LARGEST_EXCHANGE {
                    return None;
                }
            }
        }
        Some(exchange)
    }

    fn is_preserved_by(&self, exchange: &Exchange) -> bool {
        let problem = self.problem;
        let links = |variable| problem.levels[problem.levels_of(variable)].iter().map(|level| level.link);
        exchange.iter().all(|(&vertex, &partner)| {
            let are_alike = match (vertex, partner) {
                (Vertex::Variable(a), Vertex::Variable(b)) => links(a).eq(links(b)),
                (Vertex::Row(a), Vertex::Row(b)) => {
                    a != OBJECTIVE && problem.rows[a].constant == problem.rows[b].constant
                }
                _ => false,
            };
            let has_image = |(end, strip)| self.has_edge([partner, exchange.get(&end).copied().unwrap_or(end)], strip);
            are_alike && self.edges(vertex).into_iter().all(has_image)
        })
    }
}

/// Rows that say: in the first of `pairs` whose stretches differ, the earlier variable has the higher.
fn order(problem: &Problem, pairs: &[[VarId; 2]]) -> Vec<Inequality> {
    let difference = |&[earlier, later]: &[VarId; 2], score: &dyn Fn(i64) -> i64| {
        let ranks = (0..).zip(problem.stretches(earlier)).flat_map(|(rank, stretch)| stretch.map(move |_| rank));
        let scores: Vec<_> = ranks.map(score).collect();
        [(later, scores.iter().map(|score| -score).collect()), (earlier, scores)]
    };
    let stretches = |pair: &[VarId; 2]| problem.stretches(pair[0]).count() as i64;
    let at_rank = |least: i64| difference(&pairs[0], &|rank| i64::from(rank >= least)).into();
    let mut rows: Vec<_> =
        (1..stretches(&pairs[0])).map(|least| Inequality { constant: 0, terms: at_rank(least) }).collect();

    // The ranks of the first few pairs, read as the digits of one number.
    let mut factor = 1;
    let fits = |pair: &&[VarId; 2]| {
        factor *= stretches(pair);
        factor <= GREATEST_FACTOR
    };
    let digits: Vec<_> = pairs.iter().take_while(fits).collect();
    if digits.len() > 1 {
        let mut terms = Vec::new();
        let mut factor = 1;
        for pair in digits.into_iter().rev() {
            terms.extend(difference(pair, &|rank| rank * factor));
            factor *= stretches(pair);
        }
        rows.push(Inequality { constant: 0, terms });
    }
    rows
}

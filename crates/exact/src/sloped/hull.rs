//! A node's relaxation as an exact linear program: each variable takes a mixture of its allowed corners.
//!
//! A mixture within one piece is a real value, unless all of it lies on an open corner. To tell a value that
//! is reached from one that is only approached, a second program maximises the least share that any variable
//! keeps on closed corners.

use concessions_lp::program::{Program, Range, Solution, Stopped};
use concessions_model::{Rational, Stop};

use super::ladder::{Gains, Ladder, Span};
use super::proof::Weights;
use super::simplex::Basis;
use super::table::Table;

/// One variable's corners with a positive share, in order. The tail comes last, with the length used of it.
#[derive(Clone, Debug)]
pub(super) struct Mixture(Vec<(usize, Rational)>);

impl Mixture {
    /// From the first corner that is used to the last.
    pub fn used(&self) -> Span {
        Span::new(self.0[0].0, self.0[self.0.len() - 1].0)
    }

    pub fn is_open(&self, ladder: &Ladder) -> bool {
        self.0.iter().all(|(corner, _)| ladder.corners.get(*corner).is_none_or(|corner| corner.open))
    }

    /// The value of the variable, for a mixture within one piece.
    pub fn x(&self, ladder: &Ladder) -> Rational {
        self.0.iter().map(|(at, share)| ladder.corners.get(*at).map_or(share.clone(), |corner| &corner.x * share)).sum()
    }

    pub fn worth(&self, ladder: &Ladder) -> Rational {
        self.0.iter().filter_map(|(at, share)| Some(&ladder.all_gains().nth(*at)?.worth * share)).sum()
    }
}

pub(super) enum Relaxed {
    Empty(Weights),
    Optimal(Vec<Mixture>, Rational, Weights),
    /// Feasible mixtures, the rate at which each variable can go on along its tail, and the objective's rate.
    Unbounded(Vec<Mixture>, Vec<Rational>, Rational),
}

/// Each variable's shares are measured from a key corner, which takes what the others leave. The rows are the
/// agents, each key's share, and in the second program each variable's closed share and then the objective.
pub(super) struct Hull<'a> {
    table: &'a Table<'a>,
    keys: Vec<usize>,
    /// The ladder and the corner of each column, in order.
    columns: Vec<(usize, usize)>,
}

impl<'a> Hull<'a> {
    pub fn new(table: &'a Table<'a>, domain: &[Span], basis: &Basis) -> Self {
        let (mut keys, mut columns) = (Vec::new(), Vec::new());
        for (index, (ladder, &pieces)) in table.ladders.iter().zip(domain).enumerate() {
            let corners = ladder.corners_of(pieces);
            let key = (basis.keys[index] - table.choices[index].vertices.start).clamp(corners.start, corners.end - 1);
            let tail = ladder.has_tail(pieces).then_some(ladder.corners.len());
            columns.extend(corners.filter(|&corner| corner != key).chain(tail).map(|corner| (index, corner)));
            keys.push(key);
        }
        Self { table, keys, columns }
    }

    fn key(&self, index: usize) -> &Gains {
        &self.table.ladders[index].corners[self.keys[index]].gains
    }

    fn worth_at_keys(&self) -> Rational {
        (0..self.keys.len()).map(|index| &self.key(index).worth).sum()
    }

    /// The first program, or with a `floor` for the objective the second.
    fn program(&self, floor: Option<&Rational>) -> Program {
        let Table { ladders, places, agents, .. } = self.table;
        let (share_row, closed_row) = (agents.len(), agents.len() + ladders.len());
        let closed = |index: usize, corner: usize| i32::from(!ladders[index].corners[corner].open);
        let mut constants = vec![Rational::ZERO; agents.len()];
        for (index, places) in places.iter().enumerate() {
            places.iter().for_each(|&(row, at)| constants[row] += &self.key(index).utilities[at]);
        }
        constants.resize(closed_row, Rational::ONE);
        if let Some(floor) = floor {
            constants.extend(self.keys.iter().enumerate().map(|(index, &key)| Rational::from(closed(index, key))));
            constants.push(self.worth_at_keys() - floor);
        }
        let mut program = Program::new(constants);
        for &(index, corner) in &self.columns {
            let (ladder, key) = (ladders[index], self.key(index));
            let (range, worth, mut entries): (_, _, Vec<_>) = match (ladder.corners.get(corner), &ladder.tail) {
                (None, Some(tail)) => {
                    let slopes = places[index].iter().map(|&(row, at)| (row, tail.utilities[at].clone()));
                    (Range::Unlimited, tail.worth.clone(), slopes.collect())
                }
                _ => {
                    let gains = &ladder.corners[corner].gains;
                    let changes =
                        places[index].iter().map(|&(row, at)| (row, &gains.utilities[at] - &key.utilities[at]));
                    let closing = floor.map(|_| {
                        (closed_row + index, (closed(index, corner) - closed(index, self.keys[index])).into())
                    });
                    let shares = [(share_row + index, -Rational::ONE)].into_iter().chain(closing);
                    (Range::Unit, &gains.worth - &key.worth, changes.chain(shares).collect())
                }
            };
            if floor.is_none() {
                program.add_column(worth, range, entries);
            } else {
                entries.push((closed_row + ladders.len(), worth));
                program.add_column(Rational::ZERO, range, entries);
            }
        }
        if floor.is_some() {
            let least_share = (0..ladders.len()).map(|index| (closed_row + index, -Rational::ONE));
            program.add_column(Rational::ONE, Range::Unit, least_share);
        }
        program
    }

    /// The best mixtures. The search starts from `guess` if there is one, and otherwise from HiGHS's.
    pub fn best(&self, guess: Option<&Basis>, stop: &Stop) -> Result<Relaxed, Stopped> {
        let program = self.program(None);
        let solution = match guess {
            Some(basis) => {
                let tight: Vec<_> = basis.tight.iter().map(|tight| tight.0).collect();
                let tails = &basis.keys[self.keys.len()..];
                let basic: Vec<_> =
                    basis.extras.iter().chain(tails).filter_map(|&vertex| self.column_of(vertex)).collect();
                program.solve_from(&tight, &basic, stop)?
            }
            None => program.solve(stop)?,
        };
        Ok(match solution {
            Solution::Infeasible { weights } => Relaxed::Empty(self.weights(Rational::ZERO, weights)),
            Solution::Optimal { point, value, duals } => {
                Relaxed::Optimal(self.mixtures(point), value + self.worth_at_keys(), self.weights(Rational::ONE, duals))
            }
            Solution::Unbounded { point, direction } => {
                let mut rates = vec![Rational::ZERO; self.keys.len()];
                self.columns.iter().zip(direction).for_each(|(column, rate)| rates[column.0] += rate);
                let tails = self.table.ladders.iter().zip(&rates);
                let gain = tails.filter_map(|(ladder, rate)| Some(&ladder.tail.as_ref()?.worth * rate)).sum();
                Relaxed::Unbounded(self.mixtures(point), rates, gain)
            }
        })
    }

    /// Feasible mixtures worth at least `floor`, none of them wholly open. Or else weights under which the
    /// bound is below the floor, or reaches it only at an open corner.
    pub fn attain(&self, floor: &Rational, stop: &Stop) -> Result<Result<Vec<Mixture>, Weights>, Stopped> {
        Ok(match self.program(Some(floor)).solve(stop)? {
            Solution::Optimal { point, value, .. } if value.is_positive() => Ok(self.mixtures(point)),
            Solution::Optimal { duals: mut weights, .. } | Solution::Infeasible { mut weights } => {
                Err(self.weights(weights.pop().unwrap_or_default(), weights))
            }
            Solution::Unbounded { .. } => unreachable!("a share is at most 1"),
        })
    }

    fn column_of(&self, vertex: usize) -> Option<usize> {
        let choice = &self.table.choices[self.table.owners[vertex]];
        let corner = match (self.table.owners[vertex] == choice.ladder, vertex - choice.vertices.start) {
            (true, corner) => corner,
            (false, 0) => return None,
            (false, _) => self.table.ladders[choice.ladder].corners.len(),
        };
        self.columns.binary_search(&(choice.ladder, corner)).ok()
    }

    fn weights(&self, on_objective: Rational, on_rows: Vec<Rational>) -> Weights {
        Weights::new(on_objective, self.table.agents.iter().copied().zip(on_rows))
    }

    fn mixtures(&self, point: Vec<Rational>) -> Vec<Mixture> {
        let mut mixtures: Vec<_> = self.keys.iter().map(|&key| Mixture(vec![(key, Rational::ONE)])).collect();
        for (&(index, corner), share) in self.columns.iter().zip(point).filter(|(_, share)| !share.is_zero()) {
            if corner < self.table.ladders[index].corners.len() {
                mixtures[index].0[0].1 -= &share;
            }
            mixtures[index].0.push((corner, share));
        }
        for Mixture(shares) in &mut mixtures {
            shares.retain(|(_, share)| !share.is_zero());
            shares.sort();
        }
        mixtures
    }
}

//! What is done with one node: refute it, take its solution, or choose where it branches.

use concessions_model::Rational;

use super::domain::Bounds;
use super::guess::{Guess, guess};
use super::program::{ColumnId, ConstraintId, LONG};
use super::pseudo_costs::Branch;
use super::simplex::Status;
use super::solver::{Solver, WHOLE};
use super::weighing;
use crate::leaf::{self, Settlement};
use crate::problem::{Beyond, LevelId, Problem, Solution, VarId};
use crate::proof_log::{Effect, ProofLog};
use crate::search::Search;

/// Floats cannot tell a bound from a target that it exceeds by less than this share of the objective's size.
const NOISE: f64 = 1e-12;

/// What came of looking at a node.
pub(super) enum Fate {
    /// The log's last line ends it.
    Closed,
    Branch(Branch),
    /// The search was stopped, or has run out of work.
    Stopped,
    /// Its best point has a fraction of this variable, beyond the numbers that a column can hold.
    Beyond(VarId),
}

/// What the floats made of a node, and the integers after them.
pub(super) enum Relaxed {
    /// At this point. The weighing holds its weights.
    Solved(Vec<f64>),
    Decided(Fate),
}

impl Solver<'_> {
    /// Whether weights near these refute the node, which they then end.
    fn is_refuted(&mut self, on_objective: f64, on_rows: &[(ConstraintId, f64)], log: &mut ProofLog) -> bool {
        self.meter.spend(self.weighing.weigh(&self.program, &self.domain, on_objective, on_rows));
        self.is_still_refuted(log)
    }

    /// The same for the last weights.
    fn is_still_refuted(&self, log: &mut ProofLog) -> bool {
        let is_refuted = self.weighing.refutes(&self.cutoff);
        if is_refuted {
            self.weighing.write(Effect::Refutes, &self.program, log);
        }
        is_refuted
    }

    /// Propagates, solves the relaxation, and tests its weights.
    pub fn relax(&mut self, search: &mut Search, log: &mut ProofLog) -> Relaxed {
        if self.domain.propagate(&self.program, log, &mut self.meter).is_err() {
            return Relaxed::Decided(Fate::Closed);
        }
        // If the integers do not bear the floats out, the basis has probably gone bad.
        let afresh = |solver: &mut Self, log: &mut ProofLog| {
            solver.simplex.forget_basis(&mut solver.meter);
            solver.relax_in_floats(log)
        };
        let relaxed = self.relax_in_floats(log).or_else(|| afresh(self, log));
        relaxed.unwrap_or_else(|| Relaxed::Decided(self.examine_exactly(search, log)))
    }

    fn relax_in_floats(&mut self, log: &mut ProofLog) -> Option<Relaxed> {
        let cutoff = self.cutoff.float;
        let mut status = self.solve(cutoff);
        if status == Status::CutOff {
            if self.is_refuted(1.0, &self.simplex.weights(), log) {
                return Some(Relaxed::Decided(Fate::Closed));
            }
            status = self.solve(f64::NEG_INFINITY);
        }
        let is_refuted = match status {
            _ if self.meter.stopped => return Some(Relaxed::Decided(Fate::Stopped)),
            Status::Optimal | Status::CutOff | Status::Unfinished => self.is_refuted(1.0, &self.simplex.weights(), log),
            // Rounding can leave a column with no end rising under the rows alone. With the objective it surely falls.
            Status::Infeasible => {
                self.is_refuted(0.0, &self.simplex.farkas_weights(), log)
                    || cutoff.is_finite() && self.is_refuted(1.0, &self.simplex.weights_below(cutoff), log)
            }
        };
        if is_refuted {
            return Some(Relaxed::Decided(Fate::Closed));
        }
        (status == Status::Optimal && self.weighing.bound().is_finite()).then(|| Relaxed::Solved(self.simplex.point()))
    }

    /// Writes the last weights, and narrows the columns by their reduced costs. `false` if that ends the node.
    pub fn narrow_by_weights(&mut self, log: &mut ProofLog) -> bool {
        self.weighing.write(Effect::Drops, &self.program, log);
        let implied = self.weighing.implied_bounds(&self.program, &self.domain, &self.cutoff);
        if weighing::narrow_to(&implied, &self.program, &mut self.domain, log).is_err() {
            log.ended();
            return false;
        }
        self.domain.propagate(&self.program, log, &mut self.meter).is_ok()
    }

    /// `learn` is told the relaxation's objective, if it has one.
    pub fn examine(&mut self, search: &mut Search, log: &mut ProofLog, learn: impl FnOnce(&mut Self)) -> Fate {
        let mut learn = Some(learn);
        loop {
            let relaxed = self.relax(search, log);
            let point = match relaxed {
                Relaxed::Solved(point) => point,
                Relaxed::Decided(fate) => return fate,
            };
            learn.take().into_iter().for_each(|learn| learn(self));
            if self.fractions(&point).next().is_none() {
                self.try_point(&point, search);
                if self.is_still_refuted(log) {
                    return Fate::Closed;
                }
            }
            let mark = self.domain.mark();
            if !self.narrow_by_weights(log) {
                return Fate::Closed;
            }
            let is_outside = |(column, _): (ColumnId, Bounds)| {
                let [lower, upper] = self.domain.floats(column);
                point[column] < lower - WHOLE || point[column] > upper + WHOLE
            };
            if !self.domain.changes(mark).any(is_outside) {
                return match self.choose_branch(&point).or_else(|| self.branch_in_rounded_cut(&point)) {
                    Some(branch) => Fate::Branch(branch),
                    None => self.examine_exactly(search, log),
                };
            }
        }
    }

    /// Whether the objective at `point` may meet a target that it need only reach, or surely beats one that it must beat.
    fn is_promising(&self, point: &[f64]) -> bool {
        let value = self.program.objective.value_at(point);
        !self.cutoff.target.is_strict() || value > self.cutoff.float + NOISE * self.program.objective.size
    }

    /// Offers the best solution that has the whole columns of `point`, rounded.
    pub fn try_point(&mut self, point: &[f64], search: &mut Search) {
        if !self.is_promising(point) {
            return;
        }
        let mark = self.domain.mark();
        let mut wholes = self.program.column_ids().filter(|&column| self.program.columns[column].is_whole);
        let is_inside = wholes.all(|c| self.domain.intersect(c, Bounds::exactly(point[c].round() as i128)).is_ok());
        let solution = is_inside.then(|| self.complete(search)).flatten();
        self.domain.undo(mark);
        if let Some(solution) = solution {
            self.offer(solution, search);
        }
    }

    /// The best solution in a domain that fixes every whole column.
    fn complete(&mut self, search: &Search) -> Option<Solution> {
        let program = &self.program;
        self.meter.spend(20 * program.problem.size());
        if program.column_ids().all(|column| self.domain.is_fixed(column)) {
            return program.problem.check(program.point_in(&self.domain)?).ok();
        }
        let narrowed = program.narrowed(&self.domain, &[]);
        let guess = Some(guess(&narrowed, &mut self.meter)).filter(|guess| !matches!(guess, Guess::Infeasible))?;
        let Settlement::Closed(Some(found), _) = self.settle(&narrowed, guess, search)? else { return None };
        Some(Solution { beyond: found.beyond, ..self.program.solution_at(&narrowed, &found.point)? })
    }

    fn settle(&mut self, narrowed: &Problem, guess: Guess, search: &Search) -> Option<Settlement> {
        let basis = if let Guess::Optimal(basis) = &guess { Some(basis) } else { None };
        let levels: Vec<_> = narrowed.level_ids().collect();
        leaf::settle(narrowed, &levels, basis, &search.remaining_query(), search.run, &mut self.meter)
    }

    /// A branch on a whole column of a weighted cut with rounded coefficients, if one is still open. Such a cut is a hair
    /// too weak to settle a tie, and its long numbers would slow an exact program.
    fn branch_in_rounded_cut(&self, point: &[f64]) -> Option<Branch> {
        let cuts = self.weighing.on_rows.iter().filter(|&&(row, _)| self.program.is_rounded_cut(row));
        let columns = cuts.flat_map(|&(row, _)| &self.program.rows[row].terms).map(|&(column, _)| column);
        let is_open = |&column: &ColumnId| self.program.columns[column].is_whole && !self.domain.is_fixed(column);
        let column = columns.filter(is_open).find(|&column| self.domain.of(column).upper <= LONG)?;
        let Bounds { lower, upper } = self.domain.of(column);
        let count = (point[column].round() as i128).clamp(lower + 1, upper);
        Some(Branch { bound: self.weighing.bound(), ..Branch::blind(column, count) })
    }

    /// Decides a node by an exact linear program, where floats could not.
    fn examine_exactly(&mut self, search: &mut Search, log: &mut ProofLog) -> Fate {
        let mut rows = self.weighing.on_rows.clone();
        rows.retain(|&(row, _)| !self.program.is_rounded_cut(row));
        let narrowed = self.program.narrowed(&self.domain, &rows);
        let guess = guess(&narrowed, &mut self.meter);
        let Some(settlement) = self.settle(&narrowed, guess, search) else { return Fate::Stopped };
        let (found, weights) = match settlement {
            Settlement::Split(level) => return self.branch_at_stretch(&narrowed, level),
            Settlement::Closed(found, weights) => (found, weights),
        };
        if let Some(found) = found {
            if let Some(fate) = self.branch_on_unreal(&narrowed, &found) {
                return fate;
            }
            let solution =
                self.program.solution_at(&narrowed, &found.point).expect("the exact program keeps every row");
            self.offer(Solution { beyond: found.beyond, ..solution }, search);
        }
        log.weights(Effect::Refutes, &narrowed, weights);
        Fate::Closed
    }

    /// The branch at a `level` of `narrowed` that starts a stretch.
    fn branch_at_stretch(&self, narrowed: &Problem, level: LevelId) -> Fate {
        let problem = self.program.problem;
        let x = &narrowed.levels[level].x;
        let starts = problem.stretches(narrowed.variable_of(level)).map(|stretch| stretch.start());
        let is_open = |&(column, count): &(ColumnId, i128)| {
            let Bounds { lower, upper } = self.domain.of(column);
            lower < count && count <= upper
        };
        // Two stretches can start at one value, if the first is a single point. Any open branch divides the node.
        let branches = starts.filter_map(|start| Some((start, self.program.reaching_level(start).filter(is_open)?)));
        let nearest = branches.min_by_key(|&(start, _)| (&problem.levels[start].x - x).abs());
        let (_, (column, count)) = nearest.expect("the node has several stretches of this variable");
        Fate::Branch(Branch::blind(column, count))
    }

    /// A branch on a whole variable that has a fraction at `found`. A limit speaks of other points of the node too, so it
    /// is real only if no whole variable has a range left.
    fn branch_on_unreal(&self, narrowed: &Problem, found: &Solution) -> Option<Fate> {
        let mut ranges = narrowed.variable_ids().filter(|&variable| narrowed.variables[variable].is_range());
        let (variable, x) = ranges.find_map(|variable| {
            let x = narrowed.x(&found.point, variable);
            let stretch = narrowed.stretch_of(found.point.levels[variable]);
            let is_unreal = !x.is_integer() || matches!(found.beyond, Beyond::Limit(_));
            let above_start = &narrowed.levels[stretch.start()].x + Rational::ONE;
            (is_unreal && stretch.len() > 1).then(|| (variable, x.ceil().max(above_start)))
        })?;
        Some(match self.program.reaching(variable, &x) {
            Some((column, count)) => Fate::Branch(Branch::blind(column, count)),
            None => Fate::Beyond(variable),
        })
    }
}

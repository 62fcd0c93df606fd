//! Settings in which many agents have breakpoints of their own.
//!
//! A table of every agent at everybody's breakpoints is quadratic in their number. So the curves keep their own
//! breakpoints, and a small relaxation is searched in their place. It has rows only for agents who have been seen
//! to refuse, and divides each long variable into a few cells. Its best outcome shows which agents to add and
//! which cells to refine. Each relaxation gives a bound, and the first whose best outcome is real gives the answer.

mod axis;

use std::collections::{BTreeMap, BTreeSet};

use concessions_model::flat::Flat;
use concessions_model::{AgentId, Progress, Rational, VariableId};

use crate::compile::{self, Model, Pieces, Scope, StandIns};
use crate::problem::{Beyond, Problem, Solution};
use crate::query::{Query, Solved, Work};
use crate::run::{Meter, Run};
use crate::technique::Technique;
use axis::Axis;

/// A table is too large if it has this many entries, and this many for each point of the setting.
const LARGE_TABLE: [usize; 2] = [1 << 17, 32];
/// A variable with fewer pieces keeps them all.
const FEWEST_PIECES: usize = 32;
/// The fewest refusals that are heeded in one round. Later rounds heed a quarter more agents than they have.
const NEW_AGENTS: usize = 4;
/// The work that a relaxation gets at first. It grows whenever that shows nothing new.
const FIRST_BUDGET: Work = 50_000_000;

/// Whether a table of `flat` would be far larger than its curves.
pub(crate) fn is_needed(flat: &Flat, run: &Run) -> bool {
    let [entries, ratio] = LARGE_TABLE.map(|usual| run.threshold(usual));
    let is_crowded = |&variable: &VariableId| flat.terms_on(variable).len() > ratio;
    let mut crowded = flat.quantities().filter(is_crowded).filter(|&v| !has_shared_breakpoints(flat, v)).peekable();
    run.uses(Technique::Coarsening) && crowded.peek().is_some() && {
        let table: usize = crowded.map(|v| flat.terms_on(v).len() * flat.breakpoints(v).len()).sum();
        let points: usize = flat.terms().iter().map(|term| term.curve.points().len() + 1).sum();
        table > entries.max(if run.config.eager { 0 } else { ratio * points })
    }
}

/// A quick test for the usual case: the curves all have their points at the same values.
fn has_shared_breakpoints(flat: &Flat, variable: VariableId) -> bool {
    let mut shapes = flat.terms_on(variable).map(|term| term.curve.points());
    let first = shapes.next().unwrap_or_default();
    shapes.all(|points| points.len() == first.len() && points.iter().zip(first).all(|(a, b)| a.x == b.x))
}

struct Axes<'a> {
    model: &'a Model<'a>,
    axes: BTreeMap<VariableId, Axis>,
}

impl StandIns for Axes<'_> {
    fn has(&self, variable: VariableId) -> bool {
        self.axes.contains_key(&variable)
    }

    fn build(&mut self, variable: VariableId, pieces: &mut Pieces, meter: &mut Meter) -> Option<()> {
        self.axes.get_mut(&variable)?.build(self.model, pieces, meter)
    }
}

struct Refinement<'a> {
    axes: Axes<'a>,
    agents: BTreeSet<AgentId>,
    run: &'a Run<'a>,
    query: &'a Query,
    solved: Solved<Vec<Rational>>,
}

/// Answers `query` on `model`. The solution has a value for each variable of the model.
pub(crate) fn solve(model: &Model, query: &Query, run: &Run) -> Solved<Vec<Rational>> {
    let solved = Solved::nothing(run.log());
    let axes = Axes { model, axes: BTreeMap::new() };
    let mut refinement = Refinement { axes, agents: BTreeSet::new(), run, query, solved };
    refinement.run();
    refinement.solved
}

impl Refinement<'_> {
    /// `None` if it was stopped.
    fn run(&mut self) -> Option<()> {
        let (model, run) = (self.axes.model, self.run);
        let mut meter = run.meter();
        for variable in model.flat.quantities().filter(|&variable| !model.is_whole(variable)) {
            let starts = model.piece_starts(variable);
            if starts.len() > run.threshold(FEWEST_PIECES) {
                self.axes.axes.insert(variable, Axis::new(model, variable, starts, &mut meter)?);
            }
        }
        let mut budget = run.threshold(FIRST_BUDGET);
        loop {
            let scope = Scope { agents: self.agents.iter().copied().collect(), ..Scope::whole(model) };
            let problem = compile::tabulate(model, &scope, Some(&mut self.axes), &run.options.stop)?;
            let floor = self.query.target(self.solved.incumbent.as_ref());
            let relaxed =
                run.solve(&problem, &Query { floor: floor.clone(), budget, reports: false, ..self.query.clone() });
            let refuted = relaxed.refuted.max(floor);
            if refuted < self.solved.refuted {
                self.solved.refuted = refuted;
                self.solved.log = relaxed.log;
            }
            run.count(Technique::Coarsening, 1);
            if run.is_stopped() {
                return None;
            }
            if !relaxed.incumbent.is_some_and(|solution| self.learn_from(&problem, solution)) {
                budget = budget.saturating_mul(4);
            }
            if self.solved.settles(self.query) {
                return Some(());
            }
            if self.query.reports {
                let best = self.solved.incumbent.as_ref().map(|incumbent| &incumbent.value);
                run.options.report(|| Progress::new(best.cloned(), self.solved.refuted.value().cloned(), run.nodes()));
            }
        }
    }

    /// Refines the relaxation where `solution` is not real, and says whether it did. Keeps a deal that is there or
    /// near there.
    fn learn_from(&mut self, problem: &Problem, solution: Solution) -> bool {
        let model = self.axes.model;
        let mut values: Vec<_> = problem.variable_ids().map(|variable| problem.x(&solution.point, variable)).collect();
        let mut is_exact = true;
        for (variable, axis) in &mut self.axes.axes {
            if let Some(promising) = axis.refine(&values[variable.index()]) {
                values[variable.index()] = promising;
                is_exact = false;
            }
        }
        let known = self.agents.len();
        // A limit or a ray speaks of more points than this one, so only a search with every agent can vouch for it.
        if solution.beyond != Beyond::Nothing && is_exact {
            self.agents.extend(model.constraints());
        }
        let gains = model
            .flat
            .rows()
            .filter_map(|row| model.floor(row).map(|floor| (model.flat.sum(row, &values) - floor, row)));
        let mut refusals: Vec<_> = gains.filter(|(gain, _)| gain.is_negative()).collect();
        if refusals.is_empty() {
            let is_real = is_exact && self.agents.len() == known;
            let (value, beyond) =
                if is_real { (solution.value, solution.beyond) } else { (model.value(&values), Beyond::Nothing) };
            let found = Solution { point: values, value, beyond };
            if self.query.prefers(&found, self.solved.incumbent.as_ref()) {
                self.solved.incumbent = Some(found);
            }
        }
        refusals.retain(|(_, agent)| !self.agents.contains(agent));
        refusals.sort_unstable();
        self.agents.extend(refusals.into_iter().take(NEW_AGENTS.max(known / 4)).map(|(_, agent)| agent));
        !is_exact || self.agents.len() > known
    }
}

//! From a setting to a [`Problem`]: a row for each agent with a floor and for each link of a total, and for each
//! variable the levels where some row bends.

mod column;
mod model;
mod pieces;
mod scope;
mod steps;

use concessions_model::{Stop, VariableId};

pub(crate) use concessions_lp::smooth::Range;
pub(crate) use model::{Measure, Model, Side};
use pieces::Stakes;
pub(crate) use pieces::{Pieces, has_step_at};
pub(crate) use scope::Scope;
use steps::Steps;

use crate::problem::{Draft, Id, Problem, RowId, Source};
use crate::query::Work;
use crate::run::Meter;

/// The work of one entry of a variable with steps, and of one with slopes.
const WORK: [usize; 2] = [20, 300];
/// A setting that takes less work is compiled whatever the time, so that even a stopped answer has a bound.
const POLL_INTERVAL: Work = 1_000_000;

/// Variables whose columns somebody else builds.
pub(crate) trait StandIns {
    fn has(&self, variable: VariableId) -> bool;

    /// Builds the column, unless `meter` stops it.
    fn build(&mut self, variable: VariableId, pieces: &mut Pieces, meter: &mut Meter) -> Option<()>;
}

/// The problem of `scope`. `None` if `stop` came due.
pub(crate) fn tabulate(
    model: &Model,
    scope: &Scope,
    mut stand_ins: Option<&mut dyn StandIns>,
    stop: &Stop,
) -> Option<Problem> {
    let (flat, agents) = (&model.flat, &scope.agents);
    let mut rows = vec![None; flat.rows().len()];
    (1..).zip(agents).for_each(|(row, agent)| rows[agent.index()] = Some(RowId::new(row)));
    let sources =
        agents.iter().map(|&agent| (Source::Agent(agent), -model.floor(agent).expect("a scope's rows have floors")));
    let terms = agents.iter().flat_map(|&agent| flat.terms_of(agent));
    let size: usize = terms.map(|term| term.curve.points().len() + 1).sum();
    let mut draft =
        Draft::new(std::iter::once((Source::Objective, model.measure.constant())).chain(sources), size + size / 4);

    let [step_work, line_work] = WORK;
    let mut meter = Meter::new(stop, POLL_INTERVAL);
    let mut steps = Steps::default();
    let stakes = Stakes::new();
    for &variable in &scope.variables {
        let stand_in = stand_ins.as_mut().filter(|stand_ins| stand_ins.has(variable));
        let starts_at_level = |range: &Range| flat.breakpoints(variable).contains(&range.min);
        let is_plain =
            stand_in.is_none() && model.bonuses.is_empty() && model.ranges.get(&variable).is_none_or(starts_at_level);
        if is_plain && !model.has_slopes(variable) && !model.is_whole(variable) {
            meter.spend(step_work * steps.add(model, variable, &rows, &mut draft));
        } else {
            let mut pieces = Pieces::new(model, variable, &rows, &stakes);
            let piece_work = line_work * pieces.width();
            match stand_in {
                Some(stand_ins) => stand_ins.build(variable, &mut pieces, &mut meter)?,
                None if model.is_whole(variable) => pieces.follow_cells(|| !meter.spend(piece_work)).then_some(())?,
                None => pieces.follow_all(|| !meter.spend(piece_work)).then_some(())?,
            }
            pieces.finish(&mut draft);
        }
        if meter.stopped {
            return None;
        }
    }
    let mut problem = draft.finish();
    problem.proof_rows = flat.rows().len();
    Some(problem)
}

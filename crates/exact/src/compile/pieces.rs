//! A variable with slopes or with a narrowed range, piece by piece.

use std::cell::OnceCell;

use concessions_model::{AgentId, Curve, Rational, VariableId};

use super::column::Column;
use super::model::{Measure, Model, Side};
use crate::problem::{Draft, Link, OBJECTIVE, RowId};

/// A ray's far level takes about 2 to this power times all that some agent has elsewhere.
const RAY_BITS: i64 = 2;

/// For each agent, the size of all that it can gain or lose short of rays. Worked out when a ray first needs it.
pub(crate) type Stakes = OnceCell<Vec<Rational>>;

/// Builds one variable's column for the objective and some agents.
pub(crate) struct Pieces<'a> {
    model: &'a Model<'a>,
    variable: VariableId,
    /// Each agent with a row here, and its curve.
    curves: Vec<(AgentId, RowId, &'a Curve)>,
    stakes: &'a Stakes,
    column: Column,
}

impl<'a> Pieces<'a> {
    /// `rows` has each agent's row, if it has one. They are in the agents' order.
    pub fn new(model: &'a Model, variable: VariableId, rows: &[Option<RowId>], stakes: &'a Stakes) -> Self {
        let terms = model.flat.terms_on(variable);
        let curves: Vec<_> = terms.filter_map(|t| Some((t.agent, rows[t.agent.index()]?, &t.curve))).collect();
        Self { model, variable, column: Column::new(curves.len() + 1, model.is_whole(variable)), curves, stakes }
    }

    pub fn width(&self) -> usize {
        self.curves.len() + 1
    }

    fn entries(&self, x: &Rational, side: Side, worth: Rational) -> Vec<Rational> {
        std::iter::once(worth).chain(self.curves.iter().map(|(_, _, curve)| side.read(curve, x))).collect()
    }

    /// Starts a stretch at `x`, where the objective has `worth`.
    pub fn start(&mut self, x: &Rational, worth: Rational) {
        let entries = self.entries(x, Side::At, worth);
        self.column.jump(x.clone(), entries);
    }

    /// Adds a single level that has `worth`, and for each agent what `entry` makes of its curve.
    pub fn stand_in(&mut self, x: &Rational, worth: Rational, entry: impl Fn(&Curve) -> Rational) {
        let entries = self.curves.iter().map(|(_, _, curve)| entry(curve));
        self.column.jump(x.clone(), std::iter::once(worth).chain(entries));
    }

    /// Follows the piece from `start`, the latest level, to `end`, where the objective has `worths` from below and
    /// at it. Returns the entries at `end` if some row jumps there.
    pub fn follow(&mut self, start: &Rational, end: &Rational, [below, at]: [Rational; 2]) -> Option<Vec<Rational>> {
        self.cross_zero(start, Some(end));
        let jumps = below != at || self.curves.iter().any(|(_, _, curve)| has_step_at(curve, end));
        let limit = self.entries(end, Side::Below, below);
        self.column.line(end.clone(), if jumps { Link::OpenLine } else { Link::Line }, limit);
        jumps.then(|| self.entries(end, Side::At, at))
    }

    /// Follows the last piece from `start`, the latest level, for ever.
    pub fn follow_for_ever(&mut self, start: &Rational) {
        let (model, variable) = (self.model, self.variable);
        let start = self.cross_zero(start, None).unwrap_or_else(|| start.clone());
        let length = self.ray_length(&start);
        let length = if model.is_whole(variable) { length.ceil() } else { length };
        let far = &start + &length;
        let worth = match model.measure {
            Measure::Weighted { .. } => model.worth(variable, &far, Side::At),
            Measure::Nontriviality if model.candidate_for_trivial(variable, &start).is_some() => {
                &self.column.latest()[0] + length
            }
            Measure::Nontriviality => self.column.latest()[0].clone(),
        };
        let entries = self.entries(&far, Side::At, worth);
        self.column.line(far, Link::Ray, entries);
    }

    /// Far enough that a relaxation seldom comes to the end, and near enough to leave digits for the other entries.
    fn ray_length(&self, start: &Rational) -> Rational {
        let stakes = self.stakes.get_or_init(|| stakes(self.model));
        let bits = self.curves.iter().filter_map(|(agent, _, curve)| {
            let slope = Some(curve.slope_above(start)).filter(Rational::is_negative)?;
            Some(stakes[agent.index()].magnitude() - slope.magnitude() + RAY_BITS)
        });
        Rational::power_of_two(bits.min().unwrap_or_else(|| start.magnitude().max(0)))
    }

    /// Nontriviality is 0 where all agents' curves pass through their values of the baseline together. Adds that
    /// level, if the piece has one inside.
    fn cross_zero(&mut self, start: &Rational, end: Option<&Rational>) -> Option<Rational> {
        if self.model.measure != Measure::Nontriviality {
            return None;
        }
        let x = self.model.candidate_for_trivial(self.variable, start)?;
        let is_inside = *start < x && end.is_none_or(|end| x < *end);
        (is_inside && self.model.is_trivial(self.variable, &x, Side::At)).then(|| {
            self.column.line(x.clone(), Link::Line, self.entries(&x, Side::At, Rational::ZERO));
            x
        })
    }

    /// Adds the cells of a whole variable, with a line from each to the next. It asks and answers as `follow_all` does.
    pub fn follow_cells(&mut self, mut goes_on: impl FnMut() -> bool) -> bool {
        let (model, variable) = (self.model, self.variable);
        let starts = model.cell_starts(variable);
        let ends = starts[1..].iter().map(|next| Some(next - Rational::ONE)).chain([model.range(variable).max]);
        for (start, end) in starts.iter().zip(ends) {
            if !goes_on() {
                return false;
            }
            if *start == starts[0] {
                self.start(start, model.worth(variable, start, Side::At));
            } else {
                self.line_to(start.clone());
            }
            match end {
                Some(end) if end == *start => {}
                Some(end) => self.line_to(end),
                None => self.follow_for_ever(start),
            }
        }
        true
    }

    fn line_to(&mut self, x: Rational) {
        let entries = self.entries(&x, Side::At, self.model.worth(self.variable, &x, Side::At));
        self.column.line(x, Link::Line, entries);
    }

    /// Adds the whole range. `goes_on` is asked before each piece, and the result is whether it always agreed.
    pub fn follow_all(&mut self, mut goes_on: impl FnMut() -> bool) -> bool {
        let (model, variable) = (self.model, self.variable);
        let (starts, range) = (model.piece_starts(variable), model.range(variable));
        let has_steps = model.flat.terms_on(variable).any(|term| term.curve.is_steps());
        self.start(&starts[0], model.worth(variable, &starts[0], Side::At));
        for ends in starts.windows(2) {
            if !goes_on() {
                return false;
            }
            let at = model.worth(variable, &ends[1], Side::At);
            let below = if has_steps { model.worth(variable, &ends[1], Side::Below) } else { at.clone() };
            if let Some(entries) = self.follow(&ends[0], &ends[1], [below, at]).filter(|_| range.reaches(&ends[1])) {
                self.column.jump(ends[1].clone(), entries);
            }
        }
        if range.max.is_none() {
            self.follow_for_ever(&starts[starts.len() - 1]);
        }
        true
    }

    pub fn finish(self, draft: &mut Draft) {
        let rows = std::iter::once(OBJECTIVE).chain(self.curves.iter().map(|(_, row, _)| *row));
        self.column.finish(self.model.label(self.variable, true), rows, draft);
    }
}

pub(crate) fn has_step_at(curve: &Curve, x: &Rational) -> bool {
    curve.is_steps() && curve.value_below(x) != curve.value(x)
}

fn stakes(model: &Model) -> Vec<Rational> {
    let flat = &model.flat;
    let of_agent = |agent| {
        let sizes = flat.terms_of(agent).iter().filter_map(|term| {
            let max = flat.max(term.variable);
            let points = term.curve.points().iter().filter(|point| max.is_none_or(|max| point.x <= *max));
            let utilities = points.map(|point| point.utility.abs()).chain(max.map(|max| term.curve.value(max).abs()));
            // Powers of two keep the sum short.
            utilities.max().filter(Rational::is_positive).map(|size| Rational::power_of_two(size.magnitude()))
        });
        let floor = model.floor(agent).filter(|floor| !floor.is_zero());
        let sizes = sizes.chain(floor.map(|floor| Rational::power_of_two(floor.magnitude())));
        Some(sizes.sum::<Rational>()).filter(Rational::is_positive).unwrap_or(Rational::ONE)
    };
    flat.rows().map(of_agent).collect()
}

//! The best reply in several variables with ranges.
//!
//! Each variable and each total is cut into stretches on which utility is concave and parts are straight. A cell takes
//! one stretch of each, and is a concave program. Whole variables are then branched on.

use concessions_math::Rational;
use concessions_math::piecewise::Piecewise;

use super::best::Best;
use super::program::{Program, Solution};
use crate::block::{Block, Decision, Entry};
use crate::failure::{Effort, Failure};
use crate::odometer::advance;

#[derive(Clone)]
struct Stretch {
    /// Only a total can have no lower end.
    from: Option<Rational>,
    to: Option<Rational>,
    /// Whether `to` belongs to the next stretch.
    is_open: bool,
}

/// A variable or a total in a program: `anchor`, plus or minus a column for each piece of its utility.
struct Axis {
    anchor: Rational,
    columns: Vec<(usize, Rational)>,
}

/// Offers the best values of the decisions with a range beside `entry`, with which the totals are `base`.
pub(super) fn offer(
    block: &Block,
    entry: &Entry,
    base: &[Rational],
    best: &mut Best,
    effort: &mut Effort,
) -> Result<(), Failure> {
    let decisions: Vec<_> = block.ranged.iter().map(|&position| &block.decisions[position]).collect();
    let on_totals = block.cares.iter().map(|(_, utility)| utility);
    let utilities: Vec<_> = decisions.iter().map(|decision| &decision.own).chain(on_totals.clone()).collect();
    if let Some(axis) = utilities.iter().position(|utility| utility.bend().is_positive()) {
        return Err(Failure::Convex(decisions.get(axis).unwrap_or(&decisions[0]).variable));
    }
    let of_totals = on_totals.map(|utility| cut(None, utility.breaks_in_concavity().collect(), None));
    let stretches: Vec<_> = decisions.iter().map(|decision| stretches_of(decision)).chain(of_totals).collect();
    let sizes: Vec<_> = stretches.iter().map(Vec::len).collect();
    let search = Search { block, entry, base, decisions, utilities };
    let mut digits = vec![0; sizes.len()];
    loop {
        let mut open = vec![stretches.iter().zip(&digits).map(|(all, &digit)| all[digit].clone()).collect::<Vec<_>>()];
        while let Some(cell) = open.pop() {
            open.extend(search.visit(&cell, best, effort)?);
        }
        if !advance(&mut digits, &sizes) {
            return Ok(());
        }
    }
}

fn cut(mut from: Option<Rational>, mut cuts: Vec<&Rational>, max: Option<&Rational>) -> Vec<Stretch> {
    cuts.retain(|x| max.is_none_or(|max| *x <= max));
    cuts.sort();
    cuts.dedup();
    let up_to = |to: &Rational| Stretch { from: from.replace(to.clone()), to: Some(to.clone()), is_open: true };
    let mut stretches: Vec<_> = cuts.into_iter().map(up_to).collect();
    stretches.push(Stretch { from, to: max.cloned(), is_open: false });
    stretches
}

fn stretches_of(decision: &Decision) -> Vec<Stretch> {
    let cuts = decision.own.breaks_in_concavity().chain(decision.parts.iter().flat_map(Piecewise::breakpoints));
    let mut stretches = cut(Some(Rational::ZERO), cuts.collect(), decision.max.as_ref());
    for stretch in stretches.iter_mut().filter(|_| decision.is_whole) {
        stretch.from = stretch.from.as_ref().map(Rational::ceil);
        if std::mem::take(&mut stretch.is_open) {
            stretch.to = stretch.to.as_ref().map(|to| to.ceil() - Rational::ONE);
        }
    }
    stretches.retain(|stretch| !stretch.is_empty());
    stretches
}

impl Stretch {
    fn is_empty(&self) -> bool {
        self.to.is_some() && self.from > self.to
    }

    /// `utility` at `x`, or its limit there if `x` is the open end.
    fn height(&self, utility: &Piecewise, x: &Rational) -> Rational {
        if self.is_open && self.to.as_ref() == Some(x) { utility.below(x).at(x) } else { utility.at(x) }
    }

    /// Adds to `program` the columns for `utility` on this stretch.
    fn axis(&self, utility: &Piecewise, program: &mut Program) -> Axis {
        let anchor = self.from.clone().unwrap_or_default();
        let mut columns = Vec::new();
        if self.from.is_none() {
            columns.push((program.columns.len(), -Rational::ONE));
            program.columns.push((-utility.below(&anchor).slope_at(&anchor), utility.bend().clone()));
        }
        let inner = utility.breakpoints().filter(|x| **x > anchor && self.to.as_ref().is_none_or(|to| *x < to));
        let starts: Vec<_> = std::iter::once(&anchor).chain(inner).collect();
        for (index, &start) in starts.iter().enumerate() {
            let column = (program.columns.len(), Rational::ONE);
            program.columns.push((utility.above(start).slope_at(start), utility.bend().clone()));
            let end = starts.get(index + 1).copied().or(self.to.as_ref());
            program.rows.extend(end.map(|end| (vec![column.clone()], end - start)));
            columns.push(column);
        }
        Axis { anchor, columns }
    }
}

/// A cell lists the stretches of `decisions` and then of the totals, as `utilities` does their utilities.
struct Search<'a> {
    block: &'a Block,
    entry: &'a Entry,
    base: &'a [Rational],
    decisions: Vec<&'a Decision>,
    utilities: Vec<&'a Piecewise>,
}

impl Search<'_> {
    /// Offers the best of `cell`, or returns the smaller cells that must be searched in its place.
    fn visit(&self, cell: &[Stretch], best: &mut Best, effort: &mut Effort) -> Result<Vec<Vec<Stretch>>, Failure> {
        let (program, axes) = self.program(cell);
        let z = match program.solve(effort)? {
            Solution::Best(z) => z,
            Solution::Ray(_) if !is_inhabited(&program, cell, &axes, effort)? => return Ok(Vec::new()),
            Solution::Ray(growing) => {
                let grows = |&axis: &usize| axes[axis].columns.iter().any(|(column, _)| growing.contains(column));
                let axis = (0..self.decisions.len()).filter(|&axis| cell[axis].to.is_none()).find(grows);
                return Err(Failure::Unbounded(self.decisions[axis.unwrap_or(0)].variable));
            }
        };
        let value = |axis: &Axis| axis.columns.iter().fold(axis.anchor.clone(), |x, (column, by)| x + by * &z[*column]);
        let point: Vec<_> = axes.iter().map(value).collect();
        let heights = cell.iter().zip(&self.utilities).zip(&point).map(|((on, utility), x)| on.height(utility, x));
        let bound = heights.sum::<Rational>() + &self.entry.worth;
        let mut values = self.entry.values.clone();
        self.block.ranged.iter().zip(&point).for_each(|(&position, x)| values[position] = x.clone());
        if !best.is_beaten_by(&bound, &values) {
            return Ok(Vec::new());
        }
        let mut whole = (0..self.decisions.len()).filter(|&axis| self.decisions[axis].is_whole);
        if let Some(axis) = whole.clone().find(|&axis| !point[axis].is_integer()) {
            return Ok(branch(cell, axis, &point[axis]));
        }
        let utility = self.block.ranged_worth(point.iter(), self.base) + &self.entry.worth;
        let is_reached = utility >= bound;
        best.reach(utility, &values);
        if is_reached {
            return Ok(Vec::new());
        }
        // The point lies on an open end. Only continuous variables can approach it.
        if let Some(axis) = whole.find(|&axis| cell[axis].from != cell[axis].to) {
            return Ok(branch(cell, axis, &point[axis]));
        }
        if is_inhabited(&program, cell, &axes, effort)? {
            let continuous = (0..self.decisions.len()).filter(|&axis| !self.decisions[axis].is_whole);
            let axis = continuous.max_by_key(|&axis| (cell[axis].is_open, point[axis].is_positive()));
            best.approach(bound, self.decisions[axis.unwrap_or(0)].variable);
        }
        Ok(Vec::new())
    }

    /// The program for `cell` with its open ends included.
    fn program(&self, cell: &[Stretch]) -> (Program, Vec<Axis>) {
        let mut program = Program::default();
        let axes: Vec<_> =
            cell.iter().zip(&self.utilities).map(|(on, utility)| on.axis(utility, &mut program)).collect();
        for (care, total) in axes[self.decisions.len()..].iter().enumerate() {
            // What the columns add to the total, less the total's own columns, makes up for the anchors.
            let mut factors: Vec<_> = total.columns.iter().map(|(column, by)| (*column, -by)).collect();
            let mut missing = &total.anchor - &self.base[care];
            for (decision, axis) in self.decisions.iter().zip(&axes) {
                let line = decision.parts[care].above(&axis.anchor);
                missing -= line.at(&axis.anchor);
                factors.extend(axis.columns.iter().map(|(column, _)| (*column, line.slope.clone())));
            }
            program.rows.push((factors.iter().map(|(column, by)| (*column, -by)).collect(), -&missing));
            program.rows.push((factors, missing));
        }
        (program, axes)
    }
}

/// `cell` with the whole variable on `axis` above `x`, below it, and at it.
fn branch(cell: &[Stretch], axis: usize, x: &Rational) -> Vec<Vec<Stretch>> {
    let Stretch { from, to, .. } = cell[axis].clone();
    let above = (Some(x.floor() + Rational::ONE), to);
    let below = (from, Some(x.ceil() - Rational::ONE));
    let at = (Some(x.ceil()), Some(x.floor()));
    let stretches = [above, below, at].into_iter().map(|(from, to)| Stretch { from, to, is_open: false });
    let within = |stretch| [&cell[..axis], &[stretch], &cell[axis + 1..]].concat();
    stretches.filter(|stretch| !stretch.is_empty()).map(within).collect()
}

/// Whether `program` has a solution that keeps some distance from every open end.
fn is_inhabited(program: &Program, cell: &[Stretch], axes: &[Axis], effort: &mut Effort) -> Result<bool, Failure> {
    let mut program = program.clone();
    program.columns.fill(Default::default());
    let distance = (program.columns.len(), Rational::ONE);
    program.columns.push((Rational::ONE, Rational::ZERO));
    program.rows.push((vec![distance.clone()], Rational::ONE));
    for (stretch, axis) in cell.iter().zip(axes).filter(|(stretch, _)| stretch.is_open) {
        let factors = axis.columns.iter().cloned().chain([distance.clone()]).collect();
        program.rows.extend(stretch.to.as_ref().map(|to| (factors, to - &axis.anchor)));
    }
    Ok(matches!(program.solve(effort)?, Solution::Best(z) if z[distance.0].is_positive()))
}

//! A game as rows and cells.
//!
//! The *rows* are the variables and then the totals, with each stock written out over the variables. A variable's range is
//! cut into *cells*, within which it adds one parabola to each row and passes no step. Each value of a variable that is not
//! continuous is a cell of its own.

use std::collections::BTreeMap;

use concessions_base::{AgentId, TotalId, VariableId};
use concessions_math::piecewise::Piecewise;
use concessions_math::{Curve, Domain, Rational};

use super::function::{Function, Kink, KinkKind};
use super::number::{Number, Parabola};
use crate::estimate::Estimate;
use crate::failure::{Failure, MOST_WHOLE};
use crate::rules::Rules;

/// The most entries in all columns, each of which takes a hundred bytes.
const MOST_ENTRIES: usize = 5_000_000;

#[derive(Debug)]
pub(super) struct Form<'a> {
    /// For each variable, in increasing order. A joint variable has only its idle value.
    pub cells: Vec<Vec<Cell>>,
    /// What each row is besides the columns.
    pub starts: Vec<Number>,
    /// For each agent, its functions by row. The limits that bind it are among their kinks.
    pub functions: Vec<BTreeMap<usize, Function<'a>>>,
}

#[derive(Debug)]
pub(super) struct Cell {
    pub from: End,
    pub to: Option<End>,
    /// Whether `to` belongs to the next cell.
    pub is_open: bool,
    /// What the variable adds to each row that matters to anybody, in order.
    pub column: Vec<(usize, Parabola)>,
    /// What it is worth to agents throughout the cell, besides its row.
    pub worths: Vec<(AgentId, Estimate)>,
}

#[derive(Clone, Debug)]
pub(super) struct End {
    pub exact: Rational,
    pub number: Number,
}

impl End {
    fn at(exact: Rational) -> Self {
        Self { number: Number::of(&exact), exact }
    }
}

/// How much of one total arrives in each row that matters.
type Response = BTreeMap<usize, Number>;

impl<'a> Form<'a> {
    pub fn new(rules: &Rules<'a>) -> Result<Self, Failure> {
        let mut room = MOST_ENTRIES;
        let responses = responses(rules, &mut room)?;
        let cells = rules.variables().map(|variable| cells(rules, variable, &responses, &mut room));
        let cells = cells.collect::<Result<_, _>>()?;
        let mut starts = vec![Number::default(); rules.variables().len()];
        for total in rules.totals() {
            let held = rules.stocks.row(total.index()).iter();
            let held = held.map(|stock| Number::of(stock.weight) * starts[row_of(rules, stock.held)]);
            starts.push(held.fold(Number::of(&rules.total(total).start), |sum, part| sum + part));
        }
        let mut form = Self { cells, starts, functions: rules.agents().map(|agent| functions(rules, agent)).collect() };
        form.add_limits(rules);
        Ok(form)
    }

    fn add_limits(&mut self, rules: &Rules) {
        let mut may_be_negative: Vec<_> = self.starts.iter().map(|start| start.guess < 0.0).collect();
        for (row, Parabola { constant, slope, bend }) in self.cells.iter().flatten().flat_map(|cell| &cell.column) {
            may_be_negative[*row] |= [constant, slope, bend].iter().any(|number| number.guess < 0.0);
        }
        for total in rules.totals() {
            let (row, limits) = (row_of(rules, total), rules.total(total));
            let kink = |at: &Rational, kind| Kink { at: Number::of(at), kind };
            let min = limits.min.map(|min| kink(min, KinkKind::Min(total)));
            let max = limits.max.map(|max| kink(max, KinkKind::Max(total)));
            for agent in limits.binds {
                self.functions[agent.index()].entry(row).or_default().kinks.extend(min.into_iter().chain(max));
            }
            for term in rules.total_terms.column(total.index()).filter(|_| may_be_negative[row]) {
                let function = self.functions[term.agent.index()].entry(row).or_default();
                if function.needs_floor() {
                    function.kinks.push(kink(&Rational::ZERO, KinkKind::Min(total)));
                }
            }
        }
    }
}

fn row_of(rules: &Rules, total: TotalId) -> usize {
    rules.variables().len() + total.index()
}

fn is_free(rules: &Rules, variable: VariableId) -> bool {
    let variable = rules.variable(variable);
    variable.domain == Domain::Continuous && variable.owner.is_some()
}

fn take(room: &mut usize, entries: usize) -> Result<(), Failure> {
    *room = room.checked_sub(entries).ok_or(Failure::TooLarge)?;
    Ok(())
}

fn responses(rules: &Rules, room: &mut usize) -> Result<Vec<Response>, Failure> {
    let mut responses = vec![Response::new(); rules.totals().len()];
    for total in (0..responses.len()).rev().map(TotalId::new) {
        let matters = rules.total_terms.column(total.index()).len() > 0 || !rules.total(total).binds.is_empty();
        let mut response: Response = matters.then(|| (row_of(rules, total), Number::ONE)).into_iter().collect();
        for stock in rules.stocks.column(total.index()) {
            let weight = Number::of(stock.weight);
            for (&row, &share) in &responses[stock.total.index()] {
                let sum = response.entry(row).or_default();
                *sum = *sum + weight * share;
            }
        }
        take(room, response.len())?;
        responses[total.index()] = response;
    }
    Ok(responses)
}

fn functions<'a>(rules: &Rules<'a>, agent: AgentId) -> BTreeMap<usize, Function<'a>> {
    let on_variables = rules.terms.row(agent.index()).iter().filter(|term| is_free(rules, term.variable));
    let on_variables = on_variables
        .map(|term| (term.variable.index(), Function::of(term.curve.parts().iter().filter(|part| !part.is_steps()))));
    let on_totals = rules.total_terms.row(agent.index()).iter();
    on_variables
        .chain(on_totals.map(|term| (row_of(rules, term.total), Function::of(term.curve.parts().iter()))))
        .collect()
}

/// Where the cells of `variable` begin.
fn cuts(rules: &Rules, id: VariableId) -> Result<Vec<Rational>, Failure> {
    let variable = rules.variable(id);
    match variable.domain {
        _ if variable.owner.is_none() => Ok(vec![variable.idle.clone()]),
        Domain::Breakpoints => Ok(rules.breakpoints(id)),
        Domain::Whole => {
            let max = rules.greatest(id).and_then(|max| max.to_i64()).filter(|&max| max <= MOST_WHOLE);
            Ok((0..=max.ok_or(Failure::WideWhole(id))?).map(Rational::from).collect())
        }
        Domain::Continuous => {
            let steps =
                rules.terms.column(id.index()).flat_map(|term| term.curve.parts()).filter(|part| part.is_steps());
            let parts = rules.parts.column(id.index()).flat_map(|part| part.curve.parts());
            let breaking = parts.filter(|part| part.is_steps() || part.points().len() > 1);
            Ok(Curve::breakpoints(steps.chain(breaking), variable.max))
        }
    }
}

fn cells(rules: &Rules, variable: VariableId, responses: &[Response], room: &mut usize) -> Result<Vec<Cell>, Failure> {
    let (cuts, is_free) = (cuts(rules, variable)?, is_free(rules, variable));
    let parts: Vec<_> = rules.parts.column(variable.index()).map(|part| (part, Piecewise::sum([part.curve]))).collect();
    let mut cells = Vec::new();
    for (place, from) in cuts.iter().enumerate() {
        let mut column = BTreeMap::<usize, Parabola>::new();
        if is_free {
            column.insert(variable.index(), Parabola { slope: Number::ONE, ..Parabola::default() });
        }
        for (part, pieces) in &parts {
            let piece = pieces.above(from);
            let [constant, slope, bend] = match is_free {
                true => [&piece.constant, &piece.slope, &piece.bend].map(Number::of),
                false => [Number::of(&piece.at(from)), Number::default(), Number::default()],
            };
            for (&row, &share) in &responses[part.total.index()] {
                column.entry(row).or_default().add(share, &Parabola { constant, slope, bend });
            }
        }
        let worth = |curve: &Curve| {
            let fixed = curve.parts().iter().filter(|part| !is_free || part.is_steps());
            let figures = fixed.map(|part| part.enclosure(from).each_ref().map(Estimate::of));
            figures.map(|[lower, upper]| lower.hull(upper)).reduce(|sum, next| sum + next)
        };
        let worths = rules.terms.column(variable.index()).filter_map(|term| Some((term.agent, worth(term.curve)?)));
        let next = cuts.get(place + 1).filter(|_| is_free);
        let to = if is_free { next.or(rules.variable(variable).max) } else { Some(from) };
        let (column, worths): (Vec<_>, Vec<_>) = (column.into_iter().collect(), worths.collect());
        take(room, 1 + column.len() + worths.len())?;
        cells.push(Cell {
            from: End::at(from.clone()),
            to: to.cloned().map(End::at),
            is_open: next.is_some(),
            column,
            worths,
        });
    }
    Ok(cells)
}

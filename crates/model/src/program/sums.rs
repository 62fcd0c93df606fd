//! The rows to which every quantity may add: the objective, the agents' vetoes, and those of the totals.

use concessions_formats::program::{OBJECTIVE, Relation};

use super::form::Form;
use crate::flat::{Flat, Side};
use crate::walk::{Makeup, Utility};
use crate::{AgentId, Curve, OptionId, Rational, TotalId};

const FIRST: OptionId = OptionId::new(0);

pub(super) struct Sum<'a> {
    /// What its identifier is made of: a prefix, and the number and name of its agent or total.
    pub(super) label: (&'static str, usize, &'a str),
    pub(super) relation: Relation,
    pub(super) side: Rational,
}

pub(super) struct Sums<'a> {
    /// The rows after the objective.
    pub(super) rows: Vec<Sum<'a>>,
    /// What rows have when every column is 0, where that is not 0.
    pub(super) constants: Vec<(usize, Rational)>,
    /// The row for each of the flat form's. An agent with no veto has none.
    of_flat: Vec<Option<usize>>,
    /// For each total, the rows that hold its parts.
    pub(super) with_parts: Vec<Vec<usize>>,
    /// For each total, the row that sets its own column, if it has one.
    pub(super) definitions: Vec<Option<usize>>,
}

impl<'a> Sums<'a> {
    pub(super) fn new(flat: &Flat<'a>, forms: &[Form]) -> Self {
        let totals = flat.setting().totals();
        let mut sums = Self {
            rows: Vec::new(),
            constants: vec![(OBJECTIVE, Rational::ZERO)],
            of_flat: Vec::new(),
            with_parts: vec![Vec::new(); totals.len()],
            definitions: Vec::new(),
        };
        for row in flat.rows() {
            let added = match flat.link(row) {
                None => sums.add_agent(flat, row),
                Some((total, side)) => Some(sums.add_link(flat, row, total, side)),
            };
            sums.of_flat.push(added);
        }
        sums.definitions = totals.map(|total| sums.add_definition(flat, forms, total)).collect();
        sums.constants.retain(|(_, constant)| !constant.is_zero());
        sums
    }

    /// The row for one of the flat form's, with `value` in the sign that it has there.
    pub(super) fn entry(&self, row: AgentId, value: Rational) -> Option<(usize, Rational)> {
        let row = self.of_flat[row.index()]?;
        Some((row, if self.rows[row - 1].relation == Relation::AtMost { -value } else { value }))
    }

    fn add(&mut self, label: (&'static str, usize, &'a str), relation: Relation, side: Rational) -> usize {
        self.rows.push(Sum { label, relation, side });
        self.rows.len()
    }

    /// The flat form measures from each issue's first option, whereas here that has a column like any other.
    fn add_agent(&mut self, flat: &Flat<'a>, agent: AgentId) -> Option<usize> {
        let setting = flat.setting();
        let Utility { on_variables: _, on_issues, on_totals: _, interactions: _ } = setting.utility_of(agent);
        let firsts: Rational = on_issues.iter().map(|term| term.scores.value(FIRST)).sum();
        let constant = flat.constant(agent) - firsts;
        if agent.index() < setting.real_agents {
            self.constants[OBJECTIVE].1 += &constant;
        }
        if !setting.has_veto(agent) {
            return None;
        }
        let label = ("u", agent.index(), setting.agent_name(agent));
        let row = self.add(label, Relation::AtLeast, setting.reserve(agent).clone());
        self.constants.push((row, constant));
        Some(row)
    }

    fn add_link(&mut self, flat: &Flat<'a>, row: AgentId, total: TotalId, side: Side) -> usize {
        let (setting, floor) = (flat.setting(), flat.floor(row).cloned().unwrap_or_default());
        let Makeup { of_variables: _, of_issues, of_totals: _ } = setting.makeup_of(total);
        let firsts: Rational = of_issues.iter().map(|part| part.scores.value(FIRST)).sum();
        let label = (side.name(), total.index(), setting.total_name(total));
        let row = match side {
            Side::Min | Side::Under => self.add(label, Relation::AtLeast, firsts + floor),
            Side::Max | Side::Over => self.add(label, Relation::AtMost, firsts - floor),
        };
        self.with_parts[total.index()].push(row);
        row
    }

    /// Segments may be filled out of order where that hurts nobody, so they tell the true sum only of straight lines.
    fn add_definition(&mut self, flat: &Flat<'a>, forms: &[Form], total: TotalId) -> Option<usize> {
        let setting = flat.setting();
        let is_straight = |curve: &Curve| !curve.is_steps() && curve.bend() == 0 && curve.points().len() <= 1;
        let Makeup { of_variables, of_issues: _, of_totals: _ } = setting.makeup_of(total);
        if !of_variables.iter().all(|part| forms[part.variable.index()] == Form::Choice || is_straight(&part.curve)) {
            return None;
        }
        let row = self.add(("total", total.index(), setting.total_name(total)), Relation::Equal, -setting.start(total));
        self.with_parts[total.index()].push(row);
        Some(row)
    }
}

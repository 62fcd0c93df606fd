//! The rows: each agent's gain, and then what the proof declares about totals.

use std::borrow::Cow;
use std::collections::BTreeSet;

use concessions_model::walk::{Makeup, Utility};
use concessions_model::{AgentId, Curve, IssueId, Limit, Rational, Scores, TotalId, VariableId};

use super::quantities::Measured;
use super::{Entry, Form, Values, curves};
use crate::error::{Checked, Error};
use crate::text::{Declaration, Relation};

/// A sum of curves and a constant.
#[derive(Default)]
struct Row<'a> {
    curves: Vec<(VariableId, Cow<'a, Curve>)>,
    constant: Rational,
}

impl<'a> Form<'a> {
    pub(super) fn add_rows(&mut self, declarations: &[(u64, Declaration)]) -> Result<(), Error> {
        let mut row = Row::default();
        for agent in self.setting.agents() {
            self.write_gain(agent, &mut row);
            self.add_row(&mut row);
        }
        let mut declared = BTreeSet::new();
        for (line, declaration) in declarations {
            let &Declaration::Row(total, relation) = declaration else { continue };
            let invalid = |cause| Error::Invalid { line: *line, cause };
            if !declared.insert((total, relation)) {
                return Err(invalid("this row is declared twice".to_owned()));
            }
            self.write_relation(total, relation, &mut row).map_err(invalid)?;
            self.add_row(&mut row);
        }
        Ok(())
    }

    /// Leaves `row` empty.
    fn add_row(&mut self, row: &mut Row<'a>) {
        let id = AgentId::new(self.row_count());
        self.entries.extend(row.curves.drain(..).map(|(quantity, curve)| Entry { row: id, quantity, curve }));
        self.first_of_row.push(self.entries.len());
        self.constants.push(std::mem::take(&mut row.constant));
    }

    fn write_gain(&self, agent: AgentId, row: &mut Row<'a>) {
        let setting = self.setting;
        row.constant -= setting.reserve(agent);
        let Utility { on_variables, on_issues, on_totals, interactions: _ } = setting.utility_of(agent);
        row.curves.extend(on_variables.iter().map(|term| (term.variable, Cow::Borrowed(&term.curve))));
        on_issues.iter().for_each(|term| self.write_scores(term.issue, &term.scores, row));
        for term in on_totals {
            let Measured { origin, above, below, .. } = &self.quantities.totals[&term.total];
            row.constant += term.curve.value(origin);
            self.write_curve(*above, curves::above(&term.curve, origin), row);
            below.inspect(|&below| self.write_curve(below, curves::below(&term.curve, origin), row));
        }
    }

    /// Writes the sum of the parts less what it is compared with, and turns that round for `max` and `over`.
    fn write_relation(&self, total: TotalId, relation: Relation, row: &mut Row<'a>) -> Checked {
        let setting = self.setting;
        let Makeup { of_variables, of_issues, of_totals: _ } = setting.makeup_of(total);
        row.constant += setting.start(total);
        of_variables.iter().for_each(|part| self.write_curve(part.variable, part.curve.clone(), row));
        of_issues.iter().for_each(|part| self.write_scores(part.issue, &part.scores, row));
        match relation {
            Relation::Limit(limit) => {
                row.constant -= setting.limit(total, limit).ok_or(format!("the total has no {}", limit.name()))?;
            }
            Relation::Under | Relation::Over => self.take_quantity(total, relation, row)?,
        }
        if matches!(relation, Relation::Limit(Limit::Max) | Relation::Over) {
            row.constant = -&row.constant;
            row.curves.iter_mut().for_each(|(_, curve)| *curve = Cow::Owned(curves::negated(curve)));
        }
        Ok(())
    }

    /// Subtracts the total as its quantities give it.
    fn take_quantity(&self, total: TotalId, relation: Relation, row: &mut Row<'a>) -> Checked {
        let Measured { origin, step, above, below } =
            self.quantities.totals.get(&total).ok_or("the total has not been declared with t or T")?;
        row.constant -= origin;
        below.inspect(|&below| self.write_curve(below, Curve::line(Rational::ONE), row));
        let (Values::Listed(starts), Relation::Over) = (self.values(*above), relation) else {
            self.write_curve(*above, Curve::line(-Rational::ONE), row);
            return Ok(());
        };
        let last = |k| curves::last_of_cell(starts, k, step.as_ref()?, self.max(*above));
        let lasts: Option<Vec<_>> = (0..starts.len()).map(last).collect();
        let lasts = lasts.ok_or("for this row, a listed total needs a step and a greatest value")?;
        row.constant -= &lasts[0];
        self.write_curve(*above, curves::steps(starts.iter().cloned().zip(lasts.iter().map(|last| -last))), row);
        Ok(())
    }

    fn write_curve(&self, quantity: VariableId, curve: Curve, row: &mut Row<'a>) {
        let curve = match self.values(quantity) {
            Values::Listed(values) => curves::read_at(&curve, values),
            Values::Any | Values::Cells { .. } => curve,
        };
        row.curves.push((quantity, Cow::Owned(curve)));
    }

    fn write_scores(&self, issue: IssueId, scores: &Scores, row: &mut Row<'a>) {
        let worths: Vec<_> = self.setting.options(issue).map(|option| scores.value(option)).collect();
        let curve = curves::steps(worths.iter().enumerate().map(|(option, &worth)| (option.into(), worth.clone())));
        row.constant += worths[0];
        row.curves.push((VariableId::new(self.setting.variables().len() + issue.index()), Cow::Owned(curve)));
    }
}

//! The quantities: the variables, the issues, and the totals that are declared.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use concessions_model::walk::TotalUses;
use concessions_model::{Domain, Printable, Rational, Setting, Span, Subject, TotalId, VariableId};

use super::curves;
use crate::error::{Checked, Error};
use crate::text::Declaration;

/// Which values from 0 to its `max` a quantity takes.
pub(crate) enum Values {
    Any,
    /// Only these, which increase from 0. Every curve is steps among them.
    Listed(Vec<Rational>),
    /// Whole numbers, in cells whose `starts` increase from 0, as declared on this `line`.
    Cells {
        starts: Vec<Rational>,
        line: u64,
    },
}

pub(super) struct Role {
    pub(super) subject: Subject,
    /// For a total with two quantities, the side of the origin that this one measures.
    pub(super) side: Option<Ordering>,
}

pub(super) struct Quantity {
    pub(super) role: Role,
    pub(super) values: Values,
    pub(super) max: Option<Rational>,
}

/// A total that has been declared. It is `origin + above − below`.
pub(super) struct Measured {
    pub(super) origin: Rational,
    pub(super) step: Option<Rational>,
    pub(super) above: VariableId,
    pub(super) below: Option<VariableId>,
}

pub(super) struct Quantities {
    pub(super) all: Vec<Quantity>,
    pub(super) totals: BTreeMap<TotalId, Measured>,
}

impl Quantities {
    pub(super) fn new(setting: &Setting, declarations: &[(u64, Declaration)], after: u64) -> Result<Self, Error> {
        let mut this = Self { all: Vec::with_capacity(setting.variables().len()), totals: BTreeMap::new() };
        for variable in setting.variables() {
            let max = setting.max(variable);
            let (values, max) = match setting.domain(variable) {
                Domain::Continuous => (Values::Any, max.cloned()),
                Domain::Breakpoints => (Values::Listed(setting.breakpoints(variable)), max.cloned()),
                Domain::Whole => {
                    (Values::Cells { starts: vec![Rational::ZERO], line: after }, max.map(Rational::floor))
                }
            };
            this.add(Subject::Variable(variable), None, values, max);
        }
        for issue in setting.issues() {
            let options: Vec<_> = (0..setting.options(issue).len()).map(Rational::from).collect();
            let last = options.last().cloned();
            this.add(Subject::Issue(issue), None, Values::Listed(options), last);
        }
        for (line, declaration) in declarations {
            let declared = match declaration {
                Declaration::Cells { variable, starts } => this.cut(*variable, starts, *line, after),
                Declaration::Total { total, starts } => this.measure(setting, *total, starts.as_deref()),
                Declaration::Row(..) => Ok(()),
            };
            declared.map_err(|cause| Error::Invalid { line: *line, cause })?;
        }
        let is_missing = |&total: &TotalId| setting.is_used(total) && !this.totals.contains_key(&total);
        if let Some(total) = setting.totals().find(is_missing) {
            let name = Printable(setting.total_name(total));
            let cause = format!("an agent has a curve on the total \"{name}\", which is not declared");
            return Err(Error::Invalid { line: after, cause });
        }
        Ok(this)
    }

    pub(super) fn name<'a>(&self, setting: &'a Setting, quantity: VariableId) -> impl std::fmt::Display + use<'a> {
        Printable(setting.subject_name(self.all[quantity.index()].role.subject))
    }

    fn add(&mut self, subject: Subject, side: Option<Ordering>, values: Values, max: Option<Rational>) -> VariableId {
        self.all.push(Quantity { role: Role { subject, side }, values, max });
        VariableId::new(self.all.len() - 1)
    }

    /// `p`. Cells that have not been declared have the line `undeclared`.
    fn cut(&mut self, variable: VariableId, starts: &[Rational], line: u64, undeclared: u64) -> Checked {
        let Quantity { values, max, .. } = &mut self.all[variable.index()];
        if !matches!(values, Values::Cells { line, .. } if *line == undeclared) {
            return Err(format!("variable {} is not whole, or has its cells already", variable.index()));
        }
        check_starts(starts, Some(&Rational::ONE), max.as_ref())?;
        *values = Values::Cells { starts: starts.to_vec(), line };
        Ok(())
    }

    /// `t`, or `T` if there are `starts`.
    fn measure(&mut self, setting: &Setting, total: TotalId, starts: Option<&[Rational]>) -> Checked {
        if self.totals.last_key_value().is_some_and(|(latest, _)| *latest >= total) {
            return Err("totals are declared once each, in order".to_owned());
        }
        let Span { least, most, step, .. } = setting.span(total);
        let is_split = least.is_none();
        let origin = least.unwrap_or_else(|| most.clone().filter(Rational::is_negative).unwrap_or_default());
        let max = most.map(|most| most - &origin);
        if let Some(starts) = starts {
            if is_split {
                return Err("a total with no least value cannot have its values listed".to_owned());
            }
            check_starts(starts, step.as_ref(), max.as_ref())?;
            let TotalUses { in_utilities, in_totals: _ } = setting.uses_of_total(total);
            for term in in_utilities {
                let curve = curves::above(&term.curve, &origin);
                let changes = |&k: &usize| !curves::is_constant(&curve, starts, k, step.as_ref(), max.as_ref());
                if let Some(k) = (0..starts.len()).find(changes) {
                    let name = Printable(setting.agent_name(term.agent));
                    return Err(format!("the curve of \"{name}\" is not constant on the piece from {}", starts[k]));
                }
            }
        }
        let (subject, values) = (Subject::Total(total), starts.map_or(Values::Any, |xs| Values::Listed(xs.to_vec())));
        let above = self.add(subject, is_split.then_some(Ordering::Greater), values, max);
        let below = is_split.then(|| self.add(subject, Some(Ordering::Less), Values::Any, None));
        self.totals.insert(total, Measured { origin, step, above, below });
        Ok(())
    }
}

fn check_starts(starts: &[Rational], step: Option<&Rational>, max: Option<&Rational>) -> Checked {
    if !starts.is_sorted_by(|a, b| a < b) {
        return Err("the values must increase from above 0".to_owned());
    }
    if let Some(max) = max.filter(|&max| starts.last() > Some(max)) {
        return Err(format!("a value lies beyond the greatest, {max}"));
    }
    match step.filter(|&step| !starts.iter().all(|x| (x / step).is_integer())) {
        Some(step) => Err(format!("the values must be multiples of {step}")),
        None => Ok(()),
    }
}

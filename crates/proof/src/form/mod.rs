//! The rows and quantities that a tree speaks of, built from the setting and the proof's declarations.
//!
//! Every deal gives each quantity a value at which no row is below 0, and at which an agent's row is its gain. So
//! what is refuted here is refuted for deals. The converse is not needed, which is why any set of rows will do.

mod curves;
mod quantities;
mod rows;

use std::borrow::Cow;

use concessions_model::walk::{TotalUses, Uses, Utility};
use concessions_model::{AgentId, Curve, Objective, Outcome, Rational, Setting, Subject, VariableId};

use crate::error::Error;
use crate::text::Declaration;
pub(crate) use curves::{IRRATIONAL, above, square_factor};
pub(crate) use quantities::Values;
use quantities::{Quantities, Role};

/// One row's curve on one quantity. Rows and quantities are numbered on from the setting's agents and variables.
pub(crate) struct Entry<'a> {
    pub(crate) row: AgentId,
    pub(crate) quantity: VariableId,
    /// Unless the quantity is cut into cells, it breaks only at the starts of pieces or beyond the last.
    pub(crate) curve: Cow<'a, Curve>,
}

/// A setting as the user gave it, and with the helpers that a tree speaks of.
#[derive(Clone, Copy)]
pub(crate) struct Forms<'a> {
    pub(crate) given: &'a Setting,
    pub(crate) lowered: &'a Setting,
}

impl<'a> Forms<'a> {
    /// Those of a setting that needs no helpers.
    pub(crate) fn of(setting: &'a Setting) -> Self {
        Self { given: setting, lowered: setting }
    }
}

pub(crate) struct Form<'a> {
    /// It is lowered.
    pub(crate) setting: &'a Setting,
    /// How many of its agents are the user's. The others count neither for the objective nor for nontriviality.
    agents: usize,
    quantities: Quantities,
    /// Sorted by row.
    entries: Vec<Entry<'a>>,
    /// Each row's first entry, and then the number of entries.
    first_of_row: Vec<usize>,
    /// What each row has besides its curves.
    constants: Vec<Rational>,
    /// The numbers of the entries, sorted by quantity and then by row.
    by_quantity: Vec<u32>,
    /// Each quantity's first place in `by_quantity`, and then the number of entries.
    first_of_quantity: Vec<usize>,
}

impl<'a> Form<'a> {
    /// Each declaration comes with its line. One that is missing is blamed on the line `after` them.
    pub(crate) fn new(forms: Forms<'a>, declarations: &[(u64, Declaration)], after: u64) -> Result<Self, Error> {
        let setting = forms.lowered;
        let Utility { on_variables, on_issues, on_totals, interactions: _ } = setting.all_utilities();
        let mut form = Self {
            setting,
            agents: forms.given.agents().len(),
            quantities: Quantities::new(setting, declarations, after)?,
            entries: Vec::with_capacity(on_variables.len() + on_issues.len() + on_totals.len()),
            first_of_row: vec![0],
            constants: Vec::new(),
            by_quantity: Vec::new(),
            first_of_quantity: Vec::new(),
        };
        form.add_rows(declarations)?;
        form.index_by_quantity();
        form.quantities().try_for_each(|quantity| form.check_straight(quantity))?;
        Ok(form)
    }

    fn index_by_quantity(&mut self) {
        let mut first = vec![0; self.quantities().len() + 1];
        self.entries.iter().for_each(|entry| first[entry.quantity.index()] += 1);
        for k in 1..first.len() {
            first[k] += first[k - 1];
        }
        // Each holds the end of its run now, and comes down to the start.
        self.by_quantity = vec![0; self.entries.len()];
        for (number, entry) in self.entries.iter().enumerate().rev() {
            first[entry.quantity.index()] -= 1;
            self.by_quantity[first[entry.quantity.index()]] = number as u32;
        }
        self.first_of_quantity = first;
    }

    /// Checks that every curve is straight on each cell of `quantity`.
    fn check_straight(&self, quantity: VariableId) -> Result<(), Error> {
        let name = || self.quantities.name(self.setting, quantity);
        let curves = self.curves_on(quantity);
        match self.values(quantity) {
            Values::Any | Values::Listed(_) => Ok(()),
            Values::Cells { starts, line } => {
                for (k, start) in starts.iter().enumerate() {
                    let last = curves::last_of_cell(starts, k, &Rational::ONE, self.max(quantity));
                    if !curves.clone().all(|curve| curves::is_straight(curve, start, &Rational::ONE, last.as_ref())) {
                        let cause = format!("a curve on \"{}\" is not straight in the cell from {start}", name());
                        return Err(Error::Invalid { line: *line, cause });
                    }
                }
                Ok(())
            }
        }
    }

    /// Checks that every curve is straight on each piece, as nontriviality needs.
    pub(crate) fn check_no_parabola(&self) -> Result<(), Error> {
        let bends = |entry: &&Entry| entry.curve.bend() != 0 && matches!(self.values(entry.quantity), Values::Any);
        let Some(entry) = self.entries.iter().find(bends) else { return Ok(()) };
        let name = self.quantities.name(self.setting, entry.quantity);
        Err(Error::Unsupported(format!("a curve on \"{name}\" is quadratic")))
    }

    pub(crate) fn row_count(&self) -> usize {
        self.constants.len()
    }

    pub(crate) fn is_agent(&self, row: AgentId) -> bool {
        row.index() < self.agents
    }

    /// Whether the row must be at least 0, as all must but that of an agent with no veto.
    #[inline]
    pub(crate) fn binds(&self, row: AgentId) -> bool {
        self.setting.has_veto(row) || !self.is_agent(row)
    }

    /// The row's value when every quantity is 0.
    #[inline]
    pub(crate) fn constant(&self, row: AgentId) -> &Rational {
        &self.constants[row.index()]
    }

    /// The objective's value when every quantity is 0.
    pub(crate) fn constant_of(&self, objective: &Objective) -> Rational {
        let utility = |agent| self.constant(agent) + self.setting.reserve(agent);
        self.setting.agents().take(self.agents).map(|agent| objective.weight(agent) * utility(agent)).sum()
    }

    #[inline]
    pub(crate) fn entries_of(&self, row: AgentId) -> &[Entry<'a>] {
        &self.entries[self.first_of_row[row.index()]..self.first_of_row[row.index() + 1]]
    }

    pub(crate) fn quantities(&self) -> impl ExactSizeIterator<Item = VariableId> + use<> {
        (0..self.quantities.all.len()).map(VariableId::new)
    }

    #[inline]
    pub(crate) fn entries_on(&self, quantity: VariableId) -> impl Iterator<Item = &Entry<'a>> + Clone {
        let run = self.first_of_quantity[quantity.index()]..self.first_of_quantity[quantity.index() + 1];
        self.by_quantity[run].iter().map(|&number| &self.entries[number as usize])
    }

    pub(crate) fn agents_on(&self, quantity: VariableId) -> impl Iterator<Item = &Entry<'a>> + Clone {
        self.entries_on(quantity).take_while(|entry| self.is_agent(entry.row))
    }

    pub(crate) fn curves_on(&self, quantity: VariableId) -> impl Iterator<Item = &Curve> + Clone {
        self.entries_on(quantity).map(|entry| &*entry.curve)
    }

    pub(crate) fn values(&self, quantity: VariableId) -> &Values {
        &self.quantities.all[quantity.index()].values
    }

    pub(crate) fn max(&self, quantity: VariableId) -> Option<&Rational> {
        self.quantities.all[quantity.index()].max.as_ref()
    }

    /// 0 and the breakpoints of the curves on a continuous quantity, up to its `max`.
    pub(crate) fn breakpoints(&self, quantity: VariableId) -> Vec<Rational> {
        if quantity.index() < self.setting.variables().len() {
            let Uses { in_utilities: _, in_totals, in_interactions: _ } = self.setting.uses_of(quantity);
            if in_totals.len() == 0 {
                return self.setting.breakpoints(quantity);
            }
        }
        let points = self.curves_on(quantity).flat_map(Curve::points).map(|point| &point.x);
        let mut cuts: Vec<_> = points.filter(|&x| self.max(quantity).is_none_or(|max| x <= max)).cloned().collect();
        cuts.push(Rational::ZERO);
        cuts.sort();
        cuts.dedup();
        cuts
    }

    /// The agents' curves on `quantity`, each with what it comes to at `baseline`. A total there may break its
    /// limits, so it is read from the setting's own curves.
    pub(crate) fn against(&self, quantity: VariableId, baseline: &Outcome) -> Vec<(&Curve, Rational)> {
        let curves = self.agents_on(quantity).map(|entry| &*entry.curve);
        let Role { subject, side } = &self.quantities.all[quantity.index()].role;
        let x = match *subject {
            Subject::Variable(variable) => baseline[variable].clone(),
            Subject::Issue(issue) => baseline.choice(issue).index().into(),
            Subject::Total(total) => {
                let origin = &self.quantities.totals[&total].origin;
                let sum = baseline.total(self.setting, total);
                let sum = if side.is_none_or(|side| sum.cmp(origin) == side) { &sum } else { origin };
                let TotalUses { in_utilities: terms, in_totals: _ } = self.setting.uses_of_total(total);
                return curves.zip(terms.map(|term| term.curve.value(sum) - term.curve.value(origin))).collect();
            }
        };
        curves.map(|curve| (curve, curve.value(&x))).collect()
    }
}

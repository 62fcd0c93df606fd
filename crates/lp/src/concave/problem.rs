//! What is solved: a form, with some of its quantities held.

use concessions_model::flat::Flat;
use concessions_model::{Deal, Options, Rational, Stop, Total, VariableId};

use crate::form::{Axis, Form};
use crate::program::{Stopped, poll};

/// The stop condition is polled once for so many rows or quantities.
const BETWEEN_POLLS: usize = 256;

/// What a driver of several solves adds to a setting.
#[derive(Clone, Debug, Default)]
pub struct Within {
    /// Whether each quantity keeps the value that it has in the starting deal. Those at the end may be left out.
    pub is_held: Vec<bool>,
    /// The weights by which the agents' curves count towards the stakes, if not the objective's.
    pub gauge: Option<Vec<Rational>>,
    /// So many of the last variables only state the goal. They may follow a ray along a curve.
    pub helpers: usize,
}

pub(super) struct Problem<'a> {
    pub form: Form<'a>,
    /// For each quantity.
    pub held: Vec<Option<Rational>>,
    /// As [`Within::helpers`].
    pub helpers: usize,
    /// Whether bounds are worked out to more digits than floats have, which takes twice as long.
    pub is_precise: bool,
    pub stop: &'a Stop,
}

impl<'a> Problem<'a> {
    pub fn new(flat: &'a Flat, options: &'a Options, within: &Within, start: Option<&Deal>) -> Self {
        let values = start.filter(|_| !within.is_held.is_empty()).map(|deal| flat.values_at(deal.outcome()));
        let mut held: Vec<_> =
            values.into_iter().flatten().zip(&within.is_held).map(|(x, is_held)| is_held.then_some(x)).collect();
        held.resize(flat.quantities().len(), None);
        for quantity in flat.quantities().filter(|&quantity| flat.max(quantity).is_some_and(Rational::is_zero)) {
            held[quantity.index()] = Some(Rational::ZERO);
        }
        Self {
            form: Form::new(flat, &options.objective),
            held,
            helpers: within.helpers,
            is_precise: false,
            stop: &options.stop,
        }
    }

    /// The quantities that are not held.
    pub fn free_axes(&self) -> impl Iterator<Item = (usize, &Axis<'a>)> + Clone {
        self.form.axes.iter().enumerate().filter(|(quantity, _)| self.held[*quantity].is_none())
    }

    pub fn is_helper(&self, quantity: VariableId) -> bool {
        let variables = self.form.flat.setting().variables().len();
        (variables - self.helpers..variables).contains(&quantity.index())
    }

    /// What the held quantities add to each row.
    pub fn held_sums(&self) -> Vec<Rational> {
        let mut sums = vec![Total::default(); self.form.rows.len()];
        for (axis, x) in self.form.axes.iter().zip(&self.held) {
            let Some(x) = x else { continue };
            axis.terms.iter().for_each(|term| term.curve.add_value(x, &mut sums[term.agent.index()]));
        }
        sums.iter().map(Total::value).collect()
    }

    /// For a loop over rows or quantities that has come to `index`.
    pub fn poll_at(&self, index: usize) -> Result<(), Stopped> {
        if (index + 1).is_multiple_of(BETWEEN_POLLS) { poll(self.stop) } else { Ok(()) }
    }
}

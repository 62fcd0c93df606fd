//! Whole variables with too many values to list.
//!
//! Such a variable is divided into cells, and within a cell it is searched as if it were continuous. That is a
//! relaxation, so it gives a bound. Wherever its best solution has a fraction, the numbers around it become cells of
//! their own, and the search is repeated. The first solution that is whole is the answer.

use std::collections::BTreeMap;

use concessions_model::{Rational, VariableId};

use crate::compile::Model;
use crate::problem::{Beyond, Solution};

/// How many numbers on either side of a fraction become cells: at first, and at the most. It doubles each time.
const REACH: [i64; 2] = [2, 32];
/// A variable with no `max` may have fractions for ever, as in 2x - 2y = 1. It is given up after this many.
const MOST_REFINEMENTS: u32 = 64;

/// How often each variable has been refined.
#[derive(Default)]
pub(crate) struct Refinements(BTreeMap<VariableId, u32>);

/// The variable of this name needs a `max`.
pub(crate) struct Endless(pub String);

impl Refinements {
    /// Cuts the cells in which `solution` is not real, and says whether there were any.
    pub fn refine(&mut self, model: &mut Model, solution: &Solution<Vec<Rational>>) -> Result<bool, Endless> {
        let is_real = |variable: VariableId| {
            let x = &solution.point[variable.index()];
            // A limit speaks of other points in the same cells too.
            let is_alone = || {
                let (starts, next) = (model.cell_starts(variable), x + Rational::ONE);
                starts.contains(x) && (starts.contains(&next) || !model.range(variable).contains(&next))
            };
            x.is_integer() && (!matches!(solution.beyond, Beyond::Limit(_)) || is_alone())
        };
        let unreal: Vec<_> = model.flat.quantities().filter(|&v| model.is_whole(v) && !is_real(v)).collect();
        for &variable in &unreal {
            let count = self.0.entry(variable).or_default();
            if *count == MOST_REFINEMENTS && model.range(variable).max.is_none() {
                return Err(Endless(model.flat.name(variable).to_owned()));
            }
            let [first, most] = REACH;
            let reach = (first << (*count).min(most.ilog2())).min(most);
            let below = solution.point[variable.index()].floor();
            model.cuts.entry(variable).or_default().extend((1 - reach..=1 + reach).map(|k| &below + Rational::from(k)));
            *count += 1;
        }
        Ok(!unreal.is_empty())
    }
}

//! The relaxation of a whole problem: its bound, and what each level loses against it.

use concessions_model::Rational;

use super::bound::Weighing;
use super::core::Core;
use super::node::Node;
use super::simplex::Simplex;
use crate::improve::Guide;
use crate::search::Search;
use crate::tape::{Effect, Tape};

pub(super) struct Root<'a> {
    pub core: Core<'a>,
    pub node: Node,
    weights: Vec<f64>,
    weighing: Weighing,
    /// The weights as a line of proof that drops levels.
    pub tape: Tape,
}

impl<'a> Root<'a> {
    /// Solves the relaxation, and gives its bound to the search.
    pub fn new(search: &mut Search<'a>) -> Self {
        let (problem, run, floor) = (search.problem, search.run, search.target());
        let core = Core::new(problem, &vec![true; problem.levels.len()]);
        let (mut node, mut simplex, mut meter) = (Node::root(&core), Simplex::new(&core), run.meter());
        meter.limit = search.quest.budget.saturating_sub(search.work);
        simplex.solve(&core, &mut node, f64::NEG_INFINITY, 100 * core.rows.len() + 1000, &mut meter);
        let mut weighing = Weighing::new(&core);
        meter.spend(weighing.weigh(&core, &node, &simplex.weights) + 3 * problem.size());
        search.work += meter.work;

        let [drops, refutes] = [Effect::Drops, Effect::Refutes].map(|effect| {
            let mut tape = run.tape();
            if tape.is_recording() {
                tape.weights(effect, problem, weighing.on_problem(&core));
            }
            tape
        });
        if weighing.margin(core.fixed_target(&floor)) < 0 {
            search.prove_below(&floor, refutes);
        } else if let Some(bound) = weighing.value(&core) {
            search.prove_at_most(&bound, refutes);
        }
        Self { core, node, weights: simplex.weights, weighing, tape: drops }
    }

    pub fn bound(&self) -> Option<Rational> {
        self.weighing.value(&self.core)
    }

    pub fn guide(&self) -> Guide {
        let mut weights = vec![0.0; self.core.problem.rows.len()];
        for (place, (&row, weight)) in self.core.rows.iter().zip(&self.weights).enumerate() {
            weights[row] = weight.max(0.0) / self.core.scale(place);
        }
        Guide { weights, levels: self.core.lift(self.node.rounded(&self.core).into_iter()) }
    }

    /// The levels that a solution reaching `target` could use. Every variable keeps its best.
    pub fn allowed(&self, target: &Rational) -> Vec<bool> {
        let margin = self.weighing.margin(self.core.fixed_target(target)).max(0);
        let mut allowed = vec![true; self.core.problem.levels.len()];
        for (level, loss) in self.weighing.losses(&self.core) {
            allowed[self.core.origins[level as usize]] = i128::from(loss) <= margin;
        }
        allowed
    }

    /// What each level of the problem loses, in weighted units.
    pub fn losses(&self) -> Vec<i64> {
        let mut losses = vec![0; self.core.problem.levels.len()];
        self.weighing.losses(&self.core).for_each(|(level, loss)| losses[self.core.origins[level as usize]] = loss);
        losses
    }

    /// A loss as an amount of the objective.
    pub fn amount(&self, loss: i64) -> Rational {
        let sum = Rational::new(loss, self.weighing.objective_weight().max(1));
        self.core.value(&sum) - self.core.value(&Rational::ZERO)
    }
}

//! Proofs by a search tree, read in preorder with a stack of its own.
//!
//! Each subtree refutes that a feasible outcome within the allowed pieces meets the target. A step may narrow the
//! pieces or raise the target, as long as some such outcome would be left if there had been one.
//! Here a *variable* is any quantity of the [`Form`](crate::form::Form), and an outcome is feasible if it keeps the rows.

mod bound;
mod clauses;
mod frontier;
mod line;
mod nested;
mod node;
mod nontriviality;
mod pieces;
mod restated;
mod rows;
mod scope;
mod stated;
mod table;
#[cfg(test)]
mod tests;

use concessions_model::{AgentId, Rational, VariableId};

use crate::error::Checked;
use crate::supremum::Sum;
use crate::text::{Changes, Literal, Plane, Step, Weights};
use bound::Bound;
use clauses::Clauses;
pub(crate) use nested::Trees;
pub(crate) use node::Target;
use node::{Mark, Node};
pub(crate) use pieces::Measure;
use restated::Restated;
use scope::{Scope, Side};

struct Tree<'a> {
    node: Node<'a>,
    scope: Scope,
    /// The scopes around `scope`, each with the node at which its group opened and the group's bound.
    outer: Vec<(Scope, Mark, Rational)>,
    /// Whether each variable is in the `grouped` of some scope.
    is_grouped: Vec<bool>,
    bound: Bound,
    /// Those of the latest steps, if all of them were about clauses.
    clauses: Option<Clauses>,
    state: State,
}

enum State {
    Open,
    /// The node is refuted, and its lines end when this many subtrees have.
    Refuted(u64),
    Finished,
}

impl<'a> Tree<'a> {
    fn new(node: Node<'a>, target: Target) -> Self {
        let scope = Scope::new(&node, node.pieces.variables().collect(), target);
        let (is_grouped, bound) = (vec![false; scope.variables.len()], Bound::new(&node));
        Self { node, scope, outer: Vec::new(), is_grouped, bound, clauses: None, state: State::Open }
    }

    fn check_rows(&self, mut rows: impl Iterator<Item = AgentId>) -> Checked {
        match rows.find(|&row| !self.node.rows.binds(row)).map(AgentId::index) {
            None => Ok(()),
            Some(row) if row >= self.node.rows.count() => Err(format!("there is no row {row} at this node")),
            Some(_) => Err("an agent with no veto cannot have a weight".to_owned()),
        }
    }

    /// Whether the weights refute the node. If they do not, they drop pieces.
    fn weigh(&mut self, weights: Weights) -> Result<bool, String> {
        self.check_rows(weights.agents.iter().map(|(row, _)| *row))?;
        let (node, scope, weights) = (&mut self.node, &mut self.scope, bound::whole(weights));
        let quickly = scope.weigh_quickly(node, &weights);
        Ok(quickly.unwrap_or_else(|| self.bound.refutes(node, &scope.variables, &scope.target, &weights)))
    }

    fn branch(&mut self, first: Side, second: Side) {
        self.forget_groups();
        self.scope.table.iter_mut().for_each(|table| table.fold(&self.node));
        self.scope.pending.push((second, self.node.mark(), self.scope.target.clone()));
        self.enter(first);
    }

    fn branch_on_pieces(&mut self, variable: VariableId, from: Option<Rational>, until: Option<Rational>) -> Checked {
        self.node.check_scope(variable)?;
        let named = |x: Option<Rational>| x.map(|x| self.node.pieces.named(variable, &x)).transpose();
        let pieces = named(from)?.unwrap_or(0)..named(until)?.unwrap_or(usize::MAX);
        self.branch(Side::Within(variable, pieces.clone()), Side::Outside(variable, pieces));
        Ok(())
    }

    fn enter(&mut self, side: Side) {
        let is_possible = match side {
            Side::Within(variable, pieces) => self.node.keep(variable, |piece| pieces.contains(&piece)),
            Side::Outside(variable, pieces) => self.node.keep(variable, |piece| !pieces.contains(&piece)),
            Side::Row(row) => {
                self.node.rows.push(*row);
                true
            }
        };
        self.state = if is_possible { State::Open } else { State::Refuted(1) };
    }

    /// Adds a clause that every outcome here keeps, since with all its literals false the node would be refuted.
    fn add_clause(&mut self, literals: &[Literal], weights: Option<Weights>) -> Checked {
        weights.iter().try_for_each(|weights| self.check_rows(weights.agents.iter().map(|(row, _)| *row)))?;
        let Self { node, scope, bound, .. } = self;
        let (clauses, mark) = (self.clauses.get_or_insert_default(), node.mark());
        let (mut clause, mut is_impossible) = (Vec::with_capacity(literals.len()), false);
        for Literal { variable, at, is_reached } in literals {
            node.check_scope(*variable)?;
            let cut = node.pieces.named(*variable, at)?;
            clause.push(clauses.literal(cut, *is_reached));
            is_impossible |= weights.is_some() && !node.keep(*variable, |piece| (piece >= cut) != *is_reached);
        }
        let follows = match weights {
            Some(weights) => is_impossible || bound.refutes(node, &scope.variables, &scope.target, &weights),
            None => clauses.implies(&clause),
        };
        node.restore(mark);
        if follows && !clauses.add(clause) {
            self.state = State::Refuted(1);
        }
        if follows { Ok(()) } else { Err("this clause does not follow".to_owned()) }
    }

    /// The target that is left for the weighted sum of `rows`, once the objective has all that it can beyond that.
    fn target_for(&mut self, rows: Vec<(AgentId, Rational)>) -> Result<Target, String> {
        let agents = rows.into_iter().filter(|(_, weight)| !weight.is_zero()).map(|(row, weight)| (row, -weight));
        let weights = Weights { objective: Rational::ONE, agents: agents.collect() };
        let beyond = self.bound.value(&self.node, &self.scope.variables, &weights);
        let beyond = beyond.ok_or("the objective exceeds what stands for it without limit")?;
        Ok(Target { value: &self.scope.target.value - beyond, ..self.scope.target })
    }

    fn close_by_frontier(&mut self, plane: &Plane) -> Checked {
        self.check_rows(plane.rows.into_iter())?;
        let target = self.target_for(plane.rows.into_iter().zip(plane.mix.clone()).collect())?;
        if !frontier::refutes(&self.node, plane, target)? {
            return Err("some totals of these two rows keep both, and meet the target".to_owned());
        }
        self.end_subtree();
        Ok(())
    }

    /// The problem of the latest `rows` and of `objective`. To refute it is to refute the node.
    fn restate(&mut self, rows: usize, objective: &[Changes]) -> Result<Restated, String> {
        let (mark, negated) = (self.node.mark(), stated::negated(&self.node, objective)?);
        let negated = self.node.rows.push(negated);
        let target = self.target_for(vec![(negated, -Rational::ONE)]);
        self.node.restore(mark);
        let statements = self.node.rows.statements(rows).ok_or("fewer rows than these have been stated and shown")?;
        Restated::new(&statements, objective, target?)
    }

    /// An outcome that used the dropped piece is still feasible, and no worse, with the better one in its place.
    fn drop_dominated(&mut self, variable: VariableId, worse: &Rational, better: &Rational) -> Checked {
        self.node.check_scope(variable)?;
        let (node, pieces) = (&self.node, &self.node.pieces);
        let (piece, named) = (pieces.named(variable, worse)?, pieces.named(variable, better)?);
        if !node.is_allowed(variable, piece) {
            return Ok(());
        }
        let dominates = |other: usize| {
            let mut terms = node.rows.terms_on(variable).filter(|(row, _)| node.rows.binds(*row));
            other != piece
                && pieces.flat[piece]
                && pieces.flat[other]
                && pieces.objective[other].value >= pieces.objective[piece].value
                && terms.all(|(_, term)| pieces.value(variable, other, term) >= pieces.value(variable, piece, term))
        };
        if !if node.is_allowed(variable, named) { dominates(named) } else { node.allowed(variable).any(dominates) } {
            return Err(format!("no other allowed, flat piece is shown to be as good for everybody as {worse}"));
        }
        self.node.drop_piece(variable, piece);
        Ok(())
    }

    /// Raises the target to the next value that the objective can take.
    fn round(&mut self, along_cells: bool) {
        let (pieces, target) = (&self.node.pieces, &mut self.scope.target);
        let (mut base, mut gap) = (Rational::ZERO, Rational::ZERO);
        for &variable in &self.scope.variables {
            for piece in self.node.allowed(variable).filter(|&piece| !pieces.flat[piece]) {
                if !along_cells || !pieces.is_whole(variable) {
                    return;
                }
                gap = gap.gcd(&pieces.objective[piece].slope);
            }
            let mut values = self.node.allowed(variable).map(|piece| &pieces.objective[piece].value);
            let Some(first) = values.next() else { return };
            base += first;
            gap = values.fold(gap, |gap, value| gap.gcd(&(value - first)));
        }
        if gap.is_positive() {
            let gaps = (&target.value - &base) / &gap;
            let gaps = if target.strict { gaps.floor() + Rational::ONE } else { gaps.ceil() };
            *target = Target { value: base + gaps * gap, strict: false };
        } else if !target.is_met_by(&base) {
            self.state = State::Refuted(1);
        } else {
            *target = Target { value: base, strict: false };
        }
    }

    fn open_group(&mut self, bound: Rational, variables: Vec<VariableId>) -> Checked {
        for &variable in &variables {
            if !self.node.in_scope(variable) || self.is_grouped[variable.index()] {
                return Err(format!("variable {} is out of scope, or is in a group already", variable.index()));
            }
            self.node.depths[variable.index()] += 1;
        }
        self.node.depth += 1;
        let inner = Scope::new(&self.node, variables, Target { value: bound.clone(), strict: true });
        self.outer.push((std::mem::replace(&mut self.scope, inner), self.node.mark(), bound));
        Ok(())
    }

    fn forget_groups(&mut self) {
        let (variables, _) = std::mem::take(&mut self.scope.grouped);
        variables.iter().for_each(|variable| self.is_grouped[variable.index()] = false);
    }

    /// Whether the groups' bounds, with the best of every other variable, fall short.
    fn sum_falls_short(&self) -> bool {
        let Scope { variables, target, grouped: (_, bounds), .. } = &self.scope;
        let mut excess = Sum { value: bounds - &target.value, ..Sum::default() };
        for &variable in variables.iter().filter(|variable| !self.is_grouped[variable.index()]) {
            excess.add(&self.node.best(variable, &self.node.pieces.objective));
        }
        excess.is_below_zero(target.strict)
    }

    /// Moves on from a refuted node: to the other side of a branch, out of a group, or to the end.
    fn end_subtree(&mut self) {
        self.forget_groups();
        self.clauses = None;
        if let Some((side, mark, target)) = self.scope.pending.pop() {
            self.scope.restore(&mut self.node, mark);
            self.scope.target = target;
            self.enter(side);
        } else if let Some((outer, mark, bound)) = self.outer.pop() {
            let group = std::mem::replace(&mut self.scope, outer).variables;
            self.node.restore(mark);
            self.node.depth -= 1;
            for variable in &group {
                self.node.depths[variable.index()] -= 1;
                self.is_grouped[variable.index()] = true;
            }
            self.scope.grouped.0.extend(group);
            self.scope.grouped.1 += bound;
            self.state = State::Open;
        } else {
            self.state = State::Finished;
        }
    }

    /// Takes any step but the `o` of an open node.
    fn step(&mut self, step: Step) -> Checked {
        if !matches!(step, Step::Clause { .. } | Step::Forget(_)) {
            self.clauses = None;
        }
        let closes = matches!(step, Step::Weigh { closes: true, .. } | Step::Sum | Step::Frontier(_));
        match (&mut self.state, step) {
            (_, Step::Eliminate(_) | Step::Slide(_) | Step::Direction(_)) => {
                return Err("this claim needs a tree, which has no steps e, l, f or u".to_owned());
            }
            (State::Finished, _) => return Err("the tree is complete, but the proof goes on".to_owned()),

            (State::Refuted(1), _) if closes => self.end_subtree(),
            (State::Refuted(subtrees), _) if closes => *subtrees -= 1,
            (State::Refuted(subtrees), Step::Branch { .. } | Step::Group { .. } | Step::State(_)) => *subtrees += 1,
            (State::Refuted(_), _) => {}

            (State::Open, Step::Weigh { weights, .. }) => match (self.weigh(weights)?, closes) {
                (true, true) => self.end_subtree(),
                (true, false) => self.state = State::Refuted(1),
                (false, true) => return Err("the bound of these weights does not fall short of the target".to_owned()),
                (false, false) => {}
            },
            (State::Open, Step::Branch { variable, from, until }) => self.branch_on_pieces(variable, from, until)?,
            (State::Open, Step::Dominated { variable, worse, better }) => {
                self.drop_dominated(variable, &worse, &better)?
            }
            (State::Open, Step::Round { along_cells }) => self.round(along_cells),
            (State::Open, Step::Group { bound, variables }) => self.open_group(bound, variables)?,
            (State::Open, Step::Sum) => {
                if !self.sum_falls_short() {
                    return Err("the sum of the bounds does not fall short of the target".to_owned());
                }
                self.end_subtree();
            }
            (State::Open, Step::State(statement)) => {
                let (row, opposite) = stated::sides(&self.node, statement)?;
                self.branch(Side::Row(Box::new(opposite)), Side::Row(Box::new(row)));
            }
            (State::Open, Step::Clause { literals, weights }) => self.add_clause(&literals, weights)?,
            (State::Open, Step::Forget(numbers)) => {
                numbers.into_iter().try_for_each(|number| self.clauses.get_or_insert_default().forget(number))?;
            }
            (State::Open, Step::Frontier(plane)) => self.close_by_frontier(&plane)?,
            (State::Open, Step::Restate { .. } | Step::Count(_) | Step::Exchange(_)) => {
                return Err("the steps m and x come directly after an o".to_owned());
            }
        }
        Ok(())
    }
}

//! A tree, and the trees of the problems that are restated within it.

use concessions_model::Rational;

use super::node::{Node, Target};
use super::pieces::{Measure, Pieces};
use super::restated::Restated;
use super::rows::Rows;
use super::{State, Tree};
use crate::checker::Checker;
use crate::error::Checked;
use crate::form::Form;
use crate::text::Step;

pub(crate) struct Trees<'a> {
    pub(super) current: Tree<'a>,
    /// Each waits for the next to refute its node.
    outer: Vec<Tree<'a>>,
    /// A problem whose tree has not begun.
    restated: Option<Restated>,
}

impl<'a> Trees<'a> {
    pub(crate) fn new(form: Form<'a>, measure: Measure, mut target: Target) -> Self {
        target.value -=
            if let Measure::Objective(objective) = measure { form.constant_of(objective) } else { Rational::ZERO };
        let pieces = Pieces::new(&form, measure);
        Self { current: Tree::new(Node::new(Rows::new(form), pieces), target), outer: Vec::new(), restated: None }
    }
}

impl Checker for Trees<'_> {
    fn step(&mut self, step: Step) -> Checked {
        match (&mut self.restated, &step) {
            (Some(restated), Step::Count(copies)) => return restated.count(copies),
            (Some(restated), Step::Exchange(exchange)) => return restated.order(exchange),
            _ => {}
        }
        if let Some((node, target)) = self.restated.take().map(Restated::root) {
            self.outer.push(std::mem::replace(&mut self.current, Tree::new(node, target)));
        }
        match step {
            Step::Restate { rows, objective } if matches!(self.current.state, State::Open) => {
                self.restated = Some(self.current.restate(rows, &objective)?);
            }
            step => self.current.step(step)?,
        }
        while let Some(outer) = self.outer.pop_if(|_| matches!(self.current.state, State::Finished)) {
            self.current = outer;
            self.current.end_subtree();
        }
        Ok(())
    }

    fn end(&self) -> Checked {
        match self.current.state {
            State::Finished => Ok(()),
            _ => Err("the proof ends, but part of the tree is missing".to_owned()),
        }
    }
}

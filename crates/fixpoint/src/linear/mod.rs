//! The exact limit of Algorithm 1 on piecewise linear curves, with or without steps, in finite time.
//!
//! Strongly connected components are settled one by one, each after those that it depends on. Within one,
//! agents first take step 7 in turn, rounded up so that numbers stay short. That passes most breakpoints
//! cheaply but need not end, so an agent who keeps moving along one piece is made to wait. Those who wait are
//! then moved together, by [`slide`], to the solution of their linear system or to the next breakpoint.
//!
//! It ends because an agent on a slope whose utility has come down to 0 never rises above 0 again. So each
//! slide passes a breakpoint, or is followed by one that has more agents in it. A whole variable slides as if it took
//! fractions, and its next step rounds it down, which can happen only once for each of its values.

mod infinity;
mod slide;

use std::cell::OnceCell;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

use concessions_model::{Domain, Rational, Setting, VariableId};

use crate::additive::terms_of;
use crate::graph::components;
use crate::response::{dependants, gains, own_curve, respond};
use crate::rounding::{is_short, round_down, round_up};
use crate::run::Run;
use crate::sets::Sets;
use crate::{Elimination, Error, Interval};

/// The precision of single steps on the way to an exact limit. Sums of such numbers usually fit in a word.
const WORKING_BITS: u32 = 24;
/// An agent waits after this many moves along one piece for each member of its component, or after
/// [`MOST_MOVES`]: the larger the system, the more it pays to put off solving it.
const MOVES_PER_MEMBER: usize = 2;
const MOST_MOVES: usize = 200;

/// How the sets end.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Precision {
    /// At the suprema of the feasible outcomes.
    Exact,
    /// At or above those, once steps rounded to this many bits change nothing.
    Above(u32),
    /// At or below those, likewise, at a limit of feasible outcomes.
    Below(u32),
}

/// Narrows `sets` to their limit. No curve may be quadratic.
pub(crate) fn settle(setting: &Setting, sets: &mut Sets, precision: Precision, run: &mut Run) -> Result<(), Error> {
    let variables: Vec<_> = setting.variables().collect();
    let mut descent = Descent {
        setting,
        sets,
        run,
        precision,
        states: vec![State::default(); variables.len()],
        queue: BinaryHeap::new(),
        clock: 0,
        waiting: Vec::new(),
    };
    for component in components(&variables, |variable| gains(setting, variable).map(|term| term.variable)) {
        descent.precision = precision;
        descent.settle(&component)?;
    }
    Ok(())
}

#[derive(Clone, Default)]
struct State {
    /// Whether the variable is in the component being settled.
    active: bool,
    queued: bool,
    /// The single moves since it last slid or passed a breakpoint.
    moves: usize,
    breakpoints: OnceCell<Vec<Rational>>,
}

struct Descent<'a, 'o> {
    setting: &'a Setting,
    sets: &'a mut Sets,
    run: &'a mut Run<'o>,
    precision: Precision,
    states: Vec<State>,
    /// Agents whose gains have changed, by the time at which they are due. Time counts the curves evaluated,
    /// and an agent waits as long as it takes to evaluate, so one who depends on everybody cannot hog it.
    queue: BinaryHeap<Reverse<(usize, VariableId)>>,
    clock: usize,
    /// Agents who may be worse off at the top of the sets, and are left to a slide.
    waiting: Vec<VariableId>,
}

impl Descent<'_, '_> {
    fn settle(&mut self, component: &[VariableId]) -> Result<(), Error> {
        for &variable in component {
            self.states[variable.index()].active = true;
            self.enqueue(variable);
        }
        loop {
            while let Some(Reverse((_, variable))) = self.queue.pop() {
                self.states[variable.index()].queued = false;
                self.clock += self.effort(variable);
                self.run.step()?;
                self.move_alone(variable, (MOVES_PER_MEMBER * component.len()).min(MOST_MOVES));
            }
            let waiting = std::mem::take(&mut self.waiting);
            self.slide_from(waiting)?;
            if self.queue.is_empty() {
                self.slide_from_infinity(component)?;
            }
            if self.queue.is_empty() && !matches!(self.precision, Precision::Above(_)) {
                self.slide_from(component.iter().copied().filter(|&variable| self.sets[variable].is_open()).collect())?;
            }
            if self.queue.is_empty() {
                component.iter().for_each(|variable| self.states[variable.index()] = State::default());
                return Ok(());
            }
        }
    }

    /// Step 7 for one agent, or as much of it as is cheap.
    fn move_alone(&mut self, variable: VariableId, patience: usize) {
        let set = respond(self.setting, variable, &self.sets.intervals).set;
        let on_slope = own_curve(self.setting, variable).is_some_and(|own| !own.is_steps());
        let ends = self.sets[variable].supremum().cloned().zip(set.supremum().cloned());
        let Some((from, to)) = ends.filter(|(from, to)| on_slope && to < from) else {
            return self.step_to(variable, set);
        };
        let floor = self.floor(variable, &from);
        let state = &mut self.states[variable.index()];
        state.moves = if to <= floor { 0 } else { state.moves + 1 };
        // An end that is fading towards 0 never stops moving, and its denominator only gets longer.
        let fading = self.precision == Precision::Exact && to > floor && to.magnitude() < -i64::from(WORKING_BITS);
        if state.moves > patience || fading {
            // Rounding down leaves agents above 0, which would spoil the argument that slides come to an end.
            if let Precision::Below(_) = self.precision {
                self.precision = Precision::Exact;
            }
            return self.waiting.push(variable);
        }
        let rounded = match self.precision {
            _ if self.setting.domain(variable) == Domain::Whole => return self.step_to(variable, set),
            _ if is_short(&to) || to == floor => return self.step_to(variable, set),
            Precision::Exact => round_up(&to, WORKING_BITS),
            Precision::Above(bits) => round_up(&to, bits),
            Precision::Below(bits) => round_down(&to, bits),
        };
        if rounded <= to {
            self.step_to(variable, set.min(Interval::Closed(rounded)));
        } else if to < floor {
            self.slide_alone(variable, from, rounded.min(floor));
            self.enqueue(variable);
        } else {
            self.slide_alone(variable, from, rounded);
            if self.precision == Precision::Exact {
                self.waiting.push(variable);
            }
        }
    }

    /// Step 7 for one agent, exactly.
    fn step(&mut self, variable: VariableId) -> Result<(), Error> {
        self.run.step()?;
        self.step_to(variable, respond(self.setting, variable, &self.sets.intervals).set);
        Ok(())
    }

    fn step_to(&mut self, variable: VariableId, set: Interval) {
        if set != self.sets[variable] {
            self.sets.step(self.setting, variable, set);
            self.wake_dependants(variable);
        }
    }

    /// Part of a step: the owner is worse off all the way from `from` to `to`.
    fn slide_alone(&mut self, variable: VariableId, mut from: Rational, to: Rational) {
        if to < from {
            self.wake_dependants(variable);
        }
        while to < from {
            from = self.floor(variable, &from).max(to.clone());
            self.sets.apply(self.setting, Elimination::Slide(vec![(variable, from.clone())]));
        }
    }

    /// Applies a slide of `members`, and has them and their dependants looked at again.
    fn slide_together(&mut self, members: &[VariableId], slide: Elimination) {
        self.sets.apply(self.setting, slide);
        for &variable in members {
            self.states[variable.index()].moves = 0;
            self.enqueue(variable);
            self.wake_dependants(variable);
        }
    }

    fn wake_dependants(&mut self, variable: VariableId) {
        dependants(self.setting, variable).for_each(|(dependant, _)| self.enqueue(dependant));
    }

    fn enqueue(&mut self, variable: VariableId) {
        let state = &mut self.states[variable.index()];
        if state.active && !std::mem::replace(&mut state.queued, true) {
            self.queue.push(Reverse((self.clock + self.effort(variable), variable)));
        }
    }

    fn effort(&self, variable: VariableId) -> usize {
        terms_of(self.setting, self.setting.owner(variable)).len()
    }

    /// 0 and everybody's breakpoints for `variable`.
    fn breakpoints(&self, variable: VariableId) -> &[Rational] {
        self.states[variable.index()].breakpoints.get_or_init(|| self.setting.breakpoints(variable))
    }

    /// The start of the piece that lies just below `x`, which must be positive.
    fn floor(&self, variable: VariableId, x: &Rational) -> Rational {
        let breakpoints = self.breakpoints(variable);
        breakpoints[breakpoints.partition_point(|breakpoint| breakpoint < x) - 1].clone()
    }
}

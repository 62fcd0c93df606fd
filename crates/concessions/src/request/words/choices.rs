//! The names of goals and methods.

use concessions_model::{Goal, Method};

/// One of the words that a parameter takes.
#[derive(Clone)]
pub struct Choice<T> {
    pub name: &'static str,
    /// A line of help.
    pub about: &'static str,
    pub value: T,
}

impl<T: Clone> Choice<T> {
    /// What `name` stands for, if it is among `choices`.
    pub fn find(choices: &[Self], name: &str) -> Option<T> {
        choices.iter().find(|choice| choice.name == name).map(|choice| choice.value.clone())
    }
}

const LEXIMIN: &str = "The least gain is greatest, then the second least, and so on";

fn goal(value: Goal, about: &'static str) -> Choice<Goal> {
    Choice { name: value.name(), about, value }
}

pub fn goals() -> Vec<Choice<Goal>> {
    vec![
        goal(Goal::Welfare, "The deal with the greatest sum of utilities"),
        goal(Goal::Feasible, "Any deal at all, which doing nothing is not"),
        goal(Goal::Maximal, "The deal with the largest concessions"),
        goal(Goal::Nash, "As many as possible gain, and then the product of the gains is greatest"),
        goal(Goal::Leximin, LEXIMIN),
        goal(Goal::KalaiSmorodinsky, "Leximin on each gain as a share of the most that its agent could gain"),
    ]
}

pub fn tie_breaks() -> Vec<Choice<Goal>> {
    vec![goal(Goal::Leximin, LEXIMIN)]
}

pub fn methods() -> Vec<Choice<Option<Method>>> {
    let method = |method: Method, about| Choice { name: method.name(), about, value: Some(method) };
    vec![
        Choice { name: "auto", about: "Whichever suits the setting", value: None },
        method(Method::Fixpoint, "Algorithm 1"),
        method(Method::Lp, "The linear program, for concave curves"),
        method(Method::Exact, "Search over breakpoints"),
    ]
}

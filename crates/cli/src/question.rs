//! The flags that say what makes a deal the best one, which `solve`, `explain` and `report` share.

use anyhow::{Context, Result};
use concessions::request::{self, words};
use concessions::{Goal, Rational};

use crate::choices::one_of;

#[derive(clap::Args)]
pub struct Question {
    /// The question
    #[arg(long, default_value = "welfare", value_parser = one_of(words::goals()))]
    goal: Goal,
    /// How to choose among the deals that tie for the best welfare
    #[arg(long, value_name = "GOAL", value_parser = one_of(words::tie_breaks()))]
    then: Option<Goal>,
    /// Count this agent's utility W times in the welfare; may be repeated
    #[arg(long, value_name = "AGENT=W", value_parser = weight)]
    weight: Vec<(String, Rational)>,
}

fn weight(text: &str) -> Result<(String, Rational)> {
    let (agent, weight) = text.rsplit_once('=').context("write an agent's name, =, and a number")?;
    Ok((agent.to_owned(), words::not_negative(weight)?))
}

impl Question {
    pub fn typed(&self) -> request::Question {
        let mut question = request::Question::default();
        question.goal = self.goal.clone();
        question.then = self.then.clone();
        question.weights = self.weight.clone();
        question
    }
}

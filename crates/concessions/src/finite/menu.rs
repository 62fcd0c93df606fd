//! A finite setting as a row of choices, each of a few levels that add to the agents' utilities and to the totals.

use std::collections::HashMap;

use concessions_model::walk::Uses;
use concessions_model::{Curve, OptionId, Outcome, Rational, Scores, Setting, Subject, VariableId};

use super::{Values, values};
use crate::Error;

/// A whole variable with slopes is listed up to this value.
const MOST_VALUES: i64 = 1 << 14;

/// A level for each choice.
pub(crate) type Path = Vec<usize>;

/// A value of a variable, or the number of an option.
pub(crate) struct Pick {
    pub x: Rational,
    /// Picks that add the same share a level.
    pub level: usize,
}

/// A variable or an issue.
pub(crate) struct Choice {
    pub subject: Subject,
    /// In increasing order, from 0.
    pub picks: Vec<Pick>,
    /// The sums that it adds to. The agents' come first, and then the totals.
    pub sums: Vec<usize>,
    /// What each level adds to each of those.
    pub levels: Vec<Vec<Rational>>,
}

impl Choice {
    fn new(subject: Subject, sums: Vec<usize>, picks: impl Iterator<Item = (Rational, Vec<Rational>)>) -> Self {
        let mut choice = Self { subject, picks: Vec::new(), sums, levels: Vec::new() };
        let mut known = HashMap::new();
        for (x, amounts) in picks {
            let level = *known.entry(amounts).or_insert_with_key(|amounts| {
                choice.levels.push(amounts.clone());
                choice.levels.len() - 1
            });
            choice.picks.push(Pick { x, level });
        }
        choice
    }

    /// What `level` adds to each sum that the choice touches.
    pub fn amounts(&self, level: usize) -> impl Iterator<Item = (usize, &Rational)> {
        self.sums.iter().copied().zip(&self.levels[level])
    }
}

pub(crate) struct Menu<'a> {
    /// It is [direct](Setting::direct).
    pub setting: &'a Setting,
    /// The variables, and then the issues.
    pub choices: Vec<Choice>,
}

impl<'a> Menu<'a> {
    /// It fails if a variable has infinitely many values that matter, or too many to list.
    pub fn new(setting: &'a Setting) -> Result<Self, Error> {
        if let Some(endless) =
            setting.variables().find(|&variable| matches!(values(setting, variable), Values::Endless))
        {
            return Err(Error::Continuum(setting.variable_name(endless).to_owned()));
        }
        let setting = setting.direct()?;
        let agents = setting.agents().len();
        let of_variable = |variable: VariableId| {
            let name = || setting.variable_name(variable).to_owned();
            let values = match values(setting, variable) {
                Values::Listed(values) => values,
                Values::WholeUpTo(max) => {
                    let max = max.to_i64().filter(|&max| max <= MOST_VALUES);
                    (0..=max.ok_or_else(|| Error::TooManyValues(name(), MOST_VALUES))?).map(Rational::from).collect()
                }
                Values::Endless => return Err(Error::Continuum(name())),
            };
            let Uses { in_utilities, in_totals, in_interactions: _ } = setting.uses_of(variable);
            let terms = in_utilities.map(|term| (term.agent.index(), &term.curve));
            let parts = in_totals.map(|part| (agents + part.total.index(), &part.curve));
            let (sums, curves): (Vec<_>, Vec<&Curve>) = terms.chain(parts).unzip();
            let pick = |x: Rational| (x.clone(), curves.iter().map(|curve| curve.value(&x)).collect());
            Ok(Choice::new(Subject::Variable(variable), sums, values.into_iter().map(pick)))
        };
        let of_issue = |issue| {
            let Uses { in_utilities, in_totals, in_interactions: _ } = setting.uses_of_issue(issue);
            let terms = in_utilities.map(|term| (term.agent.index(), &term.scores));
            let parts = in_totals.map(|part| (agents + part.total.index(), &part.scores));
            let (sums, scores): (Vec<_>, Vec<&Scores>) = terms.chain(parts).unzip();
            let pick =
                |option: OptionId| (option.index().into(), scores.iter().map(|s| s.value(option).clone()).collect());
            Ok(Choice::new(Subject::Issue(issue), sums, setting.options(issue).map(pick)))
        };
        let choices = setting.variables().map(of_variable).chain(setting.issues().map(of_issue));
        Ok(Self { setting, choices: choices.collect::<Result<_, Error>>()? })
    }

    /// How many sums there are: one for each agent, which leaves out its curves on totals, and one for each total.
    pub fn width(&self) -> usize {
        self.setting.agents().len() + self.setting.totals().len()
    }

    /// What the first choices come to at these levels, without the totals' starts.
    pub fn sums(&self, levels: &[usize]) -> Vec<Rational> {
        let mut sums = vec![Rational::ZERO; self.width()];
        for (choice, &level) in self.choices.iter().zip(levels) {
            choice.amounts(level).for_each(|(sum, amount)| sums[sum] += amount);
        }
        sums
    }

    pub fn path(&self, outcome: &Outcome) -> Path {
        let level = |choice: &Choice| {
            let place = match choice.subject {
                Subject::Issue(issue) => outcome.choice(issue).index(),
                Subject::Variable(variable) => choice.picks.partition_point(|pick| pick.x <= outcome[variable]) - 1,
                _ => unreachable!("a total is no choice"),
            };
            choice.picks[place].level
        };
        self.choices.iter().map(level).collect()
    }

    /// The outcome with the first pick of each level.
    pub fn outcome(&self, path: &[usize]) -> Outcome {
        let (mut values, mut options) = (Vec::new(), Vec::new());
        for (choice, &level) in self.choices.iter().zip(path) {
            let place = choice.picks.iter().position(|pick| pick.level == level).expect("each level has a pick");
            match choice.subject {
                Subject::Issue(_) => options.push(OptionId::new(place)),
                _ => values.push(choice.picks[place].x.clone()),
            }
        }
        Outcome::with_choices(self.setting, values, options).expect("every pick is in range")
    }
}

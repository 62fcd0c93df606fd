//! A problem, spelt out in the proof. The checker then has just its rows and its levels, under new numbers, so that
//! it can see which variables are alike, and cut a line where no curve bends.

use concessions_formats::proof::Step;
use concessions_model::{AgentId, Rational, VariableId};

use super::fields::{Change, write_objective_term, write_term};
use super::{Effect, Lemmas, ProofLog};
use crate::problem::{Derived, Id, Inequality, LevelId, Link, Member, Name, OBJECTIVE, Problem, RowId, Source, VarId};

pub(crate) struct Restatement {
    lemmas: Lemmas,
    /// Each variable's new name. There are none if no proof is wanted.
    names: Vec<Name>,
    /// The row that rules out what lies beyond open ends, if there are any.
    gaps: Option<AgentId>,
}

impl Restatement {
    /// Restates `problem`, to which `log` leads. `cuts` has further values for each variable, or is empty.
    pub fn new(problem: &Problem, cuts: &[Vec<Rational>], log: ProofLog) -> Self {
        let mut lemmas = Lemmas::new(problem, log);
        if !lemmas.log.is_recording() {
            return Self { lemmas, names: Vec::new(), gaps: None };
        }
        for row in problem.constraints() {
            lemmas.restate_row(problem, row, problem.rows[row].constant.clone());
        }
        let gaps = state_gaps(problem, &mut lemmas).then(|| AgentId::new(problem.constraints().len()));
        lemmas.rows -= problem.proof_rows;

        // An order among exchangeable variables goes by their numbers, and speaks only of those that have a choice.
        let mut order: Vec<_> = problem.variable_ids().collect();
        order.sort_by_key(|&variable| problem.stretches(variable).nth(1).is_none());
        let rows = lemmas.rows;
        lemmas.log.step(Step::Restate, |fields| {
            fields.index(rows);
            for &variable in &order {
                let entries: Vec<_> = problem.exact_entries(&problem.strips_of(variable)[0]).collect();
                write_objective_term(
                    fields,
                    problem,
                    variable,
                    &entries,
                    cuts.get(variable.index()).map_or(&[], |cuts| cuts),
                );
            }
        });
        let mut names: Vec<_> = problem.variables.iter().map(|variable| variable.label.name.clone()).collect();
        let mut numbers = (0..).map(VariableId::new);
        for variable in order {
            let mut next = || numbers.next().expect("there is no end to them");
            names[variable] = match &names[variable] {
                Name::Quantity(_) => Name::Quantity(next()),
                Name::Blend(members) => {
                    Name::Blend(members.iter().map(|member| Member { quantity: next(), ..member.clone() }).collect())
                }
            };
        }
        Self { lemmas, names, gaps }
    }

    pub fn is_recording(&self) -> bool {
        self.lemmas.log.is_recording()
    }

    /// Gives the new names to a problem with the same variables and rows.
    pub fn rename(&self, problem: &mut Problem) {
        if !self.is_recording() {
            return;
        }
        for (variable, name) in problem.variables.iter_mut().zip(&self.names) {
            (variable.label.name, variable.label.base) = (name.clone(), Rational::ZERO);
        }
        problem.constraints().for_each(|row| problem.rows[row].source = Source::Agent(number_of(row)));
        problem.proof_rows = self.lemmas.rows;
    }

    /// `problem` under the new names, unless it needs none.
    pub fn renamed(&self, problem: &Problem) -> Option<Problem> {
        let mut renamed = self.is_recording().then(|| problem.clone())?;
        self.rename(&mut renamed);
        Some(renamed)
    }

    /// Has the first of `copies`, which are yes-or-no variables of the `renamed` problem, count them all.
    pub fn count(&mut self, renamed: &Problem, copies: &[VarId]) {
        let numbers = copies.iter().map(|&copy| renamed.quantity(copy).index());
        self.lemmas.log.step(Step::Count, |fields| numbers.for_each(|number| _ = fields.index(number)));
    }

    /// States `order`: an exchange of these pairs of the `renamed` problem does not raise some sum of steps.
    pub fn order(
        &mut self,
        renamed: &Problem,
        variables: &[[VarId; 2]],
        rows: &[[RowId; 2]],
        order: Inequality,
    ) -> Derived {
        self.lemmas.log.step(Step::Exchange, |fields| {
            let mut part = |pairs: &mut dyn Iterator<Item = [usize; 2]>| {
                pairs.for_each(|[first, second]| _ = fields.index(first).and_index(second));
                fields.bar();
            };
            part(&mut variables.iter().map(|pair| pair.map(|variable| renamed.quantity(variable).index())));
            part(&mut rows.iter().map(|pair| pair.map(|row| number_of(row).index())));
            let is_earlier = |variable: &VarId| variables.iter().any(|[earlier, _]| earlier == variable);
            for (variable, entries) in order.terms.iter().filter(|(variable, _)| is_earlier(variable)) {
                write_term(fields, renamed, *variable, &entries.iter().map(|&entry| entry.into()).collect::<Vec<_>>());
            }
        });
        self.lemmas.rows += 1;
        Derived { number: AgentId::new(self.lemmas.rows - 1), inequality: order }
    }

    /// The steps so far, after which the tree of the restated problem begins.
    pub fn finish(mut self) -> Lemmas {
        if let Some(gaps) = self.gaps {
            self.lemmas.log.weights_and(Effect::Drops, &Problem::default(), [], &[(gaps, Rational::ONE)]);
        }
        self.lemmas
    }
}

fn number_of(row: RowId) -> AgentId {
    AgentId::new(row.index() - OBJECTIVE.index() - 1)
}

/// States that no variable lies between an open end and its next level, unless there is no such place.
fn state_gaps(problem: &Problem, lemmas: &mut Lemmas) -> bool {
    let next =
        |level: LevelId| Some(level + 1).filter(|&next| problem.levels_of(problem.variable_of(level)).contains(next));
    let is_gap = |&level: &LevelId| {
        let end = &problem.levels[level];
        end.link == Link::OpenLine && next(level).is_none_or(|next| problem.levels[next].x != end.x)
    };
    let ends: Vec<_> = problem.level_ids().filter(is_gap).collect();
    if ends.is_empty() {
        return false;
    }
    lemmas.log.step(Step::State, |fields| {
        fields.number(&Rational::ZERO);
        for &end in &ends {
            let quantity = problem.quantity(problem.variable_of(end));
            for (level, jump) in std::iter::once((end, -1)).chain(next(end).map(|next| (next, 1))) {
                Change::step(quantity, &problem.levels[level].x, jump.into()).write(fields);
            }
        }
    });
    lemmas.log.contradiction(problem, [], &[(AgentId::new(lemmas.rows), Rational::ONE)]);
    lemmas.rows += 1;
    true
}

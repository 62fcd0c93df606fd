//! From a step setting and a goal to a [`Problem`] and a [`Quest`], and from the result back to an answer.
//!
//! Every goal is a maximisation. For Definition 7 the objective counts the variables with a nontrivial value,
//! and 1 is enough.

use std::io::Write;

use concessions_model::{Answer, Bound, Deal, Goal, Method, Options, Outcome, Rational, Setting, Verdict};

use crate::problem::{Problem, Solution};
use crate::run::{Run, Techniques};
use crate::search::Quest;
use crate::strategy;
use crate::tape::Tape;

pub(crate) fn solve(
    setting: &Setting,
    goal: &Goal,
    options: &Options,
    techniques: Techniques,
    proof: Option<&mut dyn Write>,
) -> std::io::Result<Answer> {
    let problem = Problem::compile(setting, (*goal != Goal::Feasible).then_some(&options.objective));
    let without_proof = || answer(setting, &problem, goal, &Run::new(options, techniques, false)).0;
    let Some(proof) = proof else { return Ok(without_proof()) };
    let proving = Run::new(options, techniques, true);
    // A yes is its own proof, so every technique may look for one.
    let unproven = (*goal != Goal::Welfare).then(without_proof);
    let (answer, tape) = match unproven {
        Some(answer) if matches!(answer.verdict, Verdict::Found(_)) => (answer, proving.tape()),
        _ => answer(setting, &problem, goal, &proving),
    };
    tape.write_file(proof)?;
    Ok(answer)
}

fn answer(setting: &Setting, problem: &Problem, goal: &Goal, run: &Run) -> (Answer, Tape) {
    let options = run.options;
    let counting = *goal == Goal::Feasible;
    let quest = match goal {
        Goal::Feasible => Quest::decide(Rational::ONE),
        Goal::AtLeast(target) => Quest::decide(target.clone()),
        _ => Quest::maximise(problem.lattice().above(&Rational::ZERO)).within(options.gap.as_ref()),
    };
    let quest = Quest { reports: !counting, ..quest };
    let mut verdict = Verdict::Found(Deal::zero(setting));
    let mut tape = run.tape();
    if quest.floor.is_positive() {
        let solved = strategy::solve_whole(problem, &quest, run);
        let deal = solved.best.as_ref().map(|best| deal(setting, problem, best));
        let value = solved.best.map_or(Rational::ZERO, |best| best.value);
        let bound = solved.bound.max(Rational::ZERO);
        let settled = bound <= quest.good_enough(&value) || bound < quest.floor;
        verdict = match (goal, deal) {
            (Goal::Welfare, deal) => match deal.unwrap_or_else(|| Deal::zero(setting)) {
                deal if bound == value => Verdict::Optimal(deal),
                deal if settled => Verdict::WithinGap(deal, Bound::Value(bound)),
                deal => Verdict::Stopped(Some(deal), Bound::Value(bound)),
            },
            (_, Some(deal)) if value >= quest.floor => Verdict::Found(deal),
            _ if bound < quest.floor => Verdict::None,
            _ if counting => Verdict::Stopped(None, Bound::Unknown),
            (_, deal) => Verdict::Stopped(deal, Bound::Value(bound)),
        };
        if !matches!(verdict, Verdict::Found(_) | Verdict::Stopped(_, Bound::Unknown)) {
            tape = solved.tape;
        }
    }
    let mut answer = Answer::new(goal.clone(), options.objective.clone(), Method::Exact, verdict);
    answer.stats.counts = run.counts();
    (answer, tape)
}

fn deal(setting: &Setting, problem: &Problem, solution: &Solution) -> Deal {
    let values = solution.levels.iter().map(|&level| problem.levels[problem.least_equivalent(level)].x.clone());
    Outcome::new(setting, values.collect())
        .and_then(|outcome| Deal::new(setting, outcome))
        .expect("every solution is checked exactly when it is found")
}

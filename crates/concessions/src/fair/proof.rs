//! The proof of a leximin deal, which is a sequence of proofs of best values.

use std::io::Write;

use concessions_formats::proof::Lines;
use concessions_model::{Answer, Bound, Goal, Options, Rational, Setting, Verdict};
use concessions_proof::ranks::{self, Stage};

use crate::Error;
use crate::solver::Solver;

/// Writes the proofs of an `answer` to leximin, or to the best welfare and then leximin. It returns that answer, which
/// is a stopped one if the time runs out meanwhile.
pub(crate) fn prove(
    setting: &Setting,
    mut answer: Answer,
    given: &Options,
    out: &mut dyn Write,
) -> Result<Answer, Error> {
    let start = std::time::Instant::now();
    let mut options = Options::default().with_stop(given.stop.clone()).with_gap(Rational::ZERO);
    options.threads = given.threads;
    let prove_best = |setting: &Setting, options: &Options, out: &mut dyn Write| {
        let verdict = Solver::new(setting, &Goal::Welfare)?.solve_with_proof(options, out)?.verdict;
        Ok::<_, Error>(matches!(verdict, Verdict::Optimal(_) | Verdict::None))
    };
    let mut is_proven = match (&answer.verdict, &answer.goal) {
        (Verdict::Stopped(..) | Verdict::Unattained(..), _) => return Ok(answer),
        (Verdict::Optimal(_), Goal::Leximin) => {
            Lines::default().write_as_proof(out).map(|()| true).map_err(Error::Write)?
        }
        (Verdict::Optimal(_) | Verdict::None, _) => {
            let mut first = options.clone().with_objective(answer.objective.clone());
            first.start = answer.deal().map(|deal| deal.outcome().clone());
            prove_best(setting, &first, out)?
        }
        _ => return Err(Error::Unproven("the gains have no limit, or are known only nearly")),
    };
    for stage in answer.deal().into_iter().flat_map(|deal| ranks::stages(setting, &answer, deal)) {
        let Stage { setting, objective, .. } = stage.map_err(|_| Error::Unproven("a voter can lose without limit"))?;
        is_proven = is_proven && prove_best(&setting, &options.clone().with_objective(objective), out)?;
    }
    if !is_proven {
        answer.verdict = Verdict::Stopped(answer.deal().cloned(), Bound::Unknown);
    }
    answer.stats.elapsed += start.elapsed();
    Ok(answer)
}

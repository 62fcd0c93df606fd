//! The certificates of Algorithm 1 and of the linear program, in the format that `concessions-proof` checks.
//! The search writes its own, since a tree is too large to hold.

use std::io::{self, Write};

use concessions_fixpoint::Elimination;
use concessions_formats::proof::{Lines, Step};
use concessions_lp::Weights;
use concessions_model::flat::{Flat, Links};
use concessions_model::{Answer, Setting, Verdict};

use crate::Error;

/// What a solver gives for a proof, beside its answer.
pub(crate) enum Certificate {
    Weights(Option<Weights>),
    Eliminations(Vec<Elimination>),
}

/// Writes the proof of `answer` from its direction, or else from `certificate`.
pub(crate) fn write(
    setting: &Setting,
    answer: &Answer,
    certificate: &Certificate,
    out: &mut dyn Write,
) -> Result<(), Error> {
    if setting.classify().piecewise_linear().is_ok() || matches!(answer.verdict, Verdict::Stopped(..)) {
        return write_steps(setting, answer, certificate, out).map_err(Error::Write);
    }
    // Where the only deals lie on the tip of a parabola, the bound is right, but no weights show it.
    let mut text = Vec::new();
    write_steps(setting, answer, certificate, &mut text).map_err(Error::Write)?;
    concessions_proof::check(setting, answer, &text[..])
        .map_err(|_| Error::Unproven("on these curves the answer follows from no weights and no straight direction"))?;
    out.write_all(&text).map_err(Error::Write)
}

fn write_steps(setting: &Setting, answer: &Answer, certificate: &Certificate, out: &mut dyn Write) -> io::Result<()> {
    let mut lines = match certificate {
        Certificate::Weights(Some(_)) => {
            let lowered = setting.lowered(Links::Needed).map_err(io::Error::other)?;
            let flat = Flat::new(lowered.setting, Links::Needed).map_err(io::Error::other)?;
            flat.opening_of_proof(|_| Vec::new())
        }
        _ => Lines::new(setting.version()),
    };
    match (&answer.verdict, certificate) {
        (Verdict::Found(_) | Verdict::Stopped(..) | Verdict::Unattained(..), _) => {}
        (Verdict::Unbounded(ray), _) => lines.step_by_variable(Step::Direction, &ray.direction),
        (_, Certificate::Weights(None)) => {}
        (_, Certificate::Weights(Some(Weights { has_objective, rows }))) => lines.step(Step::Close, |fields| {
            fields.number(&i32::from(*has_objective).into());
            for (row, weight) in rows.iter().enumerate().filter(|(_, weight)| !weight.is_zero()) {
                fields.index(row).and_number(weight);
            }
        }),
        (_, Certificate::Eliminations(all)) => {
            all.iter().try_for_each(|elimination| eliminate(&mut lines, elimination))?;
        }
    }
    lines.write_as_proof(out)?;
    out.flush()
}

fn eliminate(lines: &mut Lines, elimination: &Elimination) -> io::Result<()> {
    match elimination {
        Elimination::Step(agent, _) => lines.step(Step::Eliminate, |fields| _ = fields.index(agent.index())),
        Elimination::Slide(ends) => lines.step_by_variable(Step::Slide, ends),
        Elimination::SlideFromInfinity(ends) => lines.step(Step::SlideFromInfinity, |fields| {
            for (variable, end, rate) in ends {
                fields.index(variable.index()).and_number(end).and_number(rate);
            }
        }),
        _ => return Err(io::Error::other("the proof format has no step for an elimination")),
    }
    Ok(())
}

//! The certificates of Algorithm 1 and of the linear program, in the format that `concessions-proof` checks.
//! The search writes its own, since a tree is too large to hold.

use std::io::{self, BufWriter, Write};

use concessions_fixpoint::Elimination;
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
    let out = &mut BufWriter::new(out);
    match certificate {
        Certificate::Weights(Some(_)) => {
            let flat = Flat::new(setting, Links::Needed).map_err(io::Error::other)?;
            write!(out, "{}", flat.opening_of_proof(|_| Vec::new()))?;
        }
        _ => writeln!(out, "concessions-proof {}", setting.version())?,
    }
    match (&answer.verdict, certificate) {
        (Verdict::Found(_) | Verdict::Stopped(..) | Verdict::Unattained(..), _) => {}
        (Verdict::Unbounded(ray), _) => {
            step(out, "u", ray.direction.iter().map(|(variable, rate)| format!("{}:{rate}", variable.index())))?;
        }
        (_, Certificate::Weights(None)) => {}
        (_, Certificate::Weights(Some(Weights { has_objective, rows }))) => {
            let binding = rows.iter().enumerate().filter(|(_, weight)| !weight.is_zero());
            step(
                out,
                if *has_objective { "c 1" } else { "c 0" },
                binding.map(|(row, weight)| format!("{row}:{weight}")),
            )?;
        }
        (_, Certificate::Eliminations(all)) => all.iter().try_for_each(|elimination| eliminate(out, elimination))?,
    }
    writeln!(out, "end")?;
    out.flush()
}

fn eliminate(out: &mut impl Write, elimination: &Elimination) -> io::Result<()> {
    match elimination {
        Elimination::Step(agent, _) => writeln!(out, "e {}", agent.index()),
        Elimination::Slide(ends) => step(out, "l", ends.iter().map(|(v, end)| format!("{}:{end}", v.index()))),
        Elimination::SlideFromInfinity(ends) => {
            step(out, "f", ends.iter().map(|(v, end, rate)| format!("{}:{end}:{rate}", v.index())))
        }
        _ => Err(io::Error::other("the proof format has no step for an elimination")),
    }
}

fn step(out: &mut impl Write, opening: &str, mut fields: impl Iterator<Item = String>) -> io::Result<()> {
    write!(out, "{opening}")?;
    fields.try_for_each(|field| write!(out, " {field}"))?;
    writeln!(out)
}

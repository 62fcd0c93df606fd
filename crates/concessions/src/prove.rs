//! The certificates of Algorithm 1 and of the linear program, in the format that `concessions-proof` checks.
//! The search writes its own, since a tree is too large to hold.

use std::io::{BufWriter, Result, Write};

use concessions_fixpoint::Elimination;
use concessions_model::{Answer, Verdict};

/// Writes the proof of `answer` from its direction, its duals, or else `eliminations`.
pub(crate) fn write(answer: &Answer, eliminations: &[Elimination], out: &mut dyn Write) -> Result<()> {
    let out = &mut BufWriter::new(out);
    writeln!(out, "concessions-proof 1")?;
    match (&answer.verdict, &answer.duals) {
        (Verdict::Found(_) | Verdict::Stopped(..) | Verdict::Unattained(..), _) => {}
        (Verdict::Unbounded(ray), _) => {
            step(out, "u", ray.direction.iter().map(|(variable, rate)| format!("{}:{rate}", variable.index())))?;
        }
        (_, Some(duals)) => {
            let binding = duals.iter().enumerate().filter(|(_, weight)| !weight.is_zero());
            step(out, "c 1", binding.map(|(agent, weight)| format!("{agent}:{weight}")))?;
        }
        (_, None) => eliminations.iter().try_for_each(|elimination| eliminate(out, elimination))?,
    }
    writeln!(out, "end")?;
    out.flush()
}

fn eliminate(out: &mut impl Write, elimination: &Elimination) -> Result<()> {
    match elimination {
        Elimination::Step(agent, _) => writeln!(out, "e {}", agent.index()),
        Elimination::Slide(ends) => step(out, "l", ends.iter().map(|(v, end)| format!("{}:{end}", v.index()))),
        Elimination::SlideFromInfinity(ends) => {
            step(out, "f", ends.iter().map(|(v, end, rate)| format!("{}:{end}:{rate}", v.index())))
        }
        _ => Err(std::io::Error::other("the proof format has no step for an elimination")),
    }
}

fn step(out: &mut impl Write, opening: &str, mut fields: impl Iterator<Item = String>) -> Result<()> {
    write!(out, "{opening}")?;
    fields.try_for_each(|field| write!(out, " {field}"))?;
    writeln!(out)
}

//! The proofs of parts, joined into one by a branch at each fork.
//!
//! A part's steps hold for any higher target, so it does not matter which deal its job was given.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};
use std::sync::Arc;

use concessions_formats::proof::{Lines, Step};
use concessions_model::{Rational, VariableId};

use super::parts::{Part, Parts};
use crate::proof_log::{ProofLog, Spool};

/// The parts share one temporary file, and keep no more than this many bytes each in memory.
const TAIL: usize = 1 << 10;

pub(super) struct Joiner {
    spool: Arc<Spool>,
    /// The declarations other than cells, which all parts share.
    shared: Lines,
    /// Where any part has cut each whole variable.
    cells: BTreeMap<usize, BTreeSet<Rational>>,
}

impl Joiner {
    pub fn new() -> Self {
        Self { spool: Arc::new(Spool::new(TAIL)), shared: Lines::default(), cells: BTreeMap::new() }
    }

    fn log(&self) -> ProofLog {
        ProofLog::new(Some(self.spool.clone()))
    }

    /// Takes note of the declarations of a whole proof, and returns its steps. `None` if it is no proof.
    pub fn read(&mut self, proof: &str) -> Option<ProofLog> {
        let (first, mut rest) = proof.strip_suffix("end\n")?.split_once('\n')?;
        let version = first.rsplit_once(' ')?.1.parse().ok()?;
        let mut shared = Lines::new(version);
        while let Some((line, later)) = rest.split_once('\n').filter(|(line, _)| line.starts_with(['p', 't', 'T', 'a']))
        {
            rest = later;
            let Some(cuts) = line.strip_prefix("p ") else {
                shared.copy(format!("{line}\n").as_bytes(), version);
                continue;
            };
            let mut fields = cuts.split(' ');
            let cells = self.cells.entry(fields.next()?.parse().ok()?).or_default();
            cells.append(&mut fields.map(|x| x.parse().ok()).collect::<Option<_>>()?);
        }
        let mut log = self.log();
        self.shared = shared;
        log.copy(rest.as_bytes(), version);
        Some(log)
    }

    /// Writes the proof of all `parts`, which are covered by ones that have theirs.
    pub fn write(&self, parts: &Parts, out: &mut dyn Write) -> io::Result<()> {
        let (mut log, mut waiting) = (self.log(), vec![0]);
        while let Some(part) = waiting.pop() {
            let part = &parts.0[part];
            match (part, part.proof()) {
                (Part { is_searched: true, .. }, Some(steps)) => log.append(steps),
                (Part { fork: Some((border, lower)), is_searched: false, .. }, _) => {
                    log.step(Step::BranchBelow, |fields| _ = fields.index(border.quantity).number(&border.at));
                    waiting.extend([lower + 1, *lower]);
                }
                _ => return Err(io::Error::other("a part of the search has no proof")),
            }
        }
        let mut opening = Lines::default();
        for (&variable, cuts) in &self.cells {
            opening.declare_cells(VariableId::new(variable), cuts);
        }
        opening.copy(self.shared.text(), self.shared.version());
        log.write_file(&opening, out)
    }
}

//! The parts of a divided search, as a tree, and what is known of each.

use std::time::Duration;

use super::job::Border;
use crate::proof_log::ProofLog;
use crate::target::Target;

pub(super) struct Part {
    /// The part that it came from, and whether it lies above that one's border.
    parent: Option<(usize, bool)>,
    /// Its two sides are numbered one after the other, later than itself.
    pub fork: Option<(Border, usize)>,
    /// By its own searches, none of its outcomes meets this.
    pub refuted: Target,
    /// The last of them that ran to its end.
    pub finished: Option<Finished>,
    /// Whether that one left nothing to look for.
    pub is_searched: bool,
}

/// A search of a part that ran to its end, though perhaps only above the aim of its round.
pub(super) struct Finished {
    pub refuted: Target,
    /// The steps that prove `refuted`.
    pub proof: Option<ProofLog>,
    pub nodes: u64,
    pub time: Duration,
}

/// The whole is the first.
pub(super) struct Parts(pub Vec<Part>);

impl Part {
    fn new(parent: Option<(usize, bool)>) -> Self {
        Self { parent, fork: None, refuted: Target::Infinite, finished: None, is_searched: false }
    }

    pub fn proof(&self) -> Option<&ProofLog> {
        self.finished.as_ref()?.proof.as_ref()
    }

    /// Counts it as searched, if a finished search has ruled out `target`.
    pub fn settle(&mut self, target: &Target) {
        if let Some(finished) = self.finished.as_ref().filter(|finished| finished.refuted <= *target) {
            self.refuted = finished.refuted.clone();
            self.is_searched = true;
        }
    }
}

impl Parts {
    pub fn new() -> Self {
        Self(vec![Part::new(None)])
    }

    /// Parts `part` at `border`, and returns the lower side and the upper.
    pub fn fork(&mut self, part: usize, border: Border) -> [usize; 2] {
        let lower = self.0.len();
        self.0[part].fork = Some((border, lower));
        self.0.extend([false, true].map(|is_above| Part::new(Some((part, is_above)))));
        [lower, lower + 1]
    }

    fn ancestors(&self, part: usize) -> impl Iterator<Item = (usize, bool)> {
        std::iter::successors(self.0[part].parent, |&(parent, _)| self.0[parent].parent)
    }

    /// The borders of `part` from the top down, each with whether it lies above.
    pub fn sides(&self, part: usize) -> Vec<(Border, bool)> {
        let side = |(parent, is_above): (usize, bool)| Some((self.0[parent].fork.as_ref()?.0.clone(), is_above));
        let mut sides: Vec<_> = self.ancestors(part).filter_map(side).collect();
        sides.reverse();
        sides
    }

    /// Whether `part`, or one that holds it, has been searched.
    pub fn is_covered(&self, part: usize) -> bool {
        self.0[part].is_searched || self.ancestors(part).any(|(ancestor, _)| self.0[ancestor].is_searched)
    }

    /// Whether `part` is still to be searched, and has no parts of its own.
    pub fn is_open(&self, part: usize) -> bool {
        self.0[part].fork.is_none() && !self.is_covered(part)
    }

    /// Whether no search of `part`, or of one that holds it, has ruled out `target`.
    pub fn may_meet(&self, part: usize, target: &Target) -> bool {
        let mut holders = self.ancestors(part).map(|(ancestor, _)| ancestor).chain([part]);
        holders.all(|holder| self.0[holder].refuted > *target)
    }

    /// The parts that are searched or not forked, and lie in no searched one. They hold each outcome once.
    pub fn cover(&self) -> Vec<usize> {
        let (mut cover, mut waiting) = (Vec::new(), vec![0]);
        while let Some(part) = waiting.pop() {
            match &self.0[part] {
                Part { fork: Some((_, lower)), is_searched: false, .. } => waiting.extend([lower + 1, *lower]),
                _ => cover.push(part),
            }
        }
        cover
    }

    /// What no outcome meets.
    pub fn refuted(&self) -> Target {
        let mut refuted: Vec<_> = self.0.iter().map(|part| &part.refuted).collect();
        for (index, part) in self.0.iter().enumerate().rev() {
            // A searched part's bound is the one that its proof shows.
            if let Some((_, lower)) = part.fork.as_ref().filter(|_| !part.is_searched) {
                refuted[index] = refuted[index].min(refuted[*lower].max(refuted[lower + 1]));
            }
        }
        refuted[0].clone()
    }
}

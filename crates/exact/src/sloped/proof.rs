//! The search tree as the lines of a proof. Nodes are visited best first, and written out in preorder.

use std::fmt::{self, Write as _};

use concessions_model::Rational;

use super::ladder::Ladder;

/// Weights on the objective and on some agents.
pub(super) struct Weights {
    on_objective: Rational,
    on_agents: Vec<(usize, Rational)>,
}

impl Weights {
    pub fn new(on_objective: Rational, on_agents: impl Iterator<Item = (usize, Rational)>) -> Self {
        let mut on_agents: Vec<_> = on_agents.filter(|(_, weight)| !weight.is_zero()).collect();
        on_agents.sort_by_key(|(agent, _)| *agent);
        Self { on_objective, on_agents }
    }
}

impl fmt::Display for Weights {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.on_objective)?;
        self.on_agents.iter().try_for_each(|(agent, weight)| write!(f, " {agent}:{weight}"))
    }
}

/// A node of a [`Transcript`]. The default is the root.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Page(usize);

/// The lines of each node, and its two children. It stays empty if no proof is wanted.
pub(super) struct Transcript(Vec<(String, Option<[Page; 2]>)>);

impl Transcript {
    pub fn new(proving: bool) -> Self {
        Self(vec![Default::default(); usize::from(proving)])
    }

    /// Records that the weights rule out some pieces.
    pub fn trim(&mut self, page: Page, weights: impl FnOnce() -> Weights) {
        self.weigh(page, 'w', weights);
    }

    /// Records that the weights rule out the whole node.
    pub fn close(&mut self, page: Page, weights: impl FnOnce() -> Weights) {
        self.weigh(page, 'c', weights);
    }

    fn weigh(&mut self, page: Page, step: char, weights: impl FnOnce() -> Weights) {
        if let Some((lines, _)) = self.0.get_mut(page.0) {
            _ = writeln!(lines, "{step} {}", weights());
        }
    }

    /// Returns the pages for the pieces below `piece`, and for the rest.
    pub fn branch(&mut self, page: Page, ladder: &Ladder, piece: usize) -> [Page; 2] {
        let pages = [Page(self.0.len()), Page(self.0.len() + 1)];
        if let Some((lines, children)) = self.0.get_mut(page.0) {
            _ = writeln!(lines, "b {} {}", ladder.variable.index(), ladder.start(piece));
            *children = Some(pages);
            self.0.resize(self.0.len() + 2, Default::default());
        }
        pages
    }

    pub fn into_lines(mut self) -> String {
        let (mut text, mut waiting) = (String::new(), vec![Page::default()]);
        while let Some((lines, children)) = waiting.pop().and_then(|page| self.0.get_mut(page.0)).map(std::mem::take) {
            text.push_str(&lines);
            waiting.extend(children.into_iter().flatten().rev());
        }
        text
    }
}

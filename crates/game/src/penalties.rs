//! Limits that bind, as steep losses beyond them.
//!
//! Within its limits a player then has its true utility, up to a constant. So an equilibrium with these losses that
//! keeps the limits is one of the game in which they cannot be broken.

use std::sync::LazyLock;

use concessions_base::TotalId;
use concessions_math::{Curve, Rational};

use crate::rules::{Part, Rules, Total, TotalTerm};

/// The loss for each unit beyond a limit.
const STEEPNESS: i64 = 1_000_000_000_000_000;

/// The losses below 1 and above it. A curve cannot bend at 0 or below, so each limit is moved to 1.
static LOSSES: LazyLock<[Curve; 2]> = LazyLock::new(|| {
    [[(1, STEEPNESS), (2, STEEPNESS)], [(1, 0), (2, -STEEPNESS)]].map(|points| Curve::linear(points).expect("x rises"))
});

impl Rules<'_> {
    /// The same rules with a further total for each limit that binds. They must have no stocks.
    pub(crate) fn with_penalties(mut self) -> Self {
        let (mut totals, mut terms, mut parts) = (Vec::new(), Vec::new(), Vec::new());
        for id in self.totals().filter(|&id| !self.total(id).binds.is_empty()) {
            let Total { name, start, min, max, binds } = self.total(id);
            for (limit, curve) in [min, max].into_iter().zip(&*LOSSES) {
                let Some(limit) = limit else { continue };
                let total = TotalId::new(self.totals().len() + totals.len());
                totals.push(Total { name, start: start - *limit + Rational::ONE, min: None, max: None, binds: &[] });
                terms.extend(binds.iter().map(|&agent| TotalTerm { agent, total, curve }));
                parts.extend(self.parts.row(id.index()).iter().map(|part| Part { total, ..*part }));
            }
        }
        if !totals.is_empty() {
            self.extend(totals, terms, parts);
        }
        self
    }
}

//! Describing one total: its parts and its limits.

use concessions_base::TotalId;
use concessions_math::{Curve, Rational};

use super::record::{Draft, Part, Sum};

/// Describes one total of a setting that is being built.
#[derive(Debug)]
pub struct TotalBuilder<'a> {
    draft: &'a mut Draft,
    total: TotalId,
}

impl Draft {
    /// The total called `name`, which is added at the first mention.
    pub fn total(&mut self, name: impl AsRef<str>) -> TotalBuilder<'_> {
        let number = self.names.intern(name.as_ref());
        let total = self.total_ids.get(&number).copied().unwrap_or_else(|| self.unnamed_total());
        self.name_total(total, name.as_ref());
        self.resume_total(total)
    }

    /// Adds a total, for a reader that will come to its name later.
    pub(crate) fn unnamed_total(&mut self) -> TotalId {
        self.totals.push(Sum::default());
        TotalId::new(self.totals.len() - 1)
    }

    pub(crate) fn name_total(&mut self, total: TotalId, name: &str) {
        let number = self.names.intern(name);
        self.totals[total.index()].name = number as u32;
        self.total_ids.insert(number, total);
    }

    pub(crate) fn resume_total(&mut self, total: TotalId) -> TotalBuilder<'_> {
        TotalBuilder { draft: self, total }
    }
}

impl TotalBuilder<'_> {
    /// The id that this total will have in the setting.
    pub fn id(&self) -> TotalId {
        self.total
    }

    /// Adds `variable` times `weight`, which may have any sign. It may name an earlier total too.
    pub fn weight(&mut self, variable: impl AsRef<str>, weight: impl Into<Rational>) -> &mut Self {
        self.part(variable.as_ref(), Curve::line(weight.into()), true)
    }

    /// Adds the value of `curve` at `variable`.
    pub fn curve(&mut self, variable: impl AsRef<str>, curve: Curve) -> &mut Self {
        self.part(variable.as_ref(), curve, false)
    }

    fn part(&mut self, variable: &str, curve: Curve, is_weight: bool) -> &mut Self {
        let name = self.draft.names.intern(variable) as u32;
        self.draft.parts.push(Part { total: self.total, name, curve, is_weight });
        self
    }

    /// Adds an amount for each option of `issue`. One that is left out adds 0.
    pub fn options(
        &mut self,
        issue: impl AsRef<str>,
        amounts: impl IntoIterator<Item = (impl AsRef<str>, impl Into<Rational>)>,
    ) -> &mut Self {
        let amounts = self.draft.listed_scores(issue.as_ref(), amounts);
        self.draft.issue_parts.push((self.total, amounts));
        self
    }

    /// Sets what the total is before any part is added.
    pub fn start(&mut self, start: impl Into<Rational>) -> &mut Self {
        self.draft.totals[self.total.index()].start = start.into();
        self
    }

    /// Says that `agent` cannot break the total's limits even with no deal.
    pub fn binds(&mut self, agent: impl AsRef<str>) -> &mut Self {
        let agent = self.draft.mentioned_agents.intern(agent.as_ref());
        self.draft.totals[self.total.index()].binds.push(agent);
        self
    }

    /// No feasible outcome has a lower total.
    pub fn min(&mut self, min: impl Into<Rational>) -> &mut Self {
        self.draft.totals[self.total.index()].min = Some(min.into());
        self
    }

    /// No feasible outcome has a higher total.
    pub fn max(&mut self, max: impl Into<Rational>) -> &mut Self {
        self.draft.totals[self.total.index()].max = Some(max.into());
        self
    }

    /// Labels the total's values.
    pub fn unit(&mut self, unit: impl Into<String>) -> &mut Self {
        self.draft.totals[self.total.index()].unit = Some(unit.into().into());
        self
    }
}

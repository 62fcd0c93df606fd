//! What rows state besides utilities: of a variable, an issue or a total, of an agent, and of the whole setting.

use concessions_base::Brief;
use concessions_math::figure;

use super::gather::Sheet;
use super::header::Column;
use super::number;
use super::shape::{EQUILIBRIUM, Fact, RowShape, Stance};
use super::stated::{BaselineCell, state, state_name};
use super::table::{Cell, Row, yes_or_no};
use crate::draft::BaselineKind;
use crate::error::Place;
use crate::native::means_no_limit;

/// The text in the amount's column of a row that states `fact`.
fn stated_text(row: &Row, fact: Fact) -> Result<String, String> {
    let word = RowShape::Fact(fact).word();
    let missing = || format!("the amount is empty, but that is where a row with the shape {word} gives its {word}");
    row.name(Column::Amount).map(Into::into).ok_or_else(missing)
}

impl Sheet {
    /// Records a fact of the variable, issue or total with the number `subject`.
    pub(super) fn state_fact(&mut self, subject: usize, fact: Fact, row: &Row) -> Result<(), String> {
        let (place, amount) = (row.place(), row.cell(Column::Amount));
        let number = || number::in_cell(amount, Column::Amount.title(), self.mark, self.spelling);
        let details = self.details.entry(subject).or_default();
        self.variables.mentions[subject].is_declared |= matches!(fact, Fact::Issue | Fact::Total);
        match fact {
            Fact::Issue | Fact::Whole | Fact::Joint | Fact::Continuous | Fact::Sum if !row.is_blank(Column::Amount) => {
                let word = RowShape::Fact(fact).word();
                return Err(format!("a row with the shape {word} has no amount: give that a row of its own"));
            }
            Fact::Issue => _ = details.issue.get_or_insert(place),
            Fact::Whole => _ = details.whole.get_or_insert(place),
            Fact::Joint => _ = details.joint.get_or_insert(place),
            Fact::Continuous => _ = details.continuous.get_or_insert(place),
            Fact::Sum => details.has_sums = true,
            Fact::Start => {
                state(&mut details.start, (stated_text(row, fact).and_then(|_| number())?, place), "start", figure)?
            }
            Fact::Total => {
                let label = row.name(Column::Amount).filter(|_| !row.is_blank(Column::Amount));
                let label = label.as_deref().unwrap_or(self.variables.get(subject));
                state_name(&mut details.total, (label.to_owned(), place), "total's label")?;
            }
            Fact::Min | Fact::Max => {
                let text = stated_text(row, fact)?;
                if fact == Fact::Max && !means_no_limit(&text) {
                    state(&mut self.facts[subject].max, (number()?, place), "max", figure)?;
                } else if fact == Fact::Min && !text.strip_prefix('-').is_some_and(means_no_limit) {
                    state(&mut details.min, (number()?, place), "min", figure)?;
                }
            }
            Fact::Unit => state_name(&mut details.unit, (stated_text(row, fact)?, place), "unit")?,
            Fact::Baseline => {
                let cell = BaselineCell { name: stated_text(row, fact)?, number: number() };
                state(&mut details.baseline, (cell, place), "baseline", |cell| Brief(&cell.name).to_string())?;
                self.state_baseline(BaselineKind::Outcome, place)?;
            }
        }
        Ok(())
    }

    /// Records the unit of utility, or the kind of the baseline.
    pub(super) fn state_of_setting(&mut self, fact: Fact, row: &Row) -> Result<(), String> {
        let text = stated_text(row, fact)?;
        if fact == Fact::Unit {
            state_name(&mut self.unit, (text, row.place()), "unit of utility")
        } else if text.eq_ignore_ascii_case(EQUILIBRIUM) {
            self.state_baseline(BaselineKind::Equilibrium, row.place())
        } else if number::is_zero(row.cell(Column::Amount)) {
            self.state_baseline(BaselineKind::Outcome, row.place())
        } else {
            Err(format!("a baseline with no variable is {EQUILIBRIUM} or 0, not \"{}\"", Brief(&text)))
        }
    }

    fn state_baseline(&mut self, kind: BaselineKind, place: Place) -> Result<(), String> {
        let show = |kind: &_| if *kind == BaselineKind::Equilibrium { "the equilibrium" } else { "an outcome" }.into();
        state(&mut self.baseline, (kind, place), "baseline", show)
    }

    /// Records the reserve or the veto of `agent`. It is in `cell`, in the column called `title`.
    pub(super) fn state_stance(
        &mut self,
        agent: usize,
        (stance, place): (Stance, Place),
        cell: Cell,
        title: &str,
    ) -> Result<(), String> {
        if stance == Stance::Reserve {
            let reserve = self.worth(agent, cell, title, place)?;
            return state(&mut self.stances.entry(agent).or_default().reserve, (reserve, place), "reserve", figure);
        }
        let veto = yes_or_no(cell, "the veto")?;
        let show = |veto: &bool| if *veto { "yes" } else { "no" }.to_owned();
        state(&mut self.stances.entry(agent).or_default().veto, (veto, place), "veto", show)
    }
}

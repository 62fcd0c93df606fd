//! The header: which columns a sheet has, and so which layout.

use concessions_base::Brief;
use csv::StringRecord;

use super::name::trimmed;
use crate::error::{Place, ReadError};
use crate::options::ReadOptions;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Column {
    Agent,
    Variable,
    Amount,
    Utility,
    Owner,
    Shape,
    Max,
}

/// The title of each `Column`.
pub(super) const COLUMNS: [&str; 7] = ["agent", "variable", "amount", "utility", "owner", "shape", "max"];
/// The columns that the long layout must have.
const REQUIRED: [Column; 4] = [Column::Agent, Column::Variable, Column::Amount, Column::Utility];
/// A row that has two of these titles is taken for an attempt at a header.
pub(super) const TELLING: [Column; 5] =
    [Column::Agent, Column::Variable, Column::Amount, Column::Utility, Column::Owner];
/// The titles that a sheet of issues may have in place of `variable` and `amount`.
pub(super) const OF_ISSUES: [&str; 2] = ["issue", "option"];
/// How far down a header is looked for.
pub(super) const ROWS_SEARCHED: usize = 100;

/// What a message adds when a sheet has neither layout.
pub(crate) const LAYOUTS: &str = "A sheet has the columns agent,variable,owner,amount,utility, or else \
    variable,owner,amount and one for each agent, as in variable,owner,amount,Mill,Farm above filters,Mill,1,-40,90";

impl Column {
    pub(super) fn title(self) -> &'static str {
        COLUMNS[self as usize]
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Layout {
    /// A row is one point of one curve.
    Long,
    /// A row is one amount of one variable, with a column for each agent.
    Wide,
}

/// How well a row serves as the header, worst first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    /// It has this many telling titles, and neither layout.
    Partial(usize),
    /// It is wide if "Utility" is an agent. That may also be a caption above the agents' names.
    WideWithUtility,
    Wide,
    Long,
}

#[derive(Clone)]
pub(super) struct Header {
    pub(super) titles: StringRecord,
    pub(super) place: Place,
    /// The position of each of `COLUMNS`.
    positions: [Option<usize>; COLUMNS.len()],
    fit: Fit,
    /// It has the titles [`OF_ISSUES`], so a row with no shape is an option.
    pub(super) is_of_issues: bool,
}

/// A title without its case, its spaces and a unit in brackets.
pub(super) fn plain(title: &str) -> String {
    trimmed(title.split(['(', '[']).next().unwrap_or(title)).trim_matches('"').to_lowercase()
}

impl Header {
    /// The first of `candidates` that fits best, with what came along with it.
    pub(super) fn best<T>(candidates: impl Iterator<Item = (StringRecord, Place, T)>) -> Option<(Self, T)> {
        let headers = candidates.filter_map(|(titles, place, rest)| Some((Self::new(titles, place)?, rest)));
        headers.min_by_key(|(header, _)| std::cmp::Reverse((header.is_complete_with_variables(), header.fit)))
    }

    pub(super) fn new(titles: StringRecord, place: Place) -> Option<Self> {
        let plain: Vec<_> = titles.iter().map(plain).collect();
        let mut positions = COLUMNS.map(|name| plain.iter().position(|title| title == name));
        let is_titled = |name: &str| plain.iter().any(|title| title == name);
        let is_of_issues = OF_ISSUES.into_iter().all(is_titled)
            && !is_titled(Column::Variable.title())
            && !is_titled(Column::Amount.title());
        if is_of_issues {
            for (column, name) in [Column::Variable, Column::Amount].into_iter().zip(OF_ISSUES) {
                positions[column as usize] = plain.iter().position(|title| title == name);
            }
        }
        let has = |column: Column| positions[column as usize].is_some();
        let is_known = |title: &str| COLUMNS.contains(&title) || is_of_issues && OF_ISSUES.contains(&title);
        let others = || plain.iter().filter(|title| !title.is_empty() && !is_known(title));
        let may_be_wide = has(Column::Variable) && has(Column::Amount) && !has(Column::Agent) && others().count() > 0;
        let fit = if REQUIRED.into_iter().all(has) {
            Fit::Long
        } else if may_be_wide && !has(Column::Utility) {
            Fit::Wide
        } else if may_be_wide && has(Column::Owner) && !others().any(|title| resembles(title, Column::Agent.title())) {
            Fit::WideWithUtility
        } else {
            Fit::Partial(TELLING.into_iter().filter(|&column| has(column)).count())
        };
        if fit == Fit::WideWithUtility {
            positions[Column::Utility as usize] = None;
        }
        (fit >= Fit::Partial(2)).then_some(Self { titles, place, positions, fit, is_of_issues })
    }

    /// A header that fits neither layout is taken for a long one, whose check says what it lacks.
    pub(super) fn layout(&self) -> Layout {
        match self.fit {
            Fit::Wide | Fit::WideWithUtility => Layout::Wide,
            Fit::Long | Fit::Partial(_) => Layout::Long,
        }
    }

    pub(super) fn is_complete(&self) -> bool {
        !matches!(self.fit, Fit::Partial(_))
    }

    /// Such a header comes before one of issues, which may be that of a table of remarks beside it.
    pub(super) fn is_complete_with_variables(&self) -> bool {
        self.is_complete() && !self.is_of_issues
    }

    /// Whether it is of issues and has a column of figures. On a party's own sheet, that may be `utility` alone.
    #[cfg(any(feature = "workbooks", feature = "import"))]
    pub(super) fn is_of_scores(&self) -> bool {
        self.is_of_issues && (self.is_complete() || self.position(Column::Utility).is_some())
    }

    pub(super) fn position(&self, column: Column) -> Option<usize> {
        self.positions[column as usize]
    }

    /// The position and title of each column that is none of `COLUMNS`, or an error if one repeats such a title.
    pub(super) fn others(&self) -> Result<Vec<(usize, &str)>, ReadError> {
        let others = self.titles.iter().enumerate().filter(|(position, _)| !self.positions.contains(&Some(*position)));
        let others: Vec<_> = others.collect();
        for plain in others.iter().map(|(_, title)| plain(title)) {
            if COLUMNS.iter().zip(self.positions).any(|(name, position)| *name == plain && position.is_some()) {
                return Err(self.place.error(format_args!("two columns are called \"{plain}\"")));
            }
        }
        Ok(others)
    }

    /// In the long layout other columns are ignored, unless one seems meant for a column that is missing.
    pub(super) fn check_long(&self, options: &ReadOptions) -> Result<(), ReadError> {
        let missing = || COLUMNS.iter().zip(self.positions).filter(|(_, at)| at.is_none()).map(|(name, _)| *name);
        let others = self.others()?.into_iter().map(|(_, title)| trimmed(title));
        let others: Vec<_> = others.filter(|title| !title.is_empty()).collect();
        for title in &others {
            if let Some(name) = missing().find(|name| resembles(&plain(title), name)) {
                let cause = format!("there is no column \"{}\"; did you mean \"{name}\"?", Brief(title));
                return Err(self.place.error(cause));
            }
        }
        let seems_wide = self.position(Column::Agent).is_none() && self.position(Column::Utility).is_none();
        let needed: &[Column] = if seems_wide { &[Column::Variable, Column::Amount, Column::Agent] } else { &REQUIRED };
        if let Some(column) = needed.iter().find(|&&column| self.position(column).is_none()) {
            return Err(self
                .place
                .error(format_args!("the header lacks the column \"{}\". {LAYOUTS}", column.title())));
        }
        for title in others {
            let hint =
                if is_stated_by_rows(&plain(title)) { ": state it in rows that have it as their shape" } else { "" };
            options.note(format_args!("the column \"{}\" is ignored{hint}", Brief(title)));
        }
        Ok(())
    }
}

fn resembles(plain: &str, name: &str) -> bool {
    plain.starts_with(name) || strsim::osa_distance(plain, name) <= 1
}

/// Whether a column with this title is likely meant to state what only a row can.
pub(super) fn is_stated_by_rows(title: &str) -> bool {
    ["whole", "min", "baseline", "reserve", "veto", "weight"].iter().any(|word| word.eq_ignore_ascii_case(title))
}

//! What has been stated of one name, and where. Several rows may state one fact, so long as they agree.

use concessions_base::Brief;
use concessions_math::Rational;

use super::named::Named;
use crate::error::Place;

/// A value that any of several rows may give, with the place of the first that does.
pub(super) type Stated<T> = Option<(T, Place)>;

/// What any row may say of its variable.
#[derive(Default)]
pub(super) struct Facts {
    pub(super) owner: Stated<String>,
    /// An owner such as `NA`, which is an empty cell unless an agent has that name.
    pub(super) doubtful_owner: Stated<String>,
    pub(super) max: Stated<Rational>,
}

/// What rows with the shapes of later versions say of a name.
#[derive(Default)]
pub(super) struct Details {
    /// The first row that makes it an issue.
    pub(super) issue: Option<Place>,
    pub(super) options: Named,
    /// If it is a total: the name under which its parts stand among the agents.
    pub(super) total: Stated<String>,
    pub(super) whole: Option<Place>,
    pub(super) joint: Option<Place>,
    pub(super) continuous: Option<Place>,
    pub(super) has_sums: bool,
    pub(super) start: Stated<Rational>,
    /// The numbers of the agents whom its limits bind, each with the row that says so.
    pub(super) binds: Vec<(usize, Place)>,
    pub(super) min: Stated<Rational>,
    pub(super) unit: Stated<String>,
    pub(super) baseline: Stated<BaselineCell>,
}

/// A value at the baseline. Whether it is a number or an option shows only when all rows have been read.
#[derive(PartialEq)]
pub(super) struct BaselineCell {
    pub(super) name: String,
    pub(super) number: Result<Rational, String>,
}

#[derive(Default)]
pub(super) struct Stances {
    pub(super) reserve: Stated<Rational>,
    pub(super) veto: Stated<bool>,
}

impl Stances {
    pub(super) fn place(&self) -> Option<Place> {
        place_of(&self.reserve).or(place_of(&self.veto))
    }
}

pub(super) fn place_of<T>(stated: &Stated<T>) -> Option<Place> {
    stated.as_ref().map(|(_, place)| *place)
}

/// Records `value` as the `what`, unless another was stated before.
pub(super) fn state<T: PartialEq>(
    stated: &mut Stated<T>,
    (value, place): (T, Place),
    what: &str,
    show: impl Fn(&T) -> String,
) -> Result<(), String> {
    match stated {
        Some((first, there)) if *first != value => Err(conflict(what, &show(&value), &show(first), *there)),
        Some(_) => Ok(()),
        None => {
            *stated = Some((value, place));
            Ok(())
        }
    }
}

pub(super) fn conflict(what: &str, here: &str, other: &str, there: Place) -> String {
    format!("the {what} is {here} here, but {other} on {there}")
}

pub(super) fn state_name(stated: &mut Stated<String>, name: (String, Place), what: &str) -> Result<(), String> {
    state(stated, name, what, |name| format!("\"{}\"", Brief(name)))
}

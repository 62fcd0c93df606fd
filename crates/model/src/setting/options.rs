//! An issue as it is stored: its name, and the names of its options.

use concessions_base::Names;

use crate::{OptionId, UnknownName};

#[derive(Clone, Debug)]
pub(crate) struct Issue {
    /// The number of its name in `Setting::names`.
    pub(crate) name: u32,
    /// There is at least one.
    pub(crate) options: Names,
}

impl Issue {
    pub(crate) fn option(&self, name: &str) -> Result<OptionId, UnknownName> {
        self.options.find(name).map(OptionId::new).ok_or_else(|| UnknownName::new("option", name, self.options.iter()))
    }
}

//! The ids of a setting's agents, variables, issues, options and totals.

macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $name {
            /// The id of the one at `index`, counting from 0 in the order of the setting.
            #[inline]
            pub const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            /// The position in the order of the setting, counting from 0.
            #[inline]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}
id! {
    /// An agent of a setting. Methods panic on an id that their setting does not have.
    AgentId
}
id! {
    /// A variable of a setting. Variables are ordered by owner, then as the owner lists them.
    VariableId
}
id! {
    /// An issue of a setting: something that is decided jointly, by choosing one of its options.
    IssueId
}
id! {
    /// An option, counted within its issue.
    OptionId
}
id! {
    /// A total of a setting: a named sum over variables and issues.
    TotalId
}

/// Anything that an agent can care about. The three kinds share one set of names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Subject {
    /// A variable.
    Variable(VariableId),
    /// An issue.
    Issue(IssueId),
    /// A total.
    Total(TotalId),
}

impl Subject {
    /// `"variable"`, `"issue"` or `"total"`.
    pub fn kind(self) -> &'static str {
        match self {
            Self::Variable(_) => "variable",
            Self::Issue(_) => "issue",
            Self::Total(_) => "total",
        }
    }
}

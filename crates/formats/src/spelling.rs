//! How a message names a parameter that its reader can change.

/// How the caller writes parameters, so that a message can say what to change in the caller's own words.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Spelling {
    /// As on a command line: `--time-limit 5`.
    #[default]
    Flags,
    /// As in a call from Python: `time_limit=5`.
    Keywords,
}

impl Spelling {
    /// The `parameter`, which is given in snake case: `--time-limit`, or `time_limit=`.
    pub fn name(self, parameter: &str) -> String {
        match self {
            Self::Flags => format!("--{}", parameter.replace('_', "-")),
            Self::Keywords => format!("{parameter}="),
        }
    }

    /// The `parameter` when it is turned on: `--negmas`, or `negmas=True`.
    #[cfg(feature = "import")]
    pub(crate) fn turned_on(self, parameter: &str) -> String {
        match self {
            Self::Flags => self.name(parameter),
            Self::Keywords => format!("{parameter}=True"),
        }
    }

    /// The `parameter` with a word as its value: `--decimal point`, or `decimal="point"`.
    pub fn with_word(self, parameter: &str, word: &str) -> String {
        match self {
            Self::Flags => format!("{} {word}", self.name(parameter)),
            Self::Keywords => format!("{parameter}=\"{word}\""),
        }
    }
}

//! The families of cases that the soak test draws. Each is a test of its own.

/// The order is that of the columns in [the table of rates](crate::excuse).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// Small settings of every kind, with the paper's goals.
    Mixed,
    /// Small settings of powers and logarithms, with the paper's goals.
    Powers,
    /// The settings of those two, with the goals that are about gains.
    Fair,
    /// Concave settings with equations, at any scale, made around a known answer.
    Concave,
    /// Whole variables with wide ranges, and conjunctions, whose answer is known.
    Whole,
}

impl Family {
    pub const COUNT: usize = 5;

    /// The family draws a case for each seed that is a multiple of this. Mixed cases are by far the cheapest.
    pub fn stride(self) -> u64 {
        match self {
            Self::Mixed => 1,
            Self::Fair | Self::Concave => 10,
            Self::Powers | Self::Whole => 20,
        }
    }
}

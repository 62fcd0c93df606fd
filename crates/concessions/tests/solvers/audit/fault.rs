//! The result of a check.

/// A fault, in words.
pub type Checked = Result<(), String>;

pub fn require(holds: bool, fault: impl Into<String>) -> Checked {
    if holds { Ok(()) } else { Err(fault.into()) }
}

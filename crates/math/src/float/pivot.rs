//! Pivots that rounding has wiped out.

/// No pivot is smaller than this share of all that was summed for it.
const FLOOR: f64 = 1e-14;

/// What is known of a pivot beside its value.
#[derive(Clone, Copy, Default)]
pub(super) struct Pivot {
    /// 1 or -1.
    pub sign: f64,
    /// The sum of the sizes of its terms.
    pub mass: f64,
}

impl Pivot {
    /// `value`, unless that is only noise, as it is in a row that depends on earlier ones.
    #[inline]
    pub fn guarded(self, value: f64) -> f64 {
        let least = if self.mass > 0.0 { FLOOR * self.mass } else { 1.0 };
        self.sign * (self.sign * value).max(least)
    }
}

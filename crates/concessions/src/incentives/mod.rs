//! Whether agents would tell the truth, stay in an agreement, and keep to it (Section 9).
//!
//! [`payments`] makes truthful reports best, [`clubs`] lists the groups that hold together, [`examine`] looks at one
//! of them, and [`walkouts`] says what each party would gain by breaking a deal. [`equilibria`] lists what can happen with no deal,
//! and [`core()`] asks for a transfer that no group would reject.
//!
//! ```
//! use concessions::{Options, Setting};
//!
//! // Footnote 7: an item is worth 30 to the seller and 50 to the buyer.
//! let mut sale = Setting::builder();
//! sale.agent("seller").controls("item").steps("item", [(1, -30)]);
//! sale.agent("buyer").steps("item", [(1, 50)]);
//! let sale = sale.build()?;
//!
//! let payments = concessions::payments(&sale, &Options::default())?;
//! assert_eq!(payments.receives, [Ok(50.into()), Ok((-30).into())]);
//! assert_eq!(payments.deficit(), Some(20.into()));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod clubs;
mod core;
mod equilibria;
mod json;
mod payments;
mod subproblem;
mod walkouts;

pub use self::core::{Core, CorePortion, Group, core};
pub use clubs::{Club, Clubs, Examination, Extremes, Portion, Sharing, Unsolved, clubs, examine};
use concessions_model::{Outcome, Rational, Setting};
pub use equilibria::{Equilibria, equilibria};
pub use payments::{NoPayment, Payments, payments};
pub use walkouts::{Walkouts, walkouts};

/// An outcome that need not be a deal, with what it brings.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Standing {
    /// The outcome.
    pub outcome: Outcome,
    /// Every agent's utility, in order.
    pub utilities: Vec<Rational>,
    /// Their sum.
    pub welfare: Rational,
    /// At an equilibrium that is irrational or too long to be exact: the most that any player could still gain. Otherwise 0.
    pub tolerance: Rational,
}

impl Standing {
    fn at(setting: &Setting, outcome: Outcome) -> Self {
        let utilities = outcome.utilities(setting);
        Self { welfare: utilities.iter().sum(), utilities, outcome, tolerance: Rational::ZERO }
    }
}

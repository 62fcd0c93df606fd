//! Amounts that are known only as far as a search went.

use concessions::{Amount, LimitCost, Rational};

use super::precision::Precision;

/// Ranks an amount by what is proven of it. The least rank, `(false, None)`, is for one that may be 0.
pub fn size(amount: &Amount) -> (bool, Option<&Rational>) {
    match amount {
        Amount::Between(least, _) | Amount::AtLeast(least) => (false, Some(least).filter(|least| least.is_positive())),
        Amount::Infinite => (true, None),
    }
}

/// Whether lifting a limit gains nothing. On curves that is known only to within the gap, but a price of 0 shows it.
pub fn is_free(limit: &LimitCost) -> bool {
    limit.cost.is_zero() || limit.price.as_ref().is_some_and(Rational::is_zero)
}

/// What is proven of `amount`, for a cell. Ends that look the same are shown once.
pub fn cell(amount: &Amount, precision: Precision) -> String {
    match amount {
        Amount::Between(least, most) => match [least, most].map(|end| precision.amount(end)) {
            [least, most] if least == most => most,
            [_, most] if least.is_zero() => format!("at most {most}"),
            [least, most] => format!("from {least} to {most}"),
        },
        Amount::AtLeast(least) if least.is_zero() => "unknown".to_owned(),
        Amount::AtLeast(least) => format!("at least {}", precision.amount(least)),
        Amount::Infinite => "without bound".to_owned(),
    }
}

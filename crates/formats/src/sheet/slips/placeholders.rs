//! What a program leaves where a name should be: the value of a failed formula, or a word such as `NA`.

use concessions_base::Brief;

use super::review::{NameKind, Review};
use crate::error::ReadError;
use crate::sheet::name::{is_error_value, means_missing};

pub(super) fn check(review: &Review, kind: NameKind) -> Result<(), ReadError> {
    if review.are_titles(kind) {
        return Ok(());
    }
    let named = review.named(kind);
    for (index, (name, mention)) in named.all().zip(&named.mentions).enumerate() {
        let cause = |what| {
            let (declaration, kind, name) = (review.declaration(kind, index), review.word(kind, index), Brief(name));
            format!("the {kind} \"{name}\" looks like {what}: mend it or, if that is its name, give it {declaration}")
        };
        if review.is_declared(kind, index) {
            continue;
        }
        if is_error_value(name) {
            review.refuse(mention.first, &cause("the value of a failed formula"))?;
        } else if means_missing(name) && !is_vouched_for(review, kind, index) {
            // A gap is the exception, whereas Namibia has as many rows as any country.
            let counts = review.point_counts(kind);
            if counts.iter().any(|&count| count > counts[index]) {
                review.refuse(mention.first, &cause("a missing value"))?;
            } else {
                review.doubt(mention.first, &cause("a missing value"));
            }
        }
    }
    Ok(())
}

/// Whether the name also stands elsewhere: an agent's as an owner, and a variable's as that of its owner.
fn is_vouched_for(review: &Review, kind: NameKind, index: usize) -> bool {
    match kind {
        NameKind::Agent => review.owns[index],
        NameKind::Variable => {
            let owner = review.roles.subjects[index].owner();
            owner.is_some_and(|owner| review.sheet.agents.get(owner) == review.sheet.variables.get(index))
        }
    }
}

//! Two names that are probably one.
//!
//! Spelling alone cannot tell Port and Prot from Iran and Iraq, but the rows can. A slip takes rows away from the
//! name that was meant, so the two never give the same point. Nor do both own variables, or have different owners.

use concessions_base::Brief;
use concessions_math::Rational;
use foldhash::{HashMap, HashSet};

use super::review::{NameKind, Review};
use super::spelling::{equal_by, is_invisible, one_edit_apart, without_case, without_spacing};
use crate::error::ReadError;

pub(super) fn check(review: &Review, kind: NameKind) -> Result<(), ReadError> {
    let named = review.named(kind);
    let counts = review.point_counts(kind);
    let may_be_one = |&(a, b): &(usize, usize)| {
        let are_distinct = match kind {
            NameKind::Agent => review.owns[a] && review.owns[b],
            NameKind::Variable => review.roles.subjects[a].owner() != review.roles.subjects[b].owner(),
        };
        !(are_distinct || review.is_declared(kind, a) && review.is_declared(kind, b))
    };
    let cause = |(a, b): (usize, usize)| {
        let (first, second, place) = (shown(named.get(a)), shown(named.get(b)), named.mentions[a].first);
        let fix = format!("spell them alike or, if they are two, give each {}", review.declaration(kind, b));
        format!("the {} \"{second}\" is nearly \"{first}\" of {place}: {fix}", review.word(kind, b))
    };

    let alike = equal_by(&mut named.all(), without_spacing);
    // Names that differ only in case are among these, so mostly there is nothing to look for. Every release has
    // declared such names when it wrote them, so they are refused in any sheet.
    if !alike.is_empty() {
        let is_undeclared =
            |&(a, b): &(usize, usize)| !(named.mentions[a].is_declared && named.mentions[b].is_declared);
        if let Some(pair) = equal_by(&mut named.all(), without_case).into_iter().filter(is_undeclared).find(may_be_one)
        {
            return Err(named.mentions[pair.1].first.error(cause(pair)));
        }
    }
    for pair in alike.into_iter().filter(may_be_one) {
        review.refuse(named.mentions[pair.1].first, &cause(pair))?;
    }
    if review.are_titles(kind) {
        return Ok(());
    }

    // A name that stands only in the owner's column may be a slip though it owns something.
    let is_only_an_owner =
        |index: usize| kind == NameKind::Agent && counts[index] == 0 && !review.is_declared(kind, index);
    let mut near = one_edit_apart(&mut named.all());
    near.retain(|pair| may_be_one(pair) || is_only_an_owner(pair.1));
    near.retain(|&(a, b)| without_spacing(named.get(a)) != without_spacing(named.get(b)));
    let points = points_of(review, kind, near.iter().flat_map(|&(a, b)| [a, b]));
    for pair in near.into_iter().filter(|(a, b)| points[a].is_disjoint(&points[b])) {
        review.doubt(named.mentions[pair.1].first, &cause(pair));
    }
    Ok(())
}

/// For each of `names`, where it has points: the name of the other kind, and the amount.
fn points_of<'a>(
    review: &'a Review,
    kind: NameKind,
    names: impl Iterator<Item = usize>,
) -> HashMap<usize, HashSet<(usize, &'a Rational)>> {
    let mut points: HashMap<_, _> = names.map(|name| (name, HashSet::default())).collect();
    for entry in &review.sheet.entries {
        if let Some(points) = points.get_mut(&kind.of(entry)) {
            points.insert((kind.other().of(entry), &entry.point.x));
        }
    }
    points
}

/// The name with its odd spaces spelled out, since they may be all that sets it apart.
pub(super) fn shown(name: &str) -> String {
    let is_odd = |c: char| is_invisible(c) || c.is_whitespace() && c != ' ';
    let spelled = |c: char| if is_odd(c) { c.escape_unicode().to_string() } else { c.to_string() };
    Brief(name).to_string().chars().map(spelled).collect()
}

//! GENIUS's nonlinear utility spaces, which are sums over rectangles of integer issues.
//!
//! A rectangle with `INCLUDES` has its utility where all its bounds hold, and one with `EXCLUDES` where any fails. The
//! sum is divided by `maxutility`.

use std::collections::BTreeMap;

use concessions_base::Brief;
use concessions_math::{Rational, figure};

use super::document::{Interaction, Issue};
use super::source::{Source, mistake};
use super::xml::Element;
use crate::error::ReadError;

/// The elements that give worth to combinations of options.
const NON_ADDITIVE: [&str; 3] = ["hyperRectangle", "ufun", "utility_function"];
/// The most options that the rectangles of one file may have to look at, together.
const MAX_LOOKS: usize = 10_000_000;

/// The `<utility>` of `space`, if it is nonlinear.
pub(super) fn utility_in(space: &Element) -> Result<Option<&Element>, ReadError> {
    let kind = space.attribute("type").unwrap_or_default();
    if kind.eq_ignore_ascii_case("constraint") {
        let cause = "a utility space of the type \"constraint\" cannot be read: only additive and nonlinear ones can";
        return Err(mistake(space.line, cause));
    }
    let found = space.find(|it| NON_ADDITIVE.iter().any(|tag| it.tag.eq_ignore_ascii_case(tag)));
    if found.is_none() && !kind.eq_ignore_ascii_case("nonlinear") {
        return Ok(None);
    }
    let utility = space.children("objective").next().map(|top| top.child("utility")).transpose()?.flatten();
    let missing = "a nonlinear utility space needs a <utility> in its <objective>, with the rectangles in a <ufun>";
    utility.map(Some).ok_or_else(|| mistake(found.unwrap_or(space).line, missing))
}

/// The interactions that `utility` states among `issues`.
pub(super) fn read(source: &Source, utility: &Element, issues: &[Issue]) -> Result<Vec<Interaction>, ReadError> {
    let most = utility.number("maxutility")?;
    if !most.is_positive() {
        return Err(mistake(utility.line, format_args!("the maxutility is {}, but it must be above 0", figure(&most))));
    }
    only_children(utility, &["ufun"])?;
    let function = utility.child("ufun")?.ok_or_else(|| mistake(utility.line, "<utility> has no <ufun>"))?;
    let mut positions = BTreeMap::new();
    for (position, issue) in issues.iter().enumerate() {
        if issue.index.as_ref().is_some_and(|index| positions.insert(index, position).is_some()) {
            return Err(mistake(issue.name.line, "an earlier issue has the same index"));
        }
    }
    let mut reader = Reader { source, issues, positions, looks: 0, constant: Rational::ZERO, interactions: Vec::new() };
    reader.function(function, &(Rational::ONE / most))?;
    let Reader { constant, mut interactions, .. } = reader;
    if !constant.is_zero() {
        interactions.push(Interaction { when: BTreeMap::new(), worth: constant });
    }
    Ok(interactions)
}

struct Reader<'a> {
    source: &'a Source<'a>,
    issues: &'a [Issue],
    /// The position of the issue with each index.
    positions: BTreeMap<&'a Rational, usize>,
    looks: usize,
    /// What every outcome is worth.
    constant: Rational,
    interactions: Vec<Interaction>,
}

impl Reader<'_> {
    /// Reads a `<ufun>`, whose worth counts `scale` times.
    fn function(&mut self, function: &Element, scale: &Rational) -> Result<(), ReadError> {
        only_children(function, &["ufun", "hyperRectangle"])?;
        if let Some(other) = function.attribute("aggregation").filter(|kind| !kind.eq_ignore_ascii_case("sum")) {
            let cause = format!("its aggregation is \"{}\", but only sums are read", Brief(other));
            return Err(mistake(function.line, cause));
        }
        let scale = scale * weight(function)?;
        for child in &function.children {
            if child.tag == "ufun" { self.function(child, &scale)? } else { self.rectangle(child, &scale)? }
        }
        Ok(())
    }

    fn rectangle(&mut self, rectangle: &Element, scale: &Rational) -> Result<(), ReadError> {
        only_children(rectangle, &["INCLUDES", "EXCLUDES"])?;
        let mut worth = scale * weight(rectangle)? * rectangle.number("utility")?;
        let mut tag = "INCLUDES";
        if rectangle.children("EXCLUDES").next().is_some() {
            if let Some(ignored) = rectangle.children("INCLUDES").next() {
                self.source.note(ignored.line, "<INCLUDES> is left out beside <EXCLUDES>, as in GENIUS");
            }
            // It is had everywhere, and lost again inside the bounds.
            self.constant += &worth;
            worth = -worth;
            tag = "EXCLUDES";
        }
        let mut when = BTreeMap::<usize, Vec<usize>>::new();
        for bound in rectangle.children(tag) {
            let (issue, within) = self.bound(bound)?;
            let kept = when.entry(issue).or_insert_with(|| within.clone());
            kept.retain(|option| within.binary_search(option).is_ok());
        }
        when.retain(|&issue, options| options.len() < self.issues[issue].options.len());
        if when.is_empty() {
            self.constant += worth;
        } else if when.values().all(|options| !options.is_empty()) {
            self.interactions.push(Interaction { when, worth });
        }
        Ok(())
    }

    /// The position of the issue that `bound` is on, and those of its options that lie within it.
    fn bound(&mut self, bound: &Element) -> Result<(usize, Vec<usize>), ReadError> {
        only_children(bound, &[])?;
        let index = bound.number("index")?;
        let unknown = || mistake(bound.line, format_args!("no issue has the index {}", figure(&index)));
        let position = *self.positions.get(&index).ok_or_else(unknown)?;
        let Issue { name, options, .. } = &self.issues[position];
        self.looks += options.len();
        if self.looks > MAX_LOOKS {
            return Err(mistake(
                bound.line,
                format_args!("the bounds so far range over more than {MAX_LOOKS} options"),
            ));
        }
        let range = bound.number("min")?..=bound.number("max")?;
        let mut within = Vec::new();
        for (place, option) in options.iter().enumerate() {
            let Ok(value) = option.text.parse::<Rational>() else {
                return Err(mistake(bound.line, format_args!("\"{}\" is no integer issue", Brief(&name.text))));
            };
            within.extend(range.contains(&value).then_some(place));
        }
        Ok((position, within))
    }
}

fn weight(element: &Element) -> Result<Rational, ReadError> {
    if element.attribute("weight").is_some() { element.number("weight") } else { Ok(Rational::ONE) }
}

/// Anything else might be meant to change the utility, so it is not passed over.
fn only_children(element: &Element, tags: &[&str]) -> Result<(), ReadError> {
    if let Some(line) = element.text_line {
        return Err(mistake(line, format_args!("<{}> holds text, which may be a damaged element", element.tag)));
    }
    match element.children.iter().find(|child| !tags.contains(&child.tag.as_str())) {
        Some(other) => Err(mistake(other.line, format_args!("<{}> cannot hold <{}>", element.tag, Brief(&other.tag)))),
        None => Ok(()),
    }
}

//! GENIUS's domains and utility spaces.
//!
//! In an additive space, a party's utility is the sum over issues of a weight times an evaluation from 0 to 1. A discrete issue's
//! evaluations are divided by their largest. An integer issue's lie on a line, and are cut off at 0 and 1.
//! Objectives only group issues, and their own weights play no part.
//!
//! NegMAS writes the same XML and means something else by it. It takes evaluations as they stand, measures an integer
//! issue's line from 0 and does not cut it off, and adds a weight that belongs to no issue to every utility.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use concessions_base::Brief;
use concessions_math::{Rational, figure};

use super::document::{Document, Issue, Name, Party};
use super::numbers::{self, Ranges};
use super::rectangles;
use super::source::{Source, about_issue, mistake};
use super::xml::{self, Element, LAST_COUNTS};
use crate::error::ReadError;

/// The elements with which GENIUS hides part of a profile from its own party.
const UNCERTAINTY: [&str; 4] = ["comparisons", "errors", "fixed_seed", "experimental"];
/// The elements of which only the attributes are read.
const LEAVES: [&str; 6] = ["item", "range", "evaluator", "weight", "reservation", "discount_factor"];

pub(super) fn read(source: &Source) -> Result<Document, ReadError> {
    let root = xml::root(source)?;
    let (space, is_profile) = match (root.tag.as_str(), root.child("utility_space")?) {
        ("utility_space", _) => (&root, true),
        ("negotiation_template", Some(space)) => (space, false),
        (tag, _) => {
            let expected = "a GENIUS file holds a <utility_space>, alone or in a <negotiation_template>";
            return Err(mistake(root.line, format_args!("this <{}> cannot be read: {expected}", Brief(tag))));
        }
    };
    let rectangles = rectangles::utility_in(space)?.filter(|_| is_profile);

    let top = space.children("objective").next();
    let mut reader = Reader {
        source,
        is_profile,
        is_additive: is_profile && rectangles.is_none(),
        is_from_negmas: top.is_some_and(is_from_negmas),
        ranges: Ranges::default(),
        issues: Vec::new(),
        utilities: Vec::new(),
        sum_of_weights: Rational::ZERO,
        constant: Rational::ZERO,
        reserve: None,
        noted: BTreeSet::new(),
    };
    reader.group(space)?;
    let Reader { issues, mut utilities, sum_of_weights, constant, reserve, .. } = reader;
    let interactions = rectangles.map(|utility| rectangles::read(source, utility, &issues)).transpose()?;
    if is_profile && interactions.is_none() && !issues.is_empty() && !source.options.negmas {
        numbers::note_sum_of_weights(source, space.line, &sum_of_weights);
    }
    // Every outcome has exactly one option of the first issue.
    utilities.iter_mut().take(1).flatten().for_each(|utility| *utility += &constant);
    // GENIUS's editor calls the outermost objective "root" until somebody renames it.
    let title = top.and_then(|top| top.attribute("name")).filter(|&name| name != "root");
    let party = is_profile.then_some(Party { utilities, interactions: interactions.unwrap_or_default(), reserve });
    Ok(Document { file: source.file.to_owned(), title: title.map(str::to_owned), issues, party })
}

/// Whether the outermost objective is the one that NegMAS writes in every profile.
fn is_from_negmas(top: &Element) -> bool {
    top.attribute("name") == Some("any") && top.attribute("index") == Some("1")
}

struct Reader<'a> {
    source: &'a Source<'a>,
    is_profile: bool,
    /// Whether it is a profile whose issues have weights and evaluations.
    is_additive: bool,
    is_from_negmas: bool,
    ranges: Ranges,
    issues: Vec<Issue>,
    /// In an additive profile, one list for each of `issues`.
    utilities: Vec<Vec<Rational>>,
    sum_of_weights: Rational,
    /// What is added to the utility of every outcome.
    constant: Rational,
    reserve: Option<Rational>,
    noted: BTreeSet<String>,
}

/// The weights in one objective, by the index of what they weigh.
type Weights<'a> = BTreeMap<Rational, &'a Element>;

impl Reader<'_> {
    /// Reads the utility space or an objective.
    fn group(&mut self, group: &Element) -> Result<(), ReadError> {
        let mut weights = Weights::new();
        if self.is_additive {
            weights = self.weights(group)?;
        }
        if self.is_profile {
            self.reservation(group)?;
        }
        for child in &group.children {
            match child.tag.as_str() {
                "objective" => self.group(child)?,
                "issue" => {
                    let name = child.name("name")?;
                    let options = self.issue(child, &mut weights).map_err(|error| about_issue(error, &name.text))?;
                    self.issues.push(Issue { name, index: child.number("index").ok(), options });
                }
                "weight" | "reservation" if !self.is_profile => {
                    self.note(child.line, "a <negotiation_template> is no party, so its preferences are left out");
                }
                "weight" if !self.is_additive => {
                    self.note(child.line, "a nonlinear space has no use for a <weight>, so it is left out");
                }
                "weight" | "reservation" => {}
                "utility" if self.is_profile && !self.is_additive => {}
                "discount_factor" => self.discount(child),
                tag if UNCERTAINTY.contains(&tag) => {
                    self.note(child.line, "preference uncertainty is left out: the party has its true utilities");
                }
                _ => self.note_unknown(child),
            }
        }
        for weight in weights.values() {
            if self.source.options.negmas {
                self.constant += weight.number("value")?;
            } else {
                self.note(weight.line, "a <weight> that belongs to no issue is left out, as in GENIUS");
                self.note_if_from_negmas(weight.line);
            }
        }
        self.note_strays(group);
        Ok(())
    }

    fn weights<'e>(&mut self, group: &'e Element) -> Result<Weights<'e>, ReadError> {
        let mut weights = Weights::new();
        for weight in group.children("weight") {
            if weights.insert(weight.number("index")?, weight).is_some() {
                self.note(weight.line, &format!("an earlier <weight> has the same index: {LAST_COUNTS}"));
            }
        }
        Ok(weights)
    }

    /// GENIUS takes the first `<reservation>` of a group, in place of any from the groups before it or around it.
    fn reservation(&mut self, group: &Element) -> Result<(), ReadError> {
        let mut reservations = group.children("reservation");
        let Some(first) = reservations.next() else { return Ok(()) };
        if first.attribute("value").is_none_or(|value| value.trim().is_empty()) {
            self.note(first.line, "a <reservation> with no value is left out, as in GENIUS");
        } else if self.reserve.replace(first.number("value")?).is_some() {
            self.note(first.line, "this <reservation> replaces another, as in GENIUS");
        }
        if let Some(second) = reservations.next() {
            self.note(second.line, "a second <reservation> is left out, as in GENIUS");
        }
        Ok(())
    }

    fn discount(&mut self, element: &Element) {
        let note = match element.number("value") {
            Ok(factor) if factor.is_positive() && factor < Rational::ONE => {
                format!(
                    "the discount factor {} is left out: utilities are those of a deal made at once",
                    figure(&factor)
                )
            }
            // GENIUS takes any other factor to mean no discounting.
            Ok(_) => return,
            Err(_) => "a <discount_factor> with no number is left out, as in GENIUS".to_owned(),
        };
        self.note(element.line, &note);
    }

    /// Gives the issue's options. In a profile it also records their utilities, and uses up the issue's weight.
    fn issue(&mut self, issue: &Element, weights: &mut Weights) -> Result<Vec<Name>, ReadError> {
        let kind = ["type", "vtype", "etype"].iter().find_map(|key| issue.attribute(key)).unwrap_or("discrete");
        let (options, evaluations) = match kind.to_ascii_lowercase().as_str() {
            "discrete" => self.discrete(issue)?,
            "integer" => self.integer(issue)?,
            _ => {
                let cause = format!("its type is \"{}\", but only discrete and integer issues are read", Brief(kind));
                return Err(mistake(issue.line, cause));
            }
        };
        self.note_strays(issue);
        if self.is_additive {
            let index = issue.number("index")?;
            let missing = || mistake(issue.line, format_args!("it has no <weight> with the index {}", figure(&index)));
            let weight = weights.remove(&index).ok_or_else(missing)?.number("value")?;
            self.utilities.push(evaluations.iter().map(|evaluation| evaluation * &weight).collect());
            self.sum_of_weights += weight;
        }
        Ok(options)
    }

    /// The options, and in a profile their evaluations.
    fn discrete(&mut self, issue: &Element) -> Result<(Vec<Name>, Vec<Rational>), ReadError> {
        issue.children.iter().filter(|child| child.tag != "item").for_each(|child| self.note_unknown(child));
        let (options, items): (Vec<_>, Vec<_>) = self.items(issue)?.into_iter().unzip();
        if !self.is_additive {
            return Ok((options, Vec::new()));
        }
        if let Some(item) = issue.children("item").find(|item| item.number("cost").is_ok_and(|cost| !cost.is_zero())) {
            self.note(item.line, "the costs of items are left out, since they are no part of utility");
        }
        let stated = items.iter().map(|item| item.number("evaluation")).collect::<Result<Vec<_>, _>>()?;
        if self.source.options.negmas {
            return Ok((options, stated));
        }
        let evaluations = match stated.iter().max() {
            Some(largest) if largest.is_positive() => stated.iter().map(|stated| stated / largest).collect(),
            _ if stated.iter().all(Rational::is_zero) => stated.clone(),
            _ => {
                let fix = format!("to take them as they stand, pass {}", self.negmas_flag());
                let cause = format!("evaluations are divided by their largest, but none is above 0: {fix}");
                return Err(mistake(issue.line, cause));
            }
        };
        if evaluations != stated {
            self.note_if_from_negmas(issue.line);
        }
        Ok((options, evaluations))
    }

    /// Each option of a discrete issue, with the last `<item>` that has it as its value.
    fn items<'e>(&mut self, issue: &'e Element) -> Result<Vec<(Name, &'e Element)>, ReadError> {
        let mut items = Vec::new();
        let mut positions = HashMap::new();
        for item in issue.children("item") {
            let name = item.name("value")?;
            let position = *positions.entry(name.text.clone()).or_insert(items.len());
            if position == items.len() {
                items.push((name, item));
            } else {
                self.note(item.line, &format!("the option \"{}\" is given twice: {LAST_COUNTS}", Brief(&name.text)));
                items[position].1 = item;
            }
        }
        Ok(items)
    }

    /// An option for each whole number, and in a profile their evaluations.
    fn integer(&mut self, issue: &Element) -> Result<(Vec<Name>, Vec<Rational>), ReadError> {
        let is_unknown = |child: &&Element| !["range", "evaluator"].contains(&child.tag.as_str());
        issue.children.iter().filter(is_unknown).for_each(|child| self.note_unknown(child));
        let range = issue.child("range")?.filter(|_| issue.attribute("lowerbound").is_none()).unwrap_or(issue);
        let low = range.number("lowerbound")?;
        let high = range.number("upperbound")?;
        if !low.is_integer() || !high.is_integer() {
            return Err(mistake(range.line, "the bounds of an integer issue must be whole numbers"));
        }
        let values = self.ranges.list(range.line, [&low, &high, &Rational::ONE])?;
        let options = numbers::options(&values, range.line);
        if !self.is_additive {
            return Ok((options, Vec::new()));
        }

        let evaluator = issue.child("evaluator")?.ok_or_else(|| mistake(issue.line, "it has no <evaluator>"))?;
        if let Some(shape) = evaluator.attribute("ftype").filter(|shape| !shape.eq_ignore_ascii_case("linear")) {
            let cause = format!("its evaluator is \"{}\", but only linear ones are read", Brief(shape));
            return Err(mistake(evaluator.line, cause));
        }
        let offset = evaluator.number("offset")?;
        let slope = evaluator.number("slope")?;
        if self.source.options.negmas {
            return Ok((options, values.iter().map(|value| &offset + &slope * value).collect()));
        }
        self.note_if_from_negmas(issue.line);
        let evaluation = |value: &Rational| (&offset + &slope * (value - &low)).clamp(Rational::ZERO, Rational::ONE);
        Ok((options, values.iter().map(evaluation).collect()))
    }

    fn negmas_flag(&self) -> String {
        self.source.options.spelling.turned_on("negmas")
    }

    /// For a place at which GENIUS and NegMAS differ.
    fn note_if_from_negmas(&mut self, line: usize) {
        if self.is_from_negmas {
            let cause = "NegMAS seems to have written this file, but it is read as in GENIUS, which rescales the \
                         evaluations and not the reserve";
            self.note(line, &format!("{cause}: to keep NegMAS's utilities, pass {}", self.negmas_flag()));
        }
    }

    fn note_unknown(&mut self, element: &Element) {
        self.note(element.line, &format!("<{}> is left out", Brief(&element.tag)));
    }

    /// Text may be an element that has lost its `<`, and a misplaced end tag may put an element inside a leaf.
    fn note_strays(&mut self, element: &Element) {
        let leaves = element.children.iter().filter(|child| LEAVES.contains(&child.tag.as_str()));
        leaves.flat_map(|leaf| &leaf.children).for_each(|stray| self.note_unknown(stray));
        if let Some(line) = element.text_line {
            self.note(line, "text between elements is left out");
        }
    }

    /// Says each thing once for a file.
    fn note(&mut self, line: usize, note: &str) {
        if self.noted.insert(note.to_owned()) {
            self.source.note(line, note);
        }
    }
}

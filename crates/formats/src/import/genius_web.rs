//! GeniusWeb's domains and its profiles of the class `LinearAdditiveUtilitySpace`.
//!
//! A party's utility is the sum over issues of a weight times the utility of the chosen value. Its reserve is the
//! utility of its `reservationBid`, in which an issue that is left out is worth 0.

use concessions_base::Brief;
use concessions_math::Rational;
use serde::Deserialize;
use serde::de::IgnoredAny;

use super::document::{Document, Issue, Name, Party};
use super::json::{Entries, Label, Number};
use super::numbers::{self, Ranges};
use super::source::{Source, about_issue, mistake};
use crate::error::ReadError;
use crate::json::json_error;

const ADDITIVE: &str = "LinearAdditiveUtilitySpace";

#[derive(Deserialize)]
#[serde(rename_all = "camelCase", bound = "'de: 'a", expecting = "a domain")]
struct Domain<'a> {
    name: Option<String>,
    issues_values: Entries<'a, Values<'a>>,
}

#[derive(Deserialize)]
#[serde(bound = "'de: 'a", expecting = "an object with values or a range")]
struct Values<'a> {
    values: Option<Vec<Label<'a>>>,
    range: Option<Range>,
}

/// An object, or a list in this order.
#[derive(Deserialize)]
#[serde(expecting = "a range of low, high and step")]
struct Range {
    low: Number,
    high: Number,
    step: Number,
}

/// Unknown fields are refused, so that a misspelt `reservationBid` is not lost.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase", bound = "'de: 'a", deny_unknown_fields, expecting = "a profile")]
struct Profile<'a> {
    #[serde(rename = "name")]
    _name: Option<IgnoredAny>,
    domain: Domain<'a>,
    issue_utilities: Entries<'a, Utilities<'a>>,
    issue_weights: Entries<'a, Number>,
    reservation_bid: Option<Bid<'a>>,
}

/// The aliases are the names in earlier releases.
#[derive(Deserialize)]
#[serde(rename_all_fields = "camelCase", bound = "'de: 'a")]
enum Utilities<'a> {
    #[serde(rename = "DiscreteValueSetUtilities", alias = "discreteutils")]
    Discrete { value_utilities: Entries<'a, Number> },
    #[serde(rename = "NumberValueSetUtilities", alias = "numberutils")]
    Line { low_value: Number, low_utility: Number, high_value: Number, high_utility: Number },
}

#[derive(Deserialize)]
#[serde(bound = "'de: 'a", expecting = "a bid")]
struct Bid<'a> {
    issuevalues: Entries<'a, Label<'a>>,
}

pub(super) fn read(source: &Source) -> Result<Option<Document>, ReadError> {
    let Entries::<IgnoredAny>(top) = parse(source)?;
    let key = |name: &str| top.iter().map(|(key, _)| key).find(|key| key.text == name);
    if key("issuesValues").is_some() {
        return domain(source, &parse(source)?).map(Some);
    }
    if let Some(front) = key("pareto_front") {
        source.note(front.line(source), "this file holds results and not preferences, so it is left out");
        return Ok(None);
    }
    match &top[..] {
        [(class, _)] if class.text == ADDITIVE => {
            let Entries::<Profile>(profiles) = parse(source)?;
            profile(source, &profiles[0].1, class.line(source)).map(Some)
        }
        [(class, _)] if class.text.ends_with("UtilitySpace") || class.text.ends_with("Ordering") => {
            let cause = format!("a {} is not additive: only a {ADDITIVE} can be imported", Brief(&class.text));
            Err(mistake(class.line(source), cause))
        }
        _ => Err(ReadError::new(format_args!(
            "this is not a GeniusWeb profile, whose only field is \"{ADDITIVE}\", or a domain, with \"issuesValues\""
        ))),
    }
}

fn parse<'a, T: Deserialize<'a>>(source: &'a Source) -> Result<T, ReadError> {
    serde_json::from_str(&source.text).map_err(json_error)
}

fn domain(source: &Source, domain: &Domain) -> Result<Document, ReadError> {
    let mut ranges = Ranges::default();
    let mut issues = Vec::new();
    for (key, values) in &domain.issues_values.0 {
        let name = key.name(source);
        let options = match (&values.values, &values.range) {
            (Some(values), None) => Ok(values.iter().map(|value| value.name(source)).collect()),
            (None, Some(Range { low, high, step })) => {
                ranges.list(name.line, [&low.0, &high.0, &step.0]).map(|values| numbers::options(&values, name.line))
            }
            _ => Err(mistake(name.line, "it needs either \"values\" or a \"range\"")),
        };
        let options = options.map_err(|error| about_issue(error, &name.text))?;
        issues.push(Issue { name, index: None, options });
    }
    Ok(Document { file: source.file.to_owned(), title: domain.name.clone(), issues, party: None })
}

fn profile(source: &Source, profile: &Profile, line: usize) -> Result<Document, ReadError> {
    let document = domain(source, &profile.domain)?;
    document.check()?;
    let names = || document.issues.iter().map(|issue| &issue.name);
    let weights = profile.issue_weights.by_name(source, "issue", names())?;
    let stated = profile.issue_utilities.by_name(source, "issue", names())?;

    let mut utilities = Vec::new();
    for (issue, (weight, stated)) in document.issues.iter().zip(weights.iter().zip(stated)) {
        let weighted = weighted_utilities(source, issue, *weight, stated);
        utilities.push(weighted.map_err(|error| about_issue(error, &issue.name.text))?);
    }
    let reserve = profile.reservation_bid.as_ref().map(|bid| utility_of_bid(source, bid, &document.issues, &utilities));
    let reserve = reserve.transpose()?;
    numbers::note_sum_of_weights(source, line, &weights.iter().flatten().map(|weight| &weight.0).sum());
    Ok(Document { party: Some(Party { interactions: Vec::new(), utilities, reserve }), ..document })
}

fn weighted_utilities(
    source: &Source,
    issue: &Issue,
    weight: Option<&Number>,
    stated: Option<&Utilities>,
) -> Result<Vec<Rational>, ReadError> {
    let missing = |field| mistake(issue.name.line, format_args!("\"{field}\" leaves it out"));
    let Number(weight) = weight.ok_or_else(|| missing("issueWeights"))?;
    let unvalued = |option: &Name| {
        mistake(option.line, format_args!("the profile gives the option \"{}\" no utility", Brief(&option.text)))
    };
    match stated.ok_or_else(|| missing("issueUtilities"))? {
        Utilities::Discrete { value_utilities } => {
            let utilities = value_utilities.by_name(source, "option", issue.options.iter())?;
            let weighted = |(option, utility): (_, Option<&Number>)| match utility {
                Some(Number(utility)) => Ok(weight * utility),
                None => Err(unvalued(option)),
            };
            issue.options.iter().zip(utilities).map(weighted).collect()
        }
        Utilities::Line { low_value: Number(low), low_utility, high_value: Number(high), high_utility } => {
            if low >= high {
                return Err(mistake(issue.name.line, "its \"highValue\" must be above its \"lowValue\""));
            }
            let slope = (&high_utility.0 - &low_utility.0) / (high - low);
            let weighted = |option: &Name| {
                let value = numbers::parse(&option.text).ok().filter(|value| low <= value && value <= high);
                let value = value.ok_or_else(|| unvalued(option))?;
                Ok(weight * (&low_utility.0 + &slope * (value - low)))
            };
            issue.options.iter().map(weighted).collect()
        }
    }
}

fn utility_of_bid(
    source: &Source,
    bid: &Bid,
    issues: &[Issue],
    utilities: &[Vec<Rational>],
) -> Result<Rational, ReadError> {
    let choices = bid.issuevalues.by_name(source, "issue", issues.iter().map(|issue| &issue.name))?;
    let mut sum = Rational::ZERO;
    for ((issue, utilities), choice) in issues.iter().zip(utilities).zip(choices) {
        let Some(choice) = choice else { continue };
        let Some(position) = issue.options.iter().position(|option| option.text == choice.text) else {
            let cause = format!("the domain has no option \"{}\"", Brief(&choice.text));
            return Err(about_issue(mistake(choice.line(source), cause), &issue.name.text));
        };
        sum += &utilities[position];
    }
    Ok(sum)
}

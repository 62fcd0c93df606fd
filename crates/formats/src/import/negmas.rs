//! NegMAS's scenarios in YAML: a file with the outcome space, and one with each party's utility function.
//!
//! A utility function names no issues. Its lists follow the order of the outcome space.

use std::collections::HashMap;
use std::rc::Rc;

use concessions_base::Brief;
use concessions_math::Rational;

use super::document::{Document, Issue, Name, Party, check_distinct};
use super::numbers::{self, Ranges};
use super::source::{Source, about_issue, mistake};
use super::yaml::Node;
use crate::error::ReadError;

/// Whether `root` is an outcome space.
pub(super) fn is_domain(root: &Node) -> bool {
    root.get("issues").is_ok_and(|issues| issues.is_some()) && kind(root).is_ok_and(|kind| kind.ends_with("Space"))
}

/// The class of an object, without its module.
pub(super) fn kind(node: &Node) -> Result<&str, ReadError> {
    let class = node.required("type")?.text()?;
    Ok(class.rsplit('.').next().unwrap_or(class))
}

pub(super) fn domain(source: &Source, root: &Node) -> Result<Document, ReadError> {
    let mut ranges = Ranges::default();
    let mut issues = Vec::new();
    for issue in root.required("issues")?.items()? {
        let name = Name { text: issue.required("name")?.text()?.to_owned(), line: issue.line };
        let options = options(issue, &mut ranges).map_err(|error| about_issue(error, &name.text))?;
        issues.push(Issue { name, index: None, options });
    }
    let title = root.get("name")?.map(Node::text).transpose()?.map(str::to_owned);
    Ok(Document { file: source.file.to_owned(), title, issues, party: None })
}

fn options(issue: &Node, ranges: &mut Ranges) -> Result<Vec<Name>, ReadError> {
    let values = issue.required("values")?;
    match (kind(issue)?, values.items()?) {
        ("CategoricalIssue" | "DiscreteOrdinalIssue" | "DiscreteCardinalIssue", listed) => {
            listed.iter().map(|value| value.name()).collect()
        }
        ("ContiguousIssue", [low, high]) => {
            let listed = ranges.list(values.line, [&low.number()?, &high.number()?, &Rational::ONE])?;
            Ok(numbers::options(&listed, values.line))
        }
        ("ContiguousIssue", _) => Err(mistake(values.line, "its values must be the least and the greatest")),
        (other, _) => {
            let cause = format!("its type is \"{}\", but only issues with finitely many values are read", Brief(other));
            Err(mistake(issue.line, cause))
        }
    }
}

/// The profile whose utility function is `root`, on the issues of `domain`.
pub(super) fn profile(source: &Source, root: &Node, domain: &Document) -> Result<Document, ReadError> {
    let mut function = root;
    while kind(function)?.ends_with("DiscountedUFun") {
        source.note(function.line, "the discount is left out: utilities are those of a deal made at once");
        function = function.required("ufun")?;
    }
    let mut utilities = utilities(function, &domain.issues)?;
    // Every outcome has exactly one option of the first issue.
    let bias = coefficient(function, "bias")?;
    utilities.iter_mut().take(1).flatten().for_each(|utility| *utility += &bias);
    let reserve = match root.get("reserved_value")? {
        Some(value) if !value.text()?.eq_ignore_ascii_case("-.inf") => Some(value.number()?),
        // The party accepts every outcome, which the default reserve of 0 says unless some are worth less.
        _ => Some(utilities.iter().filter_map(|worths| worths.iter().min()).sum()).filter(Rational::is_negative),
    };
    let party = Some(Party { utilities, interactions: Vec::new(), reserve });
    Ok(Document { file: source.file.to_owned(), title: None, issues: domain.issues.clone(), party })
}

/// What each option of each issue is worth.
fn utilities(function: &Node, issues: &[Issue]) -> Result<Vec<Vec<Rational>>, ReadError> {
    let values = match kind(function)? {
        "LinearAdditiveUtilityFunction" => Some(one_for_each(function.required("values")?, issues)?),
        "AffineUtilityFunction" | "LinearUtilityFunction" => None,
        other => {
            let cause = format!("its type is \"{}\", but only sums over single issues are read", Brief(other));
            return Err(mistake(function.line, cause));
        }
    };
    let weights = function.get("weights")?.map(|weights| one_for_each(weights, issues)).transpose()?;
    let weighted = |position: usize, issue: &Issue| {
        let weight = weights.map_or(Ok(Rational::ONE), |weights| weights[position].number())?;
        let worths = match values {
            Some(values) => worths(&values[position], issue)?,
            None => polynomial(function, issue, [0, 1, 0].map(Rational::from))?,
        };
        Ok(worths.iter().map(|worth| worth * &weight).collect())
    };
    let of_issue = |(position, issue)| weighted(position, issue).map_err(|error| about_issue(error, &issue.name.text));
    issues.iter().enumerate().map(of_issue).collect()
}

fn one_for_each<'a>(list: &'a Node, issues: &[Issue]) -> Result<&'a [Rc<Node>], ReadError> {
    let items = list.items()?;
    if items.len() != issues.len() {
        let cause = format!("this list has {} entries, but there are {} issues", items.len(), issues.len());
        return Err(mistake(list.line, cause));
    }
    Ok(items)
}

/// The value of one issue's `function` at each of its options.
fn worths(function: &Node, issue: &Issue) -> Result<Vec<Rational>, ReadError> {
    let (bias, required) = (coefficient(function, "bias")?, |key| function.required(key)?.number());
    let coefficients = match kind(function)? {
        "TableFun" => return table(function.required("mapping")?, issue),
        "ConstFun" => return Ok(vec![bias; issue.options.len()]),
        "IdentityFun" => [0, 1, 0].map(Rational::from),
        "LinearFun" | "AffineFun" => [bias, required("slope")?, Rational::ZERO],
        "QuadraticFun" => [bias, required("a1")?, required("a2")?],
        other => {
            let cause =
                format!("its function is a \"{}\", but only tables, lines and parabolas are read", Brief(other));
            return Err(mistake(function.line, cause));
        }
    };
    polynomial(function, issue, coefficients)
}

fn table(mapping: &Node, issue: &Issue) -> Result<Vec<Rational>, ReadError> {
    let entries = mapping.entries()?.map(|(key, value)| Ok((key.name()?, value.number()?)));
    let entries: Vec<_> = entries.collect::<Result<_, ReadError>>()?;
    check_distinct("option", entries.iter().map(|(name, _)| name))?;
    let mut by_name: HashMap<_, _> = entries.iter().map(|(name, worth)| (&name.text, worth)).collect();
    let mut worths = Vec::new();
    for option in &issue.options {
        let missing = || mistake(mapping.line, format_args!("the option \"{}\" has no worth", Brief(&option.text)));
        worths.push(by_name.remove(&option.text).ok_or_else(missing)?.clone());
    }
    match entries.iter().find(|(name, _)| by_name.contains_key(&name.text)) {
        Some((name, _)) => Err(mistake(name.line, format_args!("the domain has no option \"{}\"", Brief(&name.text)))),
        None => Ok(worths),
    }
}

fn polynomial(function: &Node, issue: &Issue, [c, b, a]: [Rational; 3]) -> Result<Vec<Rational>, ReadError> {
    let at = |option: &Name| match numbers::parse(&option.text) {
        Ok(x) => Ok((&a * &x + &b) * x + &c),
        Err(_) => Err(mistake(function.line, format_args!("the option \"{}\" is no number", Brief(&option.text)))),
    };
    issue.options.iter().map(at).collect()
}

/// A number that is 0 where it is left out.
fn coefficient(node: &Node, key: &str) -> Result<Rational, ReadError> {
    node.get(key)?.map_or(Ok(Rational::ZERO), Node::number)
}

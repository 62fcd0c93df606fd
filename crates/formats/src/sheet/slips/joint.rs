//! Slips in what version 2 adds: the names of options, a reserve for nobody, and a column in place of rows.

use concessions_base::Brief;
use foldhash::{HashMap, HashSet};

use super::alike::shown;
use super::review::{DECLARATION, NameKind, Review};
use super::spelling::{equal_by, one_edit_apart, without_spacing};
use crate::error::ReadError;
use crate::sheet::header::is_stated_by_rows;
use crate::sheet::name::is_error_value;
use crate::sheet::named::Named;
use crate::sheet::shape::Form;

/// How a message says that an option can be meant.
const OPTION_DECLARATION: &str = "a row with no agent and no utility";

/// Who gives a figure for each option, by the numbers of its issue and itself.
type Scorers = HashMap<(usize, usize), HashSet<usize>>;

pub(super) fn check(review: &Review) -> Result<(), ReadError> {
    let mut scorers = Scorers::default();
    for entry in review.sheet.entries.iter().filter(|entry| entry.form == Form::Option) {
        scorers.entry((entry.variable, entry.position())).or_default().insert(entry.agent);
    }
    for (&issue, details) in &review.sheet.details {
        check_options(review, issue, &details.options, &scorers)?;
        let name = review.sheet.variables.get(issue);
        if let Some(place) =
            details.issue.filter(|_| is_stated_by_rows(name) && !review.is_declared(NameKind::Variable, issue))
        {
            let fix = "leave a reserve's or a veto's option empty or, if it is one, give it a row with the shape issue";
            review.note(place, &format!("\"{name}\" is read as an issue: {fix}"));
        }
    }
    check_agents(review);
    Ok(())
}

/// A slip makes another option, which is worth 0 to everybody else. Nobody then has figures for both.
fn check_options(review: &Review, issue: usize, options: &Named, scorers: &Scorers) -> Result<(), ReadError> {
    let is_declared = |option: usize| options.mentions[option].is_declared;
    if let Some(option) = (0..options.len()).find(|&at| is_error_value(options.get(at)) && !is_declared(at)) {
        return Err(options.mentions[option].first.error(format_args!(
            "the option \"{}\" looks like the value of a failed formula: mend it or, if that is its name, give it \
             {OPTION_DECLARATION}",
            Brief(options.get(option))
        )));
    }
    let may_be_one = |&(a, b): &(usize, usize)| {
        let both = scorers.get(&(issue, a)).zip(scorers.get(&(issue, b)));
        !(is_declared(a) && is_declared(b)) && both.is_none_or(|(a, b)| a.is_disjoint(b))
    };
    let cause = |(a, b): (usize, usize)| {
        let (first, second, place) = (shown(options.get(a)), shown(options.get(b)), options.mentions[a].first);
        let fix = format!("spell them alike or, if they are two, give each {OPTION_DECLARATION}");
        format!("the option \"{second}\" is nearly \"{first}\" of {place}: {fix}")
    };
    if let Some(pair) = equal_by(&mut options.all(), without_spacing).into_iter().find(may_be_one) {
        return Err(options.mentions[pair.1].first.error(cause(pair)));
    }
    for pair in one_edit_apart(&mut options.all()).into_iter().filter(may_be_one) {
        review.note(options.mentions[pair.1].first, &cause(pair));
    }
    Ok(())
}

fn check_agents(review: &Review) {
    let (agents, counts) = (&review.sheet.agents, review.point_counts(NameKind::Agent));
    let are_titles = review.are_titles(NameKind::Agent);
    for (agent, name) in agents.all().enumerate() {
        let finding = if review.owns[agent] || review.is_declared(NameKind::Agent, agent) {
            continue;
        } else if are_titles && is_stated_by_rows(name) {
            "is read as an agent: state this in rows that have it as their shape"
        } else if !are_titles && counts[agent] == 0 && review.sheet.stances.contains_key(&agent) {
            "has a reserve or a veto and nothing else: mend its name"
        } else {
            continue;
        };
        let cause = format!("\"{}\" {finding} or, if it is meant, give it {DECLARATION}", Brief(name));
        review.doubt(agents.mentions[agent].first, &cause);
    }
}

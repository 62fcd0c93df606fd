//! The library's lists of words, as values that clap parses, lists in help and completes.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use concessions::request::words::Choice;

/// Parses the name of one of `choices` into what it stands for.
pub fn one_of<T: Clone + Send + Sync + 'static>(choices: Vec<Choice<T>>) -> impl TypedValueParser<Value = T> {
    let names = choices.iter().map(|choice| PossibleValue::new(choice.name).help(choice.about));
    PossibleValuesParser::new(names)
        .map(move |name| Choice::find(&choices, &name).expect("clap passes on only the names that it was given"))
}

//! Objects that give variables values and issues options, by name.

use concessions_formats::json::Value;

use crate::{Outcome, ReadError, Setting, Subject, UnknownName, VariableId};

pub(super) fn by_variable<'a>(setting: &Setting, object: Value<'a>) -> Result<Vec<Option<Value<'a>>>, ReadError> {
    object.by_name(setting.variables().len(), |name| setting.variable(name).map(|variable| variable.index()))
}

/// The values of an object for each variable, and then for each issue.
pub(super) fn by_decision<'a>(setting: &Setting, object: Value<'a>) -> Result<Vec<Option<Value<'a>>>, ReadError> {
    let place = |name: &str| match setting.subject(name) {
        Ok(subject @ (Subject::Variable(_) | Subject::Issue(_))) => Ok(setting.place(subject).index()),
        _ => Err(UnknownName::new(
            if setting.issues().len() == 0 { "variable" } else { "variable or issue" },
            name,
            decisions(setting),
        )),
    };
    object.by_name(setting.variables().len() + setting.issues().len(), place)
}

/// The names of the variables, and then of the issues.
pub(super) fn decisions(setting: &Setting) -> impl Iterator<Item = &str> {
    (0..setting.variables().len() + setting.issues().len()).map(|place| setting.variable_name(VariableId::new(place)))
}

pub(super) fn outcome_of(setting: &Setting, object: Value, given: &[Option<Value>]) -> Result<Outcome, ReadError> {
    let (values, choices) = given.split_at(setting.variables().len());
    let values = values.iter().map(|value| value.map(Value::number).transpose()).collect::<Result<_, _>>()?;
    let option = |issue, name: Value| setting.option(issue, &name.text()?).map_err(|unknown| name.error(unknown));
    let choices = setting.issues().zip(choices).map(|(issue, name)| name.map(|name| option(issue, name)).transpose());
    Outcome::from_given(setting, values, choices.collect::<Result<_, _>>()?).map_err(|rejection| {
        let variable = rejection.variable().and_then(|name| setting.variable(name).ok());
        variable.and_then(|variable| given[variable.index()]).unwrap_or(object).error(rejection)
    })
}

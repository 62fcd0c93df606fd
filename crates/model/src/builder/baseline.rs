//! Working out what happens with no deal.

use concessions_formats::draft::{Given, Site};
use concessions_math::in_full;

use super::error::{Cause, SettingError};
use crate::setting::Derived;
use crate::{BaselineKind, Outcome, Rejection, Setting, Stop, Subject};

/// Gives `setting`, which is complete otherwise, the baseline that it states. `given` has the numbers of names.
pub(super) fn settle(setting: &mut Setting, given: Vec<(usize, Given)>, stop: &Stop) -> Result<(), SettingError> {
    let outcome = match setting.baseline_kind() {
        BaselineKind::Unstated => {
            setting.value_baseline();
            return Ok(());
        }
        BaselineKind::Outcome => stated(setting, given),
        BaselineKind::Equilibrium => equilibrium(setting, stop).map_err(|cause| (None, cause)),
    };
    let outcome = outcome.map_err(|(subject, cause)| {
        cause.in_setting(Site::Baseline, "", subject.map(|subject| (subject, setting.subject_name(subject))))
    })?;
    let utilities = outcome.utilities(setting);
    setting.participation.baseline = Some((outcome, utilities));
    // Any forms that the search made have no baseline.
    setting.derived = Derived::default();
    Ok(())
}

fn equilibrium(setting: &mut Setting, stop: &Stop) -> Result<Outcome, Cause> {
    let found = setting.game(stop.clone()).and_then(|game| game.equilibrium(&[]));
    let found = found.map_err(|why| if stop.is_due() { Cause::Stopped } else { Cause::NoEquilibrium(why) })?;
    setting.participation.tolerance = found.tolerance;
    Outcome::new(setting, found.values).map_err(|rejection| Cause::NoEquilibrium(rejection.to_string()))
}

fn stated(setting: &Setting, given: Vec<(usize, Given)>) -> Result<Outcome, (Option<Subject>, Cause)> {
    let mut values = vec![None; setting.variables().len()];
    let mut choices = vec![None; setting.issues().len()];
    for (name, given) in given {
        let subject = setting.named[name];
        let fault = |cause| (Some(subject), cause);
        let is_repeated = match (subject, given) {
            (Subject::Total(_), _) => return Err(fault(Cause::TotalInBaseline)),
            (Subject::Variable(variable), Given::Number(value)) => values[variable.index()].replace(value).is_some(),
            (Subject::Variable(variable), Given::Text(text)) => {
                let value = text.parse().map_err(|_| fault(Cause::NotANumber(text)))?;
                values[variable.index()].replace(value).is_some()
            }
            (Subject::Issue(issue), given) => {
                let name = match given {
                    Given::Number(number) => in_full(&number),
                    Given::Text(text) => text,
                };
                let option = setting.option(issue, &name).map_err(|unknown| fault(Cause::UnknownOption(unknown)))?;
                choices[issue.index()].replace(option).is_some()
            }
        };
        if is_repeated {
            return Err(fault(Cause::Repeated));
        }
    }
    Outcome::from_given(setting, values, choices).map_err(|rejection: Rejection| {
        let variable = rejection.variable().and_then(|name| setting.variable(name).ok());
        (variable.map(Subject::Variable), Cause::Baseline(rejection))
    })
}

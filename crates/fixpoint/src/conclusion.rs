//! From settled sets to feasible outcomes (Theorems 3 and 4, and the cases that they leave out).
//!
//! Where every curve is flat at each missing end, the sets have a quasi-maximal outcome. Otherwise their top
//! is only a limit. Closing each open end a little lower, capping each unlimited variable and settling again
//! gives a feasible outcome, which is an affine function of the distance and the cap once these are extreme
//! enough. So it comes as near as is wanted, and the difference between two caps is a ray.

use concessions_model::{Curve, Domain, Outcome, Rational, Setting, Term, VariableId};

use crate::additive::{terms_of, terms_on};
use crate::linear::{self, Precision};
use crate::reserves::{is_hopeless, satisfies_all};
use crate::response::own_curve;
use crate::run::Run;
use crate::sets::Sets;
use crate::{Error, Interval};

/// The values of an outcome, and how it relates to the top of the sets. It is feasible unless the sets are
/// [hopeless](is_hopeless).
pub(crate) enum Conclusion {
    Attained(Vec<Rational>),
    /// The top is finite wherever a utility depends on it, but not feasible. The outcome is within the gap of it.
    Near(Vec<Rational>),
    /// The outcome stays feasible while these variables grow at these rates.
    Unbounded(Vec<Rational>, Vec<(VariableId, Rational)>),
}

/// The outcome of `values`, after lowering each variable with only step curves to its least equivalent.
pub(crate) fn least_outcome(setting: &Setting, values: Vec<Rational>) -> Result<Outcome, Error> {
    let least = |(variable, x)| Interval::Closed(x).best_value(setting, variable).unwrap_or_default();
    Ok(Outcome::new(setting, setting.variables().zip(values).map(least).collect())?)
}

/// Whether `value` is within the relative `gap` of the best that `set` holds.
pub(crate) fn is_near(
    setting: &Setting,
    variable: VariableId,
    set: &Interval,
    value: &Rational,
    gap: &Rational,
) -> bool {
    let top = set.best_value(setting, variable).or_else(|| set.supremum().cloned());
    top.is_some_and(|top| top - value <= gap * value)
}

/// `sets` must be settled, and no curve may be quadratic.
/// Only the first `parties` agents have utilities that count: the others stand for totals and limits.
pub(crate) fn conclude(setting: &Setting, parties: usize, sets: &Sets, run: &mut Run) -> Result<Conclusion, Error> {
    if let Some(values) = sets.best_values(setting) {
        return Ok(Conclusion::Attained(values));
    }
    let missing: Vec<_> = setting.variables().filter(|&v| sets[v].best_value(setting, v).is_none()).collect();
    let growing: Vec<_> = missing.iter().copied().filter(|&variable| sets[variable] == Interval::Unlimited).collect();
    let utilities = || setting.agents().take(parties).flat_map(|agent| terms_of(setting, agent));
    let is_changing = |term: &&Term| !sets[term.variable].attains(&term.curve);
    // If only totals change at the missing ends, an outcome near them is quasi-maximal.
    let is_level = utilities().find(is_changing).is_none();
    let is_unbounded = utilities().filter(is_changing).any(|term| sets[term.variable] == Interval::Unlimited);
    if is_unbounded && let Some(&whole) = growing.iter().find(|&&variable| setting.domain(variable) == Domain::Whole) {
        return Err(Error::WholeNeedsMax(setting.variable_name(whole).to_owned()));
    }
    let has_hope = !is_hopeless(setting, sets);
    let gap = Some(run.gap()).filter(Rational::is_positive).unwrap_or_else(Run::default_gap);
    let (mut distance, mut cap) = (gap.clone().min(Rational::ONE) / Rational::from(10), Rational::from(2));
    loop {
        if let Some(values) = close(setting, sets, &missing, &distance, &cap, run)?
            && missing.iter().all(|&v| values[v.index()] > last_breakpoint(setting, v, &sets[v]))
            && (!has_hope || satisfies_all(setting, &values))
        {
            if is_level {
                let is_at_top = |Term { variable, curve, .. }: &Term| {
                    sets[*variable].limit(curve) == Some(curve.value(&values[variable.index()]))
                };
                if utilities().all(is_at_top) {
                    return Ok(Conclusion::Attained(values));
                }
            } else if !is_unbounded {
                let mut limited = setting.variables().filter(|variable| growing.binary_search(variable).is_err());
                if limited.all(|v| is_near(setting, v, &sets[v], &values[v.index()], &gap)) {
                    return Ok(Conclusion::Near(values));
                }
            } else if let Some(further) = close(setting, sets, &missing, &distance, &(&cap + &cap), run)?
                && let Some(direction) = ray(setting, &growing, &values, &further)
            {
                return Ok(Conclusion::Unbounded(values, direction));
            }
        }
        (distance, cap) = (&distance * &distance, &cap * &cap);
    }
}

/// The last breakpoint below the end of `set`, or 0.
fn last_breakpoint(setting: &Setting, variable: VariableId, set: &Interval) -> Rational {
    let lasts = terms_on(setting, variable).filter_map(|term| set.points(&term.curve).last());
    lasts.map(|point| &point.x).max().cloned().unwrap_or_default()
}

/// The maximal outcome once the `missing` ends are closed, unless that opens other ends.
fn close(
    setting: &Setting,
    sets: &Sets,
    missing: &[VariableId],
    distance: &Rational,
    cap: &Rational,
    run: &mut Run,
) -> Result<Option<Vec<Rational>>, Error> {
    let mut closed = Sets::new(sets.intervals.clone());
    for &variable in missing {
        let last = last_breakpoint(setting, variable, &sets[variable]);
        closed.intervals[variable.index()] = Interval::Closed(match sets[variable].supremum() {
            None => (last + Rational::ONE) * cap,
            Some(end) if own_curve(setting, variable).is_some_and(Curve::is_steps) => end - (end - last) * distance,
            // An end on a slope is open only because of others, and will follow them.
            Some(end) => end.clone(),
        });
    }
    linear::settle(setting, &mut closed, Precision::Exact, run)?;
    Ok(closed.best_values(setting))
}

/// The direction from `near` to `far`, if all of `growing` grow along it and nobody with a veto loses by it past
/// the breakpoints. Its greatest rate is 1.
fn ray(
    setting: &Setting,
    growing: &[VariableId],
    near: &[Rational],
    far: &[Rational],
) -> Option<Vec<(VariableId, Rational)>> {
    let rates: Vec<_> = growing.iter().map(|&v| (v, &far[v.index()] - &near[v.index()])).collect();
    let mut changes = vec![Rational::ZERO; setting.agents().len()];
    for (variable, rate) in &rates {
        for term in terms_on(setting, *variable).filter(|term| setting.has_veto(term.agent)) {
            changes[term.agent.index()] += Interval::Unlimited.last_slope(&term.curve) * rate;
        }
    }
    let greatest = rates.iter().map(|(_, rate)| rate).max()?;
    let valid = rates.iter().all(|(_, rate)| rate.is_positive()) && !changes.iter().any(Rational::is_negative);
    valid.then(|| rates.iter().map(|(variable, rate)| (*variable, rate / greatest)).collect())
}

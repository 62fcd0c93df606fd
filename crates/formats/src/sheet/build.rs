//! From what the rows state to a draft.

use concessions_base::{AgentId, Brief, TotalId};
use concessions_math::{Curve, Domain, Rational, figure};

use super::gather::{Entry, Sheet};
use super::roles::{Role, Roles};
use super::shape::{Form, Formula};
use super::stated::{conflict, place_of};
use crate::draft::{BaselineKind, Build, Draft, Mistake, Site, Variable};
use crate::error::ReadError;
use crate::range::MUST_BE_EXACT;

/// Whose figures a column holds.
#[derive(Clone, Copy)]
enum Holder {
    Agent(AgentId),
    Total(TotalId),
}

impl Sheet {
    pub(super) fn build(mut self, roles: &Roles, build: &mut Build) -> Result<(), ReadError> {
        if let Some((_, place)) = self.first_ranges.iter().find(|(holder, _)| roles.totals[**holder].is_some()) {
            return Err(place.error(MUST_BE_EXACT));
        }
        let mut draft = Draft { has_ranges: self.ranges.count > 0, ..Draft::default() };
        self.declare_joint(&mut draft, roles);
        let holders = self.declare_holders(&mut draft, roles);
        self.declare_variables(&mut draft, roles);
        let agent = |holder: usize| if let Holder::Agent(agent) = holders[holder] { Some(agent) } else { None };
        self.conditional.build(&mut draft, agent)?;
        self.entries.sort_by(|a, b| (a.agent, a.variable, &a.point.x).cmp(&(b.agent, b.variable, &b.point.x)));
        for entries in self.entries.chunk_by(|a, b| (a.agent, a.variable) == (b.agent, b.variable)) {
            self.add_worth(&mut draft, holders[entries[0].agent], entries)
                .map_err(|error| error.about_all(self.about(roles, &entries[0])))?;
        }
        self.add_baseline(&mut draft, roles)?;
        build(draft).map_err(|mistake| self.placed(&mistake))
    }

    /// Adds the unit, the issues, and the totals without their parts.
    fn declare_joint(&self, draft: &mut Draft, roles: &Roles) {
        self.unit.iter().for_each(|(unit, _)| draft.unit(unit));
        for (&subject, details) in &self.details {
            let name = self.variables.get(subject);
            match roles.subjects[subject] {
                Role::Variable { .. } | Role::Joint => {}
                Role::Issue => draft.issue(name, details.options.all()),
                Role::Total => {
                    let mut total = draft.total(name);
                    details.start.iter().for_each(|(start, _)| _ = total.start(start));
                    details.binds.iter().for_each(|&(agent, _)| _ = total.binds(self.agents.get(agent)));
                    details.min.iter().for_each(|(min, _)| _ = total.min(min));
                    self.facts[subject].max.iter().for_each(|(max, _)| _ = total.max(max));
                    details.unit.iter().for_each(|(unit, _)| _ = total.unit(unit));
                }
            }
        }
    }

    fn declare_holders(&self, draft: &mut Draft, roles: &Roles) -> Vec<Holder> {
        let declare = |(index, name)| {
            if let Some(total) = roles.totals[index] {
                return Holder::Total(draft.total(self.variables.get(total)).id());
            }
            let mut agent = draft.agent(name);
            if let Some(stances) = self.stances.get(&index) {
                stances.reserve.iter().for_each(|(reserve, _)| _ = agent.reserve(reserve));
                stances.veto.iter().for_each(|(veto, _)| _ = agent.veto(*veto));
            }
            Holder::Agent(agent.id())
        };
        self.agents.all().enumerate().map(declare).collect()
    }

    fn declare_variables(&self, draft: &mut Draft, roles: &Roles) {
        for (variable, name) in self.variables.all().enumerate() {
            let owner = match roles.subjects[variable] {
                Role::Variable { owner } => Some(draft.agent(self.agents.get(owner)).id()),
                Role::Joint => None,
                Role::Issue | Role::Total => continue,
            };
            let details = self.details.get(&variable);
            let is_whole = details.is_some_and(|details| details.whole.is_some());
            draft.variables.push(Variable {
                name: draft.names.intern(name) as u32,
                owner,
                max: self.facts[variable].max.as_ref().map(|(max, _)| max.clone()),
                domain: if is_whole { Domain::Whole } else { Domain::Continuous },
                is_continuous: details.is_some_and(|details| details.continuous.is_some()),
                unit: details.and_then(|details| details.unit.as_ref()).map(|(unit, _)| unit.as_str().into()),
            });
        }
    }

    /// Adds all that one holder has for one name. `entries` are sorted by amount.
    fn add_worth(&self, draft: &mut Draft, holder: Holder, entries: &[Entry]) -> Result<(), ReadError> {
        // A declaration may stand beside figures of any form but a line, which it would make of two shapes.
        let is_apart = |next: &Entry| !matches!(next.form, Form::Steps | Form::Linear);
        let entries = match entries {
            [only] if only.is_declaration() => return Ok(()),
            [first, rest @ ..] if first.is_declaration() && is_apart(&rest[0]) => rest,
            _ => entries,
        };
        let (first, name) = (&entries[0], self.variables.get(entries[0].variable));
        let parts = self.parts(entries);
        parts.iter().try_for_each(|part| self.check_agreement(part))?;
        let curve =
            || Ok::<_, ReadError>(Curve::sum(parts.iter().map(|part| curve(part)).collect::<Result<Vec<_>, _>>()?));
        let scores = || entries.iter().map(|entry| (self.option(entry), &entry.point.utility));
        match (first.form, holder) {
            (Form::Option, Holder::Agent(agent)) => _ = draft.resume(agent).options(name, scores()),
            (Form::Option, Holder::Total(total)) => _ = draft.resume_total(total).options(name, scores()),
            (Form::Weight, Holder::Total(total)) => _ = draft.resume_total(total).weight(name, &first.point.utility),
            (_, Holder::Agent(agent)) => _ = draft.resume(agent).curve(name, curve()?),
            (_, Holder::Total(total)) => _ = draft.resume_total(total).curve(name, curve()?),
        }
        Ok(())
    }

    /// The entries of each curve. They are all of one, unless the name has sums.
    fn parts<'e>(&self, entries: &'e [Entry]) -> Vec<Vec<&'e Entry>> {
        let has_sums = self.details.get(&entries[0].variable).is_some_and(|details| details.has_sums);
        if !has_sums || entries.iter().any(|entry| matches!(entry.form, Form::Weight | Form::Option)) {
            return vec![entries.iter().collect()];
        }
        let key = |entry: &Entry| (entry.form, matches!(entry.form, Form::Formula(_)).then(|| entry.position() / 2));
        let mut sorted: Vec<_> = entries.iter().collect();
        sorted.sort_by_key(|entry| key(entry));
        sorted.chunk_by(|a, b| key(a) == key(b)).map(<[_]>::to_vec).collect()
    }

    fn option(&self, entry: &Entry) -> &str {
        self.details[&entry.variable].options.get(entry.position())
    }

    /// Refuses entries of two forms, and two at one amount.
    fn check_agreement(&self, entries: &[&Entry]) -> Result<(), ReadError> {
        let first = &entries[0];
        if let Some(entry) = entries.iter().find(|entry| entry.form != first.form) {
            return Err(entry.place.error(conflict(
                "curve's shape",
                entry.form.word(),
                first.form.word(),
                first.place,
            )));
        }
        let later = |entry: &&&Entry| entry.position() / 2 != first.position() / 2;
        if let (Form::Formula(_), Some(entry)) = (first.form, entries.iter().find(later)) {
            return Err(entry.place.error("a second formula needs a row with the shape sum for its variable"));
        }
        let Some([a, b]) = entries.windows(2).find(|two| two[0].point.x == two[1].point.x) else { return Ok(()) };
        let what = match a.form {
            Form::Steps | Form::Linear => format!("the amount {} has the utility", figure(&a.point.x)),
            Form::Formula(formula) => format!("{} has the coefficient", formula.numbers()[a.position() % 2]),
            Form::Weight => "the variable has the weight".to_owned(),
            Form::Option => format!("the option \"{}\" is worth", Brief(self.option(a))),
        };
        let [here, there] = [&b.point.utility, &a.point.utility].map(figure);
        Err(b.place.error(format_args!("{what} {here} here, and is also on {} with {there}", a.place)))
    }

    fn add_baseline(&self, draft: &mut Draft, roles: &Roles) -> Result<(), ReadError> {
        let mut baseline = match self.baseline {
            None => return Ok(()),
            Some((BaselineKind::Equilibrium, _)) => {
                draft.equilibrium();
                return Ok(());
            }
            Some(_) => draft.baseline(),
        };
        for (&subject, details) in &self.details {
            let Some((cell, place)) = &details.baseline else { continue };
            let (name, role) = (self.variables.get(subject), roles.subjects[subject]);
            match (role, &cell.number) {
                (Role::Issue, _) => baseline.option(name, &cell.name),
                (_, Ok(value)) => baseline.value(name, value),
                (_, Err(cause)) => return Err(self.error((subject, role), *place, cause)),
            };
        }
        Ok(())
    }

    /// The mistake at its row. Most kinds have been refused before.
    fn placed(&self, mistake: &Mistake) -> ReadError {
        let subject = self.variables.find(mistake.mention.as_ref().map_or(&mistake.holder, |(_, name)| name));
        let details = subject.and_then(|subject| self.details.get(&subject));
        let place = match mistake.site {
            Site::Baseline => {
                let of_subject = details.filter(|_| mistake.mention.is_some());
                of_subject.and_then(|details| place_of(&details.baseline)).or(place_of(&self.baseline))
            }
            Site::Issue(_) => details.and_then(|details| details.issue),
            Site::Total(_) if mistake.mention.is_some() => {
                let is_part =
                    |entry: &&Entry| Some(entry.variable) == subject && self.agents.get(entry.agent) == mistake.holder;
                self.entries.iter().find(is_part).map(|entry| entry.place)
            }
            Site::Total(_) => details.and_then(|details| place_of(&details.min)),
            Site::Controls(_) | Site::Utility(_) | Site::Variables => {
                let max = || subject.and_then(|subject| place_of(&self.facts[subject].max));
                details.and_then(|details| details.whole.and(details.continuous)).or_else(max)
            }
            Site::Interaction(_) | Site::Quorum(_) => self.conditional.place_of(mistake),
        };
        let error = place.map_or_else(|| ReadError::new(&mistake.cause), |place| place.error(&mistake.cause));
        error.about_all(mistake.about().filter(|(kind, _)| *kind != "agent"))
    }
}

/// The curve through `entries`, which agree and are at least one.
fn curve(entries: &[&Entry]) -> Result<Curve, ReadError> {
    let points = entries.iter().map(|entry| entry.point.clone());
    let curve = match entries[0].form {
        Form::Formula(formula) => {
            // Either part of a quadratic stands alone, but the other formulas mean nothing with one number.
            let is_missing = |position: &usize| entries.iter().all(|entry| entry.position() % 2 != *position);
            if let Some(missing) = (0..2).find(is_missing).filter(|_| formula != Formula::Quadratic) {
                let [given, missing] = [1 - missing, missing].map(|position| formula.numbers()[position]);
                return Err(entries[0]
                    .place
                    .error(format!("the curve has a figure for {given}, but none for {missing}")));
            }
            let mut coefficients = [Rational::ZERO; 2];
            entries.iter().for_each(|entry| coefficients[entry.position() % 2].clone_from(&entry.point.utility));
            formula.curve(coefficients)
        }
        Form::Steps => Curve::steps(points),
        _ => Curve::linear(points),
    };
    curve.map_err(|cause| entries[0].place.error(cause))
}

//! What each name of a sheet stands for, and who owns each variable.

use concessions_base::Brief;

use super::gather::{Entry, Sheet};
use super::header::{LAYOUTS, Layout};
use super::shape::Form;
use super::stated::{place_of, state_name};
use crate::error::{Place, ReadError};
use crate::options::ReadOptions;

/// What a name in the column of variables stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Variable {
        owner: usize,
    },
    /// A variable that nobody owns.
    Joint,
    Issue,
    Total,
}

pub(super) struct Roles {
    /// For each of the sheet's variables.
    pub(super) subjects: Vec<Role>,
    /// For each of the sheet's agents that is really a total: its number among the variables.
    pub(super) totals: Vec<Option<usize>>,
}

impl Role {
    pub(super) fn word(self) -> &'static str {
        match self {
            Self::Variable { .. } | Self::Joint => "variable",
            Self::Issue => "issue",
            Self::Total => "total",
        }
    }

    pub(super) fn owner(self) -> Option<usize> {
        if let Self::Variable { owner } = self { Some(owner) } else { None }
    }
}

impl Sheet {
    pub(super) fn roles(&mut self, layout: Layout, options: &ReadOptions) -> Result<Roles, ReadError> {
        let subjects = (0..self.variables.len()).map(|subject| self.role(subject, layout, options));
        let subjects = subjects.collect::<Result<Vec<_>, _>>()?;
        let totals = self.totals(layout)?;
        for (subject, &role) in subjects.iter().enumerate() {
            self.check_facts(subject, role, &totals)?;
        }
        let roles = Roles { subjects, totals };
        self.check_forms(&roles)?;
        Ok(roles)
    }

    /// An error about the variable, issue or total with the number `subject`.
    pub(super) fn error(&self, (subject, role): (usize, Role), place: Place, cause: &str) -> ReadError {
        place.error(cause).about_all([(role.word(), Some(self.variables.get(subject)))].into_iter())
    }

    fn role(&mut self, subject: usize, layout: Layout, options: &ReadOptions) -> Result<Role, ReadError> {
        match self.details.get(&subject).map(|details| (details.issue, place_of(&details.total))) {
            Some((Some(issue), Some(total))) => {
                Err(self.error((subject, Role::Total), total, &format!("it is a total here, but an issue on {issue}")))
            }
            Some((Some(_), None)) => Ok(Role::Issue),
            Some((None, Some(_))) => Ok(Role::Total),
            _ if self.details.get(&subject).is_some_and(|details| details.joint.is_some()) => Ok(Role::Joint),
            _ => self.owner(subject, layout, options).map(|owner| Role::Variable { owner }),
        }
    }

    fn owner(&mut self, variable: usize, layout: Layout, options: &ReadOptions) -> Result<usize, ReadError> {
        let has_details = !self.details.is_empty();
        let (name, facts) = (self.variables.get(variable), &mut self.facts[variable]);
        let error = |place: Place, cause: String| place.error(cause).about(None, Some(name));
        if let Some((owner, place)) = facts.doubtful_owner.take()
            && self.agents.find(&owner).is_some()
        {
            state_name(&mut facts.owner, (owner, place), "variable's owner").map_err(|cause| error(place, cause))?;
        }
        let Some((owner, place)) = &facts.owner else {
            return self.agents.find_across_columns(name).ok_or_else(|| {
                let near =
                    self.agents.suggestion("agent", name).or_else(|| self.variables.suggestion("variable", name));
                let if_total = || ". If it is a total, give it a row with the shape total".to_owned();
                let hint = near.unwrap_or_else(|| if has_details { if_total() } else { format!(". {LAYOUTS}") });
                let cause =
                    format!("no \"owner\" column gives this variable an owner, and no agent has its name{hint}");
                error(self.variables.mentions[variable].first, cause)
            });
        };
        match (self.agents.find_across_columns(owner), layout) {
            (Some(agent), _) => Ok(agent),
            (None, Layout::Long) => {
                let owner_name = Brief(owner);
                options
                    .note(format_args!("the owner \"{owner_name}\" has no rows, so it is indifferent to everything"));
                Ok(self.agents.mention(owner, *place, false))
            }
            (None, Layout::Wide) => {
                let hint = match super::wide::to_title(owner) {
                    title if title != *owner => format!(": its title must be written {}", Brief(&title)),
                    _ => self.agents.suggestion("agent", owner).unwrap_or_else(|| format!(". {LAYOUTS}")),
                };
                Err(error(*place, format!("the owner \"{}\" has no column{hint}", Brief(owner))))
            }
        }
    }

    /// Finds each total among the agents. One that is not there is likely misspelt, and would be left as an agent.
    fn totals(&mut self, layout: Layout) -> Result<Vec<Option<usize>>, ReadError> {
        let mut totals = vec![None; self.agents.len()];
        for (&subject, details) in &self.details {
            let Some((label, place)) = &details.total else { continue };
            let error = |place, cause: &str| Err(self.error((subject, Role::Total), place, cause));
            let Some(holder) = self.agents.find_across_columns(label) else {
                let needs = if layout == Layout::Wide { "a column called" } else { "rows with the agent" };
                let hint = self.agents.suggestion("name", label).unwrap_or_default();
                return error(*place, &format!("its parts need {needs} \"{}\"{hint}", Brief(label)));
            };
            if totals[holder].replace(subject).is_some() {
                return error(*place, &format!("the parts of another total stand under \"{}\"", Brief(label)));
            }
            if let Some(place) = self.stances.get(&holder).and_then(|stances| stances.place()) {
                return error(place, "a total has no reserve and no veto: give it a min or a max");
            }
            self.agents.mentions[holder].is_declared = true;
        }
        Ok(totals)
    }

    /// Refuses what is stated of a name that cannot have it.
    fn check_facts(&self, subject: usize, role: Role, totals: &[Option<usize>]) -> Result<(), ReadError> {
        let facts = &self.facts[subject];
        if role.owner().is_some_and(|owner| totals[owner].is_some()) {
            let place = place_of(&facts.owner).unwrap_or(self.variables.mentions[subject].first);
            let cause = "its owner is a total. If an agent has a total's name, list the total's parts under another \
                         name, and give that as the amount of the total's row";
            return Err(self.error((subject, role), place, cause));
        }
        let Some(details) = self.details.get(&subject) else { return Ok(()) };
        let (owner, whole) = (("owner", place_of(&facts.owner)), ("row with the shape whole", details.whole));
        let min = ("min", place_of(&details.min));
        let (start, binds) = (("start", place_of(&details.start)), details.binds.first().map(|(_, place)| *place));
        let of_totals = [min, start, ("row with the shape binds", binds)];
        let (joint, continuous) = (("row with the shape joint", details.joint), details.continuous);
        let of_variables = [owner, whole, joint, ("row with the shape continuous", continuous)];
        let of_amounts = [("max", place_of(&facts.max)), ("unit", place_of(&details.unit))];
        let (article, unfit) = match role {
            Role::Variable { .. } => ("a", of_totals.to_vec()),
            Role::Joint => ("a joint", [&[owner][..], &of_totals].concat()),
            Role::Issue => ("an", [&of_variables[..], &of_totals, &of_amounts].concat()),
            Role::Total => ("a", of_variables.to_vec()),
        };
        match unfit.into_iter().find_map(|(what, place)| Some((what, place?))) {
            Some((what, place)) => {
                Err(self.error((subject, role), place, &format!("{article} {} has no {what}", role.word())))
            }
            None => Ok(()),
        }
    }

    /// Refuses figures in a form that does not suit their names.
    fn check_forms(&self, roles: &Roles) -> Result<(), ReadError> {
        for entry in self.entries.iter().filter(|entry| !entry.is_declaration()) {
            let is_part = roles.totals[entry.agent].is_some();
            let cause = match (roles.subjects[entry.variable], entry.form) {
                (Role::Issue, form) if form != Form::Option => {
                    "an issue has options and not amounts, so give the row the shape option"
                }
                (Role::Total, form) if is_part && form != Form::Weight => {
                    "a total can hold another only by a weight, so give the row the shape weight"
                }
                (_, Form::Weight) if !is_part => {
                    "only a total has weights: give this name a row with the shape total or, if it is an agent, give \
                     it a linear row with the amount 1"
                }
                _ => continue,
            };
            return Err(entry.place.error(cause).about_all(self.about(roles, entry)));
        }
        Ok(())
    }

    /// The kinds and the names of what an entry is about.
    pub(super) fn about(
        &self,
        roles: &Roles,
        entry: &Entry,
    ) -> impl Iterator<Item = (&'static str, Option<&str>)> + use<'_> {
        let holder = if roles.totals[entry.agent].is_some() { "total" } else { "agent" };
        let subject = roles.subjects[entry.variable].word();
        [(holder, Some(self.agents.get(entry.agent))), (subject, Some(self.variables.get(entry.variable)))].into_iter()
    }
}

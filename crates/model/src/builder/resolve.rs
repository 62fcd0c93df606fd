//! From names to ids: the checks that need the whole description.

use std::collections::HashMap;
use std::mem::take;

use concessions_base::Names;
use concessions_base::table::{Cell, Runs, Table};

use super::{Cause, ListedScores, Mistake, Note, SettingBuilder, SettingError, Site, baseline};
use crate::setting::{Issue, Variable};
use crate::{
    Domain, IssueId, IssuePart, IssueTerm, OptionId, Part, Rational, Scores, Setting, Subject, Term, TotalId,
    TotalTerm, UnknownName, VariableId,
};

type Result<T> = std::result::Result<T, SettingError>;

struct Resolver {
    builder: SettingBuilder,
    /// What has each name.
    named: Vec<Option<Subject>>,
    issues: Vec<Issue>,
    /// The options, by their issue and the number of their name.
    options: HashMap<(IssueId, usize), OptionId, foldhash::fast::RandomState>,
}

pub(super) fn setting(mut builder: SettingBuilder) -> Result<Setting> {
    builder.variables.sort_by_key(|variable| variable.owner);
    let named = vec![None; builder.names.len()];
    let mut resolver = Resolver { builder, named, issues: Vec::new(), options: HashMap::default() };
    resolver.declare_variables()?;
    resolver.declare_issues()?;
    resolver.declare_totals()?;
    resolver.apply_notes()?;
    let (terms, total_terms) = resolver.terms()?;
    let issue_terms = resolver.issue_terms()?;
    let parts = resolver.parts()?;
    let issue_parts = resolver.issue_parts()?;
    for (name, _) in &resolver.builder.baseline {
        resolver.subject(Site::Baseline, *name)?;
    }
    let Resolver { builder, named, issues, .. } = resolver;
    let owners = builder.variables.iter().map(|variable| variable.owner.index());
    let mut setting = Setting {
        name: builder.name,
        unit: builder.unit,
        is_version_2: false,
        controls: Runs::new(builder.agent_names.len(), owners),
        agent_names: builder.agent_names,
        names: builder.names,
        named: named.into_iter().flatten().collect(),
        variables: builder.variables,
        issues,
        totals: builder.totals,
        terms,
        issue_terms,
        total_terms,
        parts,
        issue_parts,
        participation: builder.participation,
    };
    debug_assert_eq!(setting.named.len(), setting.names.len());
    setting.note_version();
    check_signs(&setting)?;
    baseline::settle(&mut setting, builder.baseline)?;
    Ok(setting)
}

/// Fails if a power or a logarithm is on a total that can be negative.
fn check_signs(setting: &Setting) -> Result<()> {
    let mut terms = setting.totals().filter_map(|total| setting.irrational_term_on(total));
    let Some(term) = terms.find(|term| setting.span(term.total).least < Some(Rational::ZERO)) else { return Ok(()) };
    Err(SettingError(Box::new(Mistake {
        site: Site::Utility(term.agent.index()),
        holder: setting.agent_name(term.agent).to_owned(),
        mention: Some(("total", setting.total_name(term.total).to_owned())),
        cause: Cause::NegativeUnderIrrational,
    })))
}

impl Resolver {
    fn declare_variables(&mut self) -> Result<()> {
        let builder = &self.builder;
        for (index, Variable { name, owner, max, .. }) in builder.variables.iter().enumerate() {
            let error = |cause| Err(builder.error(Site::Controls(owner.index()), Some(*name as usize), cause));
            if let Some(max) = max.as_ref().filter(|max| max.is_negative()) {
                return error(Cause::NegativeMax(max.clone()));
            }
            let declared = Subject::Variable(VariableId::new(index));
            if let Some(Subject::Variable(first)) = self.named[*name as usize].replace(declared) {
                let first = builder.variables[first.index()].owner;
                let cause = Cause::TwoOwners(builder.agent_names.get(first.index()).to_owned());
                return error(cause);
            }
        }
        Ok(())
    }

    fn declare_issues(&mut self) -> Result<()> {
        let builder = &self.builder;
        for (index, (name, listed)) in builder.issues.iter().enumerate() {
            let error = |cause| Err(builder.error(Site::Issue(index), None, cause));
            let issue = IssueId::new(index);
            if let Some(first) = self.named[*name].replace(Subject::Issue(issue)) {
                return error(Cause::NameTaken(first.kind()));
            }
            if listed.is_empty() {
                return error(Cause::NoOptions);
            }
            let mut options = Names::default();
            for &option in listed {
                let name = builder.option_names.get(option);
                if self.options.insert((issue, option), OptionId::new(options.intern(name))).is_some() {
                    return error(Cause::RepeatedOption(name.to_owned()));
                }
            }
            self.issues.push(Issue { name: *name as u32, options });
        }
        Ok(())
    }

    fn declare_totals(&mut self) -> Result<()> {
        for (index, sum) in self.builder.totals.iter().enumerate() {
            let error = |cause| Err(self.builder.error(Site::Total(index), None, cause));
            if let Some(first) = self.named[sum.name as usize].replace(Subject::Total(TotalId::new(index))) {
                return error(Cause::NameTaken(first.kind()));
            }
            if let Some((min, max)) = sum.min.as_ref().zip(sum.max.as_ref()).filter(|(min, max)| min > max) {
                return error(Cause::MinAboveMax(min.clone(), max.clone()));
            }
        }
        Ok(())
    }

    fn apply_notes(&mut self) -> Result<()> {
        for (agent, name, note) in take(&mut self.builder.notes) {
            let site = Site::Controls(agent.index());
            let variable = match self.subject(site, name)? {
                Subject::Variable(id) if self.builder.variables[id.index()].owner == agent => id,
                _ => return Err(self.builder.error(site, Some(name), Cause::NotOwner)),
            };
            let variable = &mut self.builder.variables[variable.index()];
            match note {
                Note::Whole => variable.domain = Domain::Whole,
                Note::Unit(unit) => variable.unit = Some(unit.into()),
            }
        }
        Ok(())
    }

    /// What has the name that is mentioned at `site`.
    #[inline]
    fn subject(&self, site: Site, name: usize) -> Result<Subject> {
        self.named[name].ok_or_else(|| self.unknown(site, name))
    }

    #[cold]
    fn unknown(&self, site: Site, name: usize) -> SettingError {
        let SettingBuilder { names, variables, issues, totals, .. } = &self.builder;
        let known = variables.iter().map(|variable| variable.name).chain(totals.iter().map(|sum| sum.name));
        let known = known.map(|name| name as usize).chain(issues.iter().map(|(name, _)| *name));
        let near = UnknownName::new("variable", names.get(name), known.map(|name| names.get(name))).suggestion;
        let has_only_variables = issues.is_empty() && totals.is_empty();
        self.builder.error(
            site,
            Some(name),
            if has_only_variables { Cause::NoOwner(near) } else { Cause::NoSubject(near) },
        )
    }

    /// The table of `cells`, unless two of them share a place. `name` gives the number of a column's name.
    fn table<T: Cell>(
        &self,
        site: fn(usize) -> Site,
        [rows, columns]: [usize; 2],
        cells: Vec<T>,
        name: impl Fn(usize) -> u32,
    ) -> Result<Table<T>> {
        let table = Table::new(rows, columns, cells);
        let Some(cell) = table.repeated() else { return Ok(table) };
        let (site, name) = (site(cell.row()), name(cell.column()) as usize);
        let is_curve = matches!((site, self.named[name]), (Site::Utility(_), Some(Subject::Variable(_))));
        Err(self.builder.error(site, Some(name), if is_curve { Cause::TwoCurves } else { Cause::Repeated }))
    }

    fn terms(&mut self) -> Result<(Table<Term>, Table<TotalTerm>)> {
        let mut terms = take(&mut self.builder.terms);
        let mut on_totals = Vec::new();
        if !self.builder.totals.is_empty() {
            let total_of = |term: &Term| match self.named[term.variable.index()] {
                Some(Subject::Total(total)) => Some(total),
                _ => None,
            };
            on_totals.extend(
                terms.extract_if(.., |term| total_of(term).is_some()).filter_map(|term| {
                    Some(TotalTerm { agent: term.agent, total: total_of(&term)?, curve: term.curve })
                }),
            );
        }
        for term in &mut terms {
            term.variable = self.variable(Site::Utility(term.agent.index()), term.variable.index())?;
        }
        let SettingBuilder { agent_names, variables, totals, .. } = &self.builder;
        Ok((
            self.table(Site::Utility, [agent_names.len(), variables.len()], terms, |v| variables[v].name)?,
            self.table(Site::Utility, [agent_names.len(), totals.len()], on_totals, |total| totals[total].name)?,
        ))
    }

    /// The variable that has a name for which a curve or a weight is given.
    #[inline]
    fn variable(&self, site: Site, name: usize) -> Result<VariableId> {
        match self.subject(site, name)? {
            Subject::Variable(variable) => Ok(variable),
            Subject::Issue(_) => Err(self.builder.error(site, Some(name), Cause::NeedsOptions)),
            Subject::Total(_) => Err(self.builder.error(site, Some(name), Cause::TotalOfTotal)),
        }
    }

    fn scores(&self, site: Site, ListedScores { issue: name, scores }: ListedScores) -> Result<(IssueId, Scores)> {
        let error = |cause| self.builder.error(site, Some(name), cause);
        let issue = match self.subject(site, name)? {
            Subject::Issue(issue) => issue,
            Subject::Total(_) if matches!(site, Site::Total(_)) => return Err(error(Cause::TotalOfTotal)),
            _ => return Err(error(Cause::NotAnIssue)),
        };
        let known = &self.issues[issue.index()];
        let resolve = |(option, score)| match self.options.get(&(issue, option)) {
            Some(&id) => Ok((id, score)),
            None => {
                let unknown = UnknownName::new("option", self.builder.option_names.get(option), known.options.iter());
                Err(error(Cause::UnknownOption(unknown)))
            }
        };
        let mut scores = scores.into_iter().map(resolve).collect::<Result<Box<[_]>>>()?;
        scores.sort_unstable_by_key(|(option, _)| *option);
        match scores.windows(2).find(|two| two[0].0 == two[1].0) {
            Some(two) => Err(error(Cause::RepeatedOption(known.options.get(two[0].0.index()).to_owned()))),
            None => Ok((issue, Scores(scores))),
        }
    }

    fn issue_terms(&mut self) -> Result<Table<IssueTerm>> {
        let terms = take(&mut self.builder.scores).into_iter().map(|(agent, listed)| {
            self.scores(Site::Utility(agent.index()), listed).map(|(issue, scores)| IssueTerm { agent, issue, scores })
        });
        let size = [self.builder.agent_names.len(), self.issues.len()];
        self.table(Site::Utility, size, terms.collect::<Result<_>>()?, |issue| self.issues[issue].name)
    }

    fn parts(&mut self) -> Result<Table<Part>> {
        let mut parts = take(&mut self.builder.parts);
        for part in &mut parts {
            let (site, name) = (Site::Total(part.total.index()), part.variable.index());
            part.variable = self.variable(site, name)?;
            if !part.curve.is_rational() {
                return Err(self.builder.error(site, Some(name), Cause::IrrationalPart));
            }
        }
        let SettingBuilder { variables, totals, .. } = &self.builder;
        self.table(Site::Total, [totals.len(), variables.len()], parts, |variable| variables[variable].name)
    }

    fn issue_parts(&mut self) -> Result<Table<IssuePart>> {
        let parts = take(&mut self.builder.issue_parts).into_iter().map(|(total, listed)| {
            self.scores(Site::Total(total.index()), listed).map(|(issue, scores)| IssuePart { total, issue, scores })
        });
        let size = [self.builder.totals.len(), self.issues.len()];
        self.table(Site::Total, size, parts.collect::<Result<_>>()?, |issue| self.issues[issue].name)
    }
}

//! From names to ids: the checks that need the whole description.

use std::collections::HashMap;
use std::mem::take;

use concessions_base::Names;
use concessions_base::table::{Cell, Runs, Table};
use concessions_formats::draft::{self, Draft, ListedScores, Note, Site, Variable};

use super::error::{Cause, SettingError};
use super::{baseline, conditional};
use crate::setting::{Derived, Issue, Participation};
use crate::{
    BaselineKind, Curve, Domain, IssueId, IssuePart, IssueTerm, OptionId, Part, Rational, Scores, Setting, Stop,
    Subject, Term, TotalId, TotalPart, TotalTerm, UnknownName, VariableId,
};

type Result<T> = std::result::Result<T, SettingError>;

struct Resolver {
    draft: Draft,
    /// What has each name.
    named: Vec<Option<Subject>>,
    issues: Vec<Issue>,
    /// The options, by their issue and the number of their name.
    options: HashMap<(IssueId, usize), OptionId, foldhash::fast::RandomState>,
}

pub(super) fn setting(mut draft: Draft, stop: &Stop) -> Result<Setting> {
    if let Some(mistake) = draft.first_mistake.take() {
        return Err(SettingError(Box::new(mistake)));
    }
    draft.variables.sort_by_key(|variable| (variable.owner.is_none(), variable.owner));
    let named = vec![None; draft.names.len()];
    let mut resolver = Resolver { draft, named, issues: Vec::new(), options: HashMap::default() };
    resolver.declare_variables()?;
    resolver.declare_issues()?;
    resolver.declare_totals()?;
    resolver.apply_notes()?;
    let (terms, total_terms) = resolver.terms()?;
    let issue_terms = resolver.issue_terms()?;
    let total_parts = resolver.total_parts()?;
    let parts = resolver.parts()?;
    let issue_parts = resolver.issue_parts()?;
    for (name, _) in &resolver.draft.baseline {
        resolver.subject(Site::Baseline, *name)?;
    }
    let interactions =
        conditional::interactions(&resolver.draft, &resolver.issues, |site, name| resolver.subject(site, name))?;
    let Resolver { draft, named, issues, .. } = resolver;
    let (interaction_runs, mentions) = conditional::index(&interactions, &draft);
    let (quorums, binds) = (conditional::quorums(&draft)?, conditional::binds(&draft)?);
    let owners = draft.variables.iter().filter_map(|variable| Some(variable.owner?.index()));
    let baseline_kind = match draft.baseline_kind {
        draft::BaselineKind::Unstated => BaselineKind::Unstated,
        draft::BaselineKind::Outcome => BaselineKind::Outcome,
        draft::BaselineKind::Equilibrium => BaselineKind::Equilibrium,
    };
    let mut setting = Setting {
        name: draft.name,
        unit: draft.unit,
        version: 1,
        has_sums: false,
        real_agents: draft.agent_names.len(),
        is_rational: true,
        controls: Runs::new(draft.agent_names.len(), owners),
        agent_names: draft.agent_names,
        names: draft.names,
        named: named.into_iter().flatten().collect(),
        variables: draft.variables,
        issues,
        totals: draft.totals,
        terms,
        issue_terms,
        total_terms,
        parts,
        issue_parts,
        total_parts,
        binds,
        interactions,
        interaction_runs,
        mentions,
        derived: Derived::default(),
        participation: Participation {
            reserves: draft.reserves,
            without_veto: draft.without_veto,
            voters: quorums.iter().flat_map(|quorum| &quorum.votes).map(|(agent, _)| *agent).collect(),
            quorums,
            baseline_kind,
            baseline: None,
            tolerance: Rational::ZERO,
        },
    };
    debug_assert_eq!(setting.named.len(), setting.names.len());
    let note =
        |(is_rational, has_sums), curve: &Curve| (is_rational && curve.is_rational(), has_sums || curve.is_sum());
    (setting.is_rational, setting.has_sums) = setting.all_curves().fold((true, false), note);
    setting.note_version();
    check_signs(&setting)?;
    baseline::settle(&mut setting, draft.baseline, stop)?;
    Ok(setting)
}

/// Fails if a power or a logarithm is on a total that can be negative.
fn check_signs(setting: &Setting) -> Result<()> {
    let mut terms = setting.totals().filter_map(|total| setting.irrational_term_on(total));
    let Some(term) = terms.find(|term| setting.span(term.total).least < Some(Rational::ZERO)) else { return Ok(()) };
    let mention = (Subject::Total(term.total), setting.total_name(term.total));
    Err(Cause::NegativeUnderIrrational.in_setting(
        Site::Utility(term.agent.index()),
        setting.agent_name(term.agent),
        Some(mention),
    ))
}

impl Resolver {
    fn declare_variables(&mut self) -> Result<()> {
        let draft = &self.draft;
        for (index, variable @ Variable { name, max, .. }) in draft.variables.iter().enumerate() {
            let error = |cause: Cause| Err(cause.in_draft(draft, variable.site(), Some(*name as usize)));
            if let Some(max) = max.as_ref().filter(|max| max.is_negative()) {
                return error(Cause::NegativeMax(max.clone()));
            }
            let declared = Subject::Variable(VariableId::new(index));
            if let Some(Subject::Variable(first)) = self.named[*name as usize].replace(declared) {
                let first = draft.variables[first.index()].owner;
                let owned = |first: crate::AgentId| Cause::TwoOwners(draft.agent_names.get(first.index()).to_owned());
                return error(first.map_or(Cause::TwoVariables, owned));
            }
        }
        Ok(())
    }

    fn declare_issues(&mut self) -> Result<()> {
        let draft = &self.draft;
        for (index, (name, listed)) in draft.issues.iter().enumerate() {
            let error = |cause: Cause| Err(cause.in_draft(draft, Site::Issue(index), None));
            let issue = IssueId::new(index);
            if let Some(first) = self.named[*name].replace(Subject::Issue(issue)) {
                return error(Cause::NameTaken(first.kind()));
            }
            if listed.is_empty() {
                return error(Cause::NoOptions);
            }
            let mut options = Names::default();
            for &option in listed {
                let name = draft.option_names.get(option);
                if self.options.insert((issue, option), OptionId::new(options.intern(name))).is_some() {
                    return error(Cause::RepeatedOption(name.to_owned()));
                }
            }
            self.issues.push(Issue { name: *name as u32, options });
        }
        Ok(())
    }

    fn declare_totals(&mut self) -> Result<()> {
        for (index, sum) in self.draft.totals.iter().enumerate() {
            let error = |cause: Cause| Err(cause.in_draft(&self.draft, Site::Total(index), None));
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
        for (agent, name, note) in take(&mut self.draft.notes) {
            let site = Site::Controls(agent.index());
            let variable = match self.subject(site, name)? {
                Subject::Variable(id) if self.draft.variables[id.index()].owner == Some(agent) => id,
                _ => return Err(Cause::NotOwner.in_draft(&self.draft, site, Some(name))),
            };
            let variable = &mut self.draft.variables[variable.index()];
            match note {
                Note::Whole => variable.domain = Domain::Whole,
                Note::Unit(unit) => variable.unit = Some(unit.into()),
                Note::Continuous => variable.is_continuous = true,
            }
        }
        match self.draft.variables.iter().find(|variable| variable.is_continuous && variable.domain == Domain::Whole) {
            Some(both) => Err(Cause::WholeAndContinuous.in_draft(&self.draft, both.site(), Some(both.name as usize))),
            None => Ok(()),
        }
    }

    /// What has the name that is mentioned at `site`.
    #[inline]
    fn subject(&self, site: Site, name: usize) -> Result<Subject> {
        self.named[name].ok_or_else(|| self.unknown(site, name))
    }

    #[cold]
    fn unknown(&self, site: Site, name: usize) -> SettingError {
        let Draft { names, variables, issues, totals, .. } = &self.draft;
        let known = variables.iter().map(|variable| variable.name).chain(totals.iter().map(|sum| sum.name));
        let known = known.map(|name| name as usize).chain(issues.iter().map(|(name, _)| *name));
        let near = UnknownName::new("variable", names.get(name), known.map(|name| names.get(name))).suggestion;
        let has_only_variables = issues.is_empty() && totals.is_empty();
        let cause = if has_only_variables { Cause::NoOwner(near) } else { Cause::NoSubject(near) };
        cause.in_draft(&self.draft, site, Some(name))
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
        let cause = if is_curve { Cause::TwoCurves } else { Cause::Repeated };
        Err(cause.in_draft(&self.draft, site, Some(name)))
    }

    fn terms(&mut self) -> Result<(Table<Term>, Table<TotalTerm>)> {
        let mut terms = take(&mut self.draft.terms);
        let mut on_totals = Vec::new();
        if !self.draft.totals.is_empty() {
            let total_of = |term: &draft::Term| match self.named[term.name as usize] {
                Some(Subject::Total(total)) => Some(total),
                _ => None,
            };
            on_totals.extend(
                terms.extract_if(.., |term| total_of(term).is_some()).filter_map(|term| {
                    Some(TotalTerm { agent: term.agent, total: total_of(&term)?, curve: term.curve })
                }),
            );
        }
        let on_variable = |draft::Term { agent, name, curve }| {
            Ok(Term { agent, variable: self.variable(Site::Utility(agent.index()), name as usize)?, curve })
        };
        let terms = terms.into_iter().map(on_variable).collect::<Result<_>>()?;
        let Draft { agent_names, variables, totals, .. } = &self.draft;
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
            Subject::Issue(_) => Err(Cause::NeedsOptions.in_draft(&self.draft, site, Some(name))),
            Subject::Total(_) => Err(Cause::TotalOfTotal.in_draft(&self.draft, site, Some(name))),
        }
    }

    fn scores(&self, site: Site, ListedScores { issue: name, scores }: ListedScores) -> Result<(IssueId, Scores)> {
        let error = |cause: Cause| cause.in_draft(&self.draft, site, Some(name));
        let issue = match self.subject(site, name)? {
            Subject::Issue(issue) => issue,
            Subject::Total(_) if matches!(site, Site::Total(_)) => return Err(error(Cause::TotalOfTotal)),
            _ => return Err(error(Cause::NotAnIssue)),
        };
        let known = &self.issues[issue.index()];
        let resolve = |(option, score)| match self.options.get(&(issue, option)) {
            Some(&id) => Ok((id, score)),
            None => {
                let unknown = UnknownName::new("option", self.draft.option_names.get(option), known.options.iter());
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
        let terms = take(&mut self.draft.scores).into_iter().map(|(agent, listed)| {
            self.scores(Site::Utility(agent.index()), listed).map(|(issue, scores)| IssueTerm { agent, issue, scores })
        });
        let size = [self.draft.agent_names.len(), self.issues.len()];
        self.table(Site::Utility, size, terms.collect::<Result<_>>()?, |issue| self.issues[issue].name)
    }

    /// Takes the parts that are totals out of the draft.
    fn total_parts(&mut self) -> Result<Table<TotalPart>> {
        let held = |part: &draft::Part| match self.named[part.name as usize] {
            Some(Subject::Total(held)) if part.is_weight => Some(held),
            _ => None,
        };
        let mut others = take(&mut self.draft.parts);
        let mut parts = Vec::new();
        for part in others.extract_if(.., |part| held(part).is_some()) {
            let error =
                |cause: Cause| cause.in_draft(&self.draft, Site::Total(part.total.index()), Some(part.name as usize));
            if self.draft.is_before_stocks {
                return Err(error(Cause::StockTooEarly));
            }
            let held = held(&part).filter(|&held| held < part.total).ok_or_else(|| error(Cause::LaterTotal))?;
            parts.push(TotalPart { total: part.total, held, weight: part.curve.value(&Rational::ONE) });
        }
        self.draft.parts = others;
        let totals = &self.draft.totals;
        self.table(Site::Total, [totals.len(); 2], parts, |total| totals[total].name)
    }

    fn parts(&mut self) -> Result<Table<Part>> {
        let mut parts = Vec::with_capacity(self.draft.parts.len());
        for draft::Part { total, name, curve, is_weight } in take(&mut self.draft.parts) {
            let site = Site::Total(total.index());
            let variable = self.variable(site, name as usize)?;
            if !curve.is_rational() {
                return Err(Cause::IrrationalPart.in_draft(&self.draft, site, Some(name as usize)));
            }
            parts.push(Part { total, variable, curve, is_weight });
        }
        let Draft { variables, totals, .. } = &self.draft;
        self.table(Site::Total, [totals.len(), variables.len()], parts, |variable| variables[variable].name)
    }

    fn issue_parts(&mut self) -> Result<Table<IssuePart>> {
        let parts = take(&mut self.draft.issue_parts).into_iter().map(|(total, listed)| {
            self.scores(Site::Total(total.index()), listed).map(|(issue, scores)| IssuePart { total, issue, scores })
        });
        let size = [self.draft.totals.len(), self.issues.len()];
        self.table(Site::Total, size, parts.collect::<Result<_>>()?, |issue| self.issues[issue].name)
    }
}

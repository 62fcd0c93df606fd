//! A subproblem as a setting of its own, in which everything keeps its name.

use concessions_model::copy::named_scores;
use concessions_model::walk::Uses;
use concessions_model::{Domain, Limit, Rational, Setting, SettingBuilder, Total, TotalId, VariableId};

use super::Subproblem;

impl Subproblem<'_> {
    /// The smaller setting. What the rest adds to totals is their start.
    pub(super) fn written(&self) -> Setting {
        let Self { setting, scope, counted, .. } = *self;
        let helper = format!("{}rest", self.rest.unused_prefix);
        let mut builder = Setting::builder();
        builder.agent(&helper).veto(false);
        scope.variables.iter().for_each(|&variable| self.write_variable(&mut builder, variable, &helper));
        for &issue in &scope.issues {
            let name = setting.issue_name(issue);
            builder.issue(name, setting.options(issue).map(|option| setting.option_name(issue, option)));
            for term in counted.on_issue(setting, issue) {
                let scores = named_scores(setting, issue, &term.scores);
                builder.agent(setting.agent_name(term.agent)).veto(false).options(name, scores);
            }
        }
        scope.totals.iter().for_each(|&total| self.write_total(&mut builder, total));
        let from_scope = self.write_parts(&mut builder);
        for (&total, from_scope) in scope.totals.iter().zip(from_scope) {
            builder.total(setting.total_name(total)).start(&self.rest.totals[total.index()] - from_scope.value());
        }
        builder.build().expect("a part of a valid setting is valid")
    }

    fn write_variable(&self, builder: &mut SettingBuilder, variable: VariableId, helper: &str) {
        let setting = self.setting;
        let name = setting.variable_name(variable);
        let mut owner = builder.agent(setting.controller(variable).map_or(helper, |owner| setting.agent_name(owner)));
        owner.veto(false).controls_with(name, setting.max(variable).cloned());
        let Uses { in_utilities: _, in_totals, in_interactions: _ } = setting.uses_of(variable);
        // The curves that are left out may be what gave the variable its values. Steps of 0 keep them.
        match setting.domain(variable) {
            Domain::Whole => _ = owner.whole(name),
            _ if in_totals.len() == 0 => {}
            Domain::Continuous => _ = owner.continuous(name),
            Domain::Breakpoints => {
                let zeros = setting.breakpoints(variable).into_iter().map(|x| (x, Rational::ZERO));
                builder.agent(helper).steps(name, zeros);
            }
        }
        for term in self.counted.on_variable(setting, variable) {
            builder.agent(setting.agent_name(term.agent)).veto(false).curve(name, term.curve.clone());
        }
    }

    /// Writes the curves on `total`, and its limits.
    fn write_total(&self, builder: &mut SettingBuilder, total: TotalId) {
        let setting = self.setting;
        let name = setting.total_name(total);
        let terms = self.counted.on_total(setting, total);
        for term in terms.clone() {
            builder.agent(setting.agent_name(term.agent)).veto(false).curve(name, term.curve.clone());
        }
        let mut sum = builder.total(name);
        let [min, max] = Limit::BOTH
            .map(|limit| setting.limit(total, limit).filter(|_| self.limited.binary_search(&total).is_ok()).cloned());
        // A power or a logarithm has no value below 0.
        let floor = terms.clone().any(|term| !term.curve.is_rational()).then_some(Rational::ZERO);
        if let Some(min) = min.max(floor) {
            sum.min(min);
        }
        if let Some(max) = max {
            sum.max(max);
        }
    }

    /// Writes the parts that are in scope. Returns, for each total in scope, what they add to it at `rest`.
    fn write_parts(&self, builder: &mut SettingBuilder) -> Vec<Total> {
        let Self { setting, scope, rest, .. } = *self;
        let mut added = vec![Total::default(); scope.totals.len()];
        // A total may have far more parts than are in scope, so they are found from their variables and issues.
        for &variable in &scope.variables {
            let Uses { in_utilities: _, in_totals, in_interactions: _ } = setting.uses_of(variable);
            for part in in_totals {
                let Ok(place) = scope.totals.binary_search(&part.total) else { continue };
                let mut sum = builder.total(setting.total_name(part.total));
                match part.weight() {
                    Some(weight) => sum.weight(setting.variable_name(variable), weight),
                    None => sum.curve(setting.variable_name(variable), part.curve.clone()),
                };
                part.curve.add_value(&rest.outcome[variable], &mut added[place]);
            }
        }
        for &issue in &scope.issues {
            let Uses { in_utilities: _, in_totals, in_interactions: _ } = setting.uses_of_issue(issue);
            for part in in_totals {
                let Ok(place) = scope.totals.binary_search(&part.total) else { continue };
                let scores = named_scores(setting, issue, &part.scores);
                builder.total(setting.total_name(part.total)).options(setting.issue_name(issue), scores);
                added[place].add(part.scores.value(rest.outcome.choice(issue)));
            }
        }
        added
    }
}

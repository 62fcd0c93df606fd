//! Reading an answer, and checking all of it that needs no proof (Proposition 2).
//!
//! Each field is taken out as it is checked, so one that is left over does not belong with the status.

use std::time::Duration;

use concessions_formats::json::{Object, Value};
use concessions_formats::known_version;

use super::decisions::{by_decision, by_variable, decisions, outcome_of};
use crate::{
    Answer, Bound, Deal, Goal, Method, Objective, Outcome, Rational, Ray, ReadError, Rejection, Setting, TotalId,
    Verdict,
};

impl Answer {
    /// The most digits that are read for `p`, and for `q`, in a number `p/q` of an answer or its proof.
    ///
    /// Solving can make longer numbers than a setting may hold. But the time to reduce a fraction grows with the
    /// square of its length, so without a limit one number could keep a checker busy for hours.
    pub const MAX_DIGITS: usize = concessions_formats::json::MAX_DIGITS;

    /// Reads the JSON form, and checks ranges, feasibility, every stated utility and sum, and that the status fits
    /// the goal and the figures. That nothing is better, or that no deal exists, is a claim for a proof.
    ///
    /// Of the statistics, only the time is kept.
    pub fn from_json(setting: &Setting, text: &str) -> Result<Self, ReadError> {
        let root = Value::root(text)?;
        let mut fields = Fields { setting, root, left: root.object()?, version: setting.version() };
        if let Some(version) = fields.take("version")? {
            fields.version = known_version(&version.number()?).map_err(|cause| version.error(cause))?;
        }
        let status = fields.require("status")?;
        let (goal, objective) = (fields.goal()?, fields.objective()?);
        let methods = [Method::Exact, Method::Fixpoint, Method::Lp];
        let method = fields.choice("method", &methods, |method| method.name())?;
        let verdict = fields.verdict(status, &goal, &objective)?;
        fields.baseline()?;
        let mut answer = Self::new(goal, objective, method, verdict);
        if matches!(answer.verdict, Verdict::Stopped(..)) {
            answer.reason = fields.take("reason")?.map(Value::text).transpose()?.map(String::from);
        }
        if setting.classify().rational().is_err() {
            fields.take("enclosed")?;
        }
        match answer.goal {
            Goal::KalaiSmorodinsky => answer.greatest_gains = fields.greatest_gains()?,
            Goal::Nash | Goal::Leximin | Goal::WelfareThenLeximin => {}
            _ => answer.duals = fields.take("duals")?.map(|duals| fields.duals(duals)).transpose()?,
        }
        if answer.goal == Goal::Welfare {
            answer.alternatives = fields.alternatives(&answer)?;
            answer.prices = fields.take("prices")?.map(|prices| fields.prices(prices)).transpose()?;
        }
        for (key, value) in fields.take("stats")?.map_or(Ok(Vec::new()), Value::object)? {
            if let ("seconds", Ok(seconds)) = (&*key, value.number()) {
                answer.stats.elapsed = Duration::try_from_secs_f64(seconds.to_f64()).unwrap_or_default();
            }
        }
        match fields.left.first() {
            Some((key, value)) => {
                Err(value
                    .error(format_args!("this answer, with the status {}, has no field \"{key}\"", status.text()?)))
            }
            None => Ok(answer),
        }
    }
}

pub(super) struct Fields<'a> {
    pub(super) setting: &'a Setting,
    root: Value<'a>,
    left: Object<'a>,
    version: u32,
}

fn must_equal(stated: Option<Value>, actual: &Rational, what: std::fmt::Arguments) -> Result<(), ReadError> {
    let Some(stated) = stated else { return Ok(()) };
    match stated.number()? {
        number if number == *actual => Ok(()),
        number => Err(stated.error(format_args!("{what} is stated as {number}, but the outcome gives {actual}"))),
    }
}

/// The values, which must all be there.
fn complete<'a, 'n>(
    object: Value,
    values: &[Option<Value<'a>>],
    names: impl Iterator<Item = &'n str>,
) -> Result<Vec<Value<'a>>, ReadError> {
    let missing = |name| object.error(format_args!("there is no entry for \"{name}\""));
    values.iter().zip(names).map(|(value, name)| value.ok_or_else(|| missing(name))).collect()
}

impl<'a> Fields<'a> {
    /// Takes a field out. `null` counts as absent.
    pub(super) fn take(&mut self, name: &str) -> Result<Option<Value<'a>>, ReadError> {
        let found: Vec<_> = self.left.extract_if(.., |(key, _)| key == name).collect();
        match found[..] {
            [_, (_, second), ..] => Err(second.error(format_args!("the field \"{name}\" is given twice"))),
            _ => Ok(found.first().map(|(_, value)| *value).filter(|value| !value.is_null())),
        }
    }

    /// Takes out a field that version 1 lacks.
    pub(super) fn take_new(&mut self, name: &str) -> Result<Option<Value<'a>>, ReadError> {
        if self.version == 1 { Ok(None) } else { self.take(name) }
    }

    pub(super) fn require(&mut self, name: &str) -> Result<Value<'a>, ReadError> {
        self.take(name)?.ok_or_else(|| self.root.error(format_args!("the answer lacks the field \"{name}\"")))
    }

    /// Reads the fields of an inner `object`, of which `read` must leave none. It is called `what` in a message.
    pub(super) fn within<T>(
        &self,
        object: Value<'a>,
        what: &str,
        read: impl FnOnce(&mut Self) -> Result<T, ReadError>,
    ) -> Result<T, ReadError> {
        let mut inner = Self { setting: self.setting, root: object, left: object.object()?, version: self.version };
        let result = read(&mut inner)?;
        inner
            .left
            .first()
            .map_or(Ok(result), |(key, value)| Err(value.error(format_args!("{what} has no field \"{key}\""))))
    }

    /// The one of `choices` that the field names, or the first if it is absent.
    fn choice<T: Clone>(&mut self, field: &str, choices: &[T], name: fn(&T) -> &str) -> Result<T, ReadError> {
        let Some(value) = self.take(field)? else { return Ok(choices[0].clone()) };
        let (text, names) = (value.text()?, choices.iter().map(name).collect::<Vec<_>>());
        let (others, last) = (names[..names.len() - 1].join(", "), names[names.len() - 1]);
        let unknown = || value.error(format_args!("the {field} is \"{text}\", but must be {others} or {last}"));
        choices.iter().find(|choice| name(choice) == text).cloned().ok_or_else(unknown)
    }

    fn goal(&mut self) -> Result<Goal, ReadError> {
        let goals = [Goal::Welfare, Goal::Feasible, Goal::Maximal, Goal::Nash, Goal::Leximin, Goal::KalaiSmorodinsky];
        let goal = self.choice("goal", if self.version == 1 { &goals[..3] } else { &goals }, |goal| goal.name())?;
        if goal != Goal::Welfare {
            return Ok(goal);
        }
        match self.take_new("then")? {
            Some(then) if then.text()? == Goal::Leximin.name() => Ok(Goal::WelfareThenLeximin),
            Some(then) => Err(then.error("only leximin can follow the goal welfare")),
            None => self.take("at_least")?.map_or(Ok(goal), |least| least.number().map(Goal::AtLeast)),
        }
    }

    fn objective(&mut self) -> Result<Objective, ReadError> {
        let Some(object) = self.take("weights")? else { return Ok(Objective::default()) };
        let weights = object.object()?.into_iter().map(|(name, weight)| Ok((name, weight.number()?)));
        let weights = weights.collect::<Result<Vec<_>, ReadError>>()?;
        Objective::weighted(self.setting, weights).map_err(|error| object.error(error))
    }

    fn verdict(&mut self, status: Value, goal: &Goal, objective: &Objective) -> Result<Verdict, ReadError> {
        let name = status.text()?;
        match (&*name, goal) {
            ("optimal", _) if goal.is_fair() => Ok(Verdict::Optimal(self.deal(objective)?)),
            ("optimal", Goal::Welfare | Goal::WelfareThenLeximin) => {
                let deal = self.deal(objective)?;
                must_equal(self.take("bound")?, &objective.value(&deal), format_args!("the optimum's bound"))?;
                Ok(Verdict::Optimal(deal))
            }
            ("maximal", Goal::Maximal) => Ok(Verdict::Maximal(self.deal(objective)?)),
            ("found", Goal::Feasible) => match self.deal(objective)? {
                deal if deal.outcome().is_trivial(self.setting) => Err(status.error(Rejection::Trivial)),
                deal => Ok(Verdict::Found(deal)),
            },
            ("found", Goal::AtLeast(target)) => {
                let deal = self.deal(objective)?;
                match objective.value(&deal) {
                    value if value < *target => {
                        Err(status.error(format_args!("the outcome gives {value}, short of {target}")))
                    }
                    _ => Ok(Verdict::Found(deal)),
                }
            }
            ("none", Goal::Feasible) => Ok(Verdict::None),
            ("none", _) => {
                match (Deal::baseline(self.setting), goal) {
                    (None, _) => Ok(Verdict::None),
                    (Some(deal), Goal::AtLeast(target)) if objective.value(&deal) < *target => Ok(Verdict::None),
                    (_, Goal::AtLeast(target)) => Err(status
                        .error(format_args!("the status is none, but the default outcome gives at least {target}"))),
                    _ => Err(status.error("the status is none, but the default outcome is feasible")),
                }
            }
            ("unbounded", _) if !matches!(goal, Goal::Feasible | Goal::AtLeast(_)) => {
                self.ray().map(Verdict::Unbounded)
            }
            ("within_gap" | "unattained", _) => {
                let deal = self.deal(objective)?;
                match self.bound(Some(&deal), goal, objective)? {
                    Bound::Unknown => Err(status.error("the answer lacks the field \"bound\"")),
                    bound if name == "within_gap" => Ok(Verdict::WithinGap(deal, bound)),
                    Bound::Value(bound) if bound == objective.value(&deal) => {
                        Err(status.error("the status is unattained, but the outcome attains the bound"))
                    }
                    bound => Ok(Verdict::Unattained(deal, bound)),
                }
            }
            ("stopped", _) => {
                let has_deal = self.left.iter().any(|(key, _)| key == "outcome");
                let deal = has_deal.then(|| self.deal(objective)).transpose()?;
                let bound = self.bound(deal.as_ref(), goal, objective)?;
                Ok(Verdict::Stopped(deal, bound))
            }
            (_, Goal::AtLeast(_)) => Err(status.error(format_args!("\"{name}\" is not a status for at_least"))),
            _ => Err(status.error(format_args!("\"{name}\" is not a status for the goal {}", goal.name()))),
        }
    }

    fn each_agent(&self, object: Value<'a>) -> Result<Vec<Value<'a>>, ReadError> {
        let setting = self.setting;
        let values = object.by_name(setting.agents().len(), |name| setting.agent(name).map(|agent| agent.index()))?;
        complete(object, &values, setting.agents().map(|agent| setting.agent_name(agent)))
    }

    fn outcome(&self, object: Value<'a>) -> Result<Outcome, ReadError> {
        let values = by_decision(self.setting, object)?;
        complete(object, &values, decisions(self.setting))?;
        outcome_of(self.setting, object, &values)
    }

    fn feasible(&mut self, field: &str) -> Result<Deal, ReadError> {
        let object = self.require(field)?;
        let deal = Deal::new(self.setting, self.outcome(object)?);
        deal.map_err(|why| object.error(format_args!("the outcome is not feasible: {why}")))
    }

    /// Checks the field `totals`, if it is there.
    fn totals(&mut self, actual: &[Rational]) -> Result<(), ReadError> {
        let (setting, Some(object)) = (self.setting, self.take_new("totals")?) else { return Ok(()) };
        let names = || setting.totals().map(|total| setting.total_name(total));
        let stated = object.by_name(actual.len(), |name| setting.total(name).map(|total| total.index()))?;
        for ((stated, name), actual) in complete(object, &stated, names())?.into_iter().zip(names()).zip(actual) {
            must_equal(Some(stated), actual, format_args!("the total \"{name}\""))?;
        }
        Ok(())
    }

    /// Checks the field `baseline`, if it is there.
    fn baseline(&mut self) -> Result<(), ReadError> {
        let (setting, Some(object)) = (self.setting, self.take_new("baseline")?) else { return Ok(()) };
        self.within(object, "a baseline", |inner| {
            let stated = inner.require("outcome")?;
            let outcome = inner.outcome(stated)?;
            if setting.baseline().as_ref() != Some(&outcome) {
                return Err(stated.error("this is not the setting's baseline"));
            }
            must_equal(
                inner.take("tolerance")?,
                setting.baseline_tolerance(),
                format_args!("the baseline's tolerance"),
            )?;
            inner.totals(&outcome.totals(setting))?;
            let welfare = outcome.utilities(setting).into_iter().sum();
            must_equal(inner.take("welfare")?, &welfare, format_args!("the baseline's welfare"))
        })
    }

    /// The outcome, with every figure that is stated about it.
    pub(super) fn deal(&mut self, objective: &Objective) -> Result<Deal, ReadError> {
        let deal = self.feasible("outcome")?;
        if let Some(object) = self.take("utilities")? {
            for (agent, stated) in self.setting.agents().zip(self.each_agent(object)?) {
                let (name, utility) = (self.setting.agent_name(agent), &deal.utilities()[agent.index()]);
                must_equal(Some(stated), utility, format_args!("the utility of \"{name}\""))?;
            }
        }
        if let Some(object) = self.take_new("gains")? {
            for (agent, stated) in self.setting.agents().zip(self.each_agent(object)?) {
                let (name, gain) = (self.setting.agent_name(agent), deal.gain(self.setting, agent));
                must_equal(Some(stated), &gain, format_args!("the gain of \"{name}\""))?;
            }
        }
        if let Some(stated) = self.take_new("outvoted")? {
            let mut names = stated.items()?.into_iter().map(Value::text).collect::<Result<Vec<_>, _>>()?;
            let mut outvoted: Vec<_> =
                deal.outvoted(self.setting).into_iter().map(|a| self.setting.agent_name(a)).collect();
            names.sort();
            outvoted.sort();
            if names != outvoted {
                return Err(stated.error("these are not the agents whom the outcome outvotes"));
            }
        }
        self.totals(deal.totals())?;
        must_equal(self.take("welfare")?, deal.welfare(), format_args!("the welfare"))?;
        must_equal(self.take("objective")?, &objective.value(&deal), format_args!("the objective"))?;
        Ok(deal)
    }

    /// A bound, which neither `deal` nor the default outcome may exceed.
    fn bound(&mut self, deal: Option<&Deal>, goal: &Goal, objective: &Objective) -> Result<Bound, ReadError> {
        match self.proven(goal)? {
            Bound::Unknown if !goal.is_fair() => {}
            proven => return Ok(proven),
        }
        let at_least = |stated: Value, reached: Option<Rational>| match (stated.number()?, reached) {
            (bound, Some(reached)) if bound < reached => {
                Err(stated.error(format_args!("the bound is {bound}, but an outcome reaches {reached}")))
            }
            (bound, _) => Ok(bound),
        };
        if let Some(stated) = self.take("bound")? {
            let default = Deal::baseline(self.setting);
            let reached = deal.into_iter().chain(&default).map(|deal| objective.value(deal)).max();
            return at_least(stated, reached).map(Bound::Value);
        }
        let Some(object) = self.take("upper")? else { return Ok(Bound::Unknown) };
        let upper = self.setting.variables().zip(by_variable(self.setting, object)?).map(|(variable, stated)| {
            let reached = Some(deal.map_or(Rational::ZERO, |deal| deal.outcome()[variable].clone()));
            stated.filter(|stated| !stated.is_null()).map(|stated| at_least(stated, reached)).transpose()
        });
        upper.collect::<Result<_, _>>().map(Bound::Outcome)
    }

    fn ray(&mut self) -> Result<Ray, ReadError> {
        let (object, mut direction) = (self.require("direction")?, Vec::new());
        for (variable, stated) in self.setting.variables().zip(by_variable(self.setting, object)?) {
            let Some(stated) = stated else { continue };
            let (name, rate) = (self.setting.variable_name(variable), stated.number()?);
            if !rate.is_positive() || self.setting.max(variable).is_some() {
                return Err(stated.error(format_args!("to grow, \"{name}\" needs a positive rate and no max")));
            }
            if self.setting.keeps_to_breakpoints(variable) {
                return Err(stated.error(format_args!("\"{name}\" takes only its breakpoints, so it cannot grow")));
            }
            direction.push((variable, rate));
        }
        if direction.is_empty() {
            return Err(object.error("the status is unbounded, but no variable grows"));
        }
        Ok(Ray::new(self.feasible("from")?, direction))
    }

    fn prices(&self, object: Value<'a>) -> Result<Vec<(TotalId, Rational)>, ReadError> {
        let setting = self.setting;
        let stated = object.by_name(setting.totals().len(), |name| setting.total(name).map(|total| total.index()))?;
        let priced = setting.totals().zip(stated).filter_map(|(total, price)| Some((total, price?)));
        priced.map(|(total, price)| Ok((total, price.number()?))).collect()
    }

    fn duals(&self, object: Value<'a>) -> Result<Vec<Rational>, ReadError> {
        let dual = |stated: Value| match stated.number()? {
            dual if dual.is_negative() => Err(stated.error(format_args!("a dual is {dual}, but none can be negative"))),
            dual => Ok(dual),
        };
        self.each_agent(object)?.into_iter().map(dual).collect()
    }
}

//! The JSON form of an answer. Every figure outside `stats` is an exact rational in a string.

use concessions_formats::json::in_rows;
use serde::ser::{Serialize, SerializeMap, Serializer};

use crate::{Answer, Bound, Deal, Goal, Outcome, Rational, Setting, Stats, Verdict};

impl Answer {
    /// The JSON form, ending in a newline. `setting` must be the one that was solved.
    pub fn to_json(&self, setting: &Setting) -> String {
        in_rows(&Written(self, setting))
    }
}

impl Outcome {
    /// Serialises as the `outcome` of an answer: each variable's value and each issue's option, by name.
    pub fn by_name<'a>(&'a self, setting: &'a Setting) -> impl Serialize + 'a {
        #[derive(serde::Serialize)]
        #[serde(untagged)]
        enum Value<'a> {
            Amount(&'a Rational),
            Option(&'a str),
        }
        let values =
            setting.variables().map(|variable| (setting.variable_name(variable), Value::Amount(&self[variable])));
        let choice = |issue| (setting.issue_name(issue), Value::Option(setting.option_name(issue, self.choice(issue))));
        Entries(values.chain(setting.issues().map(choice)))
    }

    /// Serialises as the `baseline` of an answer: its `outcome`, any `tolerance`, its `totals` and `welfare`.
    pub fn summary<'a>(&'a self, setting: &'a Setting) -> impl Serialize + 'a {
        #[derive(serde::Serialize)]
        struct Summary<'a, O, T> {
            outcome: O,
            #[serde(skip_serializing_if = "Option::is_none")]
            tolerance: Option<&'a Rational>,
            totals: T,
            welfare: Rational,
        }
        let welfare = self.utilities(setting).into_iter().sum();
        let totals = Entries(setting.totals().map(|total| setting.total_name(total)).zip(self.totals(setting)));
        let tolerance = Some(setting.baseline_tolerance()).filter(|tolerance| tolerance.is_positive());
        Summary { outcome: self.by_name(setting), tolerance, totals, welfare }
    }
}

impl Deal {
    /// Serialises as one of several deals: its `outcome`, `utilities` and `welfare`.
    pub fn summary<'a>(&'a self, setting: &'a Setting) -> impl Serialize + 'a {
        #[derive(serde::Serialize)]
        struct Summary<'a, O, U> {
            outcome: O,
            utilities: U,
            welfare: &'a Rational,
        }
        let utilities = Entries(setting.agents().map(|agent| setting.agent_name(agent)).zip(self.utilities()));
        Summary { outcome: self.outcome().by_name(setting), utilities, welfare: self.welfare() }
    }
}

impl Stats {
    /// Serialises as the `stats` of an answer.
    #[doc(hidden)]
    pub fn by_name(&self) -> impl Serialize + '_ {
        WrittenStats(self)
    }
}

/// What is proven of a fair goal.
#[derive(serde::Serialize)]
#[serde(untagged)]
enum Proven<'a> {
    Product { gainers: usize, product: &'a Option<Rational> },
    Ranked { settled: usize, next: &'a Option<Rational> },
}

fn totals<'a>(setting: &'a Setting, values: &'a [Rational]) -> impl Serialize + 'a {
    Entries(setting.totals().map(|total| setting.total_name(total)).zip(values))
}

struct Written<'a>(&'a Answer, &'a Setting);

/// A map whose entries are made as they are written.
struct Entries<I>(I);

impl<'a, V: Serialize, I: Iterator<Item = (&'a str, V)> + Clone> Serialize for Entries<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.clone())
    }
}

impl Serialize for Written<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(answer, setting) = *self;
        let agents = || setting.agents().map(|agent| setting.agent_name(agent));
        let variables = || setting.variables().map(|variable| setting.variable_name(variable));
        let mut map = serializer.serialize_map(None)?;
        let version = answer.version(setting);
        map.serialize_entry("version", &version)?;
        map.serialize_entry("goal", answer.goal.name())?;
        if let Goal::AtLeast(target) = &answer.goal {
            map.serialize_entry("at_least", target)?;
        }
        if answer.goal == Goal::WelfareThenLeximin {
            map.serialize_entry("then", Goal::Leximin.name())?;
        }
        if !answer.objective.is_welfare() {
            let weights = agents().zip(setting.agents().map(|agent| answer.objective.weight(agent)));
            map.serialize_entry("weights", &Entries(weights.filter(|(_, weight)| **weight != Rational::ONE)))?;
        }
        map.serialize_entry("status", answer.verdict.status())?;
        if let Some(reason) = &answer.reason {
            map.serialize_entry("reason", reason)?;
        }
        if setting.classify().rational().is_err() {
            map.serialize_entry("enclosed", &true)?;
        }
        map.serialize_entry("method", answer.method.name())?;
        if let Some(deal) = answer.deal() {
            map.serialize_entry("welfare", deal.welfare())?;
            if !answer.objective.is_welfare() {
                map.serialize_entry("objective", &answer.objective.value(deal))?;
            }
        }
        if let Some(bound) = answer.bound() {
            map.serialize_entry("bound", &bound)?;
        }
        match answer.verdict.bound() {
            Some(&Bound::Product { gainers, ref most }) => {
                map.serialize_entry("proven", &Proven::Product { gainers, product: most })?;
            }
            Some(&Bound::Ranked { settled, ref next }) => {
                map.serialize_entry("proven", &Proven::Ranked { settled, next })?
            }
            _ => {}
        }
        if let Some(deal) = answer.deal() {
            map.serialize_entry("outcome", &deal.outcome().by_name(setting))?;
            if version > 1 {
                map.serialize_entry("totals", &totals(setting, deal.totals()))?;
            }
            map.serialize_entry("utilities", &Entries(agents().zip(deal.utilities())))?;
            if version > 1 {
                map.serialize_entry("gains", &Entries(agents().zip(setting.agents().map(|a| deal.gain(setting, a)))))?;
            }
            if !setting.quorums().is_empty() {
                let outvoted: Vec<_> = deal.outvoted(setting).into_iter().map(|a| setting.agent_name(a)).collect();
                map.serialize_entry("outvoted", &outvoted)?;
            }
        }
        if let Some(greatest) = &answer.greatest_gains {
            let named = greatest.iter().map(|(agent, gain)| (setting.agent_name(*agent), gain));
            map.serialize_entry("greatest_gains", &Entries(named))?;
        }
        if let Some(deals) = &answer.alternatives {
            map.serialize_entry("alternatives", &deals.iter().map(|deal| deal.summary(setting)).collect::<Vec<_>>())?;
        }
        if let Some(baseline) = setting.stated_baseline() {
            map.serialize_entry("baseline", &baseline.summary(setting))?;
        }
        if let Some(Bound::Outcome(upper)) = answer.verdict.bound() {
            map.serialize_entry("upper", &Entries(variables().zip(upper)))?;
        }
        if let Verdict::Unbounded(ray) = &answer.verdict {
            let rates = ray.direction.iter().map(|(variable, rate)| (setting.variable_name(*variable), rate));
            map.serialize_entry("direction", &Entries(rates))?;
            map.serialize_entry("from", &ray.from.outcome().by_name(setting))?;
        }
        if let Some(duals) = &answer.duals {
            map.serialize_entry("duals", &Entries(agents().zip(duals)))?;
        }
        if let Some(prices) = &answer.prices {
            let named = prices.iter().map(|(total, price)| (setting.total_name(*total), price));
            map.serialize_entry("prices", &Entries(named))?;
        }
        map.serialize_entry("stats", &WrittenStats(&answer.stats))?;
        map.end()
    }
}

struct WrittenStats<'a>(&'a Stats);

impl Serialize for WrittenStats<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("seconds", &self.0.elapsed.as_secs_f64())?;
        self.0.counts.iter().try_for_each(|(name, count)| map.serialize_entry(name, count))?;
        map.end()
    }
}

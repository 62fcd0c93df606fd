//! A world as a setting. Its names are `a0`, `x0`, `i0`, `t0` and `o0`, and so on.

use concessions_model::{Curve, Outcome, Rational, Setting, SettingBuilder};

use super::{Item, Point, Shape, Test, World};

impl Shape {
    fn curve(&self) -> Curve {
        match self {
            Self::Steps(values) => Curve::steps((1..).zip(values.iter().copied())).unwrap(),
            Self::Parabola(a, b) => Curve::quadratic(*a, *b),
            Self::Kinked(_, at, _) => Curve::linear([*at, at + 1].map(|x| (x, self.at(x)))).unwrap(),
            Self::Sum(parts) => Curve::sum(parts.iter().map(Self::curve)),
        }
    }
}

fn scores(figures: &[i64]) -> impl Iterator<Item = (String, i64)> {
    figures.iter().enumerate().map(|(option, &figure)| (format!("o{option}"), figure))
}

impl Point {
    /// `outcome`, whose values must be whole.
    pub fn of(outcome: &Outcome) -> Self {
        let values = outcome.values().iter().map(|x| x.to_i64().expect("the value is whole")).collect();
        Self { values, choices: outcome.choices().iter().map(|option| option.index()).collect() }
    }
}

impl World {
    /// The setting, with the same order of agents, variables, issues and totals.
    pub fn setting(&self) -> Setting {
        self.builder().build().unwrap_or_else(|error| panic!("{error}\n{self:?}"))
    }

    /// The same before it is built.
    pub fn builder(&self) -> SettingBuilder {
        let mut builder = Setting::builder();
        (0..self.agents.len()).for_each(|agent| self.write_agent(agent, &mut builder));
        for (number, variable) in self.variables.iter().enumerate() {
            let name = format!("x{number}");
            match (variable.owner.map(|owner| format!("a{owner}")), variable.is_whole) {
                (Some(owner), true) => _ = builder.agent(owner).controls_up_to(&name, variable.max).whole(&name),
                (Some(owner), false) => _ = builder.agent(owner).controls_up_to(&name, variable.max),
                (None, true) => _ = builder.variable(name).max(variable.max).whole(),
                (None, false) => _ = builder.variable(name).max(variable.max),
            }
        }
        for (issue, &options) in self.issues.iter().enumerate() {
            builder.issue(format!("i{issue}"), (0..options).map(|option| format!("o{option}")));
        }
        (0..self.totals.len()).for_each(|total| self.write_total(total, &mut builder));
        for (votes, min) in &self.quorums {
            builder.quorum(votes.iter().map(|(agent, votes)| (format!("a{agent}"), *votes)), *min);
        }
        if let Some(Point { values, choices }) = &self.baseline {
            let mut baseline = builder.baseline();
            values.iter().enumerate().for_each(|(variable, &x)| _ = baseline.value(format!("x{variable}"), x));
            for (issue, option) in choices.iter().enumerate() {
                baseline.option(format!("i{issue}"), format!("o{option}"));
            }
        }
        builder
    }

    fn write_agent(&self, number: usize, builder: &mut SettingBuilder) {
        let (agent, mut own) = (&self.agents[number], builder.agent(format!("a{number}")));
        own.veto(agent.has_veto);
        agent.reserve.into_iter().for_each(|reserve| _ = own.reserve(reserve));
        for item in &agent.items {
            match item {
                Item::Variable(variable, shape) => own.curve(format!("x{variable}"), shape.curve()),
                Item::Issue(issue, figures) => own.options(format!("i{issue}"), scores(figures)),
                Item::Total(total, shape) => own.curve(format!("t{total}"), shape.curve()),
                Item::Weight(..) | Item::Stock(..) => unreachable!("only totals have weights"),
            };
        }
        for (tests, worth) in &agent.interactions {
            let mut interaction = own.interaction(*worth);
            for test in tests {
                match test {
                    Test::Range(variable, from, below) => {
                        interaction.range(format!("x{variable}"), from.map(Rational::from), below.map(Rational::from))
                    }
                    Test::Options(issue, options) => {
                        interaction.options(format!("i{issue}"), options.iter().map(|option| format!("o{option}")))
                    }
                };
            }
        }
    }

    fn write_total(&self, number: usize, builder: &mut SettingBuilder) {
        let (total, mut own) = (&self.totals[number], builder.total(format!("t{number}")));
        own.start(total.start);
        total.min.into_iter().for_each(|min| _ = own.min(min));
        total.max.into_iter().for_each(|max| _ = own.max(max));
        total.binds.iter().for_each(|agent| _ = own.binds(format!("a{agent}")));
        for item in &total.items {
            match item {
                Item::Variable(variable, shape) => own.curve(format!("x{variable}"), shape.curve()),
                Item::Weight(variable, weight) => own.weight(format!("x{variable}"), *weight),
                Item::Issue(issue, figures) => own.options(format!("i{issue}"), scores(figures)),
                Item::Stock(held, weight) => own.weight(format!("t{held}"), *weight),
                Item::Total(..) => unreachable!("only agents have curves on totals"),
            };
        }
    }
}

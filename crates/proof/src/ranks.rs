//! That a deal is leximin, as one claim about a best value for each of its distinct gains.
//!
//! A deal that beats it has the same least gains up to some level, and fewer parties at that level. So it keeps each
//! sum `Σ min(gain, v)` up to there, and has a greater sum of its k least gains, where k parties are at or below the
//! level. That sum is the most that `k·t - Σ max(0, t - gain)` comes to for any t (Ogryczak and Śliwiński). Further
//! variables and agents say all this in straight lines.

use concessions_model::{AgentId, Answer, Curve, Deal, Goal, Objective, Rational, Setting, SettingBuilder};

use crate::error::Error;
use crate::lower::Lowering;
use crate::rebuild::fresh_prefix;

/// No deal of `setting` has an `objective` above `most`.
pub struct Stage {
    /// The answer's setting with further variables and agents.
    pub setting: Setting,
    /// What one of those agents has.
    pub objective: Objective,
    /// What the answer's deal comes to.
    pub most: Rational,
}

/// The claims that make `deal` the leximin one, among all deals or among those that tie with it for the objective.
pub fn stages<'a>(
    setting: &'a Setting,
    answer: &'a Answer,
    deal: &'a Deal,
) -> impl Iterator<Item = Result<Stage, Error>> + 'a {
    let parties = setting.parties();
    let mut gains: Vec<_> = parties.iter().map(|&agent| deal.gain(setting, agent)).collect();
    gains.sort();
    let least = gains.first().cloned().unwrap_or_default();
    let heights: Vec<_> = gains.iter().map(|gain| gain - &least).collect();
    let ends: Vec<_> = (1..=gains.len()).filter(|&count| gains.get(count) != Some(&gains[count - 1])).collect();
    let held = (answer.goal == Goal::WelfareThenLeximin).then_some(&answer.objective);
    let ranks = Ranks { setting, deal, held, prefix: fresh_prefix(setting), parties, least, heights };
    ends.into_iter().map(move |count| ranks.stage(count))
}

struct Ranks<'a> {
    setting: &'a Setting,
    deal: &'a Deal,
    /// The objective, if deals must tie for it.
    held: Option<&'a Objective>,
    prefix: String,
    parties: Vec<AgentId>,
    least: Rational,
    /// The gains less the least, in increasing order.
    heights: Vec<Rational>,
}

impl Ranks<'_> {
    fn name(&self, kind: &str, number: usize) -> String {
        format!("{}{kind} {number}", self.prefix)
    }

    /// The claim for the `count` least gains.
    fn stage(&self, count: usize) -> Result<Stage, Error> {
        let Self { setting, parties, heights, .. } = self;
        let mut lowering = Lowering::new(setting)?;
        if self.least.is_negative() {
            // The floors below lie under the reserves, so the vetoes need rows of their own.
            parties.iter().filter(|&&party| setting.has_veto(party)).for_each(|&party| _ = lowering.add_mirror(party));
        }
        let mut builder = lowering.into_builder();
        let cap =
            heights.get(count).cloned().unwrap_or_else(|| &heights[count - 1] * Rational::from(2) + Rational::ONE);
        let (judge, level) = (self.name("judge", 0), self.name("level", 0));
        builder.agent(&judge).veto(false).controls_up_to(&level, &cap).curve(&level, Curve::line(count.into()));
        for (number, &party) in parties.iter().enumerate() {
            let [claim, shortfall, row] = ["claim", "shortfall", "row"].map(|kind| self.name(kind, number));
            let mut owner = builder.agent(&judge);
            owner.controls_with(&claim, self.held.is_none().then(|| cap.clone()));
            owner.controls_up_to(&shortfall, &cap).curve(&shortfall, Curve::line((-1).into()));
            let reserve = setting.reserve(party) + &self.least;
            builder
                .agent(setting.agent_name(party))
                .veto(true)
                .reserve(reserve)
                .curve(&claim, Curve::line((-1).into()));
            for (variable, slope) in [(&claim, 1), (&shortfall, 1), (&level, -1)] {
                builder.agent(&row).reserve(0).curve(variable, Curve::line(slope.into()));
            }
        }
        for (number, height) in heights[..count].chunk_by(|a, b| a == b).map(|level| &level[0]).enumerate().skip(1) {
            let up_to = Curve::linear([(height, height), (&(height + height), height)]).expect("it is positive");
            let mut row = builder.agent(self.name("kept", number));
            row.reserve(heights.iter().map(|other| other.min(height)).sum::<Rational>());
            (0..parties.len()).for_each(|party| _ = row.curve(self.name("claim", party), up_to.clone()));
        }
        self.held.inspect(|objective| self.hold(&mut builder, objective));
        let variant = builder.build().expect("a copy with further lines is valid");
        let weights =
            variant.agents().map(|agent| variant.agent_name(agent)).map(|name| (name, i32::from(name == judge)));
        let objective = Objective::weighted(&variant, weights).expect("each agent has one weight");
        Ok(Stage { setting: variant, objective, most: heights[..count].iter().sum() })
    }

    /// Adds the row that keeps `objective`. An agent who is no party claims what it has more, or less, than in the deal.
    fn hold(&self, builder: &mut SettingBuilder, objective: &Objective) {
        let (setting, judge, row) = (self.setting, self.name("judge", 0), self.name("held", 0));
        let mut floor = Rational::ZERO;
        for (number, &party) in self.parties.iter().enumerate() {
            floor += objective.weight(party) * (self.deal.gain(setting, party) - &self.least);
            builder.agent(&row).curve(self.name("claim", number), Curve::line(objective.weight(party).clone()));
        }
        for agent in setting.agents().filter(|&agent| !setting.is_party(agent)) {
            let name = setting.agent_name(agent);
            builder.agent(name).veto(true).reserve(&self.deal.utilities()[agent.index()]);
            for (kind, sign) in [("more", Rational::ONE), ("less", -Rational::ONE)] {
                let claim = self.name(kind, agent.index());
                builder.agent(&judge).controls(&claim);
                builder.agent(name).curve(&claim, Curve::line(-&sign));
                builder.agent(&row).curve(&claim, Curve::line(sign * objective.weight(agent)));
            }
        }
        builder.agent(&row).reserve(floor);
    }
}

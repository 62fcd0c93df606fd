//! The deals of the several goals, side by side.

use std::time::Duration;

use concessions::model::AgentId;
use concessions::{Answer, Deal, Explanation, Front, Goal, Options, Setting, Verdict};

use super::html::Page;
use super::plot;
use crate::show::fair;
use crate::show::precision::Precision;
use crate::show::table::{Align, Table};
use crate::show::words::list;

/// Goals are compared for up to this many agents with a veto.
const MOST_PARTIES: usize = 40;
/// How long each further goal, and the front, may take.
const PATIENCE: Duration = Duration::from_secs(5);
/// The most points of a front that are drawn.
const MOST_POINTS: usize = 2000;
/// The size of a front's sample.
const SAMPLE: usize = 41;

#[derive(Default)]
pub struct Comparison {
    /// Each with a short title. All have deals.
    answers: Vec<(&'static str, Answer)>,
    /// The goals that gave no deal.
    missing: Vec<&'static str>,
    /// For two parties.
    front: Option<Front>,
}

fn title(answer: &Answer) -> &'static str {
    match answer.goal {
        Goal::Nash => "Nash",
        Goal::Leximin => "Leximin",
        Goal::KalaiSmorodinsky => "Kalai–Smorodinsky",
        Goal::Welfare if answer.objective.is_welfare() => "Best welfare",
        _ => "This deal",
    }
}

impl Comparison {
    /// Answers the goals that `explanation` has not, unless there is nothing to share out.
    pub fn new(setting: &Setting, explanation: &Explanation, options: &Options) -> Self {
        let (mut comparison, count) = (Self::default(), setting.parties().len());
        let efficient = explanation.efficient();
        let Some(start) = efficient.deal().filter(|_| (2..=MOST_PARTIES).contains(&count)) else { return comparison };
        let briefly =
            || options.clone().with_stop(options.stop.clone().after(PATIENCE)).with_start(start.outcome().clone());
        comparison.add(&explanation.best);
        comparison.add(efficient);
        for goal in
            [Goal::Nash, Goal::Leximin, Goal::KalaiSmorodinsky].iter().filter(|&goal| *goal != explanation.best.goal)
        {
            match concessions::solve(setting, goal, &briefly()) {
                Ok(answer) if answer.deal().is_some() => comparison.add(&answer),
                _ => comparison.missing.push(goal.name()),
            }
        }
        if count == 2 {
            let front = |limit| concessions::front(setting, limit, &briefly()).ok();
            comparison.front = match front(Some(SAMPLE)) {
                Some(cut) if cut.is_stopped && cut.kind != concessions::FrontKind::Sample => front(Some(MOST_POINTS)),
                front => front,
            };
        }
        comparison
    }

    fn add(&mut self, answer: &Answer) {
        if answer.deal().is_some() && self.answers.iter().all(|(known, _)| *known != title(answer)) {
            self.answers.push((title(answer), answer.clone()));
        }
    }

    fn deals(&self) -> impl Iterator<Item = (&'static str, &Answer, &Deal)> + Clone {
        self.answers.iter().filter_map(|(title, answer)| Some((*title, answer, answer.deal()?)))
    }

    pub(super) fn draw(&self, page: &mut Page, setting: &Setting) {
        if self.deals().all(|(_, _, deal)| deal.outcome().is_trivial(setting)) {
            return;
        }
        page.paragraph(
            "",
            "What each agent gains in each goal's deal. Nash has the greatest product of the gains. Leximin makes the least \
             gain greatest, and Kalai–Smorodinsky the least share of what an agent could gain at most.",
        );
        page.long_table(|rows| self.gains(setting, rows), None);
        let is_stopped = |(_, answer): &&(_, Answer)| matches!(answer.verdict, Verdict::Stopped(..));
        let stopped: Vec<_> = self.answers.iter().filter(is_stopped).map(|(title, _)| *title).collect();
        for (what, names) in
            [("The best found before a stop, and not proven", &stopped), ("No deal was found for", &self.missing)]
        {
            if !names.is_empty() {
                page.paragraph("note", &format!("{what}: {}.", list(names.iter().copied())));
            }
        }
        if let Some(front) = self.front.as_ref().filter(|front| !front.deals.is_empty()) {
            let marked: Vec<_> = self.deals().map(|(title, _, deal)| (title, deal)).collect();
            page.markup(&plot::front(setting, front, &marked, &fair::front(setting, front)));
        }
    }

    /// A row for each agent, and a last one for the welfare.
    fn gains(&self, setting: &Setting, limit: usize) -> Table {
        let agent = |row: usize| (row < setting.agents().len()).then(|| AgentId::new(row));
        let gains = |agent| self.deals().map(move |(_, _, deal)| deal.gain(setting, agent));
        let spread =
            |row| agent(row).map(|agent| gains(agent).max().zip(gains(agent).min()).map(|(most, least)| most - least));
        let table = Table::largest(0..=setting.agents().len(), limit, |row| (agent(row).is_none(), spread(row)))
            .kept("whose gains differ most")
            .names("Agent", |row| agent(row).map_or("Welfare", |agent| setting.agent_name(agent)));
        let add = |table: Table, (title, answer, deal): (&str, &Answer, &Deal)| {
            let precision = Precision::of(setting, &answer.verdict);
            table.column(title, Align::Number, |row| match agent(row) {
                Some(agent) => precision.gain(setting, deal.outcome(), agent, &deal.gain(setting, agent)),
                None => precision.amount(deal.welfare()),
            })
        };
        self.deals().fold(table, add).in_unit("Figures", setting)
    }
}

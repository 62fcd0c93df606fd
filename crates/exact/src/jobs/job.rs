//! One job: what travels to a worker, what happens there, and what comes back.

use std::time::{Duration, Instant};

use concessions_model::flat::{Flat, Links};
use concessions_model::{Answer, Goal, Objective, Options, Rational, Setting, VariableId, Verdict};
use serde::{Deserialize, Serialize};

use super::rounds::Pace;
use super::text;
use crate::compile::{self, Measure, Model, Scope};
use crate::error::{self, Error};
use crate::query::{Query, Work};
use crate::run::{Config, Run};
use crate::search::Search;
use crate::session::{self, Session};
use crate::target::Target;
use crate::technique::Technique::{self, *};
use crate::{coarse, strategy, tree};

/// What these gain on the whole, each part would have to gain again, or could not.
const INDIVISIBLE: [Technique; 5] = [Groups, Copies, Symmetry, FirstOrder, BranchAndCut];
/// The division keeps the falling target, so a part runs rounds of its own only for this much work, in which they teach
/// the pseudo-costs.
const DESCENT: Work = 50_000_000;
/// No problem is forked whose tableau has more entries.
const LARGEST_TABLEAU: usize = 1 << 22;

/// A place at which a quantity's values are parted: those below it, and the rest.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Border {
    pub quantity: usize,
    #[serde(with = "text")]
    pub at: Rational,
}

/// What a job is to prove.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) enum Claim {
    Nothing,
    Answer,
    /// That no outcome is feasible, which a proof states with no objective.
    NoOutcome,
}

/// What a job is to do with its part.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) enum Task {
    Search,
    /// Look for good deals in it for a while. The others' jobs look only near the bound, and would pass them by.
    Scout,
    Split,
    /// Another job is searching it, and goes on.
    SplitMeanwhile,
}

/// The value above which the jobs of a round look.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Aim {
    pub round: usize,
    #[serde(with = "text")]
    pub above: Rational,
}

/// A part of a search: ranges for some variables, and a value to beat.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Job {
    pub(super) part: usize,
    /// Each border, and whether the part lies above it.
    pub(super) sides: Vec<(Border, bool)>,
    /// The goal, the objective and the best deal so far, as the JSON of an answer.
    pub(super) question: String,
    #[serde(with = "text")]
    pub(super) gap: Rational,
    pub(super) claim: Claim,
    /// Without one, it looks for anything better than the best deal.
    pub(super) aim: Option<Aim>,
    pub(super) task: Task,
    /// After this long it is split.
    pub(super) slice: Option<Duration>,
    /// With this many forks at the most.
    pub(super) forks: usize,
}

/// What came of a [`Job`].
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Report {
    pub(super) part: usize,
    pub(super) claim: Claim,
    /// The JSON of the answer for the part's outcomes and the deal that it was given.
    pub(super) answer: String,
    /// The round whose aim the job had, if any.
    pub(super) round: Option<usize>,
    pub(super) nodes: u64,
    pub(super) time: Duration,
    pub(super) proof: Option<String>,
    pub(super) sequel: Sequel,
}

/// What should become of a part that is not finished.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) enum Sequel {
    /// It is tried again, having shown nothing of its kind in this time.
    Longer(Duration),
    /// It is searched to its end.
    Whole,
    /// The job that is searching it goes on alone.
    Nothing,
    /// As [`tree::forks`] numbers and orders them.
    Parts { forks: Vec<(usize, Border)>, order: Vec<usize>, pace: Option<Pace> },
}

impl Job {
    /// Searches the part of `setting`, which must be that of the division. Of `options`, only the threads, the stop
    /// and the listener count. A job that is stopped still reports its deal and its bound.
    pub fn run(&self, setting: &Setting, options: &Options) -> Result<Report, Error> {
        if matches!(self.task, Task::Split | Task::SplitMeanwhile) {
            return self.split(setting, options);
        }
        let start = Instant::now();
        let setting = setting.lowered(Links::Both)?.setting;
        let (question, model) = (self.question(setting)?, self.model(setting)?);
        let mut own = options.clone().with_objective(question.objective.clone()).with_gap(self.gap.clone());
        own.start = question.deal().map(|deal| deal.outcome().clone());
        own.stop = self.slice.into_iter().fold(own.stop, |stop, slice| stop.after(slice));
        let has_deal_to_beat = !self.sides.is_empty() && own.start.is_some();
        let descent = if has_deal_to_beat { DESCENT } else { Work::MAX };
        let config = Config { descent, scouting: self.task == Task::Scout, ..Config::default() };
        let mut run = Run::new(&own, &config, strategy::solve);
        if self.claim != Claim::Nothing && model.flat.quantities().any(|quantity| model.is_whole(quantity)) {
            // Another job may cut the cells that this one would drop.
            run = run.without(&[Dominance]);
        }
        let mut session = Session::on_part(model.clone(), self.floor());
        let finding = match self.claim {
            Claim::Nothing => session.find(&question.goal, &run)?,
            Claim::Answer => session.prove(&question.goal, &run)?,
            Claim::NoOutcome => session.find_any(&Goal::Feasible, &run.proving())?,
        };
        let has_proof = !matches!(finding.verdict, Verdict::Stopped(..) | Verdict::Unattained(..));
        let proof = (self.claim != Claim::Nothing && has_proof).then(|| finding.proof_text()).transpose()?;
        let answer = session::answer(&question.goal, finding.verdict, &run);
        let sequel = match self.slice {
            _ if self.task == Task::Scout => Sequel::Nothing,
            _ if INDIVISIBLE.iter().any(|&technique| run.count_of(technique) > 0) => Sequel::Whole,
            Some(slice) if run.nodes() == 0 || options.stop.is_due() => Sequel::Longer(slice),
            Some(_) if matches!(answer.verdict, Verdict::Stopped(..)) => self.parts(model, &answer, options),
            _ => Sequel::Whole,
        };
        Ok(Report { nodes: run.nodes(), time: start.elapsed(), proof, ..self.report(answer.to_json(setting), sequel) })
    }

    /// Proposes smaller jobs at once, without a search.
    pub fn split(&self, setting: &Setting, options: &Options) -> Result<Report, Error> {
        let setting = setting.lowered(Links::Both)?.setting;
        let sequel = match self.parts(self.model(setting)?, &self.question(setting)?, options) {
            Sequel::Whole if self.task == Task::SplitMeanwhile => Sequel::Nothing,
            sequel => sequel,
        };
        Ok(self.report(self.question.clone(), sequel))
    }

    /// The report of no search.
    fn report(&self, answer: String, sequel: Sequel) -> Report {
        let round = self.aim.as_ref().map(|aim| aim.round);
        Report {
            part: self.part,
            claim: self.claim,
            answer,
            round,
            nodes: 0,
            time: Duration::ZERO,
            proof: None,
            sequel,
        }
    }

    /// What its aim asks of a deal.
    fn floor(&self) -> Target {
        self.aim.as_ref().map_or(Target::Any, |aim| Target::above(aim.above.clone()))
    }

    fn question(&self, setting: &Setting) -> Result<Answer, Error> {
        let question = Answer::from_json(setting, &self.question).map_err(|cause| Error::Foreign(cause.to_string()))?;
        error::check_goal(&question.goal).map(|()| question)
    }

    fn model<'a>(&self, setting: &'a Setting) -> Result<Model<'a>, Error> {
        let mut model = Model::new(Flat::new(setting, Links::Needed)?);
        error::check_straight(&model.flat)?;
        for (Border { quantity, at }, is_above) in &self.sides {
            let quantity = model.flat.quantities().nth(*quantity);
            let is_inside =
                |quantity: &VariableId| model.range(*quantity).min < *at && model.range(*quantity).reaches(at);
            let quantity =
                quantity.filter(is_inside).ok_or_else(|| Error::Foreign("a range does not fit".to_owned()))?;
            let mut range = model.range(quantity);
            match is_above {
                true => range.min = at.clone(),
                false => (range.max, range.is_open) = (Some(at.clone()), true),
            }
            model.ranges.insert(quantity, range);
        }
        Ok(model)
    }

    /// `known` holds the best deal so far.
    fn parts(&self, mut model: Model, known: &Answer, options: &Options) -> Sequel {
        let config = Config::default();
        let run = Run::new(options, &config, strategy::solve);
        let (objective, floor) = match &known.goal {
            Goal::Welfare => (known.objective.clone(), known.value().map_or(Target::Any, Target::above)),
            Goal::AtLeast(target) => (known.objective.clone(), Target::at_least(target.clone())),
            _ => (Objective::default(), Target::Any),
        };
        model.measure = Measure::of(&objective, &model.flat);
        let tabulate = || compile::tabulate(&model, &Scope::whole(&model), None, &options.stop);
        let problem = (!coarse::is_needed(&model.flat, &run)).then(tabulate).flatten();
        let Some(problem) = problem.filter(|problem| !problem.has_ranges && problem.tableau_size() <= LARGEST_TABLEAU)
        else {
            return Sequel::Whole;
        };
        let mut search = Search::new(&problem, &Query::maximise(floor.max(self.floor())), &run);
        let tree::Forks { forks, order, pace } =
            tree::forks(&mut search, self.forks, |quantity| !model.is_whole(quantity));
        let border = |fork: tree::Fork| (fork.part, Border { quantity: fork.variable.index(), at: fork.at });
        if forks.is_empty() {
            Sequel::Whole
        } else {
            Sequel::Parts { forks: forks.into_iter().map(border).collect(), order, pace: pace.map(Pace::from) }
        }
    }
}

//! What the hub of a divided search knows: the best deal, and what the reports have shown of each part.

use std::io::Write;
use std::time::{Duration, Instant};

use concessions_model::flat::{Flat, Links};
use concessions_model::{Answer, Bound, Deal, Goal, Method, Objective, Options, Progress, Rational, Setting, Verdict};

use super::job::{Aim, Claim, Job, Report, Sequel, Task};
use super::parts::{Finished, Parts};
use super::proof::Joiner;
use super::queue::{LEAST_SLICE, Queue, Turn};
use crate::error::{self, Error};
use crate::target::Target;

/// A part is searched for at least this many times as long as the whole search had run when it began.
const PATIENCE: u32 = 4;
/// A job that has shown nothing is given this many times as long.
const GROWTH: u32 = 8;
/// The whole is split into this many parts for each worker, and a part into this many.
const PARTS_PER_WORKER: usize = 8;
const PARTS_OF_PART: usize = 8;
/// The first turn of heuristics lasts about as long as the first job with its split.
const FIRST_SCOUTING: Duration = Duration::from_millis(1300);
/// A later one gets the time so far over this. Its round will take several times as long as all before.
const SCOUTING_DIVISOR: u32 = 2;
/// With this many workers, one searches the whole to its end, in case the parts are no easier.
const WORKERS_TO_SPARE_ONE: usize = 4;

/// A search of steps and straight lines that is divided into [`Job`]s.
pub struct Division {
    /// The setting and the objective as they were given, if the jobs work on a lowered one.
    given: Option<(Setting, Objective)>,
    setting: Setting,
    goal: Goal,
    objective: Objective,
    gap: Rational,
    claim: Claim,
    best: Option<Deal>,
    /// A verdict that one part gives for all, with its proof.
    ending: Option<(Verdict, Option<String>)>,
    parts: Parts,
    queue: Queue,
    is_whole_running: bool,
    /// The last round that has had its turn of heuristics.
    scouted: Option<usize>,
    joiner: Joiner,
    nodes: u64,
    reports: u64,
    start: Instant,
}

impl Division {
    /// A search for [`Goal::Welfare`], [`Goal::Feasible`] or [`Goal::AtLeast`], with the objective, the gap and the
    /// starting deal of `options`. It refuses curves that bend, as a [`Session`](crate::Session) does.
    pub fn new(setting: &Setting, goal: &Goal, options: &Options) -> Result<Self, Error> {
        error::check_goal(goal)?;
        let given = (!setting.is_lowered()).then(|| (setting.clone(), options.objective.clone()));
        let lowered = setting.lowered(Links::Both)?;
        let (setting, options) = (lowered.setting, &lowered.options(options));
        error::check_straight(&Flat::new(setting, Links::Needed)?)?;
        let mut division = Self {
            given,
            setting: setting.clone(),
            goal: goal.clone(),
            objective: options.objective.clone(),
            // Beyond 1, a better deal could have a lower target.
            gap: options.gap.clone().unwrap_or_default().clamp(Rational::ZERO, Rational::ONE),
            claim: Claim::Nothing,
            best: None,
            ending: None,
            parts: Parts::new(),
            queue: Queue::new([Turn::search(0, Some(LEAST_SLICE))]),
            is_whole_running: false,
            scouted: None,
            joiner: Joiner::new(),
            nodes: 0,
            reports: 0,
            start: Instant::now(),
        };
        Deal::baseline(setting).iter().chain(&options.starting_deal(setting)).for_each(|deal| division.offer(deal));
        Ok(division)
    }

    /// As [`new`](Self::new), and the jobs bring their proofs for [`write_proof`](Self::write_proof).
    pub fn with_proof(setting: &Setting, goal: &Goal, options: &Options) -> Result<Self, Error> {
        error::check_provable(&Flat::new(setting.lowered(Links::Both)?.setting, Links::Needed)?)?;
        Ok(Self { claim: Claim::Answer, ..Self::new(setting, goal, options)? })
    }

    /// A job for one of about this many `workers`, unless there is none now. Ask only when a worker is about to be
    /// free: a later job has a better deal to beat, and once all parts are out, the oldest is split while it runs.
    pub fn next_job(&mut self, workers: usize) -> Option<Job> {
        if self.is_over() {
            return None;
        }
        let workers = workers.max(1);
        if workers >= WORKERS_TO_SPARE_ONE && self.parts.0[0].fork.is_some() && !self.is_whole_running {
            self.is_whole_running = true;
            self.queue.push(Turn::search(0, None));
        }
        let to_beat = self.value_to_beat();
        let turn = self.scout(workers).or_else(|| self.queue.pop(&self.parts, to_beat.as_ref(), workers));
        let Turn { part, task, slice } = turn?;
        let is_whole = part == 0;
        // The whole has a falling target of its own.
        let aim = self.queue.aim(to_beat.as_ref()).filter(|_| !is_whole);
        let best = Verdict::Stopped(self.best.clone(), Bound::Unknown);
        let parts = if is_whole { PARTS_PER_WORKER.saturating_mul(workers) } else { PARTS_OF_PART };
        Some(Job {
            part,
            sides: self.parts.sides(part),
            question: self.answer_with(best).to_json(&self.setting),
            gap: self.gap.clone(),
            claim: self.claim,
            aim: aim.map(|above| Aim { round: self.queue.round(), above }),
            task,
            slice: slice.map(|least| if is_whole { least } else { least.max(self.patience(workers)) }),
            forks: parts - 1,
        })
    }

    /// A turn of heuristics on the whole, if one is due: beside the first job, and then once in each long round.
    fn scout(&mut self, workers: usize) -> Option<Turn> {
        let round = self.queue.round();
        let is_first_job_out = self.reports == 0 && self.queue.len() == 0;
        if workers == 1 || self.is_whole_running || self.scouted == Some(round) || round == 0 && !is_first_job_out {
            return None;
        }
        self.scouted = Some(round);
        let slice = if round == 0 { FIRST_SCOUTING } else { self.start.elapsed() / SCOUTING_DIVISOR };
        // Each begins afresh, so it must go well beyond the first to find anything.
        (round == 0 || slice > 2 * FIRST_SCOUTING).then_some(Turn { part: 0, task: Task::Scout, slice: Some(slice) })
    }

    /// How long a part is searched before it is given up for its own parts. What it had searched is lost then, so that
    /// must be rare: it gets a slice for each job that waits for its worker, or a multiple of the time so far.
    fn patience(&self, workers: usize) -> Duration {
        let queued = u32::try_from(self.queue.len() / workers).unwrap_or(u32::MAX);
        (LEAST_SLICE * queued).max(self.start.elapsed() * PATIENCE)
    }

    /// What a deal must exceed to be worth finding, given the best so far and the gap.
    fn value_to_beat(&self) -> Option<Rational> {
        let value = self.objective.value(self.best.as_ref()?);
        Some(&value + &self.gap * value.abs())
    }

    /// Takes in the report of one of its jobs. Every job must report before the search is over, unless
    /// [`is_over`](Self::is_over) says so sooner. A report that comes twice does no harm.
    pub fn receive(&mut self, report: Report) -> Result<(), Error> {
        let answer = Answer::from_json(&self.setting, &report.answer).map_err(|cause| foreign(&cause.to_string()))?;
        if (&answer.goal, &answer.objective) != (&self.goal, &self.objective) || report.part >= self.parts.0.len() {
            return Err(foreign("it answers another question"));
        }
        (self.nodes, self.reports) = (self.nodes + report.nodes, self.reports + 1);
        answer.deal().inspect(|deal| self.offer(deal));
        if self.is_over() {
            return Ok(());
        }
        if !self.parts.is_covered(report.part) && report.claim == self.claim {
            self.take_in(report, answer)?;
        }
        // A better deal also settles the parts that have nothing above an earlier aim.
        if let Some(target) = self.value_to_beat().map(Target::above) {
            self.parts.0.iter_mut().for_each(|part| part.settle(&target));
        }
        self.ask_for_missing_proofs();
        Ok(())
    }

    /// Takes note of what `report`, which holds `answer`, says of its part.
    fn take_in(&mut self, report: Report, answer: Answer) -> Result<(), Error> {
        let refuted = match (&answer.verdict, &self.goal) {
            (Verdict::Found(_) | Verdict::Unbounded(_), _) => {
                self.ending = Some((answer.verdict, report.proof));
                return Ok(());
            }
            (Verdict::None, Goal::AtLeast(target)) => Target::at_least(target.clone()),
            (Verdict::None, _) => Target::Any,
            (Verdict::Unattained(..), _) => answer.bound().map_or(Target::Infinite, Target::at_least),
            _ => Target::beyond(answer.bound()),
        };
        let part = &mut self.parts.0[report.part];
        part.refuted = refuted.clone().min(part.refuted.clone());
        if matches!(answer.verdict, Verdict::Stopped(..)) {
            return self.follow(report.part, report.sequel).ok_or_else(|| foreign("its parts do not fit"));
        }
        let read = |proof: String| self.joiner.read(&proof).ok_or_else(|| foreign("its proof is cut short"));
        // With no deal to beat, the steps assume a target of the part's own, which may lie above the final one.
        let had_no_target =
            (&self.goal, self.claim, &answer.verdict) == (&Goal::Welfare, Claim::Answer, &Verdict::None);
        let proof = report.proof.filter(|_| !had_no_target).map(read).transpose()?;
        part.finished = Some(Finished { refuted: refuted.clone(), proof, nodes: report.nodes, time: report.time });
        // A value that is only approached lies above the aim, so a lower aim would show nothing more.
        match report.round.filter(|_| !matches!(answer.verdict, Verdict::Unattained(..))) {
            Some(round) => self.queue.come_again(report.part, round, report.nodes),
            None => part.settle(&refuted),
        }
        Ok(())
    }

    fn offer(&mut self, deal: &Deal) {
        let value = |deal| self.objective.value(deal);
        if self.goal != Goal::Feasible && self.best.as_ref().is_none_or(|best| value(deal) > value(best)) {
            self.best = Some(deal.clone());
        }
    }

    /// Has what follows an unfinished `part` wait. `None` if that makes no sense.
    fn follow(&mut self, part: usize, sequel: Sequel) -> Option<()> {
        match sequel {
            _ if self.parts.0[part].fork.is_some() => {}
            Sequel::Nothing => {}
            Sequel::Longer(slice) => self.queue.push(Turn::search(part, slice.checked_mul(GROWTH))),
            Sequel::Whole => self.queue.push(Turn::search(part, None)),
            Sequel::Parts { forks, order, pace } => {
                let mut numbers = vec![part];
                for (place, border) in forks {
                    let parent = numbers.get(place).copied().filter(|&parent| self.parts.0[parent].fork.is_none())?;
                    numbers.extend(self.parts.fork(parent, border));
                }
                for place in order.into_iter().rev() {
                    self.queue.push(Turn::search(*numbers.get(place)?, Some(LEAST_SLICE)));
                }
                if let Some(pace) = pace.filter(|_| part == 0 && self.goal == Goal::Welfare) {
                    self.queue.begin_rounds(pace, self.parts.0[0].refuted.value());
                }
            }
        }
        Some(())
    }

    /// Once all is searched, some parts may lack the proof that the answer needs, and are searched again: one whose
    /// bound was only approached, an empty one that had no deal to beat, or all of them if no outcome is feasible.
    fn ask_for_missing_proofs(&mut self) {
        if self.claim == Claim::Nothing || self.ending.is_some() || !self.is_over() {
            return;
        }
        let mut again = self.parts.cover();
        match self.verdict() {
            Verdict::Unattained(..) => return,
            Verdict::None if (&self.goal, self.claim) == (&Goal::Welfare, Claim::Answer) => {
                self.claim = Claim::NoOutcome
            }
            _ => again.retain(|&part| self.parts.0[part].proof().is_none()),
        }
        for &part in &again {
            let part = &mut self.parts.0[part];
            part.is_searched = false;
            part.finished = None;
            part.fork = None;
        }
        self.queue = Queue::new(again.into_iter().map(|part| Turn::search(part, None)));
    }

    /// Whether the answer is final. Jobs that are still out may then be stopped.
    pub fn is_over(&self) -> bool {
        self.ending.is_some() || self.parts.cover().into_iter().all(|part| self.parts.0[part].is_searched)
    }

    /// The best value, the bound and the nodes, by the reports so far.
    pub fn progress(&self) -> Progress {
        let answer = self.answer();
        Progress::new(answer.value(), answer.bound(), self.nodes)
    }

    /// The answer. Before the search is over, it is [`Verdict::Stopped`] with the best deal and a valid bound.
    pub fn answer(&self) -> Answer {
        let mut answer = self.answer_with(self.verdict());
        if let Some((setting, objective)) = &self.given {
            answer = setting.adopt_answer(answer, objective);
        }
        answer.stats.counts = vec![("nodes", self.nodes), ("jobs", self.reports)];
        answer.stats.elapsed = self.start.elapsed();
        answer
    }

    fn answer_with(&self, verdict: Verdict) -> Answer {
        Answer::new(self.goal.clone(), self.objective.clone(), Method::Exact, verdict)
    }

    fn verdict(&self) -> Verdict {
        if let Some((verdict, _)) = &self.ending {
            return verdict.clone();
        }
        let (refuted, value) = (self.parts.refuted(), self.best.as_ref().map(|deal| self.objective.value(deal)));
        let is_bounded = refuted != Target::Infinite && self.goal != Goal::Feasible;
        let bound = refuted.value().cloned().max(value.clone()).filter(|_| is_bounded);
        let stated = bound.clone().map_or(Bound::Unknown, Bound::Value);
        match self.best.clone().zip(value) {
            _ if !self.is_over() => Verdict::Stopped(self.best.clone(), stated),
            Some((deal, value)) if self.goal == Goal::Welfare => match bound {
                Some(bound) if bound == value => Verdict::Optimal(deal),
                Some(bound) if bound <= &value + &self.gap * value.abs() => Verdict::WithinGap(deal, stated),
                _ => Verdict::Unattained(deal, stated),
            },
            _ => Verdict::None,
        }
    }

    /// Writes the proof of the [`answer`](Self::answer), for `concessions-proof` to check. It fails if none was asked
    /// for, and for the verdicts `Stopped` and `Unattained`.
    pub fn write_proof(self, out: &mut dyn Write) -> Result<(), Error> {
        Ok(match &self.ending {
            Some((_, Some(proof))) => out.write_all(proof.as_bytes()),
            _ => self.joiner.write(&self.parts, out),
        }?)
    }
}

fn foreign(cause: &str) -> Error {
    Error::Foreign(cause.to_owned())
}

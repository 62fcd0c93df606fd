//! Puts one question to the solvers, and holds each answer to all that the project promises of it.

use std::collections::BTreeSet;

use concessions::exact::jobs::{Division, Job};
use concessions::{Answer, Error, Goal, Method, Options, Plan, Verdict, fixpoint, lp};

use crate::audit::{Checked, require};
use crate::case::{Budget, Route};
use crate::excuse::Excuse;
use crate::question::Question;

/// Once a run has finished, those on several threads, with a proof or as jobs get so many times its budget.
const AGAIN: u64 = 4;

pub struct Trial<'a> {
    question: &'a Question<'a>,
    budget: Budget,
    /// The polls of the run that is cut short.
    patience: usize,
    /// Those that any run has taken.
    pub excuses: BTreeSet<Excuse>,
}

impl<'a> Trial<'a> {
    pub fn new(question: &'a Question<'a>, budget: Budget, patience: usize) -> Self {
        Self { question, budget, patience, excuses: BTreeSet::new() }
    }

    /// The answer by each of the `routes` that gives one.
    pub fn put_to_all(&mut self, routes: &[Route]) -> Result<Vec<Answer>, String> {
        let mut answers = Vec::new();
        for &route in routes {
            let name = route.map_or("the front door", Method::name);
            answers.extend(self.put_to(route).map_err(|fault| format!("{name}: {fault}"))?);
        }
        for (index, one) in answers.iter().enumerate() {
            answers[..index].iter().try_for_each(|other| self.compare(one, other))?;
        }
        Ok(answers)
    }

    fn put_to(&mut self, route: Route) -> Result<Option<Answer>, String> {
        let Question { setting, goal, .. } = self.question;
        let plan = match route {
            Some(method) => Plan::with_method(setting, goal, method),
            None => Plan::new(setting, goal),
        };
        let options = self.limited(self.budget.polls).with_threads(1);
        let solved = plan.and_then(|plan| Ok((plan.solve(&options)?, plan)));
        if !self.applies(route) {
            return check_refusal(solved.err()).map(|()| None);
        }
        let (answer, plan) = match solved {
            Ok(solved) => solved,
            Err(error) => return self.excuse_error(&error, route).map(|()| None),
        };
        self.question.audit(&answer).map_err(|fault| format!("it gives {:?}: {fault}", answer.verdict))?;
        let is_full = self.is_full(&answer, &options)?;
        self.check_cut_short(&plan, route, &answer).map_err(|fault| format!("cut short, {fault}"))?;
        if is_full {
            self.check_threads(&plan, &answer).map_err(|fault| format!("on several threads, {fault}"))?;
        }
        // Most proofs on curves are refused at once. Asking every time keeps those rates steady as more runs finish.
        if is_full || self.question.is_curved {
            self.check_proof(&plan, route, &answer).map_err(|fault| format!("with a proof, {fault}"))?;
        }
        if is_full && answer.method == Method::Exact && !self.question.is_curved && !goal.is_about_gains() {
            self.check_jobs(&answer).map_err(|fault| format!("as jobs, {fault}"))?;
        }
        Ok(Some(answer))
    }

    fn applies(&self, route: Route) -> bool {
        let Question { setting, goal, .. } = self.question;
        let class = setting.classify();
        let Some(method) = route else { return true };
        match (method, goal) {
            (Method::Fixpoint, Goal::Maximal | Goal::Feasible) if setting.version() > 1 => {
                fixpoint::applies(setting).is_ok()
            }
            (Method::Fixpoint, Goal::Maximal | Goal::Feasible) => {
                class.variables_per_agent() <= 1 && class.concessions().and(class.only_negative_externalities()).is_ok()
            }
            (Method::Fixpoint, _) | (_, Goal::Maximal) => false,
            (Method::Lp, _) => class.concave().is_ok(),
            _ => true,
        }
    }

    /// Options under which a run stops after `polls` polls, whatever the time.
    fn limited(&self, polls: u64) -> Options {
        self.question.options.clone().with_stop(seeds::after_polls(polls))
    }

    /// Counts `excuse`. If there is none, `fault` stands.
    fn take(&mut self, excuse: Option<Excuse>, fault: impl FnOnce() -> String) -> Checked {
        self.excuses.insert(excuse.ok_or_else(fault)?);
        Ok(())
    }

    fn excuse_error(&mut self, error: &Error, route: Route) -> Checked {
        self.take(self.question.excuse_for_error(error, route), || format!("it fails with {error:?}"))
    }

    fn excuse_slowness(&mut self) -> Checked {
        self.take(self.budget.excuse, || "it does not finish".into())
    }

    /// Whether `answer`, from a run under `options`, settles the question. If not, it needs an excuse.
    fn is_full(&mut self, answer: &Answer, options: &Options) -> Result<bool, String> {
        match (&answer.verdict, answer.cause()) {
            (Verdict::Stopped(..), Some(cause)) => {
                let excuse = self.question.excuse_for_cause(cause, answer.method);
                self.take(excuse, || format!("it stops for {cause:?}"))?;
            }
            (Verdict::Stopped(..), None) if options.stop.is_due() => self.excuse_slowness()?,
            (Verdict::Stopped(..), None) => return Err("it stops by itself, and gives no reason".into()),
            // The yes stands, but the deal was still being improved, so another run may give another.
            (Verdict::Found(_), _) if options.stop.is_due() => self.excuse_slowness()?,
            (Verdict::WithinGap(..), _) if self.question.target().is_some() => {
                self.take(self.question.excuse_for_no_decision(answer), || "it says neither yes nor no".into())?;
                // It is still a claim, which has a proof and is the same on any threads.
                return Ok(true);
            }
            _ => return Ok(true),
        }
        Ok(false)
    }

    /// Audits each of two answers, with the other as a witness against it.
    fn compare(&self, one: &Answer, other: &Answer) -> Checked {
        [(one, other), (other, one)].into_iter().try_for_each(|(claim, witness)| {
            let audited = self.question.audit_beside(claim, witness);
            audited.map_err(|fault| format!("{} gives {:?}: {fault}", claim.method.name(), claim.verdict))
        })
    }

    fn check_cut_short(&mut self, plan: &Plan, route: Route, answer: &Answer) -> Checked {
        match plan.solve(&self.limited(self.patience as u64)) {
            Ok(hurried) => self.compare(&hurried, answer),
            Err(error) => self.excuse_error(&error, route),
        }
    }

    fn check_threads(&mut self, plan: &Plan, alone: &Answer) -> Checked {
        let options = self.limited(AGAIN * self.budget.polls);
        let answer = plan.solve(&options).map_err(|error| format!("it fails with {error:?}"))?;
        if !self.is_full(&answer, &options)? {
            return self.compare(&answer, alone);
        }
        require(answer.verdict == alone.verdict, format!("it gives {:?}, not {:?}", answer.verdict, alone.verdict))
    }

    fn check_proof(&mut self, plan: &Plan, route: Route, unproven: &Answer) -> Checked {
        let options = self.limited(AGAIN * self.budget.polls);
        let mut proof = Vec::new();
        match plan.solve_with_proof(&options, &mut proof) {
            Ok(answer) => self.check_proven(&answer, &options, unproven, &proof),
            Err(error) => match self.question.excuse_for_no_proof(&error, unproven, plan.method()) {
                None => self.excuse_error(&error, route),
                excuse => self.take(excuse, String::new),
            },
        }
    }

    /// Splits the first few jobs, and has their reports come back out of order.
    fn check_jobs(&mut self, whole: &Answer) -> Checked {
        let Question { setting, goal, options, .. } = self.question;
        let mut division = Division::with_proof(setting, goal, options).map_err(|error| error.to_string())?;
        let options = self.limited(AGAIN * self.budget.polls);
        let luck = self.patience;
        let mut splits = 1 + luck % 3;
        let mut reports = Vec::new();
        while !division.is_over() {
            if options.stop.is_due() {
                return self.excuse_slowness();
            }
            while let Some(job) = (reports.len() < 3).then(|| division.next_job(1)).flatten() {
                let work = if splits > 0 { Job::split } else { Job::run };
                splits = splits.saturating_sub(1);
                match work(&job, setting, &options) {
                    Ok(report) => reports.push(report),
                    Err(error) => return self.excuse_error(&Error::Exact(error), Some(Method::Exact)),
                }
            }
            require(!reports.is_empty(), "it is not over, and has no job")?;
            division.receive(reports.remove(luck % reports.len())).map_err(|error| error.to_string())?;
            self.compare(&division.answer(), whole).map_err(|fault| format!("midway, {fault}"))?;
        }
        let answer = division.answer();
        let mut proof = Vec::new();
        let is_written = division.write_proof(&mut proof).is_ok();
        require(is_written != matches!(answer.verdict, Verdict::Unattained(..)), "the proof is not as the verdict")?;
        self.check_proven(&answer, &options, whole, &proof)
    }

    /// Checks `answer` and its `proof`, from a run under `options`.
    fn check_proven(&mut self, answer: &Answer, options: &Options, unproven: &Answer, proof: &[u8]) -> Checked {
        self.compare(answer, unproven)?;
        if !self.is_full(answer, options)? {
            return Ok(());
        }
        if matches!(answer.verdict, Verdict::Unattained(..)) {
            self.excuses.insert(Excuse::NoProofOfUnattained);
            return Ok(());
        }
        // The checker gets the answer as another party would: from its file.
        let setting = self.question.setting;
        let received = Answer::from_json(setting, &answer.to_json(setting));
        let received = received.map_err(|error| format!("its answer cannot be read back: {error}"))?;
        concessions::proof::check(setting, &received, proof).map_err(|error| {
            let proof = String::from_utf8_lossy(&proof[..proof.len().min(2000)]);
            format!("the proof of {:?} is rejected: {error}\n{proof}", answer.verdict)
        })
    }
}

/// A method that does not apply must say so.
fn check_refusal(error: Option<Error>) -> Checked {
    match error {
        Some(
            Error::Goal { .. } | Error::Fixpoint(fixpoint::Error::Refused(_)) | Error::Lp(lp::Error::NotConcave(_)),
        ) => Ok(()),
        Some(error) => Err(format!("it does not apply, but fails with {error:?}")),
        None => Err("it answers, though it does not apply".into()),
    }
}

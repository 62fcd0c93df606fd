//! Puts one question to every method, and holds each answer to all that the project promises of it.

use concessions::exact::jobs::{Division, Job};
use concessions::model::Domain;
use concessions::{Answer, Error, Goal, Method, Options, Plan, Verdict, fixpoint, lp};

use crate::audit::{Checked, Question, require};

/// A run that polls its stop condition this often, on settings this small, is not going to end.
const ENDLESS: usize = 300_000;
/// With quadratic curves some questions cannot be settled, and a run may go on until it is stopped.
const ENOUGH_FOR_QUADRATICS: usize = 5_000;

/// Options under which a run stops after `polls` polls, whatever the time.
fn limited(options: &Options, polls: usize) -> Options {
    options.clone().with_stop(seeds::after_polls(polls as u64))
}

fn is_stopped(answer: &Answer) -> bool {
    matches!(answer.verdict, Verdict::Stopped(..))
}

impl Question<'_> {
    fn applies(&self, method: Method) -> bool {
        let class = self.setting.classify();
        match (method, self.goal) {
            (Method::Fixpoint, Goal::Maximal | Goal::Feasible) if self.setting.version() > 1 => {
                fixpoint::applies(self.setting).is_ok()
            }
            (Method::Fixpoint, Goal::Maximal | Goal::Feasible) => {
                class.variables_per_agent() <= 1 && class.concessions().and(class.only_negative_externalities()).is_ok()
            }
            (Method::Fixpoint, _) | (_, Goal::Maximal) => false,
            (Method::Lp, _) => class.concave().is_ok(),
            _ => true,
        }
    }

    /// With quadratic curves, whole variables or totals, a solver may ask for a `max` that is missing. The linear
    /// program and Algorithm 1 may leave `feasible` to the search.
    fn excuses(&self, error: &Error) -> bool {
        let uncapped = self.setting.variables().any(|variable| self.setting.max(variable).is_none());
        let is_joint = self.setting.version() > 1;
        (self.quadratic || is_joint) && uncapped && error.to_string().contains(" max")
            || is_joint
                && matches!(error, Error::Lp(lp::Error::Undecided) | Error::Fixpoint(fixpoint::Error::Undecided))
    }

    /// Whether the search was refining a whole variable with no `max`. Where only divisibility decides, that is slow, and
    /// ends by asking for one.
    fn chases_fractions(&self, answer: &Answer) -> bool {
        let is_endless =
            |variable| self.setting.domain(variable) == Domain::Whole && self.setting.max(variable).is_none();
        self.setting.variables().any(is_endless) && answer.stats.counts.iter().any(|(name, _)| *name == "refinements")
    }

    fn patient(&self) -> Options {
        limited(self.options, if self.quadratic { ENOUGH_FOR_QUADRATICS } else { ENDLESS })
    }

    /// The answer of each method that accepts the question. `patience` is the polls of a run that is cut short.
    pub fn put_to_all(&self, patience: usize) -> Result<Vec<Answer>, String> {
        let mut answers = Vec::new();
        for method in [Method::Fixpoint, Method::Lp, Method::Exact] {
            answers.extend(self.put_to(method, patience).map_err(|fault| format!("{}: {fault}", method.name()))?);
        }
        for (one, other) in answers.iter().flat_map(|one| answers.iter().map(move |other| (one, other))) {
            let fault = || {
                format!(
                    "{} gives {:?}, but {} gives {:?}",
                    one.method.name(),
                    one.verdict,
                    other.method.name(),
                    other.verdict
                )
            };
            self.compatible(one, other).then_some(()).ok_or_else(fault)?;
        }
        Ok(answers)
    }

    fn put_to(&self, method: Method, patience: usize) -> Result<Option<Answer>, String> {
        let plan = Plan::with_method(self.setting, self.goal, method);
        let (answer, plan) = match plan.and_then(|plan| Ok((plan.solve(&self.patient().with_threads(1))?, plan))) {
            Ok(solved) if self.applies(method) => solved,
            Ok(_) => return Err("it answers, though it does not apply".into()),
            Err(error) if self.applies(method) && !self.excuses(&error) => return Err(error.to_string()),
            Err(_) => return Ok(None),
        };
        self.judge("on one thread", &answer)?;
        if is_stopped(&answer) && self.chases_fractions(&answer) {
            return Ok(Some(answer));
        }
        require(self.quadratic || !is_stopped(&answer), "it does not finish")?;

        if !is_stopped(&answer) {
            let threaded = plan.solve(&self.patient()).map_err(|error| format!("on several threads: {error}"))?;
            let fault = format!("one thread gives {:?}, but several give {:?}", answer.verdict, threaded.verdict);
            require(threaded.verdict == answer.verdict || self.quadratic && is_stopped(&threaded), fault)?;
        }
        let hurried = plan.solve(&limited(self.options, patience)).map_err(|error| format!("cut short: {error}"))?;
        self.judge("cut short", &hurried)?;
        require(self.compatible(&answer, &hurried), format!("cut short, it gives {:?}", hurried.verdict))?;
        if !self.quadratic {
            self.check_proof(&plan, &answer)?;
            if method == Method::Exact {
                self.check_jobs(&answer, patience).map_err(|fault| format!("as jobs: {fault}"))?;
            }
        }
        Ok(Some(answer))
    }

    fn judge(&self, how: &str, answer: &Answer) -> Checked {
        self.audit(answer).map_err(|fault| format!("{how}, it gives {:?}: {fault}", answer.verdict))
    }

    fn check_proof(&self, plan: &Plan, unproven: &Answer) -> Checked {
        let mut proof = Vec::new();
        let answer = match plan.solve_with_proof(&self.patient(), &mut proof) {
            Err(error) if self.excuses(&error) => return Ok(()),
            answer => answer.map_err(|error| format!("with a proof: {error}"))?,
        };
        self.check_proven(&answer, unproven, &proof)
    }

    /// Splits the first few jobs, of which `luck` decides how many, and has their reports come back out of order.
    fn check_jobs(&self, whole: &Answer, luck: usize) -> Checked {
        let mut division = Division::with_proof(self.setting, self.goal, self.options).map_err(|e| e.to_string())?;
        let (mut splits, mut reports) = (1 + luck % 3, Vec::new());
        while !division.is_over() {
            while let Some(job) = (reports.len() < 3).then(|| division.next_job(1)).flatten() {
                let work = if splits > 0 { Job::split } else { Job::run };
                splits = splits.saturating_sub(1);
                match work(&job, self.setting, &self.patient()) {
                    Err(error) => {
                        return if self.excuses(&Error::Exact(error)) { Ok(()) } else { Err("it fails".into()) };
                    }
                    Ok(report) => reports.push(report),
                }
            }
            require(!reports.is_empty(), "it is not over, and has no job")?;
            division.receive(reports.remove(luck % reports.len())).map_err(|error| error.to_string())?;
            let so_far = division.answer();
            self.judge("midway", &so_far)?;
            require(self.compatible(whole, &so_far), format!("midway, it gives {:?}", so_far.verdict))?;
        }
        let (answer, mut proof) = (division.answer(), Vec::new());
        let is_written = division.write_proof(&mut proof).is_ok();
        require(is_written != matches!(answer.verdict, Verdict::Unattained(..)), "the proof is not as the verdict")?;
        self.check_proven(&answer, whole, &proof)
    }

    fn check_proven(&self, answer: &Answer, unproven: &Answer, proof: &[u8]) -> Checked {
        self.judge("with a proof", answer)?;
        let agrees = self.compatible(answer, unproven) && self.compatible(unproven, answer) && !is_stopped(answer);
        require(agrees, format!("it gives {:?}, but with a proof {:?}", unproven.verdict, answer.verdict))?;
        if matches!(answer.verdict, Verdict::Unattained(..)) {
            return Ok(());
        }
        // The checker gets the answer as another party would: from its file.
        let received = Answer::from_json(self.setting, &answer.to_json(self.setting));
        let received = received.map_err(|error| format!("its answer cannot be read back: {error}"))?;
        concessions::proof::check(self.setting, &received, proof).map_err(|error| {
            let proof = String::from_utf8_lossy(&proof[..proof.len().min(2000)]);
            format!("the proof of {:?} is rejected: {error}\n{proof}", answer.verdict)
        })
    }

    /// Whether what `witness` shows to exist is allowed by what `claim` rules out.
    fn compatible(&self, witness: &Answer, claim: &Answer) -> bool {
        match (&witness.verdict, &claim.verdict, claim.bound()) {
            (Verdict::Found(_), Verdict::None, _) => false,
            _ if *self.goal == Goal::Feasible => true,
            (Verdict::Unbounded(_), _, Some(_)) => false,
            (_, _, Some(bound)) => witness.value().is_none_or(|value| value <= bound),
            _ => true,
        }
    }
}

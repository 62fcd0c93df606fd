//! `concessions-exact`.

use std::io::Write;

use concessions_exact::jobs::{Division, Job, Report};
use concessions_exact::model::*;
use concessions_exact::*;

use crate::api::common::*;

traits! {
    Division: Auto;
    Job: Clone, Debug, Serialize, DeserializeOwned, Auto;
    Report: Clone, Debug, Serialize, DeserializeOwned, Auto;
    Session<'static>: Auto;
}

// The auto traits of the first release's types.
traits! {
    Error: Unpin;
    SlopeError: Auto;
}

variants! {
    Error { Quadratic(Witness), EmptyRange(String), NeedsMin(String), NeedsMax(String), Foreign(String) }
}

functions! {
    Division::new(setting: &Setting, goal: &Goal, options: &Options) -> Result<Division, Error>;
    Division::with_proof(setting: &Setting, goal: &Goal, options: &Options) -> Result<Division, Error>;
    Division::next_job(this: &mut Division, workers: usize) -> Option<Job>;
    Division::receive(this: &mut Division, report: Report) -> Result<(), Error>;
    Division::is_over(this: &Division) -> bool;
    Division::progress(this: &Division) -> Progress;
    Division::answer(this: &Division) -> Answer;
    Division::write_proof(this: Division, out: &mut dyn Write) -> Result<(), Error>;
    Job::run(this: &Job, setting: &Setting, options: &Options) -> Result<Report, Error>;
    Job::split(this: &Job, setting: &Setting, options: &Options) -> Result<Report, Error>;
    Session::new(setting: &'a Setting) -> Result<Session<'a>, Error>;
    Session::set_floor(this: &mut Session<'a>, agent: AgentId, floor: Rational);
    Session::set_range(
        this: &mut Session<'a>,
        variable: VariableId,
        min: Rational,
        max: Option<Rational>,
    ) -> Result<(), Error>;
    Session::solve(this: &mut Session<'a>, goal: &Goal, options: &Options) -> Result<Answer, Error>;
}

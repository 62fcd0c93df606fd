//! Settings and proofs of version 2.

mod declarations;
mod directions;
mod random_setting;
mod rows;
mod soundness;

use concessions_proof::model::{Answer, Goal, Method, Objective, Rational, Setting, SettingBuilder, Verdict};
use concessions_proof::{Error, check};

fn build(describe: impl FnOnce(&mut SettingBuilder)) -> Setting {
    let mut builder = Setting::builder();
    describe(&mut builder);
    builder.build().unwrap()
}

fn claim(goal: Goal, verdict: Verdict) -> Answer {
    Answer::new(goal, Objective::default(), Method::Exact, verdict)
}

fn none(goal: Goal) -> Answer {
    claim(goal, Verdict::None)
}

pub fn none_reaches(target: impl Into<Rational>) -> Answer {
    none(Goal::AtLeast(target.into()))
}

/// Checks `lines`, which are split by semicolons.
pub fn run(setting: &Setting, answer: &Answer, lines: &str) -> Result<(), Error> {
    run_as(2, setting, answer, lines)
}

fn run_as(version: u32, setting: &Setting, answer: &Answer, lines: &str) -> Result<(), Error> {
    check(setting, answer, format!("concessions-proof {version}\n{}\nend\n", lines.replace(';', "\n")).as_bytes())
}

#[track_caller]
fn accepted(setting: &Setting, answer: &Answer, lines: &str) {
    run(setting, answer, lines).unwrap();
}

#[track_caller]
fn refused(setting: &Setting, answer: &Answer, lines: &str, cause: &str) {
    let message = run(setting, answer, lines).expect_err("the proof was accepted").to_string();
    assert!(message.contains(cause), "{message}");
}

const NOT_SHORT: &str = "does not fall short";

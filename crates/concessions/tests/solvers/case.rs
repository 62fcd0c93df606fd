//! One case of the soak test: a setting, a question about it, and how that is to be put.

use std::fmt;

use concessions::model::Domain;
use concessions::{Goal, Method, Options, Setting};
use seeds::Dice;

use crate::excuse::Excuse;
use crate::truth::Truth;

/// A method that is insisted on, or `None` for the one that the front door picks.
pub type Route = Option<Method>;

pub const EACH_METHOD: &[Route] = &[Some(Method::Fixpoint), Some(Method::Lp), Some(Method::Exact)];
pub const FRONT_DOOR: &[Route] = &[None];

pub struct Case {
    pub setting: Setting,
    pub goal: Goal,
    pub options: Options,
    /// If the setting was made around it. Otherwise brute force finds it.
    pub truth: Option<Truth>,
    pub routes: &'static [Route],
    pub budget: Budget,
    /// How many times a solver may poll in the run that is cut short.
    pub patience: usize,
    /// Whether to go on to targets at and just above the best value.
    pub probes_best: bool,
}

impl Case {
    /// A question for the front door, whose answer is known.
    pub fn planted(dice: &mut Dice, setting: Setting, goal: Goal, truth: Truth, budget: Budget) -> Self {
        let options = Options::default().with_threads(dice.within(2, 4) as usize);
        let patience = dice.pick(&[0, 1, 2, 3, 5, 8, 20, 50]);
        Self { setting, goal, options, truth: Some(truth), routes: FRONT_DOOR, budget, patience, probes_best: false }
    }
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { setting, goal, options, budget, patience, .. } = self;
        writeln!(f, "{goal:?} with {options:?}, {budget:?}, cut short after {patience} polls")?;
        write!(f, "{}", setting.to_ron())
    }
}

/// How often a run may poll its stop condition. Unlike time, that is the same on every machine.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    pub polls: u64,
    /// What excuses a run that needs more.
    pub excuse: Option<Excuse>,
}

impl Budget {
    /// A run that polls this often, on a small setting, is not going to end.
    pub const ENDLESS: Self = Self { polls: 300_000, excuse: None };

    pub const fn new(polls: u64, excuse: Excuse) -> Self {
        Self { polls, excuse: Some(excuse) }
    }

    /// The budget of a setting that is small, and of no planted kind.
    pub fn of(setting: &Setting) -> Self {
        let is_endless_whole = |variable| setting.domain(variable) == Domain::Whole && setting.max(variable).is_none();
        if setting.classify().piecewise_linear().is_err() {
            Self::new(5_000, Excuse::SlowCurves)
        } else if setting.variables().any(is_endless_whole) {
            Self::new(30_000, Excuse::SlowEndlessWhole)
        } else {
            Self::ENDLESS
        }
    }
}

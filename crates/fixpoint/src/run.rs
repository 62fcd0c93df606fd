//! What every loop shares: the options, the stop condition and the counts.

use concessions_model::{Options, Progress, Rational};

use crate::Error;

const STEPS_PER_REPORT: u64 = 1 << 12;

pub(crate) struct Run<'a> {
    pub(crate) options: &'a Options,
    /// How often step 7 was worked out for an agent.
    pub(crate) steps: u64,
    /// How many linear systems were solved.
    pub(crate) systems: u64,
}

impl<'a> Run<'a> {
    pub(crate) fn new(options: &'a Options) -> Self {
        Self { options, steps: 0, systems: 0 }
    }

    /// Fails with [`Error::Stopped`] if it is time to stop.
    pub(crate) fn poll(&self) -> Result<(), Error> {
        if self.options.stop.is_due() { Err(Error::Stopped) } else { Ok(()) }
    }

    /// Counts a step, unless it is time to stop.
    pub(crate) fn step(&mut self) -> Result<(), Error> {
        self.poll()?;
        self.steps += 1;
        if self.steps.is_multiple_of(STEPS_PER_REPORT) {
            self.options.report(|| Progress::new(None, None, self.steps));
        }
        Ok(())
    }

    /// The relative gap to reach where the answer cannot be exact.
    pub(crate) fn gap(&self) -> Rational {
        self.options.gap.clone().map_or_else(Self::default_gap, |gap| gap.max(Rational::ZERO))
    }

    pub(crate) fn default_gap() -> Rational {
        Rational::new(1, 1_000_000_000)
    }
}

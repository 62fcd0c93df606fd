//! `explain` and `report`: the same explanation, as text, as JSON or as a page.

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Context, Result};
use concessions::incentives::Sharing;
use concessions::{Conflict, Error, Explanation, Goal, Impasse, Options, Setting};

use super::Layout;
use crate::draft::Draft;
use crate::input::{Input, is_standard};
use crate::limits::Limits;
use crate::progress::{self, Phase};
use crate::question::Question;
use crate::report::Comparison;
use crate::show::incentives::walkouts;
use crate::show::precision::Precision;
use crate::show::text::Text;
use crate::show::{fair, joint, reasons, tables};
use crate::{Status, output, report};

/// All that the library can say. An impasse is a result here, not an error.
pub enum Finding {
    Explanation(Box<Explanation>),
    Impasse(Box<Impasse>),
}

impl Finding {
    pub fn of(setting: &Setting, goal: &Goal, options: &Options) -> Result<Self, Error> {
        match concessions::explain_for(setting, goal, options) {
            Err(Error::Impasse(impasse)) => Ok(Self::Impasse(impasse)),
            explanation => Ok(Self::Explanation(Box::new(explanation?))),
        }
    }

    pub fn to_json(&self, setting: &Setting) -> String {
        match self {
            Self::Explanation(explanation) => explanation.to_json(setting),
            Self::Impasse(impasse) => impasse.to_json(setting),
        }
    }

    pub fn text(&self, setting: &Setting, rows: usize) -> Text {
        match self {
            Self::Explanation(explanation) => text(setting, explanation, rows),
            Self::Impasse(impasse) => {
                let mut text = Text::default();
                conflict(text.result(setting, &impasse.best), setting, impasse.conflict.as_ref(), rows);
                text
            }
        }
    }

    fn status(&self) -> Status {
        Status::stopped_if(match self {
            Self::Explanation(explanation) => explanation.is_stopped,
            Self::Impasse(impasse) => impasse.is_stopped,
        })
    }
}

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  concessions example orchard | concessions explain -
  concessions example negotiation | concessions explain - --goal nash")]
pub struct Explain {
    #[command(flatten)]
    question: Question,
    #[command(flatten)]
    layout: Layout,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    limits: Limits,
}

impl Explain {
    pub fn run(self) -> Result<Status> {
        let goal = self.question.goal()?;
        let setting = self.input.setting()?;
        let objective = self.question.objective(setting)?;
        let finding = self.limits.apply(|options| Finding::of(setting, &goal, &options.with_objective(objective)))?;
        self.layout.print(|| finding.to_json(setting), |rows| finding.text(setting, rows))?;
        Ok(finding.status())
    }
}

fn text(setting: &Setting, explanation: &Explanation, rows: usize) -> Text {
    let mut text = Text::default();
    text.result(setting, &explanation.best);
    for sentence in fair::choice(setting, explanation).into_iter().chain(reasons::participation(setting, explanation)) {
        text.paragraph(&sentence);
    }
    conflict(&mut text, setting, explanation.conflict.as_ref(), rows);
    let outcomes = joint::of_explanation(setting, explanation);
    text.table(&tables::concessions(setting, explanation, rows));
    text.table(&joint::issues(setting, &outcomes, rows)).table(&joint::totals(
        setting,
        &outcomes,
        Precision::of(setting, &explanation.best.verdict),
        rows,
    ));
    text.table(&tables::accounts(setting, explanation, rows));
    text.heading("Who holds the deal back").paragraph(&reasons::holdouts(setting, explanation));
    if let Some(payments) = reasons::payments(setting, explanation) {
        text.paragraph(&payments).table(&tables::payments(setting, explanation, rows));
    }
    if let Some(limits) = reasons::limits(&explanation.limit_costs) {
        text.heading("What the limits cost").paragraph(&limits);
        text.table(&joint::limit_costs(setting, &explanation.limit_costs, rows));
    }
    if let Some(found) = &explanation.walkouts {
        text.heading(walkouts::HEADING).paragraph(&walkouts::sentence(setting, found));
        text.table(&walkouts::table(setting, found, Precision::of(setting, &explanation.best.verdict), rows));
    }
    if let Some(maximal) = explanation.maximal.as_ref().filter(|_| explanation.conflict.is_none()) {
        text.heading("The largest concessions").paragraph(&reasons::maximal(setting, maximal));
        text.table(&tables::dropouts(setting, &maximal.dropouts, rows));
    }
    text
}

fn conflict(text: &mut Text, setting: &Setting, conflict: Option<&Conflict>, rows: usize) {
    if let Some(conflict) = conflict {
        text.heading("Why there is no deal").paragraph(&reasons::conflict(conflict));
        text.table(&joint::conflict(setting, conflict, rows));
    }
}

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  concessions example harbour | concessions report - -o harbour.html")]
pub struct Report {
    /// The page to write [default: standard output]
    #[arg(short, long, value_name = "PAGE.html")]
    output: Option<PathBuf>,
    #[command(flatten)]
    contents: Contents,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    limits: Limits,
}

/// What a report is about.
#[derive(clap::Args)]
pub struct Contents {
    /// Add the payments under which nobody gains by lying
    #[arg(long)]
    payments: bool,
    /// Add the stable clubs
    #[arg(long)]
    clubs: bool,
    /// Let the members of those clubs share their gains
    #[arg(long, requires = "clubs")]
    transfers: bool,
    #[command(flatten)]
    question: Question,
}

impl Contents {
    pub fn page(&self, setting: &Setting, options: &Options) -> Result<(String, Status)> {
        let (goal, objective) = (self.question.goal()?, self.question.objective(setting)?);
        // These go first, since they may be refused.
        let sharing = if self.transfers { Sharing::Transfers } else { Sharing::None };
        let extras = report::Extras {
            clubs: self.clubs.then(|| super::clubs::list(setting, sharing, options)).transpose()?,
            payments: self.payments.then(|| concessions::payments(setting, options)).transpose()?,
        };
        let finding = Finding::of(setting, &goal, &options.clone().with_objective(objective))?;
        let page = match &finding {
            Finding::Explanation(explanation) => {
                let comparison = Comparison::new(setting, explanation, options);
                progress::enter(Phase::Writing);
                report::page(setting, explanation, &comparison, &extras)
            }
            Finding::Impasse(impasse) => report::impasse(setting, impasse, &extras),
        };
        Ok((page, if extras.is_stopped() { Status::Stopped } else { finding.status() }))
    }
}

impl Report {
    pub fn run(self) -> Result<Status> {
        // Bad usage is told before any file is read.
        self.contents.question.goal()?;
        let setting = self.input.setting()?;
        let path = self.output.as_ref().filter(|path| !is_standard(path));
        self.limits.apply(|options| {
            let draft = path.map(|path| Draft::create(path, [self.input.path()])).transpose()?;
            let (page, status) = self.contents.page(setting, &options)?;
            match draft {
                Some(mut draft) => {
                    progress::end();
                    draft.file.write_all(page.as_bytes()).context("cannot write the page")?;
                    draft.commit()?;
                }
                None => output::print(page)?,
            }
            anyhow::Ok(status)
        })
    }
}

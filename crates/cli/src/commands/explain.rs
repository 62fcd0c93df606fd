//! `explain` and `report`: the same explanation, as text, as JSON or as a page.

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Context, Result};
use concessions::{Explanation, Setting};

use super::Layout;
use crate::draft::Draft;
use crate::input::{Input, is_standard};
use crate::limits::Limits;
use crate::progress::{self, Phase};
use crate::show::text::Text;
use crate::show::{tables, words};
use crate::{Status, output, report};

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  concessions example orchard | concessions explain -")]
pub struct Explain {
    #[command(flatten)]
    layout: Layout,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    limits: Limits,
}

impl Explain {
    pub fn run(self) -> Result<Status> {
        let setting = self.input.setting()?;
        let explanation = self.limits.apply(|options| concessions::explain(setting, &options))?;
        if self.layout.json {
            output::print_json(&explanation.to_json(setting))?;
        } else {
            output::print_text(&text(setting, &explanation, self.layout.rows()))?;
        }
        Ok(Status::of(&explanation.best))
    }
}

fn text(setting: &Setting, explanation: &Explanation, rows: usize) -> Text {
    let mut text = Text::default();
    text.heading(&words::title(setting)).paragraph(&words::verdict(setting, &explanation.best));
    text.paragraph(&words::ceiling(setting, explanation)).paragraph(&words::cost(explanation));
    text.table(&tables::concessions(setting, explanation, rows));
    text.table(&tables::accounts(setting, explanation, rows));
    text.heading("Who holds the deal back").paragraph(&words::holdouts(setting, explanation));
    if let Some(payments) = words::payments(explanation) {
        text.paragraph(&payments).table(&tables::payments(setting, explanation, rows));
    }
    if let Some(maximal) = &explanation.maximal {
        text.heading("The largest concessions").paragraph(&words::maximal(setting, maximal));
        text.table(&tables::dropouts(setting, &maximal.dropouts, rows));
    }
    text
}

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  concessions example harbour | concessions report - -o harbour.html")]
pub struct Report {
    /// The page to write [default: standard output]
    #[arg(short, long, value_name = "PAGE.html")]
    output: Option<PathBuf>,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    limits: Limits,
}

impl Report {
    pub fn run(self) -> Result<Status> {
        let setting = self.input.setting()?;
        let path = self.output.as_ref().filter(|path| !is_standard(path));
        self.limits.apply(|options| {
            let draft = path.map(|path| Draft::create(path, [self.input.path()])).transpose()?;
            let explanation = concessions::explain(setting, &options)?;
            progress::enter(Phase::Writing);
            let page = report::page(setting, &explanation);
            match draft {
                Some(mut draft) => {
                    progress::end();
                    draft.file.write_all(page.as_bytes()).context("cannot write the page")?;
                    draft.commit()?;
                }
                None => output::print(page)?,
            }
            anyhow::Ok(Status::of(&explanation.best))
        })
    }
}

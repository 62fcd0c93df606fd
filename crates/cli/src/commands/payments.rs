//! `payments`: the VCG mechanism.

use anyhow::Result;
use concessions::Setting;
use concessions::incentives::Payments;

use super::Layout;
use crate::Status;
use crate::input::Input;
use crate::limits::Limits;
use crate::show::incentives::{payments, standing};
use crate::show::text::Text;
use crate::show::words;

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  concessions example orchard | concessions payments -")]
pub struct Pay {
    #[command(flatten)]
    layout: Layout,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    limits: Limits,
}

impl Pay {
    pub fn run(self) -> Result<Status> {
        let setting = self.input.setting()?;
        let found = self.limits.apply(|options| concessions::payments(setting, &options))?;
        self.layout.print(|| found.to_json(setting), |rows| text(setting, &found, rows))?;
        Ok(Status::stopped_if(found.is_stopped))
    }
}

pub fn text(setting: &Setting, found: &Payments, rows: usize) -> Text {
    let mut text = Text::default();
    text.heading(&words::title(setting)).paragraph(&payments::result(setting, found));
    if let Some(efficient) = &found.efficient {
        for table in standing::tables(setting, "Efficient", efficient, payments::precision(setting, found), rows) {
            text.table(&table);
        }
        text.table(&payments::table(setting, found, rows));
        text.heading("What these payments promise").paragraph(&payments::promise(setting, found));
    }
    text
}

//! `example`: starter settings that are part of the binary, and a workbook to fill in.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use concessions::Setting;
use concessions::model::{ReadOptions, xlsx_from_csv};
use concessions::request::words;

use crate::choices::one_of;
use crate::draft::Draft;
use crate::input::is_standard;
use crate::output;
use crate::status::Usage;

/// The text of a starter setting, which is what its name is parsed into.
type Starter = &'static str;

/// Small talks with instructions, for an analyst to type over.
const TO_FILL_IN: &str = "\
# Type over this example. Each option has a row and each party a column: add as many as you need.
# A score says what an option is worth to a party. A deal has one option of each issue.
# A party refuses a deal whose scores add up to less than its reserve.
# The costs of a deal may add up to the budget at most. Without costs: delete that column and that row.
Issue,Option,Union,Firm,Cost
Pay rise,2%,0,40,200
Pay rise,4%,30,25,400
Pay rise,6%,50,0,600
Days off,25,0,20,0
Days off,30,25,5,150
Training,none,0,10,0
Training,a week a year,15,20,80
Reserve,,40,45,
Budget,,,,650
";

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  concessions example orchard > orchard.ron
  concessions example harbour > harbour.csv
  concessions example -o talks.xlsx")]
pub struct Example {
    /// The example to print; without one, they are listed
    #[arg(value_parser = one_of(words::starters()))]
    name: Option<Starter>,
    /// Write a new .xlsx, .csv, .json or .ron file; with no example named, a sheet to fill in
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Example {
    pub fn run(self) -> Result<()> {
        match (self.name, self.output.filter(|path| !is_standard(path))) {
            (name, Some(path)) => write_new(&path, &content(name, &path)?),
            (Some(text), None) => output::print(text),
            (None, None) => {
                let lines = words::starters().into_iter().map(|one| format!("{:13}{}\n", one.name, one.about));
                output::print(lines.collect::<String>())
            }
        }
    }
}

/// The example in the format that the ending of `path` names.
fn content(starter: Option<Starter>, path: &Path) -> Result<Vec<u8>> {
    let setting = || Setting::read(starter.unwrap_or(TO_FILL_IN).as_bytes(), &ReadOptions::default());
    let sheet =
        || -> Result<String> { Ok(if starter.is_some() { setting()?.to_wide_csv()? } else { TO_FILL_IN.to_owned() }) };
    let ending = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    Ok(match (&*ending, starter) {
        ("xlsx", _) => xlsx_from_csv(&sheet()?),
        ("csv", _) => sheet()?.into(),
        ("json", _) => setting()?.to_json().into(),
        // As it stands, it keeps its comments.
        ("ron", Some(text)) if Setting::from_ron(text).is_ok() => text.into(),
        ("ron", _) => setting()?.to_ron().into(),
        _ => bail!(Usage(format!("the name {} must end in .xlsx, .csv, .json or .ron", output::shown(path)))),
    })
}

/// A file that is there already may have been filled in since.
fn write_new(path: &Path, content: &[u8]) -> Result<()> {
    let name = output::shown(path);
    let is_in_use = path.is_file() && !fs::read(path).is_ok_and(|old| old.is_empty() || old == content);
    ensure!(!is_in_use, "cannot write {name}: it exists, and may hold your work. Remove it, or choose another name");
    let mut draft = Draft::create(path, [])?;
    draft.file.write_all(content).with_context(|| format!("cannot write {name}"))?;
    draft.commit()
}

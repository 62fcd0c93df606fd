//! The files that a command reads, and the flags that settle what their content leaves open.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Context, Result, ensure};
use concessions::model::{DecimalMark, Encoding, Format, RangedSetting, ReadError, ReadOptions, Submission, decode};
use concessions::{Setting, Stop};

use crate::limits::Limits;
use crate::output;
use crate::progress::{self, Phase};
use crate::status::{Stopped, Usage};

#[derive(clap::Args)]
pub struct Input {
    /// The file to read, or - for standard input
    file: PathBuf,
    /// ron, json, csv, xlsx or ods [default: told from the content]
    #[arg(long, help_heading = "Reading")]
    format: Option<Format>,
    /// Such as windows-1251, cp850 or shift_jis [default: told from the content]
    #[arg(long, help_heading = "Reading")]
    encoding: Option<Encoding>,
    /// point or comma, for CSV in which 1,234 could mean either
    #[arg(long, value_name = "MARK", help_heading = "Reading")]
    decimal: Option<DecimalMark>,
    /// The sheet to read from a workbook [default: the one that holds a setting]
    #[arg(long, value_name = "NAME", help_heading = "Reading")]
    sheet: Option<String>,
}

impl Input {
    pub fn path(&self) -> &Path {
        &self.file
    }

    pub fn name(&self) -> String {
        name(&self.file)
    }

    /// The setting in the file. It lives until the process ends, since freeing a large one takes time.
    pub fn setting(&self) -> Result<&'static Setting> {
        Ok(self.read(Stop::default(), Setting::read)?)
    }

    /// The same, with a search for its equilibrium that keeps to the time limit.
    pub fn setting_within(&self, limits: &Limits) -> Result<&'static Setting> {
        Ok(self.read(limits.options().stop, Setting::read)?)
    }

    /// The setting in the file, which may have ranges, with a search for its equilibrium that keeps to `stop`.
    pub fn ranged_setting(&self, stop: Stop) -> Result<&'static mut RangedSetting> {
        self.read(stop, RangedSetting::read)
    }

    fn read<T>(&self, stop: Stop, read: fn(&[u8], &ReadOptions) -> Result<T, ReadError>) -> Result<&'static mut T> {
        // Only the search for an equilibrium polls this.
        let was_stopped = Arc::new(AtomicBool::new(false));
        let (mut options, flag) = (self.options(), was_stopped.clone());
        options.stop = Stop::default().when(move || {
            progress::enter(Phase::Equilibrium);
            flag.fetch_or(stop.is_due(), Ordering::Relaxed);
            flag.load(Ordering::Relaxed)
        });
        match read(&bytes(&self.file)?, &options).map_err(|error| error.in_file(self.name())) {
            Ok(setting) => Ok(Box::leak(Box::new(setting))),
            Err(error) if was_stopped.load(Ordering::Relaxed) => Err(Stopped(error.to_string()).into()),
            Err(error) => Err(error.into()),
        }
    }

    /// The file's text.
    pub fn text(&self) -> Result<String> {
        decoded(&self.file, &self.options())
    }

    fn options(&self) -> ReadOptions {
        let mut options = noting(&self.file);
        (options.format, options.encoding, options.decimal) = (self.format, self.encoding, self.decimal);
        options.sheet = self.sheet.clone();
        options
    }
}

pub fn is_standard(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Standard input can be read only once.
pub fn check_one_is_standard<'a>(files: impl IntoIterator<Item = &'a Path>) -> Result<()> {
    ensure!(files.into_iter().filter(|path| is_standard(path)).count() < 2, Usage("only one file can be -".into()));
    Ok(())
}

/// The file's name in messages.
pub fn name(path: &Path) -> String {
    if is_standard(path) { "standard input".to_owned() } else { output::shown(path) }
}

pub fn open(path: &Path) -> Result<Box<dyn Read>> {
    if is_standard(path) {
        return Ok(Box::new(std::io::stdin().lock()));
    }
    Ok(Box::new(std::fs::File::open(path).with_context(|| format!("cannot read {}", name(path)))?))
}

/// The answer in a file, with all of it checked that needs no proof, or the outcome, which is in range.
pub fn submission(setting: &Setting, path: &Path) -> Result<Submission> {
    let text = decoded(path, &noting(path))?;
    Ok(Submission::from_json(setting, &text).map_err(|error| error.in_file(name(path)))?)
}

fn noting(path: &Path) -> ReadOptions {
    let name = name(path);
    ReadOptions::default().with_notes(move |note| output::remark("note", &format!("{name}: {note}")))
}

fn decoded(path: &Path, options: &ReadOptions) -> Result<String> {
    Ok(decode(&bytes(path)?, options).map_err(|error| error.in_file(name(path)))?.into_owned())
}

pub fn bytes(path: &Path) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    open(path)?.read_to_end(&mut bytes).with_context(|| format!("cannot read {}", name(path)))?;
    Ok(bytes)
}

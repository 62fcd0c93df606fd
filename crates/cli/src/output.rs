//! Standard output and standard error.

use std::io::{self, ErrorKind, IsTerminal, Write};
use std::path::Path;

use anyhow::{Context, Result};
use clap::builder::styling::Style;
use concessions::Setting;
use concessions::model::Printable;
use concessions::request::words::Form;
use concessions_present::{Shown, Text};

use crate::{escape, progress};

const BOLD: Style = Style::new().bold();

/// Writes data to standard output: as it is, unless that is a terminal.
pub fn print(data: impl AsRef<[u8]>) -> Result<()> {
    let out = io::stdout().lock();
    if out.is_terminal() {
        write_whole(out, escape::text(&String::from_utf8_lossy(data.as_ref())).as_bytes())
    } else {
        write_whole(out, data.as_ref())
    }
}

/// Writes a setting to standard output.
pub fn print_setting(setting: &Setting, form: Form) -> Result<()> {
    print(form(setting)?)
}

/// Writes JSON to standard output. Escapes do not change it, so it has them even on its way to a pipe or a file.
pub fn print_json(json: &str) -> Result<()> {
    write_whole(io::stdout().lock(), escape::text(json).as_bytes())
}

/// Writes text to standard output, with bold headings only on a terminal and without `NO_COLOR`.
pub fn print_text(text: Text) -> Result<()> {
    match anstream::AutoStream::choice(&io::stdout()) {
        anstream::ColorChoice::Never => print(text.into_string()),
        _ => write_whole(anstream::stdout(), styled(&text).as_bytes()),
    }
}

/// Writes text or a page to standard output.
pub fn print_shown(shown: Shown) -> Result<()> {
    match shown {
        Shown::Text(text) => print_text(text),
        Shown::Page(page) => print(page),
    }
}

/// Writes text to standard error.
pub fn print_aside(text: &Text) {
    write_aside(&styled(text));
}

fn styled(text: &Text) -> String {
    text.with_marked_headings(&format!("{BOLD}"), &format!("{BOLD:#}"))
}

fn write_aside(styled: &str) {
    // If standard error is closed, there is nowhere left to say so.
    progress::suspend(|| drop(anstream::stderr().write_all(styled.as_bytes())));
}

/// A reader that has seen enough and closed the pipe is no error.
fn write_whole(mut out: impl Write, bytes: &[u8]) -> Result<()> {
    progress::end();
    match out.write_all(bytes).and_then(|()| out.flush()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        written => written.context("cannot write to standard output"),
    }
}

/// Writes a question to standard error, and leaves the line open for its answer.
pub fn prompt(question: &str) {
    progress::end();
    write_aside(&format!("{}\n> ", escape::text(question)));
}

/// Writes `label: message` to standard error.
pub fn remark(label: &str, message: &str) {
    write_aside(&format!("{BOLD}{label}:{BOLD:#} {}\n", escape::text(message).trim_end()));
}

/// A path as it appears in messages.
pub fn shown(path: &Path) -> String {
    Printable(&path.to_string_lossy()).to_string()
}

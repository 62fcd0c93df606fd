//! `import`: a setting from negotiators' own files.

use std::path::PathBuf;

use anyhow::Result;
use concessions::Setting;
use concessions::model::{DecimalMark, Encoding, ReadOptions};
use concessions::request::words::{self, Form};

use crate::choices::one_of;
use crate::{input, output};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  echo '<utility_space><issue name=\"day\" index=\"1\"><item value=\"Mon\" evaluation=\"2\"/></issue>\
<weight index=\"1\" value=\"1\"/></utility_space>' | concessions import - --to wide")]
pub struct Import {
    /// A profile for each party, such as buyer.xml seller.xml, with or without the domain file; or a sheet for
    /// each, such as Union.xlsx Firm.csv
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The format to write
    #[arg(long, value_name = "FORMAT", default_value = "ron", value_parser = one_of(words::forms()))]
    to: Form,
    /// Such as windows-1251, cp850 or shift_jis [default: told from the content]
    #[arg(long, help_heading = "Reading")]
    encoding: Option<Encoding>,
    /// point or comma, for CSV in which 1,234 could mean either
    #[arg(long, value_name = "MARK", help_heading = "Reading")]
    decimal: Option<DecimalMark>,
    /// The sheet to read from each workbook [default: all that hold scores or reserves]
    #[arg(long, value_name = "NAME", help_heading = "Reading")]
    sheet: Option<String>,
    /// Read XML as NegMAS does, without dividing each issue's evaluations by their largest
    #[arg(long, help_heading = "Reading")]
    negmas: bool,
}

impl Import {
    pub fn run(self) -> Result<()> {
        input::check_one_is_standard(self.files.iter().map(PathBuf::as_path))?;
        let mut files = Vec::new();
        for path in &self.files {
            files.push((input::name(path), input::bytes(path)?));
        }
        let mut options = ReadOptions::default().with_notes(|note| output::remark("note", note));
        options.encoding = self.encoding;
        options.decimal = self.decimal;
        options.sheet = self.sheet;
        options.negmas = self.negmas;
        output::print_setting(&Setting::import(files, &options)?, self.to)
    }
}

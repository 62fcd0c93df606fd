//! Text encodings, by their names.

use std::fmt;
use std::str::FromStr;

use yore::{CodePage, code_pages};

use crate::error::ReadError;

/// A text encoding, parsed from a name such as `utf-16`, `windows-1252`, `cp932`, `cp850` or `macintosh`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(pub(crate) Family);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Family {
    Web(&'static encoding_rs::Encoding),
    /// The number of a code page that [`dos_page`] knows. Excel's "CSV (MS-DOS)" uses these.
    Dos(u16),
}

impl FromStr for Encoding {
    type Err = ReadError;

    fn from_str(name: &str) -> Result<Self, ReadError> {
        let lower = name.to_ascii_lowercase();
        let compact = lower.replace(['-', '_'], "");
        let number = ["cp", "ibm", "oem", "dos", ""].iter().find_map(|start| compact.strip_prefix(start)?.parse().ok());
        if let Some(number) = number.filter(|&number| dos_page(number).is_some()) {
            return Ok(Self(Family::Dos(number)));
        }
        // Names that Windows and Python use, and the web's list lacks.
        let label = match compact.as_str() {
            "cp874" => "windows-874",
            "cp932" => "shift_jis",
            "cp936" => "gbk",
            "cp949" => "euc-kr",
            "cp950" => "big5",
            "latin1" => "latin1",
            "macroman" => "macintosh",
            "utf16" | "utf16le" => "utf-16le",
            "utf16be" => "utf-16be",
            _ => &lower,
        };
        encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()).map(Family::Web).map(Self).ok_or_else(|| {
            ReadError::new(format_args!(
                "\"{name}\" is not an encoding: try utf-8, utf-16, windows-1252, cp850 or shift_jis"
            ))
        })
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Family::Web(encoding) => f.write_str(encoding.name()),
            Family::Dos(number) => write!(f, "cp{number}"),
        }
    }
}

/// The MS-DOS code page of this number, if there is one that the web's list lacks.
pub(crate) fn dos_page(number: u16) -> Option<&'static dyn CodePage> {
    Some(match number {
        437 => &code_pages::CP437,
        737 => &code_pages::CP737,
        850 => &code_pages::CP850,
        852 => &code_pages::CP852,
        855 => &code_pages::CP855,
        857 => &code_pages::CP857,
        860 => &code_pages::CP860,
        861 => &code_pages::CP861,
        862 => &code_pages::CP862,
        863 => &code_pages::CP863,
        865 => &code_pages::CP865,
        869 => &code_pages::CP869,
        _ => return None,
    })
}

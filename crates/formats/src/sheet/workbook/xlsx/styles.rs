//! What a cell's number stands for. A date or a time is stored as a count of days, and only its format tells.

use std::collections::HashMap;

use crate::error::ReadError;
use crate::sheet::workbook::xml::{Xml, attribute, whole_number};

#[derive(Clone, Copy, Default)]
pub(super) enum Meaning {
    #[default]
    Number,
    /// With or without a time.
    Date,
    TimeOfDay,
    /// A time whose hours run on past 24.
    Duration,
}

/// The meaning that each style of cell gives to a number.
pub(super) fn read(part: &str) -> Result<Vec<Meaning>, ReadError> {
    let mut custom = HashMap::new();
    let mut format_ids = Vec::new();
    let mut xml = Xml::inside_root(part)?;
    while let Some(list) = xml.child()? {
        match list.local_name().as_ref() {
            "numFmts" => {
                while let Some(format) = xml.child_called("numFmt")? {
                    let code = attribute(&format, "formatCode")?.unwrap_or_default();
                    custom.insert(whole_number(&format, "numFmtId")?.unwrap_or(0), of_code(&code));
                    xml.skip(&format)?;
                }
            }
            "cellXfs" => {
                while let Some(style) = xml.child_called("xf")? {
                    format_ids.push(whole_number(&style, "numFmtId")?.unwrap_or(0));
                    xml.skip(&style)?;
                }
            }
            _ => xml.skip(&list)?,
        }
    }
    Ok(format_ids.into_iter().map(|id| custom.get(&id).copied().unwrap_or_else(|| of_built_in(id))).collect())
}

/// The formats that a workbook need not spell out. Those from 27 to 36 and 50 to 58 are East Asian, and those from
/// 71 to 81 are Thai.
fn of_built_in(id: usize) -> Meaning {
    match id {
        18..=21 | 32 | 33 | 45 | 47 | 75 | 76 | 78 | 80 => Meaning::TimeOfDay,
        46 | 79 => Meaning::Duration,
        14..=17 | 22 | 27..=36 | 50..=58 | 71..=81 => Meaning::Date,
        _ => Meaning::Number,
    }
}

fn of_code(code: &str) -> Meaning {
    let Some(symbols) = symbols(&code.to_ascii_lowercase()) else { return Meaning::Duration };
    // Libraries leave a unit unquoted, as in `0.00 EUR` and `USD 0`, so its letters look like those of a date.
    // A place for a digit shows that they are not, unless it follows a date's letters alone, as in `mm:ss.0`.
    if let Some(digit) = symbols.find(['0', '#', '?']) {
        let mut letters = symbols[..digit].chars().filter(|symbol| symbol.is_alphabetic()).peekable();
        let follows_date = letters.peek().is_some() && letters.all(|letter| "ymdhst".contains(letter));
        if !follows_date {
            return Meaning::Number;
        }
    }
    if symbols.contains("general") {
        Meaning::Number
    } else if symbols.contains(['y', 'd', 'e', 'g', 'b']) || symbols.contains("aaa") {
        Meaning::Date
    } else if symbols.contains(['h', 's']) {
        Meaning::TimeOfDay
    } else if symbols.contains('m') {
        Meaning::Date
    } else {
        Meaning::Number
    }
}

/// The code for positive numbers, without its literal text, colours and conditions. There is none if it counts
/// elapsed time, as `[h]` does.
fn symbols(code: &str) -> Option<String> {
    let mut symbols = String::new();
    let mut rest = code.chars();
    while let Some(symbol) = rest.next() {
        match symbol {
            ';' => break,
            '"' => drop(rest.find(|&quoted| quoted == '"')),
            // These make the next character a literal, a gap or a filling.
            '\\' | '_' | '*' => drop(rest.next()),
            '[' => {
                let inside: String = rest.by_ref().take_while(|&inner| inner != ']').collect();
                if !inside.is_empty() && inside.chars().all(|inner| "hms".contains(inner)) {
                    return None;
                }
            }
            _ => symbols.push(symbol),
        }
    }
    Some(symbols)
}

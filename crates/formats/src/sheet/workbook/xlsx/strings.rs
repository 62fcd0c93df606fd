//! Text, which stands in its cell or in a table that all sheets share.

use crate::error::ReadError;
use crate::sheet::workbook::value::Value;
use crate::sheet::workbook::xml::Xml;

/// The table of shared strings.
pub(super) fn shared(part: &str) -> Result<Vec<Value>, ReadError> {
    let mut xml = Xml::inside_root(part)?;
    let mut strings = Vec::new();
    while xml.child_called("si")?.is_some() {
        strings.push(Value::text(&rich_text(&mut xml)?));
    }
    Ok(strings)
}

/// Reads the inside of a string, whose runs may have several fonts. A guide to its pronunciation is passed over.
pub(super) fn rich_text(xml: &mut Xml) -> Result<String, ReadError> {
    let mut text = String::new();
    while let Some(element) = xml.child()? {
        match element.local_name().as_ref() {
            "t" => text += &unescaped(&xml.text()?),
            "r" => {
                while xml.child_called("t")?.is_some() {
                    text += &unescaped(&xml.text()?);
                }
            }
            _ => xml.skip(&element)?,
        }
    }
    Ok(text)
}

/// Excel writes a character that XML cannot hold by its code, as in `_x000D_`.
pub(super) fn unescaped(mut rest: &str) -> String {
    let mut text = String::with_capacity(rest.len());
    while let Some((before, after)) = rest.split_once("_x") {
        text += before;
        if let Some((character, after)) = coded_character(after) {
            text.push(character);
            rest = after;
        } else {
            text += "_x";
            rest = after;
        }
    }
    text + rest
}

/// The character whose code starts `text`, as in `000D_`, and what follows it.
fn coded_character(text: &str) -> Option<(char, &str)> {
    let (code, rest) = text.split_at_checked(4)?;
    let rest = rest.strip_prefix('_').filter(|_| code.bytes().all(|byte| byte.is_ascii_hexdigit()))?;
    Some((char::from_u32(u32::from_str_radix(code, 16).ok()?)?, rest))
}

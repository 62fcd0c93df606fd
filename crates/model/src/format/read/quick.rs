//! A serde deserializer for valid JSON settings, which hands over each number as it passes it.
//!
//! `serde_json` gives a number's exact digits only by a detour that takes most of the time of reading a
//! setting. This accepts nothing that `serde_json` refuses, and never says why it fails: the text is then read
//! again by `serde_json`, whose verdict and message stand. Nesting is only as deep as the visitors ask for.

use std::fmt;

use serde::de::{self, DeserializeSeed, Deserializer, EnumAccess, MapAccess, SeqAccess, VariantAccess, Visitor};

/// The text is not a valid setting, or has a form that is left to `serde_json`.
#[derive(Debug, thiserror::Error)]
#[error("not read")]
pub(super) struct Declined;

impl de::Error for Declined {
    fn custom<T: fmt::Display>(_: T) -> Self {
        Self
    }
}

type Result<T> = std::result::Result<T, Declined>;

fn require(condition: bool) -> Result<()> {
    if condition { Ok(()) } else { Err(Declined) }
}

/// Reads all of `text` with `seed`.
pub(super) fn read<'de, S: DeserializeSeed<'de>>(text: &'de str, seed: S) -> Result<S::Value> {
    let mut json = Quick { text, at: 0 };
    let value = seed.deserialize(&mut json)?;
    json.peek();
    require(json.at == text.len()).map(|()| value)
}

struct Quick<'de> {
    text: &'de str,
    at: usize,
}

impl<'de> Quick<'de> {
    /// The next byte, or 0 at the end.
    #[inline(always)]
    fn byte(&self) -> u8 {
        self.text.as_bytes().get(self.at).copied().unwrap_or(0)
    }

    /// The next byte after any white space.
    #[inline(always)]
    fn peek(&mut self) -> u8 {
        loop {
            let byte = self.byte();
            if byte > b' ' || !matches!(byte, b' ' | b'\n' | b'\r' | b'\t') {
                return byte;
            }
            self.at += 1;
        }
    }

    #[inline(always)]
    fn expect(&mut self, byte: u8) -> Result<()> {
        require(self.peek() == byte).map(|()| self.at += 1)
    }

    /// Passes the next byte if it is one of `bytes`.
    #[inline(always)]
    fn pass(&mut self, bytes: &[u8]) -> bool {
        let found = bytes.contains(&self.byte());
        // Not `at += usize::from(found)`: rustc 1.95 loses that addition when it optimises a branch on `found`.
        if found {
            self.at += 1;
        }
        found
    }

    /// Passes one or more digits, and returns their value modulo 2^64.
    #[inline(always)]
    fn digits(&mut self) -> Result<i64> {
        let (start, mut value) = (self.at, 0i64);
        while let digit @ b'0'..=b'9' = self.byte() {
            value = value.wrapping_mul(10).wrapping_add((digit - b'0').into());
            self.at += 1;
        }
        require(self.at > start).map(|()| value)
    }

    /// Gives a short integer as such, and any other number as its text.
    #[inline(always)]
    fn number<V: Visitor<'de>>(&mut self, visitor: V) -> Result<V::Value> {
        const DIGITS_THAT_FIT: usize = 18;
        let start = self.at;
        let negative = self.pass(b"-");
        let size = if self.pass(b"0") { 0 } else { self.digits()? };
        if !matches!(self.byte(), b'.' | b'e' | b'E') && self.at - start <= DIGITS_THAT_FIT {
            return visitor.visit_i64(if negative { -size } else { size });
        }
        if self.pass(b".") {
            self.digits()?;
        }
        if self.pass(b"eE") {
            self.pass(b"+-");
            self.digits()?;
        }
        visitor.visit_borrowed_str(&self.text[start..self.at])
    }

    #[inline(always)]
    fn enclosed<T>(&mut self, [open, close]: [u8; 2], visit: impl FnOnce(Items<'_, 'de>) -> Result<T>) -> Result<T> {
        self.expect(open)?;
        let value = visit(Items { json: self, close, first: true })?;
        self.expect(close).map(|()| value)
    }
}

impl<'de> Deserializer<'de> for &mut Quick<'de> {
    type Error = Declined;

    /// Only numbers are asked for in this way. They may be written as strings.
    #[inline(always)]
    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if self.peek() == b'"' { self.deserialize_str(visitor) } else { self.number(visitor) }
    }

    #[inline]
    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.expect(b'"')?;
        let start = self.at;
        while !matches!(self.byte(), b'"' | b'\\' | ..b' ') {
            self.at += 1;
        }
        if self.pass(b"\"") {
            return visitor.visit_borrowed_str(&self.text[start..self.at - 1]);
        }
        let mut escaped = serde_json::Deserializer::from_str(&self.text[start - 1..]).into_iter();
        let text = escaped.next().and_then(|text| text.ok()).ok_or(Declined)?;
        self.at = start - 1 + escaped.byte_offset();
        visitor.visit_string(text)
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.deserialize_str(visitor)
    }

    #[inline]
    fn deserialize_identifier<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.deserialize_str(visitor)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if self.peek() != b'n' {
            return visitor.visit_some(self);
        }
        require(b"null".iter().all(|&letter| self.pass(&[letter])))?;
        visitor.visit_none()
    }

    #[inline(always)]
    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.enclosed(*b"[]", |items| visitor.visit_seq(items))
    }

    #[inline(always)]
    fn deserialize_tuple<V: Visitor<'de>>(self, _: usize, visitor: V) -> Result<V::Value> {
        self.deserialize_seq(visitor)
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.enclosed(*b"{}", |items| visitor.visit_map(items))
    }

    fn deserialize_struct<V: Visitor<'de>>(self, _: &str, _: &[&str], visitor: V) -> Result<V::Value> {
        self.deserialize_map(visitor)
    }

    #[inline]
    fn deserialize_enum<V: Visitor<'de>>(self, _: &str, _: &[&str], visitor: V) -> Result<V::Value> {
        self.enclosed(*b"{}", |items| visitor.visit_enum(items.json))
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char bytes byte_buf unit unit_struct newtype_struct tuple_struct
        ignored_any
    }
}

/// The inside of an array or an object.
struct Items<'a, 'de> {
    json: &'a mut Quick<'de>,
    close: u8,
    first: bool,
}

impl<'de> SeqAccess<'de> for Items<'_, 'de> {
    type Error = Declined;

    #[inline(always)]
    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        if self.json.peek() == self.close {
            return Ok(None);
        }
        if !std::mem::take(&mut self.first) {
            self.json.expect(b',')?;
        }
        seed.deserialize(&mut *self.json).map(Some)
    }
}

impl<'de> MapAccess<'de> for Items<'_, 'de> {
    type Error = Declined;

    #[inline]
    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        self.next_element_seed(seed)
    }

    #[inline]
    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value> {
        self.json.newtype_variant_seed(seed)
    }
}

impl<'de> EnumAccess<'de> for &mut Quick<'de> {
    type Error = Declined;
    type Variant = Self;

    #[inline]
    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self)> {
        Ok((seed.deserialize(&mut *self)?, self))
    }
}

impl<'de> VariantAccess<'de> for &mut Quick<'de> {
    type Error = Declined;

    #[inline]
    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value> {
        self.expect(b':')?;
        seed.deserialize(self)
    }

    fn tuple_variant<V: Visitor<'de>>(self, _: usize, visitor: V) -> Result<V::Value> {
        self.expect(b':')?;
        self.deserialize_seq(visitor)
    }

    fn unit_variant(self) -> Result<()> {
        Err(Declined)
    }

    fn struct_variant<V: Visitor<'de>>(self, _: &[&str], _: V) -> Result<V::Value> {
        Err(Declined)
    }
}

#[cfg(test)]
mod tests {
    use super::super::{read_carefully, read_quickly};

    const SAMPLE: &str = concat!(
        r#" {"version":1, "name":"T","agents":[{"name":"A\n\u00e9é","controls":[{"name":"x","max":2.50E+1},"#,
        r#"{"max":null,"name":"y"}],"utility":{"\u0078":{"steps":[[1,-0],[20,"-1/3"],[3,-999999999999999999]]},"#,
        "\r\n\t",
        r#""y":{"quadratic":[0.5e-1,9223372036854775808]}}},{"name":"","utility":{"x":{"linear":[]}}}]} "#,
    );

    #[test]
    fn it_agrees_with_serde_json_after_any_small_edit() {
        assert!(read_quickly(SAMPLE).is_some());
        for (at, old) in SAMPLE.char_indices() {
            let (before, after) = (&SAMPLE[..at], &SAMPLE[at + old.len_utf8()..]);
            let changes = "\0\u{1}\u{c}\n \"\\/{}[],:.+-eE019nxé".chars().flat_map(|c| [c.into(), format!("{c}{old}")]);
            let texts = changes.chain([String::new()]).map(|change| format!("{before}{change}{after}"));
            for text in texts.chain([before.to_owned()]) {
                assert_eq!(read_quickly(&text), read_carefully(&text).ok(), "{text}");
            }
        }
    }
}

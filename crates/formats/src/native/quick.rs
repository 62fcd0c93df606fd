//! A serde deserializer for valid settings in JSON or RON, which hands over each number as it passes it.
//!
//! `serde_json` and `ron` give a number's exact digits only by a detour that takes most of the time of reading a
//! setting. This accepts nothing that they refuse, and never says why it fails: the text is then read again by
//! one of them, whose verdict and message stand. Nesting is only as deep as the visitors ask for.

use std::fmt;

use serde::de::{
    self, Deserialize, DeserializeSeed, Deserializer, EnumAccess, IntoDeserializer, MapAccess, SeqAccess,
    VariantAccess, Visitor,
};

/// Which of the two is read. It is known at compile time, so that neither pays for the other's forms.
pub(super) type Syntax = bool;
pub(super) const JSON: Syntax = false;
pub(super) const RON: Syntax = true;

/// The text is not a valid setting, or has a rare form that is left to the full parser.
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
pub(super) fn read<'de, const SYNTAX: Syntax, S: DeserializeSeed<'de>>(text: &'de str, seed: S) -> Result<S::Value> {
    let mut parser = Quick::<SYNTAX> { text, at: 0 };
    let value = seed.deserialize(&mut parser)?;
    parser.peek();
    require(parser.at == text.len()).map(|()| value)
}

struct Quick<'de, const SYNTAX: Syntax> {
    text: &'de str,
    at: usize,
}

impl<'de, const SYNTAX: Syntax> Quick<'de, SYNTAX> {
    /// The next byte, or 0 at the end.
    #[inline(always)]
    fn byte(&self) -> u8 {
        self.text.as_bytes().get(self.at).copied().unwrap_or(0)
    }

    /// The next byte after any white space and comments.
    #[inline(always)]
    fn peek(&mut self) -> u8 {
        loop {
            let byte = self.byte();
            if SYNTAX == RON && byte == b'/' && self.pass_comment() {
                continue;
            }
            if byte > b' ' || !matches!(byte, b' ' | b'\n' | b'\r' | b'\t') {
                return byte;
            }
            self.at += 1;
        }
    }

    /// Passes a comment, unless it has no end or holds another.
    #[cold]
    fn pass_comment(&mut self) -> bool {
        let (end, inside) = match self.text[self.at..].split_at_checked(2) {
            Some(("//", inside)) => ("\n", inside),
            Some(("/*", inside)) => ("*/", inside),
            _ => return false,
        };
        let Some(length) = inside.find(end) else { return false };
        if end == "*/" && inside[..=length].contains("/*") {
            return false;
        }
        self.at += 2 + length + end.len();
        true
    }

    /// Passes one of RON's bare words, which may be empty.
    #[inline]
    fn word(&mut self) -> &'de str {
        self.peek();
        let start = self.at;
        while self.byte().is_ascii_alphabetic() {
            self.at += 1;
        }
        &self.text[start..self.at]
    }

    /// Passes the rest of a string that has an escape, and whose opening quotation mark is at `start`.
    fn escaped(&mut self, start: usize) -> Result<String> {
        while !self.pass(b"\"") {
            require(self.at < self.text.len())?;
            self.at += if self.byte() == b'\\' { 2 } else { 1 };
        }
        let literal = &self.text[start..self.at];
        if SYNTAX == RON { ron::from_str(literal).ok() } else { serde_json::from_str(literal).ok() }.ok_or(Declined)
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

    /// Keeps the rare case out of the code for numbers.
    #[inline(never)]
    fn curve<V: Visitor<'de>>(&mut self, visitor: V) -> Result<V::Value> {
        self.deserialize_enum("", &[], visitor)
    }

    #[inline(always)]
    fn enclosed<T>(
        &mut self,
        [open, close]: [u8; 2],
        visit: impl FnOnce(Items<'_, 'de, SYNTAX>) -> Result<T>,
    ) -> Result<T> {
        self.expect(open)?;
        let value = visit(Items { parser: self, close, first: true })?;
        self.expect(close).map(|()| value)
    }
}

impl<'de, const SYNTAX: Syntax> Deserializer<'de> for &mut Quick<'de, SYNTAX> {
    type Error = Declined;

    /// Only numbers are asked for in this way, and curves where either may stand. Numbers may be written as strings.
    #[inline(always)]
    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.peek() {
            b'"' => self.deserialize_str(visitor),
            b'A'.. => self.curve(visitor),
            _ => self.number(visitor),
        }
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_bool(self.word().parse().map_err(|_| Declined)?)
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
        visitor.visit_string(self.escaped(start - 1)?)
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.deserialize_str(visitor)
    }

    #[inline]
    fn deserialize_identifier<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if SYNTAX == RON { visitor.visit_borrowed_str(self.word()) } else { self.deserialize_str(visitor) }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match (SYNTAX, self.word()) {
            (_, "") => visitor.visit_some(self),
            (JSON, "null") | (RON, "None") => visitor.visit_none(),
            (RON, "Some") => self.enclosed(*b"()", |items| visitor.visit_some(items.parser)),
            _ => Err(Declined),
        }
    }

    #[inline(always)]
    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.enclosed(*b"[]", |items| visitor.visit_seq(items))
    }

    #[inline(always)]
    fn deserialize_tuple<V: Visitor<'de>>(self, _: usize, visitor: V) -> Result<V::Value> {
        self.enclosed(if SYNTAX == RON { *b"()" } else { *b"[]" }, |items| visitor.visit_seq(items))
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.enclosed(*b"{}", |items| visitor.visit_map(items))
    }

    fn deserialize_struct<V: Visitor<'de>>(self, name: &str, _: &[&str], visitor: V) -> Result<V::Value> {
        if SYNTAX == JSON {
            return self.deserialize_map(visitor);
        }
        require(["", name].contains(&self.word()))?;
        self.enclosed(*b"()", |items| visitor.visit_map(items))
    }

    #[inline]
    fn deserialize_enum<V: Visitor<'de>>(self, _: &str, _: &[&str], visitor: V) -> Result<V::Value> {
        if SYNTAX == RON {
            return visitor.visit_enum(self);
        }
        if self.peek() == b'"' {
            return visitor.visit_enum(String::deserialize(self)?.into_deserializer());
        }
        self.enclosed(*b"{}", |items| visitor.visit_enum(items.parser))
    }

    /// Only a list or a struct is asked for in this way, where either may stand.
    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Result<V::Value> {
        if self.peek() == b'[' { self.deserialize_seq(visitor) } else { self.deserialize_struct("", &[], visitor) }
    }

    serde::forward_to_deserialize_any! {
        i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char bytes byte_buf unit unit_struct tuple_struct
        ignored_any
    }
}

/// The inside of a pair of brackets.
struct Items<'a, 'de, const SYNTAX: Syntax> {
    parser: &'a mut Quick<'de, SYNTAX>,
    close: u8,
    first: bool,
}

impl<'de, const SYNTAX: Syntax> SeqAccess<'de> for Items<'_, 'de, SYNTAX> {
    type Error = Declined;

    #[inline(always)]
    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        if self.parser.peek() == self.close {
            return Ok(None);
        }
        if !std::mem::take(&mut self.first) {
            self.parser.expect(b',')?;
            if SYNTAX == RON && self.parser.peek() == self.close {
                return Ok(None);
            }
        }
        seed.deserialize(&mut *self.parser).map(Some)
    }
}

impl<'de, const SYNTAX: Syntax> MapAccess<'de> for Items<'_, 'de, SYNTAX> {
    type Error = Declined;

    #[inline]
    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        self.next_element_seed(seed)
    }

    #[inline]
    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value> {
        self.parser.expect(b':')?;
        seed.deserialize(&mut *self.parser)
    }
}

impl<'de, const SYNTAX: Syntax> EnumAccess<'de> for &mut Quick<'de, SYNTAX> {
    type Error = Declined;
    type Variant = Self;

    #[inline]
    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self)> {
        Ok((seed.deserialize(&mut *self)?, self))
    }
}

impl<'de, const SYNTAX: Syntax> VariantAccess<'de> for &mut Quick<'de, SYNTAX> {
    type Error = Declined;

    #[inline]
    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value> {
        if SYNTAX == RON {
            return self.enclosed(*b"()", |items| {
                let value = seed.deserialize(&mut *items.parser)?;
                items.parser.peek();
                items.parser.pass(b",");
                Ok(value)
            });
        }
        self.expect(b':')?;
        seed.deserialize(self)
    }

    fn tuple_variant<V: Visitor<'de>>(self, length: usize, visitor: V) -> Result<V::Value> {
        if SYNTAX == JSON {
            self.expect(b':')?;
        }
        self.deserialize_tuple(length, visitor)
    }

    fn unit_variant(self) -> Result<()> {
        require(SYNTAX == RON)
    }

    fn struct_variant<V: Visitor<'de>>(self, _: &[&str], _: V) -> Result<V::Value> {
        Err(Declined)
    }
}

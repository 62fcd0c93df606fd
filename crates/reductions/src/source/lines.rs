//! Text as numbered lines of words, however it was saved, and errors that name the line.

use concessions_model::{Printable, Rational};

/// Why text is not an instance of a source problem, and where.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {cause}")]
pub struct ParseError {
    line: usize,
    cause: String,
}

impl ParseError {
    /// The line, counting from 1.
    pub fn line(&self) -> usize {
        self.line
    }
}

/// A line that is not blank.
#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    number: usize,
    pub(super) text: &'a str,
}

/// The lines of a text that hold something, without comments that start at `#`.
pub(super) struct Lines<'a> {
    rest: &'a str,
    passed: usize,
    /// The last line that was returned, which is the place to blame for an early end.
    last: Line<'a>,
}

impl<'a> Lines<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        // Old DOS tools end a file with Ctrl-Z.
        let rest = text.trim_start_matches('\u{feff}').trim_end().trim_end_matches('\u{1a}');
        Self { rest, passed: 0, last: Line { number: 1, text: "" } }
    }

    /// The error for a text that stops before `what`.
    pub(super) fn ends_before(&self, what: impl std::fmt::Display) -> ParseError {
        self.last.error(format!("the file ends before {what}"))
    }

    /// The next line, which should hold `what`.
    pub(super) fn expect(&mut self, what: impl std::fmt::Display) -> Result<Line<'a>, ParseError> {
        self.next().ok_or_else(|| self.ends_before(what))
    }

    /// Checks that nothing follows `what`.
    pub(super) fn end_after(&mut self, what: impl std::fmt::Display) -> Result<(), ParseError> {
        self.next().map_or(Ok(()), |line| Err(line.expected(format_args!("the end of the file after {what}"))))
    }
}

impl<'a> Iterator for Lines<'a> {
    type Item = Line<'a>;

    fn next(&mut self) -> Option<Line<'a>> {
        while !self.rest.is_empty() {
            let (line, rest) = self.rest.split_at(self.rest.find(['\n', '\r']).unwrap_or(self.rest.len()));
            self.rest = rest.strip_prefix("\r\n").or(rest.get(1..)).unwrap_or_default();
            self.passed += 1;
            let text = line.split_once('#').map_or(line, |(text, _comment)| text).trim();
            if !text.is_empty() {
                self.last = Line { number: self.passed, text };
                return Some(self.last);
            }
        }
        None
    }
}

impl<'a> Line<'a> {
    pub(super) fn error(self, cause: impl Into<String>) -> ParseError {
        ParseError { line: self.number, cause: cause.into() }
    }

    /// The error for a line that is not `what`.
    pub(super) fn expected(self, what: impl std::fmt::Display) -> ParseError {
        self.error(format!("expected {what}, but found {}", quoted(self.text)))
    }

    /// The line's words, which should be the `N` that make up `what`.
    pub(super) fn words<const N: usize>(self, what: impl std::fmt::Display) -> Result<[&'a str; N], ParseError> {
        self.text.split_whitespace().collect::<Vec<_>>().try_into().map_err(|_| self.expected(what))
    }

    /// A word of this line as `what`, which is a whole number that fits its type.
    pub(super) fn whole<T: std::str::FromStr>(self, word: &str, what: &str) -> Result<T, ParseError> {
        signed(word).parse().map_err(|_| self.error(format!("expected {what}, but found {}", quoted(word))))
    }

    /// A word of this line as `what`, which is an exact number and not negative.
    pub(super) fn amount(self, word: &str, what: &str) -> Result<Rational, ParseError> {
        let fault = match signed(word).parse::<Rational>() {
            Ok(amount) if !amount.is_negative() => return Ok(amount),
            Ok(_) => "it is negative".to_owned(),
            Err(_) if word.contains(',') => "write numbers without commas, and decimals with a point".to_owned(),
            Err(error) => error.to_string(),
        };
        Err(self.error(format!("{what} cannot be {}: {fault}", quoted(word))))
    }
}

/// The word with a typographic minus as a plain one.
fn signed(word: &str) -> String {
    word.replace('\u{2212}', "-")
}

/// The start of `text`, safe to print.
fn quoted(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((cut, _)) => format!("\"{}...\"", Printable(&text[..cut])),
        None => format!("\"{}\"", Printable(text)),
    }
}

//! Numbers as spreadsheets format them.
//!
//! A cell is read with a decimal point and with a decimal comma. One that only makes sense in one way, such as
//! 12,5 or 1,234.5, settles the mark for the whole file. One that differs, such as 1,234, needs it settled.

use std::borrow::Cow;
use std::collections::HashSet;

use concessions_base::Brief;
use concessions_math::{NumberError, Rational};

use super::header::Column;
use super::name::is_error_value;
use super::shape::{Fact, Form, RowShape};
use super::table::{Cell, Table};
use crate::error::{Place, ReadError};
use crate::options::{DecimalMark, ReadOptions};
use crate::range::{BETWEEN, MUST_BE_EXACT};
use crate::spelling::Spelling;

const CURRENCIES: [char; 6] = ['$', '€', '£', '¥', '₹', '₩'];

/// The decimal mark that `options` name, or else the one that the numbers in the columns at `positions` show.
pub(super) fn decimal_mark(
    table: &Table,
    positions: impl Iterator<Item = usize>,
    options: &ReadOptions,
) -> Result<DecimalMark, ReadError> {
    if let Some(mark) = options.decimal {
        return Ok(mark);
    }
    let mut holds_numbers = vec![false; table.header.titles.len()];
    positions.for_each(|position| holds_numbers[position] = true);
    let between_commas = table.source.separator() == Some(',');
    let (mut point, mut comma, mut open) = (None, None, None);
    let mut weigh = |cell: &str, place: Place| {
        if cell.is_ascii() && !cell.contains(',') && (point.is_some() || !cell.contains('.')) {
            return;
        }
        let first = match (parse(cell, DecimalMark::Point), parse(cell, DecimalMark::Comma)) {
            (Ok(_), Err(_)) => &mut point,
            (Err(_), Ok(_)) => &mut comma,
            // Between commas, 1.234 is the plain form of the format.
            (Ok(a), Ok(b)) if a != b && between_commas && cell.contains('.') => &mut point,
            (Ok(a), Ok(b)) if a != b => &mut open,
            _ => return,
        };
        first.get_or_insert_with(|| (place, Brief(cell).to_string()));
    };
    // An option may be named like a number, and so may a baseline be, if it is an issue's.
    let (mut issues, mut baselines) = (HashSet::new(), Vec::new());
    let amounts = table.header.position(Column::Amount);
    table.rows(&mut |row| {
        let (amount, name) = (row.cell(Column::Amount), || row.name(Column::Variable).map(Cow::into_owned));
        let shape = RowShape::of(row);
        match shape {
            Ok(RowShape::Form(Form::Option)) => _ = issues.insert(name()),
            Ok(RowShape::Fact(Fact::Baseline)) if !amount.is_number => {
                baselines.push((name(), amount.text().to_owned(), row.place()));
            }
            _ => {}
        }
        let has_text = matches!(
            shape,
            Ok(RowShape::Form(Form::Option) | RowShape::Fact(Fact::Baseline | Fact::Unit | Fact::Total))
        );
        for (position, (cell, &wanted)) in row.cells().zip(&holds_numbers).enumerate() {
            let is_text = has_text && Some(position) == amounts;
            if wanted && !cell.is_number && !is_text {
                match ends(cell) {
                    Some(ends) => ends.iter().for_each(|end| weigh(end.text(), row.place())),
                    None => weigh(cell.text(), row.place()),
                }
            }
        }
        Ok(())
    })?;
    baselines.iter().filter(|(name, ..)| !issues.contains(name)).for_each(|(_, cell, place)| weigh(cell, *place));
    let fix = format!(
        "pass {} or {}",
        options.spelling.with_word("decimal", "point"),
        options.spelling.with_word("decimal", "comma")
    );
    match (point, comma, open) {
        (Some((other, point)), Some((place, comma)), _) => {
            let cause = format!("{comma} has a decimal comma, but {point} on {other} has a decimal point");
            Err(place.error(format_args!("{cause}: use one mark throughout, or {fix}")))
        }
        (None, None, Some((place, cell))) => Err(place
            .error(format_args!("{cell} is ambiguous, since its mark may be for decimals or for thousands: {fix}"))),
        (_, Some(_), _) => Ok(DecimalMark::Comma),
        _ => Ok(DecimalMark::Point),
    }
}

/// The number in `cell`, which is in the column called `title`.
pub(super) fn in_cell(cell: Cell, title: &str, mark: DecimalMark, spelling: Spelling) -> Result<Rational, String> {
    let text = cell.text();
    let mark = if cell.is_number { DecimalMark::Point } else { mark };
    let other = if mark == DecimalMark::Point { DecimalMark::Comma } else { DecimalMark::Point };
    parse(text, mark).map_err(|error| {
        let cause = match error {
            NumberError::Malformed(_) if parse(text, other).is_ok() => {
                format!("{} does not have the decimal mark that {} names", Brief(text), spelling.name("decimal"))
            }
            _ if ends(cell).is_some() => format!("{} is not a number: {MUST_BE_EXACT}", Brief(text)),
            _ if is_error_value(text) => format!("{} is not a number: mend the formula that gave it", Brief(text)),
            _ => error.to_string(),
        };
        format!("in the column \"{}\", {cause}", Brief(title))
    })
}

/// The two ends, if `cell` is written as a range.
pub(super) fn ends(cell: Cell) -> Option<[Cell; 2]> {
    let (low, high) = cell.text().split_once(BETWEEN)?;
    // With a third dot, 1...5 could end at 5 or at .5.
    let is_end = |end: &str| end.contains(|c: char| c.is_numeric()) && !end.starts_with('.');
    (is_end(low) && is_end(high)).then(|| [low, high].map(|end| Cell { saved: end.trim(), is_number: false }))
}

/// Whether `cell` holds 0, with either decimal mark.
pub(super) fn is_zero(cell: Cell) -> bool {
    [DecimalMark::Point, DecimalMark::Comma].into_iter().any(|mark| parse(cell.text(), mark) == Ok(Rational::ZERO))
}

/// The currency sign in `cell`.
pub(super) fn currency(cell: &str) -> Option<char> {
    cell.chars().find(|c| CURRENCIES.contains(c))
}

fn parse(cell: &str, mark: DecimalMark) -> Result<Rational, NumberError> {
    let plain = cell.parse::<Rational>();
    if plain.is_ok() && (mark == DecimalMark::Point || !cell.contains('.')) {
        return plain;
    }
    let malformed = || plain.err().unwrap_or_else(|| NumberError::Malformed(cell.to_owned()));
    match simplified(cell, mark).map(|text| text.parse()) {
        None | Some(Err(NumberError::Malformed(_))) => Err(malformed()),
        Some(result) => result,
    }
}

/// The number with an ASCII sign, no currency, no thousands separators and a decimal point.
fn simplified(cell: &str, mark: DecimalMark) -> Option<String> {
    let ascii = |c: char| match c {
        '\u{2212}' | '\u{2010}'..='\u{2013}' => '-',
        '\u{2019}' => '\'',
        '\u{ff01}'..='\u{ff5e}' => char::from((u32::from(c) - 0xfee0) as u8),
        _ if c.is_whitespace() && !c.is_control() => ' ',
        _ => c,
    };
    let text: String = cell.chars().map(ascii).collect();
    let bare = |text| str::trim_matches(text, |c| c == ' ' || CURRENCIES.contains(&c));
    let text = bare(&text);
    let bracketed = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    let (sign, size) = match bracketed.or(text.strip_prefix('-')).or(text.strip_suffix('-')) {
        Some(size) => ("-", bare(size)),
        None => ("", bare(text.strip_prefix('+').unwrap_or(text))),
    };
    let (decimal, thousands) = if mark == DecimalMark::Point { ('.', ',') } else { (',', '.') };
    let separators = [thousands, ' ', '\''];
    let (whole, rest) = size.split_at(size.find([decimal, 'e', 'E', '/']).unwrap_or(size.len()));
    let groups: Vec<_> = whole.split(separators).collect();
    if let [first, middle @ .., last] = &groups[..] {
        // India groups by twos above the thousands.
        let sized = matches!(first.len(), 1..=3) && middle.iter().all(|g| matches!(g.len(), 2 | 3)) && last.len() == 3;
        let one_kind = separators.iter().filter(|&&separator| whole.contains(separator)).count() == 1;
        if !sized || !one_kind || first.starts_with('0') || rest.contains(['e', 'E', '/']) {
            return None;
        }
    }
    let digits = groups.concat();
    (digits.bytes().all(|byte| byte.is_ascii_digit()) && !rest.contains(separators))
        .then(|| format!("{sign}{digits}{}", rest.replace(decimal, ".")))
}

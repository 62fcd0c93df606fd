//! Dates, times of day and durations, written the same way whichever format stored them.
//!
//! They may name options. None of these texts is a number, so a date cannot pass for an amount.

use std::ops::RangeInclusive;

const SECOND: i64 = 1000;
const MINUTE: i64 = 60 * SECOND;
const HOUR: i64 = 60 * MINUTE;
const DAY: i64 = 24 * HOUR;

/// The years that spreadsheets show.
const YEARS: RangeInclusive<i64> = 1900..=9999;
/// The dates that programs put before a bare time of day.
const ZERO_DATES: [&str; 2] = ["1899-12-30", "1899-12-31"];

/// The day from which a workbook counts its dates.
#[derive(Clone, Copy)]
pub(super) enum Epoch {
    /// Day 1 is 1 January 1900, and that year is taken for a leap year.
    Of1900,
    /// Day 0 is 1 January 1904.
    Of1904,
}

/// A time of day or a duration of so many `days`, as `09:00`, `36:00` or `00:01:30.250`.
pub(super) fn clock(days: f64) -> String {
    let length = milliseconds(days.abs());
    let sign = if days < 0.0 { "-" } else { "" };
    let mut text = format!("{sign}{:02}:{:02}", length / HOUR, length % HOUR / MINUTE);
    if length % MINUTE != 0 {
        text += &format!(":{:02}", length % MINUTE / SECOND);
    }
    if length % SECOND != 0 {
        text += &format!(".{:03}", length % SECOND);
    }
    text
}

/// The moment so many `days` after `epoch`, as `2027-03-01` or `2027-03-01T09:00:00`.
pub(super) fn moment(days: f64, epoch: Epoch) -> String {
    let since_epoch = milliseconds(days);
    let Some(date) = date(since_epoch.div_euclid(DAY), epoch) else { return format!("day {days}") };
    let time = since_epoch.rem_euclid(DAY);
    if time < SECOND {
        return date;
    }
    format!("{date}T{:02}:{:02}:{:02}", time / HOUR, time % HOUR / MINUTE, time % MINUTE / SECOND)
}

/// A date, a time or a duration that is stored as text, in the forms of ISO 8601.
pub(super) fn from_iso(text: &str) -> String {
    if let Some(days) = iso_duration(text) {
        return clock(days);
    }
    let (date, time) = text.split_once('T').unwrap_or(("", text));
    match iso_time(time) {
        Some(days) if date.is_empty() || ZERO_DATES.contains(&date) => clock(days),
        Some(0.0) => date.to_owned(),
        _ => text.to_owned(),
    }
}

fn milliseconds(days: f64) -> i64 {
    (days * DAY as f64).round() as i64
}

/// The date of this `day`, unless it lies outside [`YEARS`].
fn date(day: i64, epoch: Epoch) -> Option<String> {
    const DAYS_IN_400_YEARS: i64 = 146_097;

    let (mut year, mut days_left) = match epoch {
        Epoch::Of1900 => (1900, day - 1),
        Epoch::Of1904 => (1904, day),
    };
    if days_left < 0 {
        return None;
    }
    while days_left >= days_in_year(year) {
        // The calendar repeats, once the false leap year is past.
        let skips_cycle = year > 1900 && days_left >= DAYS_IN_400_YEARS;
        days_left -= if skips_cycle { DAYS_IN_400_YEARS } else { days_in_year(year) };
        year += if skips_cycle { 400 } else { 1 };
        if !YEARS.contains(&year) {
            return None;
        }
    }
    let mut month = 1;
    for length in month_lengths(year) {
        if days_left < length {
            break;
        }
        days_left -= length;
        month += 1;
    }
    Some(format!("{year}-{month:02}-{:02}", days_left + 1))
}

fn is_leap(year: i64) -> bool {
    year == 1900 || year % 4 == 0 && (year % 100 != 0 || year % 400 == 0)
}

fn days_in_year(year: i64) -> i64 {
    365 + i64::from(is_leap(year))
}

fn month_lengths(year: i64) -> [i64; 12] {
    [31, 28 + i64::from(is_leap(year)), 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]
}

/// The days in a duration such as `PT36H00M00S` or `-P1DT12H`.
fn iso_duration(text: &str) -> Option<f64> {
    let (sign, size) = text.strip_prefix('-').map_or((1.0, text), |size| (-1.0, size));
    let size = size.strip_prefix('P')?;
    let (days, time) = size.split_once('T').unwrap_or((size, ""));
    let length = length_of(days, &[('D', DAY)])? + length_of(time, &[('H', HOUR), ('M', MINUTE), ('S', SECOND)])?;
    Some(sign * length / DAY as f64)
}

/// The milliseconds in `text`, which is a number and a letter for some of the `units`, in their order.
fn length_of(mut text: &str, units: &[(char, i64)]) -> Option<f64> {
    let mut length = 0.0;
    for &(letter, unit) in units {
        if let Some((count, rest)) = text.split_once(letter) {
            length += count.parse::<f64>().ok()? * unit as f64;
            text = rest;
        }
    }
    text.is_empty().then_some(length)
}

/// The part of a day that has passed at a time such as `09:30:00`.
fn iso_time(text: &str) -> Option<f64> {
    let fields: Vec<f64> = text.split(':').map(|field| field.parse().ok()).collect::<Option<_>>()?;
    let [hours, minutes, seconds] = fields[..] else { return None };
    Some((hours * HOUR as f64 + minutes * MINUTE as f64 + seconds * SECOND as f64) / DAY as f64)
}

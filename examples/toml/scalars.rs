//! From the text of a token to its value. The token's pattern has already checked its form.

use std::borrow::Cow;
use std::fmt::{self, Display};
use std::num::{ParseFloatError, ParseIntError};
use std::ops::RangeInclusive;

pub fn unquote(text: &str) -> &str {
    &text[1..text.len() - 1]
}

/// A line break right after the opening quotes does not count.
pub fn unquote_long(text: &str) -> &str {
    let body = &text[3..text.len() - 3];
    body.strip_prefix('\n').or(body.strip_prefix("\r\n")).unwrap_or(body)
}

pub fn unescape(mut rest: &str) -> Result<Cow<'_, str>, String> {
    if !rest.contains('\\') {
        return Ok(Cow::Borrowed(rest));
    }
    let mut text = String::with_capacity(rest.len());
    while let Some((plain, escape)) = rest.split_once('\\') {
        text += plain;
        let (character, length) = match escape.as_bytes()[0] {
            b'b' => ('\x08', 1),
            b't' => ('\t', 1),
            b'n' => ('\n', 1),
            b'f' => ('\x0c', 1),
            b'r' => ('\r', 1),
            b'u' => (scalar(&escape[1..5])?, 5),
            b'U' => (scalar(&escape[1..9])?, 9),
            byte @ (b'"' | b'\\') => (char::from(byte), 1),
            // A backslash at the end of a line joins it to the next text.
            _ => {
                rest = escape.trim_ascii_start();
                continue;
            }
        };
        text.push(character);
        rest = &escape[length..];
    }
    Ok(Cow::Owned(text + rest))
}

fn scalar(digits: &str) -> Result<char, String> {
    let character = u32::from_str_radix(digits, 16).ok().and_then(char::from_u32);
    character.ok_or_else(|| format!("U+{digits} is no character"))
}

fn without_underscores(text: &str) -> Cow<'_, str> {
    if text.contains('_') { Cow::Owned(text.replace('_', "")) } else { Cow::Borrowed(text) }
}

pub fn integer(text: &str) -> Result<i64, ParseIntError> {
    let text = without_underscores(text);
    match text.split_at_checked(2) {
        Some(("0x", digits)) => i64::from_str_radix(digits, 16),
        Some(("0o", digits)) => i64::from_str_radix(digits, 8),
        Some(("0b", digits)) => i64::from_str_radix(digits, 2),
        _ => text.parse(),
    }
}

pub fn float(text: &str) -> Result<f64, ParseFloatError> {
    without_underscores(text).parse()
}

/// It has a date or a time, and an offset only with both.
#[derive(Debug, PartialEq)]
pub struct Datetime {
    pub date: Option<Date>,
    pub time: Option<Time>,
    /// In minutes east of UTC.
    pub offset: Option<i16>,
}

#[derive(Debug, PartialEq)]
pub struct Date {
    pub year: u16,
    pub month: u16,
    pub day: u16,
}

#[derive(Debug, PartialEq)]
pub struct Time {
    pub hour: u16,
    pub minute: u16,
    pub second: u16,
    pub nanosecond: u32,
}

fn field(name: &str, digits: &str, range: RangeInclusive<u16>) -> Result<u16, String> {
    let value = digits.parse().ok().filter(|value| range.contains(value));
    value.ok_or_else(|| format!("there is no {name} {digits}"))
}

impl Datetime {
    pub fn read(text: &str) -> Result<Datetime, String> {
        let (date, rest) = match text.as_bytes()[2] {
            b':' => (None, text),
            _ => (Some(Date::read(text)?), text.get(11..).unwrap_or("")),
        };
        let (time, offset) = rest.split_at(rest.find(['Z', 'z', '+', '-']).unwrap_or(rest.len()));
        let time = if time.is_empty() { None } else { Some(Time::read(time)?) };
        let offset = match offset {
            "" => None,
            "Z" | "z" => Some(0),
            _ => {
                let hours = field("hour", &offset[1..3], 0..=23)?;
                let minutes = (60 * hours + field("minute", &offset[4..], 0..=59)?).cast_signed();
                Some(if offset.starts_with('-') { -minutes } else { minutes })
            }
        };
        Ok(Datetime { date, time, offset })
    }
}

impl Date {
    fn read(text: &str) -> Result<Date, String> {
        let year = field("year", &text[..4], 0..=9999)?;
        let month = field("month", &text[5..7], 1..=12)?;
        let days = match month {
            2 if year % 4 == 0 && (year % 100 != 0 || year % 400 == 0) => 29,
            2 => 28,
            4 | 6 | 9 | 11 => 30,
            _ => 31,
        };
        Ok(Date { year, month, day: field("day", &text[8..10], 1..=days)? })
    }
}

impl Time {
    fn read(text: &str) -> Result<Time, String> {
        let fraction = text.bytes().skip(9).chain([b'0'; 9]).take(9);
        Ok(Time {
            hour: field("hour", &text[..2], 0..=23)?,
            minute: field("minute", &text[3..5], 0..=59)?,
            second: field("second", &text[6..8], 0..=60)?,
            nanosecond: fraction.fold(0, |value, digit| 10 * value + u32::from(digit - b'0')),
        })
    }
}

impl Display for Datetime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(Date { year, month, day }) = self.date {
            write!(
                f,
                "{year:04}-{month:02}-{day:02}{}",
                if self.time.is_some() { "T" } else { "" }
            )?;
        }
        if let Some(Time { hour, minute, second, nanosecond }) = self.time {
            let fraction = format!(".{nanosecond:09}");
            let fraction = fraction.trim_end_matches('0').trim_end_matches('.');
            write!(f, "{hour:02}:{minute:02}:{second:02}{fraction}")?;
        }
        match self.offset {
            None => Ok(()),
            Some(0) => f.write_str("Z"),
            Some(east) => {
                let sign = if east < 0 { '-' } else { '+' };
                write!(f, "{sign}{:02}:{:02}", east.abs() / 60, east.abs() % 60)
            }
        }
    }
}

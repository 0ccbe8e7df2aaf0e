//! RFC 3339 times.

use jiff::civil::{Date, DateTime};
use jiff::{SignedDuration, Timestamp};

/// A date and time in the form of RFC 3339, whose zone may still be missing.
pub struct Rfc3339<'a> {
    /// Up to the minute, because a leap second has no civil time.
    minute: DateTime,
    /// The seconds and their fraction, as written.
    seconds: &'a str,
    pub zone: &'a str,
    offset_minutes: i64,
}

impl<'a> Rfc3339<'a> {
    pub fn parse(text: &'a str) -> Option<Self> {
        let bytes = text.as_bytes();
        let separators = [(4, b'-'), (7, b'-'), (10, b'T'), (13, b':'), (16, b':')];
        if bytes.len() < 19 || !separators.iter().all(|(at, byte)| bytes[*at].eq_ignore_ascii_case(byte)) {
            return None;
        }
        let pair = |at: usize| digits(&bytes[at..at + 2]).map(|number| number as i8);
        let date = Date::new(digits(&bytes[..4])? as i16, pair(5)?, pair(8)?).ok()?;
        let minute = date.to_datetime(jiff::civil::Time::new(pair(11)?, pair(14)?, 0, 0).ok()?);
        let second = pair(17)?;
        let end = match bytes.get(19) {
            Some(b'.') => 20 + Some(leading_digits(&bytes[20..])).filter(|count| *count > 0)?,
            _ => 19,
        };
        let zone = &text[end..];
        let time = Self { minute, seconds: &text[17..end], zone, offset_minutes: offset_minutes(zone)? };
        (second < 60 || second == 60 && time.can_leap()).then_some(time)
    }

    /// The same instant with `Z`, keeping the fraction as written.
    pub fn in_utc(&self) -> Option<String> {
        let utc = self.utc_minute().filter(|utc| !self.zone.is_empty() && utc.year() >= 0)?;
        Some(format!("{}:{}Z", utc.strftime("%Y-%m-%dT%H:%M"), self.seconds))
    }

    fn utc_minute(&self) -> Option<DateTime> {
        self.minute.checked_sub(SignedDuration::from_mins(self.offset_minutes)).ok()
    }

    fn can_leap(&self) -> bool {
        self.utc_minute().is_some_and(|utc| (utc.hour(), utc.minute()) == (23, 59))
    }
}

pub fn now() -> String {
    Timestamp::now().strftime("%Y-%m-%dT%H:%M:%SZ").to_string()
}

pub fn now_in_milliseconds() -> i64 {
    Timestamp::now().as_millisecond()
}

pub fn from_milliseconds(milliseconds: i64) -> Option<String> {
    Timestamp::from_millisecond(milliseconds).ok().map(|time| time.to_string())
}

/// The number that a few ASCII digits spell.
pub(super) fn digits(bytes: &[u8]) -> Option<i32> {
    bytes
        .iter()
        .try_fold(0, |number, byte| byte.is_ascii_digit().then(|| number * 10 + i32::from(byte - b'0')))
}

pub(super) fn leading_digits(bytes: &[u8]) -> usize {
    bytes.iter().take_while(|byte| byte.is_ascii_digit()).count()
}

fn offset_minutes(zone: &str) -> Option<i64> {
    match *zone.as_bytes() {
        [] | [b'Z' | b'z'] => Some(0),
        [sign @ (b'+' | b'-'), h1, h2, b':', m1, m2] => {
            let (hours, minutes) = (digits(&[h1, h2])?, digits(&[m1, m2])?);
            let offset = (hours < 24 && minutes < 60).then_some(i64::from(hours * 60 + minutes))?;
            Some(if sign == b'-' { -offset } else { offset })
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_real_times_parse() {
        for real in ["2024-02-29T00:00:00Z", "2016-12-31T23:59:60Z", "2024-01-01t10:00:00.123456789012z"] {
            assert!(Rfc3339::parse(real).is_some(), "{real}");
        }
        for unreal in [
            "2023-02-29T00:00:00Z",
            "2024-01-01T24:00:00Z",
            "2024-01-01T10:00:60Z",
            "2024-01-01 10:00:00Z",
            "2024-01-01T10:00:00.Z",
            "2024-01-01T10:00:00+0100",
            "2024-01-01T10:00:0é",
        ] {
            assert!(Rfc3339::parse(unreal).is_none(), "{unreal}");
        }
    }

    #[test]
    fn conversion_crosses_midnight_and_keeps_the_fraction() {
        let time = Rfc3339::parse("2024-01-01T00:30:05.120+02:00").unwrap();
        assert_eq!(time.in_utc().unwrap(), "2023-12-31T22:30:05.120Z");
    }
}

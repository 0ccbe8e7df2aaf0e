//! ISO 8601 dates, times and intervals, in the basic and the extended format, at any precision.

use jiff::civil::{Date, ISOWeekDate, Weekday, date};

use super::time::{digits, leading_digits};

const DAY: i64 = 86_400;

#[derive(Debug, PartialEq, Eq)]
pub enum Iso8601 {
    Point { has_time: bool, has_zone: bool },
    Interval { has_zone: bool, is_reversed: bool },
    Duration,
}

pub fn parse(text: &str) -> Option<Iso8601> {
    if !text.is_ascii() {
        return None;
    }
    let Some((start, end)) = without_repeats(text).split_once('/') else {
        if is_duration(text) {
            return Some(Iso8601::Duration);
        }
        let point = point(text)?;
        return Some(Iso8601::Point { has_time: text.contains('T'), has_zone: point.offset.is_some() });
    };
    let (from, to) = match (is_duration(start), is_duration(end)) {
        (true, _) => (point(end)?, None),
        (_, true) => (point(start)?, None),
        _ => (point(start)?, Some(interval_end(start, end)?)),
    };
    let has_zone = from.offset.is_some() || to.is_some_and(|to| to.offset.is_some());
    // An end without a zone takes the start's.
    let is_reversed = to.is_some_and(|to| {
        let from_offset = from.offset.or(to.offset).unwrap_or(0);
        to.first + to.length - to.offset.unwrap_or(from_offset) <= from.first - from_offset
    });
    Some(Iso8601::Interval { has_zone, is_reversed })
}

/// The stretch of time that a date or time names at its precision, in seconds.
#[derive(Clone, Copy)]
struct Point {
    first: i64,
    length: i64,
    offset: Option<i64>,
}

fn without_repeats(text: &str) -> &str {
    let counted = text.strip_prefix('R').map(|rest| rest.trim_start_matches(|c: char| c.is_ascii_digit()));
    counted.and_then(|rest| rest.strip_prefix('/')).unwrap_or(text)
}

/// An end may leave out the leading parts that it shares with the start: `2023-08-16/18`.
fn interval_end(start: &str, end: &str) -> Option<Point> {
    let (start_date, _) = start.split_once('T').unwrap_or((start, ""));
    let end_date = end.split_once('T').map(|(date, _)| date);
    let as_time =
        || point(&format!("{start_date}T{end}")).filter(|_| start.contains('T') && end_date.is_none());
    let as_date = || {
        let shared = start_date.len().checked_sub(end_date.unwrap_or(end).len())?;
        point(&format!("{}{end}", &start_date[..shared])).filter(|_| end.len() >= 2)
    };
    // Four digits after a start in the basic format are a time or a day, not a year.
    let is_basic_tail = end.len() == 4 && start_date.len() == 8 && !start_date.contains('-');
    point(end).filter(|_| !is_basic_tail).or_else(as_time).or_else(as_date)
}

fn point(text: &str) -> Option<Point> {
    let (day, time) = text.split_once('T').map_or((text, None), |(day, time)| (day, Some(time)));
    let (first_day, days) = days(day)?;
    let first = first_day.duration_since(date(1970, 1, 1)).as_secs();
    let Some(time) = time else { return Some(Point { first, length: days * DAY, offset: None }) };
    let (clock, zone) = time.split_at(time.find(['Z', '+', '-']).unwrap_or(time.len()));
    let (seconds, length) = seconds(clock).filter(|_| days == 1)?;
    let offset = if zone.is_empty() { None } else { Some(offset(zone)?) };
    Some(Point { first: first + seconds, length, offset })
}

/// The first day and the number of days of a calendar, week or ordinal date.
fn days(text: &str) -> Option<(Date, i64)> {
    let (year, rest) = text.as_bytes().split_at_checked(4)?;
    let year = digits(year)? as i16;
    let pair = |a: u8, b: u8| digits(&[a, b]).map(|number| number as i8);
    let week_day = |week: i8, day: u8| {
        let weekday = Weekday::from_monday_one_offset(digits(&[day])? as i8).ok()?;
        Some(ISOWeekDate::new(year, week, weekday).ok()?.date())
    };
    let january = Date::new(year, 1, 1).ok()?;
    match *rest {
        [] => Some((january, january.days_in_year().into())),
        [b'-', b'W', a, b] | [b'W', a, b] => Some((week_day(pair(a, b)?, b'1')?, 7)),
        [b'-', b'W', a, b, b'-', day] | [b'W', a, b, day] => Some((week_day(pair(a, b)?, day)?, 1)),
        [b'-', a, b] => {
            Date::new(year, pair(a, b)?, 1).ok().map(|first| (first, first.days_in_month().into()))
        }
        [b'-', a, b, c] | [a, b, c] => {
            Some((january.with().day_of_year(digits(&[a, b, c])? as i16).build().ok()?, 1))
        }
        [b'-', a, b, b'-', c, d] | [a, b, c, d] => Some((Date::new(year, pair(a, b)?, pair(c, d)?).ok()?, 1)),
        _ => None,
    }
}

/// The seconds since midnight, and the length of the smallest unit written.
fn seconds(clock: &str) -> Option<(i64, i64)> {
    let (whole, fraction) = clock.split_once(['.', ',']).unwrap_or((clock, "0"));
    if fraction.is_empty() || leading_digits(fraction.as_bytes()) != fraction.len() {
        return None;
    }
    let (hour, minute, second, length) = match *whole.as_bytes() {
        [a, b] => ([a, b], *b"00", *b"00", 3600),
        [a, b, b':', c, d] | [a, b, c, d] => ([a, b], [c, d], *b"00", 60),
        [a, b, b':', c, d, b':', e, f] | [a, b, c, d, e, f] => ([a, b], [c, d], [e, f], 1),
        _ => return None,
    };
    let (hour, minute, second) = (digits(&hour)?, digits(&minute)?, digits(&second)?);
    let total = i64::from(hour * 3600 + minute * 60 + second);
    let is_end_of_day = total == DAY && fraction.bytes().all(|digit| digit == b'0');
    let is_leap_second = second == 60 && minute == 59;
    (minute < 60 && (second < 60 || is_leap_second) && (hour < 24 || is_end_of_day))
        .then_some((total, length))
}

fn offset(zone: &str) -> Option<i64> {
    let (sign, amount) = zone.split_at(1);
    let amount = || {
        seconds(amount).filter(|(total, length)| *length > 1 && *total < DAY && !amount.contains(['.', ',']))
    };
    match sign {
        "+" => Some(amount()?.0),
        "-" => Some(-amount()?.0),
        _ => (zone == "Z").then_some(0),
    }
}

fn is_duration(text: &str) -> bool {
    let Some(parts) = text.strip_prefix('P').filter(|parts| !parts.is_empty() && !parts.ends_with('T'))
    else {
        return false;
    };
    let (date, time) = parts.split_once('T').unwrap_or((parts, ""));
    has_units(date, "YMWD") && has_units(time, "HMS")
}

/// Whether `text` is amounts with some of `units`, in that order.
fn has_units(mut text: &str, units: &str) -> bool {
    let is_number = |part: &str| !part.is_empty() && leading_digits(part.as_bytes()) == part.len();
    for unit in units.chars() {
        if let Some((amount, rest)) = text.split_once(unit) {
            if !amount.splitn(2, ['.', ',']).all(is_number) {
                return false;
            }
            text = rest;
        }
    }
    text.is_empty()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn points_parse_at_every_precision() {
        let points = "2023 2023-08 2023-08-16 20230816 2023-228 2023-W33 2023-W33-3 2023-08-16T13 \
            2023-08-16T13:00 20230816T130005,5 2023-08-16T24:00 2023-08-16T13:00+02 2023-08-16T13:00Z";
        for text in points.split_whitespace() {
            assert!(matches!(parse(text), Some(Iso8601::Point { .. })), "{text}");
        }
    }

    #[test]
    fn intervals_know_their_direction() {
        let forward = "2023-08-16/2023-08-16 2023-08-16T13:00/P2D PT1.5H/2023-08-18 2023-08-16/18 \
            2023-08-16T13:00/15:30 2023-08-16T13:00/2023-08-16 2023-08-16T13:00+05:00/2023-08-16T09:00Z \
            R3/2023-08-16/P1W 20230816T1300/1530 2023-08-16T13:00/17T09:00";
        let reversed = "2023-08-18/2023-08-16 2023-08-16/15 2023-08-16T13:00/12:59 2024/2023";
        for (texts, expected) in [(forward, false), (reversed, true)] {
            for text in texts.split_whitespace() {
                assert!(
                    matches!(parse(text), Some(Iso8601::Interval { is_reversed, .. }) if is_reversed == expected),
                    "{text}"
                );
            }
        }
    }

    #[test]
    fn anything_else_is_refused() {
        let wrong = "2023-02-30 2023-13 202308 2023-08T10:00 2023-08-16T25:00 2023-08-16T 16/08/2023 P PT P2 \
            P1D/P2D 2023-08-16/ 2023-W54 2023-366 2023-08-16T10:00+25:00 2023-08-16T10:00ZZ P1D2Y";
        for text in wrong.split_whitespace() {
            assert_eq!(parse(text), None, "{text}");
        }
        assert_eq!(parse("P2DT3H"), Some(Iso8601::Duration));
    }
}

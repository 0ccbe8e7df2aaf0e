//! What a YAML scalar is and means, by the core schema of YAML 1.2.

use granit_parser::Tag;

use crate::syntax::Kind;

/// Stand-ins of the same length for the control characters that the parser refuses even in quotes.
const STAND_INS: [char; 2] = ['~', '\u{7ff}'];

/// The type of a scalar without quotes.
pub fn plain_kind(text: &str) -> Kind {
    match text {
        "" | "~" | "null" | "Null" | "NULL" => Kind::Null,
        "true" | "True" | "TRUE" | "false" | "False" | "FALSE" => Kind::Bool,
        _ if is_number(text) => Kind::Number,
        _ => Kind::String,
    }
}

/// Whether readers of YAML 1.1, which many still are, may take this text without quotes for no string.
pub fn is_typed_in_yaml_1_1(text: &str) -> bool {
    const BOOLEANS: [&str; 6] = ["y", "n", "yes", "no", "on", "off"];
    // Such as `12:30`, `1_000`, `0b1` and timestamps.
    let is_numeric = text.starts_with(|c: char| c.is_ascii_digit())
        && text.bytes().all(|byte| byte.is_ascii_digit() || b"_:.+- bTtZ".contains(&byte))
        && (text.contains([':', '_']) || text.starts_with("0b") || is_date(text));
    is_numeric || BOOLEANS.iter().any(|word| word.eq_ignore_ascii_case(text))
}

fn is_date(text: &str) -> bool {
    text.split('-').map(str::len).eq([4, 2, 2])
}

fn is_number(text: &str) -> bool {
    let in_radix = |prefix: &str, radix: u32| {
        text.strip_prefix(prefix)
            .is_some_and(|digits| !digits.is_empty() && digits.chars().all(|c| c.is_digit(radix)))
    };
    match text.strip_prefix(['-', '+']).unwrap_or(text) {
        ".inf" | ".Inf" | ".INF" | ".nan" | ".NaN" | ".NAN" => true,
        unsigned if unsigned.starts_with(|c: char| c.is_ascii_digit() || c == '.') => {
            unsigned.parse::<f64>().is_ok() || in_radix("0x", 16) || in_radix("0o", 8)
        }
        _ => false,
    }
}

/// The type that a tag such as `!!int` gives to text that fits it.
pub fn tagged_kind(tag: &Tag, text: &str) -> Option<Kind> {
    let kind = plain_kind(text);
    let names: &[&str] = match kind {
        Kind::Number => &["int", "float"],
        Kind::Bool => &["bool"],
        Kind::Null => &["null"],
        _ => &[],
    };
    if names.iter().any(|name| tag.is_yaml_core_schema_tag(name)) {
        return Some(kind);
    }
    tag.is_yaml_core_schema_tag("str").then_some(Kind::String)
}

/// An integer such as `0x1F`, `0o17` or `+1` as JSON would write it.
pub fn in_decimal(number: &str) -> Option<String> {
    let (digits, radix) = [("0x", 16), ("0o", 8), ("+", 10)]
        .into_iter()
        .find_map(|(prefix, radix)| Some((number.strip_prefix(prefix)?, radix)))?;
    u128::from_str_radix(digits, radix).ok().map(|value| value.to_string())
}

/// DEL and the C1 controls but NEL, which YAML allows only in quotes.
pub fn is_control(character: char) -> bool {
    matches!(character, '\u{7f}'..='\u{84}' | '\u{86}'..='\u{9f}')
}

pub fn without_controls(text: &str) -> String {
    // In UTF-8, each of them starts with one of these bytes.
    if memchr::memchr2(0x7f, 0xc2, text.as_bytes()).is_none() {
        return text.to_owned();
    }
    text.chars().map(|c| if is_control(c) { STAND_INS[c.len_utf8() - 1] } else { c }).collect()
}

/// Undoes [`without_controls`] in the meaning of a scalar.
pub fn with_controls(meaning: &str, written: &str) -> String {
    let mut originals = written.chars().filter(|c| is_control(*c) || STAND_INS.contains(c));
    meaning.chars().map(|c| if STAND_INS.contains(&c) { originals.next().unwrap_or(c) } else { c }).collect()
}

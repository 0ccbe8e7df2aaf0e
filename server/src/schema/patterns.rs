//! Patterns as JavaScript reads them without its `u` flag, rewritten for the validator's stricter syntax.
//!
//! OpenAPI 3.0 and the older drafts name that dialect, and `[\w-.]` or `\${name}` are common in them.

const SURROGATE_PAIR: &str = r"[\uD800-\uDBFF][\uDC00-\uDFFF]";

pub fn strict(pattern: &str) -> String {
    let (mut written, mut rest) = (String::with_capacity(pattern.len()), pattern);
    let (mut is_in_class, mut is_after_set) = (false, false);
    while let Some(first) = rest.chars().next() {
        let (length, replacement) = match first {
            '\\' => escape(rest),
            '-' if is_in_class && is_false_range(&written, is_after_set, &rest[1..]) => {
                (1, Some(r"\-".to_owned()))
            }
            ']' if is_in_class => {
                is_in_class = false;
                (1, None)
            }
            _ if is_in_class => (first.len_utf8(), None),
            '[' => whole_class(rest).unwrap_or_else(|| {
                is_in_class = true;
                opening(rest)
            }),
            '{' => quantifier(rest).map_or((1, Some(r"\{".to_owned())), |length| (length, None)),
            _ => (first.len_utf8(), None),
        };
        written += replacement.as_deref().unwrap_or(&rest[..length]);
        is_after_set = starts_with_set(rest);
        rest = &rest[length..];
    }
    written
}

/// How many bytes are read, and what is written for them if that differs.
type Piece = (usize, Option<String>);

fn escape(rest: &str) -> Piece {
    let unit = |at: usize| u16::from_str_radix(rest.get(at..at + 6)?.strip_prefix(r"\u")?, 16).ok();
    if let (Some(high @ 0xD800..=0xDBFF), Some(low)) = (unit(0), unit(6))
        && let Ok(character) = String::from_utf16(&[high, low])
    {
        return (12, Some(character));
    }
    match rest[1..].chars().next() {
        None => (1, None),
        Some('p' | 'P' | 'u' | 'x') if rest[2..].starts_with('{') => {
            (rest.find('}').map_or(rest.len(), |end| end + 1), None)
        }
        // The validator would take `\<` for the start of a word.
        Some(plain) if matches!(plain, '<' | '>') || !plain.is_ascii() => {
            (1 + plain.len_utf8(), Some(plain.into()))
        }
        Some(_) => (2, None),
    }
}

fn starts_with_set(rest: &str) -> bool {
    rest.strip_prefix('\\').is_some_and(|name| name.starts_with(['w', 'W', 'd', 'D', 's', 'S', 'p', 'P']))
}

/// A dash beside a set such as `\w` stands for itself.
fn is_false_range(before: &str, is_after_set: bool, after: &str) -> bool {
    (is_after_set || starts_with_set(after)) && !after.starts_with(']') && !before.ends_with(['[', '^'])
}

/// `[^]` is any character and `[]` none, unless a later `]` shows that they open a class, as in other languages.
fn whole_class(rest: &str) -> Option<Piece> {
    if rest.get(..SURROGATE_PAIR.len()).is_some_and(|start| start.eq_ignore_ascii_case(SURROGATE_PAIR)) {
        return Some((SURROGATE_PAIR.len(), Some("[\u{10000}-\u{10FFFF}]".to_owned())));
    }
    let (short, long) =
        [("[^]", r"[\s\S]"), ("[]", r"[^\s\S]")].into_iter().find(|(short, _)| rest.starts_with(short))?;
    let next_bracket = rest[short.len()..].chars().find(|c| matches!(c, '[' | ']'));
    (next_bracket != Some(']')).then(|| (short.len(), Some(long.to_owned())))
}

fn opening(rest: &str) -> Piece {
    let length = if rest.starts_with("[^") { 2 } else { 1 };
    if rest[length..].starts_with(']') {
        (length + 1, Some(format!(r"{}\]", &rest[..length])))
    } else {
        (length, None)
    }
}

/// The length of `{2}`, `{2,}` or `{2,5}`.
fn quantifier(rest: &str) -> Option<usize> {
    let after_least = rest[1..]
        .strip_prefix(|c: char| c.is_ascii_digit())?
        .trim_start_matches(|c: char| c.is_ascii_digit());
    let after_most =
        after_least.strip_prefix(',').unwrap_or(after_least).trim_start_matches(|c: char| c.is_ascii_digit());
    Some(rest.len() - after_most.strip_prefix('}')?.len())
}

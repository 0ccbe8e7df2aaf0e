//! Puts users' text into messages so that it stays text in Markdown, terminals and logs.

use std::borrow::Cow;
use std::fmt::{self, Display, Write};

/// Longer text is cut in the middle, because ids and paths differ at both ends.
const LONGEST_QUOTE: usize = 100;

/// Shows `text` as a Markdown code span: `` `status` ``.
pub fn code(text: &str) -> impl Display {
    fmt::from_fn(move |f| write_span(f, &printable(&shorten(text))))
}

/// Shows `text` as a JSON string in a code span: `` `"active"` ``.
pub fn string(text: &str) -> impl Display {
    fmt::from_fn(move |f| write_span(f, &printable(&json_string(&shorten(text)))))
}

/// For where Markdown is not rendered: a string keeps its own quotes, and loses the code span around them.
pub fn unnested(message: &str) -> String {
    let (mut shown, mut rest) = (String::with_capacity(message.len()), message);
    while let Some(start) = rest.find('`') {
        let inside = rest[start..].trim_start_matches('`');
        let fence = &rest[start..rest.len() - inside.len()];
        // A fence is longer than any run of backticks in its span.
        let Some((text, after)) = inside.split_once(fence) else { break };
        let text = if fence.len() > 1 { text.trim_matches(' ') } else { text };
        if serde_json::from_str::<String>(text).is_ok() {
            shown.extend([&rest[..start], text]);
        } else {
            shown += &rest[..rest.len() - after.len()];
        }
        rest = after;
    }
    shown + rest
}

/// Joins items as prose does: `a`, `a or b`, `a, b or c`. A long list ends in a count.
pub fn list<T: Display>(items: impl IntoIterator<Item = T>, conjunction: &str) -> String {
    const LONGEST_LIST: usize = 12;
    let mut items = items.into_iter();
    let mut shown: Vec<String> = items.by_ref().take(LONGEST_LIST).map(|item| item.to_string()).collect();
    if items.next().is_some() {
        shown.push("more".to_owned());
    }
    match shown.split_last() {
        None => String::new(),
        Some((only, [])) => only.clone(),
        Some((last, rest)) => format!("{} {conjunction} {last}", rest.join(", ")),
    }
}

/// `1 file`, `2 files`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

pub fn json_string(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

/// Spells out the characters that would break a line, steer a terminal or reorder text.
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(is_unprintable) {
        return Cow::Borrowed(text);
    }
    let mut shown = String::with_capacity(text.len() + 8);
    for character in text.chars() {
        match character {
            '\n' => shown.push_str("\\n"),
            '\r' => shown.push_str("\\r"),
            '\t' => shown.push_str("\\t"),
            _ if is_unprintable(character) => _ = write!(shown, "\\u{:04x}", u32::from(character)),
            _ => shown.push(character),
        }
    }
    Cow::Owned(shown)
}

pub fn is_unprintable(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}')
}

pub fn shorten(text: &str) -> Cow<'_, str> {
    if text.chars().nth(LONGEST_QUOTE).is_none() {
        return Cow::Borrowed(text);
    }
    let head = text.floor_char_boundary(LONGEST_QUOTE / 2);
    let tail = text.ceil_char_boundary(text.len() - LONGEST_QUOTE / 4);
    Cow::Owned(format!("{}…{}", &text[..head], &text[tail..]))
}

fn write_span(f: &mut fmt::Formatter<'_>, text: &str) -> fmt::Result {
    let longest_run = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    match longest_run {
        0 if text.is_empty() => f.write_str("`\"\"`"),
        0 => write!(f, "`{text}`"),
        _ => write!(f, "{fence} {text} {fence}", fence = "`".repeat(longest_run + 1)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn backticks_cannot_close_the_span() {
        assert_eq!(code("a`b``c").to_string(), "``` a`b``c ```");
    }

    #[test]
    fn only_strings_lose_their_span() {
        let message = format!(
            "{} is {}, not {} or {}`",
            code("a"),
            string("`\"x\"`"),
            string(""),
            code("\"a\": \"b\"")
        );
        assert_eq!(unnested(&message), r#"`a` is "`\"x\"`", not "" or `"a": "b"``"#);
    }

    #[test]
    fn control_characters_are_spelled_out() {
        assert_eq!(code("a\n\u{1b}[31m\u{202e}").to_string(), "`a\\n\\u001b[31m\\u202e`");
        assert_eq!(string("say \"hi\"").to_string(), r#"`"say \"hi\""`"#);
    }

    #[test]
    fn long_text_keeps_both_ends() {
        let shown = code(&format!("start{}end", "é".repeat(500))).to_string();
        assert!(shown.starts_with("`start") && shown.ends_with("end`") && shown.len() < 100);
    }

    #[test]
    fn lists_read_as_prose() {
        assert_eq!(list(["a"], "or"), "a");
        assert_eq!(list(["a", "b", "c"], "or"), "a, b or c");
        assert!(list(0..100, "and").ends_with("11 and more"));
    }
}

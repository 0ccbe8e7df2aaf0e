//! Reads what the scanner refused, to find where it ends and to name the cause.

use crate::text::quote::code;

const CURLY_QUOTES: [char; 8] = ['“', '”', '„', '‟', '‘', '’', '«', '»'];

#[derive(Debug)]
pub enum Malformed {
    /// A string that RFC 8259 allows after all, such as one with a lone surrogate escape.
    Sound { meaning: String },
    /// A whole string in single or curly quotes.
    Misquoted { meaning: String, message: &'static str },
    /// A string that is unclosed, or has a bad escape or a control character.
    String { meaning: String, message: String },
    /// Letters or digits without quotes.
    Word,
    /// Something that belongs nowhere in JSON.
    Stray { message: String },
}

/// The end of the token at `start`, and what it is.
pub fn read(text: &str, start: usize) -> (usize, Malformed) {
    let rest = &text[start..];
    let first = rest.chars().next().unwrap_or(' ');
    let (length, malformed) = if first == '"' {
        double_quoted(rest)
    } else if first == '\'' || CURLY_QUOTES.contains(&first) {
        misquoted(rest, first)
    } else if rest.starts_with("/*") {
        (rest.len(), stray("this comment is never closed"))
    } else if rest.starts_with("```") {
        let name = rest.trim_start_matches('`').trim_start_matches(char::is_alphanumeric);
        (rest.len() - name.len(), stray(crate::syntax::CODE_FENCE))
    } else if first == '#' {
        (line_length(rest), stray("JSON has no comments, and `#` starts none in JSONC either"))
    } else if first.is_alphanumeric() || matches!(first, '-' | '+' | '.' | '_' | '$' | '@') {
        (
            rest.find(|c: char| c.is_whitespace() || "{}[],:\"/".contains(c)).unwrap_or(rest.len()),
            Malformed::Word,
        )
    } else {
        (first.len_utf8(), stray(&format!("{} does not belong here", character_name(first))))
    };
    (start + length, malformed)
}

/// How far the scanner may read for the token after `offset`: a string ends with its line.
pub fn scan_limit(text: &str, offset: usize) -> usize {
    let rest = text[offset..].trim_start();
    if rest.starts_with('"') { text.len() - rest.len() + quoted_length(rest).0 } else { text.len() }
}

/// Whether `byte`, straight after a token, shows that the token was not read whole.
#[inline]
pub fn continues_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'.' | b'-' | b'+' | b'_' | b'$' | b'@')
}

pub fn character_name(character: char) -> String {
    let point = format!("U+{:04X}", u32::from(character));
    match character {
        '\u{a0}' | '\u{202f}' => format!("a no-break space ({point})"),
        '\u{200b}'..='\u{200d}' | '\u{2060}' => format!("a zero-width character ({point})"),
        '\u{feff}' => format!("a byte-order mark ({point})"),
        '\t' => "a tab".to_owned(),
        _ if character.is_control() => format!("the control character {point}"),
        _ if character.is_whitespace() => format!("the Unicode space {point}"),
        _ => code(character.encode_utf8(&mut [0; 4])).to_string(),
    }
}

/// Why a word without quotes is no value.
pub fn hover_word(word: &str) -> String {
    let shown = code(word);
    let literal = ["true", "false", "null"].into_iter().find(|literal| literal.eq_ignore_ascii_case(word));
    match word.trim_start_matches(['-', '+']).as_bytes() {
        b"NaN" | b"Infinity" => format!("JSON has no number {shown}"),
        [b'0', b'0'..=b'9', ..] => format!("{shown} has a leading zero, which a JSON number cannot have"),
        [] | [b'0'..=b'9' | b'.', ..] => format!("{shown} is not a JSON number"),
        _ => match literal {
            Some(literal) => format!("{shown} is written `{literal}` in JSON"),
            None => format!("{shown} is not a JSON value; text needs double quotes"),
        },
    }
}

fn stray(message: &str) -> Malformed {
    Malformed::Stray { message: message.to_owned() }
}

fn double_quoted(rest: &str) -> (usize, Malformed) {
    let (length, is_closed) = quoted_length(rest);
    let inside = &rest[1..length - usize::from(is_closed)];
    // In `"a, "b": 1` the second quote opens the next string rather than closing this one.
    let ran_into_next = rest.as_bytes().get(length).is_some_and(|next| continues_word(*next))
        && (inside.is_empty() || inside.ends_with([' ', ',', ':', '{', '[']));
    if is_closed && !ran_into_next {
        return match unescape(inside) {
            (meaning, None) => (length, Malformed::Sound { meaning }),
            (meaning, Some(message)) => (length, Malformed::String { meaning, message }),
        };
    }
    if is_closed && let Some(length) = with_inner_quotes(rest) {
        let message = "a `\"` inside a string is written `\\\"`".to_owned();
        return (length, Malformed::String { meaning: rest[1..length - 1].to_owned(), message });
    }
    if !is_closed && let Some(length) = over_several_lines(rest) {
        let message = "this string runs over a line break, which is written `\\n`".to_owned();
        return (length, Malformed::String { meaning: unescape(&rest[1..length - 1]).0, message });
    }
    let typed = inside.trim_end_matches([' ', '\t', ',', ':', '{', '[', '}', ']']);
    let message = match typed.ends_with(CURLY_QUOTES) {
        true => "this string ends in a curly (smart) quote; JSON needs a straight `\"`",
        false => "this string has no closing `\"` on its line",
    };
    (1 + typed.len(), Malformed::String { meaning: unescape(typed).0, message: message.to_owned() })
}

/// How far a broken string is followed, so that many of them cannot make reading quadratic.
const REACH: usize = 512;

/// The length of a string such as `"say "hi" now"`, in which no quote but the last ends a value.
fn with_inner_quotes(rest: &str) -> Option<usize> {
    let reach = &rest[..rest.floor_char_boundary(REACH)];
    let mut quotes = reach[..line_length(reach)].match_indices('"').map(|(at, _)| at + 1).enumerate();
    let (count, end) = quotes.find(|(count, end)| *count > 0 && ends_token(&rest[*end..]))?;
    (count % 2 == 1 && !rest[end..].trim_start().starts_with(':')).then_some(end)
}

/// The length of a string whose first closing quote, on a later line, ends a value.
fn over_several_lines(rest: &str) -> Option<usize> {
    let end = 2 + rest[1..rest.floor_char_boundary(REACH)].find('"')?;
    let last_line = rest[..end - 1].rsplit(['\n', '\r']).next()?.trim();
    let is_text = last_line.starts_with(char::is_alphanumeric) && !last_line.ends_with([':', ',', '[', '{']);
    (is_text && ends_token(&rest[end..])).then_some(end)
}

fn ends_token(after: &str) -> bool {
    after.trim_start_matches([' ', '\t']).chars().next().is_none_or(|next| ",:}]\n\r".contains(next))
}

fn misquoted(rest: &str, opener: char) -> (usize, Malformed) {
    let message = match opener {
        '\'' => "JSON strings take double quotes, not single ones",
        _ => "these are curly (smart) quotes; JSON needs straight ones: `\"`",
    };
    let closes = |c: char| match opener {
        '\'' => c == '\'',
        '‘' | '’' => matches!(c, '‘' | '’' | '\''),
        _ => matches!(c, '"' | '“' | '”' | '‟' | '«' | '»'),
    };
    let inside = &rest[opener.len_utf8()..];
    let mut is_escaped = false;
    for (at, character) in inside.char_indices().take_while(|(_, c)| !matches!(c, '\n' | '\r')) {
        if closes(character) && !is_escaped {
            let length = opener.len_utf8() + at + character.len_utf8();
            return match unescape(&inside[..at].replace("\\'", "'")) {
                (meaning, None) => (length, Malformed::Misquoted { meaning, message }),
                (meaning, Some(_)) => (length, Malformed::String { meaning, message: message.to_owned() }),
            };
        }
        is_escaped = character == '\\' && !is_escaped;
    }
    (line_length(rest), stray(message))
}

/// The length of the string that starts `rest`, up to its closing quote or the end of the line.
fn quoted_length(rest: &str) -> (usize, bool) {
    let mut is_escaped = false;
    for (at, byte) in rest.bytes().enumerate().skip(1) {
        match byte {
            b'\n' | b'\r' => return (at, false),
            b'"' if !is_escaped => return (at + 1, true),
            _ => is_escaped = byte == b'\\' && !is_escaped,
        }
    }
    (rest.len(), false)
}

fn line_length(rest: &str) -> usize {
    rest.find(['\n', '\r']).unwrap_or(rest.len())
}

/// The best reading of a string's inside, and the first thing wrong with it.
fn unescape(inside: &str) -> (String, Option<String>) {
    let mut units: Vec<u16> = Vec::with_capacity(inside.len());
    let mut problem = None;
    let mut characters = inside.chars();
    while let Some(character) = characters.next() {
        if character == '\\' {
            let rest = characters.as_str();
            if let Some((unit, length)) = escape(rest) {
                units.push(unit);
                characters = rest[length..].chars();
                continue;
            }
            problem.get_or_insert_with(|| match rest.starts_with('u') {
                true => "`\\u` needs four hexadecimal digits".to_owned(),
                false => {
                    let written = format!("\\{}", &rest[..rest.ceil_char_boundary(1)]);
                    format!("{} is not a JSON escape; a backslash is written `\\\\`", code(&written))
                }
            });
        } else if character < ' ' {
            problem
                .get_or_insert_with(|| format!("{} must be escaped in a string", character_name(character)));
        }
        units.extend_from_slice(character.encode_utf16(&mut [0; 2]));
    }
    (String::from_utf16_lossy(&units), problem)
}

/// The UTF-16 unit that the text after a backslash stands for, and the length of that text.
fn escape(rest: &str) -> Option<(u16, usize)> {
    let byte = match rest.bytes().next()? {
        b'u' => {
            let hex = rest.get(1..5).filter(|hex| hex.bytes().all(|byte| byte.is_ascii_hexdigit()))?;
            return Some((u16::from_str_radix(hex, 16).ok()?, 5));
        }
        b'b' => 0x08,
        b'f' => 0x0C,
        b'n' => b'\n',
        b'r' => b'\r',
        b't' => b'\t',
        byte @ (b'"' | b'\\' | b'/') => byte,
        _ => return None,
    };
    Some((byte.into(), 1))
}

//! Hides the `...` with which a page shortens an example, so that the rest reads as a sound document.

use super::Block;
use super::mask::{Hole, Mask};
use crate::syntax::{Format, Span};

const ELLIPSES: [&str; 2] = ["...", "…"];
/// Both are this many bytes long.
const LENGTH: usize = 3;

pub fn hide(mask: &mut Mask<'_>, block: &mut Block) {
    if !has_ellipsis(mask.bytes(block.span)) {
        return;
    }
    let text = String::from_utf8_lossy(mask.bytes(block.span)).into_owned();
    let mut hider = Hider { base: block.span.start(), mask, holes: Vec::new(), is_partial: false };
    if block.format == Format::Yaml {
        hider.in_yaml(&text)
    } else {
        hider.in_json(&text)
    }
    block.is_partial = hider.is_partial;
    block.holes.append(&mut hider.holes);
}

fn has_ellipsis(text: &[u8]) -> bool {
    ELLIPSES.iter().any(|ellipsis| memchr::memmem::find(text, ellipsis.as_bytes()).is_some())
}

fn starts_with_ellipsis(text: &str) -> bool {
    ELLIPSES.iter().any(|ellipsis| text.starts_with(ellipsis))
}

fn ellipses(text: &str) -> impl Iterator<Item = usize> {
    ELLIPSES.iter().flat_map(|ellipsis| text.match_indices(ellipsis)).map(|(at, _)| at)
}

/// Whether an ellipsis after this start of a line stands for entries, rather than for a part of a text.
fn is_yaml_elision(before: &str) -> bool {
    let lead = before.trim();
    matches!(lead.trim_end_matches(['"', '\'']).trim_end(), "" | "-")
        || lead.starts_with('#')
        || (lead.ends_with(['{', '[', ',', ':']) || lead.contains(" #"))
            && lead.matches('"').count().is_multiple_of(2)
}

struct Hider<'a, 'm> {
    mask: &'a mut Mask<'m>,
    /// Where the block starts. The offsets below count from there.
    base: usize,
    holes: Vec<Hole>,
    /// Whether members or elements are left out, and not only the end of a text.
    is_partial: bool,
}

impl Hider<'_, '_> {
    fn in_yaml(&mut self, text: &str) {
        let mut start = 0;
        for line in text.split_inclusive('\n') {
            let content = line.trim_start();
            if starts_with_ellipsis(content) && !content.contains(':') {
                self.hide(start + line.len() - content.len(), start + line.trim_end().len());
            } else {
                self.is_partial |= ellipses(line).any(|at| is_yaml_elision(&line[..at]));
                self.note_ellipses(start, line);
            }
            start += line.len();
        }
    }

    fn in_json(&mut self, text: &str) {
        let is_comment = |token: &str| token.starts_with("//") || token.starts_with("/*");
        // The last token that stays.
        let mut previous: Option<(usize, &str)> = None;
        let (mut elision, mut depth) = (None, 0);
        for (start, token) in json_tokens(text) {
            let is_elision =
                starts_with_ellipsis(token) || is_comment(token) && has_ellipsis(token.as_bytes());
            let before = previous.map(|(_, token)| token);
            if is_elision && before == Some(":") && !is_comment(token) {
                self.hide(start, start + token.len());
                self.put(start, b'0');
                previous = Some((start, token));
            } else if is_elision {
                self.hide(start, start + token.len());
                elision = Some(start);
            } else if !is_comment(token) {
                match (elision, previous, token) {
                    (Some(_), Some((_, "," | "{" | "[")), ",") => {
                        self.hide(start, start + 1);
                        continue;
                    }
                    (Some(_), Some((comma, ",")), "}" | "]") => self.hide(comma, comma + 1),
                    (_, None | Some((_, "," | "{" | "[" | ":")), _) | (_, _, "," | "}" | "]" | ":") => {}
                    (Some(elision), ..) if depth > 0 => self.put(elision, b','),
                    _ => {}
                }
                depth += i32::from(matches!(token, "{" | "[")) - i32::from(matches!(token, "}" | "]"));
                self.is_partial |= match token.strip_prefix('"') {
                    // As a name or an element, `"..."` stands for more of them.
                    Some(content) => before != Some(":") && starts_with_ellipsis(content),
                    None => has_ellipsis(token.as_bytes()),
                };
                self.note_ellipses(start, token);
                (previous, elision) = (Some((start, token)), None);
            }
        }
    }

    /// A text that is cut short, such as `"3fa85f64-…"`, cannot be judged.
    fn note_ellipses(&mut self, start: usize, text: &str) {
        for at in ellipses(text) {
            let start = self.base + start + at;
            self.holes.push(Hole { span: Span::new(start, start + LENGTH), meaning: None });
        }
    }

    fn hide(&mut self, start: usize, end: usize) {
        let span = Span::new(self.base + start, self.base + end);
        self.mask.hide(span);
        self.is_partial = true;
        self.holes.push(Hole { span, meaning: None });
    }

    /// Writes the first byte of a hidden elision.
    fn put(&mut self, offset: usize, byte: u8) {
        let start = self.base + offset;
        self.mask.put(start, byte);
        self.holes.push(Hole { span: Span::new(start, start + 1), meaning: None });
    }
}

/// Roughly, each with its offset. An elision takes in the words after it, as in `... 8 more`.
fn json_tokens(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut rest = text;
    std::iter::from_fn(move || {
        rest = rest.trim_start();
        let up_to = |ends: &str| rest.find(|c| ends.contains(c)).unwrap_or(rest.len());
        let length = match rest.chars().next()? {
            '{' | '}' | '[' | ']' | ',' | ':' => 1,
            '"' => string_length(rest),
            _ if rest.starts_with("//") => up_to("\r\n"),
            _ if rest.starts_with("/*") => rest.find("*/").map_or(rest.len(), |at| at + 2),
            _ if starts_with_ellipsis(rest) => up_to("{}[],\"\r\n"),
            _ => up_to("{}[],:\" \t\r\n"),
        };
        let (start, token) = (text.len() - rest.len(), rest[..length].trim_end());
        rest = &rest[length..];
        Some((start, token))
    })
}

fn string_length(text: &str) -> usize {
    let mut is_escaped = false;
    let end = text.bytes().skip(1).position(|byte| {
        let is_end = byte == b'\n' || byte == b'"' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        is_end
    });
    end.map_or(text.len(), |at| at + 2)
}

//! The text between nodes: white space, comments and commas.

use super::Edit;
use crate::syntax::{Format, Span, Tree};

const BLANKS: [char; 2] = [' ', '\t'];
const LINE_BREAKS: [char; 2] = ['\n', '\r'];

/// Removes `span`, and its line too if nothing else stands there.
pub fn erase(text: &str, span: Span) -> Edit {
    let start = text[..span.start()].trim_end_matches(BLANKS).len();
    let end = skip_blanks(text, span.end());
    let span = match (is_line_start(text, start), is_line_end(text, end)) {
        (true, true) => Span::new(start, after_line_break(text, end)),
        (false, true) => Span::new(start, end),
        // A YAML comment needs the space before it.
        (false, false) if text[end..].starts_with('#') => span,
        (_, false) => Span::new(span.start(), end),
    };
    Edit::replace(span, "")
}

/// The white space that starts the line of `offset`.
pub fn line_indent(text: &str, offset: usize) -> &str {
    let start = line_start(text, offset);
    &text[start..skip_blanks(text, start).min(offset)]
}

/// The offset of the next character that is neither white space nor in a comment.
pub fn next_token(tree: &Tree, mut offset: usize) -> usize {
    let text = tree.text();
    loop {
        offset = text.len() - text[offset..].trim_start().len();
        match comment_end(tree, offset) {
            Some(end) => offset = end,
            None => return offset,
        }
    }
}

#[derive(PartialEq, Eq)]
pub struct InComment;

/// The last comma or colon in the gap between `from` and `offset`.
pub fn previous_token(tree: &Tree, from: usize, offset: usize) -> Result<Option<char>, InComment> {
    let (mut at, mut last) = (from, None);
    while let Some(character) = tree.text()[at..].chars().next().filter(|_| at < offset) {
        match comment_end(tree, at) {
            Some(end) if end > offset || end == offset && !tree.text()[..end].ends_with("*/") => {
                return Err(InComment);
            }
            Some(end) => at = end,
            None => {
                last = Some(character).filter(|c| matches!(c, ',' | ':')).or(last);
                at += character.len_utf8();
            }
        }
    }
    Ok(last)
}

pub(super) fn comma_after(tree: &Tree, offset: usize) -> Option<usize> {
    Some(next_token(tree, offset)).filter(|at| tree.text()[*at..].starts_with(','))
}

/// The end of the comments that follow `offset` on its line, or `offset` if there are none.
pub(super) fn after_trailing_comments(tree: &Tree, mut offset: usize) -> usize {
    while let Some(end) = comment_end(tree, skip_blanks(tree.text(), offset)) {
        offset = end;
    }
    offset
}

/// The indent before `offset`, if nothing else precedes it on its line.
pub(super) fn own_line_indent(text: &str, offset: usize) -> Option<&str> {
    let start = text[..offset].trim_end_matches(BLANKS).len();
    is_line_start(text, start).then(|| &text[start..offset])
}

pub fn line_start(text: &str, offset: usize) -> usize {
    memchr::memrchr2(b'\n', b'\r', &text.as_bytes()[..offset]).map_or(0, |at| at + 1)
}

pub fn line_end(text: &str, offset: usize) -> usize {
    memchr::memchr2(b'\n', b'\r', &text.as_bytes()[offset..]).map_or(text.len(), |at| offset + at)
}

pub fn after_line_break(text: &str, line_end: usize) -> usize {
    if text[line_end..].starts_with("\r\n") { line_end + 2 } else { text.len().min(line_end + 1) }
}

pub(super) fn skip_blanks(text: &str, offset: usize) -> usize {
    text.len() - text[offset..].trim_start_matches(BLANKS).len()
}

fn is_line_start(text: &str, offset: usize) -> bool {
    offset == 0 || text[..offset].ends_with(LINE_BREAKS)
}

fn is_line_end(text: &str, offset: usize) -> bool {
    offset == text.len() || text[offset..].starts_with(LINE_BREAKS)
}

fn comment_end(tree: &Tree, offset: usize) -> Option<usize> {
    let rest = &tree.text()[offset..];
    if !rest.starts_with(['#', '/']) {
        return None;
    }
    let is_yaml = tree.format_at(offset) == Format::Yaml;
    let line_comment = if is_yaml { "#" } else { "//" };
    if rest.starts_with(line_comment) {
        return Some(line_end(tree.text(), offset));
    }
    let inside = rest.strip_prefix("/*").filter(|_| !is_yaml)?;
    Some(inside.find("*/").map_or(tree.text().len(), |length| offset + length + 4))
}

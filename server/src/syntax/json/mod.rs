//! A JSON reader that goes on after errors, so that half-typed text still has a tree.

mod lexer;
mod malformed;
mod parser;

use super::{Format, Tree};

/// Reads the documents in `text[start..]`.
pub(super) fn read(text: &str, start: usize, tree: &mut Tree) {
    // Pretty-printed JSON has about one value in 30 bytes; growing the vector would copy it.
    if tree.slots.capacity() == 0 {
        tree.slots.reserve((text.len() - start) / 24);
    }
    if tree.format() != Format::JsonLines {
        return parser::read_document(text, start, tree);
    }
    let mut line_start = start;
    for line in text[start..].split(['\n', '\r']) {
        let line_end = line_start + line.len();
        if !line.trim_matches([' ', '\t']).is_empty() && !tree.is_past_limit() {
            parser::read_document(&text[..line_end], line_start, tree);
        }
        line_start = line_end + 1;
    }
}

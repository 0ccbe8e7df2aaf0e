//! What an edit touches besides the entry that it is meant for.

use super::Edit;
use super::gaps::{after_trailing_comments, comma_after, line_end, line_start, next_token, own_line_indent};
use crate::syntax::{Format, Node, Span, Tree};

/// Whether the edits may change a YAML value that an alias shares, or the blank lines that a `|+` scalar keeps.
pub fn has_side_effects(tree: &Tree, edits: &[Edit]) -> bool {
    edits.iter().filter(|edit| tree.format_at(edit.span.start()) == Format::Yaml).any(|edit| {
        let before = Span::new(edit.span.start().saturating_sub(1), edit.span.end());
        tree.nodes_in(before).any(|node| {
            node.is_aliased() && is_inside(edit.span, node) || is_in_kept_lines(edit.span.start(), node)
        })
    })
}

/// Whether a comment stands above or behind the member. If the member moves, it reads as another's.
pub fn is_commented(member: Node<'_>) -> bool {
    let (tree, entry) = (member.tree(), member.entry());
    let is_followed = |offset: usize| after_trailing_comments(tree, offset) != offset;
    let before = tree.text()[..entry.start()].trim_end();
    let line_above = || before[line_start(before, before.len())..].trim_start();
    let mark = if member.format() == Format::Yaml { "#" } else { "//" };
    is_followed(entry.end())
        || comma_after(tree, entry.end()).is_some_and(|comma| is_followed(comma + 1))
        || before.ends_with("*/")
        || own_line_indent(tree.text(), entry.start()).is_some() && line_above().starts_with(mark)
}

fn is_inside(span: Span, node: Node<'_>) -> bool {
    let value = node.span();
    if node.is_block() {
        // With no brackets around it, what is added at either end may become a part of it.
        return span.end() >= value.start() && span.start() <= line_end(node.tree().text(), value.end());
    }
    span.start() < value.end() && value.start() < span.end() || span == value
}

fn is_in_kept_lines(offset: usize, node: Node<'_>) -> bool {
    let header = node.source().strip_prefix(['|', '>']).filter(|rest| !rest.is_empty());
    header.is_some_and(|rest| rest.trim_start_matches(|c: char| c.is_ascii_digit()).starts_with('+'))
        && (node.span().start() + 1..=next_token(node.tree(), node.span().end())).contains(&offset)
}

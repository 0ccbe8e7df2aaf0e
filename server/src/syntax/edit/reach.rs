//! What an edit touches besides the entry that it is meant for.

use rustc_hash::FxHashSet;

use super::gaps::{after_trailing_comments, comma_after, line_end, line_start, next_token, own_line_indent};
use super::{Edit, apply};
use crate::syntax::{Format, Node, Span, Tree, read_str};

/// Whether the edits may drop a tag or a comment within a value, change a YAML value that an alias shares, or
/// change the blank lines that a `|+` scalar keeps.
pub fn has_side_effects(tree: &Tree, edits: &[Edit]) -> bool {
    let is_lost = |comment: &str| !edits.iter().any(|edit| edit.text.contains(comment));
    edits.iter().any(|edit| {
        let before = Span::new(edit.span.start().saturating_sub(1), edit.span.end());
        tree.nodes_in(before).any(|node| {
            let is_taken = !edit.span.is_empty() && edit.span.contains(node.span());
            is_taken && (node.is_tagged() || inner_comment(node).is_some_and(is_lost))
                || node.is_aliased() && is_inside(edit.span, node)
                || node.format() == Format::Yaml && is_in_kept_lines(edit.span.start(), node)
        })
    })
}

/// The first line of a comment in an empty container, or after the header of a block scalar.
fn inner_comment(node: Node<'_>) -> Option<&str> {
    let source = node.source();
    let comment = match source.bytes().next()? {
        b'[' | b'{' if node.is_container() && node.written_children().next().is_none() => {
            Some(source[1..].trim_start()).filter(|inside| inside.starts_with(['#', '/']))?
        }
        b'|' | b'>' => &source[source.lines().next()?.find('#')?..],
        _ => return None,
    };
    comment.lines().next()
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
    keeps_lines(node)
        && (node.span().start() + 1..=next_token(node.tree(), node.span().end())).contains(&offset)
}

/// Whether it is a `|+` or `>+` scalar, to which the blank lines after it belong.
pub(super) fn keeps_lines(node: Node<'_>) -> bool {
    let header = node.source().strip_prefix(['|', '>']);
    header.is_some_and(|rest| rest.trim_start_matches(|c: char| c.is_ascii_digit()).starts_with('+'))
}

/// Whether edits that may carry `|+` scalars along leave one of them with another value. This reads the text again.
pub fn changes_kept_lines(tree: &Tree, edits: &[Edit]) -> bool {
    fn values(tree: &Tree) -> FxHashSet<&str> {
        tree.nodes().filter(|node| keeps_lines(*node)).map(Node::scalar).collect()
    }
    let before = if tree.format() == Format::Yaml { values(tree) } else { FxHashSet::default() };
    !before.is_empty() && !values(&read_str(&apply(tree.text(), edits), Format::Yaml)).is_subset(&before)
}

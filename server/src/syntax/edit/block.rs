//! Edits in YAML's block style, where indentation is the structure.

use super::gaps::{after_line_break, line_end, line_start, next_token, own_line_indent};
use super::{Edit, Entry, Writer, has_loose_end, lift};
use crate::syntax::{Literal, Node, Span};

pub fn insert(container: Node<'_>, after: Option<Node<'_>>, entries: &[Entry]) -> Option<Vec<Edit>> {
    // A pair in brackets, `[a: 1]`, has room for no second member.
    if container.parent().is_some_and(|parent| !parent.is_block()) {
        return None;
    }
    let (tree, first) = (container.tree(), entry_start(container.written_children().next()?)?);
    let text = tree.text();
    let column = column(text, first);
    let written = Writer::new(container.style(), None).block(entries, column);
    let new_line = [container.style().line_break, &" ".repeat(column)].concat();
    Some(vec![match after {
        Some(after) => Edit::insert(line_end(text, after.span().end()), new_line + &written),
        None => Edit::insert(first, written + &new_line),
    }])
}

/// Writes other members in place of a mapping's. Not for a root, as that would lay the whole file out anew.
pub fn replace(mapping: Node<'_>, value: &Literal) -> Option<Vec<Edit>> {
    let Literal::Object(members) = value else { return None };
    let text = mapping.tree().text();
    let (first, last) = (mapping.written_children().next()?, mapping.last_child()?);
    let (start, end) = (entry_start(first)?, last.span().end());
    let is_plain = mapping.is_object()
        && mapping.parent().is_some_and(Node::is_block)
        && lift(mapping).is_some()
        && !mapping.descendants().any(|node| node.is_tagged() || node.is_broken() || node.is_unclosed())
        && !has_loose_end(last)
        && text[end..line_end(text, end)].trim().is_empty();
    (is_plain && !members.is_empty()).then(|| {
        let written = Writer::new(mapping.style(), None).block_value(value, column(text, start), false);
        vec![Edit::replace(Span::new(start, end), written)]
    })
}

pub fn remove(node: Node<'_>) -> Option<Vec<Edit>> {
    let (text, parent) = (node.tree().text(), node.parent()?);
    let (start, end) = (entry_start(node)?, node.span().end());
    let (previous, next) = (node.previous_sibling(), node.next_sibling());
    if previous.is_none() && next.is_none() {
        return empty(parent);
    }
    let line_end = line_end(text, end);
    let comment = text[end..line_end].trim_start();
    let span = match own_line_indent(text, start) {
        _ if !comment.is_empty() => Span::new(start, line_end - comment.len()),
        Some(_) if line_end == text.len() => Span::new(text[..start].trim_end().len(), line_end),
        Some(indent) => Span::new(start - indent.len(), after_line_break(text, line_end)),
        // The first member after a `-`: what follows takes its place.
        None => Span::new(start, text.len() - text[end..].trim_start().len()),
    };
    // The two ends never go at once, so no set of removals leaves the block without entries.
    let claim = (previous.is_none() || next.is_none()).then(|| super::claim(parent, "\0"));
    Some(vec![Edit { claim, ..Edit::replace(span, "") }])
}

/// Removes all entries. A block without any would read as null, so brackets take their place.
pub fn empty(block: Node<'_>) -> Option<Vec<Edit>> {
    let text = block.tree().text();
    let (start, end) = (entry_start(block.written_children().next()?)?, block.last_child()?.span().end());
    let has_comment_between = |entry: Node<'_>| {
        entry.next_sibling().is_some_and(|next| text[entry.span().end()..next.entry().start()].contains('#'))
    };
    if block.written_children().any(has_comment_between) {
        return None;
    }
    let empty = if block.is_object() { "{}" } else { "[]" };
    let before = text[..start].trim_end();
    let follows_key =
        before.ends_with(':') && block.is_member() && before.len() <= block.key_span().end() + 1;
    Some(vec![if follows_key {
        Edit::replace(Span::new(before.len(), end), format!(" {empty}"))
    } else if block.is_member() && column(text, start) <= column(text, block.key_span().start()) {
        // Only a `-` may stand in the column of its key.
        Edit::replace(Span::new(start, end), [&block.style().indent, empty].concat())
    } else {
        Edit::replace(Span::new(start, end), empty)
    }])
}

pub fn reorder(wanted: &[Node<'_>]) -> Option<Vec<Edit>> {
    let text = wanted.first()?.tree().text();
    let mut written = wanted.to_vec();
    written.sort_by_key(|node| node.id());
    let moves = written.into_iter().zip(wanted).filter(|(here, wanted)| here != *wanted);
    let edit = |(here, wanted)| Some(Edit::replace(lines_of(here)?, &text[lines_of(wanted)?.range()]));
    moves.map(|(here, wanted)| edit((here, *wanted))).collect()
}

/// An element's own lines, with the comments above and behind it. The first element has no clear top.
fn lines_of(element: Node<'_>) -> Option<Span> {
    let text = element.tree().text();
    let above = after_line_break(text, line_end(text, element.previous_sibling()?.span().end()));
    let first = text.len() - text[above..].trim_start().len();
    let span = Span::new(line_start(text, first), line_end(text, element.span().end()));
    (first < element.span().start()).then_some(span)
}

/// Where a member's key or an element's `-` starts, unless an anchor, a tag or a `?` is in the way.
fn entry_start(node: Node<'_>) -> Option<usize> {
    let text = node.tree().text();
    let start = match node.is_member() {
        true => node.entry().start(),
        false => text[..node.span().start()].trim_end().strip_suffix('-')?.len(),
    };
    let gap_start =
        node.previous_sibling().map_or(node.parent()?.span().start(), |previous| previous.span().end());
    let is_plain = text[line_start(text, start)..start].bytes().all(|byte| matches!(byte, b' ' | b'-'))
        && next_token(node.tree(), gap_start) == start
        && !text[start..].starts_with(['!', '&', '?']);
    is_plain.then_some(start)
}

pub fn column(text: &str, offset: usize) -> usize {
    text[line_start(text, offset)..offset].chars().count()
}

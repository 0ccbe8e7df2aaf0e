//! Edits inside `{}` and `[]`: all of JSON, and YAML's flow style.

use super::gaps::{after_trailing_comments, comma_after, erase, line_indent, next_token, own_line_indent};
use super::{Edit, Entry, Writer, is_commented};
use crate::syntax::{Format, Node, Span};

pub fn insert(container: Node<'_>, after: Option<Node<'_>>, entries: &[Entry]) -> Option<Vec<Edit>> {
    let displaced = container.written_children().next().filter(|_| after.is_none());
    (!displaced.is_some_and(has_prefix)).then(|| insert_entries(container, after, entries))
}

pub fn remove(node: Node<'_>) -> Option<Vec<Edit>> {
    (!has_prefix(node)).then(|| remove_entry(node))
}

/// Whether a YAML anchor, tag or `?` stands before the entry, which an edit would hand to another.
fn has_prefix(node: Node<'_>) -> bool {
    let tree = node.tree();
    let separator = || match node.previous_sibling() {
        Some(previous) => comma_after(tree, previous.span().end()),
        None => node.parent().map(|parent| parent.span().start()),
    };
    let starts_entry = |separator: usize| next_token(tree, separator + 1) == node.entry().start();
    node.format() == Format::Yaml && (node.entry().is_empty() || !separator().is_some_and(starts_entry))
}

fn insert_entries(container: Node<'_>, after: Option<Node<'_>>, entries: &[Entry]) -> Vec<Edit> {
    let tree = container.tree();
    let Some(first) = container.written_children().next() else { return vec![fill(container, entries)] };
    let own_indent = |node: Node<'_>| own_line_indent(tree.text(), node.entry().start());
    let indent = after.and_then(own_indent).or_else(|| own_indent(first));
    let writer = Writer::new(container.style(), indent);
    let written = entries.iter().map(|(key, value)| writer.entry(key.as_deref(), value));
    let Some(indent) = indent else {
        let joined = written.collect::<Vec<_>>().join(writer.comma());
        // A comment behind an entry must not come to stand behind the new ones.
        let next = after
            .filter(|after| is_commented(*after))
            .and_then(Node::next_sibling)
            .filter(|next| !has_prefix(*next));
        return vec![match after.filter(|_| next.is_none()) {
            Some(after) => Edit::insert(after.span().end(), [writer.comma(), &joined].concat()),
            None => Edit::insert(next.unwrap_or(first).entry().start(), joined + writer.comma()),
        }];
    };
    let lines: Vec<String> =
        written.map(|entry| [container.style().line_break, indent, &entry].concat()).collect();
    let lines = lines.join(",");
    let end = after.map_or(container.span().start() + 1, |after| after.span().end());
    let separator_end =
        if after.is_some() { comma_after(tree, end).map(|comma| comma + 1) } else { Some(end) };
    match (separator_end, after_trailing_comments(tree, separator_end.unwrap_or(end))) {
        (Some(_), line_end) => vec![Edit::insert(line_end, lines + ",")],
        (None, line_end) if line_end == end => vec![Edit::insert(end, format!(",{lines}"))],
        // One edit, so that a second insertion cannot add a second comma before the comment.
        (None, line_end) => {
            vec![Edit::replace(Span::new(end, line_end), format!(",{}{lines}", &tree.text()[end..line_end]))]
        }
    }
}

fn remove_entry(node: Node<'_>) -> Vec<Edit> {
    let (tree, entry) = (node.tree(), node.entry());
    let text = tree.text();
    let is_blank = |start: usize, end: usize| text[start..end].trim().is_empty();
    // Before a trailing comma, taking the comma in front leaves no stray space on the line.
    let ends_shared_line = node.next_sibling().is_none()
        && node.previous_sibling().is_some()
        && own_line_indent(text, entry.start()).is_none();
    if let Some(comma) = comma_after(tree, entry.end()).filter(|_| !ends_shared_line) {
        return match is_blank(entry.end(), comma) {
            true => vec![erase(text, Span::new(entry.start(), comma + 1))],
            false => vec![Edit::replace(entry, ""), Edit::replace(Span::new(comma, comma + 1), "")],
        };
    }
    if let Some(comma) = node.previous_sibling().and_then(|previous| comma_after(tree, previous.span().end()))
    {
        return match is_blank(comma + 1, entry.start())
            && after_trailing_comments(tree, entry.end()) == entry.end()
        {
            true => vec![Edit::replace(Span::new(comma, entry.end()), "")],
            false => vec![Edit::replace(Span::new(comma, comma + 1), ""), erase(text, entry)],
        };
    }
    let inside = node.parent().map_or(entry, inside);
    match is_blank(inside.start(), entry.start()) && is_blank(entry.end(), inside.end()) {
        true => vec![Edit::replace(inside, "")],
        false => vec![erase(text, entry)],
    }
}

pub fn reorder(wanted: &[Node<'_>]) -> Vec<Edit> {
    let mut written = wanted.to_vec();
    written.sort_by_key(|node| node.id());
    let moves = written.into_iter().zip(wanted).filter(|(here, wanted)| here != *wanted);
    let edits = moves.flat_map(|(here, wanted)| {
        let text = here.tree().text();
        let ((body, comment), (new_body, new_comment)) = (with_comments(here), with_comments(*wanted));
        // A line comment would swallow whatever follows it on its new line.
        let rest_of_line = text[comment.end()..].trim_start_matches([' ', '\t']);
        let needs_break = text[new_comment.range()].contains("//") && !rest_of_line.starts_with(['\n', '\r']);
        let line_break = if needs_break { here.style().line_break } else { "" };
        let between = &text[body.end()..comment.start()];
        let moved = [&text[new_body.range()], between, &text[new_comment.range()], line_break].concat();
        Some(Edit::replace(Span::new(body.start(), comment.end()), moved))
    });
    edits.collect()
}

/// An element with the comments above it, and the comments after it on its line.
fn with_comments(node: Node<'_>) -> (Span, Span) {
    let tree = node.tree();
    let trailing = |node: Node<'_>| {
        let start = comma_after(tree, node.span().end()).map_or(node.span().end(), |comma| comma + 1);
        let end = after_trailing_comments(tree, start);
        let leads_next = node
            .next_sibling()
            .is_some_and(|next| !tree.text()[end..next.span().start()].contains(['\n', '\r']));
        Span::new(start, if leads_next { start } else { end })
    };
    let gap_start = node.previous_sibling().map_or(node.span().start(), |previous| trailing(previous).end());
    let start = node.span().start() - tree.text()[gap_start..node.span().start()].trim_start().len();
    (Span::new(start, node.span().end()), trailing(node))
}

/// The first entries of an empty container go on lines of their own if its neighbours do.
fn fill(container: Node<'_>, entries: &[Entry]) -> Edit {
    let (tree, inside) = (container.tree(), inside(container));
    let (text, style) = (tree.text(), container.style());
    let comments = text[inside.range()].trim_end();
    let span = Span::new(inside.start() + comments.len(), inside.end());
    let has_lines = matches!(style.format, Format::Json | Format::Jsonc);
    let stands_alone = own_line_indent(text, container.entry().start()).is_some();
    if !(has_lines && stands_alone || text[inside.range()].contains(['\n', '\r'])) {
        let writer = Writer::new(container.style(), None);
        let written: Vec<String> =
            entries.iter().map(|(key, value)| writer.entry(key.as_deref(), value)).collect();
        let pad = if container.is_object() && style.pads_braces { " " } else { "" };
        return whole(container, span, [pad, &written.join(writer.comma()), pad].concat());
    }
    let outer = line_indent(text, container.entry().start());
    let indent = [outer, &style.indent].concat();
    let writer = Writer::new(container.style(), Some(&indent));
    let line =
        |(key, value): &Entry| [style.line_break, &indent, &writer.entry(key.as_deref(), value)].concat();
    whole(
        container,
        span,
        [&entries.iter().map(line).collect::<Vec<_>>().join(","), style.line_break, outer].concat(),
    )
}

/// Takes the closer into the edit, so that two edits of one empty container overlap.
fn whole(container: Node<'_>, span: Span, text: String) -> Edit {
    let closer = &container.tree().text()[span.end()..container.span().end()];
    Edit::replace(Span::new(span.start(), container.span().end()), text + closer)
}

fn inside(container: Node<'_>) -> Span {
    Span::new(container.span().start() + 1, container.span().end() - 1)
}

//! What the cursor is in the middle of writing, in text that may be half typed.

mod block;

use crate::rules::CompletionContext;
use crate::syntax::edit::{next_token, previous_token};
use crate::syntax::{Format, Kind, Node, Span, Tree};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Writing {
    /// A name and its value.
    Member,
    /// The name of a member that has its value.
    Key,
    Value,
}

pub struct Cursor<'t> {
    pub writing: Writing,
    pub spot: CompletionContext<'t>,
    /// The member or element that is being rewritten.
    pub node: Option<Node<'t>>,
    /// The text that a completion replaces.
    pub span: Span,
    /// Where the entry before lacks its comma.
    pub comma_before: Option<usize>,
    pub needs_comma_after: bool,
    /// For a new member of a YAML block, the column of its key.
    pub block_column: Option<usize>,
}

/// The likeliest reading.
pub fn at(tree: &Tree, offset: usize) -> Option<Cursor<'_>> {
    readings(tree, offset).next()
}

/// A word after a YAML dash may become a key or stay a value. Anywhere else, there is one reading at most.
pub fn readings(tree: &Tree, offset: usize) -> impl Iterator<Item = Cursor<'_>> {
    let key = (tree.format_at(offset) == Format::Yaml).then(|| block::key_at(tree, offset)).flatten();
    let may_be_value = key.as_ref().is_none_or(|key| key.spot.container.index().is_some());
    key.into_iter().chain(may_be_value.then(|| in_tree(tree, offset)).flatten())
}

fn in_tree(tree: &Tree, offset: usize) -> Option<Cursor<'_>> {
    let last = tree.last_node_from(offset)?;
    let is_in_block = tree.block_at(offset).is_some_and(|block| block.span.touches(last.span().start()));
    if tree.format() == Format::Markdown && !is_in_block {
        return None;
    }
    // A half-typed token may end just where the next one starts.
    let being_typed = offset.checked_sub(1).and_then(|before| tree.last_node_from(before));
    being_typed
        .filter(|node| node.is_broken())
        .and_then(|node| in_token(node, offset))
        .or_else(|| in_token(last, offset))
        .or_else(|| between_tokens(last, offset))
}

fn in_token(node: Node<'_>, offset: usize) -> Option<Cursor<'_>> {
    let text = node.tree().text();
    let is_inside = |span: Span| span.start() < offset && offset <= span.end();
    if node.is_member() && is_inside(node.key_span()) {
        let has_colon = text[next_token(node.tree(), node.key_span().end())..].starts_with(':');
        let writing = if has_colon { Writing::Key } else { Writing::Member };
        return over(node, writing, node.key_span(), offset);
    }
    let is_value_start = node.is_member() && offset == node.span().start() && !node.span().is_empty();
    (!node.is_container() && (is_inside(node.span()) || is_value_start))
        .then(|| over(node, Writing::Value, node.span(), offset))?
}

fn between_tokens(last: Node<'_>, offset: usize) -> Option<Cursor<'_>> {
    let tree = last.tree();
    let holds = |node: &Node<'_>| {
        node.is_container()
            && node.span().start() < offset
            && (offset < node.span().end() || is_open_at(*node, offset))
    };
    if last.is_member()
        && last.span().is_empty()
        && previous_token(tree, last.key_span().end(), offset) == Ok(Some(':'))
    {
        let is_on_its_line = !tree.text()[last.key_span().end()..offset].contains(['\n', '\r']);
        if is_on_its_line || last.format() != Format::Yaml {
            return over(last, Writing::Value, Span::at(offset), offset);
        }
    }
    if last.index().is_some() && last.span().is_empty() && last.format() == Format::Yaml {
        let gap = tree.text().get(last.span().end()..offset).unwrap_or_default();
        if !gap.is_empty() && gap.trim_matches(' ').is_empty() {
            return over(last, Writing::Value, Span::at(offset), offset);
        }
    }
    let container = last.ancestors().find(holds).filter(|container| !container.is_block())?;
    let previous = match last.ancestors().find(|node| node.parent() == Some(container)) {
        Some(entry) if entry.entry().start() == offset => entry.previous_sibling(),
        Some(entry)
            if offset < entry.span().end()
                || entry.is_member() && offset <= entry.span().start() && entry.kind() != Kind::Missing =>
        {
            return None;
        }
        entry => entry,
    };
    let gap_start =
        previous.map_or(container.span().start() + 1, |previous| previous.span().end()).min(offset);
    let has_comma = previous_token(tree, gap_start, offset).ok()? == Some(',');
    let index = previous.and_then(Node::index).map_or(0, |index| index + 1);
    Some(Cursor {
        writing: if container.is_object() { Writing::Member } else { Writing::Value },
        spot: CompletionContext { container, key: "", index, before: "", after: "" },
        node: None,
        span: Span::at(offset),
        comma_before: previous.filter(|_| !has_comma).map(|_| gap_start),
        needs_comma_after: is_before_entry(tree, offset),
        block_column: None,
    })
}

/// An unclosed container reaches to the end of the text, or in JSON Lines of its line.
fn is_open_at(container: Node<'_>, offset: usize) -> bool {
    container.is_unclosed()
        && container.tree().text()[container.span().end()..offset].trim_matches([' ', '\t']).is_empty()
}

fn over(node: Node<'_>, writing: Writing, span: Span, offset: usize) -> Option<Cursor<'_>> {
    let (tree, container) = (node.tree(), node.parent()?);
    let (before, after) = (&tree.text()[span.start()..offset], &tree.text()[offset..span.end()]);
    if before.contains(['\n', '\r']) || after.contains(['\n', '\r']) {
        return None;
    }
    let quotes = ['"', '\''];
    let key = if writing == Writing::Value { node.key() } else { "" };
    let spot = CompletionContext {
        container,
        key,
        index: node.index().unwrap_or(0),
        before: before.trim_matches(quotes),
        after: after.trim_matches(quotes),
    };
    let is_json = node.format() != Format::Yaml;
    let previous_end = node.previous_sibling().map(|previous| previous.span().end()).filter(|_| is_json);
    Some(Cursor {
        writing,
        spot,
        node: Some(node),
        span,
        comma_before: previous_end.filter(|end| previous_token(tree, *end, node.entry().start()) == Ok(None)),
        needs_comma_after: is_json && writing != Writing::Key && is_before_entry(tree, span.end()),
        block_column: None,
    })
}

fn is_before_entry(tree: &Tree, offset: usize) -> bool {
    let next = next_token(tree, offset);
    let is_next_document = tree.format_at(offset) == Format::JsonLines
        && tree.text()[offset..next].contains(['\n', '\r'])
        || tree.block_at(offset).is_some_and(|block| next >= block.span.end());
    !is_next_document
        && tree.text()[next..].chars().next().is_some_and(|next| !matches!(next, ',' | '}' | ']'))
}

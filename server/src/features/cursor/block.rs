//! A key that is being typed in YAML's block style, where only its column says whose it is.
//!
//! Until it has its colon, the tree shows such a key as a string, or as nothing.

use super::{Cursor, Writing};
use crate::rules::CompletionContext;
use crate::syntax::edit::{line_end, line_start, next_token};
use crate::syntax::{Node, Span, Tree};

pub fn key_at(tree: &Tree, offset: usize) -> Option<Cursor<'_>> {
    let word = Word::at(tree, offset)?;
    if word.splits_a_value(tree) {
        return None;
    }
    let container = word.mapping(tree).or_else(|| word.future_mapping(tree))?;
    let typed = |span: Span| tree.text()[span.range()].trim_matches(['"', '\'']);
    let (before, after) =
        (typed(Span::new(word.span.start(), offset)), typed(Span::new(offset, word.span.end())));
    Some(Cursor {
        writing: Writing::Member,
        spot: CompletionContext { container, key: "", index: 0, before, after },
        node: None,
        span: word.span,
        comma_before: None,
        needs_comma_after: false,
        block_column: Some(word.column),
    })
}

/// All that a line holds besides its indent, dashes and a comment. It may be empty.
struct Word {
    span: Span,
    column: usize,
    is_after_dash: bool,
}

impl Word {
    fn at(tree: &Tree, offset: usize) -> Option<Self> {
        let text = tree.text();
        let start = line_start(text, offset);
        let indented = text[start..offset].trim_start_matches(' ');
        let mut before = indented;
        while let Some(rest) = before.strip_prefix("- ") {
            before = rest.trim_start_matches(' ');
        }
        let is_part = |c: char| c.is_alphanumeric() || "_-$@./+=\"'".contains(c);
        let rest = &text[offset..line_end(text, offset)];
        let beyond = rest.trim_start_matches(is_part);
        if !before.chars().all(is_part) || before.starts_with('-') {
            return None;
        }
        if !beyond.trim().is_empty() && !beyond.trim_start().starts_with('#') {
            return None;
        }
        let span = Span::new(offset - before.len(), offset + rest.len() - beyond.len());
        Some(Self { span, column: span.start() - start, is_after_dash: before.len() < indented.len() })
    }

    /// Whether the next line goes on with a value that began above, which a key here would cut off.
    fn splits_a_value(&self, tree: &Tree) -> bool {
        let next = next_token(tree, self.span.end());
        let (rest, column) = (&tree.text()[next..], column_of(tree, next));
        let is_dash = rest.strip_prefix('-').is_some_and(|rest| rest.starts_with(char::is_whitespace));
        let is_in_same_block = tree.block_at(self.span.start()).is_none_or(|block| next < block.span.end());
        !rest.is_empty() && is_in_same_block && (column > self.column || column == self.column && is_dash)
    }

    /// The mapping above or below whose keys stand in the word's column.
    fn mapping<'t>(&self, tree: &'t Tree) -> Option<Node<'t>> {
        let is_aligned =
            |node: &Node<'_>| node.is_object() && node.is_block() && column(*node) == self.column;
        let above = || self.previous(tree).filter(|_| !self.is_after_dash)?.ancestors().find(is_aligned);
        let below = || {
            let next = next_token(tree, self.span.end());
            let first_key = tree.last_node_from(next).filter(|node| node.entry().start() == next)?;
            first_key.ancestors().find(|node| node.span().start() == next && is_aligned(node))
        };
        above().or_else(below).filter(|mapping| self.shares_block_with(*mapping))
    }

    /// The value that the word would turn into a mapping: one that is omitted, or is the word itself.
    fn future_mapping<'t>(&self, tree: &'t Tree) -> Option<Node<'t>> {
        let node = tree.last_node_from(self.span.start()).filter(|node| self.shares_block_with(*node))?;
        let is_omitted = node.span().is_empty();
        let is_in_block = node.parent().is_none_or(Node::is_block);
        let is_nested = if node.is_member() {
            !self.is_after_dash && column_of(tree, node.key_span().start()) < self.column
        } else {
            !is_omitted || column(node) <= self.column
        };
        ((is_omitted || node.span() == self.span) && is_in_block && is_nested).then_some(node)
    }

    fn previous<'t>(&self, tree: &'t Tree) -> Option<Node<'t>> {
        let previous = tree.last_node_from(self.span.start().checked_sub(1)?)?;
        // In brackets or in a text of several lines, columns mean nothing.
        let holds_word = |node: Node<'_>| {
            !node.is_block()
                && node.span().start() < self.span.start()
                && self.span.start() < node.span().end()
        };
        (!previous.ancestors().any(holds_word)).then_some(previous)
    }

    fn shares_block_with(&self, node: Node<'_>) -> bool {
        node.tree().block_at(self.span.start()).is_none_or(|block| block.span.touches(node.span().start()))
    }
}

fn column(node: Node<'_>) -> usize {
    column_of(node.tree(), node.span().start())
}

fn column_of(tree: &Tree, offset: usize) -> usize {
    offset - line_start(tree.text(), offset)
}

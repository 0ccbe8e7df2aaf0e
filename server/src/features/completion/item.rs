//! A suggestion as the edit that writes it at the cursor.

use crate::features::cursor::{Cursor, Writing};
use crate::rules::Suggestion;
use crate::syntax::edit::{Edit, Writer, line_start};
use crate::syntax::{Format, Literal, Tree};
use crate::text::prose::Prose;

/// In the order in which they should be listed.
pub struct Completion {
    pub label: String,
    pub kind: CompletionKind,
    pub detail: String,
    pub doc: Prose,
    /// What the editor should match the replaced text against.
    pub filter: String,
    /// A snippet, if those were asked for.
    pub edit: Edit,
    /// Adds the comma that the entry before lacks.
    pub comma: Option<Edit>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CompletionKind {
    Member,
    Value,
    Starter,
}

impl Completion {
    /// With the prefixes and quoting that its place in a page needs.
    pub(super) fn written_back(self, tree: &Tree) -> Option<Self> {
        let mut edits = tree.write_back([self.edit].into_iter().chain(self.comma).collect())?.into_iter();
        Some(Self { edit: edits.next()?, comma: edits.next(), ..self })
    }
}

pub(super) fn write(
    tree: &Tree,
    cursor: &Cursor<'_>,
    suggestion: Suggestion,
    as_snippet: bool,
) -> Completion {
    let Suggestion { label, key, value, detail, doc } = suggestion;
    let (span, replaced) = (cursor.span, &tree.text()[cursor.span.range()]);
    let start = cursor.node.map_or(span.start(), |node| node.entry().start());
    let writer = Writer::at(tree, start).with_tab_stops(as_snippet);
    // A scalar that was picked from a list is final, and needs no tab stop.
    let mut text = match (cursor.writing, &value) {
        (Writing::Key, _) => writer.key(key.as_deref().unwrap_or_default()),
        (Writing::Value, Literal::Text(text)) => writer.string_like(text, replaced),
        (Writing::Value, Literal::Bare(text)) => text.clone(),
        (Writing::Value, _) if cursor.spot.container.is_block() => {
            let entry = cursor.node.filter(|node| node.is_member()).map(|member| member.key_span().start());
            let start = entry.unwrap_or(span.start());
            writer.block_value(&value, start - line_start(tree.text(), start), entry.is_some())
        }
        _ => match (cursor.block_column, key.as_deref()) {
            (Some(column), Some(key)) => writer.block_member(key, &value, column),
            (Some(column), None) => writer.block_value(&value, column, false),
            (None, key) => writer.entry(key, &value),
        },
    };
    if cursor.needs_comma_after {
        text += if tree.text()[span.end()..].starts_with(char::is_whitespace) { "," } else { writer.comma() };
    }
    if tree.format_at(span.start()) == Format::Yaml
        && tree.text()[..span.start()].ends_with(':')
        && !text.starts_with(['\n', '\r'])
    {
        text.insert(0, ' ');
    }
    // Edits at one offset have no agreed order, so a comma there joins the main edit.
    let comma = cursor.comma_before.map(|offset| Edit::insert(offset, ","));
    if comma.as_ref().is_some_and(|comma| comma.span.start() == span.start()) {
        text.insert_str(0, writer.comma());
    }
    Completion {
        filter: filter(replaced, cursor.spot.before, &label, &value, &detail),
        kind: if key.is_some() { CompletionKind::Member } else { CompletionKind::Value },
        edit: Edit::replace(span, text),
        comma: comma.filter(|comma| comma.span.start() != span.start()),
        label,
        detail,
        doc,
    }
}

/// Editors match from the start of the replaced text, which takes in its quote and any outer brackets.
fn filter(replaced: &str, typed: &str, label: &str, value: &Literal, detail: &str) -> String {
    let quote = replaced.get(..1).filter(|first| matches!(*first, "\"" | "'")).unwrap_or_default();
    let outer = &typed[..typed.rfind('[').map_or(0, |bracket| bracket + 1)];
    let holds = |text: &str| crate::text::words::contains_ignoring_case(text, &typed[outer.len()..]);
    match value {
        Literal::Text(text) if !holds(label) && text.starts_with(typed) => [quote, text, quote].concat(),
        _ if !holds(label) && holds(detail) => [quote, outer, detail, quote].concat(),
        _ => [quote, outer, label, quote].concat(),
    }
}

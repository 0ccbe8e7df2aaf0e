//! Help in a file that shows no spec yet: starters, and the first members of each spec.

use super::item::{Completion, CompletionKind};
use super::members;
use crate::features::Document;
use crate::features::cursor::{self, Cursor, Writing};
use crate::project::{Analysis, Source, config};
use crate::rules::Applicability::Manual;
use crate::rules::{Fix, Shape};
use crate::specs::{self, Spec, Starter};
use crate::syntax::edit::{Edit, Writer};
use crate::syntax::{self, Format, Node, Span, Tree};
use crate::text::prose::Prose;

/// A longer text that shows no spec is some other kind of file.
const LONGEST_BEGINNING: usize = 2048;

pub(super) fn complete(document: Document<'_>, offset: usize, as_snippets: bool) -> Vec<Completion> {
    let analysis = document.analysis;
    if !may_become_a_document(analysis) {
        return Vec::new();
    }
    if let Some(span) = blank_span(&analysis.tree, offset) {
        let whole = |starter| {
            offer(starter, "", Edit::replace(span, starter_text(&analysis.tree, starter, as_snippets)))
        };
        return starters(analysis).map(whole).collect();
    }
    // A file without a spec has not been parsed.
    let tree = syntax::read(analysis.source.text.clone(), analysis.source.format);
    let Some(cursor) = cursor::at(&tree, offset) else { return Vec::new() };
    let root = cursor.spot.container.root();
    if !root.is_object() {
        return Vec::new();
    }
    let written = written_keys(root, &cursor);
    let mut completions = Vec::new();
    if written.is_empty() && cursor.writing == Writing::Member {
        completions.extend(
            starters(analysis).filter_map(|starter| inside_braces(&tree, &cursor, starter, as_snippets)),
        );
    }
    if analysis.spec().is_none() {
        let begun = specs::ALL.into_iter().filter(|spec| written.iter().all(|key| needs(spec.root, key)));
        completions.extend(begun.flat_map(|spec| as_if(spec, document, &cursor, offset, as_snippets)));
    }
    completions
}

pub fn actions(analysis: &Analysis, offset: usize) -> Vec<Fix> {
    let tree = &analysis.tree;
    if !tree.is_blank() || !may_become_a_document(analysis) {
        return Vec::new();
    }
    let start = |starter: &Starter| {
        let edit = Edit::insert(offset, starter_text(tree, starter, false));
        Fix::new(Manual, format!("Start a new {} document", starter.kind), Some(vec![edit]))
    };
    starters(analysis).filter_map(start).collect()
}

fn may_become_a_document(analysis: &Analysis) -> bool {
    let (source, settings) = (&analysis.source, &analysis.settings);
    let is_foreign = analysis.spec().is_none() && source.path.as_deref().is_some_and(specs::is_tool_file);
    source.text.len() <= LONGEST_BEGINNING
        && matches!(source.format, Format::Json | Format::Jsonc | Format::JsonLines)
        && !settings.is_excluded
        && !matches!(settings.assignment, Some(config::Assignment::None))
        && !is_foreign
}

/// The starters that suit a file: those of its spec, if it is assigned one.
fn starters(analysis: &Analysis) -> impl Iterator<Item = &'static Starter> {
    let own = analysis.detection.filter(|detection| !detection.is_by_content).map(|detection| detection.spec);
    specs::ALL
        .into_iter()
        .filter(move |spec| own.is_none_or(|own| own.id == spec.id))
        .flat_map(|spec| spec.starters)
}

/// The text to replace, if the file is empty but for a word that may be the start of a kind.
fn blank_span(tree: &Tree, offset: usize) -> Option<Span> {
    let text = tree.text().trim_start_matches('\u{feff}').trim_start();
    let (start, word) = (tree.text().len() - text.len(), text.trim_end());
    let span = if word.is_empty() { Span::at(offset) } else { Span::new(start, start + word.len()) };
    (word.bytes().all(|byte| byte.is_ascii_lowercase() || byte == b'-') && span.touches(offset))
        .then_some(span)
}

/// The root's keys, without one that is being typed.
fn written_keys<'t>(root: Node<'t>, cursor: &Cursor<'t>) -> Vec<&'t str> {
    let being_typed = cursor.node.filter(|_| cursor.writing != Writing::Value);
    root.members().filter(|member| Some(*member) != being_typed).map(Node::key).collect()
}

/// Only what a root must have hints at a spec. `name` or `version` could begin anything.
fn needs(root: &'static Shape, key: &str) -> bool {
    root.alternatives().iter().filter_map(|shape| shape.member(key)).any(|member| member.needed_by.is_some())
}

/// What would be offered if the file were known to follow `spec`.
fn as_if(
    spec: &'static Spec,
    document: Document<'_>,
    cursor: &Cursor<'_>,
    offset: usize,
    as_snippets: bool,
) -> Vec<Completion> {
    let analysis =
        &document.workspace.analyse(Source { assigned: Some(spec), ..document.analysis.source.clone() });
    let mut completions = members::complete(Document { analysis, ..document }, offset, as_snippets);
    if cursor.spot.container.is_root() && cursor.writing != Writing::Value {
        completions.retain(|completion| needs(spec.root, &completion.label));
        completions.iter_mut().for_each(|completion| completion.detail = spec.name.to_owned());
    }
    completions
}

/// A starter's members, for the braces that are there already.
fn inside_braces(
    tree: &Tree,
    cursor: &Cursor<'_>,
    starter: &Starter,
    as_snippet: bool,
) -> Option<Completion> {
    let whole = starter_text(tree, starter, as_snippet);
    let members = whole.strip_prefix('{')?.strip_suffix('}')?;
    let before = &tree.text()[..cursor.span.start()];
    let is_on_own_line = before.trim_end_matches([' ', '\t']).ends_with(['\n', '\r']);
    let quote = if tree.text()[cursor.span.range()].starts_with('"') { "\"" } else { "" };
    Some(offer(
        starter,
        quote,
        Edit::replace(cursor.span, if is_on_own_line { members.trim() } else { members }),
    ))
}

fn offer(starter: &Starter, quote: &str, edit: Edit) -> Completion {
    Completion {
        label: starter.kind.to_owned(),
        kind: CompletionKind::Starter,
        detail: starter.description.to_owned(),
        doc: Prose::default(),
        filter: [quote, starter.kind, quote].concat(),
        edit,
        comma: None,
    }
}

fn starter_text(tree: &Tree, starter: &Starter, as_snippet: bool) -> String {
    Writer::for_document(tree).with_tab_stops(as_snippet).value(&(starter.build)())
}

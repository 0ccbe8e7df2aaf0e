//! Help in a new file: starters, and the first members of each spec.

use super::item::{Completion, CompletionKind};
use super::{bound, members, starters};
use crate::features::Document;
use crate::features::cursor::{self, Cursor, Writing};
use crate::project::{Analysis, Source, config};
use crate::rules::Applicability::Manual;
use crate::rules::{Fix, Shape, Suggestion};
use crate::specs::{self, Spec};
use crate::syntax::edit::{Edit, Writer, line_end, line_start};
use crate::syntax::{self, Format, Literal, Node, Span, Tree};

/// A longer text that shows no spec is some other kind of file.
const LONGEST_BEGINNING: usize = 2048;

pub(super) fn complete(document: Document<'_>, offset: usize, as_snippets: bool) -> Vec<Completion> {
    let analysis = document.analysis;
    let is_blank_yaml = analysis.source.format == Format::Yaml && analysis.tree.root().is_none();
    if is_blank_yaml && analysis.spec().is_some() && !starters::is_bound(analysis) {
        return first_yaml_keys(document, offset, as_snippets);
    }
    if !analysis.is_payload && !may_take_a_spec(analysis) {
        return Vec::new();
    }
    if let Some(span) = blank_span(analysis, offset) {
        return in_blank(document, span, as_snippets);
    }
    if analysis.source.text.len() > LONGEST_BEGINNING || analysis.source.format == Format::Yaml {
        return Vec::new();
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
        let starters = starters::of(document, cursor.spot.before).into_iter();
        completions
            .extend(starters.filter_map(|starter| inside_braces(&tree, &cursor, starter, as_snippets)));
    }
    if analysis.spec().is_none() && may_take_a_spec(analysis) && !starters::is_bound(analysis) {
        let begun = specs::ALL.into_iter().filter(|spec| written.iter().all(|key| needs(spec.root, key)));
        completions.extend(begun.flat_map(|spec| as_if(spec, document, &cursor, offset, as_snippets)));
    }
    completions
}

pub fn actions(document: Document<'_>, offset: usize) -> Vec<Fix> {
    let tree = &document.analysis.tree;
    if !tree.is_blank() {
        return Vec::new();
    }
    let start = |starter: Suggestion| {
        let edit = Edit::insert(offset, starter_text(tree, &starter.value, false));
        Fix::new(Manual, format!("Start a new {} document", starter.label), Some(vec![edit]))
    };
    starters::of(document, "").into_iter().filter_map(start).collect()
}

pub(super) fn may_take_a_spec(analysis: &Analysis) -> bool {
    let (source, settings) = (&analysis.source, &analysis.settings);
    let is_foreign = analysis.spec().is_none() && source.path.as_deref().is_some_and(specs::is_tool_file);
    source.text.len() <= LONGEST_BEGINNING
        && matches!(source.format, Format::Json | Format::Jsonc | Format::JsonLines)
        && !settings.is_excluded
        && !matches!(settings.assignment, Some(config::Assignment::None))
        && !is_foreign
}

/// YAML has no brace to hold the cursor, so a first letter is supposed.
fn first_yaml_keys(document: Document<'_>, offset: usize, as_snippets: bool) -> Vec<Completion> {
    let source = &document.analysis.source;
    let (before, after) = source.text.split_at(offset);
    let analysis = &document.workspace.analyse(source.with_text([before, "a", after].concat()));
    let mut completions = members::complete(Document { analysis, ..document }, offset + 1, as_snippets);
    completions.iter_mut().for_each(|completion| completion.edit.span = Span::at(offset));
    completions
}

fn in_blank(document: Document<'_>, span: Span, as_snippets: bool) -> Vec<Completion> {
    let tree = &document.analysis.tree;
    let whole = |starter: Suggestion| {
        let edit = Edit::replace(span, starter_text(tree, &starter.value, as_snippets));
        offer(starter, "", edit)
    };
    let mut completions: Vec<Completion> =
        starters::of(document, &tree.text()[span.range()]).into_iter().map(whole).collect();
    // YAML needs no brace before its first key. Once that is begun, there is a node for the cursor to be in.
    if tree.format() == Format::Yaml && span.is_empty() {
        let first_member = |member: Suggestion| {
            let writer = Writer::for_document(tree).with_tab_stops(as_snippets);
            let edit = Edit::replace(span, writer.block_member(member.key.as_ref()?, &member.value, 0));
            Some(Completion { kind: CompletionKind::Member, ..offer(member, "", edit) })
        };
        let members = bound::members(&starters::root_views(document.analysis), |_| true);
        completions.extend(members.into_iter().filter_map(first_member));
    }
    completions
}

/// The text to replace, where a document can begin and at most a word stands, which may be the start of a label.
fn blank_span(analysis: &Analysis, offset: usize) -> Option<Span> {
    let text = analysis.tree.text();
    let (start, end) = (line_start(text, offset), line_end(text, offset));
    let line = text[start..end].trim_start_matches('\u{feff}').trim_start();
    let word = line.trim_end();
    let span = if word.is_empty() {
        Span::at(offset)
    } else {
        Span::new(end - line.len(), end - line.len() + word.len())
    };
    let is_word = word.chars().all(|c| c.is_alphanumeric() || "-_.".contains(c))
        && !word.starts_with(|c: char| !c.is_alphabetic());
    if !is_word || !span.touches(offset) {
        return None;
    }
    let is_start = match analysis.source.format {
        Format::JsonLines if starters::is_bound(analysis) => true,
        Format::Yaml => {
            let (above, below) = (text[..start].lines().rev(), text[end..].lines());
            span.start() == start && is_void_up_to_marker(above) && is_void_up_to_marker(below)
        }
        _ => text[..start].trim_start_matches('\u{feff}').trim().is_empty() && text[end..].trim().is_empty(),
    };
    is_start.then_some(span)
}

/// Whether only comments stand before the next `---`, which parts the documents of a YAML stream.
fn is_void_up_to_marker<'a>(lines: impl Iterator<Item = &'a str>) -> bool {
    let mut own =
        lines.map(|line| line.trim_start_matches('\u{feff}').trim_end()).take_while(|line| *line != "---");
    own.all(|line| line.is_empty() || line.trim_start().starts_with('#'))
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
    let analysis = &document
        .workspace
        .analyse(Source { assigned: Some(spec.into()), ..document.analysis.source.clone() });
    let mut completions = members::complete(Document { analysis, ..document }, offset, as_snippets);
    if cursor.spot.container.is_root() && cursor.writing != Writing::Value {
        let text = &analysis.source.text;
        // A `type` begins GeoJSON too, so its value has to tell.
        let mut written = cursor.spot.container.members().filter(|member| Some(*member) != cursor.node);
        let has_only_blocks = written.all(Node::is_container);
        completions.retain(|Completion { label, .. }| {
            has_only_blocks && needs(spec.root, label) || would_settle(spec, text, cursor, label)
        });
        completions.iter_mut().for_each(|completion| completion.detail = spec.name.to_owned());
    }
    completions
}

/// Whether a member `key` would show the spec together with the values that are written, as `id` does after a `type`.
fn would_settle(spec: &Spec, text: &str, cursor: &Cursor<'_>, key: &str) -> bool {
    let span = cursor.span;
    let member = format!("{}: \"\"", serde_json::Value::from(key));
    let shows_spec =
        |text: String| syntax::read(text.into(), Format::Jsonc).root().and_then(spec.recognise).is_some();
    let other_values =
        written_keys(cursor.spot.container, cursor).into_iter().map(|key| (key, Literal::text("Other")));
    shows_spec([&text[..span.start()], &member, &text[span.end()..]].concat())
        && !shows_spec(Literal::object(other_values.chain([(key, Literal::text(""))])).to_json())
}

/// A starter's members, for the braces that are there already.
fn inside_braces(
    tree: &Tree,
    cursor: &Cursor<'_>,
    starter: Suggestion,
    as_snippet: bool,
) -> Option<Completion> {
    if starter.value == Literal::empty_object() {
        return None;
    }
    let whole = starter_text(tree, &starter.value, as_snippet);
    let members = whole.strip_prefix('{')?.strip_suffix('}')?;
    let before = &tree.text()[..cursor.span.start()];
    let is_on_own_line = before.trim_end_matches([' ', '\t']).ends_with(['\n', '\r']);
    let quote = if tree.text()[cursor.span.range()].starts_with('"') { "\"" } else { "" };
    let mut text = if is_on_own_line { members.trim_start() } else { members }.to_owned();
    if !tree.text()[cursor.span.end()..].contains('}') {
        text.push('}');
    } else if is_on_own_line {
        text.truncate(text.trim_end().len());
    }
    Some(offer(starter, quote, Edit::replace(cursor.span, text)))
}

fn offer(Suggestion { label, detail, doc, .. }: Suggestion, quote: &str, edit: Edit) -> Completion {
    let filter = [quote, &label, quote].concat();
    Completion { label, kind: CompletionKind::Starter, detail, doc, filter, edit, comma: None }
}

fn starter_text(tree: &Tree, value: &Literal, as_snippet: bool) -> String {
    let writer = Writer::for_document(tree).with_tab_stops(as_snippet);
    if tree.format() == Format::Yaml { writer.block_value(value, 0, false) } else { writer.value(value) }
}

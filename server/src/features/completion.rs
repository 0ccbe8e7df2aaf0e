//! Completion of members and values from shapes, and starters in an empty file.

use rustc_hash::FxHashSet;

use super::cursor::{self, Cursor, Writing};
use super::{Document, hover};
use crate::project::{Analysis, config};
use crate::rules::{CompletionContext, Context, Member, Shape, Suggestion, Types};
use crate::specs::{self, Starter};
use crate::syntax::edit::{Edit, Writer};
use crate::syntax::{Format, Literal, Span, Tree};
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

pub fn complete(document: Document<'_>, offset: usize, as_snippets: bool) -> Vec<Completion> {
    let tree = &document.analysis.tree;
    if let Some(span) = starter_span(document.analysis, offset) {
        let complete = |starter: &Starter| Completion {
            label: starter.kind.to_owned(),
            kind: CompletionKind::Starter,
            detail: starter.description.to_owned(),
            doc: Prose::default(),
            filter: starter.kind.to_owned(),
            edit: Edit::replace(span, starter_text(tree, starter, as_snippets)),
            comma: None,
        };
        return starters(document.analysis).map(complete).collect();
    }
    let Some(cursor) = cursor::at(tree, offset) else { return Vec::new() };
    let suggestions = document.with_context(|context| match context.roles.of(cursor.spot.container) {
        Some(shape) if cursor.writing == Writing::Value => values(context, shape, &cursor.spot),
        Some(shape) => members(context, shape, &cursor),
        None => Vec::new(),
    });
    let mut seen = FxHashSet::default();
    let distinct = suggestions
        .into_iter()
        .filter(|suggestion| seen.insert((suggestion.label.clone(), suggestion.value.clone())));
    distinct.map(|suggestion| write(tree, &cursor, suggestion, as_snippets)).collect()
}

/// The starters that suit a file: those of its spec, if it is assigned one.
pub(super) fn starters(analysis: &Analysis) -> impl Iterator<Item = &'static Starter> {
    let own = analysis.detection.filter(|detection| !detection.is_by_content).map(|detection| detection.spec);
    specs::ALL
        .into_iter()
        .filter(move |spec| own.is_none_or(|own| own.id == spec.id))
        .flat_map(|spec| spec.starters)
}

/// The text to replace, if the file is empty but for a word that may be the start of a kind.
pub(super) fn starter_span(analysis: &Analysis, offset: usize) -> Option<Span> {
    let (tree, settings) = (&analysis.tree, &analysis.settings);
    let text = tree.text().trim_start_matches('\u{feff}').trim_start();
    let (start, word) = (tree.text().len() - text.len(), text.trim_end());
    let is_unwanted = settings.is_excluded
        || matches!(settings.assignment, Some(config::Assignment::None))
        || tree.format() == Format::Yaml;
    let span = if word.is_empty() { Span::at(offset) } else { Span::new(start, start + word.len()) };
    (!is_unwanted
        && word.bytes().all(|byte| byte.is_ascii_lowercase() || byte == b'-')
        && span.touches(offset))
    .then_some(span)
}

pub(super) fn starter_text(tree: &Tree, starter: &Starter, as_snippet: bool) -> String {
    Writer::for_document(tree).with_tab_stops(as_snippet).value(&(starter.build)())
}

fn members<'t>(context: &Context<'t>, shape: &'static Shape, cursor: &Cursor<'t>) -> Vec<Suggestion> {
    let object = cursor.spot.container;
    let is_free = |name: &str| object.get(name).is_none_or(|present| Some(present) == cursor.node);
    let mut declared: Vec<&Member> = shape.members.iter().filter(|member| !member.doc.is_empty()).collect();
    declared.retain(|member| is_free(member.name) && member.alias.is_none_or(is_free));
    declared.sort_by_key(|member| member.needed_by.is_none());
    let suggest = |member: &Member| {
        Suggestion::member(member.name, member.minimal_value(Some(object)))
            .detail(member.presence())
            .doc(hover::about_member(member))
    };
    let computed = shape.suggest_members.map(|suggest| suggest(context, &cursor.spot)).unwrap_or_default();
    let computed = computed.into_iter().filter(|suggestion| suggestion.key.as_deref().is_some_and(is_free));
    declared.into_iter().map(suggest).chain(computed).collect()
}

fn values<'t>(
    context: &Context<'t>,
    holder: &'static Shape,
    spot: &CompletionContext<'t>,
) -> Vec<Suggestion> {
    let place =
        if spot.container.is_object() { holder.of_member(spot.key) } else { holder.of_element(spot.index) };
    let mut suggestions = Vec::new();
    for shape in place.map(Shape::alternatives).unwrap_or_default() {
        let allowed = shape.allowed.map_or(&[][..], |allowed| allowed.values);
        suggestions.extend(allowed.iter().map(|(value, meaning)| Suggestion::text(value).detail(*meaning)));
        suggestions.extend(shape.suggest.map(|suggest| suggest(context, spot)).unwrap_or_default());
        if shape.types == Types::BOOLEAN {
            suggestions.extend(["true", "false"].map(|text| Suggestion::value(text, Literal::bare(text))));
        } else if shape.types == Types::OBJECT || shape.types == Types::LIST && shape.suggest.is_none() {
            let noun = shape
                .name
                .split_once(' ')
                .map_or(if shape.types == Types::LIST { "[]" } else { "{}" }, |(_, noun)| noun);
            suggestions.push(
                Suggestion::value(noun, shape.minimal_value(Some(spot.container))).doc(Prose::of(shape.doc)),
            );
        }
    }
    suggestions
}

fn write(tree: &Tree, cursor: &Cursor<'_>, suggestion: Suggestion, as_snippet: bool) -> Completion {
    let Suggestion { label, key, value, detail, doc } = suggestion;
    let (span, replaced) = (cursor.span, &tree.text()[cursor.span.range()]);
    let start = cursor.node.map_or(span.start(), |node| node.entry().start());
    let writer = Writer::at(tree, start).with_tab_stops(as_snippet);
    // A scalar that was picked from a list is final, and needs no tab stop.
    let mut text = match (cursor.writing, &value) {
        (Writing::Key, _) => writer.key(key.as_deref().unwrap_or_default()),
        (Writing::Value, Literal::Text(text)) => writer.string_like(text, replaced),
        (Writing::Value, Literal::Bare(text)) => text.clone(),
        _ => writer.entry(key.as_deref(), &value),
    };
    if cursor.needs_comma_after {
        text += if tree.text()[span.end()..].starts_with(char::is_whitespace) { "," } else { writer.comma() };
    }
    if tree.format() == Format::Yaml && tree.text()[..span.start()].ends_with(':') {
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

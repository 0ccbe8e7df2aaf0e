//! Ids: where they are defined, and the references to them in this file and in others.

use rustc_hash::{FxHashMap, FxHashSet};

use super::rules::{DUPLICATE_ID, SHARED_ID, UNRESOLVED_REFERENCE};
use crate::rules::Applicability::Manual;
use crate::rules::{CompletionContext, Context, Fix, Hint, Report, Suggestion, Walk};
use crate::symbols::{Found, Icon, Key, Symbol, SymbolKind};
use crate::syntax::{Literal, Node};
use crate::text::prose::Prose;
use crate::text::quote::{code, string};

/// A definition's label is the object's name, and its detail the type. A symbol's data is the version.
static ID: SymbolKind = SymbolKind::shared("id", Icon::Object);

pub fn fresh() -> Literal {
    Literal::Text(uuid::Uuid::new_v4().urn().to_string())
}

pub fn define(walk: &mut Walk<'_>, id: Node<'_>) {
    let mut symbol = ID.key(id.scalar()).defined(id, id.inner_span());
    for member in id.parent().into_iter().flat_map(Node::members) {
        match member.key() {
            "name" => symbol.label = member.as_str().unwrap_or_default(),
            "type" => symbol.detail = member.as_str().unwrap_or_default(),
            "version" => symbol.data = member.as_str().or(member.as_number()).unwrap_or_default(),
            _ => {}
        }
    }
    // In JSON Lines, each line is a document of its own.
    let earlier =
        walk.symbols.add(symbol).filter(|earlier| earlier.node > id.root().id()).map(|earlier| earlier.node);
    if let Some(earlier) = earlier {
        let message = format!("another object in this document already has the id {}", id.shown());
        walk.report
            .at_value(&DUPLICATE_ID, id, message)
            .related(walk.tree.node(earlier).head(), "also defined here");
    }
}

pub fn note_reference(walk: &mut Walk<'_>, reference: Node<'_>) {
    let data = version_beside(reference).map(Node::scalar).unwrap_or_default();
    walk.symbols.add(Symbol { data, ..ID.key(reference.scalar()).used(reference, reference.inner_span()) });
}

pub fn link(context: &Context<'_>, report: &mut Report<'_>) {
    if context.index.is_ready() {
        check_references(context, report);
    }
    if context.index.has_files_besides(context.path()) {
        check_definitions(context, report);
    }
}

pub fn hover(context: &Context<'_>, reference: Node<'_>) -> Option<Prose> {
    let found = target(context, reference)?;
    let Symbol { label, detail, data, .. } = found.symbol();
    let name = if label.is_empty() { String::new() } else { format!(" named {}", code(label)) };
    let version = if data.is_empty() { String::new() } else { format!(", version {}", code(data)) };
    Some(Prose::of(format!("Points at the {}{name}{version}, in {}.", code(detail), context.file_of(&found))))
}

pub fn hint(context: &Context<'_>, reference: Node<'_>) -> Vec<Hint> {
    target(context, reference)
        .map(|found| Hint::after(reference, summary(found.symbol())))
        .into_iter()
        .collect()
}

/// Ids of the type that the member's name asks for come first.
pub fn suggest(context: &Context<'_>, spot: &CompletionContext<'_>) -> Vec<Suggestion> {
    let wanted = match spot.key {
        "id" => "Journey",
        "transitionId" => "Transition",
        _ => "State",
    };
    let mut found = context.candidates(&ID, spot, |symbol| symbol.detail.ends_with(wanted));
    if found.len() < 20 {
        found.extend(context.candidates(&ID, spot, |symbol| {
            !symbol.detail.ends_with(wanted) && symbol.detail != super::BUNDLE_TYPE
        }));
    }
    found
        .iter()
        .map(|found| Suggestion::text(found.symbol().key.name).detail(summary(found.symbol())))
        .collect()
}

pub fn suggest_journeys(context: &Context<'_>, spot: &CompletionContext<'_>) -> Vec<Suggestion> {
    let suggest = |symbol: Symbol<'_>| {
        let reference = Literal::object([
            ("id", Literal::text(symbol.key.name)),
            ("version", Literal::text(symbol.data)),
        ]);
        Suggestion::value(format!("{} {}", symbol.key.name, symbol.data), reference).detail(summary(symbol))
    };
    let journeys =
        context.candidates(&ID, spot, |symbol| symbol.detail == "Journey" && !symbol.data.is_empty());
    journeys.iter().map(|found| suggest(found.symbol())).collect()
}

pub fn suggest_versions(context: &Context<'_>, spot: &CompletionContext<'_>) -> Vec<Suggestion> {
    let id = spot.container.get_str("id");
    let versions = context.search(&ID, |symbol| Some(symbol.key.name) == id && !symbol.data.is_empty());
    versions
        .iter()
        .map(|found| Suggestion::text(found.symbol().data).detail(summary(found.symbol())))
        .collect()
}

/// The versions that the workspace has of each id, gathered once however many references ask.
#[derive(Default)]
struct Versions(FxHashMap<String, FxHashSet<String>>);

impl Versions {
    /// An object without a version stands for any.
    fn has(&mut self, context: &Context<'_>, key: Key<'_>, version: &str) -> bool {
        let versions = self.0.entry(key.name.to_owned()).or_insert_with(|| {
            let paths = context.index.files_with(key, true, context.path());
            let tables = paths
                .iter()
                .filter_map(|path| context.index.symbols_of(path))
                .chain([context.symbols.clone()]);
            let mut versions = FxHashSet::default();
            tables
                .for_each(|table| versions.extend(table.definitions(key).map(|found| found.data.to_owned())));
            versions
        });
        versions.contains(version) || versions.contains("")
    }
}

fn check_definitions(context: &Context<'_>, report: &mut Report<'_>) {
    for symbol in context.symbols.defined() {
        let same = context.index.definition(symbol.key, context.path(), |other| other.data == symbol.data);
        let Some(other) = same else { continue };
        let what = if symbol.data.is_empty() { "id" } else { "id and version" };
        let message = format!("{} also defines this {what}", context.file_of(&other));
        report
            .at_value(&SHARED_ID, context.tree.node(symbol.node), message)
            .related(&other, "also defined here");
    }
}

fn check_references(context: &Context<'_>, report: &mut Report<'_>) {
    let mut versions = Versions::default();
    for (Symbol { key, node, data, .. }, is_resolved) in context.symbols.used() {
        if !is_resolved && context.definition(key).is_none() {
            report_unresolved(context, report, context.tree.node(node));
        } else if !data.is_empty()
            && !versions.has(context, key, data)
            && let Some(version) = version_beside(context.tree.node(node))
            && let Some(other) = context.definition(key)
        {
            let known = other.symbol().data;
            let message = format!(
                "no file in the workspace defines version {} of this journey, only {}",
                version.shown(),
                string(known)
            );
            report
                .at_value(&UNRESOLVED_REFERENCE, version, message)
                .related(&other, "the journey")
                .fix_to(Manual, Some(known));
        }
    }
}

fn report_unresolved(context: &Context<'_>, report: &mut Report<'_>, reference: Node<'_>) {
    let key = ID.key(reference.scalar());
    let meant = context.symbols.nearest(key).map(|meant| format!("; did you mean {}?", string(&meant.name)));
    let message =
        format!("no file in the workspace defines {}{}", reference.shown(), meant.unwrap_or_default());
    report.at_value(&UNRESOLVED_REFERENCE, reference, message).fix_in(|context, reference| {
        let key = ID.key(reference.scalar());
        Fix::set_guessed_text(
            reference,
            &context.symbols.nearest(key).or_else(|| context.index.nearest(key))?,
        )
    });
}

/// The `version` of a `journeyRef`, given its `id`.
fn version_beside(reference: Node<'_>) -> Option<Node<'_>> {
    let is_usable =
        |version: &Node<'_>| version.as_str().is_some_and(|text| !text.is_empty()) && !version.is_broken();
    (reference.key() == "id").then(|| reference.sibling("version"))?.filter(is_usable)
}

fn target(context: &Context<'_>, reference: Node<'_>) -> Option<Found> {
    let key = ID.key(reference.as_str()?);
    let same_version = version_beside(reference)
        .and_then(|version| context.definition_where(key, |symbol| symbol.data == version.scalar()));
    same_version.or_else(|| context.definition(key))
}

fn summary(symbol: Symbol<'_>) -> String {
    if symbol.label.is_empty() {
        symbol.detail.to_owned()
    } else {
        format!("{}: {}", symbol.detail, symbol.label)
    }
}

//! From a name to its definition and its uses, and lists of what is defined.

use std::path::Path;
use std::sync::Arc;

use super::Document;
use crate::openapi;
use crate::project::Workspace;
use crate::rules::{Context, Location, Renamer};
pub use crate::symbols::Icon;
use crate::symbols::{Key, Symbol};
use crate::syntax::{Node, Span};
use crate::text::quote::printable;
use crate::text::words::contains_ignoring_case;

const MOST_SEARCH_RESULTS: usize = 1000;
/// Nobody reads more, and an editor asks again after each edit.
const MOST_OUTLINED: usize = 5000;

pub struct Outlined {
    pub name: String,
    pub detail: String,
    pub icon: Icon,
    pub location: Location,
    /// The whole thing that the name stands for.
    pub extent: Span,
}

pub fn definitions(document: Document<'_>, offset: usize) -> Vec<Location> {
    let led_to = document.with_context(|context| {
        let node = context.tree.node_at(offset)?;
        context.roles.of(node)?.definition?(context, node)
    });
    if let Some(location) = led_to {
        return vec![location];
    }
    let Some(symbol) = symbol_at(document, offset) else {
        return super::bound::definitions(document.analysis, offset);
    };
    let own: Vec<Location> =
        document.analysis.symbols.definitions(symbol.key).map(|symbol| symbol.span.into()).collect();
    if own.is_empty() { elsewhere(document, symbol.key, true) } else { own }
}

pub fn references(document: Document<'_>, offset: usize, with_definitions: bool) -> Vec<Location> {
    let Some(Symbol { key, .. }) = symbol_at(document, offset) else {
        let places = document.with_context(|context| match name_at(context, offset) {
            Some(name) => (name.renamer.references)(context, name.node),
            None => context.contracts.references(offset),
        });
        let wanted = places.into_iter().filter(|(_, is_definition)| with_definitions || !is_definition);
        return wanted.map(|(location, _)| location).collect();
    };
    let own = document
        .analysis
        .symbols
        .occurrences(key)
        .into_iter()
        .filter(|symbol| with_definitions || !symbol.is_definition);
    let definitions = if with_definitions { elsewhere(document, key, true) } else { Vec::new() };
    own.map(|symbol| symbol.span.into()).chain(definitions).chain(elsewhere(document, key, false)).collect()
}

/// Each occurrence in this file, and whether it is a definition.
pub fn highlights(document: Document<'_>, offset: usize) -> Vec<(Span, bool)> {
    let occurrences =
        symbol_at(document, offset).map(|symbol| document.analysis.symbols.occurrences(symbol.key));
    occurrences.into_iter().flatten().map(|symbol| (symbol.span, symbol.is_definition)).collect()
}

/// A page has none, since its headings are its outline.
pub fn outline(document: Document<'_>) -> Vec<Outlined> {
    if document.analysis.is_page() {
        return Vec::new();
    }
    let tree = &document.analysis.tree;
    let with_extent = |symbol: Symbol<'_>| {
        let node = tree.node(symbol.node);
        let is_key = symbol.span.start() < node.span().start();
        Outlined {
            extent: node.parent().filter(|_| !is_key).unwrap_or(node).entry(),
            ..outlined(symbol, None)
        }
    };
    let mut outline: Vec<Outlined> =
        document.analysis.symbols.defined().take(MOST_OUTLINED).map(with_extent).collect();
    document.with_context(|context| {
        outline.extend(openapi::outline::headings(context).into_iter().map(|heading| Outlined {
            name: shown_name(&heading.name),
            detail: printable(&heading.detail).into_owned(),
            icon: heading.icon,
            location: heading.node.inner_key_span().into(),
            extent: heading.node.entry(),
        }));
    });
    outline.sort_by_key(|entry| (entry.extent.start(), std::cmp::Reverse(entry.extent.end())));
    outline.truncate(MOST_OUTLINED);
    outline
}

pub fn search(workspace: &Workspace, query: &str) -> Vec<Outlined> {
    let matches = |symbol: Symbol<'_>| {
        [symbol.key.name, symbol.label].into_iter().any(|text| contains_ignoring_case(text, query))
    };
    let mut found = Vec::new();
    for project in workspace.projects() {
        found.extend(project.index.search(None, matches, MOST_SEARCH_RESULTS - found.len()));
    }
    found.iter().map(|found| outlined(found.symbol(), found.path.clone())).collect()
}

/// The symbol under the cursor, which may be on one of its quotes.
pub(super) fn symbol_at(document: Document<'_>, offset: usize) -> Option<Symbol<'_>> {
    let symbols = &document.analysis.symbols;
    let is_on_quote = document.analysis.tree.text()[offset..].starts_with(['"', '\'']);
    symbols.at(offset).or_else(|| symbols.at(offset + 1).filter(|_| is_on_quote))
}

/// A name that is no symbol.
pub(super) struct Name<'t> {
    pub node: Node<'t>,
    pub span: Span,
    pub text: &'t str,
    pub renamer: Renamer,
}

/// The name under the cursor, or within the quote under it. The nearest shape with a renamer is asked.
pub(super) fn name_at<'t>(context: &Context<'t>, offset: usize) -> Option<Name<'t>> {
    let node = context.tree.node_at(offset)?;
    let renamer = node.ancestors().find_map(|node| context.roles.of(node)?.renamer)?;
    let (span, text) = (renamer.name)(context, node)?;
    let is_on_quote = context.tree.text()[offset..].starts_with(['"', '\'']);
    let is_on_name = span.touches(offset) || is_on_quote && span.touches(offset + 1);
    is_on_name.then_some(Name { node, span, text, renamer })
}

pub(super) fn files_with(document: Document<'_>, key: Key<'_>, is_definition: bool) -> Vec<Arc<Path>> {
    let analysis = document.analysis;
    // An id that a page defines is not the one that a file of the project may define too.
    if !key.kind.is_shared || analysis.is_page() && analysis.symbols.definitions(key).next().is_some() {
        return Vec::new();
    }
    document.with_context(|context| context.index.files_with(key, is_definition, context.path()))
}

fn elsewhere(document: Document<'_>, key: Key<'_>, is_definition: bool) -> Vec<Location> {
    let mut locations = Vec::new();
    for path in files_with(document, key, is_definition) {
        let symbols = document.with_context(|context| context.index.symbols_of(&path)).unwrap_or_default();
        let wanted =
            symbols.occurrences(key).into_iter().filter(|symbol| symbol.is_definition == is_definition);
        locations.extend(wanted.map(|symbol| Location { path: Some(path.clone()), span: symbol.span }));
    }
    locations
}

/// Where a name means nothing to people, as a hash does, its label stands first.
fn outlined(symbol: Symbol<'_>, path: Option<Arc<Path>>) -> Outlined {
    let Symbol { key, label, detail, span, .. } = symbol;
    let (name, aside) = if key.kind.is_known_by_label && !label.trim().is_empty() {
        (label, key.name)
    } else {
        (key.name, label)
    };
    let detail = if detail.is_empty() { key.kind.noun } else { detail };
    Outlined {
        name: shown_name(name),
        detail: printable(format!("{detail} {aside}").trim_end()).into_owned(),
        icon: key.kind.icon,
        location: Location { path, span },
        extent: span,
    }
}

/// Editors refuse a blank name.
fn shown_name(name: &str) -> String {
    if name.trim().is_empty() { format!("\"{name}\"") } else { printable(name).into_owned() }
}

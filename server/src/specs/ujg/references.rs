//! The checks of ids that need other files: references to nothing, and ids that two files define.

use std::cell::OnceCell;

use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::Graph;
use super::ids::{ID, MENTION, version_beside};
use super::rules::{SHARED_ID, UNRESOLVED_REFERENCE};
use super::{detection, imports};
use crate::rules::Applicability::Manual;
use crate::rules::{Context, Fix, Report};
use crate::symbols::{Key, Symbol};
use crate::syntax::{Format, Node};
use crate::text::quote::string;

pub fn link(context: &Context<'_>, report: &mut Report<'_>) {
    if context.index.is_ready() {
        check_references(context, report);
    }
    // A page may well show a fixture that the project has too.
    if context.index.has_files_besides(context.path()) && context.tree.format() != Format::Markdown {
        check_definitions(context, report);
    }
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

/// What a document imports. Those files need not be in the index: they may be ignored, or lie outside the project.
struct Scope<'t> {
    imported: Graph<'t>,
    is_partial: bool,
    is_json_ld: bool,
}

impl<'t> Scope<'t> {
    fn of(context: &Context<'t>, root: Node<'t>) -> Self {
        let is_json_ld = detection::is_json_ld(root);
        let imports = if is_json_ld { imports::follow(context.loader, root) } else { Default::default() };
        let mut imported = Graph::default();
        imports.roots.into_iter().for_each(|root| imported.import(root));
        Self { imported, is_partial: imports.is_partial, is_json_ld }
    }
}

fn check_definitions(context: &Context<'_>, report: &mut Report<'_>) {
    // A blank node and a fragment are names within one document.
    let is_global =
        |symbol: &Symbol<'_>| !symbol.key.name.starts_with("_:") && !symbol.key.name.starts_with('#');
    for symbol in context.symbols.defined().filter(|symbol| symbol.key.kind == &ID).filter(is_global) {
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
    let (mut versions, mut scopes, prefixes) = (Versions::default(), FxHashMap::default(), OnceCell::new());
    let own_prefixes = || -> FxHashSet<&str> {
        context.symbols.defined().filter_map(|symbol| Some(symbol.key.name.split_once(':')?.0)).collect()
    };
    for (Symbol { key, node, data, detail, .. }, is_resolved) in context.symbols.used() {
        if key.kind != &ID || detail == MENTION {
            continue;
        }
        let reference = context.tree.node(node);
        if is_resolved || context.definition(key).is_some() {
            if !data.is_empty() && !versions.has(context, key, data) {
                report_version(context, report, reference, key);
            }
            continue;
        }
        let root = reference.root();
        let scope = scopes.entry(root.id()).or_insert_with(|| Scope::of(context, root));
        let is_modules_own = scope.is_json_ld
            && module_of(key.name).is_some_and(|prefix| !prefixes.get_or_init(own_prefixes).contains(prefix))
            && context.symbols.nearest(key).is_none();
        if !is_modules_own && scope.imported.object(key.name).is_none() {
            report_unresolved(context, report, reference, scope.is_partial);
        }
    }
}

/// The prefix of a name such as `observability:pointer`.
fn module_of(name: &str) -> Option<&str> {
    let is_word = |text: &str| {
        text.starts_with(char::is_alphabetic)
            && text.chars().all(|c| c.is_alphanumeric() || matches!(c, '-' | '_'))
    };
    let (prefix, term) = name.split_once(':')?;
    (prefix != "urn" && is_word(prefix) && is_word(term)).then_some(prefix)
}

fn report_version(context: &Context<'_>, report: &mut Report<'_>, reference: Node<'_>, key: Key<'_>) {
    let Some((version, other)) = version_beside(reference).zip(context.definition(key)) else { return };
    let known = other.symbol().data;
    let message = format!(
        "no file in the workspace defines version {} of this journey, only {}",
        version.shown(),
        string(known)
    );
    // What was observed against one version says nothing about another.
    report
        .at_value(&UNRESOLVED_REFERENCE, version, message)
        .related(&other, "the journey")
        .fix_to(Manual, Some(known));
}

fn report_unresolved(context: &Context<'_>, report: &mut Report<'_>, reference: Node<'_>, is_partial: bool) {
    let key = ID.key(reference.scalar());
    let advice = match context.symbols.nearest(key) {
        Some(meant) => format!("; did you mean {}?", string(&meant.name)),
        None if reference.key() == "@id" => "; to define it here, add `@type`".to_owned(),
        None if is_partial => "; it may come from an import that is not read".to_owned(),
        None => String::new(),
    };
    let message = format!("no file in the workspace defines {}{advice}", reference.shown());
    report.at_value(&UNRESOLVED_REFERENCE, reference, message).fix_in(|context, reference| {
        let key = ID.key(reference.scalar());
        let meant = context.symbols.nearest(key).or_else(|| context.index.nearest(key))?;
        Some(Fix { applicability: Manual, ..Fix::set_guessed_text(reference, &meant)? })
    });
}

//! The whole documents that a new file can start as.

use rustc_hash::FxHashSet;

use super::bound;
use crate::features::Document;
use crate::openapi::Api;
use crate::project::Analysis;
use crate::rules::Suggestion;
use crate::schema::{View, Views};
use crate::text::quote::printable;
use crate::text::words::contains_ignoring_case;

/// Each needs its schema read. Typing narrows the list.
const MOST_BODIES: usize = 100;

/// Those of the schemas that its root is bound to, or else those of its API and of the specs.
pub(super) fn of(document: Document<'_>, typed: &str) -> Vec<Suggestion> {
    let analysis = document.analysis;
    // The starter of a team's spec has what its schemas require, and more.
    if analysis.spec().is_some_and(|spec| spec.team().is_some()) && !analysis.settings.contract.names_schema()
    {
        return of_specs(document);
    }
    let mut starters = of_bound_schemas(analysis);
    if starters.is_empty() {
        starters = of_apis(document, typed);
    }
    if !is_bound(analysis) {
        starters.extend(of_specs(document));
    }
    starters
}

/// Whether a schema says what the whole file is, so that no spec's starter would suit it.
pub(super) fn is_bound(analysis: &Analysis) -> bool {
    analysis.is_payload && analysis.settings.contract.names_schema() || !root_views(analysis).is_empty()
}

/// The schemas of the file's first document, or of the one that it will have.
pub(super) fn root_views(analysis: &Analysis) -> Views<'_> {
    let root = analysis.tree.root().map(|root| root.id());
    let bindings = analysis.bindings.iter().filter(|binding| binding.node == root);
    bindings.filter(|_| analysis.settings.at.is_empty()).map(|binding| View::root(&binding.schema)).collect()
}

fn of_bound_schemas(analysis: &Analysis) -> Vec<Suggestion> {
    let name = analysis.bindings.iter().next().map(|binding| binding.schema.name());
    let starters = bound::containers(&root_views(analysis), name);
    starters.into_iter().map(|starter| starter.detail("all that the schema requires")).collect()
}

/// For a payload whose name does not tell which body it is.
fn of_apis(document: Document<'_>, typed: &str) -> Vec<Suggestion> {
    let analysis = document.analysis;
    if !analysis.is_payload || analysis.settings.contract.names_schema() {
        return Vec::new();
    }
    document.with_context(|context| {
        let apis: Vec<Api<'_>> =
            analysis.apis.iter().filter_map(|api| Api::load(context.loader, api).ok()).collect();
        let (mut starters, mut seen) = (Vec::new(), FxHashSet::default());
        for operation in apis.iter().flat_map(|api| &api.operations) {
            for body in operation.bodies() {
                let label = printable(&format!("{} {}", operation.name(), body.name)).into_owned();
                let is_wanted = starters.len() < MOST_BODIES && contains_ignoring_case(&label, typed);
                if !is_wanted || !seen.insert(label.clone()) {
                    continue;
                }
                let schema = body.schema(context.loader);
                if schema.fault().is_none() {
                    starters.push(
                        Suggestion::value(label, schema.minimal_value()).detail(printable(schema.name())),
                    );
                }
            }
        }
        starters
    })
}

/// Those of its own spec, if it is assigned one.
fn of_specs(document: Document<'_>) -> Vec<Suggestion> {
    let analysis = document.analysis;
    if !super::starting::may_take_a_spec(analysis) {
        return Vec::new();
    }
    let specs = match analysis.detection.as_ref().filter(|detection| !detection.is_by_content) {
        Some(detection) => vec![detection.spec.clone()],
        None => document.workspace.catalogue(analysis.source.path.as_deref()).specs().collect(),
    };
    let starters = specs.iter().flat_map(|spec| spec.starters());
    starters
        .map(|starter| Suggestion::value(starter.kind, starter.value).detail(starter.description))
        .collect()
}

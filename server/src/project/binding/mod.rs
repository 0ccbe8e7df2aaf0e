//! Which schema each value in a file follows, and the check against it.

mod binder;
mod definition;
mod exchanges;
mod overlap;
mod page;
mod payload;
mod starters;
mod summary;

use std::path::PathBuf;

use self::binder::Binder;
pub use self::binder::certain;
pub use self::payload::guess;
pub use self::starters::{BodyAddress, Example};
pub use self::summary::SchemaSummary;
use super::Source;
use super::config::FileSettings;
use super::detection::{Detection, Document};
use crate::openapi::{self, pact};
use crate::rules::Walk;
use crate::schema::{Binding, Bindings};
use crate::specs::{self, Spec};
use crate::syntax::Format;
use crate::vfs::Loader;

#[derive(Default)]
pub struct Bound {
    pub bindings: Bindings,
    /// The definitions that the file's bodies belong to, whether or not any is bound.
    pub apis: Vec<PathBuf>,
    /// Whether the file is itself a body, and no collection of examples.
    pub is_payload: bool,
    /// Whether the file counts as checked even if it follows no spec.
    pub is_checked: bool,
}

/// Runs after the specs have, so that roles are known and one fault can be given one finding.
pub fn bind<'t>(
    walk: &mut Walk<'t>,
    source: &Source,
    settings: &'t FileSettings,
    specs: &[&Spec],
    detection: Option<&Detection>,
    documents: &[Document],
) -> Bound {
    let is_page = source.format == Format::Markdown;
    if specs.is_empty() && !is_page && !settings.binds(source.path.as_deref()) {
        return Bound::default();
    }
    let (tree, of_specs) = (walk.tree, walk.report.findings.len());
    let mut binder = Binder::new(walk, settings, specs.first().copied());
    let mut bound = if source.fault.is_some() || tree.is_past_limit() {
        Bound { is_checked: settings.binds(source.path.as_deref()), ..Bound::default() }
    } else if is_page {
        bind_page(&mut binder, source, specs)
    } else if definition::is_one(binder.walk) {
        definition::bind_examples(&mut binder);
        Bound::default()
    } else if settings.is_contract || tree.roots().any(openapi::is_definition) {
        Bound::default()
    } else {
        bind_data(&mut binder, source, specs)
    };
    if source.fault.is_none() && !tree.is_past_limit() {
        bind_team_schemas(&mut binder, detection, documents);
    }
    bound.bindings = binder.bindings;
    bound.apis = binder.api.map_or(bound.apis, |chosen| vec![chosen]);
    bound.is_checked |= !bound.bindings.is_empty() || walk.report.findings.len() > of_specs;
    overlap::excuse_names_of_apis(walk, &bound.apis, specs);
    overlap::supersede(&mut walk.report.findings, of_specs, tree, &bound.bindings, specs);
    bound
}

/// An empty file has a spec but no document.
fn bind_team_schemas(binder: &mut Binder<'_, '_>, detection: Option<&Detection>, documents: &[Document]) {
    let tree = binder.walk.tree;
    let written = documents.iter().map(|document| (Some(tree.node(document.root)), &document.detection));
    let unwritten = detection.filter(|_| tree.root().is_none()).map(|detection| (None, detection));
    for (value, Detection { spec, .. }) in written.chain(unwritten) {
        for schema in spec.team().iter().flat_map(|team| &team.schemas) {
            let reason = format!("it is the schema of `{}`", spec.id());
            binder.bind(Binding { is_api_body: false, ..certain(value, schema.clone(), reason) });
        }
    }
}

fn bind_page(binder: &mut Binder<'_, '_>, source: &Source, specs: &[&Spec]) -> Bound {
    let (settings, has_calls) = (binder.settings, !binder.walk.tree.calls().is_empty());
    let apis = apis(source, settings, if has_calls { &specs::ALL } else { specs }, binder.walk.loader);
    if definition::is_one(binder.walk) {
        definition::bind_examples(binder);
    }
    page::bind(
        binder,
        &apis,
        if settings.contract.is_by_flag { source.is_named } else { settings.is_schema_for_pages },
    );
    Bound { apis, ..Bound::default() }
}

fn bind_data(binder: &mut Binder<'_, '_>, source: &Source, specs: &[&Spec]) -> Bound {
    let (settings, tree) = (binder.settings, binder.walk.tree);
    let apis = apis(source, settings, specs, binder.walk.loader);
    // A broken file may be unbound for that very reason. Much YAML is a template, and broken on purpose.
    let mut is_checked = tree.damage() > 0 && source.format != Format::Yaml;
    let is_whole = settings.contract.operation.is_none() && settings.at.is_empty();
    let pact = tree.root().filter(|root| is_whole && pact::is_pact(*root));
    match pact {
        // A schema that is given for a folder of payloads is not that of the Pact file among them.
        Some(root) if settings.contract.schema.is_none() || !apis.is_empty() => {
            is_checked |= exchanges::bind_pact(binder, root, &apis);
        }
        _ => payload::bind(binder, &apis),
    }
    Bound { apis, is_payload: pact.is_none(), is_checked, ..Bound::default() }
}

fn apis(source: &Source, settings: &FileSettings, specs: &[&Spec], loader: &Loader<'_>) -> Vec<PathBuf> {
    match (&settings.contract.api, &source.path) {
        _ if settings.contract.is_refused => Vec::new(),
        (Some(api), _) => vec![loader.name_of(api)],
        (None, Some(path)) => {
            specs.iter().filter_map(|spec| spec.apis_near).flat_map(|near| near(path, loader)).collect()
        }
        (None, None) => Vec::new(),
    }
}

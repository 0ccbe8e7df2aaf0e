//! Binds the bodies of Pact interactions and of `curl` commands, by method, path and status.

use std::cmp::Reverse;
use std::path::PathBuf;

use rustc_hash::FxHashSet;

use super::binder::{Binder, certain};
use crate::openapi::{Api, Body, Claim, Exchange, Payload, pact};
use crate::schema::Binding;
use crate::syntax::{self, Format, Node};
use crate::text::quote::code;
use crate::vfs::Loader;

/// Returns whether there was an API to check against.
pub fn bind_pact<'t>(binder: &mut Binder<'_, 't>, root: Node<'t>, apis: &[PathBuf]) -> bool {
    // With no API, the file is only a wrapper around bodies, and is not judged.
    let exchanges = if apis.is_empty() { Vec::new() } else { pact::exchanges(root, &mut binder.walk.report) };
    let api = choose_api(binder, apis, |api| served(api, &exchanges));
    let checked = api.as_ref().map(|api| bind(binder, api, &exchanges)).unwrap_or_default();
    for (place, text) in pact::encoded_bodies(root).filter(|(place, _)| !checked.contains(place)) {
        binder.check_encoded(place, &syntax::read_str(&text, Format::Json), None);
    }
    api.is_some()
}

pub fn served(api: &Api<'_>, exchanges: &[Exchange<'_>]) -> usize {
    exchanges.iter().filter(|exchange| api.route(exchange.method, exchange.path).is_some()).count()
}

/// Of several definitions in a folder, the first with the highest score.
pub fn choose_api<'t>(
    binder: &mut Binder<'_, 't>,
    apis: &[PathBuf],
    score: impl Fn(&Api<'t>) -> usize,
) -> Option<Api<'t>> {
    let loader = binder.walk.loader;
    let usable =
        apis.iter().filter_map(|path| Api::load(loader, path).inspect_err(|why| binder.refuse(why)).ok());
    let api = usable.min_by_key(|api| Reverse(if apis.len() > 1 { score(api) } else { 0 }))?;
    binder.api = api.root.tree().path().map(Into::into);
    if api.root.tree().damage() > 0 {
        binder.refuse(&format!("{} has a syntax error, which may hide operations", api.name()));
    }
    Some(api)
}

/// Returns the encoded bodies that it has checked.
pub fn bind<'t>(
    binder: &mut Binder<'_, 't>,
    api: &Api<'t>,
    exchanges: &[Exchange<'t>],
) -> FxHashSet<Node<'t>> {
    let (loader, mut encoded) = (binder.walk.loader, FxHashSet::default());
    for exchange in exchanges {
        for claim in exchange.check(api, &mut binder.walk.report) {
            match &claim.payload {
                Payload::Json(value) => match binding(loader, &claim, *value) {
                    Some(binding) if claim.is_wrong_on_purpose => binder.bindings.push(binding),
                    Some(binding) => binder.bind(binding),
                    None => {}
                },
                Payload::Encoded(place, text) => {
                    encoded.insert(*place);
                    if !claim.is_wrong_on_purpose {
                        let tree = syntax::read_str(text, Format::Json);
                        binder.check_encoded(
                            *place,
                            &tree,
                            tree.root().and_then(|root| binding(loader, &claim, root)),
                        );
                    }
                }
                Payload::Other => {}
            }
        }
    }
    encoded
}

fn binding<'t>(loader: &'t Loader<'t>, claim: &Claim<'t>, value: Node<'_>) -> Option<Binding> {
    let body = likeliest(loader, &claim.bodies, &claim.failures, value)?;
    let reason = format!("it is the {} of {}", body.name.describe(), code(&claim.operation));
    Some(certain(Some(value), body.schema(loader), reason))
}

/// The body that a value is meant to be. One of `failures` has to be satisfied, and to know more of its members.
pub fn likeliest<'b, 't>(
    loader: &'t Loader<'t>,
    bodies: &'b [Body<'t>],
    failures: &'b [Body<'t>],
    value: Node<'_>,
) -> Option<&'b Body<'t>> {
    if let ([only], []) = (bodies, failures) {
        return Some(only);
    }
    let satisfied = failures.iter().filter(|body| body.schema(loader).is_valid(value));
    bodies.iter().chain(satisfied).min_by_key(|body| {
        let (schema, is_failure) =
            (body.schema(loader), failures.iter().any(|other| other.name == body.name));
        let fit = schema.fit(value);
        (Reverse(fit.declared), is_failure, !schema.is_valid(value), fit.missing)
    })
}

//! Binds the blocks of a Markdown page: by the comment before one, or by the `curl` command that it belongs to.

use std::path::PathBuf;

use rustc_hash::FxHashSet;

use super::binder::Binder;
use super::{exchanges, payload};
use crate::openapi::{Api, Body, BodyName, Exchange, Message, Payload, curl};
use crate::project::config::SchemaAddress;
use crate::syntax::{Directive, Node};
use crate::vfs::{self, Loader};

/// `is_named` says that a `schema` or an `operation` is meant for the page, and not only for the files around it.
pub fn bind(binder: &mut Binder<'_, '_>, apis: &[PathBuf], is_named: bool) {
    let page = binder.walk.tree;
    let folder = vfs::normalise(page.path().and_then(|path| path.parent()).unwrap_or(".".as_ref()));
    let (mut assigned, mut others) = (FxHashSet::default(), Vec::new());
    for block in page.blocks() {
        let values: Vec<Option<Node<'_>>> = page.roots_in(block).map(Some).collect();
        match &block.directive {
            Some((Directive::Schema(reference), _)) => {
                let address = SchemaAddress { folder: folder.clone(), reference: reference.clone() };
                payload::bind_to_schema(binder, &address, "the comment before it says so", &values);
                assigned.extend(values.into_iter().flatten());
            }
            _ => others.extend(values),
        }
    }
    if is_named && payload::bind_as_told(binder, apis, &others) || page.calls().is_empty() {
        return;
    }
    let Some(api) =
        exchanges::choose_api(binder, apis, |api| exchanges::served(api, &curl::exchanges(page, api)))
    else {
        return;
    };
    let is_assigned = |message: &mut Message<'_>| matches!(message.payload, Payload::Json(value) if assigned.contains(&value));
    let mut calls = curl::exchanges(page, &api);
    for call in &mut calls {
        pass_over_others(binder.walk.loader, &api, call);
        call.request.take_if(is_assigned);
        call.response.take_if(is_assigned);
    }
    exchanges::bind(binder, &api, &calls);
}

/// Before the response, a page may show another body to send, or JSON that has nothing to do with the call.
fn pass_over_others<'t>(loader: &'t Loader<'t>, api: &Api<'t>, call: &mut Exchange<'t>) {
    let Some(Message { payload: Payload::Json(first), .. }) = call.response else { return };
    let Some(route) = api.route(call.method, call.path) else { return };
    let (requests, responses): (Vec<Body<'t>>, Vec<Body<'t>>) =
        route.operation.bodies().into_iter().partition(|body| body.name == BodyName::Request);
    let is_other = |value: Node<'_>| {
        let fits: Vec<_> = responses.iter().map(|body| body.schema(loader).fit(value)).collect();
        let known = fits.iter().map(|fit| fit.declared).max().unwrap_or(0);
        let is_unrelated = known == 0 && fits.iter().any(|fit| fit.undeclared > 0);
        is_unrelated
            || requests.first().is_some_and(|request| is_request(loader, request, &responses, known, value))
    };
    let mut blocks = [first].into_iter().chain(curl::later_blocks(first));
    call.response = blocks.find(|value| !is_other(*value)).map(curl::json);
}

/// Names count first, since a request with a wrong value is still no response. `known` is the most
/// of its names that a response declares.
fn is_request<'t>(
    loader: &'t Loader<'t>,
    request: &Body<'t>,
    responses: &[Body<'t>],
    known: usize,
    value: Node<'_>,
) -> bool {
    let fit = request.schema(loader).fit(value);
    if fit.declared == 0 || fit.declared < known {
        return false;
    }
    known == 0
        || fit.undeclared == 0
            && (fit.declared > known || request.schema(loader).is_valid(value))
            && !responses.iter().any(|body| body.schema(loader).is_valid(value))
}

//! Binds the blocks of a Markdown page: by the comment before one, or by the `curl` command that it belongs to.

use std::path::PathBuf;

use rustc_hash::FxHashSet;

use super::binder::Binder;
use super::{exchanges, payload};
use crate::openapi::{Message, Payload, curl};
use crate::project::config::SchemaAddress;
use crate::syntax::{Directive, Node};
use crate::vfs;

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
        call.request.take_if(is_assigned);
        call.response.take_if(is_assigned);
    }
    exchanges::bind(binder, &api, &calls);
}

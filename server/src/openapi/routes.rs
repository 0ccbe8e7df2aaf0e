//! The path and the method by which each operation is reached, through any `$ref`.

use super::through::{self, entries, entries_of};
use crate::syntax::Node;
use crate::vfs::Loader;

pub(super) const METHODS: [&str; 9] =
    ["get", "put", "post", "delete", "options", "head", "patch", "trace", "query"];

pub struct Route<'t> {
    pub path: String,
    pub method: String,
    pub operation: Node<'t>,
}

pub fn path_items<'t>(loader: &'t Loader<'t>, root: Node<'t>) -> impl Iterator<Item = Node<'t>> {
    entries_of(loader, root, "paths").filter(|item| item.key().starts_with('/'))
}

pub fn routes<'t>(loader: &'t Loader<'t>, root: Node<'t>) -> Vec<Route<'t>> {
    let mut routes = Vec::new();
    for item in path_items(loader, root) {
        let usual = entries(loader, item).filter(|member| METHODS.contains(&member.key()));
        for member in usual.chain(entries_of(loader, item, "additionalOperations")) {
            if let Some(operation) = through::dereference(loader, member) {
                routes.push(Route {
                    path: item.key().to_owned(),
                    method: member.key().to_ascii_lowercase(),
                    operation,
                });
            }
        }
    }
    routes
}

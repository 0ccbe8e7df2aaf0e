//! Binds the examples in a definition.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::binder::{Binder, certain};
use crate::openapi::{self, Example};
use crate::rules::Walk;
use crate::schema::{Binding, Dialect, Schema};

/// Whether the file has been checked as a definition, or as a part of one.
pub fn is_one(walk: &Walk<'_>) -> bool {
    let is_definition = |root| openapi::role::DEFINITION.is_of(&walk.roles, root);
    walk.part_of.is_some() || walk.tree.roots().any(is_definition)
}

pub fn bind_examples(binder: &mut Binder<'_, '_>) {
    let (tree, loader) = (binder.walk.tree, binder.walk.loader);
    let inherited = binder.walk.part_of.and_then(Dialect::of).unwrap_or_default();
    let mut schemas = FxHashMap::<_, Arc<Schema>>::default();
    for Example { place, value, schema, direction, is_body } in
        openapi::examples(tree, &binder.walk.roles, loader)
    {
        let (schema, dialect) = openapi::without_aliases(loader, schema, inherited);
        let schema = schemas
            .entry((schema, dialect, direction))
            .or_insert_with(|| Schema::at(loader, schema, dialect, direction));
        // The definition's own rules report a broken schema, where it is broken.
        if schema.fault().is_some() {
            continue;
        }
        let binding = certain(Some(value), schema.clone(), "it is an example of that schema".to_owned());
        let binding = Binding { is_api_body: is_body, ..binding };
        if std::ptr::eq(value.tree(), tree) {
            binder.bind(binding);
        } else {
            binder.check_elsewhere(place, value.tree(), &binding);
        }
    }
}

//! What depends on a layout: its entities, the layouts that hold it, and theirs in turn.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

use super::fingerprint::LAYOUT;
use crate::rules::Context;
use crate::symbols::{Found, Icon, SymbolKind, Symbols};

/// The detail of a symbol that uses a layout in a property's type.
pub const AS_TYPE: &str = "type";

/// A layout's name, as a `<NAME fingerprint>` placeholder uses it.
pub static PLACEHOLDER: SymbolKind = SymbolKind {
    parse: |_| Err("this is a placeholder; put in the layout's fingerprint instead".to_owned()),
    ..SymbolKind::shared("layout name", Icon::Type)
};

#[derive(Default)]
pub struct Users {
    /// The layouts asked about and all that hold them, by the names of their symbols.
    pub layouts: BTreeSet<String>,
    /// The other files that use one of those.
    pub paths: BTreeSet<Arc<Path>>,
    pub has_entities: bool,
}

impl Users {
    pub fn of(context: &Context<'_>, key: &str) -> Self {
        let mut users = Self::default();
        users.add(context, key);
        users
    }

    /// Returns the layouts that were not here before.
    pub fn add(&mut self, context: &Context<'_>, key: &str) -> Vec<String> {
        let (mut added, mut queue) = (Vec::new(), vec![key.to_owned()]);
        while let Some(name) = queue.pop() {
            if !self.layouts.insert(name.clone()) {
                continue;
            }
            let key = LAYOUT.key(&name);
            let paths = context.index.files_with(key, false, context.path());
            for table in tables(context, &paths) {
                self.has_entities |= table.references(key).any(|used| used.detail != AS_TYPE);
                // A layout is defined just after its properties have been noted.
                let holders = table.definitions_after(key, |used| used.detail == AS_TYPE);
                queue.extend(holders.iter().map(|holder| holder.key.name.to_owned()));
            }
            self.paths.extend(paths);
            added.push(name);
        }
        added
    }
}

pub fn is_used(context: &Context<'_>, key: &str) -> bool {
    let key = LAYOUT.key(key);
    context.symbols.references(key).next().is_some()
        || !context.index.files_with(key, false, context.path()).is_empty()
}

/// The name of a layout in use that holds the one called `name` by a placeholder.
pub fn placeholder_holder(context: &Context<'_>, name: &str) -> Option<String> {
    let key = PLACEHOLDER.key(name);
    let paths = context.index.files_with(key, false, context.path());
    tables(context, &paths).find_map(|table| {
        let holders = table.definitions_after(key, |_| true);
        holders.iter().find(|holder| is_used(context, holder.key.name)).map(|holder| holder.label.to_owned())
    })
}

/// A second declaration under `key`, besides one in this document.
pub fn namesake(context: &Context<'_>, key: &str) -> Option<Found> {
    let key = LAYOUT.key(key);
    let first = context.symbols.definitions(key).next()?.node;
    Found::here(context.symbols, key, |other| other.node != first)
        .or_else(|| context.index.definition(key, context.path(), |_| true))
}

fn tables(context: &Context<'_>, paths: &[Arc<Path>]) -> impl Iterator<Item = Arc<Symbols>> {
    paths.iter().filter_map(|path| context.index.symbols_of(path)).chain([context.symbols.clone()])
}

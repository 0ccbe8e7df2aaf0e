//! Gives an edited layout its new fingerprint, and carries that through all that uses it.

use std::collections::{BTreeSet, VecDeque};
use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::fingerprint::{Fingerprint, LAYOUT, is_verified};
use super::layout::{Layout, Property};
use super::layouts::{BUILT_IN, Layouts};
use super::placeholders;
use crate::rules::Applicability::Unsafe;
use crate::rules::{Context, Elsewhere, Fix};
use crate::symbols::Symbols;
use crate::syntax::Node;
use crate::syntax::edit::{self, Edit};

/// The detail of a symbol that uses a layout in a property's type.
pub const AS_TYPE: &str = "type";

pub fn fix(context: &Context<'_>, list: Node<'_>) -> Option<Fix> {
    let (old, layout) = (Fingerprint::parse(list.key())?, Layout::read(list)?);
    let new = layout.fingerprint().filter(|new| *new != old)?;
    let rename = edit::rename(list, &new.spelled_like(list.key()))?;
    // If another layout still answers to the old key, its users are not ours to change.
    let name = old.base64();
    let is_copy = context.symbols.definitions(LAYOUT.key(&name)).nth(1).is_some()
        || context.index.definition(LAYOUT.key(&name), context.path(), |_| true).is_some()
        || BUILT_IN.iter().any(|(key, built_in)| *key == old && built_in.name != layout.name);
    if is_copy {
        return Fix::new(Unsafe, "Update the fingerprint", Some(rename));
    }
    let change = Change::new(context, old, new, layout);
    let edits = change.edits_in(context);
    if change.paths.is_empty() {
        return Fix::new(Unsafe, "Update the fingerprint", Some(edits));
    }
    let paths = change.paths.iter().cloned().collect();
    let elsewhere = Some(Elsewhere { paths, edits_in: Box::new(move |context| change.edits_in(context)) });
    Some(Fix { elsewhere, ..Fix::new(Unsafe, "Update the fingerprint everywhere", Some(edits))? })
}

struct Change {
    edited: (Fingerprint, Layout),
    /// The edited layout, and each that holds it directly or through others.
    new_keys: FxHashMap<Fingerprint, Fingerprint>,
    paths: BTreeSet<Arc<Path>>,
}

impl Change {
    fn new(context: &Context<'_>, old: Fingerprint, new: Fingerprint, layout: Layout) -> Self {
        let mut change = Self {
            edited: (old, layout),
            new_keys: [(old, new)].into_iter().collect(),
            paths: BTreeSet::new(),
        };
        // Only layouts whose keys verify are followed, and those cannot hold each other, so this ends.
        let mut queue = VecDeque::from([old]);
        while let Some(changed) = queue.pop_front() {
            let paths = context.index.files_with(LAYOUT.key(&changed.base64()), false, context.path());
            let tables = paths
                .iter()
                .filter_map(|path| context.index.symbols_of(path))
                .chain([context.symbols.clone()]);
            for (key, holder) in tables.flat_map(|table| holders(&table, changed)) {
                let new = holder.fingerprint_with(|property| change.new_bytes(property), None);
                if new.is_some_and(|new| change.new_keys.insert(key, new) != Some(new))
                    && !queue.contains(&key)
                {
                    queue.push_back(key);
                }
            }
            change.paths.extend(paths);
        }
        change
    }

    fn new_bytes(&self, property: &Property) -> Option<Vec<u8>> {
        let parsed = property.parsed.as_ref()?;
        let mut bytes = parsed.bytes.clone();
        for (at, old) in &parsed.layouts {
            bytes[*at..*at + Fingerprint::LENGTH].copy_from_slice(&self.new_keys.get(old).unwrap_or(old).0);
        }
        Some(bytes)
    }

    fn edits_in(&self, context: &Context<'_>) -> Vec<Edit> {
        let (tree, layouts) = (context.tree, Layouts::new(context));
        let mut edits = Vec::new();
        for (old, new) in &self.new_keys {
            for symbol in context.symbols.occurrences(LAYOUT.key(&old.base64())) {
                edits.push(Edit::replace(symbol.span, new.spelled_like(&tree.text()[symbol.span.range()])));
                let node = tree.node(symbol.node);
                if let Some(entity) =
                    node.parent().filter(|_| node.index() == Some(0) && *old == self.edited.0)
                {
                    edits.extend(
                        placeholders::fill(&layouts, entity, 1, *old, &self.edited.1).into_iter().flatten(),
                    );
                }
            }
        }
        edits
    }
}

/// The verified layouts of one file that have `held` in a property's type.
fn holders(table: &Symbols, held: Fingerprint) -> Vec<(Fingerprint, Layout)> {
    // A layout is defined just after its properties have been noted.
    let holding = table.definitions_after(LAYOUT.key(&held.base64()), |used| used.detail == AS_TYPE);
    holding
        .into_iter()
        .filter(|symbol| is_verified(*symbol))
        .filter_map(|symbol| Some((Fingerprint::parse(symbol.key.name)?, Layout::from_symbol(symbol)?)))
        .collect()
}

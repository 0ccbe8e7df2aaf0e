//! The schemas of one document that have a name: an `$id` or an anchor.

use rustc_hash::FxHashMap;

use super::{Dialect, uri};
use crate::syntax::Node;

/// What `$recursiveAnchor: true` is called among the dynamic anchors.
pub const RECURSIVE_ANCHOR: &str = "";

/// Members whose own members have names that users chose.
const MAPS: [&str; 8] = [
    "properties",
    "patternProperties",
    "dependentSchemas",
    "dependencies",
    "$defs",
    "definitions",
    "schemas",
    "responses",
];
/// Members that hold data, in which `$id` means nothing.
const DATA: [&str; 5] = ["enum", "const", "default", "example", "examples"];

/// A resource is the document, or a schema with an `$id`. Anchors belong to the nearest.
#[derive(Default)]
pub struct Identifiers<'t> {
    pub resources: FxHashMap<String, Node<'t>>,
    pub anchors: FxHashMap<(Node<'t>, &'t str), Node<'t>>,
    pub dynamic_anchors: FxHashMap<Node<'t>, Vec<(&'t str, Node<'t>)>>,
}

impl<'t> Identifiers<'t> {
    pub fn of(document: Node<'t>, dialect: Dialect) -> Self {
        let mut identifiers = Self::default();
        identifiers.visit(document, document, "", dialect);
        identifiers
    }

    fn visit(&mut self, schema: Node<'t>, mut resource: Node<'t>, base: &str, dialect: Dialect) {
        let dialect = Dialect::declared_by(schema).unwrap_or(dialect);
        let (address, fragment) = uri::split(dialect.id_of(schema).unwrap_or_default());
        let base = uri::join(base, address);
        if !address.is_empty() {
            resource = schema;
            self.resources.entry(base.clone()).or_insert(schema);
        }
        let dynamic = schema.get_str("$dynamicAnchor");
        for name in [Some(fragment), schema.get_str("$anchor"), dynamic].into_iter().flatten() {
            if !name.is_empty() {
                self.anchors.entry((resource, name)).or_insert(schema);
            }
        }
        let is_recursive = schema.get("$recursiveAnchor").and_then(Node::as_bool) == Some(true);
        if let Some(name) = dynamic.or(is_recursive.then_some(RECURSIVE_ANCHOR)) {
            self.dynamic_anchors.entry(resource).or_default().push((name, schema));
        }
        for child in schema.written_children().filter(|child| child.is_container()) {
            if MAPS.contains(&child.key()) {
                child.written_children().for_each(|entry| self.visit(entry, resource, &base, dialect));
            } else if !DATA.contains(&child.key()) {
                self.visit(child, resource, &base, dialect);
            }
        }
    }
}

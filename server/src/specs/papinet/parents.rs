//! What surrounds a schema: the schemas that it is a part of, and the properties that use it.

use rustc_hash::FxHashMap;

use crate::openapi::{Definition, role};
use crate::rules::{Roles, Walk};
use crate::schema::refs;
use crate::syntax::{MAX_DEPTH, Node};

pub const COMBINATORS: [&str; 3] = ["allOf", "oneOf", "anyOf"];

/// The schema that describes the same value as `schema` and holds it as a part or a branch.
pub fn whole_of(schema: Node<'_>) -> Option<Node<'_>> {
    let parent = schema.parent()?;
    match schema.key() {
        "then" | "else" if parent.contains("if") => Some(parent),
        _ => (parent.is_array() && COMBINATORS.contains(&parent.key())).then(|| parent.parent())?,
    }
}

/// A schema and, outwards, each one that it is a part or a branch of.
pub fn wholes(schema: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    std::iter::successors(Some(schema), |schema| whole_of(*schema))
}

fn is_property(roles: &Roles, schema: Node<'_>) -> bool {
    schema.parent().is_some_and(|map| role::PROPERTIES.is_of(roles, map))
}

#[derive(Clone, Copy, PartialEq)]
enum Holder<'t> {
    /// Nothing uses the schema.
    Absent,
    Property(&'t str),
    /// A body, or properties of different names.
    Various,
}

/// Finds the name of the property under which a schema's values stand.
pub struct Holders<'t> {
    users: FxHashMap<Node<'t>, Vec<Node<'t>>>,
    known: FxHashMap<Node<'t>, Holder<'t>>,
}

impl<'t> Holders<'t> {
    pub fn new(walk: &Walk<'t>, definition: &Definition) -> Self {
        let mut users: FxHashMap<Node<'t>, Vec<Node<'t>>> = FxHashMap::default();
        for schema in role::SCHEMA.nodes(walk.tree, &walk.roles) {
            if let Some(target) =
                if schema.is_alias() { Some(schema.target()) } else { refs::target_of(walk.loader, schema) }
            {
                users.entry(target).or_default().push(schema);
            }
        }
        // How another file uses a schema is out of sight.
        let shared = definition.shared_in(walk.tree).into_iter();
        let known = shared
            .filter(|schema| !is_property(&walk.roles, *schema))
            .map(|schema| (schema, Holder::Various));
        Self { users, known: known.collect() }
    }

    pub fn name(&mut self, roles: &Roles, schema: Node<'t>) -> Option<&'t str> {
        match self.holder(roles, schema, 0) {
            Holder::Property(name) => Some(name),
            _ => None,
        }
    }

    fn holder(&mut self, roles: &Roles, schema: Node<'t>, depth: usize) -> Holder<'t> {
        if let Some(known) = self.known.get(&schema) {
            return *known;
        }
        if depth > MAX_DEPTH {
            return Holder::Various;
        }
        self.known.insert(schema, Holder::Absent);
        let mut holder = match whole_of(schema).or(schema.parent().filter(|_| schema.key() == "items")) {
            _ if is_property(roles, schema) => Holder::Property(schema.key()),
            Some(outer) => self.holder(roles, outer, depth + 1),
            None if matches!(schema.key(), "schema" | "itemSchema") => Holder::Various,
            None => Holder::Absent,
        };
        for user in self.users.remove(&schema).unwrap_or_default() {
            holder = match (holder, self.holder(roles, user, depth + 1)) {
                (Holder::Absent, other) | (other, Holder::Absent) => other,
                (Holder::Property(a), Holder::Property(b))
                    if crate::text::words::singular(a) == crate::text::words::singular(b) =>
                {
                    holder
                }
                _ => Holder::Various,
            };
        }
        self.known.insert(schema, holder);
        holder
    }
}

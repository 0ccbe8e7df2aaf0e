//! The schemas of an API that a payload may follow, indexed once for all the files beside it.

use std::path::PathBuf;

use rustc_hash::{FxHashMap, FxHashSet};

use super::file_name;
use crate::openapi::{Api, BodyName, Definition, without_aliases};
use crate::schema::{Dialect, refs};
use crate::syntax::Node;
use crate::vfs::Loader;

#[derive(Default)]
pub struct Candidates {
    pub all: Vec<Candidate>,
    /// The bodies of each operation, with their candidates.
    pub operations: Vec<Vec<(usize, Use)>>,
    /// The candidates that declare a name at their top, or that of their elements.
    pub by_member: FxHashMap<String, Vec<usize>>,
    pub operations_by_phrase: FxHashMap<String, Vec<usize>>,
    pub schemas_by_phrase: FxHashMap<String, usize>,
}

/// Schemas that only refer to one another are one candidate.
pub struct Candidate {
    pub address: Address,
    pub dialect: Dialect,
    /// The bodies that have this schema.
    pub uses: Vec<Use>,
    pub is_list: bool,
    /// The members at its top that only a request has.
    pub write_only: Vec<String>,
    /// The candidates that it is made of, through `allOf` and the like.
    pub parts: Vec<usize>,
}

#[derive(Clone)]
pub struct Use {
    pub operation: String,
    pub body: BodyName,
}

/// A node that can be found again in the same text.
#[derive(Clone)]
pub struct Address {
    pub file: PathBuf,
    pub pointer: String,
}

impl Address {
    fn of(node: Node<'_>) -> Self {
        Self { file: node.tree().path().map(Into::into).unwrap_or_default(), pointer: node.pointer() }
    }

    pub fn node<'t>(&self, loader: &'t Loader<'_>) -> Option<Node<'t>> {
        loader.tree(&self.file).ok()?.root()?.follow(&self.pointer)
    }
}

struct Builder<'t> {
    loader: &'t Loader<'t>,
    dialect: Dialect,
    candidates: Candidates,
    indices: FxHashMap<Node<'t>, usize>,
    nodes: Vec<Node<'t>>,
}

impl Candidates {
    pub fn of<'t>(api: &Api<'t>, loader: &'t Loader<'t>) -> Self {
        let mut builder = Builder {
            loader,
            dialect: api.dialect,
            candidates: Self::default(),
            indices: FxHashMap::default(),
            nodes: Vec::new(),
        };
        builder.add_operations(api);
        builder.add_listings();
        for schema in api.schemas() {
            let index = builder.add(schema);
            builder.candidates.schemas_by_phrase.insert(file_name::phrase(schema.key()), index);
        }
        builder.add_parts(api);
        builder.index_members();
        builder.candidates
    }
}

impl<'t> Builder<'t> {
    fn add_operations(&mut self, api: &Api<'t>) {
        for (position, operation) in api.operations.iter().enumerate() {
            let mut bodies = Vec::new();
            for body in operation.bodies() {
                let index = self.add(body.schema);
                let used = Use { operation: operation.name(), body: body.name };
                self.candidates.all[index].uses.push(used.clone());
                bodies.push((index, used));
            }
            for phrase in file_name::phrases_of(operation) {
                self.candidates.operations_by_phrase.entry(phrase).or_default().push(position);
            }
            self.candidates.operations.push(bodies);
        }
    }

    /// A mock server often keeps the list of a collection apart from the body that wraps it.
    fn add_listings(&mut self) {
        for body in self.nodes.clone() {
            let properties = self.in_place(body).into_iter().flat_map(|part| part.children_of("properties"));
            for list in properties
                .filter(|property| property.get("items").is_some_and(|items| items.contains("$ref")))
            {
                self.add(list);
            }
        }
    }

    /// In a split definition, a schema often has a file of its own and no entry among the components.
    fn add_parts(&mut self, api: &Api<'t>) {
        let (loader, Some(root)) = (self.loader, api.root.tree().path()) else { return };
        let definition = Definition::at(root, loader);
        for (path, tree) in definition.parts().filter_map(|path| Some((path, loader.tree(path).ok()?))) {
            let entries = definition.entries_in(tree).map(|(entry, _)| entry);
            for schema in entries.filter(|entry| entry.contains("properties") || entry.contains("allOf")) {
                let stem = path.file_stem().unwrap_or_default().to_string_lossy();
                let name = file_name::phrase(if schema.is_root() { &stem } else { schema.key() });
                let index = self.add(schema);
                self.candidates.schemas_by_phrase.entry(name).or_insert(index);
            }
        }
    }

    fn add(&mut self, schema: Node<'t>) -> usize {
        let (target, dialect) = without_aliases(self.loader, schema, self.dialect);
        *self.indices.entry(target).or_insert_with(|| {
            let candidate = Candidate {
                address: Address::of(target),
                dialect,
                uses: Vec::new(),
                is_list: false,
                write_only: Vec::new(),
                parts: Vec::new(),
            };
            self.candidates.all.push(candidate);
            self.nodes.push(target);
            self.nodes.len() - 1
        })
    }

    fn index_members(&mut self) {
        for (index, node) in self.nodes.iter().enumerate() {
            let mut parts = self.in_place(*node);
            let items: Vec<Node<'t>> = parts.iter().filter_map(|part| part.get("items")).collect();
            let own = parts.iter().filter_map(|part| self.indices.get(part).copied());
            self.candidates.all[index].parts = own.filter(|part| *part != index).collect();
            if !items.is_empty() {
                self.candidates.all[index].is_list = true;
                parts = items.into_iter().flat_map(|items| self.in_place(items)).collect();
            }
            let properties = || parts.iter().flat_map(|part| part.children_of("properties"));
            let write_only = properties()
                .filter(|property| property.get("writeOnly").and_then(Node::as_bool) == Some(true));
            self.candidates.all[index].write_only =
                write_only.map(|property| property.key().to_owned()).collect();
            let names: FxHashSet<&str> = properties().map(Node::key).collect();
            for name in names {
                self.candidates.by_member.entry(name.to_owned()).or_default().push(index);
            }
        }
    }

    /// The schema, and all that apply to the same value through it.
    fn in_place(&self, schema: Node<'t>) -> Vec<Node<'t>> {
        let (mut parts, mut seen, mut queue) = (Vec::new(), FxHashSet::default(), vec![schema]);
        while let Some(part) = queue.pop().map(Node::target) {
            if seen.insert(part) {
                parts.push(part);
                queue.extend(refs::target_of(self.loader, part));
                queue.extend(["allOf", "oneOf", "anyOf"].into_iter().flat_map(|key| part.children_of(key)));
                queue.extend(["then", "else"].into_iter().filter_map(|key| part.get(key)));
            }
        }
        parts
    }
}

//! Which schemas may describe the same value, whatever that value is.
//!
//! Validation asks which branches hold. A rename must reach them all, conditions and negations too, and must work
//! on a schema that cannot be compiled. So this reads the trees themselves.

use std::path::Path;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Dialect;
use super::discriminator::Discriminator;
use super::graph::Keyword;
use super::keywords::{self, Takes};
use super::refs::{Resolver, Target};
use crate::syntax::{Node, Tree};
use crate::vfs::Loader;

/// Of schemas, summed over all families. Real definitions stay far below it.
const MOST_SCHEMAS: usize = 2_000_000;

/// A set of schemas that may all apply to one value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Family(usize);

pub struct Families<'t> {
    resolver: Resolver<'t>,
    /// The trees that stand in for the loader's, so that each schema is one node.
    trees: FxHashMap<&'t Path, &'t Tree>,
    schemas: Vec<Rc<[Node<'t>]>>,
    /// By the schemas that were given, and by all that those bring in.
    known: FxHashMap<Rc<[Node<'t>]>, Family>,
    patterns: FxHashMap<&'t str, Option<jsonschema::Validator>>,
    size: usize,
}

impl<'t> Families<'t> {
    pub fn new(loader: &'t Loader<'t>, trees: impl IntoIterator<Item = &'t Tree>) -> Self {
        Self {
            resolver: Resolver::new(loader),
            trees: trees.into_iter().filter_map(|tree| Some((tree.path()?, tree))).collect(),
            schemas: Vec::new(),
            known: FxHashMap::default(),
            patterns: FxHashMap::default(),
            size: 0,
        }
    }

    /// All but the first `from`, in the order in which they were found.
    pub fn since(&self, from: usize) -> impl Iterator<Item = Family> + use<> {
        (from..self.schemas.len()).map(Family)
    }

    pub fn schemas(&self, family: Family) -> Rc<[Node<'t>]> {
        self.schemas[family.0].clone()
    }

    pub fn is_past_limit(&self) -> bool {
        self.size > MOST_SCHEMAS
    }

    /// The family of a value that these schemas apply to.
    pub fn of(&mut self, given: impl IntoIterator<Item = Node<'t>>) -> Family {
        let given = sorted(given.into_iter().map(Node::target).filter(|schema| schema.is_object()).collect());
        if let Some(family) = self.known.get(&given) {
            return *family;
        }
        let (mut all, mut next) = (given.to_vec(), 0);
        let mut seen: FxHashSet<Node<'t>> = all.iter().copied().collect();
        while next < all.len() && !self.is_past_limit() {
            let inner = self.in_place(all[next]).into_iter().map(Node::target);
            all.extend(inner.filter(|inner| inner.is_object() && seen.insert(*inner)));
            (next, self.size) = (next + 1, self.size + 1);
        }
        let family = *self.known.entry(sorted(all)).or_insert_with_key(|all| {
            self.schemas.push(all.clone());
            Family(self.schemas.len() - 1)
        });
        self.known.insert(given, family);
        family
    }

    pub fn of_member(&mut self, family: Family, name: &str) -> Family {
        let (schemas, mut found) = (self.schemas(family), Vec::new());
        for &schema in schemas.iter() {
            let before = found.len();
            found.extend(self.properties(schema).and_then(|map| map.get(name)));
            let patterns = schema.children_of("patternProperties");
            found.extend(patterns.filter(|entry| self.matches(entry.key(), name)));
            if found.len() == before {
                found.extend(schema.get("additionalProperties"));
            }
        }
        if found.is_empty() {
            found.extend(schemas.iter().filter_map(|schema| schema.get("unevaluatedProperties")));
        }
        self.of(found)
    }

    pub fn of_element(&mut self, family: Family, index: usize) -> Family {
        let mut found = Vec::new();
        for &schema in self.schemas(family).iter() {
            let rest = ["items", "additionalItems", "unevaluatedItems"].map(|keyword| schema.get(keyword));
            let rest = rest.into_iter().flatten().find(|rest| !rest.is_array());
            found.extend(first_elements(schema).nth(index).or(rest));
            found.extend(schema.get("contains"));
        }
        self.of(found)
    }

    /// The family of `child`, whose container has the given one.
    pub fn of_child(&mut self, family: Family, child: Node<'_>) -> Family {
        match child.index() {
            Some(index) => self.of_element(family, index),
            None => self.of_member(family, child.key()),
        }
    }

    /// Adds the families of all members and elements, at any depth.
    pub fn complete(&mut self) {
        let mut next = 0;
        while next < self.schemas.len() && !self.is_past_limit() {
            let (family, schemas) = (Family(next), self.schemas(Family(next)));
            let maps: Vec<Node<'t>> = schemas.iter().filter_map(|schema| self.properties(*schema)).collect();
            let names: FxHashSet<&str> = maps.into_iter().flat_map(Node::members).map(Node::key).collect();
            self.size += names.len() * schemas.len() / 16;
            for name in names {
                self.of_member(family, name);
            }
            let patterns = schemas.iter().flat_map(|schema| schema.children_of("patternProperties"));
            self.of(schemas.iter().filter_map(|schema| schema.get("additionalProperties")).chain(patterns));
            let longest = schemas.iter().map(|schema| first_elements(*schema).count()).max();
            for index in 0..=longest.unwrap_or(0) {
                self.of_element(family, index);
            }
            next += 1;
        }
    }

    /// A schema's `properties`, for which a `$ref` may stand.
    pub fn properties(&mut self, schema: Node<'t>) -> Option<Node<'t>> {
        let map = schema.get("properties")?;
        let reference = map.get("$ref").filter(|reference| !reference.is_container());
        reference.map_or(Some(map), |reference| self.resolve(reference, reference.scalar()))
    }

    /// Where `text` leads when it is written at `place`.
    pub fn resolve(&mut self, place: Node<'t>, text: &str) -> Option<Node<'t>> {
        match self.resolver.resolve(place, text, Dialect::of(place).unwrap_or_default()) {
            Target::Found(target) => self.own(target),
            _ => None,
        }
    }

    /// The same node in the tree that stands in for its file.
    pub fn own(&self, node: Node<'t>) -> Option<Node<'t>> {
        match node.tree().path().and_then(|path| self.trees.get(path)) {
            Some(tree) if !std::ptr::eq(*tree, node.tree()) => tree.root()?.follow(&node.pointer()),
            _ => Some(node),
        }
    }

    /// A pattern that cannot be compiled matches nothing.
    pub fn matches(&mut self, pattern: &'t str, name: &str) -> bool {
        let compile = || jsonschema::draft202012::new(&serde_json::json!({"pattern": pattern})).ok();
        let validator = self.patterns.entry(pattern).or_insert_with(compile);
        validator.as_ref().is_some_and(|validator| validator.is_valid(&name.into()))
    }

    fn in_place(&mut self, schema: Node<'t>) -> Vec<Node<'t>> {
        let mut inner = Vec::new();
        for member in schema.members() {
            match takes(member) {
                Some(Takes::Reference) => inner.extend(self.resolve(member, member.scalar())),
                Some(Takes::Dependencies) => inner.extend(member.members()),
                Some(Takes::Schema(keyword)) if keyword.is_in_place() => inner.push(member),
                Some(Takes::SchemaList(keyword)) if keyword != Keyword::PrefixItem => {
                    inner.extend(member.elements());
                }
                _ => {}
            }
        }
        if schema.contains("discriminator") {
            let dialect = Dialect::of(schema).unwrap_or_default();
            let cases = Discriminator::of(schema, &mut self.resolver, dialect).map(|found| found.cases);
            inner.extend(cases.into_iter().flatten().filter_map(|(_, case)| self.own(case)));
        }
        inner
    }
}

/// The schemas in a file that says nothing of its structure, outside the nodes that pass `is_known`.
///
/// An object under a key that is no keyword counts as one, since a `$ref` may lead there.
pub fn subschemas<'t>(root: Node<'t>, is_known: impl Fn(Node<'t>) -> bool) -> Vec<Node<'t>> {
    let (mut found, mut pending) = (Vec::new(), vec![root]);
    while let Some(node) = pending.pop() {
        if node.is_alias() || is_known(node) {
            continue;
        }
        found.extend(node.is_object().then_some(node));
        for child in node.written_children().filter(|child| child.is_container()) {
            match (child.key(), takes(child)) {
                ("default" | "const" | "enum" | "example" | "examples", _) | (_, Some(Takes::Names)) => {}
                ("$defs" | "definitions", _) | (_, Some(Takes::SchemaMap(_) | Takes::Dependencies)) => {
                    pending.extend(child.written_children());
                }
                _ => pending.push(child),
            }
        }
    }
    found
}

fn takes(member: Node<'_>) -> Option<Takes> {
    keywords::find(member.key(), Dialect::Draft2020).map(|(_, takes)| takes)
}

/// Before draft 2020-12, `items` lists them.
fn first_elements(schema: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    schema.get("prefixItems").or_else(|| schema.get("items")).into_iter().flat_map(Node::elements)
}

fn sorted(mut schemas: Vec<Node<'_>>) -> Rc<[Node<'_>]> {
    schemas.sort_by_key(|schema| (std::ptr::from_ref(schema.tree()), schema.id()));
    schemas.dedup();
    schemas.into()
}

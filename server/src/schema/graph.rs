//! A schema and all that it reaches, in the terms of draft 2020-12 and with every reference resolved.
//!
//! It borrows no tree, so it can be cached and shared between threads.

use std::path::Path;
use std::sync::Arc;

use jsonschema::{JsonType, JsonTypeSet};
use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::{Map, Value};

use crate::rules::Location;
use crate::syntax::{Node, NodeId, Span, Tree};

/// A subschema's position in its graph.
pub type Id = usize;
pub const ROOT: Id = 0;

/// Where a schema is written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Origin {
    pub path: Option<Arc<Path>>,
    pub node: NodeId,
    /// Of its key.
    pub span: Span,
}

impl Origin {
    pub fn of(node: Node<'_>) -> Self {
        Self { path: node.tree().path().map(Arc::from), node: node.id(), span: node.key_span() }
    }

    pub fn is(&self, node: Node<'_>) -> bool {
        self.node == node.id() && self.path.as_deref() == node.tree().path()
    }

    /// As seen from the document in `viewer`.
    pub fn location(&self, viewer: &Tree) -> Location {
        Location { path: self.path.clone().filter(|path| Some(&**path) != viewer.path()), span: self.span }
    }
}

/// How one schema applies another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Keyword {
    Ref,
    AllOf,
    AnyOf,
    OneOf,
    /// What a `discriminator` selects for the edge's name.
    Case,
    Not,
    If,
    Then,
    Else,
    DependentSchema,
    Property,
    PatternProperty,
    AdditionalProperties,
    UnevaluatedProperties,
    PropertyNames,
    PrefixItem,
    Items,
    UnevaluatedItems,
    Contains,
}

impl Keyword {
    /// Whether it applies to the same value, rather than to a part of it.
    pub fn is_in_place(self) -> bool {
        self <= Self::DependentSchema
    }

    pub fn always_applies(self) -> bool {
        self <= Self::AllOf
    }
}

pub struct Edge {
    pub keyword: Keyword,
    /// A property's name, a pattern, or a discriminating value.
    pub name: Box<str>,
    pub to: Id,
}

/// What a schema says without asserting it.
#[derive(Default)]
pub struct Annotations {
    pub title: Option<Box<str>>,
    pub description: Option<Box<str>>,
    pub default: Option<Value>,
    pub example: Option<Value>,
    pub is_deprecated: bool,
    pub is_read_only: bool,
    pub is_write_only: bool,
}

pub struct Subschema {
    pub origin: Origin,
    /// Its key among the components or definitions.
    pub name: Option<Box<str>>,
    /// For the schemas `true` and `false`.
    pub verdict: Option<bool>,
    /// The keywords that hold no other schema.
    pub assertions: Map<String, Value>,
    pub keyword_spans: Vec<(&'static str, Span)>,
    pub annotations: Annotations,
    /// All but the properties, which may be many.
    pub edges: Vec<Edge>,
    pub properties: Vec<Edge>,
    pub property_ids: FxHashMap<Box<str>, Id>,
    pub discriminator: Option<Box<str>>,
    /// Values of the discriminating member that are right, but are not suggested.
    pub spare_values: Vec<Box<str>>,
    /// Whether its cases extend it, and no other value than theirs and the spare ones is right.
    pub knows_all_heirs: bool,
    /// Discriminating members, with the values by which other schemas select this one.
    pub tags: Vec<(Box<str>, Box<str>)>,
    /// Whether it says `nullable: true` in a dialect that has no such keyword.
    pub has_idle_nullable: bool,
    /// Whether it refers to a schema that cannot be seen.
    pub is_remote: bool,
    /// Whether it, or any that it reaches, does.
    pub reaches_remote: bool,
}

impl Subschema {
    pub fn new(origin: Origin) -> Self {
        Self {
            origin,
            name: None,
            verdict: None,
            assertions: Map::new(),
            keyword_spans: Vec::new(),
            annotations: Annotations::default(),
            edges: Vec::new(),
            properties: Vec::new(),
            property_ids: FxHashMap::default(),
            discriminator: None,
            spare_values: Vec::new(),
            knows_all_heirs: false,
            tags: Vec::new(),
            has_idle_nullable: false,
            is_remote: false,
            reaches_remote: false,
        }
    }

    pub fn add(&mut self, keyword: Keyword, name: &str, to: Id) {
        let edge = Edge { keyword, name: name.into(), to };
        if keyword != Keyword::Property {
            self.edges.push(edge);
        } else if !self.property_ids.contains_key(name) {
            self.property_ids.insert(name.into(), to);
            self.properties.push(edge);
        }
    }

    pub fn edges_of(&self, keyword: Keyword) -> impl Iterator<Item = &Edge> + Clone {
        self.edges.iter().filter(move |edge| edge.keyword == keyword)
    }

    pub fn targets(&self, keyword: Keyword) -> impl Iterator<Item = Id> + Clone {
        self.edges_of(keyword).map(|edge| edge.to)
    }

    pub fn target(&self, keyword: Keyword) -> Option<Id> {
        self.targets(keyword).next()
    }

    pub fn all_edges(&self) -> impl Iterator<Item = &Edge> {
        self.edges.iter().chain(&self.properties)
    }

    pub fn property(&self, name: &str) -> Option<Id> {
        self.property_ids.get(name).copied()
    }

    pub fn required(&self) -> impl Iterator<Item = &str> {
        self.assertions
            .get("required")
            .and_then(Value::as_array)
            .into_iter()
            .flatten()
            .filter_map(Value::as_str)
    }

    /// Whether it asks for a member without describing it.
    pub fn mentions(&self, name: &str) -> bool {
        let dependencies =
            self.assertions.get("dependentRequired").and_then(Value::as_object).into_iter().flatten();
        let mut dependents = dependencies.filter_map(|(_, names)| names.as_array()).flatten();
        self.required().any(|required| required == name)
            || self.discriminator.as_deref() == Some(name)
            || dependents.any(|dependent| dependent == name)
    }

    /// What `const` or `enum` allows.
    pub fn allowed(&self) -> Option<&[Value]> {
        let listed = || self.assertions.get("enum")?.as_array().map(Vec::as_slice);
        self.assertions.get("const").map(std::slice::from_ref).or_else(listed)
    }

    pub fn types(&self) -> Option<JsonTypeSet> {
        let names = self.assertions.get("type")?;
        let names = names.as_array().map_or(std::slice::from_ref(names), Vec::as_slice);
        let types = names.iter().filter_map(|name| name.as_str()?.parse::<JsonType>().ok());
        Some(types.fold(JsonTypeSet::empty(), JsonTypeSet::insert))
    }

    /// Any number counts as an integer, as it may be half typed.
    pub fn takes_type_of(&self, value: Node<'_>) -> bool {
        let kind = super::values::type_of(value);
        self.types().is_none_or(|types| {
            types.contains(kind) || kind == JsonType::Number && types.contains(JsonType::Integer)
        })
    }

    /// Whether its `discriminator` has a case for each branch, so that no other value is right.
    pub fn has_all_cases(&self) -> bool {
        let mut branches = self.targets(Keyword::OneOf).chain(self.targets(Keyword::AnyOf)).peekable();
        let cases: FxHashSet<Id> = self.targets(Keyword::Case).collect();
        branches.peek().is_some() && branches.all(|branch| cases.contains(&branch))
    }

    /// Whether its `discriminator` selects among schemas that extend it, rather than among branches.
    pub fn has_heirs(&self) -> bool {
        self.target(Keyword::Case).is_some()
            && self.target(Keyword::OneOf).or(self.target(Keyword::AnyOf)).is_none()
    }

    /// The values to suggest for its discriminating member.
    pub fn case_names(&self) -> impl Iterator<Item = &str> {
        let cases = self.edges_of(Keyword::Case).filter(|case| !self.spare_values.contains(&case.name));
        cases.map(|case| &*case.name)
    }

    /// Where one of its keywords stands, or else where it does.
    pub fn origin_of(&self, keyword: &str) -> Origin {
        let older = match keyword {
            "dependentRequired" => "dependencies",
            "items" => "additionalItems",
            _ => keyword,
        };
        let span_of =
            |wanted| self.keyword_spans.iter().find(|(name, _)| *name == wanted).map(|(_, span)| *span);
        let span = span_of(older).or_else(|| span_of(keyword));
        Origin { span: span.unwrap_or(self.origin.span), ..self.origin.clone() }
    }
}

#[derive(Default)]
pub struct Graph {
    pub subschemas: Vec<Subschema>,
}

impl std::ops::Index<Id> for Graph {
    type Output = Subschema;

    fn index(&self, id: Id) -> &Subschema {
        &self.subschemas[id]
    }
}

impl Graph {
    /// A schema, and those that it applies to the same value through the keywords that pass `test`.
    pub fn closure(&self, id: Id, test: impl Fn(Keyword) -> bool) -> Vec<Id> {
        let (mut found, mut seen, mut next) = (vec![id], FxHashSet::default(), 0);
        while let Some(&current) = found.get(next) {
            let targets = self[current].edges.iter().filter(|edge| test(edge.keyword)).map(|edge| edge.to);
            found.extend(targets.filter(|to| *to != id && seen.insert(*to)));
            next += 1;
        }
        found
    }

    /// A schema, and those that always apply with it.
    pub fn conjuncts(&self, id: Id) -> impl Iterator<Item = &Subschema> {
        self.closure(id, Keyword::always_applies).into_iter().map(|id| &self[id])
    }

    /// The only values that a schema allows for the member `name`, if it lists them.
    pub fn pinned(&self, id: Id, name: &str) -> Option<&[Value]> {
        let declarations = self.conjuncts(id).filter_map(|schema| schema.property(name));
        let lists = declarations.flat_map(|property| self.conjuncts(property)).filter_map(Subschema::allowed);
        lists.min_by_key(|values| values.len())
    }

    /// The name of a schema, or of the one that it only refers to.
    pub fn name_of(&self, id: Id) -> Option<&str> {
        let chain = self.closure(id, |keyword| keyword == Keyword::Ref);
        chain.into_iter().find_map(|id| self[id].name.as_deref())
    }

    /// What to call an alternative.
    pub fn title_of(&self, id: Id) -> Option<&str> {
        self.name_of(id).or_else(|| self.conjuncts(id).find_map(|schema| schema.annotations.title.as_deref()))
    }
}

/// Why a schema cannot be used, or a part of it is not.
#[derive(Clone, Debug)]
pub struct Defect {
    pub cause: String,
    pub origin: Option<Origin>,
}

impl Defect {
    pub fn new(cause: impl Into<String>) -> Self {
        Self { cause: cause.into(), origin: None }
    }

    pub fn at(node: Node<'_>, cause: impl Into<String>) -> Self {
        Self::in_span(node, node.key_span(), cause)
    }

    /// Says the place in the cause too, since not every report shows related places.
    pub fn in_span(node: Node<'_>, span: Span, cause: impl Into<String>) -> Self {
        let line = node.tree().text()[..span.start()].matches('\n').count() + 1;
        let place = match node.tree().path().and_then(Path::file_name) {
            Some(file) => format!("line {line} of {}", crate::text::quote::code(&file.to_string_lossy())),
            None => format!("line {line}"),
        };
        Self {
            cause: format!("at {place}, {}", cause.into()),
            origin: Some(Origin { span, ..Origin::of(node) }),
        }
    }
}

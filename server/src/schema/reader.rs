//! Reads the schemas that one schema reaches, from any dialect and any number of files, into a graph.

use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde_json::Map;

use super::discriminator::{self, Discriminator};
use super::graph::{Defect, Graph, Id, Keyword, Origin, ROOT, Subschema};
use super::identifiers::RECURSIVE_ANCHOR;
use super::keywords::{self, Takes};
use super::refs::{Resolver, Target};
use super::{Dialect, patterns, uri, values};
use crate::syntax::{ErrorKind, Node, SyntaxError, Tree};
use crate::text::quote::code;

const MOST_SUBSCHEMAS: usize = 200_000;

pub struct Reading<'t> {
    pub graph: Graph,
    /// The node of each subschema.
    pub nodes: Vec<Node<'t>>,
    /// The first reason why the schema cannot be used.
    pub defect: Option<Defect>,
    /// The first reference to another machine.
    pub remote: Option<Defect>,
}

pub fn read<'t>(resolver: Resolver<'t>, root: Node<'t>, dialect: Dialect) -> Reading<'t> {
    let mut reader = Reader {
        resolver,
        visits: Vec::new(),
        ids: FxHashMap::default(),
        files: FxHashMap::default(),
        discriminators: FxHashMap::default(),
        defect: None,
        remote: None,
    };
    reader.id_of(Visit { node: root, dialect, scope: Rc::default(), is_inherited: false });
    let mut graph = Graph::default();
    while let Some(visit) = reader.visits.get(graph.subschemas.len()).cloned() {
        graph.subschemas.push(reader.read(&visit));
    }
    for chooser in discriminator::choosers_beside(root) {
        let tag = reader.discriminator(chooser, dialect).and_then(|found| found.tag_of(root));
        graph.subschemas[ROOT].tags.extend(tag);
    }
    let nodes = reader.visits.iter().map(|visit| visit.node).collect();
    Reading { graph, nodes, defect: reader.defect, remote: reader.remote }
}

/// A node, with all else that its meaning depends on.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Visit<'t> {
    node: Node<'t>,
    dialect: Dialect,
    /// The outermost dynamic anchor of each name on the way here.
    scope: Rc<Vec<(&'t str, Node<'t>)>>,
    /// Whether one of its own cases extends it, so that its `discriminator` has chosen already.
    is_inherited: bool,
}

impl<'t> Visit<'t> {
    fn to(&self, node: Node<'t>) -> Self {
        let dialect = Dialect::declared_by(node).unwrap_or(self.dialect);
        Self { node, dialect, scope: self.scope.clone(), is_inherited: false }
    }

    /// A file that names no dialect has that of the file that refers to it.
    fn jump_to(&self, node: Node<'t>) -> Self {
        Self { dialect: Dialect::of(node).unwrap_or(self.dialect), ..self.to(node) }
    }
}

#[derive(Clone)]
struct File {
    path: Option<Arc<Path>>,
    has_dynamic_anchors: bool,
}

struct Reader<'t> {
    resolver: Resolver<'t>,
    visits: Vec<Visit<'t>>,
    ids: FxHashMap<Visit<'t>, Id>,
    files: FxHashMap<*const Tree, File>,
    discriminators: FxHashMap<Node<'t>, Option<Rc<Discriminator<'t>>>>,
    defect: Option<Defect>,
    remote: Option<Defect>,
}

impl<'t> Reader<'t> {
    fn id_of(&mut self, mut visit: Visit<'t>) -> Id {
        if self.file(visit.node).has_dynamic_anchors {
            for anchor in self.resolver.dynamic_anchors(visit.node, visit.dialect) {
                if visit.scope.iter().all(|(name, _)| *name != anchor.0) {
                    Rc::make_mut(&mut visit.scope).push(*anchor);
                }
            }
        }
        *self.ids.entry(visit).or_insert_with_key(|visit| {
            self.visits.push(visit.clone());
            self.visits.len() - 1
        })
    }

    fn file(&mut self, node: Node<'t>) -> &File {
        let tree = node.tree();
        self.files.entry(tree).or_insert_with(|| {
            if let Some(error) = first_damage(tree) {
                self.defect.get_or_insert_with(|| Defect::in_span(node, error.span, error.message.as_str()));
            }
            let has_dynamic_anchors =
                ["$dynamicAnchor", "$recursiveAnchor"].into_iter().any(|key| tree.has_key_anywhere(key));
            File { path: tree.path().map(Arc::from), has_dynamic_anchors }
        })
    }

    fn refuse(&mut self, node: Node<'t>, cause: String) {
        self.defect.get_or_insert_with(|| Defect::at(node, cause));
    }

    fn read(&mut self, visit: &Visit<'t>) -> Subschema {
        let node = visit.node;
        let path = self.file(node).path.clone();
        let mut schema = Subschema::new(Origin { path, node: node.id(), span: node.key_span() });
        let is_named =
            node.parent().is_some_and(|map| matches!(map.key(), "schemas" | "$defs" | "definitions"));
        schema.name = (is_named && node.is_member()).then(|| node.key().into());
        schema.verdict = node.as_bool();
        if self.visits.len() > MOST_SUBSCHEMAS {
            self.refuse(node, "it passes the limit of 200,000 subschemas".to_owned());
        } else if node.is_object() && node.is_alias() {
            schema.add(Keyword::Ref, "", self.id_of(Visit { node: node.target(), ..visit.clone() }));
        } else if node.is_object() {
            self.read_object(visit, &mut schema);
        } else if schema.verdict.is_none() {
            self.refuse(node, format!("{} is {}; a schema must be an object", node.label(), node.shown()));
        }
        schema
    }

    fn read_object(&mut self, visit: &Visit<'t>, schema: &mut Subschema) {
        let Visit { node, dialect, .. } = *visit;
        if let Some(draft) = node.get("$schema").filter(|draft| Dialect::is_too_old(draft.scalar())) {
            return self
                .refuse(draft, "it names a draft before draft 4, which speclens does not read".to_owned());
        }
        schema.annotations = keywords::annotations(node);
        let is_only_a_reference = dialect.ignores_keys_beside_ref() && node.contains("$ref");
        for member in node.members() {
            let Some((name, takes)) = keywords::find(member.key(), dialect) else { continue };
            let is_ignored = match name {
                "$ref" => false,
                _ if is_only_a_reference => true,
                "oneOf" | "anyOf" => visit.is_inherited,
                "then" | "else" => !node.contains("if"),
                "additionalItems" => !node.get("items").is_some_and(Node::is_array),
                _ => false,
            };
            if is_ignored || schema.keyword_spans.iter().any(|(earlier, _)| *earlier == name) {
                continue;
            }
            schema.keyword_spans.push((name, member.key_span()));
            match takes.objection(member) {
                Some(wanted) => {
                    self.refuse(member, format!("`{name}` is {}; it must be {wanted}", member.shown()))
                }
                None => self.read_keyword(visit, member, takes, schema),
            }
        }
        if is_only_a_reference {
            (schema.annotations.is_read_only, schema.annotations.is_write_only) = (false, false);
            return;
        }
        keywords::modernise(schema, node, dialect);
        if !visit.is_inherited
            && let Some(discriminator) = self.discriminator(node, dialect)
        {
            schema.discriminator = Some(discriminator.property.into());
            schema.spare_values = discriminator.spare_values.iter().map(|value| (*value).into()).collect();
            schema.knows_all_heirs = discriminator.knows_all_heirs;
            for (value, case) in &discriminator.cases {
                schema.add(Keyword::Case, value, self.id_of(visit.jump_to(*case)));
            }
        }
    }

    fn read_keyword(&mut self, visit: &Visit<'t>, member: Node<'t>, takes: Takes, schema: &mut Subschema) {
        let mut add = |keyword, name, node| schema.add(keyword, name, self.id_of(visit.to(node)));
        match takes {
            Takes::Schema(keyword) => add(keyword, "", member),
            Takes::SchemaList(keyword) => member.elements().for_each(|element| add(keyword, "", element)),
            Takes::SchemaMap(Keyword::PatternProperty) => {
                for entry in member.members() {
                    let to = self.id_of(visit.to(entry));
                    schema.add(Keyword::PatternProperty, &patterns::strict(entry.key()), to);
                }
            }
            Takes::SchemaMap(keyword) => member.members().for_each(|entry| add(keyword, entry.key(), entry)),
            Takes::Items if member.is_array() => {
                member.elements().for_each(|element| add(Keyword::PrefixItem, "", element));
            }
            Takes::Items => add(Keyword::Items, "", member),
            Takes::Dependencies => {
                let mut required = Map::new();
                for entry in member.members() {
                    if entry.is_array() {
                        required.insert(entry.key().to_owned(), keywords::names(entry));
                    } else {
                        add(Keyword::DependentSchema, entry.key(), entry);
                    }
                }
                if !required.is_empty() {
                    schema.assertions.insert("dependentRequired".to_owned(), required.into());
                }
            }
            Takes::Reference => self.read_reference(visit, member, schema),
            Takes::Text if member.key() == "pattern" => {
                schema.assertions.insert("pattern".to_owned(), patterns::strict(member.scalar()).into());
            }
            Takes::Names => _ = schema.assertions.insert(member.key().to_owned(), keywords::names(member)),
            _ => match values::copy(member) {
                Some(value) => _ = schema.assertions.insert(member.key().to_owned(), value),
                None => self.refuse(member, format!("the aliases in {} make it endless", member.label())),
            },
        }
    }

    fn read_reference(&mut self, visit: &Visit<'t>, reference: Node<'t>, schema: &mut Subschema) {
        let text = reference.scalar();
        // The validator brings the meta-schemas with it.
        if Dialect::named(text).is_some() {
            let scheme = if text.contains("/draft-") { "http" } else { "https" };
            let address = text.split_once(':').map_or(text, |(_, address)| address);
            schema.assertions.insert("$ref".to_owned(), format!("{scheme}:{address}").into());
            return;
        }
        match self.resolver.resolve(reference, text, visit.dialect) {
            Target::Found(target) => {
                let mut next = visit.jump_to(dynamic_target(visit, reference, target).unwrap_or(target));
                let discriminator = self.discriminator(next.node, next.dialect);
                if let Some(parent) = discriminator.filter(|found| found.is_extended_by(visit.node)) {
                    next.is_inherited = true;
                    schema.tags.extend(parent.tag_of(discriminator::heir(visit.node)));
                }
                schema.add(Keyword::Ref, "", self.id_of(next));
            }
            Target::Missing(why) => self.refuse(reference, format!("a `$ref` leads nowhere: {why}")),
            Target::Unknown => {
                let why = if reference.tree().path().is_some() {
                    "which has syntax errors"
                } else {
                    "which is not looked for until this text is saved"
                };
                self.refuse(reference, format!("a `$ref` leads to {}, {why}", code(uri::split(text).0)));
            }
            Target::Remote => {
                schema.is_remote = true;
                self.remote.get_or_insert_with(|| {
                    Defect::at(reference, format!("it refers to {}, which is never fetched", code(text)))
                });
            }
        }
    }

    fn discriminator(&mut self, schema: Node<'t>, dialect: Dialect) -> Option<Rc<Discriminator<'t>>> {
        // Outside OpenAPI it is no keyword, and a file of its own names its draft.
        if !schema.contains("discriminator")
            || schema.root().contains("$schema") && !schema.root().contains("openapi")
        {
            return None;
        }
        let find = || Discriminator::of(schema, &mut self.resolver, dialect).map(Rc::new);
        self.discriminators.entry(schema).or_insert_with(find).clone()
    }
}

/// A dynamic reference that lands on a dynamic anchor goes on to the outermost one of that name.
fn dynamic_target<'t>(visit: &Visit<'t>, reference: Node<'t>, target: Node<'t>) -> Option<Node<'t>> {
    let fragment = uri::split(reference.scalar()).1;
    let anchor = match reference.key() {
        "$dynamicRef" if target.get_str("$dynamicAnchor") == Some(fragment) => fragment,
        "$recursiveRef" if target.get("$recursiveAnchor")?.as_bool()? => RECURSIVE_ANCHOR,
        _ => return None,
    };
    visit.scope.iter().find(|(name, _)| *name == anchor).map(|(_, node)| *node)
}

pub fn first_damage(tree: &Tree) -> Option<&SyntaxError> {
    tree.errors().iter().find(|error| matches!(error.kind, ErrorKind::Syntax | ErrorKind::Limit))
}

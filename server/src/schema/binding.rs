//! Which schema each value in a file is to follow, and why.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::applying::Branches;
use super::members::Standing;
use super::{Options, Origin, Schema, View, Views, check, checking};
use crate::rules::Report;
use crate::syntax::{Format, Node, NodeId, Tree};

#[derive(Clone)]
pub struct Binding {
    /// `None` while the file is empty.
    pub node: Option<NodeId>,
    pub schema: Arc<Schema>,
    /// Whether it was told or follows from the value's place, rather than guessed.
    pub is_certain: bool,
    /// Whether the value is an excerpt.
    pub is_partial: bool,
    pub is_api_body: bool,
    /// What follows "because".
    pub reason: String,
}

impl Binding {
    pub fn check(&self, tree: &Tree, report: &mut Report<'_>) {
        let Self { is_certain, is_partial, is_api_body, .. } = *self;
        let options = Options { is_guess: !is_certain, is_partial, is_api_body, rule: None };
        match self.node {
            Some(node) => check(&self.schema, tree.node(node), report, &options),
            // Empty JSON is a syntax error, and empty JSON Lines are no records. Empty YAML is read as `null`.
            None if tree.format() == Format::Yaml && is_certain && tree.errors().is_empty() => {
                checking::check_nothing(&self.schema, report);
            }
            None => {}
        }
    }

    /// What the schema says about a node of the bound value, whatever its member `rewritten` is now.
    pub fn view<'t>(&self, node: Node<'t>, rewritten: Option<Node<'t>>) -> View<'_> {
        View::of(&self.schema, self.value_around(node), node, rewritten)
    }

    /// The members of `properties` that declare a member of the bound value.
    pub fn declarations(&self, member: Node<'_>) -> Vec<&Origin> {
        let value = self.value_around(member);
        let (Some(object), Some(_)) = (member.parent(), self.schema.origin()) else { return Vec::new() };
        if member == value || !member.is_member() {
            return Vec::new();
        }
        let ids = self.schema.run(Some(value), |run| {
            let given = run.schemas_of(value, object, Branches::Satisfied);
            let applying = run.expand(&given, Some(object), Branches::Satisfied);
            run.declarations(&applying, member.key()).collect::<Vec<_>>()
        });
        let mut origins: Vec<&Origin> =
            ids.into_iter().flatten().map(|id| &self.schema.graph[id].origin).collect();
        origins.dedup();
        origins
    }

    /// Whether a member's name is the schema's choice or the key of a map, and so not the payload's own.
    pub fn gives_name_of(&self, member: Node<'_>) -> bool {
        let value = self.value_around(member);
        let (Some(object), Some(_)) = (member.parent(), self.schema.origin()) else { return false };
        if member == value || !member.is_member() {
            return false;
        }
        let standing = self.schema.run(Some(value), |run| {
            let given = run.schemas_of(value, object, Branches::All);
            run.standing(&run.expand(&given, Some(object), Branches::All), member.key())
        });
        matches!(standing, Ok(Standing::Declared | Standing::MapEntry))
    }

    fn value_around<'t>(&self, node: Node<'t>) -> Node<'t> {
        self.node.map_or(node, |value| node.tree().node(value))
    }
}

#[derive(Clone, Default)]
pub struct Bindings {
    all: Vec<Binding>,
    /// Positions in `all`. JSON Lines have a binding for each record.
    by_node: FxHashMap<NodeId, SmallVec<[usize; 1]>>,
}

impl Bindings {
    pub fn push(&mut self, binding: Binding) {
        if let Some(node) = binding.node {
            self.by_node.entry(node).or_default().push(self.all.len());
        }
        self.all.push(binding);
    }

    pub fn iter(&self) -> std::slice::Iter<'_, Binding> {
        self.all.iter()
    }

    pub fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    /// The bindings of this very value.
    pub fn of(&self, value: NodeId) -> impl Iterator<Item = &Binding> {
        self.by_node.get(&value).into_iter().flatten().map(|position| &self.all[*position])
    }

    /// The bindings of all values that are or hold `node`, the innermost first.
    pub fn all_around(&self, node: Node<'_>) -> impl Iterator<Item = &Binding> {
        node.ancestors().flat_map(|value| self.of(value.id()))
    }

    /// What they all say about `node`, whatever its member `rewritten` is now.
    pub fn views<'t>(&self, node: Node<'t>, rewritten: Option<Node<'t>>) -> Views<'_> {
        self.all_around(node).map(|binding| binding.view(node, rewritten)).collect()
    }

    /// The binding of the innermost bound value that is or holds `node`.
    pub fn around(&self, node: Node<'_>) -> Option<&Binding> {
        self.all_around(node).next()
    }
}

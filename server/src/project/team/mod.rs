//! The specs that a team declares in `speclens.json`. They live as long as that text is current.

mod declarations;
mod detect;
mod rule;
mod shapes;
mod starter;

use std::collections::BTreeMap;
use std::sync::Arc;

use self::declarations::{Declarations, Lineage};
use self::detect::Detector;
pub use self::rule::TeamRule;
pub use self::shapes::{DECLARATION, SPECS};
use super::detection::Document;
use crate::rules::{AdditionalMembers, Walk};
use crate::schema::{Direction, Schema, View};
use crate::specs::Spec;
use crate::syntax::Node;
use crate::text::quote::{printable, shorten};
use crate::vfs::Loader;

/// What a spec that extends none is built on.
static PLAIN: Spec = Spec::BLANK;

pub struct TeamSpec {
    pub id: String,
    pub name: String,
    /// The ids of the specs that it extends, the nearest first.
    pub extends: Vec<String>,
    /// The built-in spec whose rules apply too.
    pub base: &'static Spec,
    /// Its own, and then those that it inherits, as with `rules`.
    pub schemas: Vec<Arc<Schema>>,
    pub rules: Vec<Arc<TeamRule>>,
    detector: Option<Detector>,
}

/// The specs that can be used. One comes before those that it extends, so that detection tries it first.
pub fn read<'t>(loader: &'t Loader<'t>, config: Node<'t>) -> Vec<Arc<TeamSpec>> {
    let declarations = Declarations::of(loader, config);
    let mut usable: Vec<_> = declarations
        .iter()
        .filter_map(|(id, node)| Some((id, node, declarations.lineage(node).ok()?)))
        .enumerate()
        .collect();
    usable.sort_by_key(|(_, (.., lineage))| lineage.ids.len());
    let mut specs: Vec<(usize, Arc<TeamSpec>)> = Vec::new();
    for (position, (id, node, lineage)) in usable {
        let mut earlier = specs.iter().map(|(_, spec)| &**spec);
        let parent = earlier.find(|spec| lineage.ids.first() == Some(&spec.id.as_str()));
        specs.push((position, Arc::new(TeamSpec::read(loader, id, node, &lineage, parent))));
    }
    let heirs = |id: &String| specs.iter().filter(|(_, spec)| spec.extends.contains(id)).count();
    let mut order: Vec<_> = specs.iter().map(|(position, spec)| (heirs(&spec.id), position, spec)).collect();
    order.sort_by_key(|(heirs, position, _)| (*heirs, **position));
    order.into_iter().map(|(.., spec)| spec.clone()).collect()
}

/// Applies the rules of each team's spec to the documents that follow it. Its schemas are bound like any other.
pub(super) fn check(walk: &mut Walk<'_>, documents: &[Document]) {
    let mut by_spec: BTreeMap<&str, (&TeamSpec, Vec<Node<'_>>)> = BTreeMap::new();
    for document in documents {
        if let Some(spec) = document.detection.spec.team() {
            by_spec.entry(&spec.id).or_insert((spec, Vec::new())).1.push(walk.tree.node(document.root));
        }
    }
    for (spec, roots) in by_spec.into_values() {
        spec.admit_own_members(walk, &roots);
        let rules: Vec<&TeamRule> = spec.rules.iter().map(|rule| &**rule).collect();
        rule::check(&rules, &roots, &mut walk.report);
    }
}

impl TeamSpec {
    fn read<'t>(
        loader: &'t Loader<'t>,
        id: &str,
        node: Node<'t>,
        lineage: &Lineage<'_>,
        parent: Option<&Self>,
    ) -> Self {
        let schema = node.get("schema").and_then(|address| schema_at(loader, address));
        let rules = declarations::distinct(node.children_of("rules"))
            .filter_map(|rule| TeamRule::read(loader, id, rule))
            .map(Arc::new);
        let name = node.get_str("name").filter(|name| !name.trim().is_empty()).unwrap_or(id);
        Self {
            id: id.to_owned(),
            name: printable(&shorten(name)).into_owned(),
            extends: lineage.ids.iter().map(|id| (*id).to_owned()).collect(),
            base: lineage.base.unwrap_or(&PLAIN),
            schemas: schema.into_iter().chain(parent.into_iter().flat_map(|it| it.schemas.clone())).collect(),
            rules: rules.chain(parent.into_iter().flat_map(|it| it.rules.clone())).collect(),
            detector: node.get("detect").and_then(|detect| Detector::read(loader, detect).ok()),
        }
    }

    pub fn own_rules(&self) -> impl Iterator<Item = &Arc<TeamRule>> + Clone {
        self.rules.iter().filter(|rule| rule.rule.group() == self.id)
    }

    pub fn can_detect(&self) -> bool {
        self.detector.is_some()
    }

    /// Whether a text is worth parsing to ask [`Self::recognises`].
    pub fn may_recognise(&self, text: &str) -> bool {
        self.detector.as_ref().is_some_and(|detector| detector.may_match(text))
    }

    pub fn recognises(&self, root: Node<'_>) -> bool {
        self.detector.as_ref().is_some_and(|detector| detector.matches(root))
    }

    /// A member that it names is not unknown, whatever the spec that it extends says.
    fn admit_own_members(&self, walk: &mut Walk<'_>, roots: &[Node<'_>]) {
        for finding in &mut walk.report.findings {
            let Some(member) = finding.node().map(|node| walk.tree.node(node)) else { continue };
            let shape = member.parent().and_then(|object| walk.roles.of(object));
            let is_unknown = shape.is_some_and(|shape| {
                matches!(shape.additional, AdditionalMembers::Unknown { rule, .. } if rule.id == finding.rule.id)
            });
            let is_own = || roots.binary_search_by_key(&member.root().id(), |root| root.id()).is_ok();
            finding.is_superseded |= is_unknown && is_own() && self.names(member);
        }
    }

    fn names(&self, member: Node<'_>) -> bool {
        let Some(object) = member.parent() else { return false };
        let (_, steps) = way_to(member);
        let path: Vec<&str> = steps.iter().map(String::as_str).collect();
        if self.rules.iter().flat_map(|rule| &rule.at).any(|pattern| pattern.spells_out(&path)) {
            return true;
        }
        let of_schemas = self.root_schemas().map(|schema| (object.root(), schema));
        let of_rules = self.rules_around(object).map(|(value, rule)| (value, &rule.must));
        let mut views =
            of_schemas.chain(of_rules).map(|(value, schema)| View::of(schema, value, object, None));
        views.any(|view| view.property_names().any(|name| name == member.key()))
    }

    /// The schemas that a whole document satisfies.
    fn root_schemas(&self) -> impl Iterator<Item = &Arc<Schema>> {
        self.schemas.iter().chain(self.detector.iter().map(|detector| &detector.schema))
    }

    /// Each rule that applies to `node` or to a value around it, with that value.
    pub fn rules_around<'t>(&self, node: Node<'t>) -> impl Iterator<Item = (Node<'t>, &TeamRule)> {
        let (around, steps) = way_to(node);
        around.into_iter().enumerate().flat_map(move |(depth, value)| {
            let path: Vec<&str> = steps[..depth].iter().map(String::as_str).collect();
            let applying = self.rules.iter().filter(|rule| rule.applies_at(&path));
            applying.map(|rule| (value, &**rule)).collect::<Vec<_>>()
        })
    }
}

/// The values from a document's root down to `node`, and the keys and indices between them.
fn way_to(node: Node<'_>) -> (Vec<Node<'_>>, Vec<String>) {
    let mut values: Vec<Node<'_>> = node.ancestors().take_while(|node| !node.is_root()).collect();
    values.push(node.root());
    values.reverse();
    let step = |node: &Node<'_>| node.index().map_or(node.key().to_owned(), |index| index.to_string());
    let steps = values[1..].iter().map(step).collect();
    (values, steps)
}

fn schema_at<'t>(loader: &'t Loader<'t>, address: Node<'_>) -> Option<Arc<Schema>> {
    Some(Schema::load(loader, address.tree().path()?.parent()?, address.as_str()?, Direction::Any))
}

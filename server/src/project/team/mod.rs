//! The specs that a team declares in `speclens.json`. They live as long as that text is current.

mod declarations;
mod detect;
mod rule;
mod shapes;
mod starter;

use std::sync::Arc;

use self::declarations::{Declarations, Lineage};
use self::detect::Detector;
pub use self::rule::TeamRule;
pub use self::shapes::{DECLARATION, SPECS};
use super::Catalogue;
use super::detection::Document;
use crate::rules::Report;
use crate::schema::{Direction, Schema};
use crate::specs::Spec;
use crate::syntax::{Node, Tree};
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

/// Each of the team's specs that a file's documents follow, with their roots.
pub(super) fn documents<'a, 't>(
    catalogue: &'a Catalogue,
    tree: &'t Tree,
    documents: &'a [Document],
) -> impl Iterator<Item = (&'a TeamSpec, Vec<Node<'t>>)> {
    let with_roots = move |spec: &'a Arc<TeamSpec>| {
        let follows = |document: &&Document| document.detection.spec.id() == spec.id;
        (
            &**spec,
            documents.iter().filter(follows).map(|document| tree.node(document.root)).collect::<Vec<_>>(),
        )
    };
    catalogue.team().iter().map(with_roots).filter(|(_, roots)| !roots.is_empty())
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

    /// Applies its rules. Its schemas are bound like any other.
    pub fn check(&self, roots: &[Node<'_>], report: &mut Report<'_>) {
        let rules: Vec<&TeamRule> = self.rules.iter().map(|rule| &**rule).collect();
        rule::check(&rules, roots, report);
    }
}

fn schema_at<'t>(loader: &'t Loader<'t>, address: Node<'_>) -> Option<Arc<Schema>> {
    Some(Schema::load(loader, address.tree().path()?.parent()?, address.as_str()?, Direction::Any))
}

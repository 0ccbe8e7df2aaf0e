//! Notices placeholders that would nest without end, as under a rule that requires an object in every object.

use rustc_hash::FxHashSet;

use crate::rules::{Finding, Fix};
use crate::syntax::{Node, Tree};

/// A fix's title, and the document and pointer of the value that it was for.
type Addition = (String, Option<usize>, String);

pub struct Placeholders<'a> {
    /// The documents as they were before any fix.
    originals: Vec<Node<'a>>,
    /// Those of earlier rounds that went into a value which a fix had added.
    nested: FxHashSet<Addition>,
}

impl<'a> Placeholders<'a> {
    pub fn for_text_of(original: &'a Tree) -> Self {
        Self { originals: original.roots().collect(), nested: FxHashSet::default() }
    }

    /// Takes the placeholders of one round. Returns a finding that has come back inside an added value that had it.
    pub fn add<'f>(&mut self, tree: &Tree, round: &[(&'f Finding, Fix)]) -> Option<&'f Finding> {
        let mut additions = Vec::new();
        for (finding, fix) in round.iter().filter(|(_, fix)| fix.is_placeholder) {
            let Some(node) = finding.node().map(|id| tree.node(id)) else { continue };
            let document = tree.document_number(node.span().start());
            let addition = |value: Node<'_>| (fix.title.clone(), document, value.pointer());
            if self.was_written(node, document) {
                continue;
            }
            if node.ancestors().skip(1).any(|above| self.nested.contains(&addition(above))) {
                return Some(finding);
            }
            additions.push(addition(node));
        }
        self.nested.extend(additions);
        None
    }

    fn was_written(&self, node: Node<'_>, document: Option<usize>) -> bool {
        self.originals.get(document.unwrap_or(1) - 1).and_then(|root| root.follow(&node.pointer())).is_some()
    }
}

//! JSON pointers with wildcards, such as `/items/*` and `/**/price`.

use rustc_hash::FxHashSet;

use super::Node;
use crate::text::quote::string;

/// A pointer in which `*` is any member or element, and `**` any depth, none included.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct PointerPattern(Vec<Step>);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Step {
    /// With its `/`, and still escaped.
    Named(String),
    Any,
    AnyDepth,
}

impl PointerPattern {
    pub fn parse(pattern: &str) -> Result<Self, String> {
        if !pattern.is_empty() && !pattern.starts_with('/') {
            return Err(format!("a pointer starts with `/`, as in {}", string(&format!("/{pattern}"))));
        }
        if pattern.split('~').skip(1).any(|rest| !rest.starts_with(['0', '1'])) {
            return Err("in a pointer, `~` is written `~0`, and `/` within a name `~1`".to_owned());
        }
        let step = |step: &str| match step {
            "*" => Step::Any,
            "**" => Step::AnyDepth,
            name => Step::Named(format!("/{name}")),
        };
        Ok(Self(pattern.split('/').skip(1).map(step).collect()))
    }

    /// The nodes that it names at or below `root`, each once, in the order of the text.
    pub fn matches<'t>(&self, root: Node<'t>) -> Vec<Node<'t>> {
        let mut nodes = vec![root];
        for step in &self.0 {
            nodes = match step {
                Step::Named(pointer) => nodes.into_iter().filter_map(|node| node.follow(pointer)).collect(),
                Step::Any => children_of(nodes),
                Step::AnyDepth => at_any_depth(nodes),
            };
            nodes.sort_by_key(|node| node.id());
            nodes.dedup();
        }
        nodes
    }
}

/// Many YAML aliases may name one container, whose children are listed once.
fn children_of(nodes: Vec<Node<'_>>) -> Vec<Node<'_>> {
    let mut seen = FxHashSet::default();
    nodes.into_iter().filter(|node| seen.insert(node.target().id())).flat_map(Node::children).collect()
}

/// An alias may lead in a circle.
fn at_any_depth(mut nodes: Vec<Node<'_>>) -> Vec<Node<'_>> {
    let mut entered = FxHashSet::default();
    let mut next = 0;
    while let Some(node) = nodes.get(next).copied() {
        if node.is_container() && entered.insert(node.target().id()) {
            nodes.extend(node.children());
        }
        next += 1;
    }
    nodes
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::{Format, read_str};

    fn pointers(pattern: &str, yaml: &str) -> Vec<String> {
        let tree = read_str(yaml, Format::Yaml);
        let nodes = PointerPattern::parse(pattern).unwrap().matches(tree.root().unwrap());
        nodes.into_iter().map(Node::pointer).collect()
    }

    #[test]
    fn wildcards_stand_for_one_step_or_any_number() {
        let text = "{price: 1, items: [{price: 2}, {a/b: {price: 3}}]}";
        assert_eq!(pointers("", text), [""]);
        assert_eq!(pointers("/items/*", text), ["/items/0", "/items/1"]);
        assert_eq!(pointers("/items/1/a~1b", text), ["/items/1/a~1b"]);
        assert_eq!(pointers("/**/**/price", text), ["/price", "/items/0/price", "/items/1/a~1b/price"]);
        assert_eq!(pointers("/**/b", "&a {b: *a}"), ["/b"]);
    }

    #[test]
    fn what_is_no_pointer_is_refused() {
        assert!(PointerPattern::parse("items").unwrap_err().contains("\"/items\""));
        assert!(PointerPattern::parse("/a~b").is_err());
    }
}

//! The paths with which a Pact file's `matchingRules` and `generators` point into a body.

use std::ops::Range;

use super::pact::{is_pact, is_wrapper};
use crate::syntax::Node;

/// A member whose key is a path, such as `$.lines[*].quantity`.
pub struct Matcher<'t> {
    pub entry: Node<'t>,
    /// What `$` stands for.
    start: Vec<Node<'t>>,
    steps: Vec<Step<'t>>,
}

struct Step<'t> {
    /// A name, an index or `*`.
    text: &'t str,
    /// Within the path, with its dot or its brackets.
    range: Range<usize>,
}

/// The body of the Pact interaction or message that `node` lies in.
pub fn body_around(node: Node<'_>) -> Option<Node<'_>> {
    if !is_pact(node.root()) {
        return None;
    }
    node.ancestors().filter(|above| matches!(above.key(), "body" | "contents")).last()
}

/// The matchers and generators of a body, as [`body_around`] gives it.
pub fn of_body(body: Node<'_>) -> Vec<Matcher<'_>> {
    let value = if is_wrapper(body) { body.get("content").unwrap_or(body) } else { body };
    let mut matchers = Vec::new();
    for entry in ["matchingRules", "generators"]
        .into_iter()
        .filter_map(|key| body.sibling(key))
        .flat_map(Node::members)
    {
        if matches!(entry.key(), "body" | "content") {
            matchers.extend(entry.members().filter_map(|entry| Matcher::new(entry, vec![value])));
        } else if let Some(mut matcher) = Matcher::new(entry, vec![value]) {
            // In version 2, a path starts at the whole request or response.
            if matcher.steps.first().is_some_and(|step| step.text == "body") {
                matcher.steps.remove(0);
                matchers.push(matcher);
            }
        }
    }
    let mut next = 0;
    while let Some(inner) = matchers.get(next).map(Matcher::of_variants) {
        matchers.extend(inner);
        next += 1;
    }
    matchers
}

impl<'t> Matcher<'t> {
    fn new(entry: Node<'t>, start: Vec<Node<'t>>) -> Option<Self> {
        Some(Self { entry, start, steps: steps(entry.key())? })
    }

    /// Those inside an `arrayContains`, whose paths start at one element.
    fn of_variants(&self) -> Vec<Self> {
        let holders = self.entry.children_of("matchers").chain([self.entry]);
        let mut inner = Vec::new();
        for variant in holders.flat_map(|holder| holder.children_of("variants")) {
            let index = variant.get("index").map_or("0", Node::scalar);
            let start = children(&self.targets(), index);
            if start.is_empty() {
                continue;
            }
            let entries = variant.children_of("rules").chain(variant.children_of("generators"));
            inner.extend(entries.filter_map(|entry| Self::new(entry, start.clone())));
        }
        inner.retain(|matcher| matcher.entry.id() > self.entry.id());
        inner
    }

    /// The values that the whole path leads to.
    pub fn targets(&self) -> Vec<Node<'t>> {
        self.steps.iter().fold(self.start.clone(), |nodes, step| children(&nodes, step.text))
    }

    /// A matcher holds for all that lies inside its targets.
    pub fn covers(&self, value: Node<'t>) -> bool {
        self.targets().iter().any(|target| value.ancestors().any(|above| above == *target))
    }

    /// Each step that is `name`, with the objects in which it is looked up.
    pub fn steps_named(&self, name: &str) -> Vec<(Range<usize>, Vec<Node<'t>>)> {
        let (mut nodes, mut found) = (self.start.clone(), Vec::new());
        for step in &self.steps {
            let next = children(&nodes, step.text);
            if step.text == name {
                nodes.retain(|node| node.is_object());
                found.push((step.range.clone(), nodes));
            }
            nodes = next;
        }
        found
    }

    /// Whether it asks for a certain spelling, and not merely for a type.
    pub fn pins_spelling(&self) -> bool {
        let pins = |node: Node<'_>| {
            matches!(node.key(), "regex" | "format" | "timestamp" | "datetime" | "date" | "time" | "value")
        };
        self.entry.descendants().any(pins)
    }
}

/// The step to the member `name`, in the manner of `written` if that can hold it.
pub fn spell_step(name: &str, written: &str) -> Option<String> {
    if written.starts_with('.') && name.chars().all(|letter| letter.is_alphanumeric() || letter == '_') {
        return Some(format!(".{name}"));
    }
    (!name.contains('\'') && name != "*").then(|| format!("['{name}']"))
}

fn children<'t>(nodes: &[Node<'t>], step: &str) -> Vec<Node<'t>> {
    let is_meant = |child: &Node<'t>| match child.index() {
        _ if step == "*" => true,
        Some(index) => step.parse() == Ok(index),
        None => child.key() == step,
    };
    let mut found: Vec<Node<'t>> =
        nodes.iter().flat_map(|node| node.children()).filter(is_meant).map(Node::target).collect();
    found.sort_by_key(|node| node.id());
    found.dedup();
    found
}

fn steps(path: &str) -> Option<Vec<Step<'_>>> {
    let (mut rest, mut steps) = (path.strip_prefix('$')?, Vec::new());
    while !rest.is_empty() {
        let start = path.len() - rest.len();
        let text;
        (text, rest) = if let Some(quoted) = rest.strip_prefix("['").or(rest.strip_prefix(".['")) {
            quoted.split_once("']")?
        } else if let Some(index) = rest.strip_prefix('[') {
            index.split_once(']')?
        } else {
            let name = rest.strip_prefix('.')?;
            name.split_at(name.find(['.', '[']).unwrap_or(name.len()))
        };
        steps.push(Step { text, range: start..path.len() - rest.len() });
    }
    Some(steps)
}

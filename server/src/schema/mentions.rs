//! The places where schemas name a member of their value, and what they demand of one.

use super::families::{Families, Family};
use crate::syntax::Node;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Mention<'t> {
    /// A key of `properties`.
    Declaration(Node<'t>),
    /// A key of `dependentRequired` and the like.
    Key(Node<'t>),
    /// A string in `required` and the like.
    Text(Node<'t>),
}

const DEPENDENCIES: [&str; 3] = ["dependentRequired", "dependentSchemas", "dependencies"];

impl<'t> Mention<'t> {
    /// What a node would be if it stood in a schema, going by the keys around it.
    pub fn by_place(node: Node<'t>) -> Option<Self> {
        let key_above = |levels: usize| node.ancestors().nth(levels).map_or("", Node::key);
        if node.is_member() && key_above(1) == "properties" && (node.is_object() || node.as_bool().is_some())
        {
            return Some(Self::Declaration(node));
        }
        if node.is_member() && DEPENDENCIES.contains(&key_above(1)) {
            return Some(Self::Key(node));
        }
        let is_listed =
            !node.is_member() && (key_above(1) == "required" || DEPENDENCIES.contains(&key_above(2)));
        let is_tag = node.key() == "propertyName" && key_above(1) == "discriminator";
        (!node.is_container() && (is_listed || is_tag)).then_some(Self::Text(node))
    }

    pub fn node(self) -> Node<'t> {
        let (Self::Declaration(node) | Self::Key(node) | Self::Text(node)) = self;
        node
    }

    pub fn name(self) -> &'t str {
        match self {
            Self::Declaration(member) | Self::Key(member) => member.key(),
            Self::Text(text) => text.scalar(),
        }
    }
}

impl<'t> Families<'t> {
    pub fn mentions(&mut self, family: Family, name: &str) -> Vec<Mention<'t>> {
        self.mentions_of(family, Some(name))
    }

    /// Of one name, or of all.
    pub fn mentions_of(&mut self, family: Family, name: Option<&str>) -> Vec<Mention<'t>> {
        let keys = |map: Node<'t>| {
            let all = name.is_none().then(|| map.members());
            name.and_then(|name| map.get(name)).into_iter().chain(all.into_iter().flatten())
        };
        let is_wanted = |text: &Node<'t>| name.is_none_or(|name| text.scalar() == name);
        let mut found = Vec::new();
        for &schema in self.schemas(family).iter() {
            found.extend(self.properties(schema).into_iter().flat_map(keys).map(Mention::Declaration));
            // The fields of a form are named beside its schema too.
            let encoding = if schema.key() == "schema" { schema.sibling("encoding") } else { None };
            let maps = DEPENDENCIES.iter().filter_map(|keyword| schema.get(keyword)).chain(encoding);
            found.extend(maps.flat_map(keys).map(Mention::Key));
            let mut texts: Vec<Node<'t>> = needed(schema).filter(is_wanted).collect();
            if let Some(names) = schema.get("propertyNames") {
                let names = self.of([names]);
                texts.extend(self.schemas(names).iter().flat_map(|schema| listed(*schema)));
            }
            found.extend(texts.into_iter().filter(is_wanted).map(Mention::Text));
        }
        found
    }

    /// Whether an object of this family may stop being valid without the member `name`.
    pub fn requires(&self, family: Family, name: &str) -> bool {
        self.schemas(family).iter().any(|schema| {
            schema.contains("minProperties") || needed(*schema).any(|text| text.scalar() == name)
        })
    }

    /// Whether a string of this family may stop being valid if it is spelled in another way.
    pub fn pins_spelling(&self, family: Family) -> bool {
        let pins = |schema: &Node<'_>| ["pattern", "enum", "const"].iter().any(|key| schema.contains(key));
        self.schemas(family).iter().any(pins)
    }

    /// The keyword that treats the two names differently, if one does without naming them.
    pub fn telling_apart(&mut self, family: Family, old: &str, new: &str) -> Option<Node<'t>> {
        for &schema in self.schemas(family).iter() {
            let mut patterns = schema.children_of("patternProperties");
            if let Some(entry) =
                patterns.find(|entry| self.matches(entry.key(), old) != self.matches(entry.key(), new))
            {
                return entry.parent();
            }
            let Some(names) = schema.get("propertyNames") else { continue };
            let inner = self.of([names]);
            for inner in self.schemas(inner).iter() {
                let bound = |keyword| inner.get(keyword)?.as_integer()?.parse::<usize>().ok();
                let lengths = bound("minLength").unwrap_or(0)..=bound("maxLength").unwrap_or(usize::MAX);
                let mut verdict = |name: &str| {
                    let matches = inner.get_str("pattern").map(|pattern| self.matches(pattern, name));
                    (matches, lengths.contains(&name.chars().count()))
                };
                if verdict(old) != verdict(new) {
                    return Some(names);
                }
            }
        }
        None
    }
}

/// The values in a schema that are instances of it.
pub fn instances(schema: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    let single = ["default", "example"].into_iter().filter_map(move |keyword| schema.get(keyword));
    single.chain(schema.get("examples").into_iter().flat_map(Node::elements)).chain(listed(schema))
}

fn listed(schema: Node<'_>) -> impl Iterator<Item = Node<'_>> + use<'_> {
    schema.children_of("enum").chain(schema.get("const"))
}

/// The names of the members that a schema may ask for.
fn needed(schema: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    let dependent = DEPENDENCIES.into_iter().flat_map(move |keyword| schema.children_of(keyword));
    let tag = schema.get("discriminator").and_then(|discriminator| discriminator.get("propertyName"));
    schema.get("required").into_iter().chain(dependent).flat_map(Node::elements).chain(tag)
}

//! OpenAPI's `discriminator`: which schema each value of one member selects.

use rustc_hash::FxHashSet;

use super::Dialect;
use super::refs::{Resolver, Target};
use crate::syntax::Node;

pub struct Discriminator<'t> {
    pub property: &'t str,
    /// Each value with its schema: a branch of `oneOf` or `anyOf`, or a schema that extends this one.
    pub cases: Vec<(&'t str, Node<'t>)>,
    /// The schemas of the cases, and those that they extend.
    family: FxHashSet<Node<'t>>,
}

impl<'t> Discriminator<'t> {
    pub fn of(schema: Node<'t>, resolver: &mut Resolver<'t>, dialect: Dialect) -> Option<Self> {
        let property = schema.get("discriminator")?.get_str("propertyName")?;
        let mut follow = |place: Node<'t>, text: &str| match resolver.resolve(place, text, dialect) {
            Target::Found(target) => Some(target),
            _ => None,
        };
        let components = schema.root().follow("/components/schemas");
        let mut cases = Vec::new();
        for entry in schema.get("discriminator")?.children_of("mapping") {
            let by_name = components.and_then(|components| components.get(entry.scalar()));
            cases.extend(
                by_name.or_else(|| follow(entry, entry.scalar())).map(|target| (entry.key(), target)),
            );
        }

        let mut target_of = |holder: Node<'t>| follow(holder, holder.get_str("$ref")?);
        let branches = schema.children_of("oneOf").chain(schema.children_of("anyOf"));
        let branches: Vec<_> = branches.map(|branch| (branch, target_of(branch))).collect();
        let mut parents_of = |child: Node<'t>| -> Vec<Node<'t>> {
            child.children_of("allOf").chain([child]).filter_map(&mut target_of).collect()
        };
        let variants: Vec<Node<'t>> = if branches.is_empty() {
            let extends_it =
                |child: &Node<'t>| child.contains("allOf") && parents_of(*child).contains(&schema);
            components.into_iter().flat_map(Node::members).filter(extends_it).collect()
        } else {
            branches.iter().filter_map(|(_, target)| *target).collect()
        };
        cases.extend(variants.into_iter().filter_map(|variant| Some((implicit_name(variant)?, variant))));
        let mut names = FxHashSet::default();
        cases.retain(|(name, target)| *target != schema && names.insert(*name));

        let mut family = FxHashSet::default();
        let mut pending: Vec<Node<'t>> = cases.iter().map(|(_, target)| *target).collect();
        while let Some(relative) = pending.pop() {
            if family.insert(relative) {
                pending.extend(parents_of(relative));
            }
        }
        for (_, target) in &mut cases {
            let branch = branches.iter().find(|(_, referred)| *referred == Some(*target));
            *target = branch.map_or(*target, |(branch, _)| *branch);
        }
        Some(Self { property, cases, family })
    }

    /// Whether the reference in `holder` is how one of the cases inherits, and so must not select again.
    pub fn is_extended_by(&self, holder: Node<'t>) -> bool {
        let list = holder.parent().filter(|list| list.is_array() && list.key() == "allOf");
        self.family.contains(&list.and_then(Node::parent).unwrap_or(holder))
    }
}

/// A component's key, or the name of the file that holds only this schema.
fn implicit_name(schema: Node<'_>) -> Option<&str> {
    if schema.is_member() { Some(schema.key()) } else { schema.tree().path()?.file_stem()?.to_str() }
}

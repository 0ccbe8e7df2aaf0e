//! OpenAPI's `discriminator`: which schema each value of one member selects.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Dialect;
use super::refs::{Resolver, Target};
use crate::syntax::Node;

pub struct Discriminator<'t> {
    pub property: &'t str,
    /// Each value with its schema: a branch of `oneOf` or `anyOf`, or a schema that extends this one.
    pub cases: Vec<(&'t str, Node<'t>)>,
    /// Values that are right but not to be suggested, such as the name of a schema that the mapping calls otherwise.
    pub spare_values: Vec<&'t str>,
    /// Whether the cases extend it, and every schema that could is in sight.
    pub knows_all_heirs: bool,
    /// The first value that selects each schema.
    selectors: FxHashMap<Node<'t>, &'t str>,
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
        let mut selectors = FxHashMap::default();
        for (name, target) in cases.iter().copied().chain(implicit_name(schema).zip(Some(schema))) {
            selectors.entry(target).or_insert(name);
        }
        let mut names = FxHashSet::default();
        cases.retain(|(name, target)| *target != schema && names.insert(*name));

        let mapping = schema.get("discriminator")?.get("mapping");
        let is_spare = |(name, target): &&(&str, Node<'t>)| {
            selectors[target] != *name && !mapping.is_some_and(|mapping| mapping.contains(name))
        };
        let mut spare_values: Vec<&str> = cases.iter().filter(is_spare).map(|(name, _)| *name).collect();
        let knows_all_heirs =
            branches.is_empty() && !cases.is_empty() && components.is_some_and(|map| !map.contains("$ref"));
        if knows_all_heirs {
            // The schema itself, and those that extend it through others.
            let relatives = components.into_iter().flat_map(Node::members).filter(|component| {
                !names.contains(component.key()) && descends(*component, schema, &mut parents_of)
            });
            spare_values.extend(relatives.map(Node::key));
            let mapped = mapping.into_iter().flat_map(Node::members).map(Node::key);
            spare_values.extend(mapped.filter(|name| !names.contains(name)));
        }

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
        Some(Self { property, cases, spare_values, knows_all_heirs, selectors, family })
    }

    /// Whether the reference in `holder` is how one of the cases inherits, and so must not select again.
    pub fn is_extended_by(&self, holder: Node<'t>) -> bool {
        self.family.contains(&heir(holder))
    }

    /// The member and the value that select `schema`.
    pub fn tag_of(&self, schema: Node<'t>) -> Option<(Box<str>, Box<str>)> {
        Some((self.property.into(), (*self.selectors.get(&schema)?).into()))
    }
}

/// The schema that inherits through the reference in `holder`.
pub fn heir(holder: Node<'_>) -> Node<'_> {
    let list = holder.parent().filter(|list| list.is_array() && list.key() == "allOf");
    list.and_then(Node::parent).unwrap_or(holder)
}

/// The schemas beside a named one that have a `discriminator`, and seem to have it as a branch.
pub fn choosers_beside(schema: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    let is_to_it =
        move |branch: Node<'_>| branch.get_str("$ref").is_some_and(|text| text.ends_with(schema.key()));
    let map = schema.parent().filter(|_| schema.tree().has_key_anywhere("discriminator"));
    map.into_iter().flat_map(Node::members).filter(move |other| {
        other.contains("discriminator")
            && other.children_of("oneOf").chain(other.children_of("anyOf")).any(is_to_it)
    })
}

fn descends<'t>(
    schema: Node<'t>,
    ancestor: Node<'t>,
    parents_of: &mut impl FnMut(Node<'t>) -> Vec<Node<'t>>,
) -> bool {
    let (mut pending, mut seen) = (vec![schema], FxHashSet::default());
    while let Some(next) = pending.pop() {
        if next == ancestor {
            return true;
        }
        pending.extend(parents_of(next).into_iter().filter(|parent| seen.insert(*parent)));
    }
    false
}

/// A component's key, or the name of the file that holds only this schema.
fn implicit_name(schema: Node<'_>) -> Option<&str> {
    if schema.is_member() { Some(schema.key()) } else { schema.tree().path()?.file_stem()?.to_str() }
}

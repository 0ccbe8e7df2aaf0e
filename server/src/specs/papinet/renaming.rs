//! Renames a property, a path or an enumerated value, together with the places in the file that name it.

use rustc_hash::FxHashMap;

use super::constraints::Judge;
use super::parents::{self, COMBINATORS};
use crate::openapi::{Version, role};
use crate::rules::Applicability::Unsafe;
use crate::rules::{Context, Fix};
use crate::schema::refs::{self, Target};
use crate::syntax::edit::{self, Edit};
use crate::syntax::{MAX_DEPTH, Node, NodeId};
use crate::text::quote::{code, string};

pub fn member(context: &Context<'_>, member: Node<'_>, name: &str) -> Option<Fix> {
    let mentions = context.once(|| Mentions::of(context))?.0.get(&member.id());
    let others = mentions.into_iter().flatten().map(|mention| match *mention {
        Mention::Name(text) => edit::set_text(context.tree.node(text), name),
        Mention::Step(reference, depth) => rename_step(context.tree.node(reference), depth, name),
    });
    Fix::new(
        Unsafe,
        format!("Rename to {}", code(name)),
        edit::all(others.chain([edit::rename(member, name)])),
    )
}

pub fn enum_value(value: Node<'_>, text: &str) -> Option<Fix> {
    let schema = value.ancestors().nth(2)?;
    let copies = ["default", "example"].into_iter().filter_map(|keyword| schema.get(keyword));
    let copies = copies.chain(schema.children_of("examples").take(MAX_DEPTH));
    let same = copies.filter(|copy| copy.as_str() == value.as_str() && !copy.is_alias());
    let edits = edit::all(same.chain([value]).map(|node| edit::set_text(node, text)));
    Fix::new(Unsafe, format!("Change to {}", string(text)), edits)
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Mention {
    /// A string in `required`, or a discriminator's `propertyName`.
    Name(NodeId),
    /// A `$ref` whose pointer passes through the member, at this depth.
    Step(NodeId, usize),
}

/// By the member that is named.
#[derive(Default)]
struct Mentions(FxHashMap<NodeId, Vec<Mention>>);

impl Mentions {
    fn of(context: &Context<'_>) -> Self {
        let (mut mentions, judge) = (Self::default(), Judge::new(context.loader, Version::V3_1));
        for node in context.tree.nodes() {
            if role::SCHEMA.is_of(context.roles, node) && !node.is_alias() {
                mentions.add_names(&judge, node);
            } else if role::REFERENCE.is_of(context.roles, node) {
                mentions.add_steps(context, node);
            }
        }
        for list in mentions.0.values_mut() {
            list.sort();
            list.dedup();
        }
        mentions
    }

    fn add_names<'t>(&mut self, judge: &Judge<'t>, schema: Node<'t>) {
        let conditions = ["if", "not"].into_iter().filter_map(|keyword| schema.get(keyword));
        let required = conditions.chain([schema]).flat_map(|holder| holder.children_of("required"));
        let discriminator = schema.get("discriminator").and_then(|holder| holder.get("propertyName"));
        let names: Vec<Node<'t>> = required.chain(discriminator).collect();
        if names.is_empty() {
            return;
        }
        let maps = property_maps(judge, schema);
        for (name, text) in names.into_iter().filter_map(|name| Some((name.target(), name.as_str()?))) {
            for property in maps.iter().filter_map(|map| map.get(text)) {
                self.0.entry(property.id()).or_default().push(Mention::Name(name.id()));
            }
        }
    }

    fn add_steps<'t>(&mut self, context: &Context<'t>, reference: Node<'t>) {
        let Target::Found(target) = refs::resolve(context.loader, reference) else { return };
        let mut way: Vec<Node<'t>> = target.ancestors().collect();
        way.reverse();
        // Through an alias or into another file, the pointer's steps are not the target's ancestors.
        if std::ptr::eq(target.tree(), context.tree) && way.len() == steps(reference).count() {
            for (depth, step) in way.into_iter().enumerate().skip(1) {
                self.0.entry(step.id()).or_default().push(Mention::Step(reference.target().id(), depth));
            }
        }
    }
}

/// The `properties` in this file that describe the same object as `schema`.
fn property_maps<'t>(judge: &Judge<'t>, schema: Node<'t>) -> Vec<Node<'t>> {
    let branches = COMBINATORS.into_iter().flat_map(|keyword| schema.children_of(keyword));
    let family = parents::wholes(schema).chain(branches).flat_map(|relative| judge.conjuncts(relative));
    let maps = family.take(MAX_DEPTH).filter_map(|relative| relative.get("properties"));
    maps.filter(|map| std::ptr::eq(map.tree(), schema.tree())).collect()
}

/// The steps of a reference's pointer as written. The first is empty.
fn steps(reference: Node<'_>) -> impl Iterator<Item = &str> {
    reference.scalar().split_once('#').map_or("", |(_, pointer)| pointer).split('/')
}

fn rename_step(reference: Node<'_>, depth: usize, name: &str) -> Option<Vec<Edit>> {
    let mut steps: Vec<&str> = steps(reference).collect();
    let mut step = name.replace('~', "~0").replace('/', "~1").replace('%', "%25");
    if steps.get(depth)?.contains('%') {
        step = step.replace('{', "%7B").replace('}', "%7D").replace(' ', "%20");
    }
    steps[depth] = &step;
    edit::set_text(reference, &format!("{}#{}", reference.scalar().split('#').next()?, steps.join("/")))
}

//! What a hover says about a property, a named schema, or about the target of a `$ref`.

use super::role::{self, Role};
use super::through;
use crate::rules::Context;
use crate::syntax::Node;
use crate::text::description::inert;
use crate::text::prose::Prose;
use crate::text::quote::{code, list};
use crate::vfs::Loader;

const MOST_LISTED: usize = 20;
const CONSTRAINTS: [&str; 11] = [
    "format",
    "pattern",
    "minLength",
    "maxLength",
    "minimum",
    "exclusiveMinimum",
    "maximum",
    "exclusiveMaximum",
    "multipleOf",
    "minItems",
    "maxItems",
];

pub fn of_schema<'t>(context: &Context<'t>, property: Node<'t>) -> Option<Prose> {
    let map = property.parent()?;
    if !matches!(Role::of(context.roles, map)?, role::PROPERTIES | role::LOOSE_PROPERTIES | role::SECTION) {
        return None;
    }
    let mut required = map.parent().into_iter().flat_map(|schema| schema.children_of("required"));
    let is_required = required.any(|name| name.as_str() == Some(property.key()));
    Some(describe(context.loader, property, is_required.then_some("required")))
}

pub fn of_target<'t>(loader: &'t Loader<'t>, target: Node<'t>) -> Prose {
    describe(loader, target, None)
}

/// A schema's types as they are written, such as `string | null`.
pub fn types<'t>(loader: &'t Loader<'t>, schema: Node<'t>) -> String {
    let Some(types) = through::entry(loader, schema, "type") else { return String::new() };
    let names: Vec<&str> = types.as_str().into_iter().chain(types.elements().map(Node::scalar)).collect();
    names.join(" | ")
}

fn describe<'t>(loader: &'t Loader<'t>, node: Node<'t>, presence: Option<&str>) -> Prose {
    let keyword = |name: &str| through::entry(loader, node, name);
    let types = Some(types(loader, node)).filter(|types| !types.is_empty());
    let facts: Vec<String> =
        types.map(|types| code(&types).to_string()).into_iter().chain(presence.map(str::to_owned)).collect();
    let constraints: Vec<String> = CONSTRAINTS
        .into_iter()
        .filter_map(|name| Some(code(&format!("{name}: {}", keyword(name)?.scalar())).to_string()))
        .collect();
    let values = keyword("enum").into_iter().flat_map(Node::elements).map(Node::shown);
    let properties = through::entries_of(loader, node, "properties").map(|property| code(property.key()));
    Prose::titled(node.label(), facts.join(" · "))
        .paragraph(inert(
            keyword("description").or_else(|| keyword("summary")).and_then(Node::as_str).unwrap_or_default(),
        ))
        .paragraph(constraints.join(", "))
        .paragraph(sentence("One of", values, "or"))
        .paragraph(sentence("It has", properties, "and"))
}

fn sentence(start: &str, mut items: impl Iterator<Item = impl ToString>, conjunction: &str) -> String {
    let mut shown: Vec<String> = items.by_ref().take(MOST_LISTED).map(|item| item.to_string()).collect();
    match items.count() {
        _ if shown.is_empty() => return String::new(),
        0 => {}
        more => shown.push(format!("{more} more")),
    }
    format!("{start} {}.", list(shown, conjunction))
}

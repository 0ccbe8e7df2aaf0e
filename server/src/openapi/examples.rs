//! The examples in a definition, each with the schema that its place gives it.

use super::role::{self, Role};
use crate::rules::Roles;
use crate::schema::{Direction, refs};
use crate::syntax::{Format, Node, Tree};
use crate::vfs::Loader;

pub struct Example<'t> {
    /// Where it stands in this file, or is referred to.
    pub place: Node<'t>,
    /// It may lie in another file.
    pub value: Node<'t>,
    pub schema: Node<'t>,
    pub direction: Direction,
    /// Whether it shows a whole body, and not a property or a parameter.
    pub is_body: bool,
}

pub fn examples<'t>(tree: &'t Tree, roles: &Roles, loader: &'t Loader<'t>) -> Vec<Example<'t>> {
    let mut examples = Vec::new();
    for member in tree.nodes().filter(|node| matches!(node.key(), "example" | "examples")) {
        let Some(holder) = member.parent() else { continue };
        let (schema, values): (_, Vec<(Node<'t>, Node<'t>)>) = match Role::of(roles, holder) {
            Some(role::SCHEMA | role::LOOSE_SCHEMA) if member.key() == "examples" => {
                (Some(holder), member.elements().map(|value| (value, value)).collect())
            }
            Some(role::SCHEMA | role::LOOSE_SCHEMA) => (Some(holder), vec![(member, member)]),
            Some(role::JSON_MEDIA | role::PARAMETER | role::HEADER) if member.key() == "examples" => {
                let named = member.members().filter_map(|entry| Some((entry, value_of(loader, entry)?)));
                (holder.get("schema"), named.collect())
            }
            Some(role::JSON_MEDIA | role::PARAMETER | role::HEADER) => {
                (holder.get("schema"), vec![(member, member)])
            }
            _ => continue,
        };
        let Some(schema) = schema else { continue };
        let (direction, is_body) = (direction(roles, holder), role::JSON_MEDIA.is_of(roles, holder));
        for (place, value) in values {
            // Bundlers put the file that an example refers to in its place.
            let value = if value.members().count() == 1 {
                refs::target_of(loader, value).unwrap_or(value)
            } else {
                value
            };
            let is_written_out =
                value.as_str().is_some() && !is_body && holder != schema && is_compound(loader, schema);
            if !is_written_out {
                examples.push(Example { place, value, schema, direction, is_body });
            }
        }
    }
    examples
}

/// The value of an Example Object.
fn value_of<'t>(loader: &'t Loader<'t>, entry: Node<'t>) -> Option<Node<'t>> {
    let example = refs::dereference(loader, entry)?;
    example.get("dataValue").or_else(|| example.get("value")).or_else(|| {
        let path = refs::local_path(example.tree(), example.get_str("externalValue")?)?;
        Format::of_path(&path)?;
        loader.tree(&path).ok()?.root()
    })
}

/// The example of such a parameter may be the text in the URL, as `3,4,5`.
fn is_compound<'t>(loader: &'t Loader<'t>, schema: Node<'t>) -> bool {
    matches!(
        refs::dereference(loader, schema).and_then(|schema| schema.get_str("type")),
        Some("array" | "object")
    )
}

fn direction(roles: &Roles, holder: Node<'_>) -> Direction {
    let of = |node| match Role::of(roles, node)? {
        role::REQUEST | role::PARAMETER => Some(Direction::Request),
        role::RESPONSE => Some(Direction::Response),
        _ => None,
    };
    holder.ancestors().find_map(of).unwrap_or_default()
}

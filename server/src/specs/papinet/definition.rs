//! The guide on an OpenAPI definition, whose structure the `openapi` layer has worked out.

use super::constraints::Judge;
use super::{abbreviations, guidance, lookups, operations, properties, shapes};
use crate::openapi::Definition;
use crate::openapi::role::{self, Role};
use crate::rules::{Shape, Walk};
use crate::syntax::Node;

pub fn check<'t>(walk: &mut Walk<'t>, definition: &Definition) {
    for node in walk.tree.nodes().filter(|node| !node.is_alias()) {
        match Role::of(&walk.roles, node) {
            Some(role::PARAMETER) => abbreviations::check_parameter(walk, node),
            Some(role::JSON_MEDIA) => check_example(walk, node.get("example"), &shapes::BODY),
            Some(role::EXAMPLE) => {
                for key in ["value", "dataValue"] {
                    check_example(walk, node.get(key), &shapes::BODY);
                }
            }
            Some(role::PATHS) => node.members().for_each(|item| abbreviations::check_path(walk, item)),
            Some(role) if role.is_schema() => check_schema(walk, node, role),
            _ => {}
        }
    }
    let mut judge = Judge::new(walk.loader, definition.version);
    let operations = operations::all(walk, definition);
    properties::check_all(walk, &mut judge, definition);
    operations::check_all(&mut walk.report, &mut judge, &operations);
    lookups::check_definition(walk, &judge, definition, &operations);
    guidance::apply(walk.tree, &mut walk.roles);
}

fn check_schema<'t>(walk: &mut Walk<'t>, schema: Node<'t>, role: Role) {
    if let Some(values) = schema.get("enum") {
        abbreviations::check_enum(walk, values.target());
    }
    if role == role::LOOSE_SCHEMA {
        return;
    }
    if let Some(most) = schema.get("maxLength") {
        properties::check_max_length(&mut walk.report, most);
    }
    let listed = schema.get("examples").into_iter().flat_map(Node::elements);
    for example in schema.get("example").into_iter().chain(listed) {
        check_example(walk, Some(example), &shapes::SCHEMA_EXAMPLE);
    }
}

/// What is mere data to OpenAPI is a payload to the guide.
fn check_example<'t>(walk: &mut Walk<'t>, example: Option<Node<'t>>, shape: &'static Shape) {
    let Some(example) = example else { return };
    for node in [example, example.target()] {
        if role::DATA.is_of(&walk.roles, node) {
            walk.roles.set(node, None);
        }
    }
    walk.check(example, shape);
}

//! The hooks of a `$ref`, and the search for those that stand where no shape expects one.

use super::role::{self, Role};
use super::through::{self, is_reference};
use super::{is_definition, summary};
use crate::rules::{CompletionContext, Context, Location, Roles, Shape, Suggestion, Walk};
use crate::schema::refs::{self, Target};
use crate::syntax::{Literal, Node, Tree};
use crate::text::prose::Prose;

/// Gives the target the shape of the object that stands for it.
pub fn follow<'t>(walk: &mut Walk<'t>, reference: Node<'t>) {
    if let Some(shape) = reference.parent().and_then(|object| walk.roles.of(object)) {
        follow_as(walk, reference, shape);
    }
}

pub fn follow_as<'t>(walk: &mut Walk<'t>, reference: Node<'t>, shape: &'static Shape) {
    if let Target::Found(target) = refs::resolve(walk.loader, reference)
        && !has_role_by_place(walk.tree, target)
    {
        walk.follow(target, shape);
    }
}

/// A component has its role from its section, whatever refers to it.
fn has_role_by_place(tree: &Tree, target: Node<'_>) -> bool {
    std::ptr::eq(target.tree(), tree)
        && is_definition(target.root())
        && target.ancestors().any(|node| node.key() == "components")
}

/// Each `$ref` outside data that the walk has not met: in an extension, or in an unused fragment.
pub fn strays<'t>(tree: &'t Tree, roles: &Roles) -> Vec<Node<'t>> {
    let unmet = tree.nodes().filter(|node| is_reference(*node) && roles.of(*node).is_none());
    unmet.filter(|node| !node.ancestors().any(|above| is_data(roles, above))).collect()
}

fn is_data(roles: &Roles, node: Node<'_>) -> bool {
    if let Some(role) = Role::of(roles, node) {
        return role == role::DATA;
    }
    let key_above = |levels: usize| node.ancestors().nth(levels).map_or("", Node::key);
    match node.key() {
        _ if matches!(key_above(1), "properties" | "responses" | "schemas") => false,
        "example" | "default" | "const" | "enum" | "x-example" | "x-examples" => true,
        "examples" => node.is_array(),
        "value" | "dataValue" => key_above(2) == "examples",
        _ => false,
    }
}

pub fn definition(context: &Context<'_>, reference: Node<'_>) -> Option<Location> {
    match refs::resolve(context.loader, reference) {
        Target::Found(target) => Some(Location::of(target, reference)),
        _ => None,
    }
}

pub fn hover<'t>(context: &Context<'t>, reference: Node<'t>) -> Option<Prose> {
    let Target::Found(target) = refs::resolve(context.loader, reference) else { return None };
    Some(summary::of_target(context.loader, target))
}

pub fn suggest_member(_: &Context<'_>, _: &CompletionContext<'_>) -> Vec<Suggestion> {
    let doc = Prose::of("Stands for what this address leads to, in this file or another.");
    vec![Suggestion::member("$ref", Literal::text("#/components/")).doc(doc)]
}

/// The components of the section that fits the place, in this file or in the one that is typed.
pub fn suggest<'t>(context: &Context<'t>, spot: &CompletionContext<'t>) -> Vec<Suggestion> {
    let file = spot.before.split_once('#').map_or("", |(file, _)| file);
    let tree = if file.is_empty() {
        Some(context.tree)
    } else {
        refs::local_path(context.tree, file).and_then(|path| context.loader.tree(&path).ok())
    };
    let section = Role::of(context.roles, spot.container).and_then(Role::section).unwrap_or("schemas");
    let components =
        tree.and_then(|tree| through::entry(context.loader, tree.root()?.get("components")?, section));
    let suggest = |component: Node<'_>| {
        let name = component.key().replace('~', "~0").replace('/', "~1");
        Suggestion::text(&format!("{file}#/components/{section}/{name}"))
            .detail(component.get_str("type").unwrap_or_default())
    };
    components
        .into_iter()
        .flat_map(|section| through::entries(context.loader, section))
        .map(suggest)
        .collect()
}

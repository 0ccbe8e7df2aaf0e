//! Rule 6: nested objects that copy details of a resource which has a path of its own.

use rustc_hash::FxHashMap;

use super::constraints::Judge;
use super::rules::LOOKUP_OPTIMIZATION;
use super::{operations, pact, payload, shapes, surroundings};
use crate::rules::Walk;
use crate::syntax::{Node, Tree};
use crate::text::quote::code;
use crate::text::words;

/// From the singular name of each resource, in lowerCamelCase, to its path.
pub type Resources = FxHashMap<String, String>;

pub fn resources_of(tree: &Tree) -> Resources {
    let declared = tree
        .roots()
        .flat_map(|root| root.children_of("paths"))
        .filter_map(|item| operations::resource_path(item.key()));
    let requested =
        tree.roots().flat_map(|root| root.children_of("interactions")).filter_map(pact::resource_path);
    let name = |path: &str| {
        words::singular(&words::lower_camel_case(path.rsplit('/').next().unwrap_or(path))).into_owned()
    };
    declared.chain(requested).map(|path| (name(path), path.to_owned())).collect()
}

pub fn check_all(walk: &mut Walk<'_>) {
    let is_payload = walk.tree.root().is_some_and(|root| walk.roles.is(root, &shapes::BODY));
    let resources = if is_payload {
        surroundings::resources_beside(walk.tree, walk.loader)
    } else {
        resources_of(walk.tree)
    };
    if resources.is_empty() {
        return;
    }
    let judge = Judge::new(walk.loader);
    let bodies = bodies(walk, &judge);
    for node in walk.tree.nodes().filter(|node| node.is_object()) {
        let is_declared = node.parent().is_some_and(|map| walk.roles.is(map, &shapes::PROPERTIES));
        let Some(property) = is_declared.then_some(node).or_else(|| payload::holder(&walk.roles, node))
        else {
            continue;
        };
        let Some(path) = resources.get(&*words::singular(property.key())) else { continue };
        let is_copy = match is_declared {
            true => {
                let returned_by = node.ancestors().nth(2).and_then(|schema| bodies.get(&schema));
                let is_its_own = |other: &&str| {
                    other.starts_with(path.as_str()) || other.rsplit('/').next() == path.rsplit('/').next()
                };
                !returned_by.into_iter().flatten().any(is_its_own) && declares_details(&judge, node)
            }
            false => node.contains("id") && node.members().nth(1).is_some() && !is_listed(walk, property),
        };
        if is_copy {
            let message = format!(
                "{} has details beside its `id`, which a client can look up under {}",
                property.label(),
                code(path)
            );
            walk.report.at_key(&LOOKUP_OPTIMIZATION, node, message);
        }
    }
}

/// Each body schema with the path that returns it. Under its own path, a resource is no copy.
fn bodies<'t>(walk: &Walk<'t>, judge: &Judge<'t>) -> FxHashMap<Node<'t>, Vec<&'t str>> {
    let mut bodies: FxHashMap<Node<'t>, Vec<&'t str>> = FxHashMap::default();
    for (path, operation) in operations::all(walk) {
        let schemas =
            operation.children_of("responses").flat_map(|response| operations::body_schemas(judge, response));
        schemas
            .flat_map(|schema| judge.conjuncts(schema))
            .for_each(|schema| bodies.entry(schema).or_default().push(path));
    }
    bodies
}

fn declares_details<'t>(judge: &Judge<'t>, property: Node<'t>) -> bool {
    let own = judge.conjuncts(property);
    let of_items =
        own.iter().filter_map(|schema| schema.get("items")).flat_map(|items| judge.conjuncts(items));
    let maps: Vec<Node<'t>> =
        own.iter().copied().chain(of_items).filter_map(|schema| schema.get("properties")).collect();
    maps.iter().any(|map| map.contains("id"))
        && maps.iter().flat_map(|map| map.members()).any(|member| member.key() != "id")
}

/// Whether the property is the list in a body that is a collection.
fn is_listed(walk: &Walk<'_>, property: Node<'_>) -> bool {
    property.is_array()
        && property.parent().is_some_and(|body| !walk.roles.is(body, &shapes::VALUE) && !body.contains("id"))
}

//! Rule 6: nested objects that copy details of a resource which has a path of its own.

use rustc_hash::{FxHashMap, FxHashSet};

use super::constraints::Judge;
use super::operations::{self, Operation};
use super::payload;
use super::rules::LOOKUP_OPTIMIZATION;
use crate::openapi::{Definition, role, through};
use crate::rules::{Report, Walk};
use crate::syntax::Node;
use crate::text::quote::code;
use crate::text::words;

/// From the singular name of each resource, in lowerCamelCase, to its path.
pub type Resources<'a> = FxHashMap<String, &'a str>;

pub fn resources<'a>(paths: impl Iterator<Item = &'a str>) -> Resources<'a> {
    let name = |path: &str| {
        words::singular(&words::lower_camel_case(path.rsplit('/').next().unwrap_or(path))).into_owned()
    };
    paths.map(|path| (name(path), path)).collect()
}

pub fn check_payloads(walk: &mut Walk<'_>, resources: &Resources<'_>) {
    if resources.is_empty() {
        return;
    }
    for object in walk.tree.nodes().filter(|node| node.contains("id") && node.members().nth(1).is_some()) {
        if let Some(property) = payload::holder(&walk.roles, object)
            && let Some(path) = resources.get(&*words::singular(property.key()))
            && !is_listed(walk, property)
        {
            report_copy(&mut walk.report, object, property, path);
        }
    }
}

pub fn check_definition<'t>(
    walk: &mut Walk<'t>,
    judge: &Judge<'t>,
    definition: &Definition,
    operations: &[Operation<'t>],
) {
    let resources = resources(definition.paths.iter().filter_map(|path| operations::resource_path(path)));
    if resources.is_empty() {
        return;
    }
    check_payloads(walk, &resources);
    // A schema that another file uses may well be returned under its own path there.
    let shared = definition.shared_in(walk.tree);
    let shared: FxHashSet<Node<'t>> = shared.into_iter().flat_map(|schema| judge.conjuncts(schema)).collect();
    let bodies = bodies(judge, operations);
    for map in role::PROPERTIES.nodes(walk.tree, &walk.roles) {
        let Some(schema) = map.parent().filter(|schema| !shared.contains(schema)) else { continue };
        for property in map.written_children().filter(|property| property.is_object()) {
            let Some(path) = resources.get(&*words::singular(property.key())) else { continue };
            let is_its_own =
                |other: &&str| other.starts_with(path) || other.rsplit('/').next() == path.rsplit('/').next();
            if !bodies.get(&schema).into_iter().flatten().any(is_its_own) && declares_details(judge, property)
            {
                report_copy(&mut walk.report, property, property, path);
            }
        }
    }
}

fn report_copy(report: &mut Report<'_>, place: Node<'_>, property: Node<'_>, path: &str) {
    let message = format!(
        "{} has details beside its `id`, which a client can look up under {}",
        property.label(),
        code(path)
    );
    report.at_key(&LOOKUP_OPTIMIZATION, place, message);
}

/// Each body schema with the path that returns it. Under its own path, a resource is no copy.
fn bodies<'t, 'a>(judge: &Judge<'t>, operations: &'a [Operation<'t>]) -> FxHashMap<Node<'t>, Vec<&'a str>> {
    let mut bodies: FxHashMap<Node<'t>, Vec<&'a str>> = FxHashMap::default();
    for Operation { path, node, .. } in operations {
        let responses = through::entries_of(judge.loader, *node, "responses");
        let schemas = responses.flat_map(|response| operations::body_schemas(judge, response));
        for schema in schemas.flat_map(|schema| judge.conjuncts(schema)) {
            bodies.entry(schema).or_default().push(path);
        }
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
        && property
            .parent()
            .is_some_and(|body| !payload::VALUE.is_of(&walk.roles, body) && !body.contains("id"))
}

//! The papiNet JSON Style Guide, on payloads, OpenAPI definitions and Pact files.

mod abbreviations;
mod constraints;
mod definition;
mod detection;
mod guidance;
mod lookups;
mod names;
mod operations;
mod pact;
mod parents;
mod payload;
mod properties;
mod rules;
mod shapes;
mod surroundings;

use std::path::PathBuf;

use self::detection::NAME;
use self::rules::UNRESOLVED_REF;
use super::{Spec, Starter};
use crate::openapi;
use crate::rules::Walk;
use crate::syntax::Literal;

pub static SPEC: Spec = Spec {
    id: NAME,
    name: "papiNet JSON Style Guide",
    rules: rules::ALL,
    root: &shapes::DOCUMENT,
    recognise: detection::recognise,
    markers: &[NAME],
    recognise_place: Some(surroundings::recognise),
    check: Some(check),
    apis_near: Some(surroundings::apis_near),
    name_rules: &[&rules::CAMEL_CASE, &rules::ABBREVIATION, &rules::REPEATED_CONTEXT],
    starters: &[Starter {
        kind: NAME,
        description: "An OpenAPI definition with one resource",
        build: starter,
    }],
    recognised_by: "OpenAPI whose `info.title` names papiNet, and the local files that it refers to; a Pact file with papiNet in its name or a party's; JSON under a `mock`, `stub`, `sample`, `example` or `fixture` folder (or plural) that sits beside such a definition.",
    unchecked: "Rules 1 (small, local enumerations) and 8 (small responses) are matters of judgement, and cannot be checked.",
    readings: &[
        "OpenAPI's and Pact's own keys are never judged. Paths and parameters are not JSON properties, so only Rule 12 applies to them.",
        "A constraint counts when it comes through `$ref` or `allOf`, or from every branch of `oneOf` or `anyOf`. A fault in a shared schema is reported once, at that schema; if it lies in another file, at the first property that uses it.",
        "A remote `$ref` is left alone, and what it might bring is taken as given.",
        "Rule 0 is reported for a shared schema only if every property that uses it gives the same context.",
        "papiNet has since deprecated Rule 9. If you follow the later guide, turn off `papinet/id-uuid` and `papinet/reference-uuid`.",
    ],
    ..Spec::BLANK
};

fn check(walk: &mut Walk<'_>) {
    let tree = walk.tree;
    let is_whole =
        walk.roots.iter().any(|&root| openapi::is_definition(root) || openapi::pact::is_pact(root));
    let names_itself = walk.roots.iter().any(|&root| detection::recognise(root).is_some());
    let mut roots: Vec<PathBuf> =
        walk.root.iter().filter(|_| !names_itself).map(|root| root.to_path_buf()).collect();
    if !is_whole {
        roots.extend(surroundings::roots_above(tree, walk.loader));
    }
    roots.retain(|root| !surroundings::is_mere_sample(tree, root, walk.loader));
    if let Some(definition) = openapi::check_part(walk, roots.iter().map(PathBuf::as_path), &UNRESOLVED_REF) {
        definition::check(walk, &definition);
        return;
    }
    let (definitions, others) = walk.roots.iter().partition(|&&root| openapi::is_definition(root));
    walk.roots = definitions;
    if !walk.roots.is_empty() {
        let definition = openapi::check_root(walk, &UNRESOLVED_REF);
        definition::check(walk, &definition);
    }
    walk.roots = others;
    if !walk.roots.is_empty() {
        walk.check_roots(&shapes::DOCUMENT);
        let paths =
            if is_whole { pact::resource_paths(tree) } else { surroundings::paths_beside(tree, walk.loader) };
        lookups::check_payloads(walk, &lookups::resources(paths.iter().map(String::as_str)));
    }
}

fn starter() -> Literal {
    Literal::parse(
        r##"{
            "openapi": "3.1.0",
            "info": {"title": "papiNet API", "version": "1.0.0"},
            "paths": {"/orders/{orderId}": {"get": {
                "parameters": [{"in": "path", "name": "orderId", "required": true, "schema": {"type": "string", "format": "uuid"}}],
                "responses": {"200": {
                    "description": "OK",
                    "content": {"application/json": {"schema": {"$ref": "#/components/schemas/Order"}}}
                }}
            }}},
            "components": {"schemas": {"Order": {
                "type": "object",
                "required": ["id", "number"],
                "properties": {"id": {"type": "string", "format": "uuid"}, "number": {"type": "string", "minLength": 1}}
            }}}
        }"##,
    )
}

//! The papiNet JSON Style Guide, on payloads, OpenAPI definitions and Pact files.

mod abbreviations;
mod constraints;
mod lookups;
mod names;
mod operations;
mod pact;
mod parents;
mod payload;
mod properties;
mod refs;
mod renaming;
mod rules;
mod shapes;
mod surroundings;

use super::{Spec, Starter};
use crate::rules::Walk;
use crate::syntax::{Literal, Node};
use crate::text::words::contains_ignoring_case;

const NAME: &str = "papinet";

pub static SPEC: Spec = Spec {
    id: NAME,
    name: "papiNet JSON Style Guide",
    rules: rules::ALL,
    root: &shapes::DOCUMENT,
    recognise,
    markers: &[NAME],
    recognises_yaml: true,
    recognise_place: Some(surroundings::recognise),
    check: Some(check),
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

fn recognise(root: Node<'_>) -> Option<&'static str> {
    let names_papinet = |name: Option<&str>| name.is_some_and(|name| contains_ignoring_case(name, NAME));
    let member_of = |object: &str, key: &str| root.get(object)?.get_str(key);
    if root.contains("openapi") && names_papinet(member_of("info", "title")) {
        return Some("it is an OpenAPI definition whose title names papiNet");
    }
    let file_name = root.tree().path().and_then(|path| path.file_name()?.to_str());
    let names = [file_name, member_of("consumer", "name"), member_of("provider", "name")];
    (pact::is_pact(root) && names.into_iter().any(names_papinet))
        .then_some("it is a Pact file that names papiNet")
}

fn is_definition(root: Node<'_>) -> bool {
    root.contains("openapi") || root.contains("swagger")
}

fn check(walk: &mut Walk<'_>) {
    let tree = walk.tree;
    let is_whole = tree.roots().any(|root| is_definition(root) || pact::is_pact(root));
    let parts = if is_whole { Vec::new() } else { surroundings::parts_in(tree, walk.loader) };
    if parts.is_empty() {
        tree.roots().for_each(|root| walk.check(root, &shapes::DOCUMENT));
    }
    parts.into_iter().for_each(|(part, shape)| walk.check(part, shape));
    properties::check_all(walk);
    operations::check_all(walk);
    lookups::check_all(walk);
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

//! An OpenAPI definition that follows no style guide. It is never detected: the configuration names it.

use super::Spec;
use crate::openapi::{self, rules};
use crate::rules::Walk;

pub static SPEC: Spec = Spec {
    id: "openapi",
    name: "OpenAPI",
    rules: rules::ALL,
    check: Some(check),
    recognised_by: "A definition that `api` or `schema` names, in the configuration or on the command line, and the local files that it refers to. These rules also hold in papiNet's definitions.",
    unchecked: "OpenAPI's own structure is not validated: a missing `info`, or an unknown key of an operation, is not reported.",
    readings: &[
        "A `$ref` may stand for any object, map or list, as bundlers allow.",
        "Every `$ref` is a reference, also in an `x-` extension, unless it stands in an example, a default or an allowed value.",
        "A remote `$ref` is left alone.",
    ],
    ..Spec::BLANK
};

fn check(walk: &mut Walk<'_>) {
    let root = walk.root;
    if openapi::check_part(walk, root, &rules::UNRESOLVED_REF).is_none() {
        openapi::check_root(walk, &rules::UNRESOLVED_REF);
    }
}

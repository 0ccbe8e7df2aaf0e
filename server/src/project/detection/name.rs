//! A name such as `order.envelope.json`, and the content that outweighs it.

use std::path::Path;

use super::Detection;
use crate::project::{Catalogue, SpecRef};
use crate::rules::SCHEMA_MEMBER;
use crate::syntax::Node;

/// Pointers by which a file declares itself to be of another format. It has all those of one row.
const SIGNATURES: [&[&str]; 12] = [
    &["/info/_postman_id"],
    &["/info/schema", "/item"],
    &["/info/name", "/item"],
    &["/collection/info", "/collection/item"],
    &["/__export_format"],
    &["/ujgTarget"],
    &["/apiVersion", "/kind", "/metadata"],
    &["/stac_version"],
    &["/schematics"],
    &["/type", "/features"],
    &["/asyncapi"],
    &["/log/entries"],
];

pub fn detect(path: &Path, catalogue: &Catalogue) -> Option<Detection> {
    let (_, id) = path.file_stem()?.to_str()?.rsplit_once('.')?;
    let spec = catalogue.specs().find(|spec| id.eq_ignore_ascii_case(spec.id()))?;
    Some(Detection::because(spec, "its name says so"))
}

/// Whether a file that is named after `spec` is plainly something else.
pub fn is_foreign(root: Node<'_>, spec: &SpecRef) -> bool {
    let has_signature = |pointers: &&[&str]| pointers.iter().all(|pointer| root.follow(pointer).is_some());
    let is_json_schema = root.get_str(SCHEMA_MEMBER).is_some_and(|schema| schema.contains("json-schema.org"));
    (is_json_schema || SIGNATURES.iter().any(has_signature)) && spec.recognise(root).is_none()
}

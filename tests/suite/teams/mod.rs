//! Specs that a team declares. Those in `tests/teams` use nothing but that format.

mod checking;
mod corpus;
mod manual;
mod mistakes;
mod serving;

use serde_json::{Value, json};

use crate::support::fixtures;
use crate::support::folder::Folder;

fn team(name: &str) -> Folder {
    Folder::new(fixtures(&format!("teams/{name}")))
}

/// A configuration with the spec `acme`, which recognises a root with `order` and has the rule `acme/rule`.
fn with_rule(rule: Value) -> String {
    json!({"specs": {"acme": {"detect": {"required": ["order"]}, "rules": {"rule": rule}}}}).to_string()
}

fn cents() -> Value {
    json!({"at": "/**/price", "must": {"type": "integer"}, "summary": "Use cents.", "reason": "Fractions drift."})
}

const ORDER: &str = r#"{"order": {"price": 9.99}}"#;

//! Values that are bound to a JSON Schema, or to a schema in an OpenAPI file.

mod authoring;
mod bad_input;
mod corpus;
mod dialects;
mod discriminators;
mod findings;

use crate::support::library::Library;

/// A project in which the files `value.*` follow the schema at `address`.
fn bound_to(address: &str, files: &[(&str, &str)]) -> Library {
    let config = serde_json::json!({"overrides": [{"files": ["value.*"], "schema": address}]}).to_string();
    Library::with(files.iter().copied().chain([("speclens.json", config.as_str())]))
}

/// The schema may be JSON or YAML.
fn with_schema(schema: &str) -> Library {
    bound_to("schema.yaml", &[("schema.yaml", schema)])
}

/// The value follows the component `Value`. `components` is a YAML mapping in flow style.
fn with_components(version: &str, components: &str) -> Library {
    let api = format!("openapi: {version}\ncomponents:\n schemas: {}", components.replace('\n', "\n  "));
    bound_to("api.yaml#/components/schemas/Value", &[("api.yaml", &api)])
}

/// Asserts each finding as "rule pointer: message", and that its fixes keep their promises.
#[track_caller]
fn says(library: &Library, value: &str, expected: &[&str]) {
    let opened = library.open("value.json", value);
    let said = opened.summary().into_iter().zip(opened.messages());
    let said: Vec<String> = said.map(|(place, message)| format!("{place}: {message}")).collect();
    assert_eq!(said, expected, "in {value}");
    opened.check_fixes();
}

//! The values of a discriminating member: which are right, suggested, and written into starters.

use serde_json::{Value, json};

use super::{says, with_components};
use crate::support::folder::Folder;

const PETS: &str = "{
    Value: {required: [kind], properties: {kind: {type: string}},
      discriminator: {propertyName: kind, mapping: {dog: Dog}}},
    Cat: {allOf: [{$ref: '#/components/schemas/Value'}]},
    Lion: {allOf: [{$ref: '#/components/schemas/Cat'}]},
    Dog: {allOf: [{$ref: '#/components/schemas/Value'}, {required: [bark]}]}}";

#[test]
fn a_parent_rejects_an_unknown_value_and_suggests_the_mapped_one() {
    let library = with_components("3.0.3", PETS);
    for kind in ["Cat", "Lion", "Value"] {
        says(&library, &json!({"kind": kind}).to_string(), &[]);
    }
    says(&library, r#"{"kind": "Dog", "bark": 1}"#, &[]);
    says(
        &library,
        r#"{"kind": "Fish"}"#,
        &[r#"schema/enum /kind: `kind` is `"Fish"`; use `"dog"` or `"Cat"`"#],
    );
    let labels = library.open("value.json", r#"{"kind": "$0"}"#).labels().join(" ");
    assert!(labels.contains("dog") && labels.contains("Cat") && !labels.contains("Dog"), "{labels}");

    let listing = with_components("3.0.3", &PETS.replace("type: string", "enum: [dog, fish]"));
    says(&listing, r#"{"kind": "fish"}"#, &[]);
}

#[test]
fn a_starter_has_the_value_that_selects_its_schema() {
    let api = format!("openapi: 3.0.3\ncomponents:\n schemas: {PETS}");
    let payments = "
Payment: {oneOf: [{$ref: '#/Bank'}], discriminator: {propertyName: method, mapping: {bank: '#/Bank'}}}
Bank: {required: [method], properties: {method: {type: string}}}";
    let folder = Folder::new([("api.yaml", api.as_str()), ("pay.yaml", payments)]);
    for (address, expected) in [
        ("api.yaml#/components/schemas/Cat", json!({"kind": "Cat"})),
        ("api.yaml#/components/schemas/Value", json!({"kind": "dog", "bark": "TODO"})),
        ("pay.yaml#/Bank", json!({"method": "bank"})),
    ] {
        let output = folder.run(&format!("new --schema {address}"));
        assert_eq!(serde_json::from_str::<Value>(&output.stdout).ok(), Some(expected), "{output:?}");
    }
}

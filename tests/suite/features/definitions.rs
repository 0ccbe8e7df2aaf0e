//! Editing an OpenAPI definition in YAML.

use speclens::features::hover;

use crate::support::library::Library;

const DEFINITION: &str = "openapi: 3.1.0
info: {title: papiNet}
paths:
  /reels:
    post:
      OPERATION
components:
  schemas:
    Grade:
      description: What the mill calls it. ![a](https://mill.example/a.png)
      type: string
      minLength: 1
    Reel:
      required: [grade]
      properties:
        grade:
          $ref: '#/components/schemas/Grade'
        width:
          SCHEMA
    Last: {type: object}
";

fn definition(operation: &str, schema: &str) -> String {
    DEFINITION.replace("OPERATION", operation).replace("SCHEMA", schema)
}

#[test]
fn keys_and_values_are_completed_on_a_half_typed_line() {
    let library = Library::default();
    for (typed, label, line) in [
        ("$0", "type", "type: string"),
        ("ty$0", "type", "type: string"),
        ("type: $0", "number", "type: number"),
        ("type: int$0", "integer", "type: integer"),
        ("type: string\n          min$0", "minLength", "type: string\n          minLength: 1"),
        ("format: $0", "date-time", "format: date-time"),
        ("$ref: $0", "#/components/schemas/Last", "$ref: '#/components/schemas/Last'"),
    ] {
        let opened = library.open("a.yaml", &definition("summary: a", typed));
        assert_eq!(opened.completed(label, false), definition("summary: a", line));
    }
    for (typed, label, lines) in [
        ("res$0", "responses", "responses:\n        '200':\n          description: OK"),
        ("responses:\n        $0", "404", "responses:\n        '404':\n          description: Not Found"),
        ("parameters:\n        - in: $0", "header", "parameters:\n        - in: header"),
    ] {
        let opened = library.open("a.yaml", &definition(typed, "type: number"));
        assert_eq!(opened.completed(label, false), definition(lines, "type: number"));
    }
}

#[test]
fn a_hover_on_a_property_a_schema_or_a_reference_says_each_thing_once() {
    let (library, text) = (Library::default(), definition("summary: a", "type: number"));
    let said = |anchor: &str| {
        let opened = library.open("a.yaml", &text.replacen(anchor, &format!("$0{anchor}"), 1));
        hover::hover(opened.document(), opened.cursor).unwrap().prose.markdown()
    };
    let of_target = said("Grade:");
    assert!(of_target.starts_with("**`Grade`** · `string`\n\nWhat the mill calls it."), "{of_target}");
    assert!(of_target.ends_with("`minLength: 1`") && !of_target.contains(" !["), "{of_target}");
    assert_eq!([said("$ref"), said("#/components")], [of_target.as_str(); 2]);
    assert_eq!(said("grade:"), of_target.replace("`Grade`** · `string`", "`grade`** · `string` · required"));
    assert_eq!(said("width:"), "**`width`** · `number`");
}

//! What differs between drafts and OpenAPI versions, and references across files.

use serde_json::json;

use super::{bound_to, says, with_components, with_schema};
use crate::support::library::Library;

#[test]
fn openapi_3_0_has_nullable_boolean_bounds_and_lone_references() {
    let components = "{Size: {type: integer}, Value: {properties: {
        a: {type: string, nullable: true}, b: {type: string},
        c: {minimum: 1, exclusiveMinimum: true}, d: {$ref: '#/components/schemas/Size', maximum: 1}}}}";
    let value = r#"{"a": null, "b": null, "c": 1, "d": 5}"#;
    with_components("3.0.3", components).check(
        "value.json",
        value,
        &["schema/type /b", "schema/constraint /c"],
    );
    with_components("3.1.0", components).check(
        "value.json",
        value,
        &["schema/type /a", "schema/type /b", "schema/constraint /c", "schema/constraint /d"],
    );
}

#[test]
fn a_finding_on_null_says_when_nullable_has_no_effect() {
    let components = "{Text: {type: string}, Value: {properties: {a: {type: string, nullable: true},
        b: {$ref: '#/components/schemas/Text', nullable: true}, c: {$ref: '#/components/schemas/Text'}}}}";
    let library = with_components("3.1.0", components);
    let opened = library.open("value.json", r#"{"a": null, "b": null, "c": null}"#);
    let has_note: Vec<bool> = opened.messages().iter().map(|said| said.contains("no `nullable`")).collect();
    assert_eq!(has_note, [true, true, false]);
}

#[test]
fn draft_2019_has_recursive_references() {
    let strict =
        "{$schema: 'https://json-schema.org/draft/2019-09/schema', $recursiveAnchor: true, $ref: tree.yaml,
        unevaluatedProperties: false}";
    let tree = "{$recursiveAnchor: true, properties: {children: {items: {$recursiveRef: '#'}}}}";
    bound_to("strict.yaml", &[("strict.yaml", strict), ("tree.yaml", tree)]).check(
        "value.json",
        r#"{"children": [{"x": 1}]}"#,
        &["schema/unknown-property /children/0/x"],
    );
}

#[test]
fn a_discriminator_selects_its_case() {
    let pets = "
        Cat: {allOf: [{$ref: '#/components/schemas/Value'}, {properties: {lives: {type: integer}}}]},
        Dog: {allOf: [{$ref: '#/components/schemas/Value'}, {properties: {bark: {type: string}}}]}";
    let discriminator = "discriminator: {propertyName: kind, mapping: {dog: Dog}}";
    let branches = "oneOf: [{$ref: '#/components/schemas/Cat'}, {$ref: '#/components/schemas/Dog'}]";
    let listed = with_components("3.0.3", &format!("{{Value: {{{discriminator}, {branches}}}, {pets}}}"));
    let inherited = with_components("3.1.0", &format!("{{Value: {{{discriminator}}}, {pets}}}"));
    for library in [&listed, &inherited] {
        library.check(
            "value.json",
            r#"{"kind": "Cat", "lives": 9, "bark": 1}"#,
            &["schema/undeclared-property /bark"],
        );
        library.check("value.json", r#"{"kind": "dog", "bark": 1}"#, &["schema/type /bark"]);
    }
    says(&listed, r#"{"kind": "Cta"}"#, &[r#"schema/enum /kind: `kind` is `"Cta"`; did you mean `"Cat"`?"#]);
    says(&listed, r#"{"lives": 9}"#, &["schema/required: `kind` is missing; the document must have it"]);
}

#[test]
fn a_body_need_not_have_what_goes_the_other_way() {
    let body = "{content: {application/json: {schema: {$ref: '#/components/schemas/User'}}}}";
    let api = format!(
        "openapi: 3.0.3
paths:
  /users:
    post: {{requestBody: {body}, responses: {{201: {body}}}}}
components:
  schemas:
    User:
      required: [id, password]
      allOf: [{{properties: {{id: {{readOnly: true}}, password: {{writeOnly: true}}}}}}]"
    );
    let config = r#"{"overrides": [
        {"files": ["in.json"], "api": "api.yaml", "operation": "POST /users", "body": "request"},
        {"files": ["out.json"], "api": "api.yaml", "operation": "POST /users", "body": 201}]}"#;
    let library = Library::with([("api.yaml", api.as_str()), ("speclens.json", config)]);
    library.check("in.json", r#"{"password": "x"}"#, &[]);
    library.check("in.json", r#"{"id": 1, "password": "x"}"#, &["schema/constraint /id"]);
    library.check("out.json", r#"{"id": 1, "nick": "x"}"#, &["schema/undeclared-property /nick"]);
    library.check("out.json", "{}", &["schema/required"]);
}

#[test]
fn references_cross_files_by_path_anchor_and_id() {
    let root = r##"{"$id": "https://shop.test/schemas/order.json", "properties": {
        "a": {"$ref": "my%20parts/sizes.yaml#/small"},
        "b": {"$ref": "https://shop.test/schemas/money.json#cents"},
        "c": {"$ref": "money.json"}}}"##;
    let money = r#"{"type": "number", "$defs": {"x": {"$anchor": "cents", "type": "integer"}}}"#;
    let files = [("order.json", root), ("money.json", money), ("my parts/sizes.yaml", "small: {maximum: 1}")];
    bound_to("order.json", &files).check(
        "value.json",
        r#"{"a": 2, "b": 1.5, "c": true}"#,
        &["schema/constraint /a", "schema/type /b", "schema/type /c"],
    );
}

#[test]
fn a_remote_reference_is_an_info_and_makes_no_right_value_wrong() {
    let remote = "{$ref: 'https://shop.test/x.json'}";
    let library = with_schema(&format!(
        "{{unevaluatedProperties: false, allOf: [{remote}], not: {remote}, oneOf: [{remote}, {{}}],
           properties: {{a: {{type: string}}}}}}"
    ));
    let opened = library.open("value.json", r#"{"a": 1, "b": 2}"#);
    assert_eq!(opened.summary(), ["schema/unusable", "schema/type /a"]);
    assert_eq!(opened.findings[0].severity.name(), "info");
}

#[test]
fn patterns_are_read_as_javascript_reads_them() {
    for (pattern, right, wrong) in [
        (r"^[\w-.]+$", "a-.", "a,"),
        (r"^(?!-)[.-\d]+$", ".-1", "/"),
        (r"^\${[a-z]{2,}}$", "${ab}", "${a}"),
        (r"^\<\é\>$", "<é>", "é"),
        ("^[^]a[]?$", "\na", "a"),
        ("^[^]]+$", "ab", "a]"),
        (r"^\p{Lu}[\uD800\uDC00-\uDBFF\uDFFF]$", "É🌿", "Éa"),
        (r"^[\uD800-\uDBFF][\uDC00-\uDFFF]$", "🌿", "a"),
    ] {
        let schema =
            json!({"pattern": pattern, "patternProperties": {pattern: true}, "additionalProperties": false});
        let library = with_schema(&schema.to_string());
        library.check("value.json", &json!(right).to_string(), &[]);
        library.check("value.json", &json!({right: 1}).to_string(), &[]);
        library.check("value.json", &json!(wrong).to_string(), &["schema/constraint"]);
    }
}

#[test]
fn an_open_object_is_searched_for_undeclared_members_however_closed_the_rest_is() {
    let (open, shut) =
        ("{type: object, properties: {b: {type: integer}}}", "type: object, unevaluatedProperties: false");
    let member = r#"{"a": {"c": 1}}"#;
    for (schema, value, place) in [
        (format!("{{{shut}, properties: {{a: {open}}}}}"), member, "/a/c"),
        (format!("{{{shut}, patternProperties: {{^a: {open}}}}}"), member, "/a/c"),
        (format!("{{{shut}, allOf: [{{properties: {{a: {open}}}}}]}}"), member, "/a/c"),
        (format!("{{{shut}, if: {{required: [a]}}, then: {{properties: {{a: {open}}}}}}}"), member, "/a/c"),
        (format!("{{oneOf: [{{{shut}}}, {open}]}}"), r#"{"c": 1}"#, "/c"),
        (format!("{{type: array, prefixItems: [{open}], items: {{{shut}}}}}"), r#"[{"c": 1}]"#, "/0/c"),
    ] {
        let library = with_components("3.1.0", &format!("{{Value: {schema}}}"));
        library.check("value.json", value, &[&format!("schema/undeclared-property {place}")]);
    }
}

#[test]
fn a_wrong_value_hides_no_undeclared_member() {
    for (closing, rule) in [("", "undeclared"), ("additionalProperties: false,", "unknown")] {
        let schema = format!("{{Value: {{type: object, {closing} properties: {{a: {{type: integer}}}}}}}}");
        let expected = ["schema/type /a", &format!("schema/{rule}-property /other")];
        with_components("3.1.0", &schema).check("value.json", r#"{"a": true, "other": 1}"#, &expected);
    }
}

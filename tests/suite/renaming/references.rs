//! What a rename reaches, from either end.

use speclens::features::{navigation, rename};

use super::{OLD, WITH_API, api, assert_whole, library, pact, spell};

const ORDER: &str =
    "Order: {required: [@@], properties: {$0@@: {type: integer}, plant: {properties: {size: {}}}}}";

#[test]
fn the_definition_its_examples_payloads_pacts_and_pages_change_together() {
    let schemas = "Order:
  required: [$0@@]
  properties: {$0@@: {type: integer}, plant: {properties: {size: {}}}}
  examples: [{$0@@: 1, plant: {size: 2}}]
  default: {@@: 1}
Other: {required: [size], properties: {size: {}}, example: {size: 1}}";
    let page = "# Orders\n\n```sh\ncurl -X POST https://shop.example/orders --data \"{\\\"@@\\\": 1}\"\n```\n\n```json\n{\"$0@@\": 1, ...}\n```\n\n# Other\n\n```json\n{\"size\": 1}\n```\n";
    assert_whole(&[
        WITH_API,
        ("api.yaml", &api("Shop", schemas)),
        ("mock/post-orders.request.json", r#"{$0"@@": 1, "plant": {"size": 2}}"#),
        ("mock/post-orders.response.yaml", "$0@@: 1\nplant: {size: 2}\n"),
        ("mock/post-orders.201.jsonl", "{\"@@\": 1}\n{\"$0@@\": 2}\n"),
        ("pacts/a.json", &pact(r#""body": {"$0@@": 1, "plant": {"size": 2}}"#)),
        ("docs/orders.md", page),
    ]);
}

#[test]
fn required_and_all_its_kin_follow() {
    let schemas = "Base: {properties: {$0@@: {type: string}}}
Order:
  allOf: [{$ref: '~/Base'}, {required: [$0@@]}]
  dependentRequired: {$0@@: [a], a: [$0@@]}
  dependentSchemas: {@@: {required: [b]}, b: {required: [@@]}}
  dependencies: {c: [@@]}
  if: {properties: {@@: {const: size}}, required: [@@]}
  then: {not: {not: {required: [@@]}}}
  propertyNames: {enum: [@@, a, b]}
  enum: [{@@: size}]
Any: {oneOf: [{$ref: '~/Order'}, {$ref: '~/Twin'}], discriminator: {propertyName: $0@@}}
Twin: {properties: {@@: {}}}
Copy: {$ref: '~/Base/properties/$0@@'}
Inside: {$ref: '~/Base/properties/@@/type'}
Unrelated: {required: [size], properties: {size: {$ref: '~/Unrelated/properties/size'}}}";
    assert_whole(&[WITH_API, ("api.yaml", &api("Shop", schemas))]);
}

#[test]
fn schemas_that_meet_only_deep_inside_a_value_follow() {
    let schemas = "Order:
  allOf:
    - properties: {lines: {items: {properties: {$0@@: {}}}}}
    - properties: {lines: {contains: {required: [$0@@]}}, byName: {additionalProperties: {$ref: '~/Order/allOf/0/properties/lines/items'}}}
  required: [size]";
    assert_whole(&[
        WITH_API,
        ("api.yaml", &api("Shop", schemas)),
        (
            "post-orders.request.json",
            r#"{"size": 1, "lines": [{"@@": 1}, {"$0@@": 2}], "byName": {"size": {"@@": 3}}}"#,
        ),
    ]);
}

#[test]
fn what_yaml_shares_is_changed_once_and_for_all_who_share_it() {
    let schemas =
        "Order: &order {required: &names [@@], properties: {$0@@: {}, next: *order}, example: &e {@@: 1}}
Twin: {required: *names, properties: {$0@@: {}}}
Third: {properties: {$0@@: {}}, example: *e}
Merged: {<<: *order}";
    assert_whole(&[WITH_API, ("api.yaml", &api("Shop", schemas))]);
}

#[test]
fn the_parts_of_a_split_definition_follow() {
    let root = api(
        "Shop",
        "Order: {$ref: 'parts/b.yaml', required: [$0@@]}\nSize: {$ref: 'parts/b.yaml#/properties/@@'}",
    )
    .replace(
        "'201': {content: {application/json: {",
        "'201': {content: {application/json: {examples: {a: {externalValue: a.json}}, ",
    );
    assert_whole(&[
        ("speclens.json", r#"{"overrides": [{"files": ["mock/**"], "api": "api.yaml"}]}"#),
        ("api.yaml", &root),
        ("parts/b.yaml", "properties: {$0@@: {type: integer}}\n"),
        ("a.json", r#"{"@@": 1}"#),
        ("mock/post-orders.request.json", r#"{"$0@@": 1}"#),
    ]);
}

#[test]
fn plain_schema_files_and_the_configuration_follow() {
    let config = r#"{"overrides": [{"files": ["pots/*"], "schema": "schemas/pot.json"}, {"files": ["sizes/*"], "schema": "schemas/base.json#/properties/@@"}]}"#;
    assert_whole(&[
        ("speclens.json", config),
        (
            "schemas/pot.json",
            r#"{"$ref": "base.json", "required": ["$0@@"], "properties": {"lid": {"$ref": "lid.json"}}}"#,
        ),
        (
            "schemas/base.json",
            r#"{"properties": {"$0@@": {"type": "object"}}, "$defs": {"x": {"required": ["size"]}}}"#,
        ),
        ("schemas/lid.json", r#"{"properties": {"size": {}}}"#),
        ("schemas/unused.json", r#"{"allOf": [{"$ref": "base.json"}], "required": ["$0@@"]}"#),
        ("pots/a.json", r#"{"$0@@": {}, "lid": {"size": 1}}"#),
        ("sizes/a.json", r#"{"size": 1}"#),
    ]);
}

#[test]
fn matchers_and_generators_of_each_pact_version_follow() {
    let schemas = "Order: {properties: {size: {}, lines: {items: {properties: {$0@@: {}}}}}}";
    let body = r#"{"size": 1, "lines": [{"@@": {"a": 1}}]}"#;
    let paths = r#"{"$.size": {}, "$.lines[*].@@": {}, "$.lines[0]['@@'].a": {}, "$.*[*].@@": {}}"#;
    let variants = r#"{"$.lines": {"matchers": [{"match": "arrayContains", "variants": [{"index": 0, "rules": {"$.@@": {}}}]}]}}"#;
    assert_whole(&[
        WITH_API,
        ("api.yaml", &api("Shop", schemas)),
        (
            "v2.json",
            &pact(&format!(
                r#""body": {body}, "matchingRules": {{"$.body.lines[*].@@": {{}}, "$.query.size": {{}}}}"#
            )),
        ),
        (
            "v3.json",
            &pact(&format!(
                r#""body": {body}, "matchingRules": {{"body": {paths}, "query": {{"size": {{}}}}}}, "generators": {{"body": {paths}}}"#
            )),
        ),
        (
            "v4.json",
            &pact(&format!(
                r#""body": {{"content": {body}, "contentType": "application/json"}}, "matchingRules": {{"body": {variants}}}"#
            )),
        ),
    ]);
}

#[test]
fn links_callbacks_and_form_encodings_follow() {
    let definition = api("Shop", ORDER)
        .replace(
            "'201': {",
            "'201': {links: {a: {parameters: {a: '$response.body#/@@', b: '$response.body#/plant/size'}}}, ",
        )
        .replace(
            "      responses:",
            "      callbacks: {a: {'{$request.body#/@@}/size': {}}}\n      responses:",
        )
        .replace(
            "requestBody: {content: {",
            "requestBody: {content: {multipart/form-data: {schema: {$ref: '~/Order'}, encoding: {@@: {}}}, ",
        );
    assert_whole(&[WITH_API, ("api.yaml", &definition)]);
}

#[test]
fn references_lead_to_both_ends_and_other_keys_are_no_names() {
    let (definition, payload) = (api("Shop", ORDER), r#"{"$0@@": 1, "other": 2}"#);
    let library = library(&[WITH_API, ("api.yaml", &definition), ("post-orders.request.json", payload)]);
    let opened = library.open("post-orders.request.json", &spell(payload, OLD));
    let definition = library.folder.as_ref().unwrap().read("api.yaml");
    let found = |with_declarations: bool| -> Vec<String> {
        let locations = navigation::references(opened.document(), opened.cursor, with_declarations);
        let text_of = |path: &Option<_>| if path.is_some() { definition.as_str() } else { opened.text() };
        locations
            .iter()
            .map(|found| text_of(&found.path)[found.span.start() - 1..=found.span.end()].to_owned())
            .collect()
    };
    assert_eq!(found(true), ["[size]", "{size:", "\"size\""]);
    assert_eq!(found(false), ["[size]", "\"size\""]);
    assert_eq!(rename::prepare(opened.document(), opened.cursor).unwrap().1, OLD);
    assert_eq!(rename::prepare(opened.document(), opened.text().find("other").unwrap()), None);
    let tool = library.open("package.json", r#"{"properties": {"$0a": {"type": "string"}}}"#);
    assert_eq!(rename::prepare(tool.document(), tool.cursor), None);
}

#[test]
fn the_configuration_follows_a_component() {
    let config = r#"{"overrides": [{"files": ["mock/*"], "schema": "api.yaml#/components/schemas/@@"}]}"#;
    let definition = api("Shop", "Order: {$ref: '~/@@'}\n$0@@: {type: object}");
    assert_whole(&[("speclens.json", config), ("api.yaml", &definition)]);
}

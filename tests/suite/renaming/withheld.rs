//! The reasons for which a rename is refused.

use super::{WITH_API, api, assert_withheld, pact};

const ORDER: &str = "Order: {properties: {$0@@: {}, plant: {}}}";

#[test]
fn the_schemas_must_take_the_new_name() {
    for (schemas, reason) in [
        (
            "Order: {allOf: [{properties: {$0@@: {}}}, {properties: {potSize: {}}}]}",
            "line 11 of `api.yaml` already has `potSize` for the same object",
        ),
        (
            "Order: {properties: {$0@@: {}}, patternProperties: {'^pot': {type: string}}}",
            "`patternProperties` at line 11 of `api.yaml` treats the two names differently",
        ),
        (
            "Order: {properties: {$0@@: {}}, propertyNames: {pattern: '^[a-z]+$'}}",
            "`propertyNames` at line 11 of `api.yaml` treats the two names differently",
        ),
        (
            "Order: {properties: {$0@@: {}}, required: [&name @@], title: *name}",
            "line 11 of `api.yaml` shares the name through a YAML alias",
        ),
    ] {
        assert_withheld(&[WITH_API, ("api.yaml", &api("Shop", schemas))], reason);
    }
}

#[test]
fn every_file_must_be_able_to_follow() {
    let encoded =
        pact(r#""body": {"content": "{\"size\": 1}", "contentType": "application/json", "encoded": "JSON"}"#);
    let page =
        "<!-- speclens: schema api.yaml#/components/schemas/Order/properties/size -->\n```json\n1\n```\n";
    for (file, reason) in [
        (
            ("post-orders.request.json", r#"{"@@": 1, "potSize": 2}"#),
            "line 1 of `post-orders.request.json` already has `potSize` beside it",
        ),
        (
            ("post-orders.request.json", r#"{"plant": 1 "@@": "#),
            "`post-orders.request.json` has a syntax error; mend that first",
        ),
        (("pact.json", &encoded), "line 1 of `pact.json` has it in a body that is encoded as a string"),
        (
            ("a.md", page),
            "a comment in `a.md` points at `api.yaml#/components/schemas/Order/properties/size`",
        ),
    ] {
        assert_withheld(&[WITH_API, ("api.yaml", &api("Shop", ORDER)), file], reason);
    }
}

#[test]
fn a_payload_that_may_have_either_of_two_schemas_is_not_left_behind() {
    let definition = api("Shop", &format!("{ORDER}\nTwin: {{properties: {{size: {{}}, plant: {{}}}}}}"))
        .replace(
            "'201': {content: {application/json: {schema: {$ref: '~/Order'",
            "'201': {content: {application/json: {schema: {$ref: '~/Twin'",
        );
    assert_withheld(
        &[WITH_API, ("api.yaml", &definition), ("a.json", r#"{"size": 1, "plant": 2}"#)],
        "`a.json` has it too, but no schema; give that file an `operation` or a `schema` in speclens.json",
    );
}

#[test]
fn a_matcher_cannot_stand_for_both_names() {
    let schemas = "Order: {properties: {a: {properties: {$0@@: {}}}, b: {properties: {size: {}}}}}";
    let pact =
        pact(r#""body": {"a": {"@@": 1}, "b": {"size": 1}}, "matchingRules": {"body": {"$.*.size": {}}}"#);
    assert_withheld(
        &[WITH_API, ("api.yaml", &api("Shop", schemas)), ("pact.json", &pact)],
        "`$.*.size` in `pact.json` also stands for another `size`",
    );
}

#[test]
fn a_component_keeps_the_name_by_which_a_payload_selects_it() {
    let schemas = "Order: {oneOf: [{$ref: '~/@@'}], discriminator: {propertyName: kind}}\n$0@@: {properties: {kind: {}}}";
    let payload = ("post-orders.request.json", r#"{"kind": "size"}"#);
    assert_withheld(
        &[WITH_API, ("api.yaml", &api("Shop", schemas)), payload],
        "line 1 of `post-orders.request.json` selects it by its name; add `size` to the discriminator's `mapping` first",
    );
    let mapped = schemas.replace("kind}}\n", "kind, mapping: {size: @@}}}\n");
    super::assert_whole(&[WITH_API, ("api.yaml", &api("Shop", &mapped)), payload]);
}

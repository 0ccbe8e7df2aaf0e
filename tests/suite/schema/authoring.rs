//! Completion, hover, go to definition and starters from a schema.

use speclens::features::{completion, hover, navigation};

use super::{with_components, with_schema};
use crate::support::library::Library;

const ORDER: &str = "
description: An order.
type: object
required: [id, status]
properties:
  note: {type: string, description: 'Free *text*. [Run](command:quit) <img src=x>'}
  id: {type: integer, minimum: 1, description: The order's number.}
  status: {enum: [open, paid], default: open}
  gift: {type: boolean}
  payment: {oneOf: [{$ref: '#/$defs/Card'}, {$ref: '#/$defs/Bank'}]}
  lines: {type: array, items: {required: [sku], properties: {sku: {type: string}}}}
$defs:
  Card: {required: [kind, last4], properties: {kind: {const: card}, last4: {pattern: '^\\d{4}$'}}}
  Bank: {required: [kind, iban], properties: {kind: {const: bank}, iban: {type: string}}}
";

#[test]
fn members_are_offered_once_and_the_required_first() {
    let order = with_schema(ORDER);
    let labels = |name, text| order.open(name, text).labels();
    assert_eq!(labels("value.json", r#"{"id": 1, $0}"#), ["status", "note", "gift", "payment", "lines"]);
    assert_eq!(labels("value.json", r#"{"lines": [{"$0"}]}"#), ["sku"]);
    assert_eq!(labels("value.json", r#"{"payment": {$0}}"#), ["kind", "last4", "iban"]);
    assert_eq!(labels("value.json", r#"{"payment": {"kind": "bank", $0}}"#), ["iban"]);
    assert_eq!(labels("value.yaml", "id: 1\npayment:\n  kind: card\n  $0\n"), ["last4"]);
}

#[test]
fn a_member_that_one_alternative_forbids_leaves_the_others() {
    let step = with_schema(
        "oneOf: [{properties: {run: {}}, additionalProperties: false},
                 {properties: {uses: {}, with: {type: object}}, additionalProperties: false}]",
    );
    assert_eq!(step.open("value.json", r#"{"uses": "a", $0}"#).labels(), ["with"]);
    assert_eq!(step.open("value.json", "{$0}").completed("with", false), r#"{"with": {}}"#);
}

#[test]
fn no_completion_at_any_place_breaks_the_text() {
    let order = with_schema(ORDER);
    let json = "{\n  \"id\": 1,\n  \"payment\": {\"kind\": \"card\"},\n  \"lines\": [\n    {}\n  ]\n  \n}";
    let yaml = "id: 1\npayment:\n  kind: card\n  \nlines:\n- sku: a\n  \n- \nstatus: open # é\n\ngift:\n";
    let mut tried = 0;
    for (name, text) in [("value.json", json), ("value.yaml", yaml)] {
        for offset in (0..=text.len()).filter(|offset| text.is_char_boundary(*offset)) {
            let (before, after) = text.split_at(offset);
            let half_typed = order.open(name, &format!("{before}$0"));
            half_typed.labels();
            hover::hover(half_typed.document(), offset);
            let whole = order.open(name, &format!("{before}$0{after}"));
            for label in whole.labels() {
                let completed = order.open(name, &whole.completed(&label, true));
                assert_eq!(
                    completed.analysis.tree.damage(),
                    0,
                    "{label} after {before:?}:\n{}",
                    completed.text()
                );
                tried += 1;
            }
        }
    }
    assert!(tried > 100, "{tried}");
}

#[test]
fn values_come_from_lists_types_and_branches() {
    let order = with_schema(ORDER);
    let labels = |text| order.open("value.json", text).labels();
    assert_eq!(labels(r#"{"status": "$0"}"#), ["open", "paid"]);
    let empty = order.open("value.json", r#"{"id": 1, $0}"#);
    let status = completion::complete(empty.document(), empty.cursor, true).remove(0);
    assert_eq!(status.edit.text, r#""status": "${1|open,paid|}""#);
    assert_eq!(labels(r#"{"gift": $0}"#), ["true", "false"]);
    assert_eq!(labels(r#"{"payment": {"kind": "ca$0rd"}}"#), ["card", "bank"]);
    assert_eq!(labels(r#"{"lines": [$0]}"#), ["{sku}"]);
    assert_eq!(labels(r#"{"payment": $0}"#), ["Card", "Bank"]);
    assert_eq!(
        order.open("value.json", r#"{"payment": $0}"#).completed("Bank", true),
        r#"{"payment": {"kind": "bank", "iban": "TODO"}}"#
    );
}

#[test]
fn yaml_is_completed_in_block_style() {
    let order = with_schema(ORDER);
    let completed = |text, label| order.open("value.yaml", text).completed(label, true);
    assert_eq!(completed("$0", "schema.yaml"), "id: 1\nstatus: open");
    assert_eq!(completed("# An order.\n$0", "gift"), "# An order.\ngift: false");
    assert_eq!(completed("sta$0", "status"), "status: open");
    assert_eq!(completed("id: 1\npay$0\n", "payment"), "id: 1\npayment:\n  kind: card\n  last4: '0000'\n");
    assert_eq!(completed("id: 1\npayment:$0\n", "Bank"), "id: 1\npayment:\n  kind: bank\n  iban: TODO\n");
    assert_eq!(completed("lines:\n  - sku: a\n  - $0\n", "sku"), "lines:\n  - sku: a\n  - sku: TODO\n");
    assert_eq!(completed("payment:\n    i$0\nid: 1\n", "iban"), "payment:\n    iban: TODO\nid: 1\n");
    assert_eq!(completed("lines:\n  $0\n", "- {sku}"), "lines:\n  - sku: TODO\n");
    assert_eq!(completed("id: 1\n---\n$0", "gift"), "id: 1\n---\ngift: false");
    let one_or_map =
        with_schema("properties: {at: {oneOf: [{enum: [noon]}, {type: object, required: [cron]}]}}");
    assert_eq!(one_or_map.open("value.yaml", "at:\n  $0\n").labels(), ["cron"]);
    assert_eq!(completed("status: $0\n", "paid"), "status: paid\n");
}

#[test]
fn a_bound_file_starts_as_its_schema_and_as_no_spec() {
    let order = with_schema(ORDER);
    let labels = |name, text| order.open(name, text).labels();
    assert_eq!(labels("value.json", "$0"), ["schema.yaml"]);
    assert_eq!(
        labels("value.json", "{$0}"),
        ["id", "status", "note", "gift", "payment", "lines", "schema.yaml"]
    );
    assert_eq!(order.open("value.json", "$0").acted("Start a new schema.yaml document").len(), 1);
    assert_eq!(
        order.open("value.jsonl", "{\"id\": 2, \"status\": \"paid\"}\n$0").completed("schema.yaml", false),
        "{\"id\": 2, \"status\": \"paid\"}\n{\"id\": 1, \"status\": \"open\"}"
    );
    assert_eq!(with_schema("$ref: '#'").open("value.json", "$0").labels(), [""; 0]);
    let choice = with_schema("oneOf: [{title: Pot, required: [litres]}, {title: Bed, required: [rows]}]");
    assert_eq!(choice.open("value.json", "$0").labels(), ["Pot", "Bed"]);
}

#[test]
fn a_payload_that_is_not_bound_yet_is_offered_the_bodies_of_its_api() {
    let body = |name| {
        format!(
            "{{content: {{application/json: {{schema: {{required: [{name}], properties: {{{name}: {{type: integer}}}}}}}}}}}}"
        )
    };
    let api = format!(
        "openapi: 3.1.0\npaths:\n  /pots:\n    post: {{requestBody: {}, responses: {{201: {}}}}}",
        body("litres"),
        body("id")
    );
    let config = r#"{"overrides": [{"files": ["*.yaml"], "api": "api.yaml"}]}"#;
    let library = Library::with([("api.yaml", api.as_str()), ("speclens.json", config)]);
    let empty = library.open("new.yaml", "$0");
    assert_eq!(empty.labels(), ["POST /pots request", "POST /pots 201"]);
    assert_eq!(empty.completed("POST /pots 201", false), "id: 0");
}

#[test]
fn every_binding_around_a_place_has_its_say() {
    let order = with_schema(ORDER);
    let with_inner = |text, pointer, inner| {
        let mut opened = order.open("value.json", text);
        let mut binding =
            with_schema(inner).open("value.json", "1").analysis.bindings.iter().next().unwrap().clone();
        binding.node = opened.analysis.tree.root().unwrap().follow(pointer).map(|node| node.id());
        opened.analysis.bindings.push(binding);
        opened
    };
    let house_rule = "{required: [owner], properties: {note: false, gift: {const: true}}}";
    assert_eq!(
        with_inner(r#"{"id": 1, $0}"#, "", house_rule).labels(),
        ["status", "owner", "gift", "payment", "lines"]
    );
    assert_eq!(with_inner("{$0}", "", house_rule).completed("gift", false), r#"{"gift": true}"#);
    assert_eq!(with_inner(r#"{"status": "$0"}"#, "/status", "enum: [paid, void]").labels(), ["paid"]);
    let opened = with_inner(r#"{"i$0d": 1, "status": "open"}"#, "/id", "maximum: 99");
    let shown = hover::hover(opened.document(), opened.cursor).unwrap().prose.markdown();
    assert!(shown.contains("at least 1") && shown.contains("at most 99"), "{shown}");
}

#[test]
fn a_hover_has_the_description_as_text_and_the_constraints() {
    let order = with_schema(ORDER);
    let shown = |text| {
        let opened = order.open("value.json", text);
        hover::hover(opened.document(), opened.cursor).unwrap().prose.markdown()
    };
    assert_eq!(
        shown(r#"{"i$0d": 1, "status": "open"}"#),
        "**`id`** · an integer · required\n\nThe order's number.\n\nIt must be at least 1."
    );
    assert!(
        shown(r#"{"id": 1, "status": "op$0en"}"#)
            .ends_with(r#"One of `"open"` or `"paid"`. Default: `"open"`."#)
    );
    assert!(
        shown(r#"{"id": 1, "status": "open", "no$0te": ""}"#).ends_with("Free text. Run `<img` `src=x>`")
    );
}

#[test]
fn a_member_leads_to_its_declaration_in_the_branch_that_holds() {
    let order = with_schema(ORDER);
    let opened = order.open("value.json", r#"{"payment": {"ki$0nd": "bank", "iban": ""}}"#);
    let [location] = &navigation::definitions(opened.document(), opened.cursor)[..] else { panic!() };
    assert!(location.path.as_ref().unwrap().ends_with("schema.yaml"));
    assert!(ORDER[location.span.start()..].starts_with("kind: {const: bank}"));
}

#[test]
fn an_empty_file_is_offered_a_valid_starter() {
    for schema in [
        "{required: [a, b], properties: {a: {type: integer, exclusiveMinimum: 4, multipleOf: 3},
          b: {exclusiveMinimum: 0, exclusiveMaximum: 1}}}",
        "{required: [a, b, c], properties: {a: {pattern: '^[A-Z]{2}-\\d+$', minLength: 6}, b: {format: uuid},
          c: {type: string, maxLength: 2}}}",
        "{type: array, minItems: 2, uniqueItems: true, items: {enum: [x, y]}}",
        "{required: [next], properties: {next: {oneOf: [{type: object, $ref: '#'}, {type: 'null'}]}}}",
        "{required: [a], properties: {a: {const: 1}}, if: {required: [a]}, then: {required: [b]},
          dependentRequired: {a: [c]}}",
        "{type: object, oneOf: [{required: [a]}, {required: [b]}], not: {required: [b]}}",
        "{minProperties: 2, patternProperties: {'^[a-z]+$': {required: [a]}}, additionalProperties: false}",
        "{minProperties: 2, propertyNames: {enum: [en, fr]}}",
        "{type: object, minProperties: 2, additionalProperties: {type: boolean}}",
    ] {
        let library = with_components(
            "3.1.0",
            &format!("{{Value: {}}}", schema.replace("'#'", "'#/components/schemas/Value'")),
        );
        for name in ["value.json", "value.yaml"] {
            let empty = library.open(name, "$0");
            let starter = &empty.labels()[0];
            library.check(name, &empty.completed(starter, true), &[]);
        }
    }
}

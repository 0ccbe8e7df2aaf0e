//! A team's spec on the command line.

use serde_json::{Value, json};

use super::{ORDER, cents, team, with_rule};
use crate::support::folder::Folder;

fn edited(folder: &Folder, name: &str, changes: &[(&str, &str)]) {
    let edit = |text: String, (old, new): &(&str, &str)| {
        assert!(text.contains(old), "{old}");
        text.replace(old, new)
    };
    folder.write(name, changes.iter().fold(folder.read(name), edit));
}

#[test]
fn the_example_specs_and_their_documents_are_clean() {
    for (name, document) in [("nursery", "fern.json"), ("jsonapi", "plants.json")] {
        let output = team(name).run("check --format json --fail-on hint");
        assert_eq!((output.status, output.findings()), (0, vec![]), "{output:?}");
        let files = output.files();
        assert_eq!(files.iter().find(|file| file["path"] == document).unwrap()["spec"], name);
    }
}

#[test]
fn a_spec_adds_its_schema_and_rules_to_the_one_it_extends() {
    let folder = team("nursery");
    let changes = [
        ("999", "9.99"),
        ("EUR", "eur"),
        ("spring", "sprung"),
        (r#""etag": "3", "#, ""),
        ("\"price", "\"pot_size\": 1, \"price"),
    ];
    edited(&folder, "fern.json", &changes);
    assert_eq!(
        folder.findings("fern.json"),
        [
            "fern.json schema/enum /data/season",
            "fern.json nursery/camel-case /data/pot_size",
            "fern.json nursery/money-in-cents /data/price",
            "fern.json nursery/currency /data/currency",
            "fern.json envelope/missing-field /meta",
        ]
    );
    folder.run("check --fix --unsafe-fixes");
    let fixed: Value = serde_json::from_str(&folder.read("fern.json")).unwrap();
    assert_eq!(fixed["data"], json!({"season": "spring", "pot_size": 1, "price": 9.99, "currency": "EUR"}));
}

#[test]
fn json_api_is_checked_by_a_spec_in_a_file_of_its_own() {
    let folder = team("jsonapi");
    let changes = [
        (r#""id": "7""#, r#""id": 7"#),
        (r#"{ "data": { "type": "beds", "id": "2" } }"#, "{}"),
        ("shade", "type"),
    ];
    edited(&folder, "plants.json", &changes);
    assert_eq!(
        folder.findings("plants.json"),
        [
            "plants.json jsonapi/identity /data/0/id",
            "plants.json jsonapi/relationship /data/0/relationships/bed",
            "plants.json jsonapi/field-names /included/0/attributes/type",
        ]
    );
}

#[test]
fn a_spec_is_assigned_in_every_way_that_a_built_in_one_is() {
    let config = json!({
        "specs": {"acme": {"rules": {"rule": cents()}}},
        "overrides": [{"files": ["told/**"], "spec": "acme"}, {"files": ["stub.json"], "spec": "acme", "at": ["/body"]}],
    });
    let page = format!("<!-- speclens: spec acme -->\n```json\n{ORDER}\n```\n");
    let folder = Folder::new([
        ("speclens.json", &*config.to_string()),
        ("a.acme.json", ORDER),
        ("page.md", &page),
        ("plain.json", ORDER),
        ("stub.json", r#"{"price": 0.5, "body": {"price": 0.5}}"#),
        ("told/b.yaml", "price: 9.99"),
    ]);
    assert_eq!(
        folder.findings(""),
        [
            "a.acme.json acme/rule /order/price",
            "page.md acme/rule /order/price",
            "stub.json acme/rule /body/price",
            "told/b.yaml acme/rule /price",
        ]
    );
    assert_eq!(folder.findings("--spec acme plain.json"), ["plain.json acme/rule /order/price"]);
    let output = folder.run("check --spec acmi plain.json");
    assert!(output.status == 2 && output.stderr.contains("did you mean `acme`?"), "{output:?}");
}

#[test]
fn detection_reads_long_files_pages_and_lines_and_leaves_the_rest() {
    let long = format!(r#"{{"padding": "{}", "\u006frder": {{"price": 0.5}}}}"#, "x".repeat(9000));
    let folder = Folder::new([
        ("speclens.json", &*with_rule(cents())),
        ("list.json", r#"[{"order": 1, "price": 0.5}]"#),
        ("lines.jsonl", &format!("{ORDER}\n{{\"price\": 0.5}}\n")),
        ("long.json", &long),
        ("other.json", r#"{"price": 0.5}"#),
        ("page.md", &format!("```json\n{ORDER}\n```\n\n```json\n{{\"price\": 0.5}}\n```\n")),
    ]);
    assert_eq!(
        folder.findings(""),
        [
            "lines.jsonl acme/rule /order/price",
            "lines.jsonl acme/rule /price",
            "long.json acme/rule /order/price",
            "page.md acme/rule /order/price",
        ]
    );
}

#[test]
fn a_spec_is_tried_before_the_one_that_it_extends_and_keeps_its_rules() {
    let config = json!({"specs": {
        "house": {"detect": {"required": ["order"]}, "rules": {"cents": cents()}},
        "shop": {"extends": "house", "detect": {"required": ["order", "shop"]},
                 "rules": {"named": {"at": "/shop", "must": {"type": "string"}}}},
    }});
    let folder = Folder::new([
        ("speclens.json", &*config.to_string()),
        ("a.json", r#"{"shop": 1, "order": {"price": 0.5}}"#),
    ]);
    assert_eq!(folder.findings(""), ["a.json shop/named /shop", "a.json house/cents /order/price"]);
}

#[test]
fn its_rules_take_severities_exceptions_and_filters() {
    let with = |more: Value| {
        let mut config: Value = serde_json::from_str(&with_rule(cents())).unwrap();
        config.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
        Folder::new([
            ("speclens.json", &*config.to_string()),
            ("a.json", ORDER),
            ("b.json", r#"{"order": 1}"#),
        ])
    };
    let entry = |file: &str| json!([{"file": file, "rule": "acme/rule"}]);
    assert_eq!(with(json!({})).run("check").status, 1);
    assert_eq!(with(json!({"rules": {"acme/rule": "warning"}})).run("check").status, 0);
    for silent in [
        json!({"rules": {"acme/*": "off"}}),
        json!({"ignore": entry("a.json")}),
        json!({"expect": entry("a.json")}),
    ] {
        assert_eq!(with(silent).findings(""), [""; 0]);
    }
    assert_eq!(
        with(json!({"expect": entry("b.json")})).findings("b.json"),
        ["b.json config/unmet-expectation"]
    );
    assert_eq!(with(json!({})).findings("--select acme/*").len(), 1);
    assert_eq!(with(json!({})).findings("--ignore acme/rule").len(), 0);
    let output = with(json!({"rules": {"acme/rul": "off"}})).run("check --format concise");
    assert!(output.status == 2 && output.stdout.contains("did you mean `acme/rule`?"), "{output:?}");
}

#[test]
fn its_rules_are_explained_listed_and_described_in_sarif() {
    let folder = team("nursery");
    let explanation = folder.run("explain nursery/money-in-cents").stdout;
    for part in ["warning", "whole number of cents", "Fractions drift", "9.99", "999"] {
        assert!(explanation.contains(part), "{explanation}");
    }
    assert!(folder.run("explain nursery").stdout.contains("Nursery API responses"));
    assert_eq!(folder.run("rules nursery --format json").json().as_array().unwrap().len(), 3);
    edited(&folder, "fern.json", &[("999", "9.99")]);
    let sarif = folder.run("check --format sarif").json();
    let rule = &sarif["runs"][0]["tool"]["driver"]["rules"][0];
    assert_eq!(rule["id"], "nursery/money-in-cents");
    assert!(rule["help"]["markdown"].as_str().unwrap().contains("Fractions drift"));
}

#[test]
fn a_new_document_is_recognised_and_clean() {
    for name in ["nursery", "jsonapi"] {
        let folder = team(name);
        folder.write("new.json", folder.run(&format!("new {name}")).stdout);
        let output = folder.run("check --format json new.json");
        assert_eq!(
            (&output.files()[0]["spec"], output.findings()),
            (&json!(name), vec![]),
            "{}",
            folder.read("new.json")
        );
    }
}

/// Values are validated in groups, which must give what a schema for the whole document gives.
#[test]
fn a_rule_finds_what_its_schema_finds_value_by_value() {
    let values = json!([
        "", "a", "b", "a", "ab", 1, 1.5, 2, 2, true, false, null, [], [1], ["a"], [1, 1], [1, 2], {},
        {"a": 1}, {"a": "x"}, {"a": 1}, {"b": 1}, {"aId": 1}, {"aId": "x"}, {"a": 1, "b": 2}, {"b": 2, "a": 1.5},
        {"a": "1"}, {"a": [1]}, {"a": ["x"]}, {"a": 1, "b": 1}, {"a": 2, "b": 2}, {"a": 1, "b": 2},
    ]);
    let musts = [
        json!({"minLength": 2}),
        json!({"maxLength": 2, "not": {"const": "a"}}),
        json!({"maxLength": 2, "pattern": "^(a|$)"}),
        json!({"type": "integer"}),
        json!({"not": {"type": "null"}}),
        json!({"const": true}),
        json!({"enum": [[1], {"a": 1}, "a"]}),
        json!({"minItems": 1}),
        json!({"uniqueItems": true}),
        json!({"maximum": 1}),
        json!({"items": {"type": "string"}}),
        json!({"contains": {"const": 2}}),
        json!({"required": ["a"]}),
        json!({"properties": {"a": {"type": "integer"}}}),
        json!({"properties": {"b": false}}),
        json!({"properties": {"a": {"items": {"type": "string"}}}}),
        json!({"allOf": [{"properties": {"a": {"maximum": 1}}}, {"properties": {"b": {"minimum": 2}}}]}),
        json!({"patternProperties": {"Id$": {"type": "string"}}}),
        json!({"additionalProperties": {"type": "string"}}),
        json!({"propertyNames": {"maxLength": 1}}),
        json!({"unevaluatedProperties": false, "anyOf": [{"properties": {"a": {"const": 1}}}, true]}),
        json!({"if": {"properties": {"a": {"const": 1}}}, "then": {"required": ["b"]}}),
    ];
    // All in one spec, as rules that look at the same members share their groups.
    let rule = |(n, must)| (format!("r{n}"), json!({"at": "/order/*", "must": must}));
    let rules: Value = musts.iter().enumerate().map(rule).collect();
    let spec = json!({"detect": {"required": ["order"]}, "rules": rules});
    let folder = Folder::new([
        ("speclens.json", json!({"specs": {"acme": spec}}).to_string()),
        ("a.json", json!({"order": values}).to_string()),
    ]);
    let findings = folder.findings("");
    for (n, must) in musts.iter().enumerate() {
        let prefix = format!("a.json acme/r{n} /order/");
        let places = findings.iter().filter_map(|finding| finding.strip_prefix(&prefix));
        let mut found: Vec<usize> =
            places.map(|place| place.split('/').next().unwrap().parse().unwrap()).collect();
        found.dedup();
        let validator = jsonschema::validator_for(must).unwrap();
        let values = values.as_array().unwrap();
        let expected: Vec<usize> = (0..values.len()).filter(|at| !validator.is_valid(&values[*at])).collect();
        assert!(!expected.is_empty());
        assert_eq!(found, expected, "{must}");
    }
}

#[test]
fn a_text_from_stdin_gets_the_rules_of_its_spec() {
    let folder = Folder::new([("speclens.json", with_rule(cents()))]);
    assert_eq!(
        folder.pipe("check - --spec acme --format json", ORDER).findings(),
        ["- acme/rule /order/price"]
    );
}

#[test]
fn no_member_is_renamed_in_bulk_for_being_like_one_that_a_rule_requires() {
    let text = r#"{"order": {"rate": 25}}"#;
    let rule = json!({"at": "/order", "must": {"required": ["date"]}});
    let folder = Folder::new([("speclens.json", &*with_rule(rule)), ("a.json", text)]);
    assert_eq!((folder.run("check --fix --unsafe-fixes").status, &*folder.read("a.json")), (1, text));
}

#[test]
fn placeholders_that_would_nest_without_end_are_left_out() {
    let object = json!({"type": "object"});
    let fixed = |at: Value, required: &[&str]| {
        let must =
            json!({"required": required, "properties": {"a": object, "b": object, "n": {"type": "integer"}}});
        let config = with_rule(json!({"at": at, "must": must}));
        let folder = Folder::new([("speclens.json", &*config), ("a.json", r#"{"order": {"n": "1"}}"#)]);
        let status = folder.run("check --fix --unsafe-fixes").status;
        (status, folder.read("a.json").parse::<Value>().unwrap()["order"].take())
    };
    assert_eq!(fixed(json!("/order/**"), &["a"]), (1, json!({"n": 1})));
    assert_eq!(fixed(json!("/order/**"), &["a", "b"]), (1, json!({"n": 1})));
    assert_eq!(fixed(json!(["/order", "/order/a"]), &["a"]), (0, json!({"a": {"a": {}}, "n": 1})));
}

#[test]
fn a_spec_can_add_a_block_to_the_envelope() {
    let rules = json!({"trace": {"at": "", "must": {"required": ["traceId"]}}});
    let config = json!({"specs": {"acme": {"extends": "envelope", "rules": rules}}}).to_string();
    let text = crate::support::envelope(r#"{"traceId": "abc", "other": 1}"#);
    let folder = Folder::new([("speclens.json", config), ("a.acme.json", text)]);
    assert_eq!(folder.findings(""), ["a.acme.json envelope/unknown-block /other"]);
}

#[test]
fn a_member_is_known_if_detect_or_a_pointer_names_it() {
    let rule = |at: &str| json!({"at": at, "must": {"type": "string"}});
    let rules = json!({"a": rule("/trace"), "b": rule("/owner/name"), "c": rule("/**/stray")});
    let spec = json!({"extends": "envelope", "detect": {"required": ["tenant"]}, "rules": rules});
    let text = crate::support::envelope(r#"{"tenant": "t", "trace": "a", "owner": {}, "stray": "s"}"#);
    let folder =
        Folder::new([("speclens.json", json!({"specs": {"acme": spec}}).to_string()), ("a.json", text)]);
    assert_eq!(folder.findings(""), ["a.json envelope/unknown-block /stray"]);
}

#[test]
fn quotes_keep_the_spelling_and_leave_tags_and_aliases_alone() {
    let config = with_rule(json!({"at": "/order/*", "must": {"type": "string"}}));
    let rest = "  - !!int 3\n  - *n\n";
    let text = format!("n: &n 12\norder:\n  - +4712345678\n  - 0x1F\n  - 0o17\n{rest}");
    let folder = Folder::new([("speclens.json", config), ("a.yaml", text)]);
    assert!(folder.run("check --fix --unsafe-fixes").stdout.contains("Fixed 3 findings"));
    assert_eq!(
        folder.read("a.yaml"),
        format!("n: &n 12\norder:\n  - '+4712345678'\n  - '0x1F'\n  - '0o17'\n{rest}")
    );
}

#[test]
fn selecting_a_rule_that_is_declared_off_turns_it_on() {
    let config = with_rule(json!({"at": "/order", "must": {"type": "string"}, "severity": "off"}));
    let folder = Folder::new([("speclens.json", &*config), ("a.json", r#"{"order": 1}"#)]);
    assert!(folder.findings("--select acme/*").is_empty());
    assert_eq!(folder.findings("--select acme/rule"), ["a.json acme/rule /order"]);
}

#[test]
fn a_new_document_takes_a_type_from_a_rule_that_does_not_require_the_member() {
    let rule = json!({"at": "", "must": {"properties": {"order": {"type": "object"}}}});
    assert_eq!(
        Folder::new([("speclens.json", with_rule(rule))]).run("new acme").json(),
        json!({"order": {}})
    );
}

#[test]
fn a_new_document_keeps_the_rules_below_its_root() {
    let rule = json!({"at": "/order", "must": {"type": "object", "required": ["id"]}});
    let folder = Folder::new([("speclens.json", with_rule(rule))]);
    assert!(folder.run("new acme").json()["order"].get("id").is_some());
    assert!(folder.run("explain acme/rule").stdout.contains("/order"));
}

#[test]
fn no_member_is_renamed_in_bulk_for_being_like_one_that_a_rule_allows() {
    let rule =
        json!({"at": "/order", "must": {"properties": {"colour": true}, "additionalProperties": false}});
    let text = r#"{"order": {"colours": 1}}"#;
    let folder = Folder::new([("speclens.json", &*with_rule(rule)), ("a.json", text)]);
    assert_eq!((folder.run("check --fix --unsafe-fixes").status, &*folder.read("a.json")), (1, text));
}

//! The committed schemas, applied by an independent validator.

use serde_json::{Value, json};
use speclens::syntax::{self, Format, Kind, Node};

use crate::examples;
use crate::support::library::Library;
use crate::support::{UUID, envelope, fixtures, repository};

fn accepts(spec: &str, document: &Value) -> bool {
    let schema = std::fs::read_to_string(repository().join(format!("schemas/{spec}.schema.json"))).unwrap();
    let validator = jsonschema::draft202012::options()
        .should_validate_formats(true)
        .build(&serde_json::from_str(&schema).unwrap());
    validator.unwrap().is_valid(document)
}

/// OpenAPI, Pact and bound values have none here.
fn has_schema(rule: &speclens::rules::Rule) -> bool {
    !["openapi", "api", "schema"].contains(&rule.group())
}

pub fn to_json(name: &str, text: &str) -> Value {
    fn convert(node: Node<'_>) -> Value {
        match node.kind() {
            Kind::Object => node.members().map(|member| (member.key(), convert(member))).collect(),
            Kind::Array => node.elements().map(convert).collect(),
            Kind::String => node.scalar().into(),
            _ => serde_json::from_str(node.scalar()).unwrap_or_default(),
        }
    }
    if name.ends_with(".yaml") {
        convert(syntax::read_str(text, Format::Yaml).root().unwrap())
    } else {
        serde_json::from_str(text).unwrap()
    }
}

#[test]
fn valid_fixtures_starters_and_right_examples_are_accepted() {
    let starters = speclens::specs::starters().map(|starter| ("new.json".to_owned(), starter.text()));
    let examples = examples::rules()
        .filter(|rule| has_schema(rule))
        .map(|rule| examples::project(rule, &rule.right).remove(0))
        .map(|(name, bytes)| (name, String::from_utf8(bytes).unwrap()));
    for (name, text) in fixtures("fixtures/valid").into_iter().chain(starters).chain(examples) {
        let (spec, mut document) =
            (Library::default().open(&name, &text).spec().unwrap(), to_json(&name, &text));
        assert!(accepts(spec, &document), "{name}: {text}");
        if document.is_object() {
            document["$schema"] = format!("{spec}.schema.json").into();
            assert!(accepts(spec, &document), "{name} with $schema: {text}");
        }
    }
}

#[test]
fn what_is_only_a_warning_is_accepted() {
    for rule in examples::rules().filter(|rule| rule.severity < speclens::rules::Severity::Error) {
        if !has_schema(rule) {
            continue;
        }
        let (name, bytes) = examples::project(rule, &rule.wrong).remove(0);
        let spec = if rule.group() == "config" { "speclens" } else { rule.group() };
        assert!(accepts(spec, &to_json(&name, &String::from_utf8(bytes).unwrap())), "{}", rule.id);
    }
}

#[test]
fn wrong_examples_of_structural_rules_are_rejected() {
    let structural = [
        "envelope: missing-block unknown-block missing-field field-type identity-extra identity-status data-relationship",
        "envelope: related-shape related-attributes server-time permission-flag action-method",
        "jello: layout-shape property-entry fingerprint-format entity-uuid entity-shape",
        "collection: missing-wrapper missing-field field-type uri template-source method error-code error-class",
        "papinet: empty-string empty-array timestamp date-time camel-case",
        "ujg: document-form items reserved-key timestamp extension-reserved-name journey-ref",
        "config: unknown-key invalid-value",
    ];
    for (group, names) in structural.map(|line| line.split_once(": ").unwrap()) {
        for rule in names
            .split(' ')
            .map(|name| speclens::project::catalogue::find(&format!("{group}/{name}")).unwrap())
        {
            let document = serde_json::from_slice(&examples::project(rule, &rule.wrong)[0].1).unwrap();
            assert!(!accepts(if group == "config" { "speclens" } else { group }, &document), "{}", rule.id);
        }
    }
}

#[test]
fn other_broken_structures_are_rejected() {
    let key = "AAAAAAAAAAAAAAAAAAAAAAAAAAA=";
    let mut empty_meta: Value = serde_json::from_str(&envelope("{}")).unwrap();
    empty_meta["meta"] = json!({});
    for (spec, document) in [
        ("envelope", empty_meta),
        ("jello", json!({key: ["A"], "BBBBBBBBBBBBBBBBBBBBBBBBBBA=": ["B"]})),
        ("jello", json!({UUID: []})),
        ("papinet", json!([])),
        ("papinet", json!({"id": "R-1042"})),
        ("ujg", json!({"type": "UJGDocument"})),
        ("ujg", json!({"type": "UJGDocument", "items": [1]})),
    ] {
        assert!(!accepts(spec, &document), "{document}");
    }
}

#[test]
fn the_papinet_schema_and_check_agree_on_timestamps() {
    let library = Library::default();
    for (time, is_right) in [
        ("2026-03-14T09:30:00.25Z", true),
        ("2026-03-14T09:30Z", true),
        ("2026-03-14T09Z", true),
        ("2026-03-14t09:30:00Z", true),
        ("20260314T093000,5Z", true),
        ("2026-W11-6T09:30Z", true),
        ("2026-073T09:30Z", true),
        ("2026-03-14T09:30:00+01:00", false),
        ("2026-03-14T09:30", false),
        ("2026-03-14", false),
    ] {
        let document = json!({"woundTimestamp": time});
        assert_eq!(
            library.open("a.papinet.json", &document.to_string()).findings.is_empty(),
            is_right,
            "{time}"
        );
        assert_eq!(accepts("papinet", &document), is_right, "{time}");
    }
}

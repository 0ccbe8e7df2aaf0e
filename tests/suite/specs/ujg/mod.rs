mod drawing;
mod journeys;
mod json_ld;

use speclens::rules::Applicability;

use crate::support::library::{self, Library, fixed};

#[track_caller]
fn check(members: &str, expected: &[&str]) {
    let expected: Vec<String> = expected.iter().map(|line| format!("ujg/{line}")).collect();
    library::check(
        "a.ujg.json",
        &format!("{{{members}}}"),
        &expected.iter().map(String::as_str).collect::<Vec<_>>(),
    );
}

#[test]
fn a_document_is_a_typed_object_or_a_bundle() {
    check(r#""id": "a""#, &["document-form"]);
    library::check("a.ujg.json", "7", &["ujg/document-form"]);
    library::check(
        "a.json",
        r#"[{"type": "Journey", "id": "a", "name": 1}]"#,
        &["ujg/document-form", "ujg/reserved-key /0/name"],
    );
    check(r#""type": "UJGDocument", "items": []"#, &[]);
    check(r#""type": "UJGDocument""#, &["items"]);
    check(r#""type": "UJGDocument", "items": {}"#, &["items /items"]);
    check(r#""type": "UJGDocument", "items": [1, {}]"#, &["items /items/0", "items /items/1"]);
    check(r#""type": "Journey", "items": [1, {}]"#, &[]);
}

#[test]
fn reserved_keys_count_in_typed_objects_only() {
    for (key, value) in [
        ("id", r#""""#),
        ("version", "1.10"),
        ("name", "null"),
        ("description", "[]"),
        ("extensions", "[]"),
        ("@context", "1"),
    ] {
        check(
            &format!(r#""type": "A", "x": [{{"type": "B", "{key}": {value}}}]"#),
            &[&format!("reserved-key /x/0/{key}")],
        );
        check(&format!(r#""type": "A", "x": [{{"{key}": {value}}}, {{"type": 1, "{key}": {value}}}]"#), &[]);
    }
    check(r#""type": """#, &["reserved-key /type"]);
    check(r#""type": "A", "name": "", "@context": []"#, &[]);
    assert_eq!(
        fixed("a.ujg.json", r#"{"type": "A", "version": 1.10}"#),
        r#"{"type": "A", "version": "1.10"}"#
    );
}

#[test]
fn times_are_real_and_have_a_zone() {
    check(r#""type": "A", "createdAt": "2026-03-14T09:30:00.5-05:30", "seenAt": "noon""#, &[]);
    for time in [
        r#""2026-03-14T09:30:00""#,
        r#""2026-13-01T00:00:00Z""#,
        r#""2026-03-14""#,
        r#""2026-03-14T09:30:00+0200""#,
        "0",
    ] {
        check(&format!(r#""type": "A", "updatedAt": {time}"#), &["timestamp /updatedAt"]);
    }
}

#[test]
fn only_typed_objects_define_ids() {
    check(
        r#""type": "UJGDocument", "items": [{"type": "A", "x": {"y": [{"type": "B", "id": "a"}]}}], "id": "a""#,
        &["duplicate-id /id"],
    );
    check(
        r#""type": "A", "id": "a", "x": {"id": "a"}, "journeyRef": {"id": "a", "version": "1"}, "extensions": {"a.b": {"type": "A", "id": "a"}}"#,
        &[],
    );
    library::check("a.jsonl", &"{\"type\": \"Journey\", \"id\": \"a\"}\n".repeat(2), &[]);
}

#[test]
fn extensions_are_namespaced() {
    check(
        r#""type": "A", "extensions": {"com.example.a-b": {"id": 1}, "https://example.org/é#x": 1, "urn:x:y": 1, "example.org/tool": 1}"#,
        &[],
    );
    check(
        r#""type": "A", "extensions": {"@context": 1, "tool": 1, "a.": 1}"#,
        &[
            "extension-reserved-name /extensions/@context",
            "extension-namespace /extensions/tool",
            "extension-namespace /extensions/a.",
        ],
    );
}

#[test]
fn references_are_strings_that_some_file_defines() {
    check(r#""type": "A", "journeyRef": "a""#, &["journey-ref /journeyRef"]);
    check(
        r#""type": "A", "id": "a", "journeyRef": {"id": "a", "version": "", "note": 1}"#,
        &["journey-ref /journeyRef/version"],
    );
    check(r#""type": "A", "period": {"from": 1, "to": "then"}"#, &[]);
    check(
        r#""type": "A", "id": "a", "to": {"type": "B", "id": "a"}"#,
        &["reference-type /to", "duplicate-id /to/id"],
    );
    let library = Library::of_valid_fixtures();
    let session = |id: &str, version: &str| {
        format!(r#"{{"type": "A", "journeyRef": {{"id": "{id}", "version": "{version}"}}}}"#)
    };
    library.check("a.json", &session("urn:nursery:repot", "2"), &[]);
    library.check(
        "a.json",
        &session("urn:nursery:repot", "3"),
        &["ujg/unresolved-reference /journeyRef/version"],
    );
    assert_eq!(
        library.open("a.json", &session("urn:nursery:reopt", "2")).settled(Applicability::Manual),
        session("urn:nursery:repot", "2")
    );
}

#[test]
fn another_version_of_an_id_is_not_shared() {
    let library = Library::of_valid_fixtures();
    library.check("a.json", r#"{"type": "Journey", "id": "urn:nursery:repot", "version": "3"}"#, &[]);
    library.check(
        "a.json",
        r#"{"type": "Journey", "id": "urn:nursery:repot", "version": "2"}"#,
        &["ujg/shared-id /id"],
    );
}

#[test]
fn a_type_decides_for_the_wire_edition() {
    check(r#""type": "Journey", "nodes": [{"@id": 1}]"#, &[]);
}

#[test]
fn a_page_may_show_an_id_that_a_file_defines() {
    let page = "```json\n{\"type\": \"Journey\", \"id\": \"urn:nursery:repot\", \"version\": \"2\"}\n```\n";
    assert_eq!(Library::of_valid_fixtures().open("a.md", page).spec(), Some("ujg"));
    Library::of_valid_fixtures().check("a.md", page, &[]);
}

#[test]
fn the_ids_of_another_spec_in_the_same_page_are_not_judged() {
    let envelope = crate::support::envelope(r#"{"related": {"pot": {"id": "7", "type": "pot"}}}"#);
    let page =
        format!("```json\n{{\"type\": \"Journey\", \"id\": \"a\"}}\n```\n\n```json\n{envelope}\n```\n");
    library::check("a.md", &page, &[]);
}

#[test]
fn a_guess_is_never_applied_in_bulk() {
    let library = Library::of_valid_fixtures();
    for text in [
        r#"{"type": "Journey", "id": "urn:shop:step-1", "transitions": [{"to": "urn:shop:step-3"}]}"#,
        r#"{"type": "Journey", "id": "urn:shop:basket", "startState": "urn:shop:baskte"}"#,
        r#"{"type": "A", "journeyRef": {"id": "urn:nursery:repot", "version": "3"}}"#,
        r#"{"id": "urn:ujg:state:basket"}"#,
    ] {
        let opened = library.open("a.json", text);
        assert_eq!(opened.settled(Applicability::Unsafe), text);
        assert_ne!(opened.settled(Applicability::Manual), text);
    }
}

#[test]
fn a_bundle_that_lacks_only_its_type_gets_that_one() {
    for members in [
        r#""@context": "https://ujg.example/context", "items": []"#,
        r#""@context": "https://ujg.specs.openuji.org/context.jsonld", "items": []"#,
        r#""items": [{"type": "Journey", "id": "a"}]"#,
    ] {
        let text = format!("{{{members}}}");
        library::check("a.json", &text, &["ujg/document-form"]);
        assert_eq!(fixed("a.json", &text), format!(r#"{{"type": "UJGDocument", {members}}}"#));
    }
}

#[test]
fn yaml_is_recognised_as_json_is() {
    library::check("a.yaml", "type: Journey\nid: a\nversion: 2\n", &["ujg/reserved-key /version"]);
    let json_ld =
        "'@context': https://ujg.specs.openuji.org/ed/ns/context.jsonld\n'@graph':\n- '@type': State\n";
    library::check("a.yaml", json_ld, &["ujg/newer-edition /@graph", "ujg/items /@graph/0"]);
}

#[test]
fn other_formats_are_not_taken_for_ujg() {
    for (name, text) in [
        ("a.json", r#"{"id": "ujg-tools", "name": "tools", "version": "1"}"#),
        ("a.json", r#"{"id": "https://code.example/ujg-tools", "type": "module"}"#),
        ("a.json", r#"{"id": 12, "line": "5", "journeyRef": null}"#),
        ("a.json", r#"{"line": "5", "journeyRef": {"href": "/journeys/7"}}"#),
        ("a.json", r#"[{"id": 1, "type": "Journey"}, {"id": 2, "type": "Puzzle"}]"#),
        ("a.json", r#"{"items": [{"id": 1, "type": "Journey"}]}"#),
        ("a.json", r#"{"@context": "https://schema.org", "@graph": [{"@type": "Journey", "@id": "a"}]}"#),
        ("x.ujg.yaml", "ujgTarget: draft\njourneys:\n  repot:\n    states: {choose: {label: Choose}}\n"),
    ] {
        assert_eq!(Library::default().open(name, text).spec(), None, "{text}");
    }
}

#[test]
fn strict_mode_is_opt_in() {
    let text = r#"{"$schema": "x", "type": "Journey", "id": "a", "items": [], "owner": {"free": 1}}"#;
    library::check("a.json", text, &[]);
    Library::with([("speclens.json", r#"{"rules": {"ujg/unknown-member": "error"}}"#)]).check(
        "a.json",
        text,
        &["ujg/unknown-member /owner"],
    );
}

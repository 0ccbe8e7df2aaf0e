//! Documents that lie inside another file's structure.

use crate::support::envelope;
use crate::support::folder::Folder;
use crate::support::library::{Library, check, fixed};

fn faulty() -> String {
    envelope(r#"{"identity": {"id": "1", "type": "plant", "displayName": "Fern", "status": "Active"}}"#)
}

fn at(pointers: &str, spec: &str) -> Library {
    Library::with([(
        "speclens.json",
        format!(r#"{{"overrides": [{{"files": ["*"], {spec} "at": {pointers}}}]}}"#),
    )])
}

#[test]
fn a_whole_envelope_is_found_in_any_wrapper_and_the_wrapper_is_not_judged() {
    let padding = format!(r#"{{"note": "{}", "body": @}}"#, "x".repeat(10_000));
    for (wrapper, pointer) in [
        (r#"{"data": @}"#, "/data"),
        (r#"{"items": [@], "page": 1, "page": 2, /* more */}"#, "/items/0"),
        (r#"{"request": {"url": "/a"}, "response": {"status": 200, "jsonBody": @}}"#, "/response/jsonBody"),
        (
            r#"{"consumer": {"name": "a"}, "provider": {"name": "b"}, "interactions": [{"request": {"method": "GET", "path": "/a"}, "response": {"status": 200, "body": @}}]}"#,
            "/interactions/0/response/body",
        ),
        (&padding, "/body"),
    ] {
        let text = wrapper.replace('@', &faulty());
        check("a.json", &text, &[&format!("envelope/identity-status {pointer}/identity/status")]);
        assert_eq!(fixed("a.json", &text), text.replace("Active", "active"));
    }
}

#[test]
fn less_than_a_whole_envelope_is_not_looked_for() {
    let schema = r#"{"properties": {"identity": {"type": "object"}, "data": {}, "related": {}, "meta": {}, "actions": {}}}"#;
    for text in [format!(r#"{{"body": {}}}"#, faulty().replace("\"related\": {},", "")), schema.to_owned()] {
        assert_eq!(Library::default().open("a.json", &text).spec(), None);
    }
}

#[test]
fn at_says_where_the_documents_are() {
    let (body, list) = (r#"{"Bad": 1}"#, r#"[{"Bad": 1}, {"good": 1}]"#);
    let text =
        format!(r#"{{"Outer": 1, "a/b": {body}, "items": {list}, "deep": {{"er": {{"body": {body}}}}}}}"#);
    for (pointers, expected) in [
        (r#"["/a~1b"]"#, &["/a~1b/Bad"][..]),
        (r#"["/items/*", "/items/0"]"#, &["/items/0/Bad"]),
        (r#"["/**/body", "/a~1b"]"#, &["/a~1b/Bad", "/deep/er/body/Bad"]),
    ] {
        let expected: Vec<String> = expected.iter().map(|at| format!("papinet/camel-case {at}")).collect();
        assert_eq!(at(pointers, r#""spec": "papinet","#).open("a.json", &text).summary(), expected);
    }
}

#[test]
fn at_alone_leaves_the_spec_to_the_content() {
    let text = "stubs:\n  - body: {compactcollection: {error: 1}}\n  - body: {other: 1}\n";
    let library = at(r#"["/stubs/*/body"]"#, "");
    let opened = library.open("a.yaml", text);
    assert_eq!((opened.spec(), opened.analysis.documents.len()), (Some("collection"), 1));
    assert!(opened.summary().iter().any(|found| found.ends_with("/stubs/0/body/compactcollection/error")));
}

#[test]
fn a_document_at_a_pointer_is_a_root_for_rules_and_completion() {
    let library = at(r#"["/body"]"#, r#""spec": "envelope","#);
    let partial = faulty().replace("Active", "active").replace("\"related\": {},", "$0");
    let opened = library.open("a.json", &format!(r#"{{"body": {partial}}}"#));
    assert_eq!(opened.summary(), ["envelope/missing-block /body"]);
    assert_eq!(opened.labels(), ["related"]);
    assert_eq!(library.open("a.json", r#"{"body": {}, $0}"#).labels(), [""; 0]);
}

#[test]
fn a_pointer_that_is_none_is_a_mistake_in_the_configuration() {
    let config = r#"{"overrides": [{"files": ["*"], "spec": "envelope", "at": ["body"]}]}"#;
    let output = Folder::new([("speclens.json", config), ("a.json", "{}")]).run("check");
    assert!(output.status == 2 && (output.stdout + &output.stderr).contains("`/`"));
}

#[test]
fn a_file_in_which_at_finds_nothing_is_not_passed_in_silence() {
    let library = at(r#"["/respones/body"]"#, r#""spec": "envelope","#);
    let opened = library.open("a.json", &format!(r#"{{"response": {{"body": {}}}}}"#, faulty()));
    assert!(opened.messages().concat().contains("`/respones/body`"), "{:?}", opened.messages());
}

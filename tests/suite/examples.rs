//! Runs the wrong and the right example of every rule.

use speclens::project::catalogue;
use speclens::rules::{Applicability, Rule, Severity};

use crate::support::envelope;
use crate::support::folder::Folder;
use crate::support::library::Library;

const PLANTS_API: &str = "
openapi: 3.1.0
paths:
  /plants/{id}:
    parameters: [{name: id, in: path, schema: {type: integer}}]
    get: {responses: {200: {content: {application/json: {schema: {properties: {id: {}, name: {}}}}}}, 404: {}}}
    delete: {responses: {204: {}}}
";

/// The files in which an example stands, the first being the example itself made whole.
pub fn project(rule: &Rule, example: &str) -> Vec<(String, Vec<u8>)> {
    let example = example
        .replace("<51 numbers>", &["1"; 51].join(","))
        .replace("<257 nested lists>", &("[".repeat(257) + &"]".repeat(257)))
        .replace("<an id that another file defines>", "urn:shop:repot");
    if rule.group() == "schema" {
        return bound_project(&example);
    }
    let (name, text) = match rule.group() {
        "config" => ("speclens.json".to_owned(), example),
        "json" => ("x.papinet.json".to_owned(), example),
        "envelope" if rule.id == "envelope/missing-block" => ("x.envelope.json".to_owned(), example),
        "envelope" => ("x.envelope.json".to_owned(), envelope(&example)),
        "collection" if rule.id != "collection/missing-wrapper" => {
            ("x.collection.json".to_owned(), format!(r#"{{"compactcollection": {example}}}"#))
        }
        "papinet" if rule.language() == "yaml" => {
            ("x.papinet.yaml".to_owned(), format!("openapi: 3.1.0\n{example}\n"))
        }
        "openapi" if rule.id == "openapi/unresolved-ref" => {
            ("api.yaml".to_owned(), format!("openapi: 3.1.0\n{example}\n"))
        }
        "openapi" if example.starts_with("components") => {
            ("x.papinet.yaml".to_owned(), format!("openapi: 3.1.0\n{example}\n"))
        }
        "openapi" => ("x.papinet.yaml".to_owned(), example + "\n"),
        "api" if rule.id == "api/unbound-payload" => ("x.json".to_owned(), example),
        "api" => ("x.json".to_owned(), format!(r#"{{"consumer": {{}}, "interactions": [{example}]}}"#)),
        group => (format!("x.{group}.json"), example),
    };
    let bytes = match text.split_once("<the byte E9>") {
        Some((before, after)) => [before.as_bytes(), &[0xE9], after.as_bytes()].concat(),
        None if text.contains("<saved as UTF-16>") => {
            text.encode_utf16().flat_map(u16::to_le_bytes).collect()
        }
        None => text.into_bytes(),
    };
    let beside: &[(&str, &str)] = match &*rule.id {
        "ujg/shared-id" => {
            &[("other.json", r#"{"type": "Journey", "id": "urn:shop:repot", "version": "1"}"#)]
        }
        "ujg/unresolved-import" => &[("states.jsonld", r#"{"@graph": []}"#)],
        "ujg/unknown-member" => &[("speclens.json", r#"{"rules": {"ujg/unknown-member": "warning"}}"#)],
        "config/unmet-expectation" | "config/unused-ignore" => &[
            ("valid.json", r#"{"type": "Journey", "id": "a"}"#),
            ("twice.json", r#"{"type": "Journey", "id": "b", "x": 1, "x": 2}"#),
        ],
        "config/no-document" => &[("stub.json", r#"{"body": {"type": "Journey", "id": "a"}}"#)],
        "config/unresolved-binding" => &[("order.schema.json", r#"{"type": "object"}"#)],
        "openapi/unresolved-ref" => {
            &[("speclens.json", r#"{"overrides": [{"files": ["*.mock"], "api": "api.yaml"}]}"#)]
        }
        _ if rule.group() == "api" => &[
            ("api.yaml", PLANTS_API),
            (
                "speclens.json",
                r#"{"rules": {"api/unbound-payload": "warning"}, "overrides": [{"files": ["x.json"], "api": "api.yaml"}]}"#,
            ),
        ],
        _ => &[],
    };
    std::iter::once((name, bytes))
        .chain(beside.iter().map(|(name, text)| (name.to_string(), text.as_bytes().to_vec())))
        .collect()
}

/// The example's first line is its schema, which becomes that of an API's body.
fn bound_project(example: &str) -> Vec<(String, Vec<u8>)> {
    let schema = example.lines().next().unwrap().strip_prefix("# schema: ").unwrap();
    let api = "openapi: 3.1.0\ncomponents: {schemas: {X: {$ref: schema.yaml}}}";
    let config = r#"{"overrides": [{"files": ["x.yaml"], "schema": "api.yaml#/components/schemas/X"}]}"#;
    [("x.yaml", example), ("schema.yaml", schema), ("api.yaml", api), ("speclens.json", config)]
        .map(|(name, text)| (name.to_owned(), text.into()))
        .into()
}

pub fn rules() -> impl Iterator<Item = &'static Rule> {
    // A panic has no example; the protocol tests cause one.
    catalogue::rules().filter(|rule| rule.id != "json/internal-error")
}

#[test]
fn a_wrong_example_breaks_its_rule_and_no_other() {
    for rule in rules() {
        // A broken schema is reported in the definition too.
        let paths = if rule.group() == "schema" { "x.yaml" } else { "" };
        let findings = Folder::new(project(rule, &rule.wrong)).findings(paths);
        let rules: Vec<&str> = findings.iter().map(|finding| finding.split(' ').nth(1).unwrap()).collect();
        let others = rules
            .iter()
            .filter(|id| **id != rule.id && !(rule.group() == "config" && **id == "json/duplicate-key"));
        let is_grave = |id: &&&str| catalogue::find(id).unwrap().severity >= Severity::Warning;
        assert!(
            rules.contains(&&*rule.id) && others.filter(is_grave).count() == 0,
            "{}: {findings:?}",
            rule.id
        );
    }
}

#[test]
fn a_right_example_has_no_error_or_warning() {
    for rule in rules() {
        let output = Folder::new(project(rule, &rule.right)).run("check --fail-on warning --format concise");
        assert!(output.status == 0 && !output.stdout.contains(&*rule.id), "{}: {output:?}", rule.id);
    }
}

#[test]
fn a_rule_that_promises_a_fix_mends_its_example() {
    // That rule's fix is for a nested layout, which an example of one file has no room to define.
    for rule in rules().filter(|rule| !rule.fixes.is_empty() && rule.id != "jello/entity-value") {
        let mut files = project(rule, &rule.wrong)
            .into_iter()
            .map(|(name, bytes)| (name, String::from_utf8(bytes).unwrap()));
        let (name, text) = files.next().unwrap();
        let library = Library::with(files);
        let opened = library.open(&name, &text);
        opened.check_fixes();
        let after = opened.changed_to(opened.settled(Applicability::Manual));
        assert!(
            after.findings.iter().all(|finding| finding.rule.id != rule.id),
            "{}: {}",
            rule.id,
            after.text()
        );
    }
}

#[test]
fn every_starter_is_recognised_and_clean() {
    for starter in speclens::specs::starters() {
        let folder = Folder::empty();
        folder.write("new.json", folder.run(&format!("new {}", starter.kind)).stdout);
        // That note is about speclens, and not about the document.
        let files = folder.run("check --format json --ignore ujg/newer-edition").files();
        assert!(
            starter.kind.starts_with(files[0]["spec"].as_str().unwrap())
                && files[0]["diagnostics"] == serde_json::json!([]),
            "{files:?}"
        );
    }
}

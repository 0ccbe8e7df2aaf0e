//! What `check` does with a page that is found, named, or covered by the configuration.

use serde_json::Value;

use super::{faulty, fenced, prefixed};
use crate::support::folder::Folder;
use crate::support::repository;

fn page() -> String {
    format!("# Ferns\n\n{}", prefixed("- ", "  ", &fenced("json", &faulty())))
}

fn with_config(config: &str) -> Folder {
    Folder::new([("docs/a.md", page().as_str()), ("speclens.json", config)])
}

fn first_finding(folder: &Folder, arguments: &str) -> Value {
    folder.run(&format!("check --format json {arguments}")).files()[0]["diagnostics"][0].clone()
}

#[test]
fn a_page_that_is_named_gives_errors_and_is_fixed() {
    for (config, path) in [("{}", "docs/a.md"), (r#"{"overrides": [{"files": ["docs/*.md"]}]}"#, "docs")] {
        let folder = with_config(config);
        assert_eq!(first_finding(&folder, path)["severity"], "error");
        assert_eq!(folder.run(&format!("check {path}")).status, 1);
        assert_eq!(folder.run(&format!("check --fix --unsafe-fixes {path}")).status, 0);
        assert_eq!(folder.read("docs/a.md"), page().replace("Active", "active"));
    }
}

#[test]
fn the_report_shows_the_line_as_the_page_has_it() {
    let folder = Folder::new([("a.md", prefixed("> ", "> ", &fenced("json", &faulty())))]);
    let report = folder.run("check").stdout;
    assert!(report.contains("a.md:7:17") && report.contains(">     \"status\": \"Active\""), "{report}");
}

#[test]
fn a_page_without_a_document_is_neither_listed_nor_counted() {
    let folder = Folder::new([("a.json", faulty())]);
    let before = folder.run("check");
    folder.write("README.md", fenced("json", "{oops") + &fenced("sh", "curl localhost/x -d '{'"));
    folder.write("latin.md", b"# F\xe4rne\n");
    let after = folder.run("check");
    assert_eq!((before.stdout, before.stderr), (after.stdout, after.stderr));
    assert_eq!(folder.run("check --format json").files().len(), 1);
}

#[test]
fn a_spec_for_a_folder_is_not_forced_on_its_readme() {
    let folder = with_config(r#"{"overrides": [{"files": ["docs/**"], "spec": "papinet"}]}"#);
    folder.write("docs/a.md", fenced("json", r#"{"Bad": 1}"#));
    folder.write("docs/a.json", "{}");
    assert_eq!([folder.findings(""), folder.findings("--spec papinet docs")].concat(), [""; 0]);
    assert_eq!(folder.findings("--spec papinet docs/a.md"), ["docs/a.md papinet/camel-case /Bad"]);
    folder.write("speclens.json", r#"{"overrides": [{"files": ["docs/*.md"], "spec": "papinet"}]}"#);
    assert_eq!(folder.findings(""), ["docs/a.md papinet/camel-case /Bad"]);
}

#[test]
fn a_suppression_tells_two_documents_apart() {
    let line = faulty().replace('\n', "");
    for (name, text) in [("a.md", fenced("json", &line).repeat(2)), ("a.jsonl", format!("{line}\n{line}\n"))]
    {
        let config = |document: usize| {
            format!(
                r#"{{"ignore": [{{"file": "{name}", "rule": "envelope/identity-status", "document": {document}}}]}}"#
            )
        };
        let folder = Folder::new([(name, text), ("speclens.json", config(1))]);
        let found = folder.run("check --format json").files()[0]["diagnostics"].clone();
        assert_eq!(found.as_array().unwrap().len(), 1);
        assert_eq!(found[0]["start"]["line"], if name == "a.md" { 5 } else { 2 });
        folder.write("speclens.json", config(3));
        assert!(folder.run("check").stdout.contains("in document 3 of this file, but there is none"));
    }
}

#[test]
fn our_own_docs_pass() {
    let output = Folder::empty().run(&format!("check --format json {}", repository().join("docs").display()));
    assert_eq!(output.status, 0, "{output:?}");
    // The rule pages show wrong examples on purpose. The manual does not.
    let in_manual = |found: &&String| !found.replace('\\', "/").contains("docs/rules/");
    assert_eq!(output.findings().iter().filter(in_manual).collect::<Vec<_>>(), [""; 0]);
    assert!(!output.files().is_empty());
}

#[test]
fn a_page_that_is_only_found_gives_warnings_and_is_not_fixed() {
    let folder = Folder::new([("docs/a.md", page())]);
    for arguments in ["docs", "--as-found docs/a.md"] {
        let found = first_finding(&folder, arguments);
        assert_eq!(found["severity"], "warning");
        assert_eq!((&found["start"]["line"], &found["start"]["column"]), (&9.into(), &17.into()));
        assert_eq!(found["fix"], Value::Null);
        assert_eq!(folder.run(&format!("check --fix --unsafe-fixes {arguments}")).status, 0);
        assert_eq!(folder.read("docs/a.md"), page());
    }
}

#[test]
fn a_baseline_does_not_hide_the_same_fault_in_a_new_block() {
    let fence = fenced("json", &faulty());
    let folder = Folder::new([("a.md", &fence)]);
    folder.run("check --add-ignores");
    assert_eq!(folder.findings(""), [""; 0]);
    folder.write("a.md", fenced("json", "{}") + &fence);
    assert_eq!(folder.findings(""), [""; 0]);
    folder.write("a.md", fence.repeat(2));
    assert_eq!(folder.findings("").len(), 2, "{}", folder.read("speclens.json"));
}

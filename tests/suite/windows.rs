//! Places that only Windows has. `tests/windows/run` provides them.

use serde_json::{Value, json};

use crate::support::client::{Client, pull_capabilities};
use crate::support::folder::Folder;

const DEFINES: &str = r#"{"type": "CompositeState", "id": "urn:a"}"#;
const USES: &str = r#"{"type": "Journey", "id": "urn:b", "startState": "urn:a"}"#;

/// `variable` names a root whose files the test may overwrite.
fn repository_is_indexed_at(variable: &str) {
    let mut folder = Folder::empty();
    folder.root = std::env::var_os(variable).unwrap_or_else(|| panic!("{variable} is not set")).into();
    assert_eq!(folder.root.parent(), None);
    for (name, text) in [(".git/HEAD", ""), ("states/a.json", DEFINES), ("journeys/b.json", USES)] {
        folder.write(name, text);
    }
    let report = folder.run(&format!("check --format json {}", folder.path("journeys/b.json").display()));
    assert_eq!((report.files().len(), report.findings()), (1, Vec::new()));

    let mut client = Client::start(folder, pull_capabilities());
    client.open("journeys/b.json", USES);
    client.wait_for_index();
    assert_eq!(client.pull("journeys/b.json"), [Value::Null; 0]);
    let edit = client.at("textDocument/rename", "journeys/b.json", "urn:a", json!({"newName": "urn:apple"}));
    let mut edited: Vec<&str> = edit["changes"].as_object().unwrap().keys().map(String::as_str).collect();
    edited.sort();
    assert_eq!(edited, [client.uri("journeys/b.json"), client.uri("states/a.json")]);
}

#[test]
#[ignore = "needs SPECLENS_SPARE_DRIVE"]
fn a_repository_at_the_root_of_a_drive_is_indexed() {
    repository_is_indexed_at("SPECLENS_SPARE_DRIVE");
}

#[test]
#[ignore = "needs SPECLENS_SPARE_SHARE"]
fn a_repository_at_the_root_of_a_share_is_indexed() {
    repository_is_indexed_at("SPECLENS_SPARE_SHARE");
}

//! Which schema a body is checked against.

mod corpus;
mod dialects;
mod editing;
mod exchanges;
mod fixes;
mod guessing;
mod overlap;
mod pages;
mod told;

use serde_json::Value;

use crate::support::fixture;
use crate::support::folder::Folder;

const ORDER: &str = r#"{"id": 7, "plant": "Fern", "quantity": 2, "delivery": "pickup"}"#;
const WITH_API: &str = r#"{"overrides": [{"files": ["**"], "api": "api.yaml"}]}"#;

fn nursery_api() -> String {
    fixture("tour/nursery/api.yaml")
}

/// The files, all of which belong to the tour's API unless they replace it or the configuration.
fn nursery(files: &[(&str, &str)]) -> Folder {
    let api = nursery_api();
    Folder::new([("api.yaml", api.as_str()), ("speclens.json", WITH_API)].iter().chain(files).copied())
}

/// A file's entry in the JSON report; null if it is not listed.
fn report_on(folder: &Folder, name: &str) -> Value {
    folder
        .run("check --format json")
        .files()
        .into_iter()
        .find(|file| file["path"] == name)
        .unwrap_or_default()
}

/// Each finding as "severity rule pointer: message".
fn said_about(folder: &Folder, name: &str) -> Vec<String> {
    let text = |found: &Value, key: &str| found[key].as_str().unwrap().to_owned();
    let line = |found: &Value| {
        let [severity, rule, pointer, message] =
            ["severity", "rule", "pointer", "message"].map(|key| text(found, key));
        format!("{severity} {rule} {pointer}: {message}")
    };
    report_on(folder, name)["diagnostics"].as_array().unwrap().iter().map(line).collect()
}

#[track_caller]
fn assert_starts(said: &[String], expected: &[&str]) {
    let is_same = said.len() == expected.len()
        && said.iter().zip(expected).all(|(line, start)| line.starts_with(start));
    assert!(is_same, "{said:#?}");
}

//! papiNet's rules for payloads, restated as a team's spec, against the built-in ones.

use std::collections::BTreeSet;
use std::path::PathBuf;

use super::team;
use crate::support::files_under;

#[test]
#[ignore = "needs SPECLENS_CORPUS"]
fn published_samples_get_findings_at_the_same_places() {
    let corpus = PathBuf::from(std::env::var_os("SPECLENS_CORPUS").unwrap());
    // A copy, so that no definition lies beside it.
    let folder = team("papinet");
    for path in files_under(&corpus.join("papinet/1.3.0/mock/samples")) {
        let name = path.file_name().unwrap().to_str().unwrap();
        folder.write(&format!("samples/{name}"), std::fs::read(&path).unwrap());
    }
    let places = |spec: &str| -> BTreeSet<String> {
        let findings = folder.findings(&format!("--spec {spec} samples")).into_iter();
        findings.map(|finding| finding.replace(&format!(" {spec}/"), " ")).collect()
    };
    let restated = folder.run("rules restated --format json").json();
    let names: Vec<&str> = restated
        .as_array()
        .unwrap()
        .iter()
        .map(|rule| &rule["id"].as_str().unwrap()["restated/".len()..])
        .collect();
    let mut built_in = places("papinet");
    built_in.retain(|finding| names.contains(&finding.split(' ').nth(1).unwrap()));
    assert!(built_in.len() > 300);
    assert_eq!(places("restated"), built_in);
}

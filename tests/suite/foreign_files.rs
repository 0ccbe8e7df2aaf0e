//! Detection on files that are neither in this repository nor in the corpus. `.ci/run` says where they are.

use std::path::PathBuf;

use serde_json::Value;
use speclens::project::Workspace;
use speclens::rules::Severity;
use speclens::syntax::Format;

use crate::corpus::from_environment;
use crate::support::files_under;
use crate::support::library::Library;

#[test]
#[ignore = "needs SPECLENS_SPECS"]
fn the_complete_examples_in_the_specs_are_detected_and_have_no_error() {
    for (file, spec, count) in [
        ("envelope.md", "envelope", 1),
        ("jello.txt", "jello", 2),
        ("ujg.md", "ujg", 4),
        ("papinet.md", "papinet", 1),
        ("collection.md", "collection", 0),
    ] {
        let text = std::fs::read_to_string(from_environment("SPECLENS_SPECS").join(file))
            .unwrap()
            .replace("\r\n", "\n");
        let blocks = text
            .split("\n{\n")
            .skip(1)
            .filter_map(|rest| Some(format!("{{\n{}\n}}", rest.split_once("\n}")?.0)));
        let examples: Vec<String> = blocks
            .filter(|block| {
                serde_json::from_str::<Value>(block).is_ok_and(|value| value.get("$defs").is_none())
            })
            .collect();
        assert_eq!(examples.len(), count, "{file}");
        let library =
            Library::with(examples.iter().enumerate().map(|(at, example)| (format!("{at}.json"), example)));
        for (at, example) in examples.iter().enumerate() {
            // Nothing in a papiNet payload tells its spec.
            let opened = library
                .open(&format!("{at}{}.json", if spec == "papinet" { ".papinet" } else { "" }), example);
            let grave: Vec<&str> = opened
                .findings
                .iter()
                .filter(|finding| finding.severity >= Severity::Warning)
                .map(|finding| &*finding.rule.id)
                .collect();
            assert_eq!(
                (opened.spec(), grave),
                (
                    Some(spec),
                    if example.contains(" fingerprint>") { vec!["jello/type-placeholder"] } else { vec![] }
                ),
                "{example}"
            );
        }
    }
}

#[test]
#[ignore = "needs SPECLENS_NODE_MODULES, folders with large npm installations"]
fn no_file_among_npm_packages_is_taken_for_a_spec() {
    let folders = std::env::var_os("SPECLENS_NODE_MODULES").expect("set SPECLENS_NODE_MODULES");
    let mut files: Vec<PathBuf> =
        std::env::split_paths(&folders).flat_map(|folder| files_under(&folder)).collect();
    files.retain(|path| Format::of_path(path).is_some() && path.iter().any(|part| part == "node_modules"));
    let workspace = Workspace::default();
    let taken: Vec<&PathBuf> = files
        .iter()
        .filter(|path| workspace.analyse(workspace.load(path).unwrap()).spec().is_some())
        .collect();
    println!("{} files", files.len());
    assert!(taken.is_empty() && files.len() > 1000, "{taken:?} of {} files", files.len());
}

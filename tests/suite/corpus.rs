//! Other people's files, which are not in this repository. `.ci/run` says where they are.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::schemas::to_json;
use crate::support::folder::Folder;
use crate::support::library::Library;

pub fn from_environment(name: &str) -> PathBuf {
    Path::new(&std::env::var(name).unwrap_or_else(|_| panic!("set {name}"))).canonicalize().unwrap()
}

pub fn corpus(path: &str) -> PathBuf {
    from_environment("SPECLENS_CORPUS").join(path)
}

pub fn report(options: &str, path: &Path) -> Vec<Value> {
    Folder::empty().run(&format!("check --format json {options}{}", path.display())).files()
}

pub fn diagnostics<'a>(files: impl IntoIterator<Item = &'a Value>) -> Vec<&'a Value> {
    files.into_iter().flat_map(|file| file["diagnostics"].as_array().unwrap()).collect()
}

fn errors<'a>(files: impl IntoIterator<Item = &'a Value>) -> Vec<(&'a str, usize)> {
    let mut counts = BTreeMap::new();
    for error in diagnostics(files).into_iter().filter(|found| found["severity"] == "error") {
        *counts.entry(error["rule"].as_str().unwrap()).or_default() += 1;
    }
    counts.into_iter().collect()
}

#[test]
#[ignore = "needs SPECLENS_CORPUS"]
fn published_papinet_files_are_found_and_judged_without_configuration() {
    let files = report("", &corpus("papinet"));
    assert!(files.iter().all(|file| file["spec"] == "papinet"));
    let with = |part: &str| {
        files.iter().filter(|file| file["path"].as_str().unwrap().contains(part)).collect::<Vec<_>>()
    };
    assert_eq!(
        [with("1.3.0/mock/samples").len(), with("3.0.0/mock").len(), with("PACT").len(), files.len()],
        [62, 14, 1, 83]
    );
    assert_eq!(errors(with("1.3.0/mock/samples")), [("papinet/empty-array", 25)]);
    assert_eq!(errors(with("3.0.0/mock")), []);
    assert_eq!(errors(with("1.3.0/papiNet-API.yaml")), [("papinet/camel-case", 17)]);
    assert_eq!(errors(with("3.0.0/papiNet-API.yaml")), [("papinet/min-length", 6)]);
    let min_length = diagnostics(with("3.0.0/papiNet-API.yaml"))
        .into_iter()
        .filter(|found| found["rule"] == "papinet/min-length");
    assert_eq!(
        min_length.map(|found| found["start"]["line"].as_u64().unwrap()).collect::<Vec<_>>(),
        [4000, 4003, 4030, 6035, 6038, 6065]
    );
    let misplaced =
        diagnostics(&files).into_iter().filter(|found| found["rule"] == "openapi/unknown-keyword");
    assert_eq!(
        misplaced.map(|found| found["start"]["line"].as_u64().unwrap()).collect::<Vec<_>>(),
        [4036, 6071]
    );
}

#[test]
#[ignore = "needs SPECLENS_CORPUS"]
fn published_papinet_files_give_a_report_that_can_be_read() {
    let report = Folder::empty().run(&format!("check {}", corpus("papinet").display())).stdout;
    let lines: Vec<&str> = report.lines().collect();
    assert!((100..1500).contains(&lines.len()), "{} lines", lines.len());
    assert!(lines[lines.len() - 20..].iter().any(|line| line.starts_with("The rules that fired most")));
}

#[test]
#[ignore = "needs SPECLENS_CORPUS"]
fn published_papinet_files_give_a_baseline_that_can_be_reviewed() {
    let (folder, published) = (Folder::empty(), corpus("papinet"));
    for file in report("", &published) {
        let path = Path::new(file["path"].as_str().unwrap());
        let name = path.strip_prefix(&published).unwrap().to_str().unwrap();
        folder.write(name, std::fs::read(path).unwrap());
    }
    assert_eq!([folder.run("check").status, folder.run("check --add-ignores").status], [1, 0]);
    let lines = folder.read("speclens.json").lines().count();
    assert!((10..500).contains(&lines), "{lines} lines");
    assert_eq!(folder.run("check").status, 0);
}

#[test]
#[ignore = "needs SPECLENS_CORPUS"]
fn published_definitions_are_fixed_on_the_faulty_lines_alone() {
    for (version, slips) in [
        ("3.0.0", &[("minlength", "minLength")][..]),
        ("1.3.0", &[("UOM", "Uom"), ("URL", "Url"), ("WGS", "Wgs")]),
    ] {
        let before = std::fs::read_to_string(corpus(&format!("papinet/{version}/papiNet-API.yaml"))).unwrap();
        let folder = Folder::new([
            ("api.yaml", before.as_str()),
            (
                "speclens.json",
                r#"{"rules": {"papinet/repeated-context": "off", "openapi/unknown-keyword": "off"}}"#,
            ),
        ]);
        assert_eq!(folder.run("check --fix --unsafe-fixes").status, 0);
        let after = folder.read("api.yaml");
        assert_eq!(before.lines().count(), after.lines().count());
        for (old, new) in before.lines().zip(after.lines()).filter(|(old, new)| old != new) {
            assert!(
                slips
                    .iter()
                    .any(|(wrong, right)| old.replacen(wrong, right, 1).replace(" Uom", " uom") == new),
                "{old} became {new}"
            );
        }
        std::fs::remove_file(folder.path("speclens.json")).unwrap();
        assert_eq!(folder.run("check --fix --unsafe-fixes --fail-on warning").status, 0);
    }
}

#[test]
#[ignore = "needs SPECLENS_CORPUS"]
fn published_definitions_converted_to_json_give_the_same_findings() {
    for version in ["1.3.0", "3.0.0"] {
        let (library, yaml) = (
            Library::default(),
            std::fs::read_to_string(corpus(&format!("papinet/{version}/papiNet-API.yaml"))).unwrap(),
        );
        let expected = library.open("a.yaml", &yaml).summary();
        assert!(expected.len() > 30);
        assert_eq!(library.open("a.json", &to_json("a.yaml", &yaml).to_string()).summary(), expected);
    }
}

#[test]
#[ignore = "needs SPECLENS_CORPUS"]
fn published_conformance_files_are_accepted_and_refused() {
    let files = report("--spec papinet ", &corpus("json-parsing"));
    let mut counts = [0, 0];
    for file in &files {
        let (name, found) = (file["path"].as_str().unwrap().rsplit('/').next().unwrap(), errors([file]));
        let has =
            |test: fn(&str) -> bool| found.iter().any(|(rule, _)| rule.starts_with("json/") && test(rule));
        match &name[..2] {
            "y_" => assert!(!has(|rule| rule != "json/duplicate-key"), "{name}"),
            "n_" => assert!(has(|rule| rule != "json/internal-error"), "{name}"),
            _ => continue,
        }
        counts[usize::from(name.starts_with('n'))] += 1;
    }
    assert_eq!(counts, [95, 188]);
}

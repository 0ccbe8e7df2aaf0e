use serde_json::{Value, json};

use crate::protocol::FAULTY;
use crate::support::all_fixtures;
use crate::support::folder::Folder;

/// A key and a file name with all that could be taken for markup, a command or an escape sequence.
fn hostile() -> Folder {
    let name = if cfg!(windows) { "a,%.papinet.json" } else { "a,%:<\u{1b}.papinet.json" };
    Folder::new([(name, "{\"`<b>&](x)::error::%0A\\n\\u001b[31m\u{202e}\": 1}")])
}
const HOSTILE_KEY: &str = "`` `<b>&](x)::error::%0A\\n\\u001b[31m\\u202e ``";

#[test]
fn json_has_the_promised_form() {
    let output = Folder::new([("a.json", FAULTY.replace(r#""a""#, "\"😀\""))]).run("check --format json");
    let finding = json!({
        "rule": "ujg/reserved-key", "severity": "error", "message": "`name` is `7`; it must be a string", "pointer": "/name",
        "start": {"line": 1, "column": 40}, "end": {"line": 1, "column": 41}, "fix": "unsafe",
    });
    assert_eq!(
        output.json(),
        json!({"files": [{"path": "a.json", "spec": "ujg", "schema": null, "diagnostics": [finding]}]})
    );
}

#[test]
fn pretty_shows_the_source_and_the_other_place() {
    let folder = Folder::new([("a.papinet.json", "{\n\t\"a\": \"漢\", \"a\": 2\n}")]);
    let expected = "\
error[json/duplicate-key]: `a` appears twice in this object; remove or rename one
 --> a.papinet.json:2:12
  |
2 |     \"a\": \"漢\", \"a\": 2
  |                ^^^
 ::: a.papinet.json:2:2
  |
2 |     \"a\": \"漢\", \"a\": 2
  |     --- first used here

Checked 1 file: 1 error.
";
    assert_eq!(folder.run("check").stdout, expected);
    assert!(
        folder
            .run("check --format concise")
            .stdout
            .starts_with("a.papinet.json:2:12: error[json/duplicate-key]: `a` appears twice")
    );
}

#[test]
fn a_users_key_stays_text_in_every_format() {
    let folder = hostile();
    let run = |format: &str| folder.run(&format!("check --format {format}")).stdout;
    for format in ["pretty", "concise", "github", "junit"] {
        assert!(!run(format).contains(['\u{1b}', '\u{202e}']), "{format}");
    }
    assert!(
        run("pretty").contains(HOSTILE_KEY) && run("concise").lines().next().unwrap().contains(HOSTILE_KEY)
    );
    let finding = &folder.run("check --format json").files()[0]["diagnostics"][0];
    assert!(
        finding["message"].as_str().unwrap().starts_with(HOSTILE_KEY)
            && finding["pointer"].as_str().unwrap().contains("\n\u{1b}")
    );
    let github = run("github");
    let name = if cfg!(windows) { "a%2C%25" } else { "a%2C%25%3A<\\u001b" };
    assert!(
        github.starts_with(&format!("::error file={name}.papinet.json,line=1,col=2,"))
            && github.lines().count() == 1
            && github.contains("%250A"),
        "{github}"
    );
    let junit = run("junit");
    let junit = roxmltree::Document::parse(&junit).unwrap();
    assert!(
        junit
            .descendants()
            .find(|node| node.has_tag_name("failure"))
            .unwrap()
            .attribute("message")
            .unwrap()
            .starts_with(HOSTILE_KEY)
    );
    let result = serde_json::from_str::<Value>(&run("sarif")).unwrap()["runs"][0]["results"][0].take();
    assert!(result["message"]["text"].as_str().unwrap().contains("\\](x)"));
    assert_eq!(
        result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"],
        if cfg!(windows) { "a%2C%25.papinet.json" } else { "a%2C%25%3A%3C%1B.papinet.json" }
    );
}

#[test]
fn junit_fails_the_cases_that_fail_the_run() {
    let folder = Folder::new([
        ("a.papinet.json", r#"{"a": null, "B": 1}"#),
        ("b.papinet.json", "{}"),
        ("c.json", "{}"),
    ]);
    for (fail_on, failures) in [("error", 1), ("warning", 2)] {
        let xml = folder.run(&format!("check --format junit --fail-on {fail_on}")).stdout;
        let xml = roxmltree::Document::parse(&xml).unwrap();
        let count = |tag: &str| xml.descendants().filter(|node| node.has_tag_name(tag)).count();
        assert_eq!((count("testsuite"), count("testcase"), count("failure")), (2, 3, failures));
        assert_eq!(xml.root_element().attribute("failures"), Some(failures.to_string().as_str()));
    }
}

#[test]
fn sarif_results_point_at_their_rules_help() {
    let run = Folder::new(all_fixtures()).run("check --format sarif").json()["runs"][0].take();
    assert!(run["results"].as_array().unwrap().len() > 50);
    for result in run["results"].as_array().unwrap() {
        let rule = &run["tool"]["driver"]["rules"][result["ruleIndex"].as_u64().unwrap() as usize];
        assert!(
            rule["id"] == result["ruleId"] && rule["help"]["markdown"].as_str().unwrap().contains("Right:")
        );
    }
}

#[test]
#[ignore = "needs the SARIF 2.1.0 schema at SPECLENS_SARIF_SCHEMA"]
fn sarif_validates() {
    let schema = std::fs::read_to_string(std::env::var("SPECLENS_SARIF_SCHEMA").unwrap()).unwrap();
    // The published pattern for language tags has a stray bracket, which makes it no valid regex.
    let schema = serde_json::from_str(&schema.replace("{2}]?$", "{2}$")).unwrap();
    let validator = jsonschema::options().should_validate_formats(true).build(&schema).unwrap();
    for folder in [Folder::new(all_fixtures()), hostile(), Folder::empty()] {
        for path in [".", folder.root.to_str().unwrap()] {
            let mut report = folder.run(&format!("check --format sarif {path}")).json();
            validator.validate(&report).unwrap();
            report["runs"][0]["columnKind"] = "bytes".into();
            assert!(!validator.is_valid(&report));
        }
    }
}

#[test]
#[cfg_attr(not(target_os = "linux"), ignore = "needs util-linux's `script` for a terminal")]
fn colour_is_for_terminals_without_no_color() {
    let folder = Folder::new([("a.json", FAULTY)]);
    let has_colour = |script: &str| {
        let output = folder.shell(&format!("export TERM=xterm; unset NO_COLOR; {script}")).stdout;
        assert!(output.contains("ujg/reserved-key"));
        output.contains('\u{1b}')
    };
    assert!(has_colour("script -qc 'speclens check' /dev/null"));
    assert!(!has_colour("NO_COLOR=1 script -qc 'speclens check' /dev/null") && !has_colour("speclens check"));
}

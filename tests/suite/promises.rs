//! What worked with release 0.1.0 keeps working. The expected values were written down from that binary,
//! here and in `tests/fixtures/released`. Add to them, but never change them.

use serde_json::{Value, json};

use crate::support::client::Client;
use crate::support::folder::Folder;
use crate::support::{files_under, fixture, repository};

fn project() -> Folder {
    let root = repository().join("tests/fixtures/released/project");
    Folder::new(files_under(&root).into_iter().map(|path| {
        (path.strip_prefix(&root).unwrap().to_str().unwrap().to_owned(), std::fs::read(&path).unwrap())
    }))
}

fn unconfigured() -> Folder {
    let folder = project();
    std::fs::remove_file(folder.path("speclens.json")).unwrap();
    folder
}

/// Members may have been added, and messages reworded.
#[track_caller]
fn assert_keeps(released: &Value, today: &Value, place: &str) {
    match released {
        Value::Object(members) => {
            for (key, value) in members {
                let today = today.get(key).unwrap_or_else(|| panic!("{place}/{key} is gone"));
                assert_keeps(value, today, &format!("{place}/{key}"));
            }
        }
        Value::Array(elements) => {
            assert_eq!(today.as_array().map(Vec::len), Some(elements.len()), "{place}: {today}");
            for (at, element) in elements.iter().enumerate() {
                assert_keeps(element, &today[at], &format!("{place}/{at}"));
            }
        }
        _ if place.ends_with("/message") => assert!(today.is_string(), "{place}"),
        _ => assert_eq!(today, released, "{place}"),
    }
}

#[test]
fn commands_and_flags_keep_their_exit_status() {
    let calls = [
        (
            0,
            "--help|-h|--version|-V|help check|rules|rules --format text|rules --format json|explain json/duplicate-key",
        ),
        (0, "new envelope|new jello-layout|new jello-entity|new collection|new papinet|new ujg"),
        (0, "completions bash|completions elvish|completions fish|completions powershell|completions zsh"),
        (
            0,
            "check --config speclens.json|check watered.layout.json|check --fail-on hint|check -j 1|check --jobs 2",
        ),
        (
            0,
            "check --no-notes vendor/other.json|check --fix|check --fix --unsafe-fixes|check --unsafe-fixes|check --diff|check --add-ignores",
        ),
        (2, "check --spec x|check nowhere.json|check --config nowhere.json|explain no/such-rule|new x"),
    ];
    let folder = project();
    for (status, call) in
        calls.iter().flat_map(|(status, calls)| calls.split('|').map(move |call| (*status, call)))
    {
        let output = folder.run(call);
        assert_eq!(output.status, status, "{call}: {output:?}");
    }
    let folder = unconfigured();
    for format in ["pretty", "concise", "json", "sarif", "github", "junit"] {
        let output = folder.run(&format!("check --format {format} twice.json"));
        assert!(output.status == 1 && output.stdout.contains("json/duplicate-key"), "{output:?}");
    }
    for (severity, status) in [("hint", 1), ("info", 0), ("warning", 0), ("error", 0)] {
        assert_eq!(folder.run(&format!("check --fail-on {severity} watered.layout.json")).status, status);
    }
    for spec in ["envelope", "jello", "collection", "papinet", "ujg"] {
        let output =
            folder.pipe(&format!("check --format json --spec {spec} --stdin-filename a.json -"), "{}");
        assert_keeps(&json!([{"path": "a.json", "spec": spec}]), &output.json()["files"], spec);
    }
}

#[test]
fn rules_keep_their_ids_and_severities() {
    let today = Folder::empty().run("rules --format json").json();
    for line in fixture("fixtures/released/rules.txt").lines() {
        let (id, severity) = line.split_once(' ').unwrap();
        let rule = today.as_array().unwrap().iter().find(|rule| rule["id"] == id);
        let rule = rule.unwrap_or_else(|| panic!("{id} is gone"));
        assert_keeps(&json!({"spec": id.split('/').next(), "severity": severity}), rule, id);
        assert!(rule["summary"].is_string(), "{id}");
    }
}

#[test]
fn reports_keep_their_fields() {
    let folder = unconfigured();
    let today =
        folder.run("check --format json plants.json watered.entities.json watered.layout.json twice.json drafts/reel.json").json();
    assert_keeps(&serde_json::from_str(&fixture("fixtures/released/report.json")).unwrap(), &today, "");
    for (format, part) in [
        ("concise", "twice.json:1:38: error[json/duplicate-key]: "),
        ("github", "::error file=twice.json,line=1,col=38,endLine=1,endColumn=44,title=json/duplicate-key::"),
        (
            "junit",
            r#"<testcase name="json/duplicate-key at 1:38" classname="twice.json" file="twice.json" line="1">"#,
        ),
    ] {
        let output = folder.run(&format!("check --format {format} twice.json"));
        assert!(output.stdout.contains(part), "{output:?}");
    }
}

#[test]
fn a_configuration_that_the_release_wrote_still_hides_all_and_has_nothing_unused() {
    assert_eq!(project().findings(""), [""; 0]);
    assert!(unconfigured().findings("").len() > 10);
}

#[test]
fn the_server_keeps_its_commands() {
    let mut client = Client::start(unconfigured(), json!({}));
    let uri = client.uri("plant.json");
    let mut execute = |command: &str, argument: Value| {
        client.request("workspace/executeCommand", json!({"command": command, "arguments": [argument]}))
    };
    assert!(
        execute("speclens.starterText", json!({"kind": "ujg"})).as_str().unwrap().parse::<Value>().is_ok()
    );
    execute(
        "speclens.ignoreFinding",
        json!({"uri": uri, "rule": "envelope/data-id", "pointer": "/data/gardenerId"}),
    );
    execute("speclens.disableRule", json!({"uri": uri, "rule": "envelope/action-method"}));
    execute("speclens.assignSpec", json!({"uri": uri, "spec": "envelope"}));
    let written = json!({
        "ignore": [{"file": "plant.json", "rule": "envelope/data-id", "pointer": "/data/gardenerId"}],
        "rules": {"envelope/action-method": "off"},
        "overrides": [{"files": ["plant.json"], "spec": "envelope"}],
    });
    assert_keeps(&written, &client.folder.read("speclens.json").parse().unwrap(), "");
}

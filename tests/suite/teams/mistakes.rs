//! A mistake in a declaration is reported where it stands, and the other specs go on working.

use serde_json::{Value, json};

use super::{ORDER, cents, with_rule};
use crate::support::folder::Folder;

#[track_caller]
fn assert_reported(id: &str, spec: Value, finding: &str, words: &str) {
    let sound = json!({"detect": {"required": ["order"]}, "rules": {"cents": cents()}});
    let config = json!({"specs": {id: spec, "sound": sound}}).to_string();
    let output = Folder::new([("speclens.json", &*config), ("a.json", ORDER)]).run("check --format json");
    assert_eq!(output.findings(), ["a.json sound/cents /order/price", &format!("speclens.json {finding}")]);
    assert!(output.status == 2 && output.stdout.contains(words), "{output:?}");
}

#[test]
fn a_bad_id() {
    for (id, words) in [
        ("Acme", "small letter"),
        ("", "small letter"),
        ("envelope", "built-in"),
        ("json", "itself"),
        ("none", "itself"),
    ] {
        assert_reported(id, json!({}), &format!("config/invalid-spec /specs/{id}"), words);
    }
}

#[test]
fn a_bad_pointer() {
    for (at, words) in [
        ("price", "starts with `/`"),
        ("$..price", "/**/price"),
        ("/a~", "~0"),
        ("/*Id", "patternProperties"),
    ] {
        let spec = json!({"rules": {"r": {"at": at, "must": true}}});
        assert_reported("acme", spec, "config/invalid-spec /specs/acme/rules/r/at", words);
    }
}

#[test]
fn a_missing_file() {
    assert_reported(
        "acme",
        json!({"schema": "gone.json"}),
        "config/invalid-spec /specs/acme/schema",
        "gone.json",
    );
    assert_reported(
        "acme",
        json!("acme.yaml"),
        "config/invalid-spec /specs/acme",
        "`acme.yaml` cannot be read",
    );
    assert_reported("acme", json!("https://a.test/x.json"), "config/invalid-spec /specs/acme", "network");
    let spec = json!({"rules": {"r": {"at": "", "must": {"$ref": "gone.json"}}}});
    assert_reported("acme", spec, "config/invalid-spec /specs/acme/rules/r/must", "gone.json");
}

#[test]
fn a_bad_extends() {
    let place = "config/invalid-spec /specs/acme/extends";
    assert_reported("acme", json!({"extends": "acme"}), place, "`acme` extends `acme`");
    assert_reported("acme", json!({"extends": "envelop"}), place, "did you mean `envelope`?");
}

#[test]
fn a_circle_through_a_file_is_reported_in_both() {
    let config = json!({"specs": {"a": {"extends": "b"}, "b": "b.yaml"}}).to_string();
    let folder = Folder::new([("speclens.json", &*config), ("b.yaml", "extends: a\n"), ("x.json", "{}")]);
    for arguments in ["", "x.json"] {
        assert_eq!(
            folder.findings(arguments),
            ["b.yaml config/invalid-spec /extends", "speclens.json config/invalid-spec /specs/a/extends"]
        );
    }
}

#[test]
fn a_mistake_in_a_specs_file_fails_the_check() {
    let config = r#"{"specs": {"acme": "specs/acme.yaml"}}"#;
    let folder =
        Folder::new([("speclens.json", config), ("specs/acme.yaml", "rule: {}\n"), ("x.json", "{}")]);
    let output = folder.run("check --format json x.json");
    assert_eq!(
        (output.status, output.findings()),
        (2, vec!["specs/acme.yaml config/unknown-key /rule".to_owned()])
    );
}

#[test]
fn a_detect_that_matches_everything() {
    for detect in [
        json!({}),
        json!(true),
        json!({"type": "object"}),
        json!({"type": "array"}),
        json!({"properties": {"a": {"const": 1}}}),
    ] {
        assert_reported(
            "acme",
            json!({"detect": detect}),
            "config/invalid-spec /specs/acme/detect",
            "would match every",
        );
    }
}

#[test]
fn a_schema_that_demands_less_than_it_seems_to() {
    let rule = |must: Value| json!({"rules": {"r": {"at": "", "must": must}}});
    let place = "/specs/acme/rules/r/must";
    assert_reported(
        "acme",
        rule(json!({"not": {"tpye": "null"}})),
        &format!("config/unknown-key {place}/not/tpye"),
        "`type`?",
    );
    assert_reported(
        "acme",
        rule(json!({"pattern": "("})),
        &format!("config/invalid-spec {place}"),
        "regular expression",
    );
}

#[test]
fn a_format_that_demands_nothing() {
    let spec = json!({"rules": {"r": {"at": "", "must": {"format": "datetime"}}}});
    assert_reported("acme", spec, "config/invalid-spec /specs/acme/rules/r/must/format", "`date-time`?");
}

#[test]
fn a_syntax_error_in_a_specs_file_is_one_finding() {
    let spec = "rules:\n  a: {at: '', must: {type: object}}\n  b: {at: '', must: {type: object}\n";
    let folder = Folder::new([("speclens.json", r#"{"specs": {"acme": "acme.yaml"}}"#), ("acme.yaml", spec)]);
    let findings = folder.findings("");
    assert!(findings.len() == 1 && findings[0].contains("json/syntax"), "{findings:?}");
}

#[test]
fn an_example_that_does_not_behave() {
    for (key, example, words) in [
        ("wrong", json!({"price": 1}), "`must` accepts it"),
        ("wrong", json!({"cost": 0.5}), "`at` names nothing in it"),
        ("right", json!({"price": 0.5}), "`right` breaks the rule: `price` is `0.5`"),
    ] {
        let mut rule = cents();
        rule[key] = example;
        let finding = format!("config/rule-example /specs/acme/rules/r/{key}");
        assert_reported("acme", json!({"rules": {"r": rule}}), &finding, words);
    }
}

#[test]
fn a_teams_text_stays_text_in_every_report() {
    let hostile = "\u{1b}[2J\n::error::x [run](command:quit) <img src=https://a.test/x>\u{202e}";
    let mut rule = cents();
    for key in ["summary", "reason"] {
        rule[key] = hostile.into();
    }
    rule["right"] = json!({"note": "\n```\n\u{1b}[2J\u{9b}"});
    let folder = Folder::new([("speclens.json", &*with_rule(rule)), ("a.json", ORDER)]);
    let checks =
        ["pretty", "concise", "github", "junit", "sarif"].map(|format| format!("check --format {format}"));
    for command in checks.iter().map(String::as_str).chain(["explain acme/rule", "rules acme"]) {
        let stdout = folder.run(command).stdout;
        assert!(stdout.contains("run"), "{command}: {stdout}");
        // The readable report quotes the declaration's line, where a link is plain text.
        let stdout = stdout.lines().filter(|line| !line.starts_with("1 | ")).collect::<Vec<_>>().join("\n");
        for active in ["\u{1b}", "\u{9b}", "\u{202e}", "\n::error::x", "](command:", "\n```\n"] {
            assert!(!stdout.contains(active), "{command}: {stdout}");
        }
    }
}

use crate::protocol::FAULTY;
use crate::support::fixtures;
use crate::support::folder::Folder;

fn faulty(id: &str) -> String {
    FAULTY.replace(r#""a""#, &format!("{id:?}"))
}

fn project(config: &str, names: &[&str]) -> Folder {
    Folder::new(names.iter().map(|name| (*name, faulty(name))).chain([("speclens.json", config.to_owned())]))
}

#[test]
fn paths_and_globs_are_relative_to_the_nearest_file() {
    let folder = project(
        r#"{"exclude": ["vendor", "*.old.json", "./[id].json"]}"#,
        &["vendor/x/a.json", "a.old.json", "[id].json", "sub/a.old.json", "team/a.json", "team/b.json"],
    );
    folder.write(
        "team/speclens.json",
        "// Ours.\n{\"overrides\": [{\"files\": [\"b.json\"], \"rules\": {\"ujg/reserved-key\": \"off\"}},]}",
    );
    assert_eq!(
        folder.findings(""),
        ["sub/a.old.json ujg/reserved-key /name", "team/a.json ujg/reserved-key /name"]
    );
    assert!(folder.run("check a.old.json").stderr.contains("excluded"));
    folder.write("ci/strict.json", r#"{"exclude": ["../sub/**", "../vendor", "../*.json"]}"#);
    assert_eq!(folder.findings("--config ci/strict.json").len(), 2);
}

#[test]
fn a_bad_configuration_gives_status_2_and_the_nearest_name() {
    for (config, cause) in [
        (
            r#"{"exclud": []}"#,
            "speclens.json:1:2: `exclud` does not belong in the configuration; did you mean `exclude`?",
        ),
        (r#"{"rules": {"ujg/item": "off"}}"#, "did you mean `ujg/items`?"),
        (r#"{"rules": {"ujg/items": "warn"}}"#, "\"warning\""),
        (r#"{"overrides": [{"files": ["*"], "spec": "papnet"}]}"#, "did you mean `\"papinet\"`?"),
        (r#"{"exclude": ["a{"]}"#, "is not a glob"),
        ("{", "never closed"),
    ] {
        let folder = project(config, &["a.json"]);
        let output = folder.run("check --fix --unsafe-fixes --format json a.json");
        assert!(
            output.status == 2 && output.stderr.contains(cause) && folder.read("a.json") == faulty("a.json"),
            "{output:?}"
        );
    }
}

#[test]
fn ignore_hides_exactly_what_it_names_and_a_stale_entry_is_reported() {
    let config = r#"{"ignore": [
        {"file": "a.json", "rule": "ujg/reserved-key", "pointer": "/name", "reason": "legacy"},
        {"file": "b.json", "rule": "ujg/reserved-key", "pointer": "/id"},
        {"file": "old/**", "rule": "ujg/reserved-key"},
        {"file": "old/**", "rule": "ujg/items"},
        {"file": "gone.json", "rule": "ujg/items"}
    ]}"#;
    let folder = project(config, &["a.json", "b.json", "old/c.json"]);
    let expected = [
        "b.json config/unused-ignore /id",
        "b.json ujg/reserved-key /name",
        "speclens.json config/unused-ignore /ignore/3",
        "speclens.json config/unused-ignore /ignore/4/file",
    ];
    assert_eq!(folder.findings(""), expected);
    assert_eq!(folder.findings("a.json"), [""; 0]);
}

#[test]
fn expect_hides_a_finding_and_demands_it() {
    let folder = project(r#"{"expect": [{"file": "a.json", "rule": "ujg/reserved-key"}]}"#, &["a.json"]);
    assert_eq!(folder.run("check --fix --unsafe-fixes --fail-on hint").status, 0);
    assert_eq!(folder.read("a.json"), faulty("a.json"));
    for mended in [FAULTY.replace('7', r#""7""#), "{}".to_owned()] {
        folder.write("a.json", mended);
        assert_eq!(
            (folder.run("check").status, folder.findings("")),
            (1, vec!["a.json config/unmet-expectation".to_owned()])
        );
    }
}

#[test]
fn add_ignores_lets_a_team_start_green_and_keeps_comments() {
    for config in [None, Some("{\n\t// Ours.\n\t\"ignore\": [] // none yet\n}\n")] {
        let folder =
            Folder::new(fixtures("tour").into_iter().map(|(name, text)| (format!("sub/{name}"), text)));
        config.inspect(|config| folder.write("speclens.json", config));
        assert_eq!(folder.run("check --add-ignores").status, 0);
        let saved = folder.read("speclens.json");
        assert!(
            saved.matches("\"pointer\"").count() == 11
                && config.is_none_or(|_| saved.contains("// Ours.") && saved.contains("// none yet")),
            "{saved}"
        );
        folder.run("check --add-ignores");
        assert_eq!(folder.read("speclens.json"), saved);
        folder.write("sub/plant.json", folder.read("sub/plant.json").replace("height", "potId"));
        assert_eq!(folder.findings(""), ["sub/plant.json envelope/data-id /data/potId"]);
    }
}

#[test]
fn a_group_sets_all_its_rules_and_an_id_outweighs_it() {
    let findings = |config: &str| project(config, &["a.json"]).findings("");
    assert_eq!(findings(r#"{"rules": {"ujg/*": "off"}}"#), [""; 0]);
    assert_eq!(findings(r#"{"rules": {"ujg/*": "warning"}}"#), ["a.json ujg/reserved-key /name"]);
    assert_eq!(findings(r#"{"rules": {"ujg/reserved-key": "error", "ujg/*": "off"}}"#).len(), 1);
    let later = r#"{"rules": {"ujg/reserved-key": "error"}, "overrides": [{"files": ["*"], "rules": {"ujg/*": "off"}}]}"#;
    assert_eq!(findings(later), [""; 0]);
    for wrong in ["ujg", "ugj/*"] {
        let output = project(&format!(r#"{{"rules": {{"{wrong}": "off"}}}}"#), &["a.json"]).run("check");
        assert!(output.status == 2 && output.stdout.contains("did you mean `ujg/*`?"), "{output:?}");
    }
}

#[test]
fn a_baseline_has_a_line_for_findings_that_repeat_and_fails_on_one_more() {
    let orders = |count: usize| {
        format!(r#"{{"orders": [{}], "title": ""}}"#, vec![r#"{"note": ""}"#; count].join(","))
    };
    let folder = Folder::new([("a.papinet.json", orders(40))]);
    let baseline = |count: usize| {
        assert_eq!(folder.run("check --add-ignores").status, 0);
        let saved = folder.read("speclens.json");
        let line =
            format!(r#""rule": "papinet/empty-string", "pointer": "/orders/*/note", "count": {count} }}"#);
        assert!(saved.contains(&line) && saved.lines().count() == 6, "{saved}");
    };
    baseline(40);
    folder.write("a.papinet.json", orders(41));
    assert_eq!((folder.run("check").status, folder.findings("").len()), (1, 41));
    baseline(41);
    folder.write("a.papinet.json", orders(3));
    let output = folder.run("check --format concise");
    assert!(output.status == 0 && output.stdout.contains("finds 3; lower its `count`"), "{output:?}");
}

#[test]
fn a_baseline_does_not_hide_a_member_that_is_newly_required() {
    let folder = Folder::new([("s.json", r#"{"required": ["a"]}"#), ("x.json", "{}")]);
    assert_eq!(folder.run("check --schema s.json --add-ignores x.json").status, 0);
    folder.write("s.json", r#"{"required": ["a", "b"]}"#);
    assert_eq!(folder.run("check --schema s.json x.json").status, 1);
}

#[test]
fn a_named_part_is_checked_when_the_configuration_gives_its_root_a_spec() {
    let folder = Folder::new([
        ("speclens.json", r#"{"overrides": [{"files": ["api.yaml"], "spec": "papinet"}]}"#),
        ("api.yaml", "openapi: 3.1.0\ncomponents: {schemas: {Boat: {$ref: parts/boat.yaml}}}\n"),
        ("parts/boat.yaml", "properties: {hull_size: {type: integer}}\n"),
    ]);
    assert_eq!(
        folder.findings("parts/boat.yaml"),
        ["parts/boat.yaml papinet/camel-case /properties/hull_size"]
    );
}

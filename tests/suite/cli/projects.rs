//! Which files `check` looks at, and what it calls them.

use std::process::Command;

use crate::support::folder::{BINARY, Folder};
use crate::support::{UUID, layout};

const FAULTY: &str = r#"{"type": "Journey", "id": "a", "name": 7}"#;

fn run_in(folder: &Folder, inside: &str, arguments: &str) -> String {
    let mut command = Command::new(BINARY);
    let output = command.args(arguments.split(' ')).current_dir(folder.path(inside)).output().unwrap();
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn a_gitignore_above_the_project_does_not_count() {
    let folder = Folder::new([("../../.gitignore", "*\n"), ("a.json", FAULTY)]);
    assert_eq!(folder.findings(""), ["a.json ujg/reserved-key /name"]);
}

#[test]
fn a_folder_that_is_named_outright_is_checked() {
    for line in ["out/*", "out/**", "out/", "/out", "out/pacts/*.json", "*"] {
        let lines = format!("{line}\n*.old.json\n");
        let files = [
            (".git/HEAD", ""),
            (".gitignore", &lines),
            ("out/pacts/a.json", FAULTY),
            ("out/pacts/a.old.json", FAULTY),
        ];
        let folder = Folder::new(files);
        assert_eq!(folder.findings(""), [""; 0], "{line}");
        assert!(folder.run("check").stderr.contains("Git ignores all"), "{line}");
        for named in if line.contains("pacts") { &["out/pacts"][..] } else { &["out", "out/pacts"] } {
            assert_eq!(
                folder.findings(named),
                ["out/pacts/a.json ujg/reserved-key /name"],
                "{line}, {named}"
            );
        }
    }
}

#[cfg(unix)]
#[test]
fn a_tracked_file_is_checked_though_it_matches_gitignore() {
    for set_up in
        ["git init -q", "git init -q && git config index.version 4", "git init -q --object-format=sha256"]
    {
        let folder =
            Folder::new([(".gitignore", "gen/"), ("gen/kept.json", FAULTY), ("gen/loose.json", FAULTY)]);
        let git = folder
            .shell(&format!("unset GIT_DIR GIT_INDEX_FILE; {set_up} && git add -f .gitignore gen/kept.json"));
        assert_eq!(git.status, 0, "{git:?}");
        assert_eq!(folder.findings(""), ["gen/kept.json ujg/reserved-key /name"], "{set_up}");
    }
}

#[test]
fn another_worktree_is_neither_checked_nor_fixed() {
    let (key, text) = layout("Watered", &[("plant", "String")]);
    let (text, entity) = (
        text.replace(r#""Watered","#, r#""Watered", {"gardener": "String"},"#),
        format!(r#"{{"{UUID}": ["{key}", "Fern"]}}"#),
    );
    let folder = Folder::new([
        (".git/HEAD", ""),
        ("layout.json", &text),
        ("entity.json", &entity),
        ("branch/.git", "gitdir: ../.git/worktrees/branch"),
        ("branch/entity.json", &entity),
    ]);
    let output = folder.run("check --fix --unsafe-fixes");
    assert!(output.status == 0 && output.stderr.contains("branch is another Git repository"), "{output:?}");
    assert!(folder.read("entity.json") != entity && folder.read("branch/entity.json") == entity);
}

#[test]
fn the_root_of_a_split_definition_brings_its_parts() {
    let root = "openapi: 3.1.0\ninfo: {title: papiNet}\ncomponents: {schemas: {A: {$ref: 'parts/a.yaml'}}}\n";
    let folder = Folder::new([
        ("api.yaml", root),
        ("parts/a.yaml", "properties: {b: {$ref: 'b.yaml'}}\n"),
        ("parts/b.yaml", "properties: {name: {type: string}}\n"),
    ]);
    let findings = folder.findings("api.yaml");
    assert!(
        findings.contains(&"parts/b.yaml papinet/min-length /properties/name".to_owned()),
        "{findings:?}"
    );
    assert_eq!(findings, folder.findings(""));
}

#[test]
fn a_run_that_could_not_read_a_path_does_not_look_clean() {
    let folder = Folder::empty();
    let sarif = folder.run("check --format sarif gone.json");
    let invocation = &sarif.json()["runs"][0]["invocations"][0];
    assert!(sarif.status == 2 && invocation["executionSuccessful"] == false, "{sarif:?}");
    assert!(invocation["toolExecutionNotifications"][0].to_string().contains("gone.json"));
    let junit = folder.run("check --format junit gone.json").stdout;
    let report = roxmltree::Document::parse(&junit).unwrap();
    assert_eq!(report.descendants().filter(|node| node.has_tag_name("error")).count(), 1, "{junit}");
}

#[test]
fn annotations_have_paths_from_the_root_of_the_repository() {
    let folder = Folder::new([(".git/HEAD", ""), ("api/a.json", FAULTY)]);
    for path in ["a.json".to_owned(), folder.path("api/a.json").display().to_string()] {
        assert!(
            run_in(&folder, "api", &format!("check --format github {path}"))
                .starts_with("::error file=api/a.json,")
        );
        assert!(
            run_in(&folder, "api", &format!("check --format sarif {path}")).contains(r#""uri":"api/a.json""#)
        );
    }
}

#[test]
fn outside_a_repository_an_absolute_path_is_a_file_uri_in_sarif() {
    let folder = Folder::new([("a.json", FAULTY)]);
    let report = folder.run(&format!("check --format sarif {}", folder.path("a.json").display())).json();
    let uri = &report["runs"][0]["results"][0]["locations"][0]["physicalLocation"]["artifactLocation"]["uri"];
    assert_eq!(uri, tower_lsp::lsp_types::Url::from_file_path(folder.path("a.json")).unwrap().as_str());
}

#[test]
fn braces_in_a_sarif_message_are_doubled() {
    let folder = Folder::new([("a.json", r#"{"type": "Journey", "id": "a", "startState": "{0}"}"#)]);
    let report = folder.run("check --format sarif").json();
    let message = report["runs"][0]["results"][0]["message"]["text"].as_str().unwrap();
    assert!(message.contains("{{0}}"), "{message}");
}

#[test]
fn wildcards_are_expanded_where_no_shell_has_done_it() {
    let folder =
        Folder::new([("tour/a.json", FAULTY), ("tour/a.jsonc", FAULTY), ("tour/.hidden.json", FAULTY)]);
    let pattern = ["tour", "*.json"].join(std::path::MAIN_SEPARATOR_STR);
    assert_eq!(folder.run(&format!("check --format json {pattern}")).files().len(), 1);
    let output = folder.run("check tour/*.yaml");
    assert!(output.status == 2 && output.stderr.contains("no file matches"), "{output:?}");
}

#[test]
fn a_file_counts_once_by_whatever_names_it_is_given() {
    let folder = Folder::new([("tour/a.json", FAULTY)]);
    #[cfg(unix)]
    std::os::unix::fs::symlink("tour", folder.path("TOUR")).unwrap();
    let full = folder.path("tour/a.json").display().to_string();
    let full = if cfg!(windows) { full.to_lowercase() } else { full };
    for paths in ["TOUR/a.json", "TOUR/a.json tour", "TOUR tour/../tour", &format!("{full} .")] {
        let findings = folder.findings(paths);
        assert!(
            findings.len() == 1 && findings[0].ends_with("ujg/reserved-key /name"),
            "{paths}: {findings:?}"
        );
    }
}

#[test]
fn a_backslash_in_a_pattern_means_the_same_on_every_system() {
    let config = r#"{
        "exclude": ["vendor\\old", ".\\gen\\*.json", "\\[id\\]*.json"],
        "ignore": [{"file": "vendor\\new\\a.json", "rule": "ujg/reserved-key"}]
    }"#;
    let names = ["vendor/old/a.json", "vendor/new/a.json", "gen/a.json", "[id]2.json", "i2.json"];
    let folder = Folder::new(names.map(|name| (name, FAULTY.replace(r#""a""#, &format!("{name:?}")))));
    folder.write("speclens.json", config);
    assert_eq!(folder.findings(""), ["i2.json ujg/reserved-key /name"]);
}

#[test]
fn a_ref_in_the_wrong_letter_case_is_a_finding_on_every_system() {
    let root =
        "openapi: 3.1.0\ninfo: {title: papiNet}\ncomponents: {schemas: {A: {$ref: 'Parts/Common.yaml'}}}\n";
    let folder = Folder::new([("api.yaml", root), ("parts/common.yaml", "properties: {Age: {}}\n")]);
    let output = folder.run("check --format concise api.yaml");
    assert!(output.status == 1 && output.stdout.contains("is spelled `parts/common.yaml`"), "{output:?}");
    // Where the system forgives it, the target is checked too.
    assert_eq!(output.stdout.contains("papinet/camel-case"), folder.path("Parts").exists(), "{output:?}");
}

#[test]
fn a_mistake_in_the_configuration_is_printed_once() {
    let folder = Folder::new([("speclens.json", r#"{"rulez": {}}"#), ("a.json", FAULTY)]);
    for flags in ["", " --format concise", " --format github", " --diff", " --statistics", " a.json"] {
        let output = folder.run(&format!("check{flags}"));
        let printed = output.stdout.clone() + &output.stderr;
        assert!(
            output.status == 2 && printed.matches("did you mean `rules`?").count() == 1,
            "{flags}: {output:?}"
        );
    }
}

#[test]
fn a_diff_names_the_flag_for_the_fixes_that_it_leaves_out() {
    let folder =
        Folder::new([("a.json", crate::support::envelope("{}").replace("displayName", "displayname"))]);
    assert!(folder.run("check --diff").stderr.contains("1 more with `--unsafe-fixes`"));
    assert!(!folder.run("check --diff --unsafe-fixes").stderr.contains("--unsafe-fixes"));
}

#[test]
fn the_log_says_how_long_each_file_took_and_why_it_has_a_spec() {
    let folder = Folder::new([
        (".gitignore", "hidden.json"),
        ("hidden.json", ""),
        ("a.json", FAULTY),
        ("plain.json", "{}"),
    ]);
    let output =
        Command::new(BINARY).arg("check").env("SPECLENS_LOG", "debug").current_dir(&folder.root).output();
    let log = String::from_utf8(output.unwrap().stderr).unwrap();
    for words in [
        ["a.json", "time.busy"],
        ["a.json", "because"],
        ["plain.json", "gives it a spec"],
        ["hidden.json", "ignored by Git"],
    ] {
        assert!(log.lines().any(|line| words.iter().all(|word| line.contains(word))), "{words:?} in {log}");
    }
}

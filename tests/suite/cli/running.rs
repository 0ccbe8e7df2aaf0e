use serde_json::json;

use crate::protocol::FAULTY;
use crate::support::fixtures;
use crate::support::folder::Folder;

#[test]
fn the_tour_has_findings_from_every_spec() {
    let folder = Folder::new(fixtures("tour"));
    let output = folder.run("check");
    assert!(
        output.status == 1
            && speclens::specs::ALL.iter().all(|spec| output.stdout.contains(&format!("[{}/", spec.id)))
    );
    assert!(output.stdout.ends_with("Checked 6 files: 9 errors, 1 info and 1 hint.\n2 fixable with `--fix`, and 7 more with `--unsafe-fixes`.\n"));
}

#[test]
fn the_status_follows_fail_on() {
    let folder = Folder::new([("a.papinet.json", r#"{"a": null}"#)]);
    assert_eq!(
        ["check", "check --fail-on warning", "check --fail-on hint"]
            .map(|arguments| folder.run(arguments).status),
        [0, 1, 1]
    );
}

#[test]
fn a_bad_call_gives_status_2_and_names_the_cause() {
    for (arguments, cause) in [
        ("check gone.json", "cannot read gone.json: no such file"),
        ("check --config gone.json", "cannot read gone.json"),
        ("check --spec jelo", "jello"),
        ("check --format xml", "junit"),
        ("explain camelcase", "did you mean `papinet/camel-case`?"),
        ("new nothing", "jello-entity"),
    ] {
        let output = Folder::empty().run(arguments);
        assert!(
            output.status == 2 && output.stderr.contains(cause) && output.stdout.is_empty(),
            "{output:?}"
        );
    }
}

#[test]
fn a_folder_is_walked_in_path_order_without_what_is_ignored() {
    let names = [
        "b.JSON",
        "a/z.yml",
        "a.ndjson",
        ".hidden/c.jsonld",
        "notes.txt",
        "node_modules/x/d.json",
        "build/e.json",
    ];
    let folder = Folder::new(names.map(|name| (name, "{}")).into_iter().chain([(".gitignore", "build")]));
    let listed: Vec<_> = folder
        .run("check --format json . b.JSON")
        .files()
        .iter()
        .map(|file| json!([file["path"], file["spec"]]))
        .collect();
    assert_eq!(listed, [".hidden/c.jsonld", "a/z.yml", "a.ndjson", "b.JSON"].map(|name| json!([name, null])));
    let (walked, named) = (folder.run("check"), folder.run("check b.JSON"));
    assert!(walked.stdout.contains("4 files follow no spec") && walked.stderr.is_empty());
    assert!(
        named.status == 0
            && named.stderr.contains("b.JSON follows no spec")
            && named.stderr.contains("--spec")
    );
}

#[test]
#[cfg_attr(windows, ignore = "needs a POSIX shell")]
fn the_same_input_gives_the_same_findings_from_anywhere() {
    let folder = Folder::new(
        crate::support::all_fixtures().into_iter().map(|(name, text)| (format!("sub/{name}"), text)),
    );
    let expected = folder.shell("cd sub && speclens check --format concise").stdout;
    assert!(expected.lines().count() > 50);
    for script in [
        "speclens check --format concise -j 1 sub",
        "speclens check --format concise sub/*",
        "cd / && speclens check --format concise -j 4 \"$OLDPWD/sub\"",
    ] {
        assert_eq!(
            folder
                .shell(script)
                .stdout
                .replace(&format!("{}/", folder.root.display()), "")
                .replace("sub/", ""),
            expected,
            "{script}"
        );
    }
}

#[test]
fn one_file_is_checked_against_the_whole_repository() {
    let tour = |name: &str| crate::support::fixture(&format!("tour/watered.{name}.json"));
    let folder = Folder::new([
        (".git/HEAD", String::new()),
        ("layouts/a.json", tour("layout")),
        ("data/a.json", tour("entities")),
    ]);
    assert!(folder.findings("data/a.json")[0].contains("jello/entity-value"));
    let piped =
        folder.pipe("check --format json --stdin-filename data/new.json -", &tour("entities")).findings();
    assert!(piped[0].starts_with("data/new.json jello/entity-value"));
}

#[test]
fn stdin_is_checked_and_fixed_to_stdout() {
    let folder = Folder::empty();
    assert_eq!(folder.pipe("check --format json -", FAULTY).findings(), ["- ujg/reserved-key /name"]);
    assert_eq!(
        folder.pipe("check --format json --spec papinet --stdin-filename a.yaml -", "A: 1").findings(),
        ["a.yaml papinet/camel-case /A"]
    );
    let fixed = folder.pipe("check --fix --unsafe-fixes -", FAULTY);
    assert_eq!((fixed.status, fixed.stdout), (0, FAULTY.replace('7', "\"7\"")));
    assert_eq!(folder.pipe("check --fix -", "not { ours").stdout, "not { ours");
}

#[test]
#[cfg_attr(windows, ignore = "needs a POSIX shell")]
fn a_closed_pipe_a_symlink_loop_and_an_unreadable_file_spoil_nothing() {
    let folder = Folder::new([
        ("good.json", FAULTY.to_owned()),
        ("many/a.papinet.json", format!("[{}null]", "null,".repeat(20_000))),
    ]);
    let output = folder.shell("(speclens check many; echo $? >&2) | head -n 1; speclens rules | true");
    assert_eq!((output.stdout.lines().count(), output.stderr.as_str()), (1, "0\n"));
    // A pipe stands for a file that cannot be read, since root may read any regular one.
    let output = folder.shell("rm -r many; ln -s . loop; ln -s self.json self.json; mkfifo pipe.json; speclens check --format json . pipe.json self.json");
    assert_eq!((output.status, output.findings()), (2, vec!["good.json ujg/reserved-key /name".to_owned()]));
    assert!(
        output.stderr.contains("pipe.json: it is not a regular file") && output.stderr.contains("self.json")
    );
}

#[test]
fn rules_are_listed_and_explained() {
    let folder = Folder::empty();
    let rules = folder.run("rules --format json").json();
    let entry = json!({"id": "ujg/unknown-member", "spec": "ujg", "severity": "off", "summary": "In strict mode, a UJG object has only reserved keys, `items` and `journeyRef`."});
    assert!(rules.as_array().unwrap().contains(&entry));
    assert_eq!(folder.run("rules").stdout.lines().count(), rules.as_array().unwrap().len());
    let explanation = folder.run("explain papinet/id-uuid").stdout;
    assert!(["Rule 9", "deprecated", "Wrong:", "Right:"].iter().all(|part| explanation.contains(part)));
    assert!(
        ["bash", "zsh", "fish"]
            .iter()
            .all(|shell| folder.run(&format!("completions {shell}")).stdout.contains("unsafe-fixes"))
    );
}

#[test]
fn the_pre_commit_hook_is_quiet_about_other_files() {
    let hooks = std::fs::read_to_string(crate::support::repository().join(".pre-commit-hooks.yaml")).unwrap();
    let entry = hooks.lines().find_map(|line| line.trim().strip_prefix("entry: speclens ")).unwrap();
    let folder = Folder::new([("a.json", crate::protocol::FAULTY), ("package.json", "{}")]);
    let output = folder.run(&format!("{entry} a.json package.json"));
    assert_eq!((output.status, output.stderr.as_str()), (1, ""));
    // A hook names every staged file, which must not make a page's examples fail the commit.
    folder.write("a.md", format!("```json\n{}\n```\n", crate::protocol::FAULTY));
    let output = folder.run(&format!("{entry} a.md"));
    assert!(hooks.contains("|md|") && output.status == 0 && output.stdout.contains("warning["), "{output:?}");
}

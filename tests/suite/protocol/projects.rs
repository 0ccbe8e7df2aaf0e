//! Which files belong together, whatever name leads to them.

use std::process::Command;

use serde_json::{Value, json};

use super::{FAULTY, both_channels};
use crate::support::client::{Client, frame};
use crate::support::folder::{BINARY, Folder};

const DEFINES: &str = r#"{"type": "CompositeState", "id": "urn:a"}"#;
const USES: &str = r#"{"type": "Journey", "id": "urn:b", "startState": "urn:a"}"#;

/// The URIs that a rename of `urn:a` edits, each with its number of edits.
fn renamed(client: &mut Client, name: &str) -> Vec<(String, usize)> {
    let edit = client.at("textDocument/rename", name, "urn:a", json!({"newName": "urn:apple"}));
    let files = edit["changes"].as_object().unwrap().iter();
    let mut edited: Vec<_> =
        files.map(|(uri, edits)| (uri.clone(), edits.as_array().unwrap().len())).collect();
    edited.sort();
    edited
}

fn once_each(client: &Client, names: &[&str]) -> Vec<(String, usize)> {
    let mut edited: Vec<_> = names.iter().map(|name| (client.uri(name), 1)).collect();
    edited.sort();
    edited
}

fn settled(client: &mut Client, name: &str) -> Vec<Value> {
    client.wait_for_index();
    client.pull(name)
}

fn start_in(folder: Folder, root: &str) -> Client {
    let client = Client::spawn(folder, &mut Command::new(BINARY));
    let root = client.uri(root);
    client.initialized(json!({"rootUri": root, "capabilities": {}}))
}

#[cfg(unix)]
#[test]
fn a_file_behind_a_link_is_edited_once_under_the_name_that_was_opened() {
    let cases = [
        ("p/real/a.json", "p/latest.json", "p", "p/latest.json", "p/b.json"),
        ("p/real", "p/current", "p", "p/current/a.json", "p/b.json"),
        ("p", "root", "root", "root/real/a.json", "root/b.json"),
        ("", "../home", "../home/p", "../home/p/real/a.json", "../home/p/b.json"),
    ];
    for (target, link, root, opened, other) in cases {
        let folder = Folder::new([("p/.git/HEAD", ""), ("p/real/a.json", DEFINES), ("p/b.json", USES)]);
        std::os::unix::fs::symlink(folder.path(target), folder.path(link)).unwrap();
        let mut client = start_in(folder, root);
        let [opened, other] = [opened, other].map(|name| client.uri(name).replace("project/../", ""));
        client.open(&opened, DEFINES);
        assert_eq!(settled(&mut client, &opened), [Value::Null; 0], "{link}");
        assert_eq!(renamed(&mut client, &opened), once_each(&client, &[&opened, &other]), "{link}");
    }
}

#[test]
fn a_uri_may_be_spelled_in_any_way() {
    let mut client = Client::start(Folder::new([("Data/a+b.json", DEFINES), ("b.json", USES)]), json!({}));
    let mut opened = client.uri("Data/a+b.json").replace("a+b", "%61%2Bb");
    if cfg!(windows) {
        opened = opened.replace("Data", "dATA").replace("project", "PROJECT");
    }
    client.open(&opened, DEFINES);
    assert_eq!(settled(&mut client, &opened), [Value::Null; 0]);
    let edited = renamed(&mut client, &opened);
    assert!(edited.len() == 2 && edited.contains(&(opened, 1)), "{edited:?}");
}

fn two_clones() -> Folder {
    let files = [(".git/HEAD", ""), ("a.json", DEFINES), ("b.json", USES)];
    Folder::new(
        ["one", "two"].iter().flat_map(|clone| files.map(|(name, text)| (format!("{clone}/{name}"), text))),
    )
}

#[test]
fn names_do_not_reach_into_a_second_clone() {
    let mut client = start_in(two_clones(), "one");
    client.open("two/b.json", USES);
    client.wait_for_index();
    client.close("two/b.json");
    client.open("one/a.json", DEFINES);
    assert_eq!(renamed(&mut client, "one/a.json"), once_each(&client, &["one/a.json", "one/b.json"]));

    let client = Client::spawn(two_clones(), &mut Command::new(BINARY));
    let folders = ["one", "two"].map(|name| json!({"uri": client.uri(name), "name": name}));
    let mut client = client.initialized(json!({"workspaceFolders": folders, "capabilities": {}}));
    client.open("two/a.json", DEFINES);
    assert_eq!(settled(&mut client, "two/a.json"), [Value::Null; 0]);
    assert_eq!(renamed(&mut client, "two/a.json"), once_each(&client, &["two/a.json", "two/b.json"]));
}

#[test]
fn a_worktree_or_a_clone_inside_is_another_project_but_a_submodule_is_not() {
    let folder = Folder::new([
        (".git/HEAD", ""),
        ("a.json", DEFINES),
        ("branch/.git", "gitdir: ../.git/worktrees/branch"),
        ("branch/a.json", DEFINES),
        ("clone/.git/HEAD", ""),
        ("clone/a.json", DEFINES),
        ("pinned/.git", "gitdir: ../.git/modules/pinned"),
        ("pinned/b.json", USES),
    ]);
    let mut client = Client::start(folder, json!({}));
    client.open("a.json", DEFINES);
    assert_eq!(settled(&mut client, "a.json"), [Value::Null; 0]);
    assert_eq!(renamed(&mut client, "a.json"), once_each(&client, &["a.json", "pinned/b.json"]));
}

#[test]
fn an_editor_on_a_subfolder_sees_the_whole_repository() {
    let mut client =
        start_in(Folder::new([(".git/HEAD", ""), ("q/a.json", DEFINES), ("p/b.json", USES)]), "p");
    client.open("p/b.json", USES);
    assert_eq!(settled(&mut client, "p/b.json"), [Value::Null; 0]);
    assert_eq!(renamed(&mut client, "p/b.json"), once_each(&client, &["p/b.json", "q/a.json"]));
}

#[test]
fn the_old_side_of_a_diff_has_only_findings_of_its_own() {
    let mut client = Client::start(Folder::new([("a.json", FAULTY)]), json!({}));
    let old = client.uri("a.json").replace("file://", "git:") + "?HEAD";
    client.open(&old, &FAULTY.replace('7', r#"7, "startState": "gone""#));
    client.open("a.json", FAULTY);
    client.wait_for_index();
    client.until(&old, &["ujg/reserved-key"]);
    client.until("a.json", &["ujg/reserved-key"]);
}

#[test]
fn an_unnamed_buffer_keeps_its_uri() {
    let mut client = Client::start(Folder::empty(), json!({"workspace": {"applyEdit": true}}));
    client.open("file://", &FAULTY.replace('}', ",}"));
    client.until("file://", &["ujg/reserved-key", "json/trailing-comma"]);
    let command = client.action("file://", ",}", "Fix all safe speclens findings");
    client.request("workspace/executeCommand", command);
    let edit = client.expect("workspace/applyEdit", |_| true)["edit"].take();
    assert_eq!(edit["changes"].as_object().unwrap().keys().collect::<Vec<_>>(), ["file://"]);
}

#[test]
fn each_workspace_folder_has_its_own_settings() {
    for mut capabilities in both_channels() {
        capabilities["workspace"]["configuration"] = true.into();
        let client =
            Client::spawn(Folder::new([("one/a.json", ""), ("two/a.json", "")]), &mut Command::new(BINARY));
        let folders = ["one", "two"].map(|name| json!({"uri": client.uri(name), "name": name}));
        let mut client =
            client.initialized(json!({"workspaceFolders": folders, "capabilities": capabilities}));
        client.answers_requests = false;
        let asked = std::iter::repeat_with(|| client.next())
            .find(|message| message["method"] == "workspace/configuration")
            .unwrap();
        let settings = |item: &Value| {
            if item["scopeUri"] == client.uri("two") { json!({"rules": {"ujg/*": "off"}}) } else { json!({}) }
        };
        let result: Value = asked["params"]["items"].as_array().unwrap().iter().map(settings).collect();
        client.write(frame(&json!({"jsonrpc": "2.0", "id": asked["id"], "result": result}).to_string()));
        client.answers_requests = true;
        ["one/a.json", "two/a.json"].iter().for_each(|name| client.open(name, FAULTY));
        client.until("two/a.json", &[]);
        client.until("one/a.json", &["ujg/reserved-key"]);
    }
}

#[test]
fn rename_and_references_see_a_checkout_that_nobody_reported() {
    let mut client =
        Client::start(Folder::new([("a.json", DEFINES), ("b.json", USES), ("gone.json", USES)]), json!({}));
    client.open("a.json", DEFINES);
    client.wait_for_index();
    client.folder.write("b.json", format!("\n\n{USES}"));
    std::fs::remove_file(client.folder.path("gone.json")).unwrap();
    let found = client.at(
        "textDocument/references",
        "a.json",
        "urn:a",
        json!({"context": {"includeDeclaration": false}}),
    );
    let start = json!({"line": 2, "character": USES.find("urn:a").unwrap()});
    assert_eq!((found.as_array().unwrap().len(), &found[0]["range"]["start"]), (1, &start), "{found}");
    client.folder.write("new/c.json", USES.replace("urn:b", "urn:c"));
    assert_eq!(renamed(&mut client, "a.json"), once_each(&client, &["a.json", "b.json", "new/c.json"]));
}

#[test]
fn a_fix_across_files_sees_a_checkout_that_nobody_reported() {
    let (key, text) = crate::support::layout("Watered", &[("plant", "String")]);
    let entity = format!(r#"{{"{}": ["{key}", "Fern"]}}"#, crate::support::UUID);
    let mut client = Client::start(Folder::new([("layout.json", &text), ("old.json", &entity)]), json!({}));
    client.open("layout.json", &text.replace(r#""Watered","#, r#""Watered", {"gardener": "String"},"#));
    client.wait_for_index();
    client.until("layout.json", &["jello/fingerprint-mismatch"]);
    std::fs::rename(client.folder.path("old.json"), client.folder.path("new.json")).unwrap();
    let action = client.action("layout.json", &key, "Update the fingerprint everywhere");
    client.apply(&action["edit"]);
    assert!(!client.folder.read("new.json").contains(&key));
}

#[test]
fn a_save_anywhere_brings_in_a_changed_configuration() {
    let files =
        [("x/speclens.json", r#"{"exclude": ["a.json"]}"#), ("x/a.json", DEFINES), ("y/b.json", USES)];
    let mut client = Client::start(Folder::new(files), json!({}));
    client.open("y/b.json", USES);
    client.until("y/b.json", &["ujg/unresolved-reference"]);
    client.folder.write("x/speclens.json", "{}");
    client.notify("textDocument/didSave", json!({"textDocument": {"uri": client.uri("y/b.json")}}));
    client.until("y/b.json", &[]);
}

#[test]
fn nothing_waits_for_a_large_ref_target() {
    let target: String = (0..1_200_000).map(|n| format!("S{n:08}: {{type: string}}\n")).collect();
    let definition = "openapi: 3.1.0\ninfo: {title: papiNet}\ncomponents: {schemas: {A: {$ref: 'large.yaml#/S00000001'}}}\n";
    let mut client = Client::start(Folder::new([("large.yaml", target)]), json!({}));
    client.open("a.json", FAULTY);
    client.until("a.json", &["ujg/reserved-key"]);
    client.open_as("api.yaml", "yaml", definition);
    // Long enough for the loading to start, and far too short for it to end.
    std::thread::sleep(std::time::Duration::from_millis(100));
    client.notify("textDocument/didSave", json!({"textDocument": {"uri": client.uri("a.json")}}));
    client.replace("a.json", "7", "8");
    assert!(client.hover("a.json", "8").contains("ujg/reserved-key"));
    assert!(client.published("api.yaml").is_empty());
}

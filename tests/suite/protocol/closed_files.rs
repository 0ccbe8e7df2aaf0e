//! The findings of files that are not open.

use std::process::{Command, Stdio};

use serde_json::{Value, json};

use super::FAULTY;
use crate::support::client::{Client, codes, pull_capabilities};
use crate::support::folder::{BINARY, Folder};

fn mended() -> String {
    FAULTY.replace('7', r#""7""#)
}

fn write_and_report(client: &mut Client, name: &str, text: &str) {
    client.folder.write(name, text);
    client.notify(
        "workspace/didChangeWatchedFiles",
        json!({"changes": [{"uri": client.uri(name), "type": 2}]}),
    );
}

#[test]
fn they_are_pushed_and_clear_when_the_file_is_mended_on_disk() {
    let mut client = Client::start(Folder::new([("deep/a.json", FAULTY), ("plain.json", "{")]), json!({}));
    client.until("deep/a.json", &["ujg/reserved-key"]);
    write_and_report(&mut client, "deep/a.json", &mended());
    client.until("deep/a.json", &[]);
    assert!(client.published("plain.json").is_empty());
}

#[test]
fn closing_a_file_shows_the_findings_of_its_saved_text() {
    let mut client = Client::start(Folder::new([("a.json", FAULTY)]), json!({}));
    client.open("a.json", &mended());
    client.until("a.json", &[]);
    client.close("a.json");
    client.until("a.json", &["ujg/reserved-key"]);
}

#[test]
fn a_client_that_pulls_them_is_pushed_no_more() {
    let mut client = Client::start(Folder::new([("a.json", FAULTY)]), pull_capabilities());
    let pull = |client: &mut Client, previous: Value| {
        let mut items = Value::Null;
        // On a busy machine, the answer may come before the check has ended.
        while items[0].is_null() {
            items = client.request("workspace/diagnostic", json!({"previousResultIds": previous}))["items"]
                .take();
        }
        items[0].take()
    };
    let first = pull(&mut client, json!([]));
    assert_eq!(codes(first["items"].as_array().unwrap()), ["ujg/reserved-key"]);
    let known = json!([{"uri": first["uri"], "value": first["resultId"]}]);
    assert_eq!(pull(&mut client, known.clone())["kind"], "unchanged");
    write_and_report(&mut client, "a.json", &mended());
    assert_eq!(pull(&mut client, known)["items"], json!([]));
    client.open("untitled:1", FAULTY);
    client.close("untitled:1");
    assert_eq!(pull(&mut client, json!([]))["uri"], "untitled:1");
    assert!(client.published("a.json").last().is_none_or(|params| params["diagnostics"] == json!([])));
}

#[test]
fn a_setting_keeps_to_open_files() {
    let mut client = Client::start(Folder::new([("a.json", FAULTY)]), json!({}));
    for (mode, expected) in [("workspace", &["ujg/reserved-key"][..]), ("openFilesOnly", &[])].repeat(2) {
        client.notify(
            "workspace/didChangeConfiguration",
            json!({"settings": {"speclens": {"diagnosticMode": mode}}}),
        );
        client.until("a.json", expected);
    }
}

#[test]
fn past_the_cap_errors_come_first_and_the_user_is_told() {
    let with_members = |file: usize, member: &dyn Fn(usize) -> String| {
        let nodes: Vec<String> =
            (0..100).map(|n| format!(r#"{{"type": "State", "id": "s{file}-{n}", {}}}"#, member(n))).collect();
        format!(r#"{{"type": "UJGDocument", "items": [{}]}}"#, nodes.join(","))
    };
    let folder = Folder::new(
        (0..60).map(|file| (format!("{file:02}.json"), with_members(file, &|_| r#""createdAt": 1"#.into()))),
    );
    folder.write(
        "speclens.json",
        r#"{"rules": {"ujg/*": "off", "ujg/timestamp": "warning", "ujg/reserved-key": "error"}}"#,
    );
    folder.write("z.json", FAULTY);
    assert_eq!(folder.findings("").len(), 6001);
    let mut client = Client::start(folder, json!({}));
    let message = client.expect("window/showMessage", |_| true);
    assert!(message["message"].as_str().unwrap().contains("at most 5000 findings"), "{message}");
    client.until("z.json", &["ujg/reserved-key"]);
    let shown = client.received.iter().filter_map(|message| message["params"]["diagnostics"].as_array());
    assert_eq!(shown.map(Vec::len).sum::<usize>(), 4901);
}

#[test]
fn a_change_checks_again_only_the_files_that_read_it() {
    let journey =
        |id: &str, start: &str| format!(r#"{{"type": "Journey", "id": "{id}", "startState": "{start}"}}"#);
    let state = |id: &str| format!(r#"{{"type": "CompositeState", "id": "{id}"}}"#);
    let folder = Folder::new([
        ("one.json", state("one")),
        ("two.json", state("two")),
        ("uses-one.json", journey("a", "one")),
        ("uses-two.json", journey("b", "two")),
        ("faulty.json", FAULTY.replace(r#""a""#, r#""faulty""#)),
    ]);
    let log = folder.path("../log");
    let mut command = Command::new(BINARY);
    command.env("SPECLENS_LOG", "debug").stderr(Stdio::from(std::fs::File::create(&log).unwrap()));
    let mut client = Client::spawn(folder, &mut command).initialized(json!({"capabilities": {}}));
    client.until("faulty.json", &["ujg/reserved-key"]);
    client.wait_for_index();
    let before = std::fs::read_to_string(&log).unwrap().len();
    write_and_report(&mut client, "one.json", &state("another"));
    client.until("uses-one.json", &["ujg/unresolved-reference"]);
    let since = std::fs::read_to_string(&log).unwrap().split_off(before);
    assert!(
        since.contains("uses-one.json") && !since.contains("two.json") && !since.contains("faulty.json"),
        "{since}"
    );
}

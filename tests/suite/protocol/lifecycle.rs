use std::process::Command;

use serde_json::{Value, json};

use super::{FAULTY, plain_client};
use crate::support::client::{Client, frame};
use crate::support::folder::{BINARY, Folder};

fn status(mut client: Client) -> Option<i32> {
    client.wait_for_end();
    client.child.wait().unwrap().code()
}

fn assert_serves(client: &mut Client) {
    client.open("alive.json", &FAULTY.replace(r#""a""#, r#""alive""#));
    client.until("alive.json", &["ujg/reserved-key"]);
    assert!(client.hover("alive.json", "7").contains("ujg/reserved-key"));
}

#[test]
fn exit_ends_the_process_while_stdin_is_open() {
    let mut client = plain_client();
    assert_eq!(client.request("shutdown", Value::Null), Value::Null);
    let late = client.send("workspace/symbol", json!({"query": ""}));
    assert_eq!(client.reply_to(late)["error"]["code"], -32600);
    client.notify("exit", Value::Null);
    let _stdin = client.stdin.take();
    assert_eq!(status(client), Some(0));
}

#[test]
fn exit_without_shutdown_gives_status_1() {
    let mut client = plain_client();
    client.write(frame(r#"{"jsonrpc": "2.0", "method": "exit"}"#));
    let _stdin = client.stdin.take();
    assert_eq!(status(client), Some(1));
}

#[test]
fn a_closed_stdin_ends_the_process() {
    let mut client = plain_client();
    client.write("Content-Length: 100\r\n\r\n{");
    client.stdin = None;
    assert_eq!(status(client), Some(1));
}

#[test]
fn a_request_before_initialize_is_refused() {
    let mut client = Client::spawn(Folder::empty(), &mut Command::new(BINARY));
    let early = client.send("workspace/symbol", json!({"query": ""}));
    assert_eq!(client.reply_to(early)["error"]["code"], -32002);
    assert_serves(&mut client.initialized(json!({"capabilities": {}})));
}

#[test]
fn a_bad_message_gets_an_error_and_later_ones_their_answers() {
    let mut client = plain_client();
    for (body, id, code) in [
        ("{not JSON", Value::Null, -32700),
        (&"[".repeat(10_000), Value::Null, -32700),
        ("[]", Value::Null, -32600),
        (r#"{"jsonrpc": "2.0", "id": "a"}"#, json!("a"), -32600),
        (r#"{"jsonrpc": "2.0", "id": "b", "method": "no/such"}"#, json!("b"), -32601),
        (
            r#"{"jsonrpc": "2.0", "id": "c", "method": "textDocument/hover", "params": {"position": 1}}"#,
            json!("c"),
            -32602,
        ),
        (
            r#"{"jsonrpc": "2.0", "id": "d", "method": "workspace/executeCommand", "params": {"command": "speclens.disableRule"}}"#,
            json!("d"),
            -32602,
        ),
    ] {
        client.write(frame(body));
        assert_eq!(client.reply_to(id)["error"]["code"], code, "{body}");
    }
    client.write("noise\r\nContent-Length: many\r\n\r\n");
    client.write(frame(r#"{"jsonrpc": "2.0", "id": 99, "result": null}"#));
    client.notify(
        "textDocument/didChange",
        json!({"textDocument": {"uri": "file:///never/opened.json", "version": 2}, "contentChanges": []}),
    );
    assert_serves(&mut client);
}

#[test]
fn a_lone_surrogate_becomes_the_replacement_character() {
    let mut client = plain_client();
    let text = r#"{\"type\": \"Journey\", \"id\": \"\\ud800\ud83d\ude00\", \"to\": \"\ud800\"}"#;
    let document = format!(
        r#"{{"uri": "{}", "languageId": "json", "version": 1, "text": "{text}"}}"#,
        client.uri("a.json")
    );
    client.write(frame(&format!(
        r#"{{"jsonrpc": "2.0", "method": "textDocument/didOpen", "params": {{"textDocument": {document}}}}}"#
    )));
    assert!(
        client.until("a.json", &["ujg/unresolved-reference"])[0]["message"]
            .as_str()
            .unwrap()
            .contains(" \"\u{fffd}\"")
    );
}

#[test]
fn a_burst_in_one_write_is_applied_in_order() {
    let mut client = plain_client();
    let (uri, column) = (client.uri("a.json"), FAULTY.find('7').unwrap());
    let message = |method: &str, params: Value| {
        frame(&json!({"jsonrpc": "2.0", "method": method, "params": params}).to_string())
    };
    let mut burst = message(
        "textDocument/didOpen",
        json!({"textDocument": {"uri": uri, "languageId": "json", "version": 0, "text": FAULTY}}),
    );
    for version in 1..=200 {
        let range = json!({"start": {"line": 0, "character": column}, "end": {"line": 0, "character": 1000}});
        let change = json!({"range": range, "text": format!(r#""n{version}", "to": "a"}}"#)});
        burst += &message(
            "textDocument/didChange",
            json!({"textDocument": {"uri": uri, "version": version}, "contentChanges": [change]}),
        );
    }
    let at = json!({"textDocument": {"uri": uri}, "position": {"line": 0, "character": column + 15}});
    client.write(
        burst
            + &frame(
                &json!({"jsonrpc": "2.0", "id": "hover", "method": "textDocument/hover", "params": at})
                    .to_string(),
            ),
    );
    assert!(client.reply_to("hover")["result"]["contents"]["value"].as_str().unwrap().contains("`n200`"));
    while client.published("a.json").last().is_none_or(|params| params["version"] != 200) {
        client.next();
    }
    assert!(client.published("a.json").iter().map(|params| params["version"].as_i64()).is_sorted());
}

#[test]
fn a_client_that_never_answers_blocks_nothing() {
    let capabilities = json!({
        "window": {"workDoneProgress": true},
        "workspace": {"configuration": true, "applyEdit": true, "didChangeWatchedFiles": {"dynamicRegistration": true}, "inlayHint": {"refreshSupport": true}},
    });
    let mut client = Client::spawn(Folder::empty(), &mut Command::new(BINARY));
    client.answers_requests = false;
    let mut client = client.initialized(json!({"capabilities": capabilities}));
    client.open("speclens.json", "{}");
    client.request("workspace/executeCommand", json!({"command": "speclens.disableRule", "arguments": [{"uri": client.uri("a.json"), "rule": "ujg/items"}]}));
    for method in [
        "workspace/configuration",
        "client/registerCapability",
        "window/workDoneProgress/create",
        "workspace/applyEdit",
    ] {
        client.expect(method, |_| true);
    }
    assert_serves(&mut client);
    client.request("shutdown", Value::Null);
}

#[test]
fn a_cancelled_request_is_answered_and_harms_nothing() {
    let mut client = plain_client();
    client.open(
        "big.json",
        &format!(r#"{{"type": "Journey", "id": "big", "x": [{}1]}}"#, "1,".repeat(500_000)),
    );
    let id = client.send(
        "textDocument/hover",
        json!({"textDocument": {"uri": client.uri("big.json")}, "position": {"line": 0, "character": 0}}),
    );
    client.notify("$/cancelRequest", json!({"id": id}));
    let reply = client.reply_to(id);
    assert!(reply["error"]["code"] == -32800 || reply["result"].is_object(), "{reply}");
    assert!(client.hover("big.json", "{").contains("User Journey Graph"));
    assert_serves(&mut client);
}

#[test]
#[cfg_attr(not(debug_assertions), ignore = "only a debug build can be made to panic")]
fn a_panic_is_one_finding_and_a_log_line_with_the_file() {
    let folder = Folder::empty();
    let log = std::fs::File::create(folder.path("log")).unwrap();
    let mut client = Client::spawn(folder, Command::new(BINARY).env("SPECLENS_PANIC_ON", "boom").stderr(log))
        .initialized(json!({"capabilities": {}}));
    client.open("doomed.json", &FAULTY.replace('7', "boom"));
    assert!(
        client.until("doomed.json", &["json/internal-error"])[0]["message"]
            .as_str()
            .unwrap()
            .contains("please report")
    );
    assert!(client.folder.read("log").contains("doomed.json"));
    assert_serves(&mut client);
    client.replace("doomed.json", "boom", "7");
    client.until("doomed.json", &["ujg/reserved-key"]);
}

#[test]
fn after_an_edit_and_a_close_the_last_word_is_an_empty_list() {
    let mut client = plain_client();
    for round in 0..50 {
        let name = format!("{round}.json");
        client.open(&name, FAULTY);
        if round % 2 == 0 {
            client.until(&name, &["ujg/reserved-key"]);
        }
        client.replace(&name, "7", "8");
        client.close(&name);
    }
    assert_serves(&mut client);
    assert!(
        (0..50)
            .all(|round| client.published(&format!("{round}.json")).last().unwrap()["diagnostics"]
                == json!([]))
    );
}

//! The corners of the protocol that only some clients reach.

use serde_json::{Value, json};

use super::{FAULTY, plain_client};
use crate::support::client::{Client, pull_capabilities};
use crate::support::fixture;
use crate::support::folder::Folder;

#[test]
fn a_client_that_cannot_be_told_to_pull_again_is_pushed_to() {
    let mut client = Client::start(Folder::empty(), json!({"textDocument": {"diagnostic": {}}}));
    assert_eq!(client.capabilities.get("diagnosticProvider"), None);
    client.open("b.json", r#"{"type": "Journey", "id": "b", "startState": "a"}"#);
    client.until("b.json", &["ujg/unresolved-reference"]);
    client.open("a.json", r#"{"type": "CompositeState", "id": "a"}"#);
    client.until("b.json", &[]);
}

#[test]
fn initialize_takes_values_that_are_newer_than_the_server() {
    let text_document = json!({
        "foldingRange": {"foldingRangeKind": {"valueSet": ["future"]}},
        "hover": {"contentFormat": ["asciidoc", "markdown"]},
    });
    let params = json!({"rootUri": "", "trace": "compact", "capabilities": {"textDocument": text_document}});
    let mut client = Client::start_with(Folder::empty(), params);
    client.open("a.json", FAULTY);
    assert_eq!(client.at("textDocument/hover", "a.json", "7", json!({}))["contents"]["kind"], "markdown");
}

#[test]
fn an_unknown_dollar_request_is_answered() {
    let mut client = plain_client();
    let id = client.send("$/x", json!({}));
    assert_eq!(client.reply_to(id)["error"]["code"], -32601);
}

#[test]
fn a_client_without_action_literals_gets_commands() {
    let capabilities = json!({"textDocument": {"codeAction": {"codeActionLiteralSupport": null}}, "workspace": {"applyEdit": true}});
    let mut client = Client::start(Folder::empty(), capabilities);
    assert_eq!(client.capabilities["codeActionProvider"], true);
    client.open("a.json", &FAULTY.replace('}', ",}"));
    let command = client.action("a.json", ",}", "Fix all safe speclens findings");
    assert!(command["command"].is_string() && command.get("edit").is_none(), "{command}");
    client.request("workspace/executeCommand", command);
    let edit = client.expect("workspace/applyEdit", |_| true)["edit"].take();
    client.apply(&edit);
    assert!(!client.text("a.json").contains(",}"));
}

#[test]
fn a_refresh_request_has_no_params() {
    let mut client = Client::start(Folder::empty(), pull_capabilities());
    client.open("a.json", FAULTY);
    client.pull("a.json");
    client.notify("workspace/didChangeConfiguration", json!({"settings": {"rules": {"ujg/*": "off"}}}));
    let is_refresh = |message: &Value| message["method"] == "workspace/diagnostic/refresh";
    assert_eq!(std::iter::repeat_with(|| client.next()).find(is_refresh).unwrap().get("params"), None);
}

#[cfg(unix)]
#[test]
fn the_server_ends_with_its_editor_though_stdin_stays_open() {
    use std::process::Command;

    use crate::support::folder::BINARY;

    for is_flag in [true, false] {
        let mut editor = Command::new("sleep").arg("600").spawn().unwrap();
        let flag = if is_flag { format!("--clientProcessId={}", editor.id()) } else { String::new() };
        let mut command = Command::new("sh");
        command.args(["-c", &format!(r#"exec "$0" "$@" {flag}"#), BINARY]);
        let params = json!({"processId": (!is_flag).then(|| editor.id()), "capabilities": {}});
        let mut client = Client::spawn(Folder::empty(), &mut command).initialized(params);
        client.wait_for_index();
        editor.kill().unwrap();
        editor.wait().unwrap();
        client.wait_for_end();
    }
}

#[test]
fn neovim_indents_snippets_itself_whatever_its_plugin_declares() {
    let item = json!({"snippetSupport": true, "insertTextModeSupport": {"valueSet": [1]}});
    let capabilities = json!({"textDocument": {"completion": {"completionItem": item}}});
    for (name, indent) in [("Neovim", "  "), ("Other", "    ")] {
        let params = json!({"clientInfo": {"name": name}, "capabilities": capabilities});
        let mut client = Client::start_with(Folder::empty(), params);
        client.open("a.json", &fixture("tour/plant.json"));
        let completion = client.at("textDocument/completion", "a.json", "\"related", json!({}));
        let text = completion["items"][0]["textEdit"]["newText"].as_str().unwrap();
        assert!(text.starts_with(&format!("\"meta\": {{\n{indent}\"")), "{name}: {text}");
    }
}

//! Clients differ in what they can do, and in how they say things.

use serde_json::{Value, json};

use super::{FAULTY, both_channels, plain_client};
use crate::support::client::{Client, pull_capabilities};
use crate::support::folder::Folder;
use crate::support::{envelope, fixture};

#[test]
fn a_finding_is_explained_and_mended() {
    let mut client =
        Client::start(Folder::empty(), json!({"textDocument": {"hover": {"contentFormat": ["markdown"]}}}));
    let mut document: Value = serde_json::from_str(&envelope("{}")).unwrap();
    document.as_object_mut().unwrap().shift_remove("meta");
    client.open("a.json", &format!("{document:#}"));
    let finding = client.until("a.json", &["envelope/missing-block"]).remove(0);
    assert_eq!(
        (&finding["source"], &finding["severity"], &finding["range"]),
        (&json!("speclens"), &json!(1), &client.range_of("a.json", "{"))
    );
    assert!(client.hover("a.json", "{").contains("explain envelope/missing-block"));
    let action = client.action("a.json", "{", "Add the missing `meta`");
    assert_eq!((&action["diagnostics"][0], &action["isPreferred"]), (&finding, &json!(true)));
    client.apply(&action["edit"]);
    client.until("a.json", &[]);
}

#[test]
fn a_pulling_client_is_pushed_nothing() {
    let mut client = Client::start(Folder::empty(), pull_capabilities());
    client.open("a.json", FAULTY);
    client.until("a.json", &["ujg/reserved-key"]);
    client.close("a.json");
    assert_eq!(client.pull("a.json"), [Value::Null; 0]);
    client.request("shutdown", Value::Null);
    assert!(client.published("a.json").is_empty());
    assert_eq!(plain_client().capabilities.get("diagnosticProvider"), None);
}

#[test]
fn a_client_without_extras_gets_plain_answers() {
    let mut client = plain_client();
    client.open("a.json", &fixture("tour/plant.json"));
    let hover = client.at("textDocument/hover", "a.json", "\"actve", json!({}));
    assert!(hover["contents"]["kind"] == "plaintext" && !hover.to_string().contains("**"));
    let completion =
        client.at("textDocument/completion", "a.json", "\"related", json!({}))["items"][0].clone();
    assert!(
        completion["label"] == "meta"
            && completion.get("insertTextFormat").is_none()
            && !completion.to_string().contains('$')
    );
    let fix_all = client.action("a.json", "{", "Fix all safe speclens findings");
    assert!(fix_all["edit"]["changes"].is_object() && fix_all["kind"] == "source.fixAll.speclens");
}

#[test]
fn a_client_with_extras_gets_snippets_and_resolves_fix_all() {
    let text_document = json!({
        "completion": {"completionItem": {"snippetSupport": true}},
        "codeAction": {"dataSupport": true, "resolveSupport": {"properties": ["edit"]}},
        "documentSymbol": {"hierarchicalDocumentSymbolSupport": true},
    });
    let mut client = Client::start(
        Folder::empty(),
        json!({"textDocument": text_document, "workspace": {"workspaceEdit": {"documentChanges": true}}}),
    );
    client.open("a.json", &fixture("tour/plant.json"));
    let completion =
        client.at("textDocument/completion", "a.json", "\"related", json!({}))["items"][0].clone();
    assert!(
        completion["textEdit"]["newText"]
            .as_str()
            .unwrap()
            .starts_with("\"meta\": {\n  \"schemaVersion\": \"${1:1.0}\""),
        "{completion}"
    );
    let deferred = client.action("a.json", "{", "Fix all safe speclens findings");
    assert_eq!(deferred.get("edit"), None);
    let edit = client.request("codeAction/resolve", deferred)["edit"].take();
    assert_eq!(edit["documentChanges"][0]["textDocument"]["version"], 1);
    client.apply(&edit);
    assert_eq!(client.text("a.json"), fixture("tour/plant.json").replace("post", "POST"));
    client.open("b.json", &fixture("tour/checkout.json"));
    assert_eq!(
        client.about("textDocument/documentSymbol", "b.json", json!({}))[0]["children"][1]["name"],
        "urn:tour:paid"
    );
}

#[test]
fn settings_apply_however_they_arrive_and_null_means_defaults() {
    let off = json!({"rules": {"ujg/reserved-key": "off"}});
    for capabilities in both_channels() {
        let mut client = Client::start(Folder::empty(), capabilities);
        client.open("a.json", FAULTY);
        for settings in [json!({"speclens": off}), off.clone()] {
            client.until("a.json", &["ujg/reserved-key"]);
            client.notify("workspace/didChangeConfiguration", json!({"settings": settings}));
            client.until("a.json", &[]);
            client.notify("workspace/didChangeConfiguration", json!({"settings": null}));
        }
    }
    let mut client = Client::start(Folder::empty(), json!({"workspace": {"configuration": true}}));
    client.settings = json!({"overrides": [{"files": ["drafts/**"], "rules": off["rules"]}], "rulez": 1});
    client.open("drafts/a.json", FAULTY);
    client.until("drafts/a.json", &[]);
    assert!(
        client.expect("window/showMessage", |_| true)["message"]
            .as_str()
            .unwrap()
            .contains("did you mean `rules`?")
    );
}

#[test]
fn the_file_wins_over_the_settings() {
    let folder = Folder::new([("speclens.json", r#"{"rules": {"ujg/reserved-key": "hint"}}"#)]);
    let mut client = Client::start_with(
        folder,
        json!({"capabilities": {}, "initializationOptions": {"rules": {"ujg/reserved-key": "off", "json/trailing-comma": "off"}}}),
    );
    client.open("a.json", &FAULTY.replace('7', "7,"));
    assert_eq!(client.until("a.json", &["ujg/reserved-key"])[0]["severity"], 4);
}

#[test]
fn documents_outside_any_folder_get_findings() {
    let mut client = Client::start_with(
        Folder::new([("layout.json", fixture("tour/watered.layout.json"))]),
        json!({"capabilities": {}, "rootUri": null}),
    );
    client.open_as("untitled:Untitled-1", "jsonc", &format!("// a comment\n{FAULTY}"));
    client.until("untitled:Untitled-1", &["ujg/reserved-key"]);
    client.open_as("untitled:Untitled-2", "yaml", &fixture("tour/reels-api.yaml"));
    client.until("untitled:Untitled-2", &["papinet/min-length", "papinet/camel-case"]);
    client.open("entities.json", &fixture("tour/watered.entities.json"));
    client.until("entities.json", &["jello/entity-value"]);
}

#[test]
fn a_root_has_its_files_listed_until_it_is_removed() {
    let mut client = Client::spawn(
        Folder::new([("one/a.json", FAULTY), ("two/a.json", FAULTY)]),
        &mut std::process::Command::new(crate::support::folder::BINARY),
    );
    let [one, two] = ["one", "two"].map(|name| json!({"uri": client.uri(name), "name": name}));
    client = client.initialized(json!({"capabilities": {}, "workspaceFolders": [one]}));
    client.until("one/a.json", &["ujg/reserved-key"]);
    let event = json!({"added": [two], "removed": [one]});
    client.notify("workspace/didChangeWorkspaceFolders", json!({"event": event}));
    client.until("one/a.json", &[]);
    client.until("two/a.json", &["ujg/reserved-key"]);
}

#[test]
fn each_spelling_of_a_uri_names_the_same_file() {
    // On Windows, only the drive has a colon.
    let (inner, escaped) = if cfg!(windows) { ("c", "%63") } else { ("c:", "c%3A") };
    let files = ["[id]", "*"].map(|first| format!("{first}/a+b é/{inner}/*.json"));
    let config = json!({"overrides": [{"files": files, "rules": {"ujg/reserved-key": "hint"}}]}).to_string();
    let name = format!("[id]/a+b é/{inner}/x.json");
    let folder = Folder::new([("speclens.json", config.as_str()), (name.as_str(), FAULTY)]);
    let mut client = Client::start(folder, pull_capabilities());
    let [raw, encoded] = [name, format!("%5Bid%5D/a%2Bb%20%C3%A9/{escaped}/x.json")]
        .map(|path| format!("{}/{path}", client.uri("").trim_end_matches('/')));
    client.open(&raw, FAULTY);
    client.wait_for_index();
    // The file on disk would be a second definition of the id, if it were taken for another file.
    assert_eq!(client.until(&encoded, &["ujg/reserved-key"])[0]["severity"], 4);
    client.close(&encoded);
    assert!(client.pull(&raw).is_empty());
}

#[test]
fn helix_habits() {
    let config = json!({"rules": {"envelope/data-id": "off"}});
    let capabilities = json!({
        "general": {"positionEncodings": ["utf-8", "utf-32", "utf-16"]},
        "workspace": {"configuration": true, "applyEdit": true, "didChangeWatchedFiles": {"dynamicRegistration": true}, "workspaceEdit": {"documentChanges": true}},
        "textDocument": {"hover": {"contentFormat": ["markdown"]}, "codeAction": {"dataSupport": true, "resolveSupport": {"properties": ["edit", "command"]}}},
    });
    let mut client = Client::start_with(
        Folder::empty(),
        json!({"capabilities": capabilities, "initializationOptions": config}),
    );
    client.notify("workspace/didChangeConfiguration", json!({"settings": config}));
    assert_eq!(client.encoding(), "utf-8");
    client.open_as("a.jsonld", "json-ld", &fixture("tour/plant.json").replace("Boston", "Bøston 🌿"));
    let findings = client
        .until("a.jsonld", &["envelope/missing-block", "envelope/identity-status", "envelope/action-method"]);
    assert_eq!(findings[1]["range"], client.range_of("a.jsonld", "\"actve\""));
    assert!(client.hover("a.jsonld", "actve").contains("envelope/identity-status"));
    let action = client.action("a.jsonld", "actve", "Change to \"active\"");
    assert_eq!(client.request("codeAction/resolve", action.clone()), action);
    client.apply(&action["edit"]);
    client.until("a.jsonld", &["envelope/missing-block", "envelope/action-method"]);
    assert!(client.about("textDocument/documentSymbol", "a.jsonld", json!({}))[0]["location"].is_object());
    // It registers the watchers, yet reports only its own saves.
    client.folder.write("speclens.json", r#"{"exclude": ["*.jsonld"]}"#);
    client.notify("textDocument/didSave", json!({"textDocument": {"uri": client.uri("a.jsonld")}}));
    client.until("a.jsonld", &[]);
}

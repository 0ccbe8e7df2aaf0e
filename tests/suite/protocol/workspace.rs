//! Files that depend on each other, and on `speclens.json`.

use serde_json::json;

use super::{FAULTY, both_channels};
use crate::support::client::Client;
use crate::support::folder::Folder;
use crate::support::{UUID, fixture, layout};

#[test]
fn editing_a_layout_reaches_its_entities_and_one_edit_mends_both() {
    let (key, text) = layout("Watered", &[("plant", "String")]);
    let entity = format!(r#"{{"{UUID}": ["{key}", "Fern"]}}"#);
    for capabilities in both_channels() {
        let mut client =
            Client::start(Folder::new([("layout.json", &text), ("entity.json", &entity)]), capabilities);
        client.open("layout.json", &text);
        client.open("entity.json", &entity);
        client.wait_for_index();
        client.until("entity.json", &[]);
        client.replace("layout.json", r#""Watered","#, r#""Watered", {"gardener": "String"},"#);
        let finding = client.until("entity.json", &["jello/entity-arity"]).remove(0);
        assert_eq!(finding["relatedInformation"][0]["location"]["uri"], client.uri("layout.json"));
        client.until("layout.json", &["jello/fingerprint-mismatch"]);
        let action = client.action("layout.json", &key, "Update the fingerprint everywhere");
        client.apply(&action["edit"]);
        client.wait_for_index();
        client.until("layout.json", &[]);
        client.until("entity.json", &[]);
        assert!(client.text("entity.json").ends_with(r#"=", "", "Fern"]}"#));
    }
}

#[test]
fn a_rename_reaches_three_files_of_which_one_is_not_open() {
    let files = [
        ("state.json", r#"{"type": "CompositeState", "id": "old"}"#),
        ("journey.json", r#"{"type": "Journey", "id": "j", "startState": "old"}"#),
        (
            "closed.json",
            "{\"type\": \"TransitionSet\", \"id\": \"😀\",\r\n\"transitions\": [{\"from\": \"old\", \"to\": \"\\u006fld\"}]}",
        ),
    ];
    let mut client = Client::start(Folder::new(files), json!({}));
    files[..2].iter().for_each(|(name, text)| client.open(name, text));
    assert_eq!(
        client.at("textDocument/prepareRename", "journey.json", "old", json!({}))["range"],
        client.range_of("journey.json", "old")
    );
    assert_eq!(
        client.at("textDocument/definition", "journey.json", "old", json!({}))[0]["uri"],
        client.uri("state.json")
    );
    assert_eq!(
        client
            .at(
                "textDocument/references",
                "state.json",
                "old",
                json!({"context": {"includeDeclaration": true}})
            )
            .as_array()
            .unwrap()
            .len(),
        4
    );
    let position = client.range_of("journey.json", "old")["start"].take();
    let collision = client.send(
        "textDocument/rename",
        json!({"textDocument": {"uri": client.uri("journey.json")}, "position": position, "newName": "😀"}),
    );
    assert!(
        client.reply_to(collision)["error"]["message"]
            .as_str()
            .unwrap()
            .contains("`closed.json` already has")
    );
    let edit = client.at("textDocument/rename", "journey.json", "old", json!({"newName": "new"}));
    client.apply(&edit);
    let after = [
        client.text("state.json").to_owned(),
        client.text("journey.json").to_owned(),
        client.folder.read("closed.json"),
    ];
    assert_eq!(after, files.map(|(_, text)| text.replace("\\u006f", "o").replace("old", "new")));
}

#[test]
fn nothing_is_unknown_before_the_index_is_ready() {
    let filler =
        (0..500).map(|n| (format!("filler/{n}.json"), FAULTY.replace(r#""a""#, &format!(r#""{n}""#))));
    let folder =
        Folder::new(filler.chain([("z/layout.json".to_owned(), fixture("tour/watered.layout.json"))]));
    let mut client = Client::start(folder, json!({"window": {"workDoneProgress": true}}));
    client.open("entities.json", &fixture("tour/watered.entities.json"));
    client.until("entities.json", &["jello/entity-value"]);
    assert!(
        client.published("entities.json").iter().all(|params| !params.to_string().contains("unknown-layout"))
    );
    client.expect("$/progress", |params| params["value"]["kind"] == "begin");
    client.expect("$/progress", |params| params["value"]["kind"] == "end");
}

#[test]
fn the_index_follows_gitignore_buffers_and_the_disk() {
    let text = fixture("tour/watered.layout.json");
    for capabilities in both_channels() {
        let mut client = Client::start(
            Folder::new([(".gitignore", "build/"), ("build/layout.json", &text)]),
            capabilities,
        );
        client.open("entities.json", &fixture("tour/watered.entities.json"));
        client.until("entities.json", &["jello/unknown-layout"]);
        client.open("unsaved.json", &text);
        client.until("entities.json", &["jello/entity-value"]);
        client.close("unsaved.json");
        client.until("entities.json", &["jello/unknown-layout"]);
        client.folder.write("layout.json", &text);
        client.notify(
            "workspace/didChangeWatchedFiles",
            json!({"changes": [{"uri": client.uri("layout.json"), "type": 1}]}),
        );
        client.until("entities.json", &["jello/entity-value"]);
        // A client that watches no files.
        client.folder.write("layout.json", text.replace("Double", "String") + "\n");
        client.open("unrelated.json", "{}");
        client.until("entities.json", &[]);
        std::fs::remove_file(client.folder.path("layout.json")).unwrap();
        client.notify("textDocument/didSave", json!({"textDocument": {"uri": client.uri("unrelated.json")}}));
        client.until("entities.json", &["jello/unknown-layout"]);
    }
}

#[test]
fn editing_the_target_of_a_ref_reaches_the_definition() {
    let definition = "openapi: 3.1.0\ninfo: {title: papiNet}\ncomponents: {schemas: {A: {properties: {a: {$ref: 'text.yaml'}}}}}\n";
    let mut client = Client::start(Folder::new([("text.yaml", "type: string\n")]), json!({}));
    client.open_as("api.yaml", "yaml", definition);
    client.open_as("text.yaml", "yaml", "type: string\n");
    client.until("api.yaml", &["papinet/min-length"]);
    assert_eq!(
        client.at("textDocument/definition", "api.yaml", "text.yaml", json!({}))[0]["uri"],
        client.uri("text.yaml")
    );
    client.replace("text.yaml", "\n", "\nminLength: 1\n");
    client.until("api.yaml", &[]);
}

#[test]
fn a_configuration_applies_as_it_is_typed_and_its_mistakes_show_in_place() {
    for capabilities in both_channels() {
        let mut client = Client::start(Folder::empty(), capabilities);
        client.open("sub/a.json", FAULTY);
        client.open("speclens.json", r#"{"rules": {"ujg/reserved-kye": "off"}, "exclude": [}"#);
        client.until("speclens.json", &["config/unknown-rule", "json/syntax"]);
        client.until("sub/a.json", &["ujg/reserved-key"]);
        client.replace("speclens.json", "kye", "key");
        client.until("sub/a.json", &[]);
        client.replace(
            "speclens.json",
            r#""rules": {"ujg/reserved-key": "off"}"#,
            r#""expect": [{"file": "sub/a.json", "rule": "ujg/items"}]"#,
        );
        client.until("sub/a.json", &["config/unmet-expectation", "ujg/reserved-key"]);
    }
}

#[test]
fn actions_and_commands_create_and_extend_the_configuration() {
    let mut client = Client::start(
        Folder::new([("a b.json", FAULTY)]),
        json!({"workspace": {"applyEdit": true}, "experimental": {"speclensStatus": true}}),
    );
    client.open("a b.json", &FAULTY.replace('7', r#"7, "createdAt": 8"#));
    assert_eq!(client.expect("speclens/didDetect", |_| true)["spec"]["id"], "ujg");
    let ignore = client.action("a b.json", "7", "Ignore ujg/reserved-key here");
    client.request("workspace/executeCommand", ignore["command"].clone());
    client.until("a b.json", &["ujg/timestamp"]);
    assert_eq!(
        client.expect("window/showMessage", |_| true),
        json!({"type": 3, "message": "speclens.json now ignores this finding."})
    );
    let saved = client.folder.read("speclens.json");
    assert_eq!(
        serde_json::from_str::<serde_json::Value>(&saved).unwrap(),
        json!({"ignore": [{"file": "a b.json", "rule": "ujg/reserved-key", "pointer": "/name"}]})
    );

    client.open_as("speclens.json", "jsonc", &format!("// unsaved\n{saved}"));
    let turn_off = client.action("a b.json", "8", "Turn off ujg/timestamp");
    client.request("workspace/executeCommand", turn_off["command"].clone());
    let edit = client.expect("workspace/applyEdit", |_| true)["edit"].take();
    client.apply(&edit);
    client.until("a b.json", &[]);
    assert!(
        client.text("speclens.json").starts_with("// unsaved")
            && client.folder.read("speclens.json") == saved
    );

    client.close("speclens.json");
    for spec in ["jello", "none"] {
        client.request("workspace/executeCommand", json!({"command": "speclens.assignSpec", "arguments": [{"uri": client.uri("a b.json"), "spec": spec}]}));
        client.expect("speclens/didDetect", |params| {
            params["uri"].as_str().unwrap().ends_with("b.json")
                && params["spec"]["id"].as_str().unwrap_or("none") == spec
        });
    }
    assert_eq!(client.folder.read("speclens.json").matches("files").count(), 1);
}

#[test]
fn a_command_explains_a_rule() {
    let mut client = Client::start(Folder::empty(), json!({}));
    let explain = |rule: &str| json!({"command": "speclens.explainRule", "arguments": [{"rule": rule}]});
    let page = client.request("workspace/executeCommand", explain("envelope/data-id"));
    assert!(
        page.as_str().unwrap().contains("envelope/data-id") && page.as_str().unwrap().contains("```json")
    );
    let id = client.send("workspace/executeCommand", explain("envelope/data-ids"));
    assert!(client.reply_to(id)["error"]["message"].as_str().unwrap().contains("did you mean"));
}

#[test]
fn one_action_fixes_or_ignores_all_findings_of_a_rule() {
    let text = r#"{"pot_size": 1, "pot_colour": "red", "note": "", "title": ""}"#;
    let resolves = json!({"textDocument": {"codeAction": {
        "codeActionLiteralSupport": {"codeActionKind": {"valueSet": []}},
        "dataSupport": true,
        "resolveSupport": {"properties": ["edit"]},
    }}});
    for capabilities in [json!({}), resolves] {
        let mut client = Client::start(Folder::new([("a.papinet.json", text)]), capabilities);
        client.open("a.papinet.json", text);
        let mut action =
            client.action("a.papinet.json", "pot_size", "Fix all papinet/camel-case in this file");
        if action["edit"].is_null() {
            action = client.request("codeAction/resolve", action);
        }
        client.apply(&action["edit"]);
        assert_eq!(client.text("a.papinet.json"), text.replace("_size", "Size").replace("_colour", "Colour"));
        let ignore = client.action("a.papinet.json", r#""""#, "Ignore papinet/empty-string in this file");
        client.request("workspace/executeCommand", ignore["command"].clone());
        client.until("a.papinet.json", &[]);
    }
}

#[test]
fn fixing_all_names_in_a_definition_reaches_its_payloads() {
    let definition = "openapi: 3.1.0\ncomponents:\n  schemas:\n    Pot:\n      properties:\n        pot_size: {type: integer}\n        pot_count: {type: integer}\n";
    let config =
        r#"{"overrides": [{"files": ["pot.json"], "schema": "api.papinet.yaml#/components/schemas/Pot"}]}"#;
    let payload = r#"{"pot_size": 1, "pot_count": 2}"#;
    let folder =
        Folder::new([("api.papinet.yaml", definition), ("speclens.json", config), ("pot.json", payload)]);
    let mut client = Client::start(folder, json!({}));
    client.open("api.papinet.yaml", definition);
    client.open("pot.json", payload);
    let action = client.action("api.papinet.yaml", "pot_size", "Fix all papinet/camel-case in this file");
    client.apply(&action["edit"]);
    assert_eq!(client.text("pot.json"), r#"{"potSize": 1, "potCount": 2}"#);
    assert_eq!(
        client.text("api.papinet.yaml"),
        definition.replace("_size", "Size").replace("_count", "Count")
    );
}

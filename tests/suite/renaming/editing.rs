//! The same renames, as an editor asks for them.

use serde_json::{Value, json};

use super::{api, spell};
use crate::support::client::Client;
use crate::support::folder::Folder;

const MOCK: &str = "mock/post-orders.request.json";

fn client(mock: &str, capabilities: Value) -> Client {
    let definition =
        spell(&api("papiNet", "Order: {required: [@@], properties: {@@: {type: number}}}"), "widthUOM");
    let mut client =
        Client::start(Folder::new([("api.yaml", definition.as_str()), (MOCK, mock)]), capabilities);
    client.open("api.yaml", &definition);
    client
}

fn with_disabled_actions(is_supported: bool) -> Value {
    json!({"textDocument": {"codeAction": {"codeActionLiteralSupport": {}, "disabledSupport": is_supported}}})
}

#[test]
fn a_rename_from_a_payload_reaches_an_unsaved_definition() {
    let mut client = client(r#"{"widthUOM": 1}"#, json!({}));
    client.open(MOCK, r#"{"widthUOM": 1}"#);
    client.replace("api.yaml", "required: [", "minProperties: 1, required: [");
    let edit = client.at("textDocument/rename", MOCK, "widthUOM", json!({"newName": "unit"}));
    client.apply(&edit);
    assert_eq!(client.text(MOCK), r#"{"unit": 1}"#);
    assert!(client.text("api.yaml").contains("{minProperties: 1, required: [unit], properties: {unit:"));
}

#[test]
fn the_fix_for_a_bad_name_is_that_rename() {
    let mut client = client(r#"{"widthUOM": 1}"#, with_disabled_actions(true));
    let action = client.action("api.yaml", "widthUOM: {", "Rename to `widthUom`");
    client.apply(&action["edit"]);
    assert_eq!(client.folder.read(MOCK), r#"{"widthUom": 1}"#);
    assert!(client.text("api.yaml").contains("{required: [widthUom], properties: {widthUom:"));
}

#[test]
fn a_fix_that_is_withheld_gives_its_reason() {
    let (mock, reason) =
        (r#"{"widthUOM": 1, "widthUom": 2}"#, format!("line 1 of `{MOCK}` already has `widthUom` beside it"));
    let mut able = client(mock, with_disabled_actions(true));
    let action = able.action("api.yaml", "widthUOM: {", "Rename to `widthUom`");
    assert_eq!((&action["disabled"]["reason"], &action["edit"]), (&json!(reason), &Value::Null));

    let mut plain = client(mock, with_disabled_actions(false));
    let action =
        plain.action("api.yaml", "widthUOM: {", &format!("Rename to `widthUom` is withheld: {reason}"));
    assert_eq!((&action["edit"], &action["isPreferred"]), (&Value::Null, &Value::Null));
}

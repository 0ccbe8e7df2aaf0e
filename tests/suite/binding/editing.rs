//! What an editor shows of a binding, and how it changes one.

use serde_json::json;

use super::{ORDER, nursery, nursery_api};
use crate::support::client::Client;
use crate::support::library::Library;

#[test]
fn a_guess_is_announced_explained_and_recorded() {
    let mut client = Client::start(nursery(&[]), json!({"experimental": {"speclensStatus": true}}));
    client.open("a.json", &ORDER.replace("pickup", "drone"));
    let status = client.expect("speclens/didDetect", |params| !params["schema"].is_null());
    assert!(
        status["spec"].is_null()
            && status["schema"]["name"] == "Order"
            && status["schema"]["isCertain"] == false
    );
    assert!(client.hover("a.json", "{").contains("assumed, because its members"));
    assert_eq!(client.until("a.json", &["schema/enum"])[0]["severity"], 2);

    let action = client.action("a.json", "drone", "Always check this file against `Order`");
    client.request("workspace/executeCommand", action["command"].clone());
    client.expect("speclens/didDetect", |params| params["schema"]["isCertain"] == true);
    assert!(client.folder.read("speclens.json").contains(r#""operation": "POST /orders""#));
    assert_eq!(client.pull("a.json")[0]["severity"], 1);

    let uri = client.uri("a.json");
    client.request(
        "workspace/executeCommand",
        json!({"command": "speclens.bindFile", "arguments": [{"uri": uri, "schema": "none"}]}),
    );
    client.until("a.json", &[]);
    assert_eq!(client.folder.read("speclens.json").matches("a.json").count(), 1);
}

#[test]
fn every_body_of_the_project_s_apis_is_a_starter() {
    let mut client = Client::start(nursery(&[]), json!({}));
    let arguments = [json!({"uri": client.uri("a.json")})];
    let starters = client.request(
        "workspace/executeCommand",
        json!({"command": "speclens.apiStarters", "arguments": arguments}),
    );
    assert_eq!(starters.as_array().unwrap().len(), 4);
    assert!(starters[0]["operation"] == "POST /orders" && starters[0]["body"] == "request");
    let text = client.request(
        "workspace/executeCommand",
        json!({"command": "speclens.starterText", "arguments": [starters[0]]}),
    );
    assert!(text.as_str().unwrap().starts_with("{\n  \"plant\""), "{text}");
}

#[test]
fn the_configuration_completes_files_schemas_operations_and_bodies() {
    let library = Library::with([("api.yaml", nursery_api())]);
    let labels =
        |keys: &str| library.open("speclens.json", &format!(r#"{{"overrides": [{{{keys}}}]}}"#)).labels();
    assert_eq!(labels(r#""api": "$0""#), ["api.yaml"]);
    assert_eq!(
        labels(r#""schema": "api.yaml#$0""#),
        ["Order", "Problem"].map(|name| format!("api.yaml#/components/schemas/{name}"))
    );
    assert_eq!(labels(r#""api": "api.yaml", "operation": "$0""#), ["POST /orders", "GET /orders/{orderId}"]);
    assert_eq!(
        labels(r#""api": "api.yaml", "operation": "POST /orders", "body": "$0""#),
        ["request", "201", "4XX"]
    );
}

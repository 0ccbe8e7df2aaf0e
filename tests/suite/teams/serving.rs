//! A team's spec in an editor.

use serde_json::{Value, json};

use super::{ORDER, cents, team, with_rule};
use crate::support::client::Client;
use crate::support::folder::Folder;
use crate::support::library::Library;

fn opened(folder: Folder, names: &[&str]) -> Client {
    let texts: Vec<String> = names.iter().map(|name| folder.read(name)).collect();
    let mut client = Client::start(folder, json!({"experimental": {"speclensStatus": true}}));
    names.iter().zip(texts).for_each(|(name, text)| client.open(name, &text));
    client
}

fn labels(client: &mut Client, name: &str, part: &str) -> Vec<String> {
    let list = client.at("textDocument/completion", name, part, json!({}));
    let items = list.get("items").unwrap_or(&list).as_array().unwrap().clone();
    items.iter().map(|item| item["label"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn a_rule_is_explained_completed_and_mended() {
    let mut client = opened(team("nursery"), &["fern.json"]);
    assert!(client.hover("fern.json", "{").contains("Nursery API responses"));
    assert!(client.hover("fern.json", "season").contains("When it is sold."));
    client.replace("fern.json", "EUR", "eur");
    let finding = client.until("fern.json", &["nursery/currency"]).remove(0);
    assert!(finding["message"].as_str().unwrap().starts_with("We sell in euros and Norwegian kroner: "));
    assert_eq!(finding["relatedInformation"][0]["location"]["uri"], client.uri("speclens.json"));
    let hover = client.hover("fern.json", "eur");
    assert!(hover.contains("The till knows no other currency.") && hover.contains(r#""EUR""#), "{hover}");
    assert_eq!(labels(&mut client, "fern.json", "eur"), ["EUR", "NOK"]);
    let range = client.range_of("fern.json", "eur");
    let params = json!({"range": range, "context": {"diagnostics": []}});
    let actions = client.about("textDocument/codeAction", "fern.json", params);
    client.apply(&actions[0]["edit"]);
    client.until("fern.json", &[]);
}

#[test]
fn a_document_follows_the_specs_file_as_it_is_typed() {
    let mut client = opened(team("jsonapi"), &["plants.json", "jsonapi.yaml"]);
    client.replace("plants.json", r#""7""#, "7");
    client.until("plants.json", &["jsonapi/identity"]);
    client.replace("jsonapi.yaml", ", id: {type: string}", ", id: {type: [string, integer]}");
    client.until("plants.json", &[]);
    client.until("jsonapi.yaml", &["config/rule-example"]);
    assert!(client.hover("jsonapi.yaml", "detect").contains("tried before the built-in specs"));
}

#[test]
fn a_document_follows_the_configuration_as_it_is_typed() {
    let folder = Folder::new([("speclens.json", "{}"), ("a.json", ORDER)]);
    let mut client = opened(folder, &["a.json", "speclens.json"]);
    client.replace("speclens.json", "{}", &with_rule(cents()));
    client.until("a.json", &["acme/rule"]);
    let status = client.expect("speclens/didDetect", |params| params["spec"]["id"] == "acme");
    assert_eq!(status["spec"]["reason"], "its `detect` matches");
    let arguments = json!({"command": "speclens.explainRule", "arguments": [{"rule": "acme/rule", "uri": client.uri("a.json")}]});
    assert!(
        client.request("workspace/executeCommand", arguments).as_str().unwrap().contains("Fractions drift.")
    );
    client.replace("speclens.json", r#"["order"]"#, r#"["invoice"]"#);
    client.until("a.json", &[]);
}

#[test]
fn a_declaration_is_completed() {
    let library = Library::default();
    for (text, label) in [
        (r#"{"$0"}"#, "specs"),
        (r#"{"specs": {"a": {"$0"}}}"#, "extends"),
        (r#"{"specs": {"a": {}, "b": {"extends": "$0"}}}"#, "a"),
        (r#"{"specs": {"a": {"rules": {"r": {"$0"}}}}}"#, "must"),
        (r#"{"specs": {"a": {"rules": {"r": {"must": {"$0"}}}}}}"#, "propertyNames"),
        (r#"{"specs": {"a": {"detect": {"properties": {"x": {"type": "$0"}}}}}}"#, "integer"),
    ] {
        let labels = library.open("speclens.json", text).labels();
        assert!(labels.iter().any(|known| known == label), "{text}: {labels:?}");
    }
}

#[test]
fn members_are_completed_from_the_rules_around_them() {
    let rule = json!({"at": "/order", "must": {"required": ["id"], "properties": {"to": {"properties": {"zip": true}}}}});
    let library = Library::with([("speclens.json", with_rule(rule))]);
    assert_eq!(library.open("a.json", r#"{"order": {"$0"}}"#).labels(), ["id", "to"]);
    assert_eq!(library.open("a.json", r#"{"order": {"to": {"$0"}}}"#).labels(), ["zip"]);
    assert!(library.open("a.json", "$0").labels().contains(&"acme".to_owned()));
}

#[test]
fn a_teams_text_is_inert_in_a_hover() {
    let hostile = "[run](command:quit) ![x](https://a.test/x.png) <img src=x>";
    let mut config: Value = serde_json::from_str(&with_rule(cents())).unwrap();
    config["specs"]["acme"]["name"] = hostile.into();
    config["specs"]["acme"]["rules"]["rule"]["reason"] = hostile.into();
    let folder = Folder::new([("speclens.json", &*config.to_string()), ("a.json", ORDER)]);
    let mut client = opened(folder, &["a.json"]);
    for part in ["{", "9.99"] {
        use pulldown_cmark::{Event, Parser, Tag};
        let hover = client.hover("a.json", part);
        let is_active = |event: Event<'_>| {
            matches!(
                event,
                Event::Html(_) | Event::InlineHtml(_) | Event::Start(Tag::Link { .. } | Tag::Image { .. })
            )
        };
        assert!(hover.contains("run") && !Parser::new(&hover).any(is_active), "{hover}");
    }
}

#[test]
fn a_forbidden_member_can_be_removed() {
    let rule = json!({"at": "/order", "must": {"properties": {"password": false}}});
    let library = Library::with([("speclens.json", with_rule(rule))]);
    let titles = library.open("a.json", r#"{"order": {"pass$0word": "x"}}"#).action_titles();
    assert!(titles.contains(&"Remove `password`".to_owned()), "{titles:?}");
}

#[test]
fn keywords_are_completed_under_a_block_in_yaml() {
    let spec = "rules:\n  r:\n    at: ''\n    must:\n      typ\n";
    let folder = Folder::new([("speclens.json", r#"{"specs": {"a": "a.yaml"}}"#), ("a.yaml", spec)]);
    let mut client = opened(folder, &["a.yaml"]);
    client.wait_for_index();
    assert!(labels(&mut client, "a.yaml", "yp").contains(&"type".to_owned()));
}

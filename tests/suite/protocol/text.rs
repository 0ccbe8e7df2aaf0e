//! Positions and edits, whatever the text holds.

use serde_json::json;

use super::{FAULTY, plain_client};
use crate::support::client::{Client, codes, pull_capabilities};
use crate::support::folder::Folder;
use crate::support::{UUID, fixture, layout, text_model};

fn range(start: (u64, u64), end: (u64, u64)) -> serde_json::Value {
    json!({"start": {"line": start.0, "character": start.1}, "end": {"line": end.0, "character": end.1}})
}

#[test]
fn columns_count_in_the_agreed_unit_and_only_cr_and_lf_end_a_line() {
    for (encoding, column) in [("utf-8", 49), ("utf-16", 43), ("utf-32", 42)] {
        let mut client =
            Client::start(Folder::empty(), json!({"general": {"positionEncodings": ["latin-1", encoding]}}));
        client.open("a.json", &FAULTY.replace(r#""a""#, "\"😀\u{2028}\u{85}é\""));
        assert_eq!(
            client.until("a.json", &["ujg/reserved-key"])[0]["range"],
            range((0, column), (0, column + 1)),
            "{encoding}"
        );
    }
    let mut client = plain_client();
    client.open("a.json", "{\"type\": \"Journey\",\r\"id\": \"\u{c}\",\r\n\n\"name\": 7}");
    assert_eq!(
        client.until("a.json", &["json/syntax", "ujg/reserved-key"])[1]["range"],
        range((3, 8), (3, 9))
    );
}

#[test]
fn impossible_ranges_are_clamped() {
    let mut client = Client::start(Folder::empty(), pull_capabilities());
    client.open("a.json", "{\"type\": \"Journey\",\r\n\"id\": \"😀\"");
    client.change("a.json", range((1 << 53, 0), (1 << 53, 1 << 53)), "}");
    client.change("a.json", range((0, 500), (0, 600)), "\"name\": 7,");
    client.change("a.json", range((1, 9), (1, 8)), "x");
    assert_eq!(client.text("a.json"), "{\"type\": \"Journey\",\"name\": 7,\r\n\"id\": \"x\"}");
    assert_eq!(codes(&client.pull("a.json")), ["ujg/reserved-key"]);
    assert_eq!(client.about("textDocument/documentSymbol", "a.json", json!({}))[0]["name"], "x");
    assert!(
        client
            .about(
                "textDocument/codeAction",
                "a.json",
                json!({"range": range((9, 9), (0, 0)), "context": {"diagnostics": []}})
            )
            .is_array()
    );
}

#[test]
fn fixes_and_completions_follow_crlf_and_tabs() {
    let mut client = plain_client();
    client.open("a.json", &fixture("tour/plant.json").replace("  ", "\t").replace('\n', "\r\n"));
    let fix = client.action("a.json", "{", "Add the missing `meta`")["edit"]["changes"][client.uri("a.json")]
        [0]
    .clone();
    let completion =
        client.at("textDocument/completion", "a.json", "\"related", json!({}))["items"][0]["textEdit"]
            .clone();
    for new_text in [fix, completion].map(|edit| edit["newText"].as_str().unwrap().to_owned()) {
        assert!(
            new_text.contains("\r\n\t\t\"etag\"")
                && !new_text.replace("\r\n\t", "").contains('\n')
                && !new_text.contains("\t "),
            "{new_text:?}"
        );
    }
}

#[test]
fn completion_ends_with_two_quotes_and_an_escaped_dollar() {
    let mut client = Client::start(
        Folder::empty(),
        json!({"textDocument": {"completion": {"completionItem": {"snippetSupport": true}}}}),
    );
    for (typed, rest, expected_rest) in
        [("\"", "\"}", "}"), ("\"", "}", "}"), ("", "}", "}"), ("", "\"b\": 1}", ", \"b\": 1}")]
    {
        let start = r#"{"itemtemplate": {"fields": [{"name": "$a"}]}, "items": [{"data": {"#;
        client.open("a.json", &format!("{start}{typed}{rest}}}]}}"));
        let position = json!({"line": 0, "character": start.len() + typed.len()});
        let edit = client.about("textDocument/completion", "a.json", json!({"position": position}))["items"]
            [0]["textEdit"]
            .clone();
        assert_eq!(
            text_model::apply(client.text("a.json"), &[edit], "utf-16"),
            format!(r#"{start}"\$a": "$1"{expected_rest}}}]}}"#)
        );
    }
}

#[test]
fn fix_all_on_neighbouring_and_nested_findings_parses_and_settles() {
    let mut client = plain_client();
    client.open("a.json", r#"{"compactcollection": {"version": "1.0", "items": [], "writetemplates": [{"name": "a", "method": "put", "fields": [{"required": true, "name": "n", "value": null, "type": "STRING",},],}],},}"#);
    let only_fix_all =
        json!({"range": range((0, 0), (0, 0)), "context": {"diagnostics": [], "only": ["source.fixAll"]}});
    let actions = client.about("textDocument/codeAction", "a.json", only_fix_all.clone());
    assert_eq!(actions.as_array().unwrap().len(), 1);
    client.apply(&actions[0]["edit"]);
    assert_eq!(
        client.text("a.json"),
        r#"{"compactcollection": {"writetemplates": [{"name": "a", "method": "PUT", "fields": [{"name": "n"}]}]}}"#
    );
    assert_eq!(client.about("textDocument/codeAction", "a.json", only_fix_all), json!([]));
}

#[test]
fn large_integers_stay_apart_and_as_written() {
    let (key, text) = layout("L", &[("m", "Map[Long][Long]"), ("n", "Long")]);
    let mut client = Client::start(Folder::new([("layout.json", text)]), json!({}));
    client.open(
        "a.json",
        &format!(r#"{{"{UUID}": ["{key}", [[9007199254740992, 1], [9007199254740993, 1]]]}}"#),
    );
    client.until("a.json", &["jello/entity-arity"]);
    let fix = client.action("a.json", "[", "Add the missing values");
    client.apply(&fix["edit"]);
    client.until("a.json", &[]);
    assert!(client.text("a.json").ends_with("[[9007199254740992, 1], [9007199254740993, 1]], 0]}"));
}

#[test]
fn a_users_key_stays_text_in_messages_and_hovers() {
    let mut client =
        Client::start(Folder::empty(), json!({"textDocument": {"hover": {"contentFormat": ["markdown"]}}}));
    client.open("a.papinet.json", r#"{"`<b>](x)::\n\u001b[1mId": 1}"#);
    let shown = "`` `<b>](x)::\\n\\u001b[1mId ``";
    assert!(
        client.until("a.papinet.json", &["papinet/camel-case", "papinet/reference-uuid"])[0]["message"]
            .as_str()
            .unwrap()
            .starts_with(shown)
    );
    assert!(client.hover("a.papinet.json", "<b>").contains(&format!("**{shown}**")));
}

#[test]
fn a_document_keeps_its_spec_until_it_is_emptied() {
    let mut client = Client::start(Folder::empty(), pull_capabilities());
    client.open("a.json", FAULTY);
    client.replace("a.json", "\"type\"", "\"typo\"");
    assert_eq!(codes(&client.pull("a.json")), ["ujg/document-form", "ujg/reserved-key"]);
    let whole = client.text("a.json").to_owned();
    client.replace("a.json", &whole, "");
    assert!(client.pull("a.json").is_empty());
}

#[test]
fn an_editor_gets_the_thousand_gravest_findings_and_a_count() {
    let mut client = Client::start(Folder::empty(), pull_capabilities());
    client.open("a.papinet.json", &format!(r#"{{"a": [{}""], "b": 1, "b": 2}}"#, "null,".repeat(1500)));
    let shown = client.pull("a.papinet.json");
    assert_eq!(codes(&shown[..3]), ["papinet/empty-string", "json/duplicate-key", "papinet/null-value"]);
    assert_eq!(
        shown[1]["relatedInformation"][0]["location"]["range"],
        client.range_of("a.papinet.json", "\"b\"")
    );
    assert!(shown.len() == 1001 && shown[1000]["message"].as_str().unwrap().starts_with("502 more"));
}

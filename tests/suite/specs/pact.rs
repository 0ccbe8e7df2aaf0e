use crate::support::UUID;
use crate::support::library::check;

fn pact(list: &str, exchanges: &str) -> String {
    format!(
        r#"{{"consumer": {{"name": ""}}, "provider": {{"name": "Mill"}}, "{list}": [{exchanges}], "metadata": {{"pact-js": null}}}}"#
    )
}

#[test]
fn only_bodies_are_judged() {
    let exchanges = r#"
        {"provider_state": "", "request": {"headers": {"Content-Type": ""}, "body": {"A": 1}}, "response": {"status": 200, "body": {"b": []}, "matchingRules": {"$.b": {}}}},
        {"request": {"path": "/"}, "response": {"status": 204}},
        {"description": "neither"},
        {"request": {"body": ""}, "response": {"status": 200, "body": null}}"#;
    check(
        "papinet-pact.json",
        &pact("interactions", exchanges),
        &[
            "papinet/camel-case /interactions/0/request/body/A",
            "papinet/empty-array /interactions/0/response/body/b",
        ],
    );
}

#[test]
fn messages_and_version_4_bodies_are_found() {
    check(
        "papiNet.json",
        &pact("messages", r#"{"contents": {"A": 1}}"#),
        &["papinet/camel-case /messages/0/contents/A"],
    );
    let exchanges = r#"
        {"response": {"status": 200, "body": {"content": [], "contentType": "", "encoded": false}}},
        {"request": {"contents": {"content": {"a": 1}, "encoded": false}}, "response": [{"contents": {"content": {"B": 1}, "contentType": "application/json"}}]}"#;
    let expected = [
        "papinet/empty-collection /interactions/0/response/body/content",
        "papinet/camel-case /interactions/1/response/0/contents/content/B",
    ];
    check("papiNet.json", &pact("interactions", exchanges), &expected);
}

#[test]
fn the_status_and_the_path_say_what_a_body_must_be() {
    let exchange = |path: &str, status: u16| {
        pact(
            "interactions",
            &format!(
                r#"{{"request": {{"path": "{path}"}}, "response": {{"status": {status}, "body": {{"a": 1}}}}}}"#
            ),
        )
    };
    check(
        "papinet.json",
        &exchange("/reels", 204),
        &["papinet/empty-collection /interactions/0/response/body"],
    );
    check(
        "papinet.json",
        &exchange(&format!("/reels/{UUID}"), 200),
        &["papinet/response-id /interactions/0/response/body"],
    );
    check("papinet.json", &exchange(&format!("/reels/{UUID}"), 404), &[]);
    check("papinet.json", &exchange("/reels", 200), &[]);
}

#[test]
fn a_version_4_body_needs_no_content_type() {
    let exchange = r#"{"type": "Synchronous/HTTP", "response": {"status": 204, "body": {"content": ""}}}"#;
    check("papinet.json", &pact("interactions", exchange), &[]);
}

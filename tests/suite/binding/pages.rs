//! The `curl` commands and the blocks of a Markdown page.

use super::{ORDER, assert_starts, nursery, report_on, said_about};

const POST: &str = r#"curl https://nursery.example/v1/orders --data '{"plant": "Fern", "quantity": 1, "delivery": "pickup"}'"#;

fn page(command: &str, response: &str) -> String {
    format!("# Ordering\n\n```sh\n{command}\n```\n\n```json\n{response}\n```\n")
}

fn said(page: &str) -> Vec<String> {
    let config = r#"{"overrides": [{"files": ["*.md"], "api": "api.yaml"}]}"#;
    said_about(&nursery(&[("speclens.json", config), ("a.md", page)]), "a.md")
}

#[test]
fn the_data_is_the_request_and_the_next_block_the_response() {
    assert_starts(&said(&page(POST, ORDER)), &[]);
    assert_starts(
        &said(&page(&POST.replace("pickup", "drone"), &ORDER.replace(r#""plant": "Fern", "#, ""))),
        &["error schema/enum /delivery", "error schema/required : `plant`"],
    );
    assert_starts(&said(&page(POST, r#"{"title": "Sold out"}"#)), &[]);
    assert_starts(&said(&page(POST, r#"{"id": "7", ...}"#)), &["error schema/type /id"]);
    assert_starts(&said(&page(POST, "{}").replace("```json", "# Other\n\n```json")), &[]);
}

#[test]
fn a_page_that_nobody_named_gives_warnings_and_is_not_fixed() {
    let text = page(POST, &ORDER.replace('2', "\"2\""));
    let folder = nursery(&[("speclens.json", "{}"), ("a.md", &text)]);
    let output = folder.run("check --api api.yaml --fix --unsafe-fixes --format concise");
    assert!(output.status == 0 && output.stdout.contains("a.md:8:40: warning[schema/type]"), "{output:?}");
    assert_eq!(folder.read("a.md"), text);
    assert_eq!(folder.run("check --api api.yaml a.md").status, 1);
}

#[test]
fn calls_to_other_services_are_left_alone() {
    let said_of = |url: &str| said(&format!("```sh\ncurl {url}\n```\n"));
    for url in ["https://nursery.example/v1/pots", "localhost:8080/order/7", "$API/order/7"] {
        assert_starts(&said_of(url), &["warning api/unknown-operation"]);
    }
    let folder = nursery(&[("a.md", "```sh\ncurl https://maps.example/borders/7\n```\n")]);
    assert!(report_on(&folder, "a.md").is_null());
}

#[test]
fn a_placeholder_is_no_wrong_parameter() {
    let said_of = |id: &str| said(&page(&format!("curl 'https://nursery.example/v1/orders/{id}'"), ORDER));
    for id in ["7", "{orderId}", "$ID", ":id", "<id>"] {
        assert_starts(&said_of(id), &[]);
    }
    assert_starts(&said_of("seven"), &["warning api/parameter"]);
}

#[test]
fn a_comment_outweighs_the_command() {
    let comment = "<!-- speclens: schema api.yaml#/components/schemas/Problem -->\n```json";
    let said = said(&page(POST, r#"{"detail": "Sold out"}"#).replace("```json", comment));
    assert_starts(&said, &["error schema/required : `title`"]);
}

#[test]
fn a_block_that_shows_the_request_is_no_response() {
    let request = ORDER.replace(r#""id": 7, "#, "");
    for command in [POST, "curl https://nursery.example/v1/orders -d @order.json"] {
        let text = page(command, &request);
        assert_starts(&said(&format!("{}\n{text}", page(POST, ORDER))), &[]);
        let response = ORDER.replace('7', "\"7\"");
        assert_starts(&said(&format!("{text}\n```json\n{response}\n```\n")), &["error schema/type /id"]);
    }
}

#[test]
fn a_name_is_judged_even_if_its_value_is_not() {
    let said_of =
        |value: &str| said(&page(&POST.replace(r#""plant": "Fern""#, &format!(r#""plnt": {value}"#)), ORDER));
    let expected = said_of(r#""Fern""#);
    assert!(expected.concat().contains("plnt"), "{expected:?}");
    for value in [r#""'"$PLANT"'""#, "'$PLANT'", r#""Fe...""#] {
        assert_eq!(said_of(value), expected, "{value}");
    }
}

#[test]
fn a_word_in_place_of_the_url_is_no_unknown_operation() {
    for url in ["localhost", "<url>", "YOUR_ENDPOINT"] {
        assert_starts(&said(&format!("{}\n```sh\ncurl {url} -d '{{}}'\n```\n", page(POST, ORDER))), &[]);
    }
}

#[test]
fn a_block_that_shares_no_name_with_a_response_is_passed_over() {
    let settings = page(POST, r#"{"editor.tabSize": 2}"#);
    assert_starts(&said(&settings), &[]);
    let response = ORDER.replace('2', "\"2\"");
    assert_starts(&said(&format!("{settings}\n```json\n{response}\n```\n")), &["error schema/type"]);
}

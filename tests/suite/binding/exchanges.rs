//! Pact interactions and `curl` commands.

use base64::Engine;
use serde_json::{Value, json};

use super::{ORDER, assert_starts, nursery, nursery_api, report_on, said_about};

fn pact(interactions: Value) -> String {
    format!(
        "{:#}",
        json!({"consumer": {"name": "shop"}, "provider": {"name": "nursery"}, "interactions": interactions})
    )
}

fn said_with(api: &str, interactions: Value) -> Vec<String> {
    said_about(&nursery(&[("api.yaml", api), ("pact.json", &pact(interactions))]), "pact.json")
}

fn said(request: Value, response: Value) -> Vec<String> {
    said_with(&nursery_api(), json!([{"request": request, "response": response}]))
}

fn get(path: &str) -> Value {
    json!({"method": "GET", "path": path})
}

fn order(quantity: Value) -> Value {
    let mut order: Value = serde_json::from_str(ORDER).unwrap();
    order["quantity"] = quantity;
    order
}

#[test]
fn a_body_finds_its_schema_by_method_path_and_status() {
    for path in ["/orders/7", "/v1/orders/7", "/orders/7/", "/orders/7?verbose"] {
        assert_starts(&said(get(path), json!({"status": 200, "body": order(json!(1))})), &[]);
        let found = said(get(path), json!({"status": 200, "body": order(json!(0))}));
        assert_starts(&found, &["error schema/constraint /interactions/0/response/body/quantity"]);
    }
    let post = json!({"method": "post", "path": "/orders", "body": {"plant": "Fern", "delivery": "pickup"}});
    let created = json!({"status": 201, "body": order(json!(1))});
    assert_starts(
        &said(post.clone(), created),
        &["error schema/required /interactions/0/request/body: `quantity`"],
    );
    let refused = json!({"status": 422, "body": {"detail": "How many?"}});
    assert_starts(&said(post, refused), &["error schema/required /interactions/0/response/body: `title`"]);
}

#[test]
fn what_the_api_does_not_declare_is_named_with_what_it_does() {
    let gone = || json!({"status": 404});
    let cases = [
        (get("/v1/order/7"), gone(), "api/unknown-operation", "did you mean `GET /orders/{orderId}`?"),
        (get("/orders"), gone(), "api/unknown-operation", "that path has only `POST`"),
        (get("/orders/7"), json!({"status": 500}), "api/unknown-status", "it declares `200` and `404`"),
        (
            get("/orders/7"),
            json!({"status": 404, "body": {"a": 1}}),
            "api/unexpected-body",
            "its 404 response",
        ),
        (
            json!({"method": "GET", "path": "/orders/7", "body": [1]}),
            json!({"status": 200}),
            "api/unexpected-body",
            "no request body",
        ),
        (get("/orders/fern"), json!({"status": 200}), "api/parameter", "in the path, `orderId` is"),
    ];
    for (request, response, rule, words) in cases {
        let found = said(request, response);
        assert!(found.len() == 1 && found[0].contains(rule) && found[0].contains(words), "{found:?}");
    }
    assert_starts(&said(json!({"method": "POST", "path": "/oauth/token"}), json!({"status": 200})), &[]);
    assert_starts(&said(get("/orders/fern"), gone()), &[]);
}

const ROUTES: &str = r#"
openapi: 3.0.3
servers: [{url: "https://{host}/{version}", variables: {host: {default: a.example}, version: {default: v1, enum: [v1, v2]}}}]
paths:
  /reels/{id}: {get: {responses: {default: {content: {application/json: {schema: {type: object}}}}}}}
  /reels/count: {$ref: count.yaml}
  /reels/{id}.{format}:
    get:
      responses:
        200:
          content:
            text/csv: {schema: {type: integer}}
            application/vnd.reel+json: {schema: {type: array}}
            application/json: {schema: {type: boolean}}
  /reels:
    get:
      parameters:
        - {name: mill, in: query, required: true, schema: {type: string, enum: ["7", north mill]}}
        - {name: limit, in: query, schema: {type: integer, maximum: 50}}
        - {name: widths, in: query, schema: {type: array, items: {type: integer}}}
      responses: {200: {description: OK}}
"#;

fn rules_of_routes(request: Value, response: Value) -> Vec<String> {
    let count = "get: {responses: {2XX: {content: {application/json: {schema: {type: integer}}}}}}";
    let text = pact(json!([{"request": request, "response": response}]));
    let folder = nursery(&[("api.yaml", ROUTES), ("count.yaml", count), ("pact.json", &text)]);
    folder.findings("pact.json").iter().map(|line| line.split(' ').nth(1).unwrap().to_owned()).collect()
}

#[test]
fn the_most_concrete_path_status_and_media_type_count() {
    for (path, media_type, right, wrong) in [
        ("/reels/count", "application/json", json!(3), json!({})),
        ("/v2/reels/count", "application/json", json!(3), json!({})),
        ("/reels/7", "application/json; charset=utf-8", json!({}), json!(3)),
        ("/reels/7.json", "application/json", json!(true), json!([1])),
        ("/reels/7.json", "application/vnd.reel+json", json!([1]), json!(true)),
    ] {
        let rules = |body| {
            rules_of_routes(
                get(path),
                json!({"status": 200, "headers": {"content-type": media_type}, "body": body}),
            )
        };
        assert_eq!((rules(right), rules(wrong)), (vec![], vec!["schema/type".to_owned()]), "{path}");
    }
    let csv = json!({"status": 200, "headers": {"Content-Type": "text/csv"}, "body": "a,b"});
    assert_eq!(rules_of_routes(get("/reels/7.csv"), csv), [""; 0]);
}

#[test]
fn a_query_is_read_as_a_string_or_as_a_map() {
    let count = |query| {
        rules_of_routes(json!({"method": "GET", "path": "/reels", "query": query}), json!({"status": 200}))
            .len()
    };
    for query in [
        json!("mill=7&limit=50&widths=1,2"),
        json!("mill=north+mill&widths=1&widths=2"),
        json!({"mill": ["north mill"], "widths": ["1"]}),
    ] {
        assert_eq!(count(query.clone()), 0, "{query}");
    }
    for query in [
        json!("limit=5"),
        json!("mill=south"),
        json!("mill=7&limit=51"),
        json!({"mill": "7", "widths": ["1", "wide"]}),
    ] {
        assert_eq!(count(query.clone()), 1, "{query}");
    }
}

#[test]
fn a_version_4_body_is_unwrapped_and_decoded() {
    let wrong = order(json!(0));
    let base64 = base64::engine::general_purpose::STANDARD.encode(wrong.to_string());
    let inside =
        "error schema/constraint /interactions/0/response/body/content: in the encoded body at `/quantity`";
    for (content, encoded, expected) in [
        (
            wrong.clone(),
            json!(false),
            "error schema/constraint /interactions/0/response/body/content/quantity",
        ),
        (json!(wrong.to_string()), json!("JSON"), inside),
        (json!(base64), json!("base64"), inside),
        (json!(ORDER.trim_end_matches('}')), json!("JSON"), "error json/syntax"),
    ] {
        let body = json!({"content": content, "contentType": "application/json", "encoded": encoded});
        assert_starts(&said(get("/orders/7"), json!({"status": 200, "body": body})), &[expected]);
    }
}

#[test]
fn an_entry_that_is_no_interaction_is_reported_and_a_message_is_not() {
    let entries = json!([7, {"description": "later"}, {"request": {"path": "/orders"}, "response": {}},
        {"request": get("/orders/7"), "response": "OK"}, {"type": "Asynchronous/Messages", "contents": {"content": 1}}]);
    let expected = [
        "warning api/interaction /interactions/0: this entry is `7`",
        "warning api/interaction /interactions/1: this entry has no `request` and no `response`",
        "warning api/interaction /interactions/2/request: this request has no `method`",
        "warning api/interaction /interactions/3/response",
    ];
    assert_starts(&said_with(&nursery_api(), entries), &expected);
}

#[test]
fn a_status_may_be_written_with_a_fraction() {
    assert_starts(&said(get("/orders/7"), json!({"status": 404.0})), &[]);
}

#[test]
fn of_two_definitions_the_one_that_serves_the_requests_is_named() {
    let api = nursery_api().replace("Nursery", "papiNet");
    let folder = nursery(&[
        ("speclens.json", "{}"),
        ("api.yaml", &api.replace("/orders", "/bookings")),
        ("second.yaml", &api),
        ("mock/a.json", &pact(json!([{"request": get("/orders/7"), "response": {"status": 404}}]))),
    ]);
    assert_eq!(report_on(&folder, "mock/a.json")["schema"], "second.yaml");
}

#[test]
fn the_report_names_the_api_of_a_pact_file() {
    let text =
        pact(json!([{"request": get("/orders/7"), "response": {"status": 200, "body": order(json!(1))}}]));
    assert_eq!(report_on(&nursery(&[("pact.json", &text)]), "pact.json")["schema"], "api.yaml");
}

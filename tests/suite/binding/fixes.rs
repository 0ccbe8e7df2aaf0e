//! The fixes against a schema that only a person may apply.

use serde_json::{Value, json};

use super::nursery;

fn fixed(name: &str, value: &Value) -> Value {
    let folder = nursery(&[(name, value.to_string().as_str())]);
    folder.run(&format!("check --fix --unsafe-fixes {name}"));
    serde_json::from_str(&folder.read(name)).unwrap()
}

#[test]
fn a_value_under_a_matcher_is_not_changed_in_bulk() {
    let pact = |plant: Value, quantity: Value, delivery: &str, rules: &Value| {
        json!({"consumer": {"name": "shop"}, "provider": {"name": "nursery"}, "interactions": [{
            "description": "read", "request": {"method": "GET", "path": "/orders/7"},
            "response": {"status": 200, "matchingRules": {"body": rules},
                "body": {"id": 7, "plant": plant, "quantity": quantity, "delivery": delivery}}}]})
    };
    let rules = json!({"$.plant": {"matchers": [{"match": "integer"}]},
        "$.delivery": {"matchers": [{"match": "regex", "regex": "curier"}]}});
    let written = |rules: &Value| pact(json!(12), json!("2"), "curier", rules);
    assert_eq!(fixed("pact.json", &written(&rules)), pact(json!(12), json!(2), "curier", &rules));
    assert_eq!(fixed("pact.json", &written(&json!({}))), pact(json!("12"), json!(2), "courier", &json!({})));
}

#[test]
fn a_slip_against_an_assumed_schema_is_not_mended_in_bulk() {
    let order = |quantity: Value| json!({"plnt": "Fern", "quantity": quantity, "delivery": "curier"});
    assert_eq!(fixed("post-orders.request.json", &order(json!("2"))), order(json!(2)));
}

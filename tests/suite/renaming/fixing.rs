//! papiNet's fixes, from the command line.

use super::{Files, api, pact, spell};
use crate::support::folder::Folder;
use crate::support::library::{check, fixed, message};

const FIX: &str = "check --fix --unsafe-fixes";

fn folder(files: &Files<'_>, name: &str) -> Folder {
    Folder::new(files.iter().map(|(file, text)| (file, spell(text, name))))
}

/// The command changes each `@@` from `old` to `new`, and nothing else. Returns what it says beside its report.
#[track_caller]
fn assert_fixed(command: &str, files: &Files<'_>, old: &str, new: &str) -> String {
    let folder = folder(files, old);
    let output = folder.run(command);
    for (name, text) in files {
        assert_eq!(folder.read(name), spell(text, new), "{output:?}");
    }
    output.stderr
}

fn kinds(files: &Files<'_>) -> Vec<String> {
    let report = folder(files, "").run("check --format json").files();
    let found = report.iter().flat_map(|file| file["diagnostics"].as_array().unwrap());
    found.map(|found| format!("{} {}", found["pointer"].as_str().unwrap(), found["fix"])).collect()
}

#[test]
fn a_name_that_a_shared_schema_requires_stays_in_the_payload() {
    let schemas =
        "Order: {properties: {orders: {minItems: 1, items: {$ref: '~/Header'}}, latest: {$ref: '~/Header'}}}
Header: {required: [@@], properties: {@@: {type: integer}}}";
    let files = [("api.yaml", &*api("papiNet", schemas)), ("mock/a.json", r#"{"orders": [{"@@": 1}]}"#)];
    assert_fixed(FIX, &files, "orderNumber", "orderNumber");
}

#[test]
fn a_body_without_a_schema_keeps_a_name_that_its_api_has() {
    let definition = api("papiNet", "Order: {properties: {a: {}}}\nHeader: {properties: {@@: {}}}");
    let pact = pact(r#""body": {"orders": [{"@@": 1}]}"#).replace("/orders", "/unknown");
    assert_fixed(FIX, &[("api.yaml", &definition), ("mock/pact.json", &pact)], "orderNumber", "orderNumber");
}

#[test]
fn a_bad_name_in_a_part_is_fixed_in_every_file() {
    let schemas = "Order: {$ref: b.yaml, required: [@@], dependentRequired: {a: [@@]}}\nUnit: {$ref: 'b.yaml#/properties/@@'}";
    let pact = pact(r#""body": {"@@": 1}, "matchingRules": {"body": {"$.@@": {}}}"#);
    let files = [
        ("speclens.json", "{}"),
        ("a.yaml", &*api("papiNet", schemas)),
        ("b.yaml", "properties: {@@: {type: number}}\n"),
        ("mock/post-orders.request.json", r#"{"@@": 1}"#),
        ("mock/pact.json", &pact),
    ];
    for command in [FIX, &format!("{FIX} a.yaml")] {
        assert_fixed(command, &files, "widthUOM", "widthUom");
    }
    assert_fixed("check --fix", &files, "widthUOM", "widthUOM");
    assert_fixed("check --diff --unsafe-fixes", &files, "widthUOM", "widthUOM");
    let said = assert_fixed(&format!("{FIX} a.yaml"), &files[1..], "widthUOM", "widthUOM");
    assert!(said.contains("is in no project, so the folders beside it are out of sight"), "{said}");
}

#[test]
fn fragments_without_a_definition_keep_their_references() {
    let files = [
        (
            "a.yaml",
            "required: [@@]\nallOf: [{$ref: b.yaml}]\nproperties: {unit: {$ref: 'b.yaml#/properties/@@'}}\n",
        ),
        ("b.yaml", "properties: {@@: {type: number}}\n"),
    ];
    assert_fixed(&format!("{FIX} --spec papinet ."), &files, "widthUOM", "widthUom");
}

#[test]
fn two_names_of_one_object_do_not_become_one() {
    let definition =
        spell(&api("papiNet", "Order: {allOf: [{properties: {a_b: {}}}, {properties: {a-b: {}}}]}"), "");
    assert_eq!(fixed("a.yaml", &definition), definition.replace("a_b", "aB"));
}

#[test]
fn a_pact_without_a_definition_takes_its_matchers_and_generators_along() {
    let pact = pact(
        r#""body": {"@@": 1, "lines": [{"@@": 1}, {"@@": 2}]}, "matchingRules": {"body": {"$.@@": {}, "$.lines[*].@@": {}}}, "generators": {"body": {"$.@@": {}}}"#,
    );
    assert_fixed(FIX, &[("pact.json", &pact)], "OrderNumber", "orderNumber");
}

#[test]
fn a_slip_in_a_pact_body_takes_its_matcher_along() {
    let definition = api("papiNet", "Order: {additionalProperties: false, properties: {width: {}}}");
    let pact = pact(r#""body": {"@@": 1}, "matchingRules": {"body": {"$.@@": {}}}"#);
    assert_fixed(FIX, &[("api.yaml", &definition), ("mock/pact.json", &pact)], "widht", "width");
}

#[test]
fn a_value_that_a_matcher_or_a_schema_holds_is_left_to_a_person() {
    let members = r#"{"timestamp": "2026-03-14T11:30:00+02:00", "cutTimestamp": "2026-03-14T11:30:00+02:00", "a": [], "b": []}"#;
    let expected = ["timestamp null", "cutTimestamp \"safe\"", "a null", "b \"unsafe\""];
    let rules = r#"{"$.timestamp": {"matchers": [{"match": "regex", "regex": ".*\\+02:00"}]}, "$.cutTimestamp": {"matchers": [{"match": "type"}]}, "$.a": {}}"#;
    let pact = pact(&format!(r#""body": {members}, "matchingRules": {{"body": {rules}}}"#));
    assert_eq!(
        kinds(&[("pact.json", &pact)]),
        expected.map(|end| format!("/interactions/0/request/body/{end}"))
    );
    let schemas = "Order: {required: [a], properties: {timestamp: {format: date-time, pattern: '00$'}, cutTimestamp: {format: date-time}, a: {}, b: {}}}";
    let files = [("api.yaml", &*api("papiNet", schemas)), ("mock/post-orders.request.json", members)];
    assert_eq!(kinds(&files), expected.map(|end| format!("/{end}")));
}

#[test]
fn keys_that_are_data_are_never_renamed() {
    let keys = r##"{"names": {"en-GB": 1, "zh-Hant": 1, "EUR": 1, "reel-12": 1, "/reels/a": 1, "a@b.example": 1, "$ref": "#/a", "x-id": 1}}"##;
    assert_eq!(fixed("a.papinet.json", keys), keys);
    let schemas = "Order: {properties: {names: {additionalProperties: {type: integer}}}, example: {$ref: '#/a', names: {Fern_Leaf: 1}}}";
    let files = [
        ("api.yaml", &*api("papiNet", schemas)),
        ("mock/post-orders.request.json", r#"{"names": {"Fern_Leaf": 1}}"#),
        ("mock/map.json", r#"{"$.paths./reels.get": ["a.json"]}"#),
    ];
    assert_fixed(FIX, &files, "", "");
    assert!(folder(&files, "").findings("").iter().all(|line| line.starts_with("api.yaml")));
}

#[test]
fn a_name_with_several_faults_has_one_finding_with_the_final_name() {
    let text = r#"{"quantities": [{"quantityUOM": 1}]}"#;
    check("a.papinet.json", text, &["papinet/camel-case /quantities/0/quantityUOM"]);
    assert_eq!(
        message("a.papinet.json", text),
        "`quantityUOM` is not lowerCamelCase and repeats its parent `quantities`; write `uom`"
    );
    assert_eq!(fixed("a.papinet.json", text), text.replace("quantityUOM", "uom"));
}

#[test]
fn a_path_a_parameter_or_a_value_that_is_in_use_is_not_spelled_out() {
    let definition = api("papiNet", "Order: {properties: {kind: {enum: [@@], default: @@}}}");
    let with_path = api("papiNet", "Order: {}").replace("/orders", "/@@");
    let with_query = api("papiNet", "Order: {}")
        .replace("    post:", "    parameters: [{in: query, name: @@}]\n    post:");
    for (definition, request) in [
        (definition, pact(r#""body": {"kind": "addr"}"#)),
        (with_path, pact(r#""body": {}"#).replace("/orders", "/addr")),
        (with_query, pact(r#""query": "addr=1""#)),
    ] {
        let files = [("api.yaml", definition.as_str()), ("mock/pact.json", &request)];
        assert_fixed(FIX, &files[..1], "addr", "address");
        let said = assert_fixed(FIX, &files, "addr", "addr");
        assert!(said.contains("addr` too, and would be left behind"), "{said}");
    }
}

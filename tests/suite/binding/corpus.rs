//! papiNet's published definitions, mocks and Pact file.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use crate::corpus::{corpus, diagnostics, report};
use crate::schemas::to_json;
use crate::support::folder::Folder;

const VERSIONS: [&str; 2] = ["1.3.0", "3.0.0"];

fn definition(version: &str) -> String {
    std::fs::read_to_string(corpus(&format!("papinet/{version}/papiNet-API.yaml"))).unwrap()
}

fn path(file: &Value) -> &str {
    file["path"].as_str().unwrap()
}

fn is_grave_for_schema(found: &&Value) -> bool {
    found["rule"].as_str().unwrap().starts_with("schema/")
        && (found["severity"] == "error" || found["severity"] == "warning")
}

/// All payloads but the Pact file, a token, and a catalogue that is the body of no operation.
fn mocks(version: &str) -> Vec<Value> {
    let mut files = report("", &corpus(&format!("papinet/{version}/mock")));
    files.retain(|file| !["PACT", "post-tokens", "sappi"].iter().any(|other| path(file).contains(other)));
    files
}

#[test]
#[ignore = "needs SPECLENS_CORPUS"]
fn published_mocks_find_their_schemas_and_pass() {
    let files = VERSIONS.map(mocks).concat();
    assert_eq!(
        diagnostics(&files).into_iter().filter(is_grave_for_schema).collect::<Vec<_>>(),
        [&Value::Null; 0]
    );
    let mut counts = BTreeMap::new();
    for file in &files {
        *counts
            .entry(file["schema"].as_str().unwrap_or(path(file)).rsplit("schemas/").next().unwrap())
            .or_insert(0) += 1;
    }
    let expected = [
        ("DeliveryInstructionById", 2),
        ("ListOfDeliveryInstructions", 1),
        ("ListOfLogisticsDeliveryNotes", 1),
        ("ListOfOrders/properties/orders", 1),
        ("ListOfShipments", 3),
        ("ListOfSupplierOrders", 1),
        ("LogisticsDeliveryNoteById", 4),
        ("LogisticsGoodsReceiptById", 2),
        ("Order", 42),
        ("Shipment", 15),
        ("SupplierOrderById", 1),
    ];
    assert_eq!(counts, BTreeMap::from(expected));
}

#[test]
#[ignore = "needs SPECLENS_CORPUS"]
fn the_published_pact_file_has_unknown_operations_and_broken_interactions() {
    let files = report("", &corpus("papinet/3.0.0/mock/papiNet.PACT.json"));
    let lines = |rule: &str| -> Vec<u64> {
        let found = diagnostics(&files).into_iter().filter(|found| found["rule"] == rule);
        found.map(|found| found["start"]["line"].as_u64().unwrap()).collect()
    };
    assert_eq!(lines("api/unknown-operation"), [255, 324, 958, 1366, 1434, 2073]);
    assert_eq!(lines("api/interaction"), [918, 1115, 2028, 2033, 2230]);
    assert_eq!(diagnostics(&files).into_iter().filter(is_grave_for_schema).count(), 0);
}

#[test]
#[ignore = "needs SPECLENS_CORPUS"]
fn a_published_name_is_reported_in_the_definition_and_in_no_payload() {
    let is_about_it = |found: &&Value| {
        found["pointer"].as_str().unwrap().ends_with("/addressLines")
            && found["rule"] == "papinet/repeated-context"
    };
    let mut files = report("", &corpus("papinet/3.0.0"));
    files.retain(|file| diagnostics([file]).iter().any(is_about_it));
    assert!(
        files.len() == 1 && path(&files[0]).ends_with(".yaml"),
        "{:?}",
        files.iter().map(path).collect::<Vec<_>>()
    );
}

#[test]
#[ignore = "needs SPECLENS_CORPUS"]
fn the_published_pages_have_these_faults_and_no_error() {
    let mut files = report("", &corpus("papinet"));
    files.retain(|file| path(file).ends_with(".md"));
    assert!(diagnostics(&files).iter().all(|found| found["severity"] != "error"));
    let mut lines = BTreeMap::<String, Vec<u64>>::new();
    for file in &files {
        for found in diagnostics([file]).into_iter().filter(|found| found["severity"] == "warning") {
            let (name, rule) = (path(file).rsplit('/').next().unwrap(), found["rule"].as_str().unwrap());
            if !rule.starts_with("papinet/") {
                lines
                    .entry(format!("{name} {rule}"))
                    .or_default()
                    .push(found["start"]["line"].as_u64().unwrap());
            }
        }
    }
    let expected = [
        ("availability.md schema/enum", &[525, 531][..]),
        ("catalogue.md json/trailing-comma", &[74]),
        ("catalogue.md schema/required", &[1151, 1487]),
        ("catalogue.md schema/type", &[751, 794, 905, 1355, 1397, 1542]),
        ("shipment-status.md schema/required", &[152]),
        (
            "paper-board-pulp-warehouse-logistics.md api/unknown-operation",
            &[388, 459, 1119, 2061, 2132, 2762, 3010],
        ),
        ("paper-board-pulp-warehouse-logistics.md schema/unknown-property", &[3234, 3710]),
    ];
    assert_eq!(lines, BTreeMap::from(expected.map(|(what, lines)| (what.to_owned(), lines.to_vec()))));
}

#[test]
#[ignore = "needs SPECLENS_CORPUS"]
fn new_gives_a_sound_body_for_every_published_operation() {
    for (version, count) in VERSIONS.into_iter().zip([18, 10]) {
        let folder = Folder::new([("api.yaml", definition(version))]);
        let listed = folder.run("new --api api.yaml").stderr;
        let mut overrides = Vec::new();
        for (index, arguments) in listed.lines().skip(1).enumerate() {
            let name = format!("mock/{index}.json");
            folder.write(&name, folder.shell(&format!("speclens new --api api.yaml {arguments}")).stdout);
            let (operation, body) = (arguments.split('\'').nth(1), arguments.rsplit(' ').next());
            overrides.push(json!({"files": [name], "operation": operation, "body": body}));
        }
        assert_eq!(overrides.len(), count);
        folder.write("speclens.json", json!({"overrides": overrides}).to_string());
        let output = folder.run("check --format concise --fail-on warning mock");
        assert!(output.status == 0 && output.stdout.contains(&format!("{count} files")), "{}", output.stdout);
    }
}

/// Each with the pointer at which its finding belongs, and the object that holds it.
fn seeded(mock: &Value) -> Vec<(Value, String, String)> {
    let (mut faults, mut pending) = (Vec::new(), vec![String::new()]);
    while let Some(at) = pending.pop() {
        let value = mock.pointer(&at).unwrap();
        pending.extend(value.as_array().filter(|list| !list.is_empty()).map(|_| format!("{at}/0")));
        for (key, member) in value.as_object().into_iter().flatten() {
            let mut seed = |name: &str, new: Option<Value>| {
                let mut copy = mock.clone();
                let object = copy.pointer_mut(&at).unwrap().as_object_mut().unwrap();
                object.remove(key);
                let place = if new.is_some() { format!("{at}/{name}") } else { at.clone() };
                object.extend(new.map(|new| (name.to_owned(), new)));
                faults.push((copy, place, at.clone()));
            };
            seed(key, None);
            seed(key, Some(if member.is_string() { json!(17) } else { json!("text") }));
            seed(&format!("{key}x"), Some(member.clone()));
            seed("unheardOf", Some(member.clone()));
            if member.is_string() {
                seed(key, Some(json!("Unheard")));
            }
            pending.push(format!("{at}/{key}"));
        }
    }
    faults
}

#[test]
#[ignore = "needs SPECLENS_CORPUS"]
fn one_seeded_fault_gives_one_finding_and_keeps_the_schema() {
    let (mut total, mut failures) = (0, Vec::new());
    for (version, step) in VERSIONS.into_iter().zip([7, 3]) {
        let (text, mut expected) = (definition(version), BTreeMap::new());
        let folder = Folder::new([
            ("api.yaml", text.as_str()),
            ("speclens.json", r#"{"rules": {"papinet/*": "off"}}"#),
        ]);
        let api = to_json("api.yaml", &text);
        for (number, file) in mocks(version).iter().enumerate() {
            let pointer = file["schema"].as_str().unwrap().split_once('#').unwrap().1;
            let schema = json!({"$ref": format!("#{pointer}"), "components": api["components"]});
            let validator = jsonschema::draft202012::new(&schema).unwrap();
            let mock: Value = serde_json::from_str(&std::fs::read_to_string(path(file)).unwrap()).unwrap();
            let rejected = seeded(&mock)
                .into_iter()
                .skip(number % step)
                .step_by(step)
                .filter(|(value, ..)| !validator.is_valid(value));
            for (value, place, holder) in rejected {
                let name = format!("mock/{}/{}", expected.len(), path(file).rsplit('/').next().unwrap());
                folder.write(&name, value.to_string());
                expected.insert(name, (format!("api.yaml#{pointer}"), place, holder));
            }
        }
        for file in folder.run("check --format json mock").files() {
            let (schema, place, holder) = &expected[path(&file)];
            let found: Vec<&Value> = diagnostics([&file]).into_iter().filter(is_grave_for_schema).collect();
            // A required member under a name that is nothing like its own is missing from its object.
            let is_placed = |found: &Value| {
                found["pointer"] == **place
                    || found["rule"] == "schema/required" && found["pointer"] == **holder
            };
            if file["schema"] != **schema || found.len() != 1 || !is_placed(found[0]) {
                let rules: Vec<&Value> = found.iter().map(|found| &found["rule"]).collect();
                failures.push(format!("{schema} {place}: {} {rules:?}", file["schema"]));
            }
            total += 1;
        }
    }
    println!("{total} seeded faults");
    assert!(failures.is_empty() && total >= 500, "{} of {total}:\n{}", failures.len(), failures.join("\n"));
}

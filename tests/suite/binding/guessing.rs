//! Payload files that find their schema by their name or their members.

use super::{ORDER, assert_starts, nursery, nursery_api, report_on, said_about};

const PETS: &str = r##"
openapi: 3.1.0
paths:
  /pets:
    get:
      operationId: listPets
      responses: {200: {content: {application/json: {schema: {$ref: "#/components/schemas/Pets"}}}}}
  /pets/{petId}:
    get:
      responses:
        200: {content: {application/json: {schema: {$ref: "#/components/schemas/Pet"}}}}
        default: {content: {application/json: {schema: {$ref: "#/components/schemas/Failure"}}}}
components:
  schemas:
    Pets: {type: array, items: {$ref: "#/components/schemas/Pet"}}
    Pet: {allOf: [{$ref: "#/components/schemas/Animal"}, {required: [owner], properties: {owner: {type: string}}}]}
    Animal: {required: [id, name], properties: {id: {type: integer}, name: {type: string}, legs: {type: integer}}}
    Failure: {required: [code], properties: {code: {type: integer}, text: {type: string}}}
    Start: {properties: {x: {type: number}, y: {type: number}}}
    End: {properties: {x: {type: number}, y: {type: number}}}
"##;

fn guessed(name: &str, text: &str) -> Option<String> {
    let report = report_on(&nursery(&[("api.yaml", PETS), (name, text)]), name);
    report["schema"].as_str().map(|reference| reference.rsplit('/').next().unwrap().to_owned())
}

#[test]
fn a_name_is_read_tolerantly() {
    for (name, schema) in [
        ("GW02&BW02.get-pets-petId.response.json", "Pet"),
        ("get_pet_by_id.json", "Pet"),
        ("GET.pets.7.json", "Pet"),
        ("get-pets-petid-404.json", "Failure"),
        ("get-pets-pettId.response.json", "Pet"),
        ("01-get-pets.json", "Pets"),
        ("list-pets.response.json", "Pets"),
        ("failure.json", "Failure"),
        ("mock/pets/GET.json", "Pets"),
        ("mock/pets/{petId}/get.response.json", "Pet"),
        ("pets/7/GET/404.json", "Failure"),
        ("listPets/response.json", "Pets"),
    ] {
        assert_eq!(guessed(name, "{}").as_deref(), Some(schema), "{name}");
    }
    assert_eq!(guessed("post-owners.request.json", "{}"), None);
}

#[test]
fn members_decide_where_the_name_does_not() {
    for (name, text, schema) in [
        ("a.json", r#"{"id": 1, "name": "Rex", "owner": "Kim"}"#, Some("Pet")),
        ("a.json", r#"{"id": 1, "name": "Rex"}"#, Some("Pet")),
        ("animal.json", r#"{"id": 1, "name": "Rex"}"#, Some("Animal")),
        ("a.json", r#"{"id": "1", "nmae": "Rex", "owner": "Kim"}"#, Some("Pet")),
        ("a.yaml", "- {id: 1, name: Rex, owner: Kim}", Some("Pets")),
        ("a.json", r#"[{"code": 1}, {"code": 2}]"#, Some("Failure")),
        ("get-pets-7.json", r#"{"code": 1, "text": "gone"}"#, Some("Failure")),
        ("get-pets.json", r#"{"id": 1, "name": "Rex", "owner": "Kim"}"#, Some("Pets")),
        ("a.json", r#"{"x": 1, "y": 2}"#, None),
        ("end.json", r#"{"x": 1, "y": 2}"#, Some("End")),
        ("a.json", r#"{"name": "tools", "version": "1"}"#, None),
        ("package.json", r#"{"id": 1, "name": "Rex"}"#, None),
    ] {
        assert_eq!(guessed(name, text).as_deref(), schema, "{name} {text}");
    }
}

#[test]
fn a_guess_gives_warnings_that_name_the_schema() {
    let said = said_about(&nursery(&[("a.json", &ORDER.replace("pickup", "drone"))]), "a.json");
    assert_starts(&said, &["warning schema/enum /delivery"]);
    assert!(said[0].contains("`Order`"), "{said:?}");
}

#[test]
fn a_schema_that_travels_both_ways_is_taken_as_the_one_that_fits() {
    let request = ORDER.replace(r#""id": 7, "#, "");
    let folder = nursery(&[("a.json", ORDER), ("b.json", &request), ("c.response.json", &request)]);
    assert_eq!(folder.findings(""), ["c.response.json schema/required"]);
}

#[test]
fn a_write_only_member_marks_a_request() {
    let api = nursery_api().replace("3.1.0", "3.0.3").replace("required: [id, ", "required: [").replace(
        "        quantity:",
        "        voucher: { type: string, writeOnly: true }\n        quantity:",
    );
    let request = ORDER.replace(r#""id": 7"#, r#""voucher": "SPRING""#);
    let folder = nursery(&[("api.yaml", &api), ("a.json", &request), ("b.response.json", &request)]);
    assert_eq!(folder.findings(""), ["b.response.json schema/constraint /voucher"]);
}

#[test]
fn a_schema_in_a_file_of_its_own_is_a_candidate() {
    let api =
        nursery_api().replace("        quantity:", "        pot: { $ref: pot.yaml }\n        quantity:");
    let pot = "properties: {width: {type: integer}, glaze: {type: string}}";
    let config = r#"{"overrides": [{"files": ["mock/**"], "api": "api.yaml"}]}"#;
    let folder = nursery(&[
        ("api.yaml", &api),
        ("pot.yaml", pot),
        ("speclens.json", config),
        ("mock/a.json", r#"{"width": "wide", "glaze": "blue"}"#),
        ("mock/pot.json", "{}"),
    ]);
    assert_eq!(folder.findings(""), ["mock/a.json schema/type /width"]);
    assert_eq!(report_on(&folder, "mock/pot.json")["schema"], "pot.yaml");
}

#[test]
fn an_unbound_file_is_left_alone_unless_it_is_broken_or_the_rule_is_on() {
    let folder = nursery(&[("a.json", r#"{"colour": "green"}"#), ("b.json", "{\"colour\"")]);
    assert!(report_on(&folder, "a.json")["schema"].is_null() && said_about(&folder, "a.json").is_empty());
    assert!(said_about(&folder, "b.json")[0].starts_with("error json/syntax"));
    let output = folder.run("check a.json");
    assert!(output.stdout.contains("1 file fits no single schema") && output.stderr.is_empty(), "{output:?}");
    assert_eq!(folder.findings("--select api/unbound-payload a.json"), ["a.json api/unbound-payload"]);
}

#[test]
fn nothing_is_bound_unasked() {
    let folder = nursery(&[("speclens.json", "{}"), ("mock/post-orders.request.json", "{}")]);
    assert!(folder.run("check --format json").files().iter().all(|file| file["schema"].is_null()));
    folder.write("api.yaml", nursery_api().replace("Nursery", "papiNet"));
    assert!(
        report_on(&folder, "mock/post-orders.request.json")["schema"].as_str().unwrap().ends_with("/Order")
    );
}

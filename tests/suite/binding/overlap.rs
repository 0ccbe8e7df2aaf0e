//! One fault gives one finding, and a name is judged once.

use crate::support::UUID;
use crate::support::folder::Folder;

const API: &str = r#"
openapi: 3.1.0
info: {title: papiNet}
paths:
  /reels:
    post:
      requestBody:
        content:
          application/json:
            schema:
              required: [id, widthUOM]
              properties:
                id: {type: string, format: uuid}
                widthUOM: {type: string, minLength: 1}
                grade: {type: string, minLength: 1}
                counts: {type: object, additionalProperties: {type: integer}}
"#;

fn project(members: &str, config: &str) -> Folder {
    let reel = format!(r#"{{"id": "{UUID}", "widthUOM": "mm"{members}}}"#);
    Folder::new([("api.yaml", API), ("mock/reel.json", &reel), ("speclens.json", config)])
}

fn in_payload(members: &str) -> Vec<String> {
    project(members, "{}").findings("mock").iter().map(|line| line.replace("mock/reel.json ", "")).collect()
}

#[test]
fn a_declared_name_is_judged_in_the_definition_alone() {
    let findings = project("", "{}").findings("--select papinet/camel-case");
    assert!(findings.len() == 1 && findings[0].starts_with("api.yaml"), "{findings:?}");
    assert_eq!(in_payload(r#", "Colour_Code": 1"#), ["papinet/camel-case /Colour_Code"]);
}

#[test]
fn a_name_of_the_api_is_not_judged_in_a_body_that_has_no_schema() {
    let folder = project("", "{}");
    let request = r#"{"method": "POST", "path": "/rolls", "body": {"widthUOM": "mm", "Core": 1}}"#;
    let interaction = format!(r#"{{"request": {request}, "response": {{"status": 201}}}}"#);
    folder.write("mock/pact.json", format!(r#"{{"provider": {{}}, "interactions": [{interaction}]}}"#));
    assert_eq!(
        folder.findings("--select papinet/camel-case mock"),
        ["mock/pact.json papinet/camel-case /interactions/0/request/body/Core"]
    );
}

#[test]
fn the_keys_of_a_map_are_data() {
    assert_eq!(in_payload(r#", "counts": {"EU-North": 1, "US": "2"}"#), ["schema/type /counts/US"]);
}

#[test]
fn the_more_severe_finding_stays() {
    assert_eq!(in_payload(r#", "grade": """#), ["papinet/empty-string /grade"]);
    let config = r#"{"rules": {"papinet/empty-string": "info"}}"#;
    assert_eq!(
        project(r#", "grade": """#, config).findings("mock"),
        ["mock/reel.json schema/constraint /grade"]
    );
}

#[test]
fn an_entry_for_a_finding_that_gave_way_stays_satisfied() {
    for key in ["ignore", "expect"] {
        let config = format!(
            r#"{{"{key}": [{{"file": "mock/reel.json", "rule": "papinet/camel-case", "pointer": "/widthUOM"}}]}}"#
        );
        assert_eq!(project("", &config).findings("mock"), [""; 0]);
    }
}

#[test]
fn a_file_that_fits_no_schema_and_has_no_names_is_no_payload() {
    let folder = project("", "{}");
    folder.write("mock/tool.json", r#"{"$.paths./reels.get": ["a.json"], "$.paths./reels.post": []}"#);
    folder.write("mock/other.json", r#"{"Reel_Count": 1}"#);
    assert_eq!(folder.findings("mock"), ["mock/other.json papinet/camel-case /Reel_Count"]);
}

#[test]
fn the_guide_sees_into_an_encoded_body() {
    let body = r#"{"content": "{\"Grade\": \"A\"}", "contentType": "application/json", "encoded": "JSON"}"#;
    let interaction = format!(
        r#"{{"request": {{"method": "GET", "path": "/"}}, "response": {{"status": 200, "body": {body}}}}}"#
    );
    let pact = format!(r#"{{"provider": {{"name": "papiNet"}}, "interactions": [{interaction}]}}"#);
    assert_eq!(
        Folder::new([("a.json", pact)]).findings(""),
        ["a.json papinet/camel-case /interactions/0/response/body/content"]
    );
}

//! A schema file has the dialect of the definition that reaches it.

use serde_json::json;

use crate::support::folder::Folder;
use crate::support::library::Library;

const USER: &str = "{properties: {nick: {type: string, nullable: true}, id: {readOnly: true},
  code: {$ref: 'text.yaml', maxLength: 1}}, example: {nick: null}}";
const VALUE: &str = r#"{"nick": null, "id": 1, "code": "abc"}"#;

fn api(version: &str, reference: &str) -> String {
    format!(
        "openapi: {version}
info: {{title: Users, version: '1'}}
paths:
  /users:
    post:
      requestBody: {{content: {{application/json: {{schema: {{$ref: '{reference}'}}}}}}}}
      responses: {{'204': {{description: Done.}}}}
components: {{schemas: {{User: {{$ref: user.yaml}}}}}}"
    )
}

#[test]
fn one_schema_file_follows_each_definition_however_it_is_entered() {
    let mut overrides = Vec::new();
    for age in ["old", "new"] {
        overrides.extend([
            json!({"files": [format!("{age}/*")], "api": format!("{age}.yaml")}),
            json!({"files": [format!("{age}/told.json")], "operation": "POST /users", "body": "request"}),
            json!({"files": [format!("{age}/direct.json")], "schema": "user.yaml", "body": "request"}),
        ]);
    }
    for reference in ["user.yaml", "#/components/schemas/User", "all.yaml#/User"] {
        let library = Library::with([
            ("speclens.json", json!({"overrides": overrides}).to_string()),
            ("old.yaml", api("3.0.3", reference)),
            ("new.yaml", api("3.1.0", reference)),
            ("user.yaml", USER.to_owned()),
            ("all.yaml", format!("User: {USER}")),
            ("text.yaml", "type: string".to_owned()),
        ]);
        for name in ["told.json", "post-users.request.json", "direct.json"] {
            library.check(&format!("old/{name}"), VALUE, &["schema/constraint /id"]);
            library.check(&format!("new/{name}"), VALUE, &["schema/type /nick", "schema/constraint /code"]);
        }
    }
}

#[test]
fn an_example_in_a_schema_file_follows_the_definition() {
    for (version, is_wrong) in [("3.0.3", false), ("3.1.0", true)] {
        let api = api(version, "user.yaml");
        let folder =
            Folder::new([("api.yaml", api.as_str()), ("user.yaml", USER), ("text.yaml", "type: string")]);
        let output = folder.run("check --format concise --api api.yaml");
        assert_eq!(output.stdout.contains("[schema/type]"), is_wrong, "{output:?}");
    }
}

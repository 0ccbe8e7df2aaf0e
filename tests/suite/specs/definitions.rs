//! The structure of an OpenAPI definition: its versions, its references and its parts.

use speclens::features::{navigation, rename};

use crate::support::folder::Folder;
use crate::support::library::{Library, applied, check, fixed, message};

fn schemas(version: &str, schemas: &str) -> String {
    let schemas = schemas.replace("'~/", "'#/components/schemas/").replace('\n', "\n    ");
    format!("openapi: {version}\ninfo: {{title: papiNet}}\ncomponents:\n  schemas:\n    {schemas}\n")
}

const HEAD: &str = "openapi: 3.1.0\ninfo: {title: papiNet}\n";
const LIST: &str = "{responses: {200: {content: {application/json: {schema: {type: array, minItems: 1, items: {properties: {Bad: {}}}}}}}}}";
const ONE: &str = "{responses: {200: {content: {application/json: {schema: {properties: {a: {}}}}}}}}";

fn split(title: &str) -> Folder {
    let root = format!(
        "openapi: 3.1.0\ninfo: {{title: {title}}}\npaths: {{$ref: paths.yaml}}\ncomponents: {{schemas: {{$ref: ../shared/schemas.yaml}}}}\n"
    );
    Folder::new([
        ("api/a.yaml", root),
        (
            "api/paths.yaml",
            "/reels: {get: {$ref: 'p/q/r/s/t/o.yaml#/list'}}\n/reels/{reelId}: {$ref: item.yaml}\n".into(),
        ),
        ("api/p/q/r/s/t/o.yaml", format!("list: {LIST}\n")),
        ("api/item.yaml", format!("get: {ONE}\n")),
        ("shared/schemas.yaml", "Mill: {properties: {name: {type: string}}}\n".into()),
        (".git/HEAD", String::new()),
    ])
}

const SPLIT_FINDINGS: [&str; 4] = [
    "api/item.yaml papinet/response-id /get/responses/200",
    "api/p/q/r/s/t/o.yaml papinet/missing-204 /list/responses",
    "api/p/q/r/s/t/o.yaml papinet/camel-case /list/responses/200/content/application~1json/schema/items/properties/Bad",
    "shared/schemas.yaml papinet/min-length /Mill/properties/name",
];

#[test]
fn a_part_finds_its_root_at_any_depth() {
    assert_eq!(split("papiNet").findings("api/p api/item.yaml"), SPLIT_FINDINGS[..3]);
}

#[test]
fn a_fragment_under_an_assigned_spec_is_a_part_and_no_payload() {
    let folder = split("Mill");
    assert_eq!(folder.findings("--spec papinet api/p api/item.yaml"), SPLIT_FINDINGS[..3]);
    let before = folder.read("api/paths.yaml");
    assert_eq!(folder.run("check --spec papinet --fix --unsafe-fixes api/paths.yaml").status, 0);
    assert_eq!(folder.read("api/paths.yaml"), before);
}

#[test]
fn version_3_0_ignores_keys_beside_a_reference() {
    let body = "Text: {type: string}\nA:\n  properties:\n    a:\n      $ref: '~/Text' # shared\n      minLength: 1\n      description: A name.";
    let expected = [
        "papinet/min-length /components/schemas/Text",
        "openapi/ignored-keyword /components/schemas/A/properties/a/minLength",
    ];
    check("a.yaml", &schemas("3.0.3", body), &expected);
    check("a.yaml", &schemas("3.1.0", body), &[]);
    let wrapped = schemas(
        "3.0.3",
        &body.replace("$ref", "allOf:\n        - $ref").replace("string", "string, minLength: 1"),
    );
    assert_eq!(fixed("a.yaml", &schemas("3.0.3", body)), wrapped);
}

#[test]
fn references_are_resolved_by_id_and_anchor() {
    let by_id = "Reel: {$id: 'https://example.invalid/reel', properties: {mill: {$ref: mill}}}\nMill: {$id: 'https://example.invalid/mill', type: object}";
    check("a.yaml", &schemas("3.1.0", by_id), &[]);
    check(
        "a.yaml",
        &schemas(
            "3.1.0",
            "Text: {$anchor: text, type: string}\nA: {properties: {a: {$ref: '#text'}, b: {$ref: '#nope'}}}",
        ),
        &[
            "papinet/min-length /components/schemas/Text",
            "papinet/unresolved-ref /components/schemas/A/properties/b/$ref",
        ],
    );
}

#[test]
fn a_property_beside_properties_is_moved_there() {
    let head = "A:\n  required: [code]\n  unevaluatedProperties: false\n";
    for (wrong, right) in [
        (
            "  code:\n    type: number # mm\n\n    minimum: 1",
            "  properties:\n    code:\n      type: number # mm\n\n      minimum: 1",
        ),
        (
            "  code: {type: number}\n  properties:\n    a: {type: number}",
            "  properties:\n    a: {type: number}\n    code:\n      type: number",
        ),
    ] {
        let [wrong, right] =
            [wrong, right].map(|rest| schemas("3.1.0", &format!("{head}{rest}")).replace("\n    \n", "\n\n"));
        check("a.yaml", &wrong, &["openapi/unknown-keyword /components/schemas/A/code"]);
        assert_eq!(fixed("a.yaml", &wrong), right);
        assert_eq!(fixed("a.yaml", &wrong.replace('\n', "\r\n")), right.replace('\n', "\r\n"));
    }
    let json =
        |schema: &str| format!(r#"{{"openapi": "3.1.0", "components": {{"schemas": {{"A": {schema}}}}}}}"#);
    assert_eq!(
        fixed("a.papinet.json", &json(r#"{"a": {"type": "number"}, "b": {"enum": [1]}}"#)),
        json(r#"{"properties": {"a": {"type": "number"}, "b": {"enum": [1]}}}"#)
    );
}

#[test]
fn a_misspelt_keyword_is_one_finding_on_the_keyword() {
    let text = schemas(
        "3.1.0",
        "A: {properties: {a: {type: string, minlength: 1, maxLenght: 9, x-note: 1, colour: red}}}",
    );
    let library = Library::default();
    let opened = library.open("a.yaml", &text);
    let marked: Vec<(&str, &str)> =
        opened.findings.iter().map(|found| (&*found.rule.id, &text[found.span.range()])).collect();
    let unknown = "openapi/unknown-keyword";
    assert_eq!(marked, [("papinet/min-length", "minlength"), (unknown, "maxLenght"), (unknown, "colour")]);
    assert_eq!(opened.summary()[0], "papinet/min-length /components/schemas/A/properties/a");
    assert_eq!(fixed("a.yaml", &text), text.replace("minlength", "minLength").replace("Lenght", "Length"));
}

#[test]
fn other_versions_do_not_pass_in_silence() {
    check("a.papinet.yaml", "swagger: '2.0'\npaths: {}\n", &["openapi/unsupported /swagger"]);
    assert!(message("a.papinet.yaml", "openapi: 3.3.0\n").contains("checked as 3.2"));
}

#[test]
fn what_version_3_2_adds_is_checked() {
    let bad = "{properties: {Bad: {}}}";
    let body = format!("{{requestBody: {{content: {{application/jsonl: {{itemSchema: {bad}}}}}}}}}");
    let text = format!(
        "openapi: 3.2.0\npaths:\n  /a:\n    query: {body}\n    additionalOperations: {{COPY: {body}}}\ncomponents:\n  mediaTypes: {{M: {{schema: {bad}}}}}\n  examples: {{E: {{dataValue: {{Bad: 1}}}}}}\n"
    );
    let library = Library::default();
    let found = library.open("a.papinet.yaml", &text).summary();
    assert!(found.len() == 4 && found.iter().all(|line| line.starts_with("papinet/camel-case")), "{found:?}");
}

#[test]
fn an_empty_value_and_a_date_time_that_is_no_string_are_reported() {
    let properties = "a: {type: string, enum: [x, '']}, b: {const: ''}, c: {enum: [''], minLength: 1}, cutDateTime: {type: integer}, dateTime: {type: array, minItems: 1, items: {type: [string, 'null']}}";
    let expected = ["min-length a", "min-length b", "date-time cutDateTime"]
        .map(|line| format!("papinet/{}", line.replace(' ', " /components/schemas/A/properties/")));
    check(
        "a.yaml",
        &schemas("3.1.0", &format!("A: {{properties: {{{properties}}}}}")),
        &expected.each_ref().map(String::as_str),
    );
}

#[test]
fn a_promised_format_is_added_to_a_string_of_the_propertys_own() {
    let text = |uuid: &str, time: &str| {
        let properties = format!(
            "id: {{type: string{uuid}}}, millId: {{type: string{uuid}}}, timestamp: {{type: string{time}}}, aId: {{type: integer}}, bId: {{type: string, format: uri}}, cId: {{$ref: '~/Text'}}"
        );
        schemas(
            "3.1.0",
            &format!("Text: {{type: string, minLength: 1}}\nA: {{properties: {{{properties}}}}}"),
        )
    };
    assert_eq!(fixed("a.yaml", &text("", "")), text(", format: uuid", ", format: date-time"));
}

/// Each way to name the schema `NAME` and the security scheme `KEY`.
const MENTIONS: &str = "security: [{KEY: []}]
x-index: [{$ref: '~/NAME'}]
paths:
  /a:
    post:
      security: [{KEY: [read]}]
      parameters: [{in: query, name: a, schema: {additionalProperties: {$ref: '~/NAME'}}}]
      requestBody:
        content:
          multipart/form-data: {encoding: {a: {headers: {A: {schema: {$ref: '~/NAME'}}}}}}
components:
  securitySchemes: {Key: {type: http}}
  schemas:
    Reel: {type: object}
    A:
      discriminator: {propertyName: kind, mapping: {a: NAME, b: '~/NAME'}}
      propertyNames: {$ref: '~/NAME'}
      unevaluatedItems: {$ref: '~/NAME'}
      contentSchema: {$ref: '~/NAME'}
      not: {not: {$ref: '~/NAME/type'}}
      default: {$ref: '~/Data'}
";

fn mentions(name: &str, key: &str) -> String {
    HEAD.to_owned()
        + &MENTIONS.replace("'~/", "'#/components/schemas/").replace("NAME", name).replace("KEY", key)
}

#[test]
fn every_mention_of_a_component_is_renamed_and_checked() {
    let (library, text) = (Library::default(), mentions("Reel", "Key"));
    for (old, new) in [("Reel", "Roll"), ("Key", "Token")] {
        let opened =
            library.open("a.yaml", &text.replace(&format!("{old}: {{type"), &format!("$0{old}: {{type")));
        assert_eq!(opened.summary(), [""; 0]);
        let files = rename::rename(opened.document(), opened.cursor, new).unwrap().unwrap();
        assert_eq!(applied(&files), [text.replace(old, new)]);
    }
    let found = library.open("a.yaml", &mentions("Gone", "Lost")).summary();
    assert!(
        found.len() == 11 && found.iter().all(|line| line.starts_with("papinet/unresolved-ref")),
        "{found:#?}"
    );
}

#[test]
fn a_component_is_renamed_where_its_section_has_moved_or_its_slashes_are_escaped() {
    let root = r##"{"openapi": "3.1.0", "info": {"title": "papiNet"}, "components": {"schemas": {"$ref": "s.yaml"}}, "x-a": {"$ref": "s.yaml#\/Reel"}}"##;
    let part =
        "Reel: {type: object}\nA: {properties: {a: {$ref: '#/Reel'}}, discriminator: {mapping: {a: Reel}}}\n";
    let library = Library::with([("a.json", root), ("s.yaml", part)]);
    let opened = library.open("s.yaml", part);
    assert_eq!(opened.summary(), [""; 0]);
    let files = rename::rename(opened.document(), 0, "Roll").unwrap().unwrap();
    assert_eq!(applied(&files), [part, root].map(|text| text.replace("Reel", "Roll")));
}

#[test]
fn the_outline_has_paths_operations_and_properties() {
    let library = Library::default();
    let text = format!(
        "{HEAD}paths:\n  /reels/{{id}}:\n    get: {ONE}\ncomponents: {{schemas: {{Reel: {{properties: {{width: {{type: number}}}}}}}}}}\n"
    );
    let outline = navigation::outline(library.open("a.yaml", &text).document());
    let entries: Vec<String> =
        outline.iter().map(|entry| format!("{} {}", entry.name, entry.detail).trim().to_owned()).collect();
    assert_eq!(entries, ["/reels/{id}", "GET", "200", "a", "Reel schemas", "width number"]);
}

#[test]
fn a_definition_that_the_configuration_names_gets_no_papinet_rules() {
    let text = "openapi: 3.1.0\ninfo: {title: Pets}\ncomponents: {schemas: {Pet: {properties: {pet_name: {type: string, minlength: 1}, a: {$ref: '#/nope'}}}}}\n";
    let folder = Folder::new([("pets.yaml", text)]);
    assert_eq!(folder.findings(""), [""; 0]);
    folder.write("speclens.json", r#"{"overrides": [{"files": ["mock/**"], "api": "pets.yaml"}]}"#);
    let expected = [
        "pets.yaml openapi/unknown-keyword /components/schemas/Pet/properties/pet_name/minlength",
        "pets.yaml openapi/unresolved-ref /components/schemas/Pet/properties/a/$ref",
    ];
    assert_eq!(folder.findings(""), expected);
}

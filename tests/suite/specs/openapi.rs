use crate::schemas::to_json;
use crate::support::folder::Folder;
use crate::support::library::{self, fixed};

const HEAD: &str = "openapi: 3.1.0\ninfo: {title: papiNet}\n";

/// Checks the YAML, and the same definition as JSON if it has no anchors.
#[track_caller]
fn check(body: &str, expected: &[&str]) {
    let expected: Vec<String> = expected
        .iter()
        .map(|line| format!("papinet/{}", line.replace(" ~", " /components/schemas")))
        .collect();
    let (yaml, expected) =
        (format!("{HEAD}{body}\n"), expected.iter().map(String::as_str).collect::<Vec<_>>());
    library::check("a.yaml", &yaml, &expected);
    if !body.contains('&') {
        library::check("a.json", &format!("{:#}", to_json("a.yaml", &yaml)), &expected);
    }
}

/// In `expected`, `~` stands for `/components/schemas`.
#[track_caller]
fn check_schemas(schemas: &str, expected: &[&str]) {
    check(
        &format!(
            "components:\n  schemas:\n    {}",
            schemas.replace("'~/", "'#/components/schemas/").replace('\n', "\n    ")
        ),
        expected,
    );
}

fn get(path: &str, schema: &str, more: &str) -> String {
    format!(
        "paths:\n  {path}:\n    get:\n      responses:\n        200:\n          content:\n            application/json: {{schema: {schema}}}\n        {more}"
    )
}

#[test]
fn a_bad_name_is_reported_at_its_own_key_and_a_shared_fault_once() {
    check_schemas(
        "Text: {type: string}\nA: {properties: {Bad: {$ref: '~/Text'}, b: {$ref: '~/Text'}, c: {allOf: [{$ref: '~/Text'}]}}}",
        &["min-length ~/Text", "camel-case ~/A/properties/Bad"],
    );
    check_schemas("Unused: {type: string}", &[]);
}

#[test]
fn keywords_are_data_where_data_stands() {
    check_schemas(
        "A: {properties: {enum: {type: number}, type: {type: string}, properties: {type: array}, required: {type: boolean}}}",
        &["min-length ~/A/properties/type", "min-items ~/A/properties/properties"],
    );
    check_schemas(
        "A: {example: {$ref: '#/nowhere', properties: {a: {type: string}}}, default: {Bad: ''}, x-more: {properties: {Bad: {}}}}",
        &["camel-case ~/A/example/$ref"],
    );
}

#[test]
fn circles_of_references_and_aliases_end() {
    check_schemas(
        "A: {properties: {a: {$ref: '~/A'}, b: {$ref: '~/B'}}}\nB: {allOf: [{$ref: '~/C'}]}\nC: {$ref: '~/B', type: string}",
        &["min-length ~/C"],
    );
    check_schemas(
        "A: &a {properties: {Self: *a, list: {type: array, minItems: 1, items: *a}}, allOf: [*a]}",
        &["camel-case ~/A/properties/Self"],
    );
}

#[test]
fn nested_and_many_aliases_are_not_expanded() {
    let nested: String = (1..40)
        .map(|n| format!("L{n}: &l{n} {{properties: {{a: *l{0}, b: *l{0}}}, example: [*e, *e]}}\n", n - 1))
        .collect();
    check_schemas(&format!("L0: &l0 {{type: string, examples: &e [a]}}\n{nested}"), &["min-length ~/L0"]);
    let flat: String = (0..2000).map(|n| format!("    p{n}: *text\n")).collect();
    check_schemas(
        &format!("Text: &text {{type: string}}\nA:\n  properties:\n{flat}"),
        &["min-length ~/Text"],
    );
}

#[test]
fn a_constraint_counts_however_it_arrives() {
    for schema in [
        "{<<: *least, type: string}",
        "{type: string, allOf: [*least]}",
        "{type: [string, 'null'], $ref: '~/Least'}",
        "{type: string, oneOf: [{enum: [a]}, {format: uri}, {const: b}]}",
        "{anyOf: [{type: string, minLength: 2}, {type: 'null'}]}",
        "{type: string, $ref: 'https://example.org/text.json'}",
        "{type: number}",
        "true",
    ] {
        check_schemas(&format!("Least: &least {{minLength: 1}}\nA: {{properties: {{a: {schema}}}}}"), &[]);
    }
    for schema in [
        "{type: [string, 'null']}",
        "{type: string, minLength: 0}",
        "{type: string, oneOf: [{enum: [a]}, {maxLength: 3}]}",
        "{oneOf: [{type: number}, {type: string}]}",
        "{type: string, pattern: a}",
    ] {
        check_schemas(&format!("A: {{properties: {{a: {schema}}}}}"), &["min-length ~/A/properties/a"]);
    }
    check_schemas(
        "Base: &base {properties: {Bad: {type: number}}}\nA: {<<: *base}",
        &["camel-case ~/Base/properties/Bad"],
    );
}

#[test]
fn a_property_may_be_refined_by_a_peer() {
    check_schemas(
        "Base: {properties: {id: {type: string, format: uuid}, a: {minLength: 1}}}\nA: {allOf: [{$ref: '~/Base'}, {properties: {id: {readOnly: true}, a: {type: string}}}], not: {properties: {id: {type: string}}}}",
        &[],
    );
}

#[test]
fn names_promise_formats() {
    let expected = [
        "id-uuid ~/A/properties/id",
        "reference-uuid ~/A/properties/millId",
        "timestamp ~/A/properties/timestamp",
        "date-time-zone ~/A/properties/dateTime",
    ];
    check_schemas(
        "A: {properties: {id: {type: string}, millId: {type: integer}, timestamp: {type: string, format: date}, dateTime: {type: string, format: date-time}}}",
        &expected,
    );
    check_schemas(
        "A: {properties: {id: {type: string, format: uuid, example: R-1}, a: {type: string, minLength: 1, maxLength: 254}}}",
        &["id-uuid ~/A/properties/id/example"],
    );
}

#[test]
fn a_shared_schema_repeats_its_context_only_if_every_use_does() {
    let reel = "Reel: {properties: {reelWidth: {type: number}}}\nA: {properties: {reels: {type: array, minItems: 1, items: {$ref: '~/Reel'}}}}";
    check_schemas(reel, &["repeated-context ~/Reel/properties/reelWidth"]);
    check_schemas(&format!("{reel}\nB: {{properties: {{heaviest: {{$ref: '~/Reel'}}}}}}"), &[]);
}

#[test]
fn a_rename_reaches_required_lists() {
    let before = format!(
        "{HEAD}components:\n  schemas:\n    A:\n      required: [a_b]\n      oneOf: [{{required: ['a_b']}}]\n      properties:\n        a_b: {{properties: {{c: {{required: [a_b]}}}}}}\n"
    );
    assert_eq!(fixed("a.yaml", &before), before.replacen("a_b", "aB", 3));
}

#[test]
fn paths_and_parameters_answer_to_rule_12_only() {
    let body = "paths:\n  /Reel_Sets/{Set_ID}/qty:\n    parameters:\n      - {in: query, name: Sort_By, schema: {type: string, enum: [asc, desc]}}\n      - {in: query, name: addr, schema: {type: array, items: {enum: [MaxQty, PCT]}}}\n      - {in: header, name: X-Msg}";
    let pointer = "/paths/~1Reel_Sets~1{Set_ID}~1qty";
    check(
        body,
        &["", "/parameters/1/name", "/parameters/1/schema/items/enum/0"]
            .map(|rest| format!("abbreviation {pointer}{rest}"))
            .each_ref()
            .map(String::as_str),
    );
    check(
        "paths:\n  /tokens:\n    post:\n      requestBody:\n        content:\n          application/x-www-form-urlencoded: {schema: {properties: {Scope: {type: string}}}}",
        &[],
    );
}

#[test]
fn a_collection_has_a_204_without_a_body() {
    let page = "{properties: {items: {type: array, minItems: 1}}}";
    check(&get("/reels", page, ""), &["missing-204 /paths/~1reels/get/responses"]);
    check(&get("/reels", page, "204: {description: None}"), &[]);
    check(&get("/status", page, ""), &[]);
    check(
        &get("/reels", page, "204: {content: {text/plain: {}}}"),
        &["empty-collection /paths/~1reels/get/responses/204/content"],
    );
}

#[test]
fn one_resource_has_its_id() {
    check(
        &get("/reels/{reelId}", "{properties: {a: {type: number}}}", ""),
        &["response-id /paths/~1reels~1{reelId}/get/responses/200"],
    );
    check(
        &get("/reels/{reelId}", "{allOf: [{properties: {a: {}}}, {properties: {id: {format: uuid}}}]}", ""),
        &[],
    );
    check(&get("/reels/{grade}", "{properties: {a: {type: number}}}", ""), &[]);
    check(
        &get(
            "/reels/{id}/stock",
            "{properties: {reels: {minItems: 1, items: {properties: {id: {format: uuid}, a: {}}}}}}",
            "",
        )
        .replace("paths:", "paths:\n  /reels/{id}: {}"),
        &[],
    );
}

#[test]
fn pointers_are_decoded() {
    for pointer in ["~1p~1%7Bid%7D", "~1p~1{id}"] {
        check(&format!("paths:\n  /p/{{id}}: {{}}\n  /q: {{$ref: '#/paths/{pointer}'}}"), &[]);
    }
    check("paths:\n  /q: {$ref: '#/paths/~1p'}", &["unresolved-ref /paths/~1q/$ref"]);
}

#[test]
fn references_lead_into_other_files() {
    let definition = format!(
        "{HEAD}components:\n  schemas:\n    A:\n      properties:\n        a: {{$ref: 'my%20parts/common.yaml#/Text'}}\n        b: {{$ref: 'my parts/common.yaml#/Name'}}\n        c: {{$ref: './my parts/reel.json'}}\n        d: {{$ref: gone.yaml}}\n"
    );
    let folder = Folder::new([
        ("api.yaml", definition.as_str()),
        (
            "my parts/common.yaml",
            "Text: {type: string}\nName: {type: string, minLength: 1}\nMill: {properties: {Site: {}}}\nUnused: {properties: {Bad: {}}}\n",
        ),
        ("my parts/reel.json", r#"{"properties": {"Mill": {"$ref": "common.yaml#/Mill"}}}"#),
        ("my parts/other.json", r#"{"properties": {"Bad": {}}}"#),
    ]);
    let expected = [
        "api.yaml papinet/min-length /components/schemas/A/properties/a",
        "api.yaml papinet/unresolved-ref /components/schemas/A/properties/d/$ref",
        "my parts/common.yaml papinet/camel-case /Mill/properties/Site",
        "my parts/reel.json papinet/camel-case /properties/Mill",
    ];
    assert_eq!(folder.findings(""), expected);
}

#[test]
fn a_rename_takes_along_all_that_names_it() {
    let definition = |property: &str, word: &str| {
        format!(
            "{HEAD}paths:
  /{word}/{{id}}: {{}}
  /b: {{$ref: '#/paths/~1{word}~1%7Bid%7D'}}
components:
  schemas:
    A: {{properties: {{{property}: {{enum: [{word}], default: {word}}}}}}}
    B: {{allOf: [{{$ref: '#/components/schemas/A'}}, {{required: [{property}]}}]}}
    C: {{$ref: '#/components/schemas/A/properties/{property}'}}
    D: {{oneOf: [{{$ref: '#/components/schemas/A'}}], discriminator: {{propertyName: {property}}}}}
    Unrelated: {{required: [reel_kind]}}
"
        )
    };
    assert_eq!(fixed("a.yaml", &definition("reel_kind", "addr")), definition("reelKind", "address"));
}

#[test]
fn no_fix_removes_what_an_alias_names() {
    let text = "a: &nothing []\nb: [1, *nothing]\n";
    assert_eq!(fixed("a.papinet.yaml", text), text);
}

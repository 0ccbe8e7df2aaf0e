//! One finding for one mistake, in plain words, with a fix of its true kind.

use speclens::rules::Applicability::{Safe, Unsafe};

use super::{says, with_schema};

const PLANT: &str = "
type: object
required: [id, name]
additionalProperties: false
properties:
  id: {type: integer, minimum: 1}
  name: {type: string, minLength: 1}
  light: {type: string, enum: [sun, shade]}
  code: {type: string, pattern: '^[A-Z]+$', maxLength: 3}
  sown: {type: string, format: date}
  tags: {type: array, uniqueItems: true, maxItems: 3, items: {type: string}}
  pair: {prefixItems: [{}, {}], items: false}
  notes: {propertyNames: {maxLength: 4}}
  potted: {type: boolean}
";

const SHAPES: &str = "
oneOf: [{$ref: '#/$defs/Circle'}, {$ref: '#/$defs/Square'}, {type: 'null'}]
$defs:
  Circle:
    type: object
    required: [kind, radius]
    properties: {kind: {const: circle}, radius: {type: number}}
  Square:
    type: object
    required: [kind, side]
    properties: {kind: {const: square}, side: {type: number}}
";

#[test]
fn each_assertion_says_what_is_and_what_must_be() {
    let plant = with_schema(PLANT);
    for (member, expected) in [
        (r#""potted": "yes""#, r#"schema/type /potted: `potted` is `"yes"`; it must be a Boolean"#),
        (r#""light": 3"#, "schema/type /light: `light` is `3`; it must be a string"),
        (r#""light": "shdae""#, r#"schema/enum /light: `light` is `"shdae"`; did you mean `"shade"`?"#),
        (r#""light": "dark""#, r#"schema/enum /light: `light` is `"dark"`; use `"sun"` or `"shade"`"#),
        (
            r#""code": "a""#,
            r#"schema/constraint /code: `code` is `"a"`; it must match the pattern `^[A-Z]+$`"#,
        ),
        (
            r#""code": "ABCD""#,
            "schema/constraint /code: `code` has 4 characters; it must have at most 3 characters",
        ),
        (
            r#""sown": "May""#,
            r#"schema/format /sown: `sown` is `"May"`; it should be a date, such as `"2000-01-01"`"#,
        ),
        (
            r#""tags": ["a", "b", "a"]"#,
            "schema/constraint /tags/2: an element of `tags` repeats an earlier one; the elements must all differ",
        ),
        (
            r#""pair": [1, 2, 3, 4]"#,
            "schema/constraint /pair/2: `pair` must have at most 2 elements; this one is too many",
        ),
        (
            r#""notes": {"spring": 1}"#,
            "schema/constraint /notes/spring: the name `spring` must have at most 4 characters",
        ),
        (
            r#""ligth": "sun""#,
            "schema/unknown-property /ligth: `ligth` does not belong in the document; did you mean `light`?",
        ),
    ] {
        says(&plant, &format!(r#"{{"id": 1, "name": "Fern", {member}}}"#), &[expected]);
    }
    says(
        &with_schema("not: {required: [a, b]}"),
        r#"{"a": 1, "b": 2}"#,
        &["schema/constraint: the document must not have `a` and `b` together"],
    );
    says(&plant, r#"{"id": 1}"#, &["schema/required: `name` is missing; the document must have it"]);
    says(&plant, r#"{"id": 1, "name": ""}"#, &["schema/constraint /name: `name` must not be empty"]);
}

#[test]
fn a_finding_points_at_the_keyword_in_the_schema() {
    let plant = with_schema(PLANT);
    let opened = plant.open("value.json", r#"{"id": 0, "name": "Fern"}"#);
    let (location, _) = opened.findings[0].related.clone().unwrap();
    assert!(location.path.unwrap().ends_with("schema.yaml"));
    assert_eq!(&PLANT[location.span.range()], "minimum");
}

#[test]
fn a_misspelt_required_member_is_one_finding() {
    let plant = with_schema(PLANT);
    plant.check("value.json", r#"{"id": 1, "nmae": "Fern"}"#, &["schema/unknown-property /nmae"]);
    says(
        &plant,
        r#"{"id": 1, "label": "Fern"}"#,
        &[
            "schema/unknown-property /label: `label` does not belong in the document, and `name` is missing; is it meant to be that?",
        ],
    );
    plant.check("value.json", r#"{"idx": 1, "name": "Fern"}"#, &["schema/unknown-property /idx"]);
    plant.check(
        "value.json",
        r#"{"id": 1, "colour": 7}"#,
        &["schema/required", "schema/unknown-property /colour"],
    );
    says(
        &with_schema("allOf: [{required: [name]}, {properties: {name: {}, game: {}}}]"),
        r#"{"game": 1, "nmae": "Fern"}"#,
        &["schema/required: `name` is missing; the document must have it (is `nmae` a misspelling?)"],
    );
}

#[test]
fn every_member_too_many_is_reported() {
    with_schema("additionalProperties: false").check(
        "value.json",
        r#"{"a": 1, "b": 2}"#,
        &["schema/unknown-property /a", "schema/unknown-property /b"],
    );
}

#[test]
fn the_branch_that_was_meant_speaks() {
    let shapes = with_schema(SHAPES);
    shapes.check("value.json", r#"{"kind": "square", "side": "2"}"#, &["schema/type /side"]);
    shapes.check("value.json", r#"{"kind": "circel", "radius": 2}"#, &["schema/enum /kind"]);
    for (value, expected) in [
        (
            r#"{"kind": "square", "radius": 2}"#,
            "schema/required: `side` is missing; the document must have it (taken as `Square`)",
        ),
        (r#"{"kind": "blob"}"#, r#"schema/enum /kind: `kind` is `"blob"`; use `"circle"` or `"square"`"#),
        ("{}", "schema/required: `kind` is missing; the document must have it"),
        ("7", "schema/type: the document is `7`; it must be an object or `null`"),
    ] {
        says(&shapes, value, &[expected]);
    }
}

#[test]
fn no_match_is_for_a_tie_or_for_two_matches() {
    let either = with_schema("oneOf: [{required: [pot]}, {required: [bed]}]");
    says(&either, "{}", &["schema/no-match: the document must have `pot` or `bed`"]);
    says(
        &either,
        r#"{"pot": 1, "bed": 2}"#,
        &["schema/no-match: the document has `pot` and `bed`; it must have only one of them"],
    );
    either.check("value.json", r#"{"pott": 1}"#, &["schema/required"]);
    let closed = with_schema(
        "{oneOf: [{required: [pot]}, {required: [bed]}], properties: {pot: {}, bed: {}}, unevaluatedProperties: false}",
    );
    closed.check("value.json", r#"{"where": 1}"#, &["schema/unknown-property /where"]);
    says(
        &with_schema("oneOf: [{minimum: 1}, {maximum: 9}]"),
        "5",
        &["schema/no-match: the document fits alternatives 1 and 2 of its `oneOf`; it must fit only one"],
    );
}

#[test]
fn alternatives_that_all_fail_say_what_they_take() {
    let closed =
        |name| format!("{{required: [{name}], properties: {{{name}: {{}}}}, additionalProperties: false}}");
    says(
        &with_schema(&format!("oneOf: [{}, {}]", closed("pot"), closed("bed"))),
        r#"{"pot": 1, "bed": 2}"#,
        &["schema/no-match: the document has `pot` and `bed`, which belong to different alternatives"],
    );
    for (schema, value, expected) in [
        (
            "oneOf: [{minimum: 10}, {maximum: 0}]",
            "5",
            "the document is `5`; it must be at least 10 or be at most 0",
        ),
        ("allOf: [{enum: [1, 2]}, {enum: [2, 3]}]", "5", "the document is `5`; use `2`"),
        (
            "anyOf: [{format: date}, {format: ipv4}]",
            r#""x""#,
            r#"the document is `"x"`; it should be a date, such as `"2000-01-01"`, or an IPv4 address, such as `"192.0.2.1"`"#,
        ),
    ] {
        assert_eq!(with_schema(schema).open("value.json", value).messages(), [expected]);
    }
    let one_or_many = with_schema("oneOf: [{enum: [sun, shade]}, {type: array}]");
    says(&one_or_many, "3", &["schema/type: the document is `3`; it must be a list or a string"]);
    one_or_many.check("value.json", r#""sunn""#, &["schema/enum"]);
}

#[test]
fn a_conditional_demand_names_its_condition() {
    let plant = with_schema(
        "{if: {properties: {kind: {const: tree}}}, then: {required: [girth], properties: {age: {minimum: 2}}},
          else: {properties: {girth: false}}, dependentRequired: {pot: [litres]}}",
    );
    for (value, expected) in [
        ("{}", "`girth` is missing; the document must have it (as there is no `kind`)"),
        (
            r#"{"kind": "tree", "girth": 1, "age": 1}"#,
            r#"`age` is `1`; it must be at least 2 (as `kind` is `"tree"`)"#,
        ),
        (
            r#"{"kind": "herb", "girth": 1}"#,
            r#"`girth` does not belong in the document (as `kind` is `"herb"`)"#,
        ),
        (
            r#"{"kind": "herb", "pot": 1}"#,
            "`litres` is missing; the document must have it (as `pot` is there)",
        ),
    ] {
        assert_eq!(plant.open("value.json", value).messages(), [expected]);
    }
}

#[test]
fn a_forbidden_name_is_told_which_names_are_taken() {
    says(
        &with_schema("{properties: {id: {}}, patternProperties: {'^x-': {}}, additionalProperties: false}"),
        r#"{"colour": 1}"#,
        &[
            "schema/unknown-property /colour: `colour` does not belong in the document, which takes `id` and names that match `^x-`",
        ],
    );
}

#[test]
fn a_format_is_only_a_warning_in_a_branch_too() {
    let dates = with_schema("anyOf: [{type: string, format: date}, {type: string, maxLength: 0}]");
    dates.check("value.json", r#""May""#, &["schema/format"]);
}

#[test]
fn unevaluated_members_do_not_echo_a_failing_part() {
    let sealed = with_schema(
        "{unevaluatedProperties: false, allOf: [{properties: {a: {type: string}, b: {}}}],
          oneOf: [{required: [c], properties: {c: {type: string}}}, {required: [d], properties: {d: {}, e: {}}}]}",
    );
    sealed.check("value.json", r#"{"a": 1, "b": 2, "c": ""}"#, &["schema/type /a"]);
    sealed.check("value.json", r#"{"b": 2, "c": 3}"#, &["schema/type /c"]);
    sealed.check(
        "value.json",
        r#"{"a": 1, "c": "", "z": 0}"#,
        &["schema/type /a", "schema/unknown-property /z"],
    );
    sealed.check("value.json", r#"{"c": "", "e": 0}"#, &["schema/unknown-property /e"]);
    with_schema("unevaluatedProperties: {type: string}").check(
        "value.json",
        r#"{"a": 1}"#,
        &["schema/type /a"],
    );
}

#[test]
fn what_is_half_typed_gets_only_its_syntax_error() {
    let plant = with_schema(PLANT);
    for text in [
        r#"{"id": 1, "name": }"#,
        r#"{"id": 1, "na}"#,
        r#"{"id": 1, "name": "a", "potted": tr}"#,
        r#"{"id": 1, "#,
    ] {
        let summary = plant.open("value.json", text).summary();
        assert!(
            !summary.is_empty() && summary.iter().all(|found| found.starts_with("json/")),
            "{text}: {summary:?}"
        );
    }
    assert!(
        plant
            .open("value.json", r#"{"id": "x", "name": }"#)
            .summary()
            .contains(&"schema/type /id".to_owned())
    );
}

#[test]
fn yaml_and_json_lines_are_checked_alike() {
    let plant = with_schema(PLANT);
    plant.check("value.yaml", "id: 0x1F\nname: &n Fern\ntags: [*n, 3]\n", &["schema/type /tags/1"]);
    plant.check("value.yaml", "# Nothing yet.\n", &["schema/type"]);
    with_schema("required: [id]").check("value.yaml", "", &[]);
    plant.check("value.yaml", "<<: {id: 1}\nname: Fern\n", &[]);
    let records = plant.open("value.jsonl", "{\"id\": 1, \"name\": \"a\"}\n{\"id\": 0, \"name\": \"b\"}\n");
    assert_eq!(records.messages(), ["`id` is `0`; it must be at least 1"]);
}

#[test]
fn fixes_keep_every_value_and_never_guess() {
    let plant = with_schema(PLANT);
    let fixed = |text: &str, most| plant.open("value.json", text).settled(most);
    let slips = r#"{"id": "7", "nmae": 12, "light": "Sun", "potted": "true"}"#;
    assert_eq!(fixed(slips, Safe), slips);
    assert_eq!(fixed(slips, Unsafe), r#"{"id": 7, "name": "12", "light": "sun", "potted": true}"#);
    assert_eq!(fixed(r#"{"light": "sun"}"#, Unsafe), r#"{"id": 1, "name": "TODO", "light": "sun"}"#);
    for guess in
        [r#"{"id": "007", "name": "a", "light": "dark", "colour": 1}"#, r#"{"id": 1, "fullName": "a"}"#]
    {
        assert_eq!(fixed(guess, Unsafe), guess);
    }
}

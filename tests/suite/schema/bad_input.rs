//! Schemas and values that are broken, endless or enormous end in one clear finding.

use super::{bound_to, with_schema};
use crate::support::library::Library;

#[track_caller]
fn assert_unusable(library: &Library, name: &str, value: &str, cause: &str) {
    let opened = library.open(name, value);
    let [finding] = &opened.findings[..] else { panic!("{:?}", opened.messages()) };
    assert!(finding.rule.id == "schema/unusable" && finding.message.contains(cause), "{}", finding.message);
}

/// `$defs` in which each of `count` schemas leads to the next as `link` says.
fn chain(count: usize, link: impl Fn(&str) -> String) -> Library {
    let links: String = (0..count)
        .map(|n| format!("  d{n}: {}\n", link(&format!("{{$ref: '#/$defs/d{}'}}", n + 1))))
        .collect();
    with_schema(&format!("$ref: '#/$defs/d0'\n$defs:\n{links}  d{count}: {{type: string}}"))
}

#[test]
fn a_broken_schema_is_one_finding_with_its_place_and_cause() {
    for (schema, cause) in [
        ("", "`schema.yaml` is empty"),
        ("type: object\nproperties: {a: [", "at line 2 of `schema.yaml`"),
        ("\n\ntype: strng", "at line 3 of `schema.yaml`, `type` is `\"strng\"`"),
        ("properties: {a: {required: true}}", "it must be a list of member names"),
        ("properties: {a: string}", "a schema must be an object"),
        ("{$ref: '#/$defs/sise', $defs: {size: {}}}", "did you mean `size`?"),
        ("$ref: other.yaml", "`other.yaml` cannot be read"),
        ("pattern: '('", "the pattern `(` is no regular expression"),
        ("patternProperties: {'(': {}}", "is no regular expression"),
        ("$ref: '#'", "leads back to itself"),
        ("&a {allOf: [*a]}", "leads back to itself"),
        ("enum: &a [*a]", "endless"),
        ("$schema: http://json-schema.org/draft-03/schema#", "before draft 4"),
        ("openapi: 3.1.0", "a whole OpenAPI definition"),
    ] {
        assert_unusable(&with_schema(schema), "value.jsonl", "{}\n{}\n", cause);
    }
    let by_name = bound_to("api.yaml#Pot", &[("api.yaml", "components: {schemas: {Pot: {}}}")]);
    assert_unusable(&by_name, "value.json", "{}", "did you mean `#/components/schemas/Pot`?");
    assert_unusable(&bound_to("gone.json", &[]), "value.json", "{}", "`gone.json` cannot be read");
}

#[test]
fn a_schema_that_requires_itself_has_no_starter() {
    let endless = with_schema("{required: [next], properties: {next: {$ref: '#'}}}");
    let output = endless.folder.as_ref().unwrap().run("new --schema schema.yaml");
    assert!(output.stdout.is_empty() && output.stderr.contains("without end"), "{}", output.stderr);
}

#[test]
fn a_starter_that_falls_short_of_its_schema_says_so() {
    let note =
        |schema: &str| with_schema(schema).folder.as_ref().unwrap().run("new --schema schema.yaml").stderr;
    assert_eq!(note("{type: string, format: email}"), "");
    assert!(note("{type: string, minLength: 3, maxLength: 2}").contains("no value was found"));
}

#[test]
fn other_rules_still_run() {
    with_schema("$ref: '#'").check(
        "value.json",
        r#"{"a": 1, "a": 2}"#,
        &["schema/unusable", "json/duplicate-key /a"],
    );
}

/// A small schema is compiled on the stack that there is, which on Windows may be this small.
#[test]
fn a_small_schema_with_deep_values_and_patterns_fits_a_small_stack() {
    let nested = |depth: usize, open: &str, close: &str| open.repeat(depth) + "1" + &close.repeat(depth);
    let leaf = format!("{{const: {}, pattern: '{}'}}", nested(200, "[", "]"), nested(60, "(", ")+"));
    let schema = (0..15).fold(leaf, |inner, _| format!("{{unevaluatedProperties: {inner}}}"));
    let check = move || with_schema(&schema).check("value.json", "{}", &[]);
    std::thread::Builder::new().stack_size(1 << 20).spawn(check).unwrap().join().unwrap();
}

#[test]
fn long_chains_are_followed_up_to_the_limit() {
    chain(250, str::to_owned).check("value.json", "1", &["schema/type"]);
    assert_unusable(&chain(5000, str::to_owned), "value.json", "1", "limit of 256");
    chain(3000, |next| format!("{{properties: {{a: {next}}}}}")).check(
        "value.json",
        r#"{"a": {"a": 1}}"#,
        &[],
    );
}

#[test]
fn branches_that_double_at_each_level_end() {
    assert_unusable(
        &chain(60, |next| format!("{{oneOf: [{next}, {next}]}}")),
        "value.json",
        "1",
        "limit of 100,000",
    );
    let nested = with_schema(
        "oneOf: [{type: array, items: {$ref: '#'}}, {type: array, minItems: 1, items: {$ref: '#'}}]",
    );
    nested.check("value.json", &format!("{}1{}", "[".repeat(60), "]".repeat(60)), &["schema/no-match"]);
}

#[test]
fn the_deepest_value_does_not_overflow_the_stack() {
    let deep = |leaf: &str| format!("{}{leaf}{}", "[".repeat(255), "]".repeat(255));
    let wrapped = |layers| {
        format!("{}{{type: array, items: {{$ref: '#'}}}}{}", "{anyOf: [".repeat(layers), "]}".repeat(layers))
    };
    let library = with_schema(&wrapped(60));
    assert_eq!(library.open("value.json", &deep("")).messages(), [""; 0]);
    assert_eq!(library.open("value.json", &deep("1")).findings.len(), 1);
    assert_unusable(&with_schema(&wrapped(120)), "value.json", &deep(""), "nests too deeply");
}

#[test]
fn aliases_may_be_cyclic_or_multiply() {
    let lists = with_schema("{type: [array, integer], items: {$ref: '#'}}");
    lists.check("value.yaml", "&a [1, *a, x]", &["schema/type /2"]);
    assert_unusable(&with_schema("uniqueItems: true"), "value.yaml", "&a [*a, *a]", "contains itself");
    let doubling: String = (1..50).map(|n| format!("- &a{n} [*a{0}, *a{0}]\n", n - 1)).collect();
    assert_unusable(
        &with_schema("uniqueItems: true"),
        "value.yaml",
        &format!("- &a0 [1]\n{doubling}"),
        "limit",
    );
}

#[test]
fn a_pattern_that_backtracks_gives_up_at_its_value() {
    let library = with_schema(r"properties: {a: {pattern: '^(?=a)(a+)+\1b$'}, b: {type: string}}");
    let value = format!(r#"{{"a": "{}", "b": ""}}"#, "a".repeat(60));
    library.check("value.json", &value, &["schema/unusable /a"]);
}

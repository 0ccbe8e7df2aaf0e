use crate::support::library::{check, fixed, message};

const JSON: &str = "a.papinet.json";

#[test]
fn one_mistake_gives_one_error_that_names_its_cause() {
    for (text, cause) in [
        (r#"{"a": 1 "b": 2}"#, "`,` is missing"),
        (r#"{"a": 1, b: 2}"#, "needs double quotes"),
        (r#"{"a": 'x'}"#, "not single ones"),
        ("{\"a\": “x”}", "curly (smart) quotes"),
        ("{\"a\":\u{a0}1}", "no-break space"),
        (r#"{"a": , "b": 2}"#, "needs a value"),
        (r#"{"a" 1}"#, "`:` is missing"),
        (r#"{"a": True}"#, "is written `true`"),
        (r#"{"a": NaN}"#, "no number"),
        (r#"{"a": 007}"#, "leading zero"),
        (r#"{"a": "C:\dir"}"#, "not a JSON escape"),
        ("{\"a\": \"x\n, \"b\": 1}", "no closing"),
        ("{\n  \"a\": {\n    \"b\": 1,\n  \"c\": 2\n}", "never closed"),
        (r#"{"a": 1} {"b": 2}"#, ".jsonl"),
        ("{\"a\": \"one\n  two\", \"b\": 1}", "runs over a line break"),
        (r#"{"a": "say "hi" now", "b": 1}"#, "inside a string"),
        ("", "no JSON value"),
    ] {
        let said = message(JSON, text);
        assert!(said.contains(cause) && said.lines().count() == 1, "{text}: {said}");
    }
}

#[test]
fn the_rest_of_a_broken_file_is_checked() {
    check(
        JSON,
        r#"{"a": , "Bad": 1, "c": tru, "d": ""}"#,
        &["json/syntax /a", "papinet/camel-case /Bad", "json/syntax /c", "papinet/empty-string /d"],
    );
    check("a.papinet.yaml", "Bad: 1\nb: [1\nc: 2\n", &["papinet/camel-case /Bad", "json/syntax"]);
}

#[test]
fn a_half_typed_member_has_no_cascade() {
    let text = crate::support::envelope("{}").replace(r#""displayName": "Fern""#, r#""displayN"#);
    check("a.json", &text, &["json/syntax /identity/displayN"]);
}

#[test]
fn plain_slips_are_mended() {
    assert_eq!(fixed(JSON, "{a: 'x' \"b\": [1,],\n}"), "{\"a\": \"x\", \"b\": [1]\n}");
}

#[test]
fn comments_and_trailing_commas_pass_in_jsonc_only() {
    check("a.papinet.jsonc", "// c\n{\"a\": [1,],}", &[]);
    check(JSON, "// c\n{\"a\": 1,}", &["json/comment", "json/trailing-comma /a"]);
    check(JSON, r#"{"a": "// no /* comment */ ,]"}"#, &[]);
}

#[test]
fn duplicate_keys_are_compared_after_unescaping() {
    check(JSON, r#"{"ab": 1, "\u0061b": 2, "c": {"ab": 3}}"#, &["json/duplicate-key /ab"]);
    check("a.papinet.yaml", "ab: 1\n'ab': 2\n", &["json/duplicate-key /ab"]);
    check("a.papinet.yaml", "a: &a {b: 1}\nc: {<<: *a, b: 2}\n", &[]);
    let wide: String = (0..100).map(|n| format!(r#""k{n}": 1,"#)).collect();
    check(JSON, &format!(r#"{{{wide} "k77": 2}}"#), &["json/duplicate-key /k77"]);
}

#[test]
fn a_duplicate_key_is_found_once_in_an_object_of_any_width() {
    for width in 1..60 {
        let members: String = (0..width).map(|n| format!(r#""k{n}": 1, "#)).collect();
        for key in ["k0".to_owned(), format!("k{}", width - 1)] {
            let expected = format!("json/duplicate-key /{key}");
            check(JSON, &format!(r#"{{{members}"{key}": 2}}"#), &[&expected]);
            check("a.papinet.yaml", &format!("{{<<: {{k0: 0, z: 0}}, {members}{key}: 2}}"), &[&expected]);
        }
    }
}

#[test]
fn each_line_of_json_lines_is_a_document() {
    check(
        "a.papinet.jsonl",
        "{\"a\": 1}\n\n{\"a\": [\n{\"Bad\": 1}\r\n",
        &["json/syntax /a", "papinet/camel-case /Bad"],
    );
}

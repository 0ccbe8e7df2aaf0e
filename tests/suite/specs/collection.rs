use crate::support::library::{self, fixed, message};

#[track_caller]
fn check(content: &str, expected: &[&str]) {
    let expected: Vec<String> = expected
        .iter()
        .map(|line| format!("collection/{}", line.replace(' ', " /compactcollection/")))
        .collect();
    library::check(
        "a.json",
        &format!(r#"{{"compactcollection": {{{content}}}}}"#),
        &expected.iter().map(String::as_str).collect::<Vec<_>>(),
    );
}

#[test]
fn content_without_the_wrapper_is_still_checked() {
    library::check(
        "a.json",
        r#"{"itemtemplate": {}}"#,
        &["collection/missing-wrapper", "collection/template-source /itemtemplate"],
    );
    library::check("a.collection.json", r#"{"compactCollection": {}}"#, &["collection/missing-wrapper"]);
    let after = fixed("a.json", "{\n  \"$schema\": \"x\",\n  \"writetemplates\": []\n}");
    assert_eq!(
        after,
        "{\n  \"$schema\": \"x\",\n  \"compactcollection\": {\n    \"writetemplates\": []\n  }\n}"
    );
}

#[test]
fn required_members_and_types() {
    check("", &[]);
    check(
        r#""querytemplates": [{"fields": [{"validation": {}}]}]"#,
        &[
            "missing-field querytemplates/0",
            "missing-field querytemplates/0",
            "missing-field querytemplates/0/fields/0",
            "missing-field querytemplates/0/fields/0/validation",
        ],
    );
    check(
        r#""items": [{"href": 1, "data": []}, 2]"#,
        &["field-type items/0/href", "field-type items/0/data", "field-type items/1"],
    );
    check(
        r#""itemtemplate": {"fields": [{"name": "a", "value": {}}]}"#,
        &["field-type itemtemplate/fields/0/value"],
    );
    check(r#""items": [{}]"#, &["item-href items/0"]);
}

#[test]
fn an_href_is_any_uri_reference() {
    for href in ["", "#top", "?q=1", "../a%20b", "//host/a", "mailto:a@b.example", "https://[::1]:8/"] {
        check(&format!(r#""href": "{href}""#), &[]);
    }
    for href in ["/a b", "/plants/{id}", "/é", "/%zz", "http://[x"] {
        check(&format!(r#""href": "{href}""#), &["uri href"]);
    }
}

#[test]
fn free_objects_may_hold_anything() {
    check(
        r#""items": [{"href": "/", "data": {"x": {"href": " "}}}], "error": {"code": 400, "extended": {"y": 1}}"#,
        &[],
    );
    check(r#""total": 1, "queries": []"#, &["unknown-member total", "unknown-member queries"]);
    assert!(
        message("a.json", r#"{"compactcollection": {"queries": []}}"#)
            .ends_with("did you mean `querytemplates`?")
    );
    check(r#""itemtemplate": {"feilds": []}"#, &["unknown-member itemtemplate/feilds"]);
}

#[test]
fn names_are_unique_within_their_own_list() {
    let template = r#"{"name": "a", "fields": [{"name": "a"}]}"#;
    let query = r#"{"name": "a", "href": "/", "rel": "x", "fields": []}"#;
    check(&format!(r#""writetemplates": [{template}], "querytemplates": [{query}]"#), &[]);
    check(
        &format!(r#""writetemplates": [{template}, {template}], "querytemplates": [{query}, {query}]"#),
        &["duplicate-name writetemplates/1/name", "duplicate-name querytemplates/1/name"],
    );
}

#[test]
fn every_link_names_a_write_template_that_exists() {
    let links = r#""links": [{"href": "/", "rel": "x", "writetemplate": "add"}]"#;
    check(&format!(r#"{links}, "writetemplates": [{{"name": "add", "href": "/"}}]"#), &[]);
    check(&format!(r#"{links}, "writetemplates": [{{"href": "/"}}]"#), &["missing-field writetemplates/0"]);
    let expected = [
        "unknown-writetemplate items/0/links/0/writetemplate",
        "unknown-writetemplate error/links/0/writetemplate",
    ];
    check(&format!(r#""items": [{{"href": "/", {links}}}], "error": {{"code": 400, {links}}}"#), &expected);
    check(
        r#""writetemplates": [{"name": "a", "href": "/", "fields": [], "method": "PATCH"}]"#,
        &["template-both writetemplates/0/href", "method writetemplates/0/method"],
    );
}

#[test]
fn values_are_coerced_to_their_type() {
    for (type_name, fitting, unfitting) in [
        ("STRING", &["1", "true", "null"][..], &["{}", "[]"][..]),
        ("number", &["1.5", r#""-2e3""#], &[r#""tall""#, r#""NaN""#, "true"]),
        ("BOOL", &["false", r#""True""#, "1"], &["2", r#""yes""#]),
        ("DATETIME", &[r#""2026-03-14""#, r#""2026-03-14T09:30:00Z""#], &[r#""2026-02-30""#, r#""P2D""#]),
        ("URI", &[r#""/a""#], &[r#""a b""#]),
        ("NULL", &["null"], &["0"]),
    ] {
        let library = library::Library::default();
        for (value, count) in
            fitting.iter().map(|value| (value, 0)).chain(unfitting.iter().map(|value| (value, 1)))
        {
            let text = format!(
                r#"{{"items": [{{"href": "/", "data": {{"a": {value}}}}}], "itemtemplate": {{"fields": [{{"name": "a", "type": "{type_name}"}}]}}}}"#
            );
            assert_eq!(
                library
                    .open("a.json", &text)
                    .findings
                    .iter()
                    .filter(|finding| finding.rule.id == "collection/item-data")
                    .count(),
                count,
                "{text}"
            );
        }
    }
    check(r#""items": [{"href": "/", "data": {"a": 1}}], "itemtemplate": {"href": "/t"}"#, &[]);
    check(
        r#""itemtemplate": {"fields": [{"name": "a", "type": "MONEY", "value": "x"}, {"name": "b", "type": "BOOL", "value": 7}]}"#,
        &["unknown-type itemtemplate/fields/0/type", "default-value itemtemplate/fields/1/value"],
    );
}

#[test]
fn errors_have_a_status_and_a_class() {
    check(r#""error": {"code": 100, "errorClass": "userRECOVERABLE", "detailederrorclass": "x"}"#, &[]);
    for code in ["99", "600", "404.5", r#""404""#] {
        check(&format!(r#""error": {{"code": {code}}}"#), &["error-code error/code"]);
    }
    check(r#""error": {"code": 599, "errorClass": "Fatal"}"#, &["error-class error/errorClass"]);
}

#[test]
fn only_a_true_default_is_redundant() {
    check(
        r#""version": "1.0", "items": [], "links": []"#,
        &["redundant-default version", "redundant-default items"],
    );
    check(
        r#""error": {"code": 500, "errorClass": "UNRECOVERABLE"}"#,
        &["redundant-default error/errorClass"],
    );
    check(
        r#""writetemplates": [{"name": "a", "method": "POST", "fields": [{"name": "a", "required": false, "value": "null", "validation": {"validator": "or"}}]}]"#,
        &[],
    );
    check(r#""version": "1""#, &["version version"]);
}

#[test]
fn links_are_not_blamed_for_misspelt_templates() {
    check(
        r#""links": [{"href": "/", "rel": "a", "writetemplate": "t"}], "writeTemplates": [{"name": "t", "href": "/"}]"#,
        &["unknown-member writeTemplates"],
    );
}

#[test]
fn a_new_field_fits_the_values_of_all_items() {
    let items = r#"[{"href": "/", "data": {"size": 1}}, {"href": "/", "data": {"size": "big"}}]"#;
    let text = format!(r#"{{"compactcollection": {{"items": {items}, "itemtemplate": {{"fields": []}}}}}}"#);
    assert_eq!(fixed("a.json", &text), text.replace("[]", r#"[{"name": "size"}]"#));
}

#[test]
fn a_comment_between_key_and_value_is_not_removed() {
    let text = r#"{"compactcollection": {"version": /* pinned */ "1.0"}}"#;
    assert_eq!(fixed("a.jsonc", text), text);
}

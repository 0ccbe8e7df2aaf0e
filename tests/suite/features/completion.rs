use crate::support::library::Library;
use crate::support::{UUID, envelope, fixture, layout};

#[track_caller]
fn check(name: &str, before: &str, label: &str, after: &str) {
    for as_snippet in [false, true] {
        assert_eq!(
            Library::of_valid_fixtures().open(name, before).completed(label, as_snippet),
            after,
            "snippets: {as_snippet}"
        );
    }
}

fn labels(name: &str, text: &str) -> Vec<String> {
    Library::of_valid_fixtures().open(name, text).labels()
}

#[test]
fn a_member_gets_two_quotes_and_the_commas_it_needs_at_every_cursor_form() {
    for (before, after) in [
        (r#"{"$0"}"#, r#"{"type": "Journey"}"#),
        (r#"{"$0}"#, r#"{"type": "Journey"}"#),
        ("{$0}", r#"{"type": "Journey"}"#),
        ("{$0", r#"{"type": "Journey""#),
        ("{ty$0}", r#"{"type": "Journey"}"#),
        (r#"{"ty$0pe"}"#, r#"{"type": "Journey"}"#),
        (r#"{"t$0": "State"}"#, r#"{"type": "State"}"#),
        (r#"{$0"id": "a"}"#, r#"{"type": "Journey", "id": "a"}"#),
        (r#"{$0 "id": "a"}"#, r#"{"type": "Journey", "id": "a"}"#),
        (r#"{"$0" "id": "a"}"#, r#"{"type": "Journey", "id": "a"}"#),
        (r#"{"$0 "id": "a"}"#, r#"{"type": "Journey", "id": "a"}"#),
        (r#"{"$0"id": "a"}"#, r#"{"type": "Journey", "id": "a"}"#),
        (r#"{"$0", "id": "a"}"#, r#"{"type": "Journey", "id": "a"}"#),
        (r#"{"id": "a", $0}"#, r#"{"id": "a", "type": "Journey"}"#),
        (r#"{"id": "a" $0}"#, r#"{"id": "a", "type": "Journey"}"#),
        (r#"{"x": {}$0}"#, r#"{"x": {}, "type": "Journey"}"#),
        ("{\n  \"id\": \"a\" // c\n  \"$0\"\n}", "{\n  \"id\": \"a\", // c\n  \"type\": \"Journey\"\n}"),
        ("{\n  \"$0\n  \"id\": \"a\"\n}", "{\n  \"type\": \"Journey\",\n  \"id\": \"a\"\n}"),
    ] {
        check("a.ujg.jsonc", before, "type", after);
    }
}

#[test]
fn a_value_does_too() {
    for before in [r#""$0""#, r#""$0"#, "$0", "St$0", r#""St$0ate""#, r#"$0"Other""#] {
        check("a.ujg.json", &format!(r#"{{"type": {before}}}"#), "State", r#"{"type": "State"}"#);
    }
    check(
        "a.ujg.json",
        "{\n  \"type\": $0\n  \"id\": \"a\"\n}",
        "State",
        "{\n  \"type\": \"State\",\n  \"id\": \"a\"\n}",
    );
}

#[test]
fn a_dollar_in_users_text_is_no_snippet_variable() {
    let text = r#"{"itemtemplate": {"fields": [{"name": "$price\\}"}]}, "items": [{"data": {$0}}]}"#;
    check("a.json", text, "$price\\}", &text.replace("$0", r#""$price\\}": """#));
    let text = r#"{"openapi": "3.1.0", "components": {"schemas": {"A": {$0}}}}"#;
    check("a.papinet.json", text, "$ref", &text.replace("$0", r##""$ref": "#/components/""##));
}

#[test]
fn tabs_and_crlf_are_followed() {
    let after = "{\r\n\t\"data\": {},\r\n\t\"identity\": {\r\n\t\t\"id\": \"1\",\r\n\t\t\"type\": \"resource\",\r\n\t\t\"displayName\": \"Name\"\r\n\t}\r\n}";
    check("a.envelope.json", "{\r\n\t\"data\": {},\r\n\t$0\r\n}", "identity", after);
}

#[test]
fn missing_required_members_come_first_and_present_ones_not_at_all() {
    assert_eq!(
        labels("a.envelope.json", r#"{"identity": {"type": "t", "slug": "s", $0}}"#),
        ["id", "displayName", "status"]
    );
    assert_eq!(
        labels("a.json", r#"{"itemtemplate": {"fields": [{$0}]}}"#),
        ["name", "prompt", "value", "type"]
    );
}

#[test]
fn values_come_from_the_spec_the_document_and_the_workspace() {
    let error = r#"{"compactcollection": {"error": {"errorClass": "$0"}}}"#;
    let validator = r#"{"querytemplates": [{"validation": {"validator": "$0"}}]}"#;
    let template = r#"{"links": [{"writetemplate": "$0"}], "writetemplates": [{"name": "add"}]}"#;
    let pot = layout("Pot", &[("litres", "Short"), ("material", "Enum[CLAY:0,PLASTIC:1]")]).0;
    for (text, label) in [
        (envelope(r#"{"identity": {"status": "$0"}}"#), "archived"),
        (envelope(r#"{"identity": {"id": "$0"}}"#), "new UUID"),
        (envelope(r#"{"meta": {"serverTime": "$0"}}"#), "now"),
        (envelope(r#"{"actions": {"a": {"method": "$0"}}}"#), "PATCH"),
        (
            envelope(
                r#"{"meta": {"permissions": {"canFly": true}}, "actions": {"a": {"requires": ["$0"]}}}"#,
            ),
            "canFly",
        ),
        (envelope(r#"{"related": {"a": {"type": "pot", "id": "$0"}}}"#), "7"),
        (error.to_owned(), "Userrecoverable"),
        (validator.to_owned(), "maxLength"),
        (template.to_owned(), "add"),
        (r#"{"type": "Journey", "id": "a", "startState": "cho$0"}"#.to_owned(), "urn:nursery:choose"),
        (r#"{"journeyRef": {"id": "urn:nursery:repot", "version": $0}}"#.to_owned(), "2"),
        (format!(r#"{{"{UUID}": ["{pot}", 1, $0]}}"#), "PLASTIC"),
    ] {
        assert!(labels("a.json", &text).contains(&label.to_owned()), "{label} in {text}");
    }
    check(
        "a.jello.json",
        &format!(r#"{{"{UUID}": ["Po$0"]}}"#),
        "Pot",
        &format!(r#"{{"{UUID}": ["{pot}"]}}"#),
    );
}

#[test]
fn types_complete_inside_brackets() {
    let with = |written: &str| format!(r#"{{"x": ["L", {{"p": "{written}"}}]}}"#);
    check("a.jello.json", &with("Map[String][Lo$0]"), "Long", &with("Map[String][Long]"));
    check("a.jello.json", &with("List[Optional[$0"), "UUID", &with("List[Optional[UUID]]"));
    check("a.jello.json", &with("Li$0st[Long]"), "Optional", &with("Optional[Long]"));
    let pot = crate::support::hex_of(
        &layout("Pot", &[("litres", "Short"), ("material", "Enum[CLAY:0,PLASTIC:1]")]).0,
    );
    check("a.jello.json", &with("List[P$0]"), "Pot", &with(&format!("0x4c6973745b{pot}5d")));
}

#[test]
fn references_complete_in_yaml_with_its_quotes() {
    let (text, target) = (fixture("fixtures/valid/papinet-api.yaml"), "#/components/schemas/Text");
    for (before, after) in [
        (r#" "$0""#, format!(r#" "{target}""#)),
        (" '#/co$0'", format!(" '{target}'")),
        (" $0", format!(" '{target}'")),
        ("$0", format!(" '{target}'")),
    ] {
        let with =
            |value: &str| text.replace("$ref: '#/components/schemas/Reel'\n", &format!("$ref:{value}\n"));
        check("a.yaml", &with(before), target, &with(&after));
    }
}

#[test]
fn nothing_is_offered_in_a_comment_or_in_a_foreign_file() {
    assert_eq!(labels("a.ujg.jsonc", "{ // a $0\n}"), [""; 0]);
    assert_eq!(labels("package.json", r#"{"name": "app", $0}"#), [""; 0]);
    assert_eq!(labels("a.yaml", "$0"), [""; 0]);
    assert_eq!(
        labels("a.json", " $0\n"),
        ["envelope", "jello-layout", "jello-entity", "collection", "papinet", "ujg", "ujg-jsonld"]
    );
    assert_eq!(labels("a.jello.json", "jel$0"), ["jello-layout", "jello-entity"]);
}

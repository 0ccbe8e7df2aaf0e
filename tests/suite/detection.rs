use crate::support::folder::Folder;
use crate::support::library::Library;
use crate::support::{UUID, envelope, fixture, fixtures};

fn spec(name: &str, text: &str) -> Option<&'static str> {
    Library::default().open(name, text).spec()
}

#[test]
fn valid_fixtures_are_recognised_and_have_no_findings() {
    let library = Library::of_valid_fixtures();
    for (name, text) in fixtures("fixtures/valid") {
        assert_eq!(library.open(&name, &text).spec(), name.split('-').next());
        library.check(&name, &text, &[]);
    }
}

#[test]
fn other_formats_get_nothing() {
    let uuid_map = format!(r#"{{"{UUID}": ["a name", 1]}}"#);
    for text in [
        r#"{"name": "app", "version": "1.0.0", "type": "module", "related": ["other"],}"#,
        r#"{"compilerOptions": {} /* a comment */}"#,
        r#"{"type": "FeatureCollection", "id": "xujgx", "features": []}"#,
        r#"{"$schema": "http://json-schema.org/draft-04/schema#", "id": "https://ujg.example/schema", "type": "object"}"#,
        r#"{"data": {"type": "plants", "id": "1"}, "meta": {}, "links": {"related": "/pots"}}"#,
        r#"{"_links": {"self": {"href": "/"}}, "identity": "me", "data": {}}"#,
        r#"{"collection": {"version": "1.0", "items": [], "template": {}, "queries": []}}"#,
        r#"{"@context": "https://schema.org", "@type": "Journey", "id": "x"}"#,
        r#"{"@context": {"ujg": "https://ujg.example/ns#"}}"#,
        r#"{"openapi": "3.1.0", "info": {"title": "Shop", "description": "Like papiNet"}}"#,
        r#"{"consumer": {"name": "a"}, "provider": {"name": "b"}, "interactions": []}"#,
        r#"{"0x52908400098527886e0f7030069857d2e4169ee7": ["a wallet"]}"#,
        r#"{"0x52908400098527886e0f7030069857d2e4169ee7": ["a coin", {"decimals": 6}]}"#,
        r#"{"identity": {"title": "Who"}, "actions": {"ok": "OK"}, "menu": {}, "errors": {}, "help": {}}"#,
        r#"{"related": ["a"], "data": ["b"], "meta": {}}"#,
        r#"{"journeyRef": "1|42|0", "type": "bus"}"#,
        r#"{"itemtemplate": "<li></li>"}"#,
        &uuid_map,
        "",
        "not JSON",
    ] {
        let library = Library::default();
        let opened = library.open("file.json", text);
        assert!(opened.spec().is_none() && opened.findings.is_empty(), "{text}");
    }
    assert_eq!(spec("ci.yml", "name: papinet\non: push\njobs: {identity: {}, data: {}}\n"), None);
}

#[test]
fn broken_and_long_text_is_recognised() {
    assert_eq!(spec("a.json", r#"{"identity": {"id": }, data: {"#), Some("envelope"));
    assert_eq!(spec("a.json", r#"{"compactcollection"#), Some("collection"));
    let padding = "x".repeat(10_000);
    assert_eq!(spec("a.json", &format!(r#"{{"note": "{padding}", "journeyRef": {{}}}}"#)), Some("ujg"));
    assert_eq!(spec("a.json", &format!(r#"{{"note": "{padding}", "\u006aourneyRef": {{}}}}"#)), Some("ujg"));
    assert_eq!(
        spec("a.json", &format!(r#"{{"{UUID}": ["AAAAAAAAAAAAAAAAAAAAAAAAAAA=", "{padding}"]}}"#)),
        Some("jello")
    );
}

#[test]
fn an_override_beats_the_schema_which_beats_the_name_which_beats_the_content() {
    let (plain, with_schema) = (envelope("{}"), envelope(r#"{"$schema": "../schemas/ujg.schema.json"}"#));
    assert_eq!(spec("a.json", &plain), Some("envelope"));
    assert_eq!(spec("a.Jello.JSON", &plain), Some("jello"));
    assert_eq!(spec("a.jello.json", &with_schema), Some("ujg"));
    let library = Library::with([(
        "speclens.json",
        r#"{"overrides": [{"files": ["*.json"], "spec": "collection"}, {"files": ["b.*"], "spec": "none"}]}"#,
    )]);
    assert_eq!(library.open("a.jello.json", &with_schema).spec(), Some("collection"));
    assert_eq!(library.open("b.jello.json", &with_schema).spec(), None);
}

#[test]
fn a_root_schema_member_is_never_a_finding() {
    let library = Library::of_valid_fixtures();
    for (name, text) in fixtures("fixtures/valid").into_iter().filter(|(_, text)| text.starts_with('{')) {
        library.check(&name, &text.replacen('{', r#"{"$schema": "","#, 1), &[]);
    }
}

#[test]
fn payloads_are_found_beside_a_definition_only() {
    let definition = fixture("fixtures/valid/papinet-api.yaml");
    let names = [
        "api/mocks/deep/a.json",
        "api/Example/b.json",
        "api/mocks/package.json",
        "api/other/c.json",
        "elsewhere/mock/d.json",
    ];
    let folder = Folder::new(
        names.map(|name| (name, r#"{"Bad": 1}"#)).into_iter().chain([("api/api.yaml", definition.as_str())]),
    );
    assert_eq!(
        folder.findings(""),
        ["api/Example/b.json papinet/camel-case /Bad", "api/mocks/deep/a.json papinet/camel-case /Bad"]
    );
}

#[test]
fn a_name_does_not_outweigh_content_that_is_plainly_something_else() {
    let postman =
        r#"{"info": {"name": "Shop", "schema": "https://postman.example/collection.json"}, "item": []}"#;
    assert_eq!(spec("shop.collection.json", postman), None);
    assert_eq!(
        spec("a.envelope.json", r#"{"$schema": "https://json-schema.org/draft/2020-12/schema"}"#),
        None
    );
    assert_eq!(spec("x.ujg.yaml", "ujgTarget: core\nstates:\n  home: {label: Home}\n"), None);
    assert_eq!(spec("shop.collection.json", r#"{"info": {}}"#), Some("collection"));
}

#[test]
fn a_fixture_is_judged_in_yaml_as_in_json() {
    let library = Library::default();
    for (name, text) in crate::support::all_fixtures().into_iter().filter(|(name, _)| name.ends_with(".json"))
    {
        let Ok(value) = serde_json::from_str::<serde_json::Value>(&text) else { continue };
        let yaml = format!(
            "# {}\n---\n{}\n",
            "A long comment. ".repeat(60),
            crate::features::yaml::block_style(&value, 0)
        );
        let (in_json, in_yaml) = (library.open("a.json", &value.to_string()), library.open("a.yaml", &yaml));
        assert_eq!((in_yaml.spec(), in_yaml.summary()), (in_json.spec(), in_json.summary()), "{name}");
    }
}

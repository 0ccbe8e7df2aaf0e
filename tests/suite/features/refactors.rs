use serde_json::{Value, json};

use crate::support::library::Library;
use crate::support::{UUID, envelope, fixture, hex_of, layout};

fn parse(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

#[test]
fn a_reference_is_embedded_from_its_fixture_and_collapses_again() {
    let library = Library::of_valid_fixtures();
    let before = envelope(r#"{"related": {"pot": {"i$0d": 7, "type": "pot"}}}"#);
    let embedded = library.open("a.json", &before).acted("Embed as an envelope").remove(0);
    library.check("a.json", &embedded, &[]);
    assert_eq!(parse(&embedded)["related"]["pot"]["data"], json!({"litres": 5}));
    let collapsed = library
        .open("a.json", &embedded.replace("litres", "lit$0res"))
        .acted("Collapse to a reference")
        .remove(0);
    assert_eq!(parse(&collapsed), parse(&before.replace("$0", "")));
}

#[test]
fn a_reference_in_block_style_is_embedded_and_collapses_again() {
    let library = Library::of_valid_fixtures();
    let with = |related: &str| {
        let meta = "{schemaVersion: '1', serverTime: '2026-03-14T09:30:00Z', etag: a, permissions: {}}";
        let identity = "{id: '1', type: plant, displayName: Fern}";
        format!("identity: {identity}\ndata: {{}}\nrelated:\n{related}meta: {meta}\nactions: {{}}\n")
    };
    for related in ["  pot:\n    i$0d: 7\n    type: pot\n", "  pots:\n  - i$0d: unknown\n    type: pot\n"] {
        let embedded = library.open("a.yaml", &with(related)).acted("Embed as an envelope").remove(0);
        library.check("a.yaml", &embedded, &[]);
        assert!(embedded.contains("\n    actions: {}\n"), "{embedded}");
        let inside = library.open("a.yaml", &embedded.replace("    actions", "    act$0ions"));
        assert_eq!(inside.acted("Collapse to a reference"), [with(related).replace("$0", "")]);
    }
    let commented = library.open("a.yaml", &with("  pot:\n    i$0d: 7\n    type: pot # clay\n"));
    assert!(!commented.action_titles().contains(&"Embed as an envelope".to_owned()));
}

#[test]
fn an_object_is_wrapped_in_a_bundle() {
    let wrapped = Library::default()
        .open("a.jsonc", "{\n  \"type\": \"Journey\", // ours\n  \"id\": \"$0a\"\n}\n")
        .acted("Wrap in a bundle");
    assert_eq!(
        wrapped,
        [
            "{\n  \"type\": \"UJGDocument\",\n  \"items\": [\n    {\n      \"type\": \"Journey\", // ours\n      \"id\": \"a\"\n    }\n  ]\n}\n"
        ]
    );
}

#[test]
fn sorting_is_offered_anywhere_in_an_unsorted_layout_and_only_there() {
    let (library, text) = (Library::default(), fixture("tour/watered.layout.json"));
    let offers = |text: &str, at: usize| {
        let titles = library.open("a.json", &[&text[..at], "$0", &text[at..]].concat()).action_titles();
        titles.iter().filter(|title| *title == "Sort layout properties").count()
    };
    assert!((text.find('"').unwrap()..=text.rfind(']').unwrap()).all(|at| offers(&text, at) == 1));
    assert_eq!(offers(&fixture("fixtures/valid/jello-bed.json"), 50), 0);
}

#[test]
fn a_new_fingerprint_reaches_entities_and_the_layouts_that_hold_it() {
    let build = |properties: &[(&str, &str)], values: &str| {
        let (inner, inner_text) = layout("Inner", properties);
        let (middle, middle_text) =
            layout("Middle", &[("all", &format!("0x4c6973745b{}5d", hex_of(&inner)))]);
        let (outer, outer_text) = layout(
            "Outer",
            &[("inner", &format!("0x{}", hex_of(&inner))), ("middle", &format!("0x{}", hex_of(&middle)))],
        );
        let entities = format!(
            r#"{{"{UUID}": ["{inner}", {values}], "{}": ["0x{}"]}}"#,
            UUID.replace('6', "7"),
            hex_of(&outer)
        );
        (
            inner,
            [
                ("inner.json", inner_text),
                ("entities.json", entities),
                ("middle.json", middle_text),
                ("outer.json", outer_text),
            ],
        )
    };
    let (old_key, old) = build(&[("b", "String")], r#""x""#);
    let (new_key, new) = build(&[("a", "String"), ("b", "String")], r#""", "x""#);
    let edited = new[0].1.replace(&new_key, &old_key).replace("Inner", "In$0ner");
    assert_eq!(
        Library::with(old).open("inner.json", &edited).acted("Update the fingerprint everywhere"),
        new.map(|(_, text)| text)
    );
}

#[test]
fn a_copy_of_a_layout_leaves_the_users_of_the_original_alone() {
    let copy = fixture("fixtures/valid/jello-pot.json").replace("Pot", "Tu$0b");
    assert_eq!(Library::of_valid_fixtures().open("tub.json", &copy).acted("Update the fingerprint").len(), 1);
}

#[test]
fn an_empty_file_offers_starters_and_a_foreign_one_nothing() {
    let library = Library::default();
    library.check("a.json", &library.open("a.json", "$0").acted("Start a new collection document")[0], &[]);
    assert_eq!(library.open("a.json", r#"{"type": "$0module",}"#).action_titles(), [""; 0]);
}

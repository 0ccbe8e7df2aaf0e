//! A value keeps its quotes, its tag and the comments within it.

use speclens::syntax::{self, Format, edit};

use crate::support::library::{Library, fixed};

const ENVELOPE: &str = r#"identity: {id: "1", type: plant, displayName: Fern}
related: {}
meta: {schemaVersion: "1", serverTime: "2026-03-14T09:30:00Z", etag: a, permissions: {}}
actions: {}
data:
  height: 1
"#;

#[test]
fn a_moved_value_is_spelt_as_before() {
    for value in [r#""NO""#, "'12:30'", "yes", "12:30", "2026-03-14", "0x1F", "+47"] {
        let text = format!("{ENVELOPE}stray: {value}\n");
        assert_eq!(fixed("a.yaml", &text), format!("{ENVELOPE}  stray: {value}\n"));
    }
    let moved = fixed("a.yaml", &format!("{ENVELOPE}stray: {{country: \"NO\"}}\n"));
    assert!(moved.contains("\n  stray:") && moved.contains(r#"country: "NO""#), "{moved}");
}

#[test]
fn a_moved_key_stays_text_to_readers_of_yaml_1_1() {
    for key in ["no", "ON", "y", "12:30", "1_000", "0b1", "2026-03-14", "2026-03-14T09:30:00Z"] {
        let moved = fixed("a.yaml", &format!("{ENVELOPE}stray: {{\"{key}\": 1, north: 2}}\n"));
        assert_eq!(moved, format!("{ENVELOPE}  stray:\n    '{key}': 1\n    north: 2\n"));
    }
}

#[test]
fn a_moved_key_that_had_no_quotes_gets_none() {
    for key in ["no", "200", "1.0", "~", "true", "12:30", "2026-03-14"] {
        let stray = |indent: &str| format!("{indent}stray:\n{indent}  {key}:\n{indent}    {key}: 1\n");
        assert_eq!(
            fixed("a.yaml", &format!("{ENVELOPE}{}", stray(""))),
            format!("{ENVELOPE}{}", stray("  "))
        );
    }
    assert_eq!(fixed("a.yaml", &format!("{ENVELOPE}on: 1\n")), format!("{ENVELOPE}  on: 1\n"));
}

#[test]
fn reordered_elements_take_their_tags_and_comments_along() {
    let tree = syntax::read_str("- key\n# bee\n- !Ref b # one\n\n# dee\n- d\n", Format::Yaml);
    let values: Vec<_> = tree.root().unwrap().elements().collect();
    let edits = edit::reorder(&[values[2], values[1]]).unwrap();
    assert_eq!(edit::apply(tree.text(), &edits), "- key\n# dee\n- d\n\n# bee\n- !Ref b # one\n");
}

#[test]
fn a_value_is_not_moved_away_from_its_tag_or_its_comment() {
    for value in
        ["!Ref Bucket", "!Join [a, b]", "{name: !!binary aGk=}", "!vault |\n  abc", "| # from legal\n  text"]
    {
        let text = format!("{ENVELOPE}stray: {value}\n");
        assert_eq!(fixed("a.yaml", &text), text);
    }
}

#[test]
fn a_value_that_would_read_otherwise_when_written_anew_is_not_moved() {
    for value in ["{!!str 7: 1}", "\n  - !!str 7: 1", "\n  <<: {a: 1}", "[{<<: {a: 1}}]", "|+\n  a\n"] {
        let text = format!("{ENVELOPE}stray: {value}\n");
        for (name, text) in [("a.md", format!("```yaml\n{text}```\n")), ("a.yaml", text)] {
            assert_eq!(fixed(name, &text), text);
        }
    }
}

#[test]
fn a_merge_key_is_not_moved_into_properties_or_a_bundle() {
    let definition = "openapi: 3.1.0\ninfo: {title: papiNet, version: '1'}\npaths: {}\ncomponents:\n  schemas:\n    A:\n      \
        properties:\n        a: {type: boolean}\n      b:\n        type: boolean\n        KEY: {title: b}\n";
    for (name, text) in
        [("a.papinet.yaml", definition), ("a.ujg.yaml", "[{type: State, id: a, KEY: {name: b}}]\n")]
    {
        let (merging, plain) = (text.replace("KEY", "<<"), text.replace("KEY", "x-more"));
        assert_eq!(fixed(name, &merging), merging);
        assert_ne!(fixed(name, &plain), plain);
    }
}

#[test]
fn a_fixture_with_a_merge_key_or_a_tag_is_not_copied() {
    let pot = ENVELOPE.replace(r#"id: "1", type: plant"#, "id: '7', type: pot");
    let plant = ENVELOPE.replace("related: {}", "related:\n  pot:\n    i$0d: '7'\n    type: pot");
    for (member, is_copied) in [("litres: 5", true), ("<<: {litres: 5}", false), ("bucket: !Ref b", false)] {
        let library = Library::with([("pot.yaml", format!("{pot}  {member}\n"))]);
        let titles = library.open("plant.yaml", &plant).action_titles();
        assert_eq!(titles.contains(&"Embed as an envelope".to_owned()), is_copied, "{member}");
    }
}

#[test]
fn a_comment_within_a_value_is_not_deleted_with_it() {
    let method = "compactcollection:\n  href: /p\n  writetemplates:\n  - name: w\n    href: /w\n    method: >- # why\n      put\n";
    for (name, text, comment) in [
        ("a.papinet.jsonc", "{\"grade\": \"A\", \"defects\": [/* none yet */]}", "/* none yet */"),
        ("a.papinet.yaml", "grade: A\ndefects: [ # none yet\n  ]\n", "# none yet"),
        ("a.yaml", method, "# why"),
    ] {
        assert_eq!(fixed(name, text), text);
        let plain = text.replace(comment, "");
        assert_ne!(fixed(name, &plain), plain);
    }
}

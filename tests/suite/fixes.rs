//! Fixes keep a file's style, and everything in it that they are not about.

use speclens::rules::Applicability;
use speclens::syntax::edit::{self, Edit};
use speclens::syntax::{self, Format, Literal, Node};

use crate::support::library::{Library, fixed};
use crate::support::{all_fixtures, fixture};

#[test]
fn for_every_fixture_fixes_parse_remove_their_finding_and_settle() {
    let library = Library::default();
    for (name, text) in all_fixtures() {
        for text in [text.clone(), text.replace('\n', "\r\n")] {
            let opened = library.open(&name, &text);
            assert!(opened.spec().is_some(), "{name}");
            opened.check_fixes();
            let after = opened.changed_to(opened.settled(Applicability::Unsafe));
            assert!(after.analysis.tree.errors().is_empty(), "{}", after.text());
            assert!(
                !text.contains('\r') || !after.text().replace("\r\n", "").contains('\n'),
                "a bare LF in {name}"
            );
        }
    }
}

#[test]
fn messy_fixtures_are_mended_wholly() {
    for (name, _) in crate::support::fixtures("fixtures/messy") {
        let library = Library::default();
        let after = fixed(&name, &fixture(&format!("fixtures/messy/{name}")));
        let after = library.open(&name, &after).settled(Applicability::Manual);
        library.check(&name, &after, &[]);
    }
}

#[test]
fn tabs_comments_and_number_spellings_are_kept() {
    let after = fixed("a.jsonc", &fixture("fixtures/messy/envelope.jsonc"));
    assert!(after.lines().all(|line| !line.trim_start_matches('\t').starts_with(' ')), "{after}");
    for kept in ["// A response", "// the night shift", "9007199254740993", "4.50"] {
        assert!(after.contains(kept), "{kept} in {after}");
    }
}

#[test]
fn a_minified_file_stays_minified() {
    let after = fixed("a.json", &fixture("fixtures/messy/envelope-minified.json"));
    assert!(!after.contains([' ', '\n']) && after.contains(r#""related":{}"#), "{after}");
}

#[test]
fn yaml_keeps_its_comments_quotes_indent_and_style() {
    let before = fixture("fixtures/messy/papinet.yaml");
    let expected = before
        .replace("minQty", "minQuantity")
        .replace(
            &before[before.find("- grade").unwrap()..before.find("'404'").unwrap()],
            "- {widthUom: TODO}\n                '204':\n                    description: No Content\n                ",
        )
        .replace("'widthUOM'", "'widthUom'")
        .replace(r#""widthUOM": {type: string}"#, r#""widthUom": {type: string, minLength: 1}"#)
        .replace("# worst first", "# worst first\n                    minItems: 1")
        .replace("defect_desc", "description")
        .replace("minlength", "minLength");
    assert_eq!(fixed("a.yaml", &before), expected);
}

#[test]
fn a_yaml_pair_without_braces_is_not_edited_as_if_it_had_them() {
    let layout = "{TwV//PhZXNIKwZVVhI5Y5jpqv+I=: [Watered, ? plant, {at: Timestamp}]}";
    Library::default().open("a.jello.yaml", layout).check_fixes();
    let definition = "openapi: 3.1.0\ninfo: {title: papiNet}\ncomponents: {schemas: {A: {properties: {a: {oneOf: [PAIR]}}}}}\n";
    for pair in
        ["type: string", "? type : string", "\n    type: string\n  ", "\n    type: string,\n    type: array"]
    {
        let library = Library::default();
        let opened = library.open("a.yaml", &definition.replace("PAIR", pair));
        assert!(opened.summary()[0].starts_with("papinet/min-"), "{pair}");
        opened.check_fixes();
    }
}

/// The text after an edit of the node at `pointer`, or `None` if it is refused.
fn edited_yaml(text: &str, pointer: &str, change: fn(Node<'_>) -> Option<Vec<Edit>>) -> Option<String> {
    let tree = syntax::read_str(text, Format::Yaml);
    assert!(tree.errors().is_empty(), "{text}");
    change(tree.root().unwrap().follow(pointer).unwrap()).map(|edits| edit::apply(text, &edits))
}

#[test]
fn a_yaml_removal_hands_no_tag_or_anchor_to_a_neighbour() {
    for (text, pointer, expected) in [
        ("[a, !t b]", "/1", None),
        ("[!t a, b]", "/0", None),
        ("[a, &x ]", "/1", None),
        ("{a: b, ? c: d}", "/c", None),
        ("{a: b, c: !t }", "/c", None),
        ("a: 1\nb:\n  !t\n", "/b", None),
        ("[!t a, b]", "/1", Some("[!t a]")),
        ("{a: 1, # c\n b: 2}", "/a", Some("{ # c\n b: 2}")),
        ("a: &x\n  b: Is it?\n  c: 2\n", "/a/c", Some("a: &x\n  b: Is it?\n")),
        ("a: &x\n  b: 1\n  c: 2\n", "/a/b", Some("a: &x\n  c: 2\n")),
        ("a:\n- b\n- c\n", "/a/0", Some("a:\n- c\n")),
        ("a:\n-\n- c\n", "/a/0", Some("a:\n- c\n")),
        ("a:\n  ? b\n:c: 1\n", "/a", Some(":c: 1\n")),
        ("a: # c\n- b\n", "/a/0", Some("a: # c\n  []\n")),
    ] {
        assert_eq!(edited_yaml(text, pointer, edit::remove).as_deref(), expected, "{text}");
    }
}

#[test]
fn only_a_list_is_appended_to() {
    let append = |object: Node<'_>| edit::append_to(object, "a", vec![Literal::bare(2)]);
    for text in ["a: 1", "a:", "a: {}", "a: ''", "a: é"] {
        assert_eq!(edited_yaml(text, "", append), None, "{text}");
    }
    assert_eq!(edited_yaml("a:\n- 1\n", "", append).unwrap(), "a:\n- 1\n- 2\n");
}

#[test]
fn a_yaml_entry_without_a_key_is_an_error() {
    for text in ["a: 1\n: 2\n", "{a: 1, &x }", "[? , 2]"] {
        let tree = syntax::read_str(text, Format::Yaml);
        assert!(tree.errors()[0].message.contains("without a key"), "{text}");
    }
}

#[test]
fn safe_fixes_leave_the_rest_alone() {
    let before = fixture("tour/plant.json");
    assert_eq!(
        Library::default().open("a.json", &before).settled(Applicability::Safe),
        before.replace(r#""post""#, r#""POST""#)
    );
}

#[test]
fn missing_blocks_are_added_in_the_order_of_the_spec() {
    let after = fixed("a.envelope.json", "{\n  \"related\": {}\n}");
    let blocks: Vec<String> =
        serde_json::from_str::<serde_json::Map<_, _>>(&after).unwrap().keys().cloned().collect();
    assert_eq!(blocks, ["identity", "data", "related", "meta", "actions"]);
}

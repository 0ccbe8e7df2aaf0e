//! Hovers and inlay hints.

use speclens::features::{hints, hover};
use speclens::syntax::Span;

use crate::support::library::Library;
use crate::support::{envelope, fixture};

#[track_caller]
fn check_hover(name: &str, text: &str, parts: &[&str]) {
    let library = Library::of_valid_fixtures();
    let opened = library.open(name, text);
    let said = hover::hover(opened.document(), opened.cursor)
        .map(|hover| hover.prose.markdown())
        .unwrap_or_default();
    assert!(parts.iter().all(|part| said.contains(part)) && parts.is_empty() == said.is_empty(), "{said}");
}

fn in_fixture(name: &str, before_cursor: &str) -> String {
    fixture(&format!("fixtures/valid/{name}")).replacen(before_cursor, &format!("{before_cursor}$0"), 1)
}

/// The text with each hint in angle brackets.
fn with_hints(name: &str) -> String {
    let (library, mut text) = (Library::of_valid_fixtures(), fixture(&format!("fixtures/valid/{name}")));
    let found = hints::hints(library.open(name, &text).document(), Span::new(0, text.len()));
    found.iter().rev().for_each(|hint| text.insert_str(hint.offset, &format!("<{}>", hint.label)));
    text
}

#[test]
fn a_finding_is_explained_with_its_rule_reason_section_and_example() {
    let parts = [
        "`speclens explain envelope/data-id`",
        "does not say what it points at",
        "Section 2",
        "```json\n{\"related\"",
    ];
    check_hover("a.json", &envelope(r#"{"data": {"user$0Id": 1}}"#), &parts);
    check_hover(
        "a.yaml",
        &fixture("tour/reels-api.yaml").replace("minlength", "min$0length"),
        &["papinet/min-length", "Rule 3", "```yaml"],
    );
}

#[test]
fn a_member_is_explained_with_its_meaning_type_default_and_presence() {
    check_hover(
        "a.json",
        &in_fixture("envelope-plant.json", "\"displayN"),
        &["**`displayName`** · a string · required", "What people call"],
    );
    check_hover(
        "a.json",
        &in_fixture("collection-plants.json", "\"requir"),
        &["a Boolean · optional", "Default: `true`."],
    );
    check_hover("a.json", &in_fixture("collection-error.json", "\"errorC"), &["One of `\"Unrecoverable\"`"]);
    check_hover("a.papinet.json", &in_fixture("papinet-reel.papinet.json", "\"wound"), &["Rule 10"]);
    check_hover("speclens.json", r#"{"rules": {"ujg/it$0ems": "off"}}"#, &["A bundle must have `items`"]);
}

#[test]
fn the_root_says_which_spec_and_why() {
    check_hover(
        "a.json",
        &format!("$0{}", envelope("{}")),
        &["**Unified Object Envelope**", "because it has an `identity` object"],
    );
    check_hover("a.yaml", &in_fixture("papinet-api.yaml", "open"), &["whose title names papiNet"]);
    check_hover("a.json", r#"$0{"name": "app"}"#, &[]);
}

#[test]
fn a_value_is_explained_by_what_it_stands_for() {
    check_hover(
        "e.json",
        &in_fixture("jello-entities.json", "[\n    \""),
        &["`Bed`", "| 4 | `pots` | `List[Pot]` |", "`jello-bed.json`"],
    );
    check_hover(
        "e.json",
        &in_fixture("jello-entities.json", "17734"),
        &["**`sown`** · `Timestamp`", "2026-03-14T09:30:00Z"],
    );
    check_hover(
        "s.json",
        &in_fixture("ujg-session.json", "\"urn:nursery:re"),
        &["`Journey` named `Repot a plant`, version `2`, in `ujg-bundle.json`"],
    );
    check_hover(
        "c.json",
        &in_fixture("collection-plants.json", "\"writetemplate\": \"a"),
        &["POST", "It sends `name`."],
    );
}

#[test]
fn users_text_cannot_become_markup() {
    let text = r#"{"type": "Journey", "id": "a", "name": "`<b>](x)\n\u001b", "startState": "$0a"}"#;
    check_hover("a.json", text, &["named `` `<b>](x)\\n\\u001b ``,"]);
}

#[test]
fn hints_name_positional_values_and_targets() {
    let entities = with_hints("jello-entities.json");
    for part in [
        r#""<Bed>,"#,
        r#"<name:>"North bed""#,
        r#"[<litres:>12, <material:>1<PLASTIC>]"#,
        "<sown:>1773480600000<2026-03-14T09:30:00Z>",
    ] {
        assert!(entities.contains(part), "{part} in {entities}");
    }
    assert!(with_hints("jello-bed.json").contains(r#"5d"<List[Pot]>"#));
    assert!(
        with_hints("ujg-bundle.json").contains(r#""startState": "urn:nursery:choose"<State: Choose a pot>"#)
    );
    assert!(with_hints("collection-plants.json").contains(r#""add"<POST, 1 field>"#));
    assert!(with_hints("envelope-plant.json").contains("7<Clay pot>"));
}

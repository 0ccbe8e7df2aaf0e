//! A journey as a graph: building one, and the states that nothing reaches.

use super::json_ld::document;
use crate::support::fixture;
use crate::support::library::{self, Library};

/// States `a`, `b` and `c`, and a transition for each pair of letters.
pub fn wire(members: &str, pairs: &[&str]) -> String {
    let states = ["a", "b", "c"].map(|id| format!(r#"{{"type": "State", "id": "{id}"}}"#)).join(", ");
    let steps: Vec<String> =
        pairs.iter().map(|pair| format!(r#"{{"from": "{}", "to": "{}"}}"#, &pair[..1], &pair[1..])).collect();
    format!(
        r#"{{"type": "Journey", "id": "j", {members} "states": [{states}], "transitions": [{}]}}"#,
        steps.join(", ")
    )
}

/// The ids that get the hint.
fn unreached(text: &str) -> Vec<String> {
    let library = Library::default();
    let opened = library.open("a.json", text);
    assert_eq!(opened.spec(), Some("ujg"));
    let hints = opened.findings.iter().filter(|finding| finding.rule.id == "ujg/unreachable-state");
    hints.map(|hint| text[hint.span.range()].replace('"', "")).collect()
}

fn labels(text: &str) -> Vec<String> {
    Library::default().open("a.ujg.json", text).labels()
}

#[test]
fn a_state_is_reached_by_a_path_from_the_start() {
    let start = r#""startState": "a","#;
    assert_eq!(unreached(&wire(start, &["ab", "bc", "ca"])), [""; 0]);
    assert_eq!(unreached(&wire(start, &["ab", "cc", "cb"])), ["c"]);
    assert_eq!(unreached(&wire(start, &["bc", "cb"])), ["b", "c"]);
    assert_eq!(
        library::message("a.json", &wire(r#""name": "Pay", "startState": "a","#, &["ab"])),
        "no transitions lead to this state from the start of `\"Pay\"`"
    );
}

#[test]
fn whatever_is_in_doubt_counts_as_reached() {
    for members in [
        "",
        r#""startState": "elsewhere","#,
        r#""startState": "a", "transitionSets": ["elsewhere"],"#,
        r#""startState": "a", "menu": {"type": "TransitionSet", "transitions": [{"to": "b"}]},"#,
        r#""startState": "a", "other": {"type": "Transition", "from": "elsewhere", "to": "b"},"#,
        r#""startState": "a", "cut": ,"#,
    ] {
        assert_eq!(unreached(&wire(members, &["bc"])), [""; 0], "{members}");
    }
    let opaque = r#""startState": "a", "extensions": {"a.b": {"from": "a", "to": "b"}},"#;
    assert_eq!(unreached(&wire(opaque, &["bc"])), ["b", "c"]);
}

#[test]
fn so_it_is_in_json_ld() {
    let text = fixture("fixtures/journeys/repotting.jsonld").replace(r#"["urn:garden:menu"]"#, "[]");
    assert_eq!(unreached(&text), [""; 0]);
    let cut = text.replace(r#""to": "urn:garden:soil""#, r#""to": "urn:garden:choose""#);
    assert_eq!(unreached(&cut), ["urn:garden:soil", "urn:garden:water"]);
    let entered = cut.replace(r#""toCurrentState": true"#, r#""to": "urn:garden:water""#);
    assert_eq!(unreached(&entered), ["urn:garden:soil"]);
    let journey = r#"{"@type": "Journey", "@id": "j", "startState": "a", "stateRefs": ["a", "b"]},
        {"@type": "State", "@id": "a"}, {"@type": "State", "@id": "b"}"#;
    assert_eq!(unreached(&document(&format!(r#""nodes": [{journey}]"#))), ["b"]);
    let index = r#"{"@type": "JourneyEntryIndex", "@id": "i", "stateRefs": ["b"]}"#;
    assert_eq!(unreached(&document(&format!(r#""nodes": [{journey}, {index}]"#))), [""; 0]);
}

#[test]
fn each_type_is_offered_its_own_members() {
    let has = |kind: &str| {
        let offered = labels(&format!(r#"{{"type": "{kind}", $0}}"#));
        let own = ["from", "to", "startState", "states", "transitions", "stateId", "journeyRef"];
        own.into_iter().filter(|member| offered.iter().any(|label| label == member)).collect::<Vec<_>>()
    };
    assert_eq!(has("Journey"), ["startState", "states", "transitions"]);
    assert_eq!(has("State"), [""; 0]);
    assert_eq!(has("Transition"), ["from", "to"]);
    assert_eq!(has("ObservedSession"), ["stateId", "journeyRef"]);
    assert_eq!(labels(r#"{"type": "Journey", "states": [{$0}]}"#), ["type", "id", "name"]);
    assert_eq!(labels(r#"{"type": "Journey", "transitions": [{$0}]}"#), ["from", "to", "type", "id", "name"]);
}

#[test]
fn a_journey_is_built_from_a_brace_by_completion_alone() {
    let library = Library::default();
    let pick = |text: &mut String, anchor: &str, label: &str| {
        let at = text.rfind(anchor).unwrap_or_else(|| panic!("no {anchor} in {text}")) + anchor.len();
        let opened = library.open("new.json", &[&text[..at], "$0", &text[at..]].concat());
        let label = label.parse().map_or(label.to_owned(), |rank: usize| opened.labels().remove(rank));
        *text = opened.completed(&label, true);
    };
    for begun in [r#"{"type": "Journey", "$0"}"#, r#"{"type": "Journey", "sta$0}"#] {
        assert!(library.open("new.json", begun).labels().contains(&"states".to_owned()), "{begun}");
    }
    let mut text = "{}".to_owned();
    for (anchor, label) in [
        ("{", "type"),
        ("{", "id"),
        ("\",", "states"),
        ("\"states\": [", "state"),
        ("\"states\": [", "state"),
        ("}],", "transitions"),
        ("\"transitions\": [", "transition"),
        ("\"from\": \"", "0"),
        ("\"to\": \"", "1"),
        ("}],", "startState"),
        ("\"startState\": \"", "0"),
    ] {
        pick(&mut text, anchor, label);
    }
    library.check("new.json", &text, &[]);
    let counts = |text: &str| ["\"State\"", "\"Transition\""].map(|kind| text.matches(kind).count());
    assert_eq!(counts(&text), [2, 1]);
    assert_eq!(counts(&library.open("new.json", "{$0}").completed("ujg", true)), [2, 1]);
}

#[test]
fn an_object_is_not_offered_its_own_id() {
    let text =
        r#"{"type": "Journey", "id": "j", "startState": "$0", "states": [{"type": "State", "id": "a"}]}"#;
    assert_eq!(Library::default().open("a.ujg.json", text).labels(), ["a"]);
}

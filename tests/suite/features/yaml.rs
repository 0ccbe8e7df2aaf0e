//! Completion in YAML's block style, where the column says whose key is meant.

use crate::support::fixtures;
use crate::support::library::Library;

#[track_caller]
fn check(name: &str, text: &str, label: &str, expected: &str) {
    for line_break in ["\n", "\r\n"] {
        let completed =
            Library::default().open(name, &text.replace('\n', line_break)).completed(label, false);
        assert_eq!(completed, expected.replace('\n', line_break));
    }
}

#[test]
fn the_column_chooses_the_mapping() {
    let library = Library::default();
    let labels =
        |line: &str| library.open("a.yaml", &format!("data: {{}}\nidentity:\n  id: '1'\n{line}\n")).labels();
    assert_eq!(labels("  $0")[..2], ["type", "displayName"]);
    assert_eq!(labels("$0")[..3], ["related", "meta", "actions"]);
    assert_eq!(labels("   $0"), [""; 0]);
    assert_eq!(labels("  # $0"), [""; 0]);
}

#[test]
fn a_value_is_written_as_a_block_in_the_indent_of_the_file() {
    let completed = Library::default()
        .open("a.yaml", "compactcollection:\n    href: /\n    err$0\n")
        .completed("error", false);
    assert!(completed.starts_with("compactcollection:\n    href: /\n    error:\n        "), "{completed}");
}

#[test]
fn the_first_key_of_a_mapping_or_an_element_is_completed() {
    check("a.yaml", "compactcollection:\n  it$0\n", "items", "compactcollection:\n  items: []\n");
    let list = "compactcollection:\n  items:\n    - ";
    check("a.yaml", &format!("{list}da$0\n"), "data", &format!("{list}data: {{}}\n"));
    check(
        "a.yaml",
        &format!("{list}$0\n    - href: /\n"),
        "data",
        &format!("{list}data: {{}}\n    - href: /\n"),
    );
}

#[test]
fn a_key_that_has_its_value_is_only_renamed() {
    check(
        "a.yaml",
        "data: {}\nidentity:\n  id: a\n  dis$0: Fern\n",
        "displayName",
        "data: {}\nidentity:\n  id: a\n  displayName: Fern\n",
    );
}

#[test]
fn nothing_is_offered_inside_a_text() {
    let text = "data: {}\nidentity:\n  displayName: |\n    A\n    ty$0\n    b\n";
    assert_eq!(Library::default().open("a.yaml", text).labels(), [""; 0]);
}

#[test]
fn a_file_with_a_spec_and_no_key_yet_is_offered_its_first() {
    let library = Library::default();
    for text in ["$0", "ide$0", "# A fern.\nide$0\n"] {
        let completed = library.open("a.envelope.yaml", text).completed("identity", false);
        assert!(completed.contains("identity:\n  id: "), "{completed}");
    }
}

/// JSON's own completion says what to expect. Each line of each valid fixture is typed again.
#[test]
fn every_key_that_json_is_offered_is_offered_half_typed_in_yaml() {
    let (library, mut specs) = (Library::of_valid_fixtures(), std::collections::BTreeSet::new());
    for (name, text) in fixtures("fixtures/valid").into_iter().filter(|(name, _)| !name.contains("jello")) {
        let value = crate::schemas::to_json(&name, &text);
        let (yaml, spec) = (block_style(&value, 0), name.split('-').next().unwrap());
        let (json_name, yaml_name) = (format!("a.{spec}.json"), format!("a.{spec}.yaml"));
        let (json, whole) = (format!("{value:#}"), library.open(&yaml_name, &yaml));
        let in_json = library.open(&json_name, &json);
        for (member, twin) in whole.analysis.tree.nodes().zip(in_json.analysis.tree.nodes()) {
            let (key, start) = (member.key(), member.entry().start());
            let is_plain = member.is_member() && key.starts_with(char::is_alphabetic) && key.len() > 1;
            if !is_plain || member.parent().unwrap().members().count() == 1 {
                continue;
            }
            let half = format!("{}$0", &key[..2]);
            let typed =
                [&json[..twin.entry().start()], "\"", &half, "\"", &json[twin.span().end()..]].concat();
            if !library.open(&json_name, &typed).labels().iter().any(|label| label == key) {
                continue;
            }
            let typed = [&yaml[..start], &half, &yaml[member.span().end()..]].concat();
            let after = library.open(&yaml_name, &library.open(&yaml_name, &typed).completed(key, false));
            let tree = &after.analysis.tree;
            assert!(
                tree.errors().is_empty() && tree.root().unwrap().follow(&member.pointer()).is_some(),
                "{}",
                after.text()
            );
            specs.insert(spec.to_owned());
        }
    }
    assert_eq!(Vec::from_iter(specs), ["collection", "envelope", "papinet", "ujg"]);
}

pub fn block_style(value: &serde_json::Value, column: usize) -> String {
    let new_line = |column: usize| format!("\n{}", " ".repeat(column));
    let is_nested = |value: &serde_json::Value| {
        value.as_object().is_some_and(|members| !members.is_empty()) || value.get(0).is_some()
    };
    let member = |(key, value): (&String, &serde_json::Value)| {
        let key = if key.chars().all(char::is_alphabetic) { key.clone() } else { format!("'{key}'") };
        let gap = if is_nested(value) { new_line(column + 2) } else { " ".to_owned() };
        format!("{key}:{gap}{}", block_style(value, column + 2))
    };
    let members = value.as_object().into_iter().flatten().map(member);
    let elements = value
        .as_array()
        .into_iter()
        .flatten()
        .map(|element| format!("- {}", block_style(element, column + 2)));
    let lines: Vec<String> = members.chain(elements).collect();
    if lines.is_empty() { value.to_string() } else { lines.join(&new_line(column)) }
}

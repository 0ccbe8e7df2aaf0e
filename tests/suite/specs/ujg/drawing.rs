//! `speclens graph`. Mermaid itself judges the output in `tests/mermaid`.

use super::journeys::wire;
use crate::support::fixtures;
use crate::support::folder::Folder;

#[test]
fn a_journey_of_the_wire_edition_is_drawn() {
    let text = wire(r#""name": "Pay", "startState": "a","#, &["ab", "bx"])
        .replace(r#""to": "b""#, r#""to": "b", "label": "Go""#);
    let output = Folder::new([("a.json", text.clone())]).run("graph a.json");
    let expected = r#"flowchart TD
  subgraph j1 ["Pay"]
    s2(("start"))
    s3("a")
    s4("b")
    s5("c")
  end
  s6>"x"]
  s2 --> s3
  s3 -->|"Go"| s4
  s4 --> s6
"#;
    assert_eq!((output.status, &*output.stdout, &*output.stderr), (0, expected, ""));
    assert_eq!(Folder::new([("a.md", format!("```json\n{text}\n```\n"))]).run("graph a.md").stdout, expected);
}

#[test]
fn imports_groups_exits_and_subjourneys_are_drawn() {
    let folder = Folder::new(fixtures("fixtures/journeys"));
    let output = folder.run("graph repotting.jsonld");
    for line in [
        r#"s5[["Prepare the soil"]]"#,
        r#"s7(["Potted"])"#,
        r#"s12("Ask a gardener")"#,
        r#"s3 -.->|"Help"| s12"#,
        r#"s6 -.->|"More"| s6"#,
        "s5 -.- j8",
    ] {
        assert!(output.stdout.lines().any(|drawn| drawn.trim() == line), "no {line} in {}", output.stdout);
    }
    let one = folder.run("graph repotting.jsonld --journey urn:garden:mix").stdout;
    assert!(one.contains("Add grit") && !one.contains("Choose a pot"), "{one}");
    std::fs::remove_file(folder.path("help.jsonld")).unwrap();
    let partial = folder.run("graph repotting.jsonld");
    assert!(partial.status == 0 && partial.stderr.contains("urn:garden:menu"), "{partial:?}");
}

#[test]
fn a_label_holds_nothing_that_mermaid_would_read() {
    let drawn = Folder::new(fixtures("fixtures/journeys")).run("graph awkward-labels.json").stdout;
    let labels: Vec<&str> = drawn.lines().filter_map(|line| line.split('"').nth(1)).collect();
    assert_eq!(labels.len(), 50);
    assert!(
        labels.iter().all(|label| !label.contains(['<', '`', '*', '%', '$', ':', '|', '\\', '&'])),
        "{drawn}"
    );
    assert!(labels.contains(&"Say #34;hello#34;") && labels.contains(&"direction#32;LR"), "{drawn}");
}

#[test]
fn what_cannot_be_drawn_is_refused_with_the_cause() {
    let folder = Folder::new([
        ("cut.json", r#"{"type": "Journey", "id": "a", "states": ["#.to_owned()),
        ("other.json", "{}".to_owned()),
        ("empty.json", r#"{"type": "UJGDocument", "items": []}"#.to_owned()),
        ("a.json", wire("", &[])),
    ]);
    for (arguments, cause) in [
        ("gone.json", "gone.json"),
        ("cut.json", "syntax error"),
        ("other.json", "no User Journey Graph document"),
        ("empty.json", "no journey"),
        ("a.json --journey k", "try"),
    ] {
        let output = folder.run(&format!("graph {arguments}"));
        assert!(
            output.status == 2 && output.stdout.is_empty() && output.stderr.contains(cause),
            "{output:?}"
        );
    }
}

#[test]
fn a_graph_that_is_too_large_for_mermaid_is_printed_with_a_warning() {
    let output = Folder::new([("a.json", wire("", &["ab"; 501]))]).run("graph a.json");
    assert!(output.stdout.lines().count() > 501 && output.stderr.contains("500 edges"), "{}", output.stderr);
}

//! YAML's scalars, and what is still checked around a syntax error.

use speclens::syntax::{self, Format, Kind};

use crate::support::library::{Library, check};

const DEFINITION: &str = "openapi: 3.1.0\ninfo: {title: papiNet, version: '1'}\ncomponents:\n  schemas:\n";

#[test]
fn a_syntax_error_hides_nothing_before_or_after_it() {
    for broken in [
        "  half",
        "  b: [1, 2",
        "  b: {c: 1",
        "  b: \"open",
        "  b: 'open",
        "  b: c: d",
        "  b: *nowhere",
        "  b: @text",
        "\tb: 1",
        " b: 1",
        "    b: 1",
        "  - 1",
        "  half\n    nested: 1",
    ] {
        let text = format!("Before: 1\nouter:\n  a: 1\n{broken}\n  Beside: 1\nlast:\n  After: 1\n");
        let found = Library::default().open("a.papinet.yaml", &text).summary();
        let rules: Vec<&str> = found
            .iter()
            .map(|found| found.strip_prefix("papinet/camel-case ").unwrap_or(&found[..11]))
            .collect();
        let (errors, names): (Vec<&str>, Vec<&str>) =
            rules.into_iter().partition(|rule| *rule == "json/syntax");
        assert_eq!((errors.len(), names), (1, vec!["/Before", "/outer/Beside", "/last/After"]), "{text}");
    }
}

#[test]
fn what_is_nested_in_a_misplaced_key_goes_to_no_other() {
    let text = "outer:\n  a:\n    name: A\n b:\n    name: B\nlast: 1\n";
    assert_eq!(Library::default().open("a.papinet.yaml", text).summary().len(), 1);
}

#[test]
fn each_of_several_syntax_errors_is_reported_on_its_own_line() {
    let text = "a: 1\nhalf\nb: 1\nc: d: e\nf: 1\ng: @h\ni: 1\n";
    let tree = syntax::read_str(text, Format::Yaml);
    let lines: Vec<usize> =
        tree.errors().iter().map(|error| text[..error.span.start()].matches('\n').count() + 1).collect();
    assert_eq!(lines, [2, 4, 6], "{:?}", tree.errors());
}

#[test]
fn a_common_mistake_is_named_in_a_writers_words() {
    for (text, words) in [
        ("a: 1\nhalf\nb: 1\n", "needs a `:`"),
        ("a: b: c\n", "put the text in quotes"),
        ("a:\n  b: 1\n c: 1\n", "does not line up"),
        ("a: [1\nb: 1\n", "left open"),
        ("a: 'b\nc: 1\n", "is not closed"),
        ("a: 'b' c\n", "after its closing quote"),
        ("a:\n\tb: 1\n", "not tabs"),
        ("a: *.json\n", "if it is text"),
    ] {
        let message = &syntax::read_str(text, Format::Yaml).errors()[0].message.clone();
        assert!(message.contains(words), "{text}: {message}");
    }
}

#[test]
fn what_cannot_be_read_is_not_called_missing() {
    let rest = "data: {}\nrelated: {}\nactions: {}\n";
    for identity in ["  displayName Fern\n  type: a", "  displayName: a: b\n  type: a"] {
        let found =
            Library::default().open("a.yaml", &format!("identity:\n  id: a\n{identity}\n{rest}")).summary();
        let rules: Vec<&str> = found.iter().map(|found| found.split(' ').next().unwrap()).collect();
        assert_eq!(rules, ["envelope/missing-block", "json/syntax"], "{identity}");
    }
}

#[test]
fn a_number_may_be_written_in_any_of_yamls_ways() {
    let schema = |one: &str| {
        format!("{DEFINITION}    Reel: {{properties: {{name: {{type: string, minLength: {one}}}}}}}\n")
    };
    for one in ["0x1", "0o1", "+1", "!!int \"1\"", "!!int 0x1"] {
        check("a.yaml", &schema(one), &[]);
    }
    for other in ["0x0", "!!str 1"] {
        assert!(!Library::default().open("a.yaml", &schema(other)).findings.is_empty(), "{other}");
    }
}

#[test]
fn a_control_character_is_text_in_quotes_and_an_error_outside() {
    for quote in ['"', '\''] {
        let tree = syntax::read_str(&format!("a: {quote}~\u{92}s\u{7f}{quote}\nb: 1\n"), Format::Yaml);
        let root = tree.root().unwrap();
        assert!(tree.errors().is_empty());
        assert_eq!(
            (root.get_str("a"), root.get("b").unwrap().kind()),
            (Some("~\u{92}s\u{7f}"), Kind::Number)
        );
    }
    assert_eq!(syntax::read_str("a: b\u{92}s\n", Format::Yaml).errors().len(), 1);
}

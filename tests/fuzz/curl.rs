#![no_main]

use serde_json::Value;
use speclens::syntax::edit::{self, InsertAt};
use speclens::syntax::{self, Format, Literal};
use speclens_fuzz::{check_page, check_tree, to_json};

/// What each kind of quoting treats specially.
const AWKWARD: &str = "'\"$a`\\";

// The text is tried as a command's arguments. If it is a JSON object, it is also sent in each kind of quoting.
libfuzzer_sys::fuzz_target!(|text: &str| {
    let page = in_quote(text);
    check_tree(&syntax::read_str(&page, Format::Markdown));
    check_page(&page);

    let Ok(value @ Value::Object(_)) = serde_json::from_str(text) else { return };
    if text.contains("...") || text.contains(['…', '\r']) || value.get("new").is_some() {
        return;
    }
    let escaped =
        |special: &[&str]| special.iter().fold(text.to_owned(), |text, c| text.replace(c, &format!("\\{c}")));
    for data in [
        format!("'{}'", text.replace('\'', r"'\''")),
        format!("\"{}\"", escaped(&["\\", "\"", "$", "`"])),
        format!("@- <<'END'\n{text}\nEND"),
        format!("@- <<END\n{}\nEND", escaped(&["\\", "$", "`"])),
    ] {
        check_round_trip(&in_quote(&format!("localhost/a -d {data}")), &value);
    }
});

fn in_quote(arguments: &str) -> String {
    format!("> ```sh\n> curl {}\n> ```\n", arguments.replace('\n', "\n> "))
}

/// The body is read as `value`, and an edit of it adds what it was meant to.
fn check_round_trip(page: &str, value: &Value) {
    let tree = syntax::read_str(page, Format::Markdown);
    let body = tree.node(tree.calls()[0].request.expect("a body"));
    assert!(tree.errors().is_empty(), "{page}");
    // A key with an escape of the shell's is not judged.
    if body.descendants().any(|node| node.is_broken()) {
        return;
    }
    assert_eq!(&to_json(body), value, "{page}");
    let edits = edit::add_member(body, InsertAt::End, "new", Literal::text(AWKWARD));
    let Some(edits) = edits.and_then(|edits| tree.write_back(edits)) else { return };
    let (after, mut expected) = (edit::apply(page, &edits), value.clone());
    expected["new"] = AWKWARD.into();
    assert_eq!(syntax::read_str(&after, Format::Markdown).root().map(to_json), Some(expected), "{after}");
}

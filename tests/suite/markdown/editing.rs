//! Hovers, completion, navigation and renames in a page.

use speclens::features::hover;

use super::{faulty, fenced, prefixed};
use crate::features::totality::ask_everything;
use crate::support::library::Library;

fn quoted(text: &str) -> String {
    prefixed("> ", "> ", &fenced("json", text))
}

#[test]
fn a_hover_explains_a_member_and_names_the_spec_of_its_own_block() {
    let library = Library::default();
    let shown = |page: &str| {
        let opened = library.open("page.md", page);
        hover::hover(opened.document(), opened.cursor).unwrap().prose.markdown()
    };
    assert!(shown(&quoted(&faulty().replace("etag", "et$0ag"))).contains("`etag`"));
    let two = quoted(&faulty()) + "\n" + &quoted(r#"$0{"compactcollection": {}}"#);
    assert!(shown(&two).contains("checked as `collection`"));
}

#[test]
fn a_completion_is_that_of_a_file_with_the_margin_of_its_block() {
    let library = Library::default();
    let start = r#""identity": {"id": "1", "type": "a", "displayName": "A"}"#;
    for (language, text, label) in [
        ("json", format!("{{\n  {start},\n  \"data\": {{}},\n  $0\n}}"), "actions"),
        (
            "json",
            "{\n  \"compactcollection\": {\n    \"href\": \"/\"\n    \"err$0\"\n  }\n}".to_owned(),
            "error",
        ),
        ("json", faulty().replace("Active", "ar$0"), "archived"),
        ("yaml", "compactcollection:\n  href: /\n  err$0\n  items: []".to_owned(), "error"),
    ] {
        for as_snippet in [false, true] {
            let in_file = library.open(&format!("a.{language}"), &text).completed(label, as_snippet);
            for (first, others) in [("", ""), ("> ", "> "), ("1. > ", "   > ")] {
                let page = |text: &str| prefixed(first, others, &fenced(language, text));
                assert_eq!(
                    library.open("page.md", &page(&text)).completed(label, as_snippet),
                    page(&in_file)
                );
            }
        }
    }
}

#[test]
fn prose_and_foreign_blocks_get_no_answer() {
    let own = fenced("json", faulty().trim_end_matches('}'))
        + "\n"
        + &fenced("yaml", "compactcollection:\n  href: /");
    let others = format!(
        "\n  Ferns, \"a\": {{ - b\n\n{}{}",
        fenced("json", "{\"a\": { }}"),
        fenced("yaml", "a:\n  \n  b")
    );
    let library = Library::default();
    let opened = library.open("page.md", &format!("{others}{own}{others}"));
    let after = others.len() + own.len();
    for offset in (0..others.len()).chain(after..=after + others.len()) {
        let hints = speclens::features::hints::hints(opened.document(), speclens::syntax::Span::at(offset));
        assert_eq!((ask_everything(&opened, offset), hints.len()), (0, 0), "at {offset}");
    }
}

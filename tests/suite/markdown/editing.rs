//! Hovers, completion, navigation and renames in a page.

use speclens::features::actions::{self, Effect};
use speclens::features::{hover, navigation, rename};
use speclens::project::config::{Change, Ignored};

use super::{faulty, fenced, prefixed};
use crate::features::totality::ask_everything;
use crate::support::fixture;
use crate::support::folder::Folder;
use crate::support::library::{Library, applied};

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

#[test]
fn the_outline_of_a_page_is_left_to_its_headings() {
    let library = Library::default();
    let opened = library.open("page.md", &quoted(&fixture("fixtures/valid/ujg-bundle.json")));
    assert!(opened.spec().is_some() && navigation::outline(opened.document()).is_empty());
}

#[test]
fn a_rename_stays_in_the_page_and_keeps_its_quoting() {
    let (bundle, session) =
        (fixture("fixtures/valid/ujg-bundle.json"), fixture("fixtures/valid/ujg-session.json"));
    let page = quoted(&bundle) + "\n" + &fenced("sh", &format!("curl localhost/x -d '{session}'"));
    let library = Library::of_valid_fixtures();
    let opened = library.open("page.md", &page.replacen("repot", "re$0pot", 1));
    assert_eq!(navigation::references(opened.document(), opened.cursor, true).len(), 2);
    let files = rename::rename(opened.document(), opened.cursor, "urn:bob's").unwrap().unwrap();
    let expected =
        page.replacen("urn:nursery:repot", "urn:bob's", 1).replace("urn:nursery:repot", r"urn:bob'\''s");
    assert_eq!(applied(&files), [expected]);
}

#[test]
fn an_id_of_a_fixture_leads_there_but_is_not_renamed_from_a_page() {
    let library = Library::of_valid_fixtures();
    let page = quoted(&fixture("fixtures/valid/ujg-session.json").replace("repot", "re$0pot"));
    let opened = library.open("page.md", &page);
    let found = navigation::definitions(opened.document(), opened.cursor);
    assert!(found[0].path.as_ref().unwrap().ends_with("ujg-bundle.json"));
    let refusal = rename::rename(opened.document(), opened.cursor, "urn:new").unwrap().err().unwrap();
    assert!(refusal.contains("`ujg-bundle.json`"), "{refusal}");
}

#[test]
fn ignoring_a_finding_leaves_its_twin_in_another_block() {
    let page = fenced("json", &faulty()).repeat(2);
    let folder = Folder::new([("page.md", &page), ("speclens.json", &"{}".to_owned())]);
    let library = Library::default();
    let opened = library.open("page.md", &page);
    let actions = actions::actions(opened.document(), opened.findings[1].span);
    let Some(Effect::Ignore(pointer, document)) =
        actions.into_iter().map(|action| action.effect).find(|effect| matches!(effect, Effect::Ignore(..)))
    else {
        panic!("nothing ignores it")
    };
    let rule = opened.findings[1].rule.id.to_string();
    Change::Ignore(vec![Ignored {
        file: folder.path("page.md"),
        document,
        rule,
        pointer: Some(pointer),
        count: None,
    }])
    .save(&folder.path("speclens.json"))
    .unwrap();
    let found = folder.run("check --format json page.md").files()[0]["diagnostics"].clone();
    assert_eq!((found.as_array().unwrap().len(), &found[0]["start"]["line"]), (1, &7.into()));
}

//! Which blocks are documents, and what is said about them.

use super::{WRONG_STATUS, faulty, fenced, prefixed, summary, underlined};
use crate::support::library::Library;
use crate::support::{envelope, fixture, fixtures};

const NONE: [&str; 0] = [];

#[test]
fn a_fence_is_found_wherever_commonmark_has_one() {
    let fence = fenced("json", &faulty());
    for page in [
        fence.clone(),
        format!("\u{feff}{fence}"),
        format!("---\ntitle: Ferns\n---\n\n# Färne 🌿\n\n{fence}"),
        fence.replace('\n', "\r\n"),
        fence.replace('\n', "\r"),
        fence.replace("```", "~~~~"),
        fence.replace("```json", "``` JSON title=\"fern.json\""),
        fence.trim_end().trim_end_matches('`').to_owned(),
        prefixed("   ", "   ", &fence),
        prefixed("> ", "> ", &fence),
        prefixed("- ", "  ", &fence),
        prefixed("-\t", "\t", &fence),
        prefixed("10. > - ", "    >   ", &fence),
        format!("<details>\n\n{fence}\n</details>\n"),
    ] {
        assert_eq!(summary(&page), [WRONG_STATUS], "{page}");
        assert_eq!(underlined(&page), ["\"Active\""], "{page}");
    }
}

#[test]
fn what_only_looks_like_a_fence_is_not_read() {
    let fence = fenced("json", &faulty());
    for page in [
        format!("````markdown\n{fence}````\n"),
        format!("<!--\n{fence}-->\n"),
        prefixed("    ", "    ", &fence),
        fenced("js", &faulty()),
        fenced("json5", &faulty()),
        fenced("", &faulty()),
        faulty(),
    ] {
        assert_eq!(Library::default().open("page.md", &page).spec(), None, "{page}");
    }
}

#[test]
fn each_block_has_its_own_format_and_spec() {
    let line = faulty().replace('\n', "");
    let yaml = "identity: {id: '1', type: plant, displayName: Fern, status: Active}\ndata: {}\nrelated: {}\nactions: {}";
    let page = [
        fenced("jsonc", &format!("// A fern.\n{}", faulty())),
        fenced("json", r#"{"name": "not ours", oops}"#),
        fenced("jsonl", &format!("{line}\n{line}")),
        fenced("yaml", "not: [ours"),
        prefixed("> ", "> ", &fenced("yml", &format!("kind: other\n---\n{yaml}"))),
        fenced("json", r#"{"compactcollection": {"href": 1}}"#),
    ];
    let found = summary(&page.join("\n"));
    let rules: Vec<&str> = found.iter().map(|found| found.split(' ').next().unwrap()).collect();
    let status = "envelope/identity-status";
    assert_eq!(rules[..5], [status, status, status, "envelope/missing-block", status]);
    assert!(rules.len() > 5 && rules[5..].iter().all(|rule| rule.starts_with("collection/")), "{rules:?}");
}

#[test]
fn a_broken_block_does_not_reach_into_the_next() {
    let open = envelope("{}").trim_end_matches('}').to_owned();
    let page = fenced("json", &open) + &fenced("json", &"[".repeat(300)) + &fenced("json", &faulty());
    assert_eq!(summary(&page), ["json/syntax", WRONG_STATUS]);
}

#[test]
fn neither_an_elision_nor_what_it_hides_is_reported() {
    let identity = r#""identity": {"id": "1", "status": "Active", ...}"#;
    for rest in [
        r#""data": {...}"#,
        r#""data": { … }, ..."#,
        r#"..., "data": {"height": ...}"#,
        "\"data\": {\"tags\": [1, 2, ... 8 more]}\n...",
        "\"data\": {}\n// ...\n",
        r#""data": {}, "meta": {"serverTime": "2026-…"}"#,
        r#""data": {}, "meta": ..."#,
        r#""data": {}, "...": "...""#,
    ] {
        assert_eq!(summary(&fenced("json", &format!("{{{identity}, {rest}}}"))), [WRONG_STATUS], "{rest}");
    }
    let yaml = "identity:\n  id: '1'\n  ...\n  status: Active\nmeta:\n  ...\ndata: ...\n...";
    assert_eq!(summary(&fenced("yaml", yaml)), [WRONG_STATUS]);
}

#[test]
fn an_elision_excuses_only_its_own_block() {
    let partial = r#"{"identity": {"id": "1", "type": "a", "displayName": "A"}, "data": {}, "related": {}, "actions": {}}"#;
    let page = fenced("json", &partial.replace("{}}", "{}, ...}")) + &fenced("json", partial);
    assert_eq!(summary(&page), ["envelope/missing-block"]);
}

#[test]
fn a_comment_skips_or_assigns_the_next_block_only() {
    let fence = fenced("json", &faulty());
    assert_eq!(summary(&format!("<!-- speclens: off -->\n{fence}")), NONE);
    assert_eq!(
        summary(&format!("<!--speclens:off-->\n\n<!-- prettier-ignore -->\n{fence}{fence}")),
        [WRONG_STATUS]
    );
    assert_eq!(summary(&prefixed("- ", "  ", &format!("A fern:\n<!-- speclens: off -->\n{fence}"))), NONE);
    assert_eq!(summary(&prefixed("> ", "> ", &format!("<!-- speclens: off -->\n{fence}"))), NONE);
    for language in ["json", ""] {
        let page = format!("<!-- speclens: spec papinet -->\n{}", fenced(language, r#"{"Bad": 1}"#));
        assert_eq!(summary(&page), ["papinet/camel-case /Bad"]);
    }
}

#[test]
fn a_comment_that_can_have_no_effect_is_reported() {
    let fence = fenced("json", "{}");
    for (comment, rest, said) in [
        ("spec envelop", fence.as_str(), "there is no spec `envelop`"),
        ("of", &fence, "write `off`, `spec ID` or `schema REF`"),
        ("spec envelope", &format!("Some words.\n\n{fence}"), "no code block follows"),
        ("off", "", "no code block follows"),
    ] {
        let (library, page) = (Library::default(), format!("<!-- speclens: {comment} -->\n{rest}"));
        let messages = library.open("page.md", &page).messages().join("\n");
        assert!(messages.contains(said), "{page}: {messages}");
        assert_eq!(underlined(&page), [format!("<!-- speclens: {comment} -->")]);
    }
    assert_eq!(summary("Write `<!-- speclens: of -->`, or:\n\n```html\n<!-- speclens: of -->\n```\n"), NONE);
}

#[test]
fn envelopes_are_found_inside_a_wrapper_in_a_block() {
    let page = fenced("json", &format!(r#"{{"page": 1, "page": 2, "items": [{}]}}"#, faulty()));
    assert_eq!(summary(&page), ["envelope/identity-status /items/0/identity/status"]);
}

#[test]
fn advice_about_a_files_name_becomes_advice_about_the_block() {
    let page = fenced("json", &format!("// A fern.\n{}", envelope("{}")));
    assert!(Library::default().open("page.md", &page).messages()[0].ends_with("mark the block `jsonc`"));
}

#[test]
fn ids_belong_to_their_page() {
    let (bundle, session) =
        (fixture("fixtures/valid/ujg-bundle.json"), fixture("fixtures/valid/ujg-session.json"));
    let both = fenced("json", &session) + &fenced("json", &bundle);
    // Its blocks see each other, and no other file sees them.
    let other = bundle.replace("urn:nursery", "urn:other");
    let library = Library::with([("page.md", &both), ("other.json", &other)]);
    library.check("page.md", &both, &[]);
    assert!(library.open("session.json", &session).summary()[0].starts_with("ujg/unresolved"));
    // It may refer to a fixture, show one, and show it twice.
    let library = Library::of_valid_fixtures();
    for page in [fenced("json", &session), both.clone(), both + &fenced("json", &bundle)] {
        library.check("page.md", &page, &[]);
    }
}

#[test]
fn a_page_may_show_any_valid_fixture_twice() {
    let library = Library::of_valid_fixtures();
    for (name, text) in fixtures("fixtures/valid") {
        let fence = fenced(name.rsplit('.').next().unwrap(), &text);
        library.check("page.md", &format!("{fence}\n{}", prefixed("> ", "> ", &fence)), &[]);
    }
}

#[test]
fn an_ellipsis_in_a_text_excuses_no_missing_member() {
    let json = r#"{"identity": {"id": "1", "type": "a", "displayName": "Wait..."}, "data": {}, "related": {}, "actions": {}}"#;
    let yaml = "identity:\n  id: '1'\n  type: a\n  displayName: Wait...\ndata: {}\nrelated: {}\nactions: {}";
    for page in [fenced("json", json), fenced("yaml", yaml)] {
        assert_eq!(summary(&page), ["envelope/missing-block"], "{page}");
    }
    for page in [
        fenced("json", &json.replace("{}}", r#"{}, "...": "..."}"#)),
        fenced("yaml", &format!("{yaml}\n# ...")),
    ] {
        assert_eq!(summary(&page), NONE, "{page}");
    }
}

#[test]
fn a_comment_that_is_nearly_a_directive_is_reported() {
    for words in ["speclens off", "Speclens: off", "speclens-disable", "speclens : spec envelope"] {
        let comment = format!("<!-- {words} -->");
        assert_eq!(underlined(&format!("{comment}\n{}", fenced("json", "{}"))), [comment]);
    }
    assert_eq!(summary(&format!("<!-- speclens checks this page -->\n{}", fenced("json", "{}"))), NONE);
}

#[test]
fn a_yaml_block_is_read_as_a_file_is_however_it_ends() {
    use speclens::syntax::{self, Format, Node, Tree};
    let tokens = ["a", "? ", ": ", "- ", "\n", "  ", "[", "{", ",", "&x ", "!t ", "|", "\"", "#"];
    let outline = |tree: Tree, end: usize| {
        let own = tree.nodes().filter(|node| node.root().span().start() < end);
        own.map(|node: Node<'_>| (node.pointer(), node.kind())).collect::<Vec<_>>()
    };
    for code in 0..tokens.len().pow(3) {
        let ending: String =
            (0..3).map(|place| tokens[code / tokens.len().pow(place) % tokens.len()]).collect();
        let yaml = format!("b: 1\n{ending}\n");
        let expected = outline(syntax::read_str(&yaml, Format::Yaml), usize::MAX);
        for after in ["", "\n```yaml\n: 1\n```\n"] {
            let block = format!("```yaml\n{yaml}```\n");
            let page = syntax::read_str(&(block.clone() + after), Format::Markdown);
            assert_eq!(outline(page, block.len()), expected, "{yaml:?}");
        }
    }
}

//! A fix in a page changes its block as it would change a file, and nothing else.

use proptest::prelude::*;
use proptest::sample::select;
use pulldown_cmark::{Event, Parser, Tag, TagEnd};
use speclens::rules::Applicability::Unsafe;
use speclens::syntax::{Format, Span, edit, read_str};

use super::{faulty, fenced, named, prefixed};
use crate::properties::{damaged_fixture, run};
use crate::support::library::Library;

/// What stands before the first line of a container, and before the others.
const CONTAINERS: [(&str, &str); 5] =
    [("> ", "> "), ("- ", "  "), ("12. ", "    "), ("*   ", "    "), (" > ", " > ")];

/// All that a renderer is given but for the text of the code blocks, and that text.
fn rendered(page: &str) -> (Vec<Event<'_>>, Vec<String>) {
    let (mut events, mut blocks, mut is_in_code) = (Vec::new(), Vec::<String>::new(), false);
    for event in Parser::new(page) {
        match &event {
            Event::Text(text) if is_in_code => {
                *blocks.last_mut().unwrap() += text;
                continue;
            }
            Event::Start(Tag::CodeBlock(_)) => {
                is_in_code = true;
                blocks.push(String::new());
            }
            Event::End(TagEnd::CodeBlock) => is_in_code = false,
            _ => {}
        }
        events.push(event);
    }
    (events, blocks)
}

/// The code of the one block that fixing may change, once all else is seen to have stayed.
#[track_caller]
fn fixed_block(library: &Library, fence: &str, containers: &[(&str, &str)], line_break: &str) -> String {
    let inner = containers.iter().fold(format!("*Before*\n\n{fence}\nAfter\n"), |text, (first, others)| {
        prefixed(first, others, &text)
    });
    let page = format!("# Färne\n\n{inner}\nEnd  \n").replace('\n', line_break);
    let fixed = named(library, &page).settled(Unsafe);
    let ((before, _), (after, mut blocks)) = (rendered(&page), rendered(&fixed));
    assert_eq!(before, after, "{page}\nbecame\n{fixed}");
    let outside = |text: &str| {
        (text[..text.find("```").unwrap()].to_owned(), text[text.rfind("```").unwrap()..].to_owned())
    };
    assert_eq!(outside(&page), outside(&fixed));
    assert_eq!(fixed.matches('\n').count(), fixed.matches(line_break).count(), "{fixed:?}");
    blocks.remove(0)
}

/// A fix may write the present time, or a new id.
fn without_fresh_values(text: &str, original: &str) -> String {
    let is_fresh = |part: &str| {
        part.len() >= 20
            && part.contains('-')
            && !part.contains(char::is_whitespace)
            && !original.contains(part)
    };
    text.split_inclusive(['"', '\'', ' ', '\n']).filter(|part| !is_fresh(part.trim_end())).collect()
}

#[test]
fn a_fix_in_a_fence_is_the_fix_of_a_file_and_the_page_renders_as_before() {
    let containers = prop::collection::vec(select(&CONTAINERS[..]), 0..3);
    let strategy =
        (damaged_fixture(), containers, select(&["", " ", "   "][..]), select(&["\n", "\r\n"][..]));
    // The examples of a definition are held to its schemas only in a file.
    let library = Library::with([("speclens.json", r#"{"rules": {"schema/*": "off"}}"#)]);
    let fixed_cases = std::cell::Cell::new(0);
    run(600, strategy, |((name, text), containers, indent, line_break)| {
        let (text, language) = (
            text.replace(['\r', '\t', '\u{feff}'], "").trim().to_owned() + "\n",
            name.rsplit('.').next().unwrap(),
        );
        let file = library.open(&format!("a.{language}"), &text);
        let fence = prefixed(indent, indent, &fenced(language, &text));
        let block = fixed_block(&library, &fence, &containers, line_break);
        // Of a stream, a page judges each document by itself.
        if file.analysis.is_sound() && file.analysis.tree.roots().count() == 1 && !text.contains("...") {
            let in_file = file.settled(Unsafe);
            let lines = |fixed: &str| {
                without_fresh_values(fixed, &text)
                    .lines()
                    .map(|line| line.trim_end().to_owned())
                    .collect::<Vec<_>>()
            };
            assert_eq!(lines(&block), lines(&in_file), "{fence}");
            fixed_cases.set(fixed_cases.get() + usize::from(in_file != text));
        }
    });
    assert!(fixed_cases.get() > 20, "only {} cases had a fix", fixed_cases.get());
}

/// The shell itself says what a command sends.
#[cfg(unix)]
#[test]
fn a_fixed_command_sends_the_fixed_body() {
    use crate::support::folder::Folder;

    let names = select(&["Fern", "Bob's", "$5 `a`", r#"a \"b\" \\"#, "é😀"][..]);
    let strategy = (names, 0..4_usize, any::<bool>(), prop::collection::vec(select(&CONTAINERS[..]), 0..3));
    let (library, folder) = (Library::default(), Folder::empty());
    run(60, strategy, |(name, quoting, is_one_line, containers)| {
        let body = faulty()
            .replace("Fern", name)
            .replace("\"related\": {},\n  ", "")
            .replace("\"etag\": \"1\",\n    ", "");
        let body = if is_one_line { body.replace('\n', "") } else { body };
        let escaped = |special: &[&str]| {
            special.iter().fold(body.clone(), |text, c| text.replace(c, &format!("\\{c}")))
        };
        let data = match quoting {
            0 => format!("'{}'", body.replace('\'', r"'\''")),
            1 => format!("\"{}\"", escaped(&["\\", "\"", "$", "`"])),
            2 => format!("@- <<'EOF'\n{body}\nEOF"),
            _ => format!("@- <<EOF\n{}\nEOF", escaped(&["\\", "$", "`"])),
        };
        let script = fixed_block(
            &library,
            &fenced("sh", &format!("curl localhost/x \\\n  -d {data}")),
            &containers,
            "\n",
        );
        let sent = folder.shell(&format!(
            "curl() {{ if [ \"$3\" = @- ]; then cat; else printf %s \"$3\"; fi; }}\n{script}"
        ));
        let in_file = library.open("a.json", &body).settled(Unsafe);
        assert!(in_file.contains("related") && in_file.contains("\"active\""));
        assert_eq!(sent.stdout.trim_end(), in_file, "{script}");
    });
}

#[test]
fn a_new_line_in_a_continued_body_is_continued_too() {
    let command =
        |body: &str| fenced("sh", &format!("curl localhost/x -d '{}'", body.replace('\n', " \\\n")));
    let (library, body) = (Library::default(), faulty().replace("\"related\": {},\n  ", ""));
    let in_file = library.open("a.json", &body).settled(Unsafe);
    assert_eq!(named(&library, &command(&body)).settled(Unsafe), command(&in_file));
}

#[test]
fn a_fix_keeps_an_elision_and_a_variable() {
    let library = Library::default();
    for page in [
        fenced("json", r#"{"identity": {..., "status": "Active"}, "data": {...}, ...}"#),
        fenced("sh", &format!("curl localhost/x -d '{}'", faulty().replace("Fern", "'\"$NAME\"'"))),
    ] {
        assert_eq!(named(&library, &page).settled(Unsafe), page.replace("Active", "active"));
    }
}

#[test]
fn a_broken_block_of_another_kind_holds_back_no_fix() {
    let page = fenced("json", r#"{"other": oops"#) + &fenced("json", &faulty());
    assert_eq!(named(&Library::default(), &page).settled(Unsafe), page.replace("Active", "active"));
}

#[test]
fn an_edit_leaves_no_fence_alone_on_a_line() {
    let removal = |mark: &str, after: &str| {
        let page = format!("{mark}json\n{{\n  \"a\": 1,{after}\n  \"b\": 2\n}}\n{mark}\n");
        let tree = read_str(&page, Format::Markdown);
        tree.write_back(edit::remove(tree.root().unwrap().get("a").unwrap()).unwrap())
    };
    for mark in ["```", "~~~"] {
        assert!(removal(mark, "").is_some() && removal(mark, mark).is_none());
        let page = format!("{mark}json\n[1]\n{mark}// note\n{mark}\n");
        let at = page.find("//").unwrap();
        let edit = edit::Edit::replace(Span::new(at, at + 7), "");
        assert!(read_str(&page, Format::Markdown).write_back(vec![edit]).is_none());
    }
}

#[test]
fn the_same_holds_for_backticks_that_the_shell_would_expand() {
    let page = "> ```sh\n> curl a/b --json @- <<E\n> {\n> ````// note\n> }\n> E\n> ```\n";
    let (tree, at) = (read_str(page, Format::Markdown), page.find("//").unwrap());
    let deletion =
        |start: usize, end: usize| tree.write_back(vec![edit::Edit::replace(Span::new(start, end), "")]);
    let brace = page.find('{').unwrap();
    assert!(deletion(brace, brace + 1).is_some() && deletion(at, at + 7).is_none());
}

//! Runs the examples in docs/team-specs.md.

use pulldown_cmark::{Event, Parser};

use crate::support::folder::Folder;
use crate::support::repository;

#[test]
fn the_steps_give_what_the_page_shows() {
    let page = std::fs::read_to_string(repository().join("docs/team-specs.md")).unwrap();
    let (mut blocks, mut is_open) = (Vec::<(String, String)>::new(), false);
    for event in Parser::new(&page) {
        match event {
            Event::Html(html) if html.contains("<!-- test: ") => {
                blocks.push((html.split(' ').nth(2).unwrap().to_owned(), String::new()));
                is_open = true;
            }
            Event::Text(text) if is_open => blocks.last_mut().unwrap().1 += &text,
            Event::End(pulldown_cmark::TagEnd::CodeBlock) => is_open = false,
            _ => {}
        }
    }
    let (runs, files): (Vec<_>, Vec<_>) = blocks.into_iter().partition(|(name, _)| name == "run");
    let folder = Folder::new(files);
    assert!(!runs.is_empty());
    for (_, run) in runs {
        let (command, shown) = run.split_once('\n').unwrap();
        let output = folder.run(command.strip_prefix("$ speclens ").unwrap());
        assert_eq!(output.stdout + &output.stderr, shown);
    }
}

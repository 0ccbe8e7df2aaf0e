//! Seeded property tests. `PROPTEST_CASES` and `PROPTEST_RNG_SEED` make a longer or another run.

use std::cell::RefCell;

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed, TestRunner};
use serde_json::{Value, json};
use speclens::rules::{Applicability, Fix};
use speclens::syntax::{self, ColumnUnit, Format, Position, TextBuffer, edit};

use crate::features::totality::ask_everything;
use crate::support::client::Client;
use crate::support::folder::Folder;
use crate::support::library::Library;
use crate::support::{all_fixtures, text_model};

const PIECES: [&str; 32] = [
    "", "\"", "\"a\"", ",", ":", "{", "}", "[", "]", "\n", "\r", "\r\n", " ", "\t", "1", "-0.5e3", "true",
    "null", "\\", "\\u00e9", "é", "😀", "\u{2028}", "//", "/* */", "#", "'", "- ", "&a ", "*a", "? ", "!t ",
];

pub fn run<S: Strategy>(cases: u32, strategy: S, test: impl Fn(S::Value)) {
    let from_environment = Config::default();
    let cases = if std::env::var_os("PROPTEST_CASES").is_some() { from_environment.cases } else { cases };
    let rng_seed = if from_environment.rng_seed == RngSeed::Random {
        RngSeed::Fixed(1)
    } else {
        from_environment.rng_seed
    };
    let result = TestRunner::new(Config { cases, rng_seed, failure_persistence: None, ..from_environment })
        .run(&strategy, |value| {
            test(value);
            Ok(())
        });
    result.unwrap_or_else(|failure| panic!("{failure}"));
}

/// A fixture's name and text, with a few short stretches replaced.
pub fn damaged_fixture() -> impl Strategy<Value = (String, String)> {
    let wounds = prop::collection::vec((any::<Index>(), 0..12_usize, select(&PIECES[..])), 1..4);
    (select(all_fixtures()), wounds).prop_map(|((name, mut text), wounds)| {
        for (at, length, piece) in wounds {
            let start = text.floor_char_boundary(at.index(text.len()));
            text.replace_range(start..text.ceil_char_boundary(start + length), piece);
        }
        (name, text)
    })
}

/// Ranges that may be reversed, past the end or inside a character.
fn changes() -> impl Strategy<Value = Vec<(Value, &'static str)>> {
    let change = (0..14_usize, 0..40_usize, 0..2_usize, 0..40_usize, select(&PIECES[..])).prop_map(|(line, from, lines, to, piece)| {
        (json!({"start": {"line": line, "character": from}, "end": {"line": line + lines, "character": to}}), piece)
    });
    prop::collection::vec(change, 1..30)
}

#[test]
fn the_rope_holds_what_a_plain_string_would() {
    let units = select(vec![
        ("utf-8", ColumnUnit::Utf8),
        ("utf-16", ColumnUnit::Utf16),
        ("utf-32", ColumnUnit::Utf32),
    ]);
    run(
        2000,
        (units, prop::collection::vec(select(&PIECES[..]), 0..200), changes()),
        |((encoding, unit), pieces, changes)| {
            let position = |value: &Value| Position {
                line: value["line"].as_u64().unwrap() as usize,
                column: value["character"].as_u64().unwrap() as usize,
            };
            let mut text = pieces.concat();
            let mut lines = TextBuffer::new(&text);
            for (range, new) in changes {
                text.replace_range(text_model::span(&text, &range, encoding), new);
                lines.replace(position(&range["start"]), position(&range["end"]), new, unit);
                assert_eq!(lines.text(), text);
                assert_eq!(
                    lines.position(text.len(), unit),
                    position(&text_model::position(&text, text.len(), encoding))
                );
            }
        },
    );
}

#[test]
fn edits_give_the_findings_of_a_fresh_open() {
    for encoding in ["utf-8", "utf-16", "utf-32"] {
        let capabilities =
            json!({"general": {"positionEncodings": [encoding]}, "textDocument": {"diagnostic": {}}});
        let client = RefCell::new(Client::start(Folder::empty(), capabilities));
        client.borrow_mut().wait_for_index();
        run(60, (select(all_fixtures()), changes()), |((name, text), changes)| {
            // The name fixes the spec, which an edited document keeps and a fresh one might not find.
            let spec = Library::default().open(&name, &text).spec().unwrap();
            let (mut client, name) =
                (client.borrow_mut(), format!("a.{spec}.{}", name.rsplit('.').next().unwrap()));
            client.open(&name, &text.replacen('\n', "\r\n", 3).replacen('e', "😀", 2));
            changes.into_iter().for_each(|(range, new)| client.change(&name, range, new));
            let (edited, text) = (client.pull(&name), client.text(&name).to_owned());
            client.open(&name, &text);
            assert_eq!(edited, client.pull(&name));
            client.close(&name);
            client.wait_for_index();
        });
    }
}

/// Where the reader and serde_json differ on purpose: only the reader accepts these.
const KNOWN_DIFFERENCES: [(&str, &str); 3] = [
    ("a byte-order mark", "\u{feff}1"),
    ("a lone surrogate escape", r#""\ud800""#),
    ("a number too large for a double", "1e999"),
];

#[test]
fn the_reader_accepts_what_serde_json_accepts() {
    let is_accepted = |text: &str| syntax::read_str(text, Format::Json).errors().is_empty();
    let deep = "[".repeat(200) + &"]".repeat(200);
    for (difference, text) in
        KNOWN_DIFFERENCES.into_iter().chain([("128 to 256 levels of nesting", deep.as_str())])
    {
        assert!(is_accepted(text) && serde_json::from_str::<Value>(text).is_err(), "{difference}");
    }
    let soup = prop::collection::vec(select(&PIECES[..]), 0..7).prop_map(|pieces| pieces.concat());
    run(20_000, prop_oneof![soup, "[-+.0-9eE]{1,6}", damaged_fixture().prop_map(|(_, text)| text)], |text| {
        match serde_json::from_str::<Value>(&text) {
            Err(error)
                if error.to_string().contains("out of range") || error.to_string().contains("surrogate") => {}
            theirs => assert_eq!(is_accepted(&text), theirs.is_ok(), "{text}"),
        }
    });
}

#[test]
fn on_damaged_text_no_fix_does_harm_and_safe_fixes_settle() {
    let library = Library::of_valid_fixtures();
    run(1500, damaged_fixture(), |(name, text)| {
        let opened = library.open(&name, &text);
        for finding in &opened.findings {
            ask_everything(&opened, finding.span.start());
            let fixes: Vec<Fix> =
                library.workspace.with_context(&opened.analysis, |context| finding.fixes(context).collect());
            for fix in fixes {
                let after =
                    syntax::read_str(&edit::apply(opened.text(), &fix.edits), opened.analysis.tree.format());
                assert!(after.damage() <= opened.analysis.tree.damage(), "{} harms {text}", fix.title);
            }
        }
        let once = opened.changed_to(opened.settled(Applicability::Safe));
        assert!(once.analysis.tree.errors().len() <= opened.analysis.tree.errors().len());
        assert_eq!(once.settled(Applicability::Safe), once.text());
    });
}

//! The documents in Markdown pages.

mod blocks;
mod curl;
mod editing;
mod fixing;
mod naming;

use speclens::project::Source;

use crate::support::envelope;
use crate::support::library::{Library, Opened};

const WRONG_STATUS: &str = "envelope/identity-status /identity/status";

/// An envelope whose one finding is [`WRONG_STATUS`], an error with a fix.
fn faulty() -> String {
    envelope(r#"{"identity": {"id": "1", "type": "plant", "displayName": "Fern", "status": "Active"}}"#)
}

fn fenced(language: &str, text: &str) -> String {
    format!("```{language}\n{}\n```\n", text.trim_end())
}

/// Puts `first` before the first line, and `others` before each further one.
fn prefixed(first: &str, others: &str, text: &str) -> String {
    let line = |(at, line): (usize, &str)| [if at == 0 { first } else { others }, line].concat();
    text.split_inclusive('\n').enumerate().map(line).collect()
}

/// A page as if it were named on the command line.
fn named<'a>(library: &'a Library, text: &str) -> Opened<'a> {
    let opened = library.open("page.md", text);
    let analysis = library.workspace.analyse(Source { is_named: true, ..opened.analysis.source.clone() });
    Opened { findings: library.workspace.findings(&analysis), analysis, ..opened }
}

fn summary(text: &str) -> Vec<String> {
    Library::default().open("page.md", text).summary()
}

/// The text that each finding underlines.
fn underlined(text: &str) -> Vec<String> {
    let library = Library::default();
    library
        .open("page.md", text)
        .findings
        .iter()
        .map(|finding| text[finding.span.range()].to_owned())
        .collect()
}

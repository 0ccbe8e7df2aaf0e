//! SARIF 2.1.0, for code scanning.

use std::io::{self, Write};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use crate::cli::outcome::{FileOutcome, Place, Problem};
use crate::cli::paths::RepositoryPaths;
use crate::project::catalogue;
use crate::rules::{Rule, Severity};
use crate::text::quote::printable;

const ESCAPED_IN_PATHS: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

pub fn write(out: &mut impl Write, files: &[FileOutcome], failures: &[String]) -> io::Result<()> {
    let problems = || files.iter().flat_map(|file| file.problems.iter().map(move |problem| (file, problem)));
    let fired: FxHashMap<&str, &Rule> =
        problems().map(|(_, problem)| (&*problem.rule.id, &*problem.rule)).collect();
    let mut rules: Vec<&Rule> = fired.into_values().collect();
    rules.sort_by_cached_key(|rule| {
        (catalogue::rules().position(|known| known.id == rule.id).unwrap_or(usize::MAX), &rule.id)
    });
    let driver = json!({"name": "speclens", "version": env!("CARGO_PKG_VERSION"), "rules": rules.iter().map(|rule| descriptor(rule)).collect::<Value>()});
    // Results are written one at a time, as there may be very many.
    write!(out, r#"{{"$schema":"https://json.schemastore.org/sarif-2.1.0.json","version":"2.1.0","#)?;
    write!(out, r#""runs":[{{"tool":{{"driver":{driver}}},"invocations":[{}],"#, invocation(failures))?;
    write!(out, r#""columnKind":"unicodeCodePoints","results":["#)?;
    let mut paths = RepositoryPaths::default();
    for (at, (file, problem)) in problems().enumerate() {
        let rule_index = rules.iter().position(|rule| rule.id == problem.rule.id);
        write!(out, "{}\n{}", if at == 0 { "" } else { "," }, result(&mut paths, file, problem, rule_index))?;
    }
    writeln!(out, "]}}]}}")
}

fn descriptor(rule: &Rule) -> Value {
    let help = catalogue::details(rule);
    json!({
        "id": rule.id,
        "shortDescription": {"text": plain(&rule.summary)},
        "fullDescription": {"text": plain(&rule.reason)},
        "help": {"text": without_placeholders(&help.plain()), "markdown": without_placeholders(&help.markdown())},
        "defaultConfiguration": {"enabled": !rule.is_opt_in, "level": level(rule.severity)},
    })
}

fn invocation(failures: &[String]) -> Value {
    let notification =
        |failure: &String| json!({"level": "error", "message": {"text": plain(&printable(failure))}});
    let notifications: Value = failures.iter().map(notification).collect();
    json!({"executionSuccessful": failures.is_empty(), "toolExecutionNotifications": notifications})
}

fn result(
    paths: &mut RepositoryPaths,
    file: &FileOutcome,
    problem: &Problem,
    rule_index: Option<usize>,
) -> Value {
    let path = &paths.of(file.path.as_deref(), &file.shown);
    let mut result = json!({
        "ruleId": problem.rule.id,
        "ruleIndex": rule_index,
        "level": level(problem.severity),
        "message": {"text": plain(&problem.message)},
        "locations": [{"physicalLocation": location(path, &problem.place)}],
        "properties": {"pointer": problem.pointer},
    });
    if let Some(related) = &problem.related {
        let other = related.shown.as_ref().map(|shown| paths.of(related.path.as_deref(), shown));
        let place = location(other.as_ref().unwrap_or(path), &related.place);
        result["relatedLocations"] = json!([{"physicalLocation": place, "message": {"text": related.what}}]);
    }
    result
}

fn location(path: &str, Place { start, end, .. }: &Place) -> Value {
    json!({
        "artifactLocation": {"uri": uri(path)},
        "region": {"startLine": start.line, "startColumn": start.column, "endLine": end.line, "endColumn": end.column},
    })
}

/// `path` has forward slashes.
fn uri(path: &str) -> String {
    let (start, rest) = match path.as_bytes() {
        [drive, b':', b'/', ..] if cfg!(windows) => (format!("file:///{}:", char::from(*drive)), &path[2..]),
        [b'/', b'/', ..] if cfg!(windows) => ("file:".to_owned(), path),
        [b'/', ..] => ("file://".to_owned(), path),
        _ => (String::new(), path),
    };
    format!("{start}{}", utf8_percent_encode(rest, ESCAPED_IN_PATHS))
}

/// In a SARIF message, `[a](b)` is a link even in plain text, so such brackets are escaped.
fn plain(text: &str) -> String {
    if text.contains("](") {
        without_placeholders(&text.replace('\\', "\\\\").replace('[', "\\[").replace(']', "\\]"))
    } else {
        without_placeholders(text)
    }
}

/// `{0}` stands for an argument, so a brace that is meant as such is doubled.
fn without_placeholders(text: &str) -> String {
    text.replace('{', "{{").replace('}', "}}")
}

fn level(severity: Severity) -> &'static str {
    match severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Info | Severity::Hint => "note",
    }
}

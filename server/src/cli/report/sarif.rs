//! SARIF 2.1.0, for code scanning.

use std::io::{self, Write};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

use crate::cli::outcome::{FileOutcome, Place, Problem};
use crate::project::catalogue;
use crate::rules::{Rule, Severity};

const ESCAPED_IN_PATHS: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

pub fn write(out: &mut impl Write, files: &[FileOutcome]) -> io::Result<()> {
    let problems = || files.iter().flat_map(|file| file.problems.iter().map(move |problem| (file, problem)));
    let rules: Vec<&Rule> = catalogue::rules()
        .filter(|rule| problems().any(|(_, problem)| std::ptr::eq(&*problem.rule, *rule)))
        .collect();
    let driver = json!({"name": "speclens", "version": env!("CARGO_PKG_VERSION"), "rules": rules.iter().map(|rule| descriptor(rule)).collect::<Value>()});
    // Results are written one at a time, as there may be very many.
    write!(out, r#"{{"$schema":"https://json.schemastore.org/sarif-2.1.0.json","version":"2.1.0","#)?;
    write!(out, r#""runs":[{{"tool":{{"driver":{driver}}},"columnKind":"unicodeCodePoints","results":["#)?;
    for (at, (file, problem)) in problems().enumerate() {
        let rule_index = rules.iter().position(|rule| std::ptr::eq(&*problem.rule, *rule));
        write!(out, "{}\n{}", if at == 0 { "" } else { "," }, result(&file.shown, problem, rule_index))?;
    }
    writeln!(out, "]}}]}}")
}

fn descriptor(rule: &Rule) -> Value {
    let help = catalogue::details(rule);
    json!({
        "id": rule.id,
        "shortDescription": {"text": plain(&rule.summary)},
        "fullDescription": {"text": plain(&rule.reason)},
        "help": {"text": help.plain(), "markdown": help.markdown()},
        "defaultConfiguration": {"enabled": !rule.is_opt_in, "level": level(rule.severity)},
    })
}

fn result(path: &str, problem: &Problem, rule_index: Option<usize>) -> Value {
    let mut result = json!({
        "ruleId": problem.rule.id,
        "ruleIndex": rule_index,
        "level": level(problem.severity),
        "message": {"text": plain(&problem.message)},
        "locations": [{"physicalLocation": location(path, &problem.place)}],
        "properties": {"pointer": problem.pointer},
    });
    if let Some(related) = &problem.related {
        let place = location(related.shown.as_deref().unwrap_or(path), &related.place);
        result["relatedLocations"] = json!([{"physicalLocation": place, "message": {"text": related.what}}]);
    }
    result
}

fn location(path: &str, Place { start, end, .. }: &Place) -> Value {
    let scheme = if path.starts_with('/') { "file://" } else { "" };
    json!({
        "artifactLocation": {"uri": format!("{scheme}{}", utf8_percent_encode(path, ESCAPED_IN_PATHS))},
        "region": {"startLine": start.line, "startColumn": start.column, "endLine": end.line, "endColumn": end.column},
    })
}

/// In a SARIF message, `[a](b)` is a link even in plain text, so such brackets are escaped.
fn plain(text: &str) -> String {
    if text.contains("](") {
        text.replace('\\', "\\\\").replace('[', "\\[").replace(']', "\\]")
    } else {
        text.to_owned()
    }
}

fn level(severity: Severity) -> &'static str {
    match severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Info | Severity::Hint => "note",
    }
}

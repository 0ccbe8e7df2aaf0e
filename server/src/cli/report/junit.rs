//! JUnit XML: a suite for each file, and a case for each finding.

use std::io::{self, Write};

use crate::cli::outcome::{FileOutcome, Problem};
use crate::rules::Severity;
use crate::text::quote::printable;

/// A finding below `fail_on` is a case that passes, with the finding as its output.
pub fn write(
    out: &mut impl Write,
    files: &[FileOutcome],
    errors: &[String],
    fail_on: Severity,
) -> io::Result<()> {
    let checked = || files.iter().filter(|file| file.is_checked || !file.problems.is_empty());
    let counts = |file: &FileOutcome| {
        (
            file.problems.len().max(1),
            file.problems.iter().filter(|problem| problem.severity >= fail_on).count(),
        )
    };
    let (tests, failures) = checked().map(counts).fold((0, 0), |sum, one| (sum.0 + one.0, sum.1 + one.1));
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    let (tests, error_count) = (tests + errors.len(), errors.len());
    writeln!(
        out,
        r#"<testsuites name="speclens" tests="{tests}" failures="{failures}" errors="{error_count}">"#
    )?;
    write_errors(out, errors)?;
    for file in checked() {
        let (path, (tests, failures)) = (escape(&file.shown), counts(file));
        writeln!(out, r#"  <testsuite name="{path}" tests="{tests}" failures="{failures}" errors="0">"#)?;
        if file.problems.is_empty() {
            writeln!(out, r#"    <testcase name="no findings" classname="{path}" file="{path}"/>"#)?;
        }
        file.problems
            .iter()
            .try_for_each(|problem| case(out, &path, problem, problem.severity >= fail_on))?;
        writeln!(out, "  </testsuite>")?;
    }
    writeln!(out, "</testsuites>")
}

/// What kept the run from being complete.
fn write_errors(out: &mut impl Write, errors: &[String]) -> io::Result<()> {
    if errors.is_empty() {
        return Ok(());
    }
    writeln!(out, r#"  <testsuite name="speclens" tests="{0}" failures="0" errors="{0}">"#, errors.len())?;
    for error in errors.iter().map(|error| escape(error)) {
        writeln!(out, r#"    <testcase name="{error}" classname="speclens">"#)?;
        writeln!(out, r#"      <error message="{error}"/>"#)?;
        writeln!(out, "    </testcase>")?;
    }
    writeln!(out, "  </testsuite>")
}

fn case(out: &mut impl Write, path: &str, problem: &Problem, fails: bool) -> io::Result<()> {
    let (id, severity, message) = (&problem.rule.id, problem.severity.name(), escape(&problem.message));
    let (line, column) = (problem.place.start.line, problem.place.start.column);
    let text = format!("{path}:{line}:{column}: {severity}[{id}]: {message}");
    writeln!(
        out,
        r#"    <testcase name="{id} at {line}:{column}" classname="{path}" file="{path}" line="{line}">"#
    )?;
    match fails {
        true => writeln!(out, r#"      <failure type="{severity}" message="{message}">{text}</failure>"#)?,
        false => writeln!(out, "      <system-out>{text}</system-out>")?,
    }
    writeln!(out, "    </testcase>")
}

fn escape(text: &str) -> String {
    printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

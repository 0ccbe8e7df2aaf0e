//! The JSON report. Scripts rely on its form.

use std::io::{self, Write};

use serde::Serialize;

use crate::cli::outcome::{FileOutcome, Problem};
use crate::cli::points::Point;

#[derive(Serialize)]
struct Report<'a> {
    files: Vec<File<'a>>,
}

#[derive(Serialize)]
struct File<'a> {
    path: &'a str,
    spec: Option<&'a str>,
    schema: Option<&'a str>,
    diagnostics: Vec<Diagnostic<'a>>,
}

#[derive(Serialize)]
struct Diagnostic<'a> {
    rule: &'a str,
    severity: &'a str,
    message: &'a str,
    pointer: &'a str,
    start: Point,
    end: Point,
    fix: Option<&'a str>,
}

pub fn write(out: &mut impl Write, files: &[FileOutcome]) -> io::Result<()> {
    let files = files.iter().map(|file| File {
        path: &file.shown,
        spec: file.spec.as_ref().map(|spec| spec.id()),
        schema: file.schema.as_deref(),
        diagnostics: file.problems.iter().map(diagnostic).collect(),
    });
    serde_json::to_writer(&mut *out, &Report { files: files.collect() })?;
    writeln!(out)
}

fn diagnostic(problem: &Problem) -> Diagnostic<'_> {
    Diagnostic {
        rule: &problem.rule.id,
        severity: problem.severity.name(),
        message: &problem.message,
        pointer: &problem.pointer,
        start: problem.place.start,
        end: problem.place.end,
        fix: problem.fix.as_ref().map(|(applicability, _)| applicability.name()),
    }
}

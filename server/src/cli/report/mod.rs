//! The report formats.

mod github;
mod json;
mod junit;
mod sarif;
mod statistics;
mod summary;
mod terminal;

use std::io::{self, Write};

pub use terminal::severity_style;

use super::arguments::{CheckOptions, ReportFormat};
use super::outcome::{FileOutcome, Problem, Run};
use super::output::{Output, unless_closed};
use crate::rules::Applicability;

/// Whether stdout holds one document that a program will parse.
pub fn is_for_machines(format: ReportFormat) -> bool {
    matches!(format, ReportFormat::Json | ReportFormat::Sarif | ReportFormat::Junit)
}

/// Whether a person at the terminal reads the findings themselves.
pub fn shows_each_finding(options: &CheckOptions) -> bool {
    !is_for_machines(options.format) && !options.diff && !options.statistics
}

pub fn count_fixable(files: &[FileOutcome], applicability: Applicability) -> usize {
    problems(files).filter(|(file, problem)| is_fixable(file, problem, applicability)).count()
}

pub fn write(options: &CheckOptions, run: &Run, fixed: usize, to_stderr: bool) -> io::Result<()> {
    let mut out = if to_stderr { Output::stderr(options.color) } else { Output::stdout(options.color) };
    let written = write_findings(&mut out, options, run).and_then(|()| {
        let summary = if options.quiet { String::new() } else { summary::lines(&run.files, fixed) };
        match options.format {
            ReportFormat::Pretty | ReportFormat::Concise => out.print(&summary),
            _ => out.flush().inspect(|()| _ = io::stderr().write_all(summary.as_bytes())),
        }
    });
    unless_closed(written)
}

fn write_findings(out: &mut Output, options: &CheckOptions, run: &Run) -> io::Result<()> {
    let (has_colour, files) = (out.has_colour, &run.files[..]);
    match options.format {
        ReportFormat::Json if options.statistics => statistics::write_json(out, files),
        _ if options.statistics => statistics::write_table(out, files, has_colour),
        ReportFormat::Pretty if options.quiet => terminal::pretty(out, files, has_colour),
        ReportFormat::Pretty => {
            terminal::pretty(out, files, has_colour)?;
            statistics::write_tally(out, files, has_colour)
        }
        ReportFormat::Concise => terminal::concise(out, files, has_colour),
        ReportFormat::Json => json::write(out, files),
        ReportFormat::Sarif => sarif::write(out, files, &run.failures),
        ReportFormat::Github => github::write(out, files),
        ReportFormat::Junit => junit::write(out, files, &run.failures, options.fail_on),
    }
}

fn problems(files: &[FileOutcome]) -> impl Iterator<Item = (&FileOutcome, &Problem)> {
    files.iter().flat_map(|file| file.problems.iter().map(move |problem| (file, problem)))
}

/// Whether `--fix` would apply a fix of this kind.
fn is_fixable(file: &FileOutcome, problem: &Problem, applicability: Applicability) -> bool {
    file.is_sound && !file.is_config && problem.fix.as_ref().is_some_and(|fix| fix.0 == applicability)
}

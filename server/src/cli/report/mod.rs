//! The report formats.

mod github;
mod json;
mod junit;
mod sarif;
mod summary;
mod terminal;

use std::io::{self, BufWriter, IsTerminal, Write};

use super::arguments::{CheckOptions, ReportFormat};
use super::outcome::FileOutcome;
use super::unless_closed;

/// Whether stdout holds one document that a program will parse.
pub fn is_for_machines(format: ReportFormat) -> bool {
    matches!(format, ReportFormat::Json | ReportFormat::Sarif | ReportFormat::Junit)
}

pub fn write(options: &CheckOptions, files: &[FileOutcome], fixed: usize, to_stderr: bool) -> io::Result<()> {
    let (stream, is_terminal): (Box<dyn Write>, bool) = match to_stderr {
        true => (Box::new(io::stderr().lock()), io::stderr().is_terminal()),
        false => (Box::new(io::stdout().lock()), io::stdout().is_terminal()),
    };
    let is_set = |name: &str, test: fn(&str) -> bool| std::env::var(name).is_ok_and(|value| test(&value));
    let has_colour = is_terminal
        && !is_set("NO_COLOR", |value| !value.is_empty())
        && !is_set("TERM", |value| value == "dumb");
    let mut out = BufWriter::with_capacity(64 * 1024, stream);
    let written = match options.format {
        ReportFormat::Pretty => terminal::pretty(&mut out, files, has_colour),
        ReportFormat::Concise => terminal::concise(&mut out, files, has_colour),
        ReportFormat::Json => json::write(&mut out, files),
        ReportFormat::Sarif => sarif::write(&mut out, files),
        ReportFormat::Github => github::write(&mut out, files),
        ReportFormat::Junit => junit::write(&mut out, files, options.fail_on),
    };
    let summary = summary::lines(files, fixed);
    let summarised = written.and_then(|()| match options.format {
        ReportFormat::Pretty | ReportFormat::Concise => out.write_all(summary.as_bytes()),
        _ => out.flush().inspect(|()| _ = io::stderr().write_all(summary.as_bytes())),
    });
    unless_closed(summarised.and_then(|()| out.flush()))
}

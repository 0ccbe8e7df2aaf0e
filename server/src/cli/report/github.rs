//! GitHub Actions workflow commands, which become annotations.

use std::io::{self, Write};

use crate::cli::outcome::{FileOutcome, Place};
use crate::cli::paths::RepositoryPaths;
use crate::rules::Severity;
use crate::text::quote::printable;

pub fn write(out: &mut impl Write, files: &[FileOutcome]) -> io::Result<()> {
    let mut paths = RepositoryPaths::default();
    for (file, problem) in
        files.iter().flat_map(|file| file.problems.iter().map(move |problem| (file, problem)))
    {
        let command = match problem.severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Info | Severity::Hint => "notice",
        };
        let in_repository = paths.of(file.path.as_deref(), &file.shown);
        let (Place { start, end, .. }, path) = (&problem.place, printable(&in_repository));
        let place =
            format!("line={},col={},endLine={},endColumn={}", start.line, start.column, end.line, end.column);
        // The log shows only the message, so it names the place too.
        let message = data(&format!("{path}:{}:{}: {}", start.line, start.column, problem.message));
        writeln!(
            out,
            "::{command} file={},{place},title={}::{message}",
            property(&path),
            property(&problem.rule.id)
        )?;
    }
    Ok(())
}

fn data(printable_text: &str) -> String {
    printable_text.replace('%', "%25")
}

fn property(printable_text: &str) -> String {
    data(printable_text).replace(':', "%3A").replace(',', "%2C")
}

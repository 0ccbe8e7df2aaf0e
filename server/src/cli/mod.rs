//! The command line.

mod adopting;
mod arguments;
mod check;
mod fix;
mod outcome;
mod report;
mod targets;

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use serde_json::json;

use self::arguments::{Arguments, Command, ListFormat};
use crate::project::catalogue;
use crate::text::quote::printable;
use crate::{lsp, specs};

const PASSED: u8 = 0;
const FINDINGS: u8 = 1;
const TROUBLE: u8 = 2;

/// Files that a thread takes at once. Rayon's own shares are so large that one thread ends long before the other.
const BATCH: usize = 16;

pub fn main() -> ExitCode {
    let status = match Arguments::parse().command {
        Command::Server { .. } => lsp::serve(),
        Command::Check(options) => check::run(&options),
        Command::Explain { rule } => explain(&rule),
        Command::Rules { format } => print(&list_rules(format)),
        Command::New { kind } => print(
            &specs::starters()
                .filter(|starter| starter.kind == kind)
                .map(|starter| starter.text())
                .collect::<String>(),
        ),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "speclens", &mut script);
            print(&String::from_utf8_lossy(&script))
        }
    };
    ExitCode::from(status.unwrap_or_else(|error| {
        complain(format_args!("cannot write the output: {}", crate::vfs::explain(&error)));
        TROUBLE
    }))
}

fn explain(id: &str) -> io::Result<u8> {
    let Some(rule) = catalogue::find(id) else {
        complain(catalogue::unknown(id));
        return Ok(TROUBLE);
    };
    print(&(catalogue::explanation(rule).plain() + "\n"))
}

fn list_rules(format: ListFormat) -> String {
    let rules = catalogue::rules();
    if format == ListFormat::Json {
        let entries = rules.map(|rule| json!({"id": rule.id, "spec": rule.group(), "severity": rule.default_level_name(), "summary": rule.summary}));
        return format!("{:#}\n", entries.collect::<serde_json::Value>());
    }
    let width = rules.clone().map(|rule| rule.id.len()).max().unwrap_or(0);
    rules
        .map(|rule| format!("{:width$}  {:7}  {}\n", rule.id, rule.default_level_name(), rule.summary))
        .collect()
}

fn print(text: &str) -> io::Result<u8> {
    unless_closed(io::stdout().write_all(text.as_bytes()).and_then(|()| io::stdout().flush()))
        .map(|()| PASSED)
}

/// A reader such as `head` may stop early, which is no failure.
fn unless_closed(written: io::Result<()>) -> io::Result<()> {
    written.or_else(|error| if error.kind() == io::ErrorKind::BrokenPipe { Ok(()) } else { Err(error) })
}

fn complain(message: impl Display) {
    tell(format_args!("error: {message}"));
}

/// Writes a line to stderr. File names may hold anything, so it is made printable.
fn tell(message: impl Display) {
    _ = writeln!(io::stderr(), "{}", printable(&message.to_string()));
}

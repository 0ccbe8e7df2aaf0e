//! The command line.

mod adopting;
mod arguments;
mod check;
mod checking;
mod explain;
mod fix;
mod graph;
mod new;
mod outcome;
mod output;
mod paths;
mod points;
mod progress;
mod report;
mod targets;

use std::io;
use std::process::ExitCode;

use clap::{ColorChoice, CommandFactory, Parser};
use tracing::level_filters::LevelFilter;
use tracing_subscriber::fmt::format::FmtSpan;

use self::arguments::{Arguments, Command};
use self::output::{Output, complain};
use crate::lsp;

const PASSED: u8 = 0;
const FINDINGS: u8 = 1;
const TROUBLE: u8 = 2;

pub fn main() -> ExitCode {
    start_logging();
    let status = match Arguments::parse().command {
        Command::Server { client_process_id, .. } => lsp::serve(client_process_id),
        Command::Check(options) => check::run(&options),
        Command::Explain { subject, color } => explain::explain(&subject, color),
        Command::Rules { spec, format, color } => explain::list_rules(spec.as_deref(), format, color),
        Command::New(options) => new::run(&options),
        Command::Graph { file, journey } => graph::run(&file, journey.as_deref()),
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

fn print(text: &str) -> io::Result<u8> {
    Output::stdout(ColorChoice::Never).print(text).map(|()| PASSED)
}

/// Each span is logged with its duration when it ends.
fn start_logging() {
    let level = std::env::var("SPECLENS_LOG").ok().and_then(|level| level.parse().ok());
    tracing_subscriber::fmt()
        .with_writer(io::stderr)
        .with_max_level(level.unwrap_or(LevelFilter::WARN))
        .with_span_events(FmtSpan::CLOSE)
        .log_internal_errors(false)
        .init();
}

//! The command line.

mod adopting;
mod arguments;
mod check;
mod explain;
mod fix;
mod outcome;
mod output;
mod report;
mod targets;

use std::io;
use std::process::ExitCode;

use clap::{ColorChoice, CommandFactory, Parser};

use self::arguments::{Arguments, Command};
use self::output::{Output, complain, tell, unless_closed};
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
        Command::Explain { subject, color } => explain::explain(&subject, color),
        Command::Rules { spec, format, color } => explain::list_rules(spec.as_deref(), format, color),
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

fn print(text: &str) -> io::Result<u8> {
    Output::stdout(ColorChoice::Never).print(text).map(|()| PASSED)
}

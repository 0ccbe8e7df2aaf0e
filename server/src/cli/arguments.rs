use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::builder::{PossibleValue, StringValueParser, TypedValueParser};
use clap::{ArgGroup, Args, ColorChoice, Parser, Subcommand, ValueEnum};

use crate::openapi::BodyName;
use crate::rules::{Applicability, RuleFilter, Severity};
use crate::specs;

/// Checks, explains and mends JSON that is written to a specification.
#[derive(Parser)]
#[command(name = "speclens", version, after_help = overview())]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

fn overview() -> String {
    let specs: String = specs::ALL.iter().map(|spec| format!("  {:11}  {}\n", spec.id, spec.name)).collect();
    format!(
        "Specs:\n{specs}
Examples:
  speclens check                       Check every file below this folder
  speclens check --fix                 Apply the safe fixes
  speclens explain envelope/data-id    Read a rule's reason and examples
  speclens new envelope > plant.json   Start from a valid document"
    )
}

/// Any text. Help and shell completion show the values that need no configuration.
#[derive(Clone)]
struct OpenChoice(Vec<PossibleValue>);

impl OpenChoice {
    fn of(values: impl IntoIterator<Item = PossibleValue>) -> Self {
        Self(values.into_iter().collect())
    }
}

impl TypedValueParser for OpenChoice {
    type Value = String;

    fn parse_ref(
        &self,
        command: &clap::Command,
        arg: Option<&clap::Arg>,
        value: &std::ffi::OsStr,
    ) -> Result<String, clap::Error> {
        StringValueParser::new().parse_ref(command, arg, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(self.0.iter().cloned()))
    }
}

#[derive(Subcommand)]
pub enum Command {
    /// Check files and folders
    #[command(
        after_help = "Exit status: 0 passed; 1 findings at or above --fail-on; 2 a bad call, path or configuration."
    )]
    Check(CheckOptions),
    /// Run the language server on stdio
    #[command(
        after_help = "Logs go to stderr. SPECLENS_LOG sets their level: off, error, warn, info, debug or trace."
    )]
    Server {
        /// Accepted for clients that always pass it
        #[arg(long)]
        stdio: bool,
        /// Exit when this process has ended
        #[arg(long = "clientProcessId", value_name = "PID")]
        client_process_id: Option<u32>,
    },
    /// Explain a rule, with examples, or a spec
    Explain {
        /// A rule such as envelope/data-id or data-id, or a spec such as envelope
        #[arg(value_name = "RULE|SPEC")]
        subject: String,
        /// When to use colour
        #[arg(long, value_enum, value_name = "WHEN", default_value = "auto")]
        color: ColorChoice,
    },
    /// List the rules, each with its severity and its kind of fix
    Rules {
        /// Only the rules of this spec or group, such as envelope or json
        spec: Option<String>,
        #[arg(long, value_enum, default_value = "text")]
        format: ListFormat,
        /// When to use colour
        #[arg(long, value_enum, value_name = "WHEN", default_value = "auto")]
        color: ColorChoice,
    },
    /// Print a valid document to start from
    #[command(
        arg_required_else_help = true,
        after_help = "Examples:
  speclens new envelope > plant.json
  speclens new --api api.yaml --operation 'POST /orders' --body 201
  speclens new --schema 'api.yaml#/components/schemas/Order'"
    )]
    New(NewOptions),
    /// Print a file's UJG journeys as a Mermaid diagram
    #[command(after_help = "GitHub renders the output in a Markdown fence marked mermaid.")]
    Graph {
        /// A UJG document of either edition, or a page that shows one
        file: PathBuf,
        /// Draw only the journey with this id or name
        #[arg(long, value_name = "ID")]
        journey: Option<String>,
    },
    /// Print a shell's completion script
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
#[command(group = ArgGroup::new("subject").args(["kind", "schema", "api"]).required(true))]
pub struct NewOptions {
    /// A document of a built-in spec, or the id of one that speclens.json declares
    #[arg(value_parser = OpenChoice::of(specs::starters().map(|starter| PossibleValue::new(starter.kind).help(starter.description))))]
    pub kind: Option<String>,
    /// A value for this JSON Schema: a file, or FILE#/pointer
    #[arg(long, value_name = "REF")]
    pub schema: Option<String>,
    /// A body for an operation of this OpenAPI definition; alone, it lists them
    #[arg(long, value_name = "FILE")]
    pub api: Option<PathBuf>,
    /// A method and a path, as in 'POST /orders', or an operationId
    #[arg(long, conflicts_with_all = ["kind", "schema"])]
    pub operation: Option<String>,
    /// request, response, or a status [default: the request's, else that of a success]
    #[arg(long, conflicts_with = "kind")]
    pub body: Option<BodyName>,
}

#[derive(Args)]
pub struct CheckOptions {
    /// Files and folders; - is stdin
    #[arg(value_name = "PATH", default_value = ".")]
    pub paths: Vec<PathBuf>,
    /// Check every file against this spec, without detection; also one that speclens.json declares
    #[arg(long, value_name = "ID", value_parser = OpenChoice::of(specs::ALL.map(|spec| spec.id.into())))]
    pub spec: Option<String>,
    /// Check every file against this JSON Schema: a file, or FILE#/pointer
    #[arg(long, value_name = "REF")]
    pub schema: Option<String>,
    /// Check payloads, Pact files and curl examples against this OpenAPI definition
    #[arg(long, value_name = "FILE")]
    pub api: Option<PathBuf>,
    /// Use this configuration instead of the nearest speclens.json
    #[arg(long, value_name = "FILE")]
    pub config: Option<PathBuf>,
    /// How to report the findings
    #[arg(long, value_enum, default_value = "pretty")]
    pub format: ReportFormat,
    /// Report and fix only these rules: ids or GROUP/*, separated by commas
    #[arg(long, value_name = "RULES", value_delimiter = ',')]
    pub select: Vec<String>,
    /// Neither report nor fix these rules
    #[arg(long, value_name = "RULES", value_delimiter = ',')]
    pub ignore: Vec<String>,
    /// Print a count for each rule instead of the findings
    #[arg(long, conflicts_with = "diff")]
    pub statistics: bool,
    /// Print only what fails the check
    #[arg(short, long)]
    pub quiet: bool,
    /// When to use colour
    #[arg(long, value_enum, value_name = "WHEN", default_value = "auto")]
    pub color: ColorChoice,
    /// Exit with 1 if a finding is at least this severe
    #[arg(long, value_enum, value_name = "SEVERITY", default_value = "error")]
    pub fail_on: Severity,
    /// Apply the fixes that keep the data's meaning
    #[arg(long)]
    pub fix: bool,
    /// With --fix or --diff, also apply fixes that rename, move or invent something
    #[arg(long)]
    pub unsafe_fixes: bool,
    /// Print what --fix would change instead of the findings, and write nothing
    #[arg(long, conflicts_with = "format")]
    pub diff: bool,
    /// Record today's findings under `ignore` in speclens.json
    #[arg(long, conflicts_with_all = ["fix", "diff"])]
    pub add_ignores: bool,
    /// The path that stdin stands for, to find its format, configuration and neighbours
    #[arg(long, value_name = "PATH")]
    pub stdin_filename: Option<PathBuf>,
    /// Say nothing about named files that are excluded or follow no spec
    #[arg(long)]
    pub no_notes: bool,
    /// Treat named Markdown pages as if a folder's search had found them: at most warnings, and no fixes
    #[arg(long)]
    pub as_found: bool,
    /// How many threads to use [default: one for each core]
    #[arg(short, long, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
}

impl CheckOptions {
    /// What clap cannot check.
    pub fn validate(&self) -> Result<(), String> {
        if self.statistics
            && !matches!(self.format, ReportFormat::Pretty | ReportFormat::Concise | ReportFormat::Json)
        {
            return Err("`--statistics` is printed as text, or with `--format json`".to_owned());
        }
        Ok(())
    }

    pub fn rule_filter(&self) -> RuleFilter {
        let trimmed =
            |patterns: &[String]| patterns.iter().map(|pattern| pattern.trim().to_owned()).collect();
        RuleFilter { selected: trimmed(&self.select), ignored: trimmed(&self.ignore) }
    }

    pub fn most_unsafe(&self) -> Applicability {
        if self.unsafe_fixes { Applicability::Unsafe } else { Applicability::Safe }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum ReportFormat {
    Pretty,
    Concise,
    Json,
    Sarif,
    Github,
    Junit,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum ListFormat {
    Text,
    Json,
}

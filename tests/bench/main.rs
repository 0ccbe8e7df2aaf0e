//! speclens beside its peers and beside itself, as real processes. `docs/performance.md` gives the method.

mod bench;
mod checking;
mod command;
mod documents;
mod figures;
mod growth;
mod pages;
mod papinet;
mod peers;
mod project;
mod report;
mod schemas;
mod serving;
mod session;
mod teams;

use std::num::NonZeroUsize;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::process::ExitCode;
use std::time::Instant;

use clap::Parser;

use bench::{Bench, Outcome};
use report::Summary;

type Row = (&'static str, fn(&Bench) -> Outcome);

const ROWS: &[Row] = &[
    ("schema/copies", schemas::copies),
    ("schema/cold", schemas::cold),
    ("schema/payload", schemas::payload),
    ("schema/definition", schemas::definition),
    ("schema/completion", schemas::completion),
    ("server/start", serving::start),
    ("server/edit-small", serving::edit_small),
    ("server/edit", serving::edit_medium),
    ("server/edit-large", serving::edit_large),
    ("server/requests", serving::requests),
    ("server/busy", serving::busy),
    ("project/edit", project::edit),
    ("project/first-scan", project::first_scan),
    ("team/rules", teams::rules),
    ("team/reloads", teams::reloads),
    ("check/spectral", checking::spectral),
    ("check/biome", checking::biome),
    ("check/threads", checking::threads),
    ("check/foreign", checking::foreign),
    ("check/pages", pages::unrelated),
    ("growth/edit", growth::edit),
    ("growth/text", growth::text),
    ("growth/files", growth::files),
    ("growth/schemas", growth::schemas),
    ("growth/blocks", growth::blocks),
    ("growth/fixes", growth::fixes),
];

/// SPECLENS_BINARY names the program to measure, and SPECLENS_CORPUS the folder that holds `papinet`.
#[derive(Parser)]
struct Options {
    /// Rows or groups, such as `schema/cold` or `growth`; by default, all
    rows: Vec<String>,
    /// How many runs each figure is the median of
    #[arg(long, default_value = "3")]
    runs: NonZeroUsize,
    /// Does a few rounds of each row, to see that it works
    #[arg(long)]
    quick: bool,
    /// Lists the rows
    #[arg(long)]
    list: bool,
    /// `cargo bench` passes this.
    #[arg(long, hide = true)]
    bench: bool,
}

fn main() -> ExitCode {
    let options = Options::parse();
    if let Some(unknown) = options.rows.iter().find(|name| !ROWS.iter().any(|row| selects(name, row))) {
        eprintln!("error: there is no row or group `{unknown}`; --list names them");
        return ExitCode::from(2);
    }
    let is_wanted =
        |row: &&Row| options.rows.is_empty() || options.rows.iter().any(|name| selects(name, row));
    let rows = ROWS.iter().filter(is_wanted);
    if options.list {
        rows.for_each(|(name, _)| println!("{name}"));
        return ExitCode::SUCCESS;
    }
    let (bench, began) = (Bench::new(options.quick), Instant::now());
    let runs = if options.quick { 1 } else { options.runs.get() };
    println!("Measuring {}. Each figure is the median of {runs} run(s).", bench.speclens.display());
    let mut summary = Summary::default();
    for (name, measure) in rows {
        let started = Instant::now();
        // A row panics when a program does not do its work. The other rows still count.
        let outcome = catch_unwind(AssertUnwindSafe(|| (0..runs).map(|_| measure(&bench)).collect()));
        println!("\n== {name} ({} s)", started.elapsed().as_secs());
        match outcome {
            Ok(Ok(runs)) => summary.add(name, runs),
            Ok(Err(skipped)) => summary.skip(name, skipped),
            Err(_) => summary.fail(name),
        }
    }
    println!("\n{summary}in {} s", began.elapsed().as_secs());
    if summary.has_failures() { ExitCode::FAILURE } else { ExitCode::SUCCESS }
}

fn selects(name: &str, (row, _): &Row) -> bool {
    row.strip_prefix(name).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
}

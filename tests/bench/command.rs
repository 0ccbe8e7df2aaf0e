//! A command that is timed, and held to what it must report.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

use crate::figures::{Figure, in_turns};

pub struct Run {
    program: PathBuf,
    folder: PathBuf,
    arguments: String,
    proofs: Vec<String>,
    prepare: Option<Box<dyn Fn()>>,
}

impl Run {
    pub fn new(program: &Path, folder: &Path, arguments: &str) -> Self {
        let (program, folder, arguments) = (program.into(), folder.into(), arguments.into());
        Self { program, folder, arguments, proofs: Vec::new(), prepare: None }
    }

    /// Every run must print this, which shows that the work was done and the fault found.
    pub fn says(mut self, proof: &str) -> Self {
        self.proofs.push(proof.to_owned());
        self
    }

    /// `prepare` is called before every run, and is not timed.
    pub fn after(self, prepare: impl Fn() + 'static) -> Self {
        Self { prepare: Some(Box::new(prepare)), ..self }
    }

    pub fn time(&self) -> Duration {
        self.through(&mut Command::new(&self.program)).0
    }

    pub fn peak_memory(&self) -> Figure {
        let (_, stderr) = self.through(Command::new("time").args(["-f", "%M"]).arg(&self.program));
        Figure::Kibibytes(stderr.lines().last().unwrap().parse().unwrap())
    }

    /// Returns the time, and what was written to stderr.
    fn through(&self, command: &mut Command) -> (Duration, String) {
        assert!(!self.proofs.is_empty(), "nothing would show that {command:?} did its work");
        self.prepare.iter().for_each(|prepare| prepare());
        command.args(self.arguments.split_whitespace()).current_dir(&self.folder);
        let started = Instant::now();
        let output = command.output().unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
        let time = started.elapsed();
        let [stdout, stderr] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
        for proof in &self.proofs {
            let is_said = stdout.contains(proof) || stderr.contains(proof);
            assert!(is_said, "{command:?} did not say {proof:?}:\n{}\n{}", end_of(&stdout), end_of(&stderr));
        }
        (time, stderr.into_owned())
    }
}

/// After one run each that fills the system's caches.
pub fn compare<const N: usize>(rounds: usize, runs: [&Run; N]) -> [Figure; N] {
    runs.iter().for_each(|run| _ = run.time());
    in_turns(rounds, |side| runs[side].time())
}

fn end_of(text: &str) -> &str {
    text.rmatch_indices('\n').nth(20).map_or(text, |(at, _)| &text[at..])
}

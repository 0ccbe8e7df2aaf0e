//! `speclens check` beside Spectral and Biome, and beside itself.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::documents::{self, Document, LARGE, MEDIUM, SPECS};
use crate::figures::{Kibibytes, Times, heading, row};
use crate::peers::Programs;

pub fn run(programs: &Programs, folder: &Path) {
    let check = |folder: &Path, checked: &str| Run::new(&programs.speclens, folder, "check", checked);
    beside_spectral(programs, &folder.join("definition"));
    let sized = |size: usize| {
        SPECS.map(|spec| {
            let inner = folder.join(format!("{spec}-{size}"));
            Document::new(spec, size).write(&inner);
            inner
        })
    };
    let (medium, large) = (sized(MEDIUM), sized(LARGE));
    heading("Check, 1.1 MB", "speclens", "biome lint", "5×");
    for (spec, folder) in SPECS.iter().zip(&medium) {
        let biome = Run::new(&programs.biome, folder, "lint --files-max-size=99000000 .", "Checked 1 file");
        compare(spec, 30, &check(folder, "Checked 1 file: no findings"), &biome);
    }
    heading("Check ten times the input", "once", "ten times", "at most 12×");
    let grow = |name: &str, once: Run, ten_times: Run| {
        compare(name, 10, &once, &ten_times);
        row("", &once.peak_memory(), &ten_times.peak_memory());
    };
    for (spec, (medium, large)) in SPECS.iter().zip(medium.iter().zip(&large)) {
        grow(
            &format!("{spec}, 1.1 MB"),
            check(medium, "1 file: no findings"),
            check(large, "1 file: no findings"),
        );
    }
    let (few, many) = (folder.join("few"), folder.join("many"));
    documents::write_workspace(&few, 1000);
    documents::write_workspace(&many, 10_000);
    grow(
        "1,000 small files",
        check(&few, "1000 files: no findings"),
        check(&many, "10000 files: no findings"),
    );
    heading("Check 10,000 small files", "two threads", "one thread", "1.7×");
    let on = |threads: &str| Run::new(&programs.speclens, &many, threads, "10000 files: no findings");
    compare("all five specs", 30, &on("check --jobs 2"), &on("check --jobs 1"));
    heading("Check 11 MB", "following no spec", "UJG", "");
    let foreign = folder.join("foreign");
    std::fs::create_dir_all(&foreign).unwrap();
    std::fs::write(foreign.join("lock.json"), documents::foreign(LARGE)).unwrap();
    compare("", 10, &check(&foreign, "1 file follows no spec"), &check(&large[0], "1 file: no findings"));
}

fn beside_spectral(programs: &Programs, folder: &Path) {
    heading("Check papiNet's API definition 3.0.0", "speclens", "Spectral", "100×");
    let path = |name: &str| std::env::var_os(name).map(PathBuf::from);
    let (Some(corpus), Some(rules)) = (path("SPECLENS_CORPUS"), path("SPECLENS_SPECTRAL_RULES")) else {
        return println!("  skipped: it needs SPECLENS_CORPUS and SPECLENS_SPECTRAL_RULES");
    };
    std::fs::create_dir_all(folder).unwrap();
    std::fs::copy(corpus.join("papinet/3.0.0/papiNet-API.yaml"), folder.join("api.yaml")).unwrap();
    std::fs::copy(rules, folder.join("rules.yaml")).unwrap();
    let ours = Run::new(&programs.speclens, folder, "check api.yaml", "6 errors");
    let theirs = Run::new(&programs.spectral, folder, "lint --ruleset rules.yaml api.yaml", "6 problems");
    compare("all rules beside five", 10, &ours, &theirs);
}

/// The two take turns, so that a change in the machine's load meets both.
fn compare(name: &str, rounds: usize, first: &Run, second: &Run) {
    let (runs, mut times) = ([first, second], [Times::default(), Times::default()]);
    runs.iter().for_each(|run| run.once());
    (0..2 * rounds).for_each(|turn| times[turn % 2].measure(|| runs[turn % 2].once()));
    row(name, &times[0], &times[1]);
}

struct Run {
    program: PathBuf,
    folder: PathBuf,
    arguments: String,
    /// Text in the output that shows that the work was done.
    proof: String,
}

impl Run {
    fn new(program: &Path, folder: &Path, arguments: &str, proof: &str) -> Self {
        Self {
            program: program.into(),
            folder: folder.into(),
            arguments: arguments.into(),
            proof: proof.into(),
        }
    }

    fn once(&self) {
        self.through(&mut Command::new(&self.program));
    }

    fn peak_memory(&self) -> Kibibytes {
        let stderr = self.through(Command::new("time").args(["-f", "%M"]).arg(&self.program));
        Kibibytes(stderr.lines().last().unwrap().parse().unwrap())
    }

    /// Returns what was written to stderr.
    fn through(&self, command: &mut Command) -> String {
        let output = command.args(self.arguments.split(' ')).current_dir(&self.folder).output();
        let output = output.unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        let said = stdout + &stderr;
        assert!(said.contains(&self.proof), "{command:?} did not say {:?}:\n{said}", self.proof);
        stderr
    }
}

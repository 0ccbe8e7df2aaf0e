//! `speclens check` on each spec, beside Spectral and Biome, and beside itself.

use std::path::Path;

use crate::bench::{Bench, Outcome, write};
use crate::command::{Run, compare};
use crate::documents::{self, LARGE, MEDIUM, SPECS};
use crate::figures::{Table, Target};
use crate::papinet::{self, Papinet};

pub fn spectral(bench: &Bench) -> Outcome {
    let definition = Papinet::read()?.definition_without_min_length();
    let folder = bench.folder("spectral", |folder| {
        write(&folder.join(papinet::DEFINITION), &definition.with_fault());
        write(&folder.join("rules.yaml"), include_str!("papinet.spectral.yaml"));
    });
    let line = definition.line(definition.spot) + 1;
    let ours =
        bench.check(&folder, papinet::DEFINITION).says(&format!(":{line}:11: error[papinet/min-length]"));
    let theirs = Run::new(&bench.peers().command("spectral"), &folder, "lint --ruleset rules.yaml api.yaml");
    // Spectral reports it on the property, two lines above.
    let runs = [&ours, &theirs.says("min-length").says(&format!(" {}:", line - 2))];
    let sides = ["speclens, all rules", "Spectral, five rules"];
    let table = Table::new("`check` on papiNet's 260 KB definition", sides, Target::AtLeast(100.0));
    Ok(vec![table.with(compare(bench.rounds(3), runs))])
}

pub fn biome(bench: &Bench) -> Outcome {
    let mut table = Table::new("`check` on 1.1 MB", ["speclens", "`biome lint`"], Target::AtLeast(5.0));
    for spec in SPECS {
        // Biome knows no spec, so the fault is one of JSON itself.
        let folder = bench.folder(&format!("duplicate-{spec}"), |folder| {
            let document = bench.document(spec, MEDIUM);
            write(&folder.join(&document.name), &document.with_duplicate_key());
        });
        let ours = bench.check(&folder, "").says("json/duplicate-key").says("Checked 1 file");
        let theirs =
            Run::new(&bench.peers().biome(), &folder, "lint --files-max-size=99000000 --reporter=github .");
        table.add(spec, compare(bench.rounds(10), [&ours, &theirs.says("noDuplicateObjectKeys")]));
    }
    Ok(vec![table])
}

pub fn threads(bench: &Bench) -> Outcome {
    let on = |threads: usize| check_workspace(bench, 10_000, &format!("--jobs {threads}"));
    let table =
        Table::new("`check` on 10,000 small files", ["two threads", "one thread"], Target::AtLeast(1.7));
    Ok(vec![table.with(compare(bench.rounds(10), [&on(2), &on(1)]))])
}

pub fn foreign(bench: &Bench) -> Outcome {
    let folder =
        bench.folder("foreign", |folder| write(&folder.join("lock.json"), &documents::foreign(LARGE)));
    let runs =
        [&bench.check(&folder, "").says("1 file follows no spec"), &check_document(bench, "ujg", LARGE)];
    let table = Table::new("`check` on 11 MB", ["following no spec", "UJG"], Target::None);
    Ok(vec![table.with(compare(bench.rounds(5), runs))])
}

pub fn check_document(bench: &Bench, spec: &'static str, size: usize) -> Run {
    let document = bench.document(spec, size);
    let place = format!("{}:{}:", document.name, document.line(document.spot) + 1);
    bench.check(&bench.faulty_document(spec, size), "").says(&place).says("Checked 1 file")
}

pub fn check_workspace(bench: &Bench, files: usize, options: &str) -> Run {
    let fill = |folder: &Path| documents::write_workspace(folder, files);
    let folder = bench.folder(&format!("workspace-{files}"), fill);
    bench
        .check(&folder, options)
        .says(documents::FAULTY_FILE)
        .says(&format!("Checked {files} files: 1 error."))
}

//! speclens beside its peers, as real processes in one run. `docs/performance.md` gives the method.
//!
//! `cargo bench` runs everything; `cargo bench -- server` or `-- check` runs one half.

mod checking;
mod documents;
mod figures;
mod peers;
mod serving;
mod session;

fn main() {
    let halves: Vec<String> =
        std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    if let Some(unknown) = halves.iter().find(|half| !["server", "check"].contains(&half.as_str())) {
        eprintln!("there is no benchmark `{unknown}`; name `server` or `check`");
        std::process::exit(2);
    }
    let wants = |half: &str| halves.is_empty() || halves.iter().any(|named| named == half);
    let programs = peers::Programs::install();
    let scratch = tempfile::tempdir().unwrap();
    // Deep enough that no search for a neighbouring file reaches the shared temporary folder.
    let folder = scratch.path().join("a/b/c/d");
    println!("Times are medians, with the 95th percentile in brackets.");
    if wants("server") {
        serving::run(&programs, &folder);
    }
    if wants("check") {
        checking::run(&programs, &folder);
    }
}

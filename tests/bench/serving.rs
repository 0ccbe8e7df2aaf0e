//! `speclens server` on each spec, beside VS Code's JSON server.

use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::bench::{Bench, Outcome, read, repository};
use crate::documents::{Document, LARGE, MEDIUM, SMALL, SPECS};
use crate::figures::{Figure, Table, Target, Times, in_turns};
use crate::session::Session;

pub const SIDES: [&str; 2] = ["speclens", "JSON server"];

/// How long the peer has for its first findings.
const PEER_PATIENCE: Duration = Duration::from_secs(10);

pub fn start(bench: &Bench) -> Outcome {
    let mut table = Table::new("Start to first findings, 10 KB", SIDES, Target::AtLeast(30.0));
    let root = bench.empty_folder();
    bench.peers();
    for spec in SPECS {
        let (document, schema) = (bench.document(spec, SMALL), schema_of(spec));
        let time_side = |side: usize| {
            let began = Instant::now();
            let mut session = if side == 0 {
                Session::speclens(bench, &root)
            } else {
                Session::json_server(bench, &root, &schema)
            };
            let mut buffer = session.open(&document);
            session.edit_at_once(&mut buffer);
            session.pull(&buffer) - began
        };
        table.add(spec, in_turns(bench.rounds(5), time_side));
    }
    Ok(vec![table])
}

pub fn edit_small(bench: &Bench) -> Outcome {
    let [time, _] = edit_each_spec(bench, SMALL, 16, Target::None);
    Ok(vec![time])
}

pub fn edit_medium(bench: &Bench) -> Outcome {
    let [time, _] = edit_each_spec(bench, MEDIUM, 10, Target::AtLeast(15.0));
    Ok(vec![time])
}

pub fn edit_large(bench: &Bench) -> Outcome {
    Ok(edit_each_spec(bench, LARGE, 2, Target::None).into())
}

/// The time of an edit, and the peak memory.
fn edit_each_spec(bench: &Bench, size: usize, rounds: usize, target: Target) -> [Table; 2] {
    let amount =
        if size < MEDIUM { format!("{} KB", size / 1000) } else { format!("{} MB", size as f64 / 1e6) };
    let mut time = Table::new(&format!("Edit to findings, {amount}"), SIDES, target);
    let mut memory = Table::new(&format!("Peak memory under editing, {amount}"), SIDES, Target::AtLeast(8.0));
    let root = bench.empty_folder();
    for spec in SPECS {
        let sessions =
            [Session::speclens(bench, &root), Session::json_server(bench, &root, &schema_of(spec))];
        let [times, sizes] = edit_beside_peer(sessions, &bench.document(spec, size), bench.rounds(rounds));
        time.add(spec, times);
        memory.add(spec, sizes);
    }
    [time, memory]
}

/// The time of an edit in each server, and their peak memory. One server works at a time, so that the peer's
/// garbage collector takes no core from speclens.
pub fn edit_beside_peer(sessions: [Session; 2], document: &Document, rounds: usize) -> [[Figure; 2]; 2] {
    let measure = |mut session: Session, patience: Duration| {
        let mut buffer = session.open(document);
        session.pull_within(&buffer, patience)?;
        // The peer's compiler needs some rounds to warm up.
        (0..rounds / 2).for_each(|_| _ = session.edit_to_findings(&mut buffer));
        let times: Times = (0..rounds).map(|_| session.edit_to_findings(&mut buffer)).collect();
        Some([times.figure(), session.peak_memory()])
    };
    let [ours, theirs] = sessions;
    let theirs = measure(theirs, PEER_PATIENCE).unwrap_or([Figure::Missing; 2]);
    let ours = measure(ours, 30 * PEER_PATIENCE).expect("speclens did not answer");
    [0, 1].map(|figure| [ours[figure], theirs[figure]])
}

pub fn requests(bench: &Bench) -> Outcome {
    let table = |title: &str| Table::new(title, ["edit to findings", "request"], Target::AtMost(0.25));
    let mut tables = [("hover", "Hover"), ("completion", "Completion")]
        .map(|(method, name)| (method, table(&format!("{name} in an analysed 1.1 MB file"))));
    for spec in SPECS {
        let document = bench.document(spec, MEDIUM);
        let mut session = Session::speclens(bench, &bench.empty_folder());
        let mut buffer = session.open(&document);
        session.pull(&buffer);
        let edits: Times = (0..bench.rounds(10)).map(|_| session.edit_to_findings(&mut buffer)).collect();
        let reference = document.text[document.spot..].find("\"to\": \"").map(|at| document.spot + at + 7);
        let position = document.position(reference.unwrap_or(document.spot));
        let params = json!({"textDocument": buffer.identifier, "position": position});
        for (method, table) in &mut tables {
            let ask = |_| {
                let (result, time) = session.request(&format!("textDocument/{method}"), params.clone());
                assert!(!result.is_null(), "no {method} in {spec}");
                time.end - time.start
            };
            table.add(spec, [edits.figure(), (0..bench.rounds(40)).map(ask).collect::<Times>().figure()]);
        }
    }
    Ok(tables.map(|(_, table)| table).into())
}

pub fn busy(bench: &Bench) -> Outcome {
    let mut session = Session::speclens(bench, &bench.empty_folder());
    let mut small = session.open(&bench.document("ujg", SMALL));
    let mut large = session.open(&bench.document("envelope", LARGE));
    let time_side = |side: usize| {
        session.pull(&large);
        if side == 0 {
            return session.edit_to_findings(&mut small);
        }
        session.edit(&mut large);
        let began = session.edit_at_once(&mut small);
        session.pull(&small) - began
    };
    let table = Table::new("Edit to findings, 10 KB", ["alone", "while 11 MB are analysed"], Target::None);
    Ok(vec![table.with(in_turns(bench.rounds(12), time_side))])
}

fn schema_of(spec: &str) -> Value {
    serde_json::from_str(&read(&repository().join(format!("schemas/{spec}.schema.json")))).unwrap()
}

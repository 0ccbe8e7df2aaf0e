//! A large project must not be felt in the file that is being edited.

use std::path::PathBuf;
use std::time::Duration;

use crate::bench::{Bench, Outcome, write};
use crate::documents::{self, Document, SMALL};
use crate::figures::{Figure, Table, Target, Times, in_turns};
use crate::session::{Buffer, Session};

const FILES: usize = 10_000;
/// The one file with a finding, which arrives when the scan has ended.
const FAULTY: (&str, &str) = ("zz/faulty.json", "ujg/reserved-key");
const MOST_MEMORY: Figure = Figure::Kibibytes(60e6 / 1024.0);

fn project(bench: &Bench) -> PathBuf {
    bench.folder("project", |folder| {
        documents::write_workspace(folder, FILES);
        write(&folder.join(FAULTY.0), r#"{"type": "Journey", "id": "urn:faulty", "name": 7}"#);
    })
}

fn start(bench: &Bench, root: &std::path::Path, document: &Document) -> (Session, Buffer) {
    let mut session = Session::speclens(bench, root);
    let buffer = session.open(document);
    session.pull(&buffer);
    (session, buffer)
}

fn edit_table(title: &str) -> Table {
    Table::new(title, ["alone", "among 10,000 files"], Target::AtMost(1.5))
}

pub fn edit(bench: &Bench) -> Outcome {
    let (mut time, root) = (edit_table("Edit to findings, 10 KB"), project(bench));
    let mut memory = Table::new("Peak memory among 10,000 files", ["limit", "speclens"], Target::AtMost(1.0));
    for spec in ["ujg", "envelope"] {
        let document = bench.document(spec, SMALL);
        let mut sides = [&bench.empty_folder(), &root].map(|root| start(bench, root, &document));
        sides[1].0.await_pushed(FAULTY.0, FAULTY.1, true);
        time.add(
            spec,
            in_turns(bench.rounds(100), |side| sides[side].0.edit_to_findings(&mut sides[side].1)),
        );
        memory.add(spec, [MOST_MEMORY, sides[1].0.peak_memory()]);
    }
    Ok(vec![time, memory])
}

pub fn first_scan(bench: &Bench) -> Outcome {
    let (root, document) = (project(bench), bench.document("ujg", SMALL));
    let (mut alone, mut during) = (Times::default(), Times::default());
    for _ in 0..bench.rounds(8) {
        let (mut session, mut buffer) = start(bench, &root, &document);
        // The scan has begun by then. An edit before that would put it off.
        session.pause(Duration::from_millis(20));
        let mut edits = 0;
        // The scan gives way to each edit, so on a slow machine it would hardly end.
        while !session.has_pushed(FAULTY.0) && edits < 50 {
            during.push(session.edit_to_findings(&mut buffer));
            edits += 1;
        }
        drop(session);
        let (mut session, mut buffer) = start(bench, &bench.empty_folder(), &document);
        (0..edits).for_each(|_| alone.push(session.edit_to_findings(&mut buffer)));
    }
    Ok(vec![
        edit_table("Edit to findings, 10 KB, during the first scan").with([alone.figure(), during.figure()]),
    ])
}

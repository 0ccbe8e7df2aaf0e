//! `speclens server` beside VS Code's JSON server.

use std::path::Path;
use std::time::Duration;

use serde_json::json;

use crate::documents::{self, Document, LARGE, MEDIUM, SMALL, SPECS};
use crate::figures::{Figure, Kibibytes, Times, heading, row};
use crate::peers::Programs;
use crate::session::{Server, Session};

const BOTH: [Server; 2] = [Server::Speclens, Server::Peer];

const PATIENCE: Duration = Duration::from_secs(15);

type Editing = (Times, Kibibytes);

pub fn run(programs: &Programs, folder: &Path) {
    let bench = Bench { programs, empty: &folder.join("empty") };
    bench.start();
    let [_, medium, large] =
        [(SMALL, 200, ""), (MEDIUM, 40, "15×"), (LARGE, 6, "")].map(|(size, rounds, target)| {
            heading(&format!("Edit to findings, {} KB", size / 1000), "speclens", "JSON server", target);
            SPECS.map(|spec| bench.editing(&Document::new(spec, size), rounds))
        });
    heading("Peak memory under editing, 11 MB", "speclens", "JSON server", "8×");
    for (spec, (ours, theirs)) in SPECS.iter().zip(&large) {
        row_or_timeout(spec, &ours.1, theirs.as_ref().map(|theirs| &theirs.1));
    }
    heading("Editing ten times the text", "1.1 MB", "11 MB", "at most 12×");
    SPECS.into_iter().for_each(|spec| bench.growth(spec));
    heading("Requests in an analysed 1.1 MB file", "edit to findings", "request", "at most 0.25×");
    SPECS.iter().zip(&medium).for_each(|(spec, (ours, _))| bench.requests(spec, &ours.0));
    bench.surroundings(&folder.join("crowded"));
    floor(&medium[0].0.0);
}

struct Bench<'a> {
    programs: &'a Programs,
    empty: &'a Path,
}

impl Bench<'_> {
    fn session(&self, server: Server, spec: &str) -> Session {
        Session::start(self.programs, server, self.empty, spec)
    }

    fn start(&self) {
        heading("Start to first findings, 10 KB", "speclens", "JSON server", "30×");
        for spec in SPECS {
            let (document, mut times) = (Document::new(spec, SMALL), [Times::default(), Times::default()]);
            for turn in 0..20 {
                times[turn % 2].measure(|| {
                    let mut session = self.session(BOTH[turn % 2], spec);
                    let mut buffer = session.open("a", &document);
                    session.edit_and_pull(&mut buffer);
                    session
                });
            }
            row(spec, &times[0], &times[1]);
        }
    }

    /// The time of a round and the peak memory: ours, and the peer's if it answers in time.
    fn editing(&self, document: &Document, rounds: usize) -> (Editing, Option<Editing>) {
        let [ours, theirs] = BOTH.map(|server| {
            let mut session = self.session(server, document.spec);
            let mut buffer = session.open("a", document);
            session.answers_within(&buffer, PATIENCE).then(|| {
                // The peer's compiler needs some rounds to warm up.
                (0..rounds / 4).for_each(|_| session.edit_and_pull(&mut buffer));
                (Times::of(rounds, || session.edit_and_pull(&mut buffer)), session.peak_memory())
            })
        });
        let ours = ours.unwrap();
        row_or_timeout(document.spec, &ours.0, theirs.as_ref().map(|theirs| &theirs.0));
        (ours, theirs)
    }

    /// The sizes take turns, so that a change in the machine's load meets both.
    fn growth(&self, spec: &'static str) {
        let mut sides = [MEDIUM, LARGE].map(|size| {
            let mut session = self.session(Server::Speclens, spec);
            (session.open("a", &Document::new(spec, size)), session, Times::default())
        });
        for turn in 0..16 {
            let (buffer, session, times) = &mut sides[turn % 2];
            // The other's turn has emptied the caches.
            (0..2).for_each(|_| session.edit_and_pull(buffer));
            (0..5).for_each(|_| times.measure(|| session.edit_and_pull(buffer)));
        }
        let [(_, medium, medium_times), (_, large, large_times)] = &sides;
        row(spec, medium_times, large_times);
        row("", &medium.peak_memory(), &large.peak_memory());
    }

    fn requests(&self, spec: &'static str, editing: &Times) {
        let (document, mut session) = (Document::new(spec, MEDIUM), self.session(Server::Speclens, spec));
        let buffer = session.open("a", &document);
        session.pull(&buffer);
        let reference = document.text[document.spot..].find("\"to\": \"").map(|at| document.spot + at + 7);
        let params = json!({"textDocument": buffer.identifier, "position": document.position(reference.unwrap_or(document.spot))});
        for method in ["hover", "completion"] {
            let ask =
                || assert!(!session.request(&format!("textDocument/{method}"), params.clone()).is_null());
            row(&format!("{spec}, {method}"), editing, &Times::of(200, ask));
        }
    }

    fn surroundings(&self, crowded: &Path) {
        heading("Editing a 10 KB UJG file", "alone", "in company", "");
        documents::write_workspace(crowded, 10_000);
        let small = Document::new("ujg", SMALL);
        let [alone, among_many] = [self.empty, crowded].map(|root| {
            let mut session = Session::start(self.programs, Server::Speclens, root, "ujg");
            let mut buffer = session.open("a", &small);
            // The answer waits for the index. Then the rescan that an open brings on must pass.
            session.request("workspace/symbol", json!({"query": "no such symbol"}));
            std::thread::sleep(Duration::from_secs(1));
            Times::of(400, || session.edit_and_pull(&mut buffer))
        });
        row("in a workspace of 10,000 files", &alone, &among_many);
        let mut session = self.session(Server::Speclens, "ujg");
        let mut buffer = session.open("a", &small);
        let mut large = session.open("b", &Document::new("envelope", LARGE));
        let mut beside = Times::default();
        for _ in 0..40 {
            session.pull(&large);
            session.edit(&mut large);
            beside.measure(|| session.edit_and_pull(&mut buffer));
        }
        row("while an 11 MB file is being analysed", &alone, &beside);
    }
}

fn row_or_timeout<F: Figure>(name: &str, ours: &F, theirs: Option<&F>) {
    match theirs {
        Some(theirs) => row(name, ours, theirs),
        None => println!("  {name:42} {ours:>20} {:>20}", format!("no answer in {PATIENCE:?}")),
    }
}

fn floor(editing: &Times) {
    heading("The floor: reading the 1.1 MB UJG bundle", "reading", "edit to findings", "");
    let text = Document::new("ujg", MEDIUM).text;
    let skip = || serde_json::from_str::<serde::de::IgnoredAny>(&text).unwrap();
    row("serde_json, skipping", &Times::of(100, skip), editing);
    let scan = || {
        let mut scanner = jsonc_parser::Scanner::new(&text, &Default::default());
        std::iter::from_fn(|| scanner.scan().unwrap().map(drop)).count()
    };
    row("jsonc-parser's scanner", &Times::of(100, scan), editing);
}

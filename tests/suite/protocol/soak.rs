use std::collections::HashSet;

use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};
use serde_json::{Value, json};

use crate::support::client::{Client, pull_capabilities};
use crate::support::folder::Folder;
use crate::support::{all_fixtures, text_model};

const STEPS: usize = 100_000;
const DOCUMENTS: usize = 200;
/// How many requests may be unanswered at once.
const WINDOW: usize = 16;
const METHODS: [&str; 8] = [
    "diagnostic",
    "hover",
    "completion",
    "codeAction",
    "inlayHint",
    "definition",
    "references",
    "documentSymbol",
];

fn resident_kib(client: &Client) -> f64 {
    let status = std::fs::read_to_string(format!("/proc/{}/status", client.child.id())).unwrap();
    status
        .lines()
        .find_map(|line| line.strip_prefix("VmRSS:"))
        .unwrap()
        .trim_end_matches("kB")
        .trim()
        .parse()
        .unwrap()
}

/// Returns how many of the answers were cancellations.
fn drain(client: &mut Client, unanswered: &mut HashSet<i64>, down_to: usize) -> usize {
    let mut cancelled = 0;
    while unanswered.len() > down_to {
        let message = client.next();
        if message.get("method").is_none() {
            assert!(unanswered.remove(&message["id"].as_i64().unwrap()), "answered twice: {message}");
            assert!(
                message.get("error").is_none_or(|error| error["code"] == -32800)
                    && !message.to_string().contains("internal-error"),
                "{message}"
            );
            cancelled += usize::from(message.get("error").is_some());
        }
    }
    client.received.clear();
    cancelled
}

#[test]
#[ignore = "long, and reads /proc; run with: cargo test soak -- --ignored --nocapture"]
fn a_long_session_answers_everything_in_steady_memory() {
    let fixtures = all_fixtures();
    let files: Vec<(String, &str)> = (0..DOCUMENTS)
        .zip(fixtures.iter().cycle())
        .map(|(n, (name, text))| (format!("{n}-{name}"), text.as_str()))
        .collect();
    let mut client = Client::start(Folder::new(files.clone()), pull_capabilities());
    files.iter().for_each(|(name, text)| client.open(name, text));
    let mut random = TestRng::from_seed(RngAlgorithm::ChaCha, &[7; 32]);
    let (mut unanswered, mut requests, mut cancelled, mut early) = (HashSet::new(), 0, 0, 0.0);
    for step in 1..=STEPS {
        let (name, original) = &files[random.random_range(0..DOCUMENTS)];
        let text = client.text(name);
        let offset = text.floor_char_boundary(random.random_range(0..=text.len()));
        let [start, end] = [offset, text.ceil_char_boundary(offset + random.random_range(0..3))]
            .map(|at| text_model::position(text, at, "utf-16"));
        let range = json!({"start": start, "end": end});
        match random.random_range(0..100) {
            0..2 => {
                client.close(name);
                client.open(name, original);
            }
            2..50 => client.change(
                name,
                range,
                ["", "a", "\"", ",", "{", "]", "\n", "😀"][random.random_range(0..8)],
            ),
            choice => {
                let context = json!({"diagnostics": [], "includeDeclaration": true, "triggerKind": 1});
                let params: Value = json!({"textDocument": {"uri": client.uri(name)}, "position": start, "range": range, "context": context});
                let id = client.send(&format!("textDocument/{}", METHODS[choice % METHODS.len()]), params);
                if choice >= 90 {
                    client.notify("$/cancelRequest", json!({"id": id}));
                }
                requests += usize::from(unanswered.insert(id));
            }
        }
        cancelled += drain(&mut client, &mut unanswered, if step % (STEPS / 10) == 0 { 0 } else { WINDOW });
        if step == STEPS / 10 {
            early = resident_kib(&client);
        }
    }
    let late = resident_kib(&client);
    println!(
        "{requests} requests answered, {cancelled} as cancelled; {early} KiB after a tenth, {late} KiB at the end ({:+.1}%)",
        100.0 * (late / early - 1.0)
    );
    assert!(cancelled > 0 && late <= 1.2 * early);
}

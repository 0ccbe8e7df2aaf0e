//! speclens with a schema on, beside validators and servers that are given the same schema.

use std::path::Path;
use std::time::Duration;

use serde_json::{Value, json};

use crate::bench::{Bench, Outcome, write};
use crate::command::{Run, compare};
use crate::figures::{Figure, Table, Target, Times, in_turns};
use crate::papinet::{Papinet, SCHEMA_FILE, copy_name};
use crate::serving;
use crate::session::{Buffer, Session};

const COPIES: usize = 2000;

pub fn copies(bench: &Bench) -> Outcome {
    let runs = validators(bench, &Papinet::read()?, COPIES);
    let [ours, sourcemeta, fast, ajv] = compare(bench.rounds(3), runs.each_ref());
    let beside = |peer: &'static str, figure: Figure, target: Target| {
        Table::new("`check` on 2,000 payloads of 14 KB", ["speclens", peer], target).with([ours, figure])
    };
    Ok(vec![
        beside("Sourcemeta", sourcemeta, Target::AtLeast(4.0)),
        beside("Sourcemeta, `--fast`", fast, Target::AtLeast(1.0)),
        beside("ajv-cli", ajv, Target::None),
    ])
}

pub fn cold(bench: &Bench) -> Outcome {
    let [ours, sourcemeta, _, ajv] = validators(bench, &Papinet::read()?, 1);
    let [ours, sourcemeta, ajv] = compare(bench.rounds(5), [&ours, &sourcemeta, &ajv]);
    let beside = |peer: &'static str, figure: Figure, target: Target| {
        Table::new("`check` on one payload, from cold", ["speclens", peer], target).with([ours, figure])
    };
    Ok(vec![beside("ajv-cli", ajv, Target::AtLeast(20.0)), beside("Sourcemeta", sourcemeta, Target::None)])
}

/// speclens, Sourcemeta's validator in its two modes, and ajv, on copies whose last has a fault.
fn validators(bench: &Bench, papinet: &Papinet, copies: usize) -> [Run; 4] {
    let folder = bench.folder(&format!("copies-{copies}"), |folder| {
        papinet.write_project(folder);
        papinet.write_copies(folder, copies, &[copies - 1], r#""shipmentStatus": "Lost""#);
    });
    // Apart, so that speclens does not meet it in the project.
    let schema =
        bench.folder("schema", |folder| write(&folder.join(SCHEMA_FILE), &papinet.schema(bench).to_string()));
    let (schema, faulty) = (schema.join(SCHEMA_FILE).display().to_string(), copy_name(copies - 1));
    let sourcemeta = |mode: &str| {
        let arguments = format!("validate {schema} mock --continue {mode}");
        Run::new(&bench.peers().sourcemeta(), &folder, &arguments).says(&faulty)
    };
    let ajv = format!("validate --spec=draft2020 --strict=false -c ajv-formats -s {schema} -d mock/*.json");
    let ajv = Run::new(&bench.peers().command("ajv"), &folder, &ajv);
    [
        check_copies(bench, &folder, copies).says(&format!("{faulty}:7:")).says("schema/enum"),
        sourcemeta("").says("/shipmentStatus"),
        sourcemeta("--fast").says(&format!("{} passed, 1 failed", copies - 1)),
        ajv.says(&format!("{faulty} invalid")).says("/shipmentStatus"),
    ]
}

fn check_copies(bench: &Bench, folder: &Path, copies: usize) -> Run {
    bench.check(folder, "mock").says(&format!("Checked {copies} file"))
}

pub fn payload(bench: &Bench) -> Outcome {
    let papinet = Papinet::read()?;
    let root = bench.folder("definition-alone", |folder| papinet.write_project(folder));
    let sessions =
        [Session::speclens(bench, &root), Session::json_server(bench, &root, &papinet.schema(bench))];
    let [times, _] = serving::edit_beside_peer(sessions, &papinet.large_payload(), bench.rounds(20));
    let table = Table::new("Edit to findings in a 1.1 MB payload", serving::SIDES, Target::AtLeast(12.0));
    Ok(vec![table.with(times)])
}

pub fn definition(bench: &Bench) -> Outcome {
    // The edit breaks these. They lie apart, so that no order of checking has them all early.
    const BROKEN: [usize; 3] = [0, COPIES / 2, COPIES - 1];
    let papinet = Papinet::read()?;
    let alone = bench.folder("definition-alone", |folder| papinet.write_project(folder));
    let bound = bench.folder("definition-bound", |folder| {
        papinet.write_project(folder);
        papinet.write_copies(folder, COPIES, &BROKEN, r#""deliveryInstructionNumber": "7""#);
    });
    let (document, check) = (papinet.definition_with_misspelling(), check_copies(bench, &bound, COPIES));
    let mut sides = [&alone, &bound].map(|root| {
        let mut session = Session::speclens(bench, root);
        (session.open(&document), session)
    });
    let mut to_all = Vec::new();
    let mut time_side = |side: usize| {
        let (buffer, session) = &mut sides[side];
        let began = session.edit(buffer);
        let own = session.pull(buffer) - began;
        if side == 1 {
            let arrivals = BROKEN
                .map(|n| session.await_pushed(&copy_name(n), "schema/unknown-property", buffer.has_fault()));
            to_all.push(arrivals.into_iter().max().unwrap() - began);
        }
        own
    };
    // The first edit also waits for the first scan.
    in_turns::<2>(1, &mut time_side);
    let own = in_turns(bench.rounds(6), time_side);
    let [one_check] = compare(bench.rounds(3), [&check]);
    let all = [one_check, to_all.into_iter().skip(1).collect::<Times>().figure()];
    let table = |what: &str, sides: [&'static str; 2], most: f64| {
        Table::new(&format!("Edit in the definition, to {what}"), sides, Target::AtMost(most))
    };
    Ok(vec![
        table("its own findings", ["no payloads", "2,000 payloads"], 1.5).with(own),
        table("those of 2,000 payloads", ["one `check`", "the server"], 1.0).with(all),
    ])
}

pub fn completion(bench: &Bench) -> Outcome {
    let (document, cursor) = Papinet::read()?.definition_being_typed();
    let (root, rounds, position) = (bench.empty_folder(), bench.rounds(8), document.position(cursor));
    let sessions = [
        Session::speclens(bench, &root),
        Session::yaml_server(bench, &root, &bench.peers().openapi_schema()),
    ];
    let figures = sessions.map(|mut session| {
        let mut buffer = session.open(&document);
        let times =
            (0..rounds / 2 + rounds).map(|_| edit_to_completion(&mut session, &mut buffer, &position));
        times.collect::<Vec<Duration>>().into_iter().skip(rounds / 2).collect::<Times>().figure()
    });
    let title = "Edit, then completion, in the 260 KB definition";
    Ok(vec![Table::new(title, ["speclens", "YAML server"], Target::AtLeast(20.0)).with(figures)])
}

/// Fails unless `deprecated` is offered exactly when the edit has taken that key away.
fn edit_to_completion(session: &mut Session, buffer: &mut Buffer, position: &Value) -> Duration {
    let began = session.edit(buffer);
    let params = json!({"textDocument": buffer.identifier, "position": position});
    let (list, time) = session.request("textDocument/completion", params);
    let items = list.get("items").unwrap_or(&list).as_array().into_iter().flatten();
    let labels: Vec<&str> = items.filter_map(|item| item["label"].as_str()).collect();
    assert_eq!(labels.contains(&"deprecated"), buffer.has_fault(), "the completions are {labels:?}");
    time.end - began
}

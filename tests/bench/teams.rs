//! A team's own rules: many cost little more than one, and reloading them keeps nothing.

use serde_json::{Map, Value, json};

use crate::bench::{Bench, Outcome, write};
use crate::documents::{Document, uuid};
use crate::figures::{Table, Target, in_turns};
use crate::session::Session;

const RULES: usize = 50;

/// The rule that the edit breaks, in two forms.
fn first_rule(at: &str) -> Value {
    json!({"at": at, "must": {"pattern": "^[^!]*$"}})
}

/// Like papiNet's Rules 3, 7, 9 and 11. Six in ten apply to every value, and no two are the same.
fn rule(n: usize) -> Value {
    let (at, must) = match n % 10 {
        0 => ("/**", json!({"minLength": 1, "maxLength": 100 + n})),
        1 => ("/**", json!({"not": {"type": "null"}, "maxProperties": 100 + n})),
        2 => ("/*/**", json!({"minItems": 1, "maxItems": 100_000 + n})),
        3 => ("/**", json!({"propertyNames": {"pattern": format!("^[a-z][a-zA-Z0-9]{{0,{}}}$", 40 + n)}})),
        4 => ("/**", json!({"patternProperties": {".Id$": {"format": "uuid", "maxLength": 36 + n}}})),
        5 => ("/**", json!({"properties": {format!("secret{n}"): false}})),
        6 => ("/**/id", json!({"type": "string", "format": "uuid", "maxLength": 36 + n})),
        7 => ("/**/price", json!({"type": "integer", "maximum": 100_000 + n})),
        8 => ("/orders/*", json!({"required": ["id", "status"], "maxProperties": 20 + n})),
        _ => ("/**/status", json!({"enum": ["open", "sent", format!("status{n}")]})),
    };
    json!({"at": at, "must": must, "severity": "warning"})
}

fn configuration(first: Value, rules: usize) -> String {
    let rules: Map<String, Value> = std::iter::once(first)
        .chain((1..rules).map(rule))
        .enumerate()
        .map(|(n, it)| (format!("r{n}"), it))
        .collect();
    format!("{:#}", json!({"specs": {"acme": {"detect": {"required": ["orders"]}, "rules": rules}}}))
}

fn orders(count: usize) -> Document {
    let order = |n: usize| {
        let line = |at: usize| json!({"plant": format!("Plant {}", (n + at) % 300), "price": n % 900, "unit": "pot"});
        json!({
            "id": uuid(n), "buyerId": uuid(n % 200), "status": "open", "note": format!("Order number {n}"),
            "lines": [line(0), line(1)],
        })
    };
    let text = format!("{:#}", json!({"orders": (0..count).map(order).collect::<Value>()}));
    let middle = text.len() / 2;
    Document::new("orders.json", text, middle, "Order", '!')
}

pub fn rules(bench: &Bench) -> Outcome {
    let mut table = Table::new("Edit to findings, 1 MB", ["one rule", "50 rules"], Target::AtMost(2.0));
    let document = orders(2500);
    for (case, at) in [("first on every value", "/**"), ("first on one name", "/**/note")] {
        let mut sides = [1, RULES].map(|rules| {
            let config = configuration(first_rule(at), rules);
            let root = bench.folder(&format!("team-{rules}-{}", at.len()), |folder| {
                write(&folder.join("speclens.json"), &config)
            });
            let mut session = Session::speclens(bench, &root);
            let buffer = session.open(&document);
            session.pull(&buffer);
            (session, buffer)
        });
        table
            .add(case, in_turns(bench.rounds(20), |side| sides[side].0.edit_to_findings(&mut sides[side].1)));
    }
    Ok(vec![table])
}

pub fn reloads(bench: &Bench) -> Outcome {
    let text = configuration(first_rule("/**"), RULES);
    let root = bench.folder("team-reloads", |folder| write(&folder.join("speclens.json"), &text));
    let mut session = Session::speclens(bench, &root);
    let document = session.open(&orders(20));
    let mut config = session.open(&Document::new("speclens.json", text, 0, "warning", 'x'));
    let peaks = [100, 1000].map(|reloads| {
        for _ in 0..bench.rounds(reloads) {
            session.edit_at_once(&mut config);
            session.pull(&config);
            session.pull(&document);
        }
        session.peak_memory()
    });
    let sides = ["after 100 reloads", "after 1,000 more"];
    Ok(vec![Table::new("Peak memory with 50 rules", sides, Target::AtMost(1.1)).with(peaks)])
}

//! Seeded properties of the fixes as rules build them. Nothing stands between a rule and these tests.

use std::cell::RefCell;
use std::collections::BTreeMap;

use serde_json::{Value, json};
use speclens::rules::{Applicability, Finding, Fix, Severity};
use speclens::syntax::{Kind, edit};

use super::mistakes;
use crate::properties::run;
use crate::schemas::to_json;
use crate::support::fixtures;
use crate::support::library::{Library, Opened};

/// Real files settle in fewer steps. Each step applies one fix.
const MOST_STEPS: usize = 24;

const SCHEMA: &str = r#"{
    "required": ["id", "name", "status", "items"],
    "additionalProperties": false,
    "properties": {
        "id": {"type": "integer"},
        "name": {"type": "string"},
        "status": {"enum": ["active", "inactive", 7]},
        "minPrice": {"type": "number"},
        "enabled": {"type": "boolean"},
        "items": {"items": {"required": ["code", "size"], "properties": {"code": {"type": "string"}, "size": {"type": "integer"}}}}
    }
}"#;

fn library() -> Library {
    let binding = r#"{"overrides": [{"files": ["a.schema.*"], "schema": "order.json"}]}"#;
    let own = [("speclens.json", binding), ("order.json", SCHEMA)]
        .map(|(name, text)| (name.to_owned(), text.to_owned()));
    Library::with(fixtures("fixtures/valid").into_iter().chain(own))
}

fn documents(group: &str) -> Vec<(String, Value)> {
    if group == "schema" {
        let items = json!([{"code": "12", "size": 3}, {"code": "b", "size": 4}]);
        let order = json!({"id": 1, "name": "Ferns", "status": "active", "minPrice": 2.5, "enabled": true, "items": items});
        return vec![("a.schema".to_owned(), order)];
    }
    let own = fixtures("fixtures/valid").into_iter().filter(|(name, _)| name.starts_with(group));
    own.map(|(name, text)| (format!("a.{group}"), to_json(&name, &text))).collect()
}

/// Walks from documents with mistakes along their fixes, and shows `test` each fix on the way that is at
/// least `applicability`, with the file before and after. Fails unless the rules of `group` gave enough of them.
fn for_each_fix(
    group: &str,
    applicability: Applicability,
    test: impl Fn(&Finding, &Fix, &Opened<'_>, &Opened<'_>),
) {
    let library = library();
    let tested = RefCell::new(BTreeMap::<String, usize>::new());
    run(600, mistakes::made_in(documents(group)), |(name, text)| {
        let mut before = library.open(&name, &text);
        for _ in 0..MOST_STEPS {
            let mut next = None;
            for finding in &before.findings {
                let fixes: Vec<Fix> = library
                    .workspace
                    .with_context(&before.analysis, |context| finding.fixes(context).collect());
                for fix in fixes.iter().filter(|fix| fix.applicability <= applicability) {
                    let after = before.changed_to(edit::apply(before.text(), &fix.edits));
                    assert!(
                        after.analysis.tree.errors().is_empty(),
                        "{} gives {}\nfrom {}",
                        fix.title,
                        after.text(),
                        before.text()
                    );
                    test(finding, fix, &before, &after);
                    *tested.borrow_mut().entry(finding.rule.id.to_string()).or_default() += 1;
                    next.get_or_insert(after);
                }
            }
            let Some(next) = next else { break };
            before = next;
        }
    });
    let tested = tested.into_inner();
    println!("{tested:?}");
    let has_such_fixes = speclens::project::catalogue::rules()
        .any(|rule| rule.group() == group && rule.fixes.iter().any(|(kind, _)| *kind <= applicability));
    assert_eq!(tested.keys().any(|rule| rule.starts_with(group)), has_such_fixes, "{tested:?}");
}

/// The scalars that are not empty, and the comments.
fn contents(opened: &Opened<'_>) -> Vec<String> {
    let scalars =
        opened.analysis.tree.nodes().filter(|node| !node.is_container() && node.kind() != Kind::Null);
    let values = scalars.map(|node| node.scalar()).filter(|text| !text.is_empty());
    let comments = opened
        .text()
        .split(" note")
        .skip(1)
        .filter_map(|rest| rest.split_once(';'))
        .map(|(number, _)| format!("note{number};"));
    values.map(str::to_owned).chain(comments).collect()
}

fn without(mut all: Vec<String>, taken: &[String]) -> Vec<String> {
    for text in taken {
        all.iter().position(|other| other == text).map(|at| all.swap_remove(at));
    }
    all
}

/// Whether `new` says what `old` said.
fn is_respelling(rule: &str, old: &str, new: &str) -> bool {
    let digits = |text: &str| text.matches(char::is_numeric).collect::<String>();
    let is_slip =
        strsim::osa_distance(&old.to_lowercase(), &new.to_lowercase()) <= 1 && digits(old) == digits(new);
    let instant = |text: &str| text.parse::<jiff::Timestamp>().ok();
    let is_fingerprint = |text: &str| text.starts_with("0x") || text.len() == 28 && text.ends_with('=');
    match rule {
        // A layout is named by its fingerprint, and a type may be written in hex.
        _ if rule.starts_with("jello/") => is_slip || is_fingerprint(old) || is_fingerprint(new),
        // `required` and `$ref` hold the name of the property that is renamed.
        "papinet/camel-case" | "papinet/repeated-context" | "papinet/abbreviation" => true,
        _ => is_slip || instant(old).is_some() && instant(old) == instant(new),
    }
}

fn keeps_every_value(group: &str) {
    for_each_fix(group, Applicability::Unsafe, |finding, fix, before, after| {
        let (old, new) = (contents(before), contents(after));
        let gained = without(new.clone(), &old);
        for lost in without(old, &new) {
            let is_implied = finding.rule.id == "collection/redundant-default"
                && ["1.0", "string", "true", "unrecoverable"].contains(&lost.to_lowercase().as_str());
            assert!(
                is_implied || gained.iter().any(|new| is_respelling(&finding.rule.id, &lost, new)),
                "{} ({}) loses {lost:?} from {}",
                fix.title,
                finding.rule.id,
                before.text()
            );
        }
    });
}

fn keeps_a_check_passing(group: &str) {
    for_each_fix(group, Applicability::Safe, |finding, fix, before, after| {
        // The check passes under `--fail-on`, with the fix's own rule turned down as far as need be.
        let gravest = |opened: &Opened<'_>| {
            let others = opened.findings.iter().filter(|other| other.rule.id != finding.rule.id);
            others.map(|other| other.severity).max().max(Some(Severity::Info))
        };
        assert!(
            gravest(after) <= gravest(before),
            "{} gives {:?} in {}",
            fix.title,
            after.messages(),
            before.text()
        );
    });
}

macro_rules! for_groups {
    ($($group:ident),*) => {
        $(mod $group {
            #[test]
            fn unsafe_fixes_keep_every_value() {
                super::keeps_every_value(stringify!($group));
            }

            #[test]
            fn safe_fixes_keep_a_check_passing() {
                super::keeps_a_check_passing(stringify!($group));
            }
        })*
    };
}

for_groups!(envelope, collection, jello, papinet, ujg, schema);

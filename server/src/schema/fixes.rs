//! The fixes for mistakes against a schema. Each changes what the data says, so none is safe.

use std::sync::Arc;

use jsonschema::{JsonType, JsonTypeSet};
use serde_json::{Number, Value};

use super::problem::{Fault, Problem};
use super::{Options, Schema, View};
use crate::rules::Applicability::{Manual, Unsafe};
use crate::rules::{Applicability, Context, FindingBuilder, Fix, SCHEMA_MEMBER};
use crate::syntax::edit::{self, InsertAt};
use crate::syntax::{Kind, Literal, Node};
use crate::text::nearest::{Guess, guess};
use crate::text::quote::code;

/// More values than this are not searched for a likeness.
const MOST_CANDIDATES: usize = 1000;

/// `value` is the one that `schema` is bound to.
pub fn add(
    finding: FindingBuilder<'_>,
    problem: Problem<'_>,
    schema: &Arc<Schema>,
    value: Node<'_>,
    options: &Options,
) {
    // What looks like a slip may be right under the true schema.
    let weigh = |meant: Guess| Guess { is_slip: meant.is_slip && !options.is_guess, ..meant };
    let remove = |member: Node<'_>| Fix::remove(Manual, member);
    match problem.fault {
        Fault::Type(types) => _ = finding.fix_in(of_value(move |node| requote(node, types))),
        Fault::Enum(allowed) => {
            let meant = meant_text(problem.node, &allowed).map(weigh);
            let requoted = other_spelling(problem.node, &allowed);
            finding
                .fix_in(of_value(move |node| Fix::set_guessed_text(node, meant.as_ref()?)))
                .fix_in(of_value(move |node| requote(node, JsonTypeSet::empty().insert(requoted?))));
        }
        Fault::Unknown { meant, .. } | Fault::Undeclared { meant } => {
            // A team's rule does not know whether another one needs the name.
            let meant = meant
                .map(weigh)
                .map(|meant| Guess { is_slip: meant.is_slip && options.rule.is_none(), ..meant });
            finding.fix(move |member| Fix::rename_to_guess(member, meant.as_ref()?)).fix(remove);
        }
        Fault::InPlaceOf(names) => {
            let mut finding = finding;
            for name in names {
                let meant = Guess { name, is_slip: false };
                finding = finding.fix(move |member| Fix::rename_to_guess(member, &meant));
            }
            finding.fix(remove);
        }
        Fault::Missing { name, stray } => {
            // Beside a misspelling, a placeholder would hide the value that was written.
            let applicability = if stray.is_some() { Manual } else { Unsafe };
            let renaming =
                stray.map(|stray| (stray.key, weigh(Guess { name: name.clone(), is_slip: stray.is_slip })));
            let (schema, value, owner) = (schema.clone(), value.id(), problem.owner);
            let rename = move |object: Node<'_>| {
                let (key, meant) = renaming.as_ref()?;
                Fix::rename_to_guess(object.get(key)?, meant)
            };
            finding.fix(rename).fix(move |object| {
                let view = View::of(&schema, object.tree().node(value), object, None).choosing(owner, object);
                add_missing(&view, object, &name, applicability)
            });
        }
        _ => {}
    }
}

/// A value under a Pact matcher must go on satisfying it, which only a person can see to.
fn of_value(
    build: impl Fn(Node<'_>) -> Option<Fix> + Send + Sync + 'static,
) -> impl for<'t> Fn(&Context<'t>, Node<'t>) -> Option<Fix> + Send + Sync + 'static {
    move |context, node| {
        let fix = build(node)?;
        Some(if context.contracts.is_under_matcher(node.id()) { fix.at_most(Manual) } else { fix })
    }
}

pub fn meant_text(node: Node<'_>, allowed: &[Value]) -> Option<Guess> {
    guess(node.as_str()?, allowed.iter().take(MOST_CANDIDATES).filter_map(Value::as_str))
}

/// The type of the allowed value that differs from this one only by its quotes.
fn other_spelling(node: Node<'_>, allowed: &[Value]) -> Option<JsonType> {
    allowed.iter().take(MOST_CANDIDATES).find_map(|value| match value {
        Value::String(text) if text == node.spelling() => Some(JsonType::String),
        Value::Number(number) if number.to_string() == node.scalar() => Some(JsonType::Number),
        Value::Bool(truth) if truth.to_string() == node.scalar() => Some(JsonType::Boolean),
        _ => None,
    })
}

/// Only where the same characters are a value of the right type: `"007"` is no number.
fn requote(node: Node<'_>, wanted: JsonTypeSet) -> Option<Fix> {
    if node.is_container() {
        return None;
    }
    let text = node.spelling();
    // A value in place of an alias no longer follows its anchor.
    let applicability = if node.is_alias() { Manual } else { Unsafe };
    if matches!(node.kind(), Kind::Number | Kind::Bool) && wanted.contains(JsonType::String) {
        return Fix::new(applicability, "Put it in quotes", edit::replace(node, &Literal::text(text)));
    }
    let is_number = text.trim() == text && text.parse::<Number>().is_ok();
    let is_right_bare = match text {
        "true" | "false" => wanted.contains(JsonType::Boolean),
        _ if text.contains(['.', 'e', 'E']) => is_number && wanted.contains(JsonType::Number),
        _ => is_number && (wanted.contains(JsonType::Number) || wanted.contains(JsonType::Integer)),
    };
    if node.kind() != Kind::String || !is_right_bare {
        return None;
    }
    Fix::new(applicability, "Remove the quotes", edit::replace(node, &Literal::bare(text)))
}

/// Adds a member after the last one that the schema declares before it.
fn add_missing(view: &View<'_>, object: Node<'_>, name: &str, applicability: Applicability) -> Option<Fix> {
    let earlier = view.property_names().take_while(|other| *other != name);
    let previous = earlier.filter_map(|other| object.get(other)).last().or(object.get(SCHEMA_MEMBER));
    let place = match previous {
        Some(previous) if previous.parent() == Some(object) => InsertAt::After(previous),
        None if view.property_names().any(|other| other == name) => InsertAt::Start,
        _ => InsertAt::End,
    };
    let edits = edit::add_member(object, place, name, view.member(name).minimal_value());
    Fix::new(applicability, format!("Add the missing {}", code(name)), edits).map(Fix::placeholder)
}

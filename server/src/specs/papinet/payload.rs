//! The rules on the values of a request or a response.

use super::names::{self, Promise};
use super::rules::*;
use crate::openapi::role::{self, Role};
use crate::rules::Applicability::{Manual, Safe, Unsafe};
use crate::rules::{CompletionContext, Context, Fix, Report, Roles, Rule, Suggestion, Walk};
use crate::syntax::{Kind, Literal, Node};
use crate::text::iso8601::{self, Iso8601};
use crate::text::prose::Prose;
use crate::text::quote::code;
use crate::text::time::{self, Rfc3339};
use crate::text::words::is_uuid;

/// Anything inside a body.
pub const VALUE: Role = Role("a payload value");

pub fn check_body(walk: &mut Walk<'_>, body: Node<'_>) {
    if body.is_array() && body.is_empty() && !body.is_cut_short() {
        walk.report.at_value(
            &EMPTY_COLLECTION,
            body,
            "the body is an empty list; send no body instead, which in a response is status 204",
        );
    }
}

pub fn check_value<'t>(walk: &mut Walk<'t>, value: Node<'t>) {
    if value.is_member() && !value.has_broken_key() {
        let parent = value.parent().and_then(|object| holder(&walk.roles, object));
        names::check(walk, value, parent.map(Node::key), false);
    }
    if !check_emptiness(&mut walk.report, value, value.label()) && value.is_member() {
        check_promise(&mut walk.report, value, value.key());
    }
}

/// The example of a property's schema is a value of that property.
pub fn check_schema_example(walk: &mut Walk<'_>, example: Node<'_>) {
    let schema = example.ancestors().nth(if example.is_member() { 1 } else { 2 });
    match schema.filter(|schema| schema.parent().is_some_and(|map| role::PROPERTIES.is_of(&walk.roles, map)))
    {
        Some(property)
            if !check_emptiness(
                &mut walk.report,
                example,
                format_args!("the example of {}", property.label()),
            ) =>
        {
            check_promise(&mut walk.report, example, property.key())
        }
        Some(_) => {}
        None => check_body(walk, example),
    }
}

/// The property whose value `node` is, or is an element of. A body has none.
pub fn holder<'t>(roles: &Roles, node: Node<'t>) -> Option<Node<'t>> {
    node.ancestors().take_while(|node| VALUE.is_of(roles, *node)).find(|node| node.is_member())
}

pub fn suggest_values(_: &Context<'_>, spot: &CompletionContext<'_>) -> Vec<Suggestion> {
    let label =
        |promise| if matches!(promise, Promise::Id | Promise::Reference) { "new UUID" } else { "now" };
    names::promise(spot.key)
        .map(|promise| Suggestion::value(label(promise), sample(promise)).showing_value())
        .into_iter()
        .collect()
}

pub fn suggest_members(_: &Context<'_>, _: &CompletionContext<'_>) -> Vec<Suggestion> {
    let suggest =
        |(name, promise)| Suggestion::member(name, sample(promise)).doc(Prose::of(meaning(promise)));
    [("id", Promise::Id), ("timestamp", Promise::Timestamp)].map(suggest).into()
}

pub fn hover(context: &Context<'_>, value: Node<'_>) -> Option<Prose> {
    let promise = names::promise(value.key()).filter(|_| VALUE.is_of(context.roles, value))?;
    Some(Prose::titled(value.label(), "a string").paragraph(meaning(promise)))
}

pub fn meaning(promise: Promise) -> &'static str {
    match promise {
        Promise::Id => "Rule 9: the resource's own UUID. Rule 5: a response always includes it.",
        Promise::Reference => {
            "Rule 9: the UUID of the resource that the name tells. Rule 6: its details are looked up, not copied."
        }
        Promise::Timestamp => "Rule 10: an instant in UTC, ending in `Z`.",
        Promise::DateTime => {
            "Rule 10: a local ISO 8601 date, date and time, or interval, best without a zone."
        }
    }
}

fn sample(promise: Promise) -> Literal {
    match promise {
        Promise::Id | Promise::Reference => Literal::text(uuid::Uuid::new_v4()),
        Promise::Timestamp => Literal::Text(time::now()),
        Promise::DateTime => Literal::text(time::now().trim_end_matches('Z')),
    }
}

/// Returns whether the value says nothing.
fn check_emptiness(report: &mut Report<'_>, value: Node<'_>, label: impl std::fmt::Display) -> bool {
    let (rule, what): (&'static Rule, &str) = match value.kind() {
        Kind::Null => (&NULL_VALUE, "`null`"),
        Kind::String if value.scalar().is_empty() => (&EMPTY_STRING, "an empty string"),
        Kind::Array if value.is_empty() && !value.is_cut_short() => (&EMPTY_ARRAY, "an empty array"),
        _ => return false,
    };
    report.at_value(rule, value, format!("{label} is {what}; with nothing to say, leave it out")).fix_in(
        |context, value| {
            Fix::remove(if context.contracts.requires(value.id()) { Manual } else { Unsafe }, value)
        },
    );
    true
}

fn check_promise(report: &mut Report<'_>, value: Node<'_>, name: &str) {
    let Some(promise) = names::promise(name).filter(|_| !value.is_broken()) else { return };
    if value.is_array() && promise != Promise::Id {
        let is_judged = |element: &Node<'_>| {
            !element.is_container() && element.kind() != Kind::Null && !element.scalar().is_empty()
        };
        return value.elements().filter(is_judged).for_each(|element| check_promise(report, element, name));
    }
    let text = value.as_str().unwrap_or_default();
    let mut refuse = |rule: &'static Rule, advice: &str, mended: Option<String>| {
        let finding = report.at_value(rule, value, format!("{} is {}; {advice}", code(name), value.shown()));
        if let Some(text) = mended {
            finding.fix_in(move |context, value| {
                let is_pinned =
                    context.contracts.pins_spelling(value.id()) || value.holds_aliased() || value.is_alias();
                Fix::set_text(if is_pinned { Manual } else { Safe }, value, &text)
            });
        }
    };
    match promise {
        Promise::Id if !is_uuid(text) => refuse(&ID_UUID, "it must be a UUID", None),
        Promise::Reference if !is_uuid(text) && !matches!(value.kind(), Kind::Bool | Kind::Object) => {
            refuse(&REFERENCE_UUID, "a reference should be the other resource's UUID", None);
        }
        Promise::Timestamp => match Rfc3339::parse(text) {
            Some(time) if time.zone == "Z" => {}
            Some(time) => refuse(&TIMESTAMP, "it must be in UTC, ending in `Z`", time.in_utc()),
            None if text.ends_with('Z')
                && iso8601::parse(text) == Some(Iso8601::Point { has_time: true, has_zone: true }) => {}
            None => refuse(&TIMESTAMP, "it must be a real UTC time such as `\"2026-03-14T09:30:00Z\"`", None),
        },
        Promise::DateTime => match iso8601::parse(text) {
            None if iso8601::parse(text.trim()).is_some() => {
                refuse(&DATE_TIME, "remove the space around it", None)
            }
            None => refuse(
                &DATE_TIME,
                "it must be an ISO 8601 date, date and time, or interval such as `\"2026-03-14T08:00\"`",
                None,
            ),
            Some(Iso8601::Duration) => {
                refuse(&DATE_TIME, "a duration needs a start or an end, as in `\"2026-03-14/P2D\"`", None)
            }
            Some(Iso8601::Interval { is_reversed: true, .. }) => {
                refuse(&DATE_TIME, "the interval ends before it starts", None)
            }
            Some(Iso8601::Interval { has_zone: true, .. } | Iso8601::Point { has_zone: true, .. }) => {
                refuse(&DATE_TIME_ZONE, "a local time is best written without a zone", None);
            }
            Some(_) => {}
        },
        _ => {}
    }
}

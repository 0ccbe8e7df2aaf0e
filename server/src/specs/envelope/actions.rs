//! The actions block, and how it agrees with the permissions.

use super::meta::FLAG;
use super::rules::{ACTION_ENABLED, ACTION_NAME, UNKNOWN_PERMISSION};
use super::sibling_block;
use crate::rules::Applicability::Unsafe;
use crate::rules::{CompletionContext, Context, Fix, Suggestion, Walk};
use crate::syntax::edit::{self, InsertAt};
use crate::syntax::{Literal, Node};
use crate::text::nearest::did_you_mean;
use crate::text::prose::Prose;
use crate::text::quote::code;
use crate::text::words;

pub fn check(walk: &mut Walk<'_>, action: Node<'_>) {
    if let Some(name) = action
        .get("name")
        .filter(|name| !name.is_broken() && name.as_str().is_some_and(|name| name != action.key()))
    {
        let message = format!("`name` is {}, but the action's key is {}", name.shown(), action.label());
        walk.report.at_value(&ACTION_NAME, name, message);
    }
    let (Some(requires), Some(envelope)) = (action.get("requires"), action.ancestors().nth(2)) else {
        return;
    };
    let permissions = permissions_of(action);
    let mut denied = None;
    for required in requires.elements().filter(|element| element.as_str().is_some() && !element.is_broken()) {
        let name = required.scalar();
        walk.symbols.add(FLAG.key(name).within(envelope).used(required, required.inner_span()));
        denied = denied
            .or(permissions.and_then(|flags| flags.get(name)).filter(|flag| flag.as_bool() == Some(false)));
        if permissions.is_some_and(|flags| flags.lacks(name)) {
            let meant = did_you_mean(name, permissions.into_iter().flat_map(Node::members).map(Node::key));
            let message = format!("`meta.permissions` has no flag {}{meant}", code(name));
            walk.report
                .at_value(&UNKNOWN_PERMISSION, required, message)
                .fix_in(change_to_nearest)
                .fix(add_flag);
        }
    }
    if let Some(flag) = denied {
        check_disabled(walk, action, flag);
    }
}

pub fn is_disabled(action: Node<'_>) -> bool {
    action.get("enabled").and_then(Node::as_bool) == Some(false)
}

pub fn name_from_key(action: Option<Node<'_>>) -> Literal {
    Literal::text(action.map(Node::key).filter(|key| !["", "actions"].contains(key)).unwrap_or("action"))
}

pub fn suggest(_: &Context<'_>, spot: &CompletionContext<'_>) -> Vec<Suggestion> {
    let field = |name: &str| {
        spot.container.sibling("identity")?.get(name).filter(|field| !field.is_container()).map(Node::scalar)
    };
    let href =
        format!("/{}/{}", words::plural(field("type").unwrap_or("resource")), field("id").unwrap_or("1"));
    let suggest = |(name, method): (&str, &str)| {
        let fields = [("name", name), ("method", method), ("href", &href)]
            .map(|(key, text)| (key, Literal::text(text)));
        Suggestion::member(name, Literal::object(fields)).detail(format!("{method} {href}"))
    };
    [("view", "GET"), ("update", "PATCH"), ("replace", "PUT"), ("delete", "DELETE")].map(suggest).into()
}

pub fn suggest_flags(_: &Context<'_>, spot: &CompletionContext<'_>) -> Vec<Suggestion> {
    let others = spot.container.elements().filter(|element| element.index() != Some(spot.index));
    let listed: rustc_hash::FxHashSet<&str> = others.filter_map(Node::as_str).collect();
    let flags = spot.container.parent().and_then(permissions_of).into_iter().flat_map(Node::members);
    flags
        .filter(|flag| !listed.contains(flag.key()))
        .map(|flag| Suggestion::text(flag.key()).detail(verdict(flag)))
        .collect()
}

pub fn hover_flag(_: &Context<'_>, required: Node<'_>) -> Option<Prose> {
    let flag = permissions_of(required.ancestors().nth(2)?)?.get(required.as_str()?)?;
    Some(Prose::titled(flag.label(), format!("{} in `meta.permissions`", verdict(flag))))
}

fn check_disabled(walk: &mut Walk<'_>, action: Node<'_>, denied: Node<'_>) {
    let message = format!(
        "{} requires {}, which is `false`; it must have `\"enabled\": false`",
        action.label(),
        denied.label()
    );
    let disable = |action: Node<'_>| {
        Fix::new(
            Unsafe,
            "Set `enabled` to `false`",
            edit::set_member(action, InsertAt::End, "enabled", Literal::bare(false)),
        )
    };
    let draft = match action.get("enabled") {
        Some(enabled) if enabled.as_bool() == Some(true) => walk
            .report
            .at_value(&ACTION_ENABLED, enabled, message)
            .fix(move |enabled| disable(enabled.parent()?)),
        None if action.lacks("enabled") => walk.report.at_key(&ACTION_ENABLED, action, message).fix(disable),
        _ => return,
    };
    draft.related(denied.key_span(), "denied here");
}

fn permissions_of(action: Node<'_>) -> Option<Node<'_>> {
    sibling_block(action, "meta")?.get("permissions").filter(|permissions| permissions.is_object())
}

fn verdict(flag: Node<'_>) -> &'static str {
    if flag.as_bool() == Some(true) { "granted" } else { "denied" }
}

fn change_to_nearest(context: &Context<'_>, required: Node<'_>) -> Option<Fix> {
    let key = FLAG.key(required.scalar()).within(required.ancestors().nth(4)?);
    Fix::set_guessed_text(required, &context.symbols.nearest(key)?)
}

fn add_flag(required: Node<'_>) -> Option<Fix> {
    let (action, name) = (required.ancestors().nth(2)?, required.scalar());
    let edits =
        edit::add_member(permissions_of(action)?, InsertAt::End, name, Literal::bare(!is_disabled(action)));
    Fix::new(Unsafe, format!("Add {} to `meta.permissions`", code(name)), edits)
}

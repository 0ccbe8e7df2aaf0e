//! The actions block, and how it agrees with the permissions.

use std::cell::RefCell;

use rustc_hash::{FxHashMap, FxHashSet};

use super::meta::{FLAG, flags_of};
use super::rules::{ACTION_DENIED, ACTION_ENABLED, ACTION_NAME, UNKNOWN_PERMISSION};
use super::shapes::METHOD;
use super::sibling_block;
use crate::rules::Applicability::{self, Manual, Unsafe};
use crate::rules::{CompletionContext, Context, Fix, Suggestion, Walk};
use crate::syntax::edit::{self, InsertAt};
use crate::syntax::{Literal, Node, NodeId};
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
        return check_by_name(walk, action);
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
                .fix_in(add_flag);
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

/// All usual methods, with the one that the action's key suggests first.
pub fn method_from_key(action: Option<Node<'_>>) -> Literal {
    let verb = action.and_then(|action| words::split(action.key()).next()).unwrap_or_default().to_lowercase();
    let likeliest = match verb.as_str() {
        "delete" | "remove" | "destroy" => "DELETE",
        "update" | "edit" | "patch" | "rename" => "PATCH",
        "replace" | "put" => "PUT",
        "view" | "get" | "read" | "show" | "list" | "search" | "download" | "self" | "actions" | "" => "GET",
        _ => "POST",
    };
    let usual = METHOD.allowed.iter().flat_map(|allowed| allowed.values).map(|(method, _)| *method);
    Literal::choice(std::iter::once(likeliest).chain(usual.filter(|method| *method != likeliest)))
}

pub fn suggest(_: &Context<'_>, spot: &CompletionContext<'_>) -> Vec<Suggestion> {
    let field = |name: &str| {
        spot.container.sibling("identity")?.get(name).filter(|field| !field.is_container()).map(Node::scalar)
    };
    let href =
        format!("/{}/{}", words::plural(field("type").unwrap_or("resource")), field("id").unwrap_or("1"));
    let suggest = |(name, method): (&str, &str)| {
        let fields = [
            ("name", Literal::text(name).fixed()),
            ("method", Literal::text(method).fixed()),
            ("href", Literal::text(&href)),
        ];
        Suggestion::member(name, Literal::object(fields)).detail(format!("{method} {href}"))
    };
    [("view", "GET"), ("update", "PATCH"), ("replace", "PUT"), ("delete", "DELETE")].map(suggest).into()
}

pub fn suggest_flags(_: &Context<'_>, spot: &CompletionContext<'_>) -> Vec<Suggestion> {
    let others = spot.container.elements().filter(|element| element.index() != Some(spot.index));
    let listed: FxHashSet<&str> = others.filter_map(Node::as_str).collect();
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
    let finding = match action.get("enabled") {
        // Either this or the flag is wrong.
        Some(enabled) if enabled.as_bool() == Some(true) => walk
            .report
            .at_value(&ACTION_ENABLED, enabled, message)
            .fix(|enabled| disable(Manual, enabled.parent()?)),
        None if action.lacks("enabled") && !has_unknown_switch(action) => {
            walk.report.at_key(&ACTION_ENABLED, action, message).fix(|action| disable(Unsafe, action))
        }
        None if action.lacks("enabled") => {
            walk.report.at_key(&ACTION_ENABLED, action, message).fix(|action| disable(Manual, action))
        }
        _ => return,
    };
    finding.related(denied.key_span(), "denied here");
}

/// Whether some Boolean, such as `isEnabled` or `disabled`, may be meant for `enabled`.
fn has_unknown_switch(action: Node<'_>) -> bool {
    action.members().any(|member| member.as_bool().is_some())
}

/// Without `requires`, only its name ties an action to a flag.
fn check_by_name(walk: &mut Walk<'_>, action: Node<'_>) {
    let is_enabled =
        action.get("enabled").map_or(action.lacks("enabled"), |enabled| enabled.as_bool() == Some(true));
    let Some(permissions) = permissions_of(action).filter(|flags| is_enabled && !flags.is_empty()) else {
        return;
    };
    let camel_case = words::lower_camel_case(&format!("can {}", action.key()));
    let flag = permissions.get(&camel_case).or_else(|| permissions.get(&format!("can_{}", action.key())));
    let Some(denied) = flag.filter(|flag| flag.as_bool() == Some(false) && action.lacks("requires")) else {
        return;
    };
    let message = format!(
        "{} is enabled although {} is `false`; if that flag governs it, it must have `\"enabled\": false`",
        action.label(),
        denied.label()
    );
    walk.report
        .at_key(&ACTION_DENIED, action, message)
        .related(denied.key_span(), "denied here")
        .fix(|action| disable(Manual, action));
}

fn disable(applicability: Applicability, action: Node<'_>) -> Option<Fix> {
    let edits = edit::set_member(action, InsertAt::End, "enabled", Literal::bare(false));
    Fix::new(applicability, "Set `enabled` to `false`", edits)
}

fn permissions_of(action: Node<'_>) -> Option<Node<'_>> {
    sibling_block(action, "meta")?.get("permissions").filter(|permissions| permissions.is_object())
}

fn verdict(flag: Node<'_>) -> &'static str {
    if flag.as_bool() == Some(true) { "granted" } else { "denied" }
}

fn change_to_nearest(context: &Context<'_>, required: Node<'_>) -> Option<Fix> {
    let key = FLAG.key(required.scalar()).within(required.ancestors().nth(4)?);
    let meant = context.symbols.nearest(key)?;
    // One letter parts `canExit` from `canEdit`, and the wrong flag grants the wrong thing.
    Some(
        Fix::set_guessed_text(required, &meant)?
            .manual_if(!meant.name.eq_ignore_ascii_case(required.scalar())),
    )
}

/// For each `actions` block, the flags that an enabled action requires.
#[derive(Default)]
struct GrantedFlags(RefCell<FxHashMap<NodeId, FxHashSet<String>>>);

fn add_flag(context: &Context<'_>, required: Node<'_>) -> Option<Fix> {
    let (action, name) = (required.ancestors().nth(2)?, required.scalar());
    // A denial would disable the other actions that require the flag.
    let granted = context.once(GrantedFlags::default)?;
    let mut granted = granted.0.borrow_mut();
    let actions = action.parent()?;
    let flags = granted.entry(actions.id()).or_insert_with(|| {
        flags_of(Some(actions)).into_iter().filter(|flag| flag.1).map(|flag| flag.0.to_owned()).collect()
    });
    let is_granted = flags.contains(name);
    let edits = edit::add_member(permissions_of(action)?, InsertAt::End, name, Literal::bare(is_granted));
    Fix::new(Manual, format!("Add {} to `meta.permissions` as `{is_granted}`", code(name)), edits)
}

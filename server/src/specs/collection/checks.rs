//! The checks of a collection as a whole, and of single values.

use super::rules::{ERROR_CODE, MISSING_WRAPPER, REDUNDANT_DEFAULT, URI};
use super::{WRAPPER, field_types, templates};
use crate::rules::Applicability::{Safe, Unsafe};
use crate::rules::{Fix, Member, SCHEMA_MEMBER, Walk};
use crate::syntax::{Kind, Literal, Node, edit};
use crate::text::quote::code;

pub fn check_bare<'t>(walk: &mut Walk<'t>, root: Node<'t>) {
    if root.lacks(WRAPPER) {
        walk.report
            .at_value(&MISSING_WRAPPER, root, "the content must stand inside `compactcollection`")
            .fix(|root| {
                let wrapped =
                    Literal::wrapping(root, SCHEMA_MEMBER, |content| vec![(WRAPPER.to_owned(), content)])?;
                Fix::new(Unsafe, "Wrap in `compactcollection`", edit::replace(root, &wrapped))
            });
    }
    check_collection(walk, root);
}

pub fn check_collection<'t>(walk: &mut Walk<'t>, collection: Node<'t>) {
    check_defaults(walk, collection);
    templates::check_uses(walk, collection);
}

pub fn check_defaults(walk: &mut Walk<'_>, object: Node<'_>) {
    let members = walk.roles.of(object).map_or(&[][..], |shape| shape.members);
    for declared in members.iter().filter(|declared| declared.default.is_some()) {
        let written = object.get(declared.name).or_else(|| object.get(declared.alias?));
        if let Some(member) =
            written.filter(|member| is_default(*member, declared) && stands_alone(*member, object, declared))
        {
            let message = format!(
                "{} only repeats its default, {}",
                member.label(),
                code(declared.default.unwrap_or_default())
            );
            walk.report.at_key(&REDUNDANT_DEFAULT, member, message).fix(|member| Fix::remove(Safe, member));
        }
    }
}

pub fn check_uri(walk: &mut Walk<'_>, href: Node<'_>) {
    let text = href.scalar();
    if field_types::is_uri(text) {
        return;
    }
    let is_reserved = |c: char| c.is_ascii_alphanumeric() || "-._~:/?#[]@!$&'()*+,;=%".contains(c);
    let advice = match text.chars().find(|c| !is_reserved(*c)) {
        Some(' ') => "write a space as `%20`".to_owned(),
        Some(other) => format!("{} must be percent-encoded", code(other.encode_utf8(&mut [0; 4]))),
        None if text.contains(['[', ']']) => "write `[` as `%5B` and `]` as `%5D`".to_owned(),
        None => "check its scheme, its host and each `%`".to_owned(),
    };
    walk.report.at_value(&URI, href, format!("{} is not a URI reference; {advice}", href.shown()));
}

pub fn check_status(walk: &mut Walk<'_>, status: Node<'_>) {
    if !status.scalar().parse().is_ok_and(|status: u16| (100..=599).contains(&status)) {
        walk.report.at_value(
            &ERROR_CODE,
            status,
            format!("`code` is {}; it must be an HTTP status from 100 to 599", status.shown()),
        );
    }
}

/// Without it, a twin or a YAML merge would give the value instead of the default.
fn stands_alone(member: Node<'_>, object: Node<'_>, declared: &Member) -> bool {
    let is_rival =
        |other: Node<'_>| [Some(declared.name), declared.alias, Some("<<")].contains(&Some(other.key()));
    member.parent() == Some(object)
        && object.written_children().all(|other| other == member || !is_rival(other))
}

fn is_default(member: Node<'_>, declared: &Member) -> bool {
    let default = declared.default.unwrap_or_default();
    let ignores_case = declared.shape.allowed.is_some_and(|allowed| allowed.ignores_case);
    match (member.kind(), default.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'))) {
        _ if member.is_broken() || member.is_cut_short() => false,
        (Kind::String, Some(text)) => {
            member.scalar() == text || ignores_case && member.scalar().eq_ignore_ascii_case(text)
        }
        (Kind::Array, _) => default == "[]" && member.is_empty() && !edit::has_comments(member),
        (Kind::Bool | Kind::Null, _) => member.scalar() == default,
        _ => false,
    }
}

//! The checks and changes that concern one object or value.

use super::objects::BUNDLE_TYPE;
use super::rules::{EXTENSION_NAMESPACE, EXTENSION_RESERVED_NAME, TIMESTAMP, UNKNOWN_MEMBER};
use super::shapes::RESERVED;
use crate::rules::Applicability::Unsafe;
use crate::rules::{Context, Fix, SCHEMA_MEMBER, Walk};
use crate::syntax::{Literal, Node, edit};
use crate::text::time::Rfc3339;

pub fn check_strictly(walk: &mut Walk<'_>, object: Node<'_>) {
    if walk.report.level(&UNKNOWN_MEMBER).is_none() {
        return;
    }
    let is_known = |key: &str| {
        RESERVED.contains(&key)
            || matches!(key, "items" | "journeyRef")
            || key == SCHEMA_MEMBER && object.is_root()
    };
    for member in object.members().filter(|member| !member.has_broken_key() && !is_known(member.key())) {
        let message = format!(
            "{} is not part of the wire format; in strict mode it belongs in `extensions`",
            member.label()
        );
        walk.report.at_key(&UNKNOWN_MEMBER, member, message);
    }
}

pub fn check_time(walk: &mut Walk<'_>, node: Node<'_>) {
    let (advice, mended) = match Rfc3339::parse(node.scalar()) {
        Some(time) if !time.zone.is_empty() => return,
        Some(_) => ("it must end in `Z` or an offset", Some(format!("{}Z", node.scalar()))),
        None => ("it must be a real date and time such as `\"2026-03-14T09:30:00Z\"`", None),
    };
    walk.report
        .at_value(&TIMESTAMP, node, format!("{} is {}; {advice}", node.label(), node.shown()))
        .fix_to(Unsafe, mended);
}

pub fn check_extensions(walk: &mut Walk<'_>, extensions: Node<'_>) {
    for extension in extensions.members().filter(|member| !member.is_broken()) {
        if RESERVED.contains(&extension.key()) {
            let message = format!(
                "{} is a reserved key, so it must not name an extension; put it under a name such as `com.example.tool`",
                extension.label()
            );
            walk.report.at_key(&EXTENSION_RESERVED_NAME, extension, message);
        } else {
            check_namespace(walk, extension);
        }
    }
}

pub fn check_namespaces(walk: &mut Walk<'_>, extensions: Node<'_>) {
    extensions
        .members()
        .filter(|member| !member.is_broken())
        .for_each(|member| check_namespace(walk, member));
}

pub fn quote_number(node: Node<'_>) -> Option<Fix> {
    // What links to a numeric id, here or in another file, is a number too and would stay one.
    let text = node.as_number().map(|_| node.spelling())?;
    Some(Fix::set_text(Unsafe, node, text)?.manual_if(matches!(node.key(), "id" | "@id")))
}

pub fn wrap_list(root: Node<'_>) -> Option<Fix> {
    let bundle = Literal::Object(bundle_of(edit::lift(root)?));
    Fix::new(Unsafe, "Wrap in a bundle", edit::replace(root, &bundle).filter(|_| root.is_array()))
}

pub fn wrap_object(_: &Context<'_>, root: Node<'_>) -> Vec<Fix> {
    let bundle = root.get_str("type").and_then(|_| {
        Literal::wrapping(root, SCHEMA_MEMBER, |object| bundle_of(Literal::List(vec![object])))
    });
    bundle
        .and_then(|bundle| Fix::new(Unsafe, "Wrap in a bundle", edit::replace(root, &bundle)))
        .into_iter()
        .collect()
}

fn bundle_of(items: Literal) -> Vec<(String, Literal)> {
    vec![("type".to_owned(), Literal::text(BUNDLE_TYPE)), ("items".to_owned(), items)]
}

fn check_namespace(walk: &mut Walk<'_>, extension: Node<'_>) {
    if !is_namespaced(extension.key()) {
        let message = format!(
            "{} could collide with another tool's extension; use a name such as `com.example.tool`, or an IRI",
            extension.label()
        );
        walk.report.at_key(&EXTENSION_NAMESPACE, extension, message);
    }
}

fn is_namespaced(name: &str) -> bool {
    let is_reverse_dns = || {
        let domain = name.split(['/', '#']).next().unwrap_or(name);
        let is_label = |label: &str| {
            !label.is_empty() && label.chars().all(|c| c.is_alphanumeric() || matches!(c, '-' | '_'))
        };
        domain.contains('.') && domain.split('.').all(is_label)
    };
    is_reverse_dns() || fluent_uri::Iri::parse(name).is_ok()
}

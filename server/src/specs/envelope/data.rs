//! The data block: plain attributes, and nothing that belongs in another block.

use super::rules::{DATA_ID, DATA_LONG_LIST, DATA_RELATIONSHIP, DATA_SHAPE, DATA_UI_FIELD};
use super::sibling_block;
use crate::rules::Applicability::Unsafe;
use crate::rules::{Fix, Report, Types, Walk};
use crate::syntax::edit::{self, InsertAt};
use crate::syntax::{Kind, Literal, Node};
use crate::text::quote::code;
use crate::text::words;

const LONGEST_LIST: usize = 50;
const ID_WORDS: [&str; 7] = ["id", "ids", "uuid", "uuids", "guid", "guids", "fk"];
const UI_FIRST_WORDS: [&str; 3] = ["css", "ui", "tooltip"];
const UI_NAMES: [&str; 12] = [
    "className",
    "htmlClass",
    "iconClass",
    "isExpanded",
    "isCollapsed",
    "isSelected",
    "isHovered",
    "isFocused",
    "isHighlighted",
    "tabIndex",
    "zIndex",
    "buttonLabel",
];

pub fn check(walk: &mut Walk<'_>, data: Node<'_>) {
    for attribute in data.members().filter(|member| !member.is_broken() && !member.is_cut_short()) {
        check_attribute(&mut walk.report, attribute);
    }
}

/// Moves a member of the envelope itself into `data`.
pub fn move_here(member: Node<'_>) -> Option<Fix> {
    move_into(member, member.sibling("data")?)
}

pub fn move_from_identity(member: Node<'_>) -> Option<Fix> {
    move_into(member, sibling_block(member, "data")?)
}

fn check_attribute(report: &mut Report<'_>, attribute: Node<'_>) {
    let (name, label) = (attribute.key(), attribute.label());
    if is_relationship(attribute) || attribute.elements().any(is_relationship) {
        let message = format!("{label} links to another object; it belongs in `related`");
        report
            .at_key(&DATA_RELATIONSHIP, attribute, message)
            .fix(|node| move_into(node, sibling_block(node, "related")?));
    } else if attribute.kind() != Kind::Bool && is_id_name(name) {
        let advice = if stem(name).is_empty() {
            "the object's own id belongs in `identity`"
        } else {
            "make it a reference in `related`"
        };
        report
            .at_key(&DATA_ID, attribute, format!("{label} names an id, which `data` must not hold; {advice}"))
            .fix(make_reference);
    } else if attribute.kind() == Kind::Null {
        report.at_value(
            &DATA_SHAPE,
            attribute,
            format!("{label} is `null`; give it a value or leave it out"),
        );
    } else if attribute.is_object() {
        report.at_key(
            &DATA_SHAPE,
            attribute,
            format!("{label} is an object; flatten it, unless it is a computed summary"),
        );
    } else if let Some(nested) = attribute.elements().find(|element| element.is_container()) {
        report.at_key(
            &DATA_SHAPE,
            attribute,
            format!("{label} holds {}; a list in `data` should hold scalars", nested.shown()),
        );
    } else if attribute.elements().nth(LONGEST_LIST).is_some() {
        let count = attribute.elements().count();
        report.at_key(
            &DATA_LONG_LIST,
            attribute,
            format!("{label} has {count} elements; a list in `data` should be short"),
        );
    } else if is_ui_name(name) {
        report.at_key(
            &DATA_UI_FIELD,
            attribute,
            format!("{label} looks like presentation; leave that to the client"),
        );
    }
}

fn is_relationship(node: Node<'_>) -> bool {
    node.is_object()
        && (node.contains("id") && node.contains("type") || super::recognise_object(node).is_some())
}

fn is_id_name(name: &str) -> bool {
    let could_be = name.ends_with(['d', 'D', 's', 'S', 'k', 'K']);
    could_be && ID_WORDS.iter().any(|word| word.eq_ignore_ascii_case(words::last(name)))
}

fn is_ui_name(name: &str) -> bool {
    let letters =
        || name.bytes().filter(|byte| !matches!(byte, b'_' | b'-')).map(|byte| byte.to_ascii_lowercase());
    let starts_with =
        |word: &&str| name.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word));
    UI_FIRST_WORDS.iter().any(|word| {
        starts_with(word) && words::split(name).next().is_some_and(|first| first.len() == word.len())
    }) || UI_NAMES.iter().any(|known| letters().eq(known.bytes().map(|byte| byte.to_ascii_lowercase())))
}

/// The name without its last word: `gardener` for `gardener_id`.
fn stem(name: &str) -> &str {
    let last = words::ranges(name).last().unwrap_or_default();
    name[..last.start].trim_end_matches(|c: char| !c.is_alphanumeric())
}

fn move_into(member: Node<'_>, block: Node<'_>) -> Option<Fix> {
    Fix::new(
        Unsafe,
        format!("Move {} into {}", member.label(), block.label()),
        edit::move_member(member, block),
    )
}

fn make_reference(attribute: Node<'_>) -> Option<Fix> {
    let stem = Some(stem(attribute.key())).filter(|stem| !stem.is_empty())?;
    let reference = |id: Node<'_>| {
        let is_id = Types::NON_EMPTY_STRING.or(Types::INTEGER).accepts(id) && !id.is_broken();
        is_id.then(|| Literal::object([("id", Literal::source_of(id)), ("type", Literal::text(stem))]))
    };
    let (name, value) = match attribute.is_array() {
        true => {
            (words::plural(stem), Literal::List(attribute.elements().map(reference).collect::<Option<_>>()?))
        }
        false => (stem.to_owned(), reference(attribute)?),
    };
    let addition = edit::add_member(sibling_block(attribute, "related")?, InsertAt::End, &name, value);
    let edits = edit::all([edit::remove(attribute), addition]).filter(|_| !edit::has_comments(attribute));
    Fix::new(Unsafe, format!("Move into `related` as {}", code(&name)), edits)
}

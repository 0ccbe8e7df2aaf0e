//! The data block: plain attributes, and nothing that belongs in another block.

use super::rules::{DATA_ID, DATA_LONG_LIST, DATA_RELATIONSHIP, DATA_SHAPE, DATA_UI_FIELD};
use super::sibling_block;
use crate::rules::Applicability::{Manual, Unsafe};
use crate::rules::{Fix, Report, Types, Walk};
use crate::syntax::edit::{self, InsertAt};
use crate::syntax::{Kind, Literal, Node};
use crate::text::quote::code;
use crate::text::words;

const LONGEST_LIST: usize = 50;
const ID_WORDS: [&str; 7] = ["id", "ids", "uuid", "uuids", "guid", "guids", "fk"];
/// After `id_`, these words make an attribute of an identity document or a format.
const ABOUT_IDS: [&str; 12] = [
    "card", "document", "expiry", "format", "length", "number", "photo", "prefix", "scheme", "token", "type",
    "verified",
];
/// Before `Id`, these words say what kind of id it is rather than whose.
const KINDS_OF_ID: [&str; 14] = [
    "correlation",
    "external",
    "global",
    "internal",
    "legacy",
    "local",
    "national",
    "old",
    "public",
    "request",
    "tax",
    "trace",
    "unique",
    "vat",
];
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
    for attribute in data.members().filter(|member| !member.has_broken_key() && !member.is_cut_short()) {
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
    } else if has_id(attribute) || attribute.elements().any(has_id) {
        let message = format!("{label} holds an `id`, so it is a foreign key; it belongs in `related`");
        report
            .at_key(&DATA_ID, attribute, message)
            .fix(|node| move_into(node, sibling_block(node, "related")?));
    } else if let Some(stem) = id_stem(name).filter(|_| attribute.kind() != Kind::Bool) {
        let advice = if stem.is_empty() {
            "the object's own id belongs in `identity`"
        } else {
            "make it a reference in `related`"
        };
        report
            .at_key(&DATA_ID, attribute, format!("{label} names an id, which `data` must not hold; {advice}"))
            .fix(make_reference);
    } else if attribute.kind() == Kind::Null && !attribute.is_broken() {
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

fn has_id(node: Node<'_>) -> bool {
    node.get("id").is_some_and(is_id)
}

fn is_id(node: Node<'_>) -> bool {
    Types::NON_EMPTY_STRING.or(Types::INTEGER).accepts(node) && !node.is_broken()
}

/// If `name` is that of an id, whose: `gardener` for `gardenerId`, `id_gardener` and `fk_gardener_id`.
fn id_stem(name: &str) -> Option<&str> {
    let could_be = name.ends_with(['d', 'D', 's', 'S', 'k', 'K']) || name.starts_with(['i', 'I', 'f', 'F']);
    if !could_be {
        return None;
    }
    let trimmed = |text| str::trim_matches(text, |c: char| !c.is_alphanumeric());
    let last = words::ranges(name).last()?;
    let has_suffix = is_among(&name[last.clone()], &ID_WORDS);
    let stem = trimmed(if has_suffix { &name[..last.start] } else { name });
    let (first, rest) = stem.split_at(words::ranges(stem).next().map_or(0, |word| word.end));
    // `idCard` is an attribute; only databases write `id_user`.
    let has_prefix = first.eq_ignore_ascii_case("fk")
        || first.eq_ignore_ascii_case("id")
            && rest.starts_with('_')
            && !words::split(rest).any(|word| is_among(word, &ABOUT_IDS));
    if has_prefix { Some(trimmed(rest)) } else { has_suffix.then_some(stem) }
}

fn is_among(word: &str, words: &[&str]) -> bool {
    words.iter().any(|known| known.eq_ignore_ascii_case(word))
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

fn move_into(member: Node<'_>, block: Node<'_>) -> Option<Fix> {
    let title = format!("Move {} into {}", member.label(), block.label());
    Some(Fix::new(Unsafe, title, edit::move_member(member, block))?.moving(member))
}

fn make_reference(attribute: Node<'_>) -> Option<Fix> {
    let stem = id_stem(attribute.key()).filter(|stem| !stem.is_empty())?;
    let stem =
        if stem.starts_with(char::is_uppercase) { words::lower_camel_case(stem) } else { stem.to_owned() };
    // `ownerType` beside `ownerId` says what the owner is.
    let stated = [format!("{stem}Type"), format!("{stem}_type")]
        .into_iter()
        .find_map(|key| attribute.sibling(&key)?.as_str());
    let type_name = stated.filter(|stated| !stated.is_empty()).unwrap_or(&stem);
    let reference = |id: Node<'_>| {
        is_id(id)
            .then(|| Literal::object([("id", Literal::source_of(id)), ("type", Literal::text(type_name))]))
    };
    let (name, value) = match attribute.is_array() {
        true => {
            let references = attribute.elements().map(reference).collect::<Option<_>>()?;
            (words::plural(&words::singular(&stem)), Literal::List(references))
        }
        false => (stem.clone(), reference(attribute)?),
    };
    let is_own =
        sibling_block(attribute, "identity").and_then(|identity| identity.get_str("type")) == Some(&stem);
    let applicability = if is_own || is_among(words::last(&stem), &KINDS_OF_ID) { Manual } else { Unsafe };
    let addition = edit::add_member(sibling_block(attribute, "related")?, InsertAt::End, &name, value);
    let edits = edit::all([edit::remove(attribute), addition]).filter(|_| !edit::has_comments(attribute));
    Some(Fix::new(applicability, format!("Move into `related` as {}", code(&name)), edits)?.moving(attribute))
}

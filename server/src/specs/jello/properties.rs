//! The checks of a layout: its entries, their types and order, and its key.

use rustc_hash::FxHashMap;

use super::elf::{self, Fault, Parsed};
use super::fingerprint::{Fingerprint, LAYOUT};
use super::layout::{self, Layout};
use super::layouts::Layouts;
use super::refingerprint;
use super::rules::*;
use crate::rules::Applicability::Safe;
use crate::rules::{Context, Fix, Walk, json};
use crate::symbols::Symbol;
use crate::syntax::edit::{self, Edit, InsertAt};
use crate::syntax::{Literal, MAX_DEPTH, Node, Span};
use crate::text::nearest::nearest;
use crate::text::quote::{code, string};

pub fn check_layout(walk: &mut Walk<'_>, list: Node<'_>) {
    if list.is_empty() && !list.is_cut_short() {
        walk.report.at_value(&LAYOUT_SHAPE, list, "the list is empty; a layout must start with its name");
    }
    check_names(walk, list);
    let layout = Layout::read(list);
    let computed = layout.as_ref().and_then(Layout::fingerprint);
    let Some(declared) = Fingerprint::parse(list.key()) else {
        let message = format!(
            "{} is not a fingerprint; a layout's key is 20 bytes, in base64 or in hex after `0x`",
            list.label()
        );
        if !list.is_broken() {
            let compute = move |list: Node<'_>| {
                Fix::new(Safe, "Compute the fingerprint", edit::rename(list, &computed?.base64()))
            };
            walk.report.at_key(&FINGERPRINT_FORMAT, list, message).fix(compute);
        }
        return;
    };
    if let Some(computed) = computed.filter(|computed| *computed != declared) {
        let message = format!(
            "this is not the layout's fingerprint; its name and properties give {}",
            code(&computed.spelled_like(list.key()))
        );
        walk.report.at_key(&FINGERPRINT_MISMATCH, list, message).fix_in(refingerprint::fix);
    }
    let data = layout.map(|layout| layout.to_data(computed == Some(declared))).unwrap_or_default();
    let (name, label) =
        (declared.base64(), list.elements().next().and_then(Node::as_str).unwrap_or_default());
    walk.symbols.add(Symbol {
        label,
        detail: "layout",
        data: &data,
        ..LAYOUT.key(&name).defined(list, list.inner_key_span())
    });
}

pub fn check_entry(walk: &mut Walk<'_>, entry: Node<'_>) {
    match entry.members().count() {
        _ if entry.is_cut_short() || entry.members().any(Node::is_broken) => {}
        0 => {
            _ = walk.report.at_value(
                &PROPERTY_ENTRY,
                entry,
                "this entry is empty; it must have a property's name and type",
            )
        }
        1 => {}
        count => {
            let message = format!("this entry has {count} properties; each needs an entry of its own");
            walk.report.at_value(&PROPERTY_ENTRY, entry, message).fix(split);
        }
    }
}

pub fn check_type(walk: &mut Walk<'_>, property: Node<'_>) {
    match elf::parse(property.scalar()) {
        Ok(parsed) => {
            note_layouts(walk, property, &parsed);
            check_style(walk, property, &parsed);
        }
        Err(Fault::Malformed(why)) => {
            walk.report.at_value(
                &TYPE_FINGERPRINT,
                property,
                format!("{} is not a type: {why}", property.shown()),
            );
        }
        Err(Fault::TooDeep) => {
            let message = format!(
                "this type is nested deeper than the limit of {MAX_DEPTH} levels, so it is not checked"
            );
            walk.report.at_value(&json::LIMIT, property, message);
        }
    }
}

pub fn sort(list: Node<'_>) -> Option<Fix> {
    let mut entries = sortable_entries(list)?;
    entries.sort_by(|a, b| layout::order(a.key(), b.key()));
    let entries: Vec<Node<'_>> = entries.into_iter().filter_map(Node::parent).collect();
    Fix::new(Safe, "Sort layout properties", edit::reorder(&entries))
}

/// The one member of each entry, if every entry has exactly one.
fn sortable_entries(list: Node<'_>) -> Option<Vec<Node<'_>>> {
    list.elements().next()?.as_str()?;
    let entries = list.elements().skip(1);
    entries
        .map(|entry| {
            entry
                .members()
                .next()
                .filter(|only| only.next_sibling().is_none() && !only.is_broken() && !entry.is_alias())
        })
        .collect()
}

fn check_names(walk: &mut Walk<'_>, list: Node<'_>) {
    let mut seen: FxHashMap<&str, Node<'_>> = FxHashMap::default();
    for property in list.elements().skip(1).flat_map(Node::members).filter(|property| !property.is_broken()) {
        let first = *seen.entry(property.key()).or_insert(property);
        if first.parent() != property.parent() {
            let message = format!("the layout already has a property {}", property.label());
            walk.report
                .at_key(&DUPLICATE_PROPERTY, property, message)
                .related(first.key_span(), "first declared here");
        }
    }
    let entries = sortable_entries(list).unwrap_or_default();
    if let Some([earlier, later]) =
        entries.windows(2).find(|pair| layout::order(pair[0].key(), pair[1].key()).is_gt())
    {
        let message = format!(
            "{} sorts before {}, so its value comes first in an entity",
            later.label(),
            earlier.label()
        );
        walk.report
            .at_key(&PROPERTY_ORDER, *later, message)
            .fix(|property| sort(property.ancestors().nth(2)?));
    }
}

fn note_layouts(walk: &mut Walk<'_>, property: Node<'_>, parsed: &Parsed) {
    let (inner, is_plain) =
        (property.inner_span(), property.inner_span().range().len() == property.scalar().len());
    for (at, fingerprint) in &parsed.layouts {
        let start = inner.start() + "0x".len() + 2 * at;
        let span = match parsed.bytes.len() {
            Fingerprint::LENGTH => inner,
            _ if is_plain => Span::new(start, start + 2 * Fingerprint::LENGTH),
            _ => continue,
        };
        walk.symbols.add(Symbol {
            detail: refingerprint::AS_TYPE,
            ..LAYOUT.key(&fingerprint.base64()).used(property, span)
        });
    }
}

fn check_style(walk: &mut Walk<'_>, property: Node<'_>, parsed: &Parsed) {
    let (report, written) = (&mut walk.report, property.scalar());
    if parsed.has_odd_ordinals {
        report.at_value(
            &ENUM_ORDINALS,
            property,
            format!("the ordinals of {} should count up from 0", property.label()),
        );
    }
    if parsed.is_hex {
        let readable = String::from_utf8_lossy(&parsed.bytes);
        let is_same_as_text =
            || elf::parse(&readable).is_ok_and(|text| !text.is_hex && text.placeholders.is_empty());
        if elf::is_readable(&parsed.bytes) && is_same_as_text() {
            report
                .at_value(
                    &READABLE_HEX,
                    property,
                    format!("this hex spells {}; write that instead", string(&readable)),
                )
                .fix_to(Safe, Some(readable));
        }
    } else if let Some(range) = parsed.placeholders.first() {
        let message = format!(
            "{} is a placeholder; put in the layout's fingerprint in hex",
            code(&written[range.clone()])
        );
        report.at_value(&TYPE_PLACEHOLDER, property, message).fix_in(fill_placeholders);
    } else if let Some(range) = parsed.custom_names.first() {
        let name = &written[range.clone()];
        let (advice, replacement) = match (Fingerprint::parse(name), meant_type(name)) {
            (Some(layout), _) => {
                ("a type that holds a layout is written wholly in hex".to_owned(), Some(layout.0.to_vec()))
            }
            (_, Some(meant)) => (format!("did you mean {}?", code(meant)), Some(meant.into())),
            _ => ("values of a custom type are not checked".to_owned(), None),
        };
        let mended = replacement
            .map(|bytes| spell(&[&parsed.bytes[..range.start], &bytes, &parsed.bytes[range.end..]].concat()));
        let mended = mended.filter(|mended| elf::parse(mended).is_ok());
        report
            .at_value(&UNKNOWN_TYPE, property, format!("{} is not a standard type; {advice}", code(name)))
            .fix_to(Safe, mended);
    }
}

fn meant_type(name: &str) -> Option<&'static str> {
    match name.to_ascii_lowercase().as_str() {
        "int" => Some("Integer"),
        "bool" => Some("Boolean"),
        "str" | "text" => Some("String"),
        _ => nearest(name, elf::standard_names()),
    }
}

/// A type's bytes as text, or in hex if they are not text.
fn spell(bytes: &[u8]) -> String {
    match std::str::from_utf8(bytes) {
        Ok(text) if !text.contains(char::is_control) => text.to_owned(),
        _ => format!("0x{}", hex::encode(bytes)),
    }
}

fn fill_placeholders(context: &Context<'_>, property: Node<'_>) -> Option<Fix> {
    let (written, layouts) = (property.scalar(), Layouts::new(context));
    let Parsed { mut bytes, placeholders, .. } = elf::parse(written).ok()?;
    for range in placeholders.into_iter().rev() {
        let name = written[range.clone()].strip_prefix('<')?.strip_suffix(" fingerprint>")?;
        bytes.splice(range, layouts.named(name)?.0);
    }
    Fix::new(
        Safe,
        "Put in the layout's fingerprint",
        edit::set_text(property, &format!("0x{}", hex::encode(bytes))),
    )
}

fn split(entry: Node<'_>) -> Option<Fix> {
    let (first, last) = (entry.written_children().next()?, entry.last_child()?);
    let rest = entry
        .members()
        .skip(1)
        .map(|property| Literal::object([(property.key(), Literal::source_of(property))]));
    let removal = Edit::replace(Span::new(first.span().end(), last.span().end()), "");
    let edits =
        edit::all([Some(vec![removal]), edit::add_elements(entry.parent()?, InsertAt::After(entry), rest)]);
    Fix::new(Safe, "Split into one entry for each property", edits.filter(|_| !edit::has_comments(entry)))
}

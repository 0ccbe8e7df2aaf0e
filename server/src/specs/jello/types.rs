//! The checks of a property's type.

use std::ops::Range;

use super::elf::{self, Fault, Parsed};
use super::fingerprint::{Fingerprint, LAYOUT};
use super::layout::{Layout, Property};
use super::layouts::Layouts;
use super::rules::{ENUM_ORDINALS, READABLE_HEX, TYPE_FINGERPRINT, TYPE_PLACEHOLDER, UNKNOWN_TYPE};
use super::{refingerprint, users};
use crate::rules::Applicability::{Safe, Unsafe};
use crate::rules::{Context, Fix, Report, Walk, json};
use crate::symbols::Symbol;
use crate::syntax::{MAX_DEPTH, Node, Span, edit};
use crate::text::nearest::{Guess, guess};
use crate::text::quote::{code, string};

pub fn check_type(walk: &mut Walk<'_>, property: Node<'_>) {
    match elf::parse(property.scalar()) {
        Ok(parsed) => {
            note_layouts(walk, property, &parsed);
            check_style(&mut walk.report, property, &parsed);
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

fn note_layouts(walk: &mut Walk<'_>, property: Node<'_>, parsed: &Parsed) {
    let (inner, is_plain) =
        (property.inner_span(), property.inner_span().range().len() == property.scalar().len());
    for range in &parsed.placeholders {
        let name = elf::placeholder_name(&property.scalar()[range.clone()]);
        walk.symbols.add(users::PLACEHOLDER.key(name).used(property, inner));
    }
    for (at, fingerprint) in &parsed.layouts {
        let start = inner.start() + "0x".len() + 2 * at;
        let span = match parsed.bytes.len() {
            Fingerprint::LENGTH => inner,
            _ if is_plain => Span::new(start, start + 2 * Fingerprint::LENGTH),
            _ => continue,
        };
        walk.symbols
            .add(Symbol { detail: users::AS_TYPE, ..LAYOUT.key(&fingerprint.base64()).used(property, span) });
    }
}

fn check_style(report: &mut Report<'_>, property: Node<'_>, parsed: &Parsed) {
    if parsed.has_odd_ordinals {
        let message = format!("the ordinals of {} should count up from 0", property.label());
        report.at_value(&ENUM_ORDINALS, property, message);
    }
    if parsed.is_hex {
        check_hex(report, property, parsed);
    } else if let Some(range) = parsed.placeholders.first() {
        let placeholder = code(&property.scalar()[range.clone()]);
        let message = format!("{placeholder} is a placeholder; put in the layout's fingerprint in hex");
        report.at_value(&TYPE_PLACEHOLDER, property, message).fix_in(fill_placeholders);
    } else if let Some(range) = parsed.custom_names.first() {
        report_unknown(report, property, range.clone());
    }
}

fn check_hex(report: &mut Report<'_>, property: Node<'_>, parsed: &Parsed) {
    let readable = String::from_utf8_lossy(&parsed.bytes);
    let is_same_as_text =
        || elf::parse(&readable).is_ok_and(|text| !text.is_hex && text.placeholders.is_empty());
    if elf::is_readable(&parsed.bytes) && is_same_as_text() {
        let message = format!("this hex spells {}; write that instead", string(&readable));
        report.at_value(&READABLE_HEX, property, message).fix_to(Safe, Some(readable));
    }
}

fn report_unknown(report: &mut Report<'_>, property: Node<'_>, range: Range<usize>) {
    let written = property.scalar();
    let name = &written[range.clone()];
    let layout = Fingerprint::parse(name);
    let meant = if layout.is_none() { meant_type(name) } else { None };
    let (advice, replacement) = match (layout, &meant) {
        (Some(layout), _) => {
            ("a type that holds a layout is written wholly in hex".to_owned(), Some(layout.0.to_vec()))
        }
        (_, Some(meant)) => (format!("did you mean {}?", code(&meant.name)), Some(meant.name.clone().into())),
        _ => ("values of a custom type are not checked".to_owned(), None),
    };
    let (before, after) = (&written.as_bytes()[..range.start], &written.as_bytes()[range.end..]);
    let mended = replacement.map(|bytes| elf::spell(&[before, &bytes, after].concat()));
    let mended = mended.filter(|mended| elf::parse(mended).is_ok());
    let message = format!("{} is not a standard type; {advice}", code(name));
    report.at_value(&UNKNOWN_TYPE, property, message).fix_in(move |context, property| {
        let fix = retype(context, property, mended.as_ref()?)?;
        Some(match &meant {
            Some(meant) => fix.resting_on(meant),
            None => fix,
        })
    });
}

fn meant_type(name: &str) -> Option<Guess> {
    let synonym = match name.to_ascii_lowercase().as_str() {
        "int" => "Integer",
        "bool" => "Boolean",
        "str" | "text" => "String",
        _ => return guess(name, elf::standard_names()),
    };
    Some(Guess { name: synonym.to_owned(), is_slip: false })
}

/// Where the key was right, it stays right: here, and in all that uses the layout.
fn retype(context: &Context<'_>, property: Node<'_>, written: &str) -> Option<Fix> {
    let list = property.parent()?.parent()?;
    let (title, edits) = (format!("Change to {}", string(written)), edit::set_text(property, written)?);
    let key = Fingerprint::parse(list.key());
    let Some(layout) = Layout::read(list).filter(|layout| key.is_some() && layout.fingerprint() == key)
    else {
        return refingerprint::whole_fix(list, Unsafe, title, vec![context.own_edits(edits)]);
    };
    let properties = layout.properties.iter().map(|other| {
        (other.name.as_str(), if other.name == property.key() { written } else { &other.written })
    });
    let outcome =
        refingerprint::revise(context, list, Layout::new(&layout.name, properties), None, edits).ok()?;
    Some(refingerprint::whole_fix(list, Unsafe, title, outcome.files)?.retiring(outcome.retired))
}

/// Safe only if nothing can fail by it: the key then verifies, and no value is checked that was not.
fn fill_placeholders(context: &Context<'_>, property: Node<'_>) -> Option<Fix> {
    let (list, layouts) = (property.parent()?.parent()?, Layouts::new(context));
    let filled = |written: &str| {
        let mut bytes = written.as_bytes().to_vec();
        for range in elf::parse(written).ok()?.placeholders.into_iter().rev() {
            let layout = layouts.named(elf::placeholder_name(&written[range.clone()]))?;
            bytes.splice(range, layout.0);
        }
        Some(bytes)
    };
    let verifies = |key: &Fingerprint| {
        let bytes_of = |other: &Property| other.bytes().map(Vec::from).or_else(|| filled(&other.written));
        Layout::read(list).and_then(|layout| layout.fingerprint_with(bytes_of)) == Some(*key)
    };
    let is_unused = |key: &Fingerprint| context.index.is_ready() && !users::is_used(context, &key.base64());
    let is_safe = Fingerprint::parse(list.key()).is_some_and(|key| is_unused(&key) && verifies(&key));
    let edits = edit::set_text(property, &format!("0x{}", hex::encode(filled(property.scalar())?)));
    Fix::new(if is_safe { Safe } else { Unsafe }, "Put in the layout's fingerprint", edits)
}

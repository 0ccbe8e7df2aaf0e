//! The checks of a layout: its entries, their order, and the form of its key.

use rustc_hash::FxHashMap;

use super::fingerprint::{Fingerprint, LAYOUT};
use super::layout::{self, Layout};
use super::refingerprint;
use super::rules::*;
use crate::rules::Applicability::Safe;
use crate::rules::{Fix, Report, Walk};
use crate::symbols::Symbol;
use crate::syntax::edit::{self, Edit, InsertAt};
use crate::syntax::{Literal, Node, Span};

pub fn check_layout(walk: &mut Walk<'_>, list: Node<'_>) {
    if list.is_empty() && !list.is_cut_short() {
        walk.report.at_value(&LAYOUT_SHAPE, list, "the list is empty; a layout must start with its name");
    }
    check_names(walk, list);
    let declared = Fingerprint::parse(list.key());
    if declared.is_none() {
        if list.is_broken() {
            return;
        }
        report_key(&mut walk.report, list);
    }
    let is_verified = |layout: &Layout| declared.is_some() && layout.fingerprint() == declared;
    let data = Layout::read(list).map(|layout| layout.to_data(is_verified(&layout))).unwrap_or_default();
    let name = declared.map_or_else(|| list.key().to_owned(), Fingerprint::base64);
    let label = list.elements().next().and_then(Node::as_str).unwrap_or_default();
    walk.symbols.add(Symbol {
        label,
        detail: "layout",
        data: &data,
        ..LAYOUT.key(&name).defined(list, list.inner_key_span())
    });
}

fn report_key(report: &mut Report<'_>, list: Node<'_>) {
    if let Some(padded) = Fingerprint::parse_unpadded(list.key()) {
        let message = format!("{} lacks the `=` that ends a fingerprint in base64", list.label());
        report
            .at_key(&FINGERPRINT_FORMAT, list, message)
            .fix(move |list| Fix::rename(Safe, list, &padded.base64()));
        return;
    }
    let start = match list.key() {
        "" => "the layout has no fingerprint yet".to_owned(),
        _ => format!("{} is not a fingerprint", list.label()),
    };
    let message = format!("{start}; a layout's key is 20 bytes, in base64 or in hex after `0x`");
    report.at_key(&FINGERPRINT_FORMAT, list, message).fix_in(refingerprint::compute);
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

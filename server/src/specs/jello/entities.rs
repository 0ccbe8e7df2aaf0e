//! The checks of an entity: its form, and then its values against its layout.

use rustc_hash::FxHashMap;

use super::elf::Type;
use super::fingerprint::{Fingerprint, LAYOUT};
use super::layout::{Layout, Property};
use super::layouts::Layouts;
use super::rules::{ENTITY_SHAPE, ENTITY_UUID, ENTITY_VALUE, FINGERPRINT_FORMAT, UNKNOWN_LAYOUT};
use super::{arity, shapes, values};
use crate::rules::Applicability::Safe;
use crate::rules::{Context, Report, Walk};
use crate::syntax::Node;
use crate::text::quote::code;
use crate::text::words::is_uuid;

pub fn check_form(walk: &mut Walk<'_>, entity: Node<'_>) {
    if !is_uuid(entity.key()) && !entity.is_broken() {
        walk.report.at_key(
            &ENTITY_UUID,
            entity,
            format!("{} is not a UUID, which an entity's key must be", entity.label()),
        );
    }
    let Some(first) = entity.elements().next() else {
        if !entity.is_cut_short() {
            walk.report.at_value(
                &ENTITY_SHAPE,
                entity,
                "the list is empty; an entity must start with its layout's fingerprint",
            );
        }
        return;
    };
    let Some(text) = first.as_str().filter(|_| !first.is_broken()) else { return };
    match Fingerprint::parse(text) {
        Some(_) if !text.starts_with("0x") => {
            _ = walk.symbols.add(LAYOUT.key(text).used(first, first.inner_span()))
        }
        Some(layout) => _ = walk.symbols.add(LAYOUT.key(&layout.base64()).used(first, first.inner_span())),
        None => {
            walk.symbols.add(LAYOUT.key(text).used(first, first.inner_span()));
            let padded = Fingerprint::parse_unpadded(text).map(Fingerprint::base64);
            let fault = match padded {
                Some(_) => "lacks the `=` that ends a fingerprint in base64",
                None => "is not a fingerprint; that is 20 bytes, in base64 or in hex after `0x`",
            };
            let message = format!("{} {fault}", first.shown());
            walk.report.at_value(&FINGERPRINT_FORMAT, first, message).fix_to(Safe, padded);
        }
    }
}

pub fn check_all(context: &Context<'_>, report: &mut Report<'_>) {
    let layouts = Layouts::new(context);
    let mut checker = Checker { context, layouts: &layouts, report };
    for entity in shapes::entities(context) {
        let Some(first) = entity.elements().next().filter(|first| !first.is_broken()) else { continue };
        let Some(fingerprint) = first.as_str().and_then(Fingerprint::parse) else { continue };
        if let Some(layout) = layouts.get(fingerprint) {
            checker.check_instance(entity, 1, fingerprint, &layout);
        } else if layouts.declaration(fingerprint).is_none() && context.index.is_ready() {
            let message = "no layout in the workspace has this fingerprint, so the values are not checked";
            checker.report.at_value(&UNKNOWN_LAYOUT, first, message);
        }
    }
}

struct Checker<'a, 'c, 't, 'r> {
    context: &'c Context<'t>,
    layouts: &'a Layouts<'c, 't>,
    report: &'a mut Report<'r>,
}

impl Checker<'_, '_, '_, '_> {
    /// Checks the values of `list` from position `skip` on.
    fn check_instance(&mut self, list: Node<'_>, skip: usize, fingerprint: Fingerprint, layout: &Layout) {
        let given = list.elements().count() - skip;
        if given == layout.properties.len() || list.is_cut_short() {
            for (value, property) in list.elements().skip(skip).zip(&layout.properties) {
                if let Some(of_values) = property.of_values() {
                    self.check_value(value, of_values, property);
                }
            }
        } else if !list.elements().any(Node::is_broken) {
            arity::report(self.report, self.context, self.layouts, list, skip, fingerprint);
        }
    }

    fn check_value(&mut self, value: Node<'_>, of_values: &Type, property: &Property) {
        if value.is_broken() || value.is_alias() && value.is_container() {
            return;
        }
        if !values::has_form(of_values, value) {
            let declared =
                property.of_values().map(|declared| self.layouts.show(declared)).unwrap_or_default();
            let (name, form) = (code(&property.name), values::form(of_values));
            let message = format!(
                "{} does not fit {name}, of type {}; it must be {form}",
                value.shown(),
                code(&declared)
            );
            self.report.at_value(&ENTITY_VALUE, value, message);
            return;
        }
        match of_values {
            Type::List(inner) | Type::Optional(inner) => {
                value.children().for_each(|part| self.check_value(part, inner, property))
            }
            Type::Pair(pair) => value
                .children()
                .zip(pair.iter())
                .for_each(|(part, inner)| self.check_value(part, inner, property)),
            Type::Map(pair) => {
                value
                    .children()
                    .for_each(|entry| self.check_value(entry, &Type::Pair(pair.clone()), property));
                self.check_keys(value, &pair[0], property);
            }
            Type::Layout(fingerprint) if value.is_array() => {
                if let Some(layout) = self.layouts.get(*fingerprint) {
                    self.check_instance(value, 0, *fingerprint, &layout);
                }
            }
            _ => {}
        }
    }

    fn check_keys(&mut self, map: Node<'_>, of_keys: &Type, property: &Property) {
        let mut seen = FxHashMap::default();
        for key in map.elements().filter_map(|pair| pair.elements().next()).filter(|key| !key.is_broken()) {
            let first = *seen.entry(values::canonical(of_keys, key)).or_insert(key);
            if first != key {
                let message = format!(
                    "the map {} already has this key; its keys must be distinct",
                    code(&property.name)
                );
                self.report.at_value(&ENTITY_VALUE, key, message).related(first.head(), "first used here");
            }
        }
    }
}

//! Values to start from: one for each type, those that an entity lacks, and the starters.

use std::cell::Cell;

use super::elf::{Form, Type};
use super::fingerprint::Fingerprint;
use super::layout::{Layout, Property};
use super::layouts::{BUILT_IN, Layouts, is_clock};
use super::values;
use crate::syntax::edit::{self, Edit, InsertAt};
use crate::syntax::{Literal, Node};
use crate::text::time;
use crate::text::words::is_uuid;

/// Layouts that hold each other, as keys that do not verify allow, have no finite value.
const MOST_NESTED_LAYOUTS: usize = 64;
/// Finding the one new property hashes the layout once for each property.
const MOST_PROPERTIES_TO_TRY: usize = 32;

pub fn value(layouts: &Layouts<'_, '_>, of_values: &Type) -> Option<Literal> {
    value_within(layouts, of_values, &Cell::new(MOST_NESTED_LAYOUTS))
}

/// The list that is an entity of `layout`.
pub fn entity(layouts: &Layouts<'_, '_>, fingerprint: Fingerprint, layout: &Layout) -> Option<Literal> {
    let values = layout.properties.iter().map(|property| value(layouts, property.of_values()?));
    std::iter::once(Some(Literal::Text(fingerprint.base64())))
        .chain(values)
        .collect::<Option<_>>()
        .map(Literal::List)
}

pub fn entity_starter() -> Literal {
    let (fingerprint, layout) = &BUILT_IN[1];
    Literal::object(
        entity(&Layouts::default(), *fingerprint, layout).map(|values| (uuid::Uuid::new_v4(), values)),
    )
}

pub fn layout_starter() -> Literal {
    let layout = Layout::new("Example", [("count", "Integer"), ("name", "String")]);
    let entries = layout
        .properties
        .iter()
        .map(|property| Literal::object([(&property.name, Literal::text(&property.written))]));
    let list = Literal::List(std::iter::once(Literal::text(&layout.name)).chain(entries).collect());
    Literal::object(layout.fingerprint().map(|fingerprint| (fingerprint.base64(), list)))
}

/// A property without a value, and the element after which its value belongs.
pub struct Gap<'l, 't> {
    pub property: &'l Property,
    after: Option<Node<'t>>,
}

/// Matches too few values to the properties. If the key is that of the layout without one property,
/// that one is new. Otherwise a property is passed over where the next value does not fit it.
pub fn missing<'l, 't>(
    list: Node<'t>,
    skip: usize,
    key: Fingerprint,
    layout: &'l Layout,
) -> impl Iterator<Item = Gap<'l, 't>> {
    let properties = &layout.properties;
    let mut spare = (properties.len() + skip).saturating_sub(list.elements().count());
    let was_added = |at: &usize| {
        layout.fingerprint_with(|property| Some(property.parsed.as_ref()?.bytes.clone()), Some(*at))
            == Some(key)
    };
    let may_be_edited =
        spare == 1 && properties.len() <= MOST_PROPERTIES_TO_TRY && layout.fingerprint() != Some(key);
    let added = may_be_edited.then(|| (0..properties.len()).find(was_added)).flatten();
    let mut after = list.elements().take(skip).last();
    let mut values = list.elements().skip(skip).peekable();
    properties.iter().enumerate().filter_map(move |(at, property)| {
        let fits = |value: &Node<'_>| {
            // A UUID is a string too, but more likely meant for a UUID that comes next.
            let is_for_next = properties.get(at + 1).is_some_and(|next| next.written == "UUID")
                && property.written == "String"
                && value.as_str().is_some_and(is_uuid)
                && !value.next_sibling().and_then(Node::as_str).is_some_and(is_uuid);
            !is_for_next && property.of_values().is_none_or(|of_values| values::has_form(of_values, *value))
        };
        if spare > 0 && added.map_or_else(|| !values.peek().is_some_and(fits), |added| added == at) {
            spare -= 1;
            return Some(Gap { property, after });
        }
        after = values.next();
        None
    })
}

/// Adds a placeholder for each value that [`missing`] finds.
pub fn fill(
    layouts: &Layouts<'_, '_>,
    list: Node<'_>,
    skip: usize,
    key: Fingerprint,
    layout: &Layout,
) -> Option<Vec<Edit>> {
    let gaps: Vec<Gap<'_, '_>> = missing(list, skip, key, layout).collect();
    edit::all(gaps.chunk_by(|a, b| a.after == b.after).map(|run| {
        let values: Option<Vec<Literal>> =
            run.iter().map(|gap| value(layouts, gap.property.of_values()?)).collect();
        edit::add_elements(list, run[0].after.map_or(InsertAt::Start, InsertAt::After), values?)
    }))
}

fn value_within(layouts: &Layouts<'_, '_>, of_values: &Type, budget: &Cell<usize>) -> Option<Literal> {
    let list_of = |types: Vec<Option<&Type>>| {
        types.into_iter().map(|part| value_within(layouts, part?, budget)).collect::<Option<_>>()
    };
    Some(match of_values {
        Type::Scalar(scalar) => match scalar.form {
            Form::Boolean => Literal::bare(false),
            Form::Bounded(..) | Form::Integer | Form::Number => Literal::bare(0),
            Form::Text | Form::Base64 => Literal::text(""),
            Form::Uuid => Literal::text(uuid::Uuid::new_v4()),
            Form::Milliseconds => Literal::bare(time::now_in_milliseconds()),
        },
        Type::List(_) | Type::Map(_) => Literal::List(Vec::new()),
        Type::Optional(_) => Literal::empty_object(),
        Type::Pair(pair) => Literal::List(list_of(pair.iter().map(Some).collect())?),
        Type::Enum(enumeration) => Literal::text(&enumeration.members.first()?.0),
        Type::Layout(fingerprint) if is_clock(*fingerprint) => Literal::text("0.0"),
        Type::Layout(fingerprint) => {
            budget.set(budget.get().checked_sub(1)?);
            let layout = layouts.get(*fingerprint);
            Literal::List(list_of(
                layout.iter().flat_map(|layout| &layout.properties).map(Property::of_values).collect(),
            )?)
        }
        Type::Custom(_) => Literal::text(""),
    })
}

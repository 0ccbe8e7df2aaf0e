//! Values to start from: one for each type, and the starters.

use std::cell::Cell;

use super::elf::{Form, SCALARS, Type};
use super::fingerprint::Fingerprint;
use super::layout::{Layout, Property};
use super::layouts::{BUILT_IN, Layouts, is_clock};
use crate::syntax::Literal;
use crate::text::time;

/// Layouts that hold each other, as keys that do not verify allow, have no finite value.
const MOST_NESTED_LAYOUTS: usize = 64;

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

/// A choice, because editors end a snippet when a completion replaces the quotes around its tab stop.
fn type_choice(first: &str) -> Literal {
    let others = SCALARS.iter().map(|scalar| scalar.name).filter(|name| *name != first);
    Literal::choice(std::iter::once(first).chain(others))
}

pub fn layout_starter() -> Literal {
    let layout = Layout::new("Example", [("count", "Integer"), ("name", "String")]);
    let entries = layout
        .properties
        .iter()
        .map(|property| Literal::object([(&property.name, type_choice(&property.written).under_any_name())]));
    let list = Literal::List(std::iter::once(Literal::text(&layout.name)).chain(entries).collect());
    Literal::object(layout.fingerprint().map(|fingerprint| (fingerprint.base64(), list)))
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

//! How a value of each type is written, and which type belongs at each place in an entity.

use super::declarations;
use super::elf::{Form, Type};
use super::fingerprint::{Fingerprint, is_base64};
use super::layouts::{Layouts, is_clock};
use crate::syntax::{Kind, Literal, Node};
use crate::text::quote::{list, string};
use crate::text::words::is_uuid;

/// Whether `value` has the outer form of the type. Its parts are judged on their own.
pub fn has_form(of_values: &Type, value: Node<'_>) -> bool {
    let integer = || value.as_integer()?.parse::<i64>().ok();
    match of_values {
        Type::Scalar(scalar) => match scalar.form {
            Form::Boolean => value.kind() == Kind::Bool,
            Form::Bounded(least, most) => integer().is_some_and(|number| (least..=most).contains(&number)),
            Form::Milliseconds => integer().is_some(),
            Form::Integer => value.as_integer().is_some(),
            Form::Number => value.kind() == Kind::Number,
            Form::Text => value.kind() == Kind::String,
            Form::Base64 => value.as_str().is_some_and(is_base64),
            Form::Uuid => value.as_str().is_some_and(is_uuid),
        },
        Type::List(_) | Type::Map(_) => value.is_array(),
        Type::Pair(_) => value.is_array() && (value.elements().count() == 2 || value.is_cut_short()),
        Type::Optional(_) => {
            value.is_object() && value.members().all(|member| member.key() == "present" || member.is_broken())
        }
        Type::Enum(enumeration) => match value.as_str() {
            Some(name) => enumeration.names.contains_key(name),
            None => value
                .as_integer()
                .and_then(|text| text.parse().ok())
                .is_some_and(|ordinal| enumeration.ordinals.contains(&ordinal)),
        },
        Type::Layout(layout) => {
            value.is_array() || is_clock(*layout) && value.as_str().is_some_and(is_clock_text)
        }
        Type::Custom(_) => value.kind() != Kind::Null,
    }
}

/// One spelling for values that are equal, such as an enum member's name and its ordinal.
pub fn canonical(of_values: &Type, value: Node<'_>) -> Literal {
    let respelled = match of_values {
        Type::Enum(enumeration) => {
            value.as_str().and_then(|name| enumeration.names.get(name)).map(Literal::bare)
        }
        Type::Scalar(scalar) if scalar.form == Form::Uuid => {
            value.as_str().map(|text| Literal::Text(text.to_ascii_lowercase()))
        }
        Type::Scalar(scalar) if matches!(scalar.name, "Double" | "Float") => {
            value.as_number().and_then(|number| number.parse::<f64>().ok()).map(Literal::bare)
        }
        _ => None,
    };
    respelled.unwrap_or_else(|| Literal::value_of(value))
}

/// What a value of the type is, in prose.
pub fn form(of_values: &Type) -> String {
    match of_values {
        Type::Scalar(scalar) => scalar.values,
        Type::List(_) => "a list",
        Type::Optional(_) => "`{}` or `{\"present\": …}`",
        Type::Map(_) => "a list of `[key, value]` pairs",
        Type::Pair(_) => "a `[key, value]` pair",
        Type::Enum(enumeration) => {
            let names = enumeration.members.iter().map(|(name, _)| string(name).to_string());
            return list(names.chain(["an ordinal of the enum".to_owned()]), "or");
        }
        Type::Layout(layout) if is_clock(*layout) => {
            "a list of its two values, or a string `\"digits.digits\"`"
        }
        Type::Layout(_) => "a list of that layout's values",
        Type::Custom(_) => "anything but `null`",
    }
    .to_owned()
}

/// The type of a place in an entity.
pub struct Slot {
    pub of_values: Type,
    /// The name of the property, unless the place is inside the property's value.
    pub property: Option<String>,
    /// The layout that has that property.
    pub layout: Option<Fingerprint>,
}

/// What belongs at position `index` of `container`, which is an entity or lies in one.
pub fn slot(layouts: &Layouts<'_, '_>, container: Node<'_>, index: usize) -> Option<Slot> {
    let ((key, layout), index) = if declarations::is_one(container) {
        (layouts.of_entity(container)?, index.checked_sub(1)?)
    } else {
        let part =
            |of_values: &Type| Some(Slot { of_values: of_values.clone(), property: None, layout: None });
        match (slot_of(layouts, container)?.of_values, container.kind()) {
            (Type::List(inner), Kind::Array) | (Type::Optional(inner), Kind::Object) => return part(&inner),
            (Type::Map(pair), Kind::Array) => return part(&Type::Pair(pair)),
            (Type::Pair(pair), Kind::Array) => return part(pair.get(index)?),
            (Type::Layout(fingerprint), Kind::Array) => ((fingerprint, layouts.get(fingerprint)?), index),
            _ => return None,
        }
    };
    let property = layout.properties.get(index)?;
    Some(Slot {
        of_values: property.of_values()?.clone(),
        property: Some(property.name.clone()),
        layout: Some(key),
    })
}

pub fn slot_of(layouts: &Layouts<'_, '_>, value: Node<'_>) -> Option<Slot> {
    slot(layouts, value.parent()?, value.index().unwrap_or(0))
}

fn is_clock_text(text: &str) -> bool {
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    text.split_once('.').is_some_and(|(time, counter)| is_digits(time) && is_digits(counter))
}

//! Between our nodes and serde's values, in which a schema keeps its constants.

use std::fmt::{self, Display};

use jsonschema::{JsonType, JsonTypeSet};
use serde_json::{Number, Value};

use crate::syntax::{Kind, Literal, MAX_DEPTH, Node};
use crate::text::quote::{code, list, string};

/// A copy of a value; `None` if its aliases make it endless or enormous.
pub fn copy(node: Node<'_>) -> Option<Value> {
    const MOST_REPEATED_NODES: usize = 100_000;
    copy_within(node, MAX_DEPTH, &mut (node.tree().node_count() + MOST_REPEATED_NODES))
}

fn copy_within(node: Node<'_>, depth: usize, nodes_left: &mut usize) -> Option<Value> {
    *nodes_left = nodes_left.checked_sub(1)?;
    let mut copy_child = |child| copy_within(child, depth.checked_sub(1)?, nodes_left);
    Some(match node.kind() {
        Kind::Object => {
            let members = node.children().map(|member| Some((member.key().to_owned(), copy_child(member)?)));
            Value::Object(members.collect::<Option<_>>()?)
        }
        Kind::Array => Value::Array(node.children().map(copy_child).collect::<Option<_>>()?),
        Kind::String => node.scalar().into(),
        Kind::Number => number(node.scalar()).into(),
        Kind::Bool => node.as_bool().into(),
        Kind::Null | Kind::Missing => Value::Null,
    })
}

/// A number as JSON or YAML spells it. One beyond the range of a double becomes the nearest within.
pub fn number(text: &str) -> Number {
    if let Ok(integer) = text.parse::<i64>() {
        return integer.into();
    }
    let in_radix = |prefix, radix| u64::from_str_radix(text.strip_prefix(prefix)?, radix).ok();
    if let Some(integer) = in_radix("", 10).or_else(|| in_radix("0x", 16)).or_else(|| in_radix("0o", 8)) {
        return integer.into();
    }
    let float: f64 = text.parse().or_else(|_| text.replace('.', "").parse()).unwrap_or_default();
    Number::from_f64(float.clamp(f64::MIN, f64::MAX)).unwrap_or(0.into())
}

/// Equality as JSON Schema has it: `1` is `1.0`, and the order of members is free.
pub fn equals(node: Node<'_>, value: &Value) -> bool {
    match value {
        Value::String(text) => node.as_str() == Some(text),
        Value::Bool(truth) => node.as_bool() == Some(*truth),
        Value::Null => node.kind() == Kind::Null,
        Value::Number(_) => {
            node.as_number().is_some_and(|text| jsonschema::json::cmp::equal(&number(text).into(), value))
        }
        Value::Array(elements) => {
            node.is_array()
                && node.children().count() == elements.len()
                && node.children().zip(elements).all(|(node, value)| equals(node, value))
        }
        Value::Object(members) => {
            node.is_object()
                && node.children().count() == members.len()
                && members.iter().all(|(key, value)| node.get(key).is_some_and(|node| equals(node, value)))
        }
    }
}

pub fn literal(value: &Value) -> Literal {
    match value {
        Value::String(text) => Literal::text(text),
        Value::Array(elements) => Literal::List(elements.iter().map(literal).collect()),
        Value::Object(members) => Literal::object(members.iter().map(|(key, value)| (key, literal(value)))),
        scalar => Literal::bare(scalar),
    }
}

/// A value for a message.
pub fn shown(value: &Value) -> impl Display {
    fmt::from_fn(move |f| match value {
        Value::String(text) => string(text).fmt(f),
        other => code(&other.to_string()).fmt(f),
    })
}

pub fn type_of(node: Node<'_>) -> JsonType {
    match node.kind() {
        Kind::Object => JsonType::Object,
        Kind::Array => JsonType::Array,
        Kind::String => JsonType::String,
        Kind::Number => JsonType::Number,
        Kind::Bool => JsonType::Boolean,
        Kind::Null | Kind::Missing => JsonType::Null,
    }
}

/// "a string or `null`".
pub fn describe_types(types: JsonTypeSet) -> String {
    const NAMES: [(JsonType, &str); 7] = [
        (JsonType::Object, "an object"),
        (JsonType::Array, "a list"),
        (JsonType::String, "a string"),
        (JsonType::Number, "a number"),
        (JsonType::Integer, "an integer"),
        (JsonType::Boolean, "a Boolean"),
        (JsonType::Null, "`null`"),
    ];
    let is_implied = |kind| kind == JsonType::Integer && types.contains(JsonType::Number);
    let named = NAMES.into_iter().filter(|(kind, _)| types.contains(*kind) && !is_implied(*kind));
    list(named.map(|(_, name)| name), "or")
}

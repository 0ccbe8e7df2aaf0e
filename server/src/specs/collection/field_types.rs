//! The types of template fields, and the values that can be coerced to each.

use crate::syntax::{Kind, Literal, Node};
use crate::text::iso8601::{self, Iso8601};
use crate::text::time;

pub const ALL: &[(&str, &str)] = &[
    ("STRING", "text"),
    ("NUMBER", "a number"),
    ("BOOL", "true or false"),
    ("DATETIME", "an ISO 8601 date or time"),
    ("URI", "a URI reference"),
    ("NULL", "always null"),
];

/// The type of a field in capitals, or `None` if it is not one of [`ALL`].
pub fn of(field: Node<'_>) -> Option<&'static str> {
    let written = field.get("type").map_or(Some("STRING"), Node::as_str)?;
    ALL.iter().map(|(name, _)| *name).find(|name| name.eq_ignore_ascii_case(written))
}

pub fn fits(type_name: &str, value: Node<'_>) -> bool {
    let text = value.scalar();
    match (type_name, value.kind()) {
        (_, Kind::Null | Kind::Missing) => true,
        (_, Kind::Object | Kind::Array) => false,
        ("STRING", _) | ("NUMBER", Kind::Number) | ("BOOL", Kind::Bool) => true,
        ("NUMBER", Kind::String) => text.trim().parse().is_ok_and(f64::is_finite),
        ("BOOL", _) => ["true", "false", "0", "1"].iter().any(|spelling| spelling.eq_ignore_ascii_case(text)),
        ("DATETIME", Kind::String) => matches!(iso8601::parse(text), Some(Iso8601::Point { .. })),
        ("URI", Kind::String) => is_uri(text),
        _ => false,
    }
}

pub fn is_uri(text: &str) -> bool {
    fluent_uri::UriRef::parse(text).is_ok()
}

pub fn placeholder(type_name: Option<&str>) -> Literal {
    match type_name {
        Some("NUMBER") => Literal::bare(0),
        Some("BOOL") => Literal::bare(false),
        Some("DATETIME") => Literal::Text(time::now()),
        Some("URI") => Literal::text("/"),
        Some("NULL") => Literal::bare("null"),
        _ => Literal::text(""),
    }
}

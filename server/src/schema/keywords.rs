//! The keywords of all dialects: what each takes, and what the assertions mean in draft 2020-12.

use jsonschema::JsonType;
use serde_json::Value;

use super::Dialect::{self, Draft6, Draft7, Draft2019, Draft2020, OpenApi30};
use super::graph::{Annotations, Keyword, Subschema};
use super::values;
use crate::syntax::{Kind, Node};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Takes {
    Schema(Keyword),
    SchemaList(Keyword),
    SchemaMap(Keyword),
    /// A schema, or in older drafts a list of them.
    Items,
    /// For each name, a schema or a list of names.
    Dependencies,
    Reference,
    Types,
    Names,
    List,
    Count,
    Number,
    /// A number, or in draft 4 a Boolean that changes its neighbour.
    ExclusiveBound,
    Divisor,
    Text,
    Boolean,
    Any,
}

/// Each with the first dialect that has it.
const KEYWORDS: [(&str, Dialect, Takes); 43] = [
    ("type", OpenApi30, Takes::Types),
    ("properties", OpenApi30, Takes::SchemaMap(Keyword::Property)),
    ("required", OpenApi30, Takes::Names),
    ("$ref", OpenApi30, Takes::Reference),
    ("enum", OpenApi30, Takes::List),
    ("items", OpenApi30, Takes::Items),
    ("format", OpenApi30, Takes::Text),
    ("pattern", OpenApi30, Takes::Text),
    ("minLength", OpenApi30, Takes::Count),
    ("maxLength", OpenApi30, Takes::Count),
    ("minItems", OpenApi30, Takes::Count),
    ("maxItems", OpenApi30, Takes::Count),
    ("uniqueItems", OpenApi30, Takes::Boolean),
    ("minProperties", OpenApi30, Takes::Count),
    ("maxProperties", OpenApi30, Takes::Count),
    ("minimum", OpenApi30, Takes::Number),
    ("maximum", OpenApi30, Takes::Number),
    ("exclusiveMinimum", OpenApi30, Takes::ExclusiveBound),
    ("exclusiveMaximum", OpenApi30, Takes::ExclusiveBound),
    ("multipleOf", OpenApi30, Takes::Divisor),
    ("allOf", OpenApi30, Takes::SchemaList(Keyword::AllOf)),
    ("anyOf", OpenApi30, Takes::SchemaList(Keyword::AnyOf)),
    ("oneOf", OpenApi30, Takes::SchemaList(Keyword::OneOf)),
    ("not", OpenApi30, Takes::Schema(Keyword::Not)),
    ("additionalProperties", OpenApi30, Takes::Schema(Keyword::AdditionalProperties)),
    ("patternProperties", OpenApi30, Takes::SchemaMap(Keyword::PatternProperty)),
    ("dependencies", OpenApi30, Takes::Dependencies),
    ("const", Draft6, Takes::Any),
    ("contains", Draft6, Takes::Schema(Keyword::Contains)),
    ("propertyNames", Draft6, Takes::Schema(Keyword::PropertyNames)),
    ("if", Draft7, Takes::Schema(Keyword::If)),
    ("then", Draft7, Takes::Schema(Keyword::Then)),
    ("else", Draft7, Takes::Schema(Keyword::Else)),
    ("dependentRequired", Draft2019, Takes::Dependencies),
    ("dependentSchemas", Draft2019, Takes::Dependencies),
    ("minContains", Draft2019, Takes::Count),
    ("maxContains", Draft2019, Takes::Count),
    ("unevaluatedProperties", Draft2019, Takes::Schema(Keyword::UnevaluatedProperties)),
    ("unevaluatedItems", Draft2019, Takes::Schema(Keyword::UnevaluatedItems)),
    ("$recursiveRef", Draft2019, Takes::Reference),
    ("$dynamicRef", Draft2020, Takes::Reference),
    ("prefixItems", Draft2020, Takes::SchemaList(Keyword::PrefixItem)),
    ("additionalItems", OpenApi30, Takes::Schema(Keyword::Items)),
];

pub fn find(name: &str, dialect: Dialect) -> Option<(&'static str, Takes)> {
    let (name, since, takes) = KEYWORDS.iter().find(|(known, ..)| *known == name)?;
    (dialect >= *since).then_some((name, *takes))
}

/// The keyword of that name in any dialect; empty for any other text.
pub fn spelled(name: &str) -> &'static str {
    find(name, Draft2020).map_or("", |(name, _)| name)
}

impl Takes {
    /// What the value should have been, if it is something else. Subschemas are judged when they are read.
    pub fn objection(self, value: Node<'_>) -> Option<&'static str> {
        let number = value.as_number().and_then(|text| values::number(text).as_f64());
        let is_type = |name: Node<'_>| name.as_str().is_some_and(|name| name.parse::<JsonType>().is_ok());
        let (holds, wanted) = match self {
            Self::Schema(_) | Self::Items | Self::Any => return None,
            Self::SchemaList(_) => (value.is_array() && !value.is_empty(), "a list of one or more schemas"),
            Self::SchemaMap(_) | Self::Dependencies => (value.is_object(), "an object"),
            Self::Reference | Self::Text => (value.kind() == Kind::String, "a string"),
            Self::Types if value.kind() == Kind::Null => (false, r#"`"null"`, in quotes, or another type"#),
            Self::Types => (
                is_type(value) || value.is_array() && !value.is_empty() && value.elements().all(is_type),
                r#"`"object"`, `"array"`, `"string"`, `"number"`, `"integer"`, `"boolean"` or `"null"`, or a list of those"#,
            ),
            Self::Names => {
                (value.is_array() && !value.elements().any(Node::is_container), "a list of member names")
            }
            Self::List => (value.is_array(), "a list"),
            Self::Count => (number.is_some_and(|n| n >= 0.0 && n.fract() == 0.0), "a whole number from 0 up"),
            Self::Number => (number.is_some(), "a number"),
            Self::ExclusiveBound => (number.is_some() || value.kind() == Kind::Bool, "a number"),
            Self::Divisor => (number.is_some_and(|n| n > 0.0), "a number above 0"),
            Self::Boolean => (value.kind() == Kind::Bool, "`true` or `false`"),
        };
        (!holds).then_some(wanted)
    }
}

/// Names as keys spell them: YAML reads `200` in a list as a number.
pub fn names(list: Node<'_>) -> Value {
    let mut seen = rustc_hash::FxHashSet::default();
    list.elements().map(Node::scalar).filter(|name| seen.insert(*name)).collect()
}

/// Rewrites what older dialects say in other words.
pub fn modernise(schema: &mut Subschema, node: Node<'_>, dialect: Dialect) {
    let assertions = &mut schema.assertions;
    for (exclusive, inclusive) in [("exclusiveMinimum", "minimum"), ("exclusiveMaximum", "maximum")] {
        if assertions.get(exclusive).is_some_and(Value::is_boolean)
            && assertions.shift_remove(exclusive) == Some(true.into())
            && let Some(bound) = assertions.shift_remove(inclusive)
        {
            assertions.insert(exclusive.to_owned(), bound);
        }
    }
    let is_nullable = is_set(node, "nullable");
    schema.has_idle_nullable = is_nullable && dialect != OpenApi30;
    if is_nullable && dialect == OpenApi30 {
        match assertions.get_mut("type") {
            Some(Value::Array(types)) => types.push("null".into()),
            Some(only) => *only = vec![only.take(), "null".into()].into(),
            None => {}
        }
    }
}

pub fn annotations(schema: Node<'_>) -> Annotations {
    let plain = |value: Node<'_>| if value.is_empty() { values::copy(value) } else { None };
    let example = schema.get("example").or_else(|| schema.get("examples")?.elements().next());
    Annotations {
        title: schema.get_str("title").map(Box::from),
        description: schema.get_str("description").map(Box::from),
        default: schema.get("default").and_then(plain),
        example: example.and_then(plain),
        is_deprecated: is_set(schema, "deprecated"),
        is_read_only: is_set(schema, "readOnly"),
        is_write_only: is_set(schema, "writeOnly"),
    }
}

fn is_set(schema: Node<'_>, keyword: &str) -> bool {
    schema.get(keyword).and_then(Node::as_bool) == Some(true)
}

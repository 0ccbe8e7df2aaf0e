//! What a schema demands, in words. The validator's own messages would let users' text become markup.

use jsonschema::error::ValidationErrorKind as Error;
use serde_json::Value;

use super::graph::{Graph, Id, Keyword, Subschema};
use super::values::shown;
use crate::syntax::Node;
use crate::text::quote::{code, count, list};

/// For each format: what it is, and a value that has it.
const FORMATS: [(&str, &str, &str); 19] = [
    ("date-time", "a date and time with its offset", "2000-01-01T00:00:00Z"),
    ("date", "a date", "2000-01-01"),
    ("time", "a time with its offset", "00:00:00Z"),
    ("duration", "a duration", "P1D"),
    ("email", "an email address", "name@example.com"),
    ("idn-email", "an email address", "name@example.com"),
    ("hostname", "a host name", "example.com"),
    ("idn-hostname", "a host name", "example.com"),
    ("ipv4", "an IPv4 address", "192.0.2.1"),
    ("ipv6", "an IPv6 address", "2001:db8::1"),
    ("uri", "an absolute URI", "https://example.com/"),
    ("iri", "an absolute IRI", "https://example.com/"),
    ("uri-reference", "a URI or a relative one", "/path"),
    ("iri-reference", "an IRI or a relative one", "/path"),
    ("uri-template", "a URI template", "/orders/{id}"),
    ("uuid", "a UUID", "00000000-0000-4000-8000-000000000000"),
    ("json-pointer", "a JSON pointer", "/member"),
    ("relative-json-pointer", "a relative JSON pointer", "0/member"),
    ("regex", "a regular expression", "^a+$"),
];

pub fn sample_of_format(format: &str) -> Option<&'static str> {
    FORMATS.iter().find(|(name, ..)| *name == format).map(|(.., sample)| *sample)
}

/// "a date, such as `"2000-01-01"`".
pub fn format(format: &str) -> String {
    match FORMATS.iter().find(|(name, ..)| *name == format) {
        Some((_, noun, sample)) => format!("{noun}, such as {}", shown(&Value::from(*sample))),
        None => format!("within the range of {}", code(format)),
    }
}

/// "`"a"`, `"b"` or `"c"`".
pub fn choices<'v>(values: impl IntoIterator<Item = &'v Value>) -> String {
    let mut seen = rustc_hash::FxHashSet::default();
    list(values.into_iter().filter(|value| seen.insert(*value)).map(shown), "or")
}

/// The same for a hover, which has room for a longer list.
pub fn all_choices(values: Vec<&Value>) -> String {
    const LONGEST_LIST: usize = 60;
    let mut seen = rustc_hash::FxHashSet::default();
    let distinct: Vec<&Value> = values.into_iter().filter(|value| seen.insert(*value)).collect();
    let mut listed: Vec<String> =
        distinct.iter().take(LONGEST_LIST).map(|value| shown(value).to_string()).collect();
    let last = match distinct.len() - listed.len() {
        0 => listed.pop().unwrap_or_default(),
        more => format!("{more} more"),
    };
    if listed.is_empty() { last } else { format!("{} or {last}", listed.join(", ")) }
}

/// What follows "it must", for an assertion with this argument.
pub fn demand_of(keyword: &str, argument: &Value) -> Option<String> {
    let number = || argument.as_f64().unwrap_or_default();
    let counted = |noun| count(number() as usize, noun);
    Some(match keyword {
        "minimum" => format!("be at least {argument}"),
        "maximum" => format!("be at most {argument}"),
        "exclusiveMinimum" => format!("be more than {argument}"),
        "exclusiveMaximum" => format!("be less than {argument}"),
        "multipleOf" => format!("be a multiple of {}", number()),
        "minLength" | "minItems" | "minProperties" if number() == 0.0 => return None,
        "minLength" | "minItems" | "minProperties" if number() == 1.0 => "not be empty".to_owned(),
        "minLength" => format!("have at least {}", counted("character")),
        "maxLength" => format!("have at most {}", counted("character")),
        "minItems" => format!("have at least {}", counted("element")),
        "maxItems" => format!("have at most {}", counted("element")),
        "minProperties" => format!("have at least {}", counted("member")),
        "maxProperties" => format!("have at most {}", counted("member")),
        "uniqueItems" if argument == true => "not repeat an element".to_owned(),
        "pattern" => format!("match the pattern {}", code(argument.as_str()?)),
        _ => return None,
    })
}

/// What follows "it must", for the assertion that has failed.
pub fn demand(error: &Error) -> Option<String> {
    let fitting = |bound, limit: &u64| {
        Some(format!(
            "have {bound} {} of the kind that `contains` describes",
            count(*limit as usize, "element")
        ))
    };
    let argument = match error {
        Error::Minimum { limit }
        | Error::Maximum { limit }
        | Error::ExclusiveMinimum { limit }
        | Error::ExclusiveMaximum { limit } => limit.clone(),
        Error::MinLength { limit }
        | Error::MaxLength { limit }
        | Error::MinItems { limit }
        | Error::MaxItems { limit }
        | Error::MinProperties { limit }
        | Error::MaxProperties { limit } => (*limit).into(),
        Error::MultipleOf { multiple_of } => (*multiple_of).into(),
        Error::Pattern { pattern } => pattern.as_str().into(),
        Error::Contains => return fitting("at least", &1),
        Error::MinContains { limit } => return fitting("at least", limit),
        Error::MaxContains { limit } => return fitting("at most", limit),
        Error::AdditionalItems { limit } => return demand_of("maxItems", &(*limit).into()),
        Error::Enum { options } => return Some(format!("be {}", choices(options.as_array()?))),
        Error::Constant { expected_value } => return Some(format!("be {}", shown(expected_value))),
        Error::Format { format: name } => return Some(format!("be {}", format(name))),
        _ => return None,
    };
    demand_of(error.keyword(), &argument)
}

/// "is `0`; it must be at least 1".
pub fn breach(error: &Error, node: Node<'_>) -> String {
    let Some(demand) = demand(error) else { return format!("breaks the schema's {}", code(error.keyword())) };
    let state = match error {
        _ if demand == "not be empty" => return format!("must {demand}"),
        Error::MinLength { .. } | Error::MaxLength { .. } => {
            format!("has {}", count(node.scalar().chars().count(), "character"))
        }
        Error::Contains | Error::MinContains { .. } | Error::MaxContains { .. } => {
            return format!("must {demand}");
        }
        _ if node.is_container() => {
            format!(
                "has {}",
                count(node.children().count(), if node.is_array() { "element" } else { "member" })
            )
        }
        _ => format!("is {}", node.shown()),
    };
    format!("{state}; it must {demand}")
}

/// Some branches of a schema by name, or else by their positions.
pub fn alternatives(
    graph: &Graph,
    schema: &Subschema,
    keyword: Keyword,
    some: &[Id],
    conjunction: &str,
) -> String {
    let name = |id: &Id| graph.title_of(*id);
    if let Some(names) = some.iter().map(name).collect::<Option<Vec<_>>>() {
        return list(names.into_iter().map(code), conjunction);
    }
    let positions = schema.targets(keyword).zip(1..).filter(|(id, _)| some.contains(id)).map(|(_, at)| at);
    let noun = if conjunction == "and" { "alternatives" } else { "alternative" };
    let keyword = if keyword == Keyword::AnyOf { "anyOf" } else { "oneOf" };
    format!("{noun} {} of its `{keyword}`", list(positions, conjunction))
}

//! Payloads, and where they stand in a Pact file.

use super::{pact, payload};
use crate::openapi::pact::{is_pact, is_wrapper};
use crate::rules::{AdditionalMembers, Member, Shape};

pub static DOCUMENT: Shape =
    Shape::one_of(&[&BODY, &FOREIGN], |root| if is_pact(root) { &PACT } else { &BODY });

/// Stands for OpenAPI and Pact in the JSON Schema, which describes payloads only.
static FOREIGN: Shape = Shape {
    schema: r#"{"type": "object", "anyOf": [{"required": ["openapi"]}, {"required": ["consumer", "provider"]}]}"#,
    ..Shape::ANY
};

pub static BODY: Shape = Shape { name: "", check: Some(payload::check_body), ..VALUE };

pub static SCHEMA_EXAMPLE: Shape = Shape { check: Some(payload::check_schema_example), ..BODY };

static VALUE: Shape = Shape {
    name: payload::VALUE.0,
    additional: AdditionalMembers::Each(&VALUE),
    items: Some(&VALUE),
    schema: r#"{
        "minLength": 1,
        "minItems": 1,
        "propertyNames": {"pattern": "^(\\$schema|[a-z][a-z0-9]*([A-Z]{1,2}[a-z0-9]+)*[A-Z]?|[a-z]+(_[a-z]+)+)$"},
        "properties": {"id": {"type": ["string", "null"], "pattern": "^[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}$"}},
        "patternProperties": {
            "(^t|T)imestamp$": {"type": ["string", "array", "null"], "pattern": "^\\d{4}[-W\\d]+[Tt]\\d{2}[:\\d]*([.,]\\d+)?Z$"},
            "(^d|D)ateTime$": {"type": ["string", "array", "null"], "pattern": "^(R\\d*/)?(P[^/]+/)?\\d{4}"}
        }
    }"#,
    check: Some(payload::check_value),
    suggest: Some(payload::suggest_values),
    suggest_members: Some(payload::suggest_members),
    hover: Some(payload::hover),
    ..Shape::ANY
};

const fn part(name: &'static str, shape: &'static Shape) -> Member {
    Member::new(name, shape, "")
}

const fn with(members: &'static [Member]) -> Shape {
    Shape { members, ..Shape::ANY }
}

/// A list of `shape`, or a map from names to it.
const fn each(shape: &'static Shape) -> Shape {
    Shape { additional: AdditionalMembers::Each(shape), items: Some(shape), ..Shape::ANY }
}

static PACT: Shape =
    with(&[part("interactions", &each(&INTERACTION)), part("messages", &each(&INTERACTION))]);

static INTERACTION: Shape = Shape {
    check: Some(pact::check_interaction),
    ..with(&[part("request", &MESSAGE), part("response", &MESSAGE), part("contents", &PACT_BODY)])
};

/// A synchronous message has a list of responses.
static MESSAGE: Shape =
    Shape { items: Some(&MESSAGE), ..with(&[part("body", &PACT_BODY), part("contents", &PACT_BODY)]) };

static PACT_BODY: Shape =
    Shape::one_of(&[&BODY], |body| if is_wrapper(body) { &WRAPPED_BODY } else { &BODY });

static WRAPPED_BODY: Shape = with(&[part("content", &BODY)]);

//! Where payloads and schemas stand in OpenAPI and Pact. Their own keys have no types and no rules.

use super::{abbreviations, is_definition, operations, pact, payload, properties, refs};
use crate::rules::{AdditionalMembers, Member, Shape};
use crate::syntax::{Literal, Node};

pub static DOCUMENT: Shape = Shape::one_of(&[&BODY, &FOREIGN], |root| match () {
    () if is_definition(root) => &DEFINITION,
    () if pact::is_pact(root) => &PACT,
    () => &BODY,
});

/// Stands for OpenAPI and Pact in the JSON Schema, which describes payloads only.
static FOREIGN: Shape = Shape {
    schema: r#"{"type": "object", "anyOf": [{"required": ["openapi"]}, {"required": ["consumer", "provider"]}]}"#,
    ..Shape::ANY
};

pub static BODY: Shape = Shape { name: "", check: Some(payload::check_body), ..VALUE };

pub static VALUE: Shape = Shape {
    name: "a payload value",
    additional: AdditionalMembers::Each(&VALUE),
    items: Some(&VALUE),
    schema: r#"{
        "minLength": 1,
        "minItems": 1,
        "propertyNames": {"pattern": "^(\\$schema|[a-z][a-z0-9]*([A-Z]{1,2}[a-z0-9]+)*[A-Z]?|[a-z]+(_[a-z]+)+)$"},
        "properties": {"id": {"type": ["string", "null"], "pattern": "^[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}$"}},
        "patternProperties": {
            "(^t|T)imestamp$": {"type": ["string", "array", "null"], "pattern": "^\\d{4}-\\d{2}-\\d{2}T\\d{2}:\\d{2}:\\d{2}(\\.\\d+)?Z$"},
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

fn is_extension(node: Node<'_>) -> bool {
    node.key().starts_with("x-")
}

const REF: Member = Member::new(
    "$ref",
    &REFERENCE,
    "Stands for what this address leads to. The guide's rules are checked through it.",
);

pub static REFERENCE: Shape = Shape {
    check: Some(refs::check),
    sample: Some(|_| Literal::text("#/components/")),
    suggest: Some(refs::suggest),
    hover: Some(refs::hover),
    definition: Some(refs::definition),
    ..Shape::ANY
};

pub static DEFINITION: Shape = with(&[
    part("paths", &each(&PATH)),
    part("webhooks", &each(&PATH_ITEM)),
    part("components", &COMPONENTS),
]);

pub static COMPONENTS: Shape = Shape {
    check: Some(refs::define_components),
    ..with(&[
        part("schemas", &SCHEMAS),
        part("responses", &each(&RESPONSE)),
        part("parameters", &each(&PARAMETER)),
        part("examples", &each(&EXAMPLE)),
        part("requestBodies", &each(&REQUEST)),
        part("headers", &each(&HEADER)),
        part("callbacks", &each(&CALLBACK)),
        part("pathItems", &each(&PATH_ITEM)),
        part("links", &each(&OPAQUE)),
        part("securitySchemes", &each(&OPAQUE)),
    ])
};

static OPAQUE: Shape = with(&[REF]);

static PATH: Shape =
    Shape::one_of(&[&PATH_ITEM], |path| if is_extension(path) { &Shape::ANY } else { &PATH_ITEM });

pub static PATH_ITEM: Shape = Shape {
    check: Some(abbreviations::check_path),
    ..with(&[
        REF,
        part("parameters", &each(&PARAMETER)),
        part("get", &OPERATION),
        part("put", &OPERATION),
        part("post", &OPERATION),
        part("delete", &OPERATION),
        part("options", &OPERATION),
        part("head", &OPERATION),
        part("patch", &OPERATION),
        part("trace", &OPERATION),
    ])
};

pub static OPERATION: Shape = with(&[
    part("parameters", &each(&PARAMETER)),
    part("requestBody", &REQUEST),
    part("responses", &RESPONSES),
    part("callbacks", &each(&CALLBACK)),
]);

static CALLBACK: Shape = Shape { additional: AdditionalMembers::Each(&PATH), ..with(&[REF]) };

static PARAMETER: Shape = Shape { check: Some(abbreviations::check_parameter), ..HEADER };

static HEADER: Shape = with(&[
    REF,
    part("schema", &LOOSE_SCHEMA),
    part("content", &each(&OTHER_MEDIA)),
    part("examples", &each(&OPAQUE)),
]);

static REQUEST: Shape = with(&[REF, part("content", &each(&MEDIA))]);

static RESPONSES: Shape = Shape {
    additional: AdditionalMembers::Each(&Shape::one_of(&[&RESPONSE], |status| {
        if is_extension(status) { &Shape::ANY } else { &RESPONSE }
    })),
    ..with(&[Member::new(
        "204",
        &RESPONSE,
        "Rule 2: an empty collection is answered with this status and no body.",
    )
    .sample(operations::NO_CONTENT)])
};

static RESPONSE: Shape = with(&[
    REF,
    part("content", &each(&MEDIA)),
    part("headers", &each(&HEADER)),
    part("links", &each(&OPAQUE)),
]);

static MEDIA: Shape =
    Shape::one_of(
        &[&JSON_MEDIA],
        |media| if operations::is_json(media.key()) { &JSON_MEDIA } else { &OTHER_MEDIA },
    );

static JSON_MEDIA: Shape =
    with(&[part("schema", &SCHEMA), part("example", &BODY), part("examples", &each(&EXAMPLE))]);

static OTHER_MEDIA: Shape = with(&[part("schema", &LOOSE_SCHEMA), part("examples", &each(&OPAQUE))]);

static EXAMPLE: Shape = with(&[REF, part("value", &BODY)]);

static SCHEMAS: Shape = each(&SCHEMA);

pub static SCHEMA: Shape = Shape {
    sample: Some(|_| Literal::parse(r#"{"type": "string", "minLength": 1}"#)),
    suggest: Some(properties::suggest_schemas),
    ..with(&[
        REF,
        part("properties", &PROPERTIES),
        part("items", &SCHEMA),
        part("enum", &ENUM),
        part("example", &SCHEMA_EXAMPLE),
        part("examples", &Shape { items: Some(&SCHEMA_EXAMPLE), ..Shape::ANY }),
        Member::new(
            "minLength",
            &Shape::ANY,
            "Rule 3: every string property has 1 or more here, unless it has `enum`, `const` or `format`.",
        )
        .sample("1"),
        Member::new("minItems", &Shape::ANY, "Rule 7: every array property has 1 or more here.").sample("1"),
        Member::new(
            "maxLength",
            &MAX_LENGTH,
            "Rule 4: set it only where the business demands it, never for storage.",
        )
        .sample("35"),
        Member::new(
            "format",
            &FORMAT,
            "Rules 9 and 10: `uuid` for an `id`, `date-time` for a `…Timestamp`, and none for a `…DateTime`.",
        )
        .sample(r#""uuid""#),
        part("allOf", &SCHEMAS),
        part("oneOf", &SCHEMAS),
        part("anyOf", &SCHEMAS),
        part("prefixItems", &SCHEMAS),
        part("additionalProperties", &SCHEMA),
        part("unevaluatedProperties", &SCHEMA),
        part("patternProperties", &SCHEMAS),
        part("dependentSchemas", &SCHEMAS),
        part("$defs", &SCHEMAS),
        part("definitions", &SCHEMAS),
        part("then", &SCHEMA),
        part("else", &SCHEMA),
        part("if", &LOOSE_SCHEMA),
        part("not", &LOOSE_SCHEMA),
        part("contains", &LOOSE_SCHEMA),
        part("discriminator", &with(&[part("mapping", &each(&MAPPING))])),
    ])
};

/// A schema that declares no JSON property: a parameter's, a form's, or a condition.
pub static LOOSE_SCHEMA: Shape = with(&[
    REF,
    part("enum", &ENUM),
    part("items", &LOOSE_SCHEMA),
    part("properties", &each(&LOOSE_SCHEMA)),
    part("allOf", &each(&LOOSE_SCHEMA)),
    part("oneOf", &each(&LOOSE_SCHEMA)),
    part("anyOf", &each(&LOOSE_SCHEMA)),
]);

pub static PROPERTIES: Shape = Shape {
    additional: AdditionalMembers::Each(&SCHEMA),
    suggest_members: Some(properties::suggest),
    ..Shape::ANY
};

static ENUM: Shape = Shape { check: Some(abbreviations::check_enum), ..Shape::ANY };

static MAX_LENGTH: Shape = Shape { check: Some(properties::check_max_length), ..Shape::ANY };

static FORMAT: Shape = Shape { suggest: Some(properties::suggest_formats), ..Shape::ANY };

static MAPPING: Shape = Shape { check: Some(refs::note_component), sample: None, ..REFERENCE };

static SCHEMA_EXAMPLE: Shape = Shape { check: Some(payload::check_schema_example), ..BODY };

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
    Shape::one_of(&[&BODY], |body| if pact::is_wrapper(body) { &WRAPPED_BODY } else { &BODY });

static WRAPPED_BODY: Shape = with(&[part("content", &BODY)]);

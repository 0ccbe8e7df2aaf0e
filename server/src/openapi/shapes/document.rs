//! From the root of a definition down to its schemas.

use super::common::{DATA, FLAG, OBJECT, REF, REFERENCE, TEXT, TEXTS, list_of, map_of, referable, typed};
use super::schema::{LOOSE_SCHEMA, SCHEMA};
use crate::openapi::role;
use crate::openapi::suggestions;
use crate::rules::{AdditionalMembers, Member, Shape, Types};
use crate::syntax::Node;
use crate::text::words::contains_ignoring_case;

pub fn is_json(media_type: &str) -> bool {
    contains_ignoring_case(media_type, "json") || media_type == "*/*"
}

/// An `x-` member of a map is an extension, and no entry.
fn unless_extension(entry: Node<'_>, shape: &'static Shape) -> &'static Shape {
    if entry.key().starts_with("x-") { &Shape::ANY } else { shape }
}

const DESCRIPTION: Member = Member::new("description", &TEXT, "What it is for, in Markdown.");
const SUMMARY: Member = Member::new("summary", &TEXT, "What it is for, in a line.");
const DEPRECATED: Member = Member::new("deprecated", &FLAG, "It still works, but should no longer be used.");
const EXTERNAL_DOCS: Member =
    Member::new("externalDocs", &OBJECT, "Where to read more.").sample(r#"{"url": ""}"#);
const SERVERS: Member = Member::new("servers", &SERVER_LIST, "The addresses that paths are relative to.")
    .sample(r#"[{"url": "/"}]"#);
const SECURITY: Member = Member::new(
    "security",
    &REQUIREMENTS,
    "The ways to be let in, of which one is enough. Each names security schemes, with their scopes.",
);
const PARAMETERS: Member = Member::new(
    "parameters",
    &PARAMETER_LIST,
    "The values that are sent in the path, the query, headers and cookies.",
);
const CONTENT: Member = Member::new("content", &BODIES, "The body, for each media type.")
    .sample(r#"{"application/json": {"schema": {"type": "object"}}}"#);

static SERVER_LIST: Shape = list_of(&SERVER);
static REQUIREMENTS: Shape = list_of(&SECURITY_REQUIREMENT);
static PARAMETER_LIST: Shape = list_of(&PARAMETER);

pub static DEFINITION: Shape = Shape {
    name: role::DEFINITION.0,
    members: &[
        Member::new("openapi", &Shape::ANY, "The version of OpenAPI that this definition is written in.")
            .sample(r#""3.1.0""#)
            .demanded(),
        Member::new("info", &INFO, "The API's title and its own version.")
            .sample(r#"{"title": "", "version": "1.0.0"}"#)
            .demanded(),
        SERVERS,
        Member::new("paths", &PATHS, "The operations, by path."),
        Member::new("webhooks", &map_of(&PATH_ITEM), "The requests that the API sends, by name. Since 3.1."),
        Member::new("components", &COMPONENTS, "Schemas and other pieces for `$ref` to name."),
        SECURITY,
        Member::new("tags", &list_of(&OBJECT), "The groups of operations, in the order to show them."),
        EXTERNAL_DOCS,
    ],
    ..Shape::ANY
};

static INFO: Shape = Shape {
    members: &[
        Member::new("title", &TEXT, "The name of the API.").demanded(),
        Member::new("version", &TEXT, "The version of this definition.").demanded(),
        DESCRIPTION,
        Member::new("contact", &OBJECT, "Whom to ask: `name`, `url` and `email`."),
        Member::new("license", &OBJECT, "The licence: `name`, and `url` or `identifier`."),
    ],
    ..typed(Types::OBJECT)
};

static SERVER: Shape = Shape {
    members: &[
        Member::new("url", &TEXT, "The address, which may hold variables in braces.").demanded(),
        DESCRIPTION,
        Member::new("variables", &OBJECT, "The default and the allowed values of each variable in `url`."),
    ],
    ..typed(Types::OBJECT)
};

const fn section(shape: &'static Shape) -> Shape {
    Shape { name: role::SECTION.0, ..map_of(shape) }
}

pub static COMPONENTS: Shape = Shape {
    name: role::COMPONENTS.0,
    members: &[
        REF,
        Member::new("schemas", &section(&SCHEMA), "Schemas, by name."),
        Member::new("responses", &section(&RESPONSE), "Responses, by name."),
        Member::new("parameters", &section(&PARAMETER), "Parameters, by name."),
        Member::new("examples", &section(&EXAMPLE), "Examples, by name."),
        Member::new("requestBodies", &section(&REQUEST), "Request bodies, by name."),
        Member::new("headers", &section(&HEADER), "Headers, by name."),
        Member::new("securitySchemes", &section(&SECURITY_SCHEME), "The schemes that `security` names."),
        Member::new("links", &section(&LINK), "Links, by name."),
        Member::new("callbacks", &section(&CALLBACK), "Callbacks, by name."),
        Member::new("pathItems", &section(&PATH_ITEM), "Path items, by name. Since 3.1."),
        Member::new("mediaTypes", &section(&JSON_MEDIA), "Media types, by name. Since 3.2."),
    ],
    ..typed(Types::OBJECT)
};

static PATHS: Shape = Shape { name: role::PATHS.0, ..map_of(&PATH) };

static PATH: Shape = Shape::one_of(&[&PATH_ITEM], |path| unless_extension(path, &PATH_ITEM));

const fn method(name: &'static str, doc: &'static str) -> Member {
    Member::new(name, &OPERATION, doc).sample(r#"{"responses": {"200": {"description": "OK"}}}"#)
}

static PATH_ITEM: Shape = referable(
    role::PATH_ITEM,
    &[
        REF,
        method("get", "Reads the resource."),
        method("post", "Creates a resource, or starts an action."),
        method("put", "Replaces the resource."),
        method("patch", "Changes a part of the resource."),
        method("delete", "Removes the resource."),
        method("head", "Reads the headers that `get` would send."),
        method("options", "Asks what the resource allows."),
        method("trace", "Sends the request back."),
        method("query", "Reads by a query in the body. Since 3.2."),
        Member::new(
            "additionalOperations",
            &map_of(&OPERATION),
            "The operations of other methods, by method. Since 3.2.",
        ),
        PARAMETERS,
        SUMMARY,
        DESCRIPTION,
        SERVERS,
    ],
);

static OPERATION: Shape = referable(
    role::OPERATION,
    &[
        REF,
        SUMMARY,
        DESCRIPTION,
        Member::new("operationId", &TEXT, "A name that no other operation has. Generated code uses it."),
        Member::new("tags", &TEXTS, "The groups that it belongs to."),
        PARAMETERS,
        Member::new("requestBody", &REQUEST, "The body of the request.")
            .sample(r#"{"content": {"application/json": {"schema": {"type": "object"}}}}"#),
        Member::new("responses", &RESPONSES, "The responses, by status.")
            .sample(r#"{"200": {"description": "OK"}}"#),
        Member::new("callbacks", &map_of(&CALLBACK), "The requests that the API sends back later, by name."),
        SECURITY,
        DEPRECATED,
        SERVERS,
        EXTERNAL_DOCS,
    ],
);

static CALLBACK: Shape =
    Shape { additional: AdditionalMembers::Each(&PATH), ..referable(role::CALLBACK, &[REF]) };

/// A header's members, after those that are given.
macro_rules! header_members {
    ($($first:expr),*) => {
        &[
            REF,
            $($first,)*
            Member::new("required", &FLAG, "Whether it must be sent. A path parameter always must."),
            Member::new("schema", &LOOSE_SCHEMA, "The schema of its value."),
            DESCRIPTION,
            Member::new("example", &DATA, "A value that fits."),
            Member::new("examples", &map_of(&OTHER_EXAMPLE), "Values that fit, by name."),
            Member::new("style", &STYLE, "How a list or an object is written as text.").sample(r#""form""#),
            Member::new("explode", &FLAG, "Whether each element or member is sent on its own."),
            Member::new("content", &map_of(&OTHER_MEDIA), "In place of `schema`: the one media type that the value is written in."),
            DEPRECATED,
        ]
    };
}

static PARAMETER: Shape = referable(
    role::PARAMETER,
    header_members![
        Member::new("name", &TEXT, "Its name. For a path parameter, the word in braces.").demanded(),
        Member::new("in", &LOCATION, "Where it is sent.").sample(r#""query""#).demanded()
    ],
);

static HEADER: Shape = referable(role::HEADER, header_members![]);

static LOCATION: Shape = Shape { suggest: Some(suggestions::locations), ..typed(Types::STRING) };
static STYLE: Shape = Shape { suggest: Some(suggestions::styles), ..typed(Types::STRING) };

static REQUEST: Shape = referable(
    role::REQUEST,
    &[
        REF,
        CONTENT.demanded(),
        Member::new("required", &FLAG, "Whether the request must have a body."),
        DESCRIPTION,
    ],
);

static RESPONSES: Shape = Shape {
    name: role::RESPONSES.0,
    suggest_members: Some(suggestions::statuses),
    ..map_of(&Shape::one_of(&[&RESPONSE], |status| unless_extension(status, &RESPONSE)))
};

pub static RESPONSE: Shape = referable(
    role::RESPONSE,
    &[
        REF,
        DESCRIPTION.demanded(),
        CONTENT,
        Member::new("headers", &map_of(&HEADER), "The headers, by name."),
        Member::new("links", &map_of(&LINK), "The operations that can follow from this response, by name."),
    ],
);

static BODIES: Shape = Shape {
    suggest_members: Some(suggestions::media_types),
    ..map_of(&Shape::one_of(
        &[&JSON_MEDIA],
        |media| if is_json(media.key()) { &JSON_MEDIA } else { &OTHER_MEDIA },
    ))
};

macro_rules! media_shape {
    ($role:expr, $schema:ident, $example:ident) => {
        referable(
            $role,
            &[
                REF,
                Member::new("schema", &$schema, "The schema of the body.").sample(r#"{"type": "object"}"#),
                Member::new("example", &DATA, "A body that fits.").sample("{}"),
                Member::new("examples", &map_of(&$example), "Bodies that fit, by name."),
                Member::new(
                    "itemSchema",
                    &$schema,
                    "The schema of each item of a stream, such as JSON Lines. Since 3.2.",
                ),
                Member::new("encoding", &map_of(&ENCODING), "How each field of a form is written, by name."),
                Member::new("prefixEncoding", &list_of(&ENCODING), ""),
                Member::new("itemEncoding", &ENCODING, ""),
            ],
        )
    };
}

static JSON_MEDIA: Shape = media_shape!(role::JSON_MEDIA, SCHEMA, EXAMPLE);
static OTHER_MEDIA: Shape = media_shape!(role::OTHER_MEDIA, LOOSE_SCHEMA, OTHER_EXAMPLE);

static ENCODING: Shape = Shape {
    members: &[
        Member::new("contentType", &TEXT, "The media type of the field."),
        Member::new("headers", &map_of(&HEADER), "The headers, by name."),
    ],
    ..typed(Types::OBJECT)
};

static EXAMPLE: Shape = referable(
    role::EXAMPLE,
    &[
        REF,
        SUMMARY,
        DESCRIPTION,
        Member::new("value", &DATA, "The example itself.").sample("{}"),
        Member::new("dataValue", &DATA, "The example as data, before it is written out. Since 3.2.")
            .sample("{}"),
        Member::new("externalValue", &TEXT, "The address of a file that holds the example."),
    ],
);

static OTHER_EXAMPLE: Shape = Shape { name: role::OTHER_EXAMPLE.0, ..EXAMPLE };

static LINK: Shape = referable(
    role::LINK,
    &[
        REF,
        Member::new("operationId", &TEXT, "The operation, by its `operationId`."),
        Member::new(
            "operationRef",
            &Shape { check: None, suggest: None, types: Types::STRING, ..REFERENCE },
            "The operation, by its address.",
        ),
        Member::new("parameters", &DATA, "The value or the expression for each of its parameters.")
            .sample("{}"),
        Member::new("requestBody", &DATA, "The value or the expression for its body."),
        DESCRIPTION,
    ],
);

static SECURITY_SCHEME: Shape = referable(
    role::SECURITY_SCHEME,
    &[
        REF,
        Member::new(
            "type",
            &Shape { suggest: Some(suggestions::scheme_types), ..typed(Types::STRING) },
            "The sort of scheme.",
        )
        .sample(r#""http""#)
        .demanded(),
        Member::new("scheme", &TEXT, "For `http`: the word in the `Authorization` header.")
            .sample(r#""bearer""#),
        Member::new("name", &TEXT, "For `apiKey`: the name of the header, parameter or cookie."),
        Member::new("in", &LOCATION, "For `apiKey`: where it is sent.").sample(r#""header""#),
        Member::new("flows", &OBJECT, "For `oauth2`: the addresses and the scopes of each flow."),
        DESCRIPTION,
    ],
);

static SECURITY_REQUIREMENT: Shape =
    Shape { name: role::SECURITY_REQUIREMENT.0, members: &[REF], ..typed(Types::OBJECT) };

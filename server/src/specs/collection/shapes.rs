use super::rules::*;
use super::{HREF_MISNOMERS, WRAPPER, assist, checks, field_types, templates};
use crate::rules::{AdditionalMembers, Allowed, Member, Shape, Suggestion, Types};
use crate::syntax::{Literal, Node};
use crate::text::nearest::nearest;

pub static DOCUMENT: Shape =
    Shape::one_of(&[&WRAPPED], |root| if is_wrapped(root) { &WRAPPED } else { &BARE });

fn is_wrapped(root: Node<'_>) -> bool {
    let is_wrapper = |member: Node<'_>| member.is_broken() || nearest(member.key(), [WRAPPER]).is_some();
    let has_content =
        || root.members().any(|member| COLLECTION.member(member.key()).is_some() && !member.is_broken());
    root.contains(WRAPPER)
        || super::has_misspelt_wrapper(root)
        || !root.is_object()
        || root.is_empty()
        || !has_content() && root.members().any(is_wrapper)
}

/// An object of the format, which may repeat its members' defaults.
const OBJECT: Shape = Shape {
    additional: AdditionalMembers::Unknown { rule: &UNKNOWN_MEMBER, advice: "", fixes: &[] },
    check: Some(checks::check_defaults),
    ..Shape::of(Types::OBJECT, &FIELD_TYPE)
};
const TEXT: Shape = Shape::of(Types::STRING, &FIELD_TYPE);
const SCALAR: Shape = Shape::of(Types::SCALAR, &FIELD_TYPE);
const FREE_OBJECT: Shape = Shape::of(Types::OBJECT, &FIELD_TYPE);

static WRAPPED: Shape = Shape {
    name: "the document",
    members: &[Member::new(WRAPPER, &COLLECTION, "Holds the whole content, and marks the format.")
        .needed_by(&MISSING_WRAPPER)],
    ..OBJECT
};

static BARE: Shape = Shape { check: Some(checks::check_bare), ..COLLECTION };

static COLLECTION: Shape = Shape {
    name: "a collection",
    members: &[
        Member::new("version", &FORMAT_VERSION, "The version of the format.").default(r#""1.0""#),
        href("The address of this document. Left out, it is the address that was requested."),
        Member::new("links", &LINKS, "Where a client can go from here."),
        Member::new("items", &Shape::list_of(&ITEM, &FIELD_TYPE), "The data.").default("[]"),
        Member::new("itemtemplate", &ITEM_TEMPLATE, "Describes the `data` of each item."),
        Member::new(
            "writetemplates",
            &Shape::list_of(&WRITE_TEMPLATE, &FIELD_TYPE),
            "Describe what to send to add or update an item.",
        ),
        Member::new(
            "querytemplates",
            &Shape::list_of(&QUERY_TEMPLATE, &FIELD_TYPE),
            "Describe the queries that the service answers.",
        )
        .misnomers(&["queries"]),
        Member::new("error", &ERROR, "Why the request failed."),
    ],
    check: Some(checks::check_collection),
    ..OBJECT
};

static FORMAT_VERSION: Shape = Shape {
    allowed: Some(Allowed { values: &[("1.0", "the only version")], rule: &VERSION, ignores_case: false }),
    ..TEXT
};

const fn href(doc: &'static str) -> Member {
    Member::new("href", &HREF, doc).misnomers(HREF_MISNOMERS)
}

static HREF: Shape = Shape {
    schema: r#"{"format": "uri-reference"}"#,
    sample: Some(|_| Literal::text("/")),
    check: Some(checks::check_uri),
    ..TEXT
};

static LINKS: Shape = Shape::list_of(&LINK, &FIELD_TYPE);

static LINK: Shape = Shape {
    name: "a link",
    members: &[
        href("Where the link leads.").needed_by(&MISSING_FIELD),
        Member::new("rel", &RELATION, "How the target relates to this place, as a microformat `rel` value.")
            .needed_by(&MISSING_FIELD)
            .misnomers(&["relation"]),
        Member::new(
            "writetemplate",
            &TEMPLATE_NAME,
            "The name of the write template that describes what to send to `href`.",
        ),
    ],
    ..OBJECT
};

/// The first one claims the least, so it is the placeholder.
pub const RELATIONS: [&str; 9] = ["related", "self", "next", "prev", "first", "last", "up", "edit", "search"];

static RELATION: Shape = Shape {
    sample: Some(|_| Literal::choice(RELATIONS)),
    suggest: Some(|_, _| RELATIONS.map(Suggestion::text).into()),
    ..TEXT
};

static TEMPLATE_NAME: Shape = Shape {
    suggest: Some(assist::suggest_templates),
    hover: Some(assist::hover_template),
    hints: Some(assist::hint_template),
    ..TEXT
};

static ITEM: Shape = Shape {
    name: "an item",
    members: &[
        href("The address of this item. An item without one cannot be written to.").needed_by(&ITEM_HREF),
        Member::new("links", &LINKS, "Where a client can go from this item."),
        Member::new("data", &DATA, "The item's values, by the field names of the item template.")
            .default("null"),
    ],
    ..OBJECT
};

static DATA: Shape = Shape {
    additional: AdditionalMembers::Each(&Shape {
        suggest: Some(assist::suggest_data_value),
        hover: Some(assist::hover_data),
        ..Shape::ANY
    }),
    suggest_members: Some(assist::suggest_data),
    ..Shape::of(Types::OBJECT.or(Types::NULL), &FIELD_TYPE)
};

const HREF_OR_FIELDS: &str = r#"{"anyOf": [{"required": ["href"]}, {"required": ["fields"]}]}"#;

static ITEM_TEMPLATE: Shape = Shape {
    name: "an item template",
    members: &[
        href("Where to get the template, so that clients can cache it. Give this or `fields`."),
        Member::new(
            "fields",
            &Shape::list_of(&ITEM_FIELD, &FIELD_TYPE),
            "The fields of an item's `data`. Give this or `href`.",
        ),
    ],
    schema: HREF_OR_FIELDS,
    sample: Some(|_| Literal::parse(r#"{"fields": [{"name": "name"}]}"#)),
    check: Some(templates::check_sourced),
    ..OBJECT
};

static WRITE_TEMPLATE: Shape = Shape {
    name: "a write template",
    members: &[
        Member::new("name", &TEXT, "What links call this template. No other write template has it.")
            .needed_by(&MISSING_FIELD)
            .sample(r#""add""#),
        href("Where to get the template, so that clients can cache it. Give this or `fields`."),
        Member::new("method", &WRITE_METHOD, "The HTTP method to send the data with."),
        Member::new(
            "fields",
            &Shape::list_of(&WRITE_FIELD, &FIELD_TYPE),
            "The fields to send. Give this or `href`.",
        ),
        Member::new("validation", &VALIDATION, "A check of the whole record before it is sent."),
    ],
    schema: HREF_OR_FIELDS,
    sample: Some(|_| Literal::parse(r#"{"name": "add", "method": "POST", "fields": [{"name": "name"}]}"#)),
    check: Some(templates::check_sourced),
    ..OBJECT
};

static WRITE_METHOD: Shape = Shape {
    allowed: Some(Allowed {
        values: &[("POST", "add"), ("PUT", "update")],
        rule: &METHOD,
        ignores_case: false,
    }),
    ..TEXT
};

static QUERY_TEMPLATE: Shape = Shape {
    name: "a query template",
    members: &[
        href("Where to send the query, with GET.").needed_by(&MISSING_FIELD),
        Member::new("rel", &RELATION, "What the query is for, as a microformat `rel` value.")
            .needed_by(&MISSING_FIELD)
            .misnomers(&["relation"])
            .sample(r#""search""#),
        Member::new("title", &TEXT, "What to call the query when showing it."),
        Member::new("name", &TEXT, "Identifies the query. No other query template has it."),
        Member::new("fields", &Shape::list_of(&QUERY_FIELD, &FIELD_TYPE), "The query's parameters."),
        Member::new("validation", &VALIDATION, "A check of the whole query before it is sent."),
    ],
    check: Some(templates::check_fields),
    ..OBJECT
};

const NAME: Member =
    Member::new("name", &TEXT, "What programs call the field.").needed_by(&MISSING_FIELD).sample(r#""name""#);
const PROMPT: Member =
    Member::new("prompt", &TEXT, "What to call the field when showing it.").misnomers(&["label"]);
const VALUE: Member = Member::new("value", &SCALAR, "The field's value where none is given.")
    .default("null")
    .misnomers(&["default", "defaultValue"]);
const TYPE: Member = Member::new("type", &TYPE_NAME, "What the value is coerced to.")
    .default(r#""STRING""#)
    .sample(r#""NUMBER""#);
const FIELD_VALIDATION: Member =
    Member::new("validation", &VALIDATION, "A check of this field before it is sent.");

static ITEM_FIELD: Shape = Shape {
    name: "an item field",
    members: &[PROMPT, NAME, VALUE, TYPE],
    check: Some(templates::check_field),
    ..OBJECT
};

static QUERY_FIELD: Shape =
    Shape { name: "a query field", members: &[PROMPT, NAME, VALUE, TYPE, FIELD_VALIDATION], ..ITEM_FIELD };

static WRITE_FIELD: Shape = Shape {
    name: "a write field",
    members: &[
        PROMPT,
        NAME,
        VALUE,
        TYPE,
        Member::new("required", &Shape::of(Types::BOOLEAN, &FIELD_TYPE), "Whether the field must be sent.")
            .default("true")
            .sample("false"),
        FIELD_VALIDATION,
    ],
    ..ITEM_FIELD
};

static TYPE_NAME: Shape = Shape {
    allowed: Some(Allowed { values: field_types::ALL, rule: &UNKNOWN_TYPE, ignores_case: true }),
    ..TEXT
};

static VALIDATION: Shape = Shape {
    name: "a validation",
    members: &[
        Member::new(
            "validator",
            &VALIDATOR,
            "Which check to make. A client skips one that it does not know.",
        )
        .needed_by(&MISSING_FIELD)
        .guessed(),
        Member::new("settings", &FREE_OBJECT, "The validator's parameters."),
        Member::new("description", &TEXT, "What to tell the user about the requirement."),
    ],
    ..OBJECT
};

static VALIDATOR: Shape = Shape {
    allowed: Some(Allowed {
        values: &[
            ("range", "between two values"),
            ("minLength", "long enough"),
            ("maxLength", "short enough"),
            ("email", "an email address"),
            ("url", "a URL"),
            ("href", "approved by a service"),
            ("and", "all of several"),
            ("or", "any of several"),
            ("compare", "against other fields"),
        ],
        rule: &UNKNOWN_VALIDATOR,
        ignores_case: false,
    }),
    ..TEXT
};

static ERROR: Shape = Shape {
    name: "an error",
    members: &[
        Member::new("code", &STATUS, "The HTTP status, which should be that of the response.")
            .needed_by(&MISSING_FIELD)
            .misnomers(&["status", "statusCode"])
            .guessed()
            .sample("500"),
        Member::new("message", &TEXT, "What to tell the user."),
        Member::new("errorclass", &CLASS, "Whether and by whom the error can be overcome.")
            .alias("errorClass")
            .default(r#""Unrecoverable""#)
            .sample(r#""Recoverable""#),
        Member::new("detailedErrorClass", &TEXT, "A finer class of the application's own choosing.")
            .alias("detailederrorclass")
            .default(r#""""#)
            .sample(r#""Timeout""#),
        Member::new("messageid", &TEXT, "Identifies the log message, for when the user calls support."),
        Member::new("correlationid", &TEXT, "Ties together the log messages that belong to this error."),
        Member::new(
            "extended",
            &FREE_OBJECT,
            "More about the error, in a form that depends on the detailed class.",
        ),
        Member::new("links", &LINKS, "Where a client can go to get past the error."),
    ],
    ..OBJECT
};

static STATUS: Shape = Shape {
    schema: r#"{"minimum": 100, "maximum": 599}"#,
    check: Some(checks::check_status),
    suggest: Some(assist::suggest_statuses),
    ..Shape::of(Types::INTEGER, &ERROR_CODE)
};

static CLASS: Shape = Shape {
    allowed: Some(Allowed {
        values: &[
            ("Unrecoverable", "trying again will not help"),
            ("Recoverable", "the client can try again"),
            ("Userrecoverable", "the user can put it right"),
        ],
        rule: &ERROR_CLASS,
        ignores_case: true,
    }),
    ..TEXT
};

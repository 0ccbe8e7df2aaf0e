use super::rules::*;
use super::{actions, data, meta, related};
use crate::rules::Applicability::Manual;
use crate::rules::{AdditionalMembers, Allowed, Fix, Member, Shape, Suggestion, Types};
use crate::syntax::Literal;
use crate::text::time;

pub static DOCUMENT: Shape =
    Shape::one_of(&[&ENVELOPE, &ENVELOPES], |root| if root.is_array() { &ENVELOPES } else { &ENVELOPE });

static ENVELOPES: Shape = Shape::list_of(&ENVELOPE, &FIELD_TYPE);

pub static ENVELOPE: Shape = Shape {
    name: "an envelope",
    doc: "An object in its five blocks.",
    members: &blocks(&META),
    additional: AdditionalMembers::Unknown {
        rule: &UNKNOWN_BLOCK,
        advice: "attributes go into `data`",
        fixes: &[data::move_here],
    },
    check: Some(related::define),
    ..OBJECT
};

pub static EMBEDDED: Shape = Shape {
    name: "an embedded envelope",
    doc: "A related object in full. Its `meta` may be empty.",
    members: &blocks(&EMBEDDED_META),
    sample: Some(|_| related::envelope(IDENTITY.minimal_value(None), Literal::empty_object())),
    check: Some(related::note_embedded),
    refactors: Some(related::collapse),
    ..ENVELOPE
};

const fn blocks(meta: &'static Shape) -> [Member; 5] {
    [
        Member::new("identity", &IDENTITY, "Which object this is. It holds identifiers only.")
            .needed_by(&MISSING_BLOCK),
        Member::new(
            "data",
            &DATA,
            "The object's own attributes: scalars and short lists of them, with no ids and no links.",
        )
        .needed_by(&MISSING_BLOCK)
        .misnomers(&["attributes"]),
        Member::new(
            "related",
            &RELATED,
            "Links to other objects, each a reference, an embedded envelope or a list of them.",
        )
        .needed_by(&MISSING_BLOCK)
        .misnomers(&["relationships", "relations"]),
        Member::new(
            "meta",
            meta,
            "Technical facts about this response, and what the caller is permitted to do.",
        )
        .needed_by(&MISSING_BLOCK)
        .misnomers(&["metadata"]),
        Member::new(
            "actions",
            &ACTIONS,
            "The requests that can be made on the object, by name. A denied one is listed too.",
        )
        .needed_by(&MISSING_BLOCK),
    ]
}

const OBJECT: Shape = Shape::of(Types::OBJECT, &FIELD_TYPE);
const TEXT: Shape = Shape::of(Types::STRING, &FIELD_TYPE);
const NON_EMPTY: Shape = Shape::of(Types::NON_EMPTY_STRING, &FIELD_TYPE);
const NUMBER: Shape = Shape::of(Types::NUMBER, &FIELD_TYPE);
const ID: Shape = Shape::of(Types::NON_EMPTY_STRING.or(Types::INTEGER), &FIELD_TYPE);

const ID_MISNOMERS: &[&str] = &["uuid", "guid", "uid", "identifier"];
const TYPE_MISNOMERS: &[&str] = &["kind", "resourceType", "objectType", "typeName"];

pub static IDENTITY: Shape = Shape {
    name: "the identity block",
    members: &[
        Member::new("id", &OWN_ID, "Identifies the object among those of its type, and never changes.")
            .needed_by(&MISSING_FIELD)
            .misnomers(ID_MISNOMERS)
            .sample(r#""1""#),
        Member::new("type", &TYPE, "The kind of resource, by the name that all services use for it.")
            .needed_by(&MISSING_FIELD)
            .misnomers(TYPE_MISNOMERS)
            .sample(r#""resource""#),
        Member::new("displayName", &TEXT, "What people call the object.")
            .needed_by(&MISSING_FIELD)
            .misnomers(&["name"])
            .doubtful_misnomers(&["title", "label"])
            .sample(r#""Name""#),
        Member::new("status", &STATUS, "Where the object is in its life cycle."),
        Member::new("slug", &TEXT, "A readable identifier that stays the same, as for a URL."),
    ],
    additional: AdditionalMembers::Unknown {
        rule: &IDENTITY_EXTRA,
        advice: "attributes go into `data`",
        fixes: &[data::move_from_identity],
    },
    ..OBJECT
};

static OWN_ID: Shape = Shape { suggest: Some(|_, _| vec![Suggestion::new_uuid()]), ..ID };

static TYPE: Shape = Shape { suggest: Some(related::suggest_types), ..NON_EMPTY };

static REFERENCE_TYPE: Shape = Shape { sample: Some(related::type_from_key), ..TYPE };

pub static STATUS: Shape = Shape {
    allowed: Some(Allowed {
        values: &[
            ("active", "in use"),
            ("inactive", "out of use for now"),
            ("archived", "kept for the record"),
        ],
        rule: &IDENTITY_STATUS,
        ignores_case: false,
    }),
    ..TEXT
};

static DATA: Shape = Shape {
    name: "the data block",
    schema: r#"{"additionalProperties": {"not": {"type": "object", "required": ["id", "type"]}}}"#,
    check: Some(data::check),
    ..OBJECT
};

static RELATED: Shape =
    Shape { name: "the related block", additional: AdditionalMembers::Each(&RELATIONSHIP), ..OBJECT };

static RELATIONSHIP: Shape = Shape::one_of(&[&RELATED_OBJECT, &RELATED_LIST], |node| {
    if node.is_array() {
        &RELATED_LIST
    } else if related::is_group(node) {
        &GROUP
    } else {
        &RELATED_OBJECT
    }
});

static GROUP: Shape = Shape { check: Some(related::report_group), ..OBJECT };

static RELATED_LIST: Shape = Shape::list_of(&RELATED_OBJECT, &RELATED_SHAPE);

static RELATED_OBJECT: Shape =
    Shape::one_of(
        &[&REFERENCE, &EMBEDDED],
        |node| if related::is_envelope(node) { &EMBEDDED } else { &REFERENCE },
    );

static REFERENCE: Shape = Shape {
    name: "a reference",
    doc: "Points at another object by its `id` and `type`.",
    members: &[
        Member::new("id", &REFERENCE_ID, "The `id` in the other object's identity.")
            .needed_by(&MISSING_FIELD)
            .misnomers(ID_MISNOMERS)
            .guessed()
            .sample(r#""1""#),
        Member::new("type", &REFERENCE_TYPE, "The `type` in the other object's identity.")
            .needed_by(&MISSING_FIELD)
            .misnomers(TYPE_MISNOMERS),
    ],
    additional: AdditionalMembers::Unknown {
        rule: &RELATED_ATTRIBUTES,
        advice: "embed the whole envelope, or remove it",
        fixes: &[related::embed_with_attributes, |member| Fix::remove(Manual, member)],
    },
    type_fix: Some(related::from_bare_id),
    check: Some(related::note_reference),
    suggest: Some(related::suggest_references),
    refactors: Some(related::embed),
    ..Shape::of(Types::OBJECT, &RELATED_SHAPE)
};

static REFERENCE_ID: Shape = Shape {
    suggest: Some(related::suggest_ids),
    hover: Some(related::hover),
    hints: Some(related::hint),
    ..ID
};

pub static META: Shape = Shape {
    name: "the meta block",
    members: &[
        Member::new("schemaVersion", &TEXT, "The version of the structure that this object follows.")
            .needed_by(&MISSING_FIELD)
            .sample(r#""1.0""#),
        Member::new("serverTime", &UTC_TIME, "When the server made this response, in UTC.")
            .needed_by(&MISSING_FIELD),
        Member::new(
            "etag",
            &TEXT,
            "A hash that changes whenever the object does, for caches and conditional updates.",
        )
        .needed_by(&MISSING_FIELD)
        .sample(r#""0""#),
        Member::new(
            "permissions",
            &PERMISSIONS,
            "What the caller may do, as Boolean flags that actions name in `requires`.",
        )
        .needed_by(&MISSING_FIELD),
        Member::new("queryTimeMs", &NUMBER, "How long the query took, in milliseconds."),
        Member::new("dbTimeMs", &NUMBER, "How long the database took, in milliseconds."),
    ],
    check: Some(meta::check_business_data),
    ..OBJECT
};

static EMBEDDED_META: Shape =
    Shape { name: "an embedded meta block that is not empty", may_be_empty: true, ..META };

static UTC_TIME: Shape = Shape {
    schema: r#"{"format": "date-time", "pattern": "^\\d{4}-\\d{2}-\\d{2}[Tt]\\d{2}:\\d{2}:\\d{2}(\\.\\d+)?([Zz]|\\+00:00)$"}"#,
    sample: Some(|_| Literal::text(time::now())),
    check: Some(meta::check_server_time),
    suggest: Some(|_, _| vec![Suggestion::now()]),
    ..Shape::of(Types::STRING, &SERVER_TIME)
};

static PERMISSIONS: Shape = Shape {
    additional: AdditionalMembers::Each(&FLAG),
    check: Some(meta::define_flags),
    suggest_members: Some(meta::suggest_flags),
    ..OBJECT
};

static FLAG: Shape =
    Shape { type_fix: Some(meta::unquote_flag), ..Shape::of(Types::BOOLEAN, &PERMISSION_FLAG) };

static ACTIONS: Shape = Shape {
    name: "the actions block",
    additional: AdditionalMembers::Each(&ACTION),
    suggest_members: Some(actions::suggest),
    ..OBJECT
};

static ACTION: Shape = Shape {
    name: "an action",
    doc: "A request that can be made on the object.",
    members: &[
        Member::new("name", &ACTION_KEY, "Names the action, as its key does.").needed_by(&MISSING_FIELD),
        Member::new("method", &METHOD, "The HTTP method to send.")
            .needed_by(&MISSING_FIELD)
            .misnomers(&["httpMethod", "verb"])
            .guessed(),
        Member::new("href", &NON_EMPTY, "Where to send the request.")
            .needed_by(&MISSING_FIELD)
            .misnomers(&["url", "uri", "endpoint"])
            .doubtful_misnomers(&["link", "path"])
            .sample(r#""/""#),
        Member::new("requires", &REQUIRES, "The flags in `meta.permissions` that the action depends on."),
        Member::new(
            "enabled",
            &Shape::of(Types::BOOLEAN, &FIELD_TYPE),
            "Whether the caller may use it. It must be `false` if a permission is denied.",
        ),
    ],
    additional: AdditionalMembers::Unknown { rule: &ACTION_EXTRA, advice: "", fixes: &[] },
    check: Some(actions::check),
    ..OBJECT
};

static ACTION_KEY: Shape = Shape { sample: Some(actions::name_from_key), ..TEXT };

pub static METHOD: Shape = Shape {
    allowed: Some(Allowed {
        values: &[
            ("GET", "read"),
            ("POST", "create or trigger"),
            ("PUT", "replace"),
            ("PATCH", "change in part"),
            ("DELETE", "remove"),
            ("HEAD", "read the headers"),
            ("OPTIONS", "ask what is supported"),
            ("QUERY", "read, with a body"),
            ("TRACE", "echo the request"),
            ("CONNECT", "open a tunnel"),
        ],
        rule: &ACTION_METHOD,
        ignores_case: false,
    }),
    // The rest of IANA's registry, mostly of WebDAV.
    also_allowed: &[
        "ACL",
        "BASELINE-CONTROL",
        "BIND",
        "CHECKIN",
        "CHECKOUT",
        "COPY",
        "LABEL",
        "LINK",
        "LOCK",
        "MERGE",
        "MKACTIVITY",
        "MKCALENDAR",
        "MKCOL",
        "MKREDIRECTREF",
        "MKWORKSPACE",
        "MOVE",
        "ORDERPATCH",
        "PROPFIND",
        "PROPPATCH",
        "REBIND",
        "REPORT",
        "SEARCH",
        "UNBIND",
        "UNCHECKOUT",
        "UNLINK",
        "UNLOCK",
        "UPDATE",
        "UPDATEREDIRECTREF",
        "VERSION-CONTROL",
    ],
    sample: Some(actions::method_from_key),
    ..TEXT
};

static REQUIRES: Shape = Shape::list_of(&REQUIRED_FLAG, &FIELD_TYPE);

static REQUIRED_FLAG: Shape =
    Shape { suggest: Some(actions::suggest_flags), hover: Some(actions::hover_flag), ..TEXT };

use super::rules::*;
use super::{BUNDLE_TYPE, checks, ids};
use crate::rules::{AdditionalMembers, Member, Rule, Shape, Suggestion, Types};
use crate::syntax::{Kind, Literal, Node};
use crate::text::time;

pub const RESERVED: [&str; 9] =
    ["type", "id", "version", "name", "description", "createdAt", "updatedAt", "extensions", "@context"];

pub static DOCUMENT: Shape = Shape::one_of(&[&SINGLE, &BUNDLE, &NEWER], |root| match root.get("type") {
    None if root.contains("@type") || root.contains("nodes") => &NEWER,
    _ if is_bundle(root) => &BUNDLE,
    _ => &SINGLE,
});

fn is_bundle(object: Node<'_>) -> bool {
    object.get_str("type") == Some(BUNDLE_TYPE)
}

static NEWER: Shape = Shape {
    schema: r#"{"type": "object", "not": {"required": ["type"]}, "anyOf": [{"required": ["@type"]}, {"required": ["nodes"]}]}"#,
    check: Some(checks::note_newer_edition),
    ..Shape::ANY
};

static SINGLE: Shape = Shape {
    name: "a UJG document",
    type_rule: Some(&DOCUMENT_FORM),
    type_fix: Some(checks::wrap_list),
    otherwise: Some(&OBJECTS),
    members: &members(&DOCUMENT_FORM),
    refactors: Some(checks::wrap_object),
    ..OBJECT
};

static OBJECT: Shape = Shape {
    name: "a UJG object",
    doc: "An object with a string `type`.",
    members: &members(&ITEMS),
    additional: AdditionalMembers::Each(&NESTED),
    schema: r#"{"not": {"required": ["type"], "properties": {"type": {"const": "UJGDocument"}}}}"#,
    sample: Some(|_| Literal::object([("type", Literal::text("State")), ("id", ids::fresh())])),
    check: Some(checks::check_strictly),
    ..Shape::of(Types::OBJECT, &ITEMS)
};

static BUNDLE: Shape = Shape {
    name: "a bundle",
    doc: "Several UJG objects in one document.",
    members: &[
        TYPE.needed_by(&ITEMS),
        ID,
        VERSION,
        NAME,
        DESCRIPTION,
        CREATED_AT,
        UPDATED_AT,
        Member::new("items", &OBJECTS, "The bundled objects. No two of them, at any depth, share an `id`.")
            .needed_by(&ITEMS),
        JOURNEY,
        EXTENSIONS,
        CONTEXT,
    ],
    schema: r#"{"properties": {"type": {"const": "UJGDocument"}}}"#,
    sample: Some(|_| Literal::parse(r#"{"type": "UJGDocument", "items": []}"#)),
    ..OBJECT
};

static OBJECTS: Shape = Shape::list_of(&ITEM, &ITEMS);

static ITEM: Shape =
    Shape::one_of(&[&OBJECT, &BUNDLE], |item| if is_bundle(item) { &BUNDLE } else { &OBJECT });

/// Anything that a module may put into an object.
static NESTED: Shape = Shape::one_of(&[&Shape::ANY], |node| match node.kind() {
    Kind::Array => &NESTED_LIST,
    Kind::Object => match node.get_str("type") {
        Some(BUNDLE_TYPE) => &BUNDLE,
        Some(_) => &OBJECT,
        None if node.is_member() => &UNTYPED,
        None => &EMBEDDED,
    },
    _ => &Shape::ANY,
});

static NESTED_LIST: Shape = Shape { items: Some(&NESTED), ..Shape::ANY };

static UNTYPED: Shape = Shape {
    members: &[Member::new("extensions", &Shape::ANY, ""), Member::new("@context", &Shape::ANY, "")],
    additional: AdditionalMembers::Each(&NESTED),
    suggest_members: Some(|_, _| {
        vec![Suggestion::member("type", Literal::text("State")).detail("makes this a UJG object")]
    }),
    ..Shape::ANY
};

static EMBEDDED: Shape = Shape {
    members: &[FROM, TO, START_STATE, STATE_ID, TRANSITION_ID, UNTYPED.members[0], UNTYPED.members[1]],
    ..UNTYPED
};

const fn members(type_rule: &'static Rule) -> [Member; 15] {
    let typed = TYPE.needed_by(type_rule);
    [
        typed,
        ID,
        VERSION,
        NAME,
        DESCRIPTION,
        FROM,
        TO,
        START_STATE,
        STATE_ID,
        TRANSITION_ID,
        CREATED_AT,
        UPDATED_AT,
        JOURNEY,
        EXTENSIONS,
        CONTEXT,
    ]
}

const TYPE: Member = Member::new(
    "type",
    &TYPE_NAME,
    "What the object is. The module that defines the type says what else it has.",
)
.sample(r#""Journey""#);
const ID: Member = Member::new(
    "id",
    &OWN_ID,
    "Lets others refer to the object. It is opaque, and unique in all that its publisher publishes.",
);
const VERSION: Member = Member::new(
    "version",
    &TOKEN,
    "Which revision of the object this is. It is opaque, and implies no order.",
)
.sample(r#""1""#);
const NAME: Member = Member::new("name", &TEXT, "What people call the object.");
const DESCRIPTION: Member = Member::new("description", &TEXT, "More about the object, for people.");
const CREATED_AT: Member =
    Member::new("createdAt", &TIME, "When the object was made, as an RFC 3339 time with a zone.");
const UPDATED_AT: Member =
    Member::new("updatedAt", &TIME, "When the object last changed, as an RFC 3339 time with a zone.");
const JOURNEY: Member =
    Member::new("journeyRef", &JOURNEY_REFERENCE, "The journey, and its version, that this object is about.");
const EXTENSIONS: Member = Member::new(
    "extensions",
    &EXTENSION_MAP,
    "Data of other tools, each under a name that cannot collide. Consumers ignore and keep it.",
);
const CONTEXT: Member =
    Member::new("@context", &CONTEXT_VALUE, "The JSON-LD context. Consumers of plain JSON ignore it.")
        .sample(r#""""#);
const FROM: Member = Member::new("from", &REFERENCE, "The `id` of the state that a transition leaves.");
const TO: Member = Member::new("to", &REFERENCE, "The `id` of the state that a transition enters.");
const START_STATE: Member =
    Member::new("startState", &REFERENCE, "The `id` of the state in which a journey begins.");
const STATE_ID: Member = Member::new("stateId", &REFERENCE, "The `id` of a state.");
const TRANSITION_ID: Member = Member::new("transitionId", &REFERENCE, "The `id` of a transition.");

const TOKEN: Shape =
    Shape { type_fix: Some(checks::quote_number), ..Shape::of(Types::NON_EMPTY_STRING, &RESERVED_KEY) };
const TEXT: Shape = Shape { types: Types::STRING, ..TOKEN };
const CONTEXT_VALUE: Shape = Shape::of(Types::STRING.or(Types::OBJECT).or(Types::LIST), &RESERVED_KEY);

static TYPE_NAME: Shape = Shape {
    suggest: Some(|_, _| {
        ["Journey", "State", "Transition", "TransitionSet", "CompositeState", "ObservedSession", BUNDLE_TYPE]
            .map(Suggestion::text)
            .into()
    }),
    ..TOKEN
};

static OWN_ID: Shape = Shape {
    sample: Some(|_| ids::fresh()),
    check: Some(ids::define),
    suggest: Some(|_, _| vec![Suggestion::value("new UUID", ids::fresh()).showing_value()]),
    ..TOKEN
};

static TIME: Shape = Shape {
    schema: r#"{"format": "date-time", "pattern": "^\\d{4}-\\d{2}-\\d{2}[Tt]\\d{2}:\\d{2}:\\d{2}(\\.\\d+)?([Zz]|[+-]\\d{2}:\\d{2})$"}"#,
    sample: Some(|_| Literal::Text(time::now())),
    check: Some(checks::check_time),
    suggest: Some(|_, _| vec![Suggestion::now()]),
    ..Shape::of(Types::STRING, &TIMESTAMP)
};

static EXTENSION_MAP: Shape = Shape {
    schema: r#"{"propertyNames": {"not": {"enum": [
        "type", "id", "version", "name", "description", "createdAt", "updatedAt", "extensions", "@context"
    ]}}}"#,
    check: Some(checks::check_extensions),
    ..Shape::of(Types::OBJECT, &RESERVED_KEY)
};

static REFERENCE: Shape = Shape {
    otherwise: Some(&NESTED),
    check: Some(ids::note_reference),
    suggest: Some(ids::suggest),
    hover: Some(ids::hover),
    hints: Some(ids::hint),
    ..Shape::of(Types::STRING, &REFERENCE_TYPE)
};

static JOURNEY_REFERENCE: Shape = Shape {
    name: "a journey reference",
    members: &[
        Member::new("id", &JOURNEY_ID, "The journey's `id`.")
            .needed_by(&JOURNEY_REF)
            .sample(r#""urn:journey""#),
        Member::new("version", &JOURNEY_VERSION, "The journey's `version`.")
            .needed_by(&JOURNEY_REF)
            .sample(r#""1""#),
    ],
    suggest: Some(ids::suggest_journeys),
    ..Shape::of(Types::OBJECT, &JOURNEY_REF)
};

static JOURNEY_ID: Shape =
    Shape { types: Types::NON_EMPTY_STRING, type_rule: Some(&JOURNEY_REF), otherwise: None, ..REFERENCE };

static JOURNEY_VERSION: Shape =
    Shape { suggest: Some(ids::suggest_versions), ..Shape::of(Types::NON_EMPTY_STRING, &JOURNEY_REF) };

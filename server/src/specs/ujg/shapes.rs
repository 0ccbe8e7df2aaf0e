//! The wire edition, which has `type`, `id` and `items`.

use super::objects::{self, BUNDLE_TYPE, is_state, key_of, kind_of};
use super::rules::*;
use super::{checks, contexts, detection, ids, json_ld, samples, suggestions};
use crate::rules::{AdditionalMembers, Member, Rule, Shape, Suggestion, Types};
use crate::syntax::{Kind, Literal, Node};
use crate::text::time;

pub const RESERVED: [&str; 9] =
    ["type", "id", "version", "name", "description", "createdAt", "updatedAt", "extensions", "@context"];

pub static DOCUMENT: Shape = Shape::one_of(&[&SINGLE, &BUNDLE, &json_ld::DOCUMENT, &json_ld::LIST], |root| {
    if detection::is_json_ld(root) {
        return if root.is_array() { &json_ld::LIST } else { &json_ld::DOCUMENT };
    }
    // With aliases for its keywords, the later edition looks like this one but for `nodes`.
    let has_nodes = root.contains("nodes") && contexts::has_type_alias(root);
    let lacks_only_type = !root.contains("type") && root.get("items").is_some_and(Node::is_array);
    if is_bundle(root) && !has_nodes || lacks_only_type { &BUNDLE } else { &SINGLE }
});

fn is_bundle(object: Node<'_>) -> bool {
    object.get_str("type") == Some(BUNDLE_TYPE)
}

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
    sample: Some(|_| Literal::object([("type", Literal::text("State")), ("id", samples::id())])),
    suggest: Some(suggestions::objects),
    check: Some(checks::check_strictly),
    ..Shape::of(Types::OBJECT, &ITEMS)
};

static BUNDLE: Shape = Shape {
    name: "a bundle",
    doc: "Several UJG objects in one document.",
    members: &[
        Member::new(TYPE.name, TYPE.shape, TYPE.doc).needed_by(&DOCUMENT_FORM).sample(r#""UJGDocument""#),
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
    suggest: None,
    ..OBJECT
};

static OBJECTS: Shape = Shape::list_of(&ITEM, &ITEMS);

static ITEM: Shape =
    Shape::one_of(&[&OBJECT, &BUNDLE], |item| if is_bundle(item) { &BUNDLE } else { &OBJECT });

/// Anything that a module may put into an object.
static NESTED: Shape = Shape::one_of(&[&OTHER_VALUE], pick_nested);

fn pick_nested(node: Node<'_>) -> &'static Shape {
    match node.kind() {
        Kind::Array if node.key() == "states" => &STATE_LIST,
        Kind::Array if node.key() == "transitions" => &TRANSITION_LIST,
        Kind::Array => &NESTED_LIST,
        Kind::Object => match node.get_str("type") {
            Some(BUNDLE_TYPE) => &BUNDLE,
            Some(_) => &OBJECT,
            None if node.is_member() => &UNTYPED,
            None => &EMBEDDED,
        },
        Kind::String if mentions_id(node) => &MENTION,
        _ => &Shape::ANY,
    }
}

/// As in `"stateRefs": ["…"]` and `"subjourneyRef": {"id": "…"}`.
fn mentions_id(text: Node<'_>) -> bool {
    let key = match key_of(text) {
        "id" => text.parent().map_or("", key_of),
        key => key,
    };
    // Outside a transition, `from` and `to` are mostly times.
    objects::may_be_reference(key) && !matches!(key, "from" | "to")
}

pub static OTHER_VALUE: Shape = Shape { suggest: Some(suggestions::ids_by_name), ..Shape::ANY };

pub static MENTION: Shape =
    Shape { check: Some(ids::note_mention), hover: Some(ids::hover), hints: Some(ids::hint), ..Shape::ANY };

// The wire format leaves these two lists to the Designed module, so they help to write and demand nothing.
static STATES: Shape = Shape::one_of(&[&STATE_LIST], pick_nested);
static STATE_LIST: Shape = Shape { types: Types::LIST, items: Some(&STATE), ..Shape::ANY };
static STATE: Shape = Shape::one_of(&[&NEW_STATE], pick_nested);
static NEW_STATE: Shape = Shape {
    name: "a state",
    doc: "A point in a journey, such as a screen.",
    types: Types::OBJECT,
    sample: Some(|_| samples::state()),
    ..Shape::ANY
};

static TRANSITIONS: Shape = Shape::one_of(&[&TRANSITION_LIST], pick_nested);
static TRANSITION_LIST: Shape = Shape { items: Some(&TRANSITION), ..STATE_LIST };
static TRANSITION: Shape = Shape::one_of(&[&NEW_TRANSITION], pick_nested);
static NEW_TRANSITION: Shape = Shape {
    name: "a transition",
    doc: "A step from one state to another.",
    sample: Some(|_| samples::transition()),
    ..NEW_STATE
};

static NESTED_LIST: Shape = Shape { items: Some(&NESTED), ..Shape::ANY };

static UNTYPED: Shape = Shape {
    members: &[Member::new("extensions", &Shape::ANY, ""), Member::new("@context", &Shape::ANY, "")],
    additional: AdditionalMembers::Each(&NESTED),
    suggest_members: Some(suggestions::members_of_untyped),
    ..Shape::ANY
};

static EMBEDDED: Shape = Shape {
    members: &[FROM, TO, START_STATE, STATE_ID, TRANSITION_ID, UNTYPED.members[0], UNTYPED.members[1]],
    ..UNTYPED
};

const fn members(type_rule: &'static Rule) -> [Member; 17] {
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
        Member::new("states", &STATES, "The states of the journey.")
            .offered_in(|object| kind_of(object) == "Journey"),
        Member::new("transitions", &TRANSITIONS, "The steps from state to state.")
            .offered_in(|object| matches!(kind_of(object), "Journey" | "TransitionSet")),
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
.sample(r#""Journey""#)
.guessed();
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
    Member::new("journeyRef", &JOURNEY_REFERENCE, "The journey, and its version, that this object is about.")
        .offered_in(is_observed);
const EXTENSIONS: Member = Member::new(
    "extensions",
    &EXTENSION_MAP,
    "Data of other tools, each under a name that cannot collide. Consumers ignore and keep it.",
);
const CONTEXT: Member =
    Member::new("@context", &CONTEXT_VALUE, "The JSON-LD context. Consumers of plain JSON ignore it.")
        .sample(r#""""#);
const FROM: Member = Member::new("from", &REFERENCE, "The `id` of the state that a transition leaves.")
    .offered_in(may_be_transition);
const TO: Member = Member::new("to", &REFERENCE, "The `id` of the state that a transition enters.")
    .offered_in(may_be_transition);
const START_STATE: Member =
    Member::new("startState", &REFERENCE, "The `id` of the state in which a journey begins.")
        .offered_in(|object| matches!(kind_of(object), "Journey" | ""));
const STATE_ID: Member = Member::new("stateId", &REFERENCE, "The `id` of a state.").offered_in(is_observed);
const TRANSITION_ID: Member =
    Member::new("transitionId", &REFERENCE, "The `id` of a transition.").offered_in(is_observed);

fn may_be_transition(object: Node<'_>) -> bool {
    kind_of(object).is_empty() || kind_of(object).ends_with("Transition")
}

/// Whether it may be a record of what users did, as no part of a journey's design is.
fn is_observed(object: Node<'_>) -> bool {
    let kind = kind_of(object);
    !is_state(kind) && !matches!(kind, "Journey" | "Transition" | "TransitionSet" | BUNDLE_TYPE)
}

const TOKEN: Shape =
    Shape { type_fix: Some(checks::quote_number), ..Shape::of(Types::NON_EMPTY_STRING, &RESERVED_KEY) };
const TEXT: Shape = Shape { types: Types::STRING, ..TOKEN };
const CONTEXT_VALUE: Shape = Shape::of(Types::STRING.or(Types::OBJECT).or(Types::LIST), &RESERVED_KEY);

static TYPE_NAME: Shape = Shape { suggest: Some(suggestions::types), ..TOKEN };

static OWN_ID: Shape = Shape {
    sample: Some(|_| samples::id()),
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
    suggest: Some(suggestions::ids),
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
    suggest: Some(suggestions::journeys),
    ..Shape::of(Types::OBJECT, &JOURNEY_REF)
};

static JOURNEY_ID: Shape =
    Shape { types: Types::NON_EMPTY_STRING, type_rule: Some(&JOURNEY_REF), otherwise: None, ..REFERENCE };

static JOURNEY_VERSION: Shape =
    Shape { suggest: Some(suggestions::versions), ..Shape::of(Types::NON_EMPTY_STRING, &JOURNEY_REF) };

//! The JSON-LD edition. Its classes change from draft to draft, so only its form and its ids are checked.

use super::objects::{self, BUNDLE_TYPE, key_of, type_of, values_of};
use super::rules::{DOCUMENT_FORM, ITEMS, NEWER_EDITION, REFERENCE_TYPE, RESERVED_KEY};
use super::shapes::{MENTION, OTHER_VALUE};
use super::{checks, contexts, ids, imports, samples, suggestions};
use crate::rules::Applicability::{Manual, Unsafe};
use crate::rules::{AdditionalMembers, Applicability, Fix, Member, Shape, Suggestion, Types, Walk};
use crate::syntax::edit::{self, InsertAt};
use crate::syntax::{Kind, Literal, Node};
use crate::text::quote::{code, count};

pub static DOCUMENT: Shape = Shape {
    name: "a JSON-LD document",
    doc: "A document of the JSON-LD edition.",
    schema: r#"{
        "not": {"required": ["type"]},
        "anyOf": [{"required": ["@type"]}, {"required": ["@graph"]}]
    }"#,
    check: Some(check_document),
    ..NODE
};

pub static LIST: Shape = Shape {
    name: "a list of nodes",
    schema: r#"{"minItems": 1}"#,
    check: Some(note_unchecked),
    ..Shape::list_of(&LISTED, &DOCUMENT_FORM)
};

static NODE: Shape = Shape {
    name: "a node",
    doc: "An object with an `@id` and a `@type`.",
    members: &[
        Member::new("@context", &CONTEXT, "Says which edition's terms the document uses.")
            .offered_in(|object| object.is_root()),
        Member::new(
            "@type",
            &TYPES,
            "What the node is. The module that defines the type says what else it has.",
        )
        .demanded(),
        Member::new("@id", &ID, "The IRI by which others refer to the node.").demanded(),
        Member::new("nodes", &NODES, "The journeys, states, transitions and other nodes of the document.")
            .offered_in(is_document),
        Member::new(
            "imports",
            &IMPORTS,
            "Other documents whose nodes this one refers to, by their path from here.",
        )
        .offered_in(is_document),
        Member::new("@graph", &NODES, "The nodes of a document that has no `@type`.").offered_in(|_| false),
        Member::new("label", &Shape::ANY, "What people call the node.")
            .sample(r#""""#)
            .offered_in(|object| !is_document(object)),
        Member::new("extensions", &EXTENSIONS, "Data of other tools, each under a name that cannot collide.")
            .offered_in(|object| !is_document(object)),
    ],
    additional: AdditionalMembers::Each(&PROPERTY),
    check: Some(contexts::check_editions),
    suggest_members: Some(suggestions::members_of_node),
    ..Shape::of(Types::OBJECT, &ITEMS)
};

static LISTED: Shape = Shape {
    name: "a listed node",
    schema: r#"{"required": ["@id"]}"#,
    sample: Some(|_| samples::node("Node", [])),
    check: Some(check_listed),
    suggest: Some(suggestions::nodes),
    ..NODE
};

static NODES: Shape =
    Shape::one_of(&[&NODE_LIST, &LISTED], |nodes| if nodes.is_object() { &LISTED } else { &NODE_LIST });
static NODE_LIST: Shape = Shape::list_of(&LISTED, &ITEMS);

static CONTEXT: Shape = Shape {
    items: Some(&CONTEXT_PART),
    sample: Some(|_| Literal::text(contexts::RELEASED)),
    suggest: Some(|_, _| contexts::suggest()),
    ..Shape::of(Types::STRING.or(Types::OBJECT).or(Types::LIST), &RESERVED_KEY)
};
static CONTEXT_PART: Shape = Shape { suggest: Some(|_, _| contexts::suggest()), ..Shape::ANY };

static TYPES: Shape = Shape {
    items: Some(&TYPE),
    sample: Some(|object| {
        Literal::text(if object.is_some_and(Node::is_root) { BUNDLE_TYPE } else { "State" })
    }),
    types: Types::NON_EMPTY_STRING.or(Types::LIST),
    ..TYPE
};
static TYPE: Shape =
    Shape { suggest: Some(suggestions::types), ..Shape::of(Types::NON_EMPTY_STRING, &RESERVED_KEY) };

/// Without a type, an object only points at a node, or says more about it.
static ID: Shape = Shape::one_of(&[&OWN_ID], |id| {
    let is_own = id
        .parent()
        .is_some_and(|node| node.contains("@type") || node.contains("nodes") || node.contains("@graph"));
    if is_own { &OWN_ID } else { &OTHERS_ID }
});
static OWN_ID: Shape = Shape {
    sample: Some(|_| samples::id()),
    check: Some(ids::define),
    suggest: Some(|_, _| vec![Suggestion::value("new UUID", ids::fresh()).showing_value()]),
    ..Shape::of(Types::NON_EMPTY_STRING, &RESERVED_KEY)
};
static OTHERS_ID: Shape =
    Shape { types: Types::NON_EMPTY_STRING, type_rule: Some(&RESERVED_KEY), ..REFERENCE };

static IMPORTS: Shape =
    Shape::one_of(
        &[&IMPORT_LIST, &IMPORT],
        |imports| if imports.is_array() { &IMPORT_LIST } else { &IMPORT },
    );
static IMPORT_LIST: Shape = Shape::list_of(&IMPORT, &RESERVED_KEY);
static IMPORT: Shape = Shape {
    check: Some(imports::check),
    suggest: Some(imports::suggest),
    definition: Some(imports::definition),
    ..Shape::of(Types::STRING, &RESERVED_KEY)
};

static EXTENSIONS: Shape =
    Shape { check: Some(checks::check_namespaces), ..Shape::of(Types::OBJECT, &RESERVED_KEY) };

/// The value of a module's term. Its name tells whether it is a reference.
static PROPERTY: Shape = Shape::one_of(&[&OTHER_VALUE], |value| {
    let key = key_of(value);
    let is_reference = objects::is_reference(key);
    match value.kind() {
        _ if objects::is_opaque(key) => &Shape::ANY,
        Kind::Array => &PROPERTIES,
        Kind::Object if value.contains("@id") && (is_reference || value.contains("@type")) => &NODE,
        Kind::Object | Kind::Null => &Shape::ANY,
        _ if is_reference => &REFERENCE,
        Kind::String if objects::may_be_reference(key) => &MENTION,
        _ => &Shape::ANY,
    }
});
static PROPERTIES: Shape = Shape { items: Some(&PROPERTY), ..Shape::ANY };

static REFERENCE: Shape = Shape {
    check: Some(ids::note_reference),
    hover: Some(ids::hover),
    hints: Some(ids::hint),
    ..Shape::of(Types::STRING, &REFERENCE_TYPE)
};

fn is_document(object: Node<'_>) -> bool {
    type_of(object).map_or(object.is_root(), |name| name == BUNDLE_TYPE)
}

fn check_document(walk: &mut Walk<'_>, root: Node<'_>) {
    contexts::check_editions(walk, root);
    note_unchecked(walk, root);
    let mut demand = |key: &'static str, value: fn() -> Literal, applicability: Applicability| {
        if root.lacks(key) {
            let message = format!("{} is missing; a JSON-LD document must have it", code(key));
            walk.report
                .at_value(&DOCUMENT_FORM, root, message)
                .fix(move |root| add(root, key, value(), applicability));
        }
    };
    // Which edition's context is meant, only the author knows.
    demand("@context", || Literal::text(contexts::RELEASED), Manual);
    if !root.contains("@graph") {
        demand("@type", || Literal::text(BUNDLE_TYPE), if root.contains("nodes") { Unsafe } else { Manual });
    }
    if type_of(root) == Some(BUNDLE_TYPE) || root.contains("nodes") {
        demand("@id", ids::fresh, Unsafe);
    }
}

fn check_listed(walk: &mut Walk<'_>, node: Node<'_>) {
    contexts::check_editions(walk, node);
    if !node.lacks("@id") {
        return;
    }
    if node.contains("id") {
        walk.report
            .at_value(&ITEMS, node, "`@id` is missing; in the JSON-LD edition, `id` is written so")
            .fix(|node| Fix::rename(Unsafe, node.get("id")?, "@id"));
    } else {
        walk.report
            .at_value(&ITEMS, node, "`@id` is missing; a listed node must have it")
            .fix(|node| add(node, "@id", ids::fresh(), Unsafe));
    }
}

fn add(object: Node<'_>, key: &str, value: Literal, applicability: Applicability) -> Option<Fix> {
    let place = object.get("@context").map_or(InsertAt::Start, InsertAt::After);
    Fix::new(
        applicability,
        format!("Add the missing {}", code(key)),
        edit::add_member(object, place, key, value),
    )
}

fn note_unchecked(walk: &mut Walk<'_>, root: Node<'_>) {
    let remote = match values_of(root, "imports").filter(|import| imports::is_remote(*import)).count() {
        0 => String::new(),
        remote => format!(", nor is the content of {}", count(remote, "remote import")),
    };
    let message =
        format!("in the JSON-LD edition, the members that each `@type` requires are not checked{remote}");
    match root.get("@type").or(root.get("nodes")).or(root.get("@graph")) {
        Some(sign) => walk.report.at_key(&NEWER_EDITION, sign, message),
        None => walk.report.at_value(&NEWER_EDITION, root, message),
    };
}

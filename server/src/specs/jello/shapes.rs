use super::rules::*;
use super::{assist, declarations, entities, properties, refingerprint, renaming, types};
use crate::rules::{AdditionalMembers, Context, SCHEMA_MEMBER, Shape, Types, Walk};
use crate::syntax::{Literal, Node};

pub static DOCUMENT: Shape =
    Shape::one_of(
        &[&OBJECT, &LIST],
        |root| if root.is_array() && !root.is_empty() { &LIST } else { &OBJECT },
    );

/// The order of an object's members means nothing, so events that have one are kept in a list.
static LIST: Shape = Shape {
    name: "a list of layouts or entities",
    schema: r#"{"minItems": 1}"#,
    ..Shape::list_of(&OBJECT, &LAYOUT_SHAPE)
};

static OBJECT: Shape = Shape {
    name: "one layout, or entities by their UUIDs",
    additional: AdditionalMembers::Each(&DECLARATION),
    schema: r##"{
        "minProperties": 1,
        "anyOf": [
            {
                "propertyNames": {"pattern": "^(\\$schema|[A-Za-z0-9+/]{27}=|0x[0-9a-fA-F]{40})$"},
                "properties": {"$schema": true},
                "additionalProperties": {"$ref": "#/$defs/layout"},
                "if": {"required": ["$schema"]}, "then": {"maxProperties": 2}, "else": {"maxProperties": 1}
            },
            {
                "propertyNames": {"pattern": "^(\\$schema|[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12})$"},
                "properties": {"$schema": true},
                "additionalProperties": {"$ref": "#/$defs/entity"}
            }
        ]
    }"##,
    check: Some(check_document),
    suggest_members: Some(assist::suggest_entities),
    ..Shape::of(Types::OBJECT, &LAYOUT_SHAPE)
};

static DECLARATION: Shape =
    Shape::one_of(
        &[&ENTITY, &LAYOUT],
        |member| if declarations::is_entity(member) { &ENTITY } else { &LAYOUT },
    );

pub static LAYOUT: Shape = Shape {
    name: "a layout",
    doc: "The layout's name, then an entry for each property. Its key is the fingerprint of both.",
    first: Some(&LAYOUT_NAME),
    schema: r#"{"minItems": 1}"#,
    sample: Some(|_| Literal::List(vec![Literal::text("Name")])),
    check: Some(properties::check_layout),
    hover: Some(assist::hover_layout),
    renamer: Some(renaming::RENAMER),
    refactors: Some(|context, layout| {
        [properties::sort(layout), refingerprint::refactor(context, layout)].into_iter().flatten().collect()
    }),
    ..Shape::list_of(&ENTRY, &LAYOUT_SHAPE)
};

static LAYOUT_NAME: Shape = Shape {
    name: "the layout's name",
    doc: "Names the layout, and goes into its fingerprint.",
    ..Shape::of(Types::STRING, &LAYOUT_SHAPE)
};

static ENTRY: Shape = Shape {
    name: "a property entry",
    doc: "One property: its name and its type.",
    additional: AdditionalMembers::Each(&TYPE),
    schema: r#"{"minProperties": 1, "maxProperties": 1}"#,
    sample: Some(|_| Literal::object([("property", Literal::text("String").under_any_name())])),
    check: Some(properties::check_entry),
    ..Shape::of(Types::OBJECT, &PROPERTY_ENTRY)
};

static TYPE: Shape = Shape {
    name: "a type",
    doc: "A standard type such as `String` or `List[UUID]`, a custom one, or bytes in hex after `0x`.",
    schema: r#"{"minLength": 1, "if": {"pattern": "^0x"}, "then": {"pattern": "^0x([0-9a-fA-F]{2})+$"}}"#,
    check: Some(types::check_type),
    suggest: Some(assist::suggest_types),
    hover: Some(assist::hover_type),
    hints: Some(assist::hint_type),
    ..Shape::of(Types::STRING, &PROPERTY_ENTRY)
};

pub static ENTITY: Shape = Shape {
    name: "an entity",
    doc: "The layout's fingerprint, then a value for each property in the sorted order of their names. Its key is its UUID.",
    first: Some(&ENTITY_LAYOUT),
    schema: r#"{"minItems": 1}"#,
    check: Some(entities::check_form),
    suggest: Some(assist::suggest_entity_values),
    hints: Some(assist::hint_entity),
    ..Shape::list_of(&VALUE, &ENTITY_SHAPE)
};

static ENTITY_LAYOUT: Shape = Shape {
    name: "a fingerprint",
    doc: "Names the entity's layout: 20 bytes, in base64 or in hex after `0x`.",
    schema: r#"{"pattern": "^([A-Za-z0-9+/]{27}=|0x[0-9a-fA-F]{40})$"}"#,
    suggest: Some(assist::suggest_fingerprints),
    hover: Some(assist::hover_fingerprint),
    ..Shape::of(Types::STRING, &FINGERPRINT_FORMAT)
};

static VALUE: Shape = Shape {
    name: "a property value",
    additional: AdditionalMembers::Each(&VALUE),
    items: Some(&VALUE),
    suggest: Some(assist::suggest_values),
    suggest_members: Some(assist::suggest_present),
    hover: Some(assist::hover_value),
    ..Shape::ANY
};

pub fn entities<'t>(context: &Context<'t>) -> impl Iterator<Item = Node<'t>> {
    declarations::all(context.tree).filter(|member| context.roles.is(*member, &ENTITY))
}

fn check_document(walk: &mut Walk<'_>, root: Node<'_>) {
    let declarations = || root.members().filter(|member| member.key() != SCHEMA_MEMBER);
    let mut sound = declarations().filter(|member| member.is_array() && !member.is_broken());
    let Some(first) = sound.next() else {
        if declarations().next().is_none() && !root.is_cut_short() {
            walk.report.at_value(
                &LAYOUT_SHAPE,
                root,
                "the object is empty; it must hold a layout or an entity",
            );
        }
        return;
    };
    let mut layouts: Vec<Node<'_>> = sound.clone().filter(|member| walk.roles.is(*member, &LAYOUT)).collect();
    let entity = sound.find(|member| walk.roles.is(*member, &ENTITY));
    if entity.is_some() && walk.roles.is(first, &LAYOUT) {
        layouts.push(first);
    }
    for layout in layouts {
        let other = entity.filter(|_| layout == first).unwrap_or(first);
        let message = "a layout must be the only member of its object; give it a file or a line of its own";
        walk.report
            .at_key(&LAYOUT_SHAPE, layout, message)
            .related(other.key_span(), "the object also has this");
    }
}

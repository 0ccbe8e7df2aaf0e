//! What the guide adds to hovers and completion in a definition.

use super::names::{self, Promise};
use super::payload;
use crate::openapi::role::{self, Role};
use crate::openapi::{self, shapes};
use crate::rules::{AdditionalMembers, CompletionContext, Context, Roles, Shape, Suggestion};
use crate::syntax::{Literal, Node, Tree};
use crate::text::prose::Prose;

static PROPERTIES: Shape = Shape {
    additional: AdditionalMembers::Each(&PROPERTY),
    suggest_members: Some(suggest_properties),
    ..shapes::PROPERTIES
};

static PROPERTY: Shape =
    Shape { suggest: Some(suggest_schemas), hover: Some(hover_property), ..shapes::SCHEMA };

static KEYWORD: Shape = Shape { hover: Some(hover_keyword), ..Shape::ANY };

static NO_CONTENT: Shape = Shape { hover: Some(hover_keyword), ..shapes::RESPONSE };

/// Swaps OpenAPI's shapes for the variants that know the guide.
pub fn apply(tree: &Tree, roles: &mut Roles) {
    for node in tree.nodes() {
        let Some(parent) = node.parent() else { continue };
        let variant = match (Role::of(roles, parent), Role::of(roles, node)) {
            (_, Some(role::PROPERTIES)) => &PROPERTIES,
            (Some(role::PROPERTIES), Some(role::SCHEMA)) => &PROPERTY,
            (Some(role::SCHEMA), _) if node.key() != "204" && advice(node.key()).is_some() => &KEYWORD,
            (Some(role::RESPONSES), Some(role::RESPONSE)) if node.key() == "204" => &NO_CONTENT,
            _ => continue,
        };
        roles.set(node, Some(variant));
    }
}

fn advice(key: &str) -> Option<&'static str> {
    Some(match key {
        "minLength" => {
            "Rule 3: every string property has 1 or more here, unless it has `enum`, `const` or `format`."
        }
        "minItems" => "Rule 7: every array property has 1 or more here.",
        "maxLength" => "Rule 4: set it only where the business demands it, never for storage.",
        "format" => {
            "Rules 9 and 10: `uuid` for an `id`, `date-time` for a `…Timestamp`, and none for a `…DateTime`."
        }
        "204" => "Rule 2: an empty collection is answered with this status and no body.",
        _ => return None,
    })
}

fn hover_keyword(_: &Context<'_>, member: Node<'_>) -> Option<Prose> {
    advice(member.key()).map(Prose::of)
}

fn hover_property<'t>(context: &Context<'t>, property: Node<'t>) -> Option<Prose> {
    let meaning = names::promise(property.key()).map(payload::meaning);
    Some(openapi::summary::of_schema(context, property)?.paragraph(meaning.unwrap_or_default()))
}

fn suggest_properties(_: &Context<'_>, _: &CompletionContext<'_>) -> Vec<Suggestion> {
    let suggest = |(name, promise)| {
        Suggestion::member(name, schema_for(Some(promise))).doc(Prose::of(payload::meaning(promise)))
    };
    [("id", Promise::Id), ("timestamp", Promise::Timestamp), ("dateTime", Promise::DateTime)]
        .map(suggest)
        .into()
}

fn suggest_schemas(_: &Context<'_>, spot: &CompletionContext<'_>) -> Vec<Suggestion> {
    let string = Suggestion::value("string", schema_for(names::promise(spot.key)));
    let others = [
        ("array", r#"{"type": "array", "minItems": 1, "items": {}}"#),
        ("object", r#"{"type": "object", "properties": {}}"#),
    ];
    std::iter::once(string)
        .chain(others.map(|(label, json)| Suggestion::value(label, Literal::parse(json))))
        .collect()
}

fn schema_for(promise: Option<Promise>) -> Literal {
    Literal::parse(match promise {
        Some(Promise::Id | Promise::Reference) => r#"{"type": "string", "format": "uuid"}"#,
        Some(Promise::Timestamp) => r#"{"type": "string", "format": "date-time"}"#,
        Some(Promise::DateTime) | None => r#"{"type": "string", "minLength": 1}"#,
    })
}

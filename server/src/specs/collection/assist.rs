//! Completion, hovers and inlay hints that come from a document's own templates.

use super::field_types;
use super::templates::{FIELD, WRITE_TEMPLATE, collection_of};
use crate::rules::{CompletionContext, Context, Hint, Suggestion};
use crate::symbols::Key;
use crate::syntax::{Literal, Node};
use crate::text::prose::Prose;
use crate::text::quote::{code, count, list};

pub fn suggest_templates(_: &Context<'_>, spot: &CompletionContext<'_>) -> Vec<Suggestion> {
    let templates = collection_of(spot.container).children_of("writetemplates");
    templates
        .filter_map(|template| Some(Suggestion::text(template.get_str("name")?).detail(summary(template))))
        .collect()
}

pub fn hover_template(context: &Context<'_>, name: Node<'_>) -> Option<Prose> {
    let template = named_template(context, name)?;
    let fields =
        list(template.children_of("fields").filter_map(|field| field.get_str("name")).map(code), "and");
    let source = match template.get_str("href") {
        _ if !fields.is_empty() => format!("It sends {fields}."),
        Some(href) => format!("Its fields are at {}.", code(href)),
        None => "It has no fields.".to_owned(),
    };
    Some(
        Prose::titled(
            code(name.scalar()),
            format!("write template{}", method(template).map(|name| format!(", {name}")).unwrap_or_default()),
        )
        .paragraph(source),
    )
}

pub fn hint_template(context: &Context<'_>, name: Node<'_>) -> Vec<Hint> {
    named_template(context, name).map(|template| Hint::after(name, summary(template))).into_iter().collect()
}

pub fn suggest_data(_: &Context<'_>, spot: &CompletionContext<'_>) -> Vec<Suggestion> {
    let fields = collection_of(spot.container)
        .get("itemtemplate")
        .into_iter()
        .flat_map(|template| template.children_of("fields"));
    let suggest = |field: Node<'_>| {
        let type_name = field_types::of(field);
        let suggestion = Suggestion::member(field.get_str("name")?, field_types::placeholder(type_name));
        Some(
            suggestion
                .detail(type_name.unwrap_or_default())
                .doc(field.get_str("prompt").map(|prompt| Prose::of(code(prompt))).unwrap_or_default()),
        )
    };
    fields.filter_map(suggest).collect()
}

pub fn suggest_data_value(context: &Context<'_>, spot: &CompletionContext<'_>) -> Vec<Suggestion> {
    match item_field(context, spot.container, spot.key).and_then(field_types::of) {
        Some("DATETIME") => vec![Suggestion::now()],
        Some("BOOL") => ["true", "false"].map(|text| Suggestion::value(text, Literal::bare(text))).into(),
        _ => Vec::new(),
    }
}

pub fn hover_data(context: &Context<'_>, member: Node<'_>) -> Option<Prose> {
    let field = item_field(context, member, member.key())?;
    let type_name = field.get_str("type").unwrap_or("STRING");
    let prompt = field.get_str("prompt").map(|prompt| format!("Shown as {}.", code(prompt)));
    let default = field.get("value").map(|value| format!("Default: {}.", value.shown()));
    let prose = Prose::titled(member.label(), format!("{} in the item template", code(type_name)));
    Some(prose.paragraph([prompt, default].into_iter().flatten().collect::<Vec<_>>().join(" ")))
}

pub fn suggest_statuses(_: &Context<'_>, _: &CompletionContext<'_>) -> Vec<Suggestion> {
    let statuses = [
        ("400", "Bad Request"),
        ("401", "Unauthorized"),
        ("403", "Forbidden"),
        ("404", "Not Found"),
        ("409", "Conflict"),
        ("422", "Unprocessable Content"),
        ("429", "Too Many Requests"),
        ("500", "Internal Server Error"),
        ("503", "Service Unavailable"),
        ("504", "Gateway Timeout"),
    ];
    statuses.map(|(status, phrase)| Suggestion::value(status, Literal::bare(status)).detail(phrase)).into()
}

fn summary(template: Node<'_>) -> String {
    let source = template.get("fields").map(|fields| count(fields.elements().count(), "field"));
    let parts = [method(template), source.as_deref().or(template.get_str("href"))];
    parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}

fn method(template: Node<'_>) -> Option<&str> {
    template.get_str("method").filter(|method| method.bytes().all(|byte| byte.is_ascii_alphabetic()))
}

fn named_template<'t>(context: &Context<'t>, name: Node<'t>) -> Option<Node<'t>> {
    holder_of(context, WRITE_TEMPLATE.key(name.as_str()?).within(collection_of(name)))
}

fn item_field<'t>(context: &Context<'t>, within: Node<'_>, name: &str) -> Option<Node<'t>> {
    holder_of(context, FIELD.key(name).within(collection_of(within).get("itemtemplate")?))
}

/// The object whose `name` defines `key`.
fn holder_of<'t>(context: &Context<'t>, key: Key<'_>) -> Option<Node<'t>> {
    context.node_of(&context.definition(key)?)?.parent()
}

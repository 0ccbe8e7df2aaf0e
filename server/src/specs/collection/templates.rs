//! Templates, their names and fields, and the links and data that depend on them.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::checks::check_defaults;
use super::field_types;
use super::rules::{
    DEFAULT_VALUE, DUPLICATE_NAME, ITEM_DATA, TEMPLATE_BOTH, TEMPLATE_SOURCE, UNKNOWN_WRITETEMPLATE,
};
use super::{HREF_MISNOMERS, WRAPPER};
use crate::rules::Applicability::{Manual, Unsafe};
use crate::rules::{Context, Fix, Walk};
use crate::symbols::{Icon, Symbol, SymbolKind};
use crate::syntax::{Kind, Literal, Node, NodeId, edit};
use crate::text::nearest::{did_you_mean, nearest};
use crate::text::quote::code;

pub static WRITE_TEMPLATE: SymbolKind = SymbolKind::local("write template", Icon::Type);
static QUERY_TEMPLATE: SymbolKind = SymbolKind::local("query template", Icon::Type);
/// The name of a field, within its template.
pub static FIELD: SymbolKind = SymbolKind::local("field", Icon::Field);

/// The object that holds the items and templates of the document that `node` is in.
pub fn collection_of(node: Node<'_>) -> Node<'_> {
    node.root().get(WRAPPER).unwrap_or(node.root())
}

pub fn check_sourced(walk: &mut Walk<'_>, template: Node<'_>) {
    let role = walk.roles.of(template);
    let has_stray = || {
        template
            .members()
            .any(|member| role.is_some_and(|shape| shape.member(member.key()).is_none()) && is_slip(member))
    };
    match (template.get("href"), template.get("fields")) {
        (None, None) if template.lacks("href") && template.lacks("fields") && !has_stray() => {
            walk.report.at_value(
                &TEMPLATE_SOURCE,
                template,
                "this template has neither `href` nor `fields`; it must have one",
            );
        }
        (Some(href), Some(fields)) if !href.is_broken() && !fields.is_broken() => {
            let message = "`href` is never followed, because the template also has `fields`";
            walk.report
                .at_key(&TEMPLATE_BOTH, href, message)
                .related(fields.key_span(), "these win")
                .fix(|member| Fix::remove(Manual, member));
        }
        _ => {}
    }
    check_fields(walk, template);
}

pub fn check_fields(walk: &mut Walk<'_>, template: Node<'_>) {
    define_names(walk, &FIELD, template, "fields");
}

pub fn check_field(walk: &mut Walk<'_>, field: Node<'_>) {
    check_defaults(walk, field);
    let value = field.get("value").filter(|value| !value.is_broken() && !value.is_container());
    if let Some((value, type_name)) =
        value.zip(field_types::of(field)).filter(|(value, name)| !field_types::fits(name, *value))
    {
        walk.report.at_value(
            &DEFAULT_VALUE,
            value,
            format!("`value` is {}, which cannot be coerced to {type_name}", value.shown()),
        );
    }
}

pub fn check_uses<'t>(walk: &mut Walk<'t>, collection: Node<'t>) {
    define_names(walk, &WRITE_TEMPLATE, collection, "writetemplates");
    define_names(walk, &QUERY_TEMPLATE, collection, "querytemplates");
    // While the templates are half typed or misspelt, a name that is not there may be about to come.
    let is_misspelt =
        || [collection, collection.root()].into_iter().flat_map(Node::members).any(is_like_templates);
    let are_known = collection
        .get("writetemplates")
        .map_or_else(|| collection.lacks("writetemplates") && !is_misspelt(), is_whole_list);
    let holders =
        [collection].into_iter().chain(collection.children_of("items")).chain(collection.get("error"));
    for name in
        holders.flat_map(|holder| holder.children_of("links")).filter_map(|link| link.get("writetemplate"))
    {
        check_template_name(walk, collection, name, are_known);
    }
    if let Some(template) = collection.get("itemtemplate") {
        check_data(walk, collection, template);
    }
}

fn is_like_templates(member: Node<'_>) -> bool {
    member.key() == "writetemplates" || nearest(member.key(), ["writetemplates"]).is_some()
}

/// A misspelt `fields` or `href` is already reported as unknown.
fn is_slip(member: Node<'_>) -> bool {
    nearest(member.key(), ["fields", "href"]).is_some() || HREF_MISNOMERS.contains(&member.key())
}

/// Whether every element of a list of templates or fields has a name to go by.
fn is_whole_list(list: Node<'_>) -> bool {
    let has_name = |element: Node<'_>| {
        element.get("name").is_some_and(|name| name.as_str().is_some() && !name.is_broken())
    };
    list.is_array() && !list.is_cut_short() && list.elements().all(has_name)
}

fn define_names(walk: &mut Walk<'_>, kind: &'static SymbolKind, scope: Node<'_>, list: &str) {
    for name in
        scope.children_of(list).filter_map(|element| element.get("name")).filter(|name| !name.is_broken())
    {
        let Some(text) = name.as_str() else { continue };
        let symbol =
            Symbol { detail: kind.noun, ..kind.key(text).within(scope).defined(name, name.inner_span()) };
        if let Some(earlier) = walk.symbols.add(symbol).map(|earlier| earlier.span) {
            let message = format!("another {} is already named {}", kind.noun, code(text));
            walk.report.at_value(&DUPLICATE_NAME, name, message).related(earlier, "also named here");
        }
    }
}

fn check_template_name(walk: &mut Walk<'_>, collection: Node<'_>, name: Node<'_>, are_known: bool) {
    let Some(text) = name.as_str().filter(|_| !name.is_broken()) else { return };
    let key = WRITE_TEMPLATE.key(text).within(collection);
    walk.symbols.add(key.used(name, name.inner_span()));
    if are_known && !walk.symbols.defines(key) {
        let meant = did_you_mean(
            text,
            collection.children_of("writetemplates").filter_map(|template| template.get_str("name")),
        );
        let message = format!("no write template is named {}{meant}", code(text));
        let change = |context: &Context<'_>, name: Node<'_>| {
            Fix::set_guessed_text(
                name,
                &context.symbols.nearest(WRITE_TEMPLATE.key(name.scalar()).within(collection_of(name)))?,
            )
        };
        walk.report.at_value(&UNKNOWN_WRITETEMPLATE, name, message).fix_in(change).fix(create_template);
    }
}

fn create_template(name: Node<'_>) -> Option<Fix> {
    let template =
        Literal::object([("name", Literal::text(name.scalar())), ("fields", Literal::List(Vec::new()))]);
    let edits = edit::append_to(collection_of(name), "writetemplates", vec![template]);
    Fix::new(
        Unsafe,
        format!("Create the write template {}", code(name.scalar())),
        edit::claiming(edits, name.scalar()),
    )
    .map(Fix::placeholder)
}

fn check_data<'t>(walk: &mut Walk<'t>, collection: Node<'t>, template: Node<'t>) {
    let Some(fields) = template.get("fields").filter(|fields| fields.is_array()) else { return };
    let named =
        fields.elements().filter_map(|field| Some((field.get_str("name")?, (field, field_types::of(field)))));
    let (types, is_whole): (FxHashMap<&str, _>, bool) = (named.collect(), is_whole_list(fields));
    let data = collection.children_of("items").filter_map(|item| item.get("data"));
    for member in data.flat_map(Node::members).filter(|member| !member.is_broken()) {
        walk.symbols.add(FIELD.key(member.key()).within(template).used(member, member.inner_key_span()));
        match types.get(member.key()) {
            Some((field, Some(type_name))) if !field_types::fits(type_name, member) => {
                let message = format!(
                    "{} is {}, which cannot be coerced to its field's type, {type_name}",
                    member.label(),
                    member.shown()
                );
                walk.report.at_value(&ITEM_DATA, member, message).related(field.head(), "the field");
            }
            None if is_whole => {
                let meant =
                    did_you_mean(member.key(), fields.elements().filter_map(|field| field.get_str("name")));
                let message = format!("the item template has no field {}{meant}", member.label());
                walk.report.at_key(&ITEM_DATA, member, message).fix_in(rename_to_field).fix_in(add_field);
            }
            _ => {}
        }
    }
}

/// For each template and name, whether some item has that name beside the field nearest to it.
#[derive(Default)]
struct SeenTogether(RefCell<FxHashMap<(NodeId, String), bool>>);

fn rename_to_field(context: &Context<'_>, member: Node<'_>) -> Option<Fix> {
    let template = collection_of(member).get("itemtemplate")?;
    let key = FIELD.key(member.key()).within(template);
    let meant = context.symbols.nearest(key)?;
    let mut seen = context.once(SeenTogether::default)?.0.borrow_mut();
    let is_another_thing = *seen.entry((template.id(), member.key().to_owned())).or_insert_with(|| {
        context
            .symbols
            .references(key)
            .any(|used| context.tree.node(used.node).sibling(&meant.name).is_some())
    });
    Some(Fix::rename_to_guess(member, &meant)?.manual_if(is_another_thing))
}

fn add_field(context: &Context<'_>, member: Node<'_>) -> Option<Fix> {
    const SAMPLE: usize = 64;
    let template = collection_of(member).get("itemtemplate")?;
    let values = || context.symbols.references(FIELD.key(member.key()).within(template)).take(SAMPLE);
    let fits_all = |name: &&str| values().all(|value| field_types::fits(name, context.tree.node(value.node)));
    let type_name = match member.kind() {
        Kind::Number => Some("NUMBER").filter(fits_all),
        Kind::Bool => Some("BOOL").filter(fits_all),
        Kind::Object | Kind::Array => return None,
        _ => None,
    };
    let field = [Some(("name", member.key())), type_name.map(|name| ("type", name))].into_iter().flatten();
    let field = Literal::object(field.map(|(key, text)| (key, Literal::text(text))));
    let edits = edit::append_to(template, "fields", vec![field]);
    Fix::new(
        Unsafe,
        format!("Add {} to the item template", member.label()),
        edit::claiming(edits, member.key()),
    )
}

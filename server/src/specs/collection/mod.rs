//! Compact Collection+JSON: items, links and templates, with defaults that keep a response small.

mod assist;
mod checks;
mod field_types;
mod rules;
mod shapes;
mod templates;

use super::{Spec, Starter};
use crate::syntax::{Literal, Node};

const WRAPPER: &str = "compactcollection";
const HREF_MISNOMERS: &[&str] = &["url", "uri"];
const TEMPLATES: [&str; 3] = ["itemtemplate", "writetemplates", "querytemplates"];

pub static SPEC: Spec = Spec {
    id: "collection",
    name: "Compact Collection+JSON",
    rules: rules::ALL,
    root: &shapes::DOCUMENT,
    recognise,
    markers: &[WRAPPER, TEMPLATES[0], TEMPLATES[1], TEMPLATES[2]],
    starters: &[Starter {
        kind: "collection",
        description: "A collection with one item and its template",
        build: starter,
    }],
    recognised_by: "A root `compactcollection` in any letter case, or a root `itemtemplate`, `writetemplates` or `querytemplates`.",
    unchecked: "A template that is only an `href` is not fetched, so items are not checked against it. The spec does not say what a validator's `settings` hold.",
    readings: &[
        "The spec spells `errorclass` and `detailedErrorClass` both in camel case and in lower case. Both spellings pass.",
        "The spec leaves its list of types blank. speclens takes the kinds that it lists for `value`, in any letter case.",
        "A value can be coerced to STRING if it is a scalar, to NUMBER if it is a number or spells one, to BOOL if it is a Boolean, `\"true\"`, `\"false\"`, 0 or 1, to DATETIME if it is an ISO 8601 date or time, and to URI if it is a URI reference. `null` fits every type.",
        "`queries` appears only in a leftover of an earlier draft, so it is an unknown member.",
    ],
    ..Spec::BLANK
};

fn recognise(root: Node<'_>) -> Option<&'static str> {
    if root.contains(WRAPPER) || has_misspelt_wrapper(root) {
        return Some("it has a `compactcollection` member");
    }
    // A string under such a name is some page's HTML.
    let is_template = |member: Node<'_>| member.as_str().is_none() || member.is_broken();
    TEMPLATES
        .into_iter()
        .any(|name| root.get(name).is_some_and(is_template))
        .then_some("it has the format's templates")
}

fn has_misspelt_wrapper(root: Node<'_>) -> bool {
    root.members().take(8).any(|member| member.key().eq_ignore_ascii_case(WRAPPER) && member.is_object())
}

fn starter() -> Literal {
    let link = Literal::object([("href", Literal::text("/")), ("rel", Literal::choice(shapes::RELATIONS))]);
    let data = Literal::object([("name", Literal::text("First item"))]);
    let item = Literal::object([("href", Literal::text("/items/1")), ("data", data)]);
    // The item's data has this name too, so it is changed by a rename.
    let field = Literal::object([("name", Literal::text("name").fixed()), ("prompt", Literal::text("Name"))]);
    let collection = Literal::object([
        ("href", Literal::text("/items")),
        ("links", Literal::List(vec![link])),
        ("items", Literal::List(vec![item])),
        ("itemtemplate", Literal::object([("fields", Literal::List(vec![field]))])),
    ]);
    Literal::object([(WRAPPER, collection)])
}

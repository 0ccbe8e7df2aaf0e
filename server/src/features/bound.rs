//! What the schemas of a bound value say about a part of it, and where.

use crate::project::Analysis;
use crate::rules::Location;
use crate::schema::{View, Views};
use crate::syntax::Node;
use crate::text::description::inert;
use crate::text::prose::Prose;
use crate::text::quote::code;

/// For a hover. Nothing, if no schema describes the node.
pub(super) fn about(analysis: &Analysis, node: Node<'_>) -> Prose {
    let views = analysis.bindings.views(node, None);
    if views.is_excluded() && views.origins().is_empty() {
        return Prose::default();
    }
    if let Some(object) = node.parent().filter(|_| node.is_member()) {
        let holder = analysis.bindings.views(object, None);
        let is_named = holder.property_names().any(|name| name == node.key());
        let is_required = is_named.then(|| holder.required().contains(node.key()));
        return about_member(node.key(), &views, is_required);
    }
    // The schema of a whole value is named with the reason why it applies.
    let is_whole = analysis.bindings.of(node.id()).next().is_some();
    match views.name() {
        Some(name) if !is_whole => Prose::titled(code(name), views.describe_type()).then(details(&views)),
        _ => details(&views),
    }
}

/// `is_required` is `None` for the key of a map.
pub(super) fn about_member(name: &str, views: &Views<'_>, is_required: Option<bool>) -> Prose {
    let type_name = views.name().map(|name| code(name).to_string());
    let facts = [type_name, Some(views.describe_type()), is_required.map(presence).map(str::to_owned)];
    let facts: Vec<String> = facts.into_iter().flatten().filter(|fact| !fact.is_empty()).collect();
    let details = details(views);
    if facts.is_empty() && details.is_empty() {
        return details;
    }
    Prose::titled(code(name), facts.join(" · ")).then(details)
}

pub(super) fn details(views: &Views<'_>) -> Prose {
    let descriptions = views.iter().filter_map(View::description).map(inert);
    let mut paragraphs: Vec<String> =
        descriptions.chain(views.iter().map(View::describe_constraints)).collect();
    paragraphs.dedup();
    paragraphs.into_iter().fold(Prose::default(), Prose::paragraph)
}

pub(super) fn presence(is_required: bool) -> &'static str {
    if is_required { "required" } else { "optional" }
}

/// Where the member under the cursor is declared, or else where the value's schema stands.
pub(super) fn definitions(analysis: &Analysis, offset: usize) -> Vec<Location> {
    let Some(node) = analysis.tree.node_at(offset) else { return Vec::new() };
    let mut origins: Vec<_> =
        analysis.bindings.all_around(node).flat_map(|binding| binding.declarations(node)).collect();
    if origins.is_empty() {
        origins = analysis.bindings.views(node, None).origins();
    }
    origins.dedup();
    origins.into_iter().map(|origin| origin.location(&analysis.tree)).collect()
}

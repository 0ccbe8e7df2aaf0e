//! The entries of a definition's outline, beside its components.

use super::role::{self, Role};
use super::summary;
use crate::rules::Context;
use crate::symbols::Icon;
use crate::syntax::Node;

pub struct Heading<'t> {
    pub node: Node<'t>,
    pub name: String,
    pub detail: String,
    pub icon: Icon,
}

/// Paths, operations, their bodies and responses, and properties.
pub fn headings<'t>(context: &Context<'t>) -> Vec<Heading<'t>> {
    let members = context.tree.nodes().filter(|node| node.is_member() && !node.is_broken());
    members.filter_map(|node| heading(context, node)).collect()
}

fn heading<'t>(context: &Context<'t>, node: Node<'t>) -> Option<Heading<'t>> {
    let above = node.parent().and_then(|parent| Role::of(context.roles, parent));
    let text = |keys: &[&str]| {
        let text = keys.iter().find_map(|key| node.get_str(key)).unwrap_or_default();
        text.lines().next().unwrap_or_default().to_owned()
    };
    let (detail, icon) = match Role::of(context.roles, node)? {
        _ if above == Some(role::SECTION) => return None,
        role::PATH_ITEM => (text(&["summary"]), Icon::Object),
        role::OPERATION => (text(&["operationId", "summary"]), Icon::Method),
        role::REQUEST | role::RESPONSE => (text(&["description"]), Icon::Object),
        role if role.is_schema() && matches!(above?, role::PROPERTIES | role::LOOSE_PROPERTIES) => {
            (summary::types(context.loader, node), Icon::Field)
        }
        _ => return None,
    };
    let is_method = matches!(icon, Icon::Method) && above == Some(role::PATH_ITEM);
    let name = if is_method { node.key().to_ascii_uppercase() } else { node.key().to_owned() };
    Some(Heading { node, name, detail, icon })
}

//! Renames a member that no schema names, which concerns its own file alone.

use rustc_hash::FxHashSet;

use super::plan::{Place, Plan};
use super::reach::name_of;
use crate::openapi::{Definition, matchers};
use crate::project::Analysis;
use crate::schema::Mention;
use crate::syntax::{Node, Tree};
use crate::text::quote::code;
use crate::vfs::Loader;

pub fn plan<'t>(analysis: &'t Analysis, loader: &'t Loader<'t>, member: Node<'t>) -> Plan<'t> {
    let mut plan = with_matchers(member);
    if analysis.bindings.around(member).is_none()
        && let Some(definition) = declaring(analysis, loader, member.key())
    {
        plan.withhold(|| {
            format!(
                "{} has {} too, and no schema is known for this body; rename it there",
                name_of(definition),
                code(member.key())
            )
        });
    }
    plan
}

pub fn with_matchers<'t>(member: Node<'t>) -> Plan<'t> {
    let mut plan = Plan::of_key(member);
    // A matcher's `[*]` stands for each element, so they change together.
    if let Some(body) = matchers::body_around(member).filter(|body| !matchers::of_body(*body).is_empty()) {
        let way = |node: Node<'t>| node.ancestors().take_while(move |above| *above != body).map(Node::key);
        let alike: Vec<Node<'t>> = body.descendants().filter(|other| way(*other).eq(way(member))).collect();
        let objects: FxHashSet<Node<'t>> = alike.iter().filter_map(|other| other.parent()).collect();
        alike.into_iter().for_each(|other| plan.add(Place::key(other)));
        plan.add_matchers(&objects, member.key());
    }
    plan
}

/// The file of the document's API that has a property of this name.
fn declaring<'t>(analysis: &Analysis, loader: &'t Loader<'t>, name: &str) -> Option<&'t Tree> {
    let declares = |tree: &&Tree| {
        tree.text().contains(name)
            && tree
                .nodes()
                .filter(|node| node.key() == name || node.scalar() == name)
                .any(|node| Mention::by_place(node).is_some_and(|mention| mention.name() == name))
    };
    analysis.apis.iter().find_map(|root| {
        let definition = Definition::at(root, loader);
        definition.parts().chain([root.as_path()]).filter_map(|path| loader.tree(path).ok()).find(declares)
    })
}

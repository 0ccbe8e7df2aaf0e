//! Renames a member that no schema names, which concerns its own file alone.

use rustc_hash::FxHashSet;

use super::plan::{Place, Plan};
use crate::openapi::matchers;
use crate::syntax::Node;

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

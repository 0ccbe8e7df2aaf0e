//! Why a subschema applies, where an `if` or another member brings it in.

use serde_json::Value;

use super::graph::{Graph, Id, Keyword, ROOT};
use super::problem::{Fault, Problem};
use crate::syntax::Node;
use crate::text::quote::{code, list};

const MOST_NAMED: usize = 3;

/// For each subschema that only one other applies: that one, and the edge's position among all of its edges.
pub struct Parents(Vec<Option<(Id, usize)>>);

impl Parents {
    pub fn of(graph: &Graph) -> Self {
        let (mut parents, mut is_shared) = (vec![None; graph.subschemas.len()], vec![ROOT]);
        for (id, schema) in graph.subschemas.iter().enumerate() {
            for (position, edge) in schema.all_edges().enumerate() {
                if parents[edge.to].replace((id, position)).is_some() {
                    is_shared.push(edge.to);
                }
            }
        }
        is_shared.into_iter().for_each(|id| parents[id] = None);
        Self(parents)
    }

    /// What follows "as", for the nearest condition that a problem rests on.
    pub fn condition(&self, graph: &Graph, problem: &Problem<'_>) -> Option<String> {
        let mut id = problem.owner?;
        if let (Fault::Missing { name, .. }, "dependentRequired") = (&problem.fault, problem.keyword) {
            let needs_it = |(_, names): &(&String, &Value)| {
                names.as_array().is_some_and(|names| names.contains(&name.as_str().into()))
            };
            let mut dependents =
                graph[id].assertions.get(problem.keyword)?.as_object()?.iter().filter(needs_it);
            return dependents
                .find(|(key, _)| problem.node.contains(key))
                .map(|(key, _)| format!("{} is there", code(key)));
        }
        let is_told_by_holder = problem.fault.is_about_key()
            || problem.fault == Fault::Forbidden
            || problem.keyword == "uniqueItems";
        let mut node = if is_told_by_holder { problem.node.parent()? } else { problem.node };
        loop {
            let (parent, position) = self.0[id]?;
            let edge = graph[parent].all_edges().nth(position)?;
            match edge.keyword {
                Keyword::Then | Keyword::Else => {
                    return describe(graph, graph[parent].target(Keyword::If)?, node);
                }
                Keyword::DependentSchema => return Some(format!("{} is there", code(&edge.name))),
                Keyword::PropertyNames => {}
                keyword if keyword.is_in_place() => {}
                _ => node = node.parent()?,
            }
            id = parent;
        }
    }
}

/// The state of the members that an `if` looks at.
fn describe(graph: &Graph, condition: Id, object: Node<'_>) -> Option<String> {
    let mut names: Vec<&str> = Vec::new();
    for schema in graph.conjuncts(condition) {
        for name in schema.properties.iter().map(|edge| &*edge.name).chain(schema.required()) {
            if !names.contains(&name) && names.len() <= MOST_NAMED {
                names.push(name);
            }
        }
    }
    if !object.is_object() || !(1..=MOST_NAMED).contains(&names.len()) {
        return None;
    }
    let state = |name: &str| match object.get(name) {
        None => Some(format!("there is no {}", code(name))),
        Some(_) if graph.conjuncts(condition).all(|schema| schema.property(name).is_none()) => {
            Some(format!("{} is there", code(name)))
        }
        Some(member) if member.is_container() => None,
        Some(member) => Some(format!("{} is {}", code(name), member.shown())),
    };
    Some(list(names.into_iter().map(state).collect::<Option<Vec<_>>>()?, "and"))
}

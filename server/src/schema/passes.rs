//! What can be worked out only when the whole graph is read.

use rustc_hash::FxHashSet;
use serde_json::Value;

use super::graph::{Graph, Id, Keyword};
use super::{Direction, limits};

/// How deep the schemas that apply to one value nest; or the subschema at which that has no end, and why.
pub fn measure(graph: &Graph) -> Result<usize, (Id, &'static str)> {
    #[derive(Clone, Copy)]
    enum State {
        Unseen,
        Open,
        Measured { depth: usize, size: usize },
    }
    let in_place =
        |id: Id| graph[id].edges.iter().filter(|edge| edge.keyword.is_in_place()).map(|edge| edge.to);
    let mut states = vec![State::Unseen; graph.subschemas.len()];
    let mut stack: Vec<(Id, bool)> = (0..states.len()).rev().map(|id| (id, false)).collect();
    let mut deepest = 1;
    while let Some((id, is_leaving)) = stack.pop() {
        match states[id] {
            State::Unseen => {
                states[id] = State::Open;
                stack.push((id, true));
                stack.extend(in_place(id).map(|to| (to, false)));
            }
            State::Open if is_leaving => {
                let (mut own_depth, mut own_size) = (1, 1);
                for to in in_place(id) {
                    if let State::Measured { depth, size } = states[to] {
                        (own_depth, own_size) = (own_depth.max(depth + 1), own_size + size);
                    }
                }
                if own_depth > limits::SCHEMA_DEPTH {
                    return Err((id, "the schemas for one value nest deeper than the limit of 256"));
                }
                if own_size > limits::SCHEMAS_PER_VALUE {
                    return Err((id, "more than the limit of 100,000 schemas apply to one value"));
                }
                states[id] = State::Measured { depth: own_depth, size: own_size };
                deepest = deepest.max(own_depth);
            }
            State::Open => return Err((id, "a schema leads back to itself, so checking would never end")),
            State::Measured { .. } => {}
        }
    }
    Ok(deepest)
}

pub fn mark_what_reaches_remote(graph: &mut Graph) {
    let mut referrers = vec![Vec::new(); graph.subschemas.len()];
    for (id, schema) in graph.subschemas.iter().enumerate() {
        schema.all_edges().for_each(|edge| referrers[edge.to].push(id));
    }
    let mut pending: Vec<Id> = (0..referrers.len()).filter(|id| graph[*id].is_remote).collect();
    while let Some(id) = pending.pop() {
        graph.subschemas[id].reaches_remote = true;
        pending.append(&mut referrers[id]);
    }
}

/// A branch that allows only values of its own for the discriminating member is selected by those.
pub fn add_pinned_cases(graph: &mut Graph) {
    for id in 0..graph.subschemas.len() {
        let schema = &graph[id];
        let Some(property) = &schema.discriminator else { continue };
        if schema.knows_all_heirs {
            // Where the family lists the values itself, those lists are the judge.
            let lists_values =
                schema.targets(Keyword::Case).any(|heir| graph.pinned(heir, property).is_some());
            graph.subschemas[id].knows_all_heirs = !lists_values;
            continue;
        }
        let mut pinned: Vec<(String, Id)> = Vec::new();
        for branch in schema.targets(Keyword::OneOf).chain(schema.targets(Keyword::AnyOf)) {
            let values = graph.pinned(branch, property).unwrap_or_default();
            pinned.extend(values.iter().filter_map(Value::as_str).map(|value| (value.to_owned(), branch)));
        }
        pinned.sort();
        let named: FxHashSet<Box<str>> =
            schema.edges_of(Keyword::Case).map(|case| case.name.clone()).collect();
        for sharing in pinned.chunk_by(|a, b| a.0 == b.0) {
            if let [(value, branch)] = sharing
                && !named.contains(value.as_str())
            {
                graph.subschemas[id].add(Keyword::Case, value, *branch);
            }
        }
    }
}

/// A request need not have what is `readOnly`, nor a response what is `writeOnly`.
pub fn waive_one_way_members(graph: &mut Graph, direction: Direction) {
    if !graph.subschemas.iter().any(|schema| direction.excludes(&schema.annotations)) {
        return;
    }
    for id in 0..graph.subschemas.len() {
        let is_excluded = |id| graph.conjuncts(id).any(|schema| direction.excludes(&schema.annotations));
        let properties = graph.conjuncts(id).flat_map(|schema| &schema.properties);
        let waived: FxHashSet<Box<str>> =
            properties.filter(|edge| is_excluded(edge.to)).map(|edge| edge.name.clone()).collect();
        if waived.is_empty() {
            continue;
        }
        for part in graph.closure(id, Keyword::always_applies) {
            if let Some(Value::Array(required)) = graph.subschemas[part].assertions.get_mut("required") {
                required.retain(|name| !name.as_str().is_some_and(|name| waived.contains(name)));
            }
        }
    }
}

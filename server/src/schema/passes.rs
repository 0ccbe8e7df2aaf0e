//! What can be worked out only when the whole graph is read.

use jsonschema::JsonType;
use rustc_hash::FxHashSet;
use serde_json::Value;

use super::graph::{Graph, Id, Keyword, ROOT, Subschema};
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

/// Whether no valid value can have an undeclared member, at any depth. In doubt, it can.
pub fn is_closed(graph: &Graph) -> bool {
    let (mut pending, mut seen) = (vec![ROOT], vec![false; graph.subschemas.len()]);
    while let Some(id) = pending.pop() {
        let schema = &graph[id];
        if std::mem::replace(&mut seen[id], true) || schema.verdict == Some(false) {
            continue;
        }
        match parts_if_closed(graph, id).or_else(|| stand_ins(schema)) {
            Some(others) if !schema.reaches_remote => pending.extend(others),
            _ => return false,
        }
    }
    true
}

/// The schemas of a value's members and elements, if each of those must have one.
fn parts_if_closed(graph: &Graph, id: Id) -> Option<Vec<Id>> {
    let schema = &graph[id];
    if schema
        .allowed()
        .is_some_and(|values| !values.iter().any(|value| value.is_object() || value.is_array()))
    {
        return Some(Vec::new());
    }
    let types = schema.types()?;
    let forbids = |keyword| schema.target(keyword).is_some_and(|others| graph[others].verdict == Some(false));
    let is_shut = forbids(Keyword::AdditionalProperties) || forbids(Keyword::UnevaluatedProperties);
    let has_items = schema.target(Keyword::Items).is_some();
    if types.contains(JsonType::Object) && !is_shut || types.contains(JsonType::Array) && !has_items {
        return None;
    }
    let edges = graph.closure(id, Keyword::is_in_place).into_iter().flat_map(|id| graph[id].all_edges());
    Some(edges.filter(|edge| !edge.keyword.is_in_place()).map(|edge| edge.to).collect())
}

/// Schemas of which a valid value satisfies at least one.
fn stand_ins(schema: &Subschema) -> Option<Vec<Id>> {
    if let Some(edge) = schema.edges.iter().find(|edge| edge.keyword.always_applies()) {
        return Some(vec![edge.to]);
    }
    schema.target(Keyword::OneOf).or(schema.target(Keyword::AnyOf))?;
    Some(
        [Keyword::OneOf, Keyword::AnyOf, Keyword::Case]
            .into_iter()
            .flat_map(|it| schema.targets(it))
            .collect(),
    )
}

//! A document's journeys as graphs. One edition nests states and transitions, and the other lists their ids.

use rustc_hash::FxHashMap;

use super::objects::{id_of, is_opaque, is_state, kind_of, values, values_of};
use crate::syntax::Node;

#[derive(Default)]
pub struct Graph<'t> {
    /// These three are in the order of the text.
    pub journeys: Vec<Node<'t>>,
    pub states: Vec<Node<'t>>,
    /// Whatever has a `to`.
    pub transitions: Vec<Node<'t>>,
    /// Other things that list states, such as an index of entry points.
    pub indexes: Vec<Node<'t>>,
    objects: FxHashMap<&'t str, Node<'t>>,
}

/// What a journey is made of.
#[derive(Default)]
pub struct Journey<'t> {
    pub starts: Vec<&'t str>,
    /// Its states and its exits.
    pub vertices: Vec<&'t str>,
    pub transitions: Vec<Node<'t>>,
    /// The transitions that leave every state.
    pub shared: Vec<Node<'t>>,
    /// Each transition that leaves one state and has no `from`, with that state.
    pub outgoing: Vec<(&'t str, Node<'t>)>,
    /// References to entries, transitions and groups that are out of sight.
    pub unknown: Vec<Node<'t>>,
}

impl<'t> Graph<'t> {
    pub fn of(root: Node<'t>) -> Self {
        let mut graph = Self::default();
        // Growing would hash every id again. An object that has one seldom has fewer nodes.
        graph.objects.reserve(root.descendants().size_hint().0 / 6);
        let mut free_from = 0;
        for node in [root].into_iter().chain(root.descendants()).filter(|node| node.is_container()) {
            if node.span().start() < free_from || node.is_alias() {
                continue;
            }
            if node != root && is_opaque(node.key()) {
                free_from = node.span().end();
            } else if node.is_object() {
                graph.add(node);
            }
        }
        graph
    }

    /// Makes the objects of another document known by their ids, without listing them.
    pub fn import(&mut self, root: Node<'t>) {
        for (id, object) in Self::of(root).objects {
            self.objects.entry(id).or_insert(object);
        }
    }

    pub fn object(&self, id: &str) -> Option<Node<'t>> {
        self.objects.get(id).copied()
    }

    pub fn journey(&self, object: Node<'t>) -> Journey<'t> {
        let mut journey = Journey::default();
        let mut resolve = |value: Node<'t>| {
            let is_written_here = value.is_object() && (!kind_of(value).is_empty() || value.contains("to"));
            let found =
                if is_written_here { Some(value) } else { named(value).and_then(|id| self.object(id)) };
            journey.unknown.extend(found.is_none().then_some(value));
            found
        };
        let members = object.get_each([
            "startState",
            "defaultEntryRef",
            "entryRefs",
            "states",
            "stateRefs",
            "exitRefs",
            "transitions",
            "transitionRefs",
            "transitionSets",
            "outgoingTransitionGroupRefs",
        ]);
        let [start, default, entries, states, state_refs, exits, transitions, refs, sets, groups] = members;
        each(&[start], |id| journey.starts.extend(named(id)));
        each(&[default, entries], |entry| {
            journey.starts.extend(resolve(entry).into_iter().flat_map(|entry| ids_in(entry, "stateRef")));
        });
        each(&[states, state_refs, exits], |vertex| journey.vertices.extend(named(vertex)));
        each(&[transitions, refs], |transition| journey.transitions.extend(resolve(transition)));
        let mut found = Vec::new();
        each(&[sets, groups], |group| found.extend(resolve(group)));
        for group in found {
            let leaving = group.get_each(["transitions", "outgoingTransitions", "outgoingTransitionRefs"]);
            each(&leaving, |transition| journey.shared.extend(resolve(transition)));
        }
        for (id, state) in journey.vertices.iter().filter_map(|id| Some((*id, self.object(id)?))) {
            let leaving = state.get_each(["outgoingTransitions", "outgoingTransitionRefs"]);
            each(&leaving, |transition| journey.outgoing.extend(resolve(transition).map(|it| (id, it))));
        }
        journey
    }

    fn add(&mut self, object: Node<'t>) {
        let kind = kind_of(object);
        match kind {
            "Journey" => self.journeys.push(object),
            _ if is_state(kind) => self.states.push(object),
            _ if object.contains("to") => self.transitions.push(object),
            _ if kind.ends_with("Index") => self.indexes.push(object),
            _ => {}
        }
        if let Some(id) = id_of(object).filter(|_| !kind.is_empty()) {
            self.objects.entry(id.scalar()).or_insert(object);
        }
    }
}

/// Visits the values of those members that are there.
fn each<'t>(members: &[Option<Node<'t>>], mut visit: impl FnMut(Node<'t>)) {
    for member in members.iter().flatten() {
        values(*member).for_each(&mut visit);
    }
}

/// The ids that a member names, as strings or as objects.
pub fn ids_in<'t>(object: Node<'t>, key: &str) -> impl Iterator<Item = &'t str> + use<'t> {
    values_of(object, key).filter_map(named)
}

pub fn named(value: Node<'_>) -> Option<&str> {
    value.as_str().or_else(|| id_of(value).map(Node::scalar))
}

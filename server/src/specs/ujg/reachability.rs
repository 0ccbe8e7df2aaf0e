//! States that no path from a journey's start leads to. Whatever is in doubt counts as reached.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::graph::{Graph, ids_in, named};
use super::objects::{id_of, is_state, kind_of, name_of, values};
use super::rules::UNREACHABLE_STATE;
use crate::rules::Walk;
use crate::syntax::Node;
use crate::text::quote::string;

pub fn check(walk: &mut Walk<'_>, root: Node<'_>) {
    if walk.report.level(&UNREACHABLE_STATE).is_none()
        || root.is_cut_short()
        || !walk.tree.errors().is_empty()
        || root.descendants().all(|member| !may_leave_a_state_out(member))
    {
        return;
    }
    let graph = Graph::of(root);
    let (mut waiting, mut judged): (Vec<&str>, Vec<(&str, Node<'_>)>) = (Vec::new(), Vec::new());
    for object in &graph.journeys {
        let journey = graph.journey(*object);
        let is_known = |id: &&str| graph.object(id).is_some();
        let is_whole =
            journey.unknown.is_empty() && journey.starts.iter().chain(&journey.vertices).all(is_known);
        if is_whole && !journey.starts.is_empty() {
            waiting.extend(journey.starts);
            judged.extend(journey.vertices.into_iter().map(|id| (id, *object)));
        } else {
            waiting.extend(journey.vertices);
        }
    }
    if judged.is_empty() {
        return;
    }
    waiting.extend(graph.indexes.iter().flat_map(|index| ids_in(*index, "stateRefs")));
    let mut unreached = unreached(&graph, &judged, waiting);
    for (id, journey) in judged {
        if unreached.remove(id).is_some()
            && let Some(state) = graph.object(id).filter(|state| is_state(kind_of(*state)))
            && let Some(place) = id_of(state)
        {
            let name =
                name_of(state).map_or("this state".to_owned(), |name| format!("the state {}", string(name)));
            let of = name_of(journey).map_or("its journey".to_owned(), |name| string(name).to_string());
            let message = format!("no transitions lead to {name} from the start of {of}");
            walk.report.at_value(&UNREACHABLE_STATE, place, message);
        }
    }
}

/// Whether a member starts a journey that needs the graph. Most are small, and reach their states by themselves.
fn may_leave_a_state_out(member: Node<'_>) -> bool {
    const MOST_STATES: usize = 16;
    let Some(journey) = member.parent().filter(|_| member.has_key("startState")) else {
        return member.has_key("defaultEntryRef") || member.has_key("entryRefs");
    };
    let [Some(states), Some(transitions), None, None] =
        journey.get_each(["states", "transitions", "stateRefs", "exitRefs"])
    else {
        return true;
    };
    let mut left: SmallVec<[&str; MOST_STATES + 1]> =
        values(states).filter_map(named).take(MOST_STATES + 1).collect();
    if left.len() > MOST_STATES {
        return true;
    }
    let mut waiting: SmallVec<[&str; MOST_STATES]> = values(member).filter_map(named).collect();
    while let Some(id) = waiting.pop() {
        let Some(at) = left.iter().position(|state| *state == id) else { continue };
        left.swap_remove(at);
        let leaving = values(transitions).filter(|transition| transition.get_str("from") == Some(id));
        waiting.extend(leaving.filter_map(|transition| transition.get_str("to")));
    }
    !left.is_empty()
}

/// The states that the transitions of each state lead to.
type Targets<'t> = FxHashMap<&'t str, SmallVec<[&'t str; 1]>>;

/// The `judged` states that cannot be reached from `waiting`, nor from anywhere outside them.
fn unreached<'t>(
    graph: &Graph<'t>,
    judged: &[(&'t str, Node<'t>)],
    mut waiting: Vec<&'t str>,
) -> Targets<'t> {
    let mut targets: Targets<'t> = judged.iter().map(|(id, _)| (*id, SmallVec::new())).collect();
    for transition in &graph.transitions {
        let (mut sources, ends) = (ids_in(*transition, "from"), ids_in(*transition, "to"));
        let only_source = sources.next().filter(|_| sources.next().is_none());
        match only_source.and_then(|id| targets.get_mut(id)) {
            Some(known) => known.extend(ends),
            None => waiting.extend(ends),
        }
    }
    while let Some(id) = waiting.pop() {
        waiting.extend(targets.remove(id).unwrap_or_default());
    }
    targets
}

//! New journeys, states and transitions. Ids need no change, so a snippet does not stop at them.

use super::objects::BUNDLE_TYPE;
use super::{contexts, ids};
use crate::syntax::Literal;

type Members<const N: usize> = [(&'static str, Literal); N];

pub fn id() -> Literal {
    ids::fresh().fixed()
}

pub fn state() -> Literal {
    object("State", id(), [("name", Literal::text("New state"))])
}

pub fn transition() -> Literal {
    object("Transition", id(), ends())
}

pub fn journey() -> Literal {
    let (start, end) = (id(), id());
    let states = [(&start, "Start"), (&end, "Done")]
        .map(|(id, name)| object("State", id.clone(), [("name", Literal::text(name))]));
    let step = [("name", Literal::text("Continue")), ("from", start.clone()), ("to", end)];
    let members = [
        ("version", Literal::text("1").fixed()),
        ("name", Literal::text("New journey")),
        ("startState", start),
        ("states", Literal::List(states.into())),
        ("transitions", Literal::List(vec![object("Transition", id(), step)])),
    ];
    object("Journey", id(), members)
}

pub fn bundle() -> Literal {
    object(BUNDLE_TYPE, id(), [("items", Literal::List(vec![journey()]))])
}

pub fn node<const N: usize>(kind: &str, members: Members<N>) -> Literal {
    node_with_id(kind, id(), members)
}

/// As the report of June 2026 has it.
pub fn json_ld_document() -> Literal {
    let (start, end, step) = (id(), id(), id());
    let label = |text: &str| ("label", Literal::text(text));
    let journey = [
        label("New journey"),
        ("startState", start.clone()),
        ("stateRefs", Literal::List(vec![start.clone(), end.clone()])),
        ("transitionRefs", Literal::List(vec![step.clone()])),
    ];
    let nodes = vec![
        node("Journey", journey),
        node_with_id("State", start.clone(), [label("Start")]),
        node_with_id("State", end.clone(), [label("Done")]),
        node_with_id("Transition", step, [label("Continue"), ("from", start), ("to", end)]),
    ];
    Literal::object([
        ("@context", Literal::text(contexts::RELEASED).fixed()),
        ("@type", Literal::text(BUNDLE_TYPE).fixed()),
        ("@id", id()),
        ("nodes", Literal::List(nodes)),
    ])
}

/// Left empty, so that completion lists every state.
pub fn ends() -> Members<2> {
    [("from", Literal::text("")), ("to", Literal::text(""))]
}

fn object<const N: usize>(kind: &str, id: Literal, members: Members<N>) -> Literal {
    Literal::object([("type", Literal::text(kind).fixed()), ("id", id)].into_iter().chain(members))
}

fn node_with_id<const N: usize>(kind: &str, id: Literal, members: Members<N>) -> Literal {
    Literal::object([("@type", Literal::text(kind).fixed()), ("@id", id)].into_iter().chain(members))
}

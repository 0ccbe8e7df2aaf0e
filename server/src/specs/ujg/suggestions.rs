//! Completion that depends on an object's type, or on the ids and terms that are in use.

use rustc_hash::FxHashSet;

use super::ids::{ID, summary};
use super::objects::{self, BUNDLE_TYPE, is_state, kind_of, type_of};
use super::samples;
use crate::rules::{CompletionContext, Context, Suggestion};
use crate::symbols::Symbol;
use crate::syntax::{Literal, Node};

const TYPES: [&str; 7] =
    ["Journey", "State", "Transition", "TransitionSet", "CompositeState", "ObservedSession", BUNDLE_TYPE];
/// The wire edition's own, which the JSON-LD edition has dropped.
const WIRE_TYPES: [&str; 2] = ["TransitionSet", "ObservedSession"];
/// With fewer ids of the wanted type than this, others are listed after them.
const FEW: usize = 20;
const MOST_MODELS: usize = 20;

/// The usual types, and then the others that the workspace has.
pub fn types(context: &Context<'_>, spot: &CompletionContext<'_>) -> Vec<Suggestion> {
    let is_usual = |name: &&str| spot.key == "type" || !WIRE_TYPES.contains(name);
    let others = context.search(&ID, |symbol| !symbol.detail.is_empty() && !TYPES.contains(&symbol.detail));
    let others = others.iter().map(|found| found.symbol().detail);
    TYPES.into_iter().filter(is_usual).chain(others).map(Suggestion::text).collect()
}

/// Ids of the type that the member's name asks for come first.
pub fn ids(context: &Context<'_>, spot: &CompletionContext<'_>) -> Vec<Suggestion> {
    let key = key_at(spot);
    let wanted = match key {
        "from" | "to" | "startState" => "state".to_owned(),
        "id" | "subjourneyId" => "journey".to_owned(),
        _ => key.trim_end_matches('s').trim_end_matches("Ref").trim_end_matches("Id").to_lowercase(),
    };
    // `defaultEntryRef` asks for a `JourneyEntry`, and `mappedStateRef` for a `CompositeState`.
    let fits = |symbol: Symbol<'_>| {
        let noun = &symbol.detail[symbol.detail.rfind(char::is_uppercase).unwrap_or(0)..];
        !noun.is_empty() && wanted.ends_with(&noun.to_lowercase())
    };
    let own_id = spot.container.ancestors().find(|node| node.is_object()).and_then(objects::id_of);
    let listed: FxHashSet<&str> = spot.container.elements().chain(own_id).filter_map(Node::as_str).collect();
    let is_new = |symbol: Symbol<'_>| {
        !listed.contains(symbol.key.name) || symbol.key.name == [spot.before, spot.after].concat()
    };
    let mut found = context.candidates(&ID, spot, |symbol| fits(symbol) && is_new(symbol));
    if found.len() < FEW {
        found.extend(
            context.candidates(&ID, spot, |symbol| {
                !fits(symbol) && symbol.detail != BUNDLE_TYPE && is_new(symbol)
            }),
        );
    }
    found
        .iter()
        .map(|found| Suggestion::text(found.symbol().key.name).detail(summary(found.symbol())))
        .collect()
}

/// For a member that no shape lists.
pub fn ids_by_name(context: &Context<'_>, spot: &CompletionContext<'_>) -> Vec<Suggestion> {
    if objects::may_be_reference(key_at(spot)) { ids(context, spot) } else { Vec::new() }
}

pub fn journeys(context: &Context<'_>, spot: &CompletionContext<'_>) -> Vec<Suggestion> {
    let suggest = |symbol: Symbol<'_>| {
        let reference = Literal::object([
            ("id", Literal::text(symbol.key.name)),
            ("version", Literal::text(symbol.data)),
        ]);
        Suggestion::value(format!("{} {}", symbol.key.name, symbol.data), reference).detail(summary(symbol))
    };
    let journeys =
        context.candidates(&ID, spot, |symbol| symbol.detail == "Journey" && !symbol.data.is_empty());
    journeys.iter().map(|found| suggest(found.symbol())).collect()
}

pub fn versions(context: &Context<'_>, spot: &CompletionContext<'_>) -> Vec<Suggestion> {
    let id = spot.container.get_str("id");
    let versions = context.search(&ID, |symbol| Some(symbol.key.name) == id && !symbol.data.is_empty());
    versions
        .iter()
        .map(|found| Suggestion::text(found.symbol().data).detail(summary(found.symbol())))
        .collect()
}

/// For a bundle's `items`.
pub fn objects(_: &Context<'_>, _: &CompletionContext<'_>) -> Vec<Suggestion> {
    vec![
        Suggestion::value("journey", samples::journey()).detail("with two states and a transition"),
        Suggestion::value("state", samples::state()),
        Suggestion::value("transition", samples::transition()),
    ]
}

pub fn nodes(_: &Context<'_>, _: &CompletionContext<'_>) -> Vec<Suggestion> {
    let label = |text: &str| ("label", Literal::text(text));
    let [from, to] = samples::ends();
    let listing = |key: &'static str| (key, Literal::List(Vec::new()));
    vec![
        Suggestion::value("state", samples::node("State", [label("New state")])),
        Suggestion::value("transition", samples::node("Transition", [label("Continue"), from, to])),
        Suggestion::value(
            "journey",
            samples::node("Journey", [label("New journey"), listing("stateRefs"), listing("transitionRefs")]),
        ),
    ]
}

/// What turns an object in a list into a UJG object.
pub fn members_of_untyped(_: &Context<'_>, spot: &CompletionContext<'_>) -> Vec<Suggestion> {
    let kind = kind_of(spot.container);
    let typed = Suggestion::member("type", Literal::text(if kind.is_empty() { "State" } else { kind }));
    let mut members = vec![typed.detail("makes this a UJG object")];
    if !kind.is_empty() {
        members.push(Suggestion::member("id", samples::id()).detail("lets others refer to it"));
        members.push(Suggestion::member("name", Literal::text("")).detail("what people call it"));
    }
    members
}

/// The terms that every edition has, and then those of the document's other nodes of this type.
pub fn members_of_node(_: &Context<'_>, spot: &CompletionContext<'_>) -> Vec<Suggestion> {
    let Some(kind) = type_of(spot.container) else { return Vec::new() };
    let lasting: &[&str] = match kind {
        "Journey" => &["stateRefs", "transitionRefs"],
        "Transition" => &["from", "to"],
        "CompositeState" => &["subjourneyId", "tags"],
        _ if is_state(kind) => &["tags"],
        _ => &[],
    };
    let models =
        spot.container.root().descendants().filter(|node| node.is_object() && type_of(*node) == Some(kind));
    let used = models.take(MOST_MODELS).flat_map(Node::members).filter(|member| !member.is_broken());
    let is_term =
        |key: &str| !key.starts_with('@') && !matches!(key, "label" | "extensions" | "nodes" | "imports");
    let blank = |is_list: bool| if is_list { Literal::List(Vec::new()) } else { Literal::text("") };
    let mut seen = FxHashSet::default();
    let terms = lasting.iter().map(|key| (*key, blank(key.ends_with('s'))));
    let terms = terms.chain(used.map(|member| {
        let value = if member.is_object() { Literal::empty_object() } else { blank(member.is_array()) };
        let is_bare = member.as_bool().is_some() || member.as_number().is_some();
        (member.key(), if is_bare { Literal::value_of(member) } else { value })
    }));
    terms
        .filter(|(key, _)| is_term(key) && seen.insert(*key))
        .map(|(key, value)| Suggestion::member(key, value).detail(kind))
        .collect()
}

fn key_at<'t>(spot: &CompletionContext<'t>) -> &'t str {
    if spot.container.is_array() { spot.container.key() } else { spot.key }
}

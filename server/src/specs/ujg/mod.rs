//! The User Journey Graph: typed objects with ids, in its wire edition and in its JSON-LD edition.

mod checks;
mod contexts;
mod detection;
mod graph;
mod ids;
mod imports;
mod json_ld;
mod mermaid;
mod objects;
mod reachability;
mod references;
mod rules;
mod samples;
mod shapes;
mod suggestions;

use self::detection::TELLING_TYPES;
use super::{Spec, Starter};

pub static SPEC: Spec = Spec {
    id: "ujg",
    name: "User Journey Graph",
    rules: rules::ALL,
    root: &shapes::DOCUMENT,
    recognise: detection::recognise,
    markers: &["ujg", "journey", TELLING_TYPES[1], TELLING_TYPES[2], TELLING_TYPES[3]],
    check: Some(|walk| {
        walk.check_roots(&shapes::DOCUMENT);
        walk.roots.clone().into_iter().for_each(|root| reachability::check(walk, root));
    }),
    link: Some(references::link),
    draw: Some(mermaid::draw),
    demands_utf8: Some(&rules::UTF8),
    starters: &[
        Starter {
            kind: "ujg",
            description: "A journey with two states and a transition",
            build: samples::bundle,
        },
        Starter {
            kind: "ujg-jsonld",
            description: "A journey in the JSON-LD edition",
            build: samples::json_ld_document,
        },
    ],
    recognised_by: "`type` or `@type` is `UJGDocument`; `@context` names ujg; `id` is an address that does; a `journeyRef` that has `id` or `version`, or stands beside a capitalised `type`; `type` is `Journey`, `TransitionSet`, `CompositeState` or `ObservedSession` beside a string `id`, or is `Journey` and stands alone; or `items` holds such objects.",
    unchecked: "What the modules require of each type is not checked in either edition, nor are timestamps that only a module defines. No context or remote import is fetched, and prefixes and relative ids are not expanded.",
    readings: &[
        "A root without `type` is of the JSON-LD edition if it has `@type`, `nodes` or `@graph`, or has a context under `ujg.specs.openuji.org` and no `items`. Any other is of the wire edition.",
        "A nested object is a UJG object only when it has a string `type`. So the `id` in `journeyRef` is a reference, and never a duplicate. In JSON-LD, an `@id` without a `@type` is a reference too.",
        "The insides of `extensions` and `@context` are opaque, and in JSON-LD those of a `payload`.",
        "In the wire edition, `from`, `to`, `startState`, `stateId` and `transitionId` are references in a UJG object, and in an object without `type` that stands in a list, as embedded transitions do.",
        "In JSON-LD, `from`, `to`, `startState`, `subjourneyId` and names that end in `Ref` or `Refs` are references. A value such as `observability:pointer` is a module's own name and needs no definition, unless an id in the file has that prefix or is spelled almost so.",
        "Any other member whose name ends in `Id`, `Ref` or `Refs` is followed and renamed like a reference, and is never called unresolved.",
        "The schema in the spec's appendix rejects the spec's own bundle, which matches both arms of its `oneOf`. The one in `schemas/` accepts it.",
    ],
    ..Spec::BLANK
};

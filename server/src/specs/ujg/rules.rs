use crate::rules::Applicability::{Manual, Unsafe};
use crate::rules::rules;

rules! {
    DOCUMENT_FORM = "ujg/document-form", Error {
        section: "Document forms and bundling",
        summary: "A document must be an object with a `type`: one UJG object, or a bundle of them. In JSON-LD it has `@context`, and `@type` or `@graph`; a `UJGDocument` has an `@id` too.",
        reason: "Consumers tell the two forms apart by `type`, and must reject anything else.",
        wrong: r#"[{"type": "Journey", "id": "urn:shop:repot"}]"#,
        right: r#"{"type": "UJGDocument", "items": [{"type": "Journey", "id": "urn:shop:repot"}]}"#,
        fixes: &[(Unsafe, "wraps a list in a bundle, or adds a bundle's type or id"), (Manual, "adds a type or a context that is a guess, or renames a member that is only like `type`")],
    }
    ITEMS = "ujg/items", Error {
        section: "Bundle document",
        summary: "A bundle must have `items`, a list of objects that each have a `type`. In JSON-LD, each of `nodes` must be an object with an `@id`.",
        reason: "Consumers process each item as a UJG object.",
        wrong: r#"{"type": "UJGDocument", "items": [{"id": "urn:shop:repot"}]}"#,
        right: r#"{"type": "UJGDocument", "items": [{"type": "Journey", "id": "urn:shop:repot"}]}"#,
        fixes: &[(Unsafe, "adds `items` or an `@id`, or renames `id` to it"), (Manual, "adds a type that is a guess")],
    }
    RESERVED_KEY = "ujg/reserved-key", Error {
        section: "Reserved key misuse",
        summary: "A reserved key must have its type.",
        reason: "These keys mean the same in every module, and consumers must treat misuse as an error. `type`, `id` and `version` are non-empty strings, as `@type` and `@id` are.",
        wrong: r#"{"type": "Journey", "id": "urn:shop:repot", "version": 2}"#,
        right: r#"{"type": "Journey", "id": "urn:shop:repot", "version": "2"}"#,
        fixes: &[(Unsafe, "puts a number in quotes"), (Manual, "does so for an id, whose links need quotes too")],
    }
    TIMESTAMP = "ujg/timestamp", Error {
        section: "Timestamps",
        summary: "`createdAt` and `updatedAt` must be RFC 3339 times with a zone.",
        reason: "Without `Z` or an offset, the same text is another instant in each place.",
        wrong: r#"{"type": "Journey", "id": "urn:shop:repot", "createdAt": "2026-03-14T09:30:00"}"#,
        right: r#"{"type": "Journey", "id": "urn:shop:repot", "createdAt": "2026-03-14T09:30:00Z"}"#,
        fixes: &[(Unsafe, "adds `Z`")],
    }
    DUPLICATE_ID = "ujg/duplicate-id", Error {
        section: "In-document uniqueness rule",
        summary: "No two UJG objects in a document may share an `id`.",
        reason: "References go by `id` alone. Nested objects and the bundle itself count too.",
        wrong: r#"{"type": "UJGDocument", "items": [
  {"type": "State", "id": "urn:shop:cart"},
  {"type": "State", "id": "urn:shop:cart"}
]}"#,
        right: r#"{"type": "UJGDocument", "items": [
  {"type": "State", "id": "urn:shop:cart"},
  {"type": "State", "id": "urn:shop:paid"}
]}"#,
    }
    SHARED_ID = "ujg/shared-id", Info {
        section: "Common fields: id",
        summary: "Only one file should define a given `id` and `version`.",
        reason: "Ids must be unique in all that one publisher publishes. Fixtures are often copies that are never published together, so this is only a note.",
        wrong: r#"{"type": "Journey", "id": "<an id that another file defines>", "version": "1"}"#,
        right: r#"{"type": "Journey", "id": "urn:shop:repot", "version": "2"}"#,
    }
    EXTENSION_RESERVED_NAME = "ujg/extension-reserved-name", Error {
        section: "Extensibility container",
        summary: "A member of `extensions` must not have the name of a reserved key.",
        reason: "It could be taken for the object's own. Inside a namespaced extension, any name is fine.",
        wrong: r#"{"type": "Journey", "extensions": {"version": 3}}"#,
        right: r#"{"type": "Journey", "extensions": {"com.example.editor": {"version": 3}}}"#,
    }
    EXTENSION_NAMESPACE = "ujg/extension-namespace", Warning {
        section: "Extensibility container",
        summary: "An extension's name should be a reverse-DNS name or an IRI.",
        reason: "Several tools extend the same object, and plain names collide.",
        wrong: r#"{"type": "Journey", "extensions": {"editor": {"zoom": 2}}}"#,
        right: r#"{"type": "Journey", "extensions": {"com.example.editor": {"zoom": 2}}}"#,
    }
    JOURNEY_REF = "ujg/journey-ref", Error {
        section: "Appendix A",
        summary: "`journeyRef` must be an object with non-empty strings `id` and `version`.",
        reason: "What was observed makes sense only against the version of the journey that was live.",
        wrong: r#"{"type": "ObservedSession", "journeyRef": {"id": "urn:shop:repot"}}"#,
        right: r#"{"type": "ObservedSession", "journeyRef": {"id": "urn:shop:repot", "version": "1"}}"#,
    }
    REFERENCE_TYPE = "ujg/reference-type", Warning {
        section: "References",
        summary: "A reference such as `from`, `to` or `startState` should be a string.",
        reason: "A reference is the other object's `id`, unless a module defines something richer.",
        wrong: r#"{"type": "Journey", "startState": {"id": "urn:shop:cart"}}"#,
        right: r#"{"type": "Journey", "startState": "urn:shop:cart"}"#,
    }
    UNRESOLVED_REFERENCE = "ujg/unresolved-reference", Info {
        section: "References",
        summary: "A reference usually names an `id` that the workspace defines.",
        reason: "The object may be published elsewhere, which the spec allows. More often the id has a slip.",
        wrong: r#"{
  "type": "Journey", "startState": "urn:shop:baskte",
  "states": [{"type": "State", "id": "urn:shop:basket"}]
}"#,
        right: r#"{
  "type": "Journey", "startState": "urn:shop:basket",
  "states": [{"type": "State", "id": "urn:shop:basket"}]
}"#,
        fixes: &[(Manual, "changes it to the nearest id, or to the journey's known version")],
    }
    UNRESOLVED_IMPORT = "ujg/unresolved-import", Warning {
        section: "JSON-LD edition, Core: Import Resolution",
        summary: "A relative import should name a document that can be read.",
        reason: "It is resolved from where the importing file lies. Without it, references to its nodes lead nowhere.",
        wrong: r#"{
  "@context": "https://ujg.specs.openuji.org/ed/ns/context.jsonld",
  "@type": "UJGDocument", "@id": "urn:shop:main", "imports": ["./statse.jsonld"]
}"#,
        right: r#"{
  "@context": "https://ujg.specs.openuji.org/ed/ns/context.jsonld",
  "@type": "UJGDocument", "@id": "urn:shop:main", "imports": ["./states.jsonld"]
}"#,
        fixes: &[(Manual, "changes it to the file with the nearest name")],
    }
    MIXED_EDITIONS = "ujg/mixed-editions", Warning {
        section: "JSON-LD edition, Core: Context Composition",
        summary: "The contexts of a document should all be of one edition.",
        reason: "Each edition has IRIs of its own, so the modules of one do not know the states and journeys of another.",
        wrong: r#"{"@context": [
  "https://ujg.specs.openuji.org/tr/2026.06/ns/core.context.jsonld",
  "https://ujg.specs.openuji.org/ed/ns/graph.context.jsonld"
], "@type": "UJGDocument", "@id": "urn:shop:main"}"#,
        right: r#"{"@context": [
  "https://ujg.specs.openuji.org/tr/2026.06/ns/core.context.jsonld",
  "https://ujg.specs.openuji.org/tr/2026.06/ns/graph.context.jsonld"
], "@type": "UJGDocument", "@id": "urn:shop:main"}"#,
        fixes: &[(Manual, "moves it to the first context's edition")],
    }
    UNREACHABLE_STATE = "ujg/unreachable-state", Hint {
        section: "References",
        summary: "Transitions usually lead to every state of a journey, from its start.",
        reason: "The spec allows a state that nothing reaches, but it is often a forgotten transition. A journey is judged only if it has a start, and all of its parts are in the document.",
        wrong: r#"{
  "type": "Journey", "startState": "urn:shop:basket",
  "states": [{"type": "State", "id": "urn:shop:basket"}, {"type": "State", "id": "urn:shop:paid"}]
}"#,
        right: r#"{
  "type": "Journey", "startState": "urn:shop:basket",
  "states": [{"type": "State", "id": "urn:shop:basket"}, {"type": "State", "id": "urn:shop:paid"}],
  "transitions": [{"from": "urn:shop:basket", "to": "urn:shop:paid"}]
}"#,
    }
    UTF8 = "ujg/utf8", Error {
        section: "Serialization format",
        summary: "A UJG file must be encoded in UTF-8.",
        reason: "Consumers need read no other encoding.",
        wrong: r#"{"type": "Journey", "name": "<saved as UTF-16>"}"#,
        right: r#"{"type": "Journey", "name": "Repot a plant"}"#,
    }
    UNKNOWN_MEMBER = "ujg/unknown-member", Warning {
        is_opt_in: true,
        section: "Strictness",
        summary: "In strict mode, a UJG object has only reserved keys, `items` and `journeyRef`.",
        reason: "Consumers must ignore unknown members by default, and modules add their own. Turn this on to allow the wire format alone.",
        wrong: r#"{"type": "Journey", "owner": "shop team"}"#,
        right: r#"{"type": "Journey", "extensions": {"com.example.owner": "shop team"}}"#,
    }
    NEWER_EDITION = "ujg/newer-edition", Info {
        section: "Optional JSON-LD mode",
        summary: "In the JSON-LD edition, the members that each `@type` requires are not checked.",
        reason: "Its classes differ from draft to draft. speclens checks what they share: the document's form, ids, references, contexts and local imports. For the rest, run the edition's SHACL shapes. Turn this note off once you have read it.",
        wrong: r#"{"@context": "https://ujg.example/context", "@type": "UJGDocument", "@id": "urn:shop:main", "nodes": []}"#,
        right: r#"{"@context": "https://ujg.example/context", "type": "UJGDocument", "items": []}"#,
    }
}

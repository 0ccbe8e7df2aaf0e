use crate::rules::Applicability::{Manual, Unsafe};
use crate::rules::rules;

rules! {
    DOCUMENT_FORM = "ujg/document-form", Error {
        section: "Document forms and bundling",
        summary: "A document must be an object with a `type`: one UJG object, or a bundle of them.",
        reason: "Consumers tell the two forms apart by `type`, and must reject anything else.",
        wrong: r#"[{"type": "Journey", "id": "urn:shop:repot"}]"#,
        right: r#"{"type": "UJGDocument", "items": [{"type": "Journey", "id": "urn:shop:repot"}]}"#,
        fixes: &[(Unsafe, "wraps a list in a bundle, or adds `type`"), (Manual, "renames a member that is only like `type`")],
    }
    ITEMS = "ujg/items", Error {
        section: "Bundle document",
        summary: "A bundle must have `items`, a list of objects that each have a `type`.",
        reason: "Consumers process each item as a UJG object.",
        wrong: r#"{"type": "UJGDocument", "items": [{"id": "urn:shop:repot"}]}"#,
        right: r#"{"type": "UJGDocument", "items": [{"type": "Journey", "id": "urn:shop:repot"}]}"#,
    }
    RESERVED_KEY = "ujg/reserved-key", Error {
        section: "Reserved key misuse",
        summary: "A reserved key must have its type.",
        reason: "These keys mean the same in every module, and consumers must treat misuse as an error. `type`, `id` and `version` are non-empty strings.",
        wrong: r#"{"type": "Journey", "id": "urn:shop:repot", "version": 2}"#,
        right: r#"{"type": "Journey", "id": "urn:shop:repot", "version": "2"}"#,
        fixes: &[(Unsafe, "puts a number in quotes")],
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
        summary: "`from`, `to`, `startState`, `stateId` and `transitionId` should be strings.",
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
        fixes: &[(Manual, "changes it to the nearest id")],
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
        summary: "speclens checks the edition that has `type` and `items`.",
        reason: "A later edition is JSON-LD throughout, with `@type` and `nodes`. The old rules would be wrong about it, so none are applied.",
        wrong: r#"{"@context": "https://ujg.example/context", "@type": "UJGDocument", "nodes": []}"#,
        right: r#"{"@context": "https://ujg.example/context", "type": "UJGDocument", "items": []}"#,
    }
}

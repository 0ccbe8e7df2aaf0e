use crate::rules::Applicability::{Manual, Unsafe};
use crate::rules::rules;

rules! {
    UNKNOWN_KEY = "config/unknown-key", Error {
        summary: "`speclens.json` must have only the keys that speclens knows.",
        reason: "A misspelt key would have no effect, and nobody would notice.",
        wrong: r#"{"excludes": ["vendor/**"]}"#,
        right: r#"{"exclude": ["vendor/**"]}"#,
        fixes: &[(Unsafe, "mends a slip in the key"), (Manual, "renames it to the nearest key")],
    }
    UNKNOWN_RULE = "config/unknown-rule", Error {
        summary: "A rule id must be one that `speclens rules` lists.",
        reason: "A misspelt id would leave the rule as it is.",
        wrong: r#"{"rules": {"json/coment": "off"}}"#,
        right: r#"{"rules": {"json/comment": "off"}}"#,
        fixes: &[(Unsafe, "mends a slip"), (Manual, "changes it to the nearest id")],
    }
    UNKNOWN_SPEC = "config/unknown-spec", Error {
        summary: "An override's `spec` must be the id of a spec, or `none`.",
        reason: "Otherwise the files would go unchecked.",
        wrong: r#"{"overrides": [{"files": ["drafts/**"], "spec": "non"}]}"#,
        right: r#"{"overrides": [{"files": ["drafts/**"], "spec": "none"}]}"#,
        fixes: &[(Unsafe, "mends a slip"), (Manual, "changes it to the nearest id")],
    }
    INVALID_VALUE = "config/invalid-value", Error {
        summary: "Each setting must have a value of its kind, and each entry its required keys.",
        reason: "speclens passes over a setting that it cannot read.",
        wrong: r#"{"rules": {"json/comment": "warnng"}}"#,
        right: r#"{"rules": {"json/comment": "warning"}}"#,
        fixes: &[(Unsafe, "mends a slip in a severity"), (Manual, "changes a severity to the nearest one, or adds a missing key")],
    }
    INVALID_SPEC = "config/invalid-spec", Error {
        summary: "A declared spec must have a free id, pointers and schemas that work, and a `detect` that turns other files down.",
        reason: "The part with the mistake is left out, so it checks nothing.",
        wrong: r#"{"specs": {"acme": {"detect": {"type": "object"}}}}"#,
        right: r#"{"specs": {"acme": {"detect": {"required": ["order"]}}}}"#,
    }
    RULE_EXAMPLE = "config/rule-example", Error {
        summary: "A declared rule's `wrong` example must break it, and its `right` example must not.",
        reason: "Otherwise the rule does not demand what its author meant, and its hover misleads.",
        wrong: r#"{"specs": {"acme": {"rules": {"cents": {"at": "/price", "must": {"type": "number"}, "wrong": {"price": 9.99}}}}}}"#,
        right: r#"{"specs": {"acme": {"rules": {"cents": {"at": "/price", "must": {"type": "integer"}, "wrong": {"price": 9.99}}}}}}"#,
    }
    UNRESOLVED_BINDING = "config/unresolved-binding", Warning {
        summary: "An override's `schema`, `api`, `operation` and `body` should name something that exists.",
        reason: "Until they do, the override's files get `schema/unusable` instead of being checked.",
        wrong: r#"{"overrides": [{"files": ["mock/**"], "schema": "orders.schema.json"}]}"#,
        right: r#"{"overrides": [{"files": ["mock/**"], "schema": "order.schema.json"}]}"#,
    }
    NO_DOCUMENT = "config/no-document", Info {
        summary: "An override's `at` should lead to a value in each of its files.",
        reason: "Otherwise nothing in the file is checked, and a misspelt pointer would pass for success.",
        wrong: r#"{"overrides": [{"files": ["stub.json"], "spec": "ujg", "at": ["/bdoy"]}]}"#,
        right: r#"{"overrides": [{"files": ["stub.json"], "spec": "ujg", "at": ["/body"]}]}"#,
    }
    UNMET_EXPECTATION = "config/unmet-expectation", Error {
        summary: "A file that `expect` names must have that finding.",
        reason: "A fixture that is wrong on purpose tests nothing once someone mends it.",
        wrong: r#"{"expect": [{"file": "valid.json", "rule": "json/duplicate-key"}]}"#,
        right: r#"{"expect": [{"file": "twice.json", "rule": "json/duplicate-key"}]}"#,
    }
    UNUSED_IGNORE = "config/unused-ignore", Warning {
        summary: "An entry of `ignore` should match a finding.",
        reason: "One that is left over would hide the same mistake when it comes back.",
        wrong: r#"{"ignore": [{"file": "valid.json", "rule": "json/duplicate-key"}]}"#,
        right: r#"{"ignore": [{"file": "twice.json", "rule": "json/duplicate-key"}]}"#,
    }
}

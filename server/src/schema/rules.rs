//! The rules for values that are bound to a schema. Each example shows the schema, then the value.

use crate::rules::Applicability::{Manual, Unsafe};
use crate::rules::rules;

rules! {
    TYPE = "schema/type", Error {
        section: "JSON Schema Validation, `type`",
        summary: "A value must have a type that its schema allows.",
        reason: "A program that expects a number fails on a string, or reads it wrongly. In OpenAPI 3.0, `null` needs `nullable: true` beside the `type`.",
        wrong: "# schema: {properties: {count: {type: integer}}}\ncount: '3'",
        right: "# schema: {properties: {count: {type: integer}}}\ncount: 3",
        fixes: &[(Unsafe, "adds or removes the quotes, if the same characters then have the right type"), (Manual, "does so under a Pact matcher")],
    }
    REQUIRED = "schema/required", Error {
        section: "JSON Schema Validation, `required` and `dependentRequired`",
        summary: "An object must have the members that its schema requires.",
        reason: "Its readers count on them. A request need not have a `readOnly` member, nor a response a `writeOnly` one.",
        wrong: "# schema: {required: [name, height]}\nheight: 40",
        right: "# schema: {required: [name, height]}\nname: Fern\nheight: 40",
        fixes: &[
            (Unsafe, "adds the member with a placeholder, or renames a member that is a slip for it"),
            (Manual, "renames a member that is only like it"),
        ],
    }
    ENUM = "schema/enum", Error {
        section: "JSON Schema Validation, `enum` and `const`",
        summary: "A value must be one of those that its schema lists.",
        reason: "Programs switch on such values, and have no case for another. The same holds for the member that a `discriminator` names.",
        wrong: "# schema: {properties: {light: {enum: [sun, shade]}}}\nlight: shdae",
        right: "# schema: {properties: {light: {enum: [sun, shade]}}}\nlight: shade",
        fixes: &[
            (Unsafe, "mends a slip, or adds or removes the quotes"),
            (Manual, "puts in the nearest value"),
        ],
    }
    UNKNOWN_PROPERTY = "schema/unknown-property", Error {
        section: "JSON Schema Core, `additionalProperties` and `unevaluatedProperties`",
        summary: "An object must not have a member that its schema forbids.",
        reason: "It is usually a misspelling, and its value is then lost on every reader.",
        wrong: "# schema: {properties: {height: {}}, additionalProperties: false}\nheigth: 40",
        right: "# schema: {properties: {height: {}}, additionalProperties: false}\nheight: 40",
        fixes: &[(Unsafe, "mends a slip in the name"), (Manual, "puts in the nearest name, or removes the member")],
    }
    CONSTRAINT = "schema/constraint", Error {
        section: "JSON Schema Validation",
        summary: "A value must keep to its schema's bounds, lengths, patterns and other assertions.",
        reason: "A validator on the other side rejects it. In OpenAPI 3.0, a `readOnly` member in a request, or a `writeOnly` one in a response, is a warning.",
        wrong: "# schema: {properties: {height: {minimum: 1}}}\nheight: 0",
        right: "# schema: {properties: {height: {minimum: 1}}}\nheight: 40",
    }
    NO_MATCH = "schema/no-match", Error {
        section: "JSON Schema Core, `oneOf` and `anyOf`",
        summary: "A value must fit one alternative of a `oneOf`, and at least one of an `anyOf`.",
        reason: "Otherwise a reader cannot tell what it is. Where one alternative is closest, that one's own findings are given instead.",
        wrong: "# schema: {oneOf: [{required: [pot]}, {required: [bed]}]}\npot: 3\nbed: north",
        right: "# schema: {oneOf: [{required: [pot]}, {required: [bed]}]}\npot: 3",
    }
    FORMAT = "schema/format", Warning {
        section: "JSON Schema Validation, `format`",
        summary: "A value should have the `format` that its schema names.",
        reason: "Some validators reject it, and most programs fail to parse it. The formats of JSON Schema are checked, and OpenAPI's `int32` and `int64`.",
        wrong: "# schema: {properties: {sown: {format: date}}}\nsown: 14.3.2026",
        right: "# schema: {properties: {sown: {format: date}}}\nsown: 2026-03-14",
    }
    UNDECLARED_PROPERTY = "schema/undeclared-property", Hint {
        section: "",
        summary: "The body of a request or a response should have only members that its schema declares.",
        reason: "The schema allows others, so no validator objects. But a generated client drops them, and a misspelt optional member goes unnoticed.",
        wrong: "# schema: {properties: {height: {}}}\nheigth: 40",
        right: "# schema: {properties: {height: {}}}\nheight: 40",
        fixes: &[(Unsafe, "mends a slip in the name, if the rule is raised to a warning"), (Manual, "puts in the nearest name, or removes the member")],
    }
    UNUSABLE = "schema/unusable", Error {
        section: "",
        summary: "A schema must be readable and well-formed, and checking against it must end.",
        reason: "Otherwise the value is not checked against it; the file's other rules still run. A remote `$ref` is never fetched. That is only an info, and the rest is checked.",
        wrong: "# schema: {properties: {height: {$ref: '#/$defs/size'}}}\nheight: 40",
        right: "# schema: {properties: {height: {$ref: '#/$defs/size'}}, $defs: {size: {}}}\nheight: 40",
    }
}

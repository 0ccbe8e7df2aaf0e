use crate::rules::Applicability::{Manual, Unsafe};
use crate::rules::rules;

rules! {
    UNRESOLVED_REF = "openapi/unresolved-ref", Error {
        section: "Reference Object",
        summary: "A local `$ref`, a discriminator's mapping and the name of a security scheme must lead somewhere.",
        reason: "Otherwise tools reject the definition, and nothing can be checked through it. In a papiNet definition this is `papinet/unresolved-ref`.",
        wrong: "components:
  schemas:
    Reel: {type: object}
    Roll: {$ref: '#/components/schemas/Rell'}",
        right: "components:
  schemas:
    Reel: {type: object}
    Roll: {$ref: '#/components/schemas/Reel'}",
    }
    UNKNOWN_KEYWORD = "openapi/unknown-keyword", Warning {
        section: "Schema Object",
        summary: "A schema's keys should be keywords, or start with `x-`.",
        reason: "Validators pass over any other key in silence. A misspelt constraint does not hold, and a property beside `properties` is not declared.",
        wrong: "components:
  schemas:
    Reel:
      required: [width]
      width: {type: number}",
        right: "components:
  schemas:
    Reel:
      required: [width]
      properties:
        width: {type: number}",
        fixes: &[
            (Unsafe, "moves a property into `properties`, or corrects a slip in a keyword"),
            (Manual, "changes the key to the nearest keyword"),
        ],
    }
    IGNORED_KEYWORD = "openapi/ignored-keyword", Warning {
        section: "Reference Object, in 3.0",
        summary: "In OpenAPI 3.0, a constraint should not stand beside `$ref`.",
        reason: "That version ignores every key beside `$ref`, so the constraint does not hold. Keys that only describe, such as `description`, are not reported.",
        wrong: "openapi: 3.0.3
components:
  schemas:
    Width: {type: number}
    Narrow:
      $ref: '#/components/schemas/Width'
      maximum: 400",
        right: "openapi: 3.0.3
components:
  schemas:
    Width: {type: number}
    Narrow:
      allOf:
        - $ref: '#/components/schemas/Width'
      maximum: 400",
        fixes: &[(Unsafe, "moves the `$ref` into `allOf`")],
    }
    UNSUPPORTED = "openapi/unsupported", Warning {
        section: "Versions",
        summary: "A definition should be OpenAPI 3.0, 3.1 or 3.2.",
        reason: "Swagger 2.0 keeps its schemas in other places, which are not checked. Of a later version, only what 3.2 has is checked.",
        wrong: "swagger: '2.0'",
        right: "openapi: 3.1.0",
    }
}

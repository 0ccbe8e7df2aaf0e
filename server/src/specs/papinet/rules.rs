use crate::rules::Applicability::{Manual, Safe, Unsafe};
use crate::rules::{Applicability, rules};

const RENAMES: &[(Applicability, &str)] = &[
    (Unsafe, "renames the property in its schemas and in all that is bound to them"),
    (Manual, "renames a key without a schema that may be data, such as `EUR`"),
];
const SPELLS_OUT: &[(Applicability, &str)] = &[
    (
        Unsafe,
        "renames the property everywhere, or a path, a query parameter or a value that nothing else uses",
    ),
    RENAMES[1],
];
const REMOVES: &[(Applicability, &str)] =
    &[(Unsafe, "removes the property"), (Manual, "removes one that its schema or a Pact matcher asks for")];

rules! {
    REPEATED_CONTEXT = "papinet/repeated-context", Warning {
        section: "Rule 0",
        summary: "A property's name should not repeat the name of its parent.",
        reason: "The parent already says whose property it is. A prefix that names something else, as `purchaseOrderNumber` does inside `supplierOrders`, stays.",
        wrong: r#"{"reels": [{"reelDiameter": 1250}]}"#,
        right: r#"{"reels": [{"diameter": 1250}]}"#,
        fixes: RENAMES,
    }
    EMPTY_COLLECTION = "papinet/empty-collection", Error {
        section: "Rule 2",
        summary: "An empty collection must be status 204 with no body.",
        reason: "Then there is one way to say that nothing was found, and a body always holds something.",
        wrong: "paths:
  /reels:
    get:
      responses:
        '204':
          description: No Content
          content:
            application/json: {}",
        right: "paths:
  /reels:
    get:
      responses:
        '204':
          description: No Content",
    }
    MISSING_204 = "papinet/missing-204", Warning {
        section: "Rule 2",
        summary: "A GET of a collection should have a 204 response.",
        reason: "Its list cannot be empty, so without 204 the operation has no way to say that nothing was found.",
        wrong: "paths:
  /reels:
    get:
      responses:
        '200':
          content:
            application/json:
              schema: {type: array, minItems: 1}",
        right: "paths:
  /reels:
    get:
      responses:
        '200':
          content:
            application/json:
              schema: {type: array, minItems: 1}
        '204':
          description: No Content",
        fixes: &[(Unsafe, "adds the response")],
    }
    EMPTY_STRING = "papinet/empty-string", Error {
        section: "Rule 3",
        summary: "A string must not be empty.",
        reason: "A property that is present always carries information. With nothing to say, it is left out.",
        wrong: r#"{"grade": "Newsprint", "remark": ""}"#,
        right: r#"{"grade": "Newsprint"}"#,
        fixes: REMOVES,
    }
    NULL_VALUE = "papinet/null-value", Warning {
        section: "Rule 3",
        summary: "A property without information should be left out, not `null`.",
        reason: "The guide says so of strings. Absence is the one way to say nothing, so receivers need not handle two.",
        wrong: r#"{"grade": "Newsprint", "remark": null}"#,
        right: r#"{"grade": "Newsprint"}"#,
        fixes: REMOVES,
    }
    MIN_LENGTH = "papinet/min-length", Error {
        section: "Rule 3",
        summary: "A string property must have a `minLength` of 1 or more, unless `enum`, `const` or `format` already rules out the empty string.",
        reason: "It lets validators enforce that a property which is present says something. They pass over a misspelt keyword in silence.",
        wrong: "components:
  schemas:
    Reel:
      properties:
        grade: {type: string, minlength: 1}",
        right: "components:
  schemas:
    Reel:
      properties:
        grade: {type: string, minLength: 1}",
        fixes: &[(Unsafe, "adds the keyword, or corrects a slip in it"), (Manual, "replaces its value with 1")],
    }
    MAX_LENGTH = "papinet/max-length", Hint {
        section: "Rule 4",
        summary: "A `maxLength` should come from the business, not from storage.",
        reason: "One party's column width should not bind all others. This is a guess from sizes such as 255 and 4000.",
        wrong: "components:
  schemas:
    Reel:
      properties:
        grade: {type: string, minLength: 1, maxLength: 255}",
        right: "components:
  schemas:
    Reel:
      properties:
        grade: {type: string, minLength: 1}",
    }
    RESPONSE_ID = "papinet/response-id", Warning {
        section: "Rule 5",
        summary: "The response for one resource should include its `id`.",
        reason: "The body is the whole resource, and stays meaningful when it is stored or passed on without its URL.",
        wrong: "paths:
  /reels/{reelId}:
    get:
      responses:
        '200':
          content:
            application/json:
              schema:
                properties:
                  diameter: {type: number}",
        right: "paths:
  /reels/{reelId}:
    get:
      responses:
        '200':
          content:
            application/json:
              schema:
                properties:
                  id: {type: string, format: uuid}
                  diameter: {type: number}",
    }
    LOOKUP_OPTIMIZATION = "papinet/lookup-optimization", Info {
        section: "Rule 6",
        summary: "A reference to another resource should hold only its `id`.",
        reason: "Copied details go stale; the client looks them up. This is a guess from a nested object that is named after a resource with a path of its own.",
        wrong: "paths:
  /mills/{millId}: {}
components:
  schemas:
    Reel:
      properties:
        mill:
          properties:
            id: {type: string, format: uuid}
            capacity: {type: number}",
        right: "paths:
  /mills/{millId}: {}
components:
  schemas:
    Reel:
      properties:
        mill:
          properties:
            id: {type: string, format: uuid}",
    }
    EMPTY_ARRAY = "papinet/empty-array", Error {
        section: "Rule 7",
        summary: "An array must have at least one element.",
        reason: "A property that is present always carries information. With no elements, it is left out.",
        wrong: r#"{"grade": "Newsprint", "defects": []}"#,
        right: r#"{"grade": "Newsprint"}"#,
        fixes: REMOVES,
    }
    MIN_ITEMS = "papinet/min-items", Error {
        section: "Rule 7",
        summary: "An array property must have a `minItems` of 1 or more.",
        reason: "It lets validators enforce that an array is never empty.",
        wrong: "components:
  schemas:
    Reel:
      properties:
        widths: {type: array, items: {type: number}}",
        right: "components:
  schemas:
    Reel:
      properties:
        widths: {type: array, minItems: 1, items: {type: number}}",
        fixes: &[(Unsafe, "adds the keyword, or corrects a slip in it"), (Manual, "replaces its value with 1")],
    }
    ID_UUID = "papinet/id-uuid", Error {
        section: "Rule 9",
        summary: "An `id` must be a UUID, and its schema must have `format: uuid`.",
        reason: "Any party can make one without asking the others. papiNet has since deprecated Rule 9; turn this off if you follow the later guide.",
        wrong: "components:
  schemas:
    Reel:
      properties:
        id: {type: string}",
        right: "components:
  schemas:
    Reel:
      properties:
        id: {type: string, format: uuid}",
        fixes: &[(Unsafe, "adds the `format` to a schema"), (Manual, "replaces another `format`")],
    }
    REFERENCE_UUID = "papinet/reference-uuid", Warning {
        section: "Rule 9",
        summary: "A property whose name ends in `Id` should be a UUID, and its schema should have `format: uuid`.",
        reason: "A reference is the other resource's `id` and nothing else. papiNet has since deprecated Rule 9; turn this off if you follow the later guide.",
        wrong: "components:
  schemas:
    Reel:
      properties:
        millId: {type: string}",
        right: "components:
  schemas:
    Reel:
      properties:
        millId: {type: string, format: uuid}",
        fixes: &[(Unsafe, "adds the `format` to a schema"), (Manual, "replaces another `format`")],
    }
    TIMESTAMP = "papinet/timestamp", Error {
        section: "Rule 10",
        summary: "`timestamp` and `…Timestamp` must be a UTC date and time that ends in `Z`, and the schema must have `format: date-time`.",
        reason: "The suffix promises one instant that is the same for every party. A local time is a `…DateTime`.",
        wrong: r#"{"woundTimestamp": "2026-03-14T11:30:00+02:00"}"#,
        right: r#"{"woundTimestamp": "2026-03-14T09:30:00Z"}"#,
        fixes: &[(Safe, "converts a time with an offset to UTC"), (Unsafe, "adds the `format` to a schema"), (Manual, "replaces another `format`, or converts a time that a pattern, a Pact matcher or a YAML alias holds")],
    }
    DATE_TIME = "papinet/date-time", Error {
        section: "Rule 10",
        summary: "`…DateTime` must be an ISO 8601 date, date and time, or interval.",
        reason: "It places something in local time. A duration alone does not, nor does an interval that ends before it starts.",
        wrong: r#"{"loadingDateTime": "P2D"}"#,
        right: r#"{"loadingDateTime": "2026-03-14T08:00/P2D"}"#,
    }
    DATE_TIME_ZONE = "papinet/date-time-zone", Info {
        section: "Rule 10",
        summary: "`…DateTime` is best written without a zone.",
        reason: "It is local to the place that the business context gives. In a schema, `format: date-time` forces a zone and rules out intervals.",
        wrong: r#"{"loadingDateTime": "2026-03-14T08:00+02:00"}"#,
        right: r#"{"loadingDateTime": "2026-03-14T08:00"}"#,
    }
    CAMEL_CASE = "papinet/camel-case", Error {
        section: "Rule 11",
        summary: "A property's name must be lowerCamelCase, with acronyms written as words.",
        reason: "Then there is one way to spell each name. OAuth's own names, such as `access_token`, are exempt.",
        wrong: r#"{"widthUOM": "Millimeter"}"#,
        right: r#"{"widthUom": "Millimeter"}"#,
        fixes: RENAMES,
    }
    ABBREVIATION = "papinet/abbreviation", Warning {
        section: "Rule 12",
        summary: "Names, paths and enumerated values should not use abbreviations, except `uom` for unit of measure.",
        reason: "What is obvious in one company or language is not in the next. Only a list of sure cases is reported.",
        wrong: r#"{"orderedQty": 12}"#,
        right: r#"{"orderedQuantity": 12}"#,
        fixes: SPELLS_OUT,
    }
    UNRESOLVED_REF = "papinet/unresolved-ref", Error {
        section: "OpenAPI, Reference Object",
        summary: "A local `$ref`, a discriminator's mapping and the name of a security scheme must lead somewhere.",
        reason: "Otherwise tools reject the definition, and the guide's rules cannot be checked through it.",
        wrong: "components:
  schemas:
    Reel: {type: object}
    Roll: {$ref: '#/components/schemas/Rell'}",
        right: "components:
  schemas:
    Reel: {type: object}
    Roll: {$ref: '#/components/schemas/Reel'}",
    }
}

# The core of JSON:API 1.1, without extensions and profiles.
name: JSON:API
detect:
  anyOf:
    - required: [jsonapi]
    - required: [data]
      properties:
        data:
          anyOf:
            - {type: object, required: [type, attributes]}
            - {type: array, contains: {type: object, required: [type, attributes]}}
rules:
  top-level:
    at: ""
    must:
      anyOf: [{required: [data]}, {required: [errors]}, {required: [meta]}]
    summary: A document needs `data`, `errors` or `meta`.
    reason: With none of them it tells the client nothing.
    wrong: {jsonapi: {version: "1.1"}}
    right: {data: []}
  data-or-errors:
    at: ""
    must:
      dependentSchemas:
        data: {properties: {errors: false}}
    summary: A document with `data` cannot have `errors` too.
    reason: A client decides by these two whether the request worked.
    wrong: {data: [], errors: []}
    right: {errors: [{status: "404"}]}
  included:
    at: ""
    must:
      dependentRequired: {included: [data]}
      properties: {included: {type: array}}
    summary: "`included` is a list, and needs `data`."
    reason: It holds what the primary data refers to.
    wrong: {included: []}
    right: {data: [], included: []}
  identity:
    at: [/data, /data/*, /included/*, /**/relationships/*/data, /**/relationships/*/data/*]
    must:
      if: {type: object, anyOf: [{required: [type]}, {required: [id]}, {required: [lid]}]}
      then:
        required: [type]
        properties: {type: {type: string}, id: {type: string}, lid: {type: string}}
    summary: A resource is named by a string `type` and a string `id`.
    reason: Clients store resources under this pair, and `7` is another key than `"7"`.
    wrong: {data: {type: plants, id: 7}}
    right: {data: {type: plants, id: "7"}}
  field-names:
    at: [/**/attributes, /**/relationships]
    must:
      type: object
      properties: {id: false, type: false}
    summary: No attribute or relationship may be called `id` or `type`.
    reason: Clients merge them all into one object.
    wrong: {data: {attributes: {type: fern}}}
    right: {data: {attributes: {kind: fern}}}
  relationship:
    at: /**/relationships/*
    must:
      type: object
      anyOf: [{required: [data]}, {required: [links]}, {required: [meta]}]
    summary: A relationship needs `data`, `links` or `meta`.
    reason: The other resource's `type` and `id` go into `data`.
    wrong: {data: {relationships: {bed: {type: beds, id: "2"}}}}
    right: {data: {relationships: {bed: {data: {type: beds, id: "2"}}}}}
  error-status:
    at: /errors/*/status
    must: {type: string, pattern: "^[1-5][0-9][0-9]$"}
    summary: An error's `status` is an HTTP status code, written as a string.
    reason: Typed clients fail on a number here, just when they should report the error.
    wrong: {errors: [{status: 404}]}
    right: {errors: [{status: "404"}]}

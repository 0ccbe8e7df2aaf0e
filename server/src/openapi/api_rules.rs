use crate::rules::rules;

rules! {
    UNKNOWN_OPERATION = "api/unknown-operation", Warning {
        summary: "A request in a Pact file or a `curl` command should be an operation of the API.",
        reason: "The provider would answer 404 or 405, and the bodies cannot be checked. An OAuth token endpoint that the definition lacks is left alone.",
        wrong: r#"{"request": {"method": "GET", "path": "/plant/7"}, "response": {"status": 404}}"#,
        right: r#"{"request": {"method": "GET", "path": "/plants/7"}, "response": {"status": 404}}"#,
    }
    UNKNOWN_STATUS = "api/unknown-status", Warning {
        summary: "A response's status should be one that its operation declares.",
        reason: "The consumer would rely on an answer that the provider never promised. A range such as `4XX`, or `default`, counts.",
        wrong: r#"{"request": {"method": "DELETE", "path": "/plants/7"}, "response": {"status": 200}}"#,
        right: r#"{"request": {"method": "DELETE", "path": "/plants/7"}, "response": {"status": 204}}"#,
    }
    UNEXPECTED_BODY = "api/unexpected-body", Warning {
        summary: "A request or a response should have a body only where its operation declares one.",
        reason: "Either the example is wrong or the definition lacks a schema, and nothing in the body can be checked.",
        wrong: r#"{"request": {"method": "DELETE", "path": "/plants/7", "body": {"force": true}}, "response": {"status": 204}}"#,
        right: r#"{"request": {"method": "DELETE", "path": "/plants/7"}, "response": {"status": 204}}"#,
    }
    PARAMETER = "api/parameter", Warning {
        summary: "A request's path and query parameters should fit their schemas, and none that is required should be missing.",
        reason: "The provider would refuse the request. One whose response has a 4xx status is wrong on purpose, and is not checked.",
        wrong: r#"{"request": {"method": "DELETE", "path": "/plants/fern"}, "response": {"status": 204}}"#,
        right: r#"{"request": {"method": "DELETE", "path": "/plants/7"}, "response": {"status": 204}}"#,
    }
    INTERACTION = "api/interaction", Warning {
        summary: "Each entry of a Pact file's `interactions` should have a request with a method and a path, and a response.",
        reason: "Pact tools skip or refuse such an entry, so it tests nothing.",
        wrong: r#"{"description": "remove a plant", "request": {"method": "DELETE", "path": "/plants/7"}}"#,
        right: r#"{"request": {"method": "DELETE", "path": "/plants/7"}, "response": {"status": 204}}"#,
    }
    UNBOUND_PAYLOAD = "api/unbound-payload", Warning {
        is_opt_in: true,
        summary: "A payload that belongs to an API should be bound to one of its schemas.",
        reason: "One that fits no schema, or several equally well, is not validated. Turn this on where every file must be.",
        wrong: r#"{"temperature": 21}"#,
        right: r#"{"id": 7, "name": "Fern"}"#,
    }
}

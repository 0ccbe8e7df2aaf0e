use crate::rules::Applicability::{Manual, Safe, Unsafe};
use crate::rules::rules;

rules! {
    MISSING_BLOCK = "envelope/missing-block", Error {
        section: "Overview",
        summary: "Every envelope must have `identity`, `data`, `related`, `meta` and `actions`.",
        reason: "Clients read each block without first testing for it, so a block with nothing to say is written `{}`. Embedded envelopes are no exception.",
        wrong: r#"{
  "identity": {"id": "7", "type": "pot", "displayName": "Clay pot"},
  "data": {"litres": 5}
}"#,
        right: r#"{
  "identity": {"id": "7", "type": "pot", "displayName": "Clay pot"},
  "data": {"litres": 5},
  "related": {},
  "meta": {"schemaVersion": "1.0", "serverTime": "2026-03-14T09:30:00Z", "etag": "a1", "permissions": {}},
  "actions": {}
}"#,
        fixes: &[
            (Safe, "adds a block that may be empty"),
            (Unsafe, "moves the fields of `identity` or `meta` into it from wherever they stand; with none, adds it with placeholders"),
            (Manual, "takes a member that is only like the block"),
        ],
    }
    UNKNOWN_BLOCK = "envelope/unknown-block", Error {
        section: "Overview",
        summary: "An envelope must have nothing besides its five blocks.",
        reason: "The structure is exact, so that one client can read every service. Attributes go into `data`.",
        wrong: r#"{"data": {}, "height": 40}"#,
        right: r#"{"data": {"height": 40}}"#,
        fixes: &[
            (Unsafe, "mends a slip or a usual other name, moves a field into the block that lacks it, or moves an attribute into `data`"),
            (Manual, "does the same on a guess"),
        ],
    }
    MISSING_FIELD = "envelope/missing-field", Error {
        section: "Sections 1, 3, 4 and 5",
        summary: "`identity`, `meta`, each action and each reference must have their required fields.",
        reason: "These fields are all that a generic client can count on when it shows, caches or follows an object.",
        wrong: r#"{"identity": {"id": "12", "type": "plant"}}"#,
        right: r#"{"identity": {"id": "12", "type": "plant", "displayName": "Fern"}}"#,
        fixes: &[
            (Unsafe, "takes the field from a block where it is not allowed, or from under a slip or a usual other name such as `url`; with none, adds a placeholder"),
            (Manual, "takes a member of `data` or `meta`, or one that is only like it, or makes up an action's `method` or a reference's `id`; makes each relationship of a group a member of `related`"),
        ],
    }
    FIELD_TYPE = "envelope/field-type", Error {
        section: "Sections 1 to 5",
        summary: "Each block and field must have its JSON type.",
        reason: "A typed client cannot read a list where it expects an object. An `id` is a non-empty string or an integer, and a `type` or an `href` is never empty.",
        wrong: r#"{"actions": []}"#,
        right: r#"{"actions": {}}"#,
    }
    IDENTITY_EXTRA = "envelope/identity-extra", Error {
        section: "Section 1, Identity Block",
        summary: "`identity` must hold only `id`, `type`, `displayName`, `status` and `slug`.",
        reason: "It says which object this is and stays stable. What describes the object goes into `data`.",
        wrong: r#"{"identity": {"id": "12", "type": "plant", "displayName": "Fern", "height": 40}}"#,
        right: r#"{
  "identity": {"id": "12", "type": "plant", "displayName": "Fern"},
  "data": {"height": 40}
}"#,
        fixes: &[
            (Unsafe, "mends a slip or a usual other name such as `name`, moves a field into the block that lacks it, or moves an attribute into `data`"),
            (Manual, "does the same on a guess"),
        ],
    }
    IDENTITY_STATUS = "envelope/identity-status", Error {
        section: "Section 1, Identity Block",
        summary: "`status` must be `active`, `inactive` or `archived`.",
        reason: "It is the life cycle that all types share. A state of your own domain is an attribute in `data`.",
        wrong: r#"{"identity": {"id": "12", "type": "plant", "displayName": "Fern", "status": "actve"}}"#,
        right: r#"{"identity": {"id": "12", "type": "plant", "displayName": "Fern", "status": "active"}}"#,
        fixes: &[(Unsafe, "mends a slip"), (Manual, "changes it to the nearest status")],
    }
    DATA_ID = "envelope/data-id", Error {
        section: "Section 2, Data Block",
        summary: "`data` must hold no ids or foreign keys.",
        reason: "A bare id does not say what it points at; a reference in `related` does. A name counts when its last word is id, ids, uuid, guid or fk, or when it starts with `id_` or `fk`; so does an object with an `id`.",
        wrong: r#"{"data": {"gardenerId": "3"}}"#,
        right: r#"{"related": {"gardener": {"id": "3", "type": "gardener"}}}"#,
        fixes: &[(Unsafe, "moves it into `related` as a reference"), (Manual, "does so where the name may not be that of another object, as in `externalId`")],
    }
    DATA_RELATIONSHIP = "envelope/data-relationship", Error {
        section: "Section 2, Data Block",
        summary: "`data` must hold no references or envelopes.",
        reason: "Clients look for links to other objects in `related` alone.",
        wrong: r#"{"data": {"pot": {"id": "7", "type": "pot"}}}"#,
        right: r#"{"related": {"pot": {"id": "7", "type": "pot"}}}"#,
        fixes: &[(Unsafe, "moves it into `related`")],
    }
    DATA_SHAPE = "envelope/data-shape", Warning {
        section: "Section 2, Data Block",
        summary: "An attribute should be a string, a number, a Boolean or a list of those.",
        reason: "Flat attributes can be shown without knowing the type. An object may be a computed summary, which the spec allows, so this is only a warning.",
        wrong: r#"{"data": {"size": {"height": 40, "width": 25}}}"#,
        right: r#"{"data": {"height": 40, "width": 25}}"#,
    }
    DATA_LONG_LIST = "envelope/data-long-list", Info {
        section: "Section 2, Data Block",
        summary: "A list in `data` should be short.",
        reason: "A long list is usually a resource of its own. The spec sets no number; speclens draws the line above 50.",
        wrong: r#"{"data": {"readings": [<51 numbers>]}}"#,
        right: r#"{"data": {"readingCount": 51, "latestReadings": [18, 21, 19]}}"#,
    }
    DATA_UI_FIELD = "envelope/data-ui-field", Info {
        section: "Section 2, Data Block",
        summary: "`data` should hold nothing that serves only a user interface.",
        reason: "How a thing is shown is each client's choice. This is a guess from names such as `cssClass` and `tooltip`.",
        wrong: r#"{"data": {"cssClass": "warning"}}"#,
        right: r#"{"data": {"needsWater": true}}"#,
    }
    RELATED_SHAPE = "envelope/related-shape", Error {
        section: "Section 3, Related Block",
        summary: "A relationship must be a reference, an embedded envelope or a list of them.",
        reason: "A bare value does not name a type, so it cannot be followed. Where there is no related object, leave the member out or give an empty list.",
        wrong: r#"{"related": {"pot": "7"}}"#,
        right: r#"{"related": {"pot": {"id": "7", "type": "pot"}}}"#,
        fixes: &[(Manual, "takes a bare value as the `id` of a reference")],
    }
    RELATED_ATTRIBUTES = "envelope/related-attributes", Error {
        section: "Section 3, Related Block",
        summary: "A reference must have only `id` and `type`.",
        reason: "Copied attributes go stale. To send more of the other object, embed its whole envelope.",
        wrong: r#"{"related": {"pot": {"id": "7", "type": "pot", "litres": 5}}}"#,
        right: r#"{"related": {"pot": {"id": "7", "type": "pot"}}}"#,
        fixes: &[
            (Unsafe, "mends a slip in the name, or turns the reference into an embedded envelope that keeps the attribute"),
            (Manual, "renames it on a guess, or removes it"),
        ],
    }
    SERVER_TIME = "envelope/server-time", Error {
        section: "Section 4, Meta Block",
        summary: "`serverTime` must be an RFC 3339 time in UTC.",
        reason: "Services in different zones compare these times. It ends in `Z` or `+00:00`.",
        wrong: r#"{"meta": {"serverTime": "2026-03-14T11:30:00+02:00"}}"#,
        right: r#"{"meta": {"serverTime": "2026-03-14T09:30:00Z"}}"#,
        fixes: &[(Safe, "converts a time with an offset to UTC")],
    }
    PERMISSION_FLAG = "envelope/permission-flag", Error {
        section: "Section 4, Meta Block",
        summary: "Each permission must be a Boolean.",
        reason: "Many languages take the string `\"false\"` as true, and would grant the permission.",
        wrong: r#"{"meta": {"permissions": {"canWater": "false"}}}"#,
        right: r#"{"meta": {"permissions": {"canWater": false}}}"#,
        fixes: &[(Unsafe, "turns `\"true\"` or `\"false\"` into the Boolean")],
    }
    META_BUSINESS_DATA = "envelope/meta-business-data", Info {
        section: "Section 4, Meta Block",
        summary: "`meta` should hold only technical metadata.",
        reason: "Gateways and caches may rewrite it. This is a guess from names: a label, or a name that `data` or `identity` also has.",
        wrong: r#"{"meta": {"label": "Shade lover"}}"#,
        right: r#"{"data": {"label": "Shade lover"}}"#,
    }
    ACTION_METHOD = "envelope/action-method", Error {
        section: "Section 5, Actions Block",
        summary: "`method` must be a registered HTTP method in capitals.",
        reason: "Clients send it as it is, and HTTP methods are case-sensitive.",
        wrong: r#"{"actions": {"water": {"name": "water", "method": "post", "href": "/plants/12/water"}}}"#,
        right: r#"{"actions": {"water": {"name": "water", "method": "POST", "href": "/plants/12/water"}}}"#,
        fixes: &[(Safe, "capitalises it"), (Unsafe, "mends a slip"), (Manual, "changes it to the nearest method")],
    }
    ACTION_ENABLED = "envelope/action-enabled", Error {
        section: "Section 5, Actions Block",
        summary: "An action whose permission is denied must have `\"enabled\": false`.",
        reason: "Clients go by `enabled`, and would offer something that the server then refuses.",
        wrong: r#"{
  "meta": {"permissions": {"canSell": false}},
  "actions": {"sell": {"name": "sell", "method": "POST", "href": "/sales", "requires": ["canSell"]}}
}"#,
        right: r#"{
  "meta": {"permissions": {"canSell": false}},
  "actions": {"sell": {
    "name": "sell", "method": "POST", "href": "/sales",
    "requires": ["canSell"], "enabled": false
  }}
}"#,
        fixes: &[(Unsafe, "adds `\"enabled\": false`"), (Manual, "changes `true` to `false`")],
    }
    ACTION_DENIED = "envelope/action-denied", Info {
        section: "Section 5, Actions Block",
        summary: "An action that is named after a denied permission should have `\"enabled\": false`.",
        reason: "Without `requires`, this is a guess from names: `canSell` is taken to govern `sell`. List the flags that do govern it in `requires`, or give an empty list.",
        wrong: r#"{
  "meta": {"permissions": {"canSell": false}},
  "actions": {"sell": {"name": "sell", "method": "POST", "href": "/sales"}}
}"#,
        right: r#"{
  "meta": {"permissions": {"canSell": false}},
  "actions": {"sell": {"name": "sell", "method": "POST", "href": "/sales", "enabled": false}}
}"#,
        fixes: &[(Manual, "sets `enabled` to `false`")],
    }
    UNKNOWN_PERMISSION = "envelope/unknown-permission", Warning {
        section: "Section 5, Actions Block",
        summary: "`requires` should name flags that `meta.permissions` has.",
        reason: "A client cannot tell whether a flag that is not there is granted.",
        wrong: r#"{
  "meta": {"permissions": {"canSell": true}},
  "actions": {"sell": {"name": "sell", "method": "POST", "href": "/sales", "requires": ["canSel"]}}
}"#,
        right: r#"{
  "meta": {"permissions": {"canSell": true}},
  "actions": {"sell": {"name": "sell", "method": "POST", "href": "/sales", "requires": ["canSell"]}}
}"#,
        fixes: &[(Unsafe, "mends its letter case"), (Manual, "changes it to the nearest flag, or adds the flag")],
    }
    ACTION_EXTRA = "envelope/action-extra", Warning {
        section: "Section 5, Actions Block",
        summary: "An action should have only `name`, `method`, `href`, `requires` and `enabled`.",
        reason: "Generic clients pass over anything else, and domain logic has no place in an action.",
        wrong: r#"{"actions": {"sell": {"name": "sell", "method": "POST", "href": "/sales", "enable": true}}}"#,
        right: r#"{"actions": {"sell": {"name": "sell", "method": "POST", "href": "/sales", "enabled": true}}}"#,
        fixes: &[(Unsafe, "mends a slip or a usual other name"), (Manual, "renames it to the nearest field")],
    }
    ACTION_NAME = "envelope/action-name", Hint {
        section: "Section 5, Actions Block",
        summary: "An action's `name` is usually its key.",
        reason: "The spec's examples keep the two alike, so a difference is often left over from copying.",
        wrong: r#"{"actions": {"sell": {"name": "water", "method": "POST", "href": "/sales"}}}"#,
        right: r#"{"actions": {"sell": {"name": "sell", "method": "POST", "href": "/sales"}}}"#,
    }
}

use crate::rules::Applicability::{Manual, Safe, Unsafe};
use crate::rules::rules;

rules! {
    MISSING_WRAPPER = "collection/missing-wrapper", Error {
        section: "Overview",
        summary: "The content must stand inside a root `compactcollection` member.",
        reason: "It sets the format apart from Collection+JSON. A later draft dropped the wrapper; if you follow that one, turn this rule off, and the content is still checked.",
        wrong: r#"{"href": "/plants"}"#,
        right: r#"{"compactcollection": {"href": "/plants"}}"#,
        fixes: &[(Unsafe, "wraps the content, or mends a slip in the wrapper's name"), (Manual, "renames a member that is only like the wrapper")],
    }
    MISSING_FIELD = "collection/missing-field", Error {
        section: "LINK, Templates and ERROR",
        summary: "A link, template, field, validation or error must have its required members.",
        reason: "These have no default that a client could fall back on.",
        wrong: r#"{"links": [{"href": "/plants?page=2"}]}"#,
        right: r#"{"links": [{"href": "/plants?page=2", "rel": "next"}]}"#,
        fixes: &[
            (Unsafe, "renames a member that has a slip or a usual other name, such as `url` for `href`; with none, adds a placeholder"),
            (Manual, "renames a member that is only like it, or makes up a `code` or a `validator`"),
        ],
    }
    FIELD_TYPE = "collection/field-type", Error {
        section: "Overview",
        summary: "Each member must have its JSON type.",
        reason: "A typed client cannot read an object where it expects a list. An item's `data` may be `null`, and a field's `value` is a scalar.",
        wrong: r#"{"links": {"href": "/plants?page=2", "rel": "next"}}"#,
        right: r#"{"links": [{"href": "/plants?page=2", "rel": "next"}]}"#,
    }
    URI = "collection/uri", Error {
        section: "Overview; RFC 3986",
        summary: "An `href` must be a URI reference.",
        reason: "Clients follow it as it stands. It may be relative; spaces, braces and letters beyond ASCII must be percent-encoded.",
        wrong: r#"{"href": "/plants/boston fern"}"#,
        right: r#"{"href": "/plants/boston%20fern"}"#,
    }
    UNKNOWN_MEMBER = "collection/unknown-member", Warning {
        section: "Overview",
        summary: "An object should have only the members that the format gives it.",
        reason: "Clients pass over the rest, so a slip goes unnoticed. Your own members belong in `data`, `settings` and `extended`.",
        wrong: r#"{"link": [{"href": "/", "rel": "up"}]}"#,
        right: r#"{"links": [{"href": "/", "rel": "up"}]}"#,
        fixes: &[(Unsafe, "mends a slip in the name, or moves it into the object that lacks it"), (Manual, "does the same on a guess")],
    }
    ITEM_HREF = "collection/item-href", Warning {
        section: "ITEM",
        summary: "An item should have an `href`.",
        reason: "Without one, a client can neither address the item nor write to it.",
        wrong: r#"{"items": [{"data": {"name": "Fern"}}]}"#,
        right: r#"{"items": [{"href": "/plants/12", "data": {"name": "Fern"}}]}"#,
    }
    TEMPLATE_SOURCE = "collection/template-source", Error {
        section: "ITEMTEMPLATE and WRITETEMPLATE",
        summary: "An item or write template must have `href` or `fields`.",
        reason: "A template either lists its fields or says where to get them.",
        wrong: r#"{"writetemplates": [{"name": "add"}]}"#,
        right: r#"{"writetemplates": [{"name": "add", "href": "/templates/add"}]}"#,
    }
    TEMPLATE_BOTH = "collection/template-both", Warning {
        section: "ITEMTEMPLATE and WRITETEMPLATE",
        summary: "An item or write template should have `href` or `fields`, not both.",
        reason: "`fields` wins, so the `href` is never followed.",
        wrong: r#"{"itemtemplate": {"href": "/templates/plant", "fields": [{"name": "name"}]}}"#,
        right: r#"{"itemtemplate": {"fields": [{"name": "name"}]}}"#,
        fixes: &[(Manual, "removes `href`")],
    }
    DUPLICATE_NAME = "collection/duplicate-name", Error {
        section: "Templates",
        summary: "Names must be unique among write templates, among query templates, and among one template's fields.",
        reason: "Links and data refer to them by name.",
        wrong: r#"{"itemtemplate": {"fields": [{"name": "height"}, {"name": "height"}]}}"#,
        right: r#"{"itemtemplate": {"fields": [{"name": "height"}, {"name": "width"}]}}"#,
    }
    UNKNOWN_WRITETEMPLATE = "collection/unknown-writetemplate", Error {
        section: "LINK",
        summary: "A link's `writetemplate` must name one of `writetemplates`.",
        reason: "The template tells the client what to send to the link.",
        wrong: r#"{
  "links": [{"href": "/plants", "rel": "create-form", "writetemplate": "addPlnat"}],
  "writetemplates": [{"name": "addPlant", "href": "/templates/add"}]
}"#,
        right: r#"{
  "links": [{"href": "/plants", "rel": "create-form", "writetemplate": "addPlant"}],
  "writetemplates": [{"name": "addPlant", "href": "/templates/add"}]
}"#,
        fixes: &[(Unsafe, "mends a slip, or creates the template if no name is near"), (Manual, "changes it to the nearest name")],
    }
    METHOD = "collection/method", Error {
        section: "WRITETEMPLATE",
        summary: "A write template's `method` must be `POST` or `PUT`.",
        reason: "The format knows only adding and replacing, and HTTP methods are case-sensitive.",
        wrong: r#"{"writetemplates": [{"name": "add", "href": "/templates/add", "method": "post"}]}"#,
        right: r#"{"writetemplates": [{"name": "add", "href": "/templates/add", "method": "POST"}]}"#,
        fixes: &[(Safe, "capitalises it"), (Unsafe, "mends a slip"), (Manual, "changes it to the nearest method")],
    }
    ITEM_DATA = "collection/item-data", Warning {
        section: "ITEM and ITEMTEMPLATE",
        summary: "An item's `data` should have the fields and types of the item template.",
        reason: "Clients show the data by the template, and miss what it does not describe. A field without a `type` is a STRING.",
        wrong: r#"{
  "items": [{"href": "/plants/12", "data": {"height": 40}}],
  "itemtemplate": {"fields": [{"name": "name"}]}
}"#,
        right: r#"{
  "items": [{"href": "/plants/12", "data": {"height": 40}}],
  "itemtemplate": {"fields": [{"name": "name"}, {"name": "height", "type": "NUMBER"}]}
}"#,
        fixes: &[(Unsafe, "mends a slip in the name, or adds the field to the template if no name is near"), (Manual, "renames it to the nearest field")],
    }
    DEFAULT_VALUE = "collection/default-value", Warning {
        section: "Templates",
        summary: "A field's `value` should fit its `type`.",
        reason: "Clients coerce the value to the type before they use or validate it.",
        wrong: r#"{"itemtemplate": {"fields": [{"name": "height", "type": "NUMBER", "value": "tall"}]}}"#,
        right: r#"{"itemtemplate": {"fields": [{"name": "height", "type": "NUMBER", "value": 40}]}}"#,
    }
    UNKNOWN_TYPE = "collection/unknown-type", Info {
        section: "TYPE",
        summary: "A field's `type` is usually DATETIME, STRING, NUMBER, URI, BOOL or NULL.",
        reason: "The spec leaves its list of types blank. These are the kinds of value that it names, so clients are likeliest to know them.",
        wrong: r#"{"itemtemplate": {"fields": [{"name": "height", "type": "INTEGER"}]}}"#,
        right: r#"{"itemtemplate": {"fields": [{"name": "height", "type": "NUMBER"}]}}"#,
    }
    UNKNOWN_VALIDATOR = "collection/unknown-validator", Info {
        section: "Validators",
        summary: "A `validator` is usually one of the nine that the spec lists.",
        reason: "A client skips a validator that it does not know, and takes the data as valid.",
        wrong: r#"{"querytemplates": [{"href": "/plants", "rel": "search", "validation": {"validator": "between"}}]}"#,
        right: r#"{"querytemplates": [{"href": "/plants", "rel": "search", "validation": {"validator": "range"}}]}"#,
    }
    VERSION = "collection/version", Info {
        section: "Overview",
        summary: "The only published `version` is `1.0`.",
        reason: "speclens checks the document as 1.0 whatever it says. That is also the default, so the member can be left out.",
        wrong: r#"{"version": "2.0", "href": "/plants"}"#,
        right: r#"{"href": "/plants"}"#,
    }
    ERROR_CODE = "collection/error-code", Error {
        section: "ERROR",
        summary: "An error's `code` must be an HTTP status: an integer from 100 to 599.",
        reason: "It repeats the status of the response. A code of your own goes into `detailedErrorClass`.",
        wrong: r#"{"error": {"code": 4041}}"#,
        right: r#"{"error": {"code": 404}}"#,
    }
    ERROR_CLASS = "collection/error-class", Error {
        section: "Error Classes",
        summary: "`errorclass` must be Unrecoverable, Recoverable or Userrecoverable, in any letter case.",
        reason: "It tells the client whether to give up, try again or ask the user. A finer class goes into `detailedErrorClass`.",
        wrong: r#"{"error": {"code": 503, "errorclass": "Recoverible"}}"#,
        right: r#"{"error": {"code": 503, "errorclass": "Recoverable"}}"#,
        fixes: &[(Unsafe, "mends a slip"), (Manual, "changes it to the nearest class")],
    }
    REDUNDANT_DEFAULT = "collection/redundant-default", Hint {
        section: "Description",
        summary: "A member that repeats its default can be left out.",
        reason: "The format is compact because clients fill in the defaults.",
        wrong: r#"{"itemtemplate": {"fields": [{"name": "name", "type": "STRING"}]}}"#,
        right: r#"{"itemtemplate": {"fields": [{"name": "name"}]}}"#,
        fixes: &[(Safe, "removes the member")],
        is_unnecessary: true,
    }
}

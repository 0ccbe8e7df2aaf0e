use crate::rules::Applicability::{Manual, Safe, Unsafe};
use crate::rules::rules;

rules! {
    LAYOUT_SHAPE = "jello/layout-shape", Error {
        section: "Section 1, Layout Format",
        summary: "A layout must be an object with one member, whose value is a list that starts with the layout's name.",
        reason: "Readers take the one key as the fingerprint and the first element as the name. Each layout needs an object of its own.",
        wrong: r#"{"bMLg5dpmKItMzDGOTlM6ZBzd8Y8=": [{"litres": "Double"}]}"#,
        right: r#"{"bMLg5dpmKItMzDGOTlM6ZBzd8Y8=": ["Watered", {"litres": "Double"}]}"#,
    }
    PROPERTY_ENTRY = "jello/property-entry", Error {
        section: "Section 1, Layout Format",
        summary: "A property entry must be an object with one member, whose value is its type as a string.",
        reason: "Readers take one property from each entry.",
        wrong: r#"{"pPxeN2R44Aa+uobyngJDuezFmTA=": ["Potted", {"litres": "Short", "pot": "UUID"}]}"#,
        right: r#"{"pPxeN2R44Aa+uobyngJDuezFmTA=": ["Potted", {"litres": "Short"}, {"pot": "UUID"}]}"#,
        fixes: &[(Safe, "splits the entry into one for each property")],
    }
    DUPLICATE_PROPERTY = "jello/duplicate-property", Error {
        section: "Section 1, Layout Format",
        summary: "A layout must not name a property twice.",
        reason: "Values follow the sorted order of the names, and two equal names have no order.",
        wrong: r#"{"bMLg5dpmKItMzDGOTlM6ZBzd8Y8=": ["Watered", {"litres": "Double"}, {"litres": "Float"}]}"#,
        right: r#"{"bMLg5dpmKItMzDGOTlM6ZBzd8Y8=": ["Watered", {"litres": "Double"}]}"#,
    }
    TYPE_FINGERPRINT = "jello/type-fingerprint", Error {
        section: "Section 1, Layout Format; 1/ELF",
        summary: "A type must be well-formed text, or `0x` and whole bytes in hex.",
        reason: "Its bytes go into the layout's fingerprint. `List` and `Optional` take one parameter in brackets, and `Map` takes two.",
        wrong: r#"{"uVFWqT+Ytls80YLoQBGCdAItpkk=": ["Tagged", {"tags": "Map[String]"}]}"#,
        right: r#"{"uVFWqT+Ytls80YLoQBGCdAItpkk=": ["Tagged", {"tags": "Map[String][Long]"}]}"#,
    }
    UNKNOWN_TYPE = "jello/unknown-type", Warning {
        section: "1/ELF",
        summary: "A readable type should be one of the standard ones.",
        reason: "Custom types are allowed, but only readers that know them can read the values. Most unknown names are slips.",
        wrong: r#"{"tJnp5rUAWiFpxHOsgOGPJ73inaY=": ["Watered", {"litres": "Doubel"}]}"#,
        right: r#"{"bMLg5dpmKItMzDGOTlM6ZBzd8Y8=": ["Watered", {"litres": "Double"}]}"#,
        fixes: &[
            (Unsafe, "mends a slip, and updates the fingerprint wherever it is used"),
            (Manual, "changes it to the nearest standard type"),
        ],
    }
    TYPE_PLACEHOLDER = "jello/type-placeholder", Warning {
        section: "Section 1, Layout Format",
        summary: "A placeholder such as `<NAME fingerprint>` should be replaced by that layout's fingerprint.",
        reason: "The spec's example uses it as shorthand. A reader would hash the text itself, and get another fingerprint.",
        wrong: r#"{"Z8ORRM+rIQrjYG5Re09jjiX8xm4=": [
  "Sown",
  {"timestamp": "<rfc.eventsourcing.com/spec:6/HLC/#Timestamp fingerprint>"}
]}"#,
        right: r#"{"Z8ORRM+rIQrjYG5Re09jjiX8xm4=": [
  "Sown",
  {"timestamp": "0xc47d416193cba63554e5a69ca701973bc3e44172"}
]}"#,
        fixes: &[
            (Safe, "puts in the named layout's fingerprint in hex, if the key then verifies and nothing uses the layout"),
            (Unsafe, "puts it in anyway, which may show that the key or a value is wrong"),
        ],
    }
    READABLE_HEX = "jello/readable-hex", Warning {
        section: "Section 1, Layout Format",
        summary: "Hex should be used only for types that have no readable form.",
        reason: "Both forms give the same fingerprint, and people can read only one of them.",
        wrong: r#"{"bMLg5dpmKItMzDGOTlM6ZBzd8Y8=": ["Watered", {"litres": "0x446f75626c65"}]}"#,
        right: r#"{"bMLg5dpmKItMzDGOTlM6ZBzd8Y8=": ["Watered", {"litres": "Double"}]}"#,
        fixes: &[(Safe, "writes the readable form")],
    }
    ENUM_ORDINALS = "jello/enum-ordinals", Warning {
        section: "1/ELF",
        summary: "The ordinals of an enum should be 0, 1, 2 and so on.",
        reason: "Implementations number members by position, so they would compute another fingerprint.",
        wrong: r#"{"o4gWygERtHz4zEocnp9TgctRZSw=": ["Placed", {"light": "Enum[SUN:1,SHADE:2]"}]}"#,
        right: r#"{"JH/vAYDe22io1/smrF+VmQK+qMA=": ["Placed", {"light": "Enum[SUN:0,SHADE:1]"}]}"#,
    }
    FINGERPRINT_FORMAT = "jello/fingerprint-format", Error {
        section: "Sections 1 and 2",
        summary: "A layout's fingerprint must be 20 bytes, in base64 or in hex after `0x`.",
        reason: "It is a SHA-1 hash. It stands as a layout's key, and as an entity's first element.",
        wrong: r#"{"watered": ["Watered", {"litres": "Double"}]}"#,
        right: r#"{"bMLg5dpmKItMzDGOTlM6ZBzd8Y8=": ["Watered", {"litres": "Double"}]}"#,
        fixes: &[
            (Safe, "adds a missing `=`, or computes the fingerprint of a layout whose key is `\"\"`"),
            (Unsafe, "computes it in place of another key, also in the entities that name that key"),
            (Manual, "does so for a list without a standard type, which may be an entity"),
        ],
    }
    FINGERPRINT_MISMATCH = "jello/fingerprint-mismatch", Error {
        section: "Section 1, Layout Format; 1/ELF",
        summary: "A layout's key must be the fingerprint of its name and properties.",
        reason: "Programs compute the fingerprint themselves, and would not find this layout. Any change of a name or a type changes it.",
        wrong: r#"{"/P7AG9jwApzFyQkv3QbA8RYz0H8=": ["Watered", {"litres": "Double"}]}"#,
        right: r#"{"bMLg5dpmKItMzDGOTlM6ZBzd8Y8=": ["Watered", {"litres": "Double"}]}"#,
        fixes: &[
            (Unsafe, "replaces it wherever it is used. Values move by name from the layout that the old key proves, and a new property gets a placeholder"),
            (Manual, "deletes the values of a property that is gone, takes it for renamed, trusts values that were added by hand, or replaces the keys alone"),
        ],
    }
    PROPERTY_ORDER = "jello/property-order", Hint {
        section: "Sections 1 and 2",
        summary: "Properties are easiest to follow in sorted order.",
        reason: "The order of the entries is free, but an entity's values follow the sorted one.",
        wrong: r#"{"pPxeN2R44Aa+uobyngJDuezFmTA=": ["Potted", {"pot": "UUID"}, {"litres": "Short"}]}"#,
        right: r#"{"pPxeN2R44Aa+uobyngJDuezFmTA=": ["Potted", {"litres": "Short"}, {"pot": "UUID"}]}"#,
        fixes: &[(Safe, "sorts the entries, each with its comments")],
    }
    ENTITY_UUID = "jello/entity-uuid", Error {
        section: "Section 2, Entity Format",
        summary: "An entity's key must be its UUID.",
        reason: "The UUID is not among the properties, so the key is the only place that identifies the entity.",
        wrong: r#"{"clock-1": ["0xc47d416193cba63554e5a69ca701973bc3e44172", 0, 1773480600000]}"#,
        right: r#"{"6f1d2c3e-8a47-4b59-9c60-1e2f3a4b5c6d": [
  "0xc47d416193cba63554e5a69ca701973bc3e44172", 0, 1773480600000
]}"#,
    }
    ENTITY_SHAPE = "jello/entity-shape", Error {
        section: "Section 2, Entity Format",
        summary: "An entity must be a list that starts with its layout's fingerprint.",
        reason: "The values have no names. Without the layout, nothing says what they are.",
        wrong: r#"{"6f1d2c3e-8a47-4b59-9c60-1e2f3a4b5c6d": {"logicalCounter": 0}}"#,
        right: r#"{"6f1d2c3e-8a47-4b59-9c60-1e2f3a4b5c6d": [
  "0xc47d416193cba63554e5a69ca701973bc3e44172", 0, 1773480600000
]}"#,
    }
    UNKNOWN_LAYOUT = "jello/unknown-layout", Info {
        section: "Section 2, Entity Format",
        summary: "An entity's layout should be in the workspace.",
        reason: "The layout may well live elsewhere, but then the entity's values cannot be checked.",
        wrong: r#"{"6f1d2c3e-8a47-4b59-9c60-1e2f3a4b5c6d": ["AAAAAAAAAAAAAAAAAAAAAAAAAAA=", 0, 1773480600000]}"#,
        right: r#"{"6f1d2c3e-8a47-4b59-9c60-1e2f3a4b5c6d": [
  "0xc47d416193cba63554e5a69ca701973bc3e44172", 0, 1773480600000
]}"#,
    }
    ENTITY_ARITY = "jello/entity-arity", Error {
        section: "Section 2, Entity Format",
        summary: "An entity must have one value for each property of its layout.",
        reason: "Values are matched to properties by position, so one too few or too many shifts the rest.",
        wrong: r#"{"6f1d2c3e-8a47-4b59-9c60-1e2f3a4b5c6d": ["0xc47d416193cba63554e5a69ca701973bc3e44172", 0]}"#,
        right: r#"{"6f1d2c3e-8a47-4b59-9c60-1e2f3a4b5c6d": [
  "0xc47d416193cba63554e5a69ca701973bc3e44172", 0, 1773480600000
]}"#,
        fixes: &[
            (Unsafe, "adds a placeholder for each missing value, if the types show which those are"),
            (Manual, "adds them as late as the types allow"),
        ],
    }
    ENTITY_VALUE = "jello/entity-value", Error {
        section: "Section 2, Entity Format; 5/YES",
        summary: "Each value must fit its property's type.",
        reason: "Readers decode by the type. Values follow the sorted order of the property names, whatever order the layout lists them in.",
        wrong: r#"{"6f1d2c3e-8a47-4b59-9c60-1e2f3a4b5c6d": [
  "0xc47d416193cba63554e5a69ca701973bc3e44172", 0, "noon"
]}"#,
        right: r#"{"6f1d2c3e-8a47-4b59-9c60-1e2f3a4b5c6d": [
  "0xc47d416193cba63554e5a69ca701973bc3e44172", 0, 1773480600000
]}"#,
        fixes: &[
            (Unsafe, "adds a placeholder for each value that a nested layout lacks, if the types show which those are"),
            (Manual, "adds them as late as the types allow"),
        ],
    }
}

//! JELLO: layouts named by a SHA-1 fingerprint, and entities that list their values by position.

mod arity;
mod assist;
mod declarations;
mod detection;
mod elf;
mod entities;
mod fingerprint;
mod layout;
mod layouts;
mod migration;
mod moving;
mod origin;
mod placeholders;
mod properties;
mod rearranging;
mod refingerprint;
mod renaming;
mod rules;
mod search;
mod shapes;
mod types;
mod users;
mod values;

use super::{Spec, Starter};

pub static SPEC: Spec = Spec {
    id: "jello",
    name: "JELLO",
    rules: rules::ALL,
    root: &shapes::DOCUMENT,
    recognise: detection::recognise,
    link: Some(|context, report| {
        refingerprint::check_keys(context, report);
        entities::check_all(context, report);
    }),
    starters: &[
        Starter {
            kind: "jello-layout",
            description: "A layout with its fingerprint",
            build: placeholders::layout_starter,
        },
        Starter {
            kind: "jello-entity",
            description: "An entity of a built-in layout",
            build: placeholders::entity_starter,
        },
    ],
    recognised_by: "Members that map a UUID to `[fingerprint, …]`, or a 20-byte fingerprint or `\"\"` to `[name, {property: type}…]`, at the root or in the objects of a root list. One slip in a key is allowed for.",
    unchecked: "Values of a custom type are not checked, as nothing says how they are written.",
    readings: &[
        "A fingerprint is SHA-1 over the layout's name, then each property's name and type in sorted order, with no separators. Names are hashed in UTF-8 and sorted by UTF-16 code unit, so `Zeta` precedes `alpha`.",
        "A type's bytes are its text, or its decoded hex. A layout used as a type is its 20 bytes, so a list of layouts is written wholly in hex: `List[`, the 20 bytes, `]`.",
        "Values: `Byte` is 0 to 255; `Short`, `Integer` and `Long` are signed 16, 32 and 64 bits; `ByteArray` is base64; `Timestamp` is integer milliseconds; `Optional[T]` is `{}` or `{\"present\": v}`; an `Enum` is a name or an ordinal; a `Map` is a list of `[key, value]`; a nested layout is a list of its values. `null` fits no type.",
        "Five layouts of the sibling specs are built in: the HLC `Timestamp`, whose value may also be a string `\"digits.digits\"`, and CEP's `NameChanged`, `DescriptionChanged`, `Deleted` and `Undeleted`.",
        "An entity finds its layout by the key as declared, even if that key does not verify. The key in the spec's own example is one that does not.",
        "A root list of such objects is allowed, as an object cannot keep entities in order.",
    ],
    ..Spec::BLANK
};

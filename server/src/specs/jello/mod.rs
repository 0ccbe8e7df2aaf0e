//! JELLO: layouts named by a SHA-1 fingerprint, and entities that list their values by position.

mod assist;
mod elf;
mod entities;
mod fingerprint;
mod layout;
mod layouts;
mod placeholders;
mod properties;
mod refingerprint;
mod rules;
mod shapes;
mod values;

use self::fingerprint::Fingerprint;
use self::layout::Layout;
use super::{Spec, Starter};
use crate::syntax::Node;
use crate::text::words::is_uuid;

pub static SPEC: Spec = Spec {
    id: "jello",
    name: "JELLO",
    rules: rules::ALL,
    root: &shapes::DOCUMENT,
    recognise,
    link: Some(entities::check_all),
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
    recognised_by: "Root members that map a 20-byte fingerprint to `[name, {…}…]`, or a UUID to `[fingerprint, …]`.",
    unchecked: "Values of a custom type are not checked, as nothing says how they are written.",
    readings: &[
        "A fingerprint is SHA-1 over the layout's name, then each property's name and type in sorted order, with no separators. Names are hashed in UTF-8 and sorted by UTF-16 code unit, so `Zeta` precedes `alpha`.",
        "A type's bytes are its text, or its decoded hex. A layout used as a type is its 20 bytes, so a list of layouts is written wholly in hex: `List[`, the 20 bytes, `]`.",
        "Values: `Byte` is 0 to 255; `Short`, `Integer` and `Long` are signed 16, 32 and 64 bits; `ByteArray` is base64; `Timestamp` is integer milliseconds; `Optional[T]` is `{}` or `{\"present\": v}`; an `Enum` is a name or an ordinal; a `Map` is a list of `[key, value]`; a nested layout is a list of its values. `null` fits no type.",
        "Five layouts of the sibling specs are built in: the HLC `Timestamp`, whose value may also be a string `\"digits.digits\"`, and CEP's `NameChanged`, `DescriptionChanged`, `Deleted` and `Undeleted`.",
        "An entity finds its layout by the key as declared, even if that key does not verify. The key in the spec's own example is one that does not.",
    ],
    ..Spec::BLANK
};

fn recognise(root: Node<'_>) -> Option<&'static str> {
    root.members().take(16).find_map(|member| {
        let first = member.elements().next()?.as_str()?;
        if is_uuid(member.key()) {
            return Fingerprint::parse(first)
                .map(|_| "it maps a UUID to a list that starts with a fingerprint");
        }
        let key = Fingerprint::parse(member.key())?;
        // Maps from commit hashes or account addresses to names look like layouts without properties.
        let is_layout = match member.elements().nth(1) {
            Some(entry) if member.key().starts_with("0x") => {
                entry.is_object()
                    && entry.members().all(|property| property.as_str().is_some() || property.is_broken())
            }
            Some(entry) => entry.is_object(),
            None => {
                !member.key().starts_with("0x")
                    || Layout::read(member).and_then(|layout| layout.fingerprint()) == Some(key)
            }
        };
        is_layout.then_some("it maps a fingerprint to a layout")
    })
}

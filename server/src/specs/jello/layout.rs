//! A layout as entities see it: its properties in sorted order.

use std::cmp::Ordering;

use sha1::{Digest, Sha1};

use super::elf::{self, Parsed, Type};
use super::fingerprint::Fingerprint;
use crate::symbols::Symbol;
use crate::syntax::Node;

pub struct Layout {
    pub name: String,
    pub properties: Vec<Property>,
}

pub struct Property {
    pub name: String,
    pub written: String,
    /// `None` while the type is malformed.
    pub parsed: Option<Parsed>,
}

impl Property {
    pub fn of_values(&self) -> Option<&Type> {
        self.parsed.as_ref().map(|parsed| &parsed.of_values)
    }

    /// What goes into the fingerprint. `None` while the type is malformed or has a placeholder.
    pub fn bytes(&self) -> Option<&[u8]> {
        self.parsed.as_ref().filter(|parsed| parsed.placeholders.is_empty()).map(|parsed| &*parsed.bytes)
    }

    pub fn held(&self) -> impl Iterator<Item = Fingerprint> {
        self.parsed.iter().flat_map(|parsed| &parsed.layouts).map(|(_, layout)| *layout)
    }
}

impl Layout {
    pub fn new<'a>(name: &str, properties: impl IntoIterator<Item = (&'a str, &'a str)>) -> Self {
        let property = |(name, written): (&str, &str)| Property {
            name: name.into(),
            written: written.into(),
            parsed: elf::parse(written).ok(),
        };
        let mut properties: Vec<Property> = properties.into_iter().map(property).collect();
        properties.sort_by(|a, b| order(&a.name, &b.name));
        Self { name: name.to_owned(), properties }
    }

    /// The layout that a list declares, unless it is unclear which properties it has.
    pub fn read(list: Node<'_>) -> Option<Self> {
        let mut elements = list.elements();
        let name = elements.next().filter(|name| !name.is_broken() && !list.is_cut_short())?.as_str()?;
        let mut properties = Vec::new();
        for entry in elements {
            entry.members().next().filter(|_| !entry.is_cut_short())?;
            for property in entry.members() {
                properties.push((property.key(), property.as_str().filter(|_| !property.is_broken())?));
            }
        }
        Some(Self::new(name, properties))
            .filter(|layout| layout.properties.windows(2).all(|pair| pair[0].name != pair[1].name))
    }

    pub fn position(&self, name: &str) -> Option<usize> {
        self.properties.binary_search_by(|property| order(&property.name, name)).ok()
    }

    /// The layouts in its properties' types.
    pub fn held(&self) -> impl Iterator<Item = Fingerprint> {
        self.properties.iter().flat_map(Property::held)
    }

    /// `None` while a type is malformed or a placeholder.
    pub fn fingerprint(&self) -> Option<Fingerprint> {
        self.fingerprint_with(Property::bytes)
    }

    /// The fingerprint that the layout would have with other type bytes.
    pub fn fingerprint_with<'a, B: AsRef<[u8]>>(
        &'a self,
        bytes_of: impl Fn(&'a Property) -> Option<B>,
    ) -> Option<Fingerprint> {
        let mut hash = Sha1::new_with_prefix(&self.name);
        for property in &self.properties {
            hash.update(&property.name);
            hash.update(bytes_of(property)?);
        }
        Some(Fingerprint(hash.finalize().into()))
    }

    /// The properties in a form that a symbol can carry to other files.
    pub fn to_data(&self, is_verified: bool) -> String {
        let properties: Vec<[&str; 2]> =
            self.properties.iter().map(|property| [&*property.name, &property.written]).collect();
        serde_json::json!([is_verified, properties]).to_string()
    }

    pub fn from_symbol(symbol: Symbol<'_>) -> Option<Self> {
        let (_, properties): (bool, Vec<(String, String)>) = serde_json::from_str(symbol.data).ok()?;
        Some(Self::new(
            symbol.label,
            properties.iter().map(|(name, written)| (name.as_str(), written.as_str())),
        ))
    }

    /// The name without the address of the spec that defines it.
    pub fn short_name(&self) -> &str {
        self.name.rsplit_once('#').map_or(self.name.as_str(), |(_, short)| short)
    }
}

/// The order of property names: by UTF-16 code unit, as in the Java implementation.
pub fn order(a: &str, b: &str) -> Ordering {
    a.encode_utf16().cmp(b.encode_utf16())
}

//! Which version of JSON Schema a schema is written in.

use crate::syntax::Node;

/// From the oldest to the newest. OpenAPI 3.1 uses 2020-12.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Dialect {
    OpenApi30,
    Draft4,
    Draft6,
    Draft7,
    Draft2019,
    #[default]
    Draft2020,
}

impl Dialect {
    /// The dialect that the nearest `$schema`, or the version of the OpenAPI file, gives a node.
    pub fn of(node: Node<'_>) -> Option<Self> {
        node.ancestors().find_map(Self::declared_by)
    }

    pub(super) fn declared_by(object: Node<'_>) -> Option<Self> {
        if let Some(version) = object.is_root().then(|| object.get("openapi")).flatten() {
            if version.scalar().starts_with("3.0") {
                return Some(Self::OpenApi30);
            }
            return Some(object.get_str("jsonSchemaDialect").and_then(Self::named).unwrap_or_default());
        }
        Self::named(object.get_str("$schema")?)
    }

    /// The dialect whose meta-schema has this address.
    pub(super) fn named(uri: &str) -> Option<Self> {
        let address = uri.strip_prefix("https://").or(uri.strip_prefix("http://"))?;
        match address.trim_end_matches('#').strip_prefix("json-schema.org/")? {
            "draft-04/schema" => Some(Self::Draft4),
            "draft-06/schema" => Some(Self::Draft6),
            "draft-07/schema" => Some(Self::Draft7),
            "draft/2019-09/schema" => Some(Self::Draft2019),
            "draft/2020-12/schema" => Some(Self::Draft2020),
            _ => None,
        }
    }

    pub(super) fn is_too_old(uri: &str) -> bool {
        uri.split_once("json-schema.org/draft-0")
            .is_some_and(|(_, rest)| rest.starts_with(['0', '1', '2', '3']))
    }

    pub(super) fn ignores_keys_beside_ref(self) -> bool {
        self < Self::Draft2019
    }

    /// The `$id` of a schema, where it has one that counts.
    pub(super) fn id_of(self, schema: Node<'_>) -> Option<&str> {
        let id = match self {
            Self::OpenApi30 => return None,
            Self::Draft4 => schema.get_str("id")?,
            _ => schema.get_str("$id")?,
        };
        if self.ignores_keys_beside_ref() && schema.contains("$ref") && !schema.is_root() {
            return None;
        }
        Some(id)
    }
}

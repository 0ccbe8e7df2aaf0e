//! Sets of JSON types.

use crate::syntax::{Kind, Node};
use crate::text::quote::list;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Types(u8);

impl Types {
    pub const OBJECT: Self = Self(1);
    pub const LIST: Self = Self(1 << 1);
    pub const NON_EMPTY_STRING: Self = Self(1 << 2);
    pub const STRING: Self = Self::NON_EMPTY_STRING.or(Self::EMPTY_STRING);
    pub const INTEGER: Self = Self(1 << 4);
    pub const NUMBER: Self = Self::INTEGER.or(Self::FRACTION);
    pub const BOOLEAN: Self = Self(1 << 6);
    pub const NULL: Self = Self(1 << 7);
    pub const SCALAR: Self = Self::STRING.or(Self::NUMBER).or(Self::BOOLEAN).or(Self::NULL);
    pub const ANY: Self = Self(u8::MAX);
    const EMPTY_STRING: Self = Self(1 << 3);
    const FRACTION: Self = Self(1 << 5);

    /// Each type with its name in prose and in JSON Schema, the wider before the narrower.
    const NAMES: [(Self, &str, &str); 8] = [
        (Self::OBJECT, "an object", "object"),
        (Self::LIST, "a list", "array"),
        (Self::STRING, "a string", "string"),
        (Self::NON_EMPTY_STRING, "a non-empty string", "string"),
        (Self::NUMBER, "a number", "number"),
        (Self::INTEGER, "an integer", "integer"),
        (Self::BOOLEAN, "a Boolean", "boolean"),
        (Self::NULL, "`null`", "null"),
    ];

    pub const fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn has(self, other: Self) -> bool {
        self.0 & other.0 == other.0
    }

    #[inline]
    pub fn accepts(self, node: Node<'_>) -> bool {
        match node.kind() {
            Kind::Object => self.has(Self::OBJECT),
            Kind::Array => self.has(Self::LIST),
            Kind::String => {
                self.has(Self::STRING) || self.has(Self::NON_EMPTY_STRING) && !node.scalar().is_empty()
            }
            Kind::Number => self.has(Self::NUMBER) || self.has(Self::INTEGER) && node.as_integer().is_some(),
            Kind::Bool => self.has(Self::BOOLEAN),
            Kind::Null => self.has(Self::NULL),
            Kind::Missing => true,
        }
    }

    /// "a non-empty string or an integer".
    pub fn describe(self) -> String {
        if self == Self::ANY {
            "any value".to_owned()
        } else {
            list(self.names().map(|(prose, _)| prose), "or")
        }
    }

    pub fn schema_names(self) -> Vec<&'static str> {
        self.names().map(|(_, name)| name).collect()
    }

    fn names(self) -> impl Iterator<Item = (&'static str, &'static str)> {
        let mut left = self;
        let widest = Self::NAMES.into_iter().filter(move |(types, ..)| {
            let is_left = left.has(*types);
            if is_left {
                left.0 &= !types.0;
            }
            is_left
        });
        widest.map(|(_, prose, name)| (prose, name))
    }
}

//! Which edition of OpenAPI a definition is written in.

use crate::syntax::Node;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Version {
    Swagger,
    V3_0,
    V3_1,
    V3_2,
    Later,
}

impl Version {
    /// A version that is half typed, or no version at all, is read as 3.1.
    pub fn of(root: Node<'_>) -> Self {
        let Some(version) = root.get("openapi") else {
            return if root.contains("swagger") { Self::Swagger } else { Self::V3_1 };
        };
        let mut numbers = version.scalar().split('.').map(|number| number.parse::<u32>().ok());
        match (numbers.next().flatten(), numbers.next().flatten()) {
            (Some(2), _) => Self::Swagger,
            (Some(3), Some(0)) => Self::V3_0,
            (Some(3), Some(2)) => Self::V3_2,
            (Some(3), Some(3..)) | (Some(4..), _) => Self::Later,
            _ => Self::V3_1,
        }
    }
}

/// Whether a document is the root of a definition.
pub fn is_definition(root: Node<'_>) -> bool {
    root.contains("openapi") || root.contains("swagger")
}

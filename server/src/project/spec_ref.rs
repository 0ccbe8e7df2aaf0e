//! A spec of either sort: one of this program, or one that a configuration declares.

use std::sync::Arc;

use super::team::TeamSpec;
use crate::specs::Spec;
use crate::syntax::{Literal, Node};

#[derive(Clone)]
pub enum SpecRef {
    BuiltIn(&'static Spec),
    Team(Arc<TeamSpec>),
}

/// A valid document to start from, with its ids and times filled in.
pub struct NewDocument {
    pub kind: String,
    pub description: String,
    pub value: Literal,
}

impl SpecRef {
    pub fn id(&self) -> &str {
        match self {
            Self::BuiltIn(spec) => spec.id,
            Self::Team(spec) => &spec.id,
        }
    }

    pub fn name(&self) -> &str {
        match self {
            Self::BuiltIn(spec) => spec.name,
            Self::Team(spec) => &spec.name,
        }
    }

    /// The built-in spec whose shapes and rules apply.
    pub fn base(&self) -> &'static Spec {
        match self {
            Self::BuiltIn(spec) => spec,
            Self::Team(spec) => spec.base,
        }
    }

    pub fn team(&self) -> Option<&TeamSpec> {
        match self {
            Self::BuiltIn(_) => None,
            Self::Team(spec) => Some(spec),
        }
    }

    /// Says why a document follows the spec, if it does.
    pub fn recognise(&self, root: Node<'_>) -> Option<&'static str> {
        match self {
            Self::BuiltIn(spec) => (spec.recognise)(root),
            Self::Team(spec) => spec.recognises(root).then_some("its `detect` matches"),
        }
    }

    pub fn starters(&self) -> Vec<NewDocument> {
        let new = |kind: &str, description: &str, value: Literal| NewDocument {
            kind: kind.to_owned(),
            description: description.to_owned(),
            value,
        };
        match self {
            Self::BuiltIn(spec) => {
                spec.starters.iter().map(|it| new(it.kind, it.description, (it.build)())).collect()
            }
            Self::Team(spec) => vec![new(&spec.id, &spec.name, spec.starter())],
        }
    }
}

impl From<&'static Spec> for SpecRef {
    fn from(spec: &'static Spec) -> Self {
        Self::BuiltIn(spec)
    }
}

/// A team's spec is another one once its declaration has been read again.
impl PartialEq for SpecRef {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::BuiltIn(one), Self::BuiltIn(other)) => std::ptr::eq(*one, *other),
            (Self::Team(one), Self::Team(other)) => Arc::ptr_eq(one, other),
            _ => false,
        }
    }
}

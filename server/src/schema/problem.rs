//! One mistake in a value, before it is worded as a finding.

use jsonschema::JsonTypeSet;
use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::Value;

use super::graph::Id;
use crate::syntax::Node;
use crate::text::nearest::Guess;

#[derive(Clone)]
pub struct Problem<'t> {
    /// For a missing member, its object.
    pub node: Node<'t>,
    /// The subschema that objects; `None` inside a meta-schema.
    pub owner: Option<Id>,
    pub keyword: &'static str,
    pub fault: Fault,
    /// The name of the alternative that its object is taken for, where it could be another.
    pub branch: Option<Box<str>>,
}

impl<'t> Problem<'t> {
    pub fn new(node: Node<'t>, owner: Option<Id>, keyword: &'static str, fault: Fault) -> Self {
        Self { node, owner, keyword, fault, branch: None }
    }

    /// Whether it is an element beyond the last that its list may have.
    pub fn is_surplus(&self) -> bool {
        self.fault == Fault::Forbidden && self.node.index().is_some() && self.keyword != "unevaluatedItems"
    }

    /// Whether it is about what a scalar says, rather than about which members there are.
    pub fn is_about_scalar(&self) -> bool {
        !self.node.is_container()
            && matches!(self.fault, Fault::Type(_) | Fault::Enum(_) | Fault::Format(_) | Fault::Constraint(_))
    }
}

/// A `String` here continues a sentence whose subject is the value.
#[derive(Clone, PartialEq)]
pub enum Fault {
    /// A member or an element that may not be there at all.
    Forbidden,
    Type(JsonTypeSet),
    Enum(Vec<Value>),
    NoMatch(String),
    Constraint(String),
    /// What the value should be, in words.
    Format(String),
    Missing {
        name: String,
        stray: Option<Stray>,
    },
    Unknown {
        meant: Option<Guess>,
        /// What its object takes instead, in words.
        choice: Option<String>,
    },
    /// Any one of these members would satisfy an alternative.
    MissingEither(Vec<String>),
    /// The only forbidden member of an object that lacks only one of these, whose type it has.
    InPlaceOf(Vec<String>),
    Undeclared {
        meant: Option<Guess>,
    },
    /// A name that breaks `propertyNames`.
    Name(String),
    /// A member that belongs only in bodies that go the other way.
    OneWay,
    /// A pattern has given up on the value.
    Undecided,
}

/// The member that was probably meant to be the missing one.
#[derive(Clone, PartialEq)]
pub struct Stray {
    pub key: String,
    pub is_slip: bool,
}

impl Fault {
    pub fn is_about_key(&self) -> bool {
        matches!(
            self,
            Self::Unknown { .. }
                | Self::InPlaceOf(_)
                | Self::Undeclared { .. }
                | Self::Name(_)
                | Self::OneWay
        )
    }

    /// Of the objections to one value, those that come first explain the others.
    fn rank(&self) -> u8 {
        match self {
            Self::Forbidden | Self::Unknown { .. } => 0,
            Self::Type(_) => 1,
            Self::Enum(_) => 2,
            Self::Format(_) => 4,
            _ => 3,
        }
    }
}

/// Leaves one problem for each mistake. A scalar can only be one mistake; a container can hold several.
pub fn distinct(mut problems: Vec<Problem<'_>>) -> Vec<Problem<'_>> {
    if problems.len() < 2 {
        return problems;
    }
    problems.sort_by_key(|problem| (problem.node.id(), problem.fault.rank()));
    let mut kept: Vec<Problem<'_>> = Vec::with_capacity(problems.len());
    let mut by_place: FxHashMap<_, Vec<usize>> = FxHashMap::default();
    let mut overlong = FxHashSet::default();
    for problem in problems {
        if problem.is_surplus() && !overlong.insert(problem.node.parent()) {
            continue;
        }
        let is_name = matches!(problem.fault, Fault::Name(_));
        let earlier = by_place.entry((problem.node.id(), is_name)).or_default();
        if let (Some(first), Fault::Enum(also)) = (earlier.first(), &problem.fault)
            && let Fault::Enum(allowed) = &mut kept[*first].fault
        {
            let also: FxHashSet<&Value> = also.iter().collect();
            allowed.retain(|value| also.contains(value));
        }
        let explains = |first: &Fault| first.rank() < 3 || is_name || !problem.node.is_container();
        if !earlier.iter().any(|at| explains(&kept[*at].fault) || kept[*at].fault == problem.fault) {
            earlier.push(kept.len());
            kept.push(problem);
        }
    }
    kept
}

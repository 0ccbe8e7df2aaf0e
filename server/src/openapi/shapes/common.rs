//! The pieces that the shapes of a definition are built from.

use crate::openapi::references;
use crate::openapi::role::{self, Role};
use crate::rules::{AdditionalMembers, Member, Shape, Types};
use crate::syntax::Literal;

pub static TEXT: Shape = typed(Types::STRING);
pub static FLAG: Shape = typed(Types::BOOLEAN);
pub static TEXTS: Shape = typed(Types::LIST);
pub static OBJECT: Shape = typed(Types::OBJECT);

pub static DATA: Shape = Shape { name: role::DATA.0, sample: Some(|_| Literal::text("")), ..Shape::ANY };

pub static REFERENCE: Shape = Shape {
    name: role::REFERENCE.0,
    check: Some(references::follow),
    suggest: Some(references::suggest),
    hover: Some(references::hover),
    definition: Some(references::definition),
    ..Shape::ANY
};

/// It has no text of its own, so that its hover shows the target alone.
pub const REF: Member = Member::new("$ref", &REFERENCE, "");

pub const fn typed(types: Types) -> Shape {
    Shape { types, ..Shape::ANY }
}

/// An object for which a `$ref` may stand, so `members` start with [`REF`].
pub const fn referable(role: Role, members: &'static [Member]) -> Shape {
    Shape { name: role.0, members, suggest_members: Some(references::suggest_member), ..typed(Types::OBJECT) }
}

pub const fn map_of(shape: &'static Shape) -> Shape {
    Shape { members: &[REF], additional: AdditionalMembers::Each(shape), ..typed(Types::OBJECT) }
}

/// A `$ref` may stand for the whole list.
pub const fn list_of(shape: &'static Shape) -> Shape {
    Shape { members: &[REF], items: Some(shape), sample: Some(|_| Literal::List(Vec::new())), ..Shape::ANY }
}

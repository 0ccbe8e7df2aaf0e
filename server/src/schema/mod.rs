//! JSON Schema on our own trees.

mod dialect;
mod identifiers;
pub mod refs;
mod uri;

pub use dialect::Dialect;

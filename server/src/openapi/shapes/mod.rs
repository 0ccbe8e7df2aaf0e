//! The structure of a definition. Its keys have types for completion's sake, and no rules of their own.

mod common;
mod document;
mod schema;

pub use common::REFERENCE;
pub use document::{COMPONENTS, DEFINITION, RESPONSE, is_json};
pub use schema::{PROPERTIES, SCHEMA, keywords};

//! OpenAPI 3.0 to 3.2 and Pact, whatever API they describe.

pub mod role;
mod version;

pub use version::{Version, is_definition};

//! OpenAPI 3.0 to 3.2 and Pact, whatever API they describe.

mod api;
mod operation;
pub mod role;
mod route;
mod version;

pub use api::Api;
pub use operation::{Body, BodyName, Content, Operation, is_json};
pub use route::split_url;
pub use version::{Version, is_definition};

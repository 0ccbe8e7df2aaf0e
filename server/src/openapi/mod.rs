//! OpenAPI 3.0 to 3.2 and Pact, whatever API they describe.

mod api;
mod checking;
mod components;
mod definition;
mod keywords;
mod operation;
pub mod outline;
mod references;
pub mod role;
mod route;
mod routes;
pub mod rules;
pub mod shapes;
mod suggestions;
pub mod summary;
pub mod through;
mod version;

pub use api::Api;
pub use checking::{check_part, check_root};
pub use definition::Definition;
pub use operation::{Body, BodyName, Content, Operation, is_json};
pub use route::split_url;
pub use version::{Version, is_definition};

//! OpenAPI 3.0 to 3.2 and Pact, whatever API they describe.

mod api;
pub mod api_rules;
mod checking;
mod components;
pub mod curl;
mod definition;
mod examples;
mod exchange;
pub mod expressions;
mod guessing;
mod keywords;
pub mod matchers;
mod operation;
pub mod outline;
pub mod pact;
mod parameters;
mod property_names;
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
pub use examples::{Example, examples};
pub use exchange::{Claim, Exchange, Message, Payload};
pub use guessing::{Guess, Guesser};
pub use operation::{Body, BodyName, Content, Operation, without_aliases};
pub use property_names::PropertyNames;
pub use version::{Version, is_definition};

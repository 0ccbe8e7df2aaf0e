//! The real binary, driven over stdio.

mod clients;
mod closed_files;
mod conformance;
mod lifecycle;
mod parity;
mod projects;
mod properties;
mod soak;
mod text;
mod workspace;

use serde_json::{Value, json};

use crate::support::client::Client;
use crate::support::folder::Folder;

/// Has exactly one finding, `ujg/reserved-key`, at the `7`.
pub const FAULTY: &str = r#"{"type": "Journey", "id": "a", "name": 7}"#;

fn plain_client() -> Client {
    Client::start(Folder::empty(), json!({}))
}

/// A client that is pushed its findings, and one that pulls them.
fn both_channels() -> [Value; 2] {
    [json!({}), crate::support::client::pull_capabilities()]
}

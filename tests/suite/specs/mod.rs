//! Each rule's plain case and its near misses. `check` also runs every fix that it meets.

mod collection;
mod definitions;
mod envelope;
mod jello;
mod json;
mod openapi;
mod pact;
mod payload;
mod ujg;
mod yaml;
